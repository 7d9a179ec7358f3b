"""The keywords and tables of pass/fail trials."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from relsheet.diagnostics import Diagnostic
from relsheet.errors import InputError
from relsheet.formulas.cells import status
from relsheet.formulas.cells.grid import Cell, is_blank
from relsheet.formulas.cells.ranges import Rows
from relsheet.formulas.cells.readers import Choice, Label, Whole, at, code_of, shown
from relsheet.formulas.cells.tables import Column, Columns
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

# Words of life data that say whether a specimen's test is over, and not how a trial went.
_NO_OUTCOME = re.compile(r"susp|cens|right|running|service|complete|exact|приост|ценз|полная|^.$")
_SUCCESS = (
    *("успех", "s", "p", "successful", "succeeded", "good", "go", "fired", "успешно", "успешное"),
    *("успешный", "норма", "сработал", "сработала", "сработало", "годно", "годна", "годный"),
    *(word for word in status.SUSPENDED if not _NO_OUTCOME.search(word)),
)
_FAILURE = (
    *(word for word in status.FAILED if not _NO_OUTCOME.search(word)),
    *("f", "bad", "nok", "no go", "no-go", "misfire", "defective", "unsuccessful", "брак"),
    *("неудача", "неуспех", "не годен", "негоден", "не сработал", "не выдержал", "осечка"),
)
YES_MEANS = Choice({"success": _SUCCESS, "failure": _FAILURE})


class TrialOutcome(Choice):
    """How a trial went, as its code. What that means is decided later, since the user may say."""

    def __init__(self) -> None:
        super().__init__(YES_MEANS.options)

    def parse(self, name: str, cell: Cell) -> str:
        return status.same_code(code_of(name, cell))


def _examine_log(rows: Rows) -> Iterable[Diagnostic]:
    """Nothing here says what 1 means, so the commoner flag is taken for a success."""
    from relsheet.trials.diagnostics import about_log

    codes = Counter(row["outcome"] for row in rows)
    return about_log(read_log(rows, "success" if codes["1"] >= codes["0"] else "failure").rows)


class _NumberColumn(Column):
    """A column that may also be headed by a number sign alone."""

    def is_headed(self, cell: Cell) -> bool:
        return super().is_headed(cell) or str(cell).strip() in ("№", "#")


PLAN = Columns(
    Column(
        "failures",
        Whole(),
        ("число отказов", "число учитываемых отказов", "отказы", "failures counted", "r"),
    ),
    Column(
        "reject_through",
        Whole(),
        ("бракуют по испытание", "reject through trial", "бракуют", "браковка", "reject"),
        required=False,
    ),
    Column(
        "accept_at",
        Whole(1),
        ("принимают после испытания", "accept at trial", "принимают", "приёмка", "accept"),
        required=False,
    ),
    most=100_001,
)
LOG = Columns(
    _NumberColumn(
        "trial",
        Whole(1),
        (
            *("номер испытания", "trial no", "trial number", "no", "number", "test", "test no"),
            *("test number", "shot", "shot no", "номер", "п п", "испытание", "испытания"),
        ),
        omittable=True,
    ),
    Column(
        "item",
        Label(),
        ("образец", "specimen", "unit", "serial", "serial no", "изделие", "заводской номер"),
        omittable=True,
    ),
    Column(
        "outcome",
        TrialOutcome(),
        ("исход", "result", "status", "pass fail", "результат", "исход испытания", "статус"),
        required=False,
    ),
    Column(
        "count",
        Whole(1),
        ("испытаний подряд", "trials in a row", "quantity", "qty", "количество", "кол во"),
        omittable=True,
    ),
    examine=_examine_log,
)


def read_plan(rows: Sequence[Mapping[str, Any]]) -> "PassFailPlan":
    from relsheet.trials import PassFailPlan

    return PassFailPlan.from_rows(
        [(row["failures"], row["reject_through"], row["accept_at"]) for row in rows]
    )


def read_log(
    rows: Rows,
    yes_means: str | None,
    failure: frozenset[str] | None = None,
    success: frozenset[str] | None = None,
) -> "TrialLog":
    """`failure` and `success` are the user's own words, which come before the usual meanings."""
    from relsheet.trials.passfail.layouts import LoggedTrials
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


def _usually_means_failure(rows: Rows, index: int) -> bool:
    code, outcome = rows[index]["outcome"], named("outcome", "log")
    if status.is_flag(code):
        message = Text(
            "{outcome} holds 1 or 0, or yes or no, which may mean a success or a failure: "
            "write those words, or say which it is in {yes_means}.",
            outcome=outcome,
            yes_means=named("yes_means"),
        )
        raise InputError(message, "log", index)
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
    raise at(_place_of_outcome(rows, index), message)


def _place_of_outcome(rows: Rows, index: int) -> str:
    row, first = rows.position(index)
    for column, cell in enumerate(rows.grid.rows[row]):
        with suppress(ValueError):
            if not is_blank(cell) and code_of("outcome", cell) == rows[index]["outcome"]:
                return rows.grid.place(row, column)
    return rows.grid.place(row, first)
