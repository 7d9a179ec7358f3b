"""The result sheet: the design value, the parameters by each method, the fit test and the chart."""

from collections.abc import Iterator, Sequence

from relsheet.diagnostics import Diagnostic
from relsheet.life import Estimate
from relsheet.text import Text, joined
from relsheet.weibull.diagnostics import ADJUSTED_RANKS
from relsheet_workbooks.model.sheets import (
    Block,
    Fact,
    Facts,
    Heading,
    Paragraph,
    Sheet,
    Shown,
    Table,
    TableColumn,
)
from relsheet_workbooks.templates.weibull import chart, details, headline, wording
from relsheet_workbooks.templates.weibull.study import WeibullStudy
from relsheet_workbooks.templates.weibull.wording import (
    METHOD_NAMES,
    limit_columns,
    limits,
    method_name,
)

_METHOD = TableColumn(Text("Method"))
_SHORTCUT = Text("Shortcut")
_ABOUT = {
    "exact": Text("Exact: maximum likelihood with Lawless' conditional limits."),
    "mle": Text("MLE: maximum likelihood with approximate likelihood-ratio limits."),
    "calibrated": Text("Calibrated: those limits, corrected by simulating this very test."),
    "weibayes": Text("Weibayes: the shape is taken as known, with chi-square limits."),
}


def sheet(study: WeibullStudy, of_reading: Sequence[Diagnostic]) -> Sheet:
    conclusion = headline.headline(study)
    return Sheet(
        Text("Weibull results"),
        Text("Weibull analysis of strength or life"),
        wording.METHOD_LINES[study.lead.method],
        [
            Facts(list(_sample_facts(study))),
            *_design(study),
            *_parameters(study),
            *_fit_test(study),
            *_at_service_value(study),
            *_chart(study),
        ],
        headline=conclusion,
        conclusion=Paragraph(conclusion, "strong"),
        figures=headline.figures(study),
        diagnostics=[*of_reading, *study.diagnostics],
        has_answer=True,
    )


def _sample_facts(study: WeibullStudy) -> Iterator[Fact]:
    if study.subject:
        yield Fact(Text("What was tested"), study.subject)
    yield Fact(Text("Measured quantity"), wording.quantity(study))
    yield Fact(Text("Sample size, n"), study.sample.n)
    yield Fact(Text("Confidence of the limits"), wording.confidence(study.lead))


def _chart(study: WeibullStudy) -> Iterator[Block]:
    if study.sample.r:
        yield Heading(Text("Probability chart (clause 7)"))
        yield chart.probability_chart(study)
        yield Paragraph(details.about_points(study.sample), "note")


def _design(study: WeibullStudy) -> Iterator[Block]:
    digits = wording.digits(study.lead)
    estimates = [(method_name(study, method), each) for method, each in study.designs.items()]
    if study.shortcut_design:
        estimates.insert(1, (_SHORTCUT, study.shortcut_design))
    title = Text("Design value at {probability}", probability=wording.percent(study.probability))
    yield Heading(wording.with_unit(study, title))
    columns = [_METHOD, *limit_columns(study.lead)]
    if "en12603" in study.fits:
        columns.append(TableColumn(Text("Equations of the limits")))
    rows: list[list[str | Shown | None]] = [
        [name, *limits(study.lead, each, digits), _equations(study, each)]
        for name, each in estimates
    ]
    yield Table(columns, [row[: len(columns)] for row in rows])
    if about := joined(_about_methods(study)):
        yield Paragraph(about, "note")


def _about_methods(study: WeibullStudy) -> Iterator[str]:
    standard, exact = study.designs.get("en12603"), study.designs.get("exact")
    if standard and exact and standard.lower and exact.lower:
        ratio = standard.lower / exact.lower
        yield Text(
            "The standard's limits are approximate: its lower limit is {ratio:.4g} times the exact "
            "one, on {side}.",
            ratio=ratio,
            side=Text("the unsafe side") if ratio > 1 else Text("the safe side"),
        )
    if standard and study.lead.method != "en12603":
        yield from (each.text for each in standard.diagnostics if each.argument == "anchor")
    yield from (about for method, about in _ABOUT.items() if method in study.fits)
    if exact and study.cut:
        yield Text("GOST 32298 and Exact take the test as stopped at the last failure.")
    for reason in dict.fromkeys(study.refusals.values()):
        names = (METHOD_NAMES[method] for method, own in study.refusals.items() if own == reason)
        yield Text(
            "Methods that do not cover this sample ({names}): {reason}.",
            names=joined(names, ", "),
            reason=reason,
        )


def _equations(study: WeibullStudy, estimate: Estimate[float]) -> str | None:
    if estimate.anchor_value is None:
        return estimate.equations
    return Text(
        "{equations} from x₁ = {start} ({anchor})",
        equations=estimate.equations,
        start=wording.number(estimate.anchor_value, wording.digits(study.lead)),
        anchor=wording.percent(study.anchor),
    )


def _parameters(study: WeibullStudy) -> Iterator[Block]:
    digits, columns = wording.digits(study.lead), limit_columns(study.lead)
    span = len(columns)
    rows: list[list[str | Shown | None]] = [
        [
            method_name(study, method),
            *limits(each, each.shape, 4),
            *limits(each, each.scale, digits),
        ]
        for method, each in study.fits.items()
    ]
    if study.shortcut_scale:
        rows.insert(1, [_SHORTCUT, *[None] * span])
        rows[1] += limits(study.lead, study.shortcut_scale, digits)
    yield Heading(Text("Parameters of the distribution"))
    yield Table(
        [_METHOD, *columns, *columns],
        rows,
        [("", 1), (Text("Shape, β"), span), (wording.with_unit(study, Text("Scale, θ")), span)],
    )
    if study.mean:
        is_weibayes = study.known_shape is not None and not study.sample.has_intervals
        name = METHOD_NAMES["weibayes" if is_weibayes else "mle"]
        yield Heading(wording.with_unit(study, Text("Mean life or strength")))
        yield Table([_METHOD, *columns], [[name, *limits(study.lead, study.mean, digits)]])


def _fit_test(study: WeibullStudy) -> Iterator[Block]:
    test = study.test
    yield Heading(Text("Fit test (clause 5)"))
    if study.sample.has_intervals:
        yield Paragraph(Text("The test does not cover failures within intervals."), "note")
        return
    if test is None:
        yield Paragraph(Text("Too few different failures to test the fit."), "note")
        return
    is_doubtful = study.loses_time or any(each.argument == "data" for each in study.diagnostics)
    verdict = Shown(Text("not rejected"), tone="plain" if is_doubtful else "good")
    if test.rejected:
        verdict = Shown(Text("rejected by the test"), tone="bad")
    titles = [Text("Statistic L"), Text("Critical L"), Text("Level α"), Text("p-value")]
    level = Shown(study.significance, "0.0###%")
    figures = [Shown(test.statistic, "0.000"), Shown(test.critical, "0.000")]
    yield Table(
        [TableColumn(Text("Hypothesis")), *map(TableColumn, titles)],
        [[verdict, *figures, level, wording.probability(test.p_value)]],
    )
    if study.sample.has_early_suspensions:
        yield Paragraph(ADJUSTED_RANKS, "note")


def _at_service_value(study: WeibullStudy) -> Iterator[Block]:
    if (x := study.service_value) is None:
        return
    lead = study.lead.mirrored()
    found = {method: each.mirrored().cdf(x) for method, each in study.fits.items()}
    yield Heading(Text("Probability of failure at {x}", x=wording.given(study, x)))
    yield Table(
        [_METHOD, *limit_columns(lead)],
        [[method_name(study, method), *limits(lead, each, None)] for method, each in found.items()],
    )
