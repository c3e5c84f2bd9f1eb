"""The meshes that Bonsai has already made, so that the geometry kernel need not make them again."""

from collections.abc import Collection, Iterable
from typing import Any

import bpy
import numpy as np
from bpy.types import Object

from ..core.geometry.meshes import Indices, KeptMeshes, Mesh
from ..core.ifc.raw import Model
from ..core.method.numbers.distribution import Floats
from ..core.support.jobs import on_callers_thread
from ..core.support.messages import Message
from ..core.support.progress import tracked
from . import bonsai_host


class BonsaiMeshes:
    """A source of meshes. An element that is not loaded, or not shown as its whole body, comes from the kernel.

    Bonsai may have moved the model to Blender's origin, so with `in_one_frame` the two kinds are never mixed.
    """

    def __init__(self, model: Model, *, in_one_frame: bool) -> None:
        self._from_kernel, self._in_one_frame = KeptMeshes(model), in_one_frame

    def __call__(self, ids: Collection[int]) -> Iterable[Mesh]:
        shown = on_callers_thread(lambda: _read(ids))
        others = list(self._from_kernel([id_ for id_ in ids if id_ not in shown]))
        if others and self._in_one_frame:
            return self._from_kernel(ids)
        return tracked([*shown.values(), *others], Message("reading-shapes"))


def _read(ids: Collection[int]) -> dict[int, Mesh]:
    shapes: dict[Any, tuple[Floats, Indices]] = {}  # occurrences of one type share their mesh
    meshes = {}
    for id_, obj in bonsai_host.bodies(ids):
        if obj.data not in shapes:
            shapes[obj.data] = _triangles(obj)
        (local, triangles), matrix = shapes[obj.data], np.array(obj.matrix_world, np.float64)
        if len(triangles):
            is_mirrored = np.linalg.det(matrix[:3, :3]) < 0
            meshes[id_] = Mesh(id_, local @ matrix[:3, :3].T + matrix[:3, 3], triangles[:, :: -1 if is_mirrored else 1])
    return meshes


def _triangles(obj: Object) -> tuple[Floats, Indices]:
    data = obj.data
    assert isinstance(data, bpy.types.Mesh)
    vertices, triangles = (
        np.empty((len(data.vertices), 3), np.float32),
        np.empty((len(data.loop_triangles), 3), np.int32),
    )
    data.vertices.foreach_get("co", vertices.ravel())
    data.loop_triangles.foreach_get("vertices", triangles.ravel())
    return vertices.astype(np.float64), triangles
