"""The sheet that judges the log of trials by the plan in use."""

from collections.abc import Iterator

from relsheet.formulas.cells.grid import Cell
from relsheet.text import Text, joined
from relsheet.trials import PassFailVerdict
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
from relsheet_workbooks.templates.passfail import comparison, wording
from relsheet_workbooks.templates.passfail.study import PassFailStudy

_MOST_FAILURES_SHOWN = 500
_EXACT = Text(
    "The true risks are sums of binomial probabilities over every way in which the test can end. "
    "They hold for independent trials of one reliability, and a plan chosen before the test."
)


def sheet(study: PassFailStudy) -> Sheet:
    log, found, plan = study.log, study.verdict, study.in_use
    late = len(log.failed_trials) - found.failures
    headline = joined(filter(None, [_decision(study, found), _counted(study, found)]))
    blocks: list[Block] = [
        Heading(terms.IN_USE),
        Facts(
            [
                Fact(terms.KIND, plan.shown.name),
                *comparison.requirement(study).facts,
                Fact(terms.TRUE_ALPHA, comparison.shown_risk(plan.risks.true_alpha)),
                Fact(terms.TRUE_BETA, comparison.shown_risk(plan.risks.true_beta)),
            ]
        ),
    ]
    if found.failures <= _MOST_FAILURES_SHOWN:
        counted, end = log.failed_trials[: found.failures], found.decided_at or log.trials
        blocks.append(charts.progress(plan.drawn, counted, end, wording.TRIALS_AXIS))
    return Sheet(
        Text("Verdict"),
        terms.VERDICT,
        wording.METHOD,
        [
            *blocks,
            *_failures(study, found),
            Heading(Text("Statement of method")),
            Paragraph(joined([wording.RULE, _EXACT])),
            *tables.signatures(),
        ],
        headline=headline,
        conclusion=Paragraph(headline, terms.TONES[found.decision]),
        diagnostics=found.diagnostics,
        has_answer=log.trials > 0,
        figures=[
            Fact(
                terms.DECISION,
                terms.DECISIONS[found.decision],
                key="decision",
                keyword=found.decision,
            ),
            Fact(wording.TRIALS, log.trials, key="trials"),
            Fact(Text("Decided at trial"), found.decided_at, key="decided_at"),
            Fact(terms.COUNTED, found.failures, key="failures"),
            Fact(wording.NOT_COUNTED, late, key="not_counted"),
            Fact(wording.STILL_NEEDED, found.trials_to_accept, key="trials_to_accept"),
        ],
    )


def _decision(study: PassFailStudy, found: PassFailVerdict) -> Text:
    values = {"trial": found.decided_at, "count": found.failures}
    if not study.log.trials:
        return Text(
            "The trial log is empty. With no failure the test accepts at trial {trial}.",
            trial=found.trials_to_accept,
        )
    if found.decision == "continue":
        return Text(
            "Continue: with no further failure the test accepts at trial {trial}.",
            trial=study.in_use.plan.accept_at[found.failures],
        )
    if found.decision == "accept":
        return Text("Accept: the plan accepts at trial {trial}.", trial=found.decided_at)
    if found.failures == study.in_use.plan.max_failures:
        return Text("Reject: the failure limit of {count} is reached, at trial {trial}.", **values)
    return Text("Reject: failure {count} came at trial {trial}, too soon for that count.", **values)


def _counted(study: PassFailStudy, found: PassFailVerdict) -> Text | None:
    logged = len(study.log.failed_trials)
    if logged == found.failures:
        text = Text("Failures: {count}; none is left out.", count=logged)
        return text if study.log.trials else None
    return Text(
        "Failures: {count}. Not counted, because they came after the decision: {late} of the "
        "{logged} logged.",
        count=found.failures,
        late=logged - found.failures,
        logged=logged,
    )


def _failures(study: PassFailStudy, found: PassFailVerdict) -> Iterator[Block]:
    """Each failure against the boundaries. Of a long list, those nearest to the decision."""
    first = max(found.failures - _MOST_FAILURES_SHOWN, 0)
    failed, limits = study.log.failed_trials, study.in_use.shown.rows
    rows: list[list[Cell | Shown]] = []
    for count, trial in enumerate(failed[first : found.failures + 20], first + 1):
        if count > found.failures:
            rows.append([count, trial, None, None, Shown(terms.NOT_COUNTED, tone="note")])
            continue
        rejects = count == found.failures and found.decision == "reject"
        word = terms.DECISIONS["reject" if rejects else "continue"]
        rows.append(
            [count, trial, *limits[count][1:], Shown(word, None, "bad" if rejects else "plain")]
        )
    titles = (Text("No."), Text("Trial No."), wording.REJECT_THROUGH, wording.ACCEPT_AT)
    if rows:
        yield Heading(Text("Failures in order"))
        yield Table([*(TableColumn(x, "0") for x in titles), TableColumn(terms.DECISION)], rows)
    if len(rows) < len(failed):
        remark = Text(
            "Shown: {count} of the {logged} failures.", count=len(rows), logged=len(failed)
        )
        yield Paragraph(remark, "note")
