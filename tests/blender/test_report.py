from io import BytesIO

import bpy
import ifcopenshell.api
import numpy as np
import pytest
from PIL import Image

from service_life.scene import snapshot, sync
from service_life.scene.report_pictures import take_pictures


def scene_state():
    objects = [(obj.name, obj.color[:], obj.select_get(), obj.hide_get()) for obj in bpy.data.objects]
    scene = bpy.context.scene
    return objects, len(bpy.data.meshes), len(bpy.data.cameras), bpy.data.scenes[:], scene.camera, scene.render.engine


def test_the_reports_pictures_show_the_building_and_leave_the_scene_alone(house):
    for obj in bpy.context.view_layer.objects:
        obj.hide_set(True)
    latest, before = house.latest, scene_state()
    pictures = take_pictures(latest.models, latest.meshes(), latest.plan)
    assert scene_state() == before
    assert snapshot.current() is latest
    assert len({each.png for each in pictures}) == 4
    with Image.open(BytesIO(pictures[0].png)) as picture:
        colours = picture.getcolors(1 << 24)
    assert sum(count for count, (red, _, blue, alpha) in colours if alpha and blue > red + 40) > 100_000  # the roof


def test_the_report_holds_the_title_block_the_search_and_what_changed(house):
    earlier, path = house.save("earlier.ifc"), house.folder / "report.html"
    house.select("IfcBoiler")
    house.run("set_value", value="7")
    house.run("save_report", filepath=str(path), client="A <client>", previous=str(earlier), with_pictures=False)
    page = path.read_text(encoding="utf-8")
    assert "A &lt;client&gt;" in page
    assert "earlier.ifc" in page
    assert "Embedded" in page
    assert len(house.latest.search.enclosures) == 1


def test_a_missing_earlier_issue_is_refused_and_nothing_is_written(house):
    with pytest.raises(RuntimeError, match=r"gone\.ifc"):
        house.run("save_report", filepath=str(house.folder / "report.html"), previous=str(house.folder / "gone.ifc"))
    assert not (house.folder / "report.html").exists()


def reported(app, **properties):
    app.run(
        "save_report", filepath=str(path := app.folder / "r.html"), with_pictures=False, with_search=False, **properties
    )
    return path.read_text(encoding="utf-8")


def test_the_title_block_is_kept_in_the_ifc(house):
    house.run("set_title_block", client="Åsa's client", revision="B")
    house.run("set_title_block", revision="C7")
    house.open(house.save())
    assert all(text in reported(house) for text in ("Åsa", ">C7<"))
    assert "Once only" in reported(house, client="Once only")
    assert "Åsa" in reported(house)
    house.run("set_title_block", client="")
    assert "Åsa" not in reported(house)


def test_a_title_block_in_a_blend_of_the_first_release_moves_into_the_ifc(house):
    bpy.context.scene.service_life_report.client = "Old client"
    assert "Old client" in reported(house)
    assert not bpy.context.scene.service_life_report.client
    assert "Old client" in reported(house.open(house.save()))


@pytest.mark.parametrize("change", ["life", "shape"])
def test_the_search_is_kept_in_the_ifc_and_knows_when_it_is_stale(house, change):
    def is_stale():
        sync.state.is_wanted = True
        house.latest.is_search_stale()
        sync.tick()
        return house.latest.is_search_stale()

    house.run("search_embedded")
    house.run("set_title_block", revision="B")
    house.open(house.save())
    assert [group.first.kind for group in house.latest.findings()].count("embedded") == 1
    assert not is_stale()
    (pipe,) = map(house.model.by_id, house.latest.search.enclosures)
    if change == "life":
        house.run("set_value", subject_id=pipe.id(), value="200")
    else:
        (raised := np.eye(4))[2, 3] = 30
        ifcopenshell.api.run("geometry.edit_object_placement", house.model, product=pipe, matrix=raised)
    assert is_stale()
    house.run("search_embedded")
    assert (is_stale(), house.latest.search.enclosures) == (False, {})
