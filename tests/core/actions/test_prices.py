"""The price table, its spreadsheet, and cost schedules. All prices are made up."""

import ifcopenshell.api.control
import ifcopenshell.api.cost
import pytest

from plan_support import Priced, lasting
from service_life import core


@pytest.fixture
def walls():
    made = Priced()
    made.layers(("Render", 0.02, 25), ("Block", 0.2, 100), ("Plasterboard", 0.01, 40))
    for wall in made.walls:
        made.quantities(wall, NetSideArea=10)
    made.set(made.project, "currency", "EUR")
    return made


def listed(walls):
    return [(each.name, each.rate and each.rate.amount.likely) for each in core.price_lines(walls.plan())]


def price(walls, **prices):
    lines = {each.name: each for each in core.price_lines(walls.plan())}
    walls.apply(core.set_prices(walls.inventory, {lines[name]: text for name, text in prices.items()}, source="Quote"))


def test_the_table_has_what_is_replaced_with_the_most_work_first(walls):
    lines = core.price_lines(walls.plan())
    assert [(each.name, each.quantity, each.per) for each in lines] == [
        ("Render", 30, "m²"),
        ("Plasterboard", 30, "m²"),
    ]
    assert [each.share for each in lines] == pytest.approx([2 / 3, 1 / 3])
    price(walls, Render="50")
    assert (walls.total(), core.measure_covered(walls.plan(), "Cost").renewed) == (1000, pytest.approx(2 / 3))
    price(walls, Render="", Plasterboard="20-40")
    assert listed(walls) == [("Render", None), ("Plasterboard", 30)]


@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".ods"])
def test_a_price_list_goes_out_and_comes_back(walls, tmp_path, ending):
    price(walls, Render="50", Plasterboard="30")
    core.export_prices(core.price_lines(walls.plan()), "EUR", path := tmp_path / f"prices{ending}")
    assert not core.preview_rates(walls.inventory, [core.load_library(str(path))], replaces=True).change.edits
    price(walls, Render="70", Plasterboard="")
    walls.apply(core.preview_rates(walls.inventory, [core.load_library(str(path))], replaces=True).change)
    assert listed(walls) == [("Render", 50), ("Plasterboard", 30)]


def test_a_fill_keeps_what_is_priced_and_names_what_matched_nothing(walls, tmp_path):
    (path := tmp_path / "office.csv").write_text(
        "Component;Per;Cost\nRENDER;m2;60\nplasterboard;m2;25,5\nThatch;m2;90\nTotal;;175,5\n"
    )
    price(walls, Render="50")
    found = core.preview_rates(walls.inventory, [core.load_library(str(path))])
    assert [[row.component for row in rows] for rows in (found.kept, found.unmatched)] == [["RENDER"], ["Thatch"]]
    walls.apply(found.change)
    assert listed(walls) == [("Render", 50), ("Plasterboard", 25.5)]


def test_saving_to_the_office_library_keeps_its_other_rows(walls, tmp_path):
    (path := tmp_path / "office.csv").write_text("Component,Life,Words\nOak door,45,oak\n")
    for amount in ("50", "55"):
        price(walls, Render=amount)
        core.save_prices(core.price_lines(walls.plan()), "EUR", path)
    door, render = core.load_library(str(path)).rows
    assert (door.years, render.component, render.impacts[0].amount.likely) == (45, "Render", 55)


def test_a_cost_item_gives_its_unit_price_and_a_lump_sum_none():
    walls, cost = lasting(25), ifcopenshell.api.cost
    walls.quantities(walls.wall, NetSideArea=10)
    schedule = cost.add_cost_schedule(walls.model, name="Tender")
    for name, amount in (("Brickwork", 80.0), ("Preliminaries", 5000.0)):
        item = cost.add_cost_item(walls.model, cost_schedule=schedule)
        item.Name = name
        cost.edit_cost_value(walls.model, cost.add_cost_value(walls.model, parent=item), {"AppliedValue": amount})
        if name == "Brickwork":
            cost.assign_cost_item_quantity(walls.model, item, [walls.wall], "NetSideArea")
    found = core.preview_rates(walls.inventory, [core.cost_schedule_library(walls.model)])
    walls.apply(found.change)
    assert (walls.total(), [row.component for row in found.unmatched]) == (2 * 800, ["Preliminaries"])


def test_prices_rise_and_carbon_does_not():
    walls = lasting(40)
    for indicator in ("cost", "carbon"):
        walls.rate(walls.type, indicator, 100)
    walls.set(walls.project, "price_rise", "2%")
    assert (walls.total(), walls.total("ClimateChange")) == (pytest.approx(100 * 1.02**40), 100)


def test_a_typed_price_counts_over_rates_of_other_phases_and_deletes_none():
    walls = lasting(40)
    walls.pset(walls.type, "COBie_EconomicImpactValues", {"ReplacementCost": 500.0})
    walls.rate(walls.type, "cost", 50, phase="installation")
    before = walls.value(walls.type, "impacts").content
    for typed, total in (("110", 110), ("", 500)):
        price(walls, **{"Brick wall": typed})
        assert walls.total() == total
    assert walls.value(walls.type, "impacts").content == before
    walls.apply(core.try_change(walls.inventory, [walls.type.id()], cost=120))
    assert walls.total() == 120


def test_a_roof_and_its_slab_are_one_line(shared):
    model = core.open_model(shared / "models" / "duplex_arch_revit2011_2x3.ifc")
    core.apply_change(model, core.fill_gaps(core.read_inventory(model)))
    plan = core.plan_building([(model, core.assess(core.read_inventory(model)))])
    assert [each.name for each in core.price_lines(plan) if "Roof" in each.kinds] == ["Roofing - EPDM Membrane"]


def test_saving_a_price_changes_no_other_rate_of_that_name(walls, tmp_path):
    price(walls, Render="85")
    (path := tmp_path / "office.csv").write_text("Component,Per,Cost,Activity,Every\nRender,m2,5,Washing,2\n")
    core.save_prices(core.price_lines(walls.plan()), "EUR", path)
    assert [row.impacts[0].amount.likely for row in core.load_library(str(path)).rows] == [5, 85]
    path.write_text(thousands := "Component,Per,Cost (kEUR)\nBoiler,item,4\n")
    with pytest.raises(core.Refusal, match="another unit"):
        core.save_prices(core.price_lines(walls.plan()), "EUR", path)
    assert path.read_text() == thousands


def test_a_price_by_name_has_to_say_what_it_is_per(tmp_path):
    (path := tmp_path / "prices.csv").write_text("Component,Cost\nRender,85\n")
    with pytest.raises(core.Refusal, match=r"row 2.*column Per"):
        core.load_library(str(path))


def test_pricing_the_paint_does_not_pass_for_pricing_the_windows(walls):
    walls.layers(("Paint", 0.001, 10), ("Block", 0.2, 100))
    walls.set(window := walls.add("IfcWindow", "Window"), "reference_life", 30)
    walls.quantities(window, Area=10)
    price(walls, Paint="10")
    assert [name for name, _ in listed(walls)] == ["Window", "Paint"]
    assert core.measure_covered(walls.plan(), "Cost").renewed == pytest.approx(30 / 110)
