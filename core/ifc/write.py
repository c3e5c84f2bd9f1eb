"""Applies a Change: the one way in which this add-on writes to a model. Copy on write throughout."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from ..collection import without_collection
from ..method.inventory import Kind
from ..method.values import Change
from .bundles import unbundle
from .holders import history_of, leave_condition, remove_idle_holders, split_shared_histories
from .kinds import refuse_unstorable
from .load import RELATIONS, material_sets
from .native_condition import add_condition
from .raw import Entity, Model
from .revisions import Revision, Revisions, revise
from .sheets import APPLIED_VALUE, HISTORY_SETS, NATIVE, NATIVE_CONDITION, NATIVE_IMPACT, NATIVE_LIFE, Sheet
from .stamps import stamp_now
from .store import Store

# Subjects that can hold one and the same set: occurrences with equal values, or any other subject alone.
_Sharers = dict[tuple[Sheet, int | None], list[Revision]]


def apply_change(model: Model, change: Change, *, author: str = "", organisation: str = "") -> set[int]:
    """Write a Change, all or nothing, and return the ids of the subjects that it touched.

    >>> change = set_value(inventory, [window_type.id()], "reference_life", "30", source="Data sheet")
    >>> inventory = patch_inventory(model, inventory, apply_change(model, change, author="A. Architect"))
    """
    return write_revisions(model, revise(model, change), author=author, organisation=organisation)


@without_collection()
def write_revisions(model: Model, revisions: Revisions, *, author: str = "", organisation: str = "") -> set[int]:
    for name in (author, organisation):
        refuse_unstorable(name)
    unbundle(model, (each.old.entity_id for each in revisions.sheets if each.old))
    with _all_or_nothing(model):
        store = Store(model, revisions.layout, stamp_now(author, organisation))
        for _, attached in revisions.renamed:
            entity = model.by_id(attached.entity_id)
            name_at = 2 if entity.is_a("IfcRoot") else material_sets(model.schema)[3]
            if entity[name_at] != (name := revisions.layout.set_name(attached.sheet.name)):
                entity[name_at] = name

        if revisions.sheets:
            split_shared_histories(store)
        held = [_on_holder(store, revision) for revision in revisions.sheets]
        leaving: dict[int, list[Revision]] = defaultdict(list)
        homeless = [revision for revision in held if not revision.old]
        for revision in held:
            if revision.old:
                leaving[revision.old.entity_id].append(revision)
        for entity_id, users in leaving.items():
            homeless += _revise_stored(store, model.by_id(entity_id), users)
        for (sheet, _), sharers in _by_sheet(homeless).items():
            _add(store, sheet, sharers)
        if revisions.sheets:
            remove_idle_holders(store)
        store.sweep()
    return revisions.touched


@contextmanager
def _all_or_nothing(model: Model) -> Iterator[None]:
    """A transaction of our own inside the host's, if there is one, so that a failure takes back only our part."""
    from ifcopenshell.file import Transaction

    # Not begin_transaction, which does nothing where undo is turned off.
    outer, model.transaction = model.transaction, Transaction(model)
    try:
        yield
    except BaseException:
        model.discard_transaction()
        raise
    else:
        if outer is not None:
            outer.operations += model.transaction.operations
    finally:
        model.transaction = outer


def _on_holder(store: Store, revision: Revision) -> Revision:
    """A set of time series belongs to the subject's history. Equal histories share it, as occurrences do."""
    sheet = revision.old.sheet if revision.old else revision.new
    if sheet is None or sheet.name not in HISTORY_SETS:
        return revision
    return revision._replace(subject_id=history_of(store, revision.subject_id), kind=Kind.OCCURRENCE)


def _by_sheet(revisions: list[Revision]) -> _Sharers:
    groups: _Sharers = defaultdict(list)
    for revision in revisions:
        if revision.new:
            groups[revision.new, None if revision.kind is Kind.OCCURRENCE else revision.subject_id].append(revision)
    return groups


def _revise_stored(store: Store, entity: Entity, revisions: list[Revision]) -> list[Revision]:
    """Deal with a stored set whose users want something else. Returns those that still need a set."""
    if entity.is_a("IfcCondition"):
        leave_condition(store, entity.id(), {revision.subject_id for revision in revisions})
        return revisions
    links = [link for link in store.model.get_inverse(entity) if any(map(link.is_a, (*RELATIONS, "IfcTypeObject")))]
    users = {owner.id() for link in links for owner in ((link,) if link.is_a("IfcTypeObject") else link[4])}
    leavers = {revision.subject_id for revision in revisions}
    groups = _by_sheet(revisions)
    heir = max(groups, key=lambda group: len(groups[group]), default=None)
    is_abandoned = users <= leavers
    if is_abandoned and heir and not heir[0].name.startswith(NATIVE):
        store.rewrite(entity, heir[0])
        leavers -= {revision.subject_id for revision in groups.pop(heir)}
        is_abandoned = False
    for link in links if leavers else ():
        _detach(store, link, entity, leavers)
    if is_abandoned and not entity.is_a(APPLIED_VALUE):  # that goes in the sweep, unless a total is made of it
        store.remove_definition(entity)
    return [revision for group in groups.values() for revision in group]


def _detach(store: Store, link: Entity, definition: Entity, leavers: set[int]) -> None:
    if link.is_a("IfcTypeObject"):
        if link.id() in leavers:
            link.HasPropertySets = [each for each in link.HasPropertySets if each.id() != definition.id()] or None
    elif staying := [owner for owner in link.RelatedObjects if owner.id() not in leavers]:
        link.RelatedObjects = staying
    else:
        store.remove(link)


def _add(store: Store, sheet: Sheet, sharers: list[Revision]) -> None:
    owners = [store.model.by_id(revision.subject_id) for revision in sharers]
    if sheet.name == NATIVE_CONDITION:
        add_condition(store.model, sheet, owners, store.history(sheet))
    elif sheet.name.startswith(NATIVE_IMPACT):
        store.add_impact(owners, sheet)
    elif sharers[0].kind is Kind.MATERIAL:
        store.add_material_set(sheet, owners[0])
    elif sharers[0].kind is Kind.TYPE and sheet.name != NATIVE_LIFE:
        owners[0].HasPropertySets = [*(owners[0].HasPropertySets or ()), store.add_definition(sheet)]
    else:
        store.add_relation(owners, store.add_definition(sheet))
