"""Recording, correcting and deleting inspections and replacements."""

from datetime import date

import pytest

from ifc_checks import litter
from ifc_support import DIALECTS, SCHEMAS, Small, lines, reopened, with_every_field
from service_life import core
from service_life.core import Observation
from service_life.core.display.history import trigger_rows


def dated(schema="IFC4", profile="iso"):
    small = Small(schema, profile)
    small.set(small.type, "reference_life", 30)
    small.set(small.walls, "installation_date", "2010")
    small.set(small.project, "as_of_date", "2025")
    small.set(small.project, "condition_scale", "10 to 1")
    return small


def entries(small, subject=None):
    return core.history_entries(core.assess(small.inventory), (subject or small.wall).id())


def replace(small, walls, day):
    return small.apply(core.mark_replaced(small.inventory, [wall.id() for wall in walls], day=day))


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_correcting_and_then_deleting_leaves_the_file_as_it_was(schema, profile):
    small = dated(schema, profile)
    before = lines(small.model)
    small.inspect(small.walls, 7, "2020", inspector="Åsa")
    small.inspect([small.wall, small.system], 1, "2023", note="Typo")
    small.apply(core.correct_inspection(small.inventory, entries(small)[0].id, 4, day="2024"))
    assert [(each.day.year, each.details) for each in entries(small)] == [
        (2024, ("Condition 4 (10 to 1)", "Typo")),
        (2023, ("Condition 1 (10 to 1)", "Typo")),
        (2020, ("Condition 7 (10 to 1)", "By Åsa")),
    ]
    assert entries(small)[1].unused_because == "The element has a later inspection of its own"
    assert small.result(small.wall).residual_life == 3
    for wall in small.walls:
        for entry in entries(small, wall):
            small.apply(core.delete_entry(small.inventory, entry.id))
    assert lines(small.model) == before


def test_an_entry_fills_a_correction_that_changes_nothing():
    small = dated()
    small.inspect(small.wall, [Observation("b", scale="A-D"), Observation("4,5", "Gap", "", "mm", "0", "9")], "2024")
    (entry,) = entries(small)
    assert not small.apply(core.correct_inspection(small.inventory, entry.id, entry.observations))


def test_a_second_record_of_a_day_joins_the_first():
    small = dated()
    small.inspect(small.wall, [Observation(4, "Rust"), Observation(5, "Paint")], "2024", inspector="A")
    small.inspect(small.wall, Observation(6, "Rust"), "2024", inspector="B")
    assert [each.details for each in entries(small)] == [("Paint 5 (10 to 1)", "Rust 6 (10 to 1)", "By A; B")]


@pytest.mark.parametrize(
    ("subject", "criteria", "day", "message"),
    [
        ("wall", 11, "", "'11' is not on the scale 10 to 1"),
        ("wall", "", "", "no score"),
        ("wall", [], "", "at least one"),
        ("wall", "TG7", "", "not on the scale TG0 to TG3"),
        ("wall", 4, "03/04/2024", "Date: .* day first"),
        ("wall", 4, "9999", "placeholder"),
        ("wall", [Observation(4), Observation(5)], "", "twice"),
        ("wall", Observation(4, "?"), "", "letter or a digit"),
        ("wall", Observation(4, "a" * 300), "", "longer than"),
        ("wall", Observation(4, "Gap", unit="mm"), "", "as-new value and its limit"),
        ("wall", Observation(4, "Gap", as_new=1, limit=1), "", "must differ"),
        ("wall", Observation("1,000", "Gap", as_new=1, limit=9), "", "could mean"),
        ("wall", Observation("1e999", "Gap", as_new=1, limit=9), "", "too large"),
        ("wall", Observation(4, "Gap", "1 to 5", as_new=1, limit=9), "", "not both"),
        ("type", 4, "", "cannot be set on a type"),
    ],
)
def test_bad_input_is_refused_by_name(subject, criteria, day, message):
    small = dated()
    with pytest.raises(core.Refusal, match=message):
        core.record_inspection(small.inventory, [getattr(small, subject).id()], criteria, day=day)


def test_bad_corrections_and_triggers_are_refused():
    small = dated()
    small.inspect(small.wall, 4, "2024")
    small.inspect(small.wall, 7, "2020")
    inventory, ids = small.inventory, [small.wall.id()]
    with pytest.raises(core.Refusal, match="already an inspection on 2020-01-01"):
        core.correct_inspection(inventory, entries(small)[0].id, day="2020")
    with pytest.raises(core.Refusal, match="no entry"):
        core.delete_entry(inventory, "1/inspections/2001-01-01")
    with pytest.raises(core.Refusal, match="worse than the replacement level"):
        core.set_triggers(inventory, ids, maintenance=2, replacement=5)
    with pytest.raises(core.Refusal, match="give a maintenance level"):
        core.set_triggers(inventory, ids)


def test_the_nearest_trigger_of_each_criterion_is_listed():
    small = dated()
    small.apply(core.set_triggers(small.inventory, [small.project.id()], maintenance=6))
    small.apply(core.set_triggers(small.inventory, [small.type.id()], maintenance=5, replacement=2))
    assert [row[2:] for row in trigger_rows(small.inventory, small.wall.id())] == [
        ("Any criterion", "Maintain at 5, replace at 2 (10 to 1), from type Wall type")
    ]


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_replacing_records_the_real_life_and_starts_the_clock(schema, profile):
    small = dated(schema, profile)
    small.inspect(small.wall, 1, "2024")
    replace(small, [small.wall], "2024")
    replace(small, [small.walls[1]], "2020")
    assessment = core.assess(core.read_inventory(reopened(small.model)))
    assert [each.residual_life for each in assessment.results.values()] == [29, 25, 15]
    (row,) = core.real_lives(assessment)
    assert (row.label, row.reference_life, row.lives, row.mean) == ("Wall type", 30, (10, 14), 12)
    text = small.model.to_string()
    assert "ACTUALSERVICELIFE" in text
    assert "Pset_Condition" not in text
    assert "IFCCONDITION" not in text
    small.apply(core.delete_entry(small.inventory, entries(small)[0].id))
    assert small.value(small.wall, "installation_date").content == date(2010, 1, 1)
    assert small.result(small.wall).residual_life == -1
    assert not litter(small.model)


def test_deleting_an_earlier_replacement_lengthens_the_next_life():
    small = dated()
    for day in ("2015", "2022"):
        replace(small, [small.wall], day)
    small.apply(core.delete_entry(small.inventory, entries(small)[1].id))
    assert [each.actual_life for each in small.value(small.wall, "replacements").content] == [12]
    assert small.result(small.wall).residual_life == 27


def test_a_real_life_stays_with_the_old_type_and_needs_a_real_date():
    small = dated()
    small.clear(small.walls[1:], "installation_date")
    replace(small, [small.walls[1]], "2020")
    small.set(small.project, "completion_date", "2000")
    replace(small, [small.wall, small.walls[2]], "2020")
    small.set(small.add_type("Better", [small.wall]), "reference_life", 50)
    (row,) = core.real_lives(core.assess(small.inventory))
    assert row[:5] == ("Wall type", small.type.id(), 30, (10,), 2)


@pytest.mark.parametrize("day", ["2009", "2010"])
def test_nothing_is_replaced_before_it_was_installed(day):
    small = dated()
    with pytest.raises(core.Refusal, match="Wall A was installed on 2010-01-01"):
        replace(small, [small.wall], day)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_carrying_over_merges_histories_and_keeps_a_replacements_date(schema):
    old, new = dated(), dated(schema)
    old.inspect(old.wall, 7, "2020")
    replace(old, [old.walls[1]], "2020")
    new.inspect(new.wall, 4, "2024")
    new.apply(core.carry_over(new.model, old.model).change)
    assert [new.result(wall).residual_life for wall in new.walls] == [3, 25, 15]
    assert not core.carry_over(new.model, old.model).change.edits


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_a_delivery_copy_leaves_out_the_records_or_only_their_notes(schema, profile):
    small = with_every_field(schema, profile)
    small.apply(core.keep_groups(small.inventory, ["condition"]))
    assert [word in small.model.to_string() for word in ("Damp", "North side", "Frost")] == [True, False, False]
    small.apply(core.keep_groups(small.inventory, ["lives"]))
    for word in ("Damp", "TIMESERIES", "IFCPERFORMANCEHISTORY", "IFCCONDITION", "Pset_Condition", "Trigger"):
        assert word not in small.model.to_string()
    assert not litter(small.model)


def test_a_replacement_cannot_lie_in_the_future():
    small = dated()
    with pytest.raises(core.Refusal, match="2942-01-01 is in the future"):
        replace(small, [small.wall], "2942")
