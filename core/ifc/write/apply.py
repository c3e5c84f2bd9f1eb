"""Applies a Change: the one way in which this add-on writes to a model. Copy on write throughout."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from ...fields.kinds import refuse_unstorable
from ...fields.psets import APPLIED_VALUE, HISTORY_SETS, NATIVE, NATIVE_CONDITION, NATIVE_IMPACT, NATIVE_LIFE
from ...method.inputs.inventory import Kind
from ...method.inputs.values import Change
from ...support.garbage import without_collection
from .. import raw
from ..ifc2x3.conditions import add_condition
from ..ifc2x3.impacts import add_impact_value
from ..raw import Entity, Model
from ..read.loader import RELATIONS, material_sets
from ..stamps import stamp_now
from .bundles import unbundle
from .deletions import remove_orphans, watch_deletions
from .histories import history_of, leave, leave_condition
from .photos import link_photos
from .pset_edits import PsetEdit, PsetEdits, plan_edits
from .separating import separate_copies, separate_histories
from .store import Store
from .upgrade import remove_first_users, upgrade_sets


def apply_change(model: Model, change: Change, *, author: str = "", organisation: str = "") -> set[int]:
    """Write a Change, all or nothing, and return the ids of the subjects that it touched.

    >>> change = set_value(inventory, [window_type.id()], "reference_life", "30", source="Data sheet")
    >>> inventory = patch_inventory(model, inventory, apply_change(model, change, author="A. Architect"))
    """
    return write_edits(model, plan_edits(model, change), author=author, organisation=organisation)


@without_collection()
def write_edits(model: Model, pset_edits: PsetEdits, *, author: str = "", organisation: str = "") -> set[int]:
    for name in (author, organisation):
        refuse_unstorable(name)
    if not pset_edits.touched:
        return set()
    watch_deletions()
    unbundle(model, (each.old.entity_id for each in pset_edits.psets if each.old))
    with all_or_nothing(model):
        if pset_edits.is_upgrade:
            remove_first_users(model)
        store = Store(model, pset_edits.storage, stamp_now(author, organisation))
        for _, stored in pset_edits.renamed:
            entity = model.by_id(stored.entity_id)
            name_at = raw.NAME if entity.is_a("IfcRoot") else material_sets(model.schema)[3]
            if entity[name_at] != (name := pset_edits.storage.set_name(stored.pset.name)):
                entity[name_at] = name

        separate_histories(store)
        on_owners = [_on_owner(store, pset_edit) for pset_edit in pset_edits.psets]
        without_set = [pset_edit for pset_edit in on_owners if not pset_edit.old]
        leaving: dict[int, list[PsetEdit]] = defaultdict(list)
        for pset_edit in on_owners:
            if pset_edit.old:
                leaving[pset_edit.old.entity_id].append(pset_edit)
        for entity_id, edits in leaving.items():
            without_set += _revise_stored(store, model.by_id(entity_id), edits)
        for pset_edit in without_set:
            _add(store, pset_edit)
        link_photos(store, pset_edits.inspected)
        remove_orphans(store)
        if pset_edits.is_upgrade:
            upgrade_sets(store)
        separate_copies(store)
        store.remove_unused()
    return pset_edits.touched


@contextmanager
def all_or_nothing(model: Model) -> Iterator[None]:
    """Run a transaction of our own inside the host's, if any, so that a failure takes back only our part."""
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


def _on_owner(store: Store, pset_edit: PsetEdit) -> PsetEdit:
    """Redirect an edit of a set of time series from the subject to its performance history."""
    pset = pset_edit.old.pset if pset_edit.old else pset_edit.new
    if pset is None or pset.name not in HISTORY_SETS:
        return pset_edit
    return pset_edit._replace(subject_id=history_of(store, pset_edit.subject_id), kind=Kind.OCCURRENCE)


def _revise_stored(store: Store, entity: Entity, pset_edits: list[PsetEdit]) -> list[PsetEdit]:
    """Rewrite, detach or remove a stored set as its edits ask. Return the edits that may still need a new set."""
    leavers = {pset_edit.subject_id for pset_edit in pset_edits}
    if entity.is_a("IfcCondition"):
        leave_condition(store, entity.id(), leavers)
        return pset_edits
    links = [link for link in store.model.get_inverse(entity) if any(map(link.is_a, (*RELATIONS, "IfcTypeObject")))]
    users = {owner.id() for link in links for owner in ((link,) if link.is_a("IfcTypeObject") else link[raw.OBJECTS])}
    keeper = next((each for each in pset_edits if each.new and not each.new.name.startswith(NATIVE)), None)
    is_abandoned = users <= leavers
    if is_abandoned and keeper and keeper.new:
        store.rewrite(entity, keeper.new)
        leavers.remove(keeper.subject_id)
        is_abandoned = False
    for link in links if leavers else ():
        if not link.is_a("IfcTypeObject"):
            leave(store, link, leavers)
        elif link.id() in leavers:
            link.HasPropertySets = [each for each in link.HasPropertySets if each.id() != entity.id()] or None
    if is_abandoned and not entity.is_a(APPLIED_VALUE):  # that goes in the sweep, unless a total is made of it
        store.remove_definition(entity)
    return [pset_edit for pset_edit in pset_edits if pset_edit.subject_id in leavers]


def _add(store: Store, pset_edit: PsetEdit) -> None:
    if (pset := pset_edit.new) is None:
        return
    owner = store.model.by_id(pset_edit.subject_id)
    if pset.name == NATIVE_CONDITION:
        add_condition(store.model, pset, owner, store.history(pset))
    elif pset.name.startswith(NATIVE_IMPACT):
        store.add_relation(owner, add_impact_value(store.model, pset), pset)
    elif pset_edit.kind is Kind.MATERIAL:
        store.add_material_set(pset, owner)
    elif pset_edit.kind is Kind.TYPE and pset.name != NATIVE_LIFE:
        owner.HasPropertySets = [*(owner.HasPropertySets or ()), store.add_definition(pset)]
    else:
        store.add_relation(owner, store.add_definition(pset))
