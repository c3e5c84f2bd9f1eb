import csv
from datetime import date

import pytest
from openpyxl import load_workbook

from ifc_support import SCHEMAS, Small, statements, with_every_field
from service_life import core
from service_life.core.exchange.schedule.meanings import COLUMN_FIELDS, MEANINGS, recognise
from service_life.core.fields.table import EDITABLE_FIELDS
from sheet_support import assessed, imported, outcome, preview, resaved
from support import sample_house

FORMATS = ["xlsx", "ods", "csv"]
FORMULAS = ["=1+1", "+1", "-1", "@A1"]


def inputs(model):
    storage = {
        "profile",
        "prefix",
        "format_version",
        "written_estimate",
        "embedded_search",
        "weathering",
        "site_weather",
    }
    return {key: each for key, each in statements(core.read_inventory(model)).items() if key[1] not in storage}


def exported(model, path):
    core.export_schedule(assessed(model), path)
    return path


def edit(path, title, name, **cells):
    book = load_workbook(path)
    headings = [recognise(cell.value, True) for cell in book[title][1]]
    row = next(row for row in book[title].iter_rows() if row[0].value == name)
    for key, value in cells.items():
        row[headings.index(key)].value = value
    book.save(path)


def test_every_field_has_a_column_and_no_two_columns_share_a_heading():
    assert {field.key for field in EDITABLE_FIELDS} - COLUMN_FIELDS.keys() == {"profile", "prefix"}
    assert [key for key, each in MEANINGS.items() if key != "ignore" and recognise(each.label, True) != key] == []


@pytest.mark.parametrize(("schema", "suffix"), list(zip(SCHEMAS, FORMATS, strict=True)))
def test_every_field_and_record_comes_back(tmp_path, schema, suffix):
    full, bare = with_every_field(schema, "iso").model, Small(schema).model
    path = exported(full, tmp_path / f"schedule.{suffix}")
    assert preview(full, path).change.edits == ()
    assert imported(bare, path).form == "schedule"
    assert inputs(bare) == inputs(full)
    assert outcome(bare) == outcome(full)


def test_the_bare_house_gets_the_same_results(tmp_path):
    full, bare = sample_house(), sample_house(with_data=False)
    assert outcome(bare) != outcome(full)
    assert imported(bare, exported(full, tmp_path / "schedule.csv")).unmatched == ()
    assert outcome(bare) == outcome(full)
    assert inputs(bare) == inputs(full)


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_same_after_libreoffice_has_saved_it(tmp_path, suffix):
    pairs = {
        "house": (sample_house(), sample_house(with_data=False)),
        "fields": (with_every_field("IFC4", "iso").model, Small().model),
    }
    for entity in (each for model in pairs["fields"] for each in model.by_type("IfcObjectDefinition")):
        entity.GlobalId = f"0x{entity.GlobalId[2:]}"  # in CSV, an id of nothing but digits would become a number
    paths = [exported(full, tmp_path / f"{name}.{suffix}") for name, (full, _) in pairs.items()]
    for (full, bare), path in zip(pairs.values(), resaved(paths, suffix, tmp_path / "saved"), strict=True):
        assert preview(full, path).differences == ()
        imported(bare, path)
        assert outcome(bare) == outcome(full)


def test_only_the_changed_cells_change_the_model(tmp_path):
    small = with_every_field("IFC4", "iso")
    path = exported(small.model, tmp_path / "schedule.xlsx")
    edit(path, "Materials", "Brick", reference_life=80, reference_life_source="Data sheet")
    edit(path, "Occurrences", "Wall A", installation_date=None, design_level_grade="Very good")
    edit(path, "Inspections", "Room", score="TG2", note="Wet")
    before, found = inputs(small.model), imported(small.model, path)
    assert [(each.subject, each.field, each.old, each.new) for each in found.differences] == [
        ("Brick", "Reference life", "19.8", "80"),
        ("Wall A", "Design level grade", "", "Very good"),
        ("Room", "Condition on 2020-01-01", "TG1 (TG0 to TG3)", "TG2 (TG0 to TG3)"),
        ("Room", "Note on 2020-01-01", "", "Wet"),
    ]
    changed = {key for key, each in inputs(small.model).items() if before.get(key) != each}
    assert changed == {(each.subject_id, each.key) for each in found.change.edits}
    assert len(changed) == 3


def test_a_note_that_is_edited_in_one_row_of_an_inspection_is_not_undone_by_the_next(tmp_path):
    small = Small()
    small.inspect(small.wall, [core.Observation("TG1", name) for name in ("Damp", "Wear")], "2020", note="Old")
    edit(path := exported(small.model, tmp_path / "s.xlsx"), "Inspections", "Wall A", note="New")
    imported(small.model, path)
    assert small.inventory.content("inspections", small.wall.id())[0].note == "New"


def test_what_another_tool_keeps_is_shown_but_not_copied(tmp_path):
    small = Small()
    small.pset(small.type, "Other", {"ExpectedLife": 12, "ReplacementCost": 90.0})
    book = load_workbook(path := exported(small.model, tmp_path / "s.xlsx"))
    assert 12 in [cell.value for cell in book["Types"][2]]
    assert 90 in [cell.value for cell in book["Rates"][2]]
    assert preview(small.model, path).change.edits == ()


def test_a_reference_life_that_is_typed_beside_a_stated_estimate_replaces_it(tmp_path):
    small = Small()
    small.pset(small.wall, "Pset_ServiceLife", {"ServiceLifeDuration": 12, "ServiceLifeType": "EXPECTEDSERVICELIFE"})
    path = exported(small.model, tmp_path / "s.xlsx")
    imported(bare := Small().model, path)
    assert outcome(bare)[small.wall.GlobalId][:2] == [None, 12]
    edit(path, "Occurrences", "Wall A", reference_life=30)
    imported(small.model, path)
    assert outcome(small.model)[small.wall.GlobalId][:2] == [30, 30]


def test_namesakes_keep_their_own_values(tmp_path):
    def with_twins():
        small = Small()
        small.walls[1].GlobalId = small.wall.GlobalId
        return small, small.model.create_entity("IfcMaterial", "Brick")

    (full, twin), (bare, _) = with_twins(), with_twins()
    for life, subject in enumerate((full.material, twin, *full.walls), 10):
        full.set(subject, "reference_life", life)
    imported(bare.model, exported(full.model, tmp_path / "s.csv"))
    assert inputs(bare.model) == inputs(full.model)


def test_the_workbook_is_made_to_be_edited(tmp_path):
    sheet = load_workbook(exported(with_every_field("IFC4", "iso").model, tmp_path / "s.xlsx"))["Occurrences"]
    columns = {cell.value: cell.column_letter for cell in sheet[1]}
    rules = {str(rule.sqref).partition("2")[0]: rule for rule in sheet.data_validations.dataValidation}
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", sheet.dimensions)
    assert rules[columns["Maintenance grade"]].formula1 == '"Very poor,Poor,Normal,Good,Very good"'
    assert rules[columns["Estimated life (years, read-only)"]].formula1 == "FALSE"
    assert sheet[f"{columns['Installation date']}2"].value.date() == date(2010, 4, 21)


@pytest.mark.parametrize("suffix", FORMATS)
def test_text_that_looks_like_a_formula_stays_text(tmp_path, suffix):
    small = Small()
    for subject, text in zip((*small.walls, small.type), FORMULAS, strict=True):
        subject.Name = text
        small.set(subject, "reference_life", 30, source=text)
    path = exported(small.model, tmp_path / f"s.{suffix}")
    assert preview(small.model, path).differences == ()
    if suffix == "csv":
        cells = {cell for row in csv.reader(path.read_text("utf-8-sig").splitlines()) for cell in row}
        assert cells >= {f"'{text}" for text in FORMULAS}
        assert cells.isdisjoint(FORMULAS)
    else:
        path = path if suffix == "xlsx" else resaved([path], "xlsx", tmp_path / "saved")[0]
        cells = [cell for sheet in load_workbook(path) for row in sheet for cell in row]
        assert {cell.value for cell in cells if cell.data_type == "s"} >= set(FORMULAS)
        assert "f" not in {cell.data_type for cell in cells}


@pytest.fixture
def priced(tmp_path):
    """A type with a life and a rate, and its schedule."""
    small = Small()
    small.apply(core.set_value(small.inventory, [small.type.id()], "reference_life", 30, source="Data sheet"))
    small.apply(core.set_rate(small.inventory, [small.type.id()], "cost", 400, source="Quote"))
    return small, exported(small.model, tmp_path / "schedule.xlsx")


def life_and_rate(small):
    stated = small.inventory.stated(small.type.id())
    life, (rate,) = stated["reference_life"], stated["impacts"].content
    return life.content.likely, life.source, rate.amount.likely, rate.source


def test_an_old_schedule_does_not_undo_newer_work(priced):
    small, path = priced
    small.apply(core.set_value(small.inventory, [small.type.id()], "reference_life", 35, source="Test"))
    small.apply(core.set_rate(small.inventory, [small.type.id()], "cost", 450, source="Tender"))
    edit(path, "Types", small.type.Name, design_level=1.1)
    found = imported(small.model, path)
    assert [each.field for each in found.differences] == ["Design level factor"]
    assert found.change.notes == ("2 values changed or removed in the model since the export, and stayed so",)
    assert life_and_rate(small) == (35, "Test", 450, "Tender")


def test_an_old_schedule_does_not_bring_back_an_old_source(priced):
    small, path = priced
    small.apply(core.set_value(small.inventory, [small.type.id()], "reference_life", 30, source="Test"))
    small.apply(core.set_rate(small.inventory, [small.type.id()], "cost", 400, source="Tender"))
    assert preview(small.model, path).differences == ()


def test_an_edited_figure_does_not_keep_its_old_source(priced):
    small, path = priced
    edit(path, "Types", small.type.Name, reference_life=25)
    edit(path, "Rates", small.type.Name, Cost=380)
    imported(small.model, path)
    assert life_and_rate(small) == (25, "", 380, "")
    assert preview(small.model, path).differences == ()


def test_an_import_does_not_undo_a_replacement(tmp_path):
    small = Small()
    small.apply(core.mark_replaced(small.inventory, [small.wall.id()], day="2020-01-01"))
    (path := tmp_path / "dates.csv").write_text(f"GlobalId,Installed\n{small.wall.GlobalId},1995-06-01\n")
    found = preview(small.model, path)
    assert found.differences == ()
    assert "was marked as replaced after 1995-06-01" in found.bad_cells[0].reason


def test_a_cost_in_another_currency_than_the_models_is_a_bad_cell(tmp_path):
    small = Small()
    units = small.project.UnitsInContext
    units.Units = [*units.Units, small.model.create_entity("IfcMonetaryUnit", "EUR")]
    (path := tmp_path / "costs.csv").write_text(f"GlobalId,Cost (SEK)\n{small.wall.GlobalId},1000\n")
    assert "it is in SEK, and the project's costs are in EUR" in preview(small.model, path).bad_cells[0].reason


def replaced_in_2022():
    small = Small()
    small.set(small.type, "reference_life", 20)
    small.set(small.walls, "installation_date", "2000")
    small.apply(core.mark_replaced(small.inventory, [small.wall.id()], day="2022"))
    return small


def test_a_new_replacement_starts_the_new_parts_clock(tmp_path):
    small = replaced_in_2022()
    book = load_workbook(path := exported(small.model, tmp_path / "schedule.xlsx"))
    book["Replacements"].append(["Wall B", None, None, date(2022, 1, 1)])
    book.save(path)
    imported(small.model, path)
    assert [each.residual_life for each in assessed(small.model).results.values()] == [17, 17, -5]
    assert small.value(small.walls[1], "replacements").content == small.value(small.wall, "replacements").content
    assert not preview(small.model, path).differences


@pytest.mark.parametrize(("year", "left"), [(2023, 18), (2021, 16)])
def test_another_date_for_a_replacement_corrects_it(tmp_path, year, left):
    small = replaced_in_2022()
    edit(path := exported(small.model, tmp_path / "schedule.xlsx"), "Replacements", "Wall A", replaced=date(year, 1, 1))
    imported(small.model, path)
    assert [each.day.year for each in small.value(small.wall, "replacements").content] == [year]
    assert assessed(small.model).results[small.wall.id()].residual_life == left


def test_a_rate_of_another_tool_that_ours_overrides_is_not_exported(tmp_path):
    small, bare = Small(), Small()
    theirs = {"ClimateChangePerUnit": ("IfcMassMeasure", 100.0), "LifeCyclePhase": "Manufacture", "Unit": "item"}
    small.pset(small.type, "Pset_EnvironmentalImpactIndicators", theirs)
    small.apply(core.set_rate(small.inventory, [small.type.id()], "carbon", 80))
    imported(bare.model, exported(small.model, tmp_path / "schedule.xlsx"))
    assert [each.amount.likely for each in bare.value(bare.type, "impacts").content] == [80]


@pytest.mark.parametrize(("scale", "cell"), [("LOW=0.9; NORMAL=1", "Harsh"), ("HARSH=0.7; LOW=0.9", "LOW")])
def test_a_grade_is_exported_in_the_panels_word_unless_that_names_another(tmp_path, scale, cell):
    small, bare = Small(), Small()
    small.set(small.project, "grade_scale", scale)
    small.set(small.site, "outdoor_environment_grade", "LOW")
    path = exported(small.model, tmp_path / "schedule.xlsx")
    assert cell in next(row for row in load_workbook(path)["Spaces"].values if row[0] == "Site")
    assert not preview(small.model, path).differences
    imported(bare.model, path)
    assert bare.value(bare.site, "outdoor_environment_grade").content == "LOW"


def test_an_installation_date_that_the_file_gives_stands_beside_its_replacements(tmp_path):
    small, bare = replaced_in_2022(), Small()
    small.set(small.wall, "installation_date", "2018")
    imported(bare.model, exported(small.model, tmp_path / "schedule.xlsx"))
    assert outcome(bare.model) == outcome(small.model)
