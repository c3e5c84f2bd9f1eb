"""The one interface through which operators, panels and paint reach the open model."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Protocol

from bpy.types import Context, Object, Operator

from ..core.ifc.raw import Model
from ..core.method.numbers.distribution import Floats
from . import bonsai_host, standalone_host
from .links import ModelLink

if TYPE_CHECKING:
    from ..core.geometry.meshes import MeshSource


class Host(Protocol):
    def has_model(self) -> bool:
        """Tell whether a model is open. This is cheap enough for a poll."""

    def model(self) -> Model | None: ...

    def path(self) -> str:
        """Return the file that the model is saved in."""

    def revision(self) -> Hashable:
        """Return a value that differs whenever the model may have changed."""

    def subject_id(self, obj: Object) -> int:
        """Return the id of what an object stands for, or 0."""

    def meshes(self, model: Model) -> MeshSource:
        """Return the meshes that are there already, in the model's coordinates."""

    def scene_frame(self) -> Floats:
        """Return the matrix from the model's coordinates to the scene's. A far-off model is moved to the origin."""

    def links(self) -> list[ModelLink]: ...

    def edit(self, operator: Operator, context: Context, write: Callable[[], object]) -> None:
        """Run `write` so that the operator's undo step takes it back."""


def current_host() -> Host:
    return bonsai_host if bonsai_host.is_enabled() else standalone_host
