"""What the rules may know about an element or a layer. Like elements have equal facts, and are matched once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Set
from functools import cache, lru_cache
from typing import NamedTuple

from ..method.inputs import keys
from ..method.inputs.inventory import Element, Inventory, Kind, Layer, Subject
from ..method.inputs.roles import ClassGroup
from ..method.lives.exposure import find_exposure
from .codes import Code, read_code, rule_codes
from .glossary import with_english
from .shipped import read_toml
from .words import Words

LAYER = "Layer"
SHAPE_FLAGS = frozenset({"hairline", "thin", "thick", "one_material"})
# In metres. Boards and sheets are thin, as against what carries a load.
_HAIRLINE, _THIN, _THICK = 0.002, 0.05, 0.2
_HOSTS = {
    ClassGroup.WALL: "wall",
    ClassGroup.FLOOR: "floor",
    ClassGroup.ROOF: "roof",
    ClassGroup.ROOFING: "roof",
    ClassGroup.FACADE: "wall",
}
_COVERED = {"CEILING": "ceiling", "FLOORING": "floor"}
_REVIT_ID = re.compile(r"(:\d+)+$")


class Facts(NamedTuple):
    classes: tuple[str, ...]  # without "Ifc" and "Type"; the most telling first
    predefined: str = ""
    whole: str = ""  # the class of its assembly
    names: str = ""
    materials: str = ""
    hints: str = ""  # its classifications, systems, CAD layer and remarks; for a layer, the names of its element
    category: str = ""  # of a material; templates leave wrong ones, so it counts only where the name says nothing
    codes: tuple[Code, ...] = ()
    flags: frozenset[str] = frozenset()
    thickness: float | None = None
    # As spelt in the model, for an office library that names them:
    type_name: str = ""
    own_name: str = ""
    global_id: str = ""


@cache
def bare_class(ifc_class: str) -> str:
    return re.sub(r"^Ifc|(StandardCase|ElementedCase|Type|Style)$", "", ifc_class, flags=re.IGNORECASE)


def stem(name: str) -> str:
    """Return a name without the number that tells one occurrence from the next."""
    return _REVIT_ID.sub("", name) if _REVIT_ID.search(name) else name.rstrip("0123456789 .-_#/").strip()


class _Vocabulary(NamedTuple):
    vague_classes: frozenset[str]
    words: dict[str, Words]
    codes: dict[str, tuple[Code, ...]]
    materials: tuple[Words, ...]


@cache
def _vocabulary() -> _Vocabulary:
    data = read_toml("rules/vocabulary.toml")
    return _Vocabulary(
        frozenset(data["classes"]["vague"].split()),
        {name: Words(entry["words"]) for name, entry in data["setting"].items()},
        {name: rule_codes(entry.get("codes", "")) for name, entry in data["setting"].items()},
        tuple(map(Words, data["materials"].values())),
    )


def named_side(folded: str) -> str:
    """Return "inside" or "outside" if a name says so, and else an empty string."""
    return next((side for side in ("inside", "outside") if _vocabulary().words[side].find(folded)), "")


@lru_cache(maxsize=4096)
def shape_flags(thickness: float | None) -> frozenset[str]:
    if thickness is None:
        return frozenset()
    states = {"hairline": thickness < _HAIRLINE, "thin": thickness <= _THIN, "thick": thickness >= _THICK}
    return frozenset(flag for flag, holds in states.items() if holds)


def _joined(texts: Iterable[str]) -> str:
    return " ; ".join(dict.fromkeys(folded for text in texts if (folded := with_english(text))))


class Describer:
    """The source of facts about one model's elements. Only the GlobalIds in `named_ids` set an element apart."""

    def __init__(self, inventory: Inventory, named_ids: Set[str] = frozenset()) -> None:
        self._inventory = inventory
        self._named_ids = named_ids
        self._known: dict[tuple[object, ...], Facts] = {}
        self._part_materials: dict[int, set[str]] = defaultdict(set)
        self._framed: set[int] = set()
        for element in set(inventory.elements.values()):
            for assembly_id in inventory.assemblies(element):
                self._part_materials[assembly_id].update(_material_names(inventory, element))
                if element.class_group in (ClassGroup.FRAME, ClassGroup.WALL, ClassGroup.FLOOR):
                    self._framed.add(assembly_id)
        rooms = _joined(space.label for space in inventory.of_kind(Kind.SPACE))
        words = _vocabulary().words
        self._flags = {"public"} if words["public"].find(rooms) and not words["home"].find(rooms) else set()

    def element(self, element_id: int) -> Facts:
        inventory = self._inventory
        subject, element = inventory.subjects[element_id], inventory.elements[element_id]
        whole = inventory.subjects[element.assembly_id].ifc_class if element.assembly_id is not None else ""
        key = (
            (subject.ifc_class, subject.predefined_type, stem(subject.name), subject.detail, whole),
            (element.class_group, element.type_id, element.system_ids, element.fills_roof, element_id in self._framed),
            element.build_up.layers or self.borrowed_materials(element_id),
            shape_flags(element.thickness),
            self._side(element_id),
            inventory.cad_layers.get(element_id),
            inventory.remarks.get(element_id),
            inventory.content(keys.EXPOSURE, element_id, element.type_id),
            inventory.content(keys.LOAD_BEARING, element_id, element.type_id),
            inventory.content(keys.UNIFORMAT_CODE, element_id),
            inventory.content(keys.OMNICLASS_CODE, element_id),
            inventory.classifications.get(element_id),
            self._global_id(subject),
        )
        if key not in self._known:
            self._known[key] = self._describe(subject, element, whole)
        return self._known[key]

    def element_type(self, subject: Subject) -> Facts:
        """Return just enough facts to find a row that names this type."""
        return Facts((bare_class(subject.ifc_class),), type_name=subject.name, global_id=self._global_id(subject))

    def material(self, material_id: int) -> Facts:
        subject = self._inventory.subjects[material_id]
        return Facts(
            (LAYER,), names=with_english(subject.name), category=with_english(subject.detail), own_name=subject.name
        )

    def layer(self, host: Facts, layers: tuple[Layer, ...], index: int) -> Facts:
        """Return the facts of one layer. `layers` are the solid ones, from the outer face inwards."""
        layer = layers[index]
        facts = self.lone_layer(layer, len(layers) == 1)
        flags = set(host.flags) - {"outside"} - SHAPE_FLAGS
        if "outside" in host.flags:
            flags.add("envelope")
        # "Exterior render" says more than its place does: exporters list layers from either side.
        outside, inside = (_vocabulary().words[side].find(facts.names) for side in ("outside", "inside"))
        if outside or inside or index:
            flags.discard("side_unsure")
        if (outside or (index == 0 and "outside" in host.flags)) and not inside:
            flags.add("outside")
        if "roof" in flags and any(_vocabulary().words["tiles"].find(with_english(each.name)) for each in layers):
            flags.add("under_tiles")
        if index in (0, len(layers) - 1) and (len(layers) > 1 or "thin" in host.flags):
            flags.add("face")
        shape = host.flags & SHAPE_FLAGS if len(layers) == 1 else shape_flags(layer.thickness)
        return facts._replace(hints=host.names, flags=frozenset(flags | shape))

    def lone_layer(self, layer: Layer, is_all: bool) -> Facts:
        """Return what is known of a layer wherever it lies. Among other layers, paint is paint however thick."""
        named = Facts((LAYER,), names=with_english(layer.name))
        facts = named if layer.material_id is None else self.material(layer.material_id)
        return facts._replace(thickness=layer.thickness if is_all else None)

    def _global_id(self, subject: Subject) -> str:
        is_named = subject.global_id in self._named_ids and subject.id not in self._inventory.flaws
        return subject.global_id if is_named else ""

    def borrowed_materials(self, element_id: int) -> tuple[str, ...]:
        """Return the materials of the parts, or else of the whole: exporters seldom give materials to both."""
        inventory = self._inventory
        if parts := self._part_materials.get(element_id):
            return tuple(sorted(parts))
        whole_id = inventory.elements[element_id].assembly_id
        return () if whole_id is None else _material_names(inventory, inventory.elements[whole_id])

    def _describe(self, subject: Subject, element: Element, whole: str) -> Facts:
        inventory = self._inventory
        owners = [subject] if element.type_id is None else [subject, inventory.subjects[element.type_id]]
        classes = list(dict.fromkeys(bare_class(owner.ifc_class) for owner in owners))
        vague = _vocabulary().vague_classes
        if classes[0] in vague and classes[-1] not in vague:
            classes.reverse()  # in IFC2X3 only the type says what a flow terminal is
        references = [each for owner in owners for each in inventory.classifications.get(owner.id, ())]
        codes = [read_code(each.system, each.code or each.name) for each in references]
        for key, system in ((keys.UNIFORMAT_CODE, "Uniformat"), (keys.OMNICLASS_CODE, "OmniClass")):
            if text := inventory.content(key, subject.id, element.type_id):
                codes.append(read_code(system, text))
        systems = [inventory.subjects[system_id] for system_id in element.system_ids]
        titles = [f"{reference.code} {reference.name}" for reference in references]
        titles += [f"{system.name} {system.predefined_type}" for system in systems]
        titles += [inventory.remarks.get(owner.id, "") for owner in owners]
        names = _joined([stem(subject.name), subject.detail, *(t for o in owners[1:] for t in (o.name, o.detail))])
        cad_layer = inventory.cad_layers.get(subject.id, "")
        facts = Facts(
            classes=tuple(classes),
            predefined=subject.predefined_type or owners[-1].predefined_type,
            whole=bare_class(whole),
            names=names if classes[0] in vague or any(map(str.isalpha, names)) else _joined([names, cad_layer]),
            materials=_joined(_material_names(inventory, element) or self.borrowed_materials(subject.id)),
            hints=_joined([*titles, cad_layer]),
            codes=tuple(dict.fromkeys(code for code in codes if code.text)),
            type_name=owners[-1].name if element.type_id is not None else "",
            own_name=stem(subject.name),
            global_id=self._global_id(subject),
        )
        flags = (
            self._flags
            | shape_flags(element.thickness)
            | {_COVERED.get(facts.predefined) or _HOSTS.get(element.class_group, "")}
        )
        is_outside, is_unsure = self._named_side(subject.id, facts) or self._side(subject.id)
        states = {
            "outside": is_outside,
            "side_unsure": is_unsure,
            "in_roof": element.fills_roof,
            "framed": subject.id in self._framed,
            "one_material": len(set(_material_names(inventory, element))) == 1,
            "load_bearing": inventory.content(keys.LOAD_BEARING, subject.id, element.type_id),
        }
        return facts._replace(flags=frozenset(flags - {""} | {flag for flag, holds in states.items() if holds}))

    def _named_side(self, element_id: int, facts: Facts) -> tuple[bool, bool] | None:
        """A name or a code is right more often than an exporter's flag. What the user set beats both."""
        inventory, vocabulary = self._inventory, _vocabulary()
        if inventory.content(keys.EXPOSURE, element_id, inventory.elements[element_id].type_id) is not None:
            return None
        outside, inside = (
            bool(vocabulary.words[side].find(facts.names))
            or any(code.falls_under(parent) for code in facts.codes for parent in vocabulary.codes[side])
            for side in ("outside", "inside")
        )
        return None if outside == inside else (outside, False)

    def _side(self, element_id: int) -> tuple[bool, bool]:
        """Return whether an element is outside, and whether that is a guess or its wall says otherwise."""
        inventory = self._inventory
        own, host_id = find_exposure(inventory, element_id), inventory.hosts.get(element_id)
        is_set = inventory.content(keys.EXPOSURE, element_id, inventory.elements[element_id].type_id) is not None
        if is_set or host_id not in inventory.elements or (host := find_exposure(inventory, host_id or 0)).is_guess:
            return own.is_outer, own.is_guess
        return own.is_outer, own.is_outer != host.is_outer


def _material_names(inventory: Inventory, element: Element) -> tuple[str, ...]:
    return tuple(
        _with_category(layer.name, inventory.subjects[layer.material_id].detail)
        for layer in element.build_up.layers
        if layer.material_id is not None and not layer.is_air
    )


@lru_cache(maxsize=4096)
def _with_category(name: str, category: str) -> str:
    is_telling = not category or any(words.find(with_english(name)) for words in _vocabulary().materials)
    return name if is_telling else f"{name} {category}"
