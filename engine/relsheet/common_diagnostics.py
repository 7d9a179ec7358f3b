"""The rules that serve more than one method."""

from collections.abc import Iterable, Iterator

from relsheet.diagnostics import Diagnostic, Rule
from relsheet.look_alikes import outline
from relsheet.text import Text, named

COMPLEMENT = Rule(
    "complement",
    "check",
    "A reliability or a confidence is so low that its complement may be meant.",
    by_yes=True,
)
LOOK_ALIKE = Rule(
    "look_alike_names",
    "check",
    "Two names differ only in letter case, alphabet, spacing or signs.",
    by_yes=True,
)


def complements(below: float = 0.5, /, **probabilities: float | None) -> Iterator[Diagnostic]:
    """For reliabilities and confidences, given by the names of their arguments."""
    for name, value in probabilities.items():
        if value is not None and value < below:
            text = Text(
                "{name} is only {value:.6g}: check that {other:.6g} is not meant.",
                name=named(name),
                value=value,
                other=1 - value,
            )
            yield COMPLEMENT(text, name, subject=name)


def look_alike_names(names: Iterable[tuple[int, str]], argument: str) -> Iterator[Diagnostic]:
    """For the names of units, parts or nodes, each with its row. A name may come many times."""
    first_spellings: dict[tuple[str, ...], str] = {}
    seen: set[str] = set()
    for row, name in names:
        if name in seen:
            continue
        seen.add(name)
        if (first := first_spellings.setdefault(outline(name), name)) != name:
            text = Text(
                'The names "{first}" and "{second}" look alike, but differ in letter case, '
                "alphabet, spacing or signs, so they count as two. If they are one, spell it one "
                "way.",
                first=first,
                second=name,
            )
            yield LOOK_ALIKE(text, argument, row, subject=name)
