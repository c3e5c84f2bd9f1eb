"""Profiles, the prefix, Adopt and the delivery copy."""

import re
from datetime import date

import pytest

from ifc_checks import litter, template_breaches, validation_errors
from ifc_support import DIALECTS, SCHEMAS, Small, lines, results, statements, with_every_field, write_estimates
from service_life import core
from service_life.core.fields.table import FIELDS
from service_life.core.method.inputs.values import Change, Edit, Value
from support import sample_house

in_every_dialect = pytest.mark.parametrize(("schema", "profile"), DIALECTS)


def convert(model, profile):
    return core.apply_change(model, core.convert_profile(core.read_inventory(model), profile))


def furnished(schema, profile):
    small = Small(schema, profile)
    small.set([small.wall, small.type, small.material], "reference_life", "20; 25; 40", source="Sheet", reason="Secret")
    small.set(small.type, "design_level", 0.8, reason="Secret")
    small.set(small.site, "maintenance_level_grade", "LOW")
    small.set(small.wall, "installation_date", "2010")
    small.set(small.project, "design_life", 60)
    small.set(small.project, "libraries", "Secret.csv")
    small.set(small.project, "discount_rate", "3%")
    for indicator in ("cost", "carbon"):
        priced = [each.id() for each in (small.wall, small.type, small.material)]
        small.apply(core.set_rate(small.inventory, priced, indicator, 4711, source="Quote"))
    small.apply(Change((Edit(small.wall.id(), "accepted_findings", Value('{"a": "Secret"}')),)))
    write_estimates(small.model)
    return small


@pytest.mark.parametrize("schema", [*SCHEMAS, "sample"])
def test_converting_there_and_back_changes_no_result(schema):
    model = sample_house() if schema == "sample" else with_every_field(schema, "iso").model
    write_estimates(model)
    lives, stated, errors = results(model), statements(core.read_inventory(model)), validation_errors(model)
    assert template_breaches(model)
    convert(model, "strict")
    assert not template_breaches(model)
    assert (results(model), validation_errors(model)) == (lives, errors)
    assert convert(model, "strict") == write_estimates(model) == set()
    convert(model, "iso")
    inventory = core.read_inventory(model)
    assert statements(inventory) == stated | {(inventory.project_id, "profile"): ("ISO", "", "")}
    assert not litter(model)


@pytest.mark.parametrize("life_type", ["EXPECTEDSERVICELIFE", "ACTUALSERVICELIFE"])
@pytest.mark.parametrize("schema", SCHEMAS)
def test_somebody_elses_estimate_converts_and_keeps_its_label(schema, life_type):
    small = Small(schema)
    life = {"ServiceLifeType": life_type, "ServiceLifeDuration": 12.0, "DesignLevel": 0.5}
    small.pset(small.wall, "Pset_ServiceLife", life)
    small.set(small.wall, "maintenance_level", 0.5)
    convert(small.model, "strict")
    assert not template_breaches(small.model)
    assert small.result(small.wall)[2:4] == (None, 12)
    convert(small.model, "iso")
    assert small.property(small.wall, "Pset_ServiceLife", "ServiceLifeType")[2][0].wrappedValue == life_type


@in_every_dialect
def test_converting_keeps_the_author_and_a_stale_estimate(schema, profile):
    small = Small(schema, profile)
    small.apply(core.set_value(small.inventory, [small.type.id()], "reference_life", 30), author="Åsa")
    write_estimates(small.model)
    small.set(small.system, "design_level", 0.5)
    small.apply(core.convert_profile(small.inventory, "iso" if profile == "strict" else "strict"), author="Bo")
    assert small.value(small.type).stamp.author == "Åsa"
    assert small.likely(small.wall, "written_estimate") == 30


@in_every_dialect
def test_changing_the_prefix_renames_our_sets(schema, profile):
    small = furnished(schema, profile)
    before, count = small.inventory, small.model.to_string().count("'ISO15686_")
    touched = small.set(small.project, "prefix", "SE-TRV-X_")
    text = small.model.to_string()
    assert (len(re.findall("'SE-TRV-X_(ServiceLife|Impacts)", text)), text.count("ISO15686_")) == (count, 0)
    assert statements(small.inventory) == statements(before) | {(before.project_id, "prefix"): ("SE-TRV-X_", "", "")}
    assert core.patch_inventory(small.model, before, touched) == small.inventory
    small.clear(small.project, "prefix")
    assert statements(small.inventory) == statements(before)
    assert "SE-TRV-X_" not in small.model.to_string()


def test_a_prefix_that_would_claim_another_tools_set_is_refused():
    small = Small()
    small.pset(small.wall, "COBie_ServiceLife", {"ServiceLifeDuration": 10.0})
    with pytest.raises(core.Refusal, match="already has a set named COBie_ServiceLife"):
        small.set(small.project, "prefix", "COBie_")


@in_every_dialect
def test_adopt_writes_our_form_and_leaves_the_originals(schema, profile):
    small = Small(schema, profile)
    small.pset(small.type, "COBie_Specification", {"ExpectedLife": "6", "DurationUnit": "Month", "DesignLife": 50})
    small.pset(small.walls, "COBie_Component", {"InstallationDate": "21.04.2010"})
    small.pset(small.system, "Pset_ServiceLifeFactors", [small.bounded("DesignLevel", 0.4, 0.6)])
    originals = [each.id() for pset in small.model.by_type("IfcPropertySet") for each in (pset, *pset.HasProperties)]
    before, lives = lines(small.model), results(small.model)
    small.apply(core.adopt_values(small.inventory))
    assert [lines(small.model)[id_] for id_ in originals] == [before[id_] for id_ in originals]
    assert results(small.model) == lives
    assert not any(value.foreign for stated in small.inventory.values.values() for value in stated.values())
    assert (small.likely(small.type), small.value(small.type).source) == (0.5, "Adopted from COBie_Specification")
    assert small.value(small.wall, "installation_date").content == date(2010, 4, 21)
    assert not core.adopt_values(small.inventory).edits


def test_adopt_leaves_the_unit_of_an_original_in_the_standard_set():
    small = Small()
    small.pset(small.type, "Pset_ServiceLife", {"ExpectedLife": 6.0, "DurationUnit": "Month"})
    small.apply(core.adopt_values(small.inventory))
    assert (small.likely(small.type), small.value(small.type).foreign) == (0.5, False)
    small.clear(small.type, "reference_life")
    assert small.likely(small.type) == 0.5


@pytest.mark.parametrize("group", ["lives", "factors", "context", "dates", "targets", "rates"])
@in_every_dialect
def test_a_delivery_copy_holds_just_the_groups_asked_for(schema, profile, group):
    small = furnished(schema, profile)
    stated = statements(small.inventory)
    small.apply(core.keep_groups(small.inventory, [group]))
    assert statements(small.inventory) == {
        (id_, key): (content, source, "")
        for (id_, key), (content, source, _) in stated.items()
        if FIELDS[key].group in (group, "settings") and key != "libraries"
    }
    assert "Secret" not in small.model.to_string()
    assert ("(4711." in small.model.to_string()) == ("Quote" in small.model.to_string()) == (group == "rates")
    assert not litter(small.model)


def test_notes_keep_the_reasons():
    small = furnished("IFC4", "iso")
    small.apply(core.keep_groups(small.inventory, ["lives", "notes"]))
    assert small.value(small.wall).reason == "Secret"
    assert small.value(small.wall, "accepted_findings")


def test_a_delivery_copy_drops_what_an_edited_estimate_displaced():
    small = Small()
    small.set(small.wall, "reference_life", 30, reason="Secret")
    write_estimates(small.model)
    small.property(small.wall, "Pset_ServiceLife", "ServiceLifeDuration")[2] = small.measure(("IfcDuration", "35"))
    small.apply(core.keep_groups(small.inventory, ["estimates"]))
    assert "Secret" not in small.model.to_string()
    assert small.result(small.wall).estimated_life == 35


def test_an_unknown_group_is_refused():
    with pytest.raises(core.Refusal, match="'prices' is not a group of data; choose from lives"):
        core.keep_groups(Small().inventory, ["prices"])


def test_a_delivery_copy_with_condition_keeps_the_date_of_a_replacement():
    small = Small()
    small.set(small.type, "reference_life", 30)
    small.set(small.walls, "installation_date", "1990")
    small.inspect(small.wall, core.Observation(1, scale="10 to 1"), "2015")
    small.apply(core.mark_replaced(small.inventory, [small.wall.id()], day="2020"))
    left = small.result(small.wall).residual_life
    small.apply(core.keep_groups(small.inventory, ["lives", "condition"]))
    assert [small.result(wall).residual_life for wall in small.walls] == [left, None, None]
    small.apply(core.keep_groups(small.inventory, ["lives"]))
    assert small.value(small.wall, "installation_date") is None
