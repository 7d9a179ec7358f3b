"""What a front end is to do next, and what it shows meanwhile."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from relsheet.errors import InputError, text_of
from relsheet_addin import live
from relsheet_workbooks.errors import OperationError
from relsheet_workbooks.i18n import translate


class ButtonReply(NamedTuple):
    """One step of a command. Excel's VBA knows the fields by their positions.

    Attributes:
        state: "running" asks to be polled again, and "ready" to bring the results in.
        sheet, cell: The cell at fault, which is to be selected.
        file: A workbook to open.
        percent: How much of a running job is done.
    """

    state: Literal["running", "ready", "done", "failed"]
    text: str = ""
    sheet: str = ""
    cell: str = ""
    file: str = ""
    percent: int = 0

    def translated(self, language: str) -> "ButtonReply":
        return self._replace(text=translate(self.text, language))


def answered(step: Callable[[], ButtonReply], language: str) -> ButtonReply:
    """A step's reply, or its refusal, in words. A refusal takes its workbook's language."""
    try:
        return step().translated(language)
    except (InputError, OperationError, OSError) as error:
        sheet, cell = getattr(error, "cell", None) or ("", "")
        reply = ButtonReply("failed", text_of(error), sheet, cell)
        return reply.translated(getattr(error, "language", None) or language)
    except Exception as error:  # A button has no terminal to show a traceback in.
        return ButtonReply("failed", live.fault(error)).translated(language)
