import csv
from pathlib import Path

import pytest
from ifcopenshell.ifcopenshell_wrapper import schema_by_name

from service_life import core
from service_life.core.library.catalogue import load_library, shipped_libraries
from service_life.core.library.facts import LAYER, bare_class
from service_life.core.library.proposals import propose
from service_life.core.library.rulebook import rulebook
from service_life.core.library.shipped import read_toml
from service_life.core.library.words import Words, fold

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3_ADD2")
with (Path(__file__).parent / "made_up_elements.csv").open(encoding="utf-8", newline="") as file:
    MADE_UP = [tuple(row.values()) for row in csv.DictReader(file)]
# With no name or material these could be anything, or are civil works that no library lists.
UNKNOWN_BY_CLASS = """Bearing Borehole BuildingElementPart BuildingElementProxy BuiltElement CivilElement Course
EarthworksElement EarthworksFill ElementAssembly GeographicElement Geomodel Geoslice GeotechnicalStratum
ImpactProtectionDevice LiquidTerminal MooringDevice NavigationElement Rail ReinforcedSoil Signal TrackElement Vehicle
VibrationDamper"""


def entities(schema, root):
    pending = [schema_by_name(schema).declaration_by_name(root)]
    while pending:
        yield (entity := pending.pop())
        pending += entity.subtypes()


def test_every_rule_cites_rows_that_exist():
    book = rulebook()
    cited = {row for thing in book.things for rule in thing.rules for row in (*rule.rows, *rule.near)}
    cited |= {row for rows in book.alternatives for row in rows}
    cited |= {*book.public_rows, *book.public_rows.values()}
    assert cited
    assert cited - {f"{row.library} {row.item}" for each in shipped_libraries() for row in each.rows} == set()


def test_every_rule_uses_terms_of_the_vocabulary():
    book = rulebook()
    clauses = [clause for thing in book.things for rule in thing.rules for clause in rule.when]
    terms = {term for clause in clauses for term in clause.removeprefix("!").split("|")}
    assert terms - {*book.flags, *book.materials, *book.qualities} == set()


def test_rule_files_have_no_misspelt_keys():
    things = [
        each
        for name in read_toml("rules/vocabulary.toml")["order"]
        for each in read_toml(f"rules/{name}.toml").values()
    ]
    known = "classes within words weak_words codes rules rows near core fabric look last_resort thickest nature side"
    assert {key for thing in things for key in thing} == {*known.split(), "alone", "made_of", "like", "needs", "target"}
    assert {key for thing in things for rule in thing.get("rules", ()) for key in rule} == {"when", "rows", "near"}


def test_every_rule_names_classes_and_predefined_types_of_a_schema():
    known = {LAYER}
    for entity in (
        each for schema in SCHEMAS for root in ("IfcElement", "IfcElementType") for each in entities(schema, root)
    ):
        known.add(name := bare_class(entity.name()))
        for attribute in entity.all_attributes():
            if attribute.name() == "PredefinedType":
                known |= {
                    f"{name}.{item}" for item in attribute.type_of_attribute().declared_type().enumeration_items()
                }
    named = {part for thing in rulebook().things for each in thing.classes | thing.within for part in each.split("<")}
    assert named - known == set()


@pytest.mark.parametrize(("ifc_class", "name", "material", "code", "row"), MADE_UP)
def test_made_up_element(made, ifc_class, name, material, code, row):
    assert made.rows(made.element(ifc_class, name, material, code=code)) == [row or None]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_class_alone_gives_a_life(maker, filled, schema):
    made = maker(schema)
    for entity in entities(schema, "IfcElement"):
        if not entity.is_abstract():
            made.element(entity.name())
    inventory = filled(made.inventory())
    lives = {
        bare_class(inventory.subjects[id_].ifc_class): r.estimated_life
        for id_, r in core.assess(inventory).results.items()
    }
    assert {name for name, life in lives.items() if life is None} == set(UNKNOWN_BY_CLASS.split()) & set(lives)


def test_in_ifc2x3_the_type_says_what_a_flow_terminal_is(maker):
    made = maker("IFC2X3")
    toilet = made.element("IfcFlowTerminal", of_type=made.rooted("IfcSanitaryTerminalType", PredefinedType="TOILETPAN"))
    light = made.element("IfcFlowTerminal", of_type=made.rooted("IfcLightFixtureType"))
    assert made.rows(toilet) + made.rows(light) == ["HUD 3.4.1.3.5", "HUD 3.4.4.3.4"]


def test_a_system_gives_the_trade_of_an_untyped_segment(maker):
    made = maker("IFC2X3")
    segment = made.element("IfcFlowSegment", "S1")
    made.rooted(
        "IfcRelAssignsToGroup", RelatedObjects=[segment], RelatingGroup=made.rooted("IfcSystem", Name="Zuluft 1")
    )
    assert made.rows(segment) == ["HUD 3.4.3.1.13"]


def test_an_assembly_is_structure_only_if_its_parts_are(made):
    frame, heap = made.element("IfcElementAssembly"), made.element("IfcElementAssembly")
    made.element("IfcBeam", whole=frame)
    made.element("IfcBuildingElementProxy", whole=heap)
    assert made.rows(frame) + made.rows(heap) == ["RICS 3", None]


def test_rooms_decide_between_dwellings_and_shared_areas(made):
    carpet = made.element("IfcCovering.FLOORING", "Carpet")
    made.rooted("IfcSpace", Name="Office 1")
    assert made.rows(carpet) == ["HUD 3.7.1.1.11"]
    made.rooted("IfcSpace", Name="Bedroom")
    assert made.rows(carpet) == ["HUD 3.7.2.1.11"]


def test_the_order_of_the_libraries_decides(made):
    window = made.element("IfcWindow", material="Aluminium")
    assert made.rows(window, map(load_library, ["RICS", "HUD"])) == ["RICS 7"]
    assert made.rows(window, map(load_library, ["eLCA", "HUD"])) == ["eLCA 334"]
    assert made.rows(window, [load_library("ABBV")]) == [None]


def test_a_match_says_why_and_a_stand_in_is_less_confident(made):
    made.element("IfcWindow", "Oak window")
    made.element("IfcFlowTerminal", "X")
    window, terminal = (each.matches for each in propose(made.inventory(), shipped_libraries()))
    assert window[0].because == 'Window: IfcWindow; name has "window"; name has "oak"'
    assert "The nearest row" in terminal[0].because
    assert terminal[0].confidence < 0.5 < window[0].confidence
    assert [each.confidence for each in window] == sorted((each.confidence for each in window), reverse=True)


@pytest.mark.parametrize(
    ("words", "text", "hit"),
    [
        ("*tür", "Holz_AußenTür2", "tuer"),
        ("*tür", "Haustuer", "haustuer"),
        ("*tür", "Armatur", ""),
        ("*fönster", "Trafonster", "trafonster"),
        ("sky light", "SKYLIGHTS", "skylights"),
        ("door, -door stop", "Door stop", ""),
        ("door", "Outdoor", ""),
    ],
)
def test_words(words, text, hit):
    assert Words(words).find(fold(text)) == hit
