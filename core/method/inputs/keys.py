"""The names under which an Inventory holds values. `core.fields.table` says how each is stored."""

REFERENCE_LIFE = "reference_life"
STATED_LIFE = "stated_life"  # an estimate that somebody else put on an occurrence
WRITTEN_ESTIMATE = "written_estimate"  # ours, and never an input
REFERENCE_UTILIZATION = "reference_utilization"
UTILIZATION = "utilization"
EXPOSURE = "exposure"
OUTER_FACE = "outer_face"
WEATHERING = "weathering"
INSTALLATION_DATE = "installation_date"
DESIGN_LIFE = "design_life"
CATEGORY = "category"
ROLE = "role"
RATED_PART = "rated_part"
ACCEPTED_FINDINGS = "accepted_findings"
INSPECTIONS = "inspections"
REPLACEMENTS = "replacements"
READINGS = "readings"
TRIGGERS = "triggers"
IMPACTS = "impacts"  # rates and maintenance

# Project settings
FORMAT_VERSION = "format_version"
PROFILE = "profile"
PREFIX = "prefix"
GRADE_SCALE = "grade_scale"
GRADE_SPREAD = "grade_spread"
CONFIDENCE = "confidence"
CONDITION_SCALE = "condition_scale"
COMPLETION_DATE = "completion_date"
AS_OF_DATE = "as_of_date"
ASSUME_REPLACED = "assume_replaced"
LIBRARIES = "libraries"
REPLACEABLE_LIFE = "replaceable_life"
SERVICES_LIFE = "services_life"
MAINTAINABLE_LIFE = "maintainable_life"
STUDY_START = "study_start"
STUDY_PERIOD = "study_period"
DISCOUNT_RATE = "discount_rate"
CURRENCY = "currency"
REPLACE_COVER = "replace_cover"
FRACTIONAL_COUNT = "fractional_count"
PRESET = "preset"
PRICE_RISE = "price_rise"
FLOOR_AREA = "floor_area"
CARBON_ASSUMPTIONS = "carbon_assumptions"
OPTIONS = "options"
BUDGET = "budget"
SAVES_UP = "saves_up"
OPENING_FUND = "opening_fund"
PINS = "pins"
TITLE_BLOCK = {word: f"report_{word}" for word in ("project", "client", "author", "revision")}
EMBEDDED_SEARCH = "embedded_search"
SITE_WEATHER = "site_weather"

# Facts that other tools own: read, never written
IS_EXTERNAL = "is_external"
LOAD_BEARING = "load_bearing"
STATUS = "status"
RENOVATION_STATUS = "renovation_status"
PHASE_DEMOLISHED = "phase_demolished"
YEAR_OF_CONSTRUCTION = "year_of_construction"
MANUFACTURER = "manufacturer"
UNIFORMAT_CODE = "uniformat_code"
OMNICLASS_CODE = "omniclass_code"
FOREIGN_INSPECTIONS = "foreign_inspections"
FOREIGN_READINGS = "foreign_readings"
FOREIGN_IMPACTS = "foreign_impacts"

# What a condition can come from
OBSERVED = frozenset({INSPECTIONS, FOREIGN_INSPECTIONS, READINGS, FOREIGN_READINGS})

EXPOSED, SHELTERED = "EXPOSED", "SHELTERED"
FIRST_LAYER, LAST_LAYER = "FIRST", "LAST"
# A subject that states either of these has a life of its own.
LIVES = frozenset({REFERENCE_LIFE, STATED_LIFE})


def of_part(key: str, part: str) -> str:
    """Return the key under which an element or type holds a field for one of its parts, or with "" for the whole."""
    return f"{key}@{part}" if part else key


def split(key: str) -> tuple[str, str]:
    """Return the field's own key and the part's name."""
    field, _, part = key.partition("@")
    return field, part
