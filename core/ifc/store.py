"""Makes and removes the entities behind sheets."""

from __future__ import annotations

from itertools import count
from typing import Any

from ..method.values import Stamp
from . import raw
from .amount_units import find_or_add_unit
from .layout import Layout
from .load import Loader, material_sets, meaning_of
from .native import add_native
from .native_impacts import add_impact_value
from .raw import Entity, Model
from .series import add_series
from .sheets import NATIVE, AmountUnit, Choices, Prop, Ref, Sheet, TimeSeries, Typed
from .stamps import add_owner_history, is_ours, new_global_id, read_owner_history, stamp_props
from .units import add_time_unit


class Store:
    """Lives for one edit. Entities that lose a user are noted, and go at the end if nothing else uses them."""

    def __init__(self, model: Model, layout: Layout, stamp: Stamp) -> None:
        self.model = model
        self.layout = layout
        self._stamp = stamp
        self._histories: dict[Stamp, Entity] = {}
        self._loader = Loader(model)
        self._made: dict[Ref, Entity] = {}
        self._released: set[int] = set()

    def history(self, sheet: Sheet | None = None) -> Entity:
        stamp = (sheet and sheet.stamp) or self._stamp
        if stamp not in self._histories:
            self._histories[stamp] = add_owner_history(self.model, stamp)
        return self._histories[stamp]

    def add_impact(self, owners: list[Entity], sheet: Sheet) -> None:
        root = (new_global_id(), self.history(sheet), None, None, owners)
        self.model.create_entity("IfcRelAssociatesAppliedValue", *root, add_impact_value(self.model, sheet))

    def add_relation(self, owners: list[Entity], definition: Entity) -> None:
        root = (new_global_id(), self.history(), None, None, owners)
        if definition.is_a("IfcServiceLife"):
            self.model.create_entity("IfcRelAssignsToControl", *root, None, definition)
        else:
            self.model.create_entity("IfcRelDefinesByProperties", *root, definition)

    def add_definition(self, sheet: Sheet) -> Entity:
        if sheet.name.startswith(NATIVE):
            return add_native(self.model, sheet, self.history(sheet), self.layout.dialect)
        name, properties = self.layout.set_name(sheet.name), [self._add_property(prop) for prop in sheet.props]
        return self.model.create_entity("IfcPropertySet", new_global_id(), self.history(sheet), name, None, properties)

    def add_material_set(self, sheet: Sheet, material: Entity) -> None:
        ifc_class, material_at, properties_at, name_at = material_sets(self.model.schema)
        properties = [self._add_property(prop) for prop in (*sheet.props, *stamp_props(sheet.stamp or self._stamp))]
        attributes = {material_at: material, properties_at: properties, name_at: self.layout.set_name(sheet.name)}
        self.model.create_entity(ifc_class, *(attributes.get(index) for index in range(4)))

    def rewrite(self, entity: Entity, sheet: Sheet) -> None:
        """Edit a set in place. Undoing a new entity costs time in proportion to the model's size; an edit does not."""
        props, properties_at = sheet.props, 4
        if entity.is_a("IfcPropertySet"):
            self._assign(entity, 1, self.history(sheet))
        else:
            props, properties_at = (
                (*props, *stamp_props(sheet.stamp or self._stamp)),
                material_sets(self.model.schema)[2],
            )
        present = {(each.is_a(), each.Name): each for each in entity[properties_at] or ()}
        properties = []
        for prop in props:
            old = present.get((prop.ifc_class, prop.name))
            if old is not None and self._loader.prop(raw.bare(old)) == prop:
                properties.append(old)
            elif old is not None and self.model.get_total_inverses(old) == 1:  # Revit shares properties between sets
                self._assign(old, 1, prop.description)
                if isinstance(new := prop.at(1), Ref) and isinstance(new.meaning, TimeSeries) and new.id is None:
                    self._extend_series(new, new.meaning, old[3])
                for index in range(2, len(old)):
                    self._assign(old, index, self._thaw(prop.at(index - 2)))
                properties.append(old)
            else:
                properties.append(self._add_property(prop))
        self._assign(entity, properties_at, properties)

    def remove_definition(self, entity: Entity) -> None:
        """Remove a set, and any relationship, such as one to a template, that would be left with nothing to relate."""
        for link in self.model.get_inverse(entity):
            if (
                link.is_a("IfcRelationship")
                and isinstance(link[4], tuple)
                and len(link[4]) == 1
                and link[4][0] == entity
            ):
                self.remove(link)
        self.remove(entity)

    def remove(self, entity: Entity) -> None:
        # The people and tools in another tool's history are not ours to remove.
        if not entity.is_a("IfcOwnerHistory") or is_ours(read_owner_history(raw.bare(entity))):
            for index in range(len(entity)):
                self._release(entity[index])
        self.model.remove(entity)

    def sweep(self) -> None:
        gone: set[int] = set()
        while self._released:
            candidates, self._released = sorted(self._released - gone), set()
            for entity_id in candidates:
                entity = self.model.by_id(entity_id)
                if entity.is_a("IfcTimeSeries"):
                    self._drop_lone_reference(entity)
                if not self.model.get_total_inverses(entity):
                    gone.add(entity_id)
                    self.remove(entity)

    def _extend_series(self, ref: Ref, series: TimeSeries, earlier: Entity | None) -> None:
        if ref not in self._made:
            self._made[ref] = add_series(self.model, series, self.layout.dialect, earlier)

    def _drop_lone_reference(self, series: Entity) -> None:
        """The external reference that makes a series valid must not keep it alive."""
        users = list(self.model.get_inverse(series))
        if all(user.is_a("IfcExternalReferenceRelationship") and len(user[3]) == 1 for user in users):
            for user in users:
                self.remove(user)

    def _assign(self, entity: Entity, index: int, argument: Any) -> None:
        if argument is not None or entity[index] is not None:
            self._release(entity[index])
            entity[index] = argument

    def _release(self, argument: Any) -> None:
        for each in argument if isinstance(argument, tuple | list) else (argument,):
            # Objects and materials stand on their own, whether or not anything points to them.
            if hasattr(each, "is_a") and each.id() and not each.is_a("IfcRoot") and not each.is_a("IfcMaterial"):
                self._released.add(each.id())

    def _add_property(self, prop: Prop) -> Entity:
        return self.model.create_entity(prop.ifc_class, prop.name, prop.description, *map(self._thaw, prop.arguments))

    def _thaw(self, argument: Any) -> Any:
        if isinstance(argument, tuple):
            return [self._thaw(each) for each in argument]
        if isinstance(argument, Typed):
            return self.model.create_entity(argument.ifc_type, argument.value)
        if not isinstance(argument, Ref):
            return argument
        if argument.id is not None:
            return self.model.by_id(argument.id)
        if argument not in self._made:
            self._made[argument] = self._find_or_add(argument)
        return self._made[argument]

    def _find_or_add(self, ref: Ref) -> Entity:
        if isinstance(ref.meaning, TimeSeries):
            return add_series(self.model, ref.meaning, self.layout.dialect)
        if isinstance(ref.meaning, AmountUnit):
            return find_or_add_unit(self.model, ref.meaning.unit)
        choices = ref.meaning if isinstance(ref.meaning, Choices) else None
        present = raw.by_type(self.model, "IfcPropertyEnumeration" if choices else "IfcConversionBasedUnit")
        for entity in present:
            if meaning_of(entity) == ref.meaning:
                return self.model.by_id(entity.id())
        if choices is None:
            return add_time_unit(self.model, "year")
        taken = {raw.text(entity, 0) for entity in present}
        names = (f"{choices.name} {number}" if number > 1 else choices.name for number in count(1))
        labels = [self.model.create_entity("IfcLabel", label) for label in choices.labels]
        return self.model.create_entity("IfcPropertyEnumeration", next(n for n in names if n not in taken), labels)
