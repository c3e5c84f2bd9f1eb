"""Give lives from a library: to the gaps of a whole model, or to a selection."""

from __future__ import annotations

from collections.abc import Iterable

from ..library.proposals import Proposal
from ..library.reach import Reach
from ..library.records import Match, Row
from ..method import keys
from ..method.errors import Refusal
from ..method.inventory import Inventory, Kind
from ..method.values import Change, Edit, Value

_HOLDERS = (Kind.OCCURRENCE, Kind.TYPE, Kind.MATERIAL)


def fill_from_library(inventory: Inventory, choices: Iterable[tuple[Proposal, Match]]) -> Change:
    """The chosen match of each proposal. It replaces no life and hides none, even if the model changed since.

    >>> fill_from_library(inventory, [(each, each.matches[0]) for each in propose(inventory, libraries)])
    """
    reach = Reach(inventory)
    chosen = list(choices)
    free = {id_ for each, _ in chosen for id_ in each.subject_ids if id_ in inventory.subjects and reach.is_free(id_)}
    with_life = free | reach.with_life
    edits: list[Edit] = []
    notes = []
    for proposal, match in chosen:
        unguarded = sum(
            id_ in inventory.elements and with_life.isdisjoint(reach.lineage(id_)) for id_ in proposal.guarded_ids
        )
        if unguarded:
            notes.append(
                f"{proposal.label} was left alone: its life would also go to {unguarded} of its other users."
                " Give those a life first."
            )
            continue
        subject_ids = [id_ for id_ in proposal.subject_ids if id_ in free]
        if left := len(proposal.subject_ids) - len(subject_ids):
            notes.append(f"{proposal.label}: {left} left alone, as a life is there already or they are gone.")
        for id_ in subject_ids:
            type_id = inventory.elements[id_].type_id if id_ in inventory.elements else None
            edits += [
                edit for edit in _edits(inventory, id_, match.row) if inventory.content(edit.key, id_, type_id) is None
            ]
    return Change(tuple(edits), tuple(notes))


def assign_row(inventory: Inventory, subject_ids: Iterable[int], row: Row) -> Change:
    """Give occurrences, types or materials the life of a row, in place of any that they have.

    >>> assign_row(inventory, [window_type_id], search_rows(libraries, "aluminium window")[0])
    """
    ids = list(dict.fromkeys(subject_ids))
    for id_ in ids:
        if id_ not in inventory.subjects:
            raise Refusal(f"#{id_} is not an element, type or material of this model")
        if (subject := inventory.subjects[id_]).kind not in _HOLDERS:
            raise Refusal(f"{subject.label} is a {subject.kind}: only elements, types and materials have a life")
    lost = row.factors and any(inventory.subjects[id_].kind is Kind.MATERIAL for id_ in ids)
    return Change(
        tuple(edit for id_ in ids for edit in _edits(inventory, id_, row)),
        ("Materials hold no factors, so they take only the row's life.",) if lost else (),
    )


def _edits(inventory: Inventory, subject_id: int, row: Row) -> list[Edit]:
    factors = () if inventory.subjects[subject_id].kind is Kind.MATERIAL else row.factors
    fields = ((keys.REFERENCE_LIFE, row.life), *factors)
    return [Edit(subject_id, key, Value(number, source=row.source)) for key, number in fields]
