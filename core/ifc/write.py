"""Applies a Change: the one way in which this add-on writes to a model. Copy on write throughout."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from ..collection import without_collection
from ..method.inventory import Kind
from ..method.values import Change
from .bundles import unbundle
from .deletions import remove_orphans, watch_deletions
from .holders import history_of, leave, leave_condition
from .kinds import refuse_unstorable
from .load import RELATIONS, material_sets
from .native_condition import add_condition
from .raw import Entity, Model
from .revisions import Revision, Revisions, revise
from .separating import separate_copies, separate_histories
from .sheets import APPLIED_VALUE, HISTORY_SETS, NATIVE, NATIVE_CONDITION, NATIVE_IMPACT, NATIVE_LIFE
from .stamps import stamp_now
from .store import Store
from .upgrade import remove_first_users, upgrade_sets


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
    if not revisions.touched:
        return set()
    watch_deletions()
    unbundle(model, (each.old.entity_id for each in revisions.sheets if each.old))
    with _all_or_nothing(model):
        if revisions.is_upgrade:
            remove_first_users(model)
        store = Store(model, revisions.layout, stamp_now(author, organisation))
        for _, attached in revisions.renamed:
            entity = model.by_id(attached.entity_id)
            name_at = 2 if entity.is_a("IfcRoot") else material_sets(model.schema)[3]
            if entity[name_at] != (name := revisions.layout.set_name(attached.sheet.name)):
                entity[name_at] = name

        separate_histories(store)
        held = [_on_holder(store, revision) for revision in revisions.sheets]
        leaving: dict[int, list[Revision]] = defaultdict(list)
        homeless = [revision for revision in held if not revision.old]
        for revision in held:
            if revision.old:
                leaving[revision.old.entity_id].append(revision)
        for entity_id, users in leaving.items():
            homeless += _revise_stored(store, model.by_id(entity_id), users)
        for revision in homeless:
            _add(store, revision)
        remove_orphans(store)
        if revisions.is_upgrade:
            upgrade_sets(store)
        separate_copies(store)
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
    """A set of time series belongs to the subject's history."""
    sheet = revision.old.sheet if revision.old else revision.new
    if sheet is None or sheet.name not in HISTORY_SETS:
        return revision
    return revision._replace(subject_id=history_of(store, revision.subject_id), kind=Kind.OCCURRENCE)


def _revise_stored(store: Store, entity: Entity, revisions: list[Revision]) -> list[Revision]:
    """Deal with a stored set whose users want something else. Returns those that still need a set."""
    leavers = {revision.subject_id for revision in revisions}
    if entity.is_a("IfcCondition"):
        leave_condition(store, entity.id(), leavers)
        return revisions
    links = [link for link in store.model.get_inverse(entity) if any(map(link.is_a, (*RELATIONS, "IfcTypeObject")))]
    users = {owner.id() for link in links for owner in ((link,) if link.is_a("IfcTypeObject") else link[4])}
    heir = next((each for each in revisions if each.new and not each.new.name.startswith(NATIVE)), None)
    is_abandoned = users <= leavers
    if is_abandoned and heir and heir.new:
        store.rewrite(entity, heir.new)
        leavers.remove(heir.subject_id)
        is_abandoned = False
    for link in links if leavers else ():
        if not link.is_a("IfcTypeObject"):
            leave(store, link, leavers)
        elif link.id() in leavers:
            link.HasPropertySets = [each for each in link.HasPropertySets if each.id() != entity.id()] or None
    if is_abandoned and not entity.is_a(APPLIED_VALUE):  # that goes in the sweep, unless a total is made of it
        store.remove_definition(entity)
    return [revision for revision in revisions if revision.subject_id in leavers]


def _add(store: Store, revision: Revision) -> None:
    if (sheet := revision.new) is None:
        return
    owner = store.model.by_id(revision.subject_id)
    if sheet.name == NATIVE_CONDITION:
        add_condition(store.model, sheet, owner, store.history(sheet))
    elif sheet.name.startswith(NATIVE_IMPACT):
        store.add_impact(owner, sheet)
    elif revision.kind is Kind.MATERIAL:
        store.add_material_set(sheet, owner)
    elif revision.kind is Kind.TYPE and sheet.name != NATIVE_LIFE:
        owner.HasPropertySets = [*(owner.HasPropertySets or ()), store.add_definition(sheet)]
    else:
        store.add_relation(owner, store.add_definition(sheet))
