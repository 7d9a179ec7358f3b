"""A slip in the input, as each of the three routes into relsheet would carry it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Slip:
    """`rule` is the code without its subject.

    `library` calls the method's Python function, `formula` is a name with its arguments, and
    `workbook` is a kind with its inputs. A route is None if it has no way to make this slip.
    """

    name: str
    rule: str
    library: Callable[[], object] | None
    formula: tuple[str, Mapping[str, object]] | None
    workbook: tuple[str, Mapping[str, object]] | None
    severity: str = "check"
