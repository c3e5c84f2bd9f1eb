"""The one decision of what an element or a layer is, and what it is made of. Roles and lives both rest on it."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..method.inputs.roles import Identity, Nature
from ..support.text import one_line
from .facts import LAYER, SHAPE_FLAGS, Facts
from .rulebook import Thing, rulebook

PROXY = "BuildingElementProxy"
# How far each kind of evidence is trusted on its own.
_PREDEFINED, _CODE, _CLASS, _NAME, _LAYER_NAME, _PROXY_NAME = 0.8, 0.75, 0.7, 0.7, 0.8, 0.6
_VAGUE_SUBSTANCES = {"glass", "metal"}  # a "glass door" has a frame, and the "metal" may be steel
_ONLY_ALONE = (Nature.BARRIER, Nature.COATING)
# A "basin with mixer tap" is a basin.
_ACCESSORIES = re.compile(r" (with|without|for|incl|mit|ohne|fuer|inkl|met|zonder|voor|avec|sans|pour|med|utan) [^;]*")


class Evidence(NamedTuple):
    weight: float
    reason: str
    is_by_name: bool = False


class Reading(NamedTuple):
    """One thing that the facts could describe. `names` is the text that then describes it further."""

    thing: Thing
    evidence: tuple[Evidence, ...]
    names: str


class Identification(NamedTuple):
    readings: tuple[Reading, ...]  # likeliest first
    substances: dict[str, str]  # terms of the vocabulary's materials, each with the reason
    other_substances: tuple[str, ...]  # those of its materials, where its name overruled them

    @property
    def thing(self) -> Thing | None:
        return self.readings[0].thing if self.readings else None

    @property
    def identity(self) -> Identity:
        substance = next(iter(self.substances), "")
        return Identity(self.thing.name, substance, self.thing.target) if self.thing else Identity("", substance)


def identify(facts: Facts) -> Identification:
    """Weigh all that is fixed about a thing. What a user can change, such as exposure, only chooses among its rows."""
    is_layer = facts.classes[0] == LAYER
    # Every number in an element's name reads as 0, so that far more elements are alike.
    names = facts.names if is_layer else one_line(re.sub(r"\d+", "0", facts.names))
    exact = {"type_name": "", "own_name": "", "global_id": "", "hints": "" if is_layer else facts.hints}
    return _identify(facts._replace(names=names, flags=frozenset() if is_layer else facts.flags & SHAPE_FLAGS, **exact))  # type: ignore[arg-type]


@lru_cache(maxsize=4096)
def _identify(facts: Facts) -> Identification:
    last_resort: tuple[Reading, ...] = ()
    for at, (text, names) in enumerate(_attempts(facts)):
        evidence = (
            (thing, _evidence(thing, facts, text)) for thing in _possible(facts.classes[0], "thin" in facts.flags)
        )
        readings = tuple(Reading(thing, found, names) for thing, found in evidence if found)
        if sure := tuple(each for each in readings if not each.thing.is_last_resort):
            return Identification(sure, *_substances(facts._replace(names=names), sure[0].thing))
        if at == 0:  # a proxy that is "for a wall", or filed under walls, is no wall
            last_resort = readings
    return Identification(last_resort, *_substances(facts))


@lru_cache(maxsize=512)
def _possible(ifc_class: str, is_thin: bool) -> list[Thing]:
    return [
        thing
        for thing in rulebook().things
        if ifc_class == PROXY
        or _is_within(thing, ifc_class, is_thin)
        or (ifc_class == "Slab" and "Roof" in thing.within)
        or any(re.split("[.<]", each)[0] == ifc_class for each in thing.classes)
    ]


def _is_within(thing: Thing, ifc_class: str, is_thin: bool) -> bool:
    """Geometry overrules a class: a wall or a slab that is only a board can be whatever a covering can."""
    return ifc_class in thing.within or (
        is_thin and ifc_class in rulebook().groups["sheet"] and "Covering" in thing.within
    )


def _attempts(facts: Facts) -> Iterator[tuple[str, str]]:
    """Yield the texts that may name the thing, most trusted first, each with the names that then describe it."""
    heads = _ACCESSORIES.sub(" ", facts.names)
    if heads != facts.names and facts.classes[0] != "Covering":  # a "floor with carpet" is its carpet
        yield heads, facts.names
    yield facts.names, facts.names
    if facts.category:
        yield facts.category, f"{facts.names} ; {facts.category}"
    if facts.hints and facts.classes[0] in rulebook().groups["vague"]:
        yield facts.hints, facts.hints


def _evidence(thing: Thing, facts: Facts, names: str) -> tuple[Evidence, ...]:
    ifc_class, book = facts.classes[0], rulebook()
    is_too_thick = thing.thickest and facts.thickness and facts.thickness > thing.thickest  # a wall of "White paint"
    if is_too_thick or (thing.needs and thing.needs not in facts.flags) or (thing.is_alone and _is_more(facts)):
        return ()
    if thing.made_of and [*_substances(facts)[0]] != [thing.made_of]:
        return ()
    evidence = []
    with_predefined = f"{ifc_class}.{facts.predefined}"
    if with_predefined in thing.classes or f"{with_predefined}<{facts.whole}" in thing.classes:
        evidence.append(Evidence(_PREDEFINED, f"Ifc{ifc_class} {facts.predefined}"))
    elif f"{ifc_class}<{facts.whole}" in thing.classes:
        evidence.append(Evidence(_CLASS, f"Ifc{ifc_class} in an Ifc{facts.whole}"))
    elif ifc_class in thing.classes:
        evidence.append(Evidence(_CLASS, f"Ifc{ifc_class}"))
    is_roof = ifc_class == "Slab" and (facts.predefined == "ROOF" or facts.whole == "Roof")
    is_believed = bool(evidence) or _is_within(thing, "Roof" if is_roof else ifc_class, "thin" in facts.flags)
    if is_believed or ifc_class == PROXY:
        codes = [code for code in facts.codes if any(map(code.falls_under, thing.codes))]
        evidence += [Evidence(_CODE, f"{code.system.replace('DIN', 'DIN ')} {code.text}") for code in codes[:1]]
    if is_believed:
        trusts_weak_words = ifc_class not in book.groups["furnishing"]
        if word := thing.words.find(names) or (trusts_weak_words and thing.weak_words.find(names)):
            weight = {PROXY: _PROXY_NAME, LAYER: _LAYER_NAME}.get(ifc_class, _NAME)
            evidence.append(Evidence(weight, f'name has "{word}"', True))
        elif ifc_class != PROXY and _is_told_by_material(thing, facts) and (word := thing.words.find(facts.materials)):
            evidence.append(Evidence(_NAME, f'material has "{word}"', True))
    return (*evidence, Evidence(0, book.flags[thing.needs])) if evidence and thing.needs else tuple(evidence)


def _is_more(facts: Facts) -> bool:
    """A "concrete wall with insulation" is more than its insulation."""
    return (" ; " in facts.materials and "one_material" not in facts.flags) or bool(_substances(facts)[0])


def _is_told_by_material(thing: Thing, facts: Facts) -> bool:
    """A floor is its tiles, but not the foam or the foil that lies under them."""
    return thing.is_material and ("one_material" in facts.flags or thing.nature not in _ONLY_ALONE)


def _substances(facts: Facts, thing: Thing | None = None) -> tuple[dict[str, str], tuple[str, ...]]:
    """An "aluminium window" is of aluminium, whatever else its list of materials holds."""
    named = substances_in(_ACCESSORIES.sub(" ", facts.names), "name") or substances_in(facts.names, "name")
    listed = substances_in(facts.materials, "material")
    if not (named or facts.materials):
        return substances_in(facts.hints, "context"), ()
    if thing and thing.terms.isdisjoint(named) and not thing.terms.isdisjoint(listed):
        return listed, ()  # the "PP" in the name of a steel beam is no plastic
    if named.keys() <= _VAGUE_SUBSTANCES:
        return listed | named, ()
    return named, tuple(listed)


def substances_in(text: str, place: str) -> dict[str, str]:
    found = ((term, words.find(text)) for term, words in rulebook().materials.items())
    return {term: f'{place} has "{word}"' for term, word in found if word}
