import pytest

from service_life import core
from service_life.core.method.findings.checks import find_findings


@pytest.mark.parametrize(
    ("ifc_class", "layers"),
    [
        ("IfcWall", [("Außenputz", 15, 30), ("EPS 035", 160, 60), ("Kalksandstein", 175, 100), ("Gipsputz", 10, 50)]),
        ("IfcWall", [("Außenputz", 20, 30), ("Hochlochziegel", 365, 100), ("Innenputz", 10, 50)]),
        ("IfcWall", [("Metselwerk", 100, 60), ("Spouw", 40, None), ("Isolatie", 120, 60), ("Kalkzandsteen", 120, 100)]),
        ("IfcWall", [("Enduit", 15, 30), ("Parpaing", 200, 100), ("Laine de verre", 120, 60), ("BA13", 13, 35)]),
        ("IfcWall", [("Träpanel", 22, 50), ("Vindskiva", 9, 50), ("Mineralull", 195, 60), ("Gipsskiva", 13, 35)]),
        ("IfcSlab.ROOF", [("Kies", 50, None), ("Bitumenbahn", 10, 20), ("PIR", 160, 60), ("C30/37", 200, 100)]),
        ("IfcRoof", [("Roofing, Tile", 38, 60), ("Roofing Felt", 1, 50), ("Timber rafters", 150, 75)]),
    ],
)
def test_each_layer_gets_its_own_life(made, ifc_class, layers):
    element = made.element(ifc_class, layers=[each[:2] for each in layers], IsExternal=True)
    assert [each.reference_life for each in made.components(element)] == [life for _, _, life in layers]


def test_a_wall_that_is_listed_from_the_inside_is_turned(made):
    wall = made.element(
        "IfcWall", layers=[("Innenputz", 10), ("Hochlochziegel", 365), ("Außenputz", 20)], IsExternal=True
    )
    assert [each.reference_life for each in made.components(wall)] == [30, 100, 50]


def test_a_walls_constituents_are_filled_and_a_windows_are_not(made):
    wall, window = made.element("IfcWall"), made.element("IfcWindow")
    for element, names in ((wall, ["Plasterboard", "Concrete"]), (window, ["Oak", "Glass"])):
        parts = [made.model.createIfcMaterialConstituent(Material=made.material(name)) for name in names]
        made_of = made.model.createIfcMaterialConstituentSet(MaterialConstituents=parts)
        made.rooted("IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=made_of)
    assert made.rows(wall) == ["HUD 3.7.2.1.1", "HUD 3.3.2.1.4"]
    assert made.rows(window) == ["HUD 3.3.3.2.1"]


@pytest.mark.parametrize(
    ("name", "category", "row"), [("Beton", "Teppich", "HUD 3.3.2.1.4"), ("XY-9", "Teppich", "HUD 3.7.2.1.11")]
)
def test_a_category_counts_only_where_the_name_says_nothing(made, name, category, row):
    made.material(name, Category=category)
    assert made.rows(made.element("IfcSlab", layers=[(name, 20), ("Estrich", 50)]))[0] == row


def test_a_thick_wall_of_paint_is_a_wall(made):
    assert made.rows(made.element("IfcWall", layers=[("White paint", 200)], IsExternal=True)) == ["RICS 3"]


def test_studs_do_not_fail_behind_their_lining(made, filled):
    made.element("IfcWall", layers=[("Plasterboard", 13), ("Metal stud", 70), ("Plasterboard", 13)])
    assert find_findings(core.assess(filled(made.inventory()))) == []
