import shutil

import bpy
import pytest

from service_life import core
from service_life.core.display.shared_values import shared_value
from service_life.operators.values import MIXED


def test_windows_on_a_harsh_site_through_undo_redo_and_saving(app, shared):
    app.open(shutil.copyfile(shared / "models" / "duplex_arch_revit2011_2x3.ifc", app.folder / "duplex.ifc"))
    app.view.show_colours = True
    assert len(app.select("IfcWindow")) == 24
    app.run("set_value", field="reference_life", value="30", target="TYPE")
    app.run("set_value", field="outdoor_environment_grade", value="LOW", target="SITE")
    unknown, plain, harsh = ({None}, {"Unknown"}), ({30}, {"30 to 40 years"}), ({27}, {"20 to 30 years"})
    for move, expected in ((app.undo, plain), (app.undo, unknown), (app.redo, plain), (app.redo, harsh)):
        move()
        assert (app.lives("IfcWindow"), app.bands("IfcWindow")) == expected
    app.open(app.save())
    app.view.show_colours = True
    assert (app.lives("IfcWindow"), app.bands("IfcWindow")) == harsh


@pytest.mark.parametrize(
    ("target", "reaches_other_windows"), [("OCCURRENCE", False), ("TYPE", True), ("BUILDING", True), ("PROJECT", True)]
)
def test_an_edit_goes_to_its_target(house, target, reaches_other_windows):
    house.select("IfcWindow", "garden room east")
    house.run("set_value", field="maintenance_level_grade", value="Very poor", target=target)
    assert house.lives("IfcWindow", "garden room east") == {25.2}
    assert (sum(each.estimated_life == 25.2 for each in house.results("IfcWindow")) > 1) == reaches_other_windows
    house.run("clear_value", field="maintenance_level_grade", target=target)
    assert house.lives("IfcWindow", "Timber") == {31.5}


@pytest.mark.parametrize(
    ("properties", "named"),
    [
        ({"field": "reference_life", "value": "soon"}, "Reference life: 'soon'"),
        ({"field": "design_level", "value": "-1"}, "-1"),
        ({"field": "utilization", "value": "150%"}, "1.5"),
        ({"field": "installation_date", "value": "2020-02-30"}, "2020-02-30"),
        ({"field": "design_level_grade", "value": "SUPERB"}, "SUPERB"),
        ({"field": "reference_life", "value": "30", "target": "SITE"}, "cannot be set on a site"),
        ({"field": "reference_life", "value": "30", "subject_id": 9_999_999}, "#9999999"),
    ],
)
def test_a_wrong_value_is_refused_by_name_and_writes_nothing(house, properties, named):
    house.select("IfcWindow")
    before, revision = house.model.to_string(), house.latest.revision
    with pytest.raises(RuntimeError, match=named):
        house.run("set_value", **properties)
    assert (house.model.to_string(), house.latest.revision) == (before, revision)


def test_with_nothing_selected_only_settings_can_be_set(house):
    with pytest.raises(RuntimeError, match="Select one or more elements"):
        house.run("set_value", field="reference_life", value="30")
    house.run("set_value", field="as_of_date", value="2025-06-01")
    house.run("set_value", field="grade_scale", value="LOW=0.5; NORMAL=1")
    assert {round(each.residual_life, 3) for each in house.results("IfcWindow", "Timber")} == {7.5}


def test_mixed_values_show_as_mixed_and_are_left_alone(house):
    for ifc_class, years in (("IfcBoiler", "12"), ("IfcChimney", "80")):
        house.select(ifc_class)
        house.run("set_value", value=years, source=f"Sheet {years}")
    house.objects("IfcBoiler")[0].select_set(True)
    ids = [house.model.by_type(ifc_class)[0].id() for ifc_class in ("IfcBoiler", "IfcChimney")]
    assert shared_value(house.latest.assessment, ids, "reference_life") == ("Mixed", True)
    house.run("set_value", value=MIXED, source=MIXED, reason="Agreed")
    values = [house.latest.inventory.stated(id_)["reference_life"] for id_ in ids]
    assert [(v.content.likely, v.source, v.reason) for v in values] == [
        (12, "Sheet 12", "Agreed"),
        (80, "Sheet 80", "Agreed"),
    ]


def test_copy_from_the_active_element(house):
    house.select("IfcBoiler")
    house.run("set_value", field="design_level", value="0.8")
    house.objects("IfcTank")[0].select_set(True)
    house.run("copy_values")
    assert {each.reference_life for each in house.results("IfcTank")} == {25}
    assert house.lives("IfcTank") == {18}


def test_estimates_are_written_once_and_cleared_whole(house):
    entities = len(list(house.model))
    assert house.run("write_estimates") == {"FINISHED"}
    assert house.run("write_estimates") == {"CANCELLED"}
    written = len(list(house.model))
    house.run("clear_estimates")
    assert len(list(house.model)) == entities < written
    house.undo()
    assert len(list(house.model)) == written


def test_an_edit_after_an_undo_is_seen(house):
    house.select("IfcBoiler")
    house.run("set_value", value="11")
    house.undo()
    house.run("set_value", value="12")
    assert house.lives("IfcBoiler") == {12}
    house.undo()
    assert house.lives("IfcBoiler") == {25}


def test_a_failed_write_leaves_the_model_and_the_undo_history_as_they_were(house, monkeypatch):
    house.select("IfcBoiler")
    house.run("set_value", value="11")
    with monkeypatch.context() as patch, pytest.raises(RuntimeError, match="division"):
        patch.setattr("service_life.core.ifc.write.store.Store.remove_unused", lambda _: 1 / 0)
        house.run("set_value", value="12")
    house.run("refresh")
    assert house.lives("IfcBoiler") == {11}
    house.run("set_value", value="13")
    house.undo()
    assert house.lives("IfcBoiler") == {11}
    house.undo()  # Blender makes an empty step of an operator that raised
    house.undo()
    assert house.lives("IfcBoiler") == {25}


def test_carry_over_is_one_undo_step(bare_house, house_file):
    bare_house.run("carry_over", filepath=str(house_file))
    assert bare_house.lives("IfcWindow", "Timber") == {31.5}
    bare_house.undo()
    assert bare_house.latest.coverage().known == 0


def test_a_delivery_copy_leaves_the_open_model_alone(house):
    house.run("save_delivery_copy", filepath=str(house.folder / "client.ifc"), groups={"lives"})
    copy = core.open_model(house.folder / "client.ifc")
    boiler = core.assess(core.read_inventory(copy)).results[copy.by_type("IfcBoiler")[0].id()]
    assert (boiler.estimated_life, boiler.residual_life) == (25, None)
    assert "Salt air" in house.model.to_string()
    assert "Salt air" not in copy.to_string()
    with pytest.raises(RuntimeError, match="own file"):
        house.run("save_delivery_copy", filepath=str(house.folder / "house.ifc"))


def test_export_ids(house):
    ids = pytest.importorskip("ifctester.ids")
    house.run("export_ids", filepath=str(house.folder / "lives.ids"))
    assert len(ids.open(str(house.folder / "lives.ids")).specifications) == 2


def test_adopt(app, shared):
    app.open(shutil.copyfile(shared / "models" / "duplex_cobie_handover_2x3.ifc", app.folder / "cobie.ifc"))
    before = app.lives("IfcDoor")
    assert app.run("adopt_values") == {"FINISHED"}
    assert app.lives("IfcDoor") == before
    assert not any(each.estimate.shortest.life.value.foreign for each in app.results("IfcDoor") if each.estimated_life)


def test_with_no_model_a_button_says_why_it_is_off(host):
    bpy.ops.wm.read_homefile(use_empty=True)
    with pytest.raises(RuntimeError, match="Open an IFC model first"):
        bpy.ops.service_life.write_estimates()


def test_a_finish_that_only_geometry_puts_in_a_room_can_be_aimed_at_it(bare_house):
    latest = bare_house.latest
    located = core.locate_rooms(bare_house.model, latest.inventory).elements
    loose = next(id_ for id_, each in latest.inventory.elements.items() if located[id_].space_ids != each.space_ids)
    bare_house.select("IfcCovering", latest.inventory.subjects[loose].name)
    bare_house.run("set_value", field="in_use_conditions_grade", value="LOW", target="SPACE")
    assert bare_house.latest.inventory.content("in_use_conditions_grade", located[loose].space_ids[0]) == "LOW"
