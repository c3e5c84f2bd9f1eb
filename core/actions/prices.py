"""Price a line of the price table, and fill rates from libraries, price lists and cost schedules."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from ..fields.impact_parsing import parse_amount
from ..library.life_gaps import without_lives
from ..library.proposals import propose
from ..library.records import Library, LibraryRow
from ..method.inputs import keys
from ..method.inputs.carbon import is_generic
from ..method.inputs.impacts import COST, REPLACEMENT, Impact, Stage
from ..method.inputs.inventory import Inventory
from ..method.inputs.roles import FABRIC, ClassGroup
from ..method.inputs.values import Change, Edit
from ..method.lives.assessment import Assessment, assess
from ..method.plan.prices import PriceLine, slot_name, slot_of
from ..method.plan.rates import Slot, StatedRate, at_replacement, element_rates, override_key
from ..support.text import name_key, one_line
from .entries import edit_records, own_records
from .rate_placing import place_rates
from .row_rates import currency_notes, row_rate_edits, usable_rates


class RatesPreview(NamedTuple):
    change: Change
    given: list[tuple[LibraryRow, int]]  # each with the number of elements that it reaches
    unmatched: list[LibraryRow]
    kept: list[LibraryRow]  # they match only what has such a rate already


def set_prices(inventory: Inventory, prices: Mapping[PriceLine, object], *, source: str = "") -> Change:
    """Give all parts of each line of `price_lines` one price, in the line's unit. An empty one takes theirs away.

    >>> set_prices(inventory, {price_lines(plan)[0]: "85"}, source="Quote of 3 May")
    """
    wanted: dict[Slot, tuple[Impact, ...]] = {}
    for line, amount in prices.items():
        rates = (
            (Impact(COST, parse_amount(COST, amount), per=line.per, source=one_line(source)),)
            if one_line(amount)
            else ()
        )
        wanted |= dict.fromkeys(line.slots, rates)
    return Change(tuple(_rate_slots(assess(inventory), wanted, {COST})))


def _rate_slots(assessment: Assessment, wanted: Mapping[Slot, tuple[Impact, ...]], indicators: set[str]) -> list[Edit]:
    """Write rates in the place of those that the parts have. A rate that is there is changed where it stands."""
    inventory = assessment.inventory
    placed: dict[tuple[int, str], tuple[Impact, ...]] = {}
    fresh: dict[Slot, tuple[Impact, ...]] = {}
    for slot, rates in wanted.items():
        present = [each for each in _rates_of(assessment, slot) if each.impact.indicator in indicators]
        if any(each.impact.indicator == COST and each.impact.stage is not Stage.PRODUCTION for each in present):
            # A replacement's own rate wins over those of other phases, so none of them has to be deleted.
            rates = tuple(replace(each, phase=REPLACEMENT) if _is_plain_price(each, rates) else each for each in rates)
        placed |= {(each.holder_id, keys.of_part(keys.IMPACTS, each.part)): rates for each in present}
        fresh |= {slot: rates} if rates and not present else {}

    def is_layer(slot: Slot) -> bool:  # and not the glass of a window, whose price includes it
        return inventory.elements[slot.element_id].class_group in (*FABRIC, ClassGroup.FINISH)

    placed |= {(id_, key): rates for id_, key, rates in place_rates(inventory, fresh, is_layer)}
    edits = []
    for (id_, key), rates in placed.items():
        own = [each for each in own_records(inventory, id_, key) if each.indicator in indicators]
        stages = {override_key(each) for each in rates or [one for one in own if one.stage is Stage.REPLACEMENT]}
        old = [each for each in own if override_key(each) in (stages or {(COST, Stage.PRODUCTION)})]
        edits.append(edit_records(inventory, id_, key, add=rates, remove=old))
    return edits


def _is_plain_price(rate: Impact, rates: tuple[Impact, ...]) -> bool:
    prices = [each for each in rates if each.indicator == COST and each.stage is not Stage.USE]
    return prices == [rate] and rate.stage is Stage.PRODUCTION


def _rates_of(assessment: Assessment, slot: Slot) -> list[StatedRate]:
    """Return what somebody has stated for a new product in this slot."""
    estimate = assessment.results[slot.element_id].estimate
    rates = element_rates(assessment.inventory, slot.element_id, estimate)
    is_one = (
        len([each for each in assessment.inventory.elements[slot.element_id].build_up.layers if not each.is_air]) == 1
    )
    own = (each for each in rates if each.layer == slot.layer or is_one)
    return [each for each in own if each.topic[1] is None and not is_generic(each.impact)]


def preview_rates(inventory: Inventory, libraries: Iterable[Library], *, replaces: bool = False) -> RatesPreview:
    """Match rows by their rules, and those with none by the names of the price table. `replaces` lets those overwrite.

    >>> preview_rates(inventory, [load_library("prices.xlsx")], replaces=True).unmatched
    """
    libraries = [each for each in libraries if not each.is_shipped]
    priced = [each for each in libraries if any(row.impacts for row in each.rows)]
    reached: dict[LibraryRow, int] = {}
    edits = []
    for proposal in (
        propose(without_lives(inventory), priced, for_rates=True) if any(each.rules for each in priced) else ()
    ):
        row = proposal.matches[0].row
        edits += (new := [edit for id_ in proposal.subject_ids for edit in row_rate_edits(inventory, id_, row)])
        reached[row] = reached.get(row, 0) + len(proposal.element_ids) * bool(new)
    change = Change(tuple(edits))
    ruled = {row for each in priced for _, row in each.rules}
    if named := [row for each in priced for row in each.rows if row.impacts and row not in ruled and not row.life]:
        change += _by_name(assess(inventory.after(change)), named, replaces, reached)
    rows = [row for each in libraries for row in each.rows if row.impacts or not row.life]
    return RatesPreview(
        replace(change, notes=currency_notes(inventory, rows)),
        [(row, reached[row]) for row in rows if reached.get(row)],
        [row for row in rows if row not in reached],
        [row for row in rows if reached.get(row) == 0],
    )


def _by_name(assessment: Assessment, rows: list[LibraryRow], replaces: bool, reached: dict[LibraryRow, int]) -> Change:
    slots = defaultdict(list)
    for id_, result in assessment.in_scope.items():
        for slot in (slot_of(assessment, id_, each) for each in result.estimate.solids):
            slots[name_key(slot_name(assessment, slot))].append(slot)
    wanted: dict[frozenset[str], dict[Slot, tuple[Impact, ...]]] = defaultdict(dict)
    names = [name_key(row.component) for row in rows]
    counts = Counter(names)
    for row, name in zip(rows, names, strict=True):
        rates = usable_rates(assessment.inventory, row)
        indicators, alike = frozenset(each.indicator for each in rates), slots.get(name, [])
        if counts[name] > 1 and rates:  # the table has a line for each unit
            alike = [each for each in alike if _basis(assessment.inventory, each) is rates[0].per] or alike
        for slot in alike:
            stated = [each for each in _rates_of(assessment, slot) if each.impact.indicator in indicators]
            present = [each.impact for each in (at_replacement(stated) if len(rates) == 1 else stated)]
            is_same = [(each.amount, each.per) for each in present] == [(each.amount, each.per) for each in rates]
            is_given = bool(rates) and slot not in wanted[indicators] and not is_same and (replaces or not present)
            reached[row] = reached.get(row, 0) + is_given
            wanted[indicators] |= {slot: rates} if is_given else {}
    change = Change()
    for indicators, of_slots in wanted.items():
        change += Change(
            tuple(
                _rate_slots(
                    replace(assessment, inventory=assessment.inventory.after(change)), of_slots, set(indicators)
                )
            )
        )
    return change


def _basis(inventory: Inventory, slot: Slot) -> object:
    from ..geometry.measuring import usual_basis

    return usual_basis(inventory.subjects[slot.element_id].ifc_class, inventory.elements[slot.element_id])


def fill_rates(inventory: Inventory, libraries: Iterable[Library]) -> Change:
    """Give what has no such rates those of the row that best matches it, whatever life it has.

    >>> fill_rates(inventory, [load_library("office.xlsx")])
    """
    return preview_rates(inventory, libraries).change
