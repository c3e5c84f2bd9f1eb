import pytest

from plan_support import lasting, plan_of
from service_life import core
from service_life.core.display.rates import range_note

approx = pytest.approx


def note(plan):
    return range_note(plan.summary, core.sample_ranges(plan))


def test_what_is_certain_has_no_range():
    walls = lasting(40)
    walls.rate(walls.type, "cost", 10)
    assert core.sample_ranges(walls.plan())[:4] == ({}, {}, None, None)
    assert not note(walls.plan())


def test_a_rate_that_elements_share_takes_one_draw():
    walls = lasting(40)
    walls.rate(walls.type, "cost", "2; 5; 10")
    ranges = core.sample_ranges(walls.plan(discount_rate=0.05))
    each = [3 * 3.549, 3 * 5.528, 3 * 8]
    assert list(ranges.totals["Cost"]) == list(ranges.first_construction["Cost"]) == approx(each, rel=0.002)
    assert list(ranges.present_cost) == approx([figure / 1.05**40 for figure in each], rel=0.002)


def test_percentiles_of_independent_rates_are_not_added_up():
    walls = lasting(40)
    for wall, source in zip(walls.walls, "ABC", strict=True):
        walls.rate(wall, "cost", "0; 50; 100", source=source)
    low, middle, high = core.sample_ranges(walls.plan()).totals["Cost"]
    deviation = (3 * 100**2 / 24) ** 0.5
    assert (low, middle, high) == approx((150 - 1.3 * deviation, 150, 150 + 1.3 * deviation), abs=4)


def test_an_uncertain_life_moves_the_count():
    walls = lasting("10; 20; 30")  # its P10 is 14.5 and its P90 25.5
    assert core.sample_ranges(walls.plan(period=50)).replacements == (3, 6, 9)
    assert not note(walls.plan(period=50))


@pytest.mark.parametrize(("amount", "why"), [("10; 10; 30", "higher"), ("10; 30; 30", "lower")])
def test_a_total_outside_its_range_says_why(amount, why):
    walls = lasting(40)
    walls.rate(walls.type, "cost", amount)
    assert f"most likely values. The range lies {why} because" in note(walls.plan())


def test_the_samples_range_is_centred_on_the_means_of_its_rates(house_file):
    plan = plan_of(core.open_model(house_file))
    lines = [line for each in plan.members() for line in plan.forecasts[each].lines if line.impact.indicator == "Cost"]
    mean = sum(line.impact.amount.mean * line.quantity * line.times.sum() for line in lines)
    assert core.sample_ranges(plan).totals["Cost"].p50 == approx(mean, rel=0.002)
    assert plan.summary.totals["Cost"] < 0.99 * mean


def test_a_trend_sets_the_first_replacement_whatever_the_life():
    walls = lasting("20; 30; 60")
    for day, score in (("2025", 7), ("2029", 4)):  # ends in 2033
        walls.inspect(walls.walls, core.Observation(score, scale="10 to 1"), day)
    assert [core.sample_ranges(walls.plan(period=years)).replacements for years in (3, 4)] == [(0, 0, 0), (3, 3, 3)]


def test_the_range_runs_from_the_criterion_that_governs():
    walls = lasting("10; 20; 30")
    walls.inspect(walls.walls, core.Observation(4, "Frame", scale="10 to 1"), "2024")  # ends from 2028.8 to 2032.5
    walls.inspect(walls.walls, core.Observation(10, "Paint", scale="10 to 1"), "2030")
    assert core.sample_ranges(walls.plan(period=2)).replacements == (0, 3, 3)
