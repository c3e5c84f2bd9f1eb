import csv

import pytest

from service_life.core import Refusal
from service_life.core.method.lives.driving_rain import wall_rain
from service_life.core.tables.weather_files import read_epw


def made_up(path, rain=lambda hour: 1 if hour % 10 == 0 else 0, wind=lambda hour: 270 - hour % 20, separator=","):
    rows = (["2020", *["0"] * 19, wind(hour), 4.5, *["0"] * 11, rain(hour), "1"] for hour in range(8760))
    lines = [["LOCATION", "Sample"], ["DATA PERIODS", "1"], [], *rows]
    text = "\n".join(separator.join(map(str, line)) for line in lines)
    path.write_text(text.replace(".", ",") if separator == ";" else text)
    return path


def test_the_sums_agree_with_a_second_implementation(shared):
    with (shared / "weather" / "expected.csv").open() as stream:
        rows = [row for row in csv.DictReader(stream) if row["airfield_rain_W"]]
    assert len(rows) == 2
    for row in rows:
        climate = read_epw(shared / "weather" / row["file"])
        expected = [float(row[f"airfield_rain_{each}"]) for each in "NESW"]
        assert [wall_rain(climate, 90 * at) for at in range(4)] == pytest.approx(expected, rel=0.01, abs=0.5)


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_file_reads_the_same_after_a_spreadsheet(tmp_path, separator):
    climate = read_epw(made_up(tmp_path / "a.EPW", separator=separator))
    assert (climate.name, wall_rain(climate, 265)) == ("Sample", pytest.approx(876, rel=0.01))


@pytest.mark.parametrize(
    ("odd", "code"),
    [
        ({"rain": lambda hour: 999 if hour % 2 else 1}, "epw-rain-missing"),
        ({"rain": lambda _: 0}, "epw-no-rain"),
        ({"rain": lambda _: 9}, "epw-senseless-rain"),
        ({"rain": lambda hour: 800 * (hour == 5)}, "epw-senseless-rain"),
        ({"rain": lambda _: "wet"}, "epw-not-a-number"),
        ({"wind": lambda _: 999}, "epw-wind-missing"),
        ({"wind": lambda _: 0}, "epw-no-wind"),
    ],
)
def test_weather_that_cannot_be_right_is_refused_with_its_cause(tmp_path, odd, code):
    with pytest.raises(Refusal) as refused:
        read_epw(made_up(tmp_path / "a.epw", **odd))
    assert refused.value.message.code == code


def test_part_of_a_year_or_another_file_is_refused(tmp_path):
    path = made_up(tmp_path / "a.epw")
    path.write_text(path.read_text()[:5000])
    with pytest.raises(Refusal, match="8,760 hours"):
        read_epw(path)
    path.write_text("Name,Life")
    with pytest.raises(Refusal, match="no EPW"):
        read_epw(path)
