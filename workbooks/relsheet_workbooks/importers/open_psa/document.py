"""The definitions in an Open-PSA file, and errors that point into it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lxml import etree

from relsheet import InputError
from relsheet.formulas.cells.readers import at
from relsheet.text import Text
from relsheet_workbooks.importers.text_files import read_bytes
from relsheet_workbooks.xlsx.package import Element

_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_EVENTS = ("define-gate", "define-basic-event", "define-house-event")
_REMARKS = ("label", "attributes")


class ModelFile:
    """`events` holds the gates, basic events and house events by name."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.events: dict[str, Element] = {}
        self.parameters: dict[str, Element] = {}
        self._collect(self._root())

    def _root(self) -> Element:
        parser = etree.XMLParser(
            resolve_entities=False,
            load_dtd=False,
            no_network=True,
            remove_comments=True,
            remove_pis=True,
        )
        try:
            root = etree.fromstring(read_bytes(self.path), parser)
        except etree.XMLSyntaxError as error:
            problem = Text(
                "it is not well-formed XML ({why}): export the model again.", why=error.msg
            )
            raise at(str(self.path), problem) from None
        if _may_have_entities(root):
            problem = Text(
                "it has a DOCTYPE with entities or with another file, which are never read: write "
                "their values out, and remove it."
            )
            raise at(str(self.path), problem)
        if root.tag != "opsa-mef":
            problem = Text(
                "it starts with <{tag}>, and an Open-PSA model starts with <opsa-mef>.",
                tag=root.tag,
            )
            raise at(str(self.path), problem)
        return root

    def _collect(self, container: Element) -> None:
        for element in content(container):
            if element.get("role") == "private":
                raise self.unsupported(element, 'role="private"')
            if element.tag in _CONTAINERS:
                self._collect(element)
            elif element.tag in (*_EVENTS, "define-parameter"):
                known = self.events if element.tag in _EVENTS else self.parameters
                name = self.name(element)
                if known.setdefault(name, element) is not element:
                    raise self.error(
                        element, Text("{name} is defined twice: remove one.", name=repr(name))
                    )
            else:
                raise self.unsupported(element)

    def name(self, element: Element) -> str:
        if name := element.get("name", "").strip():
            return name
        raise self.error(element, Text("<{tag}> has no name: give it one.", tag=element.tag))

    def label(self, name: str) -> str | None:
        text = self.events[name].findtext("label") if name in self.events else None
        return " ".join((text or "").split()) or None

    def definition(self, reference: Element) -> Element:
        """What a reference to an event or a parameter stands for."""
        name = self.name(reference)
        known = self.parameters if reference.tag == "parameter" else self.events
        if name not in known:
            problem = Text(
                "{name} is not defined in this file: put the whole model into one file.",
                name=repr(name),
            )
            raise self.error(reference, problem)
        return known[name]

    def parts(self, element: Element, count: int) -> list[Element]:
        """What an element holds, which must be so many things."""
        found = list(content(element))
        if len(found) != count:
            problem = Text(
                "<{tag}> is read with {count} formulas or values inside it, and has {found}.",
                tag=element.tag,
                count=count,
                found=len(found),
            )
            raise self.error(element, problem)
        return found

    def error(self, element: Element, problem: str) -> InputError:
        place = Text("{file}, line {line}", file=str(self.path), line=element.sourceline)
        return at(place, problem)

    def unsupported(self, element: Element, what: str | None = None) -> InputError:
        problem = Text(
            "{what} is not supported: write it with plain gates and values, or remove it.",
            what=what or f"<{element.tag}>",
        )
        return self.error(element, problem)


def _may_have_entities(root: Element) -> bool:
    """The format's own examples begin with a bare <!DOCTYPE opsa-mef>, which declares nothing."""
    dtd: Any = root.getroottree().docinfo.internalDTD
    return dtd is not None and bool(dtd.system_url or dtd.external_id or dtd.entities())


def content(element: Element) -> Iterator[Element]:
    return (each for each in element if each.tag not in _REMARKS)
