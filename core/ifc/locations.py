"""The folders of a model's files, which ifcopenshell does not keep."""

from collections.abc import Iterable

from ..support.files import PathLike, real_path
from .raw import Model

_FOLDERS = "_service_life_folders"


def set_files(model: Model, files: Iterable[PathLike]) -> None:
    """Remember where a model is saved. Give its present file first, then those that it had before."""
    setattr(model, _FOLDERS, tuple(dict.fromkeys(str(real_path(file).parent) for file in files)))


def folders_of(model: Model) -> tuple[str, ...]:
    return vars(model).get(_FOLDERS, ())
