"""The one table of stored fields. Reading, writing, converting, carrying over, IDS and the manual all follow it."""

from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import Any

from ..method.inputs import keys
from ..method.inputs.factors import FACTORS, Factor
from ..method.inputs.inventory import PLACES, Kind
from ..method.lives.inputs_search import FACTOR_KEYS
from ..method.plan.forecasts import BR18, LATEST_START, LONGEST_PERIOD
from ..support.messages import Refusal, about
from . import psets
from .impact_kinds import CountBetween, Currency, DiscountRate, Impacts
from .kinds import Choice, Count, Day, Flag, FreeText, Grade, Label, Names, Phase, Prefix, Scale, ValueKind, Year
from .number_kinds import Life, Ratio, Share
from .part_kinds import PartRecords, RoleKind
from .plan_kinds import Assumptions, PlainFigure
from .record_kinds import Inspections, Readings, Records, Replacements, ScaleKind, SeriesKind, Triggers

FORMAT_VERSION = 2
DEFAULT_PREFIX = "ISO15686_"
ISO, STRICT = "ISO", "STRICT"

_PRODUCTS = (Kind.OCCURRENCE, Kind.TYPE)
_INSPECTED = (Kind.OCCURRENCE, Kind.SYSTEM, Kind.ASSET, Kind.SPACE)


class DataGroup(StrEnum):
    """The parts of our data that a delivery copy can keep or leave out."""

    LIVES = "lives"
    FACTORS = "factors"
    CONTEXT = "context"
    DATES = "dates"
    ESTIMATES = "estimates"
    TARGETS = "targets"
    CONDITION = "condition"
    RATES = "rates"
    NOTES = "notes"  # also the reason of every other value, and the notes of inspections and replacements
    SETTINGS = "settings"


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    name: str  # of the property
    kind: ValueKind
    on: tuple[Kind, ...]
    group: DataGroup | None = None  # None for a fact that is only read
    iso: str = psets.OWN  # the set that holds it under each profile
    strict: str = psets.OWN
    ifc4x3: str = ""  # a standard set that only IFC4X3 has, and that wins there
    native: str = ""  # its IfcServiceLifeFactor type, for IFC2X3 under the strict profile
    also_in: tuple[str, ...] = ()  # sets in which other tools put it
    spellings: tuple[str, ...] = ()  # its names in a set of any name
    series_names: tuple[str, ...] = ()  # its names in another tool's performance history
    help: str = ""

    def parse(self, text: str) -> Any:
        """Parse and check what a user typed."""
        with about(self.label):
            if not text.strip():
                raise Refusal("no-value")
            content = self.kind.parse(text)
        self.check(content)
        return content

    def check(self, content: Any) -> None:
        with about(self.label):
            self.kind.check(content)

    def text(self, content: Any) -> str:
        return self.kind.text(content)


def _factor_fields(factor: Factor) -> tuple[Field, Field]:
    name = factor.key.title().replace("_", "")
    return (
        Field(factor.key, f"{factor.label} factor", name, Ratio(), (*_PRODUCTS, Kind.SYSTEM), DataGroup.FACTORS,
              iso=psets.LIFE, native=f"{factor.letter}_{name.upper()}",
              also_in=("Pset_ServiceLifeFactors", "IfcServiceLifeFactor"),
              help="Multiplies the reference life. 1 is neutral, and 0.8 to 1.2 is usual"),
        Field(factor.grade_key, f"{factor.label} grade", f"{name}Grade", Grade(), (*_PRODUCTS, *PLACES),
              DataGroup.CONTEXT, iso=psets.CONTEXT, strict=psets.OWN_CONTEXT, also_in=(psets.LIFE,),
              help="The project's scale turns it into a factor. The nearest grade to an element counts"),
    )  # fmt: skip


def _setting(
    key: str, label: str, name: str, kind: ValueKind, help: str, group: DataGroup = DataGroup.SETTINGS
) -> Field:
    return Field(key, label, name, kind, (Kind.PROJECT,), group, iso=psets.SETTINGS, strict=psets.SETTINGS, help=help)


def _fact(key: str, label: str, kind: ValueKind, *spellings: str, on: tuple[Kind, ...] = _PRODUCTS) -> Field:
    return Field(key, label, spellings[0], kind, on, spellings=spellings)


_TABLE = (
    Field(keys.REFERENCE_LIFE, "Reference life", "ServiceLifeDuration", Life(), (*_PRODUCTS, Kind.MATERIAL),
          DataGroup.LIVES, iso=psets.LIFE, strict=psets.LIFE,
          spellings=("ServiceLifeDuration", "ExpectedLife", "COBie.Type.ExpectedLife", "ServiceLife",
                     "ExpectedServiceLife", "ReferenceServiceLife", "ServiceLifeDuration_OP"),
          help="How long the product lasts in reference conditions: 30, 6 months, a range 20-30, or 18; 25; 35"),
    *(field for factor in FACTORS for field in _factor_fields(factor)),
    Field(keys.REFERENCE_UTILIZATION, "Reference utilization", "Utilization", Ratio(1), _PRODUCTS, DataGroup.FACTORS,
          iso=psets.LIFE, help="The share of the time in use that the reference life assumes: 0.125 or 12.5%"),
    Field(keys.UTILIZATION, "Utilization", "Utilization", Ratio(1), (*_PRODUCTS, *PLACES), DataGroup.CONTEXT,
          iso=psets.CONTEXT, strict=psets.OWN_CONTEXT, help="The share of the time in use here: 0.15 or 15%"),
    Field(keys.EXPOSURE, "Exposure", "Exposure", Choice("ServiceLifeExposure", (keys.EXPOSED, keys.SHELTERED)),
          _PRODUCTS, DataGroup.CONTEXT, help="Whether the outdoor grade of the site reaches it"),
    Field(keys.OUTER_FACE, "Outer face", "OuterFace", Choice("ServiceLifeFace", (keys.FIRST_LAYER, keys.LAST_LAYER)),
          _PRODUCTS, DataGroup.CONTEXT, help="Which layer of the model's layer set meets the weather"),
    Field(keys.WEATHERING, "Weathering", "Weathering", ValueKind(), (Kind.OCCURRENCE,), DataGroup.CONTEXT),
    Field(keys.INSTALLATION_DATE, "Installation date", "InstallationDate", Day(), (Kind.OCCURRENCE,), DataGroup.DATES,
          ifc4x3=psets.INSTALLATION, spellings=("InstallationDate", "COBie.Component.InstallationDate"),
          help="When it was put in: YYYY-MM-DD, or just the year"),
    Field(keys.WRITTEN_ESTIMATE, "Written estimate", "WrittenEstimate", Life(is_limited=False), (Kind.OCCURRENCE,),
          DataGroup.ESTIMATES, iso=psets.ESTIMATE, strict=psets.ESTIMATE),
    Field(keys.DESIGN_LIFE, "Design life", "DesignLife", Life(),
          (*_PRODUCTS, Kind.SYSTEM, Kind.BUILDING, Kind.PROJECT), DataGroup.TARGETS,
          spellings=("DesignLife", "Lifespan Requirements", "ServiceLifeDuration_SPE"),
          help="How long it is required to last"),
    Field(keys.CATEGORY, "Category", "DesignLifeCategory",
          Choice("ServiceLifeCategory", ("PERMANENT", "REPLACEABLE", "SERVICES", "MAINTAINABLE")), _PRODUCTS,
          DataGroup.TARGETS, help="Decides its design life where none is stated. It follows from the role"),
    Field(keys.ROLE, "Role", "ServiceLifeRole", RoleKind(), (*_PRODUCTS, Kind.MATERIAL), DataGroup.CONTEXT,
          help="The job that it does. Decoration is upkeep, and what is out of scope is in no count, finding or plan"),
    Field(keys.RATED_PART, "Rated part", "RatedPart", FreeText(), _PRODUCTS, DataGroup.RATES,
          help="A rate for the whole element is paid when this part is replaced"),
    Field(keys.ACCEPTED_FINDINGS, "Accepted findings", "AcceptedFindings", ValueKind(),
          (*_PRODUCTS, Kind.MATERIAL, Kind.SYSTEM, Kind.ASSET, *PLACES), DataGroup.NOTES),
    Field(keys.INSPECTIONS, "Inspections", "<Criterion>", Inspections(), _INSPECTED, DataGroup.CONDITION,
          iso=psets.INSPECTIONS, strict=psets.INSPECTIONS),
    Field(keys.REPLACEMENTS, "Replacements", "ActualServiceLife", Replacements(), (Kind.OCCURRENCE,),
          DataGroup.CONDITION, iso=psets.REPLACEMENTS, strict=psets.REPLACEMENTS),
    Field(keys.READINGS, "Readings", "<Series>", Readings(), (Kind.OCCURRENCE,), DataGroup.CONDITION,
          iso=psets.READINGS, strict=psets.READINGS),
    Field(keys.TRIGGERS, "Triggers", "ConditionTriggers", Triggers(),
          (*_PRODUCTS, Kind.SYSTEM, Kind.ASSET, Kind.SPACE, Kind.PROJECT), DataGroup.CONDITION),
    Field(keys.IMPACTS, "Cost and carbon", "<Indicator>", Impacts(), (*_PRODUCTS, Kind.MATERIAL), DataGroup.RATES,
          iso=psets.IMPACT_VALUES, strict=psets.IMPACT_VALUES),
    _setting(keys.FORMAT_VERSION, "Format version", "FormatVersion", Count(), ""),
    _setting(keys.PROFILE, "Profile", "Profile", Choice("ServiceLifeProfile", (ISO, STRICT)),
             "ISO follows ISO 15686-4 to the letter. Strict keeps to buildingSMART's templates, for validators"),
    _setting(keys.PREFIX, "Prefix", "Prefix", Prefix(), "Starts the names of this add-on's own property sets"),
    _setting(keys.GRADE_SCALE, "Grade scale", "GradeScale", Scale(), "The factor that each grade stands for"),
    _setting(keys.GRADE_SPREAD, "Grade spread", "GradeSpread", Share(0.5),
             "How far a grade's factor may be off either way, such as 5%. Without it, grades are certain"),
    _setting(keys.CONFIDENCE, "Confidence", "Confidence", Share(1),
             "How sure a part must be to reach its design life, such as 90%. Without it, the likely life counts",
             DataGroup.TARGETS),
    _setting(keys.CONDITION_SCALE, "Condition scale", "ConditionScale", ScaleKind(),
             "For scores that name no scale. Best first: 10 to 1, A to D, or your own, such as New; Worn; Spent"),
    _setting(keys.COMPLETION_DATE, "Completion date", "CompletionDate", Day(),
             "Dates every element that has no installation date: YYYY-MM-DD, or just the year", DataGroup.DATES),
    _setting(keys.AS_OF_DATE, "As-of date", "AsOfDate", Day(), "Residual lives count from this day, or from today"),
    _setting(keys.ASSUME_REPLACED, "Assume replaced when due", "AssumeReplaced", Flag(),
             "For old buildings: parts with no date of their own were replaced whenever they were due"),
    _setting(keys.LIBRARIES, "Libraries", "Libraries", Names(), "The libraries that Fill uses, first choice first"),
    _setting(keys.REPLACEABLE_LIFE, "Replaceable parts", "ReplaceableDesignLife", Life(),
             "The design life of the envelope, doors and partitions", DataGroup.TARGETS),
    _setting(keys.SERVICES_LIFE, "Services", "ServicesDesignLife", Life(),
             "The design life of building services", DataGroup.TARGETS),
    _setting(keys.MAINTAINABLE_LIFE, "Finishes and furniture", "MaintainableDesignLife", Life(),
             "The design life of finishes and furniture", DataGroup.TARGETS),
    _setting(keys.STUDY_START, "Start year", "StudyStart", CountBetween(1000, LATEST_START),
             "The plan runs from 1 January of this year. Without it, the as-of year or that of a later completion"),
    _setting(keys.STUDY_PERIOD, "Study period", "StudyPeriod", CountBetween(1, LONGEST_PERIOD),
             "How many years the plan covers. Without it, 60"),
    _setting(keys.DISCOUNT_RATE, "Discount rate", "DiscountRate", DiscountRate(),
             "A year, net of inflation, such as 3.5%. Without it, money is not discounted", DataGroup.RATES),
    _setting(keys.CURRENCY, "Currency", "Currency", Currency(),
             "What costs are stated in, such as EUR. Nothing is converted", DataGroup.RATES),
    _setting(keys.REPLACE_COVER, "Renew what covers it", "ReplaceCover", Flag(),
             "Replacing a trapped layer also replaces the layers that must come off to reach it"),
    _setting(keys.FRACTIONAL_COUNT, "Credit unused life", "FractionalCount", Flag(),
             "The last replacement counts only for the share of its life that lies within the study period"),
    _setting(keys.PRESET, "Counting rule", "CountingRule", Choice("ServiceLifeCountingRule", (BR18,)),
             "BR18 counts as LCAbyg does: a new building, 50 years, and whole replacements. It shows no compliance"),
    _setting(keys.PRICE_RISE, "Price rise", "PriceRise", DiscountRate(),
             "By how much prices rise each year, such as 2%. Without it, they stay as they are", DataGroup.RATES),
    _setting(keys.FLOOR_AREA, "Floor area", "FloorArea", PlainFigure("area in m², above 0", "m2|m²|sqm"),
             "In m², for carbon per m². Without it, the slabs are measured"),
    _setting(keys.CARBON_ASSUMPTIONS, "Carbon assumptions", "CarbonAssumptions", Assumptions(), "", DataGroup.RATES),
    _setting(keys.OPTIONS, "Options", "Options", FreeText(), "", DataGroup.RATES),
    _setting(keys.BUDGET, "Yearly budget", "YearlyBudget", PlainFigure("sum of money, above 0"),
             "The most that may be spent in a year. Without it, every job is done when it is due", DataGroup.RATES),
    _setting(keys.SAVES_UP, "Save what is left", "SavesUp", Flag(),
             "What a year does not spend is kept for later years, as in a sinking fund", DataGroup.RATES),
    _setting(keys.OPENING_FUND, "Money in hand", "OpeningFund", PlainFigure("sum of money, above 0"),
             "What can be spent from the first year on, besides the yearly budget", DataGroup.RATES),
    _setting(keys.PINS, "Pinned jobs", "PinnedJobs", FreeText(), "", DataGroup.RATES),
    *(_setting(key, f"Report {word}", f"Report{word.title()}", FreeText(), f"The {word} in the report's title block")
      for word, key in keys.TITLE_BLOCK.items()),
    _setting(keys.EMBEDDED_SEARCH, "Search for embedded parts", "EmbeddedSearch", ValueKind(), "", DataGroup.NOTES),
    _setting(keys.SITE_WEATHER, "Site weather", "SiteWeather", ValueKind(), "", DataGroup.CONTEXT),
    _fact(keys.IS_EXTERNAL, "Is external", Flag(), "IsExternal"),
    _fact(keys.LOAD_BEARING, "Load bearing", Flag(), "LoadBearing"),
    _fact(keys.STATUS, "Status", Label(), "Status"),
    _fact(keys.RENOVATION_STATUS, "Renovation status", Label(), "Renovation Status", "Umbau-Status", "Renovatiestatus"),
    _fact(keys.PHASE_DEMOLISHED, "Phase demolished", Phase(), "Phase Demolished", "Phase abgebrochen",
          "Phase de démolition"),
    _fact(keys.YEAR_OF_CONSTRUCTION, "Year of construction", Year(), "YearOfConstruction", on=(Kind.BUILDING,)),
    _fact(keys.MANUFACTURER, "Manufacturer", ValueKind(), "Manufacturer", "COBie.Type.Manufacturer"),
    _fact(keys.UNIFORMAT_CODE, "Uniformat", ValueKind(), "Assembly Code"),
    _fact(keys.OMNICLASS_CODE, "OmniClass", ValueKind(), "OmniClass Number"),
    Field(keys.FOREIGN_INSPECTIONS, "Other tools' inspections", "", Inspections(), _INSPECTED,
          series_names=("AssessmentCondition", "Condition")),
    Field(keys.FOREIGN_READINGS, "Other tools' readings", "", Readings(), (Kind.OCCURRENCE,),
          series_names=("RunHours", "RunningHours", "OperatingHours", "OnOff", "Running")),
    Field(keys.FOREIGN_IMPACTS, "Other tools' rates", "", Impacts(), (*_PRODUCTS, Kind.MATERIAL),
          spellings=("ReplacementCost", "COBie.Type.ReplacementCost")),
)  # fmt: skip

FIELDS = {field.key: field for field in _TABLE}
STORED_FIELDS = tuple(field for field in _TABLE if field.group)
SERIES_FIELDS = tuple(field for field in STORED_FIELDS if isinstance(field.kind, SeriesKind))
# The rest are written by a verb of their own, or with every edit.
EDITABLE_FIELDS = tuple(field for field in STORED_FIELDS if field.help)


_PART_RECORDS = {keys.INSPECTIONS: "Inspections", keys.REPLACEMENTS: "Replacements", keys.IMPACTS: "Rates"}
# What one part of an element can have for itself, by the end of its property's name.
PART_FIELDS = {
    _PART_RECORDS.get(key) or FIELDS[key].name: FIELDS[key]
    for key in (keys.REFERENCE_LIFE, *FACTOR_KEYS, keys.INSTALLATION_DATE, keys.ROLE, *_PART_RECORDS)
}


@lru_cache(maxsize=4096)
def field_of(key: str) -> Field | None:
    """Return the field of a key, which may be that of one part, or None if there is no such field."""
    whole, part = keys.split(key)
    if not part:
        return FIELDS.get(key)
    for name, field in PART_FIELDS.items():
        if field.key == whole:
            kind = PartRecords(field.kind) if isinstance(field.kind, Records) else field.kind
            holders = tuple(each for each in field.on if each in _PRODUCTS)
            label = f"{field.label} of {part}"
            return Field(
                key, label, f"{part}.{name}", kind, holders, field.group, psets.PARTS, psets.PARTS, help=field.help
            )
    return None


def known_field(key: str) -> Field:
    field = field_of(key)
    assert field, key
    return field


def editable_field(key: str) -> Field:
    if FIELDS.get(key) not in EDITABLE_FIELDS:
        raise Refusal("no-such-field", key=key, options=", ".join(field.key for field in EDITABLE_FIELDS))
    return FIELDS[key]
