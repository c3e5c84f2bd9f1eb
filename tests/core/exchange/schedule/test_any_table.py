import zipfile
from datetime import date, datetime

import pytest
from openpyxl import load_workbook

from ifc_support import Small
from service_life import core
from service_life.core.tables import grids
from sheet_support import imported, preview, workbook


@pytest.fixture
def small():
    small = Small()
    for wall, tag in zip(small.walls, ("W-1", "W-2", "W-2"), strict=True):
        wall.Tag = tag
    reference = small.model.create_entity("IfcClassificationReference", None, "EF_25_10", "Walls")
    small.add("IfcRelAssociatesClassification", RelatedObjects=[small.type], RelatingClassification=reference)
    return small


@pytest.fixture
def table(small, tmp_path):
    def read(text, *arguments, encoding="utf-8", **options):
        (path := tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return preview(small.model, path, *arguments, **options)

    return read


def news(found):
    assert (found.obstacle, found.bad_cells, found.unmatched) == ("", (), ())
    return [(each.subject, each.new) for each in found.differences]


@pytest.mark.parametrize(
    ("heading", "cell", "subject"),
    [
        ("GUID", "{id}", "Wall A"),
        ("Ref", "{id}", "Wall A"),
        ("TAG", "w-1", "Wall A"),
        ("Name", "wall  b", "Wall B"),
        ("Type name", "WALL TYPE", "Wall type"),
        ("Material", "brick", "Brick"),
        ("Uniclass", "EF_25_10 : Walls", "Wall type"),
        ("Name,Type", "Outer walls,Wall type", "Wall type"),
    ],
)
def test_rows_match(small, table, heading, cell, subject):
    assert news(table(f"{heading},Life\n{cell.format(id=small.wall.GlobalId)},30")) == [(subject, "30")]


def test_the_preview_lists_what_is_wrong_and_keeps_the_good_cells(table):
    found = table(
        "Tag,Life,Installed\nW-1,thirty,2010\nW-2,30,\nW-9,30,\n\nWall B,40,31/02/2010\nWall B,41,\nWall C,,n/a"
    )
    assert [each[1:] for each in found.differences] == [
        ("Wall A", "occurrence", "Installation date", "", "2010-01-01"),
        ("Wall B", "occurrence", "Reference life", "", "40"),
    ]
    assert [each.text for each in found.unmatched] == [
        "t.csv, row 3: 2 elements have the tag 'W-2'",
        "t.csv, row 4: nothing in the model has the tag 'W-9'",
    ]
    assert [each[1:] for each in found.bad_cells] == [
        (2, "Life", "'thirty' is not a number"),
        (6, "Installed", "'31/02/2010' is not a day in the calendar (day 31 of month 2)"),
        (7, "Life", "row 6 already gives Wall B 40"),
    ]


def test_headings_that_are_not_recognised_can_be_mapped(table):
    text = "Survey of May\n\nThing;Lasts;Cost\nW-1;12,5;7"
    found = table(text)
    assert "no column of GlobalIds" in found.obstacle
    assert [each[:2] for each in found.headings] == [("Thing", "ignore"), ("Lasts", "ignore"), ("Cost", "Cost")]
    assert news(table(text, {"thing": "tag", "Lasts": "Reference life", "Cost": "ignore"})) == [("Wall A", "12.5")]
    for mapping, message in (({"Thang": "tag"}, "no column 'Thang'"), ({"Thing": "hue"}, "'hue' is not a meaning")):
        with pytest.raises(core.Refusal, match=message):
            table(text, mapping)


def test_every_meaning_of_the_menu_can_be_chosen(table):
    for key, label in core.column_meanings():
        assert table("One,Two\na,b", {"Two": key}).headings[1][:3] == ("Two", key, label)


def test_two_columns_of_one_meaning_are_not_chosen_between(table):
    found = table("Tag,Life,Lifespan,Installed\nW-1,10,20,2010")
    assert ([each.field for each in found.differences], found.bad_cells[0].column) == (
        ["Installation date"],
        "Lifespan",
    )
    assert news(table("Tag,Life,Lifespan\nW-1,10,20", {"Lifespan": "reference_life"})) == [("Wall A", "20")]


def test_the_target_moves_values_between_types_and_occurrences(table):
    walls = ["Wall A", "Wall B", "Wall C"]
    assert [each for each, _ in news(table("Type,Life\nWall type,9", target="occurrence"))] == walls
    assert [each for each, _ in news(table("Type,Installed\nWall type,2010"))] == walls
    assert [each for each, _ in news(table("Tag,Life,Installed\nW-1,9,2010", target="type"))] == ["Wall type", "Wall A"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('Name,Life,Installed\nWall A,"12,5",2010-04-21', "utf-8-sig"),
        ("Übersicht;;\r\n;;\r\nNAME;LEBENSDAUER;EINBAUDATUM\r\n;;\r\nWall A;12,5;21.04.2010\r\n", "cp1252"),
        ("name\tlife (months)\tinstalled\nWall A\t150\t4/21/2010 9:00 AM", "utf-16"),
        ("Name,Life in months,Installed\nWall A,150,40289", "utf-8"),
        ('Name,Life,Unit,Installed\nWall A,150,months,"April 21st, 2010"', "utf-8"),
        ("Name,Life,Installed\nWall A,12.5 years,21-Apr-10", "utf-8"),
        ("Name,Life,Installed\n,[months],\nWall A,150,2010/04/21", "utf-8"),
        ("Name,Life（months）,Installed\nWall A,150,21 avril 2010", "utf-8"),
        ("Name|Life|Installed\nWall A|P12Y6M|20100421", "utf-8"),
    ],
)
def test_tables_as_people_save_them(table, text, encoding):
    assert news(table(text, encoding=encoding)) == [("Wall A", "12.5"), ("Wall A", "2010-04-21")]


def test_a_workbooks_dates_percentages_and_sheets(small, tmp_path):
    rows = [["Lives"], [], ["Name", "Utilization", "Installed"], ["Wall A", 0.15, datetime(2010, 4, 21, 9)]]
    survey = ["Name|Date|Condition|Scale", ["Wall B", date(2020, 3, 4), 0.8, "100 to 0"]]
    path = workbook(tmp_path / "t.xlsx", Cover=["Hello"], Lives=rows, Old=["Name|Life", "Wall C|5"], Survey=survey)
    book = load_workbook(path)
    book["Old"].sheet_state = "hidden"
    book["Lives"]["B4"].number_format = book["Survey"]["C2"].number_format = "0%"
    book.save(path)
    found = preview(small.model, path)
    assert news(found) == [("Wall A", "0.15"), ("Wall A", "2010-04-21"), ("Wall B", "80% (100 to 0)")]
    assert found.change.notes == ("the hidden sheet Old was not read",)


def test_a_date_that_reads_two_ways_is_settled_by_its_column_or_the_user(table):
    text = "Name,Installed\nWall A,03/04/2010\n"
    found = table(text)
    assert (found.differences, found.needs_date_order) == ((), True)
    assert "could be day first or month first" in found.bad_cells[0].reason
    assert (
        news(table(text + "Wall B,13/04/2010"))[0][1] == news(table(text, date_order="day-first"))[0][1] == "2010-04-03"
    )
    assert news(table(text + "Wall B,04/13/2010"))[0][1] == "2010-03-04"
    assert table(text + "Wall B,04/13/2010\nWall C,13/04/2010").needs_date_order


@pytest.mark.parametrize(
    ("first", "second", "amount"),
    [("1.200", "9,50", 1200), ("1,200", "9.50", 1200), ("1,200", "9,50", 1.2), ("€ 1 200,50", "9", 1200.5)],
)
def test_a_number_that_reads_two_ways_is_settled_by_its_column(table, first, second, amount):
    assert news(table(f"Name;Cost\nWall A;{first}\nWall B;{second}"))[0][1] == f"{amount} per item"


@pytest.mark.parametrize("cell", ["1.200", "1,200"])
def test_or_else_it_is_a_bad_cell(table, cell):
    assert "could mean 1200 or 1.2" in table(f"Name;Cost\nWall A;{cell}").bad_cells[0].reason


def test_a_formula_with_no_result_is_a_bad_cell(small, tmp_path):
    path = workbook(tmp_path / "t.xlsx", Lives=["Name|Life", "Wall A|=2*5", "Wall B|#DIV/0!"])
    assert ["formula with no result" in each.reason for each in preview(small.model, path).bad_cells] == [True, True]


def test_lowest_and_highest_make_a_range(table):
    assert news(table("Name,Life (min),Life,Life (max)\nWall A,10,20,40\nWall B,10,,20")) == [
        ("Wall A", "10; 20; 40"),
        ("Wall B", "10; 15; 20"),
    ]


def test_rates_take_their_units_from_the_headings_and_keep_what_a_row_does_not_say(small, table):
    small.set(small.project, "currency", "EUR")
    found = table("Type,Cost per m2,Carbon (t/m2),Replacement cost\nWall type,45,0.06,900")
    assert {each.field: each.new for each in found.differences} == {
        "Cost, production": "45 per m²",
        "Carbon, production": "60 kg per m²",
        "Cost, replacement": "900 per item",
    }
    small.apply(found.change)
    assert news(table("Type,Cost\nWall type,50")) == [("Wall type", "50 per m²")]
    assert news(table("Material,Carbon\nBrick,300")) == [("Brick", "300 kg per m³")]
    assert news(table("Type,Activity,Every (months),Cost\nWall type,Wash,6,5"))[0][1] == "5 per item every 6 months"
    assert "nothing is converted" in table("Type,Cost (GBP)\nWall type,50").bad_cells[0].reason


def test_a_survey_is_recorded_once(small, table, tmp_path):
    small.set(small.project, "condition_scale", "10 to 1")
    text = "Tag,Survey date,Paint,Frame,Surveyor\nW-1,2024-01-01,4,7,Åsa\nWall B,,5,,\nWall C,2024-01-01,11,,"
    found = table(text, mapping := {"Paint": "score", "Frame": "score"})
    assert [each.reason for each in found.bad_cells] == [
        "a score needs the date of its inspection",
        "'11' is not on the scale 10 to 1",
    ]
    small.apply(found.change)
    (inspection,) = small.inventory.content("inspections", small.wall.id())
    assert ([each.name + each.value for each in inspection.criteria], inspection.inspector) == (
        ["Frame7", "Paint4"],
        "Åsa",
    )
    assert table(text, mapping).differences == ()


def test_a_value_names_its_file_as_its_source(small, tmp_path):
    imported(small.model, workbook(tmp_path / "t.xlsx", Lives=["Name|Life|Source", "Wall A|9|", "Wall B|9|Maker"]))
    assert [small.inventory.stated(each.id())["reference_life"].source for each in small.walls[:2]] == [
        "t.xlsx",
        "Maker",
    ]


@pytest.mark.parametrize(("name", "part"), [("t.xlsx", "xl/worksheets/sheet1.xml"), ("t.ods", "content.xml")])
def test_a_workbook_past_the_size_limit_is_refused_unread(tmp_path, name, part):
    archive = zipfile.ZipFile(path := tmp_path / name, "w")
    archive.writestr(part, "never read")
    archive.getinfo(part).file_size = 10 * grids.MAX_MEGABYTES * 2**20 + 1
    archive.close()
    with pytest.raises(core.Refusal, match="unpacks to more than 500 MB"):
        core.read_spreadsheet(path)


def test_a_damaged_or_headless_file_is_refused(tmp_path):
    with zipfile.ZipFile(damaged := tmp_path / "t.ods", "w") as archive:
        archive.writestr("content.xml", "<cut")
    (headless := tmp_path / "t.csv").write_text("1,2\n3,4")
    for path, message in ((damaged, "cannot be read as a workbook"), (headless, "has no header row")):
        with pytest.raises(core.Refusal, match=message):
            core.read_spreadsheet(path)
