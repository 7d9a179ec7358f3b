"""The configuration that puts the relsheet menu into Calc."""

from collections.abc import Mapping

from relsheet_addin.actions.buttons import BUTTONS, template_titles
from relsheet_addin.calc.configuration import component, localised, node, value
from relsheet_workbooks.i18n import translate

SERVICE = "org.relsheet.Menu"

_AFTER_A_LINE = ("update", "why")


def address(command: str) -> str:
    """What the menu dispatches. The command of a new workbook is `new-` and its kind."""
    return f"service:{SERVICE}?{command}"


def configuration(locales: Mapping[str, str]) -> str:
    """`locales` gives our language for each of Calc's."""

    def entry(title: str, body: str) -> str:
        titles = {locale: translate(title, language) for locale, language in locales.items()}
        context = value("Context", "com.sun.star.sheet.SpreadsheetDocument")
        return localised("Title", titles) + context + body

    def submenu(entries: list[str]) -> str:
        """Calc sorts the entries by the names of their nodes."""
        nodes = (node(f"m{number:02}", each) for number, each in enumerate(entries))
        return f'<node oor:name="Submenu">{"".join(nodes)}</node>'

    kinds = [
        entry(title, value("URL", address(f"new-{kind}")))
        for kind, title in template_titles().items()
    ]
    entries = []
    for key, button in BUTTONS.items():
        if key in _AFTER_A_LINE:
            entries.append(value("URL", "private:separator"))
        body = submenu(kinds) if key == "new" else value("URL", address(key))
        entries.append(entry(button.label, body))
    menu = node(SERVICE, entry("relsheet", submenu(entries)))
    return component(
        "Addons", f'<node oor:name="AddonUI"><node oor:name="OfficeMenuBar">{menu}</node></node>'
    )
