"""MTBF tests as they are run: exponential lives, repairs, and a log that is judged each day."""

import math
from datetime import datetime, timedelta

from relsheet import mtbf

COUNT = 20

_FIRST_DAY = datetime(2024, 2, 5)
_DAILY = {"hours": (24, 24, 20, 16, 8), "cycles": (500, 2000), "km": (300, 800)}


def correct_inputs(random):
    def pick(*options):
        return options[random.integers(len(options))]

    measure = pick("hours", "hours", "hours", "hours", "cycles", "km")
    daily, units = pick(*_DAILY[measure]), pick(1, 2, 3, 4, 6, 8, 12, 20)
    # The bench is chosen so that the test takes some weeks or months.
    good = float(f"{daily * units * random.uniform(5, 40):.2g}")
    risk = pick(0.1, 0.1, 0.2, 0.2, 0.3)
    requirement = {"alpha": risk, "beta": pick(risk, risk, 0.1), "mtbf": good}
    requirement["ratio"] = pick(2, 2, 2.5, 3, 3)
    choice, plan = _plan(pick, requirement, units * daily)
    inputs = {"item": pick("Drive", "Блок питания", "Radar PSU"), "measure": measure}
    inputs |= {"units": units, "hours_per_day": daily, "confidence": pick(0.8, 0.9, 0.95)}
    inputs |= requirement | choice | _totals(pick, good) | {"log": []}
    if random.random() < 0.15:
        return inputs
    true_mtbf = good * pick(0.4, 0.7, 1, 1, 1.5, 2.5)
    last_day = pick(math.inf, math.inf, random.integers(3, 60))
    runs = _runs(random, plan, true_mtbf, units, daily, last_day, pick("SN-{}", "№ {}", "10{}"))
    return inputs | _written(pick, runs, measure == "hours" and daily == 24)


def _plan(pick, requirement, daily):
    printed, source = mtbf.standard_plans(**requirement), pick("kind", "kind", "printed", "own")
    if source == "kind" or not printed:
        kind = pick("fixed", "fixed_strict", "sequential", "sequential", "combined", "optimal")
        ample = mtbf.design(kind=kind, **requirement).plan.max_time
        days = pick(None, math.ceil(pick(1, 1.2) * ample / daily))
        found = mtbf.design(kind=kind, max_time=days and days * daily, **requirement)
        return {"kind": kind, "max_days": days}, found.plan
    chosen = pick(*printed)
    days = {"max_days": pick(None, math.ceil(1.1 * chosen.plan.max_time / daily))}
    given = {"plan_no": chosen.number} if source == "printed" else {"plan": chosen.plan.rows()}
    return given | days, chosen.plan


def _totals(pick, good):
    shown = {"total_time": 7 * good, "total_failures": pick(0, 2, 9)}
    wanted = {"mtbf_to_show": good, "test_confidence": pick(0.6, 0.8, 0.9)}
    return pick(shown, dict.fromkeys(shown)) | pick(wanted, dict.fromkeys(wanted))


def _runs(random, plan, true_mtbf, units, daily, last_day, name):
    """(unit, start, stop, failed) on the bench's clock, up to the day that ends the test."""
    whole, horizon = [], plan.max_time / units + daily
    for unit in range(1, units + 1):
        start = 0
        while start < 2 * horizon:
            stop = start + math.ceil(random.exponential(true_mtbf))
            whole.append((name.format(unit), start, stop, True))
            start = stop + round(daily * random.uniform(0, 1.5))
    day = 0
    while True:
        day += 1
        now = day * daily
        runs = [(unit, a, min(b, now), b <= now) for unit, a, b, _ in whole if a < now]
        if day >= last_day or _is_decided(plan, runs):
            return runs


def _is_decided(plan, runs):
    """By the rule of GOST 27.402, section 5."""

    def cumulative(moment):
        return sum(max(min(stop, moment) - start, 0) for _, start, stop, _ in runs)

    times = sorted(cumulative(stop) for _, _, stop, failed in runs if failed)
    return (
        len(times) >= plan.max_failures
        or any(time < plan.reject_before[count] for count, time in enumerate(times, 1))
        or any(t >= a for t, a in zip([*times, cumulative(math.inf)], plan.accept_at, strict=False))
    )


def _written(pick, runs, round_the_clock):
    form = pick("numbers", "events", "meters", *["dates", "dates"] * round_the_clock)
    yes, no = pick(("yes", "no"), ("да", "нет"), ("yes", None))
    if form == "events":
        rows = [
            row
            for unit, start, stop, failed in runs
            for row in ((unit, start, "start"), (unit, stop, "failure" if failed else "end"))
        ]
        return {"events": rows}
    meters = {unit: pick(0, 12, 340, 5100) for unit, *_ in runs}

    def moment(unit, time):
        if form == "dates":
            return _FIRST_DAY + timedelta(hours=9 + time)
        return time + meters[unit] * (form == "meters")

    log = [(u, moment(u, a), moment(u, b), yes if failed else no) for u, a, b, failed in runs]
    return {"log": log, "numbers_are": "meters" if form == "meters" else None}
