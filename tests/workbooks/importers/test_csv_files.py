"""CSV files as spreadsheets and people save them."""

import pytest

from relsheet import InputError
from relsheet.formulas import catalogue
from relsheet_workbooks.importers import text_files
from relsheet_workbooks.importers.csv_files import read_csv, read_csv_cells

TREE = catalogue.find("REL_SYSTEM").argument("tree")
LIST = catalogue.find("REL_MTBF_CURVES").argument("true_mtbf")
NODES = [
    ["node", "gate", "inputs", "probability"],
    ["верх", "and", "а;б", None],
    ["а", None, None, 0.9],
    ["б", None, None, 0.75],
]


@pytest.fixture
def read(tmp_path):
    def read(argument, text, encoding="utf-8", column=None):
        path = tmp_path / "data.csv"
        path.write_bytes(text.encode(encoding) if isinstance(text, str) else text)
        return argument.read(read_csv(path, argument, column))

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251"])
@pytest.mark.parametrize(
    "text",
    [
        "node,gate,inputs,probability\nверх,and,а;б,\nа,,,0.9\nб,,,0.75\n",
        'Узел, 1;;;\r\nNode;Gate;Inputs;Probability\r\nверх;И;"а;б";\r\n;;;\r\nа;;;0,9\r\nб;;;75%',
        "верх\tand\tа; б\t\rа\t\t\t0,9\rб\t\t\t0,75\r",
        'sep=|\nверх|and|а;б|\nа|||0.9\n"б"|||7,5E-01\n',
    ],
)
def test_a_table_in_any_encoding_and_dialect(read, text, encoding):
    assert read(TREE, text, encoding) == TREE.read(NODES)


@pytest.mark.parametrize(
    "text",
    [
        "40,5\n41\n1,234\n",
        "Stress, MPa\n40,5\n41\n1,234",
        "40.5,41,1.234",
        "40,5;41;1,234",
        '"40,5"\n41\n"1,234"',
    ],
)
def test_a_list_with_decimal_commas_or_separating_ones(read, text):
    assert read(LIST, text) == [40.5, 41, 1.234]


@pytest.mark.parametrize("column", ["MTBF, H", "2"])
def test_one_column_of_several(read, column):
    assert read(LIST, "unit;MTBF, h\nA;1,5\nB;20\n", column=column) == [1.5, 20]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("40,5", "not clear what separates"),
        ("value,status\n40,1\n41,0\n", "one column or one row"),
        ("1\n\n2\nx\n", r"data\.csv, line 4, column 1: true_mtbf is 'x'"),
        ("1,234\n2,345\n", "ambiguous"),
        ('1\n"2\n3\n', "line 2: .*quotation marks"),
        ("\n\n", "is empty"),
        ("Прочность\n1\n".encode() + b"\xff2", "line 3, is not text in utf-8"),
        (b"41.26\n42.54\n\x0044.31\n", "is damaged"),
        (b"PK\x03\x04....", "is not text"),
    ],
)
def test_a_doubtful_file_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(LIST, text)


def test_a_file_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(text_files, "MAX_BYTES", 5)
    with pytest.raises(InputError, match="over the limit"):
        read(LIST, "1\n2\n3\n")


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("hours\n410\n760\n", 3),
        ("hours,status\n410,F\n\n760,S\n", 4),
        ("after,by\n,90\n\n90,\n", 4),
    ],
)
def test_the_account_of_life_data_counts_neither_the_header_nor_empty_lines(tmp_path, text, last):
    (tmp_path / "data.csv").write_text(text, encoding="utf-8")
    found = read_csv_cells(tmp_path / "data.csv", catalogue.find("REL_LIFE_FIT").argument("data"))
    assert f"Entries read: 2, from lines 2 to {last}." in found.account
