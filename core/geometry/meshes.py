"""Elements as triangles in world metres, with their openings cut out."""

import os
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from time import monotonic
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..ifc.raw import Entity, Model
from ..method.numbers.distribution import Floats
from ..support.jobs import can_pause
from ..support.messages import Message
from ..support.progress import advance, tracked

Indices = NDArray[np.int32]
_FAR = 1000  # metres; beyond this, Blender's single precision starts to show
_BATCH_SECONDS = 0.2
_MOST_PER_SECOND = 150  # elements in a batch; after a run of simple ones, the next may not be


class Mesh(NamedTuple):
    element_id: int
    vertices: Floats  # (n, 3)
    triangles: Indices  # (m, 3), counter-clockwise seen from outside, where the file has it right
    axes: Floats | None = None  # (3, 3); its columns are the element's own axes


# Yields a mesh for each of these products that has a body, in no fixed order.
MeshSource = Callable[[Collection[int]], Iterable[Mesh]]


def kernel_meshes(model: Model) -> MeshSource:
    return partial(iter_meshes, model)


def no_meshes(ids: Collection[int]) -> Iterable[Mesh]:
    return ()


class KeptMeshes:
    """A source that meshes each element once, however many ask for it."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._kept: dict[int, Mesh | None] = {}

    def __call__(self, ids: Collection[int]) -> Iterator[Mesh]:
        missing = [id_ for id_ in ids if id_ not in self._kept]
        # Whoever asks works on each mesh as it comes, so there is progress to show even if all are kept.
        yield from tracked([*filter(None, map(self._kept.get, ids))], Message("reading-shapes"))
        for mesh in iter_meshes(self._model, missing):
            self._kept[mesh.element_id] = mesh
            yield mesh
        self._kept |= {id_: self._kept.get(id_) for id_ in missing}


def iter_meshes(model: Model, ids: Collection[int]) -> Iterator[Mesh]:
    """Yield a mesh for each of these products that has a body, in no fixed order."""
    stage, ordered = Message("reading-shapes"), sorted(ids)
    for done, mesh in enumerate((_in_batches if can_pause() else _run_kernel)(model, ordered)):
        yield mesh
        advance(stage, done / len(ordered))


def _in_batches(model: Model, ids: list[int]) -> Iterator[Mesh]:
    """Mesh in short runs. In one run the kernel's threads would read on while the job is paused and users edit."""
    done, size, quickest = 0, 1, float("inf")
    while done < len(ids):
        started = monotonic()
        batch = list(_run_kernel(model, ids[done : done + size]))
        done += size
        taken = max(monotonic() - started, 1e-3)
        quickest = min(quickest, taken)
        # Starting the kernel takes longer the larger the model is, and must stay the smaller part of the work.
        aim = max(_BATCH_SECONDS, 3 * quickest)
        size = max(2, round(min(2 * size, size * aim / taken, _MOST_PER_SECOND * aim)))
        yield from batch


def _run_kernel(model: Model, ids: list[int]) -> Iterator[Mesh]:
    products = {id_: product for id_ in ids if (product := _shaped_product(model, id_))}
    if not products:
        return  # to the iterator, an empty filter means everything
    import ifcopenshell.geom

    # Local coordinates let the kernel mesh a shape once for all the occurrences that share it.
    settings = ifcopenshell.geom.settings()
    iterator = ifcopenshell.geom.iterator(settings, model, os.cpu_count() or 1, include=list(products.values()))
    more = iterator.initialize()
    while more:
        shape = iterator.get()
        if shape.id in products and (mesh := _mesh(shape)):
            del products[shape.id]
            yield mesh
        more = iterator.next()


def _shaped_product(model: Model, id_: int) -> Entity | None:
    try:
        entity = model.by_id(id_)
    except RuntimeError:
        return None
    return entity if entity.is_a("IfcProduct") and entity.Representation else None


def _mesh(shape: Entity) -> Mesh | None:
    local = np.frombuffer(shape.geometry.verts_buffer, np.float64).reshape(-1, 3)
    triangles = np.frombuffer(shape.geometry.faces_buffer, np.int32).reshape(-1, 3).copy()
    matrix = np.array(shape.transformation.matrix).reshape(4, 4)  # stored by column, so this is the transpose
    vertices = local @ matrix[:3, :3] + matrix[3, :3]
    if not len(triangles) or not np.isfinite(vertices).all():
        return None
    if np.linalg.det(matrix[:3, :3]) < 0:
        triangles = triangles[:, ::-1].copy()
    return Mesh(shape.id, vertices, triangles, matrix[:3, :3].T)


def placed(mesh: Mesh, matrix: Floats) -> Mesh:
    """Return a mesh as a 4 by 4 matrix moves it."""
    turn = matrix[:3, :3]
    (a, b, c), (d, e, f), (g, h, i) = turn.tolist()  # numpy's determinant would take longer than all the rest
    is_mirrored = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) < 0
    triangles = mesh.triangles[:, :: -1 if is_mirrored else 1]
    axes = turn if mesh.axes is None else turn @ mesh.axes
    return Mesh(mesh.element_id, mesh.vertices @ turn.T + matrix[:3, 3], triangles, axes)


def origin_of(meshes: Iterable[Mesh]) -> Floats:
    """Pick the point to move to Blender's origin: the model's own, unless it stands in map coordinates."""
    corners = [mesh.vertices[0] for mesh in meshes]
    middle = np.median(corners, axis=0) if corners else np.zeros(3)
    return middle.round() if np.abs(middle).max() > _FAR else np.zeros(3)
