"""The command line's parser, whose help and complaints come in the user's language."""

import argparse
import importlib
import pkgutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from relsheet import __version__
from relsheet.text import Text
from relsheet_addin.cli import commands
from relsheet_workbooks.i18n import translate

_ARGPARSE = (
    Text("usage: "),
    Text("positional arguments"),
    Text("options"),
    Text("show this help message and exit"),
    Text("%(prog)s: error: %(message)s\n"),
    Text("argument %(argument_name)s: %(message)s"),
    Text("the following arguments are required: %s"),
    Text("unrecognized arguments: %s"),
    Text("invalid choice: %(value)r (choose from %(choices)s)"),
    Text("invalid %(type)s value: %(value)r"),
    Text("expected one argument"),
    Text("expected at least one argument"),
    Text("not allowed with argument %s"),
    Text("ambiguous option: %(option)s could match %(matches)s"),
)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="relsheet",
        description=Text("Reliability engineering inside the spreadsheet."),
        epilog=Text(
            "To start: relsheet new mtbf plan.xlsx, fill it in, then relsheet run plan.xlsx"
        ),
    )
    parser.add_argument(
        "--version",
        action="version",
        version=f"relsheet {__version__}",
        help=Text("show the version"),
    )
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True, prog="relsheet")
    for entry in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{entry.name}").register(subparsers)
    return parser


def parse(arguments: Sequence[str], language: str) -> argparse.Namespace:
    if language == "en":
        return build_parser().parse_args(arguments)
    with _argparse_in(language):
        parser = build_parser()
        for item, attribute in wording(parser):
            setattr(item, attribute, translate(getattr(item, attribute), language))
        return parser.parse_args(arguments)


def wording(parser: argparse.ArgumentParser) -> Iterator[tuple[object, str]]:
    """Each object and attribute that holds a piece of the help."""
    yield from ((parser, name) for name in ("description", "epilog") if getattr(parser, name))
    for action in parser._actions:
        if action.help and action.dest != "help":
            yield action, "help"
        if isinstance(action, argparse._SubParsersAction):
            yield from ((each, "help") for each in action._choices_actions)
            for command in action.choices.values():
                yield from wording(command)


@contextmanager
def _argparse_in(language: str) -> Iterator[None]:
    """argparse passes its own phrases through gettext, for which Python ships no Russian."""
    phrases = {str(each): translate(each, language) for each in _ARGPARSE}
    original = vars(argparse)["_"]
    vars(argparse)["_"] = lambda phrase: phrases.get(phrase, phrase)
    try:
        yield
    finally:
        vars(argparse)["_"] = original
