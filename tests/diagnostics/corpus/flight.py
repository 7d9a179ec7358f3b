"""Flight-test programmes: a demonstration alone or with a fleet, before or during the tests."""

from relsheet import trials

COUNT = 20


def correct_inputs(random):
    def pick(*options):
        return options[random.integers(len(options))]

    reliability, confidence = pick(0.8, 0.85, 0.9, 0.95, 0.97, 0.99), pick(0.7, 0.8, 0.9, 0.95)
    needed = trials.trials_for_bound(reliability, confidence)
    flown = pick(None, needed, int(random.integers(1, 2 * needed)), int(random.integers(3, 30)))
    fleet = int(random.integers(10, 400))
    sizes = pick((None, None), (fleet, None), (None, 1.3 * fleet + 40), (fleet, 1.3 * fleet + 40))
    costs = {
        "batch_size": pick(5, 10, 20, 25),
        "control_tests": pick(0, 1, 1, 2),
        "k_setup": pick(0, 1, 2, 3.5, 10),
        "k_flight": pick(1, 1.2, 1.5, 2, 3),
        "k_control": pick(1, 1, 1.1, 1.5),
    }
    return {
        "vehicle": pick("Target drone", "Изделие 7", None),
        "reliability": reliability,
        "sigma": pick(None, 0.03, 0.05, 0.1),
        "required_bound": pick(None, None, round(reliability - 0.05, 2)),
        "confidence": confidence,
        "method": pick("uniform_prior", "exact"),
        "trials_flown": flown,
        "failures_seen": flown and int(random.binomial(flown, (1 - reliability) / 2)),
        "fleet": sizes[0],
        "budget": sizes[1],
        **(costs if any(sizes) else dict.fromkeys(costs)),
        "failures": pick(0, 0, 1),
        "loss": pick(0.01, 0.025),
        "compared": pick([], [(5, 20, 50), (10, 40, 100), (30, None, None)]),
    }
