"""The triangles of the scene and its links, in chunks. An object that changes is gathered again on its own."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from time import monotonic
from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import Context, Object
from numpy.typing import NDArray

from ..core.display.looks import Look, Tier
from ..core.display.sights import Shown, shown_as
from ..core.geometry.facing import Facing, find_facings
from ..core.geometry.meshes import Mesh, placed
from ..core.geometry.surfaces import Surfaces, surfaces_of
from . import changes, objects
from .host import current_host
from .meshing import meshes_of
from .snapshot import Snapshot

CHUNK_SIZE = 1024  # bodies
_MOST_SMALL_CHUNKS = 32  # those that edits leave behind, before they are joined


@dataclass(eq=False)
class Chunk:
    surfaces: Surfaces
    uids: NDArray[np.int64]  # of each body's object. 0 for one that has changed since, and for a link's
    batch: Any = None  # on the graphics card


class Gathered(NamedTuple):
    """The chunks, with which of their bodies one view shows."""

    chunks: list[tuple[Chunk, NDArray[np.bool_]]]
    is_complete: bool


class _Taken(NamedTuple):
    """What an object was when it was gathered."""

    chunk: Chunk | None  # None if it has no triangles
    element_id: int
    facing: Facing | None
    matrix: Any


@dataclass
class _Store:
    taken: dict[int, _Taken] = field(default_factory=dict)
    chunks: list[Chunk] = field(default_factory=list)
    linked: dict[object, list[Chunk]] = field(default_factory=dict)
    source: tuple[object, object] = (None, None)  # the snapshot and the binding that these two are of
    element_ids: dict[int, int] = field(default_factory=dict)
    facings: Mapping[int, Facing] = field(default_factory=dict)


_store = _Store()


def gather(latest: Snapshot, context: Context, seconds: float = float("inf")) -> Gathered:
    """Bring the chunks up to date for the objects that are visible. What does not fit in the time is left for later."""
    deadline = monotonic() + seconds
    context.evaluated_depsgraph_get()  # which reports what a script has just changed
    if changes.pending.is_total:
        _store.taken, _store.chunks, changes.pending.is_total = {}, [], False
    _rebind(latest)
    _retire_changed()
    visible = {each.session_uid: each for each in context.visible_objects if each.display_type in ("SOLID", "TEXTURED")}
    missing = [each for uid, each in visible.items() if uid not in _store.taken]
    while missing and monotonic() < deadline:
        _take(missing[-CHUNK_SIZE:])
        del missing[-CHUNK_SIZE:]
    uids = np.sort(np.fromiter([*visible, np.iinfo(np.int64).max], np.int64))
    own = [(each, uids[np.searchsorted(uids, each.uids)] == each.uids) for each in _store.chunks]
    return Gathered([*own, *((each, each.uids == 0) for each in _linked(latest))], not missing)


def shown(gathered: Gathered, look: Look) -> list[Shown]:
    every = [shown_as(look, chunk.surfaces) for chunk, _ in gathered.chunks]
    for each, (_, is_visible) in zip(every, gathered.chunks, strict=True):
        each.faces.tiers[~is_visible] = Tier.GONE
    return every


def rise_of(obj: Object) -> float:
    """Return 1 where an object's outer layer faces up, -1 where it faces down, and 0 for a wall."""
    if (taken := _store.taken.get(obj.session_uid)) is None or taken.facing is None or not taken.facing.is_level:
        return 0
    axes = np.array(obj.matrix_world)[:3, :3] if taken.facing.is_local else np.eye(3)
    return float(np.sign(axes[2] @ taken.facing.direction))


def forget() -> None:
    global _store
    _store = _Store()
    changes.note_all()


def _rebind(latest: Snapshot) -> None:
    """After an edit, an object may stand for another element, or its element may face another way."""
    subject_ids = objects.bind(latest)
    if _store.source[0] is latest and _store.source[1] is subject_ids:
        return
    pairs = zip(objects.object_uids().tolist(), subject_ids.tolist(), strict=True)
    ids = _store.element_ids = {uid: id_ for uid, id_ in pairs if id_ in latest.inventory.elements}

    def in_scene(wanted: Collection[int]) -> Iterator[Mesh]:
        by_id = {ids.get(each.session_uid): each for each in bpy.data.objects}
        return filter(None, meshes_of((id_, by_id[id_]) for id_ in wanted if id_ in by_id))

    facings = _store.facings = latest.keep(
        "facings", lambda: find_facings(latest.models[0], latest.inventory, in_scene)
    )
    _store.source = latest, subject_ids
    now = ((uid, ids.get(uid, 0), each) for uid, each in _store.taken.items())
    _retire([uid for uid, id_, each in now if (id_, facings.get(id_)) != (each.element_id, each.facing)])


def _retire_changed() -> None:
    moved, taken = changes.pending.moved, _store.taken
    if moved:
        present = ((each.session_uid, each) for each in bpy.data.objects)
        _retire(
            [uid for uid, obj in present if uid in moved and uid in taken and obj.matrix_world != taken[uid].matrix]
        )
    _retire(changes.pending.reshaped)
    changes.pending.reshaped.clear()
    moved.clear()
    small = [each for each in _store.chunks if len(each.uids) < CHUNK_SIZE // 8]
    if len(small) > _MOST_SMALL_CHUNKS:
        _retire([uid for each in small for uid in each.uids.tolist()])


def _retire(uids: Collection[int]) -> None:
    for uid in uids:
        if (taken := _store.taken.pop(uid, None)) and taken.chunk:
            taken.chunk.uids[taken.chunk.uids == uid] = 0
    _store.chunks = [each for each in _store.chunks if each.uids.any()]


def _take(batch: Sequence[Object]) -> None:
    ids = [_store.element_ids.get(each.session_uid, 0) for each in batch]
    meshes, chunk = list(meshes_of(zip(ids, batch, strict=True))), None
    if shaped := [each.session_uid for each, mesh in zip(batch, meshes, strict=True) if mesh]:
        chunk = Chunk(surfaces_of(0, [*filter(None, meshes)], _store.facings), np.array(shaped, np.int64))
        _store.chunks.append(chunk)
    for obj, id_, mesh in zip(batch, ids, meshes, strict=True):
        taken = _Taken(chunk if mesh else None, id_, _store.facings.get(id_), obj.matrix_world.copy())
        _store.taken[obj.session_uid] = taken


def _linked(latest: Snapshot) -> Iterator[Chunk]:
    frame, kept = current_host().scene_frame(), _store.linked
    visible, _store.linked = {at for at, each in enumerate(current_host().links()) if each.is_visible}, {}
    for at, link in enumerate(latest.links.models, 1):
        if (key := (at, link, (frame @ link.matrix).tobytes())) not in kept:
            inventory = latest.assessments[at].inventory
            facings = find_facings(link.model, inventory, link.meshes)
            meshes = [placed(each, frame) for each in link.meshes(inventory.elements)]
            batches = [meshes[first : first + CHUNK_SIZE] for first in range(0, len(meshes), CHUNK_SIZE)]
            kept[key] = [Chunk(surfaces_of(at, each, facings), np.zeros(len(each), np.int64)) for each in batches]
        _store.linked[key] = kept[key]
        yield from kept[key] if latest.links.positions[at - 1] in visible else ()
