"""Where a model's file lies, which ifcopenshell does not keep."""

from __future__ import annotations

from collections.abc import Iterable

from ..support.files import PathLike, real_path
from .raw import Model

_FOLDERS = "_service_life_folders"


def set_files(model: Model, files: Iterable[PathLike]) -> None:
    """The model's file first, then those that it had before."""
    setattr(model, _FOLDERS, tuple(dict.fromkeys(str(real_path(file).parent) for file in files)))


def folders_of(model: Model) -> tuple[str, ...]:
    return vars(model).get(_FOLDERS, ())
