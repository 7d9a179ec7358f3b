"""The `relsheet` command. Exit status: 0 done, 2 bad input, 1 anything else."""

import errno
import io
import os
import sys
from collections.abc import Sequence

from relsheet.diagnostics import quietly
from relsheet.errors import InputError
from relsheet.text import Text
from relsheet_addin.cli.parser import build_parser, parse
from relsheet_workbooks.errors import OperationError
from relsheet_workbooks.i18n import describe, system_language, translate

__all__ = ["build_parser", "main"]


def main(argv: Sequence[str] | None = None) -> int:
    _write_utf8()
    arguments = sys.argv[1:] if argv is None else argv
    options = parse(arguments or ["--help"], system_language())
    # A command sets this anew once it knows its workbook's language.
    options.language = getattr(options, "lang", None) or system_language()
    try:
        with quietly():
            status = options.handler(options)
        sys.stdout.flush()
    except (InputError, OperationError) as error:
        print(f"relsheet: {describe(error, options.language)}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except OSError as error:
        if _is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        else:
            problem = Text("The system reports an error: {error}", error=str(error))
            print(f"relsheet: {translate(problem, options.language)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(f"relsheet: {translate(Text('interrupted.'), options.language)}", file=sys.stderr)
        return 1
    return int(status or 0)


def _write_utf8() -> None:
    """A redirected stream on Windows has a legacy code page, which lacks some of what we print."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="backslashreplace")


def _is_closed_pipe(error: OSError) -> bool:
    on_windows = os.name == "nt" and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or on_windows
