import pytest

from ifc_support import lines
from plan_support import AS_OF, lasting, plan_of
from service_life import core
from service_life.core.actions.fill import assign_row
from support import ROOT, sample_house

approx = pytest.approx


def compare(walls, change):
    return core.what_if(core.assess(walls.inventory, AS_OF), change, [walls.wall.id()])


@pytest.fixture
def walls():
    walls = lasting(20)
    walls.rate(walls.type, "cost", 100)
    walls.upkeep(walls.type, "Washing", every=10, cost=1)
    return walls


def test_another_life_grade_or_regime(walls):
    inventory, wall, before = walls.inventory, [walls.wall.id()], lines(walls.model)
    for change, expected in (
        (core.set_value(inventory, wall, "reference_life", 30), (30, 1, 104)),
        (core.set_value(inventory, [walls.storey.id()], "maintenance_level_grade", "LOW"), (18, 3, 303)),
        (core.set_maintenance(inventory, wall, "Washing", every=5, cost=1), (20, 2, 209)),
    ):
        _, count, *outcomes, _ = compare(walls, change)
        assert [(each.shortest_life, each.replacements, each.cost) for each in outcomes] == [(20, 2, 203), expected]
        assert count == 1
    assert lines(walls.model) == before


def test_the_rows_say_what_is_better_and_what_is_unknown(walls):
    rows = core.comparison_rows(
        compare(walls, core.set_value(walls.inventory, [walls.wall.id()], "reference_life", 30))
    )
    assert rows[:4] == [
        ("Life", "20 years", "30 years", "+10 years", True),
        ("Replacements", "2", "1", "-1", True),
        ("Present cost", "203", "104", "-99", True),
        ("Carbon", "Unknown", "Unknown", "", None),
    ]


@pytest.mark.parametrize(("life", "said"), [(12.5, "12.5 to 31.5 years"), (0.5, "6 months to 31.5 years")])
def test_a_range_of_lives_says_a_shared_unit_once(life, said):
    house = sample_house()
    inventory = core.read_inventory(house)
    windows = [each.id() for each in house.by_type("IfcWindow") if each.Name.startswith("Timber")]
    shorter = core.set_value(inventory, windows[:1], "reference_life", life / 0.9)  # the seaside's factor
    row = core.comparison_rows(core.what_if(core.assess(inventory, AS_OF), shorter, windows))[0]
    assert row[:3] == ("Life", "31.5 years", said)


def test_nothing_to_compare_is_refused(walls):
    with pytest.raises(core.Refusal, match="no element"):
        core.what_if(core.assess(walls.inventory), core.Change(), [walls.site.id()])


@pytest.mark.parametrize("on", ["types", "occurrences"])
def test_the_dear_window_that_needs_no_paint_is_the_better_buy(on):
    house = sample_house()
    inventory = core.read_inventory(house)
    windows = [each.id() for each in house.by_type("IfcWindow") if each.Name.startswith("Timber")]
    holders = {inventory.elements[id_].type_id for id_ in windows} if on == "types" else windows
    clad = core.load_library(str(ROOT / "examples" / "sample_library.csv")).rows[1]
    change = assign_row(inventory, holders, clad)
    comparison = core.what_if(core.assess(inventory, AS_OF), change, windows, core.Takeoff(house, inventory))
    timber, dear = comparison.before, comparison.after

    area = 7 * 1.6 * 1.3 + 6 * 0.8 * 1.3
    assert (timber.first_cost, dear.first_cost) == approx((480 * area, 700 * area))
    # Built in June 2015 by the sea: timber lasts until 2046 and 2078, and the clad window until 2060.
    painted = (2033, 2039, 2045, 2052, 2058, 2064, 2070, 2076, 2084)
    events = [(2046, 480), (2078, 480), *((year, 85) for year in painted)]
    assert timber.present_cost == approx(area * sum(cost / 1.03 ** (year - 2030) for year, cost in events))
    assert dear.present_cost == approx(area * 700 / 1.03**30)
    assert dear.whole_life_cost < timber.whole_life_cost
    assert dear.whole_life_carbon > timber.whole_life_carbon

    core.apply_change(house, change)
    assert plan_of(house).summarise((0, id_) for id_ in windows).present_cost == approx(dear.present_cost)


def test_it_says_when_a_life_has_no_price_or_does_not_reach(walls):
    def notes(*more):
        return compare(walls, sum(more, core.set_value(walls.inventory, [walls.type.id()], "reference_life", 50))).notes

    assert notes() == ("The new life comes with no price, so both sides use the same cost and carbon rates.",)
    assert notes(core.set_rate(walls.inventory, [walls.type.id()], "cost", 150)) == ()
    walls.set(walls.wall, "reference_life", 25)
    assert notes() == ("The type's life does not reach the elements that have their own: 1 of 1.",)
