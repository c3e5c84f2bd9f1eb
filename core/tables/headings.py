"""Recognition of a heading among those that a reader knows, apart from its units."""

import re
import unicodedata
from collections.abc import Collection, Mapping

from ..method.inputs.impacts import INDICATORS
from ..support.text import squash, without_accents
from .qualifiers import SIGN, is_unit, split_heading

KnownColumns = Mapping[str, Collection[str]]


def heading_key(heading: str) -> str:
    """Squash a heading, without its accents and any unit in brackets."""
    return squash(re.sub(r"(?<=\w)\s*(\(.*\)|\[.*\])", "", without_accents(heading)))


def keys_by_heading(columns: KnownColumns) -> dict[str, str]:
    return {heading_key(heading): key for key, headings in columns.items() for heading in headings}


def look_up(heading: str, keys: Mapping[str, str]) -> tuple[str | None, list[str]]:
    """Return the key that a heading has in `keys`, and the qualifiers that are left for its reader to understand."""
    name, qualifiers = split_heading(heading)
    # `Life (min)` and `Life in years` are names in their own right, but `Life %` is not.
    whole = heading_key(re.sub(r"[()\[\]]", " ", unicodedata.normalize("NFKC", heading)))
    if whole in keys and all(map(heading_key, qualifiers)) and not re.search(SIGN, heading):
        return keys[whole], []
    if qualifiers[1:] and qualifiers[0].isalpha() and (key := keys.get(heading_key(f"{name} {qualifiers[0]}"))):
        return key, qualifiers[1:]
    if (key := keys.get(heading_key(name))) is None:
        return _with_bare_unit(name, qualifiers, keys)
    return key, [each for each in qualifiers if not (heading_key(each) and keys.get(heading_key(each)) == key)]


def _with_bare_unit(name: str, qualifiers: list[str], keys: Mapping[str, str]) -> tuple[str | None, list[str]]:
    """Look up a life or a rate whose unit has no brackets, as in `Cost GBP` or `Life, months`."""
    for gap in reversed([*re.finditer(r"[\s,:–-]+", name)]):
        start, unit = heading_key(name[: gap.start()]), name[gap.end() :]
        if start in keys and (keys[start] in INDICATORS or start.endswith(("life", "cost"))) and is_unit(unit):
            return keys[start], [unit, *qualifiers]
    return None, qualifiers
