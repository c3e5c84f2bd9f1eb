"""The files among a project's libraries. A model names them relative to its own folder."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from .files import PathLike, real_path
from .method import keys
from .method.errors import Refusal
from .method.inventory import Inventory


def full_names(names: Iterable[str], folders: Sequence[str]) -> tuple[str, ...]:
    """With the full path of each file that is found. The names of shipped libraries stay as they are."""
    return tuple(str(_find(name, folders) or name) for name in names)


def relative_names(names: Iterable[str], folders: Sequence[str], start: str) -> tuple[str, ...]:
    """Each file as seen from the folder `start`. One that is not found may be on a colleague's disk, and stays."""

    def relative(name: str) -> str:
        if file := _find(name, folders):
            with suppress(ValueError):  # on Windows, no relative path leads to another drive
                return Path(os.path.relpath(file, start)).as_posix()
        return name

    return tuple(map(relative, names))


def bare_names(names: Iterable[str]) -> tuple[str, ...]:
    """With no folders, for a file that goes to other people."""
    return tuple(PureWindowsPath(name).name for name in names)


def refuse_overwriting_library(inventory: Inventory, output: PathLike) -> None:
    for name in full_names(inventory.setting(keys.LIBRARIES, ()), inventory.folders):
        if Path(name).suffix and _is_that_file(Path(output), name):
            raise Refusal(f"{output} is this project's office library; give the new file another name")


def _is_that_file(output: Path, library: str) -> bool:
    """A model that has been moved may not lead to its library, so the name alone counts too."""
    with suppress(OSError):  # a file that is not there is not the library
        return output.is_file() and (output.name == PureWindowsPath(library).name or output.samefile(library))
    return False


def _find(name: str, folders: Sequence[str]) -> Path | None:
    # Bonsai's Save As cannot be heard beforehand, so an issue in a subfolder names the library as its original did.
    above = map(str, Path(folders[0]).parents if folders else ())
    candidates = (Path(folder, name) for folder in (*folders, *above, ".") if Path(name).suffix)
    return next((real_path(file) for file in candidates if os.path.isfile(file)), None)  # noqa: PTH113  never raises
