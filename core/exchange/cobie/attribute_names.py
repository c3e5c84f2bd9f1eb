"""The names of our fields in COBie's Attribute sheet (ISO 15686-4 Tables 14, 16 and 20)."""

from functools import cache

from ...fields.psets import CONTEXT, ESTIMATE, IMPACT_VALUES, LIFE, OWN_IMPACTS, OWN_SETS, PREFIX
from ...fields.record_kinds import SeriesKind
from ...fields.storage import LIFE_TYPE
from ...fields.table import DEFAULT_PREFIX, FIELDS, STORED_FIELDS
from ...method.inputs import keys
from ...method.inputs.impacts import COST, INDICATORS
from ...method.inputs.inventory import Kind
from ...support.text import squash

LIFE_TYPE_KEY, MEASURED_UTILIZATION = "life_type", "measured_utilization"
ESTIMATED_LIFE, RESIDUAL_LIFE = "estimated_life", "residual_life"

# A row has one attribute of a name, so the second Utilization of a type or a component needs another.
_EXTRA = {
    LIFE_TYPE_KEY: (LIFE_TYPE, LIFE),
    MEASURED_UTILIZATION: ("MeasuredUtilization", CONTEXT),
    ESTIMATED_LIFE: ("EstimatedServiceLife", ESTIMATE),
    RESIDUAL_LIFE: ("ResidualServiceLife", ESTIMATE),
    keys.REFERENCE_UTILIZATION: ("ReferenceUtilization", LIFE),
    keys.UTILIZATION: ("ContextUtilization", CONTEXT),
}
_PLAIN = [field for field in STORED_FIELDS if not isinstance(field.kind, SeriesKind) and field.key != keys.IMPACTS]
_OUR_ENDINGS = tuple(squash(name.removeprefix(PREFIX)) for name in OWN_SETS)


def attribute_name(key: str, kind: Kind) -> tuple[str, str]:
    """Return the name of a key's attribute, and the name of its property set."""
    key = keys.REFERENCE_LIFE if key == keys.STATED_LIFE else key
    is_plain = key not in _EXTRA or key == _utilization(kind, "")
    name, set_name = (FIELDS[key].name, FIELDS[key].iso) if is_plain else _EXTRA[key]
    return name, set_name.replace(PREFIX, DEFAULT_PREFIX)


@cache
def attribute_key(name: str, set_name: str, kind: Kind) -> str | None:
    """Return a field's key, an indicator, or a key above. A word such as Exposure counts only in a set of ours."""
    name, set_name = squash(name), squash(set_name)
    is_ours = set_name in ("", "na") or set_name.startswith((squash(LIFE), "ifcproperty"))
    is_ours = is_ours or set_name.endswith(_OUR_ENDINGS)
    if name == squash(FIELDS[keys.UTILIZATION].name):
        return _utilization(kind, set_name) if is_ours else None
    named = {squash(each): key for key, (each, _) in _EXTRA.items()}
    named |= {squash(each): each for each in INDICATORS if each != COST}
    for field in _PLAIN:
        is_standard = field.iso in (LIFE, CONTEXT)
        named |= {squash(each): field.key for each in (*field.spellings, *[field.name] * (is_ours or is_standard))}
    return named.get(name)


def is_our_set(set_name: str, prefix: str) -> bool:
    ours = tuple(name.replace(PREFIX, each) for name in (*OWN_SETS, OWN_IMPACTS) for each in (prefix, DEFAULT_PREFIX))
    return set_name.startswith((LIFE, IMPACT_VALUES, *ours))


def _utilization(kind: Kind, set_name: str) -> str:
    """Tell the two utilizations apart. Table 16 puts a component's in the set that holds a type's reference value."""
    return keys.REFERENCE_UTILIZATION if kind is Kind.TYPE and not set_name.endswith("context") else keys.UTILIZATION
