"""The text of a user's file, in whatever encoding it was saved."""

import codecs
from pathlib import Path

from relsheet import InputError
from relsheet.text import Text

MAX_BYTES = 20_000_000
SAVE_AS = Text("save it from the spreadsheet as CSV UTF-8.")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(
                Text(
                    "{file} is over the limit of {most:g} MB: shorten it.",
                    file=str(path),
                    most=MAX_BYTES / 1e6,
                )
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            Text(
                "{file} cannot be read ({why}): check its name.", file=str(path), why=error.strerror
            )
        ) from None


def read_text(path: Path) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    content = read_bytes(path)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(Text("{file} is not text: {remedy}", file=str(path), remedy=SAVE_AS))
    encoding = _encoding(content)
    try:
        text = content.decode(encoding).rstrip("\x1a")
    except UnicodeDecodeError as error:
        raise InputError(
            Text(
                "{file}, line {line}, is not text in {encoding}: {remedy}",
                file=str(path),
                line=content[: error.start].count(b"\n") + 1,
                encoding=encoding,
                remedy=SAVE_AS,
            )
        ) from None
    if "\0" in text:
        raise InputError(
            Text("{file} is not text, or is damaged: {remedy}", file=str(path), remedy=SAVE_AS)
        )
    return text, "Windows-1251" if encoding == "cp1251" else encoding.removesuffix("-sig").upper()


def _encoding(content: bytes) -> str:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    if content.count(0) > len(content) / 10:
        return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    # One bad byte must not turn a UTF-8 file into Windows-1251, in which any bytes are letters.
    text = content.decode("utf-8", "replace")
    bad = text.count("\N{REPLACEMENT CHARACTER}")
    return "utf-8" if len(text) - len(text.encode("ascii", "ignore")) >= 2 * bad else "cp1251"
