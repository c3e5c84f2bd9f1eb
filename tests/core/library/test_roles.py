import pytest

from service_life import core


def estimate(made, element):
    return core.assess(made.inventory()).results[element.id()].estimate


@pytest.mark.parametrize(
    ("ifc_class", "name", "facts", "role"),
    [
        ("IfcBeam", "", {}, "structure"),
        ("IfcFooting", "", {}, "structure"),
        ("IfcWall", "", {"LoadBearing": True}, "structure"),
        ("IfcWall", "", {"layers": [("Stahlbeton", 250)], "LoadBearing": False}, "structure"),
        ("IfcWall", "", {"layers": [("Gypsum board", 13), ("Metal stud", 75), ("Gypsum board", 13)]}, "fit-out"),
        ("IfcWindow", "", {}, "envelope"),
        ("IfcDoor", "", {"IsExternal": True}, "envelope"),
        ("IfcDoor", "", {"material": "White paint"}, "fit-out"),
        ("IfcSlab", "", {"layers": [("Ceramic tile", 13)], "LoadBearing": True}, "finish"),
        ("IfcCovering.CEILING", "", {}, "finish"),
        ("IfcCovering", "", {"layers": [("Paint", 1)]}, "decoration"),
        ("IfcBuildingElementProxy", "Road marking", {}, "decoration"),
        ("IfcBoiler", "", {}, "services"),
        ("IfcFurniture", "Chair", {}, "loose"),
        ("IfcBuildingElementProxy", "Fence", {}, "site"),
        ("IfcGeographicElement.TERRAIN", "", {}, "none"),
        ("IfcBuildingElementProxy", "Tree", {}, "none"),
        ("IfcBuildingElementProxy", "Car", {}, "none"),
        ("IfcBuildingElementProxy", "RPC Female", {}, "none"),
        ("IfcBuildingElementProxy", "Formwork", {}, "none"),
    ],
)
def test_the_role_of_an_element(made, ifc_class, name, facts, role):
    assert estimate(made, made.element(ifc_class, name, **facts)).role == role


@pytest.mark.parametrize(
    ("ifc_class", "layers"),
    [
        (
            "IfcWall",
            [
                ("Facing brick", 102, "envelope"),
                ("Mineral wool", 200, "envelope"),
                ("Concrete block", 140, "structure"),
                ("Plaster", 13, "finish"),
                ("Paint", 1, "decoration"),
            ],
        ),
        (
            "IfcRoof",
            [
                ("Gravel", 50, "envelope"),
                ("EPDM", 2, "envelope"),
                ("PIR", 220, "envelope"),
                ("Concrete", 200, "structure"),
            ],
        ),
    ],
)
def test_the_roles_of_layers(made, ifc_class, layers):
    element = made.element(ifc_class, layers=[each[:2] for each in layers], IsExternal=True, LoadBearing=True)
    assert [each.role for each in estimate(made, element).parts] == [role for *_, role in layers]


def test_a_role_that_is_set_wins_and_reaches_the_pieces(made):
    stair = made.element("IfcStair")
    flight = made.element("IfcStairFlight", whole=stair)
    made.state(stair, "role", "Site")
    assert (estimate(made, stair).role, estimate(made, flight).role) == ("site", "site")
    made.state(flight, "role", "fit-out")
    assert estimate(made, flight).role == "fit-out"


def test_a_fill_passes_over_what_is_out_of_scope(made):
    window = made.element("IfcWindow")
    assert made.rows(window) != [None]
    made.state(window, "role", "none")
    assert made.rows(window) == [None]


def test_the_panes_of_a_curtain_wall_are_envelope_even_if_marked_as_bearing(made):
    wall = made.element("IfcCurtainWall")
    pieces = [made.element(each, whole=wall, LoadBearing=True) for each in ("IfcPlate", "IfcMember")]
    assert [estimate(made, each).role for each in pieces] == ["envelope"] * 2
