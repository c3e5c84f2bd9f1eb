"""Several models as one building. Two Small models give their elements the same GlobalIds."""

import ifcopenshell.guid
import pytest

from ifc_support import Small
from plan_support import Priced, lasting, plan_of
from service_life import core


def priced(cost, currency=""):
    walls = lasting(40)
    walls.rate(walls.type, "cost", cost)
    if currency:
        walls.set(walls.project, "currency", currency)
    return walls


def test_an_element_in_two_models_counts_once():
    first, second = priced(1), priced(100)
    second.wall.GlobalId = ifcopenshell.guid.new()
    summary = plan_of(first.model, second.model).summary
    assert (summary.element_count, summary.totals) == (4, {"Cost": 103})


def test_it_counts_in_the_model_that_knows_most():
    plan = plan_of(Priced().model, lasting(40).model, priced(1).model)
    assert ({member.model for member in plan.forecasts}, plan.summary.totals) == ({2}, {"Cost": 3})


def test_of_equals_it_counts_in_the_model_that_has_its_shape(house_file):
    house, shapeless = core.open_model(house_file), core.open_model(house_file)
    for element in shapeless.by_type("IfcElement"):
        element.Representation = None
    assert plan_of(shapeless, house).summary.totals == pytest.approx(plan_of(house).summary.totals)


def test_a_global_id_that_a_model_repeats_matches_nothing():
    first, second = priced(1), priced(100)
    second.walls[1].GlobalId = second.wall.GlobalId
    assert plan_of(first.model, second.model).summary.totals == {"Cost": 203}


def test_costs_in_two_currencies_are_refused():
    with pytest.raises(core.Refusal, match="costs in EUR and SEK"):
        plan_of(priced(1, "EUR").model, priced(1, "SEK").model)
    unpriced = lasting(40)
    unpriced.set(unpriced.project, "currency", "SEK")
    assert plan_of(unpriced.model, priced(1, "EUR").model).study.currency == "EUR"


def test_a_stated_life_beats_one_that_was_only_filled_in():
    bare = Priced()
    filled = bare.inventory.after(core.set_value(bare.inventory, [bare.type.id()], "reference_life", 10))
    kept = core.as_one_building([core.assess(filled), core.assess(lasting(40).inventory)])
    assert [len(each.results) for each in kept] == [0, 3]


def test_a_stated_rate_beats_one_that_was_only_filled_in():
    bare = lasting(40)
    filled = bare.inventory.after(core.set_rate(bare.inventory, [bare.type.id()], "cost", 9))
    kept = core.as_one_building([core.assess(filled), core.assess(priced(1).inventory)])
    assert [len(each.results) for each in kept] == [0, 3]


def test_of_equals_it_counts_in_the_model_that_has_its_inspection_or_its_date():
    first, second = priced(1), priced(1)
    second.inspect(second.wall, core.Observation(4, scale="10 to 1"), "2024")
    second.set(second.walls[1], "installation_date", "2020")
    assert set(plan_of(first.model, second.model).forecasts) == {
        (1, second.wall.id()),
        (1, second.walls[1].id()),
        (0, first.walls[2].id()),
    }


def test_the_models_lend_each_other_the_settings_of_the_building():
    first, second = Small(), Small()
    for wall in second.walls:
        wall.GlobalId = ifcopenshell.guid.new()
    for each in (first, second):
        each.set(each.type, "reference_life", 20)
    first.set(first.project, "completion_date", "1990")
    first.set(first.project, "assume_replaced", "yes")
    first.set(first.project, "services_life", 10)
    second.set(second.project, "services_life", 12)
    plan = core.plan_building([(each.model, core.assess(each.inventory, "2025-01-01")) for each in (first, second)])
    assert [plan.replacement_years(each) for each in plan.forecasts] == [[2030, 2050, 2070]] * 6
    assert [each.inventory.setting("services_life").likely for each in plan.assessments] == [10, 12]
