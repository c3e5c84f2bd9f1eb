"""Colours and hides objects, and puts them back.

What an object looked like is kept on the object, so that undo and a saved .blend can never part the two.
"""

from dataclasses import dataclass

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
    elements: NDArray[np.intp]  # the positions of the objects that are elements
    rows: NDArray[np.intp]  # their rows in a Colouring
    in_the_way: NDArray[np.bool_]  # spaces and openings
    hidden: tuple[int, bytes] | None = None  # the view layer, and which objects were last hidden in it


_painted: _Painted | None = None


def paint(snapshot: Snapshot, subject_ids: NDArray[np.int64], colouring: Colouring) -> None:
    """Colour and hide the objects. `subject_ids` come from `objects.bind`, since walking the objects again is slow."""
    global _painted
    objects = bpy.data.objects
    if _painted is None or _painted.subject_ids is not subject_ids:
        _painted = _prepare(snapshot, subject_ids, colouring.ids)
    present = np.empty((len(subject_ids), 4), np.float32)
    objects.foreach_get("color", present.ravel())
    wanted, hide = present.copy(), _painted.in_the_way.copy()
    wanted[_painted.elements] = colouring.colours[_painted.rows]
    hide[_painted.elements] = colouring.is_hidden[_painted.rows]
    recoloured = np.flatnonzero((wanted != present).any(axis=1))
    hidden = bpy.context.view_layer.as_pointer(), hide.tobytes()
    listed = objects[:] if len(recoloured) or hidden != _painted.hidden else []
    # One at a time, as `foreach_set` tells Blender nothing, and tagging afterwards costs as much.
    for at, colour in zip(recoloured.tolist(), wanted[recoloured].tolist(), strict=True):
        listed[at].color = colour
    if hidden != _painted.hidden:
        hiding.hide_only([listed[at] for at in np.flatnonzero(hide).tolist()])
        _painted.hidden = hidden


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
    return _Painted(subject_ids, np.flatnonzero(is_element), rows, in_the_way)


def _restore_colour(obj: Object) -> None:
    if _COLOUR in obj and not obj.library:
        obj.color = obj[_COLOUR]
        del obj[_COLOUR]
