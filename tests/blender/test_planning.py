import bpy
import openpyxl
import pytest

from service_life import core
from service_life.core.support.jobs import Job
from service_life.scene import snapshot, sync
from service_life.scene.awaited import PLAN


@pytest.fixture
def boiler(house):
    """New at the start of a 60-year study, with a life of 20 years and no rates but its type's."""
    for field, value in (("as_of_date", "2025-01-01"), ("study_start", "2025"), ("discount_rate", "0")):
        house.run("set_value", field=field, value=value)
    house.select("IfcBoiler")
    for row in rates(house):
        house.run("remove_rate", rate=row.identifier)
    house.run("set_value", field="installation_date", value="2025-01-01")
    house.run("set_value", value=str(20 / house.results("IfcBoiler")[0].estimate.shortest.combined_factor))
    return house


def boiler_id(app):
    return app.model.by_type("IfcBoiler")[0].id()


def rates(app):
    return core.rate_rows(app.latest.inventory, boiler_id(app))


def totals(app):
    return app.latest.plan.summarise([(0, boiler_id(app))]).totals


def test_rates_and_maintenance_reach_the_plan_and_are_undone(boiler):
    assert totals(boiler) == {}
    boiler.run("set_rate", amount="3000", source="A quote")
    boiler.run("set_rate", indicator="ClimateChange", amount="400", target="TYPE")
    assert totals(boiler) == {"Cost": 6000, "ClimateChange": 800}
    boiler.run("set_maintenance", name="Descaling", every="6", cost="100")
    assert totals(boiler)["Cost"] == 6000 + 9 * 100
    boiler.undo()
    assert totals(boiler)["Cost"] == 6000
    boiler.redo()
    assert totals(boiler.open(boiler.save())) == {"Cost": 6900, "ClimateChange": 800}


def test_an_edited_activity_keeps_the_impacts_that_the_dialog_does_not_show(boiler):
    change = core.set_maintenance(boiler.latest.inventory, [boiler_id(boiler)], "Flush", cost=5, others={"water": 2})
    core.apply_change(boiler.model, change)
    boiler.run("refresh")
    (row,) = rates(boiler)
    boiler.run("set_maintenance", subject_id=row.holder_id, replacing=row.identifier, name="Flushing", cost="7")
    (row,) = rates(boiler)
    assert (row.label, row.text) == ("Flushing, yearly", "7 EUR, 2 m³ water per item")


def test_a_wrong_amount_is_refused(boiler):
    with pytest.raises(RuntimeError, match=r"Cost.*dear"):
        boiler.run("set_rate", amount="dear")
    assert rates(boiler) == []


def test_picking_a_year_selects_what_is_due(boiler):
    boiler.run("select_due", year=2045)
    assert "Boiler" in boiler.selected()
    boiler.run("select_due", year=2046)
    assert "Boiler" not in boiler.selected()
    with pytest.raises(RuntimeError, match="not in the study period, 2025 to 2084"):
        boiler.run("select_due", year=2085)


def test_groups_and_gaps_select_their_elements(boiler):
    boiler.run("select_plan_group", by="type", group="Gas boiler")
    assert boiler.selected() == {"Boiler"}
    for key, names in (("No cost rate", {"Boiler"}), ("no-life-for-Gold", set()), ("no-cost-rate", {"Boiler"})):
        boiler.run("select_left_out", gap=key)
        assert boiler.selected() == names


def test_the_colours_follow_a_rate(boiler):
    boiler.view.show_colours, boiler.view.colour_by = True, "cost"
    assert boiler.bands("IfcBoiler") == {"Unknown"}
    boiler.run("set_rate", amount="200")
    assert boiler.bands("IfcBoiler") == {"300 to 1000"}


def test_what_if_writes_nothing_until_it_is_applied_as_one_step(boiler):
    boiler.run("set_rate", amount="3000")
    before, latest = boiler.model.to_string(), boiler.latest
    change = core.set_rate(latest.inventory, [boiler_id(boiler)], "cost", 4000)
    assert core.what_if(latest.assessment, change, [boiler_id(boiler)], latest.takeoff).after.cost == 8000
    assert boiler.model.to_string() == before
    boiler.run("what_if", life="100", cost="4000", activity="Descaling", every="25", activity_cost="50")
    assert totals(boiler) == {"Cost": 100}
    boiler.undo()
    assert totals(boiler) == {"Cost": 6000}


def test_rates_are_filled_from_an_office_library(boiler):
    with pytest.raises(RuntimeError, match="No library of this project has rates"):
        boiler.run("fill_rates")
    library = boiler.folder / "office.csv"
    library.write_text("Component,Life,Source,IFC class,Cost\nBoiler,15,Sample,IfcBoiler,2500\n")
    boiler.run("add_office_library", filepath=str(library))
    boiler.run("fill_rates")
    assert totals(boiler) == {"Cost": 5000}


def test_a_panel_gets_its_plan_from_the_timer(boiler):
    sync.state.is_wanted = True
    assert PLAN.ask(boiler.latest) is None
    sync.tick()
    assert PLAN.ask(boiler.latest).plan is boiler.latest.plan
    bpy.ops.service_life.set_rate(amount="3000")
    assert PLAN.ask(boiler.latest).plan is not boiler.latest.plan
    sync.tick()
    assert PLAN.ask(boiler.latest).plan is boiler.latest.plan


def test_sizes_are_measured_once_through_edits_and_again_after_refresh(boiler):
    assert boiler.latest.plan
    measured = boiler.latest.sizes.takeoff
    boiler.run("set_rate", amount="3000")
    assert boiler.latest.sizes.takeoff is measured
    if boiler.host == "bonsai":
        boiler.undo()
        assert boiler.latest.sizes.takeoff is measured
    boiler.run("refresh")
    assert boiler.latest.sizes.takeoff is None


def test_the_plan_is_exported_by_year_and_by_group(boiler):
    boiler.run("set_rate", amount="3000")
    boiler.run("export_plan", filepath=str(path := boiler.folder / "plan.xlsx"))
    years, types, parts, jobs = (list(sheet.values) for sheet in openpyxl.load_workbook(path))
    assert years[0][:3] == ("Year", "Replacements", "Cost (EUR)")
    assert sum(row[2] for row in years[1:]) == pytest.approx(boiler.latest.plan.summary.totals["Cost"])
    assert next(row[:4] for row in types if row[0] == "Gas boiler") == ("Gas boiler", 1, 2, 6000)
    assert {"Gas boiler", "Indoor paint"} < {row[0] for row in parts}
    assert sum("Replace: Boiler" in row for row in jobs) == 2


def test_a_fault_in_the_timers_work_is_shown_and_not_tried_again(boiler, monkeypatch):
    tries = []
    monkeypatch.setattr(core.api, "sample_ranges", lambda plan: tries.append(plan) or 1 / 0)
    sync.state.is_wanted = True
    PLAN.ask(boiler.latest)
    for _ in range(3):
        sync.tick()
    assert (len(tries), sync.state.problem) == (1, "ZeroDivisionError: division by zero")
    monkeypatch.undo()
    boiler.run("refresh")
    sync.tick()
    assert PLAN.ask(boiler.latest)


def test_a_paused_reading_does_not_replace_a_later_one(boiler):
    snapshot.mark_stale()
    job = Job(snapshot.reader())
    while job.share == 0:
        assert not job.run_for(0)
    element = boiler.model.by_id(boiler_id(boiler))
    element.Name = "Renamed"
    boiler.run("refresh")
    assert job.run_for(60)
    assert boiler.latest.inventory.subjects[element.id()].name == "Renamed"
