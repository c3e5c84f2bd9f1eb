"""Runs the checks that need a model's geometry, and turns findings into issues for other tools."""

from __future__ import annotations

from collections.abc import Generator

from .actions.targets import reach
from .exchange.bcf import Topic, write_bcf
from .files import PathLike
from .geometry.embedded import find_embedded
from .ifc.raw import Model
from .method.assessment import Assessment
from .method.findings import FindingGroup, is_checked
from .method.inventory import Inventory, Role
from .wording import counted


def search_embedded(model: Model, assessment: Assessment) -> Generator[float, None, dict[int, int]]:
    """Yields its progress, and returns the element that holds each embedded one."""
    inventory = assessment.inventory
    # A pipe in a wall is held by the wall's longest-lived layer, not by its paint.
    lives = {
        id_: life
        for id_, result in assessment.results.items()
        if (life := result.estimate.core.estimated_life) and is_checked(inventory, id_)
    }

    def belongs(inner: int, host: int) -> bool:
        is_part = host in inventory.assemblies(inventory.elements[inner])
        # Reinforcement and columns are meant to stay in their concrete, and nothing is torn out to open a cupboard.
        return (
            is_part or inventory.elements[host].role is Role.FURNITURE or inventory.elements[inner].role is Role.FRAME
        )

    return (yield from find_embedded(model, lives, belongs))


def elements_of(inventory: Inventory, group: FindingGroup) -> list[int]:
    """A finding about a type, a material or a place stands for its elements."""
    others = [id_ for id_ in group.subject_ids if id_ not in inventory.elements]
    own = [id_ for id_ in group.subject_ids if id_ in inventory.elements]
    return list(dict.fromkeys(own + (reach(inventory, others) if others else [])))


def kind_title(kind: str) -> str:
    return kind.replace("-", " ").capitalize()


def export_findings(
    model: Model, inventory: Inventory, groups: list[FindingGroup], path: PathLike, author: str
) -> None:
    """One BCF topic for each group. An accepted finding is a closed topic, with its note as a comment."""
    topics = []
    for group in groups:
        finding, element_ids = group.first, tuple(elements_of(inventory, group))
        title = f"{kind_title(finding.kind)}: {group.label} ({counted(len(element_ids), 'element')})"
        key = f"{group.label} {finding.kind} {finding.message} {finding.note or ''}"
        status = "Open" if finding.note is None else "Closed"
        topics.append(Topic(key, title, finding.message, finding.kind.value, status, finding.note or "", element_ids))
    write_bcf(model, topics, path, inventory.subjects[inventory.project_id].label, author)
