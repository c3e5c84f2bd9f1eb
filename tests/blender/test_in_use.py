import shutil

import pytest

from service_life import core
from support import write_house


def residual(app, ifc_class="IfcBoiler"):
    (result,) = app.results(ifc_class)
    return round(result.residual_life, 6)


def entries(app):
    return core.history_entries(app.latest.assessment, app.model.by_type("IfcBoiler")[0].id())


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_the_worked_cases_through_saving_and_reopening(app, schema):
    app.open(write_house(app.folder / "house.ifc", schema))
    app.run("set_value", field="as_of_date", value="2025-01-01")
    steps = (
        ("set_value", {"value": "30"}, None),
        ("set_value", {"field": "installation_date", "value": "2010-01-01"}, 15),
        ("record_inspection", {"value": "4", "scale": "10 to 1", "day": "2024-01-01"}, 9),
        ("record_inspection", {"value": "7", "scale": "10 to 1", "day": "2020-01-01"}, 3),
    )
    for verb, properties, years in steps:
        app.select("IfcDistributionElement", "Boiler")
        app.run(verb, **properties)
        if years:
            app.open(app.save())
            assert [round(each.residual_life, 6) for each in app.results("IfcDistributionElement", "Boiler")] == [years]


def test_an_inspection_is_corrected_deleted_and_undone(house):
    house.run("set_value", field="as_of_date", value="2025-01-01")
    house.run("set_value", field="condition_scale", value="1 to 5")
    house.view.show_colours, house.view.colour_by = True, "condition"
    house.select("IfcBoiler")
    by_age = residual(house)
    house.run("record_inspection", value="3", day="2025-01-01", note="Rusty")
    assert (residual(house), house.bands("IfcBoiler")) == (12.5, {"40 to 60%"})
    house.run("correct_inspection", entry=entries(house)[0].id, value="4")
    assert (residual(house), entries(house)[0].note) == (6.25, "Rusty")
    house.run("delete_entry", entry=entries(house)[0].id)
    assert (residual(house), house.bands("IfcBoiler")) == (by_age, {"Unknown"})
    house.undo()
    assert residual(house) == 6.25


def test_a_systems_inspection_reaches_its_members_and_their_triggers(house):
    house.select("IfcBoiler")
    house.run("set_triggers", maintenance="B", replacement="D", scale="A to D", target="TYPE")
    house.run("record_inspection", value="C", scale="A to D", target="SYSTEM")
    assert all(each.is_by_condition for each in house.results("IfcSpaceHeater"))
    assert [group.label for group in house.latest.findings() if group.first.kind == "maintenance-trigger"] == [
        "Gas boiler"
    ]
    house.run("clear_triggers", target="TYPE")
    assert not [group for group in house.latest.findings() if group.first.kind == "maintenance-trigger"]


def test_mark_replaced_starts_the_clock_again(house):
    house.run("set_value", field="as_of_date", value="2025-01-01")
    house.select("IfcBoiler")
    house.run("set_value", field="installation_date", value="2005-01-01")
    house.run("mark_replaced", day="2023-01-01")
    assert residual(house) == 23
    assert [(row.reference_life, row.lives) for row in core.real_lives(house.latest.assessment)] == [(25, (18,))]


def test_readings_give_the_utilization(house):
    lines = [f"2024-01-{1 + hour // 24:02} {hour % 24:02}:00,{int(hour % 4 == 0)}" for hour in range(24 * 20 + 1)]
    (path := house.folder / "log.csv").write_text("\n".join(["Time,State", *lines]))
    house.select("IfcBoiler")
    house.run("set_value", value="10")
    house.run("set_value", field="reference_utilization", value="0.5")
    with pytest.raises(RuntimeError, match="time zone"):
        house.run("import_readings", filepath=str(path))
    house.run("import_readings", filepath=str(path), time_zone="+01:00")
    assert house.lives("IfcBoiler") == {20}


def test_systems_are_listed_and_followed_downstream(app, shared):
    app.open(shutil.copyfile(shared / "models" / "ddscad_heating_electrical_2x3.ifc", app.folder / "services.ifc"))
    app.run("fill_from_library")
    assert len(app.latest.systems()) == 14
    assert all(row.weakest_id for row in app.latest.systems() if row.member_ids)
    flows = core.read_flows(app.model)
    start = max(flows.feeds, key=lambda id_: len(core.find_downstream(flows, [id_])[0]))
    app.run("show_subject", subject_id=start)
    assert app.run("select_downstream") == {"FINISHED"}
    assert len(app.selected()) > 1
