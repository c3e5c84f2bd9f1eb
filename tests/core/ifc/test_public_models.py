from datetime import date

import pytest

from ifc_checks import litter, template_breaches, validation_errors
from ifc_support import Small, fill, lines, results, statements, write_estimates
from service_life import core

MODELS = [
    "ac20_fzk_haus_ifc4.ifc",
    "ac20_institute_ifc4.ifczip",
    "allplan2014_two_buildings_2x3.ifc",
    "archicad_servicelife_zero_2x3.ifc",
    "bonsai_creative_freedom_ifc4.ifc",
    "ddscad_heating_electrical_2x3.ifc",
    "digitalhub_arch_revit2019_ifc4.ifczip",
    "duplex_arch_revit2011_2x3.ifc",
    "duplex_cobie_design_2x3.ifc",
    "duplex_cobie_handover_2x3.ifc",
    "duplex_electrical_revit2013_2x3.ifc",
    "nbs_docm_pack_revit2017_ifc4.ifczip",
    "revit2017_cobie_servicelife_2x3.ifc",
    "revit2026_wall_door_ifc4x3.ifc",
    "schependomlaan_steel_tekla_2x3.ifc",
]
UNSUPPORTED = "allplan_smiley_west_2xfinal.ifc"
# Where a value of ours goes in, and the links that lead there.
HOLDERS = ("IfcTypeObject", "IfcRelDefinesByProperties")


def test_an_old_schema_is_refused(shared):
    with pytest.raises(core.Refusal, match="unsupported schema IFC2X_FINAL"):
        core.open_model(shared / "models" / UNSUPPORTED)


def other_properties(model):
    """Every object's properties outside our sets, as the ids of their entities."""
    held = {(each.id(), pset) for each in model.by_type("IfcTypeObject") for pset in each.HasPropertySets or ()}
    for relation in model.by_type("IfcRelDefinesByProperties"):
        held |= {(owner.id(), relation[5]) for owner in relation[4] or () if relation[5] is not None}
    return {(id_, pset.id()) for id_, pset in held if not (pset.Name or "").startswith(("Pset_ServiceLife", "ISO1"))}


@pytest.mark.sweep
@pytest.mark.parametrize("name", MODELS)
def test_fill_and_estimates_change_nothing_else_and_add_no_error(shared, name, tmp_path):
    model = core.open_model(shared / "models" / name)
    before, stated, others = lines(model), statements(core.read_inventory(model)), other_properties(model)
    may_change = {each.id() for ifc_class in HOLDERS for each in model.by_type(ifc_class)}
    for pset in model.by_type("IfcPropertySet"):
        if pset.Name == "Pset_ServiceLife":
            may_change |= {pset.id(), pset.OwnerHistory.id()}
            may_change |= {each.id() for prop in pset.HasProperties for each in model.traverse(prop)}
    littered = set(litter(model))

    assert fill(model) | write_estimates(model)
    after = lines(model)
    written = {id_ for id_, line in after.items() if before.get(id_) != line}
    assert (written & before.keys()) | (before.keys() - after.keys()) <= may_change
    assert other_properties(model) == others
    assert set(litter(model)) <= littered
    core.save_model(model, tmp_path / "out.ifc")

    saved = core.open_model(tmp_path / "out.ifc")
    assert stated.items() <= statements(core.read_inventory(saved)).items()
    if errors := validation_errors(saved, written):
        original = core.open_model(shared / "models" / name)
        assert not errors - validation_errors(original, {id_ for id_, _ in errors} & before.keys())
    assert fill(saved) | write_estimates(saved) == set()


@pytest.mark.parametrize("name", ["duplex_cobie_handover_2x3.ifc", "revit2017_cobie_servicelife_2x3.ifc"])
def test_real_lives_survive_adopt_and_both_profiles(shared, name):
    model = core.open_model(shared / "models" / name)
    lives = results(model)
    write_estimates(model)
    core.apply_change(model, core.adopt_values(core.read_inventory(model)))
    for profile in ("strict", "iso"):
        core.apply_change(model, core.convert_profile(core.read_inventory(model), profile))
        assert results(model) == lives
        assert profile == "iso" or not template_breaches(model)


def test_revits_shared_property_is_copied_on_write(shared):
    model = core.open_model(shared / "models" / "revit2017_cobie_servicelife_2x3.ifc")
    lives = results(model)
    assert (lives["0D$$BYFkf2k8P45L$ELe_c"][1], lives["3YzLGuoWrAPvP8_6271SYm"][1]) == (100, round(5 / 12, 6))
    door, pump = (next(e for e in model.by_type("IfcElement") if n in e.Name) for n in ("DOOR_0401", "PUMP_0501"))
    core.apply_change(model, core.set_value(core.read_inventory(model), [door.id()], "reference_life", 25))
    after = results(model)
    assert [each[element.GlobalId][1] for each in (lives, after) for element in (door, pump)] == [10, 10, 25, 10]


def test_the_cobie_handover_has_lives_and_dates(shared):
    model = core.open_model(shared / "models" / "duplex_cobie_handover_2x3.ifc")
    assessed = core.assess(core.read_inventory(model), date(2025, 1, 1)).results
    assert (sum(each.estimated_life is not None for each in assessed.values()), len(assessed)) == (157, 232)
    assert assessed[model.by_guid("1Eo2$BaHX42AEkDvQQDocD").id()].residual_life == pytest.approx(10.35, abs=0.005)


def test_validating_part_of_a_model_finds_an_error_there_and_not_elsewhere():
    small = Small()
    empty = small.pset(small.wall, "Empty", [])
    assert {id_ for id_, _ in validation_errors(small.model, {empty.id()})} == {empty.id()}
    assert not validation_errors(small.model, {small.site.id()})
