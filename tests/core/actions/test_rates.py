from dataclasses import replace

import pytest

from plan_support import Priced
from service_life import core
from service_life.core.fields.table import FIELDS
from service_life.core.method.numbers.distribution import Triangle, certain


@pytest.fixture
def walls():
    return Priced()


def rows(walls, subject):
    return core.rate_rows(replace(walls.inventory, monetary_unit="EUR"), subject.id())


@pytest.mark.parametrize(
    ("indicator", "typed", "unit", "amount"),
    [
        ("cost", "€450", "", certain(450)),
        ("cost", "400-520 EUR", "", Triangle(400, 460, 520)),
        ("cost", "12,5", "", certain(12.5)),
        ("cost", "$4,200.75", "", certain(4200.75)),
        ("cost", "4.200,75 €", "", certain(4200.75)),
        ("cost", "12 500", "", certain(12500)),
        ("cost", "1'112'500.50", "", certain(1112500.5)),
        ("cost", 1.125, "", certain(1.125)),
        ("carbon", "−4 200,5 kg", "", certain(-4200.5)),
        ("CO2", "0.07 t", "g", certain(70)),
        ("carbon", "60 kg CO2e", "", certain(60)),
        ("carbon", "-1.5", "", certain(-1.5)),
        ("ozone depletion", "2e-7", "", certain(2e-7)),
        ("primary energy", 10, "kWh", certain(36)),
    ],
)
def test_amounts_as_they_are_typed(walls, indicator, typed, unit, amount):
    walls.rate(walls.wall, indicator, typed, unit=unit)
    assert walls.value(walls.wall, "impacts").content[0].amount == amount


@pytest.mark.parametrize(
    ("indicator", "typed", "more", "cause"),
    [
        ("noise", 1, {}, "'noise' is not an impact"),
        ("cost", "", {}, "Cost: no value"),
        ("cost", "dear", {}, "Cost: 'dear' is not a number"),
        ("cost", "1,200", {}, "1,200"),
        ("cost", "4.200 €", {}, "'4.200' could mean 4200 or 4.2"),
        ("cost", "400 520", {}, "not a number"),
        ("cost", "5%", {}, "percentage"),
        ("cost", float("nan"), {}, "Cost: "),
        ("cost", 1e20, {}, "too large"),
        ("carbon", "3 kWh", {}, "not a unit of carbon"),
        ("cost", 1, {"per": "ft2"}, "'ft2' is not a basis"),
        ("cost", 1, {"phase": "spring"}, "not a life cycle phase"),
    ],
)
def test_a_bad_rate_is_refused(walls, indicator, typed, more, cause):
    with pytest.raises(core.Refusal, match=cause):
        walls.rate(walls.wall, indicator, typed, **more)


@pytest.mark.parametrize(
    ("name", "more", "cause"),
    [
        (" ", {"cost": 1}, "needs a name"),
        ("Oiling", {"every": 3}, "Oiling needs a cost"),
        ("Oiling", {"cost": 1, "every": 0}, "at least one day"),
        ("Oiling", {"cost": 1, "every": 2000}, "between one day and 1,000 years"),
        ("Oiling", {"cost": 1, "every": "3-5"}, "is a range"),
        ("Oiling", {"cost": 1, "every": 3, "duration": 1}, "not both"),
        ("Oiling", {"cost": 1, "phase": "disposal"}, "only an impact in use repeats"),
    ],
)
def test_a_bad_activity_is_refused(walls, name, more, cause):
    with pytest.raises(core.Refusal, match=cause):
        walls.upkeep(walls.wall, name, **more)


def test_a_place_takes_no_rate(walls):
    with pytest.raises(core.Refusal, match="site"):
        walls.rate(walls.site, "cost", 1)


def test_rows_show_what_counts_and_can_be_typed_in_again(walls):
    walls.rate(walls.type, "cost", "400; 450; 520", per="m2", source="Quote")
    walls.rate(walls.material, "carbon", 200)
    walls.upkeep(walls.wall, "Cleaning", every="6 months", cost=4, carbon=0.5, others={"water": "20 l"})
    found = rows(walls, walls.wall)
    assert [(row.label, row.text) for row in found] == [
        ("Cost, production", "450 (400 to 520) EUR per m²"),
        ("Carbon, production", "200 kg per m³"),
        ("Cleaning, every 6 months", "4 EUR, 0.5 kg carbon, 0.02 m³ water per item"),
    ]
    for row in found:
        verb, others = (core.set_maintenance, {"others": row.others}) if row.is_activity else (core.set_rate, {})
        assert not walls.apply(verb(walls.inventory, [row.holder_id], **row.typed, **others, replacing=row.identifier))


def test_an_edit_replaces_its_row_and_a_row_that_is_gone_is_refused(walls):
    walls.upkeep(walls.type, "Oiling", every=3, cost=9, carbon=1)
    (old,) = rows(walls, walls.type)
    walls.upkeep(walls.type, "Staining", every=5, cost=12, replacing=old.identifier)
    assert [row.label for row in rows(walls, walls.type)] == ["Staining, every 5 years"]
    with pytest.raises(core.Refusal, match="there is no rate or activity"):
        core.remove_rate(walls.inventory, old.identifier)


def test_rates_are_copied_with_the_other_values(walls):
    walls.rate(walls.wall, "cost", 5)
    walls.apply(core.copy_values(walls.inventory, walls.wall.id(), [walls.walls[1].id()]))
    assert [row.text for row in rows(walls, walls.walls[1])] == ["5 EUR per item"]


def test_carry_over_merges_rates_and_the_new_models_win(walls):
    new = Priced("IFC2X3")
    walls.rate(walls.wall, "cost", 5)
    walls.rate(walls.wall, "carbon", 6)
    new.rate(new.wall, "carbon", 7)
    carried = core.carry_over(new.model, walls.model)
    new.apply(carried.change)
    assert [row.text for row in rows(new, new.wall)] == ["5 EUR per item", "7 kg per item"]
    assert carried.sections[-1].items == ["IfcWall Wall A: its own version of 1 rate"]


def test_a_discount_rate_is_a_percentage_or_a_fraction_but_never_a_guess():
    parse = FIELDS["discount_rate"].parse
    assert [parse(text) for text in ("3.5%", "3,5", "0.035", "0", "0.5%")] == [0.035, 0.035, 0.035, 0, 0.005]
    with pytest.raises(core.Refusal, match="percent sign"):
        parse("0.5")


def test_a_placeholder_is_no_name_for_an_activity(walls):
    with pytest.raises(core.Refusal, match="needs a name"):
        core.set_maintenance(walls.inventory, [walls.type.id()], "TBC", every=5, cost=10)
