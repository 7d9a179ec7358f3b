"""The probabilities and failure laws of an Open-PSA model's basic events."""

import math
import operator
from collections.abc import Callable
from functools import reduce

from relsheet import InputError, checks
from relsheet.errors import text_of
from relsheet.systems import FailureLaw
from relsheet.text import Text
from relsheet_workbooks.importers.open_psa.document import ModelFile, content
from relsheet_workbooks.xlsx.package import Element

# The arguments of each law before its last, the time.
_LAWS = {
    "exponential": ("rate",),
    "GLM": ("gamma", "rate", "repair_rate"),
    "Weibull": ("scale", "shape", "t0"),
    "periodic-test": ("rate", "test_interval", "theta"),
}
_ARITHMETIC = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
}
# Outside a simulation, the format takes a random deviate at its mean. Each has so many arguments.
_MEANS: dict[str, tuple[int, Callable[..., float]]] = {
    "uniform-deviate": (2, lambda lower, upper: (lower + upper) / 2),
    "normal-deviate": (2, lambda mean, deviation: mean),
    "lognormal-deviate": (3, lambda mean, error_factor, confidence: mean),
    "gamma-deviate": (2, lambda shape, scale: shape * scale),
    "beta-deviate": (2, lambda alpha, beta: alpha / (alpha + beta)),
}
_OTHER_UNITS = ("years", "years-1", "fit")
_DEEPEST = 100


class Expressions:
    def __init__(self, document: ModelFile) -> None:
        self._document = document
        self._numbers: dict[Element, float] = {}

    def of_basic_event(self, event: Element) -> dict[str, float]:
        """The cells of its row, by column."""
        document, name = self._document, repr(self._document.name(event))
        if next(content(event), None) is None:
            problem = Text("The basic event {name} has no probability: enter one.", name=name)
            raise document.error(event, problem)
        expression = self._resolved(*document.parts(event, 1))
        if expression.tag in _LAWS:
            return self._law(expression)
        probability = self._number(expression)
        try:
            return {"failure_probability": checks.probability(name, probability, closed=True)}
        except InputError as error:
            raise document.error(expression, text_of(error)) from None

    def _law(self, law: Element) -> dict[str, float]:
        document, keys = self._document, _LAWS[law.tag]
        *arguments, time = map(self._resolved, document.parts(law, len(keys) + 1))
        values = dict(zip(keys, map(self._number, arguments), strict=True))
        # A first test after one whole interval is the same as one at time 0.
        harmless = {"gamma": (0,), "t0": (0,), "theta": (0, values.get("test_interval"))}
        for key, allowed in harmless.items():
            if (value := values.pop(key, 0)) not in allowed:
                what = Text("<{tag}> with {key} = {value:g}", tag=law.tag, key=key, value=value)
                raise document.unsupported(law, what)
        fixed_time = None if time.tag == "system-mission-time" else self._number(time)
        try:
            checked = FailureLaw(**values)
            if fixed_time is None:
                return values
            return {"failure_probability": checked.at(fixed_time).unreliability}
        except InputError as error:
            raise document.error(law, text_of(error)) from None

    def _resolved(self, expression: Element) -> Element:
        """The expression itself, or the one that a parameter stands for."""
        for _ in range(_DEEPEST):
            if (unit := expression.get("unit")) in _OTHER_UNITS:
                raise self._document.unsupported(expression, f'unit="{unit}"')
            if expression.tag == "parameter":
                expression = self._document.definition(expression)
            elif expression.tag == "define-parameter":
                [expression] = self._document.parts(expression, 1)
            else:
                return expression
        raise self._circular(expression)

    def _number(self, expression: Element, depth: int = 0) -> float:
        expression = self._resolved(expression)
        if depth > _DEEPEST:
            raise self._circular(expression)
        if expression not in self._numbers:
            self._numbers[expression] = self._calculated(expression, depth)
        return self._numbers[expression]

    def _calculated(self, expression: Element, depth: int) -> float:
        if expression.tag not in ("float", "int", *_ARITHMETIC, *_MEANS):
            raise self._document.unsupported(expression)
        if expression.tag in _MEANS:
            self._document.parts(expression, _MEANS[expression.tag][0])
        terms = [self._number(each, depth + 1) for each in content(expression)]
        try:
            if expression.tag in _ARITHMETIC:
                number = float(reduce(_ARITHMETIC[expression.tag], terms))
            elif expression.tag in _MEANS:
                number = _MEANS[expression.tag][1](*terms)
            else:
                number = float(expression.get("value", ""))
        except (ValueError, TypeError, ZeroDivisionError):
            number = math.nan
        if not math.isfinite(number):
            problem = Text("<{tag}> does not give a finite number: correct it.", tag=expression.tag)
            raise self._document.error(expression, problem)
        return number

    def _circular(self, expression: Element) -> InputError:
        problem = Text("parameters refer to each other in a circle, or too deeply: enter a value.")
        return self._document.error(expression, problem)
