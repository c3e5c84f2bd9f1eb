"""Blender objects from the meshes of elements."""

from collections.abc import Iterable

import bpy
import numpy as np
from bpy.types import Collection, Object

from ..core.geometry.meshes import Mesh
from ..core.method.numbers.distribution import Floats

_FAR = 1000  # metres; beyond this, Blender's single precision starts to show


def origin_of(meshes: Iterable[Mesh]) -> Floats:
    """Pick the point to move to Blender's origin: the model's own, unless it stands in map coordinates."""
    corners = [mesh.vertices[0] for mesh in meshes]
    middle = np.median(corners, axis=0) if corners else np.zeros(3)
    return middle.round() if np.abs(middle).max() > _FAR else np.zeros(3)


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
