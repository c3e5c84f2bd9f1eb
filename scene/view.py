"""The scene's view settings, as the plain View that colouring takes."""

from typing import Any

import bpy

from ..core.display.colouring import Focus, View
from ..core.display.modes import MODES, parse_limits
from ..core.display.shown_parts import PartChoice
from ..core.method.inputs.inventory import Kind
from .snapshot import Snapshot

TIMELINE_YEARS = 60


def view_settings() -> Any:
    return bpy.context.scene.service_life  # type: ignore[attr-defined]


def years_ahead() -> int:
    scene, settings = bpy.context.scene, view_settings()
    if not settings.follow_timeline:
        return int(settings.years_ahead)
    share = (scene.frame_current - scene.frame_start) / max(1, scene.frame_end - scene.frame_start)
    return round(TIMELINE_YEARS * min(1.0, max(0.0, share)))


def storeys(snapshot: Snapshot) -> dict[str, int]:
    """Return the storeys by GlobalId, which unlike an id holds when a saved .blend meets a new export."""
    return snapshot.keep(
        "storeys", lambda: {each.global_id: each.id for each in snapshot.inventory.of_kind(Kind.STOREY)}
    )


def section_height() -> float | None:
    return float(view_settings().section) if view_settings().use_section else None


def choice() -> PartChoice:
    return PartChoice(view_settings().layer, view_settings().peel)


def follows_programme() -> bool:
    return bool(view_settings().follow_programme and MODES[view_settings().colour_by].can_replace)


def view_of(snapshot: Snapshot, focus: Focus | None = None) -> View:
    settings = view_settings()
    limits, ahead = settings.band_limits.get(settings.colour_by), years_ahead()
    return View(
        mode=settings.colour_by,
        limits=parse_limits(limits.limits) if limits else (),
        year=snapshot.assessment.as_of.year + ahead if ahead else None,
        with_replacements=settings.with_replacements and not follows_programme(),
        is_funded=follows_programme(),
        below=settings.below if settings.use_below else None,
        part=settings.part,
        storey_id=storeys(snapshot).get(settings.storey_global_id),
        hidden_bands=frozenset(band for band, is_hidden in enumerate(settings.hidden_bands) if is_hidden),
        focus=focus,
    )
