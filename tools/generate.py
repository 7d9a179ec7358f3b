"""Write the files that derive from the source: the templates and the reference pages."""

from pathlib import Path

from relsheet_workbooks import templates
from relsheet_workbooks.i18n import LANGUAGES
from relsheet_workbooks.xlsx import selfcheck
from relsheet_workbooks.xlsx.builder import build
from tools.reference import codes, reference


def generate(root: Path) -> list[Path]:
    written = []
    for name, text in (("formulas.md", reference()), ("codes.md", codes())):
        written.append(root / "docs" / name)
        written[-1].write_text(text, encoding="utf-8", newline="\n")
    for language in LANGUAGES:
        suffix = ".xlsx" if language == LANGUAGES[0] else f".{language}.xlsx"
        for kind in templates.kinds():
            written.append(root / "workbooks" / f"{kind}{suffix}")
            build(templates.find(kind), written[-1], language)
        written.append(root / "workbooks" / f"selfcheck{suffix}")
        selfcheck.build(written[-1], language)
    return written


if __name__ == "__main__":
    print(*generate(Path()), sep="\n")
