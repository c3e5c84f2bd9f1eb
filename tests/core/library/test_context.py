import pytest

from service_life.core.library.grade_suggestions import site_presets, suggest_grades
from service_life.core.method.inputs.factors import DEFAULT_SCALE, FACTORS, grade_number

KEY = {factor.letter: factor.grade_key for factor in FACTORS}
DAMP, BUSY = {"D": "LOW"}, {"F": "LOW"}


@pytest.mark.parametrize(
    ("name", "grades"),
    [
        *((name, DAMP) for name in ("Bathroom 2", "Gästebad", "badkamer", "Salle de bains", "Badrum", "Plant room")),
        *((name, DAMP | BUSY) for name in ("Kitchen", "Teeküche", "keuken", "Cuisine", "Kök", "Tiefgarage")),
        *((name, {"D": "VERYLOW"}) for name in ("Swimming pool", "Schwimmbad", "Piscine")),
        ("Flur EG", BUSY),
        *((name, {}) for name in ("Bedroom", "Typing pool", "Badminton hall", "Büro", "")),
    ],
)
def test_room_names(made, name, grades):
    made.rooted("IfcSpace", Name="1.04", LongName=name)
    suggested = {each.key: each.grade for each in suggest_grades(made.inventory())}
    assert suggested == {KEY[letter]: grade for letter, grade in grades.items()}


def test_a_stated_grade_is_left_alone(made):
    kitchen = made.rooted("IfcSpace", Name="Kitchen")
    made.state(kitchen, KEY["D"], "HIGH")
    (suggestion,) = suggest_grades(made.inventory())
    assert suggestion[:3] == (kitchen.id(), KEY["F"], "LOW")
    assert suggestion.because.endswith('(name has "kitchen")')


def test_a_zones_grade_is_not_overruled(made):
    zone = made.rooted("IfcZone", Name="Wet rooms")
    made.rooted("IfcRelAssignsToGroup", RelatedObjects=[made.rooted("IfcSpace", Name="Bath")], RelatingGroup=zone)
    made.state(zone, KEY["D"], "VERYLOW")
    assert suggest_grades(made.inventory()) == []


def test_site_presets_grade_the_outdoor_environment():
    numbers = {
        each.name: {key: grade_number(DEFAULT_SCALE, grade) for key, grade in each.grades} for each in site_presets()
    }
    expected = {"coastal": 0.9, "seafront": 0.8, "industrial": 0.9, "upland": 0.9, "ordinary": 1.0, "sheltered": 1.1}
    assert numbers == {name: {KEY["E"]: number} for name, number in expected.items()}
