"""Where records are stored, and what other tools do to them."""

from datetime import date

import ifcopenshell.api.root
import pytest

from ifc_checks import litter, validation_errors
from ifc_support import DIALECTS, SCHEMAS, Small, lines
from service_life import core
from service_life.core import Observation
from service_life.core.method.inputs.readings import ReadingKind, Series
from service_life.core.method.inputs.recorded import inspections_of
from service_life.core.method.inputs.values import Change, Edit, Value


def inspected(schema="IFC4", profile="iso"):
    small = Small(schema, profile)
    small.set(small.project, "condition_scale", "10 to 1")
    small.inspect(small.wall, 7, "2020")
    small.inspect(small.wall, [Observation(9, "Paint"), Observation(4)], "2024", inspector="Åsa")
    return small


def scores(small, subject):
    found = inspections_of(small.inventory, subject.id())
    return {each.day.year: [criterion.value for criterion in each.criteria] for each in found}


def foreign_series(small, name, timestamps, values, data_type="DISCRETE"):
    new = small.model.create_entity
    rows = [
        new("IfcIrregularTimeSeriesValue", at, [small.measure(v)]) for at, v in zip(timestamps, values, strict=True)
    ]
    series = new(
        "IfcIrregularTimeSeries", name, None, timestamps[0], timestamps[-1], data_type, "MEASURED", None, None, rows
    )
    history = small.add("IfcPerformanceHistory", "Log", LifeCyclePhase="Operation")
    small.add("IfcRelAssignsToControl", RelatedObjects=[small.wall], RelatingControl=history)
    small.pset(history, "Logged", [new("IfcPropertyReferenceValue", name, None, None, series)])


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3"])
def test_other_tools_see_the_worst_score_of_the_latest_inspection(schema):
    small = inspected(schema)
    (pset,) = small.sets(small.wall, "Pset_Condition")
    assert {each.Name: each.NominalValue.wrappedValue for each in pset.HasProperties} == {
        "AssessmentDate": "2024-01-01",
        "AssessmentCondition": "4",
        "AssessmentDescription": "Condition 4 (10 to 1); Paint 9 (10 to 1) | Inspector: Åsa",
    }


def test_in_ifc2x3_they_see_a_condition_with_its_criteria():
    small = inspected("IFC2X3")
    ((condition,),) = (link.RelatedObjects for link in small.wall.ReferencedBy)
    criteria = [each for each in small.model.by_type("IfcConditionCriterion") if each.HasAssignments[0][6] == condition]
    assert {each.Name: each.Criterion.wrappedValue for each in criteria} == {"Condition": "4", "Paint": "9"}
    criteria[0].Criterion = small.measure(("IfcLabel", "2"))
    assert "2" in scores(small, small.wall)[2024]


@pytest.mark.parametrize(("day", "expected"), [("2024-01-01", {2024: ["2", "9"]}), ("2025-01-01", {2025: ["2"]})])
def test_an_edit_of_the_standard_set_is_read_and_kept(day, expected):
    small = inspected()
    small.property(small.wall, "Pset_Condition", "AssessmentDate").NominalValue = small.measure(("IfcDate", day))
    small.property(small.wall, "Pset_Condition", "AssessmentCondition").NominalValue = small.measure("2")
    expected = {2020: ["7"], 2024: ["4", "9"]} | expected
    assert scores(small, small.wall) == expected
    small.inspect(small.wall, 1, "2026")
    assert scores(small, small.wall) == expected | {2026: ["1"]}


@pytest.mark.parametrize("schema", SCHEMAS)
def test_another_tools_set_joins_the_history_and_keeps_its_other_properties(schema):
    small = Small(schema)
    stated = {"AssessmentDate": "2020-01-01", "AssessmentCondition": 7.0, "AssessmentType": "Visual"}
    small.pset(small.walls, "Pset_Condition", stated)
    small.inspect(small.wall, "TG2", "2024")
    assert [scores(small, wall) for wall in small.walls[:2]] == [{2020: ["7"], 2024: ["TG2"]}, {2020: ["7"]}]
    assert small.property(small.wall, "Pset_Condition", "AssessmentType")


@pytest.mark.parametrize("day", [None, "soon", 350.0, "1900-12-31"])
def test_a_score_with_no_usable_date_is_a_doubt(day):
    small = Small()
    small.pset(small.wall, "Pset_Condition", {"AssessmentDate": day, "AssessmentCondition": "TG2"})
    assert not scores(small, small.wall)
    assert [each.message.partition(":")[0] for each in small.doubts(small.wall)] == ["Pset_Condition was skipped"]


def test_another_tools_series_is_read_overridden_and_adopted_but_never_changed():
    small = Small()
    foreign_series(small, "Condition", ["2020-01-01T00:00:00", "2024-01-01T23:30:00+01:00"], ["TG1", "TG2"])
    foreign_series(small, "Running", [f"2024-01-0{n}T00:00:00Z" for n in (1, 2, 5)], [False, True, False])
    small.set(small.type, "reference_life", 10)
    assert (scores(small, small.wall), small.result(small.wall).estimated_life) == ({2020: ["TG1"], 2024: ["TG2"]}, 40)
    before, entry = lines(small.model), f"{small.wall.id()}/inspections/2024-01-01"
    with pytest.raises(core.Refusal, match="another tool keeps this entry in IfcPerformanceHistory"):
        core.delete_entry(small.inventory, entry)
    small.apply(core.correct_inspection(small.inventory, entry, "TG3"))
    small.apply(core.adopt_values(small.inventory))
    assert [each.criteria[0].value for each in small.value(small.wall, "inspections").content] == ["TG1", "TG3"]
    assert before.items() <= lines(small.model).items()


def test_a_damaged_series_is_a_doubt_and_is_not_dropped():
    small = inspected()
    (series,) = (each for each in small.model.by_type("IfcTimeSeries") if each.Name == "Paint")
    series.Values[0].TimeStamp = "spring"
    assert ["Paint" in each.message for each in small.doubts(small.wall)] == [True]
    small.inspect(small.wall, 3, "2025")
    assert "'spring'" in small.model.to_string()


def test_trigger_levels_go_to_the_standard_set_and_are_read_from_it():
    small = Small("IFC4X3")
    small.apply(core.set_triggers(small.inventory, [small.wall.id()], "Rust", maintenance=3, scale="1 to 5"))
    level = small.property(small.wall, "Pset_MaintenanceTriggerCondition", "ConditionMaintenanceLevel")
    assert level.EnumerationValues[0].wrappedValue == "MODERATE"
    level.EnumerationValues = [small.measure(("IfcLabel", "LOW"))]
    assert [(each.name, each.maintenance) for each in small.value(small.wall, "triggers").content] == [
        ("", "LOW"),
        ("Rust", "3"),
    ]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_copys_history_is_made_its_own_at_the_next_write(schema):
    small = inspected(schema)
    copy = ifcopenshell.api.root.copy_class(small.model, product=small.wall)
    assert [len(each.Controls[0].RelatedObjects) for each in small.model.by_type("IfcPerformanceHistory")] == [2]
    small.inspect(copy, 1, "2025")
    assert [len(each.Controls[0].RelatedObjects) for each in small.model.by_type("IfcPerformanceHistory")] == [1, 1]
    assert [list(scores(small, each)) for each in (small.wall, copy)] == [[2020, 2024], [2020, 2024, 2025]]
    assert not litter(small.model)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_deleted_elements_history_goes_at_the_next_write(schema):
    small = inspected(schema)
    ifcopenshell.api.root.remove_product(small.model, product=small.wall)
    small.set(small.type, "reference_life", 30)
    for word in ("TIMESERIES", "IFCPERFORMANCEHISTORY", "IFCCONDITION"):
        assert word not in small.model.to_string()
    assert not validation_errors(small.model)


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_undo_and_redo_restore_the_file_at_each_step(schema, profile):
    small = inspected(schema, profile)
    model, wall, ids = small.model, small.wall.id(), [each.id() for each in (*small.walls, small.system)]
    states = Series("State", ReadingKind.STATE, (0, 60, 120, 180), (1, 0, 1, 1))
    verbs = (
        lambda now: core.record_inspection(now, ids, Observation(3, "Gap", "", "mm", 0, 9), day="2024"),
        lambda now: Change((Edit(wall, "readings", Value((states,))),)),
        lambda now: core.mark_replaced(now, [wall], day=date(2024, 6, 1)),
        lambda now: core.delete_entry(now, f"{wall}/readings/state"),
        lambda now: core.keep_groups(now, []),
    )
    steps = [lines(model)]
    for verb in verbs:
        model.begin_transaction()
        small.apply(verb(small.inventory))
        model.end_transaction()
        steps.append(lines(model))
    for step in steps[-2::-1]:
        model.undo()
        assert lines(model) == step
    for step in steps[1:]:
        model.redo()
        assert lines(model) == step
