import tracemalloc
from fractions import Fraction
from math import ceil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plan_support import START, Priced, lasting, plan_of
from service_life import core
from service_life.core.method.inputs.impacts import Timing
from service_life.core.method.plan.renewal import Renewal, cycles_by_year, replacements_by_year

approx = pytest.approx
CAVITY = (("Brick", 0.1, 60), ("Membrane", 0.01, 25), ("Block", 0.2, 100))


@pytest.mark.parametrize(("life", "count"), [(50, 0), (40, 1), (25, 1), (20, 2), (1, 49), ("1 month", 599)])
def test_replacements_of_a_new_part_over_50_years(life, count):
    assert lasting(life).forecast(period=50).replacements.sum() == count


@pytest.mark.parametrize(("life", "count"), [(80, 0), (50, 0), (40, 0.25), (25, 1), (20, 1.5)])
def test_the_fractional_count(life, count):
    assert lasting(life).forecast(period=50, is_fractional=True).replacements.sum() == approx(count)


@pytest.mark.parametrize(
    ("life", "installed", "years"),
    [(50, "1990", [10]), (20, "2000", [0, 20, 40]), (20, "2029-07-01", [19, 39]), (20, "2035", [25, 45])],
)
def test_a_dated_part_is_replaced_when_due_or_at_the_start(life, installed, years):
    walls = lasting(life)
    walls.set(walls.wall, "installation_date", installed)
    assert walls.years(period=50) == years
    assert walls.plan().summary.undated_count == 2


def test_an_inspection_sets_the_first_replacement():
    walls = lasting(30)
    walls.inspect(walls.wall, core.Observation(4, scale="10 to 1"), "2029")
    assert walls.years() == [9, 39]


def test_the_study_follows_the_project_unless_it_is_given():
    walls = lasting(20)
    assert walls.plan().study.years == range(START, START + 60)
    walls.set(walls.project, "study_start", 2040)
    walls.set(walls.project, "study_period", "30 years")
    assert (walls.plan().study.years, walls.plan(period=5).study.years) == (range(2040, 2070), range(2040, 2045))


@pytest.mark.parametrize(
    ("study", "cause"),
    [
        ({"period": 0}, "1 to 1,000 whole years, not 0"),
        ({"period": 1001}, "not 1001"),
        ({"period": 2.5}, "not 2.5"),
        ({"start": 2030.5}, "whole year"),
        ({"discount_rate": 3}, "-10% to 50%, not 300%"),
    ],
)
def test_an_impossible_study_is_refused(study, cause):
    with pytest.raises(core.Refusal, match=cause):
        lasting(20).plan(**study)


def test_money_is_discounted_and_carbon_is_not():
    walls = lasting(5)
    walls.rate(walls.wall, "cost", 100)
    walls.rate(walls.wall, "carbon", 100)
    summary = walls.plan(period=10, discount_rate=0.05).summary
    assert summary.present_cost == approx(78.35, abs=0.005)
    assert summary.totals == summary.first_construction == {"Cost": 100, "ClimateChange": 100}


def test_a_replacement_incurs_its_own_phase_or_else_those_of_a_new_product():
    walls = lasting(40)
    for phase, amount in {"": 1, "transport": 10, "installation": 100, "disposal": 1000}.items():
        walls.rate(walls.wall, "cost", amount, phase=phase)
    walls.rate(walls.wall, "carbon", 7)
    assert walls.total() == 1111
    walls.rate(walls.wall, "cost", 500, phase="replacement")
    assert walls.forecast().totals == {"Cost": 500, "ClimateChange": 7}
    assert walls.plan().summary.first_construction == {"Cost": 111, "ClimateChange": 7}


def test_the_standards_maintenance_of_a_ceiling():
    walls = lasting(24)
    walls.upkeep(walls.wall, "Decoration", carbon=0.8, lead_in=1, duration=2, lead_out=3)
    summary = walls.plan(period=24).summary
    assert summary.totals == approx({"ClimateChange": 3.2})
    assert summary.in_use["ClimateChange"][:8] == approx([0, 0.4, 0.4, 0, 0, 0, 0, 0.4])


def test_maintenance_starts_afresh_at_each_replacement():
    walls = lasting(15)
    walls.set(walls.wall, "installation_date", "2026")
    walls.upkeep(walls.wall, "Repainting", every=6, cost=1)
    plan = walls.plan(period=30)
    assert np.flatnonzero(plan.summary.in_use["Cost"]).tolist() == [2, 8, 17, 23]
    assert (plan.due_in(2032), plan.due_in(2032, with_maintenance=False)) == ([(0, walls.wall.id())], [])
    assert (len(plan.due_in(2045)), plan.due_in(2060)) == (2, [])


def test_an_impact_in_use_with_no_times_is_yearly():
    walls = lasting(7.5)
    walls.rate(walls.wall, "carbon", 2, phase="operation")
    assert walls.plan(period=20).summary.by_year["ClimateChange"] == approx([2] * 20)


def test_the_nearest_rate_counts_and_a_zero_switches_an_activity_off():
    walls = lasting(40)
    walls.rate(walls.material, "cost", 1, per="item")
    assert walls.total() == 1
    walls.rate(walls.type, "cost", 10)
    walls.upkeep(walls.type, "Washing", every=25, cost=1000, carbon=1)
    assert walls.total() == 1010
    walls.rate(walls.wall, "cost", 100)
    walls.upkeep(walls.wall, "washing", cost=0)
    assert walls.forecast().totals == {"Cost": 100}


def test_what_is_missing_is_listed_and_never_zero():
    walls = lasting(20)
    walls.rate(walls.type, "cost", 10, per="m2")
    walls.quantities(walls.wall, NetSideArea=4)
    walls.add("IfcColumn", "Post")
    plan = walls.plan()
    assert (plan.summary.totals, plan.summary.lacking) == ({"Cost": 80}, {"Cost": 3, "ClimateChange": 4})
    assert [(label, gap.message, len(members)) for label, gap, members in core.group_gaps(plan)][:3] == [
        ("Post", "No life", 1),
        ("Wall type", "No carbon rate", 3),
        ("Wall type", "No area for its cost rate", 2),
    ]


@pytest.mark.parametrize("status", ["DEMOLISH", "TEMPORARY"])
def test_what_will_not_stay_is_left_out(status):
    walls = lasting(20)
    walls.pset(walls.wall, "Pset_WallCommon", {"Status": status})
    assert walls.plan().summary.element_count == 2


def test_an_assembly_and_its_parts_are_never_both_counted():
    walls = lasting(40)
    whole = walls.add("IfcCurtainWall", "Whole")
    walls.add("IfcRelAggregates", RelatingObject=whole, RelatedObjects=walls.walls)
    walls.set(whole, "reference_life", 40)
    walls.rate(whole, "cost", 1000)
    walls.rate(whole, "carbon", 500)
    walls.rate(walls.type, "cost", 10)
    summary = walls.plan().summary
    assert summary.totals == {"Cost": 30, "ClimateChange": 500}
    assert (summary.replacements.sum(), summary.lacking) == (3, {"Cost": 0, "ClimateChange": 0})


def test_layers_have_their_own_years_and_a_rate_for_the_whole_follows_the_core():
    walls = Priced()
    brick, membrane, _ = walls.layers(*CAVITY)
    walls.quantities(walls.wall, NetSideArea=10)
    walls.rate(brick, "carbon", 300)
    walls.rate(membrane, "carbon", 2, per="m2")
    walls.rate(walls.type, "cost", 1)
    assert walls.years(period=80) == [25, 50, 60, 75]
    assert walls.forecast(period=80).totals == approx({"Cost": 0, "ClimateChange": 300 * 10 * 0.1 + 3 * 2 * 10})
    assert (walls.forecast(period=80).lacks("Cost"), walls.total(period=101)) == (True, 1)
    assert not walls.forecast(period=80).lacks("ClimateChange")
    assert "No carbon rate for Block" in [gap.message for gap in walls.forecast(period=101).gaps]


def test_a_trapped_layer_can_take_its_cover_along():
    walls = Priced()
    for material, cost in zip(walls.layers(*CAVITY), (100, 1, 10_000), strict=True):
        walls.rate(material, "cost", cost, per="item")
    assert (walls.total(period=80), walls.total(period=80, replaces_cover=True)) == (103, 303)
    assert walls.years(period=80, replaces_cover=True) == [25, 50, 75]


@pytest.mark.parametrize("by", ["type", "category", "classification", "storey", "system"])
def test_the_groups_add_up_to_the_total(by, house_file):
    plan = plan_of(core.open_model(house_file))
    groups = core.group_plan(plan, by)
    costs = [each.summary.totals.get("Cost", 0) for each in groups]
    assert (sum(costs), costs) == (approx(plan.summary.totals["Cost"]), sorted(costs, reverse=True))
    assert sorted(member for each in groups for member in each.members) == sorted(plan.members())
    known = {"type": "Gas boiler", "category": "Services", "storey": "Upper floor", "system": "Heating"}
    assert known.get(by, "No classification") in [each.label for each in groups]


@pytest.mark.parametrize("life", ["1 day", "1; 2; 3 days"])
def test_a_life_of_one_day_over_100_years_is_a_count(life):
    walls = lasting(life)
    walls.rate(walls.wall, "cost", 1)
    walls.upkeep(walls.wall, "Wiping", every="1 day", carbon=1)
    tracemalloc.start()
    plan = walls.plan(period=100)
    core.sample_ranges(plan)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert plan.summary.totals["Cost"] == (36_524 if life == "1 day" else 18_262)
    assert plan.replacement_years((0, walls.wall.id())) == list(range(START, START + 100))
    assert peak < 30e6


quarters = st.integers(1, 120).map(lambda count: Fraction(count, 4)) | st.integers(1, 90).map(lambda n: Fraction(n, 3))


@given(life=quarters, age=quarters, every=quarters, trapped=st.none() | quarters, period=st.integers(1, 60))
def test_running_totals_agree_with_stepping_through_the_years(life, age, every, trapped, period):
    torn = [trapped * count for count in range(1, ceil(period / trapped))] if trapped else []
    replaced, painted, born = np.zeros(period), np.zeros(period), -age
    while True:
        end = min([max(born + life, 0), *(each for each in torn if each > born)])
        for count in range(1, ceil((min(end, period) - born) / every)):
            if born + count * every >= 0:
                painted[int(born + count * every)] += 1
        if end >= period:
            break
        replaced[int(end)] += 1
        born = end
    behind = trapped and Renewal(float(trapped), float(trapped), 0.0)
    renewal = Renewal(float(life), float(life - age), float(-age), behind)
    assert replacements_by_year(renewal, period).tolist() == replaced.tolist()
    assert cycles_by_year(renewal, Timing(float(every)), period).tolist() == painted.tolist()
