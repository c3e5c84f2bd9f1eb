"""Progress at the mouse pointer, for work that keeps Blender from drawing."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import bpy


@contextmanager
def progress_shown() -> Iterator[Callable[[float], None]]:
    """Nothing shows until the first step, so work that turns out to be quick does not flicker."""
    manager = bpy.context.window_manager
    manager.progress_begin(0, 1)
    try:
        yield manager.progress_update
    finally:
        manager.progress_end()
