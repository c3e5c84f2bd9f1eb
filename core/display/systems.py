"""Systems and assets, each with its weakest member and its spread of residual lives."""

from collections import defaultdict
from datetime import date
from statistics import median
from typing import NamedTuple

from ..method.inputs.inventory import Kind, Subject
from ..method.inputs.recorded import inspections_of
from ..method.lives.assessment import Assessment


class SystemRow(NamedTuple):
    """A system or asset. If no member is dated, the weakest has the shortest estimated life and there is no spread."""

    subject_id: int
    kind: Kind
    label: str
    member_ids: tuple[int, ...]
    weakest_id: int | None
    spread: tuple[float, float, float] | None  # the lowest, median and highest residual life
    unknown: int  # members with no residual life, any of which may be weaker still
    due_ids: tuple[int, ...]  # members with no life left
    inspected: date | None  # the latest inspection of the group as a whole


def system_rows(assessment: Assessment) -> list[SystemRow]:
    """List systems and assets, least life left first. A member's pieces are members; what is out of scope is not."""
    inventory = assessment.inventory
    members: dict[int, list[int]] = defaultdict(list)
    for id_, element in inventory.elements.items():
        wholes = (element, *(inventory.elements[each] for each in inventory.assemblies(element)))
        for group_id in {group_id for whole in wholes for group_id in (*whole.system_ids, *whole.asset_ids)}:
            if id_ in assessment.in_scope:
                members[group_id].append(id_)
    rows = [_row(assessment, group, members[group.id]) for group in inventory.of_kind(Kind.SYSTEM, Kind.ASSET)]
    return sorted(rows, key=lambda row: (row.spread[0] if row.spread else float("inf"), row.label, row.subject_id))


def _row(assessment: Assessment, group: Subject, member_ids: list[int]) -> SystemRow:
    results = {id_: assessment.results[id_] for id_ in member_ids}
    left = {id_: each.residual_life for id_, each in results.items() if each.residual_life is not None}
    lives = left or {id_: each.estimated_life for id_, each in results.items() if each.estimated_life}
    days = [each.day for each in inspections_of(assessment.inventory, group.id) if each.day <= assessment.as_of]
    return SystemRow(
        group.id,
        group.kind,
        group.label,
        tuple(member_ids),
        min(lives, key=lives.__getitem__, default=None),
        (min(left.values()), median(left.values()), max(left.values())) if left else None,
        len(member_ids) - len(left),
        tuple(id_ for id_, years in left.items() if years <= 0),
        max(days, default=None),
    )
