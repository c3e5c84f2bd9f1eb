"""Outdoor grades from the geometry and the site's rain."""

import re

import numpy as np
import pytest

from ifc_support import reopened
from service_life import core
from service_life.core.actions.proposed_grades import are_grades_behind
from service_life.core.geometry.rays import Obstacles
from service_life.core.geometry.surfaces import Surfaces, hits
from service_life.core.method.inputs.values import Edit, Value

GRADE = "outdoor_environment_grade"
PLAN = {
    "south": ((0, 10), (0, 0.3)),
    "north": ((0, 10), (9.7, 10)),
    "west": ((0, 0.3), (0.3, 9.7)),
    "east": ((9.7, 10), (0.3, 9.7)),
}


class Box:
    """Four walls that last 50 years, with no roof, no space boundaries and no IsExternal."""

    def __init__(self, scene, heights=(0, 3)):
        self.scene, self.model = scene, scene.model
        self.ids = {name: scene.add("IfcWall", (*plan, heights), Name="Wall") for name, plan in PLAN.items()}
        self.project = self.model.by_type("IfcProject")[0].id()
        self.set(self.ids.values(), "reference_life", 50)

    @property
    def inventory(self):
        return core.read_inventory(self.model)

    def set(self, ids, key, value, **origin):
        core.apply_change(self.model, core.set_value(self.inventory, ids, key, value, **origin))

    def weather(self, **chosen):
        inventory = self.inventory
        survey = core.survey_weather([(self.model, core.assess(inventory))])
        graded = core.grade_weather(inventory, survey, core.choose_weather(inventory, **chosen))
        core.apply_change(self.model, graded.change)
        return graded

    def lives(self):
        results = core.assess(self.inventory).results
        return {name: round(results[id_].estimated_life, 6) for name, id_ in self.ids.items()}

    def exposure(self, id_):
        return core.assess(self.inventory).results[id_].estimate.exposure


@pytest.fixture
def box(scene):
    return Box(scene)


@pytest.fixture
def aachen(shared):
    return shared / "weather" / "DEU_NW_Aachen.105010_TMYx.epw"


@pytest.mark.parametrize("terrain", ["coast", "city"])
def test_in_aachen_the_west_lasts_shortest_and_the_east_longest(box, aachen, terrain):
    graded = box.weather(epw=aachen, terrain=terrain)
    assert box.lives() == {"west": 45, "south": 50, "north": 55, "east": 60}
    reason = box.inventory.stated(box.ids["west"])[GRADE].reason
    assert re.fullmatch(r"faces west, [12] m up, no shelter: 2\.2 times the site's mean driving rain", reason)
    assert "no roof" in graded.change.notes[0]


def test_it_follows_true_north(box):
    box.scene.context.TrueNorth = box.scene.new("IfcDirection", (1.0, 0.0))
    faces = {name: box.weather(prevailing="west").weatherings[id_].faces for name, id_ in box.ids.items()}
    assert faces == {"east": "N", "south": "E", "west": "S", "north": "W"}
    assert box.lives()["north"] < box.lives()["west"]


def test_it_follows_the_map_conversion(box):
    if box.model.schema == "IFC2X3":
        pytest.skip("IFC2X3 has no map conversion")
    system = box.scene.new("IfcProjectedCRS", "EPSG:25832")
    box.scene.new("IfcMapConversion", box.scene.context, system, 3e5, 5e6, 0.0, 0.0, 1.0)
    assert box.weather(prevailing="W").weatherings[box.ids["east"]].faces == "N"


def test_grades_lie_round_the_sites_own_and_follow_it(box):
    box.weather(prevailing="SW")
    assert box.lives() == {"west": 45, "south": 45, "north": 55, "east": 55}
    box.set([box.project], GRADE, "LOW")
    assert box.lives() == {"west": 40, "south": 40, "north": 50, "east": 50}
    assert not are_grades_behind(box.inventory)
    core.apply_change(box.model, core.Change((Edit(box.project, GRADE, Value("HIGH")),)))  # as an import would
    assert are_grades_behind(box.inventory)
    box.set([box.project], GRADE, "LOW")
    box.set([box.project], "grade_scale", "LOW=0.9; HIGH=1.1")
    assert box.lives() == {"west": 45, "south": 45, "north": 55, "east": 55}
    box.weather(limits="0; 0; 9; 9")
    assert set(box.lives().values()) == {45}


def test_what_a_person_sets_wins_before_and_after_and_is_never_cleared(box):
    box.set([box.ids["west"]], GRADE, "VERYHIGH")
    box.weather(prevailing="SW")
    ours = box.inventory.stated(box.ids["south"])[GRADE]
    edited = Edit(box.ids["south"], GRADE, Value("NORMAL", ours.source, ours.reason))  # as another tool would
    core.apply_change(box.model, core.Change((edited,)))
    kind = box.scene.rooted("IfcWallType", PredefinedType="NOTDEFINED")
    box.scene.rooted("IfcRelDefinesByType", RelatedObjects=[box.model.by_id(box.ids["north"])], RelatingType=kind)
    box.set([kind.id()], GRADE, "VERYLOW")
    expected = {"west": 60, "south": 50, "north": 40}
    assert box.lives() == expected | {"east": 55}
    box.weather(prevailing="E")
    assert box.lives() == expected | {"east": 45}
    assert not box.weather().change.edits
    core.apply_change(box.model, core.clear_weather(box.inventory))
    assert box.lives() == expected | {"east": 50}


def test_what_is_indoors_buried_or_clad_gets_no_weather(box, scene):
    inner = scene.add("IfcWall", ((4, 4.1), (0.3, 9.7), (0, 3)), Name="Exterior wall")
    basement = scene.add("IfcWall", ((0, 10), (0, 0.3), (-3, 0)), Name="Exterior wall")
    box.weather(prevailing="SW")
    assert [box.exposure(each).because for each in (inner, basement)] == [
        "the weather does not reach it",
        "it is under the ground",
    ]
    role = core.assess(box.inventory).results[inner].estimate.role
    cladding = scene.add("IfcCovering", ((-0.1, -0.05), (-0.1, 10.1), (0, 3.1)), PredefinedType="CLADDING")
    scene.add("IfcRoof", ((-0.1, 10), (-0.1, 10.1), (3, 3.2)))
    assert box.weather().weatherings[cladding].faces == "W"
    assert (box.lives()["west"], GRADE in box.inventory.stated(box.ids["west"]), role) == (50, False, "structure")


def test_deeper_eaves_lengthen_the_life_of_the_window_below(box, scene):
    scene.cut(box.ids["west"], ((-1, 1), (4, 6), (1.4, 2.6)))
    box.ids["window"] = scene.add("IfcWindow", ((0.02, 0.1), (4, 6), (1.4, 2.6)))
    box.set([box.ids["window"]], "reference_life", 30)
    lives = []
    for eaves in (0.1, 1.5):
        scene.add("IfcRoof", ((-eaves, 10), (0, 10), (3, 3.2)))
        box.weather(prevailing="W")
        lives.append(box.lives()["window"])
    assert lives == [27, 33]


def test_a_neighbour_shelters_and_a_tree_does_not(box, scene):
    scene.add(
        "IfcGeographicElement" if scene.scale == 1 else "IfcBuildingElementProxy",
        ((-3, -1), (3, 7), (0, 9)),
        Name="Tree",
    )
    assert box.weather(prevailing="W").weatherings[box.ids["west"]].shelter == 0
    neighbour = scene.add("IfcWall", ((-9, -1), (-9, 19), (0, 12)))
    core.apply_change(box.model, core.leave_out(box.inventory, [neighbour]))
    assert box.weather().weatherings[box.ids["west"]].shelter > 0.8
    assert box.lives()["west"] > 50


def test_it_is_wetter_up_high(box, scene):
    top = scene.add("IfcWall", (*PLAN["west"], (39, 41)))
    found = box.weather(prevailing="W", terrain="country").weatherings
    assert found[top].rain / found[box.ids["west"]].rain == pytest.approx(np.log(40 / 0.05) / np.log(4 / 0.05), 0.01)


def test_the_rays_agree_with_testing_every_triangle():
    random = np.random.default_rng(15686)
    corners = (random.uniform(-9, 9, (900, 1, 3)) + random.normal(0, 0.8, (900, 3, 3))).astype(np.float32)
    points, direction = random.uniform(-9, 9, (300, 3)).astype(np.float32), np.array((0.48, 0.6, 0.64))
    one = Surfaces(None, corners, np.zeros(900, int), None, None, np.array([[[-99] * 3, [99] * 3]]))
    expected = [not (hits(one, each, direction)[1] > 0.003).any() for each in points]
    assert Obstacles(corners).are_open(points, direction).tolist() == expected
    assert 30 < sum(expected) < 270


def test_the_fzk_house_has_four_facades_and_a_dry_inside(shared, aachen):
    inventory = core.read_inventory(model := core.open_model(shared / "models" / "ac20_fzk_haus_ifc4.ifc"))
    survey = core.survey_weather([(model, core.assess(inventory))])
    found = core.grade_weather(inventory, survey, core.choose_weather(inventory, epw=aachen)).weatherings
    assert {found[each.id()].faces for each in model.by_type("IfcWindow")} == {"NE", "SE", "SW", "NW"}
    assert not [id_ for id_ in found if "Int" in (name := model.by_id(id_).Name or "") or "Innen" in name]


def test_with_no_roof_a_gable_and_a_lower_wing_are_dry_inside(box, scene):
    gable = scene.add("IfcWall", ((2, 8), (9.7, 10), (3, 5)))
    wing = [((10, 15), (2, 2.3)), ((10, 15), (7.7, 8)), ((14.7, 15), (2.3, 7.7))]
    *_, end = (scene.add("IfcWall", (*plan, (0, 2.2))) for plan in wing)
    found = box.weather(prevailing="SW").weatherings
    assert [found[each].faces for each in (gable, end, box.ids["east"])] == ["N", "E", "E"]


def test_a_small_deep_window_faces_the_way_that_its_wall_does(box, scene):
    scene.cut(box.ids["south"], ((4, 4.4), (-1, 1), (1, 1.6)))
    jambs = (((x, x + 0.05), (-0.1, 0.3), (1, 1.6)) for x in (4, 4.35))
    window = scene.add("IfcWindow", ((4, 4.4), (0.25, 0.28), (1, 1.6)), *jambs)
    opening = scene.model.by_type("IfcOpeningElement")[0]
    scene.rooted("IfcRelFillsElement", RelatingOpeningElement=opening, RelatedBuildingElement=scene.model.by_id(window))
    assert box.weather(prevailing="W").weatherings[window].faces == "S"


def test_services_alone_are_not_all_outdoors(scene):
    scene.add("IfcFlowTerminal", ((0, 1), (0, 1), (0, 1)))
    with pytest.raises(core.Refusal, match="no walls or roof"):
        core.survey_weather([(scene.model, core.assess(core.read_inventory(scene.model)))])


def test_a_proposed_grade_can_be_pinned_and_comes_back_when_the_pin_is_cleared(box):
    box.weather(prevailing="W")
    ours = box.inventory.stated(west := box.ids["west"])[GRADE]
    box.set([west], GRADE, ours.content, source=ours.source, reason=ours.reason)
    box.weather(prevailing="E")
    assert (box.lives()["west"], box.inventory.stated(west)[GRADE].reason) == (45, "")
    core.apply_change(box.model, core.clear_value(box.inventory, [west], GRADE))
    assert box.lives()["west"] == 60


def test_carrying_over_puts_a_persons_grade_before_a_proposed_one(box):
    earlier = reopened(box.model)
    inventory = core.read_inventory(earlier)
    core.apply_change(earlier, core.set_value(inventory, [box.ids["west"]], GRADE, "VERYHIGH"))
    box.weather(prevailing="W")
    core.apply_change(box.model, core.carry_over(box.model, earlier).change)
    assert (box.lives()["west"], box.lives()["east"]) == (60, 60)
