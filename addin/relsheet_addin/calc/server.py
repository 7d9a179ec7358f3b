"""Calculates for the extension: `python -m relsheet_addin.calc.server`.

A request is a line of JSON with `format`, `name`, `arguments` and `language`. The reply is a line
with `answer`, or with `error` and `reason`. A request of the menu has `step` in place of `name`:
see `buttons`. The process ends when Calc closes its input.
"""

import json
import os
import sys
from collections.abc import Mapping
from typing import Any

from relsheet.formulas.cells import codec
from relsheet.text import Text
from relsheet_addin import live
from relsheet_workbooks.i18n import translate

FORMAT_VERSION = 1
"""Of the requests. An installed extension outlives an upgrade of relsheet."""


def reply(request: Mapping[str, Any]) -> dict[str, object]:
    if request.get("format") != FORMAT_VERSION:
        reason = Text(
            "The extension is from another version of relsheet: run `relsheet install calc`."
        )
        return {"error": "#N/A", "reason": translate(reason, request.get("language", "en"))}
    if "step" in request:
        from relsheet_addin.calc import buttons

        return buttons.reply(request["step"], request["arguments"], request["language"])
    arguments = codec.decode(request["arguments"])
    outcome = live.evaluate(request["name"], arguments, request["language"])
    if isinstance(outcome, live.Refusal):
        return {"error": outcome.code, "reason": outcome.reason}
    return {"answer": outcome}


def main() -> None:
    # Whatever a library prints, from Python or from C, must not be taken for a reply.
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as replies:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        for line in sys.stdin.buffer:
            replies.write(json.dumps(reply(json.loads(line))).encode("ascii") + b"\n")
            replies.flush()


if __name__ == "__main__":
    main()
