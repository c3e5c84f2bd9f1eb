import pytest

from ifc_support import Small, write_estimates
from service_life import core
from service_life.core.method.findings.grouping import group_findings
from service_life.core.method.inputs.acceptances import acceptances
from service_life.core.method.inputs.values import Edit, Value


@pytest.fixture
def small():
    return Small()


def messages(small, kind):
    found = core.find_findings(core.assess(small.inventory))
    return [each.message for each in found if each.kind == kind and each.subject_id == small.wall.id()]


def build_up(small, owner, thickness=0.1, **lives):
    new = small.model.create_entity
    materials = [new("IfcMaterial", name) for name in lives]
    layers = new("IfcMaterialLayerSet", [new("IfcMaterialLayer", material, thickness) for material in materials])
    small.add("IfcRelAssociatesMaterial", RelatedObjects=[owner], RelatingMaterial=layers)
    for material in materials:
        small.set(material, "reference_life", lives[material.Name])


def test_a_trapped_layer_loses_the_cheaper_side(small):
    build_up(small, small.wall, brick=60, membrane=25, block=100, paint=10)
    assert messages(small, "trapped-layer") == [
        "The 25-year membrane sits behind 60-year brick: 35 years of brick are lost."
    ]


def test_paint_need_not_last_as_long_as_the_wall(small):
    build_up(small, small.wall, block=100, paint=10)
    small.pset(small.wall, "Pset_WallCommon", {"LoadBearing": True})
    small.set(small.project, "design_life", 60)
    assert messages(small, "short-life") == []
    small.set(small.building, "design_life", 120)
    assert messages(small, "short-life") == [
        "Its block lasts 100 years: 20 years short of the 120-year design life of the building."
    ]


def test_a_thin_slab_is_a_finish(small):
    small.wall = small.add("IfcSlab", "Tiles")
    build_up(small, small.wall, 0.013, tiles=40)
    small.set(small.project, "design_life", 60)
    assert messages(small, "short-life") == []


def test_the_nearest_design_life_applies_and_none_exceeds_the_buildings(small):
    small.set(small.type, "reference_life", 10)
    for holder, years, whose in (
        (small.system, 30, "30-year design life of its system"),
        (small.type, 40, "40-year design life of its type"),
        (small.wall, 50, "50-year design life of this element"),
        (small.project, 20, "20-year design life of the building"),
    ):
        small.set(holder, "design_life", years)
        assert whose in messages(small, "short-life")[0]


def test_what_is_to_be_demolished_is_not_checked(small):
    assert messages(small, "no-data") == ["It has no reference life."]
    small.pset(small.wall, "Pset_WallCommon", {"Status": "DEMOLISH"})
    assert messages(small, "no-data") == []


def test_like_elements_are_one_row_and_most_at_stake_comes_first(small):
    small.set(small.type, "reference_life", 20)
    small.set(small.wall, "installation_date", "1950")
    groups = group_findings(small.inventory, core.find_findings(core.assess(small.inventory)))
    assert [(group.first.kind, len(group.findings)) for group in groups] == [("overdue", 1), ("short-life", 3)]
    assert groups[0].first.message == "It was due for replacement in 1970, 20 years after its installation in 1950."


def test_an_extreme_estimate_is_doubted(small):
    small.set(small.type, "reference_life", 100)
    small.set(small.wall, "design_level", 0.4)
    assert messages(small, "doubtful-data") == [
        "The estimate of 40 years is less than half the reference life of 100 years.",
        "The factor for design level, 0.4, is outside the usual 0.8 to 1.2.",
    ]


def test_a_layer_between_the_faces_answers_for_its_wall(small):
    small.set(small.project, "design_life", 60)
    small.set(small.wall, "category", "PERMANENT")
    build_up(small, small.wall, brick=60, membrane=25, block=100, paint=10)
    assert messages(small, "short-life") == [
        "Its membrane lasts 25 years: 35 years short of the 60-year design life of the building."
    ]


def test_the_last_layer_of_a_roof_is_no_mere_finish(small):
    roof = small.add("IfcRoof")
    build_up(small, roof, insulation=60, bitumen=20)
    found = core.find_findings(core.assess(small.inventory))
    assert [each.message for each in found if each.subject_id == roof.id()] == [
        "Its bitumen lasts 20 years: 5 years short of the 25-year design life of replaceable parts."
    ]


def test_the_parts_of_what_is_demolished_are_not_checked(small):
    whole, part = small.add("IfcElementAssembly"), small.add("IfcBeam")
    small.add("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])
    assert part.id() in {each.subject_id for each in core.find_findings(core.assess(small.inventory))}
    inventory = small.inventory.after(core.Change((Edit(whole.id(), "status", Value("DEMOLISH")),)))
    assert part.id() not in {each.subject_id for each in core.find_findings(core.assess(inventory))}


@pytest.mark.parametrize(("whole_life", "is_listed"), [(20, False), (22, False), (18, True)])
def test_an_assembly_is_listed_only_for_more_than_its_parts_show(small, whole_life, is_listed):
    whole = small.add("IfcCurtainWall", "Whole")
    small.add("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[small.wall])
    small.set(small.wall, "reference_life", 20)
    small.set(whole, "reference_life", whole_life)
    small.set(small.project, "design_life", 25)
    small.set(whole, "installation_date", "1950")
    found = {(each.kind, each.subject_id) for each in core.find_findings(core.assess(small.inventory))}
    for kind in ("short-life", "overdue"):
        assert (kind, small.wall.id()) in found
        assert ((kind, whole.id()) in found) is is_listed


def test_an_old_building_dates_the_layers_that_last(small):
    build_up(small, small.wall, paint=10, board=35, block=100)
    small.set(small.project, "completion_date", "1976")
    small.set(small.project, "as_of_date", "2025")
    assert (small.result(small.wall).residual_life, messages(small, "overdue")) == (-14, [])
    assert messages(small, "due-unless-replaced") == [
        "Its board is due unless it has been replaced: it lasts 35 years, and its only date is the building's, 1976."
    ]


def test_the_keys_of_accepted_findings_are_as_released(small):
    """Files hold these, so a key that changes needs a migration."""
    worn, bare = small.walls[1:]
    build_up(small, small.wall, brick=60, membrane=25, block=100, felt=1)
    small.clear(next(each for each in small.model.by_type("IfcMaterial") if each.Name == "felt"), "reference_life")
    for key, value in (("design_life", 60), ("as_of_date", "2025"), ("condition_scale", "10 to 1")):
        small.set(small.project, key, value)
    small.set(small.wall, "installation_date", "1990")
    small.set(small.wall, "category", "PERMANENT")
    small.set(worn, "reference_life", 100)
    small.set(bare, "design_level", 0.5)
    small.inspect(worn, 9, "2020")
    small.inspect(worn, 1, "2024")
    small.apply(core.set_triggers(small.inventory, [worn.id()], replacement=2))
    small.apply(core.accept_findings(small.inventory, core.find_findings(core.assess(small.inventory)), "Agreed"))
    assert [[*acceptances(small.inventory, each.id())] for each in small.walls] == [
        ["no-data: layers 1", "overdue: 2015", "short-life: 60 -35.0", "trapped-layer: 2 25.0 60.0"],
        [
            "fast-decline: Condition 2024-01-01 22.2",
            "overdue: 2024 2024-01-01",
            "replacement-trigger: Condition 2024-01-01 1",
        ],
        ["doubtful-data: unusual-factor B 0.5", "no-data: life"],
    ]
    for material in small.model.by_type("IfcMaterial"):
        material.Name += " renamed"
    assert {each.note for each in core.find_findings(core.assess(small.inventory))} == {"Agreed"}


@pytest.mark.parametrize(
    ("material", "thickness", "is_doubted"),
    [("Ortbeton - bewehrt", 0.0, True), ("Ortbeton - bewehrt", 0.25, False), ("Reinforced concrete", 0.08, False)],
)
def test_reinforced_concrete_of_unknown_thickness_that_bears_no_load_is_doubted(small, material, thickness, is_doubted):
    build_up(small, small.wall, thickness, **{material: 100})
    assert not messages(small, "doubtful-data")
    small.pset(small.wall, "Pset_WallCommon", {"LoadBearing": False})
    assert ["not load-bearing" in each for each in messages(small, "doubtful-data")] == [True] * is_doubted
    small.set(small.type, "category", "PERMANENT")
    assert not messages(small, "doubtful-data")


def test_an_accepted_doubt_does_not_hide_a_worse_one():
    small = Small()
    small.set(small.type, "reference_life", 30)
    write_estimates(small.model)
    small.set(small.type, "reference_life", 29)
    bad = small.pset(small.type, "Notes", {"DesignLife": "long"}).HasProperties[0]

    def notes():
        found = core.find_findings(core.assess(small.inventory))
        return {each.accepted_as.split()[0]: each.note for each in found if each.kind == "doubtful-data"}

    small.apply(core.accept_findings(small.inventory, core.find_findings(core.assess(small.inventory)), "Agreed"))
    assert notes() == {"stale-estimate": "Agreed", "skipped": "Agreed"}
    small.set(small.type, "reference_life", 7)
    bad.NominalValue = small.measure("longer")
    assert notes() == {"stale-estimate": None, "skipped": None}
