"""Elements as triangles in world metres, with their openings cut out."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..ifc.raw import Entity, Model
from ..method.distribution import Floats

Indices = NDArray[np.int32]


class Mesh(NamedTuple):
    element_id: int
    vertices: Floats  # (n, 3)
    triangles: Indices  # (m, 3), counter-clockwise seen from outside, where the file has it right


def iter_meshes(model: Model, ids: Collection[int]) -> Iterator[Mesh]:
    """One mesh for each of these products that has a body, in no fixed order. The others are left out."""
    products = {id_: product for id_ in sorted(ids) if (product := _shaped_product(model, id_))}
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
    return Mesh(shape.id, vertices, triangles)
