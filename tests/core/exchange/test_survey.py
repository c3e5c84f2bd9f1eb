"""What a survey does to the due year, its sheet, and the work schedule that follows."""

import csv
from datetime import date

import ifcopenshell.api.sequence
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifc_checks import validation_errors
from ifc_support import lines, reopened
from plan_support import START, Priced, lasting
from report_support import png, report
from service_life import core
from sheet_support import preview

VISIT = date(2025, 1, 1)


def surveyed(score, life=40, age=42, scale="A to D", **verdict):
    walls = lasting(life)
    walls.set(walls.wall, "installation_date", VISIT.year - age)
    walls.inspect(
        walls.wall, score and core.Observation(score, scale=scale), VISIT, verdict=core.parse_verdict(**verdict)
    )
    return walls


def left(walls):
    return core.assess(walls.inventory, VISIT).results[walls.wall.id()].residual_life


@pytest.mark.parametrize(
    ("score", "age", "years"), [("C", 42, 5), ("C", 32, 8), ("C", 10, 40 / 3), ("B", 42, 80 / 3), ("D", 1, 0)]
)
def test_a_bad_score_leaves_no_more_than_age_did_or_five_years(score, age, years):
    assert left(surveyed(score, age=age)) == pytest.approx(years)


@given(
    st.integers(5, 100),
    st.integers(1, 120),
    st.sampled_from([("4", "1 to 5"), ("5", "10 to 1"), ("4", "Dutch 1 to 6")]),
)
def test_a_bad_survey_never_postpones_work_by_more_than_five_years(life, age, scored):
    assert left(surveyed(scored[0], life, age, scored[1])) <= max(life - age, 5) + 1e-9


def test_the_worst_score_is_a_finding_on_the_day():
    findings = core.find_findings(core.assess(surveyed("D", age=1).inventory, VISIT))
    assert "overdue" in {each.kind for each in findings}


def test_the_surveyors_word_wins():
    assert [left(surveyed("D", years_left=12)), left(surveyed("A", act_in=2028)), left(surveyed("", years_left=0))] == [
        12,
        3,
        0,
    ]


def test_a_repair_is_a_job_with_its_own_cost():
    walls = surveyed("B", remedy="repair", cost="450", act_in=START + 1)
    job = core.make_programme(walls.plan()).jobs[0]
    assert (job.activity, job.year, job.cost) == ("Repair", START + 1, 450)


@pytest.fixture
def old(tmp_path):
    walls = lasting(30)
    walls.set(walls.project, "completion_date", 1985)
    walls.set(walls.walls[0], "installation_date", 2000)
    core.save_model(walls.model, tmp_path / "old.ifc")
    walls.model = core.open_model(tmp_path / "old.ifc")
    return walls


def sheet(walls, path, *filled):
    core.export_survey(core.assess(walls.inventory, VISIT), path)
    with path.open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(row | cells for row, cells in zip(rows, (*filled, {}, {}, {}), strict=False))
    return rows


def test_the_sheet_goes_by_room_with_the_undated_first_and_changes_nothing_until_filled(old, tmp_path):
    rows = sheet(old, path := tmp_path / "survey.csv")
    assert [(row["Storey"], row["Room"], row["Why"]) for row in rows] == [
        *[("Storey", "Room", "Due since 2015, unless replaced")] * 2,
        ("Storey", "Room", "Due in 2030"),
    ]
    assert not preview(old.model, path).change.edits


def test_a_window_is_listed_under_the_room_that_it_bounds(old, tmp_path):
    window = old.add("IfcWindow", "Window")
    old.add("IfcRelSpaceBoundary", RelatingSpace=old.model.by_type("IfcSpace")[0], RelatedBuildingElement=window)
    old.set(window, "reference_life", 30)
    assert [row["Room"] for row in sheet(old, tmp_path / "survey.csv") if row["What"] == "Window"] == ["Room"]


def test_a_filled_sheet_comes_back_once_with_its_photograph(old, tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "sill.png").write_bytes(png())
    first = {"Score": "c", "Date": "2024-06-01", "Inspector": "Åsa", "Note": "Rot in sill", "Photographs": "sill.png"}
    sheet(old, path := tmp_path / "site" / "survey.csv", first, {"Fitted in": "2019"}, {"Score": "E"})
    assert len(preview(old.model, path).bad_cells) == 1
    old.apply(preview(old.model, path).change)
    assert not preview(old.model, path).change.edits
    results = core.assess(old.inventory, VISIT).results
    assert [results[wall.id()].residual_life for wall in old.walls] == pytest.approx([5, 4.42, 24], abs=0.01)
    assert [each.Location for each in old.model.by_type("IfcDocumentReference") if each.Location] == ["site/sill.png"]
    assert len(report(tmp_path, old.model).root.findall(".//section[@id='schedule']//img")) == 1
    assert not validation_errors(old.model)


def send(walls):
    core.send_programme(walls.model, plan := walls.plan(), core.make_programme(plan))


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3"])
def test_the_work_schedule_is_updated_and_keeps_a_planners_own_task(schema):
    walls = lasting(25, schema)
    send(walls)
    (schedule,), written = walls.model.by_type("IfcWorkSchedule"), lines(walls.model)
    send(walls)
    assert lines(walls.model) == written
    jobs = [each for each in walls.model.by_type("IfcTask") if each.OperatesOn]
    assert [(each.TaskTime.ScheduleStart[:4], len(each.OperatesOn[0].RelatedObjects)) for each in jobs] == [
        ("2055", 3),
        ("2080", 3),
    ]
    ifcopenshell.api.sequence.add_task(walls.model, work_schedule=schedule, name="Tender")
    walls.set(walls.type, "reference_life", 40)
    send(walls)
    names = {each.Name for each in reopened(walls.model).by_type("IfcTask")}
    assert names == {"Tender", "2070", "Replace: Brick wall"}
    assert not validation_errors(walls.model)


def test_a_task_that_has_begun_stays_in_its_year_and_no_task_gives_away_a_price():
    walls = lasting(25)
    walls.rate(walls.type, "cost", 12345)
    send(walls)
    done = min((each for each in walls.model.by_type("IfcTask") if each.OperatesOn), key=lambda each: each.id())
    done.Status = "COMPLETED"
    walls.set(walls.type, "reference_life", 40)
    send(walls)
    year = done.Nests[0].RelatingObject
    assert (year.Name, year.HasAssignments[0].RelatingControl.is_a()) == ("2055", "IfcWorkSchedule")
    assert {each.Description for each in walls.model.by_type("IfcTask")} == {None, "3 no.; Storey, Room"}


def test_a_repair_that_is_asked_for_is_a_finding():
    walls = surveyed("D", life=60, age=5, remedy="repair", act_in=2035)
    findings = core.find_findings(core.assess(walls.inventory, VISIT))
    assert "The inspection of 2025-01-01 asks for a repair in 2035." in [each.message for each in findings]


def test_options_pins_and_photographs_reach_a_new_export_in_another_folder(old, tmp_path):
    (tmp_path / "sill.png").write_bytes(png())
    old.inspect(old.wall, "TG1", VISIT, photos=["sill.png"])
    old.apply(core.keep_option(old.inventory, "Longer", core.try_change(old.inventory, [old.wall.id()], life=80)))
    old.apply(core.pin_job(plan := old.plan(), core.make_programme(plan).jobs[0], START + 3))
    fresh = Priced()
    for at, wall in enumerate(fresh.walls):
        wall.GlobalId = ifcopenshell.guid.compress(f"{at + 900:032x}")
    (tmp_path / "new").mkdir()
    core.save_model(fresh.model, tmp_path / "new" / "new.ifc")
    fresh.model = core.open_model(tmp_path / "new" / "new.ifc")
    fresh.apply(core.carry_over(fresh.model, old.model).change)
    assert [edit.subject_id for edit in core.list_options(fresh.inventory)[0].change.edits] == [fresh.wall.id()]
    assert core.make_programme(fresh.plan()).jobs[0].year == START + 3
    assert fresh.value(fresh.wall, "inspections").content[0].verdict.photos == ("../sill.png",)
    fresh.apply(core.keep_groups(fresh.inventory, ["lives", "rates"]))
    assert not core.list_options(fresh.inventory)


def test_years_left_with_no_score_is_no_doubt():
    findings = core.find_findings(core.assess(surveyed("", years_left=8).inventory, VISIT))
    assert "doubtful-data" not in {each.kind for each in findings}


def test_the_first_page_names_urgent_work_that_has_no_money_and_a_pin_is_refused(tmp_path):
    walls, urgent = lasting(40), core.parse_verdict(remedy="replace", urgency="urgent")
    walls.rate(walls.type, "cost", 20_000)
    walls.set(walls.project, "budget", 12_000)
    walls.inspect(walls.wall, "TG3", VISIT, verdict=urgent, note="Leaking")
    assert "is urgent (“Leaking”), but has no money" in report(tmp_path, walls.model).facts()["Budget"]
    with pytest.raises(core.Refusal, match="costs 20,000"):
        core.pin_job(plan := walls.plan(), core.make_programme(plan).jobs[0], START + 1)
