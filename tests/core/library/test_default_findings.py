"""What a model that is only filled from the libraries is told."""

import pytest

from service_life import core


def findings(made, libraries=None):
    inventory = made.inventory()
    inventory = inventory.after(core.fill_gaps(inventory, libraries))
    return inventory, core.find_findings(core.assess(inventory))


@pytest.mark.parametrize(
    ("ifc_class", "name"),
    [
        ("IfcCovering", "Paint"),
        ("IfcFurniture", "Chair"),
        ("IfcBuildingElementProxy", "Grab rail"),
        ("IfcBuildingElementProxy", "WC cubicle"),
        ("IfcRailing", "Oak handrail"),
    ],
)
def test_nobody_has_asked_these_to_last(made, ifc_class, name):
    made.state(made.project, "design_life", 60)
    element = made.element(ifc_class, name)
    assert made.components(element)[0].estimated_life < 25
    assert findings(made)[1] == []


def test_a_handrail_in_harsh_conditions_is_a_finding(made):
    made.state(made.element("IfcRailing", "Oak handrail"), "in_use_conditions", 0.8)
    assert [each.kind for each in findings(made)[1]] == ["short-life"]


def test_a_large_roof_ranks_before_small_things_that_fall_further_short(made):
    roof = made.element("IfcRoof", "Bitumen roof")
    doors = [made.element("IfcDoor", "Bifold door") for _ in range(5)]
    inventory, found = findings(made)
    groups = core.group_findings(inventory, found, {roof.id(): 1200} | {each.id(): 2 for each in doors})
    assert [(each.label, each.area, each.first.years_at_stake) for each in groups] == [
        ("Bitumen roof", 1200, 5),
        ("Bifold door", 10, 13),
    ]


def test_advice_offers_the_products_that_would_do_with_the_offices_first(made, tmp_path):
    made.element("IfcRoof", "Bitumen roof")
    inventory, (finding,) = findings(made)
    advice = core.Adviser(inventory).advise(finding)
    assert "at least 25 years" in advice.message
    assert [row.citation for row in advice.products] == ["RICS 9"]
    (path := tmp_path / "office.csv").write_text("Component,Life\nOur EPDM,40\nOur cheap EPDM,20\nOur oak door,50\n")
    libraries = [core.load_library(name) for name in (str(path), "RICS")]
    assert [row.component for row in core.Adviser(inventory, libraries).advise(finding).products][:2] == [
        "Our EPDM",
        "Single-ply roof membrane",
    ]


def test_advice_allows_for_the_factors(made):
    made.state(made.element("IfcRoof", "Bitumen roof"), "design_level", 0.8)
    inventory, (finding,) = findings(made)
    advice = core.Adviser(inventory).advise(finding)
    assert "at least 32 years, or improve the design level" in advice.message
    assert advice.products == ()


def test_housekeeping_has_one_line_for_one_cause_and_comes_last(made):
    for name in ("Qzorblat", "Blorzat", "Zorblaq"):
        made.element("IfcBuildingElementProxy", name)
    made.element("IfcRoof", "Bitumen roof")
    groups = core.group_findings(*findings(made))
    assert [(each.label, each.is_housekeeping) for each in groups] == [("Bitumen roof", False), ("3 types", True)]


def test_a_fascia_is_offered_no_render(made):
    fascia = made.element("IfcCovering.CLADDING", "Fascia", layers=[("Paint", 1), ("Timber", 20)])
    made.state(made.material("Timber"), "reference_life", 20)
    made.state(fascia, "outdoor_environment", 0.8)
    inventory, (finding,) = findings(made)
    advice = core.Adviser(inventory).advise(finding)
    assert (advice.products, advice.message.endswith("or shelter it from the weather.")) == ((), True)
