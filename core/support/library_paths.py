"""The files among a project's libraries. A model names them relative to its own folder."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from .files import real_path


def is_path(name: str) -> bool:
    """Tell a file, or a folder with its last slash, from the name of a shipped library."""
    return bool(Path(name).suffix) or name.endswith(("/", os.sep))


def full_names(names: Iterable[str], folders: Sequence[str]) -> tuple[str, ...]:
    """Give each library file that is found its full path. The names of shipped libraries stay as they are."""
    found = ((_find(name, folders), name) for name in names)
    return tuple(f"{file}{os.sep * file.is_dir()}" if file else name for file, name in found)


def relative_names(names: Iterable[str], folders: Sequence[str], start: str) -> tuple[str, ...]:
    """Name each file from the folder `start`. One that is not found may be on a colleague's disk, and stays."""

    def relative(name: str) -> str:
        if file := _find(name, folders):
            with suppress(ValueError):  # on Windows, no relative path leads to another drive
                return Path(os.path.relpath(file, start)).as_posix() + "/" * file.is_dir()
        return name

    return tuple(map(relative, names))


def bare_names(names: Iterable[str]) -> tuple[str, ...]:
    """Drop the folders, for a file that goes to other people."""
    return tuple(PureWindowsPath(name).name for name in names)


def _find(name: str, folders: Sequence[str]) -> Path | None:
    # Bonsai's Save As cannot be heard beforehand, so an issue in a subfolder names the library as its original did.
    above = map(str, Path(folders[0]).parents if folders else ())
    candidates = (Path(folder, name) for folder in (*folders, *above, ".") if is_path(name))
    return next((real_path(file) for file in candidates if os.path.exists(file)), None)  # noqa: PTH110  never raises
