"""The surfaces of a building's models, for a picture."""

from collections.abc import Sequence

import numpy as np

from ..geometry.facing import find_facings
from ..geometry.meshes import Mesh, MeshSource, origin_of
from ..geometry.surfaces import Surfaces, surfaces_of
from ..ifc.raw import Model
from ..method.lives.assessment import Assessment
from ..method.numbers.distribution import Floats


def building_surfaces(
    parts: Sequence[tuple[Model, Assessment]], sources: Sequence[MeshSource], meshes: Sequence[tuple[int, Mesh]]
) -> tuple[list[Surfaces], Floats]:
    """Return the surfaces of these meshes, and the point that is now their origin. Each comes with its model."""
    origin, surfaces = origin_of(mesh for _, mesh in meshes), []
    for at, ((model, assessment), source) in enumerate(zip(parts, sources, strict=True)):
        if own := [mesh._replace(vertices=np.subtract(mesh.vertices, origin)) for of, mesh in meshes if of == at]:
            surfaces.append(surfaces_of(at, own, find_facings(model, assessment.inventory, source)))
    return surfaces, origin
