"""Keeps the colours and the cached assessment in step with the model, whoever changes it."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import bpy
from bpy.app import handlers

from ..core.display.colouring import Colouring, colour
from ..core.method.errors import Refusal
from . import bonsai_host, objects, paint, planning, positions, snapshot, standalone_host, viewport
from .host import current_host
from .view import view_of, view_settings

_INTERVAL = 0.2  # seconds


@dataclass
class _State:
    colouring: Colouring | None = None  # what is on the objects
    problem: str = ""  # why the model could not be read
    progress: float | None = None  # of an operator that works in steps
    stage: str = ""  # what that one is doing
    is_wanted: bool = False  # a panel is open, so the model is worth reading with the colours off
    may_be_painted: bool = True
    is_settled: bool = False  # the add-on may be enabled after a file was loaded
    revision_seen: Hashable = None
    object_count: int = 0


state = _State()


def refresh() -> None:
    """Make the scene show what the view settings ask for. Reads the model if need be, and never writes to it."""
    settings, state.problem, state.colouring = view_settings(), "", None
    subject_ids = None
    _settle()
    try:
        if not current_host().has_model():
            snapshot.forget()
        elif settings.show_colours or state.is_wanted:
            latest = snapshot.current()
            if settings.target in ("SPACE", "ZONE"):
                latest.locate_rooms()
            subject_ids = objects.bind(latest)
            if settings.show_colours:
                state.colouring = colour(latest.columns(settings.layer), view_of(latest))
                state.may_be_painted = True
                paint.paint(latest, subject_ids, state.colouring)
                viewport.show_object_colours()
    except Refusal as refusal:
        state.problem = str(refusal)
        snapshot.forget()
    if state.colouring is None and state.may_be_painted:
        uncolour()
    state.object_count = len(bpy.data.objects if subject_ids is None else subject_ids)
    viewport.redraw()


def uncolour() -> None:
    paint.restore()
    viewport.restore_shading()
    state.colouring, state.may_be_painted = None, False


def _settle() -> None:
    if not state.is_settled:
        positions.settle()
        state.is_settled = True


def tick() -> None:
    """Edits by others cost one reading, put off until they pause."""
    _settle()
    snapshot.watch_scripts()
    is_shown = view_settings().show_colours
    if not current_host().has_model():
        if snapshot.peek() or state.colouring or state.problem:
            refresh()
    elif (is_shown or state.is_wanted) and not state.problem:
        if snapshot.peek() and not snapshot.is_current():
            before, state.revision_seen = state.revision_seen, snapshot.model_revision()
            if before == state.revision_seen:
                refresh()
                state.is_wanted = False  # an open panel asks again as it is redrawn
        elif not snapshot.peek() or state.object_count != len(bpy.data.objects) or is_shown != bool(state.colouring):
            refresh()
        elif is_shown:
            viewport.show_object_colours()
        else:
            objects.bind(snapshot.current())
        if planning.answer() or _check_shapes():
            viewport.redraw()


def _check_shapes() -> bool:
    latest = snapshot.peek()
    is_due = latest and latest.shapes.is_wanted and not latest.shapes.checksum and snapshot.is_current()
    return bool(latest and is_due and latest.read_shapes())


def _timer() -> float:
    try:
        tick()
    except Exception as error:  # a timer that raises is dropped, and the colours would go stale unseen
        state.problem, state.colouring = f"{type(error).__name__}: {error}", None
        snapshot.forget()
        uncolour()
    return _INTERVAL


@handlers.persistent
def _after_undo(*_: Any) -> None:
    positions.settle()
    paint.forget()
    state.may_be_painted, state.object_count = True, -1
    if bpy.app.background:  # timers do not run there
        refresh()
    elif not view_settings().show_colours:
        uncolour()


@handlers.persistent
def _after_load(*_: Any) -> None:
    positions.settle()
    snapshot.watch_scripts()
    standalone_host.forget()
    snapshot.forget()
    planning.forget()
    paint.forget()
    state.colouring, state.problem, state.may_be_painted = None, "", True
    if not view_settings().show_colours:  # the screens may be those of the file that was open before
        uncolour()


@handlers.persistent
def _before_save(*_: Any) -> None:
    standalone_host.note_path()


@handlers.persistent
def _before_undo(*_: Any) -> None:
    """Bonsai takes its edit back in a handler of its own, and ours must run after that."""
    for handler_list in (handlers.undo_post, handlers.redo_post):
        handler_list.remove(_after_undo)
        handler_list.append(_after_undo)


@handlers.persistent
def _after_frame_change(*_: Any) -> None:
    if view_settings().show_colours and view_settings().follow_timeline:
        refresh()


_HANDLERS = (
    (handlers.undo_pre, _before_undo),
    (handlers.redo_pre, _before_undo),
    (handlers.undo_post, _after_undo),
    (handlers.redo_post, _after_undo),
    (handlers.load_post, _after_load),
    (handlers.save_pre, _before_save),
    (handlers.frame_change_post, _after_frame_change),
)


def register() -> None:
    for handler_list, handler in _HANDLERS:
        handler_list.append(handler)
    state.is_settled = False
    snapshot.watch_scripts()
    if hasattr(bpy.data, "objects"):  # not while Blender enables add-ons
        _settle()
    bpy.app.timers.register(_timer, first_interval=_INTERVAL, persistent=True)


def unregister() -> None:
    if bpy.app.timers.is_registered(_timer):
        bpy.app.timers.unregister(_timer)
    for handler_list, handler in _HANDLERS:
        handler_list.remove(handler)
    if hasattr(bpy.data, "objects"):  # not while Blender starts up
        uncolour()
        if bonsai_host.is_enabled():
            positions.guard_until_next_file()
    snapshot.forget()
    planning.forget()
