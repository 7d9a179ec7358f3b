"""The sheets that set the plans side by side: their risks and curves, and their boundaries."""

import math
from collections.abc import Iterator

from relsheet import trials
from relsheet.formulas.cells.grid import Cell
from relsheet.text import Text, joined
from relsheet_workbooks.model.acceptance import charts, tables
from relsheet_workbooks.model.acceptance import wording as terms
from relsheet_workbooks.model.probabilities import as_typed, rounded, shown_probability
from relsheet_workbooks.model.sheets import (
    Axis,
    Block,
    Chart,
    Fact,
    Facts,
    Heading,
    Paragraph,
    Sheet,
    Shown,
    TableColumn,
)
from relsheet_workbooks.templates.passfail import wording
from relsheet_workbooks.templates.passfail.study import ComparedPlan, PassFailStudy

_MOST_LISTED_ROWS = 3000
_WHEN = {
    "fixed": Text(
        "The items must be made or bought beforehand, or are tested together. It has the smallest "
        "number of trials that can be fixed in advance."
    ),
    "sequential": Text(
        "Items are tested one by one, and each trial is costly. This truncated SPRT takes fewer "
        "trials on average, but sometimes more than the fixed plan."
    ),
    "optimal": Text(
        "As the sequential plan, where the customer accepts a calculated plan. It has the least "
        "weighted expected number of trials that was found."
    ),
}


def sheet(study: PassFailStudy) -> Sheet:
    risks = study.in_use.risks
    headline = Text(
        "Plan in use: {name}. True risks {alpha} and {beta}; at most {longest:,} trials, and "
        "{mean:,.1f} on average for items of the acceptable reliability.",
        name=study.in_use.shown.name,
        alpha=rounded(risks.true_alpha),
        beta=rounded(risks.true_beta),
        longest=risks.max_trials,
        mean=risks.mean_trials_good,
    )
    return Sheet(
        Text("Plans"),
        Text("Pass/fail test plans"),
        wording.METHOD,
        [
            Heading(Text("Reliability requirement")),
            requirement(study),
            Heading(Text("Plans compared")),
            *_comparison(study),
            Heading(Text("Which plan to choose")),
            Facts([Fact(terms.KINDS[kind], when) for kind, when in _WHEN.items()]),
            Heading(Text("Characteristics of the plans")),
            *_characteristics(study),
        ],
        headline=headline,
        conclusion=Paragraph(headline, "strong"),
        diagnostics=study.plan_diagnostics,
        has_answer=not study.log.trials,
        stands_alone=True,
        figures=[
            Fact(terms.TRUE_ALPHA, shown_risk(risks.true_alpha), key="true_alpha"),
            Fact(terms.TRUE_BETA, shown_risk(risks.true_beta), key="true_beta"),
            Fact(wording.LONGEST, Shown(risks.max_trials, "#,##0"), key="max_trials"),
            Fact(terms.FAILURE_LIMIT, risks.max_failures, key="max_failures"),
            Fact(wording.EXPECTED_GOOD, _mean(risks.mean_trials_good), key="mean_trials_good"),
            Fact(wording.EXPECTED_BAD, _mean(risks.mean_trials_bad), key="mean_trials_bad"),
        ],
    )


def boundaries(study: PassFailStudy) -> Sheet:
    listed = [each.shown for each in study.plans if each.plan.max_failures < _MOST_LISTED_ROWS]
    columns = (TableColumn(x, "#,##0") for x in (wording.REJECT_THROUGH, wording.ACCEPT_AT))
    blocks: list[Block] = [
        charts.all_boundaries([each.drawn for each in study.plans], wording.TRIALS_AXIS),
        *tables.boundaries({Text("Plans compared"): listed}, *columns),
    ]
    if len(listed) < len(study.plans):
        remark = Text(
            "A plan of more than {most:,} rows is not listed. A row with REL_TRIALS_PLAN in the "
            "sweep table lists it in full.",
            most=_MOST_LISTED_ROWS,
        )
        blocks.append(Paragraph(remark, "warning"))
    return Sheet(
        Text("Boundaries"),
        Text("Boundaries of the plans, in trials"),
        wording.METHOD,
        blocks,
        conclusion=Paragraph(wording.RULE),
        stands_alone=True,
    )


def requirement(study: PassFailStudy) -> Facts:
    read = study.inputs.read
    labels = {"good": wording.GOOD, "bad": wording.BAD, "alpha": terms.ALPHA, "beta": terms.BETA}
    labels["max_trials"] = wording.MAX_TRIALS
    facts = [Fact(label, as_typed(read(name))) for name, label in labels.items() if read(name)]
    return Facts([Fact(terms.ITEM, read("item")), *facts] if read("item") else facts)


def shown_risk(risk: float) -> Shown:
    return shown_probability(risk) if risk >= 1e-3 else Shown(risk, "0.00E+00")


def _mean(count: float) -> Shown:
    return Shown(count, "#,##0.0")


def _comparison(study: PassFailStudy) -> Iterator[Block]:
    read = study.inputs.read
    titles = (Text("at Pa"), Text("at Pb"), Text("weighted"))
    groups = [
        ("", [TableColumn(Text("Most trials"), "#,##0")]),
        (Text("Expected trials"), [TableColumn(title, "#,##0.0") for title in titles]),
    ]

    def cells(each: ComparedPlan) -> list[Cell | Shown]:
        risks = each.risks
        weighted = risks.weighted_trials(read("weight"))
        return [risks.max_trials, risks.mean_trials_good, risks.mean_trials_bad, weighted]

    rows = [(each.shown, cells(each)) for each in study.plans]
    yield tables.comparison(rows, read("alpha"), read("beta"), groups)
    for kind, reason in study.missing.items():
        yield Paragraph(joined([terms.KINDS[kind], reason], ": "), "warning")
    remarks = [
        Text(
            "R is the failure count that always rejects. The plan in use is in bold. The weight on "
            "Pa is {weight:g}. A fixed plan stops at failure R.",
            weight=read("weight"),
        )
    ]
    if study.gap is not None:
        gap = Text(
            "The optimal plan is within {gap:.2%} of a lower bound on every test with these risks "
            "and this length. Whole trials leave some gap.",
            gap=math.ceil(study.gap * 1e4) / 1e4,
        )
        remarks.append(gap)
    yield Paragraph(joined(remarks), "note")


def _characteristics(study: PassFailStudy) -> list[Chart]:
    """From as far below the rejectable reliability as that is below the acceptable one."""
    read = study.inputs.read
    good, bad = read("good"), read("bad")
    low, high = max(2 * bad - good, 0.0), min(good + 0.7 * (good - bad), 1.0)
    steps = 40 if study.in_use.plan.max_failures < 500 else 12
    grid = sorted({good, bad, high, *(low + (high - low) * i / steps for i in range(steps))})
    accepting, lasting = [], []
    for each in study.plans:
        found = trials.characteristics(each.plan, grid)
        accepting.append((each.shown, list(zip(grid, found.p_accept.tolist(), strict=True))))
        lasting.append((each.shown, list(zip(grid, found.mean_trials.tolist(), strict=True))))
    digits = 1 - math.floor(math.log10(high - low))
    start = math.floor(low * 10**digits + 1e-6) / 10**digits
    end = min(math.ceil(high * 10**digits - 1e-6) / 10**digits, 1.0)
    x = Axis(Text("True reliability"), start, end, "0." + "0" * digits)
    nominal = [(bad, read("beta")), (good, 1 - read("alpha"))]
    title = Text("Operating characteristic (OC)")
    return [
        charts.operating_characteristic(title, x, accepting, nominal),
        charts.expected_length(Text("Expected number of trials"), x, wording.TRIALS_AXIS, lasting),
    ]
