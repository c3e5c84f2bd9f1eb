"""The libraries that a project uses."""

from contextlib import suppress
from pathlib import Path, PureWindowsPath

from ..method.inputs import keys
from ..method.inputs.inventory import Inventory
from ..support.files import PathLike
from ..support.library_paths import full_names
from ..support.messages import Message, Refusal
from .catalogue import DEFAULT_ORDER, load_library
from .records import Library


def library_names(inventory: Inventory) -> tuple[str, ...]:
    return full_names(inventory.setting(keys.LIBRARIES, DEFAULT_ORDER), inventory.folders)


def project_libraries(inventory: Inventory) -> tuple[list[Library], tuple[str, ...]]:
    """Load the project's libraries, with a note on each unreadable one: an office file may be on a colleague's disk."""
    libraries, notes = [], []
    for name in library_names(inventory):
        try:
            libraries.append(load_library(name))
        except Refusal as refusal:
            notes.append(Message("library-left-out", cause=refusal))
    return libraries, tuple(notes)


def refuse_overwriting_library(inventory: Inventory, output: PathLike) -> None:
    for name in library_names(inventory):
        if Path(name).suffix and _is_that_file(Path(output), name):
            raise Refusal("output-is-library", output=output)


def _is_that_file(output: Path, library: str) -> bool:
    """Tell whether the output is the library. A moved model may not lead to it, so the name alone counts too."""
    with suppress(OSError):  # a file that is not there is not the library
        return output.is_file() and (output.name == PureWindowsPath(library).name or output.samefile(library))
    return False
