"""Each public function and class has a numpydoc docstring, whose example runs."""

import doctest
import importlib
import inspect

import pytest

import relsheet
from relsheet.diagnostics import quietly

PACKAGES = [
    relsheet,
    *(item for name in relsheet.__all__ if inspect.ismodule(item := getattr(relsheet, name))),
]
PUBLIC = {
    f"{package.__name__}.{name}": item
    for package in PACKAGES
    for name in package.__all__
    if inspect.isfunction(item := getattr(package, name)) or inspect.isclass(item)
}
each_public = pytest.mark.parametrize("name", PUBLIC)


@each_public
def test_a_docstring_has_its_sections(name):
    item = PUBLIC[name]
    text = inspect.getdoc(item)
    wanted = ["Examples", *["Returns"] * inspect.isfunction(item)]
    if not (inspect.isclass(item) and issubclass(item, BaseException)):
        parameters = inspect.signature(item).parameters
        assert [each for each in parameters if each[0] != "_" and each not in text] == []
        assert not parameters or "Parameters\n---" in text or "Attributes\n---" in text
        if item.__module__.split(".")[1] != "formulas":
            wanted.append("References")
    assert [each for each in wanted if f"{each}\n---" not in text] == []


@each_public
def test_the_examples_print_what_they_say(name, capsys):
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    module = importlib.import_module(PUBLIC[name].__module__)
    with quietly():
        for example in doctest.DocTestFinder().find(PUBLIC[name], name, module, globs={}):
            runner.run(example)
    assert runner.tries and not runner.failures, capsys.readouterr().out
