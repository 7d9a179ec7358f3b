"""The working sheet: the standard's calculation step by step, for a check by hand."""

import math
from collections.abc import Iterator

from relsheet.text import Text
from relsheet.weibull import Fit
from relsheet.weibull.coefficients import split
from relsheet.weibull.working import Working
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
from relsheet_workbooks.templates.weibull import wording
from relsheet_workbooks.templates.weibull.study import WeibullStudy

_COMPLETE_ROWS = (0.99, 0.95, 0.8, 1 - 1 / math.e, 0.1, 0.01)
_CENSORED_ROWS = (*_COMPLETE_ROWS, 0.03, 0.02)
_MOST_SPACINGS = 200


def sheet(study: WeibullStudy) -> Sheet | None:
    fitted = study.fits.get("en12603")
    if not isinstance(fitted, Fit):
        return None
    steps = Working(fitted)
    cut = [Paragraph(study.cut.effect, "note")] if study.cut else []
    return Sheet(
        Text("GOST 32298 working"),
        Text("The calculation by GOST 32298, step by step"),
        wording.METHOD_LINES["en12603"],
        [
            *cut,
            *_estimates(fitted, steps),
            *_band(study, fitted, steps),
            *_scale(study, fitted, steps),
            *_design(study, steps),
            *_fit_test(study, steps),
        ],
        landscape=True,
    )


def _six(value: float | None) -> Shown:
    if value is None:
        return wording.MISSING
    return Shown(value, wording.figure(abs(value) or 1, 6).format)


def _estimates(fitted: Fit, steps: Working) -> Iterator[Block]:
    n, r, known = fitted.sample.n, fitted.sample.r, steps.coefficients
    first, second = steps.sums()
    if r < n:
        listed = [
            ("k(r, n)", known.k, Text("Table {number}", number=1)),
            ("C(r, n)", known.c_rn, Text("Table {number}", number=2)),
            ("S = Σ ln xᵢ, i ≤ r", first, ""),
            ("ln x(r)", second, ""),
            ("β", fitted.shape.value, "(7): n·k / (r·ln x(r) − S)"),
            ("θ", fitted.scale.value, "(8): exp(ln x(r) − C(r, n)/β)"),
        ]
    else:
        listed = [
            ("k(n)", known.k, Text("Table {number}", number=3)),
            ("S₁ = Σ ln xᵢ, i ≤ s", first, ""),
            ("S₂ = Σ ln xᵢ, i > s", second, ""),
            ("β", fitted.shape.value, "(10): n·k / (s·S₂/(n − s) − S₁)"),
            ("θ", fitted.scale.value, Text("(11): exp((S₁ + S₂)/n + 0.5772/β)")),
        ]
    sizes = [
        Fact("n", n),
        Fact("r", r) if r < n else Fact("s", split(n), Text("0.84·n, rounded down")),
    ]
    yield Heading(Text("Point estimates (clause 6)"))
    yield Facts([*sizes, *(Fact(name, _six(value), note) for name, value, note in listed)])
    calculated = Text(
        "Calculated for n = {n} and r = {r}. Values interpolated in Tables 1-4 and 6 differ "
        "slightly.",
        n=n,
        r=r,
    )
    yield Paragraph(calculated, "note")
    yield Heading(Text("Confidence limits of the shape (8.1)"))
    facts = [Fact("f₁", _six(known.f1), Text("Table {number}", number=4))]
    ends = (("(17)", fitted.shape.upper), ("(18)", fitted.shape.lower))
    for level, chi, (equation, limit) in zip(
        steps.levels, steps.chi_squares(known.f1), ends, strict=True
    ):
        if limit is not None:
            name = Text("Upper limit of β") if equation == "(17)" else Text("Lower limit of β")
            facts += [Fact(_chi(level), _six(chi)), Fact(name, _six(limit), f"{equation}: β·χ²/f₁")]
    yield Facts(facts)


def _chi(level: float) -> Text:
    return Text("χ² at {level:.6g}", level=level)


def _band(study: WeibullStudy, fitted: Fit, steps: Working) -> Iterator[Block]:
    known, is_complete = steps.coefficients, fitted.sample.r == fitted.sample.n
    shares = {
        *(_COMPLETE_ROWS if is_complete else _CENSORED_ROWS),
        max(study.anchor, study.probability),
    }
    table = Text("Table {number}", number=6)
    yield Heading(Text("Limits of the distribution function (8.2; Tables A.2 and A.5)"), True)
    yield Facts([Fact(name, _six(getattr(known, name.lower())), table) for name in "ABC"])
    titles = ["G", "x", "y (19)", "v (20)", "f₂", "H", "γ (21)", *map(_chi, steps.levels)]
    yield Table(
        [*map(TableColumn, [*titles, Text("Upper G (22)"), Text("Lower G (23)")])],
        [
            [
                Shown(row.probability, "0.00%" if row.probability >= 0.01 else "0.00####%"),
                _six(row.x),
                *(Shown(each, "0.0000") for each in row[2:6]),
                *(wording.figure(each, 5) if each else Shown(0) for each in row[6:9]),
                *(Shown(each, "0.0000%") for each in row[9:]),
            ]
            for row in map(steps.band, sorted(shares, reverse=True))
        ],
    )
    yield Paragraph(
        Text(
            "y = β·ln(θ/x); v = A + B·y² − 2·C·y; f₂ and H are from Table 7 at v; "
            "γ = exp(H − y); the limits are 1 − exp(−γ·χ²/f₂), with f₂ degrees of freedom."
        ),
        "note",
    )


def _scale(study: WeibullStudy, fitted: Fit, steps: Working) -> Iterator[Block]:
    rows: list[list[int | str | Shown]] = [
        [index, *map(_six, each)] for index, each in enumerate(steps.scale_iterations())
    ]
    rows.append([Text("Final"), _six(fitted.scale.upper), _six(fitted.scale.lower)])
    titles = [Text("Iteration"), Text("Upper θ (24)"), Text("Lower θ (25)")]
    kept = {"lower": (0, 2), "upper": (0, 1)}.get(fitted.sides, (0, 1, 2))
    yield Heading(Text("Limits of the scale (8.3.1; Tables A.3 and A.6)"))
    yield Table([TableColumn(titles[i]) for i in kept], [[row[i] for i in kept] for row in rows])
    yield Paragraph(
        Text(
            "Each value is the one before, divided by (−ln(1 − G))^(1/β). G is taken at that "
            "value: its lower limit (23) for the upper θ, and its upper limit (22) for the lower "
            "θ. The final row is where the iteration tends."
        ),
        "note",
    )


def _design(study: WeibullStudy, steps: Working) -> Iterator[Block]:
    design = study.designs["en12603"]
    title = Text("Design value at {probability}", probability=wording.percent(study.probability))
    facts = [Fact(Text("Design value"), _six(design.value), "(3): θ·h^(1/β), h = −ln(1 − G)")]
    lower = Text("(28): the x at which the upper limit of G is the design probability")
    upper = Text("(28): the x at which the lower limit of G is the design probability")
    if design.anchor_value is not None:
        anchor = steps.band(study.anchor)
        facts += [
            Fact(Text("Anchor x₁"), _six(anchor.x), wording.percent(study.anchor)),
            Fact(Text("G₁, the upper limit at x₁"), _six(anchor.upper), "(22)"),
            Fact(Text("G₂, the lower limit at x₁"), _six(anchor.lower), "(23)"),
        ]
        lower = Text("(30): x₁·(h / −ln(1 − G₁))^(1/β), with the lower limit of β")
        upper = Text("(29): x₁·(h / −ln(1 − G₂))^(1/β), with the upper limit of β")
    facts.append(Fact(Text("Its lower confidence limit"), _six(design.lower), lower))
    facts.append(Fact(Text("Its upper confidence limit"), _six(design.upper), upper))
    yield Heading(title)
    yield Facts(facts)


def _fit_test(study: WeibullStudy, steps: Working) -> Iterator[Block]:
    r = study.sample.r
    if study.test is None or r > _MOST_SPACINGS:
        return
    yield Heading(Text("Fit test (clause 5)"))
    yield Paragraph(
        Text(
            "w = ln(−ln((4·(n − i) + 3)/(4·n + 1))); l is the step to the next ln x over the step "
            "to the next w. L = {statistic:.4f} is the mean of l for i > {half}, over its mean "
            "for i ≤ {half}.",
            statistic=study.test.statistic,
            half=r // 2,
        ),
        "note",
    )
    yield Table(
        [
            *map(TableColumn, "ix"),
            *(TableColumn(name, "0.00000") for name in ("ln x", "w", "l (4)")),
        ],
        [[index, *row] for index, row in enumerate(steps.spacings(), 1)],
    )
