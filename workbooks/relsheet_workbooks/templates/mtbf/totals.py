"""The two questions that need no plan: what totals have shown, and how long to test."""

from collections.abc import Iterator, Mapping
from typing import Any

from relsheet import mtbf
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic
from relsheet.formulas.cells.grid import Cell
from relsheet.mtbf.diagnostics import rate_as_mtbf
from relsheet.mtbf.totals import probability_of_passing
from relsheet.text import Text, joined
from relsheet_workbooks.model.examples import left_as_example
from relsheet_workbooks.model.sheets import (
    Block,
    Fact,
    Heading,
    Paragraph,
    Sheet,
    Shown,
    Table,
    TableColumn,
)
from relsheet_workbooks.model.template import Inputs
from relsheet_workbooks.templates.mtbf import live, wording
from relsheet_workbooks.templates.mtbf.scale import TimeScale

_METHOD = Text(
    "With r failures in a total time T, the lower limit is 2T / χ²(2r + 2), or 2T / χ²(2r) if the "
    "test was to stop at the r-th failure, and the upper limit is 2T / χ²(2r). They assume a "
    "constant failure rate. If a sequential plan stopped the test, use the limits of the verdict."
)


def answers(inputs: Inputs) -> tuple[dict[str, float | None] | None, float | None]:
    """The limits and the test time, each if it is asked for. Bad input is refused by its cell."""

    def call(formula: str, fields: Mapping[str, str], asked_by: str) -> Any:
        if inputs.read(asked_by) is None:
            return None
        return inputs.call(formula, **{argument: inputs[name] for argument, name in fields.items()})

    return (
        call("REL_MTBF_LIMITS", live.TOTALS, "total_time"),
        call("REL_MTBF_TEST_TIME", live.DEMONSTRATION, "mtbf_to_show"),
    )


def sheet(inputs: Inputs) -> Sheet:
    limits, time = answers(inputs)
    found = {key: limits[key] for key in ("mtbf", "mtbf_lower", "mtbf_upper")} if limits else {}
    shown = TimeScale.of(inputs, min(filter(None, found.values()), default=None))
    needed = TimeScale.of(inputs, inputs.read("mtbf_to_show"))
    untouched = left_as_example(inputs)
    sentences, headline = [], []
    for sentence, fields in (
        (limits and _shown(inputs, limits, shown), live.TOTALS),
        (time and _needed(inputs, time, needed), live.DEMONSTRATION),
    ):
        if isinstance(sentence, Text) and untouched.issuperset(fields.values()):
            sentences.append(Text("From the example: {sentence}", sentence=sentence))
        elif isinstance(sentence, Text):
            sentences.append(sentence)
            headline.append(sentence)
    labels = {"mtbf": wording.ESTIMATE, "mtbf_lower": wording.LOWER, "mtbf_upper": wording.UPPER}
    values = {f"totals_{key}": (label, shown.cell(found.get(key))) for key, label in labels.items()}
    values["test_time"] = wording.TEST_TIME, needed.cell(time)
    return Sheet(
        Text("Totals"),
        Text("MTBF from totals, and the time to demonstrate one"),
        Text("Chi-square limits, NIST/SEMATECH e-Handbook, 8.4.5.1"),
        [*(_by_failures(inputs, needed) if time else ()), Paragraph(_METHOD, "note")],
        headline=joined(headline) if headline else "",
        conclusion=Paragraph(joined(sentences or [Text("No totals are entered.")]), "strong"),
        figures=[
            Fact(label, cell, shown.unit if cell else "", key)
            for key, (label, cell) in values.items()
        ],
        diagnostics=list(_diagnostics(inputs)),
        stands_alone=True,
    )


def _diagnostics(inputs: Inputs) -> Iterator[Diagnostic]:
    """The engine's, by the names of these inputs: its results would call each one `confidence`."""
    if inputs.read("total_time"):
        yield from complements(totals_confidence=inputs.read("totals_confidence"))
    if target := inputs.read("mtbf_to_show"):
        yield from rate_as_mtbf(target, "mtbf_to_show")
        yield from complements(test_confidence=inputs.read("test_confidence"))


def _shown(inputs: Inputs, limits: Mapping[str, float | None], scale: TimeScale) -> Text:
    lower, upper = (
        limits[key] and scale.text(limits[key] or 0) for key in ("mtbf_lower", "mtbf_upper")
    )
    if lower and upper:
        span = Text("between {lower} and {upper}", lower=lower, upper=upper)
    elif lower or upper:
        span = (
            Text("at least {limit}", limit=lower) if lower else Text("at most {limit}", limit=upper)
        )
    else:
        span = Text("not bounded from above")
    level = inputs.read("totals_confidence")
    two_sided = inputs.read("sides") == "two"
    return Text(
        "Total time {time}, failures {count}: the MTBF is {span} "
        "({sides}, {level:.6g}% confidence).",
        time=scale.text(inputs.read("total_time")),
        count=inputs.read("total_failures"),
        span=span,
        sides=Text("two-sided interval") if two_sided else Text("one-sided limit"),
        level=100 * level,
    )


def _needed(inputs: Inputs, time: float, scale: TimeScale) -> Text:
    return Text(
        "To demonstrate {mtbf} with {level:.6g}% confidence, test for {time} in all "
        "({days:.1f} days). Most failures allowed: {count}.",
        mtbf=scale.text(inputs.read("mtbf_to_show")),
        level=100 * inputs.read("test_confidence"),
        time=scale.text(time),
        days=scale.days(time),
        count=inputs.read("failures_allowed"),
    )


def _by_failures(inputs: Inputs, scale: TimeScale) -> Iterator[Block]:
    target, chosen = inputs.read("mtbf_to_show"), inputs.read("failures_allowed")
    rows: list[list[Cell | Shown]] = []
    for count in sorted({*range(6), 10, chosen}):
        time = mtbf.demonstration_time(target, inputs.read("test_confidence"), count)
        passing = probability_of_passing(time, count, 2 * target)
        values = (count, time, scale.days(time), passing)
        rows.append([Shown(each, tone="strong" if count == chosen else "plain") for each in values])
    yield Heading(wording.HOW_LONG)
    yield Table(
        [
            TableColumn(Text("Most failures allowed"), "0"),
            TableColumn(scale.cumulative, scale.format(4)),
            TableColumn(wording.DAYS, "#,##0.0"),
            TableColumn(Text("Probability of passing at twice that MTBF"), "0.00"),
        ],
        rows,
    )
    yield Paragraph(
        Text(
            "Such a test protects only the consumer: a short one often fails good items. The "
            "plans keep the producer's risk too."
        ),
        "note",
    )
