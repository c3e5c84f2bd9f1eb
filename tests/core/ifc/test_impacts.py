"""Rates as other tools write them, and where ours go. All figures but those of public models are made up."""

import pytest

from ifc_checks import litter, template_breaches, validation_errors
from ifc_support import DIALECTS, SCHEMAS, lines
from plan_support import Priced, lasting, plan_of
from service_life import core
from service_life.core.method.inputs.impacts import CARBON, COST, Timing
from service_life.core.method.plan.rates import rates_stated_by

VALUES, INDICATORS = "Pset_EnvironmentalImpactValues", "Pset_EnvironmentalImpactIndicators"


def rates(small, subject):
    impacts = (each.impact for each in rates_stated_by(small.inventory, subject.id()))
    return [(each.indicator, each.amount.likely, each.phase, each.per) for each in impacts]


def kilograms(number):
    return ("IfcMassMeasure", float(number))


def test_the_standards_example():
    walls = lasting(24)
    times = {"LeadInTime": 1.0, "Duration": 2.0, "LeadOutTime": 3.0}
    frame = {"LifeCyclePhase": "use", "Description": "Decoration"}
    walls.pset(walls.type, VALUES, {"ClimateChange": kilograms(0.8), "InertWaste": kilograms(0), **times, **frame})
    (impact,) = walls.value(walls.type, "impacts").content
    assert (impact.activity, impact.timing) == ("Decoration", Timing(1, 2, 3))
    assert walls.total(CARBON, period=24) == pytest.approx(3.2)


def test_an_amount_is_in_its_own_unit_or_else_the_projects():
    walls = Priced()
    gram = walls.model.create_entity("IfcSIUnit", None, "MASSUNIT", None, "GRAM")
    tonne = walls.model.create_entity("IfcSIUnit", None, "MASSUNIT", "MEGA", "GRAM")
    walls.project.UnitsInContext.Units += (gram,)
    amounts = [("ClimateChange", kilograms(500)), ("InertWaste", kilograms(2), tonne)]
    amounts += [("TotalPrimaryEnergyConsumption", ("IfcEnergyMeasure", 3e6)), ("WaterConsumption", 1.0, gram)]
    walls.pset(walls.wall, VALUES, [walls.single(*each) for each in amounts])
    assert [amount for _, amount, _, _ in rates(walls, walls.wall)] == [0.5, 3, 2000]
    assert "WaterConsumption in Pset_EnvironmentalImpactValues was skipped" in walls.doubts(walls.wall)[0].message


@pytest.mark.parametrize(
    ("frame", "rate"),
    [
        ({}, (2, "PRODUCTION", "item")),
        ({"Unit": "m2", "LifeCyclePhase": "Disposal"}, (2, "DISPOSAL", "m²")),
        ({"IndicatorsUnit": "1 kg", "ExpectedServiceLife": ("IfcTimeMeasure", 30.0)}, (60, "PRODUCTION", "kg")),
        ({"LifeCyclePhase": "Operation", "ExpectedServiceLife": ("IfcTimeMeasure", 30.0)}, (2, "OPERATION", "item")),
    ],
)
def test_indicators_per_unit(frame, rate):
    walls = Priced()
    walls.pset(walls.wall, INDICATORS, {"ClimateChangePerUnit": kilograms(2), **frame})
    assert rates(walls, walls.wall) == [(CARBON, *rate)]


def test_a_set_with_a_basis_that_cannot_be_read_is_skipped_with_a_finding():
    walls = Priced()
    walls.pset(walls.wall, INDICATORS, {"ClimateChangePerUnit": kilograms(2), "Unit": "pallet"})
    assert not rates(walls, walls.wall)
    assert "'pallet' is not a basis" in walls.doubts(walls.wall)[0].message


@pytest.mark.parametrize(
    ("stated", "cost"), [(676.0, 676), ("£450", 450), ("1200.50", 1200.5), ("n/a", None), (0.0, None), ("1,200", None)]
)
def test_cobies_replacement_cost(stated, cost):
    walls = lasting(40, "IFC2X3")
    walls.pset(walls.type, "COBie_EconomicImpactValues", {"ReplacementCost": stated})
    assert (walls.total(), walls.plan().summary.first_construction) == (cost, {})
    assert bool(walls.doubts(walls.type)) == (stated == "1,200")


def test_another_tools_rate_can_be_overridden_or_adopted_but_not_removed():
    walls = lasting(40)
    theirs = walls.pset(walls.type, "Costs", {"ReplacementCost": 500.0})
    (row,) = core.rate_rows(walls.inventory, walls.wall.id())
    with pytest.raises(core.Refusal, match="another tool keeps this rate in Costs"):
        core.remove_rate(walls.inventory, row.identifier)
    walls.apply(core.adopt_values(walls.inventory))
    assert (walls.value(walls.type, "impacts").content[0].source, walls.total()) == ("Costs", 500)
    walls.rate(walls.type, "cost", 600, phase="replacement")
    assert (walls.total(), theirs.HasProperties[0].NominalValue.wrappedValue) == (600, 500)


def test_replacement_costs_in_public_models(shared):
    model = core.open_model(shared / "models" / "revit2017_cobie_servicelife_2x3.ifc")
    plan = plan_of(model)
    used = {line.impact.amount.likely for each in plan.forecasts.values() for line in each.lines}
    assert used
    assert used <= {68, 75, 350, 555, 570, 676, 765, 3500}
    assert plan.study.currency == "GBP"
    placeholders = core.open_model(shared / "models" / "duplex_arch_revit2011_2x3.ifc")
    assert not any("foreign_impacts" in each for each in core.read_inventory(placeholders).values.values())


class Trees(Priced):
    def __init__(self):
        super().__init__("IFC2X3")

    def measured(self, number, unit):
        new = self.model.create_entity
        measure, *parts = {
            "kg": ("IfcMassMeasure", "MASSUNIT", "KILO", "GRAM"),
            "g": ("IfcMassMeasure", "MASSUNIT", None, "GRAM"),
            "m2": ("IfcAreaMeasure", "AREAUNIT", None, "SQUARE_METRE"),
        }[unit]
        return new("IfcMeasureWithUnit", new(measure, float(number)), new("IfcSIUnit", None, *parts))

    def leaf(self, number=None, unit=None, per=None, category="MANUFACTURE", name="CO2 emission"):
        stated = None if number is None else self.measure(("IfcRatioMeasure", float(number)))
        value = self.measured(number, unit) if unit else stated
        basis = per and self.measured(*per)
        return self.model.create_entity(
            "IfcEnvironmentalImpactValue", None, None, value, basis, ImpactType=name, Category=category
        )

    def total_of(self, operator, *parts, **more):
        total = self.leaf(**more)
        self.model.create_entity("IfcAppliedValueRelationship", total, parts, operator)
        return total

    def read(self, *values):
        for value in values:
            self.add("IfcRelAssociatesAppliedValue", RelatedObjects=[self.wall], RelatingAppliedValue=value)
        return [rate[1:] for rate in rates(self, self.wall)]


@pytest.mark.parametrize(
    ("build", "amount", "per"),
    [
        (lambda t: t.leaf(500, "g"), 0.5, "item"),
        (lambda t: t.leaf(30, "kg", (10, "m2")), 3, "m²"),
        (lambda t: t.leaf(3, "kg", (2, "kg")), 1.5, "kg"),
        (lambda t: t.total_of("ADD", t.leaf(3, "kg"), t.leaf(500, "g")), 3.5, "item"),
        (lambda t: t.total_of("SUBTRACT", t.leaf(3, "kg"), t.leaf(1, "kg")), 2, "item"),
        (lambda t: t.total_of("MULTIPLY", t.leaf(3, "kg", (1, "m2")), t.leaf(4, "m2")), 12, "item"),
        (lambda t: t.total_of("DIVIDE", t.leaf(3, "kg"), t.leaf(4), per=(1, "m2")), 0.75, "m²"),
        (lambda t: t.total_of("MULTIPLY", t.total_of("ADD", t.leaf(1, "kg"), t.leaf(2, "kg")), t.leaf(2)), 6, "item"),
    ],
)
def test_ifc2x3_values_and_their_trees(build, amount, per):
    trees = Trees()
    assert trees.read(build(trees)) == [(amount, "MANUFACTURE", per)]


def test_a_combined_value_keeps_its_phases_and_counts_each_component_once():
    trees = Trees()
    parts = trees.leaf(5, "kg"), trees.leaf(2, "kg", category="DISPOSAL")
    total = trees.total_of("ADD", *parts, category="COMBINEDVALUE")
    assert trees.read(total, parts[0]) == [(5, "MANUFACTURE", "item"), (2, "DISPOSAL", "item")]


def circle(trees):
    total = trees.total_of("ADD", trees.leaf(1, "kg"))
    total.ValueOfComponents[0].Components += (total,)
    return total


def doubling(trees):
    value = trees.leaf(1, "kg")
    for _ in range(40):
        value = trees.total_of("ADD", trees.total_of("ADD", value), trees.total_of("ADD", value))
    return value


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (circle, "one of its own components"),
        (doubling, "too large"),
        (lambda t: t.total_of("DIVIDE", t.leaf(3, "kg"), t.leaf(0)), "divides by zero"),
        (lambda t: t.total_of("ADD", t.leaf(3, "kg"), t.leaf(1, "m2")), "different units"),
        (lambda t: t.leaf(), "neither a value nor components"),
        (lambda t: t.leaf(3, "m2"), "not in kg"),
        (lambda t: t.leaf(3, "kg", name="Noise"), "not one of the impacts"),
    ],
)
def test_a_tree_that_cannot_be_worked_out_is_a_finding(build, cause):
    trees = Trees()
    assert trees.read(build(trees)) == []
    assert cause in trees.doubts(trees.wall)[0].message


def test_our_rates_leave_another_tools_tree_alone():
    trees = Trees()
    trees.read(trees.total_of("ADD", trees.leaf(3, "kg"), trees.leaf(1, "kg")))
    before, inventory = lines(trees.model), trees.inventory
    touched = trees.rate(trees.wall, "carbon", 9)
    assert core.patch_inventory(trees.model, inventory, touched) == trees.inventory
    assert trees.read() == [(9, "PRODUCTION", "item")]
    assert before.items() <= lines(trees.model).items()


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_a_plain_impact_goes_in_the_standard_place_and_leaves_nothing_behind(schema, profile):
    walls = Priced(schema, profile)
    walls.rate(walls.wall, "carbon", 60)
    walls.rate(walls.wall, "cost", 450, per="m2")
    if schema == "IFC2X3":
        (value,) = walls.model.by_type("IfcEnvironmentalImpactValue")
        assert (value.ImpactType, value.AppliedValue.ValueComponent.wrappedValue) == (CARBON, 60)
    else:
        assert walls.property(walls.wall, VALUES, CARBON).NominalValue.wrappedValue == 60
    assert walls.property(walls.wall, "ISO15686_ImpactsProductionPerArea", COST).NominalValue.wrappedValue == 450
    assert not validation_errors(walls.model, express_rules=True)
    assert profile == "iso" or not template_breaches(walls.model)
    for row in core.rate_rows(walls.inventory, walls.wall.id()):
        walls.apply(core.remove_rate(walls.inventory, row.identifier))
    assert (rates(walls, walls.wall), litter(walls.model)) == ([], [])


@pytest.mark.parametrize("schema", SCHEMAS)
def test_editing_one_of_several_elements_that_share_a_rate_leaves_the_others(schema):
    walls = Priced(schema)
    walls.apply(core.set_rate(walls.inventory, [each.id() for each in walls.walls], "carbon", 60))
    walls.rate(walls.wall, "carbon", 70)
    assert [rates(walls, each)[0][1] for each in walls.walls] == [70, 60, 60]
