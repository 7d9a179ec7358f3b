"""The argument `columns`: the user's word on which column of a table is which."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from relsheet import checks
from relsheet.formulas.cells.columns import header_parts, spelling
from relsheet.formulas.cells.grid import Cell, Grid, is_blank
from relsheet.formulas.cells.layout import is_ignored, role_of
from relsheet.formulas.cells.ranges import TITLE_ROWS
from relsheet.formulas.cells.readers import Label, filled, shown
from relsheet.formulas.cells.tables import Columns
from relsheet.text import Text

ABOVE = "above"
"""`above=log` says that the first two rows of the table `log` hold its roles and its units."""

_ENTRY = re.compile(
    r"(?:(?P<table>\w+)\.)?(?P<role>[^=(\[]+?)\s*(?:[(\[](?P<unit>[^=]*)[)\]]\s*)?=(?P<column>.+)",
    re.S,
)


@dataclass(frozen=True)
class Assignment:
    """`table.role (unit)=column`, where the column is a header or a number."""

    table: str | None
    role: str
    unit: str
    column: str


class Roles(Label):
    """Assignments with semicolons between them."""

    def parse(self, name: str, cell: Cell) -> Any:
        found = []
        for entry in filter(None, map(str.strip, super().parse(name, cell).split(";"))):
            if not (match := _ENTRY.fullmatch(entry)) or not match["column"].strip():
                remedy = Text("write each as role=header, such as value=Hours; ignore=Serial.")
                raise ValueError(remedy)
            table = match["table"] and match["table"].lower()
            found.append(
                Assignment(table, match["role"], match["unit"] or "", match["column"].strip())
            )
        return tuple(found)


def with_roles(
    readers: Mapping[str, Columns],
    grids: Mapping[str, Grid],
    assignments: Iterable[Assignment],
    *,
    strict: bool = True,
) -> dict[str, Grid]:
    """Each assignment goes to every table that has its role and its header.

    A number means that column of the first table with the role. Unless `strict`, an assignment that
    fits no table is passed over, since its table may not be among these.
    """
    found = dict(grids)
    order = sorted(found, key=lambda name: readers[name].is_plan)
    singly = (one for each in assignments for one in _singly(each, grids.values()))
    for each in sorted(singly, key=lambda each: each.role != ABOVE):
        if each.role == ABOVE and each.column in readers:
            if each.column in found:
                found[each.column] = under_choices(found[each.column])
            continue
        takers = [
            name
            for name in order
            if each.table in (None, name)
            and (is_ignored(each.role) or role_of(readers[name].roles, each.role))
        ]
        places = {name: place for name in takers if (place := _find(found[name], each.column))}
        if not places and each.column.isdecimal():
            places = {
                n: (-1, int(each.column) - 1)
                for n in takers[:1]
                if 0 < int(each.column) <= found[n].width
            }
        if strict and not places:
            raise checks.refusal(
                "columns", shown(f"{each.role}={each.column}"), _remedy(readers, found, takers)
            )
        for name, (top, index) in places.items():
            found[name] = _assigned(found[name], top, index, each)
    return found


def _singly(assignment: Assignment, grids: Iterable[Grid]) -> list[Assignment]:
    """`ignore=Ref, Rig` names two columns, unless one has that very header."""
    if not is_ignored(assignment.role) or any(_find(grid, assignment.column) for grid in grids):
        return [assignment]
    return [replace(assignment, column=each.strip()) for each in assignment.column.split(",")]


def under_choices(grid: Grid) -> Grid:
    """A workbook's table, from the range that starts with its drop-down lists."""

    def texts(row: int) -> tuple[str, ...]:
        cells = (grid.cell(row, index) for index in range(grid.width))
        return tuple("" if is_blank(cell) else str(cell).strip() for cell in cells)

    origin = grid.origin and replace(grid.origin, row=grid.origin.row + 2)
    headed = filled(grid.rows[2]) if len(grid.rows) > 2 else []
    first = next(iter(headed), 0)
    last = next(index for index in count(first) if index + 1 not in headed)
    return Grid(
        grid.rows[2:], origin, roles=texts(0), units=texts(1), span=(first, last), in_hours=True
    )


def _find(grid: Grid, header: str) -> tuple[int, int] | None:
    """The first cell near the top with this header, whole or without its unit."""
    wanted, rows = spelling(header), grid.rows[: grid.headed or TITLE_ROWS]
    if header.isdecimal():
        return None
    texts = [
        (row, index, cell)
        for row, cells in enumerate(rows)
        for index, cell in enumerate(cells)
        if isinstance(cell, str)
    ]
    for hits in (
        [(row, i) for row, i, text in texts if text.strip() == header],
        [(row, i) for row, i, text in texts if spelling(text) == wanted],
        [(row, i) for row, i, text in texts if any(p.name == wanted for p in header_parts(text))],
    ):
        # A title of the same words has a row to itself.
        hits.sort(key=lambda hit: len(filled(rows[hit[0]])) < 2)
        if len([hit for hit in hits if hit[0] == hits[0][0]]) > 1:
            remedy = Text("several columns have that header; give the column's number.")
            raise checks.refusal("columns", shown(header), remedy)
        if hits:
            return hits[0]
    return None


def _assigned(grid: Grid, top: int, index: int, assignment: Assignment) -> Grid:
    roles = [grid.role(each) for each in range(grid.width)]
    units = [grid.unit(each) for each in range(grid.width)]
    if roles[index] and roles[index] != assignment.role:
        remedy = Text("that column is given two roles; give it one.")
        raise checks.refusal("columns", shown(assignment.column), remedy)
    roles[index], units[index] = assignment.role, assignment.unit
    return replace(grid, roles=tuple(roles), units=tuple(units), headed=grid.headed or top + 1)


def _remedy(
    readers: Mapping[str, Columns], grids: Mapping[str, Grid], takers: Sequence[str]
) -> Text:
    if not takers:
        keys = dict.fromkeys(column.key for each in readers.values() for column in each.roles)
        return Text("the roles are {roles}.", roles=", ".join([*keys, "ignore"]))
    rows = grids[takers[0]].rows[:TITLE_ROWS]
    header = max(
        rows, key=lambda row: sum(isinstance(cell, str) and not is_blank(cell) for cell in row)
    )
    titles = "; ".join(str(header[index]) for index in filled(header)[:20])
    return Text("there is no such column; the headers are {headers}.", headers=titles)
