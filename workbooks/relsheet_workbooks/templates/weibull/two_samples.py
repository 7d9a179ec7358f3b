"""The sheet that compares the sample with a second one."""

from collections.abc import Callable

from relsheet import InputError, life
from relsheet.life import LifeData, LifeFit, SampleComparison
from relsheet.life.diagnostics import NO_SINGLE_RATIO
from relsheet.text import Text, joined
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
from relsheet_workbooks.templates.weibull import chart, wording
from relsheet_workbooks.templates.weibull.study import WeibullStudy
from relsheet_workbooks.templates.weibull.wording import limit_columns, limits


def sheet(study: WeibullStudy, other: LifeData, inputs: Inputs) -> Sheet:
    """A sample with no estimate cannot be compared, which must not withhold the other results."""
    confidence = study.lead.confidence
    try:
        found = life.compare(study.sample, other, confidence=confidence, shape=study.known_shape)
    except InputError as error:
        reason = joined([Text("The samples cannot be compared."), inputs.labelled(error.text)])
        return _sheet(Paragraph(reason, "warning"), None, [])
    conclusion = Paragraph(_conclusion(found, confidence), "strong")
    return _sheet(conclusion, found, _blocks(study, other, found))


def _sheet(conclusion: Paragraph, found: SampleComparison | None, blocks: list[Block]) -> Sheet:
    def fact(label: Text, key: str, shown: Callable[[float], Shown]) -> Fact:
        value = getattr(found, key, None)
        return Fact(label, None if value is None else shown(value), key=key)

    # The first sample's own diagnostics come with its fit.
    diagnostics = [each for each in found.diagnostics if each.argument != "data"] if found else []
    return Sheet(
        Text("Two samples"),
        Text("Two samples compared"),
        Text("Weibull distribution; likelihood-ratio tests and limits"),
        blocks,
        headline=conclusion.text,
        conclusion=conclusion,
        figures=[
            fact(Text("p-value of one distribution"), "p_same", wording.probability),
            fact(Text("p-value of one shape"), "p_same_shape", wording.probability),
            fact(Text("Ratio of scales, first to second"), "scale_ratio", wording.figure),
            fact(Text("Its lower confidence limit"), "ratio_lower", wording.figure),
            fact(Text("Its upper confidence limit"), "ratio_upper", wording.figure),
        ],
        diagnostics=diagnostics,
    )


def _blocks(study: WeibullStudy, other: LifeData, found: SampleComparison) -> list[Block]:
    lead, digits, shape = study.lead, wording.digits(study.lead), study.known_shape
    fits: dict[str, LifeFit] = {
        name: life.fit(data, "weibull", "mle", lead.confidence, lead.sides, shape=shape)
        for name, data in ((Text("Sample"), study.sample), (Text("Second sample"), other))
    }
    columns = limit_columns(lead)
    title = Text("Design value at {probability}", probability=wording.percent(study.probability))
    rows: list[list[str | Shown]] = [
        [
            name,
            wording.figure(each.shape.value),
            wording.figure(each.scale.value, digits),
            *limits(each, each.quantile(study.probability), digits),
        ]
        for name, each in fits.items()
    ]
    own = [Text("Data"), Text("Shape, β"), wording.with_unit(study, Text("Scale, θ"))]
    return [
        Heading(Text("Each sample by maximum likelihood")),
        Table(
            [*map(TableColumn, own), *columns],
            rows,
            [("", len(own)), (wording.with_unit(study, title), len(columns))],
        ),
        chart.samples_chart(study, fits),
    ]


def _conclusion(found: SampleComparison, confidence: float) -> Text:
    verdict = Text(
        "No difference between the samples is shown at the 5% level (p = {p:.2g}), which does not "
        "prove them alike.",
        p=found.p_same,
    )
    if found.differ:
        verdict = Text("The samples differ at the 5% level (p = {p:.2g}).", p=found.p_same)
    if found.shapes_differ:
        return joined([verdict, NO_SINGLE_RATIO])
    ratio = Text(
        "The scale of the first is {ratio:.4g} times that of the second; its {level} confidence "
        "interval is {lower:.4g} to {upper}.",
        ratio=found.scale_ratio,
        level=wording.percent(confidence),
        lower=found.ratio_lower or 0,
        upper=wording.number(found.ratio_upper, 4) if found.ratio_upper else "∞",
    )
    return joined([verdict, ratio])
