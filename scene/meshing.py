"""Blender objects from the meshes of elements, and meshes from objects."""

from collections.abc import Iterable, Iterator
from typing import Any

import bpy
import numpy as np
from bpy.types import Collection, Object

from ..core.geometry.meshes import Indices, Mesh, placed
from ..core.method.numbers.distribution import Floats

_WITH_SURFACES = ("MESH", "CURVE", "SURFACE", "FONT")


def add_object(collection: Collection, name: str, mesh: Mesh | None, origin: Floats) -> Object:
    """An element with no body is an empty, so that it can still be selected."""
    data = None
    if mesh is not None:
        data = bpy.data.meshes.new(name)
        data.from_pydata((mesh.vertices - origin).tolist(), [], mesh.triangles.tolist())
    obj = bpy.data.objects.new(name, data)
    obj.empty_display_size = 0.1
    collection.objects.link(obj)
    return obj


def meshes_of(objects: Iterable[tuple[int, Object]], frame: Floats | None = None) -> Iterator[Mesh | None]:
    """Yield the mesh of each object under the id that it comes with, or None. `frame` moves them from the scene."""
    shapes: dict[Any, tuple[Floats, Indices]] = {}  # occurrences of one type share their mesh
    for id_, obj in objects:
        if obj.type != "MESH" or obj.modifiers:
            evaluated = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
            shape = _triangles(evaluated.to_mesh() if obj.type in _WITH_SURFACES else None)
            evaluated.to_mesh_clear()
        else:
            shape = shapes[obj.data] = shapes.get(obj.data) or _triangles(obj.data)
        matrix = np.array(obj.matrix_world, np.float64)
        yield placed(Mesh(id_, *shape), matrix if frame is None else frame @ matrix) if len(shape[1]) else None


def _triangles(data: Any) -> tuple[Floats, Indices]:
    vertices = np.empty((len(data.vertices) if data else 0, 3), np.float32)
    triangles = np.empty((len(data.loop_triangles) if data else 0, 3), np.int32)
    if data:
        data.vertices.foreach_get("co", vertices.ravel())
        data.loop_triangles.foreach_get("vertices", triangles.ravel())
    return vertices.astype(np.float64), triangles
