"""Copy on write, tidiness, undo and refusals."""

from datetime import UTC, date, datetime

import ifcopenshell
import pytest

from ifc_checks import litter, validation_errors
from ifc_support import DIALECTS, SCHEMAS, Small, lines, reopened, write_estimates
from service_life import core
from service_life.core.ifc.write.store import Store
from service_life.core.method.inputs.values import Change, Edit, Stamp, Value
from service_life.core.method.numbers.distribution import certain
from service_life.core.support.messages import Refusal
from service_life.core.support.version import VERSION

in_every_dialect = pytest.mark.parametrize(("schema", "profile"), DIALECTS)


@in_every_dialect
def test_editing_one_user_of_a_shared_set_leaves_the_others(schema, profile):
    small = Small(schema, profile)
    theirs = small.pset([*small.walls, small.type], "Pset_ServiceLife", {"ServiceLifeDuration": 10.0, "Note": "Keep"})
    before = [str(each) for each in (theirs, *theirs.HasProperties)]
    small.set(small.wall, "reference_life", 30)
    small.set(small.type, "reference_life", 40)
    assert [small.likely(each) for each in (*small.walls, small.type)] == [30, 10, 10, 40]
    assert [str(each) for each in (theirs, *theirs.HasProperties)] == before
    assert small.property(small.wall, "Pset_ServiceLife", "Note").NominalValue.wrappedValue == "Keep"
    assert not litter(small.model)


def test_a_property_shared_between_sets_is_not_edited():
    small = Small()
    life = small.single("ServiceLifeDuration", 10.0)
    for wall in small.walls:
        small.pset(wall, "Pset_ServiceLife", [life])
    small.set(small.wall, "reference_life", 30)
    small.clear(small.walls[1], "reference_life")
    assert [small.likely(wall) for wall in small.walls] == [30, None, 10]
    assert not litter(small.model)


def test_a_set_attached_twice_is_edited_once():
    small = Small()
    theirs = small.pset(small.walls, "Pset_ServiceLife", {"ServiceLifeDuration": 10.0, "Note": "Keep"})
    small.add("IfcRelDefinesByProperties", RelatedObjects=[small.wall], RelatingPropertyDefinition=theirs)
    small.set(small.wall, "reference_life", 30)
    assert [small.likely(wall) for wall in small.walls] == [30, 10, 10]
    assert len(small.sets(small.wall, "Pset_ServiceLife")) == 1


@in_every_dialect
def test_clearing_everything_leaves_only_the_settings(schema, profile):
    small = Small(schema, profile)
    small.set(small.project, "as_of_date", "2030")
    before = lines(small.model)
    entries = [
        ([*small.walls, small.type, small.material], "reference_life", "20; 25; 40"),
        ([small.wall, small.system], "design_level", "(0.8; 0), (1.2; 100)"),
        ([small.wall, small.site], "utilization", "0.1; 0.2; 0.5"),
        ([small.type, small.space], "maintenance_level_grade", "LOW"),
        (small.walls, "installation_date", "2010"),
    ]
    for entry in entries:
        small.set(*entry)
    for subjects, key, _ in entries:
        small.clear(subjects, key)
    assert lines(small.model) == before


def test_removing_a_set_spares_the_person_in_another_tools_history():
    small = Small()
    new = small.model.create_entity
    user = new("IfcPersonAndOrganization", new("IfcPerson", FamilyName="Surveyor"), new("IfcOrganization", Name="Firm"))
    history = new("IfcOwnerHistory", user, small.history.OwningApplication, CreationDate=0)
    small.pset(small.wall, "Pset_ServiceLife", {"ServiceLifeDuration": 10.0}).OwnerHistory = history
    small.clear(small.wall, "reference_life")
    assert small.value(small.wall) is None
    assert "Surveyor" in small.model.to_string()


def test_removing_a_set_removes_its_link_to_a_template():
    small = Small()
    small.set(small.wall, "reference_life", 30)
    template = small.add("IfcPropertySetTemplate", "T", HasPropertyTemplates=[small.add("IfcSimplePropertyTemplate")])
    ours = small.sets(small.wall, "Pset_ServiceLife")
    small.add("IfcRelDefinesByTemplate", RelatedPropertySets=ours, RelatingTemplate=template)
    small.clear(small.wall, "reference_life")
    assert not litter(small.model)
    assert not validation_errors(small.model)


def bundled():
    """Two walls hold two sets through one IfcPropertySetDefinitionSet, and the third holds them through another."""
    small = Small()
    life = small.pset([], "Pset_ServiceLife", {"ServiceLifeDuration": 10.0})
    other = small.pset([], "Other", {"InstallationDate": "2010-01-01"})
    relations = [
        f"#{9000 + n}=IFCRELDEFINESBYPROPERTIES('{ifcopenshell.guid.new()}',$,$,$,"
        f"({','.join(f'#{wall.id()}' for wall in walls)}),IFCPROPERTYSETDEFINITIONSET((#{life.id()},#{other.id()})));\n"
        for n, walls in enumerate((small.walls[:2], small.walls[2:]))
    ]
    head, end, tail = small.model.to_string().rpartition("ENDSEC;")
    return ifcopenshell.file.from_string(head + "".join(relations) + end + tail), [wall.id() for wall in small.walls]


@pytest.mark.parametrize(("edited", "life"), [(1, 30), (2, 30), (3, 30), (1, None), (2, None), (3, None)])
def test_a_set_of_sets_is_read_edited_and_restored(edited, life):
    model, walls = bundled()
    if "IFCPROPERTYSETDEFINITIONSET($)" in model.to_string():
        pytest.skip("this ifcopenshell drops a set of sets as it reads the file")
    inventory = core.read_inventory(model)
    assert [inventory.content("reference_life", wall) for wall in walls] == [certain(10)] * 3
    value = life and Value(certain(life))
    model.begin_transaction()
    touched = core.apply_change(model, Change(tuple(Edit(wall, "reference_life", value) for wall in walls[:edited])))
    model.end_transaction()
    after = core.read_inventory(reopened(model))
    assert core.patch_inventory(model, inventory, touched).values == after.values
    lives = [after.content("reference_life", wall) for wall in walls]
    assert lives == [life and certain(life)] * edited + [certain(10)] * (3 - edited)
    assert [after.content("installation_date", wall) for wall in walls] == [date(2010, 1, 1)] * 3
    model.undo()
    assert core.read_inventory(model) == inventory
    assert not litter(model)
    assert all(len(model.get_inverse(each)) == 2 for each in model.by_type("IfcPropertySet"))


def steps(small):
    """Each kind of edit in turn."""
    other_profile = "iso" if small.inventory.setting("profile") == "STRICT" else "strict"
    return [
        lambda: small.set([*small.walls, small.type, small.material], "reference_life", "20; 25; 40", source="Sheet"),
        lambda: small.set([*small.walls, small.type, small.material], "reference_life", "25-45"),
        lambda: small.set(small.wall, "reference_life", "(2; 0), (5; 50), (9; 100)"),
        lambda: small.set([small.type, small.system], "design_level", 0.9),
        lambda: small.set(small.site, "maintenance_level_grade", "LOW"),
        lambda: small.set(small.site, "maintenance_level_grade", "HIGH", reason="Caretaker"),
        lambda: small.apply(core.adopt_values(small.inventory)),
        lambda: write_estimates(small.model),
        lambda: small.set(small.project, "prefix", "SE-TRV-X_"),
        lambda: small.apply(core.convert_profile(small.inventory, other_profile)),
        lambda: small.apply(core.clear_estimates(small.inventory)),
        lambda: small.apply(core.keep_groups(small.inventory, [])),
    ]


def with_foreign_values(schema, profile):
    small = Small(schema, profile)
    small.pset(small.walls[1:], "Pset_ServiceLife", {"ServiceLifeDuration": 10.0, "DurationUnit": "Year"})
    small.pset(small.wall, "Other", {"InstallationDate": "2010-01-01"})
    return small


@in_every_dialect
def test_undo_and_redo_restore_the_file_at_each_step(schema, profile):
    small = with_foreign_values(schema, profile)
    states = [lines(small.model)]
    for step in steps(small):
        small.model.begin_transaction()
        step()
        small.model.end_transaction()
        states.append(lines(small.model))
        assert states[-1] != states[-2]
        assert not litter(small.model)
    for state in reversed(states[:-1]):
        small.model.undo()
        assert lines(small.model) == state
    for state in states[1:]:
        small.model.redo()
        assert lines(small.model) == state


@pytest.mark.parametrize("history_size", [64, 0])
@in_every_dialect
def test_a_failed_edit_leaves_the_model_as_it_was(schema, profile, history_size, monkeypatch):
    small, sweep = with_foreign_values(schema, profile), Store.remove_unused
    small.model.set_history_size(history_size)

    def fail_at_the_very_end(store):
        sweep(store)
        raise MemoryError

    for step in steps(small):
        before = lines(small.model)
        with monkeypatch.context() as patch, pytest.raises(MemoryError):
            patch.setattr(Store, "remove_unused", fail_at_the_very_end)
            step()
        assert lines(small.model) == before
        step()
    assert (small.model.transaction, small.model.history) == (None, [])


def test_a_failed_edit_spares_the_rest_of_the_hosts_transaction(monkeypatch):
    small = Small()
    before = lines(small.model)
    small.model.begin_transaction()
    small.set(small.wall, "reference_life", 30)
    monkeypatch.setattr(Store, "remove_unused", lambda store: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        small.set(small.type, "design_level", 0.9)
    small.model.end_transaction()
    assert (small.likely(small.wall), small.value(small.type, "design_level")) == (30, None)
    small.model.undo()
    assert lines(small.model) == before


@pytest.mark.parametrize(
    ("subject", "key", "content", "message"),
    [
        (None, "reference_life", certain(30), "no longer in the model"),
        ("site", "reference_life", certain(30), "cannot be set on"),
        ("history", "reference_life", certain(30), "cannot be set on"),
        ("wall", "reference_life", certain(0), "between one day"),
        ("wall", "reference_life", 30, "not a distribution"),
        ("wall", "is_external", True, "not a field that can be written"),
        ("wall", "installation_date", "2010", "not a date"),
        ("project", "prefix", 5, "Prefix"),
    ],
)
def test_one_bad_edit_refuses_the_whole_change(subject, key, content, message):
    small = Small()
    before = lines(small.model)
    bad = Edit(getattr(small, subject).id() if subject else 99_999, key, Value(content))
    with pytest.raises(Refusal, match=message):
        small.apply(Change((Edit(small.type.id(), "reference_life", Value(certain(30))), bad)))
    assert lines(small.model) == before


def test_a_newer_format_is_read_but_not_written():
    small = Small()
    small.set(small.wall, "reference_life", 30)
    small.property(small.project, "ISO15686_ServiceLifeSettings", "FormatVersion").NominalValue = small.measure(3)
    assert small.likely(small.wall) == 30
    with pytest.raises(Refusal, match="format version 3"):
        small.set(small.wall, "reference_life", 40)


def test_a_change_that_changes_nothing_writes_nothing():
    small = Small()
    before = lines(small.model)
    assert small.clear(small.wall, "reference_life") == write_estimates(small.model) == set()
    assert lines(small.model) == before


@in_every_dialect
def test_each_set_records_who_wrote_it_with_what_and_when(schema, profile):
    small = Small(schema, profile)
    subjects = [small.wall, small.type, small.material]
    first_day = datetime.now(UTC).date()
    change = core.set_value(small.inventory, [each.id() for each in subjects], "reference_life", 30)
    small.apply(change, author="Åsa Berg", organisation="Berg & Co")
    for subject in subjects:
        stamp = small.value(subject).stamp
        assert stamp == Stamp("Åsa Berg", "Berg & Co", f"Service Life {VERSION}", stamp.day)
        assert first_day <= stamp.day <= datetime.now(UTC).date()
    small.set(subjects, "reference_life", 40)
    assert {small.value(subject).stamp.author for subject in subjects} == {""}


@pytest.mark.parametrize("schema", SCHEMAS)
def test_another_tools_value_names_that_tool(schema):
    small = Small(schema)
    small.pset(small.wall, "Other", {"ExpectedLife": 10.0})
    assert small.value(small.wall).stamp == Stamp("Other", "Other firm", "Other tool", date(2020, 9, 13))


def test_a_grade_offers_the_choices_of_the_projects_scale():
    small = Small()
    small.set(small.project, "grade_scale", "BAD=0.5; FINE=1")
    small.set(small.site, "design_level_grade", "bad")
    choices = small.property(small.site, "Pset_ServiceLifeContext", "DesignLevelGrade").EnumerationReference
    assert [each.wrappedValue for each in choices.EnumerationValues] == ["BAD", "FINE"]


def test_both_utilizations_keep_their_own_mode_in_ifc2x3():
    small = Small("IFC2X3")
    small.set(small.wall, "reference_utilization", "0.1; 0.2; 0.9")
    small.set(small.wall, "utilization", "0.1; 0.8; 0.9")
    assert [small.likely(small.wall, key) for key in ("reference_utilization", "utilization")] == [0.2, 0.8]


@pytest.mark.parametrize("text", ["a\0b", "Caf\udce9"])
def test_text_that_ifc_cannot_store_is_refused(text):
    small = Small()
    with pytest.raises(Refusal, match="cannot store"):
        small.set(small.wall, "reference_life", 30, source=text)
    with pytest.raises(Refusal, match="cannot store"):
        small.apply(core.set_value(small.inventory, [small.wall.id()], "reference_life", 30), author=text)
