"""Subsystems of pumps, generators and drives, with a tolerance as a share or as two outputs."""

COUNT = 30


def correct_inputs(random):
    def pick(*options):
        return options[random.integers(len(options))]

    tolerance = pick(0.1, 0.15, 0.2, 0.25, 0.3, 1 / 3, 0.4, 0.5, 0.6, 2 / 3)
    nominal = pick(None, 60, 250, 900, 12_000)
    by_outputs = nominal is not None and random.random() < 0.5
    return {
        "subsystem": pick("Generators", "Гидронасосы", "Cooling fans", None),
        "tolerance": None if by_outputs else tolerance,
        "nominal": nominal,
        "least": round(nominal * (1 - tolerance), 1) if by_outputs else None,
        "unit": nominal and pick("kW", "l/h", "кВт"),
        "required": pick(0.9, 0.95, 0.97, 0.98, 0.99, 0.999),
        "criterion": pick("linear", "relative"),
        "max_level": pick(1, 2, 3),
        "max_n": pick(20, 50, 200),
        "p": pick(None, 0.8, 0.85, 0.9, 0.95, 0.99),
        "tables": "no",
        "ladders": [],
        "bands": [],
    }
