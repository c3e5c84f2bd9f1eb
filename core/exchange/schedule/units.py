"""What the qualifiers in a heading say of a column's cells, by the column's meaning."""

import re
from collections.abc import Collection
from typing import NamedTuple

from ...fields.kinds import Day
from ...fields.number_kinds import Life, Number
from ...library.office_rates import TIMES
from ...method.inputs import keys
from ...method.inputs.impacts import COST, INDICATORS
from ...method.inputs.inventory import Inventory
from ...method.inputs.scales import parse_scale
from ...support.messages import Refusal
from ...support.text import squash
from ...tables import qualifiers as read
from .meanings import COLUMN_FIELDS, RATES

DAYS = {"inspected", "replaced", "old_installed", "stamp"}
DAYS |= {key for key, field in COLUMN_FIELDS.items() if isinstance(field.kind, Day)}
_LIVES = {*TIMES, "lowest", "highest", "old_life", keys.STUDY_PERIOD}
_LIVES |= {key for key, field in COLUMN_FIELDS.items() if isinstance(field.kind, Life)}
_RATIOS = {keys.DISCOUNT_RATE, *(key for key, field in COLUMN_FIELDS.items() if isinstance(field.kind, Number))}


class Units(NamedTuple):
    years: float | None = None
    is_percent: bool = False
    day_first: bool | None = None
    rate: read.RateUnit = read.RateUnit()
    scale: str = ""


def read_units(inventory: Inventory, meaning: str, qualifiers: list[str], others: Collection[str] = ()) -> Units:
    """Read a heading's qualifiers, or refuse one that is not understood. `others` are all the table's meanings."""
    if not qualifiers:
        return Units()
    if meaning in _LIVES:
        return Units(years=read.years_in_heading(qualifiers))
    if meaning in _RATIOS:
        return Units(is_percent=read.is_in_percent(qualifiers))
    if meaning in DAYS:
        return Units(day_first=read.day_first_in_heading(qualifiers))
    if meaning in RATES:
        rest = [each for each in qualifiers if each != inventory.currency]
        return Units(rate=read.rate_unit(meaning if meaning in INDICATORS else COST, rest))
    if meaning == "score" and len(qualifiers) == 1:
        return Units() if "scale" in others else Units(scale=_scale(inventory, qualifiers[0]))
    raise read.not_understood(qualifiers[0])


def _scale(inventory: Inventory, qualifier: str) -> str:
    """Read a scale. `10 to 1` and `A-D` say which end is best; `1-10` does not, so it must be the project's scale."""
    ends, scale = re.fullmatch(r"(\d+) ?[-–] ?(\d+)", qualifier), inventory.setting(keys.CONDITION_SCALE)
    if ends and scale and {float(each) for each in ends.groups()} == {scale.best, scale.worst}:
        return str(scale.text)
    if ends and float(ends[1]) < float(ends[2]):
        raise Refusal("scale-without-best", qualifier=qualifier, high=ends[2], low=ends[1])
    if squash(qualifier) in ("score", "grade", "rating"):
        return ""
    try:
        return parse_scale(qualifier).text
    except Refusal:
        raise read.not_understood(qualifier) from None
