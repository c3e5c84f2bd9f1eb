"""Models that are linked to the open one: read-only, and filled from its libraries in memory."""

from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

import numpy as np

from ..actions.fill import fill_gaps
from ..geometry.meshes import KeptMeshes, Mesh, placed
from ..geometry.takeoff import Takeoff
from ..ifc.model_files import open_model
from ..library.records import Library
from ..method.lives.assessment import Assessment, assess
from ..method.numbers.distribution import Floats
from ..method.plan.several_models import with_shared_settings
from .reading import read_inventory


class LinkedModel:
    """Each step is kept for as long as what it rests on stays the same, so an edit of the open model costs little."""

    def __init__(self, path: Path) -> None:
        self.path, self.model = path, open_model(path)
        self._inventory = self._filled = read_inventory(self.model)
        self._meshes = KeptMeshes(self.model)
        self.matrix: Floats = np.eye(4)  # to the open model's coordinates
        list(self._meshes(self._inventory.elements))
        self.takeoff = Takeoff(self.model, self._inventory, self.meshes)
        self._libraries: Sequence[Library] = ()
        self._assessed: tuple[object, Assessment] | None = None

    def assessed_with(self, host: Assessment, libraries: Sequence[Library]) -> Assessment:
        if libraries != self._libraries:
            self._filled = self._inventory.after(fill_gaps(self._inventory, libraries))
            self._libraries, self._assessed = libraries, None
        inventory = with_shared_settings([host.inventory, self._filled])[1]
        settings = host.as_of, inventory.stated(inventory.project_id)
        if self._assessed is None or self._assessed[0] != settings:
            self._assessed = settings, assess(inventory, host.as_of)
        return self._assessed[1]

    def meshes(self, ids: Collection[int]) -> Iterator[Mesh]:
        return (placed(mesh, self.matrix) for mesh in self._meshes(ids))
