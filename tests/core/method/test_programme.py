"""Jobs under a budget. All prices are made up."""

from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plan_support import START, Priced, lasting
from service_life import core

walls_described = st.lists(
    st.tuples(
        st.sampled_from([7, 12.5, 20, 45]),
        st.sampled_from([1985, 2012, 2029]),
        st.sampled_from([None, 40, 100, 350]),
        st.sampled_from(["envelope", "finish", "services"]),
        st.booleans(),
    ),
    min_size=3,
    max_size=3,
)
budgets = st.builds(core.Budget, st.sampled_from([30, 100, 130, 400]), st.booleans(), st.sampled_from([0, 200]))
rises = st.sampled_from([0, 0.02])


def planned(described, rise=0):
    walls = Priced()
    for wall, (life, year, cost, role, is_maintained) in zip(walls.walls, described, strict=True):
        for key, value in (("reference_life", life), ("installation_date", year), ("role", role)):
            walls.set(wall, key, value)
        if cost:
            walls.rate(wall, "cost", cost)
        if is_maintained:
            walls.upkeep(wall, "Washing", every=4, cost=10)
    if rise:
        walls.set(walls.project, "price_rise", f"{rise:%}")
    return walls.plan()


def renewals(programme):
    """The due and the funded year of each element's replacements."""
    found = defaultdict(list)
    for job in (each for each in programme.jobs if not each.activity):
        for member in job.members:
            found[member].append((job.due, job.year))
    return found


def overdue(*costs):
    walls = lasting(20)
    for wall, cost in zip(walls.walls, costs, strict=True):
        walls.set(wall, "installation_date", 2005)
        walls.rate(wall, "cost", cost)
    return walls


def first_years(walls, budget):
    found = renewals(core.make_programme(walls.plan(), budget))
    return [year and year - START for year in (found[0, wall.id()][0][1] for wall in walls.walls)]


@given(walls_described, budgets, rises)
def test_no_year_exceeds_its_budget(described, budget, rise):
    programme, spent = core.make_programme(planned(described, rise), budget), Counter()
    for job in programme.jobs:
        spent[job.year] += job.cost or 0
    by_year = np.array([spent[year] for year in programme.study.years])
    assert by_year == pytest.approx(programme.spent)
    assert (np.cumsum(by_year - budget.yearly) <= budget.opening + 1e-6).all()
    assert budget.saves_up or (by_year - budget.yearly).clip(min=0).sum() <= budget.opening + 1e-6


@given(walls_described, budgets, rises)
def test_no_job_is_lost_or_early_and_later_cycles_move_along(described, budget, rise):
    plan = planned(described, rise)
    programme = core.make_programme(plan, budget)
    assert all(job.year is None or job.year >= job.due for job in programme.jobs)
    found = renewals(programme)
    for member in plan.members():
        ordinary, delay = plan.replacement_years(member), 0
        for year in ordinary:
            if year + delay > plan.study.years[-1]:
                break
            due, funded = found[member].pop(0)
            assert due == year + delay
            if funded is None:
                break
            delay = funded - year
        assert not found[member]
    waiting = sum(job.cost or 0 for job in programme.jobs if job.year is None)
    assert rise or programme.backlog[-1] == pytest.approx(waiting)


@given(walls_described, rises)
def test_no_limit_gives_the_ordinary_plan(described, rise):
    plan = planned(described, rise)
    for programme in (core.make_programme(plan), core.make_programme(plan, 1e9)):
        assert all(job.year == job.due for job in programme.jobs)
        assert programme.spent == pytest.approx(plan.summary.by_year.get("Cost", np.zeros(60)))


@given(walls_described, rises)
def test_the_level_budget_leaves_no_backlog_and_less_does(described, rise):
    plan = planned(described, rise)
    if level := core.level_budget(core.make_programme(plan)):
        assert not core.make_programme(plan, level.budget).backlog.any()
        assert level.cut.backlog.any()


def test_a_large_job_is_split_by_element_and_only_one_above_the_budget_is_flagged():
    walls = overdue(100, 100, 500)
    assert first_years(walls, 150) == [0, 1, None]
    flagged = [job.members for job in core.make_programme(walls.plan(), 150).jobs if job.is_above_budget]
    assert flagged == [[(0, walls.walls[2].id())]]
    assert first_years(walls, core.Budget(150, saves_up=True)) == [0, 1, 4]


def test_urgent_work_goes_first_and_then_what_protects_the_building():
    walls = overdue(100, 100, 100)
    for wall, name, role in zip(walls.walls, "ABC", ("finish", "envelope", "finish"), strict=True):
        walls.add_type(name, [wall])
        walls.set(wall, "reference_life", 20)
        walls.set(wall, "role", role)
    walls.inspect(walls.walls[2], "", "2026", verdict=core.parse_verdict(remedy="replace", urgency="urgent"))
    assert first_years(walls, 100) == [2, 1, 0]


def test_a_pinned_job_is_done_in_its_year_and_can_be_set_free():
    walls = lasting(20)
    for year, expected in ((START + 17, [17, 37, 57]), (None, [20, 40])):
        walls.apply(core.pin_job(plan := walls.plan(), core.make_programme(plan).jobs[0], year))
        assert [job.year - START for job in core.make_programme(walls.plan()).jobs] == expected


def test_layers_that_fall_close_together_are_suggested_with_the_life_given_up():
    walls = Priced()
    walls.layers(("Felt", 0.01, 30), ("Mineral wool", 0.2, 32), ("Concrete", 0.2, 100))
    walls.set(walls.project, "completion_date", START - 25)
    (join,) = core.suggest_joins(core.make_programme(walls.plan()))
    assert (join.later.part, join.earlier.part, join.years_given_up) == ("Mineral wool", "Felt", 2)


def test_jobs_come_in_the_order_of_their_years():
    years = [job.year or 9999 for job in core.make_programme(overdue(100, 100, 500).plan(), 150).jobs]
    assert all(first <= second for first, second in pairwise(years))


@pytest.mark.parametrize(("costs", "years"), [((330, 330, 330), [1, 1, 2]), ((0.01, 0.01, 990), [1, 1, None])])
def test_a_job_that_maintenance_leaves_no_room_for_is_split_or_flagged(costs, years):
    walls = overdue(*costs)
    pump = walls.add("IfcPump", "Pump")
    walls.set(pump, "reference_life", 100)
    walls.upkeep(pump, "Servicing", cost=20)
    assert first_years(walls, 1000) == years
    never = [job for job in core.make_programme(walls.plan(), 1000).jobs if job.year is None and job.due == START]
    assert [job.is_above_budget for job in never] == [True] * years.count(None)


def test_nothing_is_saved_up_for_what_can_never_be_paid():
    walls = overdue(1e6, 30, 30)
    walls.set(walls.walls[0], "role", "envelope")
    walls.add_type("Roof", [walls.wall])
    walls.set(walls.wall, "reference_life", 20)
    assert first_years(walls, core.Budget(1000, saves_up=True)) == [None, 0, 0]


def test_a_cycle_that_a_pin_brought_into_the_period_can_be_pinned_too():
    walls = lasting(20)
    for at, year in ((0, START + 5), (2, START + 50)):
        walls.apply(core.pin_job(plan := walls.plan(), core.make_programme(plan).jobs[at], year))
    assert [job.year - START for job in core.make_programme(walls.plan()).jobs] == [5, 25, 50]
