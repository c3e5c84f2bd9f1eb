"""How large a finding or a match is, in words."""

from ..library.review import Reviewed
from ..method.findings.grouping import FindingGroup
from ..support.wording import counted
from .parts import area_text


def extent_text(listed: FindingGroup | Reviewed) -> str:
    """Return `12 elements, 340 m²`."""
    if isinstance(listed, FindingGroup) and listed.is_housekeeping:
        return f"{len(listed.findings):,}"  # they may be types or materials
    count = len(listed.findings if isinstance(listed, FindingGroup) else listed.element_ids)
    return counted(count, "element") + (f", {area_text(listed.area)}" if listed.area >= 0.05 else "")
