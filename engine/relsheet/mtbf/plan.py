"""A test plan: two boundaries over the failure count."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol, Self, TypeAlias, get_args, runtime_checkable

from numpy.typing import ArrayLike

from relsheet import checks
from relsheet.errors import InputError
from relsheet.numerics.arrays import floats, is_array
from relsheet.summary import summary
from relsheet.text import Text, named

MAX_FAILURES = 2000
"""The largest failure limit R. The standard's largest is 52."""

SAME_TIME = 1e-12
"""Times this close, relatively, are equal: sums and unit conversions leave that much error."""

Kind: TypeAlias = Literal["fixed", "fixed_strict", "sequential", "combined", "optimal"]
KINDS: tuple[Kind, ...] = get_args(Kind)

Row: TypeAlias = tuple[int, float | None, float | None]

_PLAN, _ACCEPT, _REJECT = named("plan"), named("accept_at", "plan"), named("reject_before", "plan")


@dataclass(frozen=True, repr=False)
class Plan:
    """The boundaries of a test plan for r = 0 .. R-1 failures, in cumulative test time.

    R is the failure limit: the R-th failure always rejects.

    Parameters
    ----------
    accept_at : sequence of float
        Accept as soon as the time reaches `accept_at[r]` with r failures.
    reject_before : sequence of float, optional
        Reject if the r-th failure comes strictly before `reject_before[r]`. 0 never rejects.

    References
    ----------
    GOST 27.402-95, section 5.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> mtbf.Plan([700, 1249, 1750], [0, 0, 279])
    MTBF test plan
      failure limit    3
      truncation time  1750
      accept at        [700, 1249, 1750]
      reject before    [0, 0, 279]
    """

    accept_at: Sequence[float]
    reject_before: Sequence[float] = ()

    def __post_init__(self) -> None:
        accept_at = checked_times("accept_at", self.accept_at)
        _check_size(count := len(accept_at))
        reject_before = checked_times("reject_before", self.reject_before) or (0.0,) * count
        if len(reject_before) != count:
            message = Text(
                "The plan has {accept} accept times and {reject} reject times: give one of each "
                "for every failure count.",
                accept=count,
                reject=len(reject_before),
            )
            raise InputError(message, "plan")
        _check_accept(accept_at)
        _check_reject(accept_at, reject_before)
        object.__setattr__(self, "accept_at", accept_at)
        object.__setattr__(self, "reject_before", reject_before)

    def __repr__(self) -> str:
        rows = {
            "failure limit": self.max_failures,
            "truncation time": self.max_time,
            "accept at": self.accept_at,
            "reject before": self.reject_before if any(self.reject_before) else None,
        }
        return summary("MTBF test plan", rows)

    @classmethod
    def from_rows(cls, rows: Sequence[Row]) -> Self:
        """A plan as standards print it: (failures, reject_before, accept_at) from 0 failures on.

        Row R, which has no accept_at, is optional. An earlier row without one waits for the next
        accept_at below it, since fewer failures at that time are no worse.
        """
        rows = _checked_rows(rows)
        accept_at: list[float] = []
        for index, (_, _, time) in enumerate(rows):
            if time is not None:
                _check_next_accept(index, time, accept_at[-1] if accept_at else 0.0)
                accept_at += [time] * (index + 1 - len(accept_at))
        plan = cls(accept_at, [time or 0.0 for _, time, _ in rows[: len(accept_at)]])
        for failures, time, _ in rows[plan.max_failures :]:
            if time is not None and time < plan.max_time * (1 - SAME_TIME):
                message = Text(
                    "{plan} neither accepts nor rejects {failures} failures after {time:.15g}: "
                    "fill in that row's {accept}, or raise its {reject} to {end:.15g}.",
                    plan=_PLAN,
                    failures=failures,
                    time=time,
                    accept=_ACCEPT,
                    reject=_REJECT,
                    end=plan.max_time,
                )
                raise InputError(message, "plan", failures)
        return plan

    @property
    def max_failures(self) -> int:
        """R, the count that always rejects."""
        return len(self.accept_at)

    @property
    def max_time(self) -> float:
        return self.accept_at[-1]

    def rows(self) -> list[Row]:
        """(failures, reject_before, accept_at) for 0 to R failures."""
        pairs = enumerate(zip(self.reject_before, self.accept_at, strict=True))
        rows: list[Row] = [(count, reject or None, accept) for count, (reject, accept) in pairs]
        return [*rows, (self.max_failures, self.max_time, None)]


@runtime_checkable
class HasPlan(Protocol):
    """A `Design` or a `StandardPlan`."""

    @property
    def plan(self) -> Plan: ...


def plan_of(given: Plan | HasPlan) -> Plan:
    plan = given.plan if isinstance(given, HasPlan) else given
    return checks.instance("plan", plan, Plan, "a Plan, a Design or a StandardPlan")


def checked_times(name: str, times: ArrayLike) -> tuple[float, ...]:
    if not is_array(times) or (array := floats(name, times)).ndim != 1:
        raise checks.wrong_type(name, times, "a list of times")
    return tuple(array.tolist())


def checked_mtbf(mtbf: float) -> float:
    """An MTBF by which a plan's times can be multiplied without overflow."""
    if not 1e-50 <= checks.positive("mtbf", mtbf) <= 1e50:
        raise checks.refusal("mtbf", float(mtbf), Text("enter a number from 1e-50 to 1e50."))
    return float(mtbf)


def _checked_rows(rows: Sequence[Row]) -> list[Row]:
    if not is_array(rows) or not all(is_array(row) and len(row) == 3 for row in rows):
        raise checks.wrong_type("rows", rows, "a list of (failures, reject_before, accept_at)")
    checked: list[Row] = []
    for index, (failures, *times) in enumerate(rows):
        if failures != index:
            message = Text(
                "{plan} has {column} = {failures} where {due} is due: give one row for each "
                "count, from 0 upwards.",
                plan=_PLAN,
                column=named("failures", "plan"),
                failures=failures,
                due=index,
            )
            raise InputError(message, "plan", index)
        reject, accept = (None if time is None else checks.finite("rows", time) for time in times)
        checked.append((index, reject, accept))
    return checked


def _bad_time(column: Text, failures: int, time: float, remedy: Text) -> InputError:
    message = Text(
        "{plan} has {column} = {time:.15g} for {failures} failures: {remedy}",
        plan=_PLAN,
        column=column,
        time=time,
        failures=failures,
        remedy=remedy,
    )
    return InputError(message, "plan", failures)


def _check_size(count: int) -> None:
    if not count:
        message = Text(
            "{plan} has no {column} time: give at least one.", plan=_PLAN, column=_ACCEPT
        )
        raise InputError(message, "plan")
    if count > MAX_FAILURES:
        message = Text(
            "The plan runs to {count} failures: at most {most} can be calculated.",
            count=count,
            most=MAX_FAILURES,
        )
        raise InputError(message, "plan")


def _check_accept(accept_at: Sequence[float]) -> None:
    for failures, time in enumerate(accept_at):
        _check_next_accept(failures, time, accept_at[failures - 1] if failures else 0.0)


def _check_next_accept(failures: int, time: float, previous: float) -> None:
    if time <= 0:
        raise _bad_time(_ACCEPT, failures, time, Text("enter a time above 0."))
    if time < previous:
        remedy = Text("that is below the row before; enter {least:.15g} or more.", least=previous)
        raise _bad_time(_ACCEPT, failures, time, remedy)


def _check_reject(accept_at: Sequence[float], reject_before: Sequence[float]) -> None:
    latest = 0.0
    for failures, time in enumerate(reject_before):
        if time == 0:
            continue
        if failures == 0:
            remedy = Text("leave it empty, and check the order of the columns.")
        elif time < latest:
            remedy = Text("enter {least:.15g} or more, or leave it empty.", least=latest)
        elif time >= accept_at[failures - 1]:
            remedy = Text(
                "that failure then always rejects; enter less than {time:.15g}, or end the plan "
                "at this row and leave its {accept} empty.",
                time=accept_at[failures - 1],
                accept=_ACCEPT,
            )
        else:
            latest = time
            continue
        raise _bad_time(_REJECT, failures, time, remedy)


def has_reached(time: float, boundary: float) -> bool:
    return time >= boundary * (1 - SAME_TIME)


def checked_failure_times(failure_times: ArrayLike, total_time: float) -> tuple[float, ...]:
    times = checked_times("failure_times", failure_times)
    for row, time in enumerate(times):
        checks.non_negative("failure_times", time)
        if not has_reached(total_time, time):
            message = Text(
                "{times} has {time:.15g}, which is past {total} {end:.15g}: give both as "
                "cumulative test time, in the same unit.",
                times=named("failure_times"),
                time=time,
                total=named("total_time"),
                end=total_time,
            )
            raise InputError(message, "failure_times", row)
        # Sorting would hide the usual mistake: times between failures, or each unit's own age.
        if row and not has_reached(time, times[row - 1]):
            message = Text(
                "{times} has {time:.15g} after {previous:.15g}: give the cumulative test time of "
                "all units at each failure, in rising order.",
                times=named("failure_times"),
                time=time,
                previous=times[row - 1],
            )
            raise InputError(message, "failure_times", row)
    return times
