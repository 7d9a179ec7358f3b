"""Formulas in a live cell, the same in every spreadsheet program.

An add-in generates its functions from `functions()` and passes each call to `evaluate`.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from relsheet.diagnostics import collecting, report
from relsheet.errors import TIME_FORM, ConvergenceError, InputError, text_of
from relsheet.formulas import catalogue
from relsheet.formulas.cells.grid import Grid
from relsheet.formulas.cells.ranges import Values
from relsheet.formulas.cells.readers import Label, Moment, Reader
from relsheet.formulas.cells.tables import Columns
from relsheet.formulas.checking import AnyTable
from relsheet.formulas.spec import Argument, Formula, Result, ScalarResult, TableResult
from relsheet.text import Text, joined
from relsheet_addin.cache import AnswerCache
from relsheet_workbooks.errors import OperationError
from relsheet_workbooks.i18n import translate
from relsheet_worker.jobs.status import STAGES, JobStatus, job_status

MAX_CELL_SECONDS = 10.0
"""The longest estimated time of a call. The spreadsheet is frozen while a cell is calculated."""

_OUR_ERRORS = ("#VALUE!", "#NUM!", "#N/A")
_FORMAT_NOTE = Text(
    "Changing a number format recalculates nothing: afterwards press Ctrl+Alt+F9 in Excel, or "
    "Ctrl+Shift+F9 in Calc."
)

ErrorCode: TypeAlias = Literal["#VALUE!", "#NUM!", "#N/A"]
Shown: TypeAlias = float | int | str
Answer: TypeAlias = Shown | list[list[Shown]]


@dataclass(frozen=True)
class Refusal:
    """The error that a cell shows, and why.

    `#VALUE!` is bad input, `#NUM!` a calculation with no answer, and `#N/A` an answer that is not
    to be had in a cell.
    """

    code: ErrorCode
    reason: str


class _TooHeavy(Exception):
    """A call would freeze the spreadsheet for too long."""


_cache = AnswerCache()
_last_reason = ""
_cause = ""


def forget() -> None:
    """Drop the cached answers and the last error, as if the add-in had just started."""
    global _cache, _cause, _last_reason
    _cache, _cause, _last_reason = AnswerCache(), "", ""


def _last_error(refresh: object) -> str:
    return _last_reason


def _job_status(job: str | None, refresh: object) -> str:
    status = job_status(job)
    if status is not None:
        return job_progress(status)
    if job is not None:
        raise InputError(Text("There is no job {job!r}: check its id.", job=job), "job")
    return Text("No job has been started.")


def job_progress(status: JobStatus) -> Text:
    """One line on how a job is getting on."""
    line = Text(
        "Job {job}: {state}, {done:,} of {total:,} calculations.",
        job=status.id,
        state=STAGES[status.state],
        done=status.done,
        total=status.total,
    )
    if status.message and status.active:  # What it is doing, in a few words.
        return Text("{progress} ({remark})", progress=line, remark=status.message)
    return joined([line, status.message]) if status.message else line


class _Ignored(Label):
    """An argument that is there only to make the spreadsheet recalculate the cell."""

    def read(self, name: str, grid: Grid) -> None:
        return None


_REFRESH = Argument(
    "refresh", _Ignored(), "Any value, such as NOW(): the cell is updated when it changes.", None
)

HOST_FORMULAS: Mapping[str, Formula] = {
    formula.name: formula
    for formula in (
        Formula(
            name="REL_LAST_ERROR",
            summary="Why the latest REL_ formula to show an error did so.",
            category="Add-in",
            inputs=[_REFRESH],
            result=ScalarResult("reason"),
            example={},
            cost=lambda _: 0.0,
            function=_last_error,
        ),
        Formula(
            name="REL_JOB_STATUS",
            summary="The progress of a background job. It never starts one.",
            category="Add-in",
            inputs=[
                Argument("job", Label(), "The job's id. Omitted: the latest job.", None),
                _REFRESH,
            ],
            result=ScalarResult("status"),
            example={},
            cost=lambda _: 0.0,
            function=_job_status,
        ),
    )
}
"""Formulas about the add-in itself. They are never cached, and are volatile where they can be."""


def functions() -> Mapping[str, Formula]:
    """Every formula that an add-in offers, by name."""
    return {**catalogue.formulas(), **HOST_FORMULAS}


def evaluate(name: str, arguments: Sequence[object], language: str = "en") -> Answer | Refusal:
    """What the cells of `=name(arguments)` show. No exception leaves this function.

    An argument is a cell, a list of rows, or a `Grid` whose origin lets a reason name the cell at
    fault. None and "" are empty, and an error cell is its code as text. In the answer, an empty
    cell is "".
    """
    grids = [Grid.of(argument) for argument in arguments]
    outcome = _outcome(name, grids, language)
    if not isinstance(outcome, Refusal):
        return outcome
    passed_on = any(cell in _OUR_ERRORS for grid in grids for row in grid.rows for cell in row)
    return refuse(name, outcome, language, passed_on=passed_on)


def refuse(name: str, refusal: Refusal, language: str, *, passed_on: bool = False) -> Refusal:
    """The refusal as the user reads it. Its reason is kept for REL_LAST_ERROR.

    An error is `passed_on` to the formulas that use the cell, and they fail last. So that they do
    not hide the cause, it stays beside their own reason.
    """
    global _cause, _last_reason
    reason = _last_reason = joined([name, refusal.reason], ": ")
    if not passed_on:
        _cause = reason
    elif _cause:
        _last_reason = Text(
            "{reason} The last error before it: {cause}", reason=reason, cause=_cause
        )
    return Refusal(refusal.code, translate(reason, language))


def fault(error: BaseException) -> Text:
    """What is said of an exception that nothing expected."""
    return Text("This is a fault in relsheet, not in your input: {error}", error=repr(error))


def takes_dates(reader: Reader) -> bool:
    """Whether a cell's number format decides what an argument means."""
    if isinstance(reader, AnyTable):
        return True
    if isinstance(reader, Columns):
        return any(takes_dates(column.reader) for column in reader.columns)
    return isinstance(reader.item if isinstance(reader, Values) else reader, Moment)


def _outcome(name: str, grids: Sequence[Grid], language: str) -> Answer | Refusal:
    try:
        formula = HOST_FORMULAS.get(name) or _for_cell(catalogue.find(name), grids)
        return _shown(formula.call(*grids), language)
    except ConvergenceError as error:
        return Refusal("#NUM!", error.text)
    except InputError as error:
        note = [_FORMAT_NOTE] if error.code == TIME_FORM else []
        return Refusal("#VALUE!", joined([error.text, *note]))
    except (_TooHeavy, OperationError, OSError) as error:
        return Refusal("#N/A", text_of(error))
    except Exception as error:  # A host would show it as plain text, which SUM skips, or lose it.
        return Refusal("#VALUE!", fault(error))


def _for_cell(formula: Formula, grids: Sequence[Grid]) -> Formula:
    """The formula with its calculation of these arguments cached and limited in time.

    The key leaves out `field` and where the cells are, so the cells that each pick one value of a
    record share one calculation.
    """
    given = zip((argument.name for argument in formula.arguments), grids, strict=False)
    filled = [(name, grid.rows) for name, grid in given if name != "field" and not grid.is_blank]
    key = hashlib.blake2b(ascii((formula.name, filled)).encode()).digest()

    def cached(**values: Any) -> Any:
        if key in _cache:
            answer, diagnostics = _cache.get(key)
        else:
            with collecting() as diagnostics:
                answer = _calculate(formula, values)
            _cache.put(key, (answer, diagnostics), len(answer) if isinstance(answer, list) else 1)
        if isinstance(answer, InputError):
            raise _bare(answer)
        report(diagnostics)
        return answer

    return replace(formula, function=cached)


def _calculate(formula: Formula, values: Mapping[str, Any]) -> Any:
    """The engine's answer, or its `InputError`: finding that there is no answer takes time too."""
    try:
        seconds = formula.cost(values)
        if seconds > MAX_CELL_SECONDS:
            raise _TooHeavy(
                Text(
                    "this would take about {seconds:,.0f} s, which is too long for a cell. Put the "
                    "formula on a template's sweep sheet and press Update results, or use "
                    "`relsheet sweep {name}`: both run as a background job.",
                    seconds=seconds,
                    name=formula.name,
                )
            )
        answer = formula.function(**values)
        return list(answer) if isinstance(formula.result, TableResult) else answer
    except InputError as error:
        return _bare(error)


def _bare(error: InputError) -> InputError:
    """A copy without the traceback, which would keep the engine's arrays alive in the cache."""
    kind = ConvergenceError if isinstance(error, ConvergenceError) else InputError
    return kind(error.text, error.argument, error.row, error.code)


def _shown(result: Result, language: str) -> Answer:
    def cell(value: Shown | None) -> Shown:
        if value is None:
            return ""
        return translate(value, language) if isinstance(value, str) else value

    if isinstance(result, list):
        return [[cell(value) for value in row] for row in result]
    return cell(result)
