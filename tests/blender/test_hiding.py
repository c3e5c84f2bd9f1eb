"""Hiding things must never cost an element its place."""

import bpy
import ifcopenshell
import numpy as np
import pytest

from harm_support import differences, their_data
from service_life.scene import hiding, sync


def places():
    return {obj.name: np.round(obj.matrix_world, 4).tolist() for obj in bpy.data.objects}


def hidden():
    return {obj.name for obj in bpy.context.view_layer.objects if not obj.visible_get()}


def test_a_blend_that_the_first_release_saved_in_colour_opens_safely(house):
    before, standing, theirs = hidden(), places(), their_data(house.model)
    (chimney,) = house.objects("IfcChimney")
    chimney.hide_viewport = True
    before.add(chimney.name)
    for obj in (*house.objects("IfcSpace"), *house.objects("IfcWall"), chimney):
        obj["service_life_hidden"], obj.hide_viewport = obj.hide_viewport, True
    bpy.context.scene.service_life["show_colours"] = True
    bpy.ops.wm.save_as_mainfile(filepath=str(house.folder / "old.blend"), copy=True)
    bpy.ops.wm.open_mainfile(filepath=str(house.folder / "old.blend"))
    assert places() == standing
    sync.tick()
    assert not differences(theirs, their_data(ifcopenshell.open(str(house.save()))))
    house.view.show_colours = False
    assert hidden() == before


def test_undoing_colours_leaves_a_storey_that_bonsai_hid_in_its_place(bonsai, house):
    theirs = their_data(house.model)
    house.view.show_colours = True
    house.step()
    house.view.colour_by = "exposure"
    for storey in house.model.by_type("IfcBuildingStorey"):
        bpy.ops.bim.set_container_visibility(container=storey.id(), mode="HIDE")
    house.step()
    house.view.show_colours = False
    house.step()
    house.undo()
    assert not differences(theirs, their_data(ifcopenshell.open(str(house.save()))))


@pytest.mark.parametrize("count", [20, 2 * hiding._FEW])
def test_what_the_user_hid_or_selected_stays_so(house, count):
    made = [bpy.data.objects.new(f"Empty {number}", None) for number in range(count + 3)]
    for obj in made:
        bpy.context.scene.collection.objects.link(obj)
    bpy.context.view_layer.update()
    selected, hid_among, hid_apart, locked, *others = made
    selected.select_set(True)
    locked.hide_select = True
    for obj in (hid_among, hid_apart):
        obj.hide_set(True)
    before = hidden()
    hiding.hide_only(wanted := [hid_among, locked, *others])
    assert hidden() == before | {obj.name for obj in wanted}
    hiding.show_all()
    assert (hidden(), bpy.context.view_layer.objects.selected[:]) == (before, [selected])
