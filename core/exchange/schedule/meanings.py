"""What a column can mean, and the headings that say so. A stored field gets its column from the table of fields."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from ...fields.table import FIELDS, SERIES_FIELDS, STORED_FIELDS, Field
from ...library.office_columns import FACTOR_COLUMNS, LIFE_HEADINGS, RATE_COLUMNS, ROW_COLUMNS
from ...method.inputs import keys
from ...method.inputs.impacts import COST, INDICATORS
from ...method.inputs.inventory import Kind
from ...support.messages import Refusal
from ...support.text import squash
from ...tables.headings import heading_key, look_up

IGNORE = "ignore"
READ_ONLY = "read-only"  # ends the heading of a result
SOURCE, REASON = "_source", "_reason"  # end the keys of a field's further columns

# These say how a model stores its data, or are results, or have rows of their own.
_NO_COLUMN = {keys.FORMAT_VERSION, keys.PROFILE, keys.PREFIX, keys.WRITTEN_ESTIMATE, keys.EMBEDDED_SEARCH, keys.IMPACTS}
_NO_COLUMN |= {keys.WEATHERING, keys.SITE_WEATHER}
_STATED_LIFE = replace(
    FIELDS[keys.REFERENCE_LIFE], key=keys.STATED_LIFE, label="Stated estimate", on=(Kind.OCCURRENCE,), spellings=(),
    help="An estimate by somebody else, which is used with no factors",
)  # fmt: skip
COLUMN_FIELDS = {
    field.key: field
    for field in (*STORED_FIELDS, _STATED_LIFE)
    if field.key not in _NO_COLUMN and field not in SERIES_FIELDS
}
SETTINGS = {key for key, field in COLUMN_FIELDS.items() if field.on == (Kind.PROJECT,)}
MATCHED_BY = ("global_id", "tag", "name", "type_name", "material", "classification")  # the most telling first
RATES = (*INDICATORS, "replacement_cost")

# In other people's tables these words seldom mean our field.
_MISLEADING = {"Category", "Maintenance", "maintenance_level", "category", "Role", "role"}
_USUAL = {
    keys.REFERENCE_LIFE: LIFE_HEADINGS,
    keys.INSTALLATION_DATE: (
        "Installed", "Installed on", "Install date", "Date installed", "Date of installation", "Year installed",
        "Installation year", "Install year", "Installation", "Einbaudatum", "Einbaujahr", "Baujahr", "Installatiedatum",
        "Bouwjaar", "Date d'installation", "Date de pose", "Installationsdatum", "Installationsår",
    ),
    keys.UTILIZATION: ("Utilisation",),
    keys.REFERENCE_UTILIZATION: ("Reference utilisation",),
    COST: ("Price", "Rate", "Unit cost", "Unit rate", "Unit price", "Kosten", "Preis", "Prijs", "Prix", "Pris"),
    **FACTOR_COLUMNS,
}  # fmt: skip


class Meaning(NamedTuple):
    key: str
    label: str  # also its heading in the schedule
    headings: tuple[str, ...] = ()
    is_offered: bool = True  # the rest are of use only in the schedule


def _field_meanings(field: Field) -> Iterator[Meaning]:
    shares_its_name = field.key in (keys.REFERENCE_UTILIZATION, keys.STATED_LIFE)
    label = {keys.CATEGORY: "Design life category", keys.ROLE: "Role in the building"}.get(field.key, field.label)
    headings = (field.key, *field.spellings, *_USUAL.get(field.key, ()), *(() if shares_its_name else (field.name,)))
    is_offered = bool(field.help) and field.key not in SETTINGS
    yield Meaning(field.key, label, tuple(each for each in headings if each not in _MISLEADING), is_offered)
    for ending in (SOURCE, REASON):
        yield Meaning(field.key + ending, f"{label} {ending[1:]}", is_offered=False)


_ALL = (
    Meaning(IGNORE, "Ignore"),
    Meaning("global_id", "GlobalId", ("GUID", "IfcGUID", "IFC GlobalId", "ExtIdentifier", "ExternalIdentifier")),
    Meaning("tag", "Tag", ("Tag number", "Tag no", "Asset tag", "Element tag", "Mark", "Element ID", "Kennzeichen")),
    Meaning("name", "Name", ("Element", "Element name", "Component", "Asset", "Bauteil", "Naam", "Nom", "Namn")),
    Meaning("type_name", "Type name", ("Type", "Element type", "Product type", "Family and type", "Typ", "Typname")),
    Meaning("material", "Material", ("Material name", "Baustoff", "Materiaal", "Matériau")),
    Meaning("classification", "Classification", (
        "Classification code", "Code", "Uniclass", "Uniclass code", "Uniformat", "Assembly code", "OmniClass", "NL-SfB",
        "DIN 276", "Kostengruppe",
    )),
    Meaning("kind", "Kind of subject", is_offered=False),
    Meaning("part", "Part of the element"),
    Meaning("exported", "As exported", is_offered=False),
    Meaning("namesake", "Namesake", is_offered=False),
    *(meaning for field in COLUMN_FIELDS.values() for meaning in _field_meanings(field)),
    Meaning("life_unit", "Unit of the life", ("Life unit", "DurationUnit")),
    Meaning("lowest", "Lowest life", ROW_COLUMNS["lowest"]),
    Meaning("highest", "Highest life", ROW_COLUMNS["highest"]),
    Meaning("source", "Source", ROW_COLUMNS["source"]),
    Meaning("reason", "Reason"),
    Meaning("inspected", "Inspection date", (
        "Inspected", "Inspected on", "Date inspected", "Date of inspection", "Survey date", "Surveyed", "Surveyed on",
        "AssessmentDate", "Last inspection", "Inspektionsdatum", "Inspectiedatum",
    )),
    Meaning("score", "Score", (
        "Condition", "Condition score", "Condition grade", "Condition rating", "Rating", "AssessmentCondition",
        "Measured value", "Zustand", "Conditie", "Conditiescore", "État", "Skick", "Tilstandsgrad",
    )),
    Meaning("criterion", "Criterion"),
    Meaning("scale", "Scale", ("Score scale",)),
    Meaning("unit", "Measured unit"),
    Meaning("as_new", "As new"),
    Meaning("limit", "Limit"),
    Meaning("inspector", "Inspector", ("Surveyor", "Inspected by", "Surveyed by")),
    Meaning("note", "Note", (*ROW_COLUMNS["remark"], "Comments")),
    Meaning("replacement_cost", "Replacement cost"),
    *(Meaning(key, headings[0], (*headings, *_USUAL.get(key, ()))) for key, headings in RATE_COLUMNS.items()),
    *(
        Meaning(key, label, is_offered=False)
        for key, label in {
            "replaced": "Replaced on", "old_installed": "Old part installed", "dated_by": "Old part dated by",
            "old_product": "Old product", "old_life": "Old reference life", "series": "Series",
            "quantity": "Series holds", "stamp": "Time UTC", "reading": "Reading",
        }.items()
    ),
)  # fmt: skip
MEANINGS = {meaning.key: meaning for meaning in _ALL}
_BY_HEADING = {heading_key(heading): each.key for each in _ALL[1:] for heading in (*each.headings, each.label)}
_OURS_ONLY = {each.key for each in _ALL if not each.is_offered} - {"kind", keys.CURRENCY}


def column_meanings() -> list[tuple[str, str]]:
    """Return what a heading can be mapped to, each as its key and a label for a menu."""
    return [(each.key, each.label) for each in _ALL if each.is_offered]


def recognise(heading: str, is_schedule: bool = False) -> str | None:
    if READ_ONLY in heading.casefold():
        return IGNORE
    meaning = look_up(heading, _BY_HEADING)[0]
    return None if meaning in _OURS_ONLY and not is_schedule else meaning


def qualifiers_of(heading: str) -> list[str]:
    return look_up(heading, _BY_HEADING)[1]


def parse_meaning(text: str) -> str:
    """Return the key of a meaning, given that key, its label or one of its headings."""
    if squash(text) in ("", IGNORE):
        return IGNORE
    if meaning := text if text in MEANINGS else recognise(text, is_schedule=True):
        return meaning
    raise Refusal("no-such-meaning", text=text, options=", ".join((key for key, _ in column_meanings())))


def holds_values(meanings: Collection[str]) -> bool:
    return any(each in COLUMN_FIELDS or each in (*RATES, "score", "replaced", "reading", "lowest") for each in meanings)
