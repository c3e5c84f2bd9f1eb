"""What a heading says beside its name, as in `Cost (k£) per m2`. It is understood or refused, and never dropped."""

import re
import unicodedata
from typing import NamedTuple

from ..method.inputs.impacts import INDICATORS, Per, parse_per, unit_size
from ..method.numbers.currencies import are_different, currency_code, currency_in
from ..method.numbers.notation import time_unit
from ..support.messages import Refusal
from ..support.text import squash

SIGN = "[%‰$€£¥]"  # a unit that is no word
_BRACKETS = re.compile(r"(?:(?<=\S)\s*|^(?=.*[)\]] *\w))(?:\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\])")
_ENDING = re.compile(
    rf"(?<=\w)(?:\s*(?P<basis>(?:\bper\b|/).+)|\s+in\s+(?P<unit>\S+)|\s*(?P<sign>{SIGN}(?:\s*/.+)?))$",
    re.IGNORECASE,
)
_SAYS_NOTHING = ("", "optional", "required", "mandatory", "typical")
# That a price is net, or of which year, changes no figure.
_NET = re.compile(
    r"[,;]?\s*\b(?:(?:ex|excl|excluding|exkl|ohne|zzgl)\.?\s*(?:vat|tax|mwst|moms|btw)\.?|net|netto"
    r"|(?:prices )?(?:q[1-4] ?)?(?:19|20)\d\d(?: prices)?)(?!\w)",
    re.I,
)
_THOUSANDS = r"k|t|th|tsd|thousands?|tausend|x ?1[,. ]?000|1[,. ]?000s?|'?000s?"
_MILLIONS = r"m|mn|mio|mill|millions?"
_MULTIPLES = {1e3: _THOUSANDS, 1e6: _MILLIONS}
_UNIT_WORD = re.compile(
    rf"k|tsd|thousands?|x1000|000s?|{_MILLIONS}|per|m[23]|each|item|(?:kg|t|tonnes?)?(?:co2(?:eq?)?)?|kwh|mj", re.I
)


class RateUnit(NamedTuple):
    size: float = 1.0  # in the indicator's own unit
    per: Per | None = None
    currency: str = ""


def split_heading(heading: str) -> tuple[str, list[str]]:
    """Split a heading into its name and qualifiers: `Cost (k£) per m2` gives `Cost` with `k£` and `per m2`."""
    heading = unicodedata.normalize("NFKC", heading).replace("_", " ").strip()
    qualifiers = [bracket.strip()[1:-1].strip() for bracket in _BRACKETS.findall(heading)]
    name = _BRACKETS.sub("", heading).lstrip().rstrip(" *:")
    if ending := _ENDING.search(name):
        name, qualifiers = name[: ending.start()], [*qualifiers, ending["basis"] or ending["unit"] or ending["sign"]]
    qualifiers += re.findall(SIGN, name)  # as in `€ Cost`
    return name, [each for each in qualifiers if each.casefold().strip("-–") not in _SAYS_NOTHING]


def is_unit(text: str) -> bool:
    """Tell whether a text is made of units alone, as `GBP`, `k£/m2` and `months` are, and `code` is not."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text))
    return all(map(_is_unit_word, words)) if words else bool(re.search(SIGN, text))


def _is_unit_word(word: str) -> bool:
    return bool(_UNIT_WORD.fullmatch(word) or time_unit(word) or currency_code(word) or currency_code(word[1:]))


def not_understood(qualifier: str) -> Refusal:
    return Refusal("qualifier-not-understood", qualifier=qualifier)


def years_in_heading(qualifiers: list[str]) -> float | None:
    """Return the length in years of the unit of time that the qualifiers name, if any."""
    units = [time_unit(re.sub(r"^in\s+|\(s\)$", "", each, flags=re.I)) for each in qualifiers]
    for qualifier, unit in zip(qualifiers, units, strict=True):
        if unit is None or unit != units[0] or squash(qualifier) == "min":  # the lowest, not minutes
            raise not_understood(qualifier)
    return units[0] if units else None


def is_in_percent(qualifiers: list[str]) -> bool:
    for qualifier in qualifiers:
        if qualifier.casefold() not in ("%", "percent", "in %", "ratio", "factor", "x", "×", "0-1"):
            raise not_understood(qualifier)
    return any("%" in each or "percent" in each.casefold() for each in qualifiers)


def day_first_in_heading(qualifiers: list[str]) -> bool | None:
    """Tell whether a pattern such as `dd/mm/yyyy` puts the day first. Return None if there is no order to settle."""
    order = None
    for qualifier in qualifiers:
        if re.fullmatch(r"[dtj]{1,2}m{1,3}[yja]{2,4}|m{1,3}d{1,2}y{2,4}", letters := squash(qualifier)):
            order = not letters.startswith("m")
        elif not re.fullmatch(r"[yjå]{4}(mm(dd|tt)?)?|mm[yj]{4}|years?|jahr|date|datum|iso(8601)?", letters):
            raise not_understood(qualifier)
    return order


def rate_unit(indicator: str, qualifiers: list[str]) -> RateUnit:
    rate = RateUnit()
    for qualifier in qualifiers:
        unit, basis, *_ = *re.split(r"/|\bper\b", _NET.sub("", qualifier), maxsplit=1, flags=re.I), ""
        try:
            size, currency = (unit_size(indicator, unit), "") if INDICATORS[indicator].unit else _money(unit.strip())
            per = parse_per(basis) if basis.strip() else rate.per
        except Refusal as refusal:
            raise Refusal("about", subject=not_understood(qualifier), cause=refusal) from None
        if (rate.size != 1 and size != 1) or rate.per not in (None, per) or are_different(rate.currency, currency):
            raise Refusal("qualifiers-clash", qualifier=qualifier)
        rate = RateUnit(rate.size * size, per, currency or rate.currency)
    return rate


def _money(unit: str) -> tuple[float, str]:
    """Return the multiple and the currency of a unit such as `EUR`, `k£`, `£000`, `TEUR` or `million SEK`."""
    unit = re.sub(r"^in\s+", "", unit, flags=re.I)
    if not unit or currency_code(unit) is not None:
        return 1.0, currency_in(unit)
    for size, words in _MULTIPLES.items():
        for pattern in (rf"(?:{words})\.?\s*(?:of )?(.*)", rf"(.*?)\s*(?:{words})\.?"):
            parts = re.fullmatch(pattern, unit, re.I)
            # Alone, `m` and `t` are likelier metres and tonnes.
            if parts and (currency_code(parts[1]) is not None if parts[1] else unit.lower() not in ("m", "t")):
                return size, currency_in(parts[1])
    raise Refusal("not-money")
