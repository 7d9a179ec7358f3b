"""The table of life data as an argument, and as the engine takes it."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from relsheet.diagnostics import Diagnostic, report
from relsheet.formulas.arguments import life_table
from relsheet.formulas.arguments.life import life_rows
from relsheet.formulas.arguments.specimens import Codes
from relsheet.formulas.spec import Argument

if TYPE_CHECKING:
    from relsheet.life import LifeData


def data_of(table: life_table.LifeTable, failure: Codes, n: int | None = None) -> "LifeData":
    """`n` counts all specimens: those that are not listed outlasted the largest value."""
    from relsheet.life import LifeData
    from relsheet.life.diagnostics import suspended_at_zero

    rows = life_rows(table, failure)
    data = LifeData.between(rows.after, rows.by, rows.counts)
    report(suspended_at_zero(rows.at_zero, data, table.layout.name))
    return data if n is None else data.with_unlisted(n, rows.at_zero)


def _examine(table: life_table.LifeTable) -> Iterable[Diagnostic]:
    from relsheet.life.diagnostics import examine

    return examine(data_of(table, None), table.layout.name)


DATA = Argument(
    "data",
    life_table.LifeReader(_examine),
    "A table with the columns value, status and count; or, for inspections, after, by and count. "
    "An empty by is a suspension, and an empty after is a failure before the first inspection.",
)
