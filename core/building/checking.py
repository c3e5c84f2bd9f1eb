"""The checks that need geometry, and the elements that a finding is about."""

from collections.abc import Sequence
from typing import NamedTuple

from ..actions.aiming import elements_reached
from ..geometry.embedded import Key, find_embedded
from ..geometry.meshes import MeshSource, kernel_meshes
from ..ifc.classes import FILLINGS
from ..ifc.raw import Model
from ..method.findings.checks import Enclosure
from ..method.findings.grouping import FindingGroup
from ..method.inputs.inventory import Inventory
from ..method.inputs.roles import ClassGroup
from ..method.lives.assessment import Assessment
from .advice import Adviser


class Checked(NamedTuple):
    """One of the models of a building, with its findings."""

    model: Model
    inventory: Inventory
    groups: list[FindingGroup]
    adviser: Adviser


def search_embedded(
    parts: Sequence[tuple[Model, Assessment]], meshes: Sequence[MeshSource] = ()
) -> list[dict[int, Enclosure]]:
    """Find the enclosure of each embedded element, model by model."""
    assessments = [assessment for _, assessment in parts]
    # Doors and windows can be reached even where an exporter left their opening out, and nothing is cast into them.
    lives = {
        (at, id_): life
        for at, assessment in enumerate(assessments)
        for id_, result in assessment.in_scope.items()
        if (life := result.estimate.longest_life)
        and not assessment.inventory.subjects[id_].ifc_class.startswith(FILLINGS)
    }

    def belongs(inner: Key, outer: Key) -> bool:
        part, enclosing = (assessments[at].inventory.elements[id_] for at, id_ in (inner, outer))
        is_part = inner[0] == outer[0] and outer[1] in assessments[inner[0]].inventory.assemblies(part)
        # Reinforcement and columns are meant to stay in their concrete, and nothing is torn out to open a cupboard.
        return is_part or enclosing.class_group is ClassGroup.FURNITURE or part.class_group is ClassGroup.FRAME

    enclosures = find_embedded(meshes or [kernel_meshes(model) for model, _ in parts], lives, belongs)
    return [
        {inner: Enclosure(assessments[outer[0]], outer[1]) for (of, inner), outer in enclosures.items() if of == at}
        for at in range(len(parts))
    ]


def elements_of(inventory: Inventory, group: FindingGroup) -> list[int]:
    """Return the elements that a group is about. A type, a material or a place stands for its elements."""
    other_ids = [id_ for id_ in group.subject_ids if id_ not in inventory.elements]
    element_ids = [id_ for id_ in group.subject_ids if id_ in inventory.elements]
    return list(dict.fromkeys(element_ids + (elements_reached(inventory, other_ids) if other_ids else [])))
