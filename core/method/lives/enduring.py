"""Reference lives that are no ground to rebuild anything.

The shipped sources give structure a round figure that says only "as long as the building": 50 years for a whole cost
group, 60 and more, or 100.
"""

import re
from functools import lru_cache

_BLANKET = re.compile(r"RICS ([1235]|13)|eLCA 3(20|31|41|42|51|61)|HUD 3\.3\.(1\.[1-4]|2\.[13]\.\d)")
_FACING_OR_STAIR = re.compile(r"HUD (3\.3\.2\.7\.(5|14)|3\.3\.3\.1\.(8|9|10)|3\.7\.1\.4\.5|3\.7\.2\.4\.4)")
# A stored life cites its row first, or last if an office library has only copied it.
_CITATION = re.compile(r"^(\w+ [\d.]+), (?!.*\(after )|\(after (\w+ [\d.]+)\)$")


@lru_cache(maxsize=1024)
def enduring_row(source: str, is_structure: bool = True) -> str:
    """Return the row of this kind that a source cites, if any. Those for facings and stairs count only on structure."""
    row = found[1] or found[2] if (found := _CITATION.search(source)) else ""
    return row if _BLANKET.fullmatch(row) or (is_structure and _FACING_OR_STAIR.fullmatch(row)) else ""
