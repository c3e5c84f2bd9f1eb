"""Writing files without ever leaving half of one."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from .messages import Refusal

PathLike = str | os.PathLike[str]


def real_path(path: PathLike) -> Path:
    """Before Python 3.13, `Path.resolve` raises RuntimeError on a link that loops."""
    return Path(os.path.realpath(path))


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path with the same file name, which takes the place of `path` if all goes well."""
    target = real_path(path)
    # Not a TemporaryDirectory: on Windows that is private to its owner, and so is a file that is moved out of it.
    folder = target.parent / f".service-life-{uuid4().hex[:8]}"
    try:
        if target.is_dir():
            raise Refusal("is-a-folder", path=path)
        folder.mkdir()
        draft = folder / target.name
        yield draft
        with draft.open("rb+") as written:  # a disk may say only now that it is full
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise Refusal("cannot-write", path=path, cause=error.strerror or error) from error
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def check_ending(path: PathLike, *endings: str) -> str:
    """Return the ending of a file to be written, or refuse it. Call this before the long work."""
    if (ending := Path(path).suffix.lower()) not in endings:
        raise Refusal(
            "wrong-ending", path=path, endings=" or ".join(filter(None, (", ".join(endings[:-1]), endings[-1])))
        )
    return ending
