"""The pairing of the subjects of a new export with those of an earlier issue of the model."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from enum import StrEnum

from ..method.inputs.inventory import Inventory, Kind, Subject


class PairedBy(StrEnum):
    GLOBAL_ID = "GlobalId"
    OCCURRENCES = "their occurrences"
    NAME = "name"


@dataclass
class Pairing:
    """The earlier subject of each new one, and how it was found. Keyed by the ids of the new model."""

    earlier: dict[int, int] = field(default_factory=dict)
    how: dict[int, PairedBy] = field(default_factory=dict)
    ambiguous: dict[int, list[int]] = field(default_factory=dict)  # the earlier subjects that it could be

    def add(self, new_id: int, old_id: int, how: PairedBy) -> None:
        self.earlier[new_id], self.how[new_id] = old_id, how
        self.ambiguous.pop(new_id, None)


def pair_subjects(new: Inventory, old: Inventory) -> Pairing:
    pairing = Pairing({new.project_id: old.project_id})
    new_ids, old_ids = (_ids_by(each, lambda subject: (subject.kind, subject.global_id)) for each in (new, old))
    for key, ids in new_ids.items():
        if len(ids) == len(old_ids.get(key, ())) == 1 and ids[0] != new.project_id:
            pairing.add(ids[0], old_ids[key][0], PairedBy.GLOBAL_ID)
    _pair_types(pairing, new, old)
    _pair_names(pairing, new, old)
    _pair_types(pairing, new, old)  # again, for types whose occurrences were only now recognised
    return pairing


def _ids_by(inventory: Inventory, key: Callable[[Subject], tuple[Hashable, str]]) -> dict[Hashable, list[int]]:
    ids: dict[Hashable, list[int]] = defaultdict(list)
    for subject in inventory.subjects.values():
        if (name := key(subject))[1]:
            ids[name].append(subject.id)
    return ids


def _pair_types(pairing: Pairing, new: Inventory, old: Inventory) -> None:
    came_from: dict[int, set[int]] = defaultdict(set)
    went_to: dict[int, set[int]] = defaultdict(set)
    for new_id, element in new.elements.items():
        old_type = old.elements[pairing.earlier[new_id]].type_id if new_id in pairing.earlier else None
        if element.type_id is not None and old_type is not None:
            came_from[element.type_id].add(old_type)
            went_to[old_type].add(element.type_id)
    old_names, new_names = ({each.name for each in inventory.of_kind(Kind.TYPE)} for inventory in (old, new))
    taken = set(pairing.earlier.values())
    for type_id, old_types in came_from.items():
        if type_id in pairing.earlier:
            continue
        name = new.subjects[type_id].name
        # Under a new name it may be another product, so it counts only as a plain one-for-one renaming.
        candidates = [id_ for id_ in old_types if old.subjects[id_].name == name] or [
            id_
            for id_ in old_types - taken
            if went_to[id_] == {type_id} and name not in old_names and old.subjects[id_].name not in new_names
        ]
        _settle(pairing, old, type_id, sorted(candidates), PairedBy.OCCURRENCES)


def _pair_names(pairing: Pairing, new: Inventory, old: Inventory) -> None:
    def name(subject: Subject) -> tuple[Hashable, str]:
        # An export to another schema turns a door style into a door type, and Standard Case comes and goes.
        base_class = re.sub(r"(StandardCase|Style|Type)$", "", subject.ifc_class)
        return (subject.kind, base_class), subject.name and subject.label

    old_names, taken = _ids_by(old, name), set(pairing.earlier.values())
    for key, ids in _ids_by(new, name).items():
        namesakes = old_names.get(key, [])
        free = [id_ for id_ in namesakes if id_ not in taken]
        unpaired = [id_ for id_ in ids if id_ not in pairing.earlier and id_ not in pairing.ambiguous]
        for new_id in unpaired:
            kind = new.subjects[new_id].kind
            # A material is its name. Types share names such as "750mm", so one more of them is another product.
            if kind is Kind.MATERIAL or (kind is Kind.TYPE and len(unpaired) <= len(free)):
                _settle(pairing, old, new_id, free, PairedBy.NAME)
            elif len(ids) == len(namesakes) == 1 and free:
                pairing.add(new_id, free[0], PairedBy.NAME)
            elif free:
                pairing.ambiguous[new_id] = free


def stated_values(inventory: Inventory, subject_id: int) -> Hashable:
    """Return what a subject has to carry over."""
    stated = inventory.stated(subject_id).items()
    return frozenset((key, value.content, value.source, value.reason) for key, value in stated if not value.foreign)


def _settle(pairing: Pairing, old: Inventory, new_id: int, candidates: list[int], how: PairedBy) -> None:
    """Pair a subject with its candidate. Where several candidates all state the same, any one will do."""
    if len({stated_values(old, id_) for id_ in candidates}) == 1:
        pairing.add(new_id, candidates[0], how)
    elif candidates:
        pairing.ambiguous[new_id] = candidates
