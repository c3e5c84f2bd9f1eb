"""The colour of each element in a view of an assessment, and the legend that goes with it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..method.numbers.distribution import Floats
from ..method.plan.forecasts import Member
from ..support.wording import counted, years_text
from .columns import PARTS, Columns
from .modes import MODES, Moment, years_left
from .palette import DUE_UNLESS_REPLACED, GHOST, GHOST_OPACITY, UNKNOWN, Colour, to_linear
from .shown_parts import LAYERS, PEELS


class Focus(NamedTuple):
    """Some parts to x-ray, such as those of one finding. With no names of layers, it is whole elements."""

    label: str
    members: frozenset[Member]
    layers: frozenset[str] = frozenset()


@dataclass(frozen=True)
class View:
    mode: str = "estimated"
    limits: tuple[float, ...] = ()  # empty for the mode's own
    year: int | None = None  # None for the assessment's date
    with_replacements: bool = False
    below: float | None = None  # x-ray what lasts less than this, or has less left
    part: str = "all"
    storey_id: int | None = None
    hidden_bands: frozenset[int] = frozenset()
    focus: Focus | None = None
    is_funded: bool = False  # the columns are those of the programme's year
    option: str = ""  # the columns are those of this option

    @property
    def is_xray(self) -> bool:
        return self.below is not None or self.part != "all" or self.focus is not None

    def moment(self, columns: Columns) -> Moment:
        mode = MODES[self.mode]
        if mode.ages and self.year is not None:
            return Moment(float(self.year), mode.can_replace and self.with_replacements)
        return Moment(columns.now, False)

    def years(self, columns: Columns) -> Floats:
        """Return what `below` is held against: the years left in a mode that ages, and else the life."""
        return years_left(columns, self.moment(columns)) if MODES[self.mode].ages else columns.life

    @property
    def named_bands(self) -> list[tuple[str, Colour]]:
        """The doubtful band comes after Unknown, so that the others keep their numbers where it is left out."""
        mode = MODES[self.mode]
        return [
            *mode.bands(self.limits or mode.limits),
            ("Unknown", UNKNOWN),
            ("Due unless replaced", DUE_UNLESS_REPLACED),
        ]


class Band(NamedTuple):
    label: str
    colour: Colour
    element_count: int
    is_hidden: bool
    area_share: float | None = None  # of the coloured surface, where the shapes are at hand

    @property
    def share_text(self) -> str:
        share = self.area_share
        return "" if share is None else "<1%" if 0 < share < 0.005 else f"{share:.0%}"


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


def band_numbers(columns: Columns, view: View) -> NDArray[np.intp]:
    mode, moment, last = MODES[view.mode], view.moment(columns), len(view.named_bands) - 1
    measures, limits = mode.measure(columns, moment), view.limits or mode.limits
    known = np.nan_to_num(measures).astype(np.intp) if mode.classes else np.searchsorted(limits, measures, side="right")
    bands = np.where(np.isnan(measures), last - 1, known)
    if mode.below_zero and not moment.with_replacements:
        bands[columns.is_due_unless_replaced & columns.is_in_scope] = last
    return bands


def colour(columns: Columns, view: View) -> Colouring:
    """Give each element one colour. `look_of` goes on from there to its faces."""
    named, kinds = view.named_bands, columns.of_kinds(columns.choice.layer)
    bands = band_numbers(kinds, view)[columns.kinds] if MODES[view.mode].is_of_parts else band_numbers(columns, view)
    is_there = ~columns.is_peeled_off
    if view.storey_id is not None:
        is_there &= columns.in_storey(view.storey_id)
    if view.focus:
        in_focus = np.isin(columns.ids, [each.element_id for each in view.focus.members if each.model == columns.model])
    else:
        in_focus = columns.is_in_scope if view.part == "all" else columns.in_part(view.part)
        if view.below is not None:
            in_focus = in_focus & (view.years(kinds) < view.below)[columns.kinds]
    is_counted = is_there & in_focus

    palette = np.array([(*to_linear(rgb), 1) for _, rgb in named] + [(*to_linear(GHOST), GHOST_OPACITY)], np.float32)
    counts = np.bincount(bands[is_counted], minlength=len(named)).tolist()
    listed = named if bands.max(initial=0) == len(named) - 1 else named[:-1]
    rows = tuple(Band(*band, counts[index], index in view.hidden_bands) for index, band in enumerate(listed))
    is_hidden = ~is_there | np.array([index in view.hidden_bands for index in range(len(named))])[bands]
    legend = Legend(MODES[view.mode].label, legend_notes([columns], view), rows)
    colours = palette.take(np.where(in_focus, bands, -1), axis=0)
    return Colouring(columns.ids, bands, colours, is_counted, is_hidden, legend)


def legend_notes(models: Sequence[Columns], view: View) -> tuple[str, ...]:
    """Return the notes that a reader needs to read the picture correctly."""
    mode, columns = MODES[view.mode], models[0]
    ages, moment, notes = mode.ages, view.moment(columns), [f"Option: {view.option}"] * bool(view.option)
    if (ages and view.year is None) or mode.is_dated:
        notes.append(f"As of {columns.assessment.as_of}")
    elif ages:
        made = "with replacements made" if moment.with_replacements else "nothing replaced"
        notes.append(f"In {view.year}, {'with the funded work done' if view.is_funded else made}")
    if ages and (undated := sum(each.undated_count for each in models)):
        as_new = f"{undated:,} undated, taken as new in {columns.assessment.as_of.year}"
        notes.append(as_new if moment.with_replacements else f"{counted(undated, 'element')} undated")
    if mode.is_planned:
        study = columns.plan.study
        money = f", in {study.currency}" if view.mode == "cost" and study.currency else ""
        notes.append(f"For each element, {study.start} to {study.years[-1]}{money}")
    if left_out := sum(np.count_nonzero(~each.is_in_scope) for each in models):
        notes.append(f"{left_out:,} out of scope")
    if view.focus:
        notes.append(view.focus.label)
    elif view.below is not None:
        notes.append(f"Only under {years_text(view.below)}{' left' if ages else ''}")
    if (layer := columns.choice.layer) in ("outer", "core", "inner") and not mode.is_planned:
        notes.append(LAYERS[str(layer)])
    if view.part != "all" and not view.focus:
        notes.append(f"{PARTS[view.part]} only")
    if columns.choice.peel != "none":
        notes.append(PEELS[columns.choice.peel])
    if view.storey_id is not None:
        notes.append(columns.assessment.inventory.subjects[view.storey_id].label)
    return tuple(notes)
