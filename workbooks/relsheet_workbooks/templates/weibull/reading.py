"""The workbook's samples as life data, and what was read, in words."""

from collections.abc import Iterator
from contextlib import contextmanager

from relsheet import InputError
from relsheet.formulas.arguments.life import life_rows
from relsheet.formulas.arguments.life_data import DATA, data_of
from relsheet.formulas.arguments.life_table import LifeTable
from relsheet.formulas.arguments.specimens import NEEDS_FAILURE_CODES
from relsheet.life import LifeData
from relsheet.life.existence import NEEDS_SHAPE
from relsheet.text import Text, joined, named
from relsheet_workbooks.model.template import Inputs

NO_SHORTCUT = Text("The shortcuts are for complete samples with an unknown shape: choose none.")
_NEED_A_NEWER_CELL = (NEEDS_SHAPE, NEEDS_FAILURE_CODES)
"""The codes of the errors whose remedy is an input that format 1 lacks."""


@contextmanager
def explaining(inputs: Inputs) -> Iterator[None]:
    """Leads a refusal with its cell, and says if it offers an input that the workbook lacks."""
    with inputs.blaming(values="sample", data="sample", counts="sample"):
        try:
            yield
        except InputError as error:
            if inputs.format > 1 or error.code not in _NEED_A_NEWER_CELL:
                raise
            hint = Text("This workbook has no cell for that: copy the sample into a new workbook.")
            raise InputError(joined([error.text, hint]), error.argument, error.row) from None


def _table(inputs: Inputs, name: str) -> LifeTable:
    table: LifeTable = DATA.reader.read(name, inputs[name])
    return table


def sample(inputs: Inputs) -> LifeData:
    if not inputs.read("sample"):
        raise inputs.refuse(
            "sample", Text("{name} holds no specimen: fill it in.", name=named("sample"))
        )
    return data_of(_table(inputs, "sample"), inputs.read("failure"), inputs.read("n"))


def second_sample(inputs: Inputs) -> LifeData | None:
    if not inputs.read("other"):
        return None
    return data_of(_table(inputs, "other"), inputs.read("failure"))


def sentences(inputs: Inputs) -> list[str]:
    with explaining(inputs):
        return list(_sentences(inputs))


def _sentences(inputs: Inputs) -> Iterator[Text]:
    data, failure = sample(inputs), inputs.read("failure")
    yield _counted(data)
    rows = life_rows(_table(inputs, "sample"), failure)
    if (unlisted := data.n - sum(rows.counts)) > 0:
        yield Text(
            "Not listed, and taken as suspended at {value:.6g}: {count:,}.",
            value=data.largest,
            count=unlisted,
        )
    if failure is not None:
        codes = "; ".join(sorted(failure))
        yield Text("Counted as failures: status {codes}; any other is a suspension.", codes=codes)
    if other := second_sample(inputs):
        yield joined([Text("Second sample:"), _counted(other)])


def _counted(data: LifeData) -> Text:
    after = data.rows()[0]
    counts = Text(
        "Specimens: {n:,}; failures: {r:,}; suspensions: {others:,}; values from {least:.6g} to "
        "{most:.6g}.",
        n=data.n,
        r=data.r,
        others=data.n - data.r,
        least=float(min(after[after > 0].min(initial=data.earliest), data.earliest))
        if data.n
        else 0,
        most=data.largest if data.n else 0,
    )
    if not data.has_intervals:
        return counts
    inside = Text("Failures within intervals: {count:,}.", count=int(data.interval_counts.sum()))
    return joined([counts, inside])
