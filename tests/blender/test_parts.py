import pytest

from service_life import core
from service_life.core.geometry import meshes
from service_life.core.method.plan.parts import element_sizes

WALL = "Ground floor south wall"


def dates(app):
    return {each.part.name: each.installation.day.year for each in app.results("IfcWall", WALL)[0].parts}


def test_replastering_dates_the_plaster_alone_and_is_undone(house):
    house.select("IfcWall", WALL)
    house.run("mark_replaced", day="2024-06-01", part="plaster")
    assert {name for name, year in dates(house).items() if year == 2024} == {"Plaster"}
    house.undo()
    assert set(dates(house).values()) == {2015}
    house.redo()
    assert dates(house.open(house.save()))["Plaster"] == 2024


def test_a_part_takes_values_inspections_and_rates(house):
    (wall,) = house.select("IfcWall", WALL)
    house.run("set_value", value="12", part="Plaster")
    assert house.lives("IfcWall", WALL) == {12}
    house.run("record_inspection", value="1", scale="10 to 1", day="2024-01-01", part="Facing brick")
    assert house.results("IfcWall", WALL)[0].first_due.part.name == "Facing brick"
    house.run("set_rate", amount="5", part="Plaster")
    (row,) = (each for each in core.rate_rows(house.latest.inventory, house.entity(wall).id()) if each.part)
    house.run("remove_rate", rate=row.identifier)
    house.run("clear_value", part="Plaster")
    assert not any(key.endswith("@Plaster") for key in house.latest.inventory.stated(house.entity(wall).id()))
    with pytest.raises(RuntimeError, match="no part named 'Oak'"):
        house.run("set_value", value="12", part="Oak")


def test_what_is_left_out_is_ghosted_and_in_no_count(house):
    house.view.show_colours = True
    before = sum(band.element_count for band in house.legend.bands)
    house.select("IfcSolarDevice")
    house.run("leave_out", reason="Leased")
    assert (house.bands("IfcSolarDevice"), sum(band.element_count for band in house.legend.bands)) == (
        {"ghost"},
        before - 5,
    )
    assert len(house.latest.plan.forecasts) == before - 5
    assert not any("Photovoltaic" in group.label for group in house.latest.findings())


def test_a_job_selects_its_elements(house):
    house.run("show_job", job="Replace: Boiler")
    assert house.selected() == {"Boiler"}


def test_sizes_come_from_the_meshes_that_are_there(house, monkeypatch):
    from_kernel = element_sizes(core.plan_building([(house.model, house.latest.assessment)]))
    monkeypatch.setattr(meshes, "iter_meshes", lambda model, ids: pytest.fail("meshed again") if ids else ())
    found = element_sizes(house.latest.plan)
    assert {key: each.amount for key, each in found.items()} == pytest.approx(
        {key: each.amount for key, each in from_kernel.items()}, rel=0.01
    )
