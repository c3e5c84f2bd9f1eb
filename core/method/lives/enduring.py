"""Reference lives that are no ground to rebuild anything.

The shipped sources give structure a round figure that says only "as long as the building": 50 years for a whole cost
group, 60 and more, or 100.
"""

import re
from functools import lru_cache

# As a stored life cites them. A life from a user or an office library cites none of these.
_BLANKET = re.compile(r"(RICS ([1235]|13)|eLCA 3(20|31|41|42|51|61)), ")
_FRAME = re.compile(r"HUD 3\.3\.(1\.[1-4]|2\.[13]\.\d), ")
_FACING_OR_STAIR = re.compile(r"HUD (3\.3\.2\.7\.(5|14)|3\.3\.3\.1\.(8|9|10)|3\.7\.1\.4\.5|3\.7\.2\.4\.4), ")


@lru_cache(maxsize=1024)
def is_enduring_row(source: str, is_structure: bool) -> bool:
    return bool(_BLANKET.match(source) or _FRAME.match(source) or (is_structure and _FACING_OR_STAIR.match(source)))
