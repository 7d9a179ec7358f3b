"""Applies the units that a table's headers state."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice
from typing import Any

from relsheet import checks
from relsheet.diagnostics import Diagnostic, Rule, Severity
from relsheet.formulas.cells import diagnostics as rules
from relsheet.formulas.cells.columns import Column
from relsheet.formulas.cells.grid import Cell
from relsheet.formulas.cells.headers import is_unit
from relsheet.formulas.cells.layout import SAMPLED, Layout
from relsheet.formulas.cells.numerals import as_number, is_number
from relsheet.formulas.cells.readers import CellReader, Number, Probability, Whole, folded, shown
from relsheet.formulas.cells.units import HOURS, Unit, ends_in_unit, parse_unit, unit_name
from relsheet.formulas.cells.words import words
from relsheet.text import Text, joined, named

_ONE = Fraction(1)


@dataclass(frozen=True)
class Scaled(Number):
    """Reads a number as `reader` reads it times `factor`. A date, or text with its own %, stays."""

    reader: CellReader
    factor: Fraction

    def parse(self, name: str, cell: Cell) -> Any:
        if isinstance(cell, str) and "%" in cell:
            return self.reader.parse(name, cell)
        if as_number(cell) is None:
            return self.reader.parse(name, cell)
        return self.reader.parse(name, scaled(name, super().parse(name, cell), self.factor))


def scaled(name: str, number: float, factor: Fraction) -> float:
    """By the number's decimal digits, so that 0.35 in units of 1E-6 is the very same as 3.5E-7."""
    return checks.finite(name, Fraction(repr(number)) * factor)  # type: ignore[arg-type]


@dataclass
class Conversion:
    """`clocks` has the unit of each filled column of times or rates that takes any unit.

    If those all state the same one, or none, nothing is converted, and bare numbers share it.
    Otherwise, and on a workbook's sheet, they become hours.
    """

    layout: Layout
    units: dict[str, Unit] = field(init=False, default_factory=dict)
    factors: dict[str, Fraction] = field(init=False, default_factory=dict)
    clocks: dict[str, Unit] = field(init=False, default_factory=dict)
    diagnostics: list[Diagnostic] = field(init=False, default_factory=list)

    def __post_init__(self) -> None:
        numeric = [c for c in self.layout.present if isinstance(c.reader, Number)]
        for column in (each for each in numeric if self.layout.holds(each.key)):
            self._read_unit(column)
        columns = [each for each in numeric if each.key in self.units]
        for column in columns:
            self.factors[column.key] = self._factor(column)
        self._require_alike([c for c in columns if c.quantity == "life"], rules.MIXED_UNITS)
        self._require_alike([c for c in columns if c.quantity == "stress"], rules.OTHER_UNIT)
        self._about_clocks([each for each in columns if each.key in self.clocks])
        self._about_titles(columns)

    @property
    def clock_names(self) -> set[tuple[str | None, bool]]:
        return {(unit.name, unit.is_thousand) for unit in self.clocks.values()}

    @property
    def to_hours(self) -> bool:
        return self.layout.grid.in_hours or len(self.clock_names) > 1

    @property
    def stated(self) -> str | None:
        """The unit that the table's times or lives state, if they state just one."""
        timed = (c.key for c in self.layout.present if c.quantity in ("time", "rate", "life"))
        names = {self.units[key].name for key in timed if key in self.units} - {None}
        return names.pop() if len(names) == 1 else None

    @property
    def hours(self) -> float | None:
        """The length of the unit that the times are in once they are read, if it is known."""
        names = {unit.name for unit in self.clocks.values()}
        if self.to_hours:
            return 1.0 if names <= {*HOURS, None} else None
        name, is_thousand = next(iter(self.clock_names), (None, False))
        return float(HOURS[name] * 1000**is_thousand) if name in HOURS else None

    def reader(self, column: Column, record: Mapping[str, Any] | None = None) -> CellReader:
        """`record` has the cells of the row that are read already, its own unit among them."""
        factor = self.factors.get(column.key, _ONE)
        if record and column.unit and column.unit in record and column.key in self.units:
            factor *= self._to_row(column, record[column.unit])
        return column.reader if factor == 1 else Scaled(column.reader, factor)

    def _read_unit(self, column: Column) -> None:
        layout, index = self.layout, self.layout.positions[column.key]
        is_clock = column.quantity in ("time", "rate") and column.unit is None
        if not any(map(is_number, islice(filter(None, layout.cells(index)), SAMPLED))):
            if is_clock and any(
                cell for cell in layout.cells(index) if not column.is_missing(cell)
            ):
                self.clocks[column.key] = Unit("hours")  # Dates and durations give hours.
            return
        text, unit = self._in_header(column)
        if chosen := layout.grid.unit(index):
            text, unit = self._as_chosen(column, chosen, unit)
        unit = _suited(unit, column, text)
        self.units[column.key] = unit
        if text:
            layout.stated[column.key] = text
        if is_clock:
            self.clocks[column.key] = unit
        if unit.unknown and _may_hide_unit(column, text):
            problem = Text(
                "{text} above the column {column} is not understood, and is not "
                "applied. If it is a unit or a multiplier, state it in {columns}, or convert the "
                "numbers.",
                text=shown(text),
                column=layout.title(index),
                columns=named("columns"),
            )
            self._add(rules.UNKNOWN_UNIT, problem, column)

    def _in_header(self, column: Column) -> tuple[str, Unit]:
        """What the header and the row of units state, as text and as it is understood."""
        layout, index = self.layout, self.layout.positions[column.key]
        header = layout.header(index)
        text = column.unit_text(header)
        if layout.unit_row is not None:
            below = layout.grid.cell(layout.unit_row, index)
            if isinstance(below, str) and below != header:
                is_repeated = parse_unit(below).power and parse_unit(text).power
                text = below if is_repeated else f"{text} {below}".strip(" -—–")
        is_own = not isinstance(header, str) or column.is_headed(header, weakly=True)
        if is_own or parse_unit(text).is_stated or column.quantity not in ("time", "rate"):
            return text, parse_unit(text)
        # The user's own header may have its unit anywhere, as in Days between tests.
        whole = parse_unit(str(header), among_words=True)
        is_scaled = whole.power and column.quantity == "rate"
        return (str(header), whole) if whole.name or is_scaled else (text, parse_unit(text))

    def _as_chosen(self, column: Column, chosen: str, stated: Unit) -> tuple[str, Unit]:
        """The user's unit goes before the header's, but leaves its multiplier in doubt."""
        unit = parse_unit(chosen)
        if not stated.power or unit.power or column.quantity == "life":
            return chosen, unit
        text = Text(
            "The column {column} is read in {unit}, times the multiplier in its header. If the "
            "numbers include that already, take it out of the header.",
            column=self.layout.title(self.layout.positions[column.key]),
            unit=shown(chosen),
        )
        self._add(rules.OTHER_UNIT, text, column)
        return chosen, replace(unit, power=stated.power)

    def _about_titles(self, columns: list[Column]) -> None:
        """A unit in a title is not applied, since it may not be meant for every column."""
        layout = self.layout
        bare = [c for c in columns if c.quantity in ("time", "rate") or _is_fraction(c)]
        if not (bare := [each for each in bare if not self.units[each.key].is_stated]):
            return
        titles = (cell for row in layout.grid.rows[: max(layout.top, 0)] for cell in row)
        if title := next(
            (each for each in titles if isinstance(each, str) and ends_in_unit(each)), None
        ):
            text = Text(
                "The title {title} seems to state a unit, which is not applied: state it in the "
                "header of each column that it is meant for.",
                title=shown(title),
            )
            self._add(rules.UNKNOWN_UNIT, text, bare[0])

    def _factor(self, column: Column) -> Fraction:
        unit = self.units[column.key]
        if column.quantity in ("life", "stress"):
            return _ONE
        if _is_fraction(column):
            return Fraction(1, 10**unit.power) * self._percent(column, unit)
        if column.quantity is None:
            return Fraction(10**unit.power) if isinstance(column.reader, Whole) else _ONE
        if column.key in self.clocks and unit.is_thousand and unit.name and not self.to_hours:
            return _ONE
        if unit.name not in (*HOURS, None) and unit.is_thousand:
            # Thousands of km or cycles are a unit of their own, which is never changed.
            return _ONE
        size = Fraction(10**unit.power)
        wanted = column.unit or ("hours" if self.to_hours else None)
        if unit.name in HOURS and wanted in HOURS:
            size *= HOURS[unit.name] / HOURS[wanted]
        factor = size if column.quantity == "time" else 1 / size / 100**unit.is_percent
        if (unit.name, column.unit) == ("hours", "years"):
            text = Text(
                "The column {column} is converted to years at 8,760 h a year, as calendar time. If "
                "it holds operating hours, divide them by the operating hours of a year.",
                column=self.layout.title(self.layout.positions[column.key]),
            )
            self._add(rules.UNIT_CONVERTED, text, column)
        elif factor != 1 and column.key not in self.clocks:
            self._converted([column], "note")
        return factor

    def _percent(self, column: Column, unit: Unit) -> Fraction:
        """A cell in a percent format holds the fraction, so a number up to 1 may be either."""
        if not unit.is_percent:
            return _ONE
        layout, index = self.layout, self.layout.positions[column.key]
        numbers = [cell for cell in layout.cells(index) if type(cell) in (int, float)]
        if layout.grid.unit(index) or not numbers or any((as_number(n) or 0) > 1 for n in numbers):
            return Fraction(1, 100)
        text = Text(
            "The column {column} is headed %, and its numbers are read as fractions, as cells in a "
            "percent format hold them: {number} is {percent:.6g}%. If it is {number}%, state the "
            "unit % in {columns}.",
            column=layout.title(index),
            number=shown(numbers[0]),
            percent=100 * (as_number(numbers[0]) or 0),
            columns=named("columns"),
        )
        self._add(rules.PERCENT, text, column)
        return _ONE

    def _to_row(self, column: Column, wanted: str | None) -> Fraction:
        """Only a row in hours is converted: a header that says hours may stand for most rows."""
        stated = self.units[column.key].name
        if stated is None or wanted in (stated, None):
            return _ONE
        if wanted == "hours" and stated in HOURS:
            self._converted([column], "note")
            return HOURS[stated] if column.quantity == "time" else 1 / HOURS[stated]
        text = Text(
            "The column {column} states {stated}, but some rows are in {unit}. Their numbers are "
            "taken in their own unit.",
            column=self.layout.title(self.layout.positions[column.key]),
            stated=unit_name(stated),
            unit=unit_name(str(wanted)),
        )
        self._add(rules.OTHER_UNIT, text, column)
        return _ONE

    def _require_alike(self, columns: list[Column], rule: Rule) -> None:
        """For columns that keep their own unit. One that states none shares the others'."""

        def kind(column: Column) -> object:
            unit = self.units[column.key]
            if column.quantity == "stress":
                stated = self.layout.stated.get(column.key, "")
                return is_unit(stated) and folded(stated)
            return unit.name and (unit.name, unit.power)

        stating = [each for each in columns if kind(each)]
        if other := next((each for each in stating if kind(each) != kind(stating[0])), None):
            self._mixed(stating[0], other, rule)

    def _about_clocks(self, columns: list[Column]) -> None:
        named_ones = [each for each in columns if self.units[each.key].name]
        kinds = {c.key: "time" if (n := self.units[c.key].name) in HOURS else n for c in named_ones}
        if other := next((c for c in named_ones if kinds[c.key] != kinds[named_ones[0].key]), None):
            self._mixed(named_ones[0], other, rules.MIXED_UNITS)
        elif changed := [each for each in columns if self.factors[each.key] != 1]:
            # Thousands of hours may be the unit of the bare numbers too. A rate's 1E-6 may not.
            units = [(self.units[each.key], each.quantity) for each in changed]
            is_hours = all(
                unit.name in ("hours", None) and not (unit.is_thousand and quantity == "time")
                for unit, quantity in units
            )
            # A workbook's input cells are in hours. But one from before the drop-down lists may
            # have been kept in another unit throughout.
            grid = self.layout.grid
            is_stated = grid.span is not None and len(named_ones) == len(columns)
            is_stated &= bool(grid.roles) or len(self.clock_names) > 1
            is_certain = is_hours or is_stated or not self.to_hours
            self._converted(changed, "note" if is_certain else "check")
        elif named_ones and not self.to_hours and self.hours != 1:
            first = named_ones[0]
            is_thousand = self.units[first.key].is_thousand
            name = unit_name(str(self.units[first.key].name))
            text = Text(
                "The table's unit of time is {unit}, and so is that of the other arguments and of "
                "the results.",
                unit=Text("1000 × {unit}", unit=name) if is_thousand else name,
            )
            self._add(rules.UNIT_CONVERTED, text, first, "check" if is_thousand else "note")

    def _converted(self, columns: list[Column], severity: Severity) -> None:
        def sentence(column: Column) -> Iterator[Text]:
            stated = self.units[column.key].name
            wanted = column.unit if column.unit in HOURS else "hours"
            values = {
                "column": self.layout.title(self.layout.positions[column.key]),
                "unit": shown(self.layout.stated[column.key]),
            }
            if stated in HOURS and column.quantity == "rate" and (column.unit or self.to_hours):
                yield Text(
                    "The column {column} is converted from {unit} to a rate per hour.", **values
                )
            elif stated in HOURS and (column.unit or self.to_hours):
                yield Text(
                    "The column {column} is converted from {unit} to {wanted}.",
                    wanted=unit_name(wanted),
                    **values,
                )
            else:
                yield Text("The multiplier {unit} is applied to the column {column}.", **values)

        sentences = [each for column in columns for each in sentence(column)]
        if severity == "check":
            sentences.append(Text("Every time or rate with no stated unit is taken in hours."))
        self._add(rules.UNIT_CONVERTED, joined(sentences), columns[0], severity)

    def _mixed(self, first: Column, second: Column, rule: Rule) -> None:
        text = _mixed_text(
            *(self.layout.title(self.layout.positions[c.key]) for c in (first, second))
        )
        self._add(rule, text, second)

    def _add(
        self, rule: Rule, text: Text, column: Column, severity: Severity | None = None
    ) -> None:
        found = self.layout.about(self.layout.positions[column.key], rule, text, severity)
        if found not in self.diagnostics:
            self.diagnostics.append(found)


def unit_choices(columns: Sequence[Column], language: str) -> list[str]:
    """The units to offer for a table with these columns."""
    quantities = {each.quantity for each in columns}

    def names(*units: str) -> list[str]:
        return [words("units", each, language)[0] for each in units]

    choices = names(*HOURS) if quantities & {"time", "life"} else []
    if "rate" in quantities:
        choices += [
            f"1/{words('unit_symbols', each, language)[0]}" for each in ("hours", "days", "years")
        ]
        choices += ["FIT", f"1E-6/{words('unit_symbols', 'hours', language)[0]}"]
    elif choices:
        choices += names("cycles", "km", "miles")
    return choices + ["%"] * any(map(_is_fraction, columns))


def across_tables(conversions: Iterable[Conversion]) -> Iterator[Diagnostic]:
    """Two samples keep their own units, and so do a plan in hours and a log in cycles."""
    first_columns: dict[bool, tuple[object, str]] = {}
    for each in conversions:
        layout = each.layout
        for column in layout.present:
            unit, is_clock = each.units.get(column.key), column.key in each.clocks
            if not unit or not unit.name or not (is_clock or column.key == "value"):
                continue
            index = layout.positions[column.key]
            kind = (unit.name in HOURS or unit.name) if is_clock else (unit.name, unit.power)
            first_kind, first = first_columns.setdefault(is_clock, (kind, layout.title(index)))
            if kind != first_kind:
                text = _mixed_text(first, layout.title(index))
                yield layout.about(index, rules.MIXED_UNITS, text)
            break


def _mixed_text(first: str, second: str) -> Text:
    return Text(
        "The columns {first} and {second} state different units, which are not converted: give "
        "both in one unit.",
        first=first,
        second=second,
    )


def _is_fraction(column: Column) -> bool:
    return column.quantity == "fraction" or isinstance(column.reader, Probability)


def _suited(unit: Unit, column: Column, text: str) -> Unit:
    """A unit that the quantity cannot have is not understood. For a rate, min is a minimum."""
    if column.quantity == "time":
        is_unsuited = unit.is_reciprocal or unit.is_percent
    elif column.quantity == "rate":
        is_unsuited = unit.name == "minutes" and not unit.is_reciprocal
    elif _is_fraction(column):
        is_unsuited = unit.name is not None
    else:
        is_whole = isinstance(column.reader, Whole)
        is_unsuited = column.quantity is None and (
            unit.is_percent or (unit.power > 0 and not is_whole)
        )
    return Unit(unknown=text) if is_unsuited else replace(unit, is_reciprocal=False)


def _may_hide_unit(column: Column, text: str) -> bool:
    """A life or a stress has any unit. Over other plain numbers, only a multiplier matters."""
    if column.quantity in ("life", "stress"):
        return False
    unit = parse_unit(text, among_words=True)
    return bool(column.quantity or _is_fraction(column) or unit.power or unit.is_percent)
