import bpy
import pytest
from PIL import Image

from service_life.core.display.modes import MODES
from service_life.scene import sync


def test_turning_colours_off_restores_everything(house):
    house.objects("IfcBoiler")[0].color = (0.1, 0.2, 0.3, 0.4)
    house.objects("IfcChimney")[0].hide_viewport = True
    before, model = house.looks(), house.model.to_string()
    house.view.show_colours = True
    house.run("isolate_band", band=0)
    assert house.looks()[0] != before[0]
    assert {shading[:2] for shading in house.looks()[1]} == {("SOLID", "OBJECT")}
    assert not any(obj.visible_get() for obj in house.objects("IfcSpace") + house.objects("IfcBoiler"))
    house.view.show_colours = False
    assert house.looks() == before
    assert house.model.to_string() == model


def test_undoing_past_the_colours_restores_everything(house):
    before = house.looks()
    house.view.show_colours = True
    house.step()
    house.undo()
    assert house.looks() == before
    house.redo()
    assert house.bands("IfcBoiler") == {"20 to 30 years"}


def test_a_blend_saved_in_colour_can_still_be_restored(house):
    before = house.looks()
    house.view.show_colours, house.view.colour_by = True, "exposure"
    bpy.ops.wm.save_as_mainfile(filepath=str(house.folder / "coloured.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(house.folder / "coloured.blend"))
    sync.tick()
    assert house.bands("IfcChimney") == {"Exposed"}
    house.view.show_colours = False
    assert house.looks() == before


def test_every_mode_counts_every_element(house):
    house.view.show_colours = True
    for mode in MODES.values():
        house.view.colour_by = mode.key
        assert house.legend.title == mode.label
        assert sum(band.element_count for band in house.legend.bands) == len(house.latest.inventory.elements)
        assert "ghost" not in house.bands("IfcElement")


def test_the_building_ages(house):
    house.run("set_value", field="as_of_date", value="2025-01-01")
    house.view.show_colours, house.view.colour_by = True, "residual"
    assert house.bands("IfcBoiler") == {"10 to 20 years"}  # due in 2040
    house.view.year = 2042
    assert (house.view.years_ahead, house.bands("IfcBoiler")) == (17, {"Overdue"})
    house.view.with_replacements = True
    assert house.bands("IfcBoiler") == {"20 to 40 years"}
    house.view.follow_timeline = True
    bpy.context.scene.frame_set(bpy.context.scene.frame_end)
    assert house.legend.notes[0] == "In 2085, with replacements made"
    assert house.bands("IfcBoiler") == {"5 to 10 years"}


def test_seeing_inside(house):
    view = house.view
    view.show_colours, view.use_below, view.below = True, True, 26
    assert (house.bands("IfcBoiler"), house.bands("IfcWall")) == ({"20 to 30 years"}, {"ghost"})
    view.use_below, view.part = False, "structure"
    assert (house.bands("IfcBoiler"), house.bands("IfcFooting")) == ({"ghost"}, {"60 years or more"})
    view.part, view.layer = "all", "core"
    assert house.bands("IfcSlab", "Garden room roof") != {"10 to 20 years"}
    view.layer = "outer"
    assert house.bands("IfcSlab", "Garden room roof") == {"10 to 20 years"}
    view.storey = next(each.GlobalId for each in house.model.by_type("IfcBuildingStorey") if each.Name == "Upper floor")
    assert not house.objects("IfcBoiler")[0].visible_get()
    assert house.objects("IfcSanitaryTerminal")[0].visible_get()


def test_the_legends_buttons(house):
    house.view.show_colours = True
    house.run("select_band", band=6)
    assert house.selected() == {"Garden table", "Water butt"}
    house.run("hide_band", band=6)
    assert not house.objects("IfcTank")[0].visible_get()
    house.run("isolate_band", band=6)
    assert {house.entity(obj).Name for obj in house.objects("IfcElement") if obj.visible_get()} == {
        "Garden table",
        "Water butt",
    }
    house.run("isolate_band", band=6)
    assert house.objects("IfcBoiler")[0].visible_get()


def test_band_limits(house):
    house.view.show_colours = True
    house.run("set_bands", limits="26; 50")
    assert house.bands("IfcBoiler") == {"Under 26 years"}
    with pytest.raises(RuntimeError, match="must rise"):
        house.run("set_bands", limits="50; 26")
    house.run("set_bands", limits="")
    assert house.bands("IfcBoiler") == {"20 to 30 years"}


def test_an_object_that_is_no_element_keeps_its_colour(house):
    bpy.context.scene.collection.objects.link(stranger := bpy.data.objects.new("A stranger", None))
    house.view.show_colours = True
    assert stranger.color[:] == (1, 1, 1, 1)
    assert house.bands("IfcBoiler") == {"20 to 30 years"}


def test_another_file_is_never_shown_with_the_old_ones_results(house, bare_house_file):
    house.view.show_colours = True
    house.open(bare_house_file).view.show_colours = True
    assert house.bands("IfcElement") == {"Unknown"}


def test_save_picture(house):
    scenes, objects = len(bpy.data.scenes), len(bpy.data.objects)
    house.run("save_picture", filepath=str(house.folder / "view.png"))
    with Image.open(house.folder / "view.png") as picture:
        building = picture.crop((0, 150, 1500, picture.height)).resize((150, 100))
    pixels = [building.getpixel((x, y)) for x in range(150) for y in range(100)]
    assert sum(red > 180 and blue < 70 for red, _, blue in pixels) > 300  # the deck and the flat roof
    assert (len(bpy.data.scenes), len(bpy.data.objects)) == (scenes, objects)
