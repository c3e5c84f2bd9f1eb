import bpy
import pytest

from service_life.core.method.inputs.weather import stored_weather
from service_life.scene.weather_preview import current_preview, weather_form


def counts(app):
    return {band.label: band.element_count for band in app.legend.bands}


def is_stale(app):
    app.latest.read_shapes()
    return app.latest.is_weather_stale(stored_weather(app.latest.inventory))


def test_a_preview_writes_nothing_and_applying_it_is_one_undo_step(house):
    before, looks = house.model.to_string(), house.looks()
    house.run("preview_weather")
    form = weather_form()
    form.wind, form.epw = "FILE", str(house.folder / "gone.epw")
    assert "gone.epw" in current_preview().problem
    form.wind = "SW"
    previewed = counts(house)
    assert min(previewed["Weather side"], previewed["Little rain"], previewed["No weather"]) > 5
    house.run("cancel_weather")
    assert (house.model.to_string(), house.looks()) == (before, looks)
    lives = house.lives("IfcWindow")
    house.run("preview_weather")
    house.run("set_title_block", revision="B")
    assert (current_preview(), house.view.colour_by) == (None, "estimated")
    house.run("preview_weather")
    house.run("apply_weather")
    assert (counts(house), current_preview(), is_stale(house)) == (previewed, None, False)
    assert len(house.lives("IfcWindow")) > len(lives)
    house.undo()
    assert house.lives("IfcWindow") == lives


def test_the_south_facade_is_one_click(house):
    with pytest.raises(RuntimeError, match="Work out the weather first"):
        house.run("select_direction", direction="S")
    house.run("weather", prevailing="SW")
    house.run("select_direction", direction="S")
    assert {"Ground floor south wall", "Upper floor south wall"} <= house.selected()
    assert not [each for each in house.selected() if "north" in each or "partition" in each]


def test_a_roof_that_is_drawn_out_in_bonsai_shelters_the_windows(house, bonsai):
    def upper_windows():
        house.run("select_direction", direction="S")
        windows = [obj for obj in bpy.context.selected_objects if house.entity(obj).is_a("IfcWindow")]
        highest = max(windows, key=lambda obj: obj.matrix_world.translation.z)
        return house.latest.assessment.results[house.entity(highest).id()].estimated_life

    house.run("weather", prevailing="S")
    before = upper_windows()
    for obj in house.select("IfcElement", "Roof, south slope"):
        obj.location.y -= 1.2
        bpy.context.view_layer.update()
        bpy.ops.bim.edit_object_placement(obj=obj.name)
    assert is_stale(house)
    house.run("weather")
    assert (upper_windows() > before, is_stale(house)) == (True, False)


def test_the_report_states_the_weather_once(house):
    house.run("weather", prevailing="SW", terrain="coast")
    house.run("save_report", filepath=str(path := house.folder / "r.html"), with_pictures=False, with_search=False)
    page = path.read_text(encoding="utf-8")
    assert "Wind from the south-west; sea or lake shore" in page
    assert 0 < page.count("The driving rain that reaches it") <= 5
