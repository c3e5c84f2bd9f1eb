import pytest
from hypothesis import given
from hypothesis import strategies as st

from service_life.core.method.numbers.distribution import CumulativeTable, Triangle, certain
from service_life.core.method.numbers.notation import (
    distribution_text,
    iso_duration,
    parse_distribution,
    parse_life,
    to_whole_days,
)
from service_life.core.method.numbers.years import DAY, SECOND
from service_life.core.support.messages import Refusal


@pytest.mark.parametrize(
    ("text", "life"),
    [
        (" 30 ", certain(30)),
        ("12,5", certain(12.5)),
        ("0,125", certain(0.125)),
        ("6 Months", certain(0.5)),
        ("30 Jahre", certain(30)),
        ("20Y", certain(20)),
        ("p216m", certain(18)),
        ("P1Y6M", certain(1.5)),
        ("20-30", Triangle(20, 25, 30)),
        ("20 – 30 yrs.", Triangle(20, 25, 30)),
        ("20 to 30 years", Triangle(20, 25, 30)),
        ("18; 25; 35", Triangle(18, 25, 35)),
        ("18, 25, 35", Triangle(18, 25, 35)),
        ("(2; 0), (3; 50), (5; 100)", CumulativeTable((2, 3, 5), (0, 0.5, 1))),
        ("(24; 0), (36; 1) months", CumulativeTable((2, 3), (0, 1))),
    ],
)
def test_lives(text, life):
    assert parse_life(text) == life


@pytest.mark.parametrize(
    "text",
    [
        "",
        "long",
        "30 parsecs",
        "1,000",
        "1,000 years",
        "500-1,000",
        "30%",
        "30-20",
        "1;2;3;4",
        "(2; 0)",
        "(2), (3)",
        "P1X",
    ],
)
def test_what_is_not_plainly_a_life_is_refused(text):
    with pytest.raises(Refusal):
        parse_life(text)


@given(st.text("0123456789.,;-()%PYMDTe y", max_size=12))
def test_any_text_is_a_life_or_a_refusal(text):
    try:
        outcome = parse_life(text)
    except Refusal as refusal:
        outcome = refusal
    assert isinstance(outcome, Triangle | CumulativeTable | Refusal)


@pytest.mark.parametrize(
    "number", [certain(0.125), certain(1e-5), Triangle(0.8, 1, 1.2), CumulativeTable((2, 5.5), (0.1, 1))]
)
def test_the_text_of_a_number_reads_back(number):
    assert parse_distribution(distribution_text(number)) == number


def test_a_percentage_is_a_ratio():
    assert parse_distribution("12.5%") == certain(0.125)


@pytest.mark.parametrize(
    ("text", "number"), [("10-20%", Triangle(0.1, 0.15, 0.2)), ("10%-20%", Triangle(0.1, 0.15, 0.2))]
)
def test_a_range_of_percentages(text, number):
    found = parse_distribution(text)
    assert (found.lowest, found.highest) == (number.lowest, number.highest)


@pytest.mark.parametrize(("years", "text"), [(30, "P30Y"), (5 / 12, "P5M"), (DAY, "P1D"), (19.8, "P19Y9M18DT6H18M")])
def test_iso_durations(years, text):
    assert iso_duration(years) == text


@given(st.floats(DAY, 5000))
def test_a_duration_reads_back_to_the_second_and_whole_days_need_no_time(years):
    assert parse_life(iso_duration(years)).likely == pytest.approx(years, abs=SECOND, rel=0)
    assert to_whole_days(years) == pytest.approx(years, abs=DAY / 2 + SECOND, rel=0)
    assert "T" not in iso_duration(to_whole_days(years))
