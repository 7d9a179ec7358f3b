"""The one way to say that a result needs a second look, and the one way to confirm an input.

A method declares each `Rule` in its own `diagnostics.py`. Its public functions put what the rules
find in their result's `diagnostics`, and pass it to `report`. A Python caller then gets warnings,
while a formula gathers the same diagnostics with `collecting`.
"""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from relsheet import checks
from relsheet.errors import ReliabilityWarning
from relsheet.text import Text, joined, named

Severity: TypeAlias = Literal["note", "check", "withhold"]
Status: TypeAlias = Literal["ok", "check", "withheld"]

_IF_RIGHT = Text("If the input is right")
_RULES: dict[str, "Rule"] = {}
_collected: ContextVar[list["Diagnostic"] | None] = ContextVar("collected", default=None)


@dataclass(frozen=True)
class Rule:
    """A kind of diagnostic. Its `code` never changes, since users store it to confirm an input.

    `meaning` says in one sentence when the rule applies. `about_input` is false for a finding that
    the user cannot confirm, such as a poor fit. `by_yes` marks the rules that the word yes
    confirms, as it did before there were codes. A note that `bears_on_figure` is among the
    `warnings`, as every check is. `confirm_if` says when confirming gives the right answer.
    """

    code: str
    severity: Severity
    meaning: str
    about_input: bool = True
    by_yes: bool = False
    bears_on_figure: bool = False
    confirm_if: str = _IF_RIGHT

    def __post_init__(self) -> None:
        if _RULES.setdefault(self.code, self) != self:
            raise ValueError(f"Two rules have the code {self.code}.")

    def __call__(
        self,
        text: str,
        argument: str | None = None,
        row: int | None = None,
        *,
        subject: str = "",
        place: str = "",
        severity: Severity | None = None,
    ) -> "Diagnostic":
        """A finding of this rule, about a `row` of an `argument`.

        Where a rule can apply to several things at once, `subject` names this one, such as a column
        or a part. It becomes part of the code, so that confirming one does not confirm the others.
        """
        name = re.sub(r"[\W_]+", "_", subject.casefold()).strip("_")[:40]
        code = f"{self.code}:{name}" if name else self.code
        return Diagnostic(code, severity or self.severity, text, place, argument, row)


@dataclass(frozen=True)
class Diagnostic:
    """Something to know, or to check, before a result is used.

    Attributes
    ----------
    code : str
        The same in every language and release. What follows a colon names the subject.
    severity : {"note", "check", "withhold"}
        A note is worth knowing. A check says that the input may not mean what was read, or that
        the model may not fit. With a withhold the result is probably wrong: a formula then gives
        an error, and a workbook no verdict.
    text : str
    place : str
        The cell or the line of a file, if that is known.
    argument : str or None
    row : int or None
        The argument that it is about, and the row of that, counted from 0 over the data.
    confirmed : bool
        Whether the user has confirmed the input. It is then only a note.

    References
    ----------
    The manual's page "Open points and notes", which lists every code.

    Examples
    --------
    >>> import warnings, relsheet
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", relsheet.ReliabilityWarning)
    ...     low = relsheet.weibull.fit([41.2, 44.0, 47.5, 49.1, 52.3]).quantile(0.001)
    >>> low.diagnostics[0].code, low.diagnostics[0].severity
    ('extrapolation', 'note')
    """

    code: str
    severity: Severity
    text: str
    place: str = ""
    argument: str | None = None
    row: int | None = None
    confirmed: bool = False

    @property
    def rule(self) -> Rule:
        return _RULES[self.code.partition(":")[0]]

    @property
    def is_open(self) -> bool:
        """Whether it is an open point: a check or a withhold that is not confirmed."""
        return self.severity != "note"

    @property
    def is_warning(self) -> bool:
        return self.is_open or (self.rule.bears_on_figure and not self.confirmed)

    @property
    def shown_text(self) -> str:
        """The text, which says so if the input is confirmed."""
        return Text("Confirmed: {text}", text=self.text) if self.confirmed else self.text

    @property
    def statement(self) -> str:
        """The text, led by its place."""
        if not self.place:
            return self.shown_text
        return Text("{place}: {problem}", place=self.place, problem=self.shown_text)

    @property
    def how_to_confirm(self) -> Text | None:
        if not (self.is_open and self.rule.about_input):
            return None
        return Text(
            "{condition}, enter {code} in {confirmed}.",
            condition=self.rule.confirm_if,
            code=self.code,
            confirmed=named("confirmed"),
        )

    @property
    def message(self) -> str:
        """All that a user needs: the place, the text and how to confirm the input."""
        return joined([self.statement, hint]) if (hint := self.how_to_confirm) else self.statement


@dataclass(frozen=True)
class Confirmation:
    """What the user has confirmed: diagnostics by their codes, and the word yes."""

    codes: frozenset[str] = frozenset()
    yes: bool = False

    @classmethod
    def of(cls, given: "Confirmation | bool | str | Iterable[str]") -> "Confirmation":
        """True, or codes: in a list, or in one text with semicolons between them."""
        if isinstance(given, Confirmation):
            return given
        if isinstance(given, bool):
            return cls(yes=given)
        items = re.split("[;,]", given) if isinstance(given, str) else given
        codes = list(items) if isinstance(items, Iterable) else [None]
        if not all(isinstance(code, str) for code in codes):
            raise checks.wrong_type("confirmed", given, "True, False or the codes of diagnostics")
        words = frozenset(filter(None, (str(code).strip().casefold() for code in codes)))
        return cls(words - {"yes"}, "yes" in words)

    def covers(self, diagnostic: Diagnostic) -> bool:
        """A rule's code with no subject covers all its subjects."""
        rule = diagnostic.rule
        is_listed = not self.codes.isdisjoint((diagnostic.code, rule.code))
        return rule.about_input and (is_listed or (self.yes and rule.by_yes))

    def apply(self, diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
        """Each diagnostic once, with the confirmed ones turned into notes."""
        return tuple(
            dict.fromkeys(
                replace(each, severity="note", confirmed=True)
                if each.is_open and self.covers(each)
                else each
                for each in diagnostics
            )
        )


def known_rules() -> dict[str, Rule]:
    """The rules of the modules that have been imported, by code."""
    return dict(_RULES)


def status_of(diagnostics: Iterable[Diagnostic]) -> Status:
    severities = {each.severity for each in diagnostics}
    return "withheld" if "withhold" in severities else "check" if "check" in severities else "ok"


def warnings_of(diagnostics: Iterable[Diagnostic]) -> tuple[str, ...]:
    """A result's `warnings`: the texts of its open points, and of the notes on its figure."""
    return tuple(dict.fromkeys(each.text for each in diagnostics if each.is_warning))


def report(diagnostics: Iterable[Diagnostic], stacklevel: int = 3) -> None:
    """Hand them to whoever is `collecting`, or else warn the caller of the public function."""
    if (collected := _collected.get()) is not None:
        collected.extend(diagnostics)
        return
    for message in warnings_of(diagnostics):
        warnings.warn(str(message), ReliabilityWarning, stacklevel)


@contextmanager
def collecting() -> Iterator[list[Diagnostic]]:
    """Gathers what is reported in the block, which then raises no Python warning."""
    collected: list[Diagnostic] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)


def quietly() -> AbstractContextManager[object]:
    """Drops what is reported in the block: for working, or a caller that reads the results' own."""
    return collecting()
