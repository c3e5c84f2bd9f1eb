from datetime import date

import pytest

from ifc_support import Small
from service_life import core


@pytest.fixture
def small():
    made = Small()
    made.set(made.type, "reference_life", 30)
    return made


def life(small):
    return small.result(small.wall).estimated_life


def residual(small, as_of=date(2025, 1, 1)):
    return core.assess(small.inventory, as_of).results[small.wall.id()].residual_life


def test_the_standards_ceiling(small):
    for key, value in (("reference_life", 24), ("quality_of_components", 1.1), ("reference_utilization", 0.125)):
        small.set(small.type, key, value)
    small.set(small.space, "quality_of_components_grade", "LOW", reason="Budget range")
    small.set(small.space, "utilization", "15%")
    assert life(small) == 19.8
    lines = core.explain(core.assess(small.inventory), small.wall.id())
    assert [line.figure for line in lines[:6]] == ["24 years", "× 1.1", "× 0.9", "× 0.125", "÷ 0.15", "19.8 years"]
    assert lines[2].details[:2] == ("Poor, from space Room", "Reason: Budget range")


def test_the_nearest_reference_life_counts(small):
    small.set(small.material, "reference_life", 80)
    assert life(small) == 30
    small.set(small.wall, "reference_life", 10)
    assert life(small) == 10
    small.clear([small.wall, small.type], "reference_life")
    assert life(small) == 80


def test_the_nearest_grade_counts(small):
    holders = (small.project, small.site, small.building, small.storey, small.zone, small.space, small.type, small.wall)
    for holder, (grade, years) in zip(
        holders, [("LOW", 27), ("NORMAL", 30), ("HIGH", 33), ("VERYLOW", 24)] * 2, strict=True
    ):
        small.set(holder, "design_level_grade", grade)
        assert life(small) == years


def test_of_several_systems_the_lowest_factor_counts(small):
    other = small.add("IfcSystem", "Other")
    small.add("IfcRelAssignsToGroup", RelatedObjects=[small.wall], RelatingGroup=other)
    small.set(small.system, "design_level", 1.1)
    small.set(other, "design_level", 0.9)
    assert life(small) == 27
    small.set(small.type, "design_level", 1)
    assert life(small) == 30


def test_the_weather_reaches_only_what_is_exposed(small):
    small.set(small.site, "outdoor_environment_grade", "VERYLOW")
    assert life(small) == 30
    small.pset(small.wall, "Pset_WallCommon", {"IsExternal": True})
    assert life(small) == 24
    small.set(small.type, "exposure", "sheltered")
    assert life(small) == 30


def test_a_rooms_utilization_reaches_only_products_that_state_one(small):
    small.set(small.space, "utilization", 0.15)
    assert life(small) == 30
    small.set(small.type, "reference_utilization", 0.3)
    assert life(small) == 60


def test_where_the_date_comes_from(small):
    assert residual(small) is None
    small.pset(small.building, "Pset_BuildingCommon", {"YearOfConstruction": "1998 - 2000"})
    assert residual(small) == 5
    small.set(small.project, "completion_date", "2010")
    assert residual(small) == 15
    small.pset(small.wall, "Pset_WallCommon", {"Status": "EXISTING"})
    assert residual(small) == 5
    small.set(small.wall, "installation_date", "1990-01-01")
    assert residual(small) == -5
    assert residual(small, date(1980, 1, 1)) == 30


def test_a_part_as_old_as_an_old_building_is_due_unless_replaced(small):
    small.pset(small.building, "Pset_BuildingCommon", {"YearOfConstruction": "1816"})
    assert (residual(small), small.result(small.wall).is_due_unless_replaced) == (-179, True)
    small.set(small.project, "assume_replaced", "yes")
    assert residual(small) == 1  # replaced for the sixth time in 1996


def test_a_finish_that_only_its_room_places_takes_the_buildings_year(small):
    small.pset(small.building, "Pset_BuildingCommon", {"YearOfConstruction": "2010"})
    loose, contained = (small.add("IfcCovering", name) for name in ("Loose", "Contained"))
    small.add_type("Carpet", [loose, contained], "IfcCoveringType")
    small.add("IfcRelCoversSpaces", RelatingSpace=small.space, RelatedCoverings=[loose])
    small.add("IfcRelContainedInSpatialStructure", RelatedElements=[contained], RelatingStructure=small.storey)
    installations = [small.result(each).installation for each in (loose, contained)]
    assert [each and each.day for each in installations] == [date(2010, 1, 1)] * 2


@pytest.fixture
def assembled():
    small = Small()
    small.whole = small.add("IfcCurtainWall", "Whole")
    small.add("IfcRelContainedInSpatialStructure", RelatedElements=[small.whole], RelatingStructure=small.storey)
    small.add("IfcRelAggregates", RelatingObject=small.whole, RelatedObjects=[small.wall])
    small.set(small.whole, "reference_life", 10)
    return small


def test_a_life_from_an_assembly_comes_with_its_factors(assembled):
    for key, number in (("reference_utilization", 0.5), ("utilization", 0.25), ("design_level", 0.9)):
        assembled.set(assembled.whole, key, number)
    assert life(assembled) == assembled.result(assembled.whole).estimated_life == 18
    assembled.set(assembled.wall, "design_level", 1)
    assert life(assembled) == 20
    assembled.set(assembled.wall, "reference_life", 40)
    assert life(assembled) == 40


def test_the_parts_of_an_existing_assembly_are_as_old_as_the_building(assembled):
    assembled.set(assembled.whole, "reference_life", 30)
    assembled.pset(assembled.building, "Pset_BuildingCommon", {"YearOfConstruction": "1990"})
    assembled.set(assembled.project, "completion_date", "2024")
    assert residual(assembled) == 29
    assembled.pset(assembled.whole, "Pset_CurtainWallCommon", {"Status": "EXISTING"})
    assert residual(assembled) == -5


def test_the_smallest_factors_still_give_a_life(small):
    for key in ("design_level", "maintenance_level", "in_use_conditions"):
        small.set(small.type, key, 1e-6)
    small.set(small.project, "completion_date", "2000")
    small.set(small.project, "assume_replaced", "yes")
    assert 0 < life(small) < 1e-6
    assert residual(small) == pytest.approx(0, abs=1e-6)


def test_the_as_of_date_may_be_text_and_only_an_element_is_explained(small):
    assessment = core.assess(small.inventory, "2025-06-01")
    assert assessment.as_of == date(2025, 6, 1)
    with pytest.raises(core.Refusal, match="is not an element"):
        core.explain(assessment, small.type.id())
