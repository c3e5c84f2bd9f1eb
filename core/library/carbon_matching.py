"""Which generic product each part of a model is. It rests on the same identification as the lives do."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ..ifc.classes import BARS
from ..method.inputs.inventory import Element, Inventory, Layer
from ..method.inputs.roles import FABRIC, ClassGroup, Nature
from ..method.lives.build_up import layers_from_outside
from ..method.lives.role_rules import is_in_scope
from ..method.plan.rates import Slot
from .citing import Terms
from .facts import LAYER, Describer, Facts
from .generic_products import GenericProduct, generic_products
from .glossary import with_english
from .identifying import PROXY, identify
from .placing import is_built_up
from .rulebook import rulebook
from .shipped import read_toml
from .words import Words

_DEEP = 0.05  # metres
_UNKNOWN = "unknown"
_SHEETS = (*FABRIC, ClassGroup.FINISH)
_MADE_OF_ITS_MATERIAL = (Nature.FRAME, Nature.FOUNDATION, Nature.GROUND_SLAB, Nature.FITTING, Nature.SITE_WORK, None)
_FACES = (("wall", "outside", "face"), ("roof", "outside"), ("floor",))
_OWN_FLAGS = ("deep", "bar", "plate", "rebar_drawn")


class CarbonMatch(NamedTuple):
    product: GenericProduct
    is_guess: bool


class _Rules(NamedTuple):
    words: dict[str, Words]
    layers: dict[str, list[str]]
    elements: dict[str, list[str]]


@cache
def _rules() -> _Rules:
    data = read_toml("carbon/rules.toml")
    by_thing = ({name.replace("_", " "): lines for name, lines in data[each].items()} for each in _Rules._fields[1:])
    return _Rules({name: Words(text) for name, text in data["words"].items()}, *by_thing)


def match_carbon(inventory: Inventory) -> Iterator[tuple[Slot, CarbonMatch | None]]:
    """Yield each layer of a built-up element, and every other element as a whole. An assembly goes by its pieces."""
    describer, known = Describer(inventory), dict[object, list[tuple[Layer | None, CarbonMatch | None]]]()
    has_rebar = any(each.identity.thing == "reinforcement" for each in inventory.elements.values())
    found = {}
    for id_, element in inventory.elements.items():
        if is_in_scope(inventory, id_) and id_ not in inventory.roof_pieces:
            facts, layers = describer.element(id_), layers_from_outside(inventory, id_)
            flags = {
                "bar": inventory.subjects[id_].ifc_class.startswith(BARS),
                "plate": facts.classes[0] == "Plate",
                "deep": (element.thickness or 0) > _DEEP,
                "rebar_drawn": has_rebar,
            }
            if (key := (facts, layers, element.class_group, *flags.values())) not in known:
                flagged = facts._replace(flags=facts.flags | {name for name, holds in flags.items() if holds})
                known[key] = _matches(describer, flagged, element, tuple(each for each in layers if not each.is_air))
            found[id_] = known[key]
    matched = (id_ for id_, matches in found.items() if any(match for _, match in matches))
    assemblies = {whole for id_ in matched for whole in inventory.assemblies(inventory.elements[id_])}
    for id_, matches in found.items():
        yield from ((Slot(id_, layer), match) for layer, match in matches if id_ not in assemblies)


def _matches(
    describer: Describer, facts: Facts, element: Element, layers: tuple[Layer, ...]
) -> list[tuple[Layer | None, CarbonMatch | None]]:
    def of_layer(at: int) -> CarbonMatch | None:
        own = describer.layer(facts, layers, at)
        is_deep = "deep" in facts.flags if len(layers) == 1 else (layers[at].thickness or 0) > _DEEP
        own = own._replace(flags=own.flags - {"deep"} | ({"deep"} if is_deep else set()), hints="")
        return _first_holding(_rules().layers, layers[at].identity.thing or _UNKNOWN, own)

    thing = element.identity.thing
    if len(layers) > 1 and is_built_up(facts, element.build_up.is_layered, layers):
        by_layer = [(layer, of_layer(at)) for at, layer in enumerate(layers)]
        if any(match for _, match in by_layer):
            return [*by_layer]
    is_sheet = element.class_group in _SHEETS and thing != "stair or ramp"
    is_its_material = (
        len(layers) == 1 and is_sheet and layers[0].identity.thing and element.nature is not Nature.FURNITURE
    )
    is_look = is_its_material and layers[0].nature in (Nature.COATING, Nature.PLASTER) and "thin" not in facts.flags
    match = (
        (of_layer(0) if is_its_material and not is_look else None)
        or _first_holding(_rules().elements, thing, facts)
        or (_first_holding(_rules().layers, thing, facts) if thing != _UNKNOWN else None)
    )
    if not match and (element.class_group in _SHEETS or element.nature in _MADE_OF_ITS_MATERIAL):
        match = (
            None if element.class_group is ClassGroup.SERVICE else _first_holding(_rules().elements, _UNKNOWN, facts)
        )
    if not match and len(layers) == 1 and layers[0].nature in (Nature.COATING, Nature.BARRIER) and not is_sheet:
        match = of_layer(0) if element.nature in (Nature.MARKING, Nature.BARRIER) else None
    return [(None, match)]


def _first_holding(rules: dict[str, list[str]], thing: str, facts: Facts) -> CarbonMatch | None:
    terms = Terms(facts, identify(facts._replace(flags=facts.flags - set(_OWN_FLAGS))).substances)

    def holds(term: str) -> bool:
        if words := _rules().words.get(term):
            return bool(words.find(facts.names) or words.find(facts.materials))
        return term in facts.flags if term in _OWN_FLAGS else bool(terms.why(term))

    for line in rules.get(_rules_name(rules, thing), ()):
        when, _, key = line.rpartition(":")
        if all(any(map(holds, each.removeprefix("!").split("|"))) != each.startswith("!") for each in when.split()):
            return CarbonMatch(generic_products()[key.strip().removesuffix("?")], key.endswith("?"))
    return None


def _rules_name(rules: dict[str, list[str]], thing: str) -> str:
    """A thing with no rules of its own takes those of the thing that it is like."""
    return thing if thing in rules else rulebook().likes.get(thing, thing)


def product_of_name(name: str) -> GenericProduct | None:
    """Return the generic product, with a job, that a name describes."""
    for ifc_class, rules, flags in ((LAYER, _rules().layers, _FACES), (PROXY, _rules().elements, _FACES[:1])):
        for each in flags:
            facts = Facts((ifc_class,), names=with_english(name), flags=frozenset(each))
            match = _first_holding(rules, identify(facts).identity.thing, facts)
            if match and match.product.job and not (match.is_guess and ifc_class == LAYER):
                return match.product
    return None


def job_of_name(name: str) -> str:
    return product.job if (product := product_of_name(name)) else ""
