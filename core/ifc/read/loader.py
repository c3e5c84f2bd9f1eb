"""Finds the psets of subjects: for a whole model in one sweep, or for a few through their inverses."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from ...fields import psets
from ...fields.kinds import Dialect
from ...fields.psets import AmountUnit, Choices, Percent, Prop, Pset, Ref, StoredPset, TimeUnit, Typed, make_prop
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
_SPELLINGS = [name for field in FIELDS.values() for name in field.spellings]
_COMPANIONS = (LIFE_TYPE, DURATION_UNIT, "COBie.Type.DurationUnit")
_WANTED_NAMES = _STORED_NAMES.union(map(squash, _SPELLINGS), map(squash, _COMPANIONS), PER_UNIT_NAMES)
_SERIES_NAMES = frozenset(squash(name) for field in FIELDS.values() for name in field.series_names)
_SETTINGS_ENDING = psets.SETTINGS.removeprefix(psets.PREFIX)
_DEEPEST_NESTING = 4  # a damaged file can hold a complex property within itself
RELATIONS = ("IfcRelDefinesByProperties", "IfcRelAssignsToControl", "IfcRelAssociatesAppliedValue")


@cache
def _is_wanted(name: str | None) -> bool:
    return isinstance(name, str) and squash(name) in _WANTED_NAMES


def find_settings_set(model: Model) -> Entity | None:
    for project in raw.by_type(model, "IfcProject")[:1]:
        for relation in raw.inverse(project, "IsDefinedBy"):
            for definition in definitions_in(relation):
                if raw.text(definition, raw.NAME).endswith(_SETTINGS_ENDING):
                    return definition
    return None


def find_prefix(model: Model) -> str:
    """Return the prefix of our sets, which the name of the project's settings set starts with."""
    settings = find_settings_set(model)
    return DEFAULT_PREFIX if settings is None else raw.text(settings, raw.NAME).removesuffix(_SETTINGS_ENDING)


def definitions_in(relation: Entity) -> tuple[Entity, ...]:
    """Return a relationship's one definition, or the several of an IfcPropertySetDefinitionSet."""
    definitions = raw.related(relation, raw.DEFINITION)
    if definitions and not definitions[0].id():
        return raw.related(definitions[0], 0)
    return definitions


def _flattened(properties: Iterable[Entity], depth: int = 0) -> Iterator[Entity]:
    """Yield the properties, with those that a complex property holds in its place."""
    for entity in properties:
        if entity.is_a() != psets.COMPLEX:
            yield entity
        elif depth < _DEEPEST_NESTING:
            yield from _flattened(raw.related(entity, 3), depth + 1)


class Loader:
    """A reader of psets. It holds raw entities, so it must not outlive an edit. For one, it skips others' sets."""

    def __init__(self, model: Model, *, is_for_edit: bool = False) -> None:
        self.model = model
        self._is_for_edit = is_for_edit
        self.prefix = find_prefix(model)
        time_unit, units = project_time_unit(model), project_units(model)
        self.dialect = Dialect(model.schema, project_time_unit=time_unit, project_units=units)
        self._homes = {squash(name): name for name in psets.STANDARD_SETS}
        self._impact_starts = tuple(psets.OWN_IMPACTS.format(prefix=each) for each in (self.prefix, DEFAULT_PREFIX))
        self._history_homes: dict[str, str] = {}
        # Elements copied in from another project bring the default prefix with them.
        for prefix in (DEFAULT_PREFIX, self.prefix):
            self._homes |= {squash(name.format(prefix=prefix)): name for name in psets.OWN_SETS}
            self._history_homes |= {squash(name.format(prefix=prefix)): name for name in psets.HISTORY_SETS}
        self._named_homes: dict[str, str | None] = {}
        self._history_psets: dict[tuple[int, bool], Pset] = {}
        self._psets: dict[int, Pset | None] = {}
        self._stamps: dict[int, Stamp] = {}
        self._refs: dict[int, Ref] = {}

    def of_all(self) -> dict[int, list[StoredPset]]:
        by_subject: dict[int, list[StoredPset]] = defaultdict(list)
        for relation_class in RELATIONS:
            for relation in raw.by_type(self.model, relation_class):
                if stored := self._of_relation(relation):
                    for owner in raw.related(relation, raw.OBJECTS):
                        by_subject[owner.id()] += stored
        for element_type in raw.by_type(self.model, "IfcTypeObject"):
            by_subject[element_type.id()] += self._load(raw.related(element_type, raw.TYPE_SETS))
        for material_id, stored in self._of_materials().items():
            by_subject[material_id] += stored
        for subject_id, conditions in conditions_by_subject(self.model).items():
            by_subject[subject_id] += self._load(conditions)
        return by_subject

    def of(self, subject_ids: Iterable[int]) -> dict[int, list[StoredPset]]:
        by_subject = {}
        of_materials = conditions = None
        for subject_id in subject_ids:
            subject = raw.by_id(self.model, subject_id)
            if subject.is_a("IfcMaterial"):
                of_materials = self._of_materials() if of_materials is None else of_materials
                by_subject[subject_id] = of_materials.get(subject_id, [])
                continue
            if subject.is_a("IfcTypeObject"):
                # No inverse leads from a type to a relationship that a tool should not have given it.
                relations = [raw.bare(each) for each in self.model.get_inverse(self.model.by_id(subject_id))]
                by_subject[subject_id] = self._load(raw.related(subject, raw.TYPE_SETS))
            else:
                relations = [*raw.inverse(subject, "IsDefinedBy"), *raw.inverse(subject, "HasAssignments")]
                by_subject[subject_id] = []
                if self.dialect.schema == "IFC2X3" and not subject.is_a("IfcProject"):
                    conditions = conditions_by_subject(self.model) if conditions is None else conditions
                    by_subject[subject_id] = self._load(conditions.get(subject_id, ()))
                    relations += raw.inverse(subject, "HasAssociations")
            for relation in relations:
                if not (self._is_for_edit and self._is_to_their_set(relation)) and any(map(relation.is_a, RELATIONS)):
                    by_subject[subject_id] += self._of_relation(relation)
        return by_subject

    def prop(self, entity: Entity) -> Prop:
        arguments = map(self._to_plain, raw.arguments(entity, 2))
        return make_prop(entity.is_a(), raw.text(entity, 0), *arguments, description=entity.get_argument(1))

    def _is_to_their_set(self, relation: Entity) -> bool:
        """Tell whether a relationship leads to another tool's set. Most do, so this makes as few calls as it can."""
        definition = relation.get_argument(raw.DEFINITION) if relation.is_a() == "IfcRelDefinesByProperties" else None
        if definition is None or isinstance(definition, tuple) or definition.is_a() != "IfcPropertySet":
            return False
        return self._home_of(raw.text(definition, raw.NAME)) is None

    def _home_of(self, name: str) -> str | None:
        if name not in self._named_homes:
            start = next(filter(name.startswith, self._impact_starts), None)
            impacts = psets.OWN_IMPACTS + name.removeprefix(start) if start else None
            self._named_homes[name] = self._homes.get(squash(name), impacts)
        return self._named_homes[name]

    def _of_relation(self, relation: Entity) -> list[StoredPset]:
        if len(relation) == raw.DEFINITION + 1:  # an assignment has one attribute more
            stored = self._load(definitions_in(relation))
            if stored and stored[0].pset.name.startswith(psets.NATIVE_IMPACT):  # it has no owner history of its own
                return [stored[0]._replace(pset=stored[0].pset._replace(stamp=self._stamp(relation)))]
            return stored
        controls = raw.related(relation, raw.ASSIGNED_TO)
        lives = [control for control in controls if control.is_a() == "IfcServiceLife"]
        stored = self._load(lives)
        for life in lives:
            # The schema's own way: factors hang on the life. They are not the element's to change.
            for link in raw.inverse(life, "IsDefinedBy"):
                for factor in self._load(definitions_in(link)):
                    stored.append(factor._replace(pset=factor.pset._replace(name="IfcServiceLifeFactor")))
        for history in (control for control in controls if control.is_a() == "IfcPerformanceHistory"):
            stored += self._of_history(history)
        return stored

    def _of_history(self, history: Entity) -> Iterator[StoredPset]:
        is_ours = raw.text(history, raw.NAME) == OUR_NAME
        for definition in (each for link in raw.inverse(history, "IsDefinedBy") for each in definitions_in(link)):
            if (key := (definition.id(), is_ours)) not in self._history_psets:
                properties = raw.related(definition, raw.PROPERTIES) if definition.is_a("IfcPropertySet") else ()
                home = self._history_homes.get(squash(raw.text(definition, raw.NAME))) if is_ours else None
                if home is None:  # a building's controls can log hundreds of long series that say nothing of a life
                    series = (each for each in properties if each.is_a(psets.SERIES))
                    properties = tuple(each for each in series if squash(raw.text(each, 0)) in _SERIES_NAMES)
                pset = Pset(home or psets.FOREIGN_HISTORY, tuple(map(self.prop, properties)), self._stamp(definition))
                self._history_psets[key] = pset
            if self._history_psets[key].props:
                yield StoredPset(self._history_psets[key], definition.id())

    def _load(self, definitions: Iterable[Entity]) -> list[StoredPset]:
        stored = []
        for definition in definitions:
            entity_id = definition.id()
            if entity_id not in self._psets:
                self._psets[entity_id] = self._pset(definition)
            if pset := self._psets[entity_id]:
                stored.append(StoredPset(pset, entity_id))
                if not self._is_for_edit and any(prop.ifc_class == psets.COMPLEX for prop in pset.props):
                    stored += self._nested(raw.text(definition, raw.NAME), definition)
        return stored

    def _pset(self, definition: Entity) -> Pset | None:
        ifc_class = definition.is_a()
        if ifc_class == "IfcPropertySet":
            pset = self._read_set(raw.text(definition, raw.NAME), definition, raw.PROPERTIES)
        elif ifc_class == "IfcServiceLife":
            pset = life_pset(definition, self.dialect)
        elif ifc_class == "IfcCondition":
            return condition_pset(definition)
        elif ifc_class == psets.APPLIED_VALUE:
            return value_pset(definition)
        else:
            pset = factor_pset(definition) if ifc_class == "IfcServiceLifeFactor" else None
        is_ours = pset and (is_impact_home(pset.name) or pset.name == psets.PARTS)
        if pset and (is_ours or any(squash(prop.name) in _STORED_NAMES for prop in pset.props)):
            return pset._replace(stamp=self._stamp(definition))
        return pset

    def _stamp(self, definition: Entity) -> Stamp | None:
        if (history := definition.get_argument(raw.OWNER_HISTORY)) is None:
            return described_stamp(raw.text(definition, raw.DESCRIPTION))
        if history.id() not in self._stamps:
            self._stamps[history.id()] = read_owner_history(history)
        return self._stamps[history.id()]

    def _read_set(self, name: str, owner: Entity, properties_at: int) -> Pset | None:
        """Read a set that we may rewrite whole, and of any other only the properties that a field could want."""
        home = self._home_of(name)
        if not home and self._is_for_edit:
            return None
        properties = raw.related(owner, properties_at)
        if home:
            return Pset(home, tuple(map(self.prop, properties)))
        wanted = [self.prop(entity) for entity in _flattened(properties) if _is_wanted(entity.get_argument(0))]
        # Revit gives this set, with nothing but a reference in it, to every element.
        if wanted and squash(name) == squash(psets.IMPACT_INDICATORS):
            framing = (each for each in properties if squash(raw.text(each, 0)) in INDICATOR_SET_NAMES)
            return Pset(psets.IMPACT_INDICATORS, (*wanted, *map(self.prop, framing)))
        return Pset(name, tuple(wanted)) if wanted else None

    def _of_materials(self) -> dict[int, list[StoredPset]]:
        ifc_class, material_at, properties_at, name_at = material_sets(self.model.schema)
        by_material: dict[int, list[StoredPset]] = defaultdict(list)
        for entity in raw.by_type(self.model, ifc_class):
            material = entity.get_argument(material_at)
            if material and (pset := self._read_set(raw.text(entity, name_at), entity, properties_at)):
                props = tuple(prop for prop in pset.props if prop.name not in STAMP_NAMES)
                pset = Pset(pset.name, props, read_stamp_props(pset.props))
                by_material[material.id()].append(StoredPset(pset, entity.id()))
        return by_material

    def _nested(self, name: str, definition: Entity) -> Iterator[StoredPset]:
        """Yield what complex properties hold in a set that we may rewrite. It is read as another tool's."""
        complexes = [each for each in raw.related(definition, raw.PROPERTIES) if each.is_a() == psets.COMPLEX]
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
    """Return the class of a material's property sets, and the positions of its material, properties and name."""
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
