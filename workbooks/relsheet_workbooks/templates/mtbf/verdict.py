"""The sheet that judges the test log by the plan in use."""

from collections.abc import Iterator

from relsheet import mtbf
from relsheet.formulas.cells.grid import Cell
from relsheet.mtbf import statements
from relsheet.text import Text, joined
from relsheet_workbooks.model.acceptance import charts, tables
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
from relsheet_workbooks.templates.mtbf import log, trend, wording
from relsheet_workbooks.templates.mtbf.study import MtbfStudy


def sheet(study: MtbfStudy) -> Sheet:
    inputs, plan = study.inputs, study.in_use
    reading = log.read(inputs)
    with inputs.blaming():
        found = reading.verdict(plan.plan, inputs.read("confidence"))
    logged, headline = reading.timeline, _result(study, found, is_begun=bool(reading.runs))
    counted = logged.failure_times[: found.failures]
    stopped_at = logged.total_time if found.decided_at is None else found.decided_at
    return Sheet(
        Text("Verdict"),
        terms.VERDICT,
        Text("GOST 27.402-95, section 5 and Annex A"),
        [
            Facts(list(_plan_facts(study))),
            charts.progress(plan.shown, counted, stopped_at, study.scale.cumulative),
            *_failures(study, found, logged),
            *trend.blocks(logged),
            Heading(wording.STATEMENT),
            *map(Paragraph, [*plan.statement, statements.CHARACTERISTICS, statements.LIMITS]),
            *tables.signatures(),
        ],
        headline=headline,
        conclusion=Paragraph(headline, terms.TONES[found.decision]),
        figures=_figures(study, found, logged),
        diagnostics=found.diagnostics,
        has_answer=bool(reading.runs),
    )


def _result(study: MtbfStudy, found: mtbf.Verdict, is_begun: bool) -> Text:
    scale, needed = study.scale, found.time_to_accept or 0.0
    ahead = {"time": scale.text(needed), "days": scale.days(needed)}
    if not is_begun:
        return Text(
            "The test log is empty. With no failure the test accepts after {time} "
            "({days:.1f} days).",
            **ahead,
        )
    values = {"time": scale.text(found.decided_at or 0.0), "count": found.failures}
    if found.decision == "continue":
        decision = Text(
            "Continue: {time} more without a failure ({days:.1f} days) would accept.", **ahead
        )
    elif found.decision == "accept":
        decision = Text("Accept: the accept time of {time} is reached.", time=values["time"])
    elif found.failures == study.in_use.plan.max_failures:
        decision = Text("Reject: the failure limit of {count} is reached, at {time}.", **values)
    else:
        decision = Text(
            "Reject: failure {count} came at {time}, too soon for that count.", **values
        )
    if not found.not_counted:
        counted = Text("Failures: {count}; none is left out.", count=found.failures)
    else:
        counted = Text(
            "Failures: {count}. Not counted, because they came after the decision: {late} of the "
            "{logged} logged.",
            count=found.failures,
            late=found.not_counted,
            logged=found.failures + found.not_counted,
        )
    return joined([decision, counted])


def _figures(study: MtbfStudy, found: mtbf.Verdict, logged: mtbf.Timeline) -> list[Fact]:
    scale = study.scale
    values = {"unit": scale.unit, "level": 100 * study.inputs.read("confidence")}
    interval = Text("{unit}; two-sided {level:.6g}%, chi-square, provisional", **values)
    if found.limits == "final":
        interval = Text("{unit}; two-sided {level:.6g}%, allowing for the stopping rule", **values)

    def time(label: str, key: str, note: str) -> Fact:
        value = getattr(found, key)
        return Fact(label, scale.cell(value), "" if value is None else note, key)

    return [
        Fact(
            terms.DECISION, terms.DECISIONS[found.decision], key="decision", keyword=found.decision
        ),
        Fact(wording.TOTAL, scale.cell(logged.total_time), scale.unit, "total_time"),
        time(Text("Decided at"), "decided_at", scale.unit),
        Fact(terms.COUNTED, found.failures, key="failures"),
        Fact(wording.NOT_COUNTED, found.not_counted, key="not_counted"),
        time(wording.STILL_NEEDED, "time_to_accept", scale.unit),
        time(wording.LOWER, "mtbf_lower", interval),
        time(wording.UPPER, "mtbf_upper", interval),
    ]


def _plan_facts(study: MtbfStudy) -> Iterator[Fact]:
    read, risks = study.inputs.read, study.in_use.risks
    if read("item"):
        yield Fact(terms.ITEM, read("item"))
    yield Fact(terms.IN_USE, study.in_use.shown.name)
    for label, risk, at in (
        (terms.TRUE_ALPHA, risks.true_alpha, read("mtbf")),
        (terms.TRUE_BETA, risks.true_beta, read("mtbf") / read("ratio")),
    ):
        yield Fact(label, Shown(risk, "0.0000"), Text("at an MTBF of {t}", t=study.scale.text(at)))


def _failures(study: MtbfStudy, found: mtbf.Verdict, logged: mtbf.Timeline) -> Iterator[Block]:
    if not logged.failure_times:
        return
    plan_rows = study.in_use.shown.rows
    rows: list[list[Cell | Shown]] = []
    for count, failure in enumerate(zip(logged.failed_units, logged.failure_times, strict=True), 1):
        row: list[Cell | Shown] = [count, *failure]
        if count > found.failures:
            row += [None, None, Shown(terms.NOT_COUNTED, tone="note")]
        elif count == found.failures and found.decision == "reject":
            row += [*plan_rows[count][1:], Shown(terms.DECISIONS["reject"], tone="bad")]
        else:
            row += [*plan_rows[count][1:], terms.DECISIONS["continue"]]
        rows.append(row)
    times = (study.scale.cumulative, wording.REJECT_BEFORE, wording.ACCEPT_AT)
    yield Heading(Text("Failures in order"))
    yield Table(
        [
            TableColumn(Text("No."), "0"),
            TableColumn(wording.UNIT),
            *(TableColumn(title, study.scale.format(5)) for title in times),
            TableColumn(terms.DECISION),
        ],
        rows,
    )
