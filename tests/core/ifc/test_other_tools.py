"""Our data beside other tools: what they edit, copy and delete, and whom they take for their user."""

from datetime import date

import ifcopenshell
import ifcopenshell.api.pset
import ifcopenshell.api.root
import ifcopenshell.api.system
import pytest

from harm_support import differences, their_data
from ifc_checks import litter, shared_entities, validation_errors
from ifc_support import DIALECTS, SCHEMAS, Small, lines, reopened, write_estimates
from service_life import core
from service_life.core.method.numbers.distribution import Triangle

in_every_dialect = pytest.mark.parametrize(("schema", "profile"), DIALECTS)
SEVEN = core.Observation(7, scale="10 to 1")


def alike(schema, profile):
    """Three walls with the same life, factor, rates, inspection and estimate."""
    small = Small(schema, profile)
    ids = [wall.id() for wall in small.walls]
    small.set(small.walls, "reference_life", 20)
    small.set([*small.walls, small.type], "design_level", 0.9)
    small.set(small.type, "reference_life", 30)
    small.apply(core.set_rate(small.inventory, [*ids, small.type.id()], "carbon", 60))
    small.inspect([*small.walls, small.system], SEVEN, "2020", note="Worn")
    write_estimates(small.model)
    return small


@in_every_dialect
def test_no_two_subjects_share_anything_that_can_be_edited(schema, profile):
    assert shared_entities(alike(schema, profile).model) == []


def test_a_life_edited_in_place_changes_that_element_alone():
    small = Small()
    small.set(small.type, "reference_life", 20)
    write_estimates(small.model)
    (pset,) = small.sets(small.wall, "Pset_ServiceLife")
    ifcopenshell.api.pset.edit_pset(small.model, pset, properties={"ServiceLifeDuration": "P15Y"})
    assert [small.result(wall).estimated_life for wall in small.walls] == [15, 20, 20]


@in_every_dialect
def test_a_copied_element_gets_its_own_data_at_the_next_edit(schema, profile):
    small = alike(schema, profile)
    copy = ifcopenshell.api.root.copy_class(small.model, product=small.wall)
    before = {key: each.content for key, each in small.inventory.stated(copy.id()).items()}
    small.set(small.project, "as_of_date", "2030")
    assert shared_entities(small.model) == []
    assert {key: each.content for key, each in small.inventory.stated(copy.id()).items()} == before
    assert before["inspections"] == small.value(small.wall, "inspections").content


@pytest.mark.parametrize("by_name", [True, False])
@in_every_dialect
def test_deleting_leaves_a_valid_model_and_can_be_undone(schema, profile, by_name):
    small = alike(schema, profile)
    model, before, ids = small.model, small.inventory, lines(small.model).keys()
    model.begin_transaction()
    for product in (small.wall, small.type):
        if by_name:
            ifcopenshell.api.root.remove_product(model, product=product)
        else:
            ifcopenshell.api.root.remove_product(model, product)
    ifcopenshell.api.system.remove_system(model, system=small.system)
    model.end_transaction()
    assert not validation_errors(model)
    assert [each for each in litter(model) if "ISO 15686" in each or "IfcRel" in each] == []
    assert small.likely(small.walls[1]) == 20
    model.undo()
    assert (small.inventory.values, lines(model).keys()) == (before.values, ids)


def test_what_a_deletion_elsewhere_left_goes_at_the_next_edit():
    small = alike("IFC2X3", "strict")
    ifcopenshell.api.root.remove_product(small.model, product=small.wall, should_run_listeners=False)
    assert validation_errors(small.model)
    small.set(small.project, "as_of_date", "2030")
    assert not validation_errors(small.model)
    assert len(small.model.by_type("IfcServiceLife")) == 3


@pytest.mark.parametrize("who", [{}, {"author": "Åsa Berg", "organisation": "Berg | Co"}])
@pytest.mark.parametrize("schema", SCHEMAS[1:])
def test_a_model_with_no_user_gets_none_from_us(schema, who):
    small = Small(schema).without_owners()
    theirs = small.pset(small.type, "Pset_ServiceLife", {"ServiceLifeDuration": 10.0})
    theirs.Description = "From the maker"
    for life in (25, 30):
        small.apply(core.set_value(small.inventory, [small.wall.id(), small.type.id()], "reference_life", life), **who)
    small.inspect(small.wall, SEVEN, "2020")
    assert not small.model.by_type("IfcPersonAndOrganization")
    assert theirs.Description.startswith("From the maker | Recorded") and theirs.Description.count("RecordedOn") == 1
    stamp = core.read_inventory(reopened(small.model)).stated(small.wall.id())["reference_life"].stamp
    assert (stamp.author, stamp.organisation) == (who.get("author", ""), who.get("organisation", ""))
    assert stamp.application.startswith("Service Life ") and abs((stamp.day - date.today()).days) <= 1
    assert not validation_errors(small.model)


def test_an_edit_of_a_list_starts_from_what_the_file_holds():
    small = Small()
    small.apply(core.set_rate(small.inventory, [small.wall.id()], "cost", 100))
    small.inspect(small.wall, SEVEN, "2020")
    stale = small.inventory
    (pset,) = small.sets(small.wall, "Pset_EnvironmentalImpactValues")
    ifcopenshell.api.pset.edit_pset(small.model, pset, properties={"Cost": 250.0})
    small.inspect(small.wall, SEVEN, "2021")
    small.apply(core.set_rate(stale, [small.wall.id()], "carbon", 7))
    small.apply(core.record_inspection(stale, [small.wall.id()], SEVEN, day="2022"))
    assert [each.amount.likely for each in small.value(small.wall, "impacts").content] == [250, 7]
    assert [each.day.year for each in small.value(small.wall, "inspections").content] == [2020, 2021, 2022]
    small.apply(core.set_rate(stale, [small.wall.id()], "cost", 100))
    assert [each.amount.likely for each in small.value(small.wall, "impacts").content] == [100, 7]


@in_every_dialect
def test_an_estimate_whose_bounds_were_edited_is_the_users(schema, profile):
    small = Small(schema, profile)
    small.set(small.type, "reference_life", "20; 25; 40")
    write_estimates(small.model)
    sets = (*small.sets(small.wall, "Pset_ServiceLife"), *small.sets(small.wall, "ISO15686_ServiceLife"))
    (bounded,) = (prop for each in sets for prop in each.HasProperties if prop.is_a("IfcPropertyBoundedValue"))
    bounded.UpperBoundValue = small.measure(("IfcTimeMeasure", 60.0) if schema == "IFC2X3" else ("IfcDuration", "P60Y"))
    small.set(small.type, "reference_life", 10)
    write_estimates(small.model)
    small.apply(core.clear_estimates(small.inventory))
    assert small.value(small.wall, "stated_life").content == Triangle(20, 25, 60)
    assert [small.result(wall).estimated_life for wall in small.walls] == [25, 10, 10]


def test_a_property_that_another_tool_added_to_our_estimate_stays():
    small = Small()
    small.set(small.type, "reference_life", 20)
    write_estimates(small.model)
    (pset,) = small.sets(small.wall, "ISO15686_ServiceLifeEstimate")
    ifcopenshell.api.pset.edit_pset(small.model, pset, properties={"Checked": "ÅB"})
    small.set(small.wall, "reference_life", 30)
    write_estimates(small.model)
    assert small.property(small.wall, "ISO15686_ServiceLifeEstimate", "Checked").NominalValue.wrappedValue == "ÅB"


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_cumulative_table_is_in_percent(schema):
    small = Small(schema)
    small.set(small.type, "reference_life", "(20; 0), (30; 50), (50; 100)")
    small.apply(core.set_rate(small.inventory, [small.type.id()], "carbon", "(2; 0), (10; 100)"))
    (unit,) = {table.DefinedUnit for table in small.model.by_type("IfcPropertyTableValue")}
    assert (unit.is_a(), unit.Name, unit.ConversionFactor.ValueComponent[0]) == (
        "IfcConversionBasedUnit",
        "percent",
        0.01,
    )
    assert not validation_errors(small.model, express_rules=True)


@pytest.mark.parametrize("set_name", ["Asset data", "Pset_ServiceLife"])
def test_values_inside_a_complex_property_are_read(set_name):
    small = Small()
    inner = [small.single("ExpectedLife", 15.0), small.single("InstallationDate", "2015-06-01")]
    small.pset(small.wall, set_name, [small.model.create_entity("IfcComplexProperty", "Life", None, "Life", inner)])
    assert (small.likely(small.wall), small.value(small.wall, "installation_date").content) == (15, date(2015, 6, 1))
    small.set(small.wall, "reference_life", 30)
    assert small.likely(small.wall) == 30
    small.clear(small.wall, "reference_life")
    assert small.likely(small.wall) == 15


@pytest.mark.parametrize(
    ("value", "day"),
    [
        ("1970-01-01T00:00:00", None),
        ("1969-12-31T19:00:00", None),
        (("IfcTimeStamp", 3600), None),
        (("IfcDate", "1970-01-01"), date(1970, 1, 1)),
        ("1970", date(1970, 1, 1)),
    ],
)
def test_the_start_of_1970_with_a_time_is_an_exporters_blank(value, day):
    small = Small()
    small.pset(small.wall, "Asset data", {"InstallationDate": value})
    assert small.inventory.content("installation_date", small.wall.id()) == day


def test_a_lone_backslash_is_read_and_saved_as_text(tmp_path):
    small = Small()
    small.pset(small.wall, "Notes", {"Rating": "LONE", "Path": "C:\\Büro\\x", "ExpectedLife": 15.0})
    (path := tmp_path / "model.ifc").write_text(small.model.to_string().replace("LONE", "n\\a"))
    core.save_model(core.open_model(path), path)
    values = [each.NominalValue.wrappedValue for each in core.open_model(path).by_type("IfcPropertySingleValue")]
    assert values == ["n\\a", "C:\\Büro\\x", 15]


def test_a_streamed_model_is_refused(tmp_path):
    Small().model.write(str(path := tmp_path / "model.ifc"))
    streamed = ifcopenshell.open(str(path), should_stream=True)
    for work in (core.read_inventory, lambda model: core.apply_change(model, core.Change())):
        with pytest.raises(core.Refusal, match="a streamed model"):
            work(streamed)


def test_a_preview_of_two_edits_to_one_list_is_what_gets_written():
    small = Small()
    cost, carbon = (core.set_rate(small.inventory, [small.wall.id()], each, 7) for each in ("Cost", "ClimateChange"))
    previewed = small.inventory.after(cost + carbon).content("impacts", small.wall.id())
    small.apply(cost + carbon)
    assert len(previewed) == 2
    assert small.value(small.wall, "impacts").content == previewed


def test_a_firm_and_a_user_that_the_model_had_outlive_our_stamps():
    small = Small().without_owners()
    model = small.model
    firm = model.create_entity("IfcOrganization", Name="Firm", Description="Our office")
    model.create_entity("IfcPersonAndOrganization", model.create_entity("IfcPerson", FamilyName="Berg"), firm)
    before = their_data(model)
    small.set(small.project, "as_of_date", "2025")
    core.apply_change(
        model,
        core.set_value(small.inventory, [small.wall.id()], "design_level", 0.9),
        author="Berg",
        organisation="Firm",
    )
    small.clear(small.wall, "design_level")
    assert not differences(before, their_data(model))
