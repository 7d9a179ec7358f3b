"""The result in a few sentences, and the figures that users' formulas may refer to."""

from collections.abc import Iterator

from relsheet.life import Estimate
from relsheet.text import Text, joined
from relsheet_workbooks.model.sheets import Fact, Shown
from relsheet_workbooks.templates.weibull import wording
from relsheet_workbooks.templates.weibull.study import WeibullStudy
from relsheet_workbooks.templates.weibull.wording import METHOD_NAMES

_BY = {
    "exact": Text("the exact method"),
    "mle": Text("the likelihood ratio"),
    "calibrated": Text("the calibrated likelihood ratio"),
    "weibayes": Text("the Weibayes method"),
}


def headline(study: WeibullStudy) -> Text:
    return joined([_design_value(study), *_limit(study)])


def _design_value(study: WeibullStudy) -> Text:
    probability = wording.percent(study.probability)
    if not study.sample.r:
        return Text(
            "With no failure, the design value at {probability} probability of failure has only a "
            "lower limit.",
            probability=probability,
        )
    value = wording.amount(study, study.design.value)
    if study.lead.method in ("mle", "calibrated"):
        value = Text("{amount} by {method}", amount=value, method=Text("maximum likelihood"))
    elif study.lead.method in ("rrx", "rry"):
        value = Text("{amount} by {method}", amount=value, method=Text("rank regression"))
    return Text(
        "Design value at {probability} probability of failure: {value}.",
        probability=probability,
        value=value,
    )


def _limit(study: WeibullStudy) -> Iterator[Text]:
    side = "upper" if study.lead.sides == "upper" else "lower"
    bounds = [
        Text(
            "{amount} by {method}",
            amount=wording.amount(study, limit),
            method=_BY.get(each.method, METHOD_NAMES[each.method]),
        )
        for each in study.compared
        if (limit := getattr(study.designs[each.method], side)) is not None
    ]
    values = {"level": wording.confidence(study.lead), "bounds": joined(bounds, "; ")}
    if bounds and side == "lower":
        yield Text("Lower limit ({level}): {bounds}.", **values)
    elif bounds:
        yield Text("Upper limit ({level}): {bounds}.", **values)
    if study.known_shape is not None:
        yield Text("The shape is assumed to be {shape:.6g}.", shape=study.known_shape)


def figures(study: WeibullStudy) -> list[Fact]:
    lead, unit, sample = study.lead, study.unit, study.sample
    digits, has_estimate = wording.digits(lead), bool(sample.r)

    def life(label: Text, value: float | None, key: str) -> Fact:
        shown = wording.figure(value, digits) if value else None
        return Fact(label, shown, unit if shown else "", key)

    def estimate(found: Estimate[float] | None) -> float | None:
        return found.value if found and has_estimate else None

    def probability(value: float | None) -> Shown | None:
        return None if value is None else wording.probability(value)

    x, strict = study.service_value, study.strict
    at_x = study.in_service
    where = "" if x is None else Text("at {x}", x=wording.given(study, x))
    return [
        life(Text("Design value"), estimate(study.design), "value"),
        life(Text("Its lower confidence limit"), study.design.lower, "lower"),
        life(Text("Its upper confidence limit"), study.design.upper, "upper"),
        Fact(
            Text("Method of estimation"),
            METHOD_NAMES[lead.method],
            key="method",
            keyword=lead.method,
        ),
        life(
            Text("Exact or calibrated lower limit"),
            study.designs[strict.method].lower if strict else None,
            "strict_lower",
        ),
        Fact(Text("Shape, β"), wording.figure(lead.shape.value), key="shape"),
        life(Text("Scale (characteristic life), θ"), estimate(lead.scale), "scale"),
        life(Text("B10 life (10% fail)"), estimate(study.quantile(lead, 0.1)), "b10"),
        Fact(
            Text("Probability of failure in service"),
            probability(estimate(at_x)),
            where,
            "probability",
        ),
        Fact(
            Text("Upper limit of that probability"),
            probability(at_x.upper if at_x else None),
            key="probability_upper",
        ),
        Fact(Text("Failed specimens, r"), sample.r, _censoring(study), "failures"),
        Fact(Text("Suspended specimens"), sample.n - sample.r, key="suspensions"),
    ]


def _censoring(study: WeibullStudy) -> str:
    sample = study.sample
    if not sample.r:
        return ""
    if sample.has_intervals:
        return Text("with failures within intervals")
    if sample.r == sample.n:
        return Text("complete sample")
    if sample.has_early_suspensions:
        return Text("with suspensions between failures")
    if sample.largest > sample.failures[-1]:
        return Text("cut off at {end}", end=wording.given(study, sample.largest))
    return Text("censored at the last failure (type II)")
