import ifcopenshell
import pytest

from service_life.core.geometry.rooms import find_rooms

WEST, EAST, DEPTH = (0, 4), (4, 8), (0, 3)


def rooms_of(scene, box, predefined_type, *spaces):
    """Which of these spaces, by position, the finish belongs to."""
    space_ids = [scene.add("IfcSpace", space) for space in spaces]
    finish = scene.add("IfcCovering", box, PredefinedType=predefined_type)
    return [space_ids.index(id_) for id_ in find_rooms(scene.model, [finish], space_ids)[finish]]


@pytest.mark.parametrize("predefined_type", ["FLOORING", None])
@pytest.mark.parametrize(
    ("below", "above"), [(2.8, 3), (2.8, 3.02), (3, 3), (3.02, 3.02)], ids=["in", "under", "on", "storey to storey"]
)
def test_a_floor_belongs_to_the_room_above(scene, predefined_type, below, above):
    spaces = (WEST, DEPTH, (0, below)), (WEST, DEPTH, (above, 6))
    assert rooms_of(scene, (WEST, DEPTH, (3, 3.02)), predefined_type, *spaces) == [1]


def test_a_floor_with_no_room_above_does_not_take_the_one_below(scene):
    assert rooms_of(scene, (WEST, DEPTH, (3, 3.02)), "FLOORING", (WEST, DEPTH, (0, 3))) == []


def test_a_screed_reaches_through_the_layers_on_it(scene):
    assert rooms_of(scene, (WEST, DEPTH, (0, 0.05)), "FLOORING", (WEST, DEPTH, (0.15, 3))) == [0]


@pytest.mark.parametrize(("predefined_type", "top"), [("CEILING", 2.2), ("CEILING", 2.8), (None, 2.7), (None, 2.8)])
def test_a_ceiling_belongs_to_the_room_below(scene, predefined_type, top):
    spaces = (WEST, DEPTH, (0, top)), (WEST, DEPTH, (3, 6))
    assert rooms_of(scene, (WEST, DEPTH, (2.7, 2.72)), predefined_type, *spaces) == [0]


@pytest.mark.parametrize(("end", "expected"), [(4, [0]), (4.08, [0]), (5, [0, 1]), (8, [0, 1])])
def test_an_edge_or_a_sliver_in_the_next_room_does_not_count(scene, end, expected):
    spaces = (WEST, (0, 30), (0, 3)), (EAST, (0, 30), (0, 3))
    assert rooms_of(scene, ((0, end), (0, 30), (0, 0.02)), "FLOORING", *spaces) == expected


def test_a_small_room_on_a_large_floor_counts(scene):
    assert rooms_of(scene, ((0, 30), (0, 30), (0, 0.02)), "FLOORING", ((5, 6), (5, 6.5), (0, 3))) == [0]


@pytest.mark.parametrize("lining", [(3.98, 4), (4, 4.02)], ids=["in the room", "behind its face"])
def test_a_lining_belongs_to_its_side_of_the_wall(scene, lining):
    beyond, at_its_end, above = ((4.1, 8), DEPTH, (0, 3)), ((0, 8), (3, 6), (0, 3)), ((0, 8), DEPTH, (3, 6))
    spaces = (WEST, DEPTH, (0, 3)), beyond, at_its_end, above
    assert rooms_of(scene, (lining, DEPTH, (0, 3)), "CLADDING", *spaces) == [0]


def test_cladding_and_roofing_have_no_room(scene):
    room = (WEST, DEPTH, (0, 3))
    assert rooms_of(scene, ((4.2, 4.22), DEPTH, (0, 3)), "CLADDING", room) == []
    assert rooms_of(scene, (WEST, DEPTH, (3, 3.01)), "ROOFING", room) == []


def test_missing_geometry_gives_no_room(scene):
    finishes, spaces = scene.add_broken("IfcCovering"), scene.add_broken("IfcSpace")
    nothing = dict.fromkeys(finishes, ())
    assert find_rooms(scene.model, finishes, spaces) == nothing
    assert find_rooms(scene.model, finishes, [*spaces, scene.add("IfcSpace", (WEST, DEPTH, (0, 3)))]) == nothing


def test_the_floors_of_the_duplex_agree_with_its_space_boundaries(shared):
    model = ifcopenshell.open(str(shared / "models" / "duplex_arch_revit2011_2x3.ifc"))
    floors = [slab for slab in model.by_type("IfcSlab") if "Finish Floor" in slab.Name]
    found = find_rooms(model, [floor.id() for floor in floors], [space.id() for space in model.by_type("IfcSpace")])
    assert len(floors) == 14
    for floor in floors:
        assert set(found[floor.id()]) == {boundary.RelatingSpace.id() for boundary in floor.ProvidesBoundaries}
