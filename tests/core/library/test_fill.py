import pytest

from service_life import core
from service_life.core.actions.fill import assign_row, fill_from_library
from service_life.core.library.catalogue import search_rows, shipped_libraries
from service_life.core.library.proposals import propose
from service_life.core.method.inputs import keys
from service_life.core.method.inputs.inventory import Kind
from support import sample_house

LINED = [("Plasterboard", 13), ("Concrete", 200)]


def proposed(inventory):
    return propose(inventory, shipped_libraries())


def best(proposals):
    return [(each, each.matches[0]) for each in proposals]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_a_fill_is_written_with_its_sources_and_a_second_has_nothing_to_do(schema):
    model = sample_house(schema, False)
    inventory = core.read_inventory(model)
    proposals = proposed(inventory)
    core.apply_change(model, fill_from_library(inventory, best(proposals)))
    inventory = core.read_inventory(model)
    for proposal in proposals:
        life, row = inventory.stated(proposal.subject_ids[0])[keys.REFERENCE_LIFE], proposal.matches[0].row
        assert (life.content, life.source) == (row.life, row.source)
    known = {id_ for id_, result in core.assess(inventory).results.items() if result.estimated_life}
    assert known == {id_ for each in proposals for id_ in each.element_ids}
    assert len(known) >= 0.9 * len(inventory.elements)
    assert proposed(inventory) == []


def test_a_type_holds_the_life_if_its_occurrences_agree(made):
    kind = made.rooted("IfcDoorType", Name="D1")
    doors = [made.element("IfcDoor", of_type=kind).id() for _ in range(2)]
    (proposal,) = proposed(made.inventory())
    assert (proposal.kind, proposal.subject_ids, proposal.element_ids) == (Kind.TYPE, (kind.id(),), tuple(doors))


def test_occurrences_hold_the_lives_if_they_differ(made):
    kind = made.rooted("IfcDoorType", Name="D1")
    inner, outer = (made.element("IfcDoor", of_type=kind, IsExternal=side) for side in (False, True))
    assert made.rows(inner) + made.rows(outer) == ["HUD 3.7.2.2.2", "HUD 3.3.2.8.1"]


def test_a_label_names_the_family_of_a_type_that_is_only_a_size(made):
    made.element("IfcFurniture", "M_Sofa:1830mm:1830mm:167283", of_type=made.rooted("IfcFurnitureType", Name="1830mm"))
    assert [each.label for each in proposed(made.inventory())] == ["M_Sofa:1830mm (IfcFurniture)"]


def test_a_life_on_a_material_is_not_hidden(made):
    wall = made.element("IfcWall", layers=LINED, of_type=made.rooted("IfcWallType"))
    window = made.element("IfcWindow", material="Oak", of_type=made.rooted("IfcWindowType"))
    made.state(made.material("Concrete"), keys.REFERENCE_LIFE, 77)
    made.state(made.material("Oak"), keys.REFERENCE_LIFE, 44)
    assert [each.reference_life for each in made.components(wall) + made.components(window)] == [35, 77, 44]


def test_a_life_on_an_assembly_is_not_hidden_by_its_parts(made):
    stair = made.element("IfcStair")
    made.element("IfcStairFlight", whole=stair, of_type=made.rooted("IfcStairFlightType"))
    made.state(stair, keys.REFERENCE_LIFE, 77)
    assert proposed(made.inventory()) == []


def test_a_life_given_after_the_review_began_is_kept(made):
    door = made.element("IfcDoor", "D")
    choices = best(proposed(made.inventory()))
    made.state(door, keys.REFERENCE_LIFE, 77)
    change = fill_from_library(made.inventory(), choices)
    assert change.edits == ()
    assert "a life is there already" in change.notes[0]


def test_a_material_is_left_alone_if_its_life_would_go_to_a_skipped_element(made):
    made.element("IfcSlab", layers=[("Oak floor", 20), ("Concrete", 200)])
    chair = made.element("IfcFurniture", "Chair", "Oak floor")
    inventory = made.inventory()
    change = fill_from_library(inventory, best(each for each in proposed(inventory) if each.kind is Kind.MATERIAL))
    assert core.assess(inventory.after(change)).results[chair.id()].estimated_life is None
    assert "Oak floor (material) was left alone" in change.notes[0]


def test_an_unrecognised_proxy_does_not_take_a_life_through_a_finish(made):
    made.element("IfcSlab", layers=[("Carpet", 10), ("Concrete", 200)])
    assert made.rows(made.element("IfcBuildingElementProxy", "Thing", "Carpet")) == [None]


def test_picking_a_row_replaces_the_life(made):
    window = made.element("IfcWindow")
    made.state(window, keys.REFERENCE_LIFE, 77)
    row = search_rows(shipped_libraries(), "PVC window")[0]
    core.apply_change(made.model, assign_row(made.inventory(), [window.id()], row))
    life = made.inventory().stated(window.id())[keys.REFERENCE_LIFE]
    assert (life.content.likely, life.source) == (30, "HUD 3.3.3.2.4, PVC window")


def test_only_elements_types_and_materials_take_a_row(made):
    row = shipped_libraries()[0].rows[0]
    with pytest.raises(core.Refusal, match="Test is a project"):
        assign_row(made.inventory(), [made.project.id()], row)
    with pytest.raises(core.Refusal, match="#999 is not an element"):
        assign_row(made.inventory(), [999], row)
