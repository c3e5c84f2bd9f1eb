"""What only one of the hosts does."""

import bpy
import ifcopenshell.util.element
import pytest

import service_life
from service_life.panels import placement
from service_life.scene import snapshot, standalone_host, sync


def wait():
    """Timers do not run without a window. The first tick sees the edit, and the second sees that edits have paused."""
    sync.tick()
    sync.tick()


def test_disabling_the_add_on_restores_the_scene(house):
    before = house.looks()
    house.view.show_colours = True
    service_life.unregister()
    try:
        assert house.looks() == before
        assert not hasattr(bpy.types.Scene, "service_life")
    finally:
        service_life.register()


def test_a_factor_changed_in_bonsais_own_editor_is_picked_up(bonsai, house):
    house.view.show_colours = True
    (boiler,) = house.select("IfcBoiler")
    house.run("set_value", field="design_level", value="0.9")
    pset_id = ifcopenshell.util.element.get_pset(house.entity(boiler), "Pset_ServiceLife", should_inherit=False)["id"]
    bpy.ops.bim.enable_pset_editing(pset_id=pset_id, obj=boiler.name, obj_type="Object")
    boiler.PsetProperties.properties["DesignLevel"].metadata.float_value = 1.2
    bpy.ops.bim.edit_pset("EXEC_DEFAULT", True, obj=boiler.name, obj_type="Object")
    wait()
    assert house.bands("IfcBoiler") == {"30 to 40 years"}
    assert house.lives("IfcBoiler") == {30}
    house.undo()
    assert house.lives("IfcBoiler") == {22.5}


def test_an_element_deleted_in_bonsai_leaves_the_cache(bonsai, house):
    house.view.show_colours = True
    house.select("IfcTank")
    bpy.ops.bim.override_object_delete("EXEC_DEFAULT", True)
    wait()
    assert len(snapshot.peek().inventory.elements) == sum(band.element_count for band in house.legend.bands) == 123
    house.undo()
    assert house.bands("IfcTank") == {"Unknown"}


def test_the_panels_stand_in_bonsais_tabs(bonsai):
    placement.attach()
    placement.attach()
    assert all(panel.is_registered for panel in placement.IN_BONSAI)


def test_bonsai_opens_our_bcf(bonsai, house):
    house.run("export_bcf", filepath=str(path := house.folder / "findings.bcf"))
    bpy.ops.bim.load_bcf_project(filepath=str(path))
    titles = [topic.title for topic in bpy.context.scene.BCFProperties.topics]
    assert len(titles) == len(house.latest.findings())
    assert "Short life: Painted fascia (3 elements)" in titles


def test_unsaved_edits_are_flagged(standalone, house):
    assert not standalone_host.has_unsaved_edits()
    house.run("set_value", field="completion_date", value="2020")
    assert standalone_host.has_unsaved_edits()
    house.save()
    assert not standalone_host.has_unsaved_edits()


def test_a_bad_file_leaves_the_open_model_alone(standalone, house):
    (house.folder / "empty.ifc").touch()
    with pytest.raises(RuntimeError, match="is empty"):
        house.run("open_ifc", filepath=str(house.folder / "empty.ifc"))
    assert house.lives("IfcBoiler") == {25}


def test_opening_another_model_can_be_undone(standalone, house, bare_house_file):
    count = len(bpy.data.objects)
    house.run("open_ifc", filepath=str(bare_house_file))
    assert (len(bpy.data.objects), house.lives("IfcBoiler")) == (count, {None})
    house.undo()
    assert house.lives("IfcBoiler") == {25}


def test_a_blend_whose_ifc_has_gone_says_so(standalone, house):
    house.view.show_colours = True
    bpy.ops.wm.save_as_mainfile(filepath=str(house.folder / "alone.blend"))
    (house.folder / "house.ifc").unlink()
    bpy.ops.wm.open_mainfile(filepath=str(house.folder / "alone.blend"))
    wait()
    assert sync.state.problem.endswith("house.ifc does not exist")


def test_undo_does_not_aim_the_next_save_at_the_file_before(standalone, house):
    original = (house.folder / "house.ifc").read_bytes()
    house.run("set_value", field="completion_date", value="2020")
    path = house.save("other.ifc")
    house.undo()
    assert standalone_host.path() == str(path)
    assert (house.folder / "house.ifc").read_bytes() == original


def test_three_pumps_keep_their_own_lives_in_bonsais_editor(bonsai, app, shared):
    app.open(shared / "faults" / "three-pumps.ifc").run("write_estimates")
    (pump,) = app.objects("IfcElement", "Pump 1")
    bpy.context.view_layer.objects.active = pump
    pset_id = ifcopenshell.util.element.get_pset(app.entity(pump), "Pset_ServiceLife", should_inherit=False)["id"]
    bpy.ops.bim.enable_pset_editing(pset_id=pset_id, obj=pump.name, obj_type="Object")
    pump.PsetProperties.properties["ServiceLifeDuration"].metadata.string_value = "P15Y"
    bpy.ops.bim.edit_pset("EXEC_DEFAULT", True, obj=pump.name, obj_type="Object")
    assert [each.estimated_life for each in app.results("IfcElement", "Pump")] == [15, 20, 20]


def test_a_streamed_model_is_refused_with_the_cause(bonsai, app, house_file):
    bpy.ops.wm.read_homefile(use_empty=True)
    from bonsai.bim.ifc import IfcStore

    IfcStore.file = ifcopenshell.open(str(house_file), should_stream=True)
    with pytest.raises(RuntimeError, match="stream") as refusal:
        app.run("write_estimates")
    assert "Traceback" not in str(refusal.value)
