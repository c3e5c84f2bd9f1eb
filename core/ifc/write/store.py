"""Makes the entities behind psets. No two subjects share any that an edit in another tool could change."""

from itertools import count
from typing import Any

from ...fields.psets import NATIVE, AmountUnit, Choices, Percent, Prop, Pset, Ref, TimeSeries, Typed
from ...fields.storage import Storage
from ...method.inputs.values import Stamp
from .. import raw
from ..amount_units import find_or_add_unit
from ..entities import add_entity, new_global_id
from ..ifc2x3.lives import add_native
from ..raw import Entity, Model
from ..read.loader import Loader, material_sets, meaning_of
from ..series import add_series, properties_using
from ..stamps import add_owner_history, keeps_owners, stamp_props, with_stamp
from ..units import add_percent_unit, add_time_unit
from .removing import Remover


class Store(Remover):
    def __init__(self, model: Model, storage: Storage, stamp: Stamp) -> None:
        super().__init__(model)
        self.storage = storage
        self._stamp = stamp
        self._keeps_owners = keeps_owners(model)
        self._histories: dict[Stamp, Entity] = {}
        self._loader = Loader(model)
        self._common: dict[Ref, Entity] = {}

    def history(self, pset: Pset | None = None) -> Entity | None:
        stamp = (pset and pset.stamp) or self._stamp
        if self._keeps_owners and stamp not in self._histories:
            self._histories[stamp] = add_owner_history(self.model, stamp)
        return self._histories.get(stamp)

    def add_relation(self, owner: Entity, definition: Entity, pset: Pset | None = None) -> None:
        root = (new_global_id(), self.history(pset), None, None, [owner])
        if definition.is_a("IfcPropertySetDefinition"):
            add_entity(self.model, "IfcRelDefinesByProperties", *root, definition)
        elif definition.is_a("IfcControl"):
            add_entity(self.model, "IfcRelAssignsToControl", *root, None, definition)
        else:
            add_entity(self.model, "IfcRelAssociatesAppliedValue", *root, definition)

    def add_definition(self, pset: Pset) -> Entity:
        if pset.name.startswith(NATIVE):
            return add_native(self.model, pset, self.history(pset), self.storage.dialect)
        root = (new_global_id(), self.history(pset), self.storage.set_name(pset.name), self._described(None, pset))
        return add_entity(self.model, "IfcPropertySet", *root, [self._add_property(prop) for prop in pset.props])

    def add_material_set(self, pset: Pset, material: Entity) -> None:
        ifc_class, material_at, properties_at, name_at = material_sets(self.model.schema)
        properties = [self._add_property(prop) for prop in (*pset.props, *stamp_props(pset.stamp or self._stamp))]
        attributes = {material_at: material, properties_at: properties, name_at: self.storage.set_name(pset.name)}
        add_entity(self.model, ifc_class, *(attributes.get(index) for index in range(4)))

    def rewrite(self, entity: Entity, pset: Pset) -> None:
        """Edit a set in place, so that it keeps its GlobalId."""
        props, properties_at = pset.props, raw.PROPERTIES
        if entity.is_a("IfcPropertySet"):
            self.assign(entity, raw.OWNER_HISTORY, self.history(pset))
            self.assign(entity, raw.DESCRIPTION, self._described(entity[raw.DESCRIPTION], pset))
        else:
            props += stamp_props(pset.stamp or self._stamp)
            _, _, properties_at, _ = material_sets(self.model.schema)
        present = {(each.is_a(), each.Name): each for each in entity[properties_at] or ()}
        properties = []
        for prop in props:
            old = present.get((prop.ifc_class, prop.name))
            if old is not None and self._loader.prop(raw.bare(old)) == prop:
                properties.append(old)
            elif old is not None and self.model.get_total_inverses(old) == 1:  # Revit shares properties between sets
                self.assign(old, 1, prop.description)
                for index in range(2, len(old)):
                    self.assign(old, index, self.to_entity(prop.at(index - 2), old[index]))
                properties.append(old)
            else:
                properties.append(self._add_property(prop))
        self.assign(entity, properties_at, properties)

    def to_entity(self, argument: Any, earlier: Any = None) -> Any:
        """Return a property's argument as the model holds it. `earlier` is what it takes the place of."""
        if isinstance(argument, tuple):
            return [self.to_entity(each) for each in argument]
        if isinstance(argument, Typed):
            return self.model.create_entity(argument.ifc_type, argument.value)
        if not isinstance(argument, Ref):
            return argument
        if isinstance(argument.meaning, TimeSeries):
            is_unshared = earlier is not None and len(properties_using(self.model, earlier)) == 1
            return add_series(self.model, argument.meaning, self.storage.dialect, earlier if is_unshared else None)
        if argument.id is not None:
            return self.model.by_id(argument.id)
        if argument not in self._common:
            self._common[argument] = self._find_or_add(argument)
        return self._common[argument]

    def _described(self, description: str | None, pset: Pset) -> str | None:
        return with_stamp(description, None if self._keeps_owners else pset.stamp or self._stamp)

    def _add_property(self, prop: Prop) -> Entity:
        return add_entity(self.model, prop.ifc_class, prop.name, prop.description, *map(self.to_entity, prop.arguments))

    def _find_or_add(self, ref: Ref) -> Entity:
        if isinstance(ref.meaning, AmountUnit):
            return find_or_add_unit(self.model, ref.meaning.unit)
        choices = ref.meaning if isinstance(ref.meaning, Choices) else None
        present = raw.by_type(self.model, "IfcPropertyEnumeration" if choices else "IfcConversionBasedUnit")
        for entity in present:
            if meaning_of(entity) == ref.meaning:
                return self.model.by_id(entity.id())
        if isinstance(ref.meaning, Percent):
            return add_percent_unit(self.model)
        if choices is None:
            return add_time_unit(self.model, "year")
        taken = {raw.text(entity, 0) for entity in present}
        names = (f"{choices.name} {number}" if number > 1 else choices.name for number in count(1))
        labels = [self.model.create_entity("IfcLabel", label) for label in choices.labels]
        return self.model.create_entity("IfcPropertyEnumeration", next(n for n in names if n not in taken), labels)
