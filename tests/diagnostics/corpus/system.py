"""Correct trees: safety functions, repairable plant, missions, and risk studies."""

from itertools import count

COUNT = 40

_TAGS = ("PT-{}", "XV{}", "Н{}", "Насос {}", "e{}", "K{}.1", "Pump {}")


def _between(random, low, high):
    """Spread evenly over the orders of magnitude, to two figures."""
    return float(f"{low * (high / low) ** random.random():.2g}")


def _pick(random, *options):
    return options[random.integers(len(options))]


def _safety_function(random):
    interval = _pick(random, 730, 2190, 4380, 8760, 8760, 17520, 35040)

    def event():
        if random.random() < 0.2:
            mttr = _pick(random, 4, 8, 24, 72)
            return {"rate": _between(random, 1e-8, 1e-5), "repair_rate": 1 / mttr}
        share = _pick(random, 1, 1, 1, 0.5, 0.25)
        return {"rate": _between(random, 1e-9, 1e-5), "test_interval": interval * share}

    return event, _pick(random, interval, 2 * interval, 87600, 175200)


def _plant(random):
    # Where modules are swapped, a repair may truly take half an hour.
    repairs = (0.5, 1, 2) if random.random() < 0.1 else (1, 2, 4, 6, 8, 12, 24, 48, 168)

    def event():
        return {"rate": _between(random, 1e-6, 3e-3), "repair_rate": 1 / _pick(random, *repairs)}

    return event, _pick(random, 168, 720, 4000, 8000, 8760, 43800)


def _mission(random):
    time = _pick(random, 2, 10, 24, 100, 500, 1000, 2000, 5000, 8760, 30000, 131400)

    def event():
        if (kind := random.random()) < 0.15:
            return {"failure": _between(random, 1e-5, 0.05)}
        if kind < 0.4:
            scale = _between(random, max(0.7 * time, 500), max(50 * time, 1e5))
            return {"shape": round(random.uniform(0.6, 5), 1), "scale": scale}
        return {"rate": _between(random, 1e-8, min(1.5 / time, 2e-3))}

    return event, time


def _risk_study(random):
    def event():
        is_condition = random.random() < 0.05
        conditions = (0.1, 0.25, 0.3, 0.5, 0.5, 0.6, 0.7, 0.9, 1)
        return {
            "failure": _pick(random, *conditions) if is_condition else _between(random, 1e-6, 0.2)
        }

    return event, None


def correct_inputs(random):
    event, time = _pick(random, _safety_function, _plant, _mission, _risk_study)(random)
    logic, tag, numbers = _pick(random, "failure", "success"), _pick(random, *_TAGS), count(1)
    series, parallel = ("or", "and") if logic == "failure" else ("and", "or")
    if random.random() < 0.3:
        series, parallel = "series", "parallel"
    gates, events = [], []

    def add_event(data):
        failure = data.get("failure")
        probability = 1 - failure if failure and logic == "success" else failure
        law = map(data.get, ("rate", "shape", "scale", "repair_rate", "test_interval"))
        events.append((tag.format(next(numbers)), None, None, None, probability, *law))
        return events[-1][0]

    def add_gate(gate, inputs):
        gates.append((f"G{len(gates) + 1}", None, gate, "; ".join(inputs)))
        return gates[-1][0]

    def subsystem():
        gate, channels = _pick(random, (None, 1), (parallel, 2), (parallel, 3), ("2oo3", 3), (3, 4))
        data = event()
        inputs = [add_event(data) for _ in range(channels)]
        if gate and random.random() < 0.3:
            supply = add_event(event())
            inputs = [add_gate(series, [each, supply]) for each in inputs]
        return add_gate(gate, inputs) if gate else inputs[0]

    add_gate(series, [subsystem() for _ in range(random.integers(2, 6))])
    name = _pick(random, "Compressor trip", "Насосная станция", "Line 4", None)
    tree = [*reversed(gates), *events]
    return {"name": name, "logic": logic, "time": time, "most": 20, "tree": tree}
