"""Removes entities, and then whatever only they had used."""

from typing import Any

from .. import raw
from ..raw import Entity, Model
from ..stamps import NOT_STATED, is_ours, read_owner_history


class Remover:
    """The removals of one edit. Entities that lose a user are noted, and go at the end if nothing else uses them."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._released: set[int] = set()

    def assign(self, entity: Entity, index: int, argument: Any) -> None:
        if argument is not None or entity[index] is not None:
            self._release(entity[index])
            entity[index] = argument

    def remove_definition(self, entity: Entity) -> None:
        """Remove a set, and any relationship, such as one to a template, that would be left with nothing to relate."""
        for link in self.model.get_inverse(entity):
            related = link[raw.OBJECTS] if link.is_a("IfcRelationship") else None
            if isinstance(related, tuple) and len(related) == 1 and related[0] == entity:
                self.remove(link)
        self.remove(entity)

    def remove(self, entity: Entity) -> None:
        # The people and tools in another tool's history are not ours to remove.
        if not entity.is_a("IfcOwnerHistory") or is_ours(read_owner_history(raw.bare(entity))):
            for index in range(len(entity)):
                self._release(entity[index])
        self.model.remove(entity)

    def remove_unused(self) -> None:
        gone: set[int] = set()
        while self._released:
            candidates, self._released = sorted(self._released - gone), set()
            for entity_id in candidates:
                entity = self.model.by_id(entity_id)
                if entity.is_a("IfcTimeSeries"):
                    self._drop_lone_reference(entity)
                if not (self.model.get_total_inverses(entity) or self._may_be_the_models_own(entity)):
                    gone.add(entity_id)
                    self.remove(entity)

    def _may_be_the_models_own(self, entity: Entity) -> bool:
        """Tell whether a person or firm may be the model's own, which a stamp reused. Ours have only a name."""
        if (ifc_class := entity.is_a()) == "IfcPersonAndOrganization":
            is_first = entity == self.model.by_type(ifc_class)[0] and entity.ThePerson.FamilyName != NOT_STATED
            return is_first or bool(entity.Roles) or self._may_be_the_models_own(entity.ThePerson)
        return ifc_class in ("IfcPerson", "IfcOrganization") and sum(each is not None for each in entity) > 1

    def _drop_lone_reference(self, series: Entity) -> None:
        """Remove the external reference that makes a series valid, if nothing else keeps the series alive."""
        users = list(self.model.get_inverse(series))
        if all(user.is_a("IfcExternalReferenceRelationship") and len(user[3]) == 1 for user in users):
            for user in users:
                self.remove(user)

    def _release(self, argument: Any) -> None:
        for item in argument if isinstance(argument, tuple | list) else (argument,):
            # Objects and materials stand on their own, whether or not anything points to them.
            if hasattr(item, "is_a") and item.id() and not item.is_a("IfcRoot") and not item.is_a("IfcMaterial"):
                self._released.add(item.id())
