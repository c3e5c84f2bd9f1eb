"""The meshes that Bonsai has already made, so that the geometry kernel need not make them again."""

from collections.abc import Collection, Iterable

import numpy as np

from ..core.geometry.meshes import KeptMeshes, Mesh
from ..core.ifc.raw import Model
from ..core.support.jobs import on_callers_thread
from ..core.support.messages import Message
from ..core.support.progress import tracked
from . import bonsai_host
from .meshing import meshes_of


class BonsaiMeshes:
    """A source of meshes. An element that is not loaded, or not shown as its whole body, comes from the kernel."""

    def __init__(self, model: Model) -> None:
        self._from_kernel = KeptMeshes(model)

    def __call__(self, ids: Collection[int]) -> Iterable[Mesh]:
        shown = on_callers_thread(lambda: _read(ids))
        others = self._from_kernel([id_ for id_ in ids if id_ not in shown])
        return tracked([*shown.values(), *others], Message("reading-shapes"))


def _read(ids: Collection[int]) -> dict[int, Mesh]:
    to_model = np.linalg.inv(bonsai_host.scene_frame()).astype(np.float64)
    return {mesh.element_id: mesh for mesh in meshes_of(bonsai_host.bodies(ids), to_model) if mesh}
