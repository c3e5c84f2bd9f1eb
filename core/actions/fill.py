"""Give lives from a library: to the gaps of a whole model, or to a selection."""

from collections.abc import Iterable
from dataclasses import replace

from ..library.life_gaps import LifeGaps, without_lives
from ..library.project import project_libraries
from ..library.proposals import Proposal, propose
from ..library.records import Library, LibraryRow, Match
from ..method.inputs import keys
from ..method.inputs.impacts import COST, Impact, sorted_impacts
from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.values import Change, Edit, Value
from ..method.numbers.currencies import are_different
from ..method.numbers.distribution import certain
from ..method.plan.rates import has_impacts, override_key, rates_stated_by
from ..support.messages import Message, Refusal

_HOLDERS = (Kind.OCCURRENCE, Kind.TYPE, Kind.MATERIAL)


def fill_from_library(inventory: Inventory, choices: Iterable[tuple[Proposal, Match]]) -> Change:
    """Apply the chosen match of each proposal. No life is replaced or hidden, even if the model has changed since.

    >>> fill_from_library(inventory, [(each, each.matches[0]) for each in propose(inventory, libraries)])
    """
    gaps = LifeGaps(inventory)
    chosen = list(choices)
    free = {id_ for each, _ in chosen for id_ in each.subject_ids if id_ in inventory.subjects and gaps.is_free(id_)}
    with_life = free | gaps.with_life
    edits: list[Edit] = []
    notes = []
    for proposal, match in chosen:
        unguarded = sum(
            id_ in inventory.elements and with_life.isdisjoint(inventory.lineage(id_)) for id_ in proposal.guarded_ids
        )
        if unguarded:
            notes.append(Message("material-left-alone", material=proposal.label, count=unguarded))
            continue
        subject_ids = [id_ for id_ in proposal.subject_ids if id_ in free]
        if left := len(proposal.subject_ids) - len(subject_ids):
            notes.append(Message("lives-left-alone", subject=proposal.label, count=left))
        for id_ in subject_ids:
            type_id = inventory.elements[id_].type_id if id_ in inventory.elements else None
            offered = _life_edits(inventory, id_, match.row)
            edits += [edit for edit in offered if inventory.content(edit.key, id_, type_id) is None]
            edits += _rate_edits(inventory, id_, match.row)
    return Change(tuple(edits), (*notes, *_currency_notes(inventory, (match.row for _, match in chosen))))


def fill_rates(inventory: Inventory, libraries: Iterable[Library]) -> Change:
    """Give each subject without rates those of the row that best matches it, whatever life it has.

    >>> fill_rates(inventory, [load_library("office.xlsx")])
    """
    priced = [library for library in libraries if any(row.impacts for row in library.rows)]
    if not priced:
        return Change()
    edits = [
        edit
        for proposal in propose(without_lives(inventory), priced)
        for id_ in proposal.subject_ids
        for edit in _rate_edits(inventory, id_, proposal.matches[0].row)
    ]
    return Change(tuple(edits), _currency_notes(inventory, (row for library in priced for row in library.rows)))


def _usable_rates(inventory: Inventory, row: LibraryRow) -> tuple[Impact, ...]:
    is_same_currency = not are_different(inventory.currency, row.currency)
    return tuple(impact for impact in row.impacts if is_same_currency or impact.indicator != COST)


def _currency_notes(inventory: Inventory, rows: Iterable[LibraryRow]) -> tuple[str, ...]:
    others = dict.fromkeys(
        (row.library, row.currency) for row in rows if are_different(inventory.currency, row.currency)
    )
    return tuple(
        Message("library-in-other-currency", library=library, currency=currency, own=inventory.currency)
        for library, currency in others
    )


def _rate_edits(inventory: Inventory, subject_id: int, row: LibraryRow) -> list[Edit]:
    """Return the edits that give a subject a row's rates, unless they would replace its own or hide its type's."""
    type_id = inventory.elements[subject_id].type_id if subject_id in inventory.elements else None
    is_free = not (has_impacts(inventory, subject_id) or has_impacts(inventory, type_id))
    rates = _usable_rates(inventory, row)
    return [Edit(subject_id, keys.IMPACTS, Value(rates))] if rates and is_free else []


def assign_row(inventory: Inventory, subject_ids: Iterable[int], row: LibraryRow) -> Change:
    """Give occurrences, types or materials the life of a row, and its rates if it has any, in place of theirs.

    >>> assign_row(inventory, [window_type_id], search_rows(libraries, "aluminium window")[0])
    """
    ids = list(dict.fromkeys(subject_ids))
    for id_ in ids:
        if id_ not in inventory.subjects:
            raise Refusal("not-a-product", id=id_)
        if (subject := inventory.subjects[id_]).kind not in _HOLDERS:
            raise Refusal("holds-no-life", subject=subject.label, kind=subject.kind)
    loses_factors = row.factors and any(inventory.subjects[id_].kind is Kind.MATERIAL for id_ in ids)
    notes = (Message("materials-hold-no-factors"),) if loses_factors else ()
    edits = tuple(edit for id_ in ids for edit in _life_edits(inventory, id_, row))
    lives = Change(edits, notes + _currency_notes(inventory, [row]))
    rates = _usable_rates(inventory, row)
    return lives + _assign_rates(inventory, ids, replace(row, impacts=rates)) if rates else lives


def _assign_rates(inventory: Inventory, subject_ids: list[int], row: LibraryRow) -> Change:
    """Assign a row's rates. An occurrence that becomes another product must not keep its type's maintenance."""
    edits, mixed = [], 0
    priced = set(map(override_key, row.impacts))
    for id_ in subject_ids:
        type_id = inventory.elements[id_].type_id if id_ in inventory.elements else None
        existing: list[Impact] = [each.impact for each in rates_stated_by(inventory, type_id)]
        existing += inventory.content(keys.FOREIGN_IMPACTS, id_) or ()
        inherited = [each for each in existing if override_key(each) not in priced]
        dropped = [
            replace(each, amount=certain(0), source=f"Not in {row.source}") for each in inherited if each.activity
        ]
        mixed += len(dropped) < len(inherited)
        edits.append(Edit(id_, keys.IMPACTS, Value(sorted_impacts([*row.impacts, *dropped]))))
    return Change(tuple(edits), (Message("rates-still-inherited", count=mixed),) if mixed else ())


def _life_edits(inventory: Inventory, subject_id: int, row: LibraryRow) -> list[Edit]:
    factors = () if inventory.subjects[subject_id].kind is Kind.MATERIAL else row.factors
    fields = ((keys.REFERENCE_LIFE, row.life), *factors)
    return [Edit(subject_id, key, Value(number, source=row.source)) for key, number in fields]


def fill_gaps(inventory: Inventory, libraries: Iterable[Library] | None = None) -> Change:
    """Give the best match to all that lacks a life or rates, by default from the project's libraries.

    >>> apply_change(model, fill_gaps(read_inventory(model), [load_library("RICS")]))
    """
    chosen, notes = project_libraries(inventory) if libraries is None else (list(libraries), ())
    best = [(proposal, proposal.matches[0]) for proposal in propose(inventory, chosen)]
    lives = Change(notes=notes) + fill_from_library(inventory, best)
    filled = lives + fill_rates(inventory.after(lives), chosen)
    return Change(filled.edits, tuple(dict.fromkeys(filled.notes)))
