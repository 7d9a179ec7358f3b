"""The keywords and tables of pass/fail trials."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from relsheet.diagnostics import Diagnostic
from relsheet.errors import InputError
from relsheet.formulas.cells import status
from relsheet.formulas.cells.grid import Cell
from relsheet.formulas.cells.layout import Layout
from relsheet.formulas.cells.numerals import as_number
from relsheet.formulas.cells.readers import Choice, Label, Whole, at, code_of, shown
from relsheet.formulas.cells.tables import Column, Columns, Table
from relsheet.formulas.cells.unused import Unsupported, carried_down, marks
from relsheet.formulas.cells.words import words
from relsheet.text import Text, named

if TYPE_CHECKING:
    from relsheet.trials import PassFailPlan
    from relsheet.trials.passfail.log import TrialLog

METHOD = Choice(
    {
        "exact": ("точный", "Clopper-Pearson", "Клоппер-Пирсон"),
        "uniform_prior": ("несмещённых оценок", "МНО", "равномерный"),
    }
)
KIND = Choice(
    {
        "fixed": ("одноступенчатый", "single", "single-stage"),
        "sequential": ("последовательный", "последовательный усечённый", "SPRT"),
        "optimal": ("оптимальный",),
    }
)

YES_MEANS = Choice({each: words("statuses", each) for each in ("success", "failure")})


class TrialOutcome(Choice):
    """How a trial went, as its code. What that means is decided later, since the user may say."""

    def __init__(self) -> None:
        super().__init__(YES_MEANS.options)

    def parse(self, name: str, cell: Cell) -> str:
        return status.same_code(code_of(name, cell))


def _examine_log(rows: Table) -> Iterable[Diagnostic]:
    """Nothing here says what 1 means, so the commoner flag is taken for a success."""
    from relsheet.trials.diagnostics import about_log

    codes = Counter(row["outcome"] for row in rows)
    return about_log(read_log(rows, "success" if codes["1"] >= codes["0"] else "failure").rows)


PLAN = Columns(
    Column("failures", Whole(), words="plan_failures"),
    Column("reject_through", Whole(), required=False, words="reject_through", is_boundary=True),
    Column("accept_at", Whole(1), required=False, words="accept_at_trial", is_boundary=True),
    most=100_001,
    is_plan=True,
)
_MEANINGS = {
    word: key == "failure" for key, others in YES_MEANS.options.items() for word in (key, *others)
}


def _outcomes(layout: Layout) -> list[bool | None]:
    return marks(layout, "outcome", _MEANINGS)


def _failures_agree(layout: Layout, cells: list[Cell]) -> bool:
    """Whether a column of failures repeats what the outcomes and their counts say."""
    counts = layout.cells(layout.positions["count"]) if "count" in layout.positions else []
    return all(
        failed is None or (as_number(cell) or 0) == (as_number(count) or 1) * failed
        for failed, cell, count in zip_longest(_outcomes(layout), cells, counts)
    )


_OUTCOME = Column("outcome", TrialOutcome(), required=False, words="outcome")
LOG = Columns(
    Column("trial", Whole(1), omittable=True, words="trial", may_be_names=True),
    Column("item", Label(), omittable=True, words="item"),
    _OUTCOME,
    Column("count", Whole(1), omittable=True, words="trials"),
    unsupported=[
        Unsupported(
            "failures",
            Text("a number of failures"),
            Text(
                "List each failure in a row of its own, in the order in which the trials were made."
            ),
            0,
            _failures_agree,
            carried_down(_outcomes),
        )
    ],
    outcomes=_outcomes,
    examine=_examine_log,
)


def read_plan(rows: Sequence[Mapping[str, Any]]) -> "PassFailPlan":
    from relsheet.trials import PassFailPlan

    return PassFailPlan.from_rows(
        [(row["failures"], row["reject_through"], row["accept_at"]) for row in rows]
    )


def read_log(
    rows: Table,
    yes_means: str | None,
    failure: frozenset[str] | None = None,
    success: frozenset[str] | None = None,
) -> "TrialLog":
    """`failure` and `success` are the user's own words, which come before the usual meanings."""
    from relsheet.trials.layouts import LoggedTrials
    from relsheet.trials.passfail.log import TrialLog

    failed: dict[str | None, bool | None] = {None: None}
    if yes_means:
        failed |= {"1": yes_means == "failure", "0": yes_means == "success"}
    for name, codes in (("failure", failure), ("success", success)):
        for code in sorted(codes or ()):
            if failed.setdefault(code, name == "failure") != (name == "failure"):
                message = Text(
                    "{word} is given both as a success and as a failure: take it out of {name}, "
                    "or correct its other meaning.",
                    word=shown(code),
                    name=named(name),
                )
                raise InputError(message, name)
    for index, row in enumerate(rows):
        if row["outcome"] not in failed:
            failed[row["outcome"]] = _usually_means_failure(rows, index)
    return TrialLog.of(
        [LoggedTrials(x["trial"], failed[x["outcome"]], x["count"] or 1, x["item"]) for x in rows]
    )


def _usually_means_failure(rows: Table, index: int) -> bool:
    code, outcome = rows[index]["outcome"], named("outcome", "log")
    if status.is_flag(code):
        message = Text(
            "{outcome} holds 1 or 0, or yes or no, which may mean a success or a failure: "
            "write those words, or say which it is in {yes_means}.",
            outcome=outcome,
            yes_means=named("yes_means"),
        )
        raise InputError(message, "log", index)
    # Under a header such as Failure or Leak, a plus may well mean that there was one. And a dash
    # with no plus beside it may be a trial that is still to be made.
    header = rows.layout.header(rows.layout.positions["outcome"])
    has_signs = any(row["outcome"] == "+" for row in rows)
    if any(map(str.isalpha, code)) or (
        has_signs and (header is None or _OUTCOME.is_headed(header))
    ):
        with suppress(ValueError):
            return bool(YES_MEANS.parse("outcome", code) == "failure")
    message = Text(
        "{outcome} is {word}, which is not a known outcome: write success or failure, or list the "
        "word in {failure} or in {success}.",
        outcome=outcome,
        word=shown(code),
        failure=named("failure"),
        success=named("success"),
    )
    raise at(rows.grid.place(rows.layout.rows[index], rows.layout.positions["outcome"]), message)
