from datetime import datetime, timedelta

import pytest

from ifc_checks import litter, validation_errors
from ifc_support import SCHEMAS, Small, reopened
from service_life import core
from service_life.core.method.inputs.readings import moment_of


@pytest.fixture
def load(tmp_path):
    def load(small, text, **options):
        (path := tmp_path / "log.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
        change = core.import_readings(small.inventory, [small.wall.id()], path, **options)
        small.apply(change)
        return small.value(small.wall, "readings").content[0], change.notes

    return load


def hourly(heading, values):
    times = (datetime(2024, 1, 1) + timedelta(hours=hour) for hour in range(len(values)))
    return "\n".join([f"Time,{heading}", *(f"{time}Z,{value}" for time, value in zip(times, values, strict=True))])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (hourly("State", ["on", "off", "off", "off"] * 12 + ["on"]), {}),
        (hourly("Run hours", [100 + hour / 4 for hour in range(49)]), {}),
        (hourly("Run hours (min)", [15] * 49), {"quantity": "hours"}),
        ("Time,On / 2024-01-01T00:00Z,0 / 2024-01-02T00:00Z,1 / 2024-01-05T01:00+01:00,0", {}),
        ("Date;Meter / 01.01.2024;9.990,0 / 05.01.2024;14,0", {"time_zone": "UTC", "rolls_over_at": "10000"}),
    ],
    ids=["states", "meter", "minutes", "irregular", "roll-over"],
)
@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_pump_that_runs_a_quarter_of_the_time_lasts_twice_as_long(load, schema, text, options):
    small = Small(schema)
    small.set(small.type, "reference_life", 10)
    small.set(small.type, "reference_utilization", 0.5)
    small.set(small.walls, "utilization", 1)
    series, _ = load(small, text, **options)
    saved = reopened(small.model)
    inventory = core.read_inventory(saved)
    assert [each.estimated_life for each in core.assess(inventory).results.values()] == [20, 5, 5]
    assert inventory.content("readings", small.wall.id()) == (series,)
    assert not validation_errors(saved)
    assert not litter(saved)


def test_a_measured_series_feeds_its_criterion(load):
    small = Small()
    small.set(small.type, "reference_life", 30)
    small.set(small.project, "as_of_date", "2025")
    text = "Time (UTC),Vibration [mm/s],Site / 2020-01-01 08:00,4,a / 2024-01-01 08:00,5,a / 2024-01-01 09:00,7,a"
    load(small, text, name="Vibration", as_new="2", limit="8")
    assert small.result(small.wall).residual_life == 3
    lines = {line.label: line.details for line in core.explain(core.assess(small.inventory), small.wall.id())}
    assert lines["Condition"][1] == "The mean of the readings on 2024-01-01"


@pytest.mark.parametrize(
    ("timestamps", "zone", "expected"),
    [
        (["2024-10-27 01:30", "2024-10-27 02:30", "2024-10-27 02:30"], "Europe/Berlin", ["26 23", "27 00", "27 01"]),
        (["2024-10-27 02:30", "2024-10-27 02:30", "2024-10-27 01:30"], "Europe/Berlin", ["26 23", "27 00", "27 01"]),
        (["1/2/2024 12:00 AM", "1/13/2024 1:00 PM"], "-05:00", ["02 05", "13 18"]),
        (["02/01/2024 24:00", "13/01/2024 00:00:00.000"], "UTC+1", ["02 23", "12 23"]),
        (["13 Jan 2024 06:00", "14-Jan-24 7:00 PM", "Jan 15 2024 08:00+02:00"], "UTC", ["13 06", "14 19", "15 06"]),
        (["1704067200", "1704070800000"], "", ["01 00", "01 01"]),
    ],
)
def test_timestamps_are_normalised_to_utc(load, timestamps, zone, expected):
    series, _ = load(Small(), "\n".join(["Timestamp,State", *(f"{each},1" for each in timestamps)]), time_zone=zone)
    assert [f"{moment_of(each):%d %H}" for each in series.timestamps] == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Time,State / 2024-01-01 00:00,1", {"time_zone": ""}, "row 2, column 'Time': .* has no time zone"),
        ("Time,State / 2024-01-01 00:00,1", {"time_zone": "Mars/Base"}, "not a time zone"),
        ("Time,State / 2024-03-31 02:30,1", {"time_zone": "Europe/Berlin"}, "skip 2024-03-31 02:30"),
        ("Time,State / 01/02/2024,1 / 01/03/2024,1", {}, "day first or month first"),
        ("Time,State / 45292.5,1", {}, "not a time stamp"),
        ("Time,State / 13 Foo 2024 06:00,1", {}, "row 2.*13 Foo 2024"),
        ("Time,State / 2024-01-01,1", {}, "two or more"),
        ("Time,State / 2024-01-01,1 / 2024-01-02,2", {}, "row 3.*neither on nor off"),
        ("Time,State / 2024-01-01,1 / 2024-01-01,0", {}, "same time and another value"),
        ("Time,State / 2024-01-01,", {}, "no readings"),
        ("Time,Meter / 2024-01-01,9990 / 2024-01-05,14", {}, "falls from 9990 to 14 .* if it rolls over"),
        ("Time,Meter / 2024-01-01,500 / 2024-01-05,14", {"rolls_over_at": 10000}, "do not fit .* reset"),
        ("Time,Meter / 2024-01-01,500 / 2024-01-05,14", {"rolls_over_at": 100}, "does not roll over at 100"),
        ("Time,Meter / 2024-01-01,500 / 2024-01-02,510", {"quantity": "hours"}, "import them as a meter"),
        ("Time;Meter / 2024-01-01;1,234 / 2024-01-02;1,240", {}, "could mean"),
        ("Time,Meter / 2024-01-01,-1", {}, "not a possible reading"),
        ("Time,Flow / 2024-01-01,1", {}, "say what 'Flow' holds"),
        ("Time,Flow / 2024-01-01,1", {"quantity": "measured"}, "as-new value and its limit"),
        ("Time,Flow,Head / 2024-01-01,1,2", {"quantity": "measured"}, "name one of Flow, Head"),
        ("When,State / 2024-01-01,1", {}, "no header row"),
    ],
)
def test_bad_readings_are_refused_by_name(load, text, options, message):
    with pytest.raises(core.Refusal, match=message):
        load(Small(), text, **{"time_zone": "UTC"} | options)


def test_a_later_file_extends_the_series_past_a_roll_over_and_a_replacement(load):
    small, options = Small(), {"time_zone": "UTC", "rolls_over_at": 100}
    load(small, "Date,Meter / 2024-01-01,90 / 2024-01-02,96 / 2024-01-03,2", **options)
    series, notes = load(small, "Date,Meter / 2024-01-03,2 / 2024-01-04, / 2024-01-05,14", **options)
    assert (series.values, notes) == ((90, 96, 102, 114), ("1 row with no value left out",))
    small.apply(core.mark_replaced(small.inventory, [small.wall.id()], day="2024-01-06"))
    series, _ = load(small, "Date,Meter / 2024-01-07,0 / 2024-01-08,6", **options)
    assert (series.values[-2:], series.utilization) == ((0, 6), 0.25)
    assert not litter(small.model)


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize("days", [(1, 2, 3, 4), (1, 2, 4, 8)])
def test_extending_a_series_keeps_the_entities_of_its_values(load, schema, days):
    small, held = Small(schema), []
    for count in (3, 4):
        load(small, " / ".join(["Date,Meter", *(f"2024-01-0{day},{day}" for day in days[:count])]), time_zone="UTC")
        (series,) = small.model.by_type("IfcTimeSeries")
        held.append([each.id() for each in series.Values])
    assert held[1][:-1] == held[0]
    assert not litter(small.model)


def test_readings_that_show_no_running_give_no_utilization(load):
    small = Small()
    small.set(small.type, "reference_life", 10)
    load(small, hourly("State", [0, 0, 0]))
    assert small.result(small.wall).estimated_life == 10
    assert any("never running" in each.message for each in core.find_findings(core.assess(small.inventory)))
