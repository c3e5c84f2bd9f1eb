"""The columns of an office library. The first heading of each is the one that a saved library has."""

from ..fields.table import FIELDS
from ..method.inputs import keys
from ..method.inputs.factors import FACTORS
from ..method.inputs.impacts import CARBON, COST, INDICATOR_SYNONYMS, INDICATORS

NO_NUMBER = ("", "-", "–", "—", "n/a", "na", "null", "none")

ROW_COLUMNS = {
    "item": ("Item", "No", "Nr", "Number", "ID"),
    "component": ("Component", "Name", "Description", "Bauteil", "Onderdeel", "Composant", "Byggdel"),
    "life": (
        *("Life", "Years", "Life years", "Life in years", "Reference life", "Service life", "Reference service life"),
        *("Most likely", "Nutzungsdauer", "Lebensdauer", "Levensduur", "Durée de vie", "Livslängd"),
    ),
    "lowest": ("Lowest", "Min", "Minimum", "Lowest life", "Life min", "Min life", "Minimum life"),
    "highest": ("Highest", "Max", "Maximum", "Highest life", "Life max", "Max life", "Maximum life"),
    "source": ("Source", "Quelle", "Bron", "Källa"),
    "remark": ("Remark", "Remarks", "Note", "Notes", "Comment", "Bemerkung", "Opmerking", "Remarque", "Anmärkning"),
}
# All that a column of reference lives goes by, here and in an imported table.
LIFE_HEADINGS = (
    *ROW_COLUMNS["life"],
    *FIELDS[keys.REFERENCE_LIFE].spellings,
    *("RSL", "Lifespan", "Lifetime", "Life expectancy", "Useful life", "Expected useful life", "EUL", "Levetid"),
)
FACTOR_COLUMNS = {
    key: (f"{letter} {label}", letter, f"Factor {letter}", label, f"{label} factor", key)
    for key, letter, label in ((factor.key, factor.letter, factor.label) for factor in FACTORS)
}
RULE_COLUMNS = {
    "classes": ("IFC class", "Class", "IFC entity", "IFC Klasse"),
    "predefined": ("Predefined type",),
    "codes": ("Classification", "Classification code"),
    "words": ("Words", "Keywords", "Name contains"),
    "material": ("Material", "Material contains"),
    "exposure": ("Exposure",),
    "type_name": ("Type name",),
    "element_name": ("Element name",),
    "material_name": ("Material name",),
    "global_ids": ("GlobalId", "GlobalIds"),
}
RATE_COLUMNS = {
    "phase": ("Phase", "Life cycle phase"),
    "activity": ("Activity",),
    "every": ("Every", "Interval"),
    "lead_in": ("Lead-in", "Lead-in time"),
    "duration": ("Activity duration",),
    "lead_out": ("Lead-out", "Lead-out time"),
    "per": ("Per", "Basis"),
    "rate_source": ("Rate source",),
    **{
        name: (each.label, name, *(INDICATOR_SYNONYMS[name] if name == CARBON else ()))
        for name, each in INDICATORS.items()
    },
}
COLUMNS = ROW_COLUMNS | FACTOR_COLUMNS | RULE_COLUMNS | RATE_COLUMNS
# A saved library has these only where it has something to put in them.
OCCASIONAL_COLUMNS = {"lowest", "highest", "lead_in", "duration", "lead_out", *INDICATORS} - {COST, CARBON}
# A list of prices has no lives, so a heading such as Unit cannot be about those.
PRICE_COLUMNS = {key: headings for key, headings in COLUMNS.items() if key not in ("life", "lowest", "highest")} | {
    "component": (*COLUMNS["component"], "Part"),
    "per": (*COLUMNS["per"], "Unit", "Einheit"),
    COST: (*COLUMNS[COST], "Price", "Unit price", "Rate", "Einheitspreis", "Preis"),
}
