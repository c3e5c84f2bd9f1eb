from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook

from service_life.core import Refusal
from service_life.core.tables.keyed import by_key, find_table
from sheet_support import write_table

COLUMNS = {"name": ["Name"], "life": ["Life", "Years"]}
FORMULAS = ["=1+1", "+1", "-1", "@A1", "'=1"]


def read_table(path, columns, required, encoding="", **options):
    return by_key(find_table(path, columns, required, encoding=encoding), columns, **options)


def cells(path, **options):
    return [tuple(record.cells.values()) for record in read_table(path, COLUMNS, ["life"], **options).records]


@pytest.mark.parametrize(
    "data",
    [
        'Name,Life\nTür,"12,5"\n'.encode(),
        "Name;Life\r\nTür;12,5\r\n".encode("cp1252"),
        "Name\tLife\rTür\t12,5".encode("utf-16"),
        "Name|Life\nTu\u0308r|12,5".encode("utf-8-sig"),
        "sep=;\nLives, as of May\n\n NAME ;years (y);Cost\n;;\nTür\xa0; 12,5;3\n NAME ;years (y);Cost\n".encode(),
    ],
)
def test_csv_as_people_save_it(tmp_path, data):
    (path := tmp_path / "t.csv").write_bytes(data)
    assert cells(path) == [("Tür", "12,5")]


def test_a_workbooks_table_is_found_and_its_rows_keep_their_numbers(tmp_path):
    book = Workbook()
    book.active.append(["Cover page"])
    sheet = book.create_sheet()
    for row in (["Title"], [], ["Name", "Life"], ["A", 0.1 + 0.2], [], ["B", datetime(2024, 10, 12)], ["C", "=B4*2"]):
        sheet.append(row)
    book.save(path := tmp_path / "t.xlsx")
    assert cells(path) == [("A", "0.3"), ("B", "2024-10-12"), ("C", "=B4*2")]
    table = read_table(path, COLUMNS, ["life"])
    assert (
        str(table.refusal(table.records[1], "life", Refusal("empty-cell")))
        == "t.xlsx, row 6, column 'Life': it is empty"
    )


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("t.csv", b" \n", "t.csv is empty"),
        ("t.csv", b"Name,Cost\nA,1", "no header row with 'Life'"),
        ("t.csv", b"Name,Life\nA,12,5", "row 2: it has more cells than the header"),
        ("t.csv", b'Name,Life\n"A,1\nB,2', "row 2: a quote is opened and never closed"),
        ("t.csv", b"Life,Years\n1,2", "the columns 'Life' and 'Years' mean the same"),
        ("t.xlsx", b"PK\x03\x04cut short", "cannot be read as a workbook"),
        ("t.xlsx", b"\xd0\xcf\x11\xe0", "old or password-protected"),
        ("t.xls", b"x", "not a CSV, XLSX or ODS file"),
        ("t.csv", None, "cannot read"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, name, data, message):
    if data is not None:
        (tmp_path / name).write_bytes(data)
    with pytest.raises(Refusal, match=message):
        cells(tmp_path / name)


def test_of_repeatable_columns_the_leftmost_counts(tmp_path):
    (path := tmp_path / "t.csv").write_text("Name,Life,Name\nA,1,B")
    assert cells(path, repeatable=["name"]) == [("A", "1")]


def test_a_workbook_holds_no_formulas(tmp_path):
    write_table(path := tmp_path / "t.xlsx", ["Name", "Life"], [[text, -1] for text in FORMULAS])
    rows = list(load_workbook(path).active.iter_rows(min_row=2))
    assert [(name.value, name.data_type, life.value) for name, life in rows] == [(text, "s", -1) for text in FORMULAS]


def test_a_csv_file_holds_no_formulas(tmp_path):
    write_table(path := tmp_path / "t.csv", ["Name", "Life"], [[text, -1] for text in FORMULAS])
    assert path.read_text("utf-8-sig").splitlines()[1:] == [f"'{text},-1" for text in FORMULAS]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".ods"])
@given(st.lists(st.text("aü1=+-@'\",;|\t\n ").map(str.strip), max_size=5))
def test_what_is_written_is_read(tmp_path, suffix, names):
    write_table(path := tmp_path / f"t{suffix}", ["Name", "Life"], [[name, 1] for name in names])
    assert cells(path) == [(name, "1") for name in names]


@pytest.mark.parametrize(
    ("name", "message"), [("t.xls", "must end in .xlsx, .ods or .csv"), ("no/t.csv", "cannot write")]
)
def test_a_bad_place_to_write_is_refused(tmp_path, name, message):
    with pytest.raises(Refusal, match=message):
        write_table(tmp_path / name, ["Name"], [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@given(
    st.lists(st.sampled_from(["Tür", "DURÉE", "Œil", "Ö", "£450", "€12/m²", "20–30", "Ø110 45°", "Roof"]), min_size=1),
    st.sampled_from(",;\t|"),
    st.integers(0, 8),
)
def test_the_usual_encodings_are_told_apart(tmp_path, encoding, names, separator, empty_cells):
    rows = [["Name", "Life"], *([name, "1", *[""] * empty_cells] for name in names)]
    (path := tmp_path / "t.csv").write_bytes("\r\n".join(map(separator.join, rows)).encode(encoding))
    assert cells(path) == [(name, "1") for name in names]


def test_an_option_names_any_other_encoding(tmp_path):
    (path := tmp_path / "t.csv").write_bytes("Name,Life\n外壁,1".encode("shift_jis"))
    assert cells(path, encoding="Shift-JIS") == [("外壁", "1")]
    for encoding, message in (("utf-8", "not in the encoding utf-8"), ("base64", "not an encoding")):
        with pytest.raises(Refusal, match=message):
            cells(path, encoding=encoding)


def test_no_row_is_lost_to_a_fuller_header_further_down(tmp_path):
    (path := tmp_path / "t.csv").write_text("Life,\n30,\n\nLife,Name\n40,B")
    assert cells(path) == [("30",), ("Life",), ("40",)]


def test_a_byte_that_windows_lacks_spoils_only_itself(tmp_path):
    (path := tmp_path / "t.csv").write_bytes(b"Name,Life\nT\x81r \x80,20\x9630")
    assert cells(path) == [("T\ufffdr €", "20–30")]


@pytest.mark.parametrize("rest", ['A;1;a, b, c, d, e, f, 5,"', "A;1\nName;Life;Note;"])
def test_neither_a_quote_in_a_note_nor_a_repeated_header_is_in_the_way(tmp_path, rest):
    (path := tmp_path / "t.csv").write_text(f"Name;Life;Note\n{rest}\n")
    assert cells(path) == [("A", "1")]


def test_a_stray_nul_does_not_make_a_file_utf_16(tmp_path):
    (path := tmp_path / "t.csv").write_bytes(b"Name,Life\nA\0,1\nB,2\0\0\0")
    assert cells(path)[1] == ("B", "2")
