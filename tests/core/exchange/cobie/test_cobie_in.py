import pytest

from ifc_support import Small
from service_life import core
from service_life.core.method.inputs.impacts import Timing
from service_life.core.method.numbers.distribution import Triangle, certain
from sheet_support import imported, outcome, preview, workbook

TYPE, CEILING = "Acoustical panel ceiling", "Acoustical panel ceiling in Room 103"
ATTRIBUTE = "Name|Sheet Name (lookup)|Row Name (lookup)|Value|Unit (lookup)|Ext Object"
TYPES = "Name|CreatedBy|ExtIdentifier|ExpectedLife|DurationUnit|ReplacementCost"
COMPONENTS = "Name|TypeName|ExtIdentifier|InstallationDate"


@pytest.fixture
def small():
    small = Small()
    small.type.Name, small.wall.Name = TYPE, CEILING
    return small


def test_the_duplex_handover(shared):
    model = core.open_model(shared / "models" / "duplex_arch_revit2011_2x3.ifc")
    found = imported(model, shared / "cobie" / "duplex_handover.xlsx")
    assert (found.form, found.rows[1]) == ("COBie", ("Component", 232, 99))
    lives = outcome(model)
    assert 95 <= sum(each[1] is not None for each in lives.values()) <= 99
    assert lives["1Eo2$BaHX42AEkDvQQDocD"][2] == pytest.approx(10.35, abs=0.005)


def test_the_lakeside_restaurant_is_read(shared):
    found = preview(Small().model, shared / "cobie" / "lakeside_restaurant.xlsx")
    assert found.rows[:2] == (("Type", 81, 0), ("Component", 638, 0))
    assert "ExpectedLife is unknown for 81 of 81 types" in found.change.notes


@pytest.mark.parametrize("has_lists", [True, False])
def test_the_standards_ceiling(small, tmp_path, has_lists):
    rows = [
        ATTRIBUTE,
        f"ServiceLifeType|Type|{TYPE}|REFERENCESERVICELIFE||Pset_Service-Life",
        f"ServiceLifeDuration|Type|{TYPE}|24|years|Pset_Service-Life",
        f"Utilization|Type|{TYPE}|12,5|percent|Pset_Service-Life",
        f"QualityOfComponents|Type|{TYPE}|1.1||Pset_Service-Life",
        f"QualityOfComponentsGrade|Component|{CEILING}|LOW||Pset_Service-Life",
        f"Utilization|Component|{CEILING}|0.150||Pset_Service-Life",
    ]
    lists = {"Type": ["Name|ExtIdentifier", f"{TYPE}|n/a"], "Component": [COMPONENTS, f"{CEILING}|{TYPE}|n/a|n/a"]}
    imported(small.model, workbook(tmp_path / "c.xlsx", Attribute=rows, **(lists if has_lists else {})))
    assert outcome(small.model)[small.wall.GlobalId][:2] == [24, 19.8]
    assert small.inventory.content("utilization", small.wall.id()) == certain(0.15)


@pytest.mark.parametrize(
    ("value", "unit", "figures"),
    [
        ("5,000", "kg", (5, 5, 5)),
        ("2,000, 5,000, 10,000", "kg", (2, 5, 10)),
        ("(2,0; 0,0), (3,0; 7,5), (4,0; 50,0), (10,0;100,0)", "kg, percent", (2, 4, 10)),
        ("1,200.5", "g", (1.2005, 1.2005, 1.2005)),
    ],
)
def test_the_standards_spellings_of_an_amount(small, tmp_path, value, unit, figures):
    row = f"Climate change|Type|{TYPE.title()}|{value}|{unit}|IfcPropertyBounded-Value"
    imported(small.model, workbook(tmp_path / "c.xlsx", Attribute=[ATTRIBUTE, row]))
    (impact,) = small.inventory.content("impacts", small.type.id())
    assert (impact.amount.lowest, impact.amount.likely, impact.amount.highest) == figures


def test_the_impact_pset(small, tmp_path):
    rows = [
        "Name|ImpactType (lookup)|ImpactStage|Sheet- Name|RowName|Value|ImpactU- nit|LeadInTime|Dura- tion|LeadOutTime",
        f"Warming from maintenance|Climatechange|maintenance|Type|{TYPE}|0,800|kg|1,000|2,000|3,000",
        f"Price|Cost|Production|Type|{TYPE}|5|currency/acre|0|0|0",
        f"Noise|Decibels|Use|Type|{TYPE}|3|dB|0|0|0",
        "Price|Cost|Production|Type|Boiler|5|currency|0|0|0",
    ]
    found = preview(small.model, workbook(tmp_path / "c.xlsx", Impact=rows))
    (impact,) = found.change.edits[0].value.content
    assert (impact.amount, impact.phase, impact.timing) == (certain(0.8), "MAINTENANCE", Timing(1, 2, 3))
    assert [each[:3] for each in found.bad_cells] == [("Impact", 3, "ImpactUnit"), ("Impact", 4, "ImpactType")]
    assert [each.row for each in found.unmatched] == [5]


def test_a_type_row_reaches_only_its_own_components(small, tmp_path):
    first, second, third = (wall.GlobalId for wall in small.walls)
    types = [TYPES, "Inner|a@b.c|n/a|18|month|90", f"Outer|a@b.c|{small.type.GlobalId}|0|year|0"]
    components = [COMPONENTS, f"W1|Inner|{first}|2010-04-21T09:00:00", f"W2|Outer|{second}|1900-12-31T23:59:59"]
    imported(small.model, workbook(tmp_path / "c.xlsx", Type=types, Component=components))
    assert [outcome(small.model)[each][0] for each in (first, second, third)] == [1.5, None, None]
    assert small.inventory.content("impacts", small.wall.id())[0].phase == "REPLACEMENT"
    assert small.inventory.content("installation_date", small.walls[1].id()) is None


@pytest.mark.parametrize(
    ("listed", "target", "holders"), [(3, None, 1), (2, None, 2), (2, "type", 1), (3, "occurrence", 3)]
)
def test_the_models_type_takes_the_life_if_all_its_occurrences_are_listed(small, tmp_path, listed, target, holders):
    components = [COMPONENTS, *(f"W{at}|Other|{wall.GlobalId}|" for at, wall in enumerate(small.walls[:listed]))]
    path = workbook(tmp_path / "c.xlsx", Type=[TYPES, "Other|||30||"], Component=components)
    assert len(preview(small.model, path, target=target).differences) == holders


def test_an_attribute_goes_before_the_type_row_and_a_clash_is_a_bad_cell(small, tmp_path):
    attributes = [
        ATTRIBUTE,
        f"ServiceLifeDuration|Type|{TYPE}|20, 25, 40|years|Pset_ServiceLife",
        f"Exposure|Type|{TYPE}|XC3||Concrete",
    ]
    for life, bad_cells in ((25, []), (30, ["ExpectedLife"])):
        path = workbook(tmp_path / "c.xlsx", Type=[TYPES, f"{TYPE}|||{life}|year|"], Attribute=attributes)
        found = preview(small.model, path)
        assert [each.value.content for each in found.change.edits] == [Triangle(20, 25, 40)]
        assert [each.column for each in found.bad_cells] == bad_cells


def test_an_estimate_on_a_component_takes_no_factors(small, tmp_path):
    small.set(small.wall, "design_level", 0.8)
    rows = [
        ATTRIBUTE,
        f"ServiceLifeDuration|Component|{CEILING}|20||",
        f"ServiceLifeType|Component|{CEILING}|EXPECTEDSERVICELIFE||",
    ]
    imported(small.model, workbook(tmp_path / "c.xlsx", Attribute=rows))
    assert outcome(small.model)[small.wall.GlobalId][:2] == [None, 20]


def test_a_sheet_that_has_lost_its_names_is_not_passed_over(tmp_path):
    path = workbook(tmp_path / "c.xlsx", Type=["ExpectedLife|DurationUnit", "9|year"], Component=[COMPONENTS])
    with pytest.raises(core.Refusal, match="sheet Type has no header row with Name"):
        core.read_spreadsheet(path)


def test_an_unquoted_decimal_comma_in_a_sheet_saved_as_csv_is_refused(tmp_path):
    (path := tmp_path / "Type.csv").write_text("Name,CreatedBy,ExtIdentifier,ExpectedLife\nWall type,a,n/a,12,5\n")
    with pytest.raises(core.Refusal, match="row 2: it has more cells"):
        preview(Small().model, path)
