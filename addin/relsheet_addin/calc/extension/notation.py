"""Reads formulas as Calc's programming interface writes them, in any user's locale."""

import re
from collections.abc import Iterator, Mapping

_BRACKETS = r"\[(?:'.|[^]['])*\]|\[(?:[ :;]|\[(?:'.|[^]['])*\])*\]"
_TOKEN = re.compile(
    rf"""
      "(?:[^"]|"")*"                            # text
    | '(?:[^']|'')*'                            # a sheet's name
    | {_BRACKETS}                               # a part of a table
    | (?P<function>[\w.]*)\s*\(
    | [\w.]+
    | [){{}};]
    """,
    re.VERBOSE,
)
_LINKED = re.compile(r""""[^"]*"|'[^']*'|(?:\[\d+\]!|\b_xludf\.)(\w+)(?=\()""")
_CELL = re.compile(r"(?:\$?(?:'((?:[^']|'')*)'|(\w+))\.)?\$?([A-Z]{1,3})\$?(\d+)")
_NUMBER = re.compile(r"[-+]?\d+(\.\d*)?(E[-+]?\d+)?")
_TABLE = re.compile(rf"([\w.]+)({_BRACKETS})")


def calls(formula: str) -> Iterator[tuple[str, list[str]]]:
    """Each call in a formula, inner ones first: the function's name and its arguments' text."""
    opened: list[tuple[str, list[int]]] = []
    for token in _TOKEN.finditer(formula):
        if token[0] == "{" or token["function"] is not None:
            opened.append((token["function"], [token.end()]))
        elif token[0] == ";" and opened:
            opened[-1][1].append(token.end())
        elif token[0] in ")}" and opened:
            function, starts = opened.pop()
            ends = [start - 1 for start in starts[1:]] + [token.start()]
            if function:
                yield function, [formula[a:b].strip() for a, b in zip(starts, ends, strict=True)]


def unlinked(formula: str, names: Mapping[str, str]) -> str:
    """A formula with Calc's names for the functions that Excel wrote as its own add-in's."""
    return _LINKED.sub(lambda match: names.get((match[1] or "").upper(), match[0]), formula)


def unbracketed(text: str) -> str:
    """`A1` for `( A1 )`. What is left of a longer expression is no reference either way."""
    while text.startswith("(") and text.endswith(")"):
        text = text[1:-1].strip()
    return text


def blank_guarded(text: str) -> str | None:
    """`A1` for `IF(ISBLANK(A1);"";A1)`, which is how the templates pass an optional input."""
    match = re.fullmatch(r'IF\(ISBLANK\((.+)\); *""; *\1\)', text)
    return match[1] if match else None


def number(text: str) -> float | None:
    return float(text) if _NUMBER.fullmatch(text) else None


def is_text(text: str) -> bool:
    return re.fullmatch(r'"(?:[^"]|"")*"', text) is not None


def cell(text: str) -> tuple[str | None, int, int] | None:
    """The sheet, if named, and the column and row from 0, of a reference such as `$Data.B$2`."""
    match = _CELL.fullmatch(text)
    if match is None:
        return None
    column = 0
    for letter in match[3]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return match[1].replace("''", "'") if match[1] else match[2], column - 1, int(match[4]) - 1


def table(text: str) -> tuple[str, set[str], list[str]] | None:
    """The table, its parts and its columns in a reference such as `log[[#This Row];[start]]`."""
    match = _TABLE.fullmatch(text)
    if match is None:
        return None
    items = re.findall(r"\[((?:'.|[^]['])*)\]", match[2])
    parts = {item.lower() for item in items if item.startswith("#")}
    columns = [re.sub(r"'(.)", r"\1", item) for item in items if item and item[0] != "#"]
    return match[1], parts, columns


def name_to_table(text: str) -> tuple[str, str] | None:
    """The two ends of `roles_log:in_log[#All]`, which is how the templates pass a table."""
    name, _, rest = text.partition(":")
    return (name, rest) if re.fullmatch(r"\w+", name) and table(rest) else None


def is_fixed(reference: str) -> bool:
    """Whether a reference means the same cells wherever it is used, as `$Data.$B$2` does."""
    ends = re.sub(r"'(?:[^']|'')*'", "", reference).split(":")
    return all(re.fullmatch(r"(\$?\w*\.)?(\$[A-Z]+)?(\$\d+)?", end) for end in ends)


def is_span(reference: str) -> bool:
    """Whether a reference is written as a range, which arrives as an array, even `A1:A1`."""
    return ":" in reference and table(reference) is None
