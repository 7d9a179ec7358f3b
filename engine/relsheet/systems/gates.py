"""The kinds of gate, and what the words of a block diagram mean in either logic."""

import re
from typing import Literal, TypeAlias

from relsheet.text import Text

Gate: TypeAlias = str | int
Logic: TypeAlias = Literal["success", "failure"]

_VOTE = re.compile(r"(\d{1,6})(oo|of)(\d{1,6})")


def resolved(gate: object, count: int, logic: Logic) -> Gate:
    """A gate of `count` inputs as "and", "or", "not", "xor" or the least number of true inputs.

    A `ValueError` says what is wrong, in words that follow the gate's name.
    """
    if gate in ("series", "parallel"):
        return "and" if (gate == "series") == (logic == "success") else "or"
    if gate == "not" and count > 1:
        raise ValueError(Text("is a not gate with {count} inputs: give it one.", count=count))
    if gate == "xor" and count != 2:
        raise ValueError(
            Text(
                "is an xor gate, which takes two inputs, and has {count}. With more it could mean "
                "exactly one or an odd number: build that from gates of two inputs.",
                count=count,
            )
        )
    if gate in ("and", "or", "not", "xor"):
        return str(gate)
    if isinstance(gate, str) and (vote := _VOTE.fullmatch(gate)):
        return _vote(int(vote[1]), int(vote[3]), vote[2] == "oo", count, logic)
    if type(gate) is not int:
        raise ValueError(
            Text(
                "has the gate {gate}: enter and, or, not, xor, series, parallel, a whole number k "
                "for at least k inputs, or a vote such as 2oo3.",
                gate=repr(gate),
            )
        )
    return _at_least(gate, count)


def depends_on_logic(gate: Gate | None, count: int) -> bool:
    """Whether a gate of `count` inputs fails differently in a fault tree and in a block diagram."""
    if isinstance(gate, int):
        return 2 * gate != count + 1
    return gate in ("and", "or", "xor") and count > 1


def _at_least(needed: int, count: int) -> int:
    if not 1 <= needed <= count:
        raise ValueError(
            Text(
                "needs at least {needed} of {count} inputs: enter a number from 1 to {count}.",
                needed=needed,
                count=count,
            )
        )
    return needed


def _vote(k: int, n: int, is_architecture: bool, count: int, logic: Logic) -> int:
    """k-out-of-n, where k must work. Fault trees also use it for k failures, so there we may ask.

    1oo2 and 2oo2 are architectures of IEC 61508: nobody writes them for an "or" or an "and" gate.
    """
    if n != count:
        raise ValueError(
            Text(
                "is a {k}-out-of-{n} gate with {count} inputs: list {n} inputs, or correct the "
                "gate.",
                k=k,
                n=n,
                count=count,
            )
        )
    failures = n - _at_least(k, n) + 1
    if logic == "success":
        return k
    if failures != k and not (is_architecture and k in (1, n)):
        raise ValueError(
            Text(
                "is a {k}-out-of-{n} gate, which in a fault tree can be read in two ways. Enter "
                "the "
                "number of failures that fail it: {failures} if {k} of {n} must work, or {k} if it "
                "fails when {k} have failed.",
                k=k,
                n=n,
                failures=failures,
            )
        )
    return failures
