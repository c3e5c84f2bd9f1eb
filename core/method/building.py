"""Several models as one building."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from .assessment import Assessment
from .charges import element_charges


def as_one_building(
    assessments: Sequence[Assessment], has_shape: Callable[[int, int], bool] = lambda at, id_: True
) -> list[Assessment]:
    """The same assessments, with each element that several hold left in the results of just one.

    It stays in the first model that gives it a life and rates, else a life, else rates; of equals, in one
    that gives it a shape. A GlobalId that is not unique within a model matches nothing.
    """
    if len(assessments) < 2:
        return list(assessments)
    copies: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for at, assessment in enumerate(assessments):
        global_ids = {id_: assessment.inventory.subjects[id_].global_id for id_ in assessment.results}
        counts = Counter(global_ids.values())
        for id_, global_id in global_ids.items():
            if global_id and counts[global_id] == 1:
                copies[global_id].append((at, id_))

    def ignorance(copy: tuple[int, int]) -> tuple[bool, bool, bool]:
        assessment, id_ = assessments[copy[0]], copy[1]
        life, charges = assessment.results[id_].estimated_life, element_charges(assessment.inventory, id_)
        return life is None, not charges, not has_shape(*copy)

    repeats = {copy for found in copies.values() if len(found) > 1 for copy in sorted(found, key=ignorance)[1:]}
    return [
        replace(each, results={id_: result for id_, result in each.results.items() if (at, id_) not in repeats})
        for at, each in enumerate(assessments)
    ]
