import pytest

from ifc_support import SCHEMAS
from plan_support import Priced, lasting
from service_life import core
from service_life.core.geometry.meshes import no_meshes
from service_life.core.method.inputs.impacts import Per

approx = pytest.approx


def sizes(model, element_id):
    """Length, area and volume. The area is asked for last, when the shape has been measured without it."""
    takeoff = core.Takeoff(model, core.read_inventory(model))
    found = {per: takeoff.measure(per, [element_id]).get(element_id) for per in (Per.VOLUME, Per.LENGTH, Per.AREA)}
    return found[Per.LENGTH], found[Per.AREA], found[Per.VOLUME]


def test_a_turned_wall_far_from_the_origin(scene):
    wall = scene.add("IfcWall", ((0, 2), (0, 0.2), (0, 3)), at=(500_000, 6_000_000, 0), across=(0.6, 0.8, 0.0))
    assert sizes(scene.model, wall) == approx((2, 6, 1.2))


def test_openings_are_taken_off(scene):
    wall = scene.add("IfcWall", ((0, 5), (0, 0.2), (0, 3)))
    scene.cut(wall, ((1, 3), (-1, 1), (1, 2)))
    assert sizes(scene.model, wall) == approx((5, 13, 2.6))


def test_layers_that_are_solids_of_their_own_have_one_area(scene):
    wall = scene.add("IfcWall", *(((0, 5), (y, y + 0.1), (0, 3)) for y in (0, 0.15, 0.3)))
    roof = scene.add("IfcRoof", *(((0, 5), (0, 4), (z, z + 0.1)) for z in (0, 0.15, 0.3)))
    assert (sizes(scene.model, wall), sizes(scene.model, roof)) == (approx((5, 15, 4.5)), approx((5, 20, 6)))


def test_a_beams_area_is_its_surface(scene):
    assert sizes(scene.model, scene.add("IfcBeam", ((0, 4), (0, 0.1), (0, 0.2)))) == approx((4, 2.44, 0.08))


@pytest.mark.parametrize(("height", "has_shape", "area"), [(None, 1, 2.4), (1, 1, 2), (2, 1, 2.4), (2, 0, 4)])
def test_a_window_has_the_smaller_of_its_overall_size_and_its_outline(scene, height, has_shape, area):
    frame = [((x, x + 0.1), (0, 0.4), (0, 1.2)) for x in (0, 1.9)] * has_shape
    overall = {"OverallWidth": 2 * scene.scale, "OverallHeight": height * scene.scale} if height else {}
    assert sizes(scene.model, scene.add("IfcWindow", *frame, **overall))[1] == approx(area)


def test_an_assembly_has_the_sum_of_its_parts(scene):
    roof, parts = scene.add("IfcRoof"), [scene.add("IfcSlab", ((x, x + 2), (0, 3), (0, 0.1))) for x in (0, 2)]
    by_id = scene.model.by_id
    scene.rooted("IfcRelAggregates", RelatingObject=by_id(roof), RelatedObjects=[by_id(each) for each in parts])
    assert sizes(scene.model, roof) == (None, approx(12), approx(1.2))


def test_a_broken_shape_has_no_size(scene):
    assert {sizes(scene.model, id_) for id_ in scene.add_broken("IfcWall")} == {(None, None, None)}


def test_of_two_units_of_length_the_first_counts(scene):
    wall = scene.add("IfcWall", ((0, 5), (0, 0.2), (0, 3)))
    (units,) = scene.model.by_type("IfcUnitAssignment")
    units.Units = [*units.Units, scene.new("IfcSIUnit", None, "LENGTHUNIT", "DECI", "METRE")]
    assert sizes(scene.model, wall) == approx((5, 15, 3))


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_net_quantity_beats_a_gross_one_and_its_own_unit_the_projects(schema):
    walls = Priced(schema)
    walls.quantities(walls.wall, GrossSideArea=12, NetSideArea=10, NetVolume=0, GrossVolume=2)
    walls.quantities(
        walls.wall, walls.model.create_entity("IfcSIUnit", None, "LENGTHUNIT", "MILLI", "METRE"), Length=4000
    )
    assert sizes(walls.model, walls.wall.id()) == approx((4, 10, 2))


def test_a_side_area_that_exceeds_its_outline_is_not_used():
    walls = Priced()
    walls.quantities(walls.wall, Length=4, Height=3, GrossSideArea=25)
    assert sizes(walls.model, walls.wall.id())[1] is None


def test_a_mass_is_stated_or_comes_from_the_density():
    walls = lasting(40)
    walls.rate(walls.material, "carbon", 0.5, per="kg")
    walls.quantities(walls.wall, NetVolume=2)
    assert "No mass of Brick for its carbon rate" in [gap.message for gap in walls.forecast().gaps]
    density = walls.single("MassDensity", ("IfcMassDensityMeasure", 1800.0))
    walls.model.create_entity("IfcMaterialProperties", "Pset_MaterialCommon", None, [density], walls.material)
    assert walls.total("ClimateChange") == 1800
    walls.quantities(walls.wall, NetWeight=3000)
    assert walls.total("ClimateChange") == 1500


def test_a_layer_with_no_area_takes_its_share_of_the_volume():
    walls = Priced()
    render, _ = walls.layers(("Render", 0.05, 40), ("Block", 0.15, 100))
    walls.rate(render, "cost", 100)
    walls.quantities(walls.wall, NetVolume=8)
    assert walls.total() == approx(200)


def test_constituents_take_their_fractions_of_the_volume():
    walls = lasting(40)
    new = walls.model.create_entity
    shares = ((walls.material, 0.75), (new("IfcMaterial", "Mortar"), 0.25))
    parts = [new("IfcMaterialConstituent", None, None, *each) for each in shares]
    walls.model.by_type("IfcRelAssociatesMaterial")[0][5] = new("IfcMaterialConstituentSet", None, None, parts)
    walls.rate(walls.material, "cost", 100)
    walls.quantities(walls.wall, NetVolume=8)
    assert (walls.total(), walls.forecast().lacks("Cost")) == (600, True)


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("name", "ifc_class", "per", "within"),
    [
        ("ac20_fzk_haus_ifc4.ifc", "IfcWall", Per.VOLUME, 0.01),
        ("ac20_fzk_haus_ifc4.ifc", "IfcWall", Per.AREA, 0.06),  # the set measures along the axis, not the outer face
        ("ac20_fzk_haus_ifc4.ifc", "IfcWall", Per.LENGTH, 0.03),
        ("ac20_fzk_haus_ifc4.ifc", "IfcSlab", Per.AREA, 0.02),
        ("ac20_fzk_haus_ifc4.ifc", "IfcWindow", Per.AREA, 0.02),  # two are round
        ("schependomlaan_steel_tekla_2x3.ifc", "IfcColumn", Per.VOLUME, 0.01),
        ("revit2026_wall_door_ifc4x3.ifc", "IfcWall", Per.AREA, 0.01),
        ("revit2017_cobie_servicelife_2x3.ifc", "IfcWall", Per.LENGTH, 0.01),
        ("revit2017_cobie_servicelife_2x3.ifc", "IfcWall", Per.AREA, 0.04),  # from the volume: it states whole surfaces
    ],
)
def test_geometry_agrees_with_the_quantity_sets_of_public_models(shared, name, ifc_class, per, within):
    model = core.open_model(shared / "models" / name)
    inventory, ids = core.read_inventory(model), [each.id() for each in model.by_type(ifc_class)]
    stated = core.Takeoff(model, inventory, no_meshes).measure(per, ids)
    for quantity_set in model.by_type("IfcElementQuantity"):
        quantity_set.Quantities = []
    measured = core.Takeoff(model, inventory).measure(per, ids)
    assert stated.keys() == measured.keys() == set(ids)
    assert sum(measured.values()) == approx(sum(stated.values()), rel=within)
