"""Options beside the design. All figures are made up."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifc_support import SCHEMAS, reopened
from plan_support import START, Priced, lasting, plan_of
from service_life import core
from service_life.core.actions.options import Option


def roofed(life=20, grade="LOW"):
    """Walls that stand in for a layered roof, on a harsh site."""
    walls = Priced()
    walls.layers(("Bitumen felt", 0.01, life), ("EPS insulation", 0.2, 50), ("Concrete", 0.2, 100))
    walls.set(walls.type, "exposure", "exposed")
    walls.set(walls.site, "outdoor_environment_grade", grade)
    for wall in walls.walls:
        walls.quantities(wall, NetSideArea=10)
    walls.rate(walls.type, "cost", 40, per="m2", part="Bitumen felt")
    walls.apply(core.fill_carbon(walls.inventory))
    return walls


def keep(walls, name, **tried):
    walls.apply(core.keep_option(walls.inventory, name, core.try_change(walls.inventory, [walls.type.id()], **tried)))


@given(st.integers(5, 45), st.sampled_from(["VERYLOW", "LOW", "HIGH"]), st.sampled_from([None, 1990, 2028]))
def test_trying_what_is_there_shows_no_difference(life, grade, built):
    walls = roofed(life, grade)
    if built:
        walls.set(walls.project, "completion_date", built)
    plan, ids = walls.plan(), [walls.type.id()]
    same = core.try_change(walls.inventory, ids, life=life, cost=40, per="m2")
    design, option = core.compare_options(plan, [Option("Same", same)]).sides
    figures = [(each.lives, each.replacements, each.present_cost, each.total_carbon) for each in (design, option)]
    assert figures[0] == figures[1]
    assert (option.cost_payback, option.carbon_payback) == (None, None)
    tried = core.what_if(plan.assessments[0], same, [walls.wall.id()], plan.quantities[0], plan.study)
    assert {row.is_better for row in core.comparison_rows(tried)} == {None}


@pytest.mark.parametrize("schema", SCHEMAS)
def test_an_option_is_kept_unapplied_compared_and_adopted(schema):
    walls = lasting(20, schema)
    walls.rate(walls.type, "cost", 100)
    keep(walls, "Dearer", life=60, cost=250)
    assert walls.years() == [20, 40]
    design, dearer = core.compare_options(plan_of(reopened(walls.model))).sides
    assert [(each.first_cost, each.present_cost) for each in (design, dearer)] == [(300, 900), (750, 750)]
    assert dearer.cost_payback == START + 40
    walls.apply(core.adopt_option(walls.inventory, "dearer"))
    assert (walls.years(), core.list_options(walls.inventory)) == ([], [])


def test_an_option_takes_a_price_that_is_entered_later():
    walls = lasting(20)
    keep(walls, "Longer", life=30)
    walls.rate(walls.type, "cost", 100)
    assert [each.present_cost for each in core.compare_options(walls.plan()).sides] == [900, 600]


def test_four_options_are_compared_and_the_rest_are_counted():
    walls = lasting(20)
    for life in range(21, 26):
        keep(walls, f"Of {life}", life=life)
    comparison = core.compare_options(walls.plan())
    assert (len(comparison.sides), [each.code for each in comparison.notes][-1]) == (5, "more-options")


def test_a_product_for_a_roof_of_pieces_goes_to_the_layer_that_fails_first():
    walls = roofed(grade="NORMAL")
    roof = walls.add("IfcRoof", "Roof")
    walls.add("IfcRelAggregates", RelatingObject=roof, RelatedObjects=[walls.wall])
    (row,) = core.search_rows([core.load_library("RICS")], "RICS 9")[:1]
    walls.apply(core.try_change(walls.inventory, [roof.id()], row=row))
    assert [each.estimated_life for each in walls.result(walls.wall).estimate.solids] == [30, 50, 100]


def test_a_suggested_swap_saves_what_it_says():
    walls = roofed()
    swaps = core.suggest_swaps(walls.plan())
    assert [each.saving for each in swaps] == sorted((each.saving for each in swaps), reverse=True)
    assert swaps
    for swap in swaps:
        option = Option(swap.name, core.swap_change(walls.inventory, swap))
        design, swapped = core.compare_options(walls.plan(), [option]).sides
        assert design.total_carbon - swapped.total_carbon == pytest.approx(swap.saving, rel=1e-3)


def test_a_product_goes_to_the_layer_that_does_its_job():
    walls = Priced()
    walls.layers(("Timber cladding", 0.02, 40), ("Concrete", 0.2, 100), ("Plasterboard", 0.01, 30))
    row = core.search_rows([core.load_library("HUD")], "HUD 3.3.3.1.3")[0]
    walls.apply(core.try_change(walls.inventory, [walls.type.id()], row=row))
    assert [each.estimated_life for each in walls.result(walls.wall).estimate.solids] == [row.years, 100, 30]
