"""The sheet that sets the plans side by side."""

from collections.abc import Iterator, Sequence

from relsheet import mtbf
from relsheet.formulas.cells.grid import Cell
from relsheet.mtbf import statements
from relsheet.text import Text
from relsheet_workbooks.model.acceptance import tables
from relsheet_workbooks.model.acceptance import wording as terms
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
from relsheet_workbooks.templates.mtbf import ageing, charts, wording
from relsheet_workbooks.templates.mtbf.study import ComparedPlan, MtbfStudy

_WHEN = {
    "fixed": Text(
        "The end date matters most, or early failures or wear-out are possible. The standard's "
        "rule; its true risks can be a little above the nominal ones."
    ),
    "fixed_strict": Text("As the fixed plan, where neither risk may exceed the nominal one."),
    "sequential": Text(
        "A truncated SPRT. The failure rate is known to be constant, and a short expected time "
        "matters more than a known end date. Early failures can reject a good item."
    ),
    "combined": Text(
        "The items are likely to be good, or early failures are possible. It has the least "
        "expected time to acceptance, T0+, of the plans that reject only at the failure limit."
    ),
    "optimal": Text(
        "As the sequential plan, where testing is costly and the customer accepts a calculated "
        "plan (clause 9.2). No test has a shorter weighted expected time."
    ),
}


def sheet(study: MtbfStudy) -> Sheet:
    aged = ageing.section(study)
    headline, too_long = _headline(study), study.too_long(study.in_use)
    return Sheet(
        Text("Plans"),
        Text("MTBF compliance test plans"),
        Text("GOST 27.402-95, sections 7-9 and Annex V"),
        [
            Heading(Text("MTBF requirement")),
            _requirement(study),
            *_comparison(study),
            *aged.blocks,
            Heading(Text("Which plan to choose")),
            Facts([Fact(terms.KINDS[kind], when) for kind, when in _WHEN.items()]),
            Paragraph(
                Text("No kind is immune to early failures or wear-out: see the risks above."),
                "note",
            ),
            Heading(Text("Characteristics of the plans")),
            *charts.characteristics(study),
            *charts.cost_of_truncation(study),
            Heading(wording.STATEMENT),
            *map(Paragraph, _statement(study)),
        ],
        headline=headline,
        conclusion=Paragraph(headline, "strong"),
        figures=_figures(study),
        diagnostics=[*study.in_use.risks.diagnostics, *filter(None, [too_long]), *aged.diagnostics],
        stands_alone=True,
    )


def _headline(study: MtbfStudy) -> Text:
    risks, scale = study.in_use.risks, study.scale
    return Text(
        "Plan in use: {name}. True risks {alpha:.4f} and {beta:.4f}; at most {longest} "
        "({days:.1f} days), and {mean} on average for items of the acceptable MTBF.",
        name=study.in_use.shown.name,
        alpha=risks.true_alpha,
        beta=risks.true_beta,
        longest=scale.text(risks.max_time),
        days=scale.days(risks.max_time),
        mean=scale.text(risks.mean_time_good),
    )


def _to_acceptance(study: MtbfStudy, plan: ComparedPlan) -> float | None:
    good: float = study.inputs.read("mtbf")
    return mtbf.characteristics(plan.plan, good).mean_time_to_accept


def _figures(study: MtbfStudy) -> list[Fact]:
    risks, scale = study.in_use.risks, study.scale
    times = {
        "max_time": (wording.TRUNCATION, risks.max_time),
        "mean_time_good": (wording.EXPECTED_GOOD, risks.mean_time_good),
        "mean_time_to_accept": (
            Text("Expected time to acceptance at Ta"),
            _to_acceptance(study, study.in_use),
        ),
    }
    return [
        Fact(terms.TRUE_ALPHA, Shown(risks.true_alpha, "0.0000"), key="true_alpha"),
        Fact(terms.TRUE_BETA, Shown(risks.true_beta, "0.0000"), key="true_beta"),
        Fact(terms.FAILURE_LIMIT, risks.max_failures, key="max_failures"),
        *(
            Fact(label, scale.cell(time, 4), scale.unit, key)
            for key, (label, time) in times.items()
        ),
    ]


def _requirement(study: MtbfStudy) -> Facts:
    read, unit = study.inputs.read, study.scale.unit
    facts = [Fact(terms.ITEM, read("item"))] if read("item") else []
    facts += [
        Fact(wording.ACCEPTABLE, read("mtbf"), unit),
        Fact(
            Text("Rejectable MTBF, Tb"),
            read("mtbf") / read("ratio"),
            Text("{unit}; discrimination ratio {ratio:g}", unit=unit, ratio=read("ratio")),
        ),
        Fact(terms.ALPHA, read("alpha")),
        Fact(terms.BETA, read("beta")),
        Fact(
            wording.UNITS,
            read("units"),
            Text("each running {time:g} {unit} a day", time=read("hours_per_day"), unit=unit),
        ),
    ]
    if study.time_allowed:
        note = Text("days, or {time} of cumulative time", time=study.scale.text(study.time_allowed))
        facts.append(Fact(wording.MAX_DAYS, read("max_days"), note))
    return Facts(facts)


def _comparison(study: MtbfStudy) -> Iterator[Block]:
    yield Heading(terms.CALCULATED)
    yield _table(study, list(study.calculated.values()))
    for plan in study.calculated.values():
        if not plan.shown.in_use and (too_long := study.too_long(plan)):
            yield Paragraph(too_long.text, "warning")
    for kind, reason in study.missing.items():
        text = Text(
            "{kind}: {reason}", kind=terms.KINDS[kind], reason=study.inputs.labelled(reason)
        )
        yield Paragraph(text, "warning")
    yield from _saving(study)
    if study.others:
        yield Heading(Text("Printed and own plans") if study.own else terms.PRINTED)
        yield _table(study, study.others)
    if not study.printed:
        yield Paragraph(Text("The standard prints no plan for these risks and this ratio."), "note")
    yield Paragraph(
        Text(
            "R is the failure limit, T0 the expected test time, and T0+ the expected time of the "
            "tests that accept. Times are cumulative, over all units. Days assume that a failed "
            "unit is repaired or replaced at once. The plan in use is in bold. Amber marks a risk "
            "above the nominal one, or a test longer than is allowed; a kind that does not fit is "
            "shown at its shortest."
        ),
        "note",
    )


def _table(study: MtbfStudy, plans: Sequence[ComparedPlan]) -> Table:
    scale = study.scale
    time, days = TableColumn(scale.unit, scale.format(4)), TableColumn(wording.DAYS, "#,##0.0")

    def cells(plan: ComparedPlan) -> list[Cell | Shown]:
        risks, tone = plan.risks, "warning" if study.too_long(plan) else plan.shown.tone
        row: list[Cell | Shown] = [
            Shown(t, tone=tone) for t in (risks.max_time, scale.days(risks.max_time))
        ]
        for mean in (risks.mean_time_good, risks.mean_time_bad):
            row += [mean, scale.days(mean)]
        return [*row, _to_acceptance(study, plan)]

    return tables.comparison(
        [(each.shown, cells(each)) for each in plans],
        study.inputs.read("alpha"),
        study.inputs.read("beta"),
        [
            (wording.TRUNCATION, [time, days]),
            (Text("T0 at Ta"), [time, days]),
            (Text("T0 at Tb"), [time, days]),
            (Text("T0+ at Ta"), [time]),
        ],
    )


def _saving(study: MtbfStudy) -> Iterator[Block]:
    """What the optimal plan saves against the kinds that keep the same risks and fit."""
    plans = {k: plan for k, plan in study.calculated.items() if not study.too_long(plan)}
    if "optimal" not in plans:
        return
    scale, best = study.scale, study.weighted_time(plans["optimal"].risks)
    note = Text(
        "{unit}; optimal plan, weight {weight:g} on Ta and the rest on Tb",
        unit=scale.unit,
        weight=study.inputs.read("weight"),
    )
    facts = [Fact(wording.WEIGHTED, scale.cell(best, 4), note)]
    labels = {
        "sequential": Text("Saved against the sequential plan"),
        "fixed_strict": Text("Saved against the strict fixed plan"),
    }
    for kind in (kind for kind in labels if kind in plans):
        other = study.weighted_time(plans[kind].risks)
        saved = round(other - best, scale.decimals(8)) + 0.0
        note = Text(
            "{unit} on average: {share:.1%}, or {days:.1f} days",
            unit=scale.unit,
            share=saved / other,
            days=scale.days(saved),
        )
        facts.append(Fact(labels[kind], scale.cell(saved, 4), note))
    yield Facts(facts)


def _statement(study: MtbfStudy) -> Iterator[str]:
    for plan in study.calculated.values():
        yield from plan.statement
    if study.gap is not None:
        yield Text(
            "The optimal plan's weighted expected time is within {gap:.4%} of that lower bound.",
            gap=max(study.gap, 1e-6),
        )
    if study.time_allowed is None:
        yield statements.TRUNCATION
    yield from dict.fromkeys(line for plan in study.others for line in plan.statement)
    yield statements.CHARACTERISTICS
