"""What is required of a valve, and each calculated measure against it: ST CKBA 008, 5.10."""

from dataclasses import dataclass, fields
from typing import Literal, TypeAlias

from relsheet import checks
from relsheet.summary import summary
from relsheet.systems import Probabilities
from relsheet.text import Text
from relsheet.valves.diagnostics import HIGH_RATE, missing_factor

State: TypeAlias = Literal[
    "met", "missed", "lacks_data", "unconfirmed", "no_input", "no_requirement"
]

_PROBABILITIES = ("reliability", "critical", "bound")
# A result that equals its requirement on paper may differ from it by rounding.
_ROUNDING = 1e-12


@dataclass(frozen=True, repr=False)
class ValveRequirements:
    """What the specification asks of a valve. Give the ones that apply.

    Parameters
    ----------
    reliability : float, optional
        The least probability of no failure in the period.
    critical : float, optional
        The least probability of no critical failure, over the assigned life and resource.
    rate : float, optional
        The highest mean failure rate, per hour.
    mtbf_hours, mtbf_cycles : float, optional
        The least mean time, and cycles, between failures.
    life, resource_hours, resource_cycles : float, optional
        The least full service life in years, and full resource.
    assigned_life, assigned_hours, assigned_cycles : float, optional
        The least assigned life in years, and assigned resource. The critical failures are checked
        over each.
    bound : float, optional
        The least lower confidence bound on the reliability.

    References
    ----------
    ST CKBA 008-2011, 5.10, 5.14, 5.15 and 8.1.3 to 8.1.5.

    Examples
    --------
    >>> from relsheet.valves import ValveRequirements
    >>> ValveRequirements(0.95, critical=0.999, assigned_life=30)
    Requirements
      reliability    0.95
      critical       0.999
      assigned_life  30
    """

    reliability: float | None = None
    critical: float | None = None
    rate: float | None = None
    mtbf_hours: float | None = None
    mtbf_cycles: float | None = None
    life: float | None = None
    resource_hours: float | None = None
    resource_cycles: float | None = None
    assigned_life: float | None = None
    assigned_hours: float | None = None
    assigned_cycles: float | None = None
    bound: float | None = None

    def __post_init__(self) -> None:
        for name, value in self.given.items():
            check = checks.probability if name in _PROBABILITIES else checks.positive
            check(argument_of(name), value)

    def __repr__(self) -> str:
        return summary("Requirements", self.given)

    @property
    def given(self) -> dict[str, float]:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: value for name, value in values.items() if value is not None}

    def check_rate(self, period: float) -> None:
        """Refuse a limit on the failure rate that any valve would meet."""
        if self.rate and self.rate >= HIGH_RATE and self.rate * period > 1:
            remedy = Text(
                "that allows more than one failure in the period. {hint}",
                hint=missing_factor(self.rate),
            )
            raise checks.refusal(argument_of("rate"), float(self.rate), remedy)


def argument_of(requirement: str) -> str:
    """The name of a requirement among the inputs of a workbook, and in messages."""
    return "required" if requirement == "reliability" else f"required_{requirement}"


@dataclass(frozen=True)
class Measure:
    """One calculated figure against its requirement.

    Attributes
    ----------
    key : str
        Which figure: "reliability", "strength", "rate", "bound", "mtbf_hours", "mtbf_cycles", an
        attribute of `Durability`, "critical" (over the period), or "critical_" and the span, as
        in "critical_assigned_life" and "critical_required_assigned_life". "critical_threshold"
        has no value, and says that such a check lacks its required reliability.
    value : Probabilities, float or None
        None if there is no input to calculate it from.
    requirement : str
        The attribute of `ValveRequirements` that applies, if one does.
    required : float or None
        Its value.
    method : str
        "standard" or "exact", "product" or "minimum"; empty if there is one way to calculate.
    decides : bool
        False for a figure that is given for comparison only.
    at_best : bool
        Whether parts with no data were taken as never failing.
    unconfirmed : bool
        Whether the requirement would be missed by the other reading of an input in question.
    state : str
        "met", "missed", "no_requirement", or the reason why it is undecided: "lacks_data",
        "unconfirmed" or "no_input".

    References
    ----------
    ST CKBA 008-2011, 5.10.

    Examples
    --------
    >>> from relsheet.valves import Measure
    >>> Measure("life", 24.0, "life", required=30.0).state
    'missed'
    """

    key: str
    value: Probabilities | float | None
    requirement: str = ""
    required: float | None = None
    method: str = ""
    decides: bool = True
    at_best: bool = False
    unconfirmed: bool = False

    @property
    def figure(self) -> float | None:
        """The value as a number."""
        return self.value.reliability if isinstance(self.value, Probabilities) else self.value

    @property
    def state(self) -> State:
        value, required = self.value, self.required
        if value is None:
            return "no_input"
        if required is None:
            return "no_requirement"
        if isinstance(value, Probabilities):
            is_met = value.reaches(required)
        elif self.requirement == "rate":
            is_met = value <= required * (1 + _ROUNDING)
        else:
            is_met = value >= required * (1 - _ROUNDING)
        if not is_met:
            return "missed"
        return "lacks_data" if self.at_best else "unconfirmed" if self.unconfirmed else "met"
