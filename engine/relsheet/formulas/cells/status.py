"""Whether a specimen or a run ended in a failure: one vocabulary for every method."""

import re
from collections.abc import Iterable

from relsheet import checks
from relsheet.errors import InputError
from relsheet.formulas.cells.grid import Cell, Grid, is_blank
from relsheet.formulas.cells.readers import Choice, Label, YesNo, code_of, filled, folded, shown
from relsheet.formulas.cells.words import pattern, words
from relsheet.text import Text, named

# A flag answers its header's question, so it means a failure only under a header that asks so.
YES, NO = words("statuses", "yes"), words("statuses", "no")
FAILED = (*words("statuses", "plain_failure"), *words("statuses", "failed"))
SUSPENDED = words("statuses", "suspended")
LEFT, INTERVAL = words("statuses", "left"), words("statuses", "interval")
WORD_MEANINGS = dict.fromkeys(FAILED, True) | dict.fromkeys(SUSPENDED, False)
MEANINGS = WORD_MEANINGS | dict.fromkeys(YES, True) | dict.fromkeys(NO, False)
_FLAGS = frozenset((*YES, *NO))
_SAME_CODE = dict.fromkeys(YES, "1") | dict.fromkeys(NO, "0")


def meaning(code: str) -> bool | None:
    """True for a code that means failed, False for suspended, and None for any other."""
    return MEANINGS.get(code)


def is_flag(code: str) -> bool:
    return code in _FLAGS


def same_code(code: str) -> str:
    """TRUE, yes and 1 are one code, and so are FALSE, no and 0."""
    return _SAME_CODE.get(code, code)


def suggests_survival(header: str) -> bool:
    """Whether, under this header, 1 or yes may well mean that the specimen did not fail."""
    text = folded(re.sub(r"(?<=[a-zа-я])(?=[A-ZА-Я])", " ", header))
    if pattern("own_status_header").fullmatch(text) or pattern("one_failed").search(text):
        return False
    return any(pattern(each).search(text) for each in ("survival", "no_failure", "zero_failed"))


def told_by(remark: str) -> bool | None:
    """True if free text reports a failure, as `PSU failed` does, and False if it denies one."""
    text = folded(remark)
    if pattern("no_failure").search(text):
        return False
    if pattern("failure_word").search(text):
        return True
    return False if pattern("remark_on_survival").search(text) else None


def hints_at_failure(remark: str) -> bool:
    """Whether it names a fault, such as a leak, or is a word for a failed trial."""
    is_outcome = len(remark) > 1 and remark.strip().casefold() in words("statuses", "failure")
    return is_outcome or pattern("fault_word").search(folded(remark)) is not None


class Status(Choice):
    """A status cell as its code. What the code means is decided later, since `failure` may say."""

    def __init__(self) -> None:
        super().__init__({"failed": FAILED, "suspended": SUSPENDED})

    def parse(self, name: str, cell: Cell) -> str:
        return code_of(name, cell)


class Failed(YesNo):
    """Whether a run or a trial ended in a failure, by the words above alone."""

    def __init__(self) -> None:
        super().__init__((*YES, *FAILED), (*NO, *SUSPENDED))

    def check_header(self, name: str, header: str, cells: Iterable[Cell]) -> None:
        codes = (code_of(name, cell) for cell in cells if not is_blank(cell))
        if suggests_survival(header) and any(map(is_flag, codes)):
            raise InputError(
                Text(
                    "{name} is headed {header}, so 1 or yes may mean that there was no failure: "
                    "write failed or ok in its cells.",
                    name=named(name),
                    header=shown(header),
                )
            )


class FailureCodes(Label):
    """The status codes that mean failed: in a range, or in one cell with semicolons between."""

    takes_range = True

    def parse(self, name: str, cell: Cell) -> frozenset[str]:  # type: ignore[override]
        typed = code_of(name, cell)
        codes = {code.strip() for code in re.split(r"[;,]", typed)} - {""}
        if not codes:
            raise checks.refusal(name, shown(cell), Text("enter a status code, such as F or 0."))
        return frozenset(map(same_code, codes))

    def read(self, name: str, grid: Grid) -> frozenset[str]:
        places = [(row, column) for row, cells in enumerate(grid.rows) for column in filled(cells)]
        return frozenset().union(*(self.read_at(name, grid, *place) for place in places))
