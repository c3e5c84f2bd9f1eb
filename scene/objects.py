"""Which object stands for which subject, and the selection."""

from collections.abc import Collection

import bpy
import numpy as np
from bpy.types import Context, Object
from numpy.typing import NDArray

from .host import current_host
from .snapshot import Snapshot

# By session_uid, which outlives undo and renaming as a reference to the object does not.
_subject_ids: dict[int, int] = {}
_reading: object = None
_order: tuple[NDArray[np.int32], NDArray[np.int64]] | None = None


def object_uids() -> NDArray[np.int32]:
    uids = np.empty(len(bpy.data.objects), np.int32)
    bpy.data.objects.foreach_get("session_uid", uids)
    return uids


def bind(snapshot: Snapshot) -> NDArray[np.int64]:
    """Return the subject id of each of `bpy.data.objects`, or 0. It is the same array until the objects change."""
    global _reading, _order
    if _reading is not snapshot.reading:
        _subject_ids.clear()
        _reading, _order = snapshot.reading, None
    uids = object_uids()
    if _order is None or not np.array_equal(uids, _order[0]):
        host = current_host()
        for uid, obj in zip(uids.tolist(), bpy.data.objects, strict=True):
            if uid not in _subject_ids:
                _subject_ids[uid] = host.subject_id(obj)
        _order = uids, np.array([_subject_ids[uid] for uid in uids.tolist()], np.int64)
    return _order[1]


def subject_of(snapshot: Snapshot, obj: Object | None) -> int | None:
    subject_id = _subject_ids.get(obj.session_uid) if obj and _reading is snapshot.reading else None
    return subject_id if subject_id in snapshot.inventory.subjects else None


def selected_ids(context: Context, snapshot: Snapshot) -> tuple[int, ...]:
    """A hidden object cannot be selected, so a type or place that Bonsai has made active stands in."""
    layer = context.view_layer
    objects, active = layer.objects.selected[:], layer.objects.active
    if not objects and active and not active.visible_get():
        objects = [active]
    return tuple(dict.fromkeys(id_ for obj in objects if (id_ := subject_of(snapshot, obj))))


def select(context: Context, snapshot: Snapshot, subject_ids: Collection[int], *, active_id: int = 0) -> int:
    """Select the objects of these subjects, and return how many could be selected."""
    layer, objects = context.view_layer, bpy.data.objects[:]
    for obj in layer.objects.selected[:]:
        obj.select_set(False)
    wanted = [objects[at] for at in np.flatnonzero(np.isin(bind(snapshot), list(subject_ids))).tolist()]
    selectable = [obj for obj in wanted if obj.visible_get() and not obj.hide_select]
    for obj in selectable:
        obj.select_set(True)
    if selectable:
        layer.objects.active = next(
            (each for each in selectable if subject_of(snapshot, each) == active_id), selectable[0]
        )
    return len(selectable)
