"""What is gathered for our own drawing, the x-rays, and that nothing of either stays behind."""

from itertools import pairwise

import bpy
import numpy as np

from service_life.core.display.looks import Tier
from service_life.core.display.modes import MODE_GROUPS, MODES
from service_life.scene import bodies, sync


def gathered(app):
    return bodies.gather(app.latest, bpy.context)


def boxes(app, *tiers):
    """The box of each element that is drawn, by its name."""
    found = {}
    for surfaces, faces in bodies.shown(gathered(app), sync.state.look):
        for (model, id_), box, tier in zip(
            surfaces.members.tolist(), surfaces.boxes, faces.tiers.max(axis=1), strict=True
        ):
            if id_ and tier in (tiers or list(Tier)[1:]):
                found[app.latest.assessments[model].inventory.subjects[id_].label] = box
    return found


def lit(app):
    return set(boxes(app, Tier.XRAY_SHEET, Tier.XRAY_THING))


def test_moving_one_object_gathers_only_that_one_again(house):
    house.view.show_colours = True
    before, (boiler,) = boxes(house), house.select("IfcBoiler")
    chunks = [each for each, _ in gathered(house).chunks]
    boiler.location.z += 2
    *kept, (new, _) = gathered(house).chunks
    assert ([each for each, _ in kept], len(new.uids)) == (chunks, 1)
    assert np.allclose(boxes(house)["Boiler"] - before["Boiler"], (0, 0, 2), atol=1e-5)
    house.step()
    house.undo()
    assert np.allclose(boxes(house)["Boiler"], before["Boiler"], atol=1e-5)


def test_what_is_hidden_reshaped_or_deleted_is_drawn_so(house):
    house.view.show_colours = True
    before, (boiler,) = boxes(house), house.objects("IfcBoiler")
    boiler.hide_set(True)
    assert "Boiler" not in boxes(house)
    boiler.hide_set(False)
    for vertex in boiler.data.vertices:
        vertex.co.z += 1
    boiler.data.update()
    assert np.allclose(boxes(house)["Boiler"] - before["Boiler"], (0, 0, 1), atol=1e-5)
    bpy.data.objects.remove(boiler)
    assert set(before) - set(boxes(house)) == {"Boiler"}


def test_the_xray_follows_the_year(house):
    view = house.view
    view.show_colours, view.colour_by, view.below, view.use_below = True, "residual", 1, True
    assert "Boiler" not in lit(house)
    view.year = 2045
    assert "Boiler" in lit(house)


def test_a_finding_or_a_year_is_one_click_and_so_is_the_way_back(house):
    house.view.show_colours = True
    group = next(each for each in house.latest.findings() if each.first.shortfall)
    house.run("show_finding", finding=group.key)
    assert lit(house) == house.selected() != set()
    house.run("select_due", year=2040)
    assert "Boiler" in lit(house) <= house.selected()
    assert "Replaced in 2040" in house.legend.notes
    house.run("show_everything")
    assert lit(house) == set()


def test_the_xray_button_finds_a_limit_that_shows_something(app, shared):
    app.open(shared / "models" / "ac20_fzk_haus_ifc4.ifc").run("fill_from_library")
    app.run("xray")
    assert (app.view.below, "Haustuer" in lit(app)) == (51, True)
    app.view.below, app.view.use_below = 5, False
    app.run("xray")
    assert (lit(app), app.legend.notes[-1]) == (set(), "There is no such part")


def test_peeling_goes_down_to_the_structure(house):
    house.view.show_colours, left = True, []
    for step in ("none", "envelope", "finishes", "fit-out", "services"):
        house.view.peel = step
        left.append(set(boxes(house)))
    assert all(after < before for before, after in pairwise(left))
    assert "Boiler" in left[3] - left[4]
    assert "Ground floor south wall" in left[4]


def test_a_section_leaves_nothing_in_the_blend_or_the_ifc(house):
    def veils():
        spaces = (space for screen in bpy.data.screens for area in screen.areas for space in area.spaces)
        return {(each.shading.show_xray, each.shading.xray_alpha) for each in spaces if each.type == "VIEW_3D"}

    before, text = (veils(), house.looks()), house.model.to_string()
    house.view.show_colours, house.view.use_section, house.view.peel = True, True, "fit-out"
    assert veils() == {(True, 0)}
    bpy.ops.wm.save_as_mainfile(filepath=str(house.folder / "view.blend"), copy=True)
    assert veils() == before[0]
    sync.tick()
    house.view.show_colours = False
    assert ((veils(), house.looks()), house.model.to_string()) == (before, text)


def test_every_mode_is_in_one_group_of_the_menu():
    assert sorted(key for keys in MODE_GROUPS.values() for key in keys) == sorted(MODES)
    assert len(MODE_GROUPS["Most Used"]) == 5
