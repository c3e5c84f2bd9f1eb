"""From a bare model to prices, options and a funded programme. All prices are made up."""

import csv
import json

import pytest

from report_support import png
from service_life import core
from service_life.operators.inspections import last_used


def cost(app):
    return app.latest.plan.summary.totals.get("Cost")


def test_a_fill_brings_carbon_and_the_answers_are_one_undo_step(bare_house):
    bare_house.run("fill_from_library")
    assert core.carbon_account(bare_house.latest.plan).covered.built > 0.75
    (before,) = bare_house.lives("IfcDoor", "Front")
    bare_house.run("describe_building", year="1985", design_life="80", site="coastal")
    assert (bare_house.latest.plan.study.period, bare_house.lives("IfcDoor", "Front")) == (
        80,
        {0.9 * before},
    )
    bare_house.undo()
    assert (bare_house.latest.plan.study.period, bare_house.lives("IfcDoor", "Front")) == (60, {before})


def test_prices_are_typed_and_go_through_a_spreadsheet(bare_house):
    bare_house.run("fill_from_library")
    bare_house.run("enter_prices", part="Carpet", price="40", currency="EUR")
    typed = cost(bare_house)
    bare_house.run("export_prices", filepath=str(path := bare_house.folder / "prices.csv"))
    path.write_text(path.read_text(encoding="utf-8").replace(",40.0,", ",80,"), encoding="utf-8")
    bare_house.run("import_prices", filepath=str(path))
    assert cost(bare_house) == pytest.approx(2 * typed)
    bare_house.undo()
    assert cost(bare_house) == pytest.approx(typed)


def test_an_option_is_shown_without_being_applied_until_it_is_adopted(house):
    house.view.show_colours = True
    house.select("IfcBoiler")
    house.run("what_if", life="45", option="Better boiler")
    house.run("show_option", option="Better boiler")
    assert (house.lives("IfcBoiler"), house.bands("IfcBoiler")) == ({25}, {"40 to 60 years"})
    house.run("show_option")
    assert house.bands("IfcBoiler") == {"20 to 30 years"}
    house.open(house.save())
    house.run("adopt_option", option="Better boiler")
    assert (house.lives("IfcBoiler"), core.list_options(house.latest.inventory)) == ({45}, [])


def test_a_product_file_gives_its_life(house):
    declared = {"doctype": "openEPD", "product_name": "Sample boiler", "declared_unit": {"qty": 1, "unit": "item"}}
    declared |= {"product_service_life_years": 18, "impacts": {"EF": {"gwp": {"A1A2A3": {"mean": 300}}}}}
    (path := house.folder / "boiler.json").write_text(json.dumps(declared))
    house.select("IfcBoiler")
    house.run("give_product", filepath=str(path), target="TYPE")
    assert house.lives("IfcBoiler") == {18}


def test_a_survey_sheet_comes_back_as_inspections(house):
    house.run("export_survey", filepath=str(path := house.folder / "survey.csv"), years=0)
    with path.open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(row | {"Score": "A"} for row in rows)
    house.run("import_table", filepath=str(path))
    assert {row["What"] for row in rows} == {"Carpet"}
    assert not any(job.is_backlog and job.part == "Carpet" for job in house.latest.programme.jobs)


def test_the_slider_follows_the_funded_programme(house):
    view = house.view
    view.show_colours, view.colour_by, view.follow_programme, view.years_ahead = True, "residual", True, 30
    house.run("refresh")
    assert "Overdue" not in house.bands("IfcBoiler")
    house.run("set_value", field="budget", value="500")
    house.run("refresh")
    assert house.bands("IfcBoiler") == {"Overdue"}
    house.run("use_level_budget")
    assert not house.latest.programme.backlog.any()


def test_a_pinned_job_reaches_the_work_schedule_which_is_one_undo_step(house):
    house.run("pin_job", job="Replace: Boiler", year=2038)
    house.run("send_programme")
    starts = [each.TaskTime.ScheduleStart for each in house.model.by_type("IfcTask") if each.Name == "Replace: Boiler"]
    assert min(starts).startswith("2038")
    house.undo()
    assert not house.model.by_type("IfcWorkSchedule")


def test_a_layer_can_be_changed_in_all_like_elements(house):
    house.select("IfcWall", "Ground floor south wall")
    house.run("what_if", part="Facing brick", life="80", everywhere=True, option="Harder brick")
    assert core.compare_options(house.latest.plan).element_count == 8


def test_a_swap_is_kept_and_an_assumption_changes_the_carbon(bare_house):
    bare_house.run("fill_from_library")
    swap = core.suggest_swaps(bare_house.latest.plan)[0]
    bare_house.run("keep_swap", part=swap.part)
    assert [each.name for each in core.list_options(bare_house.latest.inventory)] == [swap.name]
    before = core.carbon_account(bare_house.latest.plan).total
    bare_house.run("set_assumption", name="rebar", value="160")
    assert core.carbon_account(bare_house.latest.plan).total > before


def test_an_inspection_takes_a_photograph_and_is_remembered(house):
    (photo := house.folder / "flue.png").write_bytes(png())
    house.select("IfcBoiler")
    house.run("record_inspection", value="C", scale="A to D", inspector="Åsa", remedy="replace", act_in="2099")
    (entry,) = core.history_entries(house.latest.assessment, house.model.by_type("IfcBoiler")[0].id())
    house.run("add_photos", entry=entry.id, filepath=str(photo))
    (result,) = house.results("IfcBoiler")
    assert (result.first_due.due, result.condition.verdict.photos) == (2099, ("flue.png",))
    assert last_used(house.latest) == ("A to D", "Åsa")
