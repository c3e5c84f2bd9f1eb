"""Keeps the colours and the cached assessment in step with the model, whoever changes it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import bpy
from bpy.app import handlers

from ..core.display.colouring import Focus
from ..core.display.looks import Look, look_of
from ..core.display.modes import MODES
from ..core.method.inputs import keys
from ..core.support.messages import Refusal
from . import (
    awaited,
    bonsai_host,
    changes,
    jobs,
    links,
    objects,
    paint,
    positions,
    snapshot,
    standalone_host,
    viewport,
)
from .host import current_host
from .snapshot import Snapshot
from .view import choice, follows_programme, view_of, view_settings

if TYPE_CHECKING:
    from ..core.actions.options import Option

_INTERVAL = 0.2  # seconds
_REST = 1.0  # seconds for which the colours stay the same, before Blender is told of them


@dataclass
class _State:
    look: Look | None = None  # what is shown
    focus: tuple[object, Focus] | None = None  # with the models that its ids are of
    preview: tuple[Snapshot, Snapshot] | None = None  # a reading, and what a change that is not written makes of it
    option: str = ""  # the name of what is previewed, if that is an option
    is_drawn: bool = True  # our own drawing works on this graphics card
    problem: str = ""  # why the model could not be read
    is_paused: bool = False  # the user has cancelled the measuring
    is_wanted: bool = False  # a panel is open, so the model is worth reading with the colours off
    wants_rooms: bool = False  # a panel offers to edit them
    may_be_painted: bool = True
    is_settled: bool = False  # the add-on may be enabled after a file was loaded
    revision_seen: Hashable = None
    object_count: int = 0


state = _State()


def refresh(*, waits: bool = False) -> None:
    """Make the scene show what the view settings ask for. Read the model if need be, and never write to it.

    Unless it `waits`, long measuring is left to the timer, and colours that need it stay off until then.
    """
    settings, state.problem, state.look = view_settings(), "", None
    state.focus = state.focus if settings.show_colours else None
    subject_ids = None
    _settle()
    try:
        if not current_host().has_model():
            snapshot.forget()
        elif settings.show_colours or state.is_wanted:
            latest = snapshot.current()
            if (work := _view_work(latest)) and waits:
                jobs.run_at_once(work)
            elif work and not (state.is_paused or jobs.in_hand()):
                jobs.try_briefly(work)
            subject_ids = objects.bind(latest)
            if state.preview and state.preview[0] is not latest:
                state.preview = None
                if settings.colour_by == "weather" and not latest.inventory.setting(keys.SITE_WEATHER):
                    settings.colour_by = "estimated"  # or all would be unknown
            if settings.show_colours and not lacks_plan(latest):
                if state.focus and state.focus[0] != _identity(latest):
                    state.focus = None
                shown = state.preview[1] if state.preview else latest
                view = view_of(latest, state.focus[1] if state.focus else None)
                view = replace(view, option=shown_option())
                columns = (
                    shown.funded_columns(choice(), view.year)
                    if view.is_funded and view.year
                    else shown.columns(choice())
                )
                state.look = look_of(columns, view)
                state.may_be_painted = True
                paint.paint(latest, subject_ids, state.look.colourings[0])
                _shade(latest)
    except Refusal as refusal:
        state.problem = refusal.message
        snapshot.forget()
    if state.look is None and state.may_be_painted:
        uncolour()
    state.object_count = len(bpy.data.objects if subject_ids is None else subject_ids)
    viewport.redraw()


def focus_on(latest: Snapshot, focus: Focus | None) -> None:
    """X-ray some parts. In a window, that turns the colours on."""
    is_seen = view_settings().show_colours or not bpy.app.background
    state.focus = (_identity(latest), focus) if focus and is_seen else None
    if state.focus:
        view_settings().show_colours = True
    refresh()


def show_option(latest: Snapshot, option: "Option | None") -> None:
    """Colour the building as an option would make it, until the next edit."""
    state.preview, state.option, state.focus = None, option.name if option else "", None
    if option:
        state.preview = latest, latest.after(option.change)
        view_settings().show_colours = True
    refresh()


def shown_option() -> str:
    return state.option if state.preview and state.preview[0] is snapshot.peek() else ""


def _identity(latest: Snapshot) -> object:
    return latest.model_ref, latest.links.models


def draws_itself() -> bool:
    """Tell whether the viewports get our own drawing. What is being edited needs Blender's."""
    return state.is_drawn and bpy.context.mode == "OBJECT"


def _shade(latest: Snapshot) -> None:
    """Blender's own drawing lies under ours. It must go only where ours leaves out what it would show."""
    viewport.show_object_colours()
    viewport.set_veil(draws_itself() and (view_settings().use_section or bool(latest.links.models)))
    if not draws_itself() or view_settings().follow_timeline:
        paint.publish()


def lacks_plan(latest: Snapshot) -> bool:
    """Tell whether the colours wait for the plan."""
    settings = view_settings()
    is_planned = MODES[settings.colour_by].is_planned or follows_programme()
    return bool(settings.show_colours and is_planned and not latest.made_plan)


def _view_work(latest: Snapshot) -> Callable[[], object] | None:
    """Return the measuring that the view settings need, if any."""
    lacks_rooms = (
        state.wants_rooms or view_settings().target in ("SPACE", "ZONE")
    ) and not latest.inventory.rooms_located
    is_plan_due = lacks_plan(latest)
    return partial(_measure, latest, lacks_rooms, is_plan_due) if lacks_rooms or is_plan_due else None


def _measure(latest: Snapshot, with_rooms: bool, with_plan: bool) -> object:
    if with_rooms:
        latest.locate_rooms()
    return with_plan and latest.plan


def _next_measuring(latest: Snapshot) -> Callable[[], object] | None:
    """Return the next thing that the view or a panel waits for."""
    if work := _view_work(latest):
        return work
    if wanted := next((each for each in awaited.ALL if each.is_wanted), None):
        return partial(wanted.work_out, latest)
    return latest.read_shapes if latest.shapes.is_wanted and not latest.shapes.checksum else None


def pending_work() -> Callable[[], object]:
    return (snapshot.is_current() and _next_measuring(snapshot.current())) or snapshot.reader()


def catch_up() -> None:
    """Start the pending work as a job, which ends by refreshing. A timer has no window of its own."""
    with bpy.context.temp_override(window=bpy.context.window or next(iter(bpy.context.window_manager.windows), None)):
        bpy.ops.service_life.catch_up("INVOKE_DEFAULT")  # type: ignore[attr-defined]


def give_up(problem: str) -> None:
    state.problem = problem
    snapshot.forget()
    uncolour()
    viewport.redraw()


def uncolour() -> None:
    paint.restore()
    viewport.restore_shading()
    changes.note_all()
    state.look, state.may_be_painted = None, False


def _settle() -> None:
    if not state.is_settled:
        positions.settle()
        state.is_settled = True


def tick() -> None:
    """Catch up with the model and the view. Edits by others cost one reading, put off until they pause."""
    _settle()
    snapshot.watch_scripts()
    is_shown, latest = view_settings().show_colours, snapshot.peek()
    if not current_host().has_model():
        if latest or state.look or state.problem:
            refresh()
    elif (is_shown or state.is_wanted) and not (state.problem or jobs.in_hand()):
        if latest and not snapshot.is_current():
            before, state.revision_seen = state.revision_seen, snapshot.model_revision()
            if before == state.revision_seen:
                catch_up()
                state.is_wanted = False  # an open panel asks again as it is redrawn
        elif not latest or (not state.is_paused and _next_measuring(latest)):
            catch_up()
        elif state.object_count != len(bpy.data.objects) or (is_shown and not lacks_plan(latest)) != bool(state.look):
            refresh()
        elif state.look:
            _shade(latest)
            paint.publish(after=_REST)
        else:
            objects.bind(latest)


def _timer() -> float:
    try:
        tick()
    except Exception as error:  # a timer that raises is dropped, and the colours would go stale unseen
        give_up(f"{type(error).__name__}: {error}")
    return _INTERVAL


@handlers.persistent
def _after_undo(*_: Any) -> None:
    positions.settle()
    paint.forget()
    changes.note_all()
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
    awaited.forget()
    links.forget()
    paint.forget()
    state.preview = None
    changes.note_all()
    state.look, state.problem, state.may_be_painted, state.is_paused = None, "", True, False
    if not view_settings().show_colours:  # the screens may be those of the file that was open before
        uncolour()


@handlers.persistent
def _before_save(*_: Any) -> None:
    standalone_host.note_path()
    viewport.set_veil(False)  # or the file would open with no building where we are not installed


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
    (handlers.frame_change_post, changes.note),
    (handlers.depsgraph_update_post, changes.note),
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
    jobs.drop()
    if bpy.app.timers.is_registered(_timer):
        bpy.app.timers.unregister(_timer)
    for handler_list, handler in _HANDLERS:
        handler_list.remove(handler)
    if hasattr(bpy.data, "objects"):  # not while Blender starts up
        uncolour()
        if bonsai_host.is_enabled():
            positions.guard_until_next_file()
    links.forget()
    snapshot.forget()
    awaited.forget()
