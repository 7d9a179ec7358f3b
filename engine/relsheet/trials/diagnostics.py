"""The rules of pass/fail trials: of their logs, their plans, and flight tests.

A log is always read row by row. Where its numbers or its layout suggest another reading, the plan
judges that one too, and the user is asked only if the two differ.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeAlias

from relsheet.diagnostics import Diagnostic, Rule, Severity
from relsheet.text import Text, named
from relsheet.trials import layouts
from relsheet.trials.layouts import Log, Numbering
from relsheet.trials.programmes import FixedFleet, Programme

if TYPE_CHECKING:
    from relsheet.trials import PassFailRisks, PassFailVerdict

Judge: TypeAlias = Callable[[Log], "PassFailVerdict"]

ORDER_UNKNOWN = Rule(
    "trial_order_unknown",
    "withhold",
    "A log looks like totals or a sorted list, and the order of its trials decides.",
)
OUT_OF_ORDER = Rule(
    "trials_out_of_order", "withhold", "The rows of a log are not in the order of their numbers."
)
FAILURES_ONLY = Rule(
    "successes_not_listed",
    "withhold",
    "The trial numbers of a log show that it lists the failures and leaves out the successes.",
)
NUMBERS_SKIP = Rule(
    "trial_numbers_skip",
    "check",
    "The trial numbers of a log have gaps; it is a note unless successes there would decide.",
)
NUMBERS_OVERLAP = Rule(
    "trial_numbers_overlap",
    "check",
    "A row of a log stands for more trials than its number and the next one leave room for.",
)
LISTED_TWICE = Rule(
    "trials_listed_twice", "check", "Rows of a log repeat both a trial's number and its specimen."
)
RUNNING_COUNT = Rule(
    "running_trial_count",
    "check",
    "The counts of equal outcomes in a log rise as a running streak or a running total would.",
)
FAILURES_AFTER_ACCEPTANCE = Rule(
    "failed_trials_after_acceptance",
    "check",
    "Trials failed after the plan had accepted, and are not counted.",
)
COUNT_AS_NUMBER = Rule(
    "failure_count_as_trial",
    "withhold",
    "The number of the one failed trial may be a count of failures, which would reject.",
    by_yes=True,
)
RISKS_EXCEEDED = Rule(
    "trial_plan_risks",
    "check",
    "A true risk of the user's own pass/fail plan is above the nominal one.",
)
RISKS_FAR = Rule(
    "trial_plan_mismatch",
    "withhold",
    "A true risk of the user's own pass/fail plan is so high that it is not for this requirement.",
)
PLAN_TOO_LONG = Rule(
    "trial_plan_too_long",
    "check",
    "The user's own pass/fail plan can take more trials than are allowed.",
)
UNIFORM_PRIOR_ONLY = Rule(
    "uniform_prior_only",
    "check",
    "The uniform-prior bound reaches the requirement, and the Clopper-Pearson bound does not.",
    about_input=False,
)
COST_IN_MONEY = Rule(
    "cost_in_money",
    "check",
    "A cost or a budget is so large that it may be in money, and not in costs of one vehicle.",
)

# Printed plans are rounded to whole trials, and miss their nominal risks by a little.
_ROUNDED_RISK = 1.05
# Costs above this many vehicles, or a budget above its square, are likelier to be in money.
_GREATEST_LIKELY_COST = 300


def about_log(log: Log, judge: Judge | None = None) -> Iterator[Diagnostic]:
    """Without a plan to `judge` it, only a log that is unlikely to be right gets a check."""
    numbering = Numbering(log)
    if numbering.leaves_out_successes:
        yield _failures_only(numbering, judge)
    elif (row := numbering.first_out_of_order) is not None:
        yield _out_of_order(numbering, row, judge)
    elif not numbering.agrees_with_counts and (row := layouts.running_count(log)) is not None:
        yield _running_count(numbering, row)
    else:
        yield from _gaps_and_overlaps(numbering, judge)
        yield from _listed_twice(log, judge)
        if not numbering.agrees_with_counts:
            yield from _totals(log, judge)


def _failures_only(numbering: Numbering, judge: Judge | None) -> Diagnostic:
    """The trials after the last row are unknown too, so only a rejection can stand."""
    log = numbering.log
    text = Text(
        "By its numbers, {log} lists the failures and leaves out successes, but only its rows "
        "are counted. Add a row for each run of successes, with its length in {count}.",
        log=named("log"),
        count=named("count", "log"),
    )
    rejects = judge and judge(numbering.from_one).decision == "reject"
    may_be_first_trial = len(log) == 1 and (log[0].first or 0) % 100 == 1
    return FAILURES_ONLY(
        text, "log", 0, severity="check" if rejects or may_be_first_trial else None
    )


def _out_of_order(numbering: Numbering, row: int, judge: Judge | None) -> Diagnostic:
    log = numbering.log
    severity: Severity = "check"
    if judge:
        found, others = judge(log), [judge(each) for each in numbering.other_orders]
        if any(each.decision != found.decision for each in others):
            severity = "withhold"
        elif all(each == found for each in others):
            severity = "note"
    text = Text(
        "{trial} goes back to {number}, but trials are counted in the order of the rows. Put the "
        "rows in the order in which the trials were made.",
        trial=named("trial", "log"),
        number=log[row].first,
    )
    return OUT_OF_ORDER(text, "log", row, severity=severity)


def _running_count(numbering: Numbering, row: int) -> Diagnostic:
    text = Text(
        "{count} rises from row to row, as a running streak or total would. Each number is read "
        "as so many further trials, which makes {trials} trials of {rows} rows. Enter only each "
        "row's own trials, or clear the column if each row is one trial.",
        count=named("count", "log"),
        trials=layouts.length(numbering.log),
        rows=len(numbering.log),
    )
    # Trial numbers that rise by one say the same as the streak: that each row is one trial.
    is_sure = numbering.counts_rows and numbering.is_distinct
    return RUNNING_COUNT(text, "log", row, severity="withhold" if is_sure else None)


def _gaps_and_overlaps(numbering: Numbering, judge: Judge | None) -> Iterator[Diagnostic]:
    log, trial = numbering.log, named("trial", "log")
    if overlaps := numbering.overlaps:
        row, due = overlaps[0].row, overlaps[0].due
        text = Text(
            "{trial} is {number}, but by the counts above it {due} is due. The counts are used: "
            "correct one or the other. A row for several trials takes the number of the first.",
            trial=trial,
            number=log[row].first,
            due=due,
        )
        yield NUMBERS_OVERLAP(text, "log", row)
    if gaps := numbering.gaps:
        text = Text(
            "Numbers missing in {trial}: {missing}, the first of them before {number}. Only the "
            "listed trials are counted: add any others that were made, the successes too.",
            trial=trial,
            missing=sum(gaps.values()),
            number=log[min(gaps)].first,
        )
        decides = judge and judge(layouts.with_successes(log, gaps)).decision != judge(log).decision
        yield NUMBERS_SKIP(text, "log", min(gaps), severity=None if decides else "note")


def _listed_twice(log: Log, judge: Judge | None) -> Iterator[Diagnostic]:
    if repeats := layouts.repeated_rows(log):
        once = [each for row, each in enumerate(log) if row not in repeats]
        text = Text(
            "Rows with the same {trial} and {item} as an earlier row: {count}. They are counted "
            "again: clear them if they were pasted twice.",
            trial=named("trial", "log"),
            item=named("item", "log"),
            count=len(repeats),
        )
        is_harmless = judge and judge(once) == judge(log)
        yield LISTED_TWICE(text, "log", min(repeats), severity="note" if is_harmless else None)


def _totals(log: Log, judge: Judge | None) -> Iterator[Diagnostic]:
    """A true log seldom has several failures in a row, and usually stops at its decision."""
    lots, are_named = layouts.lots_of_totals(log)
    if not lots:
        return
    signs = sum(layouts.has_failures_together(lot) for lot in lots)
    runs_on = False
    if judge:
        found = judge(log)
        if all(judge(each).decision == found.decision for each in layouts.extreme_orders(lots)):
            return
        runs_on = found.decided_at not in (None, layouts.length(log))
    if len(lots) == 1:
        is_listed_singly = all(each.first and each.trials == 1 for each in log)
        is_likely, is_sure = bool(signs or runs_on), runs_on and not is_listed_singly
        layout = Text("all its failures at one end")
    else:
        is_likely = signs + runs_on >= (1 if are_named else 2) or (runs_on and len(lots) > 2)
        are_totals = are_named and max(map(len, lots)) == 2
        is_sure = judge is not None and are_totals and signs + runs_on >= 2
        layout = Text("the successes and the failures of each lot apart")
    if is_likely:
        text = Text(
            "{log} has {layout}, as totals or a sorted list would, and the decision depends on "
            "their order. List the trials in the order in which they were made.",
            log=named("log"),
            layout=layout,
        )
        yield ORDER_UNKNOWN(text, "log", 0, severity=None if is_sure else "check")


def failures_after_acceptance(
    found: "PassFailVerdict", failed_trials: Sequence[int], argument: str, row: int
) -> Iterator[Diagnostic]:
    """`row` is that of the first failure which is not counted."""
    if found.decision == "accept" and (late := len(failed_trials) - found.failures):
        text = Text(
            "Failures after the plan accepted at trial {trial}: {late}. They are not counted: "
            "check the order of the trials, and look into them before the items are accepted.",
            trial=found.decided_at,
            late=late,
        )
        yield FAILURES_AFTER_ACCEPTANCE(text, argument, row)


def count_as_number(
    found: "PassFailVerdict", failed_trials: Sequence[int], failure_limit: int
) -> Iterator[Diagnostic]:
    """A test stops at its failure limit, so a count would be at it or just above."""
    if len(failed_trials) != 1 or found.decision == "reject":
        return
    if 0 <= failed_trials[0] - failure_limit <= 2:
        text = Text(
            "{name} is {number}: it is read as the number of the one trial that failed, but as a "
            "count of failures it would reject. List the number of each failed trial.",
            name=named("failed_trials"),
            number=failed_trials[0],
        )
        severity: Severity = "withhold" if found.decision == "accept" else "check"
        yield COUNT_AS_NUMBER(text, "failed_trials", 0, severity=severity)


def about_own_plan(
    risks: "PassFailRisks", alpha: float, beta: float, max_trials: int | None, *, judges: bool
) -> Iterator[Diagnostic]:
    """A plan that `judges` no trials has no verdict to withhold, and its true risks are right."""
    pairs = (risks.true_alpha, alpha), (risks.true_beta, beta)
    values = {"alpha": risks.true_alpha, "beta": risks.true_beta}
    if any(true > max(2 * nominal, nominal + 0.1) for true, nominal in pairs):
        text = Text(
            "The own plan's true risks, {alpha:.4g} and {beta:.4g}, are far above the nominal "
            "ones. Check its table, and enter the reliabilities and risks that it was made for.",
            **values,
        )
        yield RISKS_FAR(text, "plan", 0, severity=None if judges else "check")
    elif any(true > nominal for true, nominal in pairs):
        text = Text(
            "The own plan does not keep the nominal risks: its true ones are {alpha:.4g} and "
            "{beta:.4g}.",
            **values,
        )
        is_rounding = all(true <= _ROUNDED_RISK * nominal for true, nominal in pairs)
        yield RISKS_EXCEEDED(text, "plan", 0, severity="note" if is_rounding else None)
    if max_trials is not None and risks.max_trials > max_trials:
        text = Text(
            "The own plan can take {trials} trials, but {name} is {most}.",
            trials=risks.max_trials,
            name=named("max_trials"),
            most=max_trials,
        )
        yield PLAN_TOO_LONG(text, "max_trials")


def uniform_prior_only(trials: int, failures: int, required: float) -> Diagnostic:
    text = Text(
        "With n = {trials} and m = {failures}, only the uniform-prior bound reaches {required}. "
        "The Clopper-Pearson bound, which guarantees the confidence, takes one more success.",
        trials=trials,
        failures=failures,
        required=required,
    )
    return UNIFORM_PRIOR_ONLY(text, "method")


def costs_in_money(programme: Programme) -> Iterator[Diagnostic]:
    """Preparing the tests of a cheap vehicle can cost very many of them, but not a whole fleet."""
    costs, most = programme.costs, _GREATEST_LIKELY_COST
    budget = 0 if isinstance(programme, FixedFleet) else programme.budget
    size = programme.fleet if isinstance(programme, FixedFleet) else budget / 2
    for name, value, limit in (
        ("k_setup", costs.k_setup, max(most, size)),
        ("k_flight", costs.k_flight, most),
        ("k_control", costs.k_control, most),
        ("budget", budget, most**2),
    ):
        if value > limit:
            text = Text(
                "{name} is {value:.15g} vehicle costs. If that is money, divide it by the cost of "
                "one serial vehicle.",
                name=named(name),
                value=value,
            )
            yield COST_IN_MONEY(text, name, subject=name)
