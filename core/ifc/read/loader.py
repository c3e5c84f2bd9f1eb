"""Finds the psets of subjects: for a whole model in one sweep, or for a few through their inverses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from ...fields.kinds import Dialect
from ...fields.psets import (
    APPLIED_VALUE,
    COMPLEX,
    CONDITION,
    CONTEXT,
    FOREIGN_HISTORY,
    HISTORY_SETS,
    IMPACT_INDICATORS,
    IMPACT_VALUES,
    INSTALLATION,
    LIFE,
    NATIVE_IMPACT,
    OWN_IMPACTS,
    OWN_SETS,
    PREFIX,
    SERIES,
    SETTINGS,
    TRIGGER_LEVELS,
    AmountUnit,
    Choices,
    Percent,
    Prop,
    Pset,
    Ref,
    StoredPset,
    TimeUnit,
    Typed,
    make_prop,
)
from ...fields.storage import DURATION_UNIT, LIFE_TYPE
from ...fields.table import DEFAULT_PREFIX, FIELDS, SERIES_FIELDS, STORED_FIELDS
from ...method.inputs.values import Stamp
from ...support.text import squash
from .. import raw
from ..amount_units import amount_unit, project_units
from ..encoding.impact_reading import INDICATOR_SET_NAMES, PER_UNIT_NAMES, is_impact_home
from ..ifc2x3.conditions import condition_pset, conditions_by_subject
from ..ifc2x3.impacts import value_pset
from ..ifc2x3.lives import OUR_NAME, factor_pset, life_pset
from ..raw import Entity, Model
from ..series import read_series
from ..stamps import STAMP_NAMES, described_stamp, read_owner_history, read_stamp_props
from ..units import is_percent, project_time_unit, years_in

_STORED_NAMES = frozenset(
    squash(name)
    for field in STORED_FIELDS
    if "<" not in field.name and field not in SERIES_FIELDS
    for name in (field.name, *field.spellings)
)
_WANTED_NAMES = _STORED_NAMES | frozenset(
    map(squash, [LIFE_TYPE, DURATION_UNIT, "COBie.Type.DurationUnit"])
) | frozenset(squash(name) for field in FIELDS.values() for name in field.spellings) | {*PER_UNIT_NAMES}  # fmt: skip
_SERIES_NAMES = frozenset(squash(name) for field in FIELDS.values() for name in field.series_names)
_DEEPEST_NESTING = 4  # a damaged file can hold a complex property within itself
RELATIONS = ("IfcRelDefinesByProperties", "IfcRelAssignsToControl", "IfcRelAssociatesAppliedValue")


@cache
def _is_wanted(name: str | None) -> bool:
    return isinstance(name, str) and squash(name) in _WANTED_NAMES


def find_settings_set(model: Model) -> Entity | None:
    for project in raw.by_type(model, "IfcProject")[:1]:
        for relation in raw.inverse(project, "IsDefinedBy"):
            for definition in definitions_in(relation):
                if raw.text(definition, 2).endswith(SETTINGS.removeprefix(PREFIX)):
                    return definition
    return None


def find_prefix(model: Model) -> str:
    """The name of the project's settings set tells the prefix of all our other sets."""
    settings = find_settings_set(model)
    return DEFAULT_PREFIX if settings is None else raw.text(settings, 2).removesuffix(SETTINGS.removeprefix(PREFIX))


def definitions_in(relation: Entity) -> tuple[Entity, ...]:
    """One definition, or the several of an IfcPropertySetDefinitionSet."""
    found = raw.related(relation, 5)
    if found and not found[0].id():
        return raw.related(found[0], 0)
    return found


def _flattened(properties: Iterable[Entity], depth: int = 0) -> Iterator[Entity]:
    """The properties, with those that a complex property holds in its place."""
    for entity in properties:
        if entity.is_a() != COMPLEX:
            yield entity
        elif depth < _DEEPEST_NESTING:
            yield from _flattened(raw.related(entity, 3), depth + 1)


class Loader:
    """Holds raw entities, so it must not outlive an edit. An edit has no need to search other tools' sets."""

    def __init__(self, model: Model, *, is_for_edit: bool = False) -> None:
        self.model = model
        self._is_for_edit = is_for_edit
        self.prefix = find_prefix(model)
        self.dialect = Dialect(
            model.schema, project_time_unit=project_time_unit(model), project_units=project_units(model)
        )
        self._homes = {
            squash(name): name for name in (LIFE, CONTEXT, INSTALLATION, CONDITION, TRIGGER_LEVELS, IMPACT_VALUES)
        }
        self._impact_starts = tuple(OWN_IMPACTS.replace(PREFIX, each) for each in (self.prefix, DEFAULT_PREFIX))
        self._history_homes: dict[str, str] = {}
        # Elements copied in from another project bring the default prefix with them.
        for prefix in (DEFAULT_PREFIX, self.prefix):
            self._homes |= {squash(name.replace(PREFIX, prefix)): name for name in OWN_SETS}
            self._history_homes |= {squash(name.replace(PREFIX, prefix)): name for name in HISTORY_SETS}
        self._named_homes: dict[str, str | None] = {}
        self._history_psets: dict[tuple[int, bool], Pset] = {}
        self._psets: dict[int, Pset | None] = {}
        self._stamps: dict[int, Stamp] = {}
        self._refs: dict[int, Ref] = {}

    def of_all(self) -> dict[int, list[StoredPset]]:
        found: dict[int, list[StoredPset]] = defaultdict(list)
        for relation_class in RELATIONS:
            for relation in raw.by_type(self.model, relation_class):
                if attached := self._through(relation):
                    for owner in raw.related(relation, 4):
                        found[owner.id()] += attached
        for element_type in raw.by_type(self.model, "IfcTypeObject"):
            found[element_type.id()] += self._of_type(element_type)
        for material_id, attached in self._of_materials().items():
            found[material_id] += attached
        for subject_id, conditions in conditions_by_subject(self.model).items():
            found[subject_id] += self._attach(conditions)
        return found

    def of(self, subject_ids: Iterable[int]) -> dict[int, list[StoredPset]]:
        found = {}
        of_materials = conditions = None
        for subject_id in subject_ids:
            subject = raw.by_id(self.model, subject_id)
            if subject.is_a("IfcMaterial"):
                of_materials = self._of_materials() if of_materials is None else of_materials
                found[subject_id] = of_materials.get(subject_id, [])
                continue
            if subject.is_a("IfcTypeObject"):
                # No inverse leads from a type to a relationship that a tool should not have given it.
                relations = [raw.bare(each) for each in self.model.get_inverse(self.model.by_id(subject_id))]
                found[subject_id] = self._of_type(subject)
            else:
                relations = [*raw.inverse(subject, "IsDefinedBy"), *raw.inverse(subject, "HasAssignments")]
                found[subject_id] = []
                if self.dialect.schema == "IFC2X3" and not subject.is_a("IfcProject"):
                    conditions = conditions_by_subject(self.model) if conditions is None else conditions
                    found[subject_id] = self._attach(conditions.get(subject_id, ()))
                    relations += raw.inverse(subject, "HasAssociations")
            for relation in relations:
                if not (self._is_for_edit and self._is_to_their_set(relation)) and any(map(relation.is_a, RELATIONS)):
                    found[subject_id] += self._through(relation)
        return found

    def prop(self, entity: Entity) -> Prop:
        arguments = map(self._to_plain, raw.arguments(entity, 2))
        return make_prop(entity.is_a(), raw.text(entity, 0), *arguments, description=entity.get_argument(1))

    def _is_to_their_set(self, relation: Entity) -> bool:
        """Most relationships are, so this is asked in as few calls as can be."""
        definition = relation.get_argument(5) if relation.is_a() == RELATIONS[0] else None
        is_one_set = (
            definition is not None and not isinstance(definition, tuple) and definition.is_a() == "IfcPropertySet"
        )
        return is_one_set and self._home_of(raw.text(definition, 2)) is None

    def _home_of(self, name: str) -> str | None:
        if name not in self._named_homes:
            start = next(filter(name.startswith, self._impact_starts), None)
            impacts = OWN_IMPACTS + name.removeprefix(start) if start else None
            self._named_homes[name] = self._homes.get(squash(name), impacts)
        return self._named_homes[name]

    def _through(self, relation: Entity) -> list[StoredPset]:
        if len(relation) == 6:
            attached = self._attach(definitions_in(relation))
            if attached and attached[0].pset.name.startswith(NATIVE_IMPACT):  # it has no owner history of its own
                return [attached[0]._replace(pset=attached[0].pset._replace(stamp=self._stamp(relation)))]
            return attached
        lives = [control for control in raw.related(relation, 6) if control.is_a() == "IfcServiceLife"]
        attached = self._attach(lives)
        for life in lives:
            # The schema's own way: factors hang on the life. They are not the element's to change.
            for link in raw.inverse(life, "IsDefinedBy"):
                attached += [
                    each._replace(pset=each.pset._replace(name="IfcServiceLifeFactor"))
                    for each in self._attach(definitions_in(link))
                ]
        for history in (control for control in raw.related(relation, 6) if control.is_a() == "IfcPerformanceHistory"):
            attached += self._of_history(history)
        return attached

    def _of_history(self, history: Entity) -> Iterator[StoredPset]:
        is_ours = raw.text(history, 2) == OUR_NAME
        for definition in (each for link in raw.inverse(history, "IsDefinedBy") for each in definitions_in(link)):
            if (key := (definition.id(), is_ours)) not in self._history_psets:
                properties = raw.related(definition, 4) if definition.is_a("IfcPropertySet") else ()
                home = self._history_homes.get(squash(raw.text(definition, 2))) if is_ours else None
                if home is None:  # a building's controls can log hundreds of long series that say nothing of a life
                    properties = tuple(
                        each for each in properties if each.is_a(SERIES) and squash(raw.text(each, 0)) in _SERIES_NAMES
                    )
                pset = Pset(home or FOREIGN_HISTORY, tuple(map(self.prop, properties)), self._stamp(definition))
                self._history_psets[key] = pset
            if self._history_psets[key].props:
                yield StoredPset(self._history_psets[key], definition.id())

    def _of_type(self, element_type: Entity) -> list[StoredPset]:
        return self._attach(raw.related(element_type, 5))

    def _attach(self, definitions: Iterable[Entity]) -> list[StoredPset]:
        attached = []
        for definition in definitions:
            entity_id = definition.id()
            if entity_id not in self._psets:
                self._psets[entity_id] = self._pset(definition)
            if pset := self._psets[entity_id]:
                attached.append(StoredPset(pset, entity_id))
                if not self._is_for_edit and any(prop.ifc_class == COMPLEX for prop in pset.props):
                    attached += self._nested(raw.text(definition, 2), definition)
        return attached

    def _pset(self, definition: Entity) -> Pset | None:
        ifc_class = definition.is_a()
        if ifc_class == "IfcPropertySet":
            pset = self._set(raw.text(definition, 2), definition, 4)
        elif ifc_class == "IfcServiceLife":
            pset = life_pset(definition, self.dialect)
        elif ifc_class == "IfcCondition":
            return condition_pset(definition)
        elif ifc_class == APPLIED_VALUE:
            return value_pset(definition)
        else:
            pset = factor_pset(definition) if ifc_class == "IfcServiceLifeFactor" else None
        if pset is None or not (
            any(squash(prop.name) in _STORED_NAMES for prop in pset.props) or is_impact_home(pset.name)
        ):
            return pset
        return pset._replace(stamp=self._stamp(definition))

    def _stamp(self, definition: Entity) -> Stamp | None:
        if (history := definition.get_argument(1)) is None:
            return described_stamp(raw.text(definition, 3))
        if history.id() not in self._stamps:
            self._stamps[history.id()] = read_owner_history(history)
        return self._stamps[history.id()]

    def _set(self, name: str, owner: Entity, properties_at: int) -> Pset | None:
        """A set that we may rewrite is taken whole; of any other, only what a field could want."""
        home = self._home_of(name)
        if not home and self._is_for_edit:
            return None
        properties = raw.related(owner, properties_at)
        if home:
            return Pset(home, tuple(map(self.prop, properties)))
        wanted = [self.prop(entity) for entity in _flattened(properties) if _is_wanted(entity.get_argument(0))]
        # Revit gives this set, with nothing but a reference in it, to every element.
        if wanted and squash(name) == squash(IMPACT_INDICATORS):
            framing = (each for each in properties if squash(raw.text(each, 0)) in INDICATOR_SET_NAMES)
            return Pset(IMPACT_INDICATORS, (*wanted, *map(self.prop, framing)))
        return Pset(name, tuple(wanted)) if wanted else None

    def _of_materials(self) -> dict[int, list[StoredPset]]:
        ifc_class, material_at, properties_at, name_at = material_sets(self.model.schema)
        found: dict[int, list[StoredPset]] = defaultdict(list)
        for entity in raw.by_type(self.model, ifc_class):
            material = entity.get_argument(material_at)
            if material and (pset := self._set(raw.text(entity, name_at), entity, properties_at)):
                props = tuple(prop for prop in pset.props if prop.name not in STAMP_NAMES)
                found[material.id()].append(
                    StoredPset(Pset(pset.name, props, read_stamp_props(pset.props)), entity.id())
                )
        return found

    def _nested(self, name: str, definition: Entity) -> Iterator[StoredPset]:
        """What a complex property holds in a set that we may rewrite. It is read as another tool's."""
        complexes = [each for each in raw.related(definition, 4) if each.is_a() == COMPLEX]
        if wanted := [self.prop(each) for each in _flattened(complexes) if _is_wanted(each.get_argument(0))]:
            yield StoredPset(Pset(f"{name}.{raw.text(complexes[0], 0)}", tuple(wanted)), complexes[0].id())

    def _to_plain(self, argument: Any) -> Any:
        if argument is None or isinstance(argument, str | int | float):
            return argument
        if isinstance(argument, tuple):
            return tuple(map(self._to_plain, argument))
        entity_id = argument.id()
        if not entity_id:
            return Typed(argument.is_a(), argument.get_argument(0))
        if entity_id not in self._refs:
            series = read_series(argument, self.dialect) if argument.is_a("IfcTimeSeries") else None
            self._refs[entity_id] = Ref(series or meaning_of(argument), entity_id)
        return self._refs[entity_id]


def material_sets(schema: str) -> tuple[str, int, int, int]:
    """The class of a material's property sets, and the positions of its material, properties and name."""
    return ("IfcExtendedMaterialProperties", 0, 1, 3) if schema == "IFC2X3" else ("IfcMaterialProperties", 3, 2, 0)


def meaning_of(entity: Entity) -> Choices | TimeUnit | AmountUnit | Percent | str | int:
    if entity.is_a("IfcPropertyEnumeration"):
        labels = tuple(str(label.get_argument(0)) for label in raw.related(entity, 1))
        # An enumeration's name must be unique in a model, so ours may carry a number.
        return Choices(raw.text(entity, 0).partition(" ")[0], labels)
    if entity.is_a("IfcDateAndTime") and entity.get_argument(0):
        return meaning_of(entity.get_argument(0))
    if entity.is_a("IfcCalendarDate"):
        return "-".join(str(entity.get_argument(index)) for index in (2, 1, 0))
    if is_percent(entity):
        return Percent()
    years = years_in(entity)
    return TimeUnit(years) if years else amount_unit(entity) or entity.id()
