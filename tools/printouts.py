"""Workbooks as LibreOffice prints them, and pictures of parts of their pages."""

import io
import os
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lxml import etree
from PIL import Image, ImageOps

_PIXELS_PER_POINT = 1.4
_LOCALES = {"en": "en_US.UTF-8", "ru": "ru_RU.UTF-8"}
_MARGIN = 12
_COLOURS = 96


@dataclass(frozen=True)
class Cut:
    """A part of one printed page of a sheet: from the line `start` to just above the line `end`.

    A line is given by its first words. With no `start` it is the top of the sheet's first page.
    """

    sheet: str
    start: str | None = None
    end: str | None = None

    def worded(self, words: Mapping[str, str]) -> "Cut":
        start, end = (each and words.get(each, each) for each in (self.start, self.end))
        return Cut(words.get(self.sheet, self.sheet), start, end)


@dataclass(frozen=True)
class _Line:
    top: float
    text: str


class Printout:
    """The pages of a PDF file. Each page's footer names its file and its sheet."""

    def __init__(self, pdf: Path) -> None:
        self._pdf = pdf
        boxes = etree.fromstring(_output("pdftotext", "-bbox-layout", str(pdf), "-"))
        self._pages = [
            sorted(map(_line, page.iter("{*}line")), key=lambda line: line.top)
            for page in boxes.iter("{*}page")
        ]

    def picture(self, cut: Cut) -> Image.Image:
        for number, lines in enumerate(self._pages, 1):
            footer = _top(lines, f"{self._pdf.stem}.xlsx: {cut.sheet}", is_whole=True)
            top = 0 if cut.start is None else _top(lines, cut.start)
            if footer is None or top is None:
                continue
            below = [line for line in lines if line.top > top]
            bottom = (cut.end and _top(below, cut.end)) or footer
            return self._render(number, max(top - 4, 0), bottom - 4)
        raise LookupError(f"{self._pdf.name} has no page with {cut}.")

    def _render(self, number: int, top: float, bottom: float) -> Image.Image:
        options = ("-png", "-r", str(72 * _PIXELS_PER_POINT), "-f", str(number), "-singlefile")
        page = Image.open(io.BytesIO(_output("pdftoppm", *options, str(self._pdf)))).convert("RGB")
        part = page.crop((0, top * _PIXELS_PER_POINT, page.width, bottom * _PIXELS_PER_POINT))
        return ImageOps.expand(part.crop(ImageOps.invert(part).getbbox()), _MARGIN, "white")


def print_workbooks(paths: Sequence[Path], language: str) -> list[Printout]:
    """Print each into a PDF file beside it, with the numbers and dates of that language."""
    with tempfile.TemporaryDirectory() as profile:
        subprocess.run(
            [
                *("soffice", f"-env:UserInstallation={Path(profile).as_uri()}", "--headless"),
                *("--convert-to", "pdf", "--outdir", str(paths[0].parent), *map(str, paths)),
            ],
            env=os.environ | {"LC_ALL": _LOCALES[language]},
            check=True,
            capture_output=True,
        )
    return [Printout(path.with_suffix(".pdf")) for path in paths]


def save_side_by_side(parts: Sequence[Image.Image], path: Path) -> None:
    """Few colours keep the file small: the manual is shipped with the program."""
    size = sum(part.width for part in parts), max(part.height for part in parts)
    whole, left = Image.new("RGB", size, "white"), 0
    for part in parts:
        whole.paste(part, (left, 0))
        left += part.width
    whole.quantize(_COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=2).save(path, optimize=True)


def _output(*command: str) -> bytes:
    return subprocess.run(command, check=True, capture_output=True).stdout


def _line(element: etree._Element) -> _Line:
    return _Line(float(element.get("yMin", 0)), " ".join(word.text or "" for word in element))


def _top(lines: Sequence[_Line], words: str, *, is_whole: bool = False) -> float | None:
    found = (
        each
        for each in lines
        if each.text == words or (not is_whole and each.text.startswith(words))
    )
    return next((each.top for each in found), None)
