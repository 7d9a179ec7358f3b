"""Draw the manual's pictures: `python -m tools.pictures [NAME ...]`.

A sheet is cut from the pages that LibreOffice prints of a workbook that relsheet has calculated.
A window is a screenshot from the test of the menu in Calc.
"""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from relsheet_addin import cli
from relsheet_workbooks import templates
from relsheet_workbooks.i18n import LANGUAGES, russian
from relsheet_workbooks.model.template import Inputs
from relsheet_workbooks.xlsx.builder import build
from tools import tutorial
from tools.printouts import Cut, print_workbooks, save_side_by_side

IMAGES = Path("docs/images")

_EXAMPLES = {
    "mtbf": [Cut("Plans"), Cut("Verdict", end="Failures in order")],
    "passfail": [Cut("Plans"), Cut("Verdict", end="Failures in order")],
    "flight": [Cut("Flight plans"), Cut("Flight plans", "What the rational plans demonstrate")],
    "weibull": [Cut("Weibull results"), Cut("Weibull results", "Probability chart (clause 7)")],
    "redundancy": [Cut("Synthesis"), Cut("Synthesis", "Outputs")],
    "system": [Cut("System"), Cut("Drawing")],
    "valves": [Cut("Valve results"), Cut("Valve results", "What limits reliability")],
}
"""What the page of each method shows of its example."""

_STEPS = {
    "requirement": Cut("Inputs", end="Verdict on the test log"),
    "plans": Cut("Plans"),
    "boundaries": Cut("Boundaries", "Calculated plans", "Plans printed in the standard"),
    "log": Cut("Test log"),
    "verdict": Cut("Verdict", end="Failures in order"),
    "signatures": Cut("Verdict", "Method of calculation (clause 9.3)"),
}
_BEFORE_THE_TEST = ("requirement", "plans", "boundaries")
_WINDOWS = ("calc-checked", "calc-checked.ru", "calc-menu", "calc-menu.ru", "calc-updated")


@dataclass(frozen=True)
class Picture:
    """`cuts` come from the workbook `book`, which holds `inputs`, or else the example."""

    name: str
    book: str
    kind: str
    language: str
    cuts: Sequence[Cut]
    inputs: Inputs | None = None


def pictures() -> Iterator[Picture]:
    for kind, shown in _EXAMPLES.items():
        yield Picture(kind, kind, kind, "en", shown)
    for language in LANGUAGES:
        suffix = "" if language == LANGUAGES[0] else f".{language}"
        for step, cut in _STEPS.items():
            has_log = step not in _BEFORE_THE_TEST
            book = f"{'verdict' if has_log else 'plan'}-{language}"
            cuts = [cut.worded(russian() if language == "ru" else {})]
            inputs = tutorial.inputs(language, has_log=has_log)
            yield Picture(f"tutorial-{step}{suffix}", book, "mtbf", language, cuts, inputs)


def names() -> list[str]:
    return [*(each.name for each in pictures()), *_WINDOWS]


def draw(wanted: Sequence[Picture], folder: Path) -> None:
    for language in dict.fromkeys(each.language for each in wanted):
        chosen = [each for each in wanted if each.language == language]
        with tempfile.TemporaryDirectory() as scratch:
            books = {each.book: each for each in chosen}
            paths = [_calculated(each, Path(scratch)) for each in books.values()]
            printouts = dict(zip(books, print_workbooks(paths, language), strict=True))
            for each in chosen:
                parts = [printouts[each.book].picture(cut) for cut in each.cuts]
                save_side_by_side(parts, folder / f"{each.name}.png")


def _calculated(picture: Picture, folder: Path) -> Path:
    path = folder / f"{picture.book}.xlsx"
    build(templates.find(picture.kind), path, picture.language, picture.inputs)
    if cli.main(["run", str(path), "--local"]):
        sys.exit(f"{path.name} could not be calculated.")
    return path


def photograph(wanted: Sequence[str], folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([sys.executable, "-m", "tests.addin.calc.tour", scratch], check=True)
        for name in wanted:
            shutil.copyfile(Path(scratch, f"{name}.png"), folder / f"{name}.png")


def main(starts: Sequence[str]) -> None:
    """With `starts`, only the pictures whose names start with one of them."""
    wanted = [name for name in names() if name.startswith(tuple(starts) or "")]
    draw([each for each in pictures() if each.name in wanted], IMAGES)
    if windows := [name for name in _WINDOWS if name in wanted]:
        photograph(windows, IMAGES)


if __name__ == "__main__":
    main(sys.argv[1:])
