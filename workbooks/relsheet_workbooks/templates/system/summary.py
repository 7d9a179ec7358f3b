"""The first result sheet: the top event, the single points of failure and the curve over time."""

from collections.abc import Iterator
from typing import TypeGuard

from relsheet.formulas.arguments.systems import count_in_cell
from relsheet.systems import Availability, StateCurve
from relsheet.text import Text, joined
from relsheet_workbooks.model.sheets import (
    Axis,
    Block,
    Chart,
    Fact,
    Heading,
    Paragraph,
    Series,
    Sheet,
    Shown,
    Table,
    TableColumn,
)
from relsheet_workbooks.templates.system.form import HOURS, METHOD
from relsheet_workbooks.templates.system.results import SystemResults, near_one, small

_MOST_NAMED = 30
_TIME = Text("Time, h")


def sheet(found: SystemResults) -> Sheet:
    model = found.model
    verdict = _verdict(found)
    return Sheet(
        Text("System"),
        model.titled(Text("Probability of system failure")),
        METHOD,
        [*_single_points(found), *_over_time(found), *_assumptions(found)],
        headline=verdict,
        conclusion=Paragraph(verdict, "strong"),
        figures=_figures(found),
        diagnostics=found.diagnostics,
        has_answer=True,
    )


def _verdict(found: SystemResults) -> Text:
    time, failed = found.model.time, found.top.unreliability
    if time is None:
        return Text("The system fails with a probability of {failed:.4g}.", failed=failed)
    if isinstance(found.means, Availability):
        return Text(
            "The mean unavailability (PFDavg) over {time:,.10g} h is {mean:.4g}.",
            time=time,
            mean=found.means.unavailability,
        )
    if _is_reliability(found):
        return Text(
            "The system fails within {time:,.10g} h with a probability of {failed:.4g}.",
            time=time,
            failed=failed,
        )
    return Text("The unavailability at {time:,.10g} h is {failed:.4g}.", time=time, failed=failed)


def _is_reliability(found: SystemResults) -> bool:
    """Whether a system that has failed stays so. Under a "not" gate, time may restore it."""
    model = found.model
    return not model.is_restored and not (model.time and model.tree.has_negation)


def _state_names(found: SystemResults) -> tuple[Text, Text]:
    if _is_reliability(found):
        return Text("Reliability of the system"), Text("Unreliability of the system")
    return Text("Availability at the instant"), Text("Unavailability at the instant")


def _figures(found: SystemResults) -> list[Fact]:
    time = found.model.time
    working, failed = _state_names(found)
    when = Text("at {time:,.10g} h", time=time) if time else ""
    means = found.means if isinstance(found.means, Availability) else None
    mean_note = Text("over the period") if means else Text("with repair or proof tests only")
    mttf = found.mttf if isinstance(found.mttf, float) else None
    lacking = Text("not calculated")
    counts, singles = found.counts, found.single_points
    return [
        Fact(failed, small(found.top.unreliability), when, "failed"),
        Fact(working, near_one(found.top.reliability), when, "working"),
        Fact(
            Text("Mean unavailability (PFDavg)"),
            small(means.unavailability) if means else None,
            mean_note,
            "unavailability",
        ),
        Fact(
            Text("Mean availability"),
            near_one(means.availability) if means else None,
            mean_note,
            "availability",
        ),
        Fact(Text("Mean time to failure (MTTF)"), mttf, lacking if mttf is None else HOURS, "mttf"),
        Fact(
            Text("Minimal cut sets"),
            None if isinstance(counts, str) else count_cell(sum(counts.values())),
            lacking if isinstance(counts, str) else "",
            "cut_sets",
        ),
        Fact(
            Text("Single points of failure"),
            None if isinstance(singles, str) else len(singles),
            lacking if isinstance(singles, str) else "",
            "single_points",
        ),
    ]


def count_cell(count: int) -> Shown:
    return Shown(count_in_cell(count), "#,##0" if count < 10**15 else "0.000E+00")


def _single_points(found: SystemResults) -> Iterator[Block]:
    yield Heading(Text("Single points of failure"))
    if isinstance(found.single_points, str):
        yield Paragraph(found.single_points, "note")
    elif not found.single_points:
        yield Paragraph(Text("None: no basic event fails the system on its own."))
    else:
        names = sorted(found.single_points, key=lambda name: -found.events[name].unreliability)
        shown: str = "; ".join(map(found.model.label, names[:_MOST_NAMED]))
        if len(names) > _MOST_NAMED:
            shown = Text("{names} and {count} more", names=shown, count=len(names) - _MOST_NAMED)
        yield Paragraph(Text("Each of these fails the system on its own: {names}.", names=shown))


def _over_time(found: SystemResults) -> Iterator[Block]:
    if found.model.time is None:
        return
    working, failed = _state_names(found)
    yield Heading(Text("The system over time"))
    reasons = (found.mttf, found.means, found.curve)
    yield from (Paragraph(each, "note") for each in dict.fromkeys(filter(_is_text, reasons)))
    if isinstance(curve := found.curve, StateCurve):
        points = list(zip(curve.time.tolist(), curve.failed.tolist(), strict=True))
        series = [Series(failed, points)]
        if isinstance(found.means, Availability):
            level = [(time, found.means.unavailability) for time in (0, found.model.time)]
            series.append(Series(Text("Mean unavailability (PFDavg)"), level, "dashed"))
        is_tiny = curve.failed.max() < 1e-3
        yield Chart(
            Text("Probability of the failed state against time"),
            Axis(_TIME, 0, found.model.time),
            Axis(failed, 0, format="0.0E+00" if is_tiny else None),
            series,
        )
    if isinstance(steps := found.steps, StateCurve):
        rows = zip(steps.time.tolist(), steps.working.tolist(), steps.failed.tolist(), strict=True)
        yield Table(
            [TableColumn(_TIME), TableColumn(working), TableColumn(failed)],
            [[time, near_one(up), small(down)] for time, up, down in rows],
        )


def _is_text(result: object) -> TypeGuard[str]:
    return isinstance(result, str)


def _assumptions(found: SystemResults) -> Iterator[Block]:
    lines = [
        Text(
            "Basic events are independent, so a common cause must be a basic event of its own. A "
            "node that several gates use is counted once. No cut set is dropped, and no rare-event "
            "approximation is made."
        )
    ]
    if found.model.time:
        lines.append(
            Text("All elements are new at time 0. A fixed probability holds at all times.")
        )
    if found.model.is_restored:
        lines.append(
            Text(
                "Each element is repaired on its own. Proof tests count from time 0, take no time "
                "and find every failure; at the instant of a test, the state before it is shown. "
                "Availability is not reliability: it does not say that the system never failed."
            )
        )
    yield Heading(Text("Assumptions"))
    yield Paragraph(joined(lines))
