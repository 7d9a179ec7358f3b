"""Names and remarks that the flight-test sheets share."""

from relsheet.text import Text
from relsheet.trials import FixedBudget, FixedFleet
from relsheet.trials.bounds import Method
from relsheet_workbooks.model.probabilities import as_typed
from relsheet_workbooks.model.sheets import Fact, Facts, Paragraph
from relsheet_workbooks.model.template import Inputs
from relsheet_workbooks.templates.flight.study import FlightStudy, bound_field

_WORK = Text('"Planning the volume of flight tests", Dvoynye tekhnologii, 2010, no. 1')
METHOD = Text("{work}, sections 5-7", work=_WORK)
FORMS = Text("{work}, section 3", work=_WORK)
PROGRAMME_NAMES = {FixedFleet: Text("A: fixed fleet"), FixedBudget: Text("B: fixed budget")}
METHOD_NAMES: dict[Method, Text] = {
    "uniform_prior": Text("the uniform-prior method"),
    "exact": Text("the Clopper-Pearson method"),
}
BOUND_NAMES: dict[Method, Text] = {
    "uniform_prior": Text("Lower bound, uniform prior"),
    "exact": Text("Lower bound, Clopper-Pearson"),
}
AT_MOST = Text("Probability of at most m failures")
TWO_BOUNDS = Paragraph(
    Text(
        "The uniform-prior bound, equation (8), equals the Clopper-Pearson bound with one more "
        "success. It is always the higher, and it does not guarantee the stated confidence."
    ),
    "note",
)


def reading(inputs: Inputs) -> list[Text]:
    read = inputs.read
    lines = [
        Text(
            "Required lower bound {bound} at a confidence of {confidence}, by {method}.",
            bound=read(bound_field(inputs)),
            confidence=read("confidence"),
            method=METHOD_NAMES[read("method")],
        )
    ]
    if read("trials_flown") is None:
        lines.append(Text("No tests flown are entered, so there is no verdict."))
    else:
        flown = {"n": read("trials_flown"), "m": read("failures_seen")}
        lines.append(Text("Tests flown: {n}; random failures in them: {m}.", **flown))
    if read("fleet") is None and read("budget") is None:
        lines.append(Text("With no fleet size and no budget, the costs are not used."))
    return lines


def requirement(study: FlightStudy) -> Facts:
    facts = [
        Fact(Text("Required reliability of a vehicle"), as_typed(study.reliability)),
        Fact(Text("Required lower bound (form 2)"), as_typed(study.required_bound)),
        Fact(Text("One-sided confidence"), as_typed(study.confidence)),
    ]
    if study.sigma is not None:
        sigma = as_typed(study.sigma)
        facts.insert(1, Fact(Text("Required standard deviation (form 1)"), sigma))
    if study.vehicle:
        facts.insert(0, Fact(Text("Vehicle"), study.vehicle))
    return Facts(facts)
