"""The sample house's plan against one that is worked out here, step by step, from the sample's own tables."""

import runpy
from collections import Counter
from math import hypot

import ifcopenshell.api.unit
import ifcopenshell.util.element
import ifcopenshell.util.unit
import pytest

from ifc_support import SCHEMAS
from plan_support import AS_OF, START, Priced, plan_of
from service_life import core
from service_life.core.method.inputs.impacts import Per
from support import ROOT, sample_house

approx = pytest.approx
SAMPLE = runpy.run_path(str(ROOT / "examples" / "sample_building.py"))
RATES = runpy.run_path(str(ROOT / "examples" / "sample_rates.py"))
BUILT, END = 2015 + 151 / 365, START + 60


@pytest.fixture(scope="module")
def house():
    return sample_house()


@pytest.fixture(scope="module")
def plan(house):
    return plan_of(house)


def likely(amount):
    return float(amount.split(";")[1]) if isinstance(amount, str) else amount


def dates(life, upkeep, rebuilt=()):
    """When it is replaced, and when it is maintained. It also goes whenever what it lies on is `rebuilt`."""
    replaced, maintained = [], []
    born = BUILT
    while born < END:
        end = min([round(max(born + life, START), 9), *(each for each in rebuilt if each > born)])
        maintained += [born + upkeep.every * n for n in range(1, 99) if n * upkeep.every < life] if upkeep else []
        replaced.append(born := end)
    return ([each for each in found if START <= each < END] for found in (replaced, maintained))


def test_the_plan_agrees_with_one_made_step_by_step(house, plan):
    inventory = core.read_inventory(house)
    results, takeoff = core.assess(inventory, AS_OF).results, core.Takeoff(house, inventory)
    pers = {"m": Per.LENGTH, "m2": Per.AREA, "m3": Per.VOLUME}
    measured = {name: takeoff.measure(per, results) for name, per in pers.items()}
    sums = {apart: (Counter(), Counter()) for apart in (False, True)}
    for id_, result in results.items():
        if result.estimated_life is None:
            continue
        name = ifcopenshell.util.element.get_type(house.by_id(id_)).Name
        if name == "Timber stair":  # it is structure, and its 50 years are a library's round figure
            assert plan.replacement_years((0, id_)) == []
            continue
        size = {"item": 1} | {per: sizes.get(id_) for per, sizes in measured.items()}
        made_of, upkeep = SAMPLE["PRODUCTS"][name].made_of, RATES["UPKEEP"].get(name)
        if name in RATES["PRODUCT_RATES"]:
            parts = [(name, result.estimated_life, RATES["PRODUCT_RATES"][name], size)]
        elif isinstance(made_of, str):
            parts = [(name, result.estimated_life, RATES["MATERIAL_RATES"][made_of], size)]
        else:
            parts = [
                (
                    material,
                    part.estimated_life,
                    RATES["MATERIAL_RATES"][material],
                    size | {"m3": size["m2"] * thickness},
                )
                for material, thickness in made_of
                if material != "Air gap" and (part := result.named(material).part).is_reachable
            ]
        years, (cost, carbon) = set(), sums[name.startswith(("Timber deck", "Deck", "Terrace"))]
        for material, life, rate, sizes in parts:
            rebuilt, _ = dates(result.estimated_life, None) if material == "Outdoor paint" else ((), ())
            replaced, maintained = dates(life, upkeep, rebuilt)
            years.update(() if material.endswith("paint") else map(int, replaced))
            for when, each in [*((when, rate) for when in replaced), *((when, upkeep) for when in maintained)]:
                cost[int(when)] += likely(each.cost) * sizes[each.per]
                carbon[int(when)] += likely(each.carbon) * sizes[each.per]
        assert plan.replacement_years((0, id_)) == sorted(years), name
    cost, carbon = sums[False]
    assert plan.apart["site"].totals["Cost"] == approx(sums[True][0].total())
    assert plan.summary.by_year["Cost"] == approx([cost[year] for year in range(START, END)])
    assert plan.summary.by_year["ClimateChange"] == approx([carbon[year] for year in range(START, END)])
    assert plan.summary.present_cost == approx(sum(each / 1.03 ** (year - START) for year, each in cost.items()))
    assert sum(each.lacking["Cost"] for each in (plan.summary, *plan.apart.values())) == 2


@pytest.mark.parametrize(
    ("name", "per", "size"),
    [
        ("Ground floor south wall", Per.AREA, 9.22 * 2.8 - 2 * 1.6 * 1.3 - 1.6 * 2.15),
        ("Ground slab", Per.AREA, 10 * 7.2 + 4.2 * 5),
        ("Gable cladding, east", Per.AREA, 7.2 * 2.52 / 2),
        ("Roof, north slope", Per.AREA, 10.7 * (hypot(4, 2.8) + 0.22 * 0.7)),  # with its plumb cut
        ("Footing, south", Per.VOLUME, 10.2 * 0.6 * 0.35),
        ("Gutter, south", Per.LENGTH, 10.7),
        ("Terrace railing, south", Per.LENGTH, 5.64),
        ("Heating pipe, riser", Per.LENGTH, 2.9 - 1.75),
    ],
)
def test_its_quantities_are_those_that_it_was_drawn_with(house, name, per, size):
    (id_,) = [each.id() for each in house.by_type("IfcElement") if each.Name == name]
    assert core.Takeoff(house, core.read_inventory(house)).measure(per, [id_])[id_] == approx(size, rel=0.01)


@pytest.mark.parametrize("schema", SCHEMAS[::2])
def test_every_schema_gives_the_same_totals(plan, schema):
    assert plan_of(sample_house(schema)).summary.totals == approx(plan.summary.totals)


def set_units(model, length):
    add, (assignment,) = ifcopenshell.api.unit, model.by_type("IfcUnitAssignment")
    if length == "foot":
        units = [add.add_conversion_based_unit(model, name) for name in ("foot", "square foot", "cubic foot")]
    else:
        units = [add.add_si_unit(model, f"{kind}UNIT", "MILLI") for kind in ("LENGTH", "AREA", "VOLUME")]
    assignment.Units = [*units, *(each for each in assignment.Units if each.UnitType == "PLANEANGLEUNIT")]


in_other_units = pytest.mark.parametrize(("length", "metres"), [("millimetre", 0.001), ("foot", 0.3048)])


@in_other_units
def test_the_house_in_other_units_gives_the_same_totals(plan, length, metres):
    model = sample_house()
    set_units(model, length)
    for point in model.by_type("IfcCartesianPoint"):
        point.Coordinates = [each / metres for each in point.Coordinates]
    lengths = {"IfcExtrudedAreaSolid": "Depth", "IfcMaterialLayer": "LayerThickness"}
    overall = [(each, side) for each in ("IfcDoor", "IfcWindow") for side in ("OverallWidth", "OverallHeight")]
    for ifc_class, attribute in (*lengths.items(), *overall):
        for each in model.by_type(ifc_class):
            if size := getattr(each, attribute):
                setattr(each, attribute, size / metres)
    summary = plan_of(model).summary
    assert ifcopenshell.util.unit.calculate_unit_scale(model) == approx(metres)
    assert (summary.totals, summary.first_construction) == (
        approx(plan.summary.totals),
        approx(plan.summary.first_construction),
    )


@in_other_units
def test_quantity_sets_in_other_units_give_the_same_totals(length, metres):
    walls = Priced()
    set_units(walls.model, length)
    (render,) = walls.layers(("Render", 0.02 / metres, 40))
    walls.quantities(walls.wall, Length=4 / metres, NetSideArea=10 / metres**2, NetVolume=0.2 / metres**3)
    walls.rate(render, "cost", 1000)
    walls.rate(walls.type, "carbon", 1, per="m")
    walls.rate(walls.type, "water", 1, per="m3")
    assert walls.forecast().totals == approx({"Cost": 200, "ClimateChange": 4, "WaterConsumption": 0.2}, rel=1e-3)
