"""Cells, ranges and results as JSON values, and back without loss."""

from dataclasses import asdict
from datetime import date, datetime, time, timedelta
from typing import Any

from relsheet.diagnostics import Diagnostic
from relsheet.formulas.cells.grid import Grid, OneColumn, Origin
from relsheet.text import Text

_KNOWN_OF_GRID = (
    "headed",
    "comma",
    "title",
    "roles",
    "units",
    "span",
    "hidden",
    "merged",
    "in_hours",
)


def encode(value: Any) -> Any:
    """Plain JSON for a cell, a `Grid`, or lists and dicts of them."""
    if isinstance(value, Text):
        return {"$": "text", "pattern": value.pattern, "values": encode(value.values)}
    if isinstance(value, list | tuple | range | OneColumn):
        return [encode(item) for item in value]
    if isinstance(value, dict):
        return {key: encode(item) for key, item in value.items()}
    if isinstance(value, Grid):
        origin = asdict(value.origin) if value.origin else None
        known = {name: encode(each) for name in _KNOWN_OF_GRID if (each := getattr(value, name))}
        return {"$": "grid", "rows": encode(value.rows), "origin": origin, **known}
    if isinstance(value, Diagnostic):
        return {"$": "diagnostic", "fields": encode(vars(value))}
    if isinstance(value, timedelta):
        return {"$": "duration", "seconds": value.total_seconds()}
    for kind in (datetime, date, time):
        if isinstance(value, kind):
            return {"$": kind.__name__, "iso": value.isoformat()}
    return value.item() if hasattr(value, "item") else value


def decode(value: Any) -> Any:
    """The inverse of `encode`."""
    if isinstance(value, list):
        return [decode(item) for item in value]
    if not isinstance(value, dict):
        return value
    match value.get("$"):
        case "text":
            return Text(value["pattern"], **decode(value["values"]))
        case "grid":
            origin = value["origin"] and Origin(**value["origin"])
            known = {name: value[name] for name in _KNOWN_OF_GRID if name in value}
            return Grid(decode(value["rows"]), origin, **known)
        case "diagnostic":
            return Diagnostic(**decode(value["fields"]))
        case "duration":
            return timedelta(seconds=value["seconds"])
        case "datetime":
            return datetime.fromisoformat(value["iso"])
        case "date":
            return date.fromisoformat(value["iso"])
        case "time":
            return time.fromisoformat(value["iso"])
    return {key: decode(item) for key, item in value.items()}
