"""How large a finding or a match is, in words."""

from ..library.review import Reviewed
from ..method.findings.grouping import FindingGroup
from ..method.inputs.inventory import Inventory
from ..method.inputs.naming import noun_of, plain_name
from ..support.wording import counted
from .parts import area_text


def extent_text(listed: FindingGroup | Reviewed) -> str:
    """Return `12 elements, 340 m²`."""
    if isinstance(listed, FindingGroup) and listed.is_housekeeping:
        return f"{len(listed.findings):,}"  # they may be types or materials
    count = len(listed.findings if isinstance(listed, FindingGroup) else listed.element_ids)
    return counted(count, "element") + (f", {area_text(listed.area)}" if listed.area >= 0.05 else "")


def finding_name(inventory: Inventory, group: FindingGroup) -> str:
    """Name what a finding is about as an architect would. `group.label` has the model's own name."""
    subject_id = group.first.subject_id
    if subject_id not in inventory.elements:
        return group.label
    if len(group.names) < 2:
        return plain_name(inventory, subject_id) if group.label == inventory.group_label(subject_id) else group.label
    noun = noun_of(inventory, subject_id)
    return f"{noun}, in {len(group.names):,} types" if noun else group.label
