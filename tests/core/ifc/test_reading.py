"""What other tools wrote."""

import csv
from datetime import date

import ifcopenshell
import pytest

from ifc_support import SCHEMAS, Small
from service_life import core
from service_life.core.method.numbers.distribution import CumulativeTable, Triangle

YEAR_IN_SECONDS = 31_557_600.0


@pytest.fixture
def small():
    return Small()


@pytest.fixture
def old():
    return Small("IFC2X3")


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(
    "name",
    [
        "ServiceLifeDuration",
        "ExpectedLife",
        "COBie.Type.ExpectedLife",
        "ServiceLife",
        "Service Life",
        "ExpectedServiceLife",
        "ReferenceServiceLife",
        "ServiceLifeDuration_OP",
        "expected  LIFE",
    ],
)
def test_a_life_is_read_under_each_name_in_a_set_of_any_name(schema, name):
    small = Small(schema)
    small.pset(small.type, "Data: other", {name: 30.0})
    life = small.value(small.type)
    assert (life.content.likely, life.foreign, life.stored_in) == (30, True, "Data: other")


@pytest.mark.parametrize(
    ("written", "years"),
    [
        (30.0, 30),
        (30, 30),
        (("IfcTimeMeasure", 30.0), 30),
        (("IfcTimeMeasure", 20 * YEAR_IN_SECONDS), 20),
        (("IfcDuration", "P25Y"), 25),
        (("IfcDuration", "35"), 35),
        (("IfcLabel", "30"), 30),
        ("60 years", 60),
        ("12,5", 12.5),
        ("P216M", 18),
        ("20Y", 20),
        ("20-30", 25),
        (19.799999237060547, 19.8),
        (1000.0, 1000),
        ("1 day", pytest.approx(1 / 365.25)),
    ],
)
def test_a_life_is_read_in_each_form(small, written, years):
    small.pset(small.wall, "Other", {"ExpectedLife": written})
    assert small.likely(small.wall) == years
    assert not small.doubts(small.wall)


def test_a_life_is_read_from_an_enumerated_value(small):
    choices = small.model.createIfcPropertyEnumeration("Lives", [small.measure("25"), small.measure("50")])
    life = small.model.createIfcPropertyEnumeratedValue("ServiceLife", None, [small.measure("50")], choices)
    small.pset(small.type, "Other", [life])
    assert small.likely(small.type) == 50


@pytest.mark.parametrize(("unit", "years"), [("Year", 6), ("Month", 0.5), ("months", 0.5), ("n/a", 6), (None, 6)])
def test_duration_unit_gives_the_unit(small, unit, years):
    small.pset(small.wall, "Pset_ServiceLife", {"ServiceLifeDuration": 6.0, "DurationUnit": unit})
    assert small.likely(small.wall) == years


def time_unit(small, name, seconds):
    new = small.model.create_entity
    second = new("IfcSIUnit", UnitType="TIMEUNIT", Name="SECOND")
    length = new("IfcMeasureWithUnit", small.measure(("IfcTimeMeasure", seconds)), second)
    return new("IfcConversionBasedUnit", new("IfcDimensionalExponents", 0, 0, 1, 0, 0, 0, 0), "TIMEUNIT", name, length)


@pytest.mark.parametrize(
    ("name", "seconds", "years"), [("Year", 31_536_000.0, 6), ("Decade", 10 * YEAR_IN_SECONDS, 60)]
)
def test_a_propertys_own_unit_beats_duration_unit(small, name, seconds, years):
    life = small.single("ExpectedLife", 6.0, time_unit(small, name, seconds))
    small.pset(small.wall, "Other", [life, small.single("DurationUnit", "Month")])
    assert small.likely(small.wall) == years


def test_a_large_time_measure_is_in_the_projects_unit(small):
    units = small.project.UnitsInContext
    units.Units = [*units.Units, time_unit(small, "day", 86400.0)]
    small.pset(small.wall, "Other", {"ServiceLife": ("IfcTimeMeasure", 7305.0)})
    assert small.likely(small.wall) == 20


def test_a_unit_of_area_is_not_taken_for_years(small):
    are = time_unit(small, "a", 100.0)
    are.UnitType = "AREAUNIT"
    small.pset(small.wall, "Other", [small.single("ServiceLife", 30.0, are)])
    assert small.value(small.wall) is None
    assert "not one of time" in small.doubts(small.wall)[0].message


@pytest.mark.parametrize("written", [0.0, 0, "0", "n/a", "N/A", "Varies", "User to populate", "ExpectedLife"])
def test_a_placeholder_life_is_unknown(small, written):
    small.pset(small.wall, "Other", {"ExpectedLife": written})
    assert small.result(small.wall).estimated_life is None
    assert [doubt.is_placeholder for doubt in small.doubts(small.wall)] == [True]


@pytest.mark.parametrize("written", ["", None])
def test_an_empty_life_is_unknown_and_no_doubt(small, written):
    small.pset(small.wall, "Other", {"ExpectedLife": written})
    assert (small.value(small.wall), small.doubts(small.wall)) == (None, ())


@pytest.mark.parametrize("written", ["1900-12-31T23:59:59", "0001-01-01", "9999-12-31", "InstallationDate", "n/a", 0])
def test_a_placeholder_date_is_unknown(small, written):
    small.pset(small.wall, "Other", {"InstallationDate": written})
    assert small.value(small.wall, "installation_date") is None
    assert small.doubts(small.wall)[0].is_placeholder


@pytest.mark.parametrize(
    ("set_name", "written"),
    [
        ("COBie_Component", "2010-04-21T09:00:00"),
        ("Pset_InstallationOccurrence", ("IfcDate", "2010-04-21")),
        ("Pset_ConstructionOccurence", ("IfcDate", "2010-04-21")),
        ("Other", "21.04.2010"),
        ("Other", ("IfcTimeStamp", 1_271_840_400)),
    ],
)
def test_installation_dates(set_name, written):
    small = Small("IFC4X3")
    small.pset(small.wall, set_name, {"InstallationDate": written})
    assert small.value(small.wall, "installation_date").content == date(2010, 4, 21)


def test_a_calendar_date_is_read(old):
    day = old.model.createIfcCalendarDate(21, 4, 2010)
    old.pset(old.wall, "Other", [old.model.createIfcPropertyReferenceValue("InstallationDate", None, None, day)])
    assert old.value(old.wall, "installation_date").content == date(2010, 4, 21)


@pytest.mark.parametrize(
    ("name", "written", "shown"),
    [
        ("ServiceLifeDuration", "about thirty", "about thirty"),
        ("ServiceLifeDuration", "1,000", "1,000"),
        ("ServiceLifeDuration", -5.0, "-5"),
        ("ServiceLifeDuration", 1001.0, "1001"),
        ("ServiceLifeDuration", 0.001, "0.001"),
        ("ServiceLifeDuration", "1e999", "inf"),
        ("ServiceLifeDuration", "30-20", "30-20"),
        ("ServiceLifeDuration", "P3X", "P3X"),
        ("ServiceLifeDuration", True, "True"),
        ("DesignLevel", -1.0, "-1"),
        ("DesignLevel", "good", "good"),
        ("Utilization", 1.5, "1.5"),
        ("InstallationDate", "2010-02-30", "2010-02-30"),
        ("InstallationDate", "03/04/2010", "03/04/2010"),
    ],
)
def test_an_odd_value_is_skipped_with_a_doubt_that_names_it(small, name, written, shown):
    small.pset(small.type, "Other", {"ExpectedLife": 40.0})
    small.pset(small.wall, "Pset_ServiceLife", {name: written})
    (doubt,) = small.doubts(small.wall)
    assert name in doubt.message and shown in doubt.message and not doubt.is_placeholder
    assert small.result(small.wall).estimated_life == 40


@pytest.mark.parametrize(
    ("lower", "upper", "life"),
    [(20.0, 40.0, Triangle(20, 30, 40)), (None, 40.0, Triangle(40, 40, 40)), (20.0, None, Triangle(20, 20, 20))],
)
def test_bounds_peak_at_their_midpoint_and_a_lone_one_is_certain(small, lower, upper, life):
    small.pset(small.type, "Pset_ServiceLife", [small.bounded("ServiceLifeDuration", lower, upper)])
    assert small.value(small.type).content == life


def test_reversed_bounds_are_a_doubt(small):
    small.pset(small.type, "Pset_ServiceLife", [small.bounded("ServiceLifeDuration", 40.0, 20.0)])
    assert small.value(small.type) is None
    assert "not lowest, most likely, highest" in small.doubts(small.type)[0].message


@pytest.mark.parametrize(
    ("chances", "is_valid"),
    [((0.0, 50.0, 100.0), True), ((0.0, 0.5, 1.0), True), ((0.0, 50.0, 90.0), False), ((0.0, 100.0), False)],
)
def test_a_table_rises_to_100_percent(small, chances, is_valid):
    columns = [[small.measure(each) for each in column] for column in ((2.0, 5.0, 10.0), chances)]
    small.pset(small.type, "Other", [small.model.createIfcPropertyTableValue("ServiceLife", None, *columns)])
    life = small.value(small.type)
    assert (life and life.content) == (CumulativeTable((2, 5, 10), (0, 0.5, 1)) if is_valid else None)
    assert len(small.doubts(small.type)) == (not is_valid)


@pytest.mark.parametrize("name", ["DesignLife", "Lifespan Requirements", "ServiceLifeDuration_SPE"])
def test_a_required_life_is_never_a_reference_life(small, name):
    small.pset([small.wall, small.type], "Pset_ServiceLife", {name: "60 years"})
    assert small.likely(small.wall, "design_life") == 60
    assert small.result(small.wall).estimated_life is None


def test_a_standard_set_beats_another(small):
    small.pset(small.type, "Other", {"ExpectedLife": 10.0})
    small.pset(small.type, "pset_servicelife", {"Service Life Duration": 20.0})
    assert (small.likely(small.type), small.doubts(small.type)) == (20, ())


def test_values_of_equal_standing_clash(small):
    small.pset(small.type, "First", {"ExpectedLife": 10.0})
    small.pset(small.type, "Second", {"ServiceLife": 20.0})
    assert small.likely(small.type) == 10
    assert "10 in First but 20 in Second" in small.doubts(small.type)[0].message


def test_factors_and_grades_are_read_where_tools_put_them(small):
    life = {"ServiceLifeDuration": 100.0, "DesignLevel": 1.100000023841858, "MaintenanceLevelGrade": "low"}
    small.pset(small.type, "Pset_ServiceLife", life)
    small.pset(small.system, "Pset_ServiceLifeFactors", [small.bounded("InUseConditions", 0.4, 0.6)])
    small.pset(small.wall, "Other", {"QualityOfComponents": 5.0})
    assert small.result(small.wall).estimated_life == 49.5


@pytest.mark.parametrize("life_type", ["EXPECTEDSERVICELIFE", "ACTUALSERVICELIFE"])
def test_an_estimate_by_another_tool_takes_no_factors_unless_it_is_on_a_type(small, life_type):
    life = {"ServiceLifeType": life_type, "ServiceLifeDuration": 20.0, "DesignLevel": 0.5}
    small.pset([small.wall, small.type], "Pset_ServiceLife", life)
    assert small.result(small.wall)[2:4] == (None, 20)
    assert small.result(small.walls[1])[2:4] == (20, 10)


def test_pessimistic_and_optimistic_lives_bound_the_typical_one(old):
    for start, years in (("OPTIMISTIC", 50.0), ("", 30.0), ("PESSIMISTIC", 20.0)):
        old.native_life(old.type, f"{start}REFERENCESERVICELIFE", years)
    assert old.value(old.type).content == Triangle(20, 30, 50)
    old.set(old.type, "reference_life", 40)
    assert old.value(old.type).content == Triangle(40, 40, 40)


def test_our_life_takes_no_bounds_from_another_tool(old):
    old.native_life(old.type, "PESSIMISTICREFERENCESERVICELIFE", 20.0)
    old.set(old.type, "reference_life", 40)
    assert old.value(old.type).content == Triangle(40, 40, 40)


def test_a_native_factor_on_the_element_is_read_with_its_bounds(old):
    upper, likely, lower = (old.measure(("IfcPositiveRatioMeasure", each)) for each in (1.2, 0.9, 0.8))
    factor = old.add(
        "IfcServiceLifeFactor", PredefinedType="B_DESIGNLEVEL", UpperValue=upper, MostUsedValue=likely, LowerValue=lower
    )
    old.add("IfcRelDefinesByProperties", RelatedObjects=[old.wall], RelatingPropertyDefinition=factor)
    assert old.value(old.wall, "design_level").content == Triangle(0.8, 0.9, 1.2)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_missing_units_and_owner_history_stop_nothing(schema):
    small = Small(schema)
    small.pset(small.wall, "Pset_ServiceLife", {"ServiceLifeDuration": ("IfcTimeMeasure", 20 * YEAR_IN_SECONDS)})
    for entity in (small.history, small.project.UnitsInContext):
        small.model.remove(entity)
    assert (small.likely(small.wall), small.value(small.wall).stamp) == (20, None)
    small.set(small.wall, "design_level", 0.9)
    assert small.result(small.wall).estimated_life == 18


def test_a_property_with_an_attribute_left_out_is_read(small):
    small.pset(small.wall, "Pset_ServiceLife", {"ServiceLifeDuration": 10.0})
    model = ifcopenshell.file.from_string(small.model.to_string().replace("IFCREAL(10.),$)", "IFCREAL(10.))"))
    assert core.read_inventory(model).content("reference_life", small.wall.id()).likely == 10


def test_a_cycle_of_aggregations_is_cut(small):
    first, second, _ = small.walls
    for whole, part in ((first, second), (second, first), (small.space, small.building)):
        small.add("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])
    small.set(small.type, "reference_life", 30)
    assert [small.result(wall).estimated_life for wall in small.walls] == [30, 30, 30]
    assert sum(flaw.accepted_as == "circle" for flaws in small.inventory.flaws.values() for flaw in flaws) == 2


def test_elements_with_one_global_id_are_both_kept(small):
    first, second, _ = small.walls
    second.GlobalId = first.GlobalId
    small.set(second, "reference_life", 30)
    assert (small.likely(first), small.likely(second)) == (None, 30)
    assert set(small.inventory.flaws) == {first.id(), second.id()}


def test_the_worked_cases(shared):
    with (shared / "cases" / "expected.csv").open(encoding="utf-8") as stream:
        cases = list(csv.DictReader(stream))
    assert {"native_entities_ifc2x3.ifc", "factor_method_ifc4.ifc"} <= {case["file"] for case in cases}
    for case in cases:
        model = core.open_model(shared / "cases" / case["file"])
        result = core.assess(core.read_inventory(model), date(2025, 1, 1)).results[
            model.by_guid(case["global_id"]).id()
        ]
        assert result.estimated_life == (float(case["estimated_life"]) if case["estimated_life"] else None), case
        residual = case["residual_life_at_2025-01-01"]
        if residual and case["name"] != "IfcCondition":  # inspections are not read
            assert result.residual_life == pytest.approx(float(residual)), case
