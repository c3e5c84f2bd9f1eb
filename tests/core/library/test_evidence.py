"""All the evidence is weighed, and confidence falls where it is weak."""

import pytest

from service_life import core
from service_life.core.library.catalogue import shipped_libraries
from service_life.core.library.proposals import propose


def best(made, element):
    proposals = propose(made.inventory(), shipped_libraries())
    return next(each.matches[0] for each in proposals if element.id() in each.element_ids)


def give_shape(made, element, outline, height, cad_layer=""):
    model = made.model
    points = [model.createIfcCartesianPoint([float(x), float(y)]) for x, y in outline]
    profile = model.createIfcArbitraryClosedProfileDef("AREA", None, model.createIfcPolyline([*points, points[0]]))
    solid = model.createIfcExtrudedAreaSolid(profile, None, model.createIfcDirection((0.0, 0.0, 1.0)), height)
    body = model.createIfcShapeRepresentation(None, "Body", "SweptSolid", [solid])
    element.Representation = model.createIfcProductDefinitionShape(None, None, [body])
    if cad_layer:
        model.createIfcPresentationLayerAssignment(cad_layer, None, [body])
    return element


def hang(made, door, wall):
    opening = made.rooted("IfcOpeningElement")
    made.rooted("IfcRelVoidsElement", RelatingBuildingElement=wall, RelatedOpeningElement=opening)
    made.rooted("IfcRelFillsElement", RelatingOpeningElement=opening, RelatedBuildingElement=door)
    return door


SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


def test_a_floor_of_3_mm_is_a_finish(made):
    floor = give_shape(made, made.element("IfcSlab", "Floor 1"), SQUARE, 0.003)
    (part,) = made.components(floor)
    assert (part.role, made.rows(floor)) == ("finish", ["eLCA 352"])


def test_a_thin_wall_is_thin_in_any_direction(made):
    askew = give_shape(made, made.element("IfcWall"), [(0, 0), (3, 3), (2.93, 3.07), (-0.07, 0.07)], 2.5)
    assert made.inventory().elements[askew.id()].thickness == pytest.approx(0.099, abs=0.002)


def test_a_stone_wall_of_500_mm_is_solid_masonry(made):
    assert made.rows(made.element("IfcWall", "Generic", layers=[("Piedra de campo", 500)])) == ["HUD 3.3.2.1.6"]


def test_a_floor_is_its_tiles_and_not_the_foam_under_them(made):
    floor = made.element("IfcCovering", "FB 1", layers=[("Fliesen", 10), ("Dämmung EPS", 60)])
    assert made.inventory().elements[floor.id()].identity.thing == "tiling"


def test_a_lawn_that_is_drawn_as_a_floor_is_out_of_scope(made):
    lawn = made.element("IfcSlab", "Floor 2", layers=[("Grass", 50), ("Earth", 300)])
    assert core.assess(made.inventory()).results[lawn.id()].estimate.role == "none"


def test_the_cad_layer_speaks_where_nothing_else_does(made):
    wall = give_shape(made, made.element("IfcWall"), SQUARE, 3, "Wand Beton bewehrt")
    named = give_shape(made, made.element("IfcWall", "W1", "Brick"), SQUARE, 3, "Wand Beton bewehrt")
    proxy = give_shape(made, made.element("IfcBuildingElementProxy", "632181"), SQUARE, 3, "A-WALL")
    assert [made.rows(each) for each in (wall, named, proxy)] == [["HUD 3.3.2.1.4"], ["HUD 3.3.2.1.6"], [None]]


def test_a_doors_operation_counts(made):
    door = made.element("IfcDoor", "D7")
    door.OperationType = "ROLLINGUP"
    assert made.rows(door) == ["HUD 3.3.2.8.9"]


def test_a_door_in_a_wall_that_is_named_outer_meets_the_weather(made):
    door = hang(made, made.element("IfcDoor", "Door 1", IsExternal=False), made.element("IfcWall", "Exterior wall"))
    assert made.rows(door) == ["HUD 3.3.2.8.1"]
    assert core.assess(made.inventory()).results[door.id()].estimate.role == "envelope"


def test_a_door_between_two_rooms_is_indoors(made):
    door = made.element("IfcDoor", "Door 1")
    for side in ("INTERNAL", "INTERNAL", "EXTERNAL"):
        room = made.rooted("IfcSpace")
        made.rooted(
            "IfcRelSpaceBoundary", RelatingSpace=room, RelatedBuildingElement=door, InternalOrExternalBoundary=side
        )
    assert made.rows(door) == ["HUD 3.7.2.2.2"]


def test_cladding_of_plasterboard_or_tiles_is_indoors(made):
    rows = [made.rows(made.element("IfcCovering.CLADDING", name)) for name in ("Plasterboard", "Wall tiles")]
    assert rows == [["HUD 3.7.2.1.1"], ["HUD 3.7.2.1.5"]]


@pytest.mark.parametrize(
    ("ifc_class", "name", "material", "stated", "doubt"),
    [
        ("IfcWindow", "Oak window", "Aluminium", {}, "But its material says aluminium"),
        ("IfcWindow", "Window 4", "", {}, "Its material is not known"),
        ("IfcDoor", "Qzorblat", "", {"IsExternal": False}, "Its name was not understood"),
        ("IfcDoor", "Door 1", "", {}, "It is not sure whether it is indoors or outdoors"),
        ("IfcBeam", "Paving", "Concrete", {}, "But its name suggests: paving"),
    ],
)
def test_a_doubt_is_said_and_rules_out_high(made, ifc_class, name, material, stated, doubt):
    match = best(made, made.element(ifc_class, name, material, **stated))
    assert doubt in match.because
    assert match.level != "High"


def test_a_door_that_its_wall_contradicts_is_not_high(made):
    door = made.element("IfcDoor", "Door 1", IsExternal=False)
    made.element("IfcDoor", "Door 2", IsExternal=True)
    assert best(made, door).level == "High"
    hang(made, door, made.element("IfcWall", "W1", IsExternal=True))
    assert best(made, door).level == "Medium"


@pytest.mark.parametrize(
    ("name", "made_of"),
    [
        *(("Hormigón armado", "concrete"), ("Calcestruzzo", "concrete"), ("Żelbet", "concrete"), ("Conc", "concrete")),
        *(("Madeira", "timber"), ("Limtræ", "timber"), ("Heltre", "timber"), ("集成材", "timber"), ("Teräs", "steel")),
        *(("Stne", "masonry"), ("Concrete Masonry Units", "masonry"), ("Rc=4,00", "")),
    ],
)
def test_what_a_thing_is_made_of(made, name, made_of):
    column = made.element("IfcColumn", "C1", name)
    assert made.inventory().elements[column.id()].identity.substance == made_of


def test_thin_boards_in_the_weather_are_no_structure(made):
    boards = [("Larch", 20), ("Air", 40)]
    drawn = [made.element(each, "1", layers=boards, IsExternal=True) for each in ("IfcWall", "IfcRoof", "IfcSlab")]
    assert [made.rows(each)[0] for each in drawn] == ["HUD 3.3.3.1.13", "HUD 3.3.4.1.5", "HUD 3.3.2.7.9"]


@pytest.mark.parametrize("default", [True, False])
def test_where_all_doors_have_one_flag_their_walls_decide(made, default):
    walls = [made.element("IfcWall", "W", IsExternal=each) for each in (True, False)]
    doors = [hang(made, made.element("IfcDoor", "Door", IsExternal=default), wall) for wall in walls]
    assert [made.rows(each) for each in doors] == [["HUD 3.3.2.8.1"], ["HUD 3.7.2.2.2"]]


def test_a_description_counts(made):
    proxy = made.element("IfcBuildingElementProxy", "BOX-20")
    proxy.Description = "Cassette fan coil"
    assert made.rows(proxy) == ["HUD 3.4.2.2.11"]


def test_letters_from_a_mac_are_read(made):
    assert made.rows(made.element("IfcBeam", "B1", "tr\x8a")) == ["HUD 3.3.2.1.1"]


def test_the_height_of_a_bent_wall_is_not_its_thickness(made):
    outline = [(0, 0), (4, 0), (4, 4), (3.9, 4), (3.9, 0.1), (0, 0.1)]
    wall = give_shape(made, made.element("IfcWall"), outline, 2.7)
    assert made.inventory().elements[wall.id()].thickness is None


def test_namesakes_are_each_made_of_their_own_pieces(made):
    stairs = [made.element("IfcStair", "Stair") for _ in range(2)]
    for stair, material in zip(stairs, ("Steel", "Oak"), strict=True):
        made.element("IfcStairFlight", material=material, whole=stair)
    assert [made.inventory().elements[each.id()].identity.substance for each in stairs] == ["steel", "timber"]


def role(made, element):
    return core.assess(made.inventory()).results[element.id()].estimate.role


def test_plasterboard_bears_no_load(made):
    layers = [("Gipskarton", 12), ("Mineralwolle", 100), ("Gipskarton", 12)]
    assert role(made, made.element("IfcWall", "GK", layers=layers, LoadBearing=True)) == "fit-out"


def test_a_floor_with_waterproofing_on_top_is_a_roof(made):
    slabs = [made.element("IfcSlab", "Floor", layers=[("Bitumen", 10), (each, 200)]) for each in ("Beton", "EPS")]
    for level, slab in enumerate(slabs):
        storey = made.rooted("IfcBuildingStorey", Elevation=3.0 * level)
        made.rooted("IfcRelContainedInSpatialStructure", RelatedElements=[slab], RelatingStructure=storey)
    assert [role(made, each) for each in slabs] == ["structure", "envelope"]


def test_what_is_always_outside_or_set_in_an_outer_wall_is_envelope(made):
    wall = made.element("IfcWall", "W", IsExternal=True)
    window = hang(made, made.element("IfcWindow", "F1", IsExternal=False), wall)
    fascia = made.element("IfcBuildingElementProxy", "Fascia", IsExternal=False)
    assert (role(made, window), role(made, fascia)) == ("envelope", "envelope")


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_a_request_for_an_opening_is_out_of_scope(maker, schema):
    made = maker(schema)
    proxy = made.element("IfcBuildingElementProxy", "632181", Marked=True)
    made.model.by_type("IfcPropertySet")[0].Name = "Pset_ProvisionForVoid"
    assert role(made, proxy) == "none"


def test_150_mm_are_150_mm_however_the_exporter_rounds(made):
    slab = made.element("IfcSlab", "F", layers=[("Concrete", 149.99999999999997)], LoadBearing=False)
    assert role(made, slab) == "structure"


def test_studs_with_insulation_between_them_are_the_frame(made):
    wall = made.element("IfcWall", "W", layers=[("Gypsum board", 16), ("Wood studs with batt insulation", 89)])
    assert made.rows(wall) == ["HUD 3.7.2.1.1", "HUD 3.3.2.1.1"]
