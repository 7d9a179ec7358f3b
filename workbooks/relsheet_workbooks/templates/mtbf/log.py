"""The workbook's test log, and an account of how it was read."""

from collections.abc import Iterator

from relsheet import InputError
from relsheet.formulas.arguments.mtbf_log import read_log
from relsheet.mtbf.logbook.reading import LogReading
from relsheet.text import Text
from relsheet_workbooks.model.template import Inputs
from relsheet_workbooks.templates.mtbf import live
from relsheet_workbooks.templates.mtbf.scale import TimeScale

_FORMS = {
    "numbers": Text("Its times are on one clock that all units share."),
    "durations": Text("Its times are durations, on one clock that all units share."),
    "meters": Text("Its times are each unit's meter readings; the units started together."),
    "dates": Text(
        "Its times are dates with times of day; a run counts from its start to its stop."
    ),
    "dated_meters": Text("Its times are meter readings on dates; between two, a unit runs evenly."),
}


def read(inputs: Inputs) -> LogReading:
    conditions = {name: inputs.read(name) for name in live.LOG_CONDITIONS}
    try:
        return read_log(inputs.read("log"), inputs.read("events"), **conditions)
    except InputError as error:
        name = "log" if error.argument in (None, "periods") else str(error.argument)
        raise inputs.refuse(name, error.text, error.row, error.code) from None


def account(inputs: Inputs) -> Iterator[str]:
    """What was read, for the top of every result sheet."""
    reading, scale = read(inputs), TimeScale.of(inputs)
    if not reading.units:
        yield Text("The test log is empty.")
        return
    yield Text(
        "In the log: units {units}, at most {at_once} at once; failures {failures}; cumulative "
        "test time {time}.",
        units=reading.units,
        at_once=reading.most_at_once,
        failures=len(reading.timeline.failure_times),
        time=scale.text(reading.timeline.total_time),
    )
    if reading.likely_has_meters:
        yield Text("It is not clear whether its times are meter readings.")
    elif reading.clock.form == "whole_dates":
        yield Text(
            "Its times are whole dates: each calendar day counts as {per_day:g} {unit}, except "
            "the day of a stop.",
            per_day=inputs.read("hours_per_day"),
            unit=scale.unit,
        )
    elif reading.clock.form == "numbers" and inputs.read("events"):
        yield Text(
            "Its times count from the start of the test; a unit with no start row ran from 0."
        )
    else:
        yield _FORMS[reading.clock.form]
