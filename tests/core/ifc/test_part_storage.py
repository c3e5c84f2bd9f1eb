"""What is stated for one part of an element, on every way out of a model and back."""

from datetime import date
from pathlib import Path

import pytest

from ifc_checks import litter, shared_entities, template_breaches, validation_errors
from ifc_support import DIALECTS, Small, reopened, statements, write_estimates
from plan_support import Priced, plan_of, with_part_values
from service_life import core
from sheet_support import assessed, imported, preview, workbook

FOLDER = Path(__file__).parents[2] / "fixtures" / "format-2"


def of_parts(model):
    inventory = core.read_inventory(model)
    return {
        (inventory.subjects[id_].name, key): what for (id_, key), what in statements(inventory).items() if "@" in key
    }


def bare_twin(schema="IFC4"):
    walls = Priced(schema)
    walls.layers(*((name, 0.1, None) for name in ("Paint", "Render 2.5", "Block", "Paint")))
    return walls


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_they_are_valid_and_outlast_estimates_and_conversions(schema, profile):
    walls = with_part_values(schema, profile)
    stated = of_parts(walls.model)
    write_estimates(walls.model)
    walls.set(walls.project, "prefix", "X_")
    assert not (validation_errors(walls.model) or litter(walls.model) or shared_entities(walls.model))
    assert profile == "iso" or not template_breaches(walls.model)
    walls.set(walls.project, "profile", "strict" if profile == "iso" else "iso")
    assert (len(stated), of_parts(reopened(walls.model))) == (9, stated)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_a_released_file_opens_whole(schema):
    model = core.open_model(FOLDER / f"parts-{schema.lower()}.ifc")
    assert statements(core.read_inventory(model)) == statements(with_part_values(schema).inventory)
    plan = plan_of(model, period=10)
    first = next(iter(plan.assessments[0].results.values()))
    assert [each.installation.day for each in first.parts] == [date(2020, 6, 1), *[date(1985, 1, 1)] * 3]
    assert ([each.due for each in first.parts][1:], len(plan.forecasts)) == ([2029, 2095, 1995], 2)


def test_they_are_carried_over():
    old, new = with_part_values("IFC2X3").model, bare_twin().model
    core.apply_change(new, core.carry_over(new, old).change)
    assert of_parts(new) == of_parts(old)


def test_a_delivery_copy_keeps_those_of_its_groups():
    walls = with_part_values("IFC4")
    walls.apply(core.keep_groups(walls.inventory, ["lives", "rates"]))
    assert sorted(key for _, key in of_parts(walls.model)) == [
        "impacts@Paint",
        "impacts@Render 2.5",
        "reference_life@Render 2.5",
    ]


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
def test_the_schedule_holds_them(tmp_path, suffix):
    old, new = with_part_values("IFC4").model, bare_twin().model
    core.export_schedule(assessed(old), path := tmp_path / f"schedule.{suffix}")
    assert not preview(old, path).change.edits
    imported(new, path)
    assert {key: what[0] for key, what in of_parts(new).items()} == {
        key: what[0] for key, what in of_parts(old).items()
    }


def test_any_table_can_name_a_part_and_a_wrong_name_is_a_bad_cell(tmp_path):
    walls = bare_twin()
    rows = ["Name|Part of the element|Installed", "Wall A|block|1985", "Wall B|Oak|1990"]
    found = preview(walls.model, workbook(tmp_path / "survey.xlsx", Survey=rows))
    walls.apply(found.change)
    assert list(of_parts(walls.model)) == [("Wall A", "installation_date@Block")]
    assert ["no part named 'Oak'" in each.reason for each in found.bad_cells] == [True]


def test_a_value_that_another_tool_has_spoilt_is_a_doubt():
    small = Small()
    small.pset(small.wall, "ISO15686_ServiceLifeParts", {"Brick.Inspections": "[1", "Brick.InstallationDate": "soon"})
    assert (len(small.doubts(small.wall)), of_parts(small.model)) == (2, {})


def test_a_date_that_went_with_the_whole_element_does_not_come_back():
    walls = bare_twin()
    walls.set(walls.wall, "installation_date", 1985, part="Block")
    walls.apply(core.mark_replaced(walls.inventory, [walls.wall.id()], day="2020-06-01"))
    walls.set(walls.wall, "installation_date", "2020-07-01")
    walls.apply(core.copy_values(walls.inventory, walls.wall.id(), [walls.walls[1].id()]))
    for change in (core.Change(), core.keep_groups(walls.inventory, ["dates"])):
        walls.apply(change)
        assert {each.installation.day.year for wall in walls.walls[:2] for each in walls.result(wall).parts} == {2020}


@pytest.mark.parametrize("holder", ["type", "wall"])
def test_a_delivery_copy_with_estimates_keeps_the_life_that_a_part_gave(holder):
    walls = bare_twin()
    walls.set(getattr(walls, holder), "reference_life", 30, part="Block")
    walls.set(walls.wall, "design_level", 1.2)
    walls.apply(core.keep_groups(walls.inventory, ["lives", "estimates"]))
    assert walls.result(walls.wall).estimated_life == pytest.approx(36, abs=0.01)


def test_a_copy_to_another_type_joins_the_rates_of_a_part():
    walls = bare_twin()
    walls.rate(walls.type, "cost", 9, part="Block")
    walls.upkeep(walls.wall, "Washing", cost=1, part="Block")
    other = walls.add_type("Other", walls.walls[1:2])
    walls.model.by_type("IfcRelAssociatesMaterial")[0].RelatedObjects = [walls.type, other]
    walls.apply(core.copy_values(walls.inventory, walls.wall.id(), [walls.walls[1].id()]))
    assert [each.amount.likely for each in walls.value(walls.walls[1], "impacts@Block").content] == [9, 1]


def test_a_column_named_role_and_a_placeholder_for_the_part_mean_nothing(tmp_path):
    walls = bare_twin()
    imported(
        walls.model, workbook(tmp_path / "list.xlsx", List=["Name|Role|Part of the element|Life", "Wall A|None|n/a|20"])
    )
    assert list(walls.inventory.stated(walls.wall.id())) == ["reference_life"]
