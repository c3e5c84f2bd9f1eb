from io import BytesIO

import bpy
import pytest
from PIL import Image

from service_life.core.progress import finish
from service_life.scene import snapshot
from service_life.scene.report_pictures import mesh_building, render_pictures


def scene_state():
    objects = [(obj.name, obj.color[:], obj.select_get(), obj.hide_get()) for obj in bpy.data.objects]
    scene = bpy.context.scene
    return objects, len(bpy.data.meshes), len(bpy.data.cameras), bpy.data.scenes[:], scene.camera, scene.render.engine


def test_the_reports_pictures_show_the_building_and_leave_the_scene_alone(house):
    for obj in bpy.context.view_layer.objects:
        obj.hide_set(True)
    latest, before = house.latest, scene_state()
    pictures = render_pictures(finish(mesh_building([house.model], latest.plan), float), latest.plan)
    assert scene_state() == before
    assert snapshot.current() is latest
    assert len({each.png for each in pictures}) == 3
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
    assert len(house.latest.embedded) == 1


def test_a_missing_earlier_issue_is_refused_and_nothing_is_written(house):
    with pytest.raises(RuntimeError, match=r"gone\.ifc"):
        house.run("save_report", filepath=str(house.folder / "report.html"), previous=str(house.folder / "gone.ifc"))
    assert not (house.folder / "report.html").exists()
