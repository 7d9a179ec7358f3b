"""Valves as their designers describe them: by parts, by strength, or with only an allocation.

Requirements are round figures from a specification, drawn without regard to the design.
"""

from relsheet_workbooks.templates.valves import TEMPLATE

COUNT = 40

NAMES = ["Gate valve DN 200", "Кран шаровой DN 50", "Check valve DN 80", "Клапан регулирующий"]
PARTS = ["Body", "Bonnet", "Stem", "Seat", "Gland", "Gasket", "Studs", "Spring", "Drive", "Weld"]


def pick(random, *options):
    return options[random.integers(len(options))]


def figure(random, low, high):
    """Of two digits, and as likely in each decade."""
    return float(f"{low * (high / low) ** random.random():.2g}")


def part(random, code, period, cycles, gives_beta1):
    row = [code, pick(random, *PARTS), pick(random, None, 1, 1, 2, 4)]
    kind = random.choice(["rate", "known", "per cycle"], p=[0.6, 0.3, 0.1])
    if kind == "rate":
        loaded = pick(random, None, None, period / 2, round(cycles * 20 / 3600, 2))
        beta1 = pick(random, 1, 2, 5, 5) if gives_beta1 else None
        return [*row, "hours", figure(random, 2e-9, 1e-7), beta1, loaded, pick(random, None, 0.001)]
    # A few parts, such as a manual override, work in only some of the cycles.
    loaded = cycles // 10 if random.random() < 0.1 else None
    if kind == "per cycle":
        return [*row, "cycles", figure(random, 1e-7, 5e-6), None, loaded]
    unit, over = pick(random, ("cycles", 3000), ("cycles", 5000), ("years", 10), ("hours", 80000))
    reliability = pick(random, 0.99, 0.997, 0.999, 0.9995, 0.9999)
    return [*row, unit, None, None, loaded if unit == "cycles" else None, None, reliability, over]


def by_parts(random, period, cycles):
    prefix, gives_beta1 = pick(random, "E", "Э", "1."), random.random() < 0.8
    codes = [f"{prefix}{number}" for number in range(1, random.integers(5, 17))]
    inputs = {"parts": [part(random, code, period, cycles, gives_beta1) for code in codes]}
    if random.random() < 0.3:
        return inputs
    every, either = pick(random, ("and", "or"), ("series", "parallel"))
    modes = {"Leak": codes[::3], "Seat": codes[1::3], "Jam": codes[2::3]}
    gates = []
    if random.random() < 0.4:
        modes["Jam"].append(codes[0])
    if random.random() < 0.4:
        inputs["parts"] += [[x, "Seal", 1, "hours", 3e-7, 1] for x in ("Inner", "Outer")]
        gates.append(["Seals", None, either, "Inner; Outer"])
        modes["Leak"].append("Seals")
        inputs["groups"] = pick(random, [], [["Inner; Outer", pick(random, 0.05, 0.1)]])
    gates += [[mode, None, every, "; ".join(members)] for mode, members in modes.items()]
    inputs["structure"] = [["Valve", None, every, "; ".join(modes)], *gates]
    if random.random() < 0.5:
        inputs |= {"critical": "Leak", "required_critical": pick(random, 0.95, 0.99, 0.995)}
    first = inputs["parts"][0]
    if first[4] and random.random() < 0.25:
        hazard = first[4] * (first[5] or 1)
        exposure = figure(random, 0.3 / hazard, 3 / hazard)
        inputs["evidence"] = [[first[0], int(random.poisson(hazard * exposure)), exposure]]
        inputs["confidence"] = pick(random, 0.9, 0.95)
    return inputs


def by_strength(random):
    strengths = []
    for name in PARTS[: random.integers(2, 7)]:
        allowed = pick(random, 147, 184, 230, 1470, 2100)
        stress = round(allowed / figure(random, 1.5, 12))
        strengths.append([name, allowed, stress, pick(random, 0.06, 0.12), pick(random, 0.2, 0.3)])
    time = figure(random, 5, 60)
    parameters = [["Stroke time, s", time, 0.23, None, round(time * random.uniform(1.6, 3))]]
    return {
        "strengths": strengths,
        "parameters": pick(random, [], parameters),
        "combine": pick(random, None, "product", "minimum"),
    }


def correct_inputs(random):
    period, cycles = pick(random, 8000, 12000, 30000, 35040, 43800), pick(random, 100, 500, 1500)
    inputs = {each.name: None for each in TEMPLATE.fields} | {x.name: [] for x in TEMPLATE.tables}
    inputs |= {
        "valve": pick(random, *NAMES),
        "period": period,
        "cycles": cycles,
        "hours_per_year": pick(random, 7500, 8000, 8760),
        "required": pick(random, 0.9, 0.9, 0.95, 0.95, 0.98, 0.995),
    }
    method = random.choice(["parts", "strength", "both", "allocation"], p=[0.6, 0.2, 0.1, 0.1])
    if method == "allocation":
        own = [[mode, name] for mode in ("Leak", "Jam") for name in PARTS if random.random() < 0.6]
        typical = pick(random, "ball", "check", "gate", "safety", "control", "stop")
        return inputs | pick(random, {"typical": typical}, {"modes": own})
    if method != "strength":
        inputs |= by_parts(random, period, cycles)
    if method != "parts":
        inputs |= by_strength(random)
    if random.random() < 0.4:
        inputs |= {
            "lives": [["Casing", pick(random, 30, 40, 60), None], ["Yoke", None, 2e-6]],
            "life_margin": pick(random, None, 2, 3),
            "required_life": pick(random, None, 20, 30),
        }
    if random.random() < 0.05:
        inputs["required"] = None
    return inputs
