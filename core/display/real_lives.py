"""The lives that replaced parts really gave, beside their reference life."""

from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

from ..method.inputs.history import DatedBy, Replacement
from ..method.inputs.recorded import parts_named_by, replacements_of
from ..method.lives.assessment import Assessment


class RealLives(NamedTuple):
    """The lives of one type's replaced parts, which tend to be the ones that failed first."""

    label: str
    type_id: int | None  # None for elements without a type, and for a type that they no longer have
    reference_life: float | None
    lives: tuple[float, ...]  # shortest first
    undated: int  # replacements of parts whose installation date was unknown or assumed
    element_ids: tuple[int, ...]

    @property
    def mean(self) -> float | None:
        return fmean(self.lives) if self.lives else None


def real_lives(assessment: Assessment) -> list[RealLives]:
    """Return one row for each type, the most replaced first. A life counts for the type that the old part had."""
    inventory = assessment.inventory
    by_type: dict[tuple[str, int | None], list[tuple[int, Replacement]]] = defaultdict(list)
    for id_, element in inventory.elements.items():
        for replacement in replacements_of(inventory, id_):
            is_same = replacement.product == inventory.group_label(id_)
            by_type[replacement.product, element.type_id if is_same else None].append((id_, replacement))
        for part in parts_named_by(inventory, id_):
            for replacement in replacements_of(inventory, id_, part):
                by_type[replacement.product, None].append((id_, replacement))
    type_ids: dict[str, list[int]] = defaultdict(list)
    for label, type_id in by_type:
        type_ids[label] += [] if type_id is None else [type_id]
    for label, ids in type_ids.items():
        if len(ids) == 1:  # those that have since changed type join those that have not
            by_type[label, ids[0]] += by_type.pop((label, None), [])
    rows = [_row(assessment, label, type_id, replaced) for (label, type_id), replaced in by_type.items()]
    return sorted(rows, key=lambda row: (-len(row.lives) - row.undated, row.label))


def _row(assessment: Assessment, label: str, type_id: int | None, replaced: list[tuple[int, Replacement]]) -> RealLives:
    element_ids = tuple(dict.fromkeys(id_ for id_, _ in replaced))
    unchanged = (id_ for id_ in element_ids if assessment.inventory.group_label(id_) == label)
    present = [assessment.results[id_].reference_life for id_ in unchanged]
    recorded = [each.reference_life for _, each in sorted(replaced, key=lambda pair: pair[1].day, reverse=True)]
    lives = sorted(life for _, each in replaced if each.dated_by is not DatedBy.ASSUMED and (life := each.actual_life))
    reference = next(filter(None, (*present, *recorded)), None)
    return RealLives(label, type_id, reference, tuple(lives), len(replaced) - len(lives), element_ids)
