"""The rates that a library's row gives a subject."""

from collections.abc import Iterable
from dataclasses import replace

from ..library.carbon_matching import product_of_name
from ..library.generic_products import generic_products, product_named_in
from ..library.records import LibraryRow
from ..method.inputs import keys
from ..method.inputs.carbon import GENERIC, HOLLOW, assumptions_of, is_generic
from ..method.inputs.impacts import CARBON, COST, Impact, Per, Stage, sorted_impacts
from ..method.inputs.inventory import Inventory
from ..method.inputs.values import Change, Edit, Value
from ..method.lives.part_estimates import estimate_element
from ..method.numbers.currencies import are_different
from ..method.numbers.distribution import certain
from ..method.plan.rates import element_rates, generic_rates, override_key, rates_stated_by
from ..support.messages import Message
from .entries import edit_records, own_records


def usable_rates(inventory: Inventory, row: LibraryRow) -> tuple[Impact, ...]:
    is_same_currency = not are_different(inventory.currency, row.currency)
    return tuple(impact for impact in row.impacts if is_same_currency or impact.indicator != COST)


def currency_notes(inventory: Inventory, rows: Iterable[LibraryRow]) -> tuple[str, ...]:
    others = dict.fromkeys(
        (row.library, row.currency) for row in rows if are_different(inventory.currency, row.currency)
    )
    return tuple(
        Message("library-in-other-currency", library=library, currency=currency, own=inventory.currency)
        for library, currency in others
    )


def row_rate_edits(inventory: Inventory, subject_id: int, row: LibraryRow) -> list[Edit]:
    """Return the edits that give a subject a row's rates, unless they would replace its own or hide its type's."""
    type_id = inventory.elements[subject_id].type_id if subject_id in inventory.elements else None
    rates = usable_rates(inventory, row)
    stated = {each.impact.indicator for each in rates_stated_by(inventory, subject_id, type_id)}
    if not rates or any(each.indicator in stated for each in rates):
        return []
    generic = [
        each for each in own_records(inventory, subject_id, keys.IMPACTS) if is_generic(each) and _has_carbon(rates)
    ]
    return [edit_records(inventory, subject_id, keys.IMPACTS, add=rates, remove=generic)]


def _has_carbon(rates: Iterable[Impact]) -> bool:
    return any(each.indicator == CARBON and each.stage is not Stage.USE for each in rates)


def assign_rates(inventory: Inventory, parts: dict[int, str], row: LibraryRow) -> Change:
    """Give a row's rates in the place of those that were there. What becomes another product loses its maintenance."""
    edits, mixed = [], 0
    for id_, part in parts.items():
        key, generic = keys.of_part(keys.IMPACTS, part), _generic_now(inventory, id_, part)
        rates = [as_own(_by_volume(each, generic)) for each in usable_rates(inventory, row)]
        own = own_records(inventory, id_, key)
        following = _following(inventory, row, generic) if not _has_carbon(rates) else ()
        if rates and not (row.is_declared or all(map(is_generic, row.impacts))):
            type_id = inventory.elements[id_].type_id if id_ in inventory.elements else None
            existing = [each.impact for each in rates_stated_by(inventory, type_id, part=part)]
            existing += [] if part else inventory.content(keys.FOREIGN_IMPACTS, id_) or ()
            inherited = [each for each in existing if override_key(each) not in set(map(override_key, rates))]
            dropped = [
                replace(each, amount=certain(0), source=f"Not in {row.source}") for each in inherited if each.activity
            ]
            mixed += len(dropped) < len(inherited)
            kept = () if _has_carbon(rates) else following or filter(is_generic, own)
            edits.append(Edit(id_, key, Value(sorted_impacts([*kept, *rates, *dropped]))))
        elif new := [*rates, *following]:
            indicators = {each.indicator for each in new if each.stage is not Stage.USE}
            old = [each for each in own if each.indicator in indicators and each.stage is not Stage.USE]
            edits.append(edit_records(inventory, id_, key, add=new, remove=old))
    return Change(tuple(edits), (Message("rates-still-inherited", count=mixed),) if mixed else ())


def _generic_now(inventory: Inventory, subject_id: int, part: str) -> Impact | None:
    """Return a generic rate of the one product that a subject or its part is now, if it is one."""
    element_id = (
        subject_id
        if subject_id in inventory.elements
        else next(iter(inventory.occurrences_by_type.get(subject_id, ())), None)
    )
    if element_id is None:
        return next((each.impact for each in generic_rates(inventory, subject_id)), None)
    rates = element_rates(inventory, element_id, estimate_element(inventory, element_id))
    found = [
        each for each in rates if is_generic(each.impact) and (not part or (each.layer and part in each.layer.names))
    ]
    return found[0].impact if len({each.impact.source for each in found}) == 1 else None


def _following(inventory: Inventory, row: LibraryRow, generic: Impact | None) -> tuple[Impact, ...]:
    """An aluminium window's life brings an aluminium window's carbon, where the carbon was generic."""
    present, is_guess = product_named_in(generic.source) if generic else (None, False)
    described = [each for each in generic_products().values() if row.citation in each.lives]
    if present and not described and (named := product_of_name(row.component)) and named.job == present.job:
        described = [named]
    if not (present and described) or (present in described and not is_guess):
        return ()
    return (present if present in described else described[0]).rates(assumptions_of(inventory))


def _by_volume(rate: Impact, generic: Impact | None) -> Impact:
    """A declaration per kg takes the density of the generic product that it replaces, since models seldom have one."""
    product = (
        product_named_in(generic.source)[0] if generic and rate.per is Per.MASS and rate.indicator == CARBON else None
    )
    if not (product and product.per is Per.VOLUME and rate.amount.is_certain and len(product.ingredients) == 1):
        return rate
    if product.ingredients[0].assumptions or not (density := product.ingredients[0].figures.density):
        return rate
    source = f"{rate.source}, at {density:g} kg/m³" + f"; {HOLLOW}" * product.may_be_hollow
    return replace(rate, amount=certain(round(rate.amount.likely * density, 6)), per=Per.VOLUME, source=source)


def as_own(impact: Impact) -> Impact:
    """A generic rate that a person changes or picks is theirs, and no longer follows the assumptions."""
    return (
        replace(impact, source=f"After generic {impact.source.removeprefix(GENERIC)}") if is_generic(impact) else impact
    )
