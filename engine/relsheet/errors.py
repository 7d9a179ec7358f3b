"""The errors and warnings that reach users."""

from relsheet.text import nested

TIME_FORM = "time_form"
"""The code of an error that another number format of the cells may mend: date, time or number."""


class InputError(ValueError):
    """Input that cannot be calculated.

    Parameters
    ----------
    message : str
        Names the argument, its value and the remedy. `str(error)` gives it in English.
    argument : str, optional
        The argument at fault.
    row : int, optional
        The row at fault, counted from 0 over the data. With `argument`, it lets a caller that knows
        where the input came from add the cell's address.
    code : str, optional
        The kind of error, for a program to go by. A result that is withheld has the code of its
        diagnostic.

    Attributes
    ----------
    text : str
        The message as a front end shows it, ready to be translated.
    language : str or None
        The language of the workbook that held the input, if one did.

    Examples
    --------
    >>> import relsheet
    >>> relsheet.call("REL_KOFN", 2, 3, 90)
    Traceback (most recent call last):
    relsheet.errors.InputError: p is 90: enter a probability from 0 to 1; did you mean 90%?
    """

    def __init__(
        self,
        message: str,
        argument: str | None = None,
        row: int | None = None,
        code: str | None = None,
    ) -> None:
        super().__init__(message)
        self.text = message
        self.argument = argument
        self.row = row
        self.code = code
        self.language: str | None = None

    @property
    def cell(self) -> tuple[str, str] | None:
        """The sheet and the address of the cell at fault, if the message names one."""
        cells = (each.values for each in nested(self.text) if each.pattern == "{reference}")
        return next(((each["sheet"], each["cell"]) for each in cells), None)


class ConvergenceError(InputError):
    """A solver could not reach its tolerance for these inputs, so it gives no answer.

    Parameters
    ----------
    message, argument, row, code
        As for `InputError`.

    Examples
    --------
    >>> import relsheet
    >>> issubclass(relsheet.ConvergenceError, relsheet.InputError)
    True
    """


class ReliabilityWarning(UserWarning):
    """The data gives a reason to doubt a result, such as an outlier or a poor fit.

    The result holds the same text in its `warnings`, and more in its `diagnostics`. Formulas and
    the command line show that, and do not raise this.

    Examples
    --------
    >>> import warnings, relsheet
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", relsheet.ReliabilityWarning)
    ...     low = relsheet.weibull.fit([41.2, 44.0, 47.5, 49.1, 52.3]).quantile(0.001)
    >>> low.warnings[0].startswith("Extrapolation")
    True
    """


def text_of(error: BaseException) -> str:
    """An error's message, still translatable. Use it, not `str`, to put one in another message."""
    if isinstance(error, InputError):
        return error.text
    return error.args[0] if len(error.args) == 1 and isinstance(error.args[0], str) else str(error)
