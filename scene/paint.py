"""Colours and hides objects, and puts them back.

What an object looked like is kept on the object, so that undo and a saved .blend can never part the two.
"""

from dataclasses import dataclass
from time import monotonic

import bpy
import numpy as np
from bpy.types import Object
from numpy.typing import NDArray

from ..core.display.colouring import Colouring
from ..core.method.inputs.inventory import Kind
from . import hiding
from .snapshot import Snapshot

_COLOUR = "service_life_colour"


@dataclass
class _Painted:
    """The objects as they lie in `bpy.data.objects`."""

    subject_ids: NDArray[np.int64]
    ids: NDArray[np.int64]  # of the rows of a Colouring
    elements: NDArray[np.intp]  # the positions of the objects that are elements
    rows: NDArray[np.intp]  # their rows in a Colouring
    in_the_way: NDArray[np.bool_]  # spaces and openings
    hidden: tuple[int, bytes] | None = None  # the view layer, and which objects were last hidden in it
    colours: NDArray[np.float32] | None = None  # that are set, but that Blender has not been told of
    time: float = 0  # at which they were set
    published: NDArray[np.float32] | None = None  # those that it was last told of


_painted: _Painted | None = None


def paint(snapshot: Snapshot, subject_ids: NDArray[np.int64], colouring: Colouring) -> None:
    """Colour and hide the objects. `subject_ids` come from `objects.bind`, since walking the objects again is slow."""
    global _painted
    objects = bpy.data.objects
    is_same = _painted and _painted.subject_ids is subject_ids and np.array_equal(_painted.ids, colouring.ids)
    if _painted is None or not is_same:
        _painted = _prepare(snapshot, subject_ids, colouring.ids)
    colours, hide = np.empty((len(subject_ids), 4), np.float32), _painted.in_the_way.copy()
    objects.foreach_get("color", colours.ravel())
    # As single items, the rows are copied several times faster.
    colours.view("V16")[_painted.elements] = colouring.colours.view("V16")[_painted.rows]
    objects.foreach_set("color", colours.ravel())
    _painted.colours, _painted.time = colours, monotonic()
    hide[_painted.elements] = colouring.is_hidden[_painted.rows]
    if (hidden := (bpy.context.view_layer.as_pointer(), hide.tobytes())) != _painted.hidden:
        listed = objects[:]
        hiding.hide_only([listed[at] for at in np.flatnonzero(hide).tolist()])
        _painted.hidden = hidden


def publish(after: float = 0) -> None:
    """Tell Blender of the colours, once they have stood for so many seconds. It then evaluates each object again."""
    if _painted and _painted.colours is not None and monotonic() - _painted.time >= after:
        listed = bpy.data.objects[:]
        if len(listed) == len(_painted.colours):
            is_new = np.not_equal(_painted.colours, np.nan if _painted.published is None else _painted.published)
            for at in _painted.elements[is_new[_painted.elements].any(axis=1)].tolist():
                listed[at].color = listed[at].color
            _painted.published, _painted.colours = _painted.colours, None


def restore() -> None:
    forget()
    for obj in bpy.data.objects:
        _restore_colour(obj)
    hiding.show_all()


def forget() -> None:
    """Forget what was painted: after undo or loading, objects may be in any state."""
    global _painted
    _painted = None


def _prepare(snapshot: Snapshot, subject_ids: NDArray[np.int64], ids: NDArray[np.int64]) -> _Painted:
    is_element, order = np.isin(subject_ids, ids), np.argsort(ids)
    rows = order[np.searchsorted(ids, subject_ids[is_element], sorter=order)]
    rooms = [room.id for room in snapshot.inventory.of_kind(Kind.SPACE, Kind.ZONE)]
    for obj, is_painted in zip(bpy.data.objects, is_element.tolist(), strict=True):
        if not is_painted:
            _restore_colour(obj)
        elif _COLOUR not in obj:
            obj[_COLOUR] = obj.color[:]
    in_the_way = np.isin(subject_ids, [*rooms, *snapshot.inventory.void_ids])
    return _Painted(subject_ids, ids, np.flatnonzero(is_element), rows, in_the_way)


def _restore_colour(obj: Object) -> None:
    if _COLOUR in obj and not obj.library:
        obj.color = obj[_COLOUR]
        del obj[_COLOUR]
