"""A template's live cells: the text of each formula, and the value that the engine gives it."""

import math

from relsheet.formulas import call, catalogue
from relsheet.formulas.cells.grid import Value
from relsheet.formulas.cells.readers import Number
from relsheet.formulas.cells.roles import ABOVE
from relsheet.formulas.spec import COLUMNS, CONFIRMED
from relsheet.text import Text
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.template import (
    CHOICES_PREFIX,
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
    text = _text(live.use, template)
    if live.words:
        keywords = ",".join(map(_quoted, live.words))
        words = ",".join(_quoted(translate(word, language)) for word in live.words.values())
        text = f"CHOOSE(MATCH({text},{{{keywords}}},0),{words})"
    text = _guarded(text, translate(NO_ADD_IN, language))
    return f'=IF(ISBLANK({INPUT_PREFIX}{live.needs}),"",{text})' if live.needs else f"={text}"


def table_text(table: LiveTable, template: Template) -> str:
    return "=" + _guarded(_text(table.use, template), "")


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


def _text(item: object, template: Template) -> str:
    if isinstance(item, Use):
        formula = catalogue.find(item.formula)
        given = formula.bind(**_arguments(item, template))
        tables = [name for name, each in given.items() if _is_table(each, template)]
        if tables:
            given[COLUMNS.name] = "; ".join(f"{ABOVE}={name}" for name in tables)
        # An argument that is left out is passed as empty text: hosts differ on omitted ones.
        texts = [_text(given.get(each.name, ""), template) for each in formula.arguments]
        count = max(i for i, each in enumerate(formula.arguments, 1) if each.name in given)
        return f"{formula.name}({','.join(texts[:count])})"
    if isinstance(item, Product):
        names = [INPUT_PREFIX + each.name for each in item.factors if isinstance(each, Ref)]
        numbers = [repr(each) for each in item.factors if not isinstance(each, Ref)]
        blanks = ",".join(f"ISBLANK({name})" for name in names)
        return f'IF(OR({blanks}),"",{"*".join(names + numbers)})'
    if isinstance(item, Ref):
        return _reference(item, template)
    return _quoted(item or "") if isinstance(item, str | None) else repr(item)


def _arguments(use: Use, template: Template) -> dict[str, object]:
    """What the user has confirmed counts in every formula that reads one of their tables."""
    has_table = any(_is_table(each, template) for each in use.arguments.values())
    return {**({CONFIRMED.name: Ref("confirmed")} if has_table else {}), **use.arguments}


def _is_table(item: object, template: Template) -> bool:
    return isinstance(item, Ref) and any(each.name == item.name for each in template.tables)


def _reference(ref: Ref, template: Template) -> str:
    if any(each.name == ref.name for each in template.live_tables):
        return ref.name
    name = INPUT_PREFIX + ref.name
    if not _is_table(ref, template):
        # Calc hands a single empty cell to a function as 0.
        argument = template.arguments[ref.name]
        if not argument.optional:
            return name
        is_number = isinstance(argument.reader, Number)
        return f'IF(ISBLANK({name}),"",{name})' if is_number else f'{name}&""'
    # The rectangle around both takes in the drop-down lists, and columns pasted beside the table.
    return f"{CHOICES_PREFIX}{ref.name}:{name}[#All]"


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _value(item: object, inputs: Inputs) -> object:
    if isinstance(item, Use):
        return call(
            item.formula,
            **{k: _value(v, inputs) for k, v in _arguments(item, inputs.template).items()},
        )
    if isinstance(item, Product):
        if any(isinstance(each, Ref) and inputs[each.name].is_blank for each in item.factors):
            return None
        return math.prod(inputs.read(f.name) if isinstance(f, Ref) else f for f in item.factors)
    if isinstance(item, Ref):
        for table in inputs.template.live_tables:
            if table.name == item.name:
                return table_cells(table, inputs)
        return inputs[item.name]
    return item
