"""A new user's way through Calc, from New workbook to the verdict, with a picture of each step.

`python -m tests.addin.calc.tour DIR` saves `calc-STEP.png` and `calc-STEP.ru.png` into DIR.
"""

import sys
import tempfile
import time
from pathlib import Path

from relsheet_addin.actions.buttons import BUTTONS
from relsheet_workbooks import templates
from relsheet_workbooks.i18n import translate
from tests.addin.calc.screen import screen, until

KIND = "mtbf"
FILE = "pump.xlsx"
TYPED = "NK-200"
LOCALES = {"en": "en-US", "ru": "ru"}


def item_field():
    return next(f"in_{each.name}" for each in templates.find(KIND).fields if each.wide)


def tour(user, language, picture):
    """Returns the message of Update results. `picture` is called with the name of each step."""
    calc = user.calc
    new, update, cancel = (
        translate(BUTTONS[key].label, language) for key in ("new", "update", "cancel")
    )
    title = translate(templates.find(KIND).title, language)
    user.choose(new)
    until(lambda: calc.find(title), "the list of templates")
    picture("menu")
    user.click(title)
    until(calc.dialog_is_active, "the file dialog")
    user.keys("ctrl+a")
    user.type(FILE)
    user.keys("Return")
    assert until(calc.turn_to_new, "the new workbook") == FILE
    user.focus(FILE)
    user.xdotool("mousemove", 600, 400)  # Away from the toolbar, which would show a tip.
    calc.select(item_field())
    picture("inputs")
    user.type(TYPED)  # With no Enter: the cell is still being edited.
    user.choose(update)
    until(lambda: calc.message() or calc.find(cancel), "the progress bar")
    picture("progress")
    message = user.message()
    picture("updated")
    user.answer()
    calc.select("out_decision")
    picture("verdict")
    calc.scroll_to_chart()
    picture("chart")
    return message


def save_pictures(folder, language):
    with tempfile.TemporaryDirectory() as home, screen(Path(home), LOCALES[language]) as user:

        def picture(step):
            time.sleep(3)  # For Calc to draw.
            user.save(folder / f"calc-{step}{'' if language == 'en' else '.ru'}.png")

        user.command("check")
        until(user.calc.turn_to_new, "the self-check workbook")
        picture("checked")
        user.calc.show()
        tour(user, language, picture)


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
    for each in sys.argv[2:] or LOCALES:
        save_pictures(Path(sys.argv[1]), each)
