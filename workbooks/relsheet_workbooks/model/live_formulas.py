"""A template's live cells: the text of each formula, and the value that the engine gives it."""

import math
import re

from relsheet.formulas import call, catalogue
from relsheet.formulas.cells.grid import Value
from relsheet.formulas.cells.readers import Number
from relsheet.text import Text
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.template import (
    INPUT_PREFIX,
    Inputs,
    Live,
    LiveTable,
    Product,
    Ref,
    Template,
    Use,
)

NO_ADD_IN = Text("No add-in: use relsheet run")


def formula_text(live: Live, template: Template, language: str) -> str:
    """The cell's formula as a workbook file stores it."""
    text = _text(live.use, template, language)
    if live.words:
        keywords = ",".join(map(_quoted, live.words))
        words = ",".join(_quoted(translate(word, language)) for word in live.words.values())
        text = f"CHOOSE(MATCH({text},{{{keywords}}},0),{words})"
    text = _guarded(text, translate(NO_ADD_IN, language))
    return f'=IF(ISBLANK({INPUT_PREFIX}{live.needs}),"",{text})' if live.needs else f"={text}"


def table_text(table: LiveTable, template: Template, language: str) -> str:
    return "=" + _guarded(_text(table.use, template, language), "")


def table_cells(table: LiveTable, inputs: Inputs) -> list[list[Value]]:
    """The header and the rows that the table shows for these inputs."""
    cells = _value(table.use, inputs)
    if not isinstance(cells, list) or len(cells) != table.rows + 1:
        raise ValueError(f"{table.use.formula} must give {table.rows} rows.")
    return cells


def _guarded(text: str, otherwise: str) -> str:
    """Only a missing add-in makes the test fail, so the formula's own errors still show.

    Each cell tests for itself: a shared cell would keep its stored answer until it is recalculated.
    """
    return f"IF(ISERROR(REL_KOFN(1,1,1)),{_quoted(otherwise)},{text})"


def value(live: Live, inputs: Inputs) -> Value:
    """What the cell shows for these inputs."""
    if live.needs and inputs[live.needs].is_blank:
        return None
    result = _value(live.use, inputs)
    if not isinstance(result, float | int | str | None):
        raise ValueError(f"{live.use.formula} gives more than one cell.")
    return translate(live.words[str(result)], inputs.language) if live.words else result


def _text(item: object, template: Template, language: str) -> str:
    if isinstance(item, Use):
        formula = catalogue.find(item.formula)
        given = formula.bind(**item.arguments)
        # An argument that is left out is passed as empty text: hosts differ on omitted ones.
        texts = [_text(given.get(each.name, ""), template, language) for each in formula.arguments]
        count = max(i for i, each in enumerate(formula.arguments, 1) if each.name in given)
        return f"{formula.name}({','.join(texts[:count])})"
    if isinstance(item, Product):
        names = [INPUT_PREFIX + each.name for each in item.factors if isinstance(each, Ref)]
        numbers = [repr(each) for each in item.factors if not isinstance(each, Ref)]
        blanks = ",".join(f"ISBLANK({name})" for name in names)
        return f'IF(OR({blanks}),"",{"*".join(names + numbers)})'
    if isinstance(item, Ref):
        return _reference(item, template, language)
    return _quoted(item or "") if isinstance(item, str | None) else repr(item)


def _reference(ref: Ref, template: Template, language: str) -> str:
    if any(each.name == ref.name for each in template.live_tables):
        return ref.name
    name = INPUT_PREFIX + ref.name
    table = next((each for each in template.tables if each.name == ref.name), None)
    if table is None:
        # Calc hands a single empty cell to a function as 0.
        argument = template.arguments[ref.name]
        if not argument.optional:
            return name
        is_number = isinstance(argument.reader, Number)
        return f'IF(ISBLANK({name}),"",{name})' if is_number else f'{name}&""'
    if ref.column is None:
        return f"{name}[#All]"
    title = re.sub(r"([\[\]#'])", r"'\1", translate(table.titles[ref.column], language))
    return f"{name}[[#Data],[{title}]]"


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _value(item: object, inputs: Inputs) -> object:
    if isinstance(item, Use):
        return call(item.formula, **{k: _value(v, inputs) for k, v in item.arguments.items()})
    if isinstance(item, Product):
        if any(isinstance(each, Ref) and inputs[each.name].is_blank for each in item.factors):
            return None
        return math.prod(inputs.read(f.name) if isinstance(f, Ref) else f for f in item.factors)
    if isinstance(item, Ref):
        for table in inputs.template.live_tables:
            if table.name == item.name:
                return table_cells(table, inputs)
        return inputs.column(item.name, item.column) if item.column else inputs[item.name]
    return item
