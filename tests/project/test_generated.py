"""The committed templates and reference pages are those that the source gives today."""

import re
import zipfile

import pytest

from tests.support.environment import ROOT
from tools.generate import generate

STALE = "is stale: run `python3 run.py generate`"
NUMBER = re.compile(r"(?<=<v>)(-?[0-9][0-9.e+-]*)(?=</v>)", re.IGNORECASE)


def contents(path):
    """A workbook's markup, and apart from it the numbers, whose last digits vary by platform."""
    with zipfile.ZipFile(path) as archive:
        text = "".join(name + archive.read(name).decode() for name in sorted(archive.namelist()))
    pieces = NUMBER.split(text)
    return pieces[::2], [float(number) for number in pieces[1::2]]


def test_generated_files_are_current(tmp_path):
    for folder in ("docs", "workbooks"):
        (tmp_path / folder).mkdir()
    written = generate(tmp_path)
    pages = [path for path in written if path.suffix == ".md"]
    workbooks = [path for path in written if path not in pages]
    assert [page.name for page in pages] == ["formulas.md", "codes.md"]
    for page in pages:
        committed = (ROOT / "docs" / page.name).read_text(encoding="utf-8")
        assert committed == page.read_text(encoding="utf-8"), f"{page.name} {STALE}"
    assert {p.name for p in workbooks} == {p.name for p in (ROOT / "workbooks").glob("*.xlsx")}
    for path in workbooks:
        markup, numbers = contents(path)
        old_markup, old_numbers = contents(ROOT / "workbooks" / path.name)
        is_current = old_markup == markup and old_numbers == pytest.approx(numbers, rel=1e-7)
        assert is_current, f"{path.name} {STALE}"
