"""Files written by format version 1, which every later release must open. Never write them again."""

from datetime import date
from pathlib import Path

import pytest

from ifc_support import DIALECTS, litter, results, template_breaches, validation_errors, with_every_field
from service_life import core
from service_life.core.ifc.fields import STORED_FIELDS
from service_life.core.method.distribution import Table, Triangle, certain
from service_life.core.method.history import Criterion, DatedBy, Inspection, Replacement, Trigger
from service_life.core.method.impacts import CARBON, COST, Impact, Per, Timing
from service_life.core.method.readings import Quantity, Series
from service_life.core.method.scales import TG, ConditionScale, Gauge

FOLDER = Path(__file__).parents[2] / "fixtures" / "format-1"
OFFICE = ConditionScale("Office: New; Worn; Spent", 0, 2, ("New", "Worn", "Spent"))
DAMP = Gauge("%", 10, 20)
SURVEY = (Inspection(date(2020, 1, 1), (Criterion("Condition", "TG1", TG),)),)
STATED = {
    "Project": {
        "format_version": 1,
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
        "reference_life": Table((20, 30, 50), (0, 0.5, 1)),
        "quality_of_components": certain(1.1),
        "design_level": Triangle(0.8, 0.9, 1.2),
        "work_execution_level": Table((0.9, 1.1), (0, 1)),
        "design_level_grade": "NORMAL",
        "reference_utilization": certain(0.125),
        "outer_face": "LAST",
        "category": "PERMANENT",
        "triggers": (Trigger("Damp", DAMP, "14", "18"),),
        "impacts": (
            Impact(COST, Triangle(400, 450, 520), per=Per.AREA, source="Quote"),
            Impact(CARBON, certain(60), source="Declaration"),
            Impact("WaterConsumption", Table((1, 3), (0, 1)), "DISPOSAL"),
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
                Quantity.MEASURED,
                (1704067200, 1704067260, 1704157200),
                (0, 0.25, 1.5),
                Gauge("mm", 0, 5),
            ),
            Series("Run hours", Quantity.METER, (1704067200, 1704096000, 1704124800), (7, 8, 9)),
        )
    },
}
# 25 x 1.1 x 0.9 x 0.8 x 1.2 x 0.5 x 1.25 x 0.75 x 1.5 x 0.5 x 1.25, and 30 x 1.1 x 0.9 x 1.2 x 0.5 x 0.75 x 1.5 x 1.25
ESTIMATES = {"Wall A": 10.4414, "Wall B": 25.0594, "Wall C": 25.0594}


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_a_version_1_file_opens_whole(schema, profile):
    model = core.open_model(FOLDER / f"{schema.lower()}-{profile}.ifc")
    inventory = core.read_inventory(model)
    values = {inventory.subjects[id_].name: dict(stated) for id_, stated in inventory.values.items()}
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
    assert profile == "iso" or not template_breaches(small.model)
