"""Decimal commas and separators of thousands, settled from the column where one cell cannot."""

import re
from collections.abc import Iterable

from .cells import Figure

_NUMBER = re.compile(r"\d+(?:[.,]\d+|[ '’]\d{3}(?!\d))*")
_GROUPED = {sign: re.compile(rf"[1-9]\d{{0,2}}(\{sign}\d{{3}})+") for sign in ".,"}
_OTHER = {".": ",", ",": "."}


def decimal_sign(texts: Iterable[str]) -> str:
    """Return the decimal sign that these cells show, or an empty string if they show none, or both."""
    numbers = (number for text in texts if not isinstance(text, Figure) for number in _NUMBER.findall(text))
    signs = set(map(_sign_shown_by, numbers)) - {""}
    return signs.pop() if len(signs) == 1 else ""


def doubtful_number(text: str) -> str:
    """Return the first number in a cell that reads two ways, as 1,234 and 1.234 do."""
    numbers = () if isinstance(text, Figure) else _NUMBER.findall(text)
    return next((each for each in numbers if not _sign_shown_by(each) and re.search("[.,]", each)), "")


def plain_figures(text: str, sign: str) -> str:
    """Rewrite numbers with decimal points and no thousands separators. With no `sign`, an ambiguous one stays."""

    def plain(match: re.Match[str]) -> str:
        number = re.sub("[ '’]", "", match[0])
        if not (decimal := _sign_shown_by(match[0]) or sign):
            return number
        whole, point, fraction = number.partition(decimal)
        if _GROUPED[_OTHER[decimal]].fullmatch(whole):
            whole = whole.replace(_OTHER[decimal], "")
        # A parser would take 1.200 for doubtful again.
        return f"{whole}.{fraction.rstrip('0') or 0}" if point else whole

    return text if isinstance(text, Figure) else _NUMBER.sub(plain, text.replace("−", "-"))


def _sign_shown_by(number: str) -> str:
    if (last := max(number.rfind("."), number.rfind(","))) < 0:
        return ""
    sign = number[last]
    if not _GROUPED[sign].fullmatch(number):
        return sign
    return _OTHER[sign] if number.count(sign) > 1 else ""
