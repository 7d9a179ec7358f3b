"""Make and calculate every template with its example: `python -m relsheet_addin.demo FOLDER`."""

import sys
from pathlib import Path

from relsheet.text import Text
from relsheet_addin import cli
from relsheet_addin.cli.running import shortened
from relsheet_workbooks import templates
from relsheet_workbooks.i18n import system_language, translate
from relsheet_workbooks.xlsx.builder import build
from relsheet_workbooks.xlsx.writeback import backup_path, open_on_results, own_sheets


def main(folder: Path, language: str = "en") -> int:
    """A workbook that is there already may hold the user's inputs, so it is only run again."""
    folder.mkdir(parents=True, exist_ok=True)
    status = 0
    for kind in sorted(templates.kinds(), key=lambda kind: kind != "mtbf"):
        path = folder / f"{kind}.xlsx"
        print(f"\n{translate(templates.find(kind).title, language)}", flush=True)
        if is_new := not path.exists():
            build(templates.find(kind), path, language)
        status = cli.main(["run", str(path), "--local"]) or status
        if is_new and own_sheets(path):
            backup_path(path).unlink(missing_ok=True)
            open_on_results(path)
        if kind == "valves":
            status = cli.main(["report", str(path)]) or status
    first = folder / "mtbf.xlsx"
    advice = Text(
        "Open {file}. Change its yellow cells, save and close it, then: {command} run {file}",
        file=str(first),
        command=str(shortened(Path(sys.executable).with_name("relsheet"))),
    )
    print(f"\n{translate(advice, language)}")
    return status


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), system_language()))
