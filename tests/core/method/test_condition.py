"""Residual life by condition, from the verbs to the results."""

from datetime import date

import pytest

from ifc_checks import litter, validation_errors
from ifc_support import DIALECTS, Small
from service_life import core
from service_life.core import Observation
from service_life.core.display.colouring import View, colour
from service_life.core.display.columns import Columns
from service_life.core.display.modes import MODES, Moment
from service_life.core.exchange.json_results import element_record
from service_life.core.method.inputs.scales import BUILT_IN_SCALES, parse_scale

AS_OF = date(2025, 1, 1)


def aged(schema="IFC4", profile="iso", scale="10 to 1"):
    small = Small(schema, profile)
    small.set(small.type, "reference_life", 30)
    small.set(small.walls, "installation_date", "2010")
    small.set(small.project, "as_of_date", AS_OF)
    if scale:
        small.set(small.project, "condition_scale", scale)
    return small


def left(small):
    return [small.result(wall).residual_life for wall in small.walls]


def found(small, kind):
    return [each.message for each in core.find_findings(core.assess(small.inventory)) if each.kind == kind]


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_the_worked_cases_survive_saving(schema, profile, tmp_path):
    small = aged(schema, profile)
    small.inspect(small.walls[1:], 4, "2024-01-01")
    small.inspect(small.walls[2], 7, "2020-01-01")
    assert left(small) == [15, 9, 3]
    core.save_model(small.model, tmp_path / "saved.ifc")
    saved = core.open_model(tmp_path / "saved.ifc")
    assert [each.residual_life for each in core.assess(core.read_inventory(saved)).results.values()] == [15, 9, 3]
    assert not validation_errors(saved)
    assert not litter(saved)


def test_the_case_with_ifc2x3s_own_entities(shared):
    assessment = core.assess(core.read_inventory(core.open_model(shared / "cases/native_entities_ifc2x3.ifc")), AS_OF)
    assert [each[3:5] for each in assessment.results.values()] == [(36, None), (20, None), (30, 9)]


@pytest.mark.parametrize(
    ("scale", "score", "share"),
    [
        ("10-1", "4", 1 / 3),
        ("1 to 10", "4", 2 / 3),
        ("1 to 5", "2,5", 0.625),
        ("0 to 4", "1", 0.75),
        ("TG", "tg 2", 1 / 3),
        ("a-d", "b", 2 / 3),
        ("100 to 0", "35%", 0.35),
        ("Dutch 1 to 6", "3", 0.25),
        ("Ours: 6 to 0", "3", 0.5),
        ("New, Worn, Spent", "spent", 0),
        ("1 to 5", "6", None),
        ("A to D", "2", None),
    ],
)
def test_scales(scale, score, share):
    assert parse_scale(scale).share(score) == pytest.approx(share)


def test_every_built_in_scale_is_found_by_its_name():
    assert [parse_scale(each.text) for each in BUILT_IN_SCALES] == list(BUILT_IN_SCALES)


@pytest.mark.parametrize("scale", ["Good", "3 to 3", "A; a", "1 to 1e999", "A to F"])
def test_what_is_no_scale_is_refused(scale):
    with pytest.raises(core.Refusal, match="scale"):
        parse_scale(scale)


def test_a_score_with_no_known_scale_changes_nothing_until_there_is_one():
    small = aged(scale="")
    assert "no known scale" in core.record_inspection(small.inventory, [small.wall.id()], 2, day="2024").notes[0]
    small.inspect(small.wall, 2, "2024")
    assert left(small) == [15, 15, 15]
    assert ["no known scale" in each for each in found(small, "doubtful-data")] == [True]
    small.set(small.project, "condition_scale", "0 to 4")
    assert (left(small)[0], found(small, "doubtful-data")) == (14, [])


def test_a_score_keeps_the_scale_that_it_was_recorded_on():
    small = aged()
    small.inspect(small.wall, 4, "2024")
    small.set(small.project, "condition_scale", "1 to 10")
    assert left(small)[0] == 9


@pytest.mark.parametrize(
    ("scores", "residual"),
    [
        ({"2009-12-31": 1}, 15),
        ({"2010-01-01": 7}, 5),
        ({"2025-01-02": 1}, 15),
        ({"2023-06-01": 10, "2024-01-01": 4}, 9),  # less than a year apart
        ({"2020-01-01": 2, "2024-01-01": 4}, 9),  # it rose
        ({"2020-01-01": 4, "2022-01-01": 4, "2024-01-01": 4}, 9),
        ({"2012-01-01": 10, "2024-01-01": 9}, 29),  # no more than the estimated life
        ({"2020-01-01": 1}, -5),
    ],
)
def test_which_inspections_count(scores, residual):
    small = aged()
    for day, score in scores.items():
        small.inspect(small.wall, score, day)
    assert left(small)[0] == residual


def test_an_inspection_dates_an_undated_element_but_gives_none_a_life():
    small = aged()
    small.clear(small.walls, "installation_date")
    small.inspect(small.wall, 4, "2024")
    assert left(small) == [9, None, None]
    small.clear(small.type, "reference_life")
    assert (left(small)[0], small.result(small.wall).condition.share) == (None, pytest.approx(1 / 3))


def test_the_earliest_end_governs_and_the_explanation_names_it():
    small = aged()
    damp = Observation("18 %", "Damp", unit="%", as_new="10", limit="20")
    small.inspect(small.wall, [Observation(9), damp], "2024", inspector="Åsa")
    lines = {line.label: line for line in core.explain(core.assess(small.inventory), small.wall.id())}
    assert lines["Residual life"][1:3] == (
        "5 years",
        ("By condition: 20% of 30 years, from 2024-01-01", "Its life ends in 2030; as of 2025-01-01"),
    )
    assert lines["Condition"].details[:2] == (
        "Damp 18 % (10 as new to a limit of 20 %)",
        "From the inspection on 2024-01-01, by Åsa",
    )


@pytest.mark.parametrize(("group", "lives"), [("system", [9, 9, 9]), ("space", [9, 9, 9]), ("asset", [15, 9, 9])])
@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_a_groups_inspection_reaches_members_with_no_later_one(schema, group, lives):
    small = aged(schema)
    small.inspect(getattr(small, group), 4, "2024")
    assert left(small) == lives
    small.inspect(small.walls[1], 10, "2025")
    small.inspect(small.walls[2], 7, "2020")
    assert left(small)[1:] == [30, 3]


def test_on_one_day_an_elements_own_score_beats_its_groups():
    small = aged()
    small.inspect(small.system, 1, "2024")
    small.inspect(small.wall, 4, "2024")
    assert left(small) == [9, -1, -1]
    assert found(small, "overdue")[0] == (
        "By its condition it was due for replacement in 2024: Condition was 1 on 2024-01-01."
    )


def test_doubling_a_life_and_falling_fast_are_findings():
    small = aged()
    small.inspect(small.wall, 7, "2020")
    small.inspect(small.wall, 4, "2024")
    assert found(small, "fast-decline") == [
        "Condition fell 2.5 times as fast as a 30-year life allows, from 2020-01-01 to 2024-01-01."
    ]
    small.set(small.walls[1], "installation_date", "1990")
    small.inspect(small.walls[1], 10, "2024")
    assert left(small)[1] == 29
    assert ["64 years in all" in each for each in found(small, "doubtful-data")] == [True]


@pytest.mark.parametrize(("score", "counts"), [(6, (0, 0)), (5, (1, 0)), (3, (0, 1))])
def test_reaching_a_trigger_is_a_finding(score, counts):
    small = aged()
    small.apply(core.set_triggers(small.inventory, [small.type.id()], maintenance="5", replacement="3"))
    small.inspect(small.wall, Observation(score, "Rust"), "2024")
    assert (len(found(small, "maintenance-trigger")), len(found(small, "replacement-trigger"))) == counts


def test_a_measured_trigger_takes_its_gauge_from_the_records_and_may_lie_past_the_limit():
    small = aged()
    small.inspect(small.wall, Observation(8, "Vibration", unit="mm/s", as_new=2, limit=7), "2024")
    small.apply(core.set_triggers(small.inventory, [small.type.id()], "vibration", maintenance=7.5, replacement=9))
    assert found(small, "maintenance-trigger") == [
        "Vibration was 8 mm/s on 2024-01-01, which reaches its maintenance level of 7.5 mm/s."
    ]
    small.apply(core.clear_triggers(small.inventory, [small.type.id()], "Vibration"))
    assert not found(small, "maintenance-trigger")


def test_an_inspection_speaks_for_the_shortest_layer():
    small = aged()
    small.clear(small.type, "reference_life")
    materials = [small.model.create_entity("IfcMaterial", name) for name in ("Felt", "Board", "Block")]
    layers = [small.model.create_entity("IfcMaterialLayer", each, 0.1) for each in materials]
    small.model.by_type("IfcRelAssociatesMaterial")[0][5] = small.model.create_entity("IfcMaterialLayerSet", layers)
    for material, life in zip(materials, (12, 15, 100), strict=True):
        small.set(material, "reference_life", life)
    small.inspect(small.wall, 4, "2024")
    assert [each.due for each in small.result(small.wall).parts] == [2028, 2028, 2110]


def test_the_year_slider_starts_from_the_condition_and_goes_on_by_estimated_lives():
    small = aged()
    small.inspect(small.wall, 4, "2024")
    columns, measure = Columns(core.assess(small.inventory)), MODES["residual"].measure
    assert measure(columns, Moment(2025, False)).tolist() == [9, 15, 15]
    assert measure(columns, Moment(2036, False)).tolist() == [-2, 4, 4]
    assert measure(columns, Moment(2036, True)).tolist() == [28, 4, 4]


def test_colours_by_condition_and_by_time_since_inspection():
    small = aged()
    small.inspect(small.wall, 4, "2024")
    small.inspect(small.walls[1], 10, "2013")
    columns = Columns(core.assess(small.inventory))
    for mode, labels in (
        ("condition", ["20 to 40%", "80% or more"]),
        ("inspected", ["1 to 2 years", "10 years or more"]),
    ):
        colouring = colour(columns, View(mode))
        assert [colouring.legend.bands[band].label for band in colouring.bands] == [*labels, "Unknown"]


def test_the_chart_and_the_record_show_the_trend():
    small = aged()
    small.inspect(small.wall, 7, "2020")
    small.inspect(small.wall, 4, "2024")
    small.apply(core.set_triggers(small.inventory, [small.project.id()], maintenance=5.5))
    assessment = core.assess(small.inventory)
    chart = core.history_chart(assessment, small.wall.id())
    assert (chart.first_year, chart.last_year, chart.expected) == (2010, 2041, ((2010, 1), (2040, 0)))
    (curve,) = chart.curves
    assert [year for year, _ in (*curve.points, *curve.projected)] == pytest.approx([2020, 2024, 2024, 2028])
    assert (curve.maintenance, curve.replacement) == (0.5, None)
    assert core.history_chart(assessment, small.walls[1].id()) is None
    records = [element_record(assessment, wall.id()) for wall in small.walls[:2]]
    assert [(each["residual_by"], each["inspected"]) for each in records] == [
        ("condition", "2024-01-01"),
        ("age", None),
    ]
    assert records[0]["criteria"][0]["end_of_life"] == 2028
