"""The sentences that give each result as it would be if a tree were read as a fault tree."""

from relsheet.text import Text


def failed(probability: float) -> Text:
    return Text("As a fault tree, its probability of failure is {value:.4g}.", value=probability)


def failed_at(time: float, probability: float) -> Text:
    return Text(
        "As a fault tree, its probability of failure at {time:.6g} is {value:.4g}.",
        time=time,
        value=probability,
    )


def unavailability(mean: float) -> Text:
    return Text("As a fault tree, its mean unavailability (PFDavg) is {value:.4g}.", value=mean)


def mttf(mean: float) -> Text:
    return Text("As a fault tree, its MTTF is {value:.4g}.", value=mean)


def most_critical(name: str) -> Text:
    return Text("As a fault tree, its most critical event is {name}.", name=repr(name))


def likeliest_cut_set(elements: str, probability: float) -> Text:
    return Text(
        "As a fault tree, its likeliest cut set is {elements}, with a probability of {value:.4g}.",
        elements=repr(elements),
        value=probability,
    )


def cut_set_count(order: int, count: object) -> Text:
    return Text(
        "As a fault tree, its minimal cut sets of the lowest order, {order}, number {count}.",
        order=order,
        count=count,
    )


def needed(reliability: float | None) -> Text:
    if reliability is None:
        return Text("As a fault tree, it cannot meet the requirement.")
    return Text("As a fault tree, it needs a reliability of {value:.9g}.", value=reliability)


def lower_limit(reliability: float) -> Text:
    return Text("As a fault tree, its lower confidence limit is {value:.9g}.", value=reliability)
