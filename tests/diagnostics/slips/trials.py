"""Slips in the logs, plans and requirements of pass/fail trials and flight tests."""

from relsheet import trials
from relsheet.trials.layouts import LoggedTrials
from relsheet.trials.passfail.log import TrialLog
from tests.diagnostics.slip import Slip

REQUIREMENT = {"alpha": 0.1, "beta": 0.1, "good": 0.97, "bad": 0.85}
# The sequential plan for it accepts at trial 17 with no failure.
PLAN = trials.design(**REQUIREMENT, kind="sequential").plan
SQUIB = {"item": "Squib", **REQUIREMENT}
ONE_IN_50 = [(0, None, 50), (1, None, 50), (2, None, None)]
COSTS = {"batch_size": 20, "control_tests": 2, "k_setup": 5, "k_flight": 1.5, "k_control": 1.1}
ROCKET = {"vehicle": "Target", "fleet": None, "budget": None, "sigma": None, "trials_flown": 3}
S, F = "success", "failure"


def in_log(name, rule, rows, severity="check"):
    """`rows` are (trial, item, outcome, count)."""
    logged = [LoggedTrials(n, outcome == F, count or 1, item) for n, item, outcome, count in rows]
    table = [("trial", "item", "outcome", "count"), *rows]
    return Slip(
        name,
        rule,
        lambda: TrialLog.of(logged).verdict(PLAN),
        ("REL_TRIALS_LOG_VERDICT", {"plan": PLAN.rows(), "log": table}),
        ("passfail", {**SQUIB, "log": rows}),
        severity,
    )


def runs(*pairs):
    return [(None, None, outcome, count) for outcome, count in pairs]


def streak(*counts, outcome=S):
    return runs(*((outcome, count) for count in counts))


def numbered(numbers, outcome=S):
    return [(number, None, outcome, None) for number in numbers]


def lots(*totals):
    return [
        (None, f"Lot {lot}", outcome, count)
        for lot, pair in enumerate(totals, 1)
        for outcome, count in zip((S, F), pair, strict=True)
        if count
    ]


def in_requirement(name, **slip):
    given = REQUIREMENT | slip
    return Slip(
        name,
        "complement",
        lambda: trials.design(**given, kind="fixed"),
        ("REL_TRIALS_DESIGN", {**given, "kind": "fixed"}),
        ("passfail", {**SQUIB, **given, "log": runs((S, 3))}),
    )


def in_own_plan(name, rule, log=(), **slip):
    given = {**REQUIREMENT, "kind": "fixed", "plan": ONE_IN_50} | slip
    workbook = ("passfail", {**SQUIB, **given, "log": log})
    return Slip(name, rule, None, ("REL_TRIALS_PLAN_IN_USE", given), workbook)


def in_demonstration(name, **slip):
    given = {"reliability": 0.9, "confidence": 0.9} | slip
    return Slip(
        name,
        "complement",
        lambda: trials.trials_for_bound(**given),
        ("REL_TRIALS_VERDICT", {"trials": 3, "failures": 0, **given}),
        ("flight", ROCKET | given),
    )


def in_costs(name, rule, budget=80, confidence=0.9, **slip):
    costs = COSTS | slip
    given = {"budget": budget, "confidence": confidence, "failures": 0, **costs}
    return Slip(
        name,
        rule,
        lambda: trials.plan_trials(trials.FixedBudget(budget, trials.Costs(**costs)), confidence),
        ("REL_FLEET_BUDGET", given),
        ("flight", ROCKET | given),
    )


def lone_number(name, done, severity):
    return Slip(
        name,
        "failure_count_as_trial",
        lambda: trials.verdict(trials.PassFailPlan.from_rows(ONE_IN_50), [3], done),
        ("REL_TRIALS_PLAN_VERDICT", {"plan": ONE_IN_50, "failed_trials": 3, "trials": done}),
        None,
        severity,
    )


SLIPS = [
    in_log("totals", "trial_order_unknown", runs((S, 32), (F, 8)), "withhold"),
    in_log("totals with failures first", "trial_order_unknown", runs((F, 2), (S, 38)), "withhold"),
    in_log("totals so far", "trial_order_unknown", runs((S, 14), (F, 2))),
    in_log("totals by lot", "trial_order_unknown", lots((17, 3), (15, 5)), "withhold"),
    in_log("totals with a clean lot", "trial_order_unknown", lots((10, 0), (8, 4)), "withhold"),
    in_log(
        "totals by lot number",
        "trial_order_unknown",
        [(1, None, S, 17), (1, None, F, 3), (2, None, S, 15), (2, None, F, 5)],
        "withhold",
    ),
    in_log(
        "totals in numbered rows",
        "trial_order_unknown",
        [(1, None, S, 32), (2, None, F, 8)],
        "withhold",
    ),
    in_log("totals of one failure a lot", "trial_order_unknown", lots((19, 1), (19, 1))),
    in_log("totals of unnamed lots", "trial_order_unknown", runs((S, 17), (F, 3), (S, 15), (F, 5))),
    in_log("running streak", "running_trial_count", streak(1, 2, 3, 4, 5, 6)),
    in_log(
        "streak that restarts",
        "running_trial_count",
        [*streak(1, 2, 3, 4, 5), *runs((F, None)), *streak(1, 2, 3, 4, 5)],
    ),
    in_log("streak of failures", "running_trial_count", [*streak(1, 2), *streak(1, 2, outcome=F)]),
    in_log("streak with a slip", "running_trial_count", streak(1, 2, 3, 4, 4, 5, 6, 7)),
    in_log("running total", "running_trial_count", streak(4, 8, 12)),
    in_log(
        "streak beside trial numbers",
        "running_trial_count",
        [(n, None, S, n) for n in range(1, 7)],
        "withhold",
    ),
    in_log("failures alone", "successes_not_listed", numbered([14, 27], F), "withhold"),
    in_log("one failure alone", "successes_not_listed", numbered([9], F), "withhold"),
    in_log(
        "failures and the last trial",
        "successes_not_listed",
        [*numbered([12, 25], F), *numbered([45])],
        "withhold",
    ),
    in_log(
        "sorted by outcome",
        "trials_out_of_order",
        [*numbered([1, 3, *range(5, 21)]), *numbered([2, 4], F)],
        "withhold",
    ),
    in_log(
        "newest first",
        "trials_out_of_order",
        [*numbered(range(20, 2, -1)), *numbered([2, 1], F)],
        "withhold",
    ),
    in_log("successes left out", "trial_numbers_skip", numbered([1, 2, 3, 10, 17])),
    in_log("count mistyped", "trial_numbers_overlap", [(1, None, S, 80), (9, None, S, 3)]),
    in_log("pasted twice", "trials_listed_twice", [(n, f"SN{n}", S, 1) for n in range(1, 10)] * 2),
    in_log("failure too late", "failed_trials_after_acceptance", runs((S, 18), (F, 1), (S, 4))),
    Slip(
        "failed trial too late",
        "failed_trials_after_acceptance",
        lambda: trials.verdict(PLAN, [19], 23),
        ("REL_TRIALS_PLAN_VERDICT", {"plan": PLAN.rows(), "failed_trials": 19, "trials": 23}),
        None,
    ),
    lone_number("count that accepts", 50, "withhold"),
    lone_number("count that continues", 20, "check"),
    in_requirement("rejectable as failures", good=0.99, bad=0.05),
    in_requirement("both levels as failures", good=0.2, bad=0.05),
    # With 50 trials and one failure allowed, the producer's risk is 0.445 at 0.97.
    in_own_plan("plan above its risks", "trial_plan_risks", alpha=0.3),
    in_own_plan("plan of another requirement", "trial_plan_mismatch"),
    Slip(
        "log judged by such a plan",
        "trial_plan_mismatch",
        None,
        None,
        ("passfail", {**SQUIB, "plan": ONE_IN_50, "log": runs((S, 50))}),
        "withhold",
    ),
    in_own_plan("plan too long", "trial_plan_too_long", good=0.995, max_trials=40),
    in_demonstration("reliability as failures", reliability=0.05),
    in_demonstration("confidence as a risk", confidence=0.1),
    Slip(
        "estimate as failures",
        "complement",
        lambda: trials.trials_for_estimate(0.05),
        (
            "REL_TRIALS_ESTIMATE_VERDICT",
            {"trials": 9, "failures": 0, "reliability": 0.05, "sigma": 0.1},
        ),
        None,
    ),
    Slip(
        "required bound as failures",
        "complement",
        None,
        ("REL_TRIALS_NEEDED", {"reliability": 0.1, "confidence": 0.9}),
        ("flight", ROCKET | {"required_bound": 0.1}),
    ),
    # 0.1^(1/22) = 0.9006, and 0.1^(1/21) = 0.8962.
    Slip(
        "one success short",
        "uniform_prior_only",
        None,
        (
            "REL_TRIALS_VERDICT",
            {"trials": 21, "failures": 0, "reliability": 0.9, "confidence": 0.9, "method": "МНО"},
        ),
        ("flight", ROCKET | {"reliability": 0.9, "trials_flown": 21}),
    ),
    in_costs("fleet confidence as a risk", "complement", confidence=0.1),
    in_costs("costs in money", "cost_in_money", budget=6e4, k_flight=1500),
    in_costs("budget in money", "cost_in_money", budget=2e5),
]
