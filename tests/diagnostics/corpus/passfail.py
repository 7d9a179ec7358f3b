"""Pass/fail tests as they are run: simulated outcomes, logged in each of the usual ways."""

from itertools import groupby

from relsheet import trials

COUNT = 30

LEVELS = [
    (0.99, 0.95),
    (0.98, 0.9),
    (0.97, 0.85),
    (0.95, 0.8),
    (0.95, 0.85),
    (0.9, 0.7),
    (0.8, 0.6),
]
WORDS = [("success", "failure"), ("pass", "fail"), ("годен", "брак"), (1, 0), ("tight", "leak")]


def correct_inputs(random):
    def pick(*options):
        return options[random.integers(len(options))]

    good, bad = pick(*LEVELS)
    requirement = {
        "alpha": pick(0.05, 0.1, 0.2),
        "beta": pick(0.05, 0.1, 0.2),
        "good": good,
        "bad": bad,
    }
    kind = pick("fixed", "sequential", "sequential", "optimal")
    plan = trials.design(**requirement, kind=kind).plan
    words = pick(*WORDS)
    outcomes = _outcomes(random, plan, pick(good, good, (1 + good) / 2, (good + bad) / 2, bad))
    rows = _rows(random, outcomes, pick(5, 10, 20), pick)
    return {
        "item": pick("Squib", "Пиропатрон", "Airbag inflator", None),
        **requirement,
        "kind": kind,
        "plan": plan.rows() if random.random() < 0.25 else [],
        "log": [(number, item, words[failed], count) for number, item, failed, count in rows],
        "yes_means": "success" if words == (1, 0) else None,
        "success": "tight" if "tight" in words else None,
        "failure": "leak" if "leak" in words else None,
    }


def _outcomes(random, plan, reliability):
    """A test that has not begun, is under way, is decided, or went on to the end of a tray."""
    failed = (random.random(plan.max_trials + 5) > reliability).tolist()
    failures = 0
    for done, each in enumerate(failed, 1):
        failures += each
        _, reject_through, accept_at = plan.rows()[failures]
        if (each and done <= (reject_through or 0)) or done == accept_at:
            break
    stages = [0, int(random.integers(1, done + 1)), done, -(-done // 5) * 5]
    return failed[: random.choice(stages, p=[0.1, 0.3, 0.45, 0.15])]


def _rows(random, outcomes, lot_size, pick):
    """(number, item, failed, count), for each trial or for each run within a lot."""
    voided = random.integers(len(outcomes) + 1)
    number = pick(
        lambda n: None,
        lambda n: n + 1,
        lambda n: n + 101,
        lambda n: n % lot_size + 1,
        lambda n: n // lot_size + 1,
        lambda n: 100 * (n // lot_size + 1) + n % lot_size + 1,
        lambda n: n + 1 + int(n >= voided > 0),
    )
    item = pick(lambda n: None, lambda n: f"Lot {n // lot_size + 1}")
    if random.random() < 0.6:
        item = pick(item, lambda n: f"SN-{4100 + 3 * n}")
        return [(number(n), item(n), failed, None) for n, failed in enumerate(outcomes)]
    by_lot = item(0) is not None or number(lot_size) not in (None, lot_size + 1, lot_size + 101)
    runs = groupby(range(len(outcomes)), lambda n: (outcomes[n], by_lot and n // lot_size))
    return [
        (number(run[0]), item(run[0]), outcomes[run[0]], len(run))
        for run in (list(each) for _, each in runs)
    ]
