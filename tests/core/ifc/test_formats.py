"""Files written by each format version, which every later release must open. Never write them again."""

from datetime import date
from pathlib import Path

import pytest

from ifc_checks import litter, shared_entities, template_breaches, validation_errors
from ifc_support import DIALECTS, lines, reopened, results, statements, with_every_field
from service_life import core
from service_life.core.building.stored_search import stored_search
from service_life.core.fields.table import STORED_FIELDS
from service_life.core.method.inputs.history import Criterion, DatedBy, Inspection, Replacement, Trigger
from service_life.core.method.inputs.impacts import CARBON, COST, Impact, Per, Timing
from service_life.core.method.inputs.readings import ReadingKind, Series
from service_life.core.method.inputs.scales import TG, ConditionScale, Gauge
from service_life.core.method.numbers.distribution import CumulativeTable, Triangle, certain
from sheet_support import preview

FOLDER = Path(__file__).parents[2] / "fixtures"
OFFICE = ConditionScale("Office: New; Worn; Spent", 0, 2, ("New", "Worn", "Spent"))
DAMP = Gauge("%", 10, 20)
SURVEY = (Inspection(date(2020, 1, 1), (Criterion("Condition", "TG1", TG),)),)
STATED = {
    "Project": {
        "prefix": "SE-TRV-X_",
        "grade_scale": (("VERYLOW", 0.5), ("LOW", 0.75), ("NORMAL", 1), ("HIGH", 1.25), ("VERYHIGH", 1.5)),
        "condition_scale": OFFICE,
        "grade_spread": certain(0.05),
        "confidence": certain(0.9),
        "completion_date": date(2012, 6, 30),
        "as_of_date": date(2025, 1, 1),
        "assume_replaced": True,
        "libraries": ("hud", "rics"),
        "replaceable_life": certain(30),
        "services_life": certain(18),
        "maintainable_life": certain(0.5),
        "study_start": 2030,
        "study_period": 50,
        "discount_rate": 0.035,
        "currency": "SEK",
        "replace_cover": True,
        "fractional_count": False,
        "maintenance_level_grade": "HIGH",
    },
    "Site": {"outdoor_environment_grade": "VERYLOW"},
    "Building": {"design_life": Triangle(50, 60, 100), "in_use_conditions_grade": "NORMAL"},
    "Storey": {"work_execution_level_grade": "LOW"},
    "Room": {"utilization": Triangle(0.1, 0.125, 0.5), "inspections": SURVEY},
    "Asset": {"inspections": SURVEY},
    "Zone": {"indoor_environment_grade": "VERYHIGH"},
    "System": {"in_use_conditions": certain(1.2), "maintenance_level": certain(0.5)},
    "Brick": {"reference_life": certain(19.8), "impacts": (Impact(CARBON, certain(-0.2), per=Per.MASS),)},
    "Wall type": {
        "reference_life": CumulativeTable((20, 30, 50), (0, 0.5, 1)),
        "quality_of_components": certain(1.1),
        "design_level": Triangle(0.8, 0.9, 1.2),
        "work_execution_level": CumulativeTable((0.9, 1.1), (0, 1)),
        "design_level_grade": "NORMAL",
        "reference_utilization": certain(0.125),
        "outer_face": "LAST",
        "category": "PERMANENT",
        "triggers": (Trigger("Damp", DAMP, "14", "18"),),
        "impacts": (
            Impact(COST, Triangle(400, 450, 520), per=Per.AREA, source="Quote"),
            Impact(CARBON, certain(60), source="Declaration"),
            Impact("WaterConsumption", CumulativeTable((1, 3), (0, 1)), "DISPOSAL"),
            Impact(COST, certain(45), "MAINTENANCE", Per.AREA, "", "Ölning", Timing(6)),
            Impact(CARBON, certain(1.5), "MAINTENANCE", Per.AREA, "", "Ölning", Timing(6)),
        ),
    },
    "Wall A": {
        "reference_life": Triangle(20, 25, 40),
        "indoor_environment": certain(1),
        "outdoor_environment": certain(0.8),
        "quality_of_components_grade": "HIGH",
        "exposure": "EXPOSED",
        "installation_date": date(2010, 4, 21),
        "accepted_findings": '{"short-life": "Agreed"}',
        "impacts": (
            Impact("TotalPrimaryEnergyConsumption", certain(12), "TRANSPORT", Per.LENGTH),
            Impact(CARBON, certain(0.8), "MAINTENANCE", activity="Washing", timing=Timing(1, 2, 3)),
        ),
    },
    "Wall B": {
        "installation_date": date(2016, 3, 1),
        "replacements": (Replacement(date(2016, 3, 1), date(2012, 6, 30), DatedBy.ASSUMED, "Wall type", 30, "Frost"),),
        "inspections": (
            Inspection(date(2015, 1, 1), (Criterion("Condition", "7", ConditionScale("10 to 1", 10, 1)),)),
            Inspection(
                date(2024, 1, 1),
                (Criterion("Condition", "Worn", OFFICE), Criterion("Damp", "14", DAMP)),
                "Åsa",
                "North side",
            ),
        ),
    },
    "Wall C": {
        "readings": (
            Series(
                "Crack width",
                ReadingKind.MEASURED,
                (1704067200, 1704067260, 1704157200),
                (0, 0.25, 1.5),
                Gauge("mm", 0, 5),
            ),
            Series("Run hours", ReadingKind.METER, (1704067200, 1704096000, 1704124800), (7, 8, 9)),
        )
    },
}
# 25 x 1.1 x 0.9 x 0.8 x 1.2 x 0.5 x 1.25 x 0.75 x 1.5 x 0.5 x 1.25, and 30 x 1.1 x 0.9 x 1.2 x 0.5 x 0.75 x 1.5 x 1.25
ESTIMATES = {"Wall A": 10.4414, "Wall B": 25.0594, "Wall C": 25.0594}


TITLE_BLOCK = ("Sample house", "Sample client", "Åsa Berg", "P01")


@pytest.mark.parametrize(("version", "is_edited"), [(1, False), (1, True), (2, False)])
@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_a_released_file_opens_whole(schema, profile, version, is_edited):
    model = core.open_model(FOLDER / f"format-{version}" / f"{schema.lower()}-{profile}.ifc")
    if is_edited:
        model = reopened(upgraded(model))
    inventory = core.read_inventory(model)
    values = {inventory.subjects[id_].name: dict(stated) for id_, stated in inventory.values.items()}
    assert values["Project"].pop("format_version").content == (2 if is_edited else version)
    if version == 2:
        assert core.fill_title_block([model])[:4] == TITLE_BLOCK
        assert [inventory.subjects[id_].name for id_ in next(iter(stored_search(inventory).enclosures.items()))] == [
            "Wall B",
            "Wall A",
        ]
        values["Project"] = {
            key: each for key, each in values["Project"].items() if not key.startswith(("report", "embedded"))
        }
    written = {name: values[name].pop("written_estimate").content.likely for name in ESTIMATES}
    assert (model.schema, values["Project"].pop("profile").content) == (schema, profile.upper())
    assert {name: {key: value.content for key, value in each.items()} for name, each in values.items()} == STATED
    assert written == pytest.approx(ESTIMATES, abs=0.002)
    assert [life for _, life, _ in results(model).values()] == pytest.approx(list(ESTIMATES.values()), abs=1e-4)
    life = values["Wall A"]["reference_life"]
    assert (life.source, life.reason) == ("Data sheet, p. 3", "Öl-treated oak")
    assert (life.stamp.author, life.stamp.organisation) == ("Åsa Berg", "Berg & Co")
    assert not inventory.doubts


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_every_field_as_written_today_keeps_the_schemas_rules(schema, profile):
    small = with_every_field(schema, profile)
    assert {key for stated in small.inventory.values.values() for key in stated} == {f.key for f in STORED_FIELDS}
    assert not validation_errors(small.model, express_rules=True)
    assert not litter(small.model)
    assert not shared_entities(small.model)
    assert profile == "iso" or not template_breaches(small.model)


def upgraded(model):
    """After an edit, and one that takes it back."""
    for verb in (lambda *where: core.set_value(*where, "B"), core.clear_value):
        inventory = core.read_inventory(model)
        core.apply_change(model, verb(inventory, [inventory.project_id], "report_revision"))
    return model


@pytest.mark.parametrize("name", ["shared-ifc2x3.ifc", "shared-ifc4-no-owner.ifc"])
def test_the_next_edit_separates_what_version_1_shared(name):
    model = core.open_model(FOLDER / "format-1" / name)
    before, text = core.read_inventory(model), lines(model)
    assert shared_entities(model)
    model.begin_transaction()
    upgraded(model)
    model.end_transaction()
    saved = reopened(model)
    after = core.read_inventory(saved)
    assert statements(after) == statements(before) | {(before.project_id, "format_version"): (2, "", "")}
    walls = [wall.id() for wall in model.by_type("IfcWall")]
    stamps = [
        [{key: value.stamp for key, value in each.stated(id_).items()} for id_ in walls] for each in (before, after)
    ]
    assert stamps[0] == stamps[1]
    assert (shared_entities(saved), litter(saved)) == ([], [])
    assert not validation_errors(saved, express_rules=True)
    assert [table.DefinedUnit.Name for table in saved.by_type("IfcPropertyTableValue")] == ["percent"] * 2
    assert len(saved.by_type("IfcPersonAndOrganization")) == (0 if "no-owner" in name else 2)
    model.undo()
    assert core.read_inventory(model) == before
    assert lines(model).keys() == text.keys()


def test_a_placeholder_that_already_owns_a_wall_stays():
    model = core.open_model(FOLDER / "format-1" / "shared-ifc4-no-owner.ifc")
    (user,) = model.by_type("IfcPersonAndOrganization")
    tool = model.create_entity(
        "IfcApplication", model.create_entity("IfcOrganization", Name="Other"), "1", "Other", "Other"
    )
    model.by_type("IfcWall")[0].OwnerHistory = model.create_entity("IfcOwnerHistory", user, tool, CreationDate=1)
    assert upgraded(model).by_type("IfcWall")[0].OwnerHistory.OwningUser.ThePerson.FamilyName == "Not stated"


def test_doubts_that_version_1_accepted_stay_accepted_but_for_a_stale_estimate():
    inventory = core.read_inventory(core.open_model(FOLDER / "format-1" / "accepted-doubts.ifc"))
    doubts = [each for each in core.find_findings(core.assess(inventory)) if each.kind == "doubtful-data"]
    codes = {each.accepted_as.split()[0]: each.note for each in doubts}
    assert codes.pop("stale-estimate") is None
    assert codes == dict.fromkeys(
        [
            "circle",
            "repeated-id",
            "unusual-factor",
            "unknown-grade",
            "far-from-reference",
            "full-time",
            "unmarked-structure",
            "unused-score",
            "never-running",
            "outlives",
            "skipped",
            "clash",
        ],
        "Agreed",
    )
    assert all(each.note for each in doubts if not each.accepted_as.startswith("stale"))
    reopening = core.reopen_findings(inventory, doubts)
    assert not any(each.note for each in core.find_findings(core.assess(inventory.after(reopening))))


def test_a_schedule_of_version_1_does_not_bring_back_a_value_that_was_cleared():
    model = core.open_model(FOLDER / "format-1" / "ifc4-iso.ifc")
    core.apply_change(
        model, core.clear_value(core.read_inventory(model), [model.by_type("IfcWallType")[0].id()], "design_level")
    )
    assert preview(model, FOLDER / "format-1" / "ifc4-iso-schedule.csv").differences == ()


def test_the_upgrade_keeps_a_first_user_who_has_a_name():
    model = core.open_model(FOLDER / "format-1" / "shared-ifc4-no-owner.ifc")
    (user,) = model.by_type("IfcPersonAndOrganization")
    user.ThePerson.FamilyName = "Berg"
    assert upgraded(model).by_type("IfcPersonAndOrganization")[0].ThePerson.FamilyName == "Berg"
