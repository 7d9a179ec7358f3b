"""`new --from --columns`, and `run --json`."""

import json

import pytest

from relsheet_addin.cli import main
from tests.support.edits import Pasted, editing, field
from tests.support.tables import table, weibull_fit
from tests.support.workbooks import make


def run_json(path, capsys):
    capsys.readouterr()
    assert main(["run", str(path), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_file_with_its_own_headers_becomes_a_workbook(tmp_path, capsys, language):
    source, path = tmp_path / "returns.csv", tmp_path / "returns.xlsx"
    lines = "Load;Run;Code 3;312;F 5;545;F 2;701;S 4;868;F 2;1034;F 7;1220;S"
    source.write_text(lines.replace(" ", "\n"), encoding="utf-8")
    options = ["--from", str(source), "--columns", "value=Run; status=3", "--lang", language]
    assert main(["new", "weibull", str(path), *options]) == 0
    with editing(path) as book:
        field(book, "method").value, field(book, "x").value = "mle", None
    result = run_json(path, capsys)
    assert list(result) == ["answer", "status", "figures", "diagnostics", "sheets"]
    right = weibull_fit([312, 545, 868, 1034], [701, 1220])
    assert {key: result["figures"][key] for key in right} == pytest.approx(right, rel=1e-5)
    (unused,) = (each for each in result["diagnostics"] if each["code"] == "unused_column:load")
    assert (result["status"], unused["severity"], "Load" in unused["text"]) == (
        "check",
        "check",
        True,
    )


def test_a_withheld_result_is_a_finished_run_with_no_verdict(tmp_path, capsys):
    log = Pasted(table("Unit|Start|Stop|Failed|Of which failed // A|0|90000|no|2"))
    result = run_json(make("mtbf", tmp_path / "log.xlsx", item="Drive", log=log), capsys)
    assert result["status"] == "withheld"
    assert result["diagnostics"][0]["code"] == "unsupported_column:of_which_failed"
    assert result["answer"].startswith("No verdict")
    assert (result["figures"]["decision"], result["figures"]["mtbf_lower"]) == ("withheld", None)
