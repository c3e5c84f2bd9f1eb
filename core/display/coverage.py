"""How much of a model has a life, from where, and what is left."""

from collections import Counter, defaultdict
from typing import NamedTuple

from ..method.inputs import keys
from ..method.lives.assessment import Assessment


class Coverage(NamedTuple):
    total: int
    known: int
    dated: int
    origins: list[tuple[str, int]]  # largest first
    gaps: list[tuple[str, list[int]]]  # the elements with no life, by group, largest first


def measure_coverage(assessment: Assessment) -> Coverage:
    inventory = assessment.inventory
    origins: Counter[str] = Counter()
    gaps: dict[str, list[int]] = defaultdict(list)
    for element_id, result in assessment.in_scope.items():
        life = result.estimate.shortest.life
        if life is None:
            gaps[inventory.group_label(element_id)].append(element_id)
        elif life.key == keys.STATED_LIFE:
            origins["Stated estimates"] += 1
        else:
            # A library's citation starts with its name.
            source = life.value.source.partition(",")[0]
            name = source.rpartition(" ")[0] if source.rpartition(" ")[2][:1].isdigit() else source
            origins[name or source or ("Other tools" if life.value.foreign else "No source named")] += 1
    dated = sum(result.residual_life is not None for result in assessment.in_scope.values())
    largest_first = sorted(gaps.items(), key=lambda gap: (-len(gap[1]), gap[0]))
    return Coverage(len(assessment.in_scope), origins.total(), dated, origins.most_common(), largest_first)
