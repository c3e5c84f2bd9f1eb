"""Something to try: another product, life, grade, price or maintenance regime."""

from collections import Counter
from collections.abc import Callable, Iterable

from ..fields.table import FIELDS
from ..library.carbon_matching import job_of_name
from ..library.records import LibraryRow
from ..method.inputs import keys
from ..method.inputs.carbon import is_generic
from ..method.inputs.impacts import CARBON, COST, REPLACEMENT, Stage
from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.roles import FABRIC, ROOFS
from ..method.inputs.values import Change
from ..method.lives.estimate import Part
from ..method.lives.part_estimates import estimate_element
from ..method.plan.rates import element_rates
from .aiming import elements_reached
from .fill import assign_row
from .rates import set_maintenance, set_rate
from .values import set_value


def built_up_pieces(inventory: Inventory, subject_ids: list[int]) -> list[int]:
    """For a roof, wall or floor that is modelled as pieces, take those that fail first. Others stand for themselves."""
    wholes = {id_ for id_ in subject_ids if id_ in inventory.elements and inventory.elements[id_].class_group in FABRIC}
    pieces = [id_ for id_ in inventory.with_pieces(wholes) if id_ not in wholes] if wholes else []
    lives = {id_: estimate_element(inventory, id_).shortest.estimated_life for id_ in pieces}
    if (shortest := min(filter(None, lives.values()), default=None)) is None:
        return subject_ids
    split = {whole for id_ in pieces for whole in inventory.assemblies(inventory.elements[id_])}
    return [id_ for id_ in subject_ids if id_ not in split] + [id_ for id_ in pieces if lives[id_] == shortest]


def layer_to_try(inventory: Inventory, subject_ids: list[int], row: LibraryRow | None = None) -> str:
    """Name the layer that does the row's job, else a roof's covering, else the first to fail. "" is the whole."""
    if any(inventory.subjects[id_].kind not in (Kind.OCCURRENCE, Kind.TYPE) for id_ in subject_ids):
        return ""
    wanted, names = row and job_of_name(row.component), Counter[str]()
    for id_ in _unlike(inventory, subject_ids):
        estimate = estimate_element(inventory, id_)
        alike = (each for each in estimate.solids if wanted and each.layer and job_of_name(each.layer.name) == wanted)
        is_roof = inventory.elements[id_].class_group in ROOFS and estimate.rated.life
        part = next(alike, estimate.rated if is_roof else estimate.shortest)
        names[part.name if len(estimate.solids) > 1 and estimate.shortest.life else ""] += 1
    return "" if not names or "" in names else names.most_common(1)[0][0]


def with_the_layer(inventory: Inventory, name: str) -> list[int]:
    """Return the elements that have a layer of this name."""
    has = {
        each: any(name in layer.names for layer in each.layers)
        for each in {one.build_up for one in inventory.elements.values()}
    }
    return [id_ for id_, each in inventory.elements.items() if each.build_up.is_layered and has[each.build_up]]


def try_change(
    inventory: Inventory,
    subject_ids: Iterable[int],
    *,
    part: str | None = None,
    row: LibraryRow | None = None,
    life: object = "",
    grade: tuple[str, str] | None = None,
    cost: object = "",
    carbon: object = "",
    per: str = "",
    maintenance: dict[str, str] | None = None,
) -> Change:
    """Return one Change for all that is given. A `grade` is a field and its value; `maintenance` is as for its verb.

    Unless a `part` is named, or "" for the whole, a product or a life goes to the layer of `layer_to_try`.
    Given to the whole, it would have the structure replaced with that layer.

    >>> try_change(inventory, [roof_type.id()], life=30, cost=95, per="m2")
    """
    typed = {name: str(text).strip() for name, text in {"life": life, COST: cost, CARBON: carbon}.items()}
    ids = built_up_pieces(inventory, list(subject_ids)) if row or typed["life"] or part else list(subject_ids)
    if part is None:
        part = layer_to_try(inventory, ids, row) if row or typed["life"] else ""

    def with_life(now: Inventory) -> Change:
        # A typed figure for structure rebuilds it, where the same figure from a library does not.
        number, parts = FIELDS[keys.REFERENCE_LIFE].parse(typed["life"]), _parts(now, ids, part)
        is_same = parts and all(each.life and each.reference_life and each.life.number == number for each in parts)
        return Change() if is_same else set_value(now, ids, keys.REFERENCE_LIFE, typed["life"], part=part)

    def with_rate(now: Inventory, indicator: str) -> Change:
        # A rate for replacements would otherwise go on winning over the one that is tried.
        rates = (each for id_ in _unlike(now, ids) for each in element_rates(now, id_, estimate_element(now, id_)))
        stages = {
            each.impact.stage for each in rates if each.impact.indicator == indicator and not is_generic(each.impact)
        }
        change = set_rate(now, ids, indicator, typed[indicator], per=per, part=part)
        if Stage.REPLACEMENT in stages:
            change += set_rate(
                now.after(change), ids, indicator, typed[indicator], per=per, part=part, phase=REPLACEMENT
            )
        return change

    # Each step sees those before it, so a price that is typed wins over the product's.
    steps: tuple[tuple[object, Callable[[Inventory], Change]], ...] = (
        (row, lambda now: assign_row(now, ids, row, part=part) if row else Change()),
        (typed["life"], with_life),
        (grade, lambda now: set_value(now, ids, *grade) if grade else Change()),
        (typed[COST], lambda now: with_rate(now, COST)),
        (typed[CARBON], lambda now: with_rate(now, CARBON)),
        (maintenance, lambda now: set_maintenance(now, ids, **maintenance or {})),  # type: ignore[arg-type]
    )
    change = Change()
    for is_given, step in steps:
        if is_given:
            change += step(inventory.after(change))
    return change


def _unlike(inventory: Inventory, subject_ids: list[int]) -> list[int]:
    reached = elements_reached(inventory, subject_ids)
    return list({(inventory.elements[id_], id(inventory.stated(id_))): id_ for id_ in reached}.values())


def _parts(inventory: Inventory, subject_ids: list[int], name: str) -> list[Part]:
    parts = (each for id_ in _unlike(inventory, subject_ids) for each in estimate_element(inventory, id_).solids)
    return [each for each in parts if not name or each.layer is None or name in each.layer.names]
