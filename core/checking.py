"""Runs the checks that need geometry, and tells what a finding is about."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from typing import NamedTuple

from .actions.targets import reach
from .geometry.embedded import Key, find_embedded
from .ifc.raw import Model
from .method.assessment import Assessment
from .method.findings import FindingGroup, Holder, is_checked
from .method.inventory import Inventory, Role


class Checked(NamedTuple):
    """One of the models of a building, with its findings."""

    model: Model
    inventory: Inventory
    groups: list[FindingGroup]


def search_embedded(parts: Sequence[tuple[Model, Assessment]]) -> Generator[float, None, list[dict[int, Holder]]]:
    """Yields its progress, and returns for each model the holder of each embedded element."""
    assessments = [assessment for _, assessment in parts]
    # A pipe in a wall is held by the wall's longest-lived layer, not by its paint.
    lives = {
        (at, id_): life
        for at, assessment in enumerate(assessments)
        for id_, result in assessment.results.items()
        if (life := result.estimate.core.estimated_life) and is_checked(assessment.inventory, id_)
    }

    def belongs(inner: Key, host: Key) -> bool:
        part, holder = (assessments[at].inventory.elements[id_] for at, id_ in (inner, host))
        is_part = inner[0] == host[0] and host[1] in assessments[inner[0]].inventory.assemblies(part)
        # Reinforcement and columns are meant to stay in their concrete, and nothing is torn out to open a cupboard.
        return is_part or holder.role is Role.FURNITURE or part.role is Role.FRAME

    found = yield from find_embedded([model for model, _ in parts], lives, belongs)
    return [
        {inner: Holder(assessments[host[0]], host[1]) for (of, inner), host in found.items() if of == at}
        for at in range(len(parts))
    ]


def elements_of(inventory: Inventory, group: FindingGroup) -> list[int]:
    """A finding about a type, a material or a place stands for its elements."""
    others = [id_ for id_ in group.subject_ids if id_ not in inventory.elements]
    own = [id_ for id_ in group.subject_ids if id_ in inventory.elements]
    return list(dict.fromkeys(own + (reach(inventory, others) if others else [])))
