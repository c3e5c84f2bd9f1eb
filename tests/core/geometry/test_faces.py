"""Which part each face of an element shows."""

import numpy as np
import pytest

from service_life import core
from service_life.core.building.surfaces import building_surfaces
from service_life.core.display.captions import build_up, pointed_at, weakest_parts
from service_life.core.display.colouring import View
from service_life.core.display.columns import building_columns
from service_life.core.display.looks import look_of
from service_life.core.display.shown_parts import PartChoice
from service_life.core.display.sights import first_seen, legend_of, seen_along, shown_as, spots_on
from service_life.core.geometry.meshes import KeptMeshes
from service_life.core.geometry.surfaces import cut_at, cut_faces

WALL = (("Facing brick", 0.1, 80), ("Mineral wool", 0.1, 60), ("Plasterboard", 0.1, 35))
NORTH, SOUTH, UP, DOWN = (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)


class Seen:
    def __init__(self, model, lives, view=None, layer="faces", peel="none"):
        inventory = core.read_inventory(model)
        for each in (*model.by_type("IfcMaterial"), *model.by_type("IfcElement")):
            if each.Name in lives:
                inventory = inventory.after(core.set_value(inventory, [each.id()], "reference_life", lives[each.Name]))
        assessment, source = core.assess(inventory), KeptMeshes(model)
        self.look = look_of(building_columns([assessment], PartChoice(layer, peel), lambda: None), view or View())
        meshes = [(0, each) for each in source(inventory.elements)]
        self.shown = [
            shown_as(self.look, each) for each in building_surfaces([(model, assessment)], [source], meshes)[0]
        ]

    def names(self, origin, direction, section=None):
        sight = seen_along(self.shown, np.array(origin, float), np.array(direction, float), section)
        return [each.name for each in pointed_at(self.look, *sight)] if sight else []


def layered(scene, ids, layers, sense=None, axis="AXIS2"):
    made = [
        scene.new("IfcMaterialLayer", scene.new("IfcMaterial", name), size * scene.scale) for name, size, _ in layers
    ]
    material = scene.new("IfcMaterialLayerSet", made)
    material = scene.new("IfcMaterialLayerSetUsage", material, axis, sense, 0.0) if sense else material
    elements = [scene.model.by_id(each) for each in ids]
    scene.rooted("IfcRelAssociatesMaterial", RelatedObjects=elements, RelatingMaterial=material)
    return {name: str(life) for name, _, life in layers if life}


def wall(scene, at=(0, 0, 0), across=(1.0, 0.0, 0.0)):
    return scene.add("IfcWall", ((0, 5), (0, 0.3), (0, 3)), at=at, across=across, Name="Exterior wall")


@pytest.mark.parametrize(
    ("sense", "across", "is_brick_south"),
    [("POSITIVE", 1.0, True), ("NEGATIVE", 1.0, False), ("POSITIVE", -1.0, False), ("NEGATIVE", -1.0, True)],
)
def test_the_layer_sets_direction_says_which_face_is_brick(scene, sense, across, is_brick_south):
    seen = Seen(scene.model, layered(scene, [wall(scene, across=(across, 0.0, 0.0))], WALL, sense))
    faces = seen.names((2 * across, -9, 1), NORTH) + seen.names((2 * across, 9, 1), SOUTH)
    assert faces == ["Facing brick", "Plasterboard"][:: 1 if is_brick_south else -1]


def test_with_no_direction_the_brick_faces_away_from_the_building(scene):
    walls = [wall(scene), wall(scene, (0, 5, 0)), *(wall(scene, (x, 0, 0), (0.0, 1.0, 0.0)) for x in (0, 5))]
    seen = Seen(scene.model, layered(scene, walls, WALL))
    for direction in np.array([NORTH, SOUTH, (1, 0, 0), (-1, 0, 0)]):
        assert seen.names((2, 2, 1), direction) == ["Plasterboard"]
        assert seen.names(np.array((2, 2, 1)) - 20 * direction, direction) == ["Facing brick"]


def test_paint_is_looked_through_and_a_hidden_short_life_is_hatched(scene):
    layers = (WALL[0], ("Breather membrane", 0.002, 15), WALL[2], ("Paint", 0.001, 8))
    seen = Seen(scene.model, layered(scene, [id_ := wall(scene)], layers, "POSITIVE"))
    assert seen.names((2, 9, 1), SOUTH) == ["Plasterboard", "Hidden: Breather membrane"]
    assert "Hatched" in legend_of(seen.look, seen.shown).notes[-1]
    drawn = build_up(seen.look.models[0], View(), id_)
    assert [(round(each.thickness, 3), each.is_trapped) for each in drawn[:2]] == [(0.1, False), (0.002, True)]


@pytest.mark.parametrize(("layer", "name"), [("shortest", "Plasterboard"), ("outer", "Facing brick")])
def test_a_released_choice_colours_both_faces(scene, layer, name):
    seen = Seen(scene.model, layered(scene, [wall(scene)], WALL, "POSITIVE"), layer=layer)
    assert seen.names((2, -9, 1), NORTH)[0] == seen.names((2, 9, 1), SOUTH)[0] == name


@pytest.mark.parametrize("is_in_pieces", [False, True])
def test_a_green_roof_shows_its_membrane_above_and_its_ceiling_below(scene, is_in_pieces):
    slab = holder = scene.add("IfcSlab", ((0, 5), (0, 5), (3, 3.4)), PredefinedType="ROOF")
    if is_in_pieces:
        whole = scene.model.by_id(holder := scene.add("IfcRoof"))
        scene.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[scene.model.by_id(slab)])
    layers = (("Grass", 0.1, None), ("XPS insulation", 0.1, 60), ("Bitumen roofing", 0.01, 20), WALL[2])
    seen = Seen(scene.model, layered(scene, [holder], layers))
    assert (seen.names((2, 2, 9), DOWN), seen.names((2, 2, 1), UP)) == (["Bitumen roofing"], ["Plasterboard"])


def test_an_xray_a_peel_and_a_section_each_reach_what_is_inside(scene):
    lives = layered(scene, [wall(scene)], WALL, "POSITIVE") | {"Pump": "15"}
    scene.add("IfcFlowMovingDevice", ((1, 3), (2, 3), (0, 1)), Name="Pump")
    ray = (2, -9, 0.5), NORTH
    assert Seen(scene.model, lives).names(*ray) == ["Facing brick"]
    xray = Seen(scene.model, lives, View(below=20))
    assert xray.names(*ray) == ["Pump"]
    assert [each.caption[:2] for each in weakest_parts(xray.look)] == [("Pump", "15 years")]
    assert Seen(scene.model, lives, peel="services").names((2, 9, 0.5), SOUTH) != ["Pump"]
    sloping = (2, -2, 4.5), np.array((0, 1, -1)) / 2**0.5
    whole = Seen(scene.model, lives)
    assert (whole.names(*sloping), whole.names(*sloping, section=1.2)) == (["Facing brick"], ["Pump"])


def test_the_legend_shares_out_the_area_of_the_faces(scene):
    seen = Seen(scene.model, layered(scene, [wall(scene)], WALL, "POSITIVE"))
    shares = {band.label: band.area_share for band in legend_of(seen.look, seen.shown).bands if band.area_share}
    assert shares == pytest.approx({"30 to 40 years": 15 / 34.8, "60 years or more": 19.8 / 34.8})


def test_a_cut_keeps_the_area_below_it():
    triangles = np.array([[(0, 0, 0), (2, 0, 0), (0, 0, 2)], [(0, 0, 2), (2, 0, 0), (2, 0, 2)]], np.float32)
    pieces, sources = cut_at(triangles, 0.5)
    normals = np.cross(pieces[:, 1] - pieces[:, 0], pieces[:, 2] - pieces[:, 0])
    assert np.bincount(sources, -normals[:, 1] / 2).tolist() == pytest.approx([0.875, 0.125])


def test_a_cut_through_a_shaft_lays_open_a_ring(scene):
    scene.cut(shaft := scene.add("IfcWall", ((0, 3), (0, 3), (0, 3))), ((1, 2), (1, 2), (-1, 4)))
    (mesh,) = KeptMeshes(scene.model)([shaft])
    (rings,) = cut_faces(mesh.vertices[mesh.triangles].astype(np.float32), 1.2)
    assert [np.ptp(each, axis=0).round(3).tolist() for each in rings] == [[3, 3], [1, 1]]


def test_a_label_leads_only_to_what_is_seen(scene):
    for name, y in (("Pump", 2), ("Fan", 0)):
        scene.add("IfcFlowMovingDevice", ((0, 1), (y, y + 1), (0, 1)), Name=name)
    seen = Seen(scene.model, {"Pump": "10", "Fan": "15"}, View(below=20))
    spots = spots_on(seen.look, seen.shown, weakest_parts(seen.look)[0].members, None)
    assert first_seen(seen.shown, spots, np.array((0.5, -9, 0.5, 1)), None) is None
    assert first_seen(seen.shown, spots, np.array((0.0, 1, 0, 0)), None)[1] >= 2


def test_an_xray_of_an_undated_building_gives_no_all_clear(scene):
    seen = Seen(scene.model, layered(scene, [wall(scene)], WALL), View("residual", below=20))
    assert seen.look.legend.notes[-1].startswith("Cannot tell")


def test_a_light_steel_floor_stays_when_all_else_is_peeled_off(scene):
    floor = scene.add("IfcSlab", ((0, 5), (0, 5), (3, 3.3)), PredefinedType="FLOOR")
    bears = scene.new("IfcPropertySingleValue", "LoadBearing", None, scene.new("IfcBoolean", False))
    common = scene.rooted("IfcPropertySet", Name="Pset_SlabCommon", HasProperties=[bears])
    scene.rooted(
        "IfcRelDefinesByProperties", RelatedObjects=[scene.model.by_id(floor)], RelatingPropertyDefinition=common
    )
    layers = (("Screed", 0.05, 50), ("Steel deck", 0.04, 75), ("Mineral wool", 0.2, 60), ("Plasterboard", 0.01, 35))
    assert Seen(scene.model, layered(scene, [floor], layers), peel="services").names((2, 2, 9), DOWN) == ["Steel deck"]
