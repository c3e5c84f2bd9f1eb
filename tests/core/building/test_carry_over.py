import ifcopenshell.guid
import pytest

from ifc_checks import template_breaches
from ifc_support import DIALECTS, Small, fill, lines, results, statements, with_every_field, write_estimates
from service_life import core
from service_life.core.building.carry_over import carry_over
from service_life.core.method.inputs.inventory import Kind
from service_life.core.method.plan.rates import element_rates
from support import sample_house


def carried(new, old):
    """Apply the carry over, and return its report by section."""
    plan = carry_over(new, old)
    core.apply_change(new, plan.change)
    return {section.title.partition(":")[0].partition(",")[0]: section.items for section in plan.sections}


def renumber(entities):
    for entity in entities:
        entity.GlobalId = ifcopenshell.guid.new()


@pytest.fixture
def old():
    return Small()


@pytest.fixture
def new():
    return Small()


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_every_field_carries_over_from_any_schema(schema, profile, new):
    old = with_every_field(schema, profile)
    renumber([new.type])
    assert set(carried(new.model, old.model)) == {"Matched"}
    carried_over, entered = statements(new.inventory), statements(old.inventory)
    for where in [(wall.id(), "written_estimate") for wall in new.walls]:
        assert carried_over.pop(where)[0].likely == pytest.approx(entered.pop(where)[0].likely)
    del entered[old.project.id(), "embedded_search"]  # it rests on the shapes of the old export
    options, *rest = entered[old.project.id(), "options"]
    entered[old.project.id(), "options"] = options.replace(old.type.GlobalId, new.type.GlobalId), *rest
    assert carried_over == entered
    assert profile == "iso" or not template_breaches(new.model)


def test_the_sample_house_carries_over_whole_and_a_second_time_changes_nothing():
    old, new = sample_house(), sample_house("IFC4X3", with_data=False)
    renumber(new.by_type("IfcTypeObject"))
    assert set(carried(new, old)) == {"Matched"}
    assert results(new) == results(old)
    before = lines(new)
    carried(new, old)
    assert lines(new) == before


def test_nothing_is_written_until_the_change_is_applied(old, new):
    old.set(old.type, "reference_life", 30)
    before = lines(new.model), lines(old.model)
    assert carry_over(new.model, old.model).summary == "1 value to carry onto 1 subject"
    assert (lines(new.model), lines(old.model)) == before


def test_a_value_keeps_its_source_reason_and_author(old, new):
    change = core.set_value(old.inventory, [old.type.id()], "reference_life", 30, source="Sheet", reason="Oak")
    old.apply(change, author="Åsa")
    carried(new.model, old.model)
    assert new.value(new.type) == old.value(old.type)


def test_new_values_win_and_estimates_are_worked_out_afresh(old, new):
    old.set(old.type, "reference_life", 30)
    old.set(old.type, "design_level", 0.5)
    write_estimates(old.model)
    new.pset(new.type, "Other", {"ExpectedLife": 40.0})
    report = carried(new.model, old.model)
    assert report["Kept from the new model"] == ["IfcWallType Wall type: reference life 40, not 30"]
    assert [new.likely(wall, "written_estimate") for wall in new.walls] == [20] * 3


@pytest.mark.parametrize(("exported", "life"), [(10.0, 30), (12.0, 12)])
def test_an_override_survives_while_the_exporter_repeats_itself(old, new, exported, life):
    old.pset(old.type, "Other", {"ExpectedLife": 10.0})
    old.set(old.type, "reference_life", 30)
    new.pset(new.type, "Other", {"ExpectedLife": exported})
    carried(new.model, old.model)
    assert new.likely(new.type) == life


def test_another_tools_values_are_not_carried(old, new):
    old.pset(old.type, "Other", {"ExpectedLife": 10.0})
    assert not carry_over(new.model, old.model).change.edits


def test_values_already_entered_follow_the_profile_that_arrives(new):
    old = Small("IFC4", "strict")
    new.set(new.type, "reference_life", 30)
    carried(new.model, old.model)
    assert (new.likely(new.type), template_breaches(new.model)) == (30, [])


def test_types_of_one_name_are_told_apart_by_their_occurrences(old, new):
    for each in (old, new):
        each.twin = each.add_type("Wall type", each.walls[2:])
    old.set(old.type, "reference_life", 30)
    old.set(old.twin, "reference_life", 60)
    renumber([new.type, new.twin])
    assert "2 types by their occurrences" in carried(new.model, old.model)["Matched"]
    assert results(new.model) == results(old.model)


def test_a_unique_name_matches_where_every_id_is_new(old, new):
    old.set([old.wall, old.type, old.material], "reference_life", 30)
    old.set([old.space, old.zone, old.site], "design_level_grade", "LOW")
    renumber(new.model.by_type("IfcRoot"))
    assert "3 occurrences by name" in carried(new.model, old.model)["Matched"]
    assert statements(new.inventory) == statements(old.inventory)


def test_namesakes_that_differ_are_ambiguous_and_left_alone(old, new):
    for life in (30, 60):
        old.set(old.add_type("Spare"), "reference_life", life)
    spare = new.add_type("Spare")
    renumber([spare])
    report = carried(new.model, old.model)
    assert (report["Ambiguous"], new.value(spare)) == (["IfcWallType Spare: 2 candidates"], None)


def test_a_duplicate_global_id_is_never_matched_by_id(old, new):
    old.set(old.wall, "reference_life", 30)
    for wall in new.walls:
        wall.GlobalId, wall.Name = old.wall.GlobalId, "Wall A"
    assert len(carried(new.model, old.model)["Ambiguous"]) == 3
    assert [new.value(wall) for wall in new.walls] == [None] * 3


@pytest.mark.parametrize("ifc_class", ["IfcWallType", "IfcSlabType"])
def test_a_new_type_does_not_take_the_data_of_a_namesake(old, new, ifc_class):
    old.set(old.type, "reference_life", 30)
    added = new.add_type("Wall type", ifc_class=ifc_class)
    assert carried(new.model, old.model)["New"] == [f"{ifc_class} Wall type"]
    assert new.value(added) is None


def test_the_report_names_what_is_lost_new_and_of_another_type(old, new):
    old.set([old.type, old.add("IfcDoor", "Gone")], "reference_life", 30)
    old.set(old.add_type("Wall type"), "reference_life", 60)
    renumber([new.add_type("Timber", new.walls[2:])])
    report = carried(new.model, old.model)
    assert sorted(report["Lost"]) == ["IfcDoor Gone", "IfcWallType Wall type"]
    assert report["New"] == ["IfcWallType Timber"]
    assert report["Changed type"] == ["IfcWall Wall C: from Wall type to Timber"]
    assert new.result(new.walls[2]).estimated_life is None


def test_a_renamed_type_is_carried_and_flagged(old, new):
    old.set(old.type, "reference_life", 30)
    new.type.Name = "Brick wall"
    renumber([new.type])
    assert carried(new.model, old.model)["Renamed types"] == ["Wall type is now Brick wall"]
    assert new.likely(new.type) == 30


def test_a_previous_model_in_a_newer_format_is_refused(old, new):
    old.pset(old.project, "ISO15686_ServiceLifeSettings", {"FormatVersion": 3})
    with pytest.raises(core.Refusal, match="the previous model holds service life data in format version 3"):
        carry_over(new.model, old.model)


@pytest.fixture(scope="module")
def duplex(shared):
    """A different life on every type, so that a type that is taken for its namesake shows."""
    model = core.open_model(shared / "models" / "duplex_arch_revit2011_2x3.ifc")
    inventory = core.read_inventory(model)
    change = core.set_value(inventory, [inventory.project_id], "completion_date", "2011")
    for life, subject in enumerate(sorted(inventory.of_kind(Kind.TYPE)), 10):
        change += core.set_value(inventory, [subject.id], "reference_life", life, source="Sheet", reason="Why")
    for kind, key, value in (
        (Kind.SITE, "outdoor_environment_grade", "LOW"),
        (Kind.STOREY, "maintenance_level_grade", "HIGH"),
        (Kind.OCCURRENCE, "design_level", "0.8; 0.9; 1.1"),
    ):
        change += core.set_value(inventory, [each.id for each in inventory.of_kind(kind)[::2]], key, value)
    core.apply_change(model, change)
    fill(model)
    write_estimates(model)
    return model


def test_the_duplex_carries_over_whole_to_a_copy_whose_types_have_new_ids(shared, duplex):
    bare = core.open_model(shared / "models" / "duplex_arch_revit2011_2x3.ifc")
    renumber(bare.by_type("IfcTypeObject"))
    assert set(carried(bare, duplex)) == {"Matched"}
    assert statements(core.read_inventory(bare)) == statements(core.read_inventory(duplex))


def test_the_duplex_carries_over_to_another_tools_export(shared, duplex):
    handover = core.open_model(shared / "models" / "duplex_cobie_handover_2x3.ifc")
    before = core.read_inventory(handover)
    report = carried(handover, duplex)
    after = statements(core.read_inventory(handover))
    assert statements(before).items() <= after.items()
    factors = {
        model: {
            inventory.subjects[id_].global_id for id_, stated in inventory.values.items() if "design_level" in stated
        }
        for model, inventory in (("old", core.read_inventory(duplex)), ("new", core.read_inventory(handover)))
    }
    in_both = factors["old"] & {subject.global_id for subject in before.subjects.values()}
    assert in_both and in_both <= factors["new"]
    assert {"99 occurrences by GlobalId", "20 types by GlobalId"} <= set(report["Matched"])
    assert any("Door Type C: reference life 10, not" in item for item in report["Kept from the new model"])


@pytest.mark.parametrize(("exported", "counted", "is_listed"), [(100.0, 120, False), (150.0, 150, True)])
def test_a_rate_that_the_exporter_has_changed_wins_over_ours(old, new, exported, counted, is_listed):
    old.pset(old.type, "COBie_EconomicImpactValues", {"ReplacementCost": 100.0})
    new.pset(new.type, "COBie_EconomicImpactValues", {"ReplacementCost": exported})
    old.apply(core.set_rate(old.inventory, [old.type.id()], "cost", 120, phase="replacement"))
    old.apply(core.set_rate(old.inventory, [old.type.id()], "carbon", 7))
    assert ("Kept from the new model" in carried(new.model, old.model)) is is_listed
    charges = element_rates(new.inventory, new.wall.id(), new.result(new.wall).estimate)
    assert {each.impact.indicator: each.impact.amount.likely for each in charges} == {
        "Cost": counted,
        "ClimateChange": 7,
    }


def test_costs_that_would_change_their_currency_are_reported(old, new):
    for small, currency in ((old, "EUR"), (new, "USD")):
        units = small.project.UnitsInContext
        units.Units = [*units.Units, small.model.create_entity("IfcMonetaryUnit", currency)]
    old.apply(core.set_rate(old.inventory, [old.type.id()], "carbon", 7))
    assert "Currency" not in carried(new.model, old.model)
    old.apply(core.set_rate(old.inventory, [old.type.id()], "cost", 120))
    (line,) = carried(new.model, old.model)["Currency"]
    assert "were in EUR, but the new model has USD" in line


def test_accepted_findings_join_those_of_the_new_model(old, new):
    def findings(small):
        found = core.find_findings(core.assess(small.inventory))
        return {each.kind: each for each in found if each.subject_id == small.wall.id()}

    for small, kind in ((old, "overdue"), (new, "short-life")):
        small.set(small.type, "reference_life", 10)
        small.set(small.wall, "installation_date", "2000")
        small.apply(core.accept_findings(small.inventory, [findings(small)[kind]], f"Known: {kind}"))
    carried(new.model, old.model)
    assert {each.note for each in findings(new).values()} == {"Known: overdue", "Known: short-life"}
