from datetime import date, datetime

import pytest

from ifc_support import Small
from service_life.core import Refusal
from service_life.core.support.dates import date_order, parse_date
from service_life.core.tables.timestamps import parse_date_cell, parse_moment

DAY = date(2010, 4, 21)
SPELLINGS = [
    *("2010-04-21", "2010/4/21", "20100421", "21.04.2010", "21. 4. 2010", "21/04/2010", "4/21/2010"),
    *("21 April 2010", "21-Apr-10", "21APR2010", "April 21st, 2010", "Wed, 21st of April 2010", "21 avril 2010"),
]


@pytest.mark.parametrize("text", SPELLINGS)
def test_a_dialog_a_cell_and_a_logger_read_the_same_spellings(text):
    small = Small()
    small.set(small.wall, "installation_date", text)
    assert small.inventory.content("installation_date", small.wall.id()) == DAY
    assert parse_date_cell(text, None) == parse_date(f"{text} 9:00 AM") == DAY
    assert parse_moment(f"{text} 9:30 PM", None) == datetime(2010, 4, 21, 21, 30)


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("2010-04-21T23:59:59+02:00", DAY),
        ("2010", date(2010, 1, 1)),
        *((text, date(2010, 4, 1)) for text in ("2010-04", "04/2010", "4.2010", "April 2010", "1er avril 2010")),
        ("3. März 1985", date(1985, 3, 3)),
        ("0001-01-01", date(1, 1, 1)),  # so that it is known for a placeholder
    ],
)
def test_dates(text, day):
    assert parse_date(text) == day


@pytest.mark.parametrize(
    ("text", "day_first", "code"),
    [
        ("03/04/2010", None, "ambiguous-date"),
        ("04/21/2010", True, "day-not-in-month"),
        ("21/04/2010", False, "day-not-in-month"),
        *((text, None, "not-in-calendar") for text in ("2010-02-30", "0000", "45 Apr 10", "2010-13", "3 jui 2010")),
        *((text, None, "not-a-date") for text in ("May", "10-12", "201004", "40289", "24-03-04", "2010 or 2011", "85")),
    ],
)
def test_nothing_is_guessed(text, day_first, code):
    with pytest.raises(Refusal) as refusal:
        parse_date(text, day_first)
    assert refusal.value.message.code == code


@pytest.mark.parametrize("text", ["40289", "40289,5", "40289 14:00", "21/04/10"])
def test_a_cell_may_hold_a_day_number_or_a_short_year(text):
    assert parse_date_cell(text, None) == DAY


def test_a_column_shows_its_order():
    columns = (["03/04/2010", "21/04/2010 9:00"], ["04/21/10"], ["21/04/2010", "04/21/2010"], ["21.04.2010"])
    assert list(map(date_order, columns)) == [True, False, None, None]
