"""Everything that the sheets show, from one decision diagram."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from relsheet import InputError, systems
from relsheet.diagnostics import Diagnostic
from relsheet.systems import Probabilities
from relsheet.systems.laws import at_time
from relsheet.systems.time_grids import curve_times
from relsheet_workbooks.model import probabilities
from relsheet_workbooks.model.sheets import Shown, Tone
from relsheet_workbooks.templates.system.model import SystemModel

Figure = TypeVar("Figure")

_TABLE_STEPS = 10


@dataclass(frozen=True)
class SystemResults:
    """`events` and `top` are taken at the model's time.

    A result that could not be had is the text of the reason, and one that does not apply is None.
    """

    model: SystemModel
    events: Mapping[str, Probabilities]
    top: Probabilities
    single_points: tuple[str, ...] | str
    counts: dict[int, int] | str
    cut_sets: list[systems.CutSet] | str
    importance: list[systems.Importance] | str
    curve: systems.StateCurve | str | None
    steps: systems.StateCurve | str | None
    means: systems.Availability | str | None
    mttf: float | str | None

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """Those of the result that is the answer."""
        return (
            self.means if isinstance(self.means, systems.Availability) else self.top
        ).diagnostics


def calculate(model: SystemModel) -> SystemResults:
    def attempt(work: Callable[[], Figure]) -> Figure | str:
        try:
            return work()
        except InputError as error:
            return model.inputs.labelled(error.text)

    with model.inputs.blaming():
        diagram = systems.Diagram(model.tree)
    laws, time = model.laws, model.time
    events = at_time(laws, time or 0)
    counts = attempt(diagram.cut_set_counts)
    most = model.inputs.read("most")
    curve = steps = means = mttf = None
    if time:
        round_times = [time * step / _TABLE_STEPS for step in range(1, _TABLE_STEPS + 1)]
        curve = attempt(lambda: systems.over_time(diagram, laws, curve_times(laws, time)))
        steps = attempt(lambda: systems.over_time(diagram, laws, round_times))
        if model.is_restored:
            means = attempt(lambda: systems.availability(diagram, laws, time))
        else:
            mttf = attempt(lambda: systems.mttf(diagram, laws))
    top = diagram.evaluate(laws, time)
    return SystemResults(
        model,
        events,
        top,
        attempt(lambda: systems.single_points(model.tree)),
        counts,
        counts if isinstance(counts, str) else attempt(lambda: diagram.cut_sets(events, most)),
        attempt(lambda: diagram.importance(events)),
        curve,
        steps,
        means,
        mttf,
    )


def small(probability: float, tone: Tone = "plain") -> Shown:
    """A probability of failure, to four figures."""
    return Shown(probability, "0.000E+00", tone)


def near_one(probability: float, tone: Tone = "plain") -> Shown:
    return Shown(probability, probabilities.fixed(probabilities.decimals(probability, 6)), tone)
