"""The colour of each element in a view of an assessment, and the legend that goes with it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..support.wording import counted, years_text
from .columns import LAYERS, PARTS, Columns
from .modes import MODES, Moment, years_left
from .palette import DUE_UNLESS_REPLACED, GHOST, GHOST_OPACITY, UNKNOWN, Colour, to_linear


@dataclass(frozen=True)
class View:
    mode: str = "estimated"
    limits: tuple[float, ...] = ()  # empty for the mode's own
    year: int | None = None  # None for the assessment's date
    with_replacements: bool = False
    below: float | None = None  # ghost all that lasts this long, or has this long left
    part: str = "all"
    storey_id: int | None = None
    hidden_bands: frozenset[int] = frozenset()


class Band(NamedTuple):
    label: str
    colour: Colour
    element_count: int
    is_hidden: bool


class Legend(NamedTuple):
    title: str
    notes: tuple[str, ...]
    bands: tuple[Band, ...]


@dataclass(frozen=True)
class Colouring:
    """One row for each element. Colours are linear RGBA."""

    ids: NDArray[np.int64]
    bands: NDArray[np.intp]
    colours: NDArray[np.float32]
    is_counted: NDArray[np.bool_]  # passes the filters
    is_hidden: NDArray[np.bool_]
    legend: Legend

    def members(self, band: int) -> list[int]:
        return self.ids[(self.bands == band) & self.is_counted].tolist()


def colour(columns: Columns, view: View) -> Colouring:
    mode = MODES[view.mode]
    is_aged = mode.ages and view.year is not None
    year = float(view.year or 0) if is_aged else columns.now
    moment = Moment(year, is_aged and mode.can_replace and view.with_replacements)
    limits = view.limits or mode.limits
    named = [*mode.bands(limits), ("Unknown", UNKNOWN)]
    measures = mode.measure(columns, moment)
    known = np.nan_to_num(measures).astype(np.intp) if mode.classes else np.searchsorted(limits, measures, side="right")
    bands = np.where(np.isnan(measures), len(named) - 1, known)
    if (
        mode.below_zero
        and not moment.with_replacements
        and (doubtful := columns.is_due_unless_replaced & columns.is_in_scope).any()
    ):
        bands[doubtful] = len(named)  # after Unknown, so that every other band keeps its number
        named.append(("Due unless replaced", DUE_UNLESS_REPLACED))

    on_storey = np.ones(len(bands), bool) if view.storey_id is None else columns.in_storey(view.storey_id)
    in_focus = columns.is_in_scope if view.part == "all" else columns.in_part(view.part)
    if view.below is not None:
        in_focus = in_focus & ((years_left(columns, moment) if mode.ages else columns.life) < view.below)
    is_counted = on_storey & in_focus

    palette = np.array([(*to_linear(rgb), 1) for _, rgb in named] + [(*to_linear(GHOST), GHOST_OPACITY)], np.float32)
    counts = np.bincount(bands[is_counted], minlength=len(named)).tolist()
    rows = tuple(Band(*band, counts[index], index in view.hidden_bands) for index, band in enumerate(named))
    is_hidden = ~on_storey | np.isin(bands, list(view.hidden_bands))
    legend = Legend(mode.label, _notes(columns, view, moment), rows)
    return Colouring(columns.ids, bands, palette[np.where(in_focus, bands, -1)], is_counted, is_hidden, legend)


def _notes(columns: Columns, view: View, moment: Moment) -> tuple[str, ...]:
    """Return the notes that a reader needs to read the picture correctly."""
    mode = MODES[view.mode]
    ages, notes = mode.ages, []
    if (ages and view.year is None) or mode.is_dated:
        notes.append(f"As of {columns.assessment.as_of}")
    elif ages:
        notes.append(f"In {view.year}, {'with replacements made' if moment.with_replacements else 'nothing replaced'}")
    if ages and (undated := int((np.isnan(columns.start) & ~np.isnan(columns.life) & columns.is_in_scope).sum())):
        as_new = f"{undated:,} undated, taken as new in {columns.assessment.as_of.year}"
        notes.append(as_new if moment.with_replacements else f"{counted(undated, 'element')} undated")
    if mode.is_planned:
        study = columns.plan.study
        money = f", in {study.currency}" if view.mode == "cost" and study.currency else ""
        notes.append(f"For each element, {study.start} to {study.years[-1]}{money}")
    if left_out := len(columns.ids) - int(columns.is_in_scope.sum()):
        notes.append(f"{left_out:,} out of scope")
    if view.below is not None:
        notes.append(f"Only under {years_text(view.below)}{' left' if ages else ''}")
    if columns.layer != "shortest" and not mode.is_planned:
        notes.append(LAYERS[columns.layer])
    if view.part != "all":
        notes.append(f"{PARTS[view.part]} only")
    if view.storey_id is not None:
        notes.append(columns.assessment.inventory.subjects[view.storey_id].label)
    return tuple(notes)
