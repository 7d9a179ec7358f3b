"""What the calculation of a valve used and left out, in short sentences."""

from collections.abc import Iterator

from relsheet.text import Text, joined
from relsheet.valves.annexes.typical import TYPICAL
from relsheet.valves.inputs import listed
from relsheet_workbooks.model.template import Inputs
from relsheet_workbooks.templates.valves import tables
from relsheet_workbooks.templates.valves.case import ValveCase
from relsheet_workbooks.templates.valves.notation import number


def sentences(inputs: Inputs) -> list[str]:
    found = [*_parts(inputs)] if inputs.read("parts") else []
    others = [table for table in tables.TABLES if table not in (tables.PARTS, tables.STRUCTURE)]
    counts = [
        Text("{sheet}: {count}", sheet=table.sheet, count=len(rows))
        for table in others
        if (rows := inputs.read(table.name))
    ]
    if counts:
        found.append(Text("Further rows used. {counts}.", counts=joined(counts, "; ")))
    if kind := inputs.read("typical"):
        found.append(Text("Typical parts of Table {table}.", table=TYPICAL[kind].table))
        others.remove(tables.MODES)
    if empty := [table.sheet for table in (tables.PARTS, *others) if not inputs.read(table.name)]:
        found.append(Text("Empty, and so left out: {sheets}.", sheets=joined(empty, "; ")))
    return found


def _parts(inputs: Inputs) -> Iterator[str]:
    parts, gates, valve = inputs.read("parts"), inputs.read("structure"), ValveCase.of(inputs).valve
    units = [row["unit"] for row in parts]
    yield Text(
        "Rows of parts: {rows} (in hours: {hours}, in cycles: {cycles}, in years: {years}); "
        "parts in all: {total}.",
        rows=len(parts),
        total=sum(row["count"] or 1 for row in parts),
        **{unit: units.count(unit) for unit in ("hours", "cycles", "years")},
    )
    period, cycles = inputs.read("period"), inputs.read("cycles")
    if period:
        yield Text("Period: {hours} h.", hours=number(period, 12))
    if cycles is not None:
        yield Text("Cycles in it: {cycles}.", cycles=number(cycles, 12))
    nodes = (valve.tree[row["node"]] for row in gates)
    if redundant := [node.name for node in nodes if node.needed < len(node.inputs)]:
        yield Text(
            "Gates: {count}. Read as redundancy, where not all inputs must work: {nodes}.",
            count=len(gates),
            nodes=listed(redundant),
        )
    else:
        yield Text("Gates: {count}. No redundancy.", count=len(gates))
