"""The add-in's tab. The button `update` calls the macro `RelsheetUpdateClicked`, and so on."""

from typing import Any

from lxml.builder import ElementMaker  # type: ignore[import-not-found]

from relsheet_addin.actions.buttons import BUTTONS, template_titles
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.xlsx.package import parse, serialise

PART = "customUI/customUI.xml"

_SCHEMA = "http://schemas.microsoft.com/office/2006/01/customui"
_RELATIONSHIP = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"
_IMAGES = {
    "new": "FileNew",
    "update": "RefreshAll",
    "cancel": "CancelRequest",
    "report": "ExportWord",
    "why": "ErrorChecking",
    "check": "AcceptInvitation",
    "help": "Help",
}


def markup(language: str) -> bytes:
    make = ElementMaker(namespace=_SCHEMA, nsmap={None: _SCHEMA})

    def control(key: str) -> Any:
        macro = f"Relsheet{key.capitalize()}Clicked"
        label, tip = (translate(text, language) for text in BUTTONS[key])
        look = {"label": label, "supertip": tip, "imageMso": _IMAGES[key], "size": "large"}
        if key != "new":
            return make.button(look, id=f"{macro}Button", onAction=macro)
        entries = (
            make.button(
                {"tag": kind}, id=f"New_{kind}", label=translate(title, language), onAction=macro
            )
            for kind, title in template_titles().items()
        )
        return make.menu(look, *entries, id=f"{macro}Menu")

    group = make.group(*map(control, BUTTONS), id="RelsheetGroup", label="relsheet")
    tab = make.tab(group, id="RelsheetTab", label="relsheet")
    return serialise(make.customUI(make.ribbon(make.tabs(tab))))


def linked(relationships: bytes) -> bytes:
    """The package's relationships, with the type that belongs to the ribbon's schema."""
    root = parse(relationships)
    for link in root:
        if link.get("Target", "").lstrip("/") == PART:
            link.set("Type", _RELATIONSHIP)
    return serialise(root)
