import numpy as np
import pytest

from ifc_checks import litter
from ifc_support import DIALECTS, Small, lines, reopened, results, statements, write_estimates
from service_life import core

in_every_dialect = pytest.mark.parametrize(("schema", "profile"), DIALECTS)


def estimated(schema, profile, life="30"):
    """The first wall has a life of its own, and the others take their type's."""
    small = Small(schema, profile)
    small.set(small.type, "reference_life", 50)
    small.set(small.wall, "reference_life", life, source="Data sheet", reason="Oak")
    small.set(small.type, "design_level", 0.66)
    return small


def clear(small):
    return small.apply(core.clear_estimates(small.inventory))


def edit_in_another_tool(small, wall, years):
    if (small.model.schema, small.inventory.setting("profile")) == ("IFC2X3", "STRICT"):
        (life,) = [each.RelatingControl for each in wall.HasAssignments if each.is_a("IfcRelAssignsToControl")]
        life.ServiceLifeDuration = years * 31_557_600
        return
    old = small.property(wall, "Pset_ServiceLife", "ServiceLifeDuration")
    (pset,) = small.sets(wall, "Pset_ServiceLife")
    measure = ("IfcTimeMeasure", years) if small.model.schema == "IFC2X3" else ("IfcDuration", str(years))
    new = small.single("ServiceLifeDuration", measure, old.Unit)
    pset.HasProperties = [new if each == old else each for each in pset.HasProperties]
    small.model.remove(old)


def test_the_estimate_is_an_expected_life_on_the_occurrence():
    small = estimated("IFC4", "iso")
    write_estimates(small.model)
    life_type, life = (
        small.property(small.wall, "Pset_ServiceLife", name)[2] for name in ("ServiceLifeType", "ServiceLifeDuration")
    )
    assert (life_type[0].wrappedValue, life.wrappedValue) == ("EXPECTEDSERVICELIFE", "P19Y9M18D")


@pytest.mark.parametrize("life", ["30", "20; 25; 45", "(20; 0), (30; 50), (35; 100)"])
@in_every_dialect
def test_an_estimate_is_no_input_twice_is_once_and_clearing_brings_back_the_life(schema, profile, life):
    small = estimated(schema, profile, life)
    stated, lives = statements(small.inventory), results(small.model)
    assert write_estimates(small.model) == {wall.id() for wall in small.walls}
    saved = reopened(small.model)
    before = lines(saved)
    assert results(saved) == lives
    assert write_estimates(saved) == set()
    assert lines(saved) == before
    clear(small)
    assert statements(small.inventory) == stated
    assert not litter(small.model)
    assert not small.sets(small.wall, "ISO15686_ServiceLifeEstimate")


@in_every_dialect
def test_clearing_brings_back_another_tools_properties_as_they_were(schema, profile):
    small = Small(schema, profile)
    small.pset(small.walls, "Pset_ServiceLife", {"ServiceLifeDuration": 60.0, "DurationUnit": "Month"})
    small.pset(small.wall, "Pset_ServiceLife", {"ServiceLifeDuration": 7.0})

    def held():
        sets = small.sets(small.wall, "Pset_ServiceLife")
        return sorted(sorted((each.Name, str(each.NominalValue)) for each in pset.HasProperties) for pset in sets)

    before = held()
    write_estimates(small.model)
    assert (small.likely(small.wall), small.likely(small.wall, "written_estimate")) == (5, 5)
    assert write_estimates(small.model) == set()
    clear(small)
    assert held() == before


@in_every_dialect
def test_the_displaced_life_can_be_edited_and_the_estimate_goes_stale(schema, profile):
    small = estimated(schema, profile)
    write_estimates(small.model)

    def stale():
        return [core.assess(small.inventory).is_stale(wall.id()) for wall in small.walls]

    assert stale() == [False] * 3
    small.set(small.wall, "reference_life", 30.001)
    assert stale() == [False] * 3
    small.set(small.wall, "reference_life", 100)
    assert (small.result(small.wall).estimated_life, stale()) == (66, [True, False, False])
    small.clear(small.type, "reference_life")
    assert stale() == [True] * 3
    write_estimates(small.model)
    assert [small.likely(wall, "written_estimate") for wall in small.walls] == [66, None, None]


@in_every_dialect
def test_an_estimate_that_the_user_edited_is_theirs(schema, profile):
    small = estimated(schema, profile)
    write_estimates(small.model)
    edit_in_another_tool(small, small.wall, 35.0)
    change = core.write_estimates(core.assess(small.inventory))
    assert change.notes == ("1 estimate that somebody else stated stayed as stated",)
    small.apply(change)
    clear(small)
    assert small.result(small.wall)[2:4] == (None, 35)
    small.set(small.wall, "reference_life", 100)
    assert small.result(small.wall).estimated_life == 66
    assert not small.sets(small.wall, "ISO15686_ServiceLifeEstimate")


@pytest.mark.parametrize("profile", ["iso", "strict"])
def test_deleting_an_estimate_in_another_tool_keeps_the_displaced_life(profile):
    small = estimated("IFC4", profile)
    write_estimates(small.model)
    (pset,) = small.sets(small.wall, "Pset_ServiceLife")
    small.model.remove(pset.DefinesOccurrence[0])
    assert (small.likely(small.wall), small.value(small.wall, "written_estimate")) == (30, None)
    write_estimates(small.model)
    clear(small)
    assert (small.likely(small.wall), small.value(small.wall).source) == (30, "Data sheet")


@in_every_dialect
def test_single_precision_changes_no_result_and_makes_nothing_stale(schema, profile):
    small = estimated(schema, profile, "30.3")
    write_estimates(small.model)
    lives = results(small.model)
    for prop in small.model.by_type("IfcPropertySingleValue"):
        if isinstance(number := prop.NominalValue.wrappedValue, float):
            prop.NominalValue = small.measure((prop.NominalValue.is_a(), float(np.float32(number))))
    assert results(small.model) == lives
    assert not any(core.assess(small.inventory).is_stale(wall.id()) for wall in small.walls)
    assert clear(small) == {wall.id() for wall in small.walls}


@in_every_dialect
def test_an_estimate_may_pass_the_limit_of_an_input(schema, profile):
    small = estimated(schema, profile, "1000")
    small.set(small.wall, "design_level", 2)
    write_estimates(small.model)
    assert (small.likely(small.wall, "written_estimate"), small.doubts(small.wall)) == (2000, ())


@in_every_dialect
@pytest.mark.parametrize("life", ["20; 30; 40", "(20; 0), (30; 50), (40; 100)"])
def test_an_estimate_is_stale_once_its_range_changes(schema, profile, life):
    small = estimated(schema, profile, life)
    write_estimates(small.model)
    small.model = reopened(small.model)
    assert not core.assess(small.inventory).is_stale(small.wall.id())
    small.set(small.wall, "reference_life", "5; 30; 90")
    assert core.assess(small.inventory).is_stale(small.wall.id())
    write_estimates(small.model)
    assert not core.assess(small.inventory).is_stale(small.wall.id())
