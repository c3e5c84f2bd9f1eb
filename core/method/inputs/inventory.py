"""A model as plain records: what there is, how it hangs together, and what each thing states."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple

from ...support.text import one_line
from . import keys
from .factors import DEFAULT_SCALE, GradeScale
from .list_edits import apply_list_edit
from .roles import ROOFS, ClassGroup, Identity, Nature
from .values import Change, Doubt, Value

_SERIAL_NUMBER = re.compile(r"(:\d+)+$|[-_#. ]+\d+(-\d+)*$")
_REVIT_ID = re.compile(r"(?<=.):\d{6,}$")
_LONGEST_PART_NAME = 200  # it starts the name of a property, which IFC limits to 255 characters
# A status, in the words of IFC and of authoring tools in five languages.
_TO_GO = re.compile(
    r"TEMPORARY|(TOBE)?DEMOLI(SH|TION)|AB(BRUCH|RISS|ZUBRECHEN)|(TE)?SLO(PEN|OP)|[AÀ]?D[EÉ]MOLI|RIV(S|NING)"
)
_TELLING_TYPES = ("CEILING", "FLOORING", "CLADDING", "INSULATION", "LANDING", "MULLION", "CURTAIN_PANEL", "GUTTER")
_KIND_WORDS = {"Building element proxy": "", "Slab": "Floor", "Furnishing element": "Furniture"}
_NOTHING: Mapping[str, Value] = {}


def name_with_family(type_name: str, occurrence_name: str) -> str:
    """Return a type's name with its family. Revit may call a type "1000mm", and name the family only in occurrences."""
    family, found, _ = occurrence_name.partition(f":{type_name}")
    return f"{family}:{type_name}" if type_name and found else type_name or occurrence_name


class Kind(StrEnum):
    OCCURRENCE = "occurrence"
    TYPE = "type"
    MATERIAL = "material"
    SYSTEM = "system"
    ASSET = "asset"
    SPACE = "space"
    ZONE = "zone"
    STOREY = "storey"
    BUILDING = "building"
    SITE = "site"
    PROJECT = "project"


PLACES = (Kind.SPACE, Kind.ZONE, Kind.STOREY, Kind.BUILDING, Kind.SITE, Kind.PROJECT)


class Subject(NamedTuple):
    """Anything that can state a value. `id` is its STEP id."""

    id: int
    kind: Kind
    name: str
    ifc_class: str
    global_id: str = ""  # materials have none
    predefined_type: str = ""
    detail: str = ""  # an occurrence's ObjectType, a type's ElementType, a place's LongName, a material's Category
    tag: str = ""

    @property
    def label(self) -> str:
        name = f"{self.name} {self.detail}".strip() if self.kind is Kind.SPACE else self.name
        return name or f"Unnamed {self.ifc_class}"


class Layer(NamedTuple):
    material_id: int | None
    name: str
    thickness: float | None = None  # metres; constituents have none
    is_air: bool = False
    number: int = 0  # which of several with this name it is, in the model's order
    nature: Nature | None = None
    identity: Identity = Identity()

    @property
    def names(self) -> tuple[str, ...]:
        """The names under which values are stated for it: "Paint (2)", and "Paint" for all its namesakes."""
        name = one_line(self.name)[:_LONGEST_PART_NAME].strip() or "Unnamed layer"
        return (f"{name} ({self.number})", name) if self.number else (name,)


class BuildUp(NamedTuple):
    """What an element is made of: ordered layers, or constituents in no order. A single material is one constituent."""

    layers: tuple[Layer, ...] = ()
    is_layered: bool = False
    looks_reversed: bool = False  # the names of its layers say that the last is the outer one


class Element(NamedTuple):
    """Where an occurrence stands. Like elements in one place have equal records, and are assessed once."""

    class_group: ClassGroup
    type_id: int | None = None
    assembly_id: int | None = None
    container_id: int | None = None  # a piece takes its assembly's
    space_ids: tuple[int, ...] = ()
    system_ids: tuple[int, ...] = ()
    build_up: BuildUp = BuildUp()
    fills_roof: bool = False
    bounds_outside: bool | None = None  # what its space boundaries say, if they say anything
    asset_ids: tuple[int, ...] = ()
    bounds_earth: bool = False
    nature: Nature | None = None
    identity: Identity = Identity()
    seems_outer: bool | None = None  # where its name, or the wall that it is set in, says more than its flag
    thickness: float | None = None  # metres, of a wall, slab or covering; from its shape it may be too great

    @property
    def place_id(self) -> int | None:
        """The place that contains the element. A finish that nothing contains may still cover a space."""
        return self.container_id or next(iter(self.space_ids), None)


class Classification(NamedTuple):
    system: str
    code: str
    name: str


@dataclass(frozen=True)
class Inventory:
    """A model as records keyed by subject id. It holds no IFC entity, so it is safe to keep across edits and undo."""

    schema: str
    project_id: int
    subjects: dict[int, Subject]
    elements: dict[int, Element]
    parents: dict[int, int] = field(default_factory=dict)  # a place's next larger place
    zones: dict[int, tuple[int, ...]] = field(default_factory=dict)  # the zones of a space or zone
    elevations: dict[int, float] = field(default_factory=dict)  # of storeys, in the model's unit
    classifications: dict[int, tuple[Classification, ...]] = field(default_factory=dict)
    cad_layers: dict[int, str] = field(default_factory=dict)  # of elements that have no material
    remarks: dict[int, str] = field(
        default_factory=dict
    )  # a description, and how a door or a window opens and is built
    hosts: dict[int, int] = field(default_factory=dict)  # the wall, roof or curtain wall that holds a door or a window
    bounded: dict[int, tuple[int, ...]] = field(default_factory=dict)  # the rooms that an element bounds
    values: dict[int, Mapping[str, Value]] = field(default_factory=dict)
    doubts: dict[int, tuple[Doubt, ...]] = field(default_factory=dict)
    flaws: dict[int, tuple[Doubt, ...]] = field(default_factory=dict)  # cycles and duplicate GlobalIds
    void_ids: frozenset[int] = frozenset()  # openings, other features and virtual elements
    monetary_unit: str = ""
    rooms_located: bool = False  # whether geometry has been asked for the rooms of finishes
    data_id: str = ""  # tells this model's data from that of another export of the building; empty until an edit
    folders: tuple[str, ...] = ()  # where its file is, and then where it was; office libraries are found from there

    def stated(self, subject_id: int | None) -> Mapping[str, Value]:
        return _NOTHING if subject_id is None else self.values.get(subject_id, _NOTHING)

    def content(self, key: str, *subject_ids: int | None) -> Any:
        """Return the content of a field on the first of these subjects that has it, or None."""
        for subject_id in subject_ids:
            if value := self.stated(subject_id).get(key):
                return value.content
        return None

    def setting(self, key: str, default: Any = None) -> Any:
        content = self.content(key, self.project_id)
        return default if content is None else content

    @property
    def currency(self) -> str:
        return self.setting(keys.CURRENCY, self.monetary_unit)

    @property
    def grade_scale(self) -> GradeScale:
        return self.setting(keys.GRADE_SCALE, DEFAULT_SCALE)

    @cached_property
    def occurrences_by_type(self) -> dict[int | None, list[int]]:
        by_type = defaultdict(list)
        for id_, element in self.elements.items():
            by_type[element.type_id].append(id_)
        return dict(by_type)

    def of_kind(self, *kinds: Kind) -> list[Subject]:
        return [subject for subject in self.subjects.values() if subject.kind in kinds]

    def group_label(self, subject_id: int) -> str:
        """Return the name that like elements share: their type's, or else their own without its serial number."""
        subject, element = self.subjects[subject_id], self.elements.get(subject_id)
        if element is None:
            return subject.label
        if element.type_id is not None and self.subjects[element.type_id].name:
            return _REVIT_ID.sub("", name_with_family(self.subjects[element.type_id].name, subject.name))
        return _SERIAL_NUMBER.sub("", subject.name) or subject.ifc_class

    def kind_label(self, element_id: int) -> str:
        """Return an architect's word for an element's class, such as "Window" or "Ceiling". A proxy has none."""
        subject, element = self.subjects[element_id], self.elements[element_id]
        predefined = subject.predefined_type or self.subjects[element.type_id or element_id].predefined_type
        if element.class_group in ROOFS:
            return "Roof"
        if predefined in _TELLING_TYPES:
            return predefined.replace("_", " ").capitalize()
        words = re.findall(r"[A-Z][a-z]+", re.sub(r"^Ifc|(Standard|Elemented)Case$", "", subject.ifc_class))
        return _KIND_WORDS.get(label := " ".join(words).capitalize(), label)

    def assemblies(self, element: Element) -> Iterator[int]:
        """Yield the assemblies that an element is part of, innermost first."""
        while element.assembly_id is not None:
            yield element.assembly_id
            element = self.elements[element.assembly_id]

    def lineage(self, element_id: int) -> list[int | None]:
        """List where an element's life comes from, nearest first: itself, its type, each assembly and its type.

        Its materials count only if none of these has a life. None stands for a missing type.
        """
        owners = (element_id, *self.assemblies(self.elements[element_id]))
        return [each for id_ in owners for each in (id_, self.elements[id_].type_id)]

    def status(self, element_id: int) -> str | None:
        """Return an element's status. A piece that states none has its assembly's."""
        element = self.elements[element_id]
        status = self.content(keys.STATUS, element_id, element.type_id)
        return self.status(element.assembly_id) if status is None and element.assembly_id is not None else status

    def is_to_go(self, element_id: int) -> bool:
        """Tell whether an element is temporary, or to be demolished."""
        holder_ids = element_id, self.elements[element_id].type_id
        words = (self.content(key, *holder_ids) or "" for key in (keys.STATUS, keys.RENOVATION_STATUS))
        return any(map(_TO_GO.match, words)) or self.content(keys.PHASE_DEMOLISHED, element_id) is not None

    def layer(self, element_id: int, part: str) -> Layer | None:
        """Return the first of an element's layers that goes by this name."""
        return next((each for each in self.elements[element_id].build_up.layers if part in each.names), None)

    def names_a_part(self, element_id: int) -> bool:
        """Tell whether an element, or its type, states more than rates for one of its layers. Rates change no life."""
        element = self.elements[element_id]
        stated = (keys.split(key) for id_ in (element_id, element.type_id) for key in self.stated(id_))
        named = {part for key, part in stated if part and key != keys.IMPACTS}
        return bool(named) and any(not named.isdisjoint(layer.names) for layer in element.build_up.layers)

    @cached_property
    def roof_pieces(self) -> dict[int, int]:
        """The roof of each slab that only gives it a shape. Some exporters put the layers on the roof itself."""
        pairs = (
            (id_, each, self.elements.get(each.assembly_id)) for id_, each in self.elements.items() if each.assembly_id
        )
        return {
            id_: piece.assembly_id
            for id_, piece, whole in pairs
            if whole and piece.assembly_id and whole.class_group in ROOFS and whole.build_up.is_layered
            if piece.class_group in ROOFS and not piece.build_up.layers
        }

    def with_pieces(self, element_ids: Iterable[int]) -> list[int]:
        """Return these elements and their pieces. An assembly, such as a stair, often shows nothing but its pieces."""
        wholes = set(element_ids)
        return [
            id_
            for id_, each in self.elements.items()
            if id_ in wholes or (each.assembly_id and not wholes.isdisjoint(self.assemblies(each)))
        ]

    def places(self, element: Element) -> list[tuple[int, ...]]:
        """List the places round an element, nearest first. Several spaces, or zones, share one step."""
        chain = self.outwards(element.place_id)
        rooms = tuple(place for place in chain if self.subjects[place].kind is Kind.SPACE)
        steps = [element.space_ids, *((room,) for room in rooms[1:])]
        seen = {*element.space_ids, *rooms}
        members = tuple(sorted(seen))
        while members := tuple(sorted({zone for member in members for zone in self.zones.get(member, ())} - seen)):
            steps.append(members)
            seen.update(members)
        return [step for step in steps if step] + [(place,) for place in chain if place not in seen]

    def outwards(self, place_id: int | None) -> list[int]:
        """List a place and those that hold it, ending at the project."""
        chain = []
        while place_id is not None and place_id != self.project_id:
            chain.append(place_id)
            place_id = self.parents.get(place_id)
        return [*chain, self.project_id]

    def nearest(self, element: Element, kind: Kind) -> tuple[int, ...]:
        """Return the element's spaces, zones, storey, building, site or project."""
        return next((step for step in self.places(element) if self.subjects[step[0]].kind is kind), ())

    def after(self, change: Change) -> Inventory:
        """Return the Inventory as it would be after a change, with nothing written. Previews rest on this."""
        edited = {subject_id: dict(self.stated(subject_id)) for subject_id in change.subject_ids}
        for edit in change.edits:
            stated, hidden = edited[edit.subject_id], None
            current = stated.get(edit.key)
            value = apply_list_edit(None if current and current.foreign else current, edit)
            for key in (keys.STATED_LIFE, edit.key) if edit.key == keys.REFERENCE_LIFE else (edit.key,):
                if old := stated.pop(key, None):
                    hidden = (key, old) if old.foreign else old.hides
            if value:
                stated[edit.key] = value if value.hides is hidden else replace(value, hides=hidden)
            elif hidden:
                stated[hidden[0]] = hidden[1]
        return replace(self, values={**self.values, **edited})
