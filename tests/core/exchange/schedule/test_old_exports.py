"""A cell that nobody edited changes nothing in the model that it came from."""

import csv
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from ifc_support import Small, statements, with_every_field
from service_life import core
from service_life.core.method.inputs.values import Change, Edit, Value
from service_life.core.support.messages import Message
from sheet_support import assessed, imported, preview, resaved, with_doors, workbook


def work_on(small):
    """Changes or removes one of each kind of thing that an export holds."""
    second, third = (wall.id() for wall in small.walls[1:])
    entries = {each.id for each in core.history_entries(assessed(small.model), second)}
    assert {f"{second}/inspections/2024-01-01", f"{second}/replacements/2016-03-01"} <= entries
    small.clear(small.type, "design_level")
    small.set(small.type, "reference_life", 33, reason="Newer")
    small.set(small.wall, "installation_date", "2011")
    small.apply(core.correct_inspection(small.inventory, f"{second}/inspections/2024-01-01", "Spent", note="Corrected"))
    for entry in ("inspections/2015-01-01", "replacements/2016-03-01"):
        small.apply(core.delete_entry(small.inventory, f"{second}/{entry}"))
    small.apply(core.remove_rate(small.inventory, f"{small.type.id()}/rate/PRODUCTION/ClimateChange"))
    small.apply(core.set_maintenance(small.inventory, [small.type.id()], "Ölning", every=6, cost=50, per="m2"))
    crack = small.inventory.content("readings", third)[0]
    small.apply(Change((Edit(third, "readings", Value((replace(crack, values=(0, 0.5, 1.5)),))),)))


@pytest.mark.parametrize("form", ["csv", "xlsx", "ods", "xlsx saved again"])
def test_an_untouched_schedule_undoes_nothing(tmp_path, form):
    small = with_every_field("IFC4", "iso")
    core.export_schedule(assessed(small.model), path := tmp_path / f"s.{form.split()[0]}")
    work_on(small)
    found = preview(small.model, resaved([path], "xlsx", tmp_path / "saved")[0] if "again" in form else path)
    assert (found.differences, found.bad_cells) == ((), ())
    assert "changed or removed in the model since the export" in found.change.notes[0]


def test_an_edited_cell_does_not_bring_its_old_neighbours_along(tmp_path):
    small = with_every_field("IFC4", "iso")
    core.export_schedule(assessed(small.model), path := tmp_path / "s.csv")
    work_on(small)
    with path.open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    for row in rows:
        row |= {"Every (years)": "8"} if row["Activity"] == "Ölning" else {}
        row |= {"Inspector": "Bo"} if row["Inspector"] == "Åsa" else {}
        row |= (
            {"Reference life (years)": "44"}
            if (row["Name"], row["Kind of subject"], row["Phase"]) == ("Wall type", "type", "")
            else {}
        )
    with path.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows([rows[0], *(row.values() for row in rows)])
    imported(small.model, path)
    (oiling,) = (each for each in small.value(small.type, "impacts").content if each.activity)
    (visit,) = small.value(small.walls[1], "inspections").content
    assert (oiling.amount.likely, oiling.timing.cycle) == (50, 8)
    assert (visit.inspector, visit.note, [each.value for each in visit.criteria]) == ("Bo", "Corrected", ["Spent"])
    assert (small.likely(small.type), small.value(small.type).reason) == (44, "Newer")


def test_a_schedule_still_fills_the_gaps_of_a_new_export(tmp_path):
    small, fresh = Small(), Small()
    small.set(small.type, "reference_life", 30)
    small.set(small.type, "design_level", 0.9)
    core.export_schedule(assessed(small.model), path := tmp_path / "s.csv")
    fresh.set(fresh.type, "reference_life", 40)
    imported(fresh.model, path)
    assert (fresh.likely(fresh.type), fresh.likely(fresh.type, "design_level")) == (40, 0.9)


def test_what_a_library_gave_for_the_export_alone_can_be_imported(tmp_path):
    small = Small()
    small.set(small.project, "as_of_date", "2025")
    filled = small.inventory.after(core.fill_gaps(small.inventory))
    core.export_schedule(core.assess(filled), path := tmp_path / "s.csv")
    imported(small.model, path)
    small.apply(core.fill_carbon(small.inventory))  # generic carbon is not in a schedule
    assert statements(small.inventory) == statements(filled)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "ods"])
def test_names_with_a_byte_order_mark_match_their_own_schedule(tmp_path, suffix):
    small, fresh = Small(), Small()
    small.material.Name = fresh.material.Name = "\ufeffBrick\u200b"
    small.set(small.material, "reference_life", 60, source="\ufeffData sheet")
    core.export_schedule(assessed(small.model), path := tmp_path / f"s.{suffix}")
    own = preview(small.model, path)
    assert (own.unmatched, own.differences) == ((), ())
    imported(fresh.model, path)
    assert fresh.likely(fresh.material) == 60


def edit_schedule(path, is_meant, **cells):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    row = next(filter(is_meant, rows))
    row |= {next(each for each in row if each.lower().startswith(key.replace("_", " "))): cells[key] for key in cells}
    with path.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows([rows[0], *(row.values() for row in rows)])


@pytest.mark.parametrize(
    ("column", "value", "edit"),
    [
        ("Inspection date", "2015-01-01", {"score": "5"}),
        ("Inspection date", "2015-01-01", {"note": "Typo"}),
        ("Replaced on", "2016-03-01", {"note": "Typo"}),
        ("Rate source", "Declaration", {"rate_source": "Another"}),
        ("Name", "Wall type", {"reference_life_source": "Another"}),
    ],
)
def test_an_edit_of_what_has_since_gone_is_a_bad_cell(tmp_path, column, value, edit):
    small = with_every_field("IFC4", "iso")
    core.export_schedule(assessed(small.model), path := tmp_path / "s.csv")
    work_on(small)
    edit_schedule(path, lambda row: row[column] == value, **edit)
    found = preview(small.model, path)
    assert (found.differences, [each.reason.code for each in found.bad_cells]) == ((), ["changed-since-export"])


def test_an_edited_amount_keeps_the_basis_of_its_row(tmp_path):
    small = Small()
    small.apply(core.set_rate(small.inventory, [small.wall.id()], "Cost", 777))
    core.export_schedule(assessed(small.model), path := tmp_path / "s.csv")
    small.apply(core.set_rate(small.inventory, [small.wall.id()], "Cost", 80, per="m2"))
    edit_schedule(path, lambda row: row["Per"], cost="800")
    assert [each.new for each in preview(small.model, path).differences] == ["800 per item"]


def test_a_schedule_without_its_marks_says_so(tmp_path):
    small = with_every_field("IFC4", "iso")
    core.export_schedule(assessed(small.model), path := tmp_path / "s.xlsx")
    book = load_workbook(path)
    book["Types"].delete_cols(book["Types"].max_column)
    book.save(path)
    assert preview(small.model, path).change.notes == (Message("marks-lost", file="Types"),)


@pytest.fixture
def doors(tmp_path):
    """A model, and its COBie workbook."""
    small = with_every_field("IFC4", "iso")
    kind, *walls = (each.id() for each in (small.type, *small.walls))
    model = with_doors(small)
    small.type, *small.walls = map(model.by_id, (kind, *walls))
    small.wall = small.walls[0]
    core.export_cobie(model, assessed(model), path := tmp_path / "c.xlsx")
    return small, path


def edit_cobie(path, title, name, about, **cells):
    book = load_workbook(path)
    headings = [cell.value for cell in book[title][1]]
    (row,) = (
        each for each in book[title].rows if (each[0].value, each[headings.index("RowName")].value) == (name, about)
    )
    for heading, value in cells.items():
        row[headings.index(heading)].value = value
    book.save(path)


def test_a_cobie_workbook_changes_only_what_was_edited_in_it(doors):
    small, path = doors
    work_on(small)
    assert preview(small.model, path).differences == ()
    edit_cobie(path, "Attribute", "ServiceLifeDuration", "Wall A", Value=34)
    edit_cobie(path, "Attribute", "Inspection 2024-01-01: Condition", "Wall B", Value="New")
    edit_cobie(path, "Attribute", "Cost per m², Ölning", "Wall type", Value=60)
    small.apply(core.set_maintenance(small.inventory, [small.type.id()], "Ölning", every=3, cost=50, per="m2"))
    news = sorted(each.new.partition(" (")[0] for each in imported(small.model, path).differences)
    assert news == ["34", "60 per m² every 3 years", "New"]
    life = small.value(small.wall)
    assert (life.source, life.reason) == ("c.xlsx", "Öl-treated oak")
    assert small.value(small.walls[1], "inspections").content[0].note == "Corrected"


@pytest.mark.parametrize("titles", [["Component"], ["Component", "Type", "Attribute", "Impact"]])
def test_renaming_a_row_edits_none_of_its_figures(doors, titles):
    small, path = doors
    work_on(small)
    book = load_workbook(path)
    for cell in (cell for title in titles for row in book[title] for cell in row):
        cell.value = {"Wall A": "D-01", "Wall B": "D-02", "Wall type": "DT"}.get(cell.value, cell.value)
    book.save(path)
    assert preview(small.model, path).differences == ()


def test_an_updated_workbook_undoes_nothing_either(doors, tmp_path):
    small, path = doors
    work_on(small)
    core.export_cobie(small.model, assessed(small.model), updated := tmp_path / "u.xlsx", update=path)
    small.set(small.type, "reference_life", 55)
    assert preview(small.model, updated).differences == ()


def test_a_clients_own_figures_can_still_be_imported_from_the_updated_copy(tmp_path):
    small = Small()
    small.set(small.type, "reference_life", 30)
    theirs = ["Name|ExtIdentifier|ExpectedLife|ReplacementCost", f"Wall type|{small.type.GlobalId}|12|500"]
    source = workbook(tmp_path / "client.xlsx", Type=theirs, PickLists=["AreaUnit|CostUnit", "acres|Euros"])
    core.export_cobie(small.model, assessed(small.model), path := tmp_path / "u.xlsx", update=source)
    small.set(small.type, "reference_life", 55)
    assert [each.new for each in preview(small.model, path).differences] == ["500 per item"]
