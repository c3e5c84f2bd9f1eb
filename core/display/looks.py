"""The look of a whole building: a colour for each face of each element, and what shows through what."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..method.inputs.inventory import Inventory, Kind, Subject
from ..method.inputs.roles import FABRIC, ClassGroup
from .colouring import Colouring, Legend, View, band_numbers, colour, legend_notes
from .columns import Columns
from .modes import MODES
from .palette import CALM, PLAIN, Colour
from .shown_parts import FACES

# A paint is the number of a band, or one of these.
CALM_PAINT, PLAIN_PAINT, NO_PAINT = 13, 14, 15
_EMPTY = "There is no such part"
_UNDATED = "Cannot tell: set a completion date"
# Where two faces lie in one plane, a finish is drawn before a wall, and a wall before a slab.
_PRECEDENCE = {ClassGroup.FRAME: 0, ClassGroup.FLOOR: 0, ClassGroup.WALL: 1, ClassGroup.ROOF: 1}
_REPEAT, _STRANGER = -2, -1
_SHEETS = (*FABRIC, ClassGroup.FINISH)


class Tier(IntEnum):
    """Each shows through all those before it."""

    GONE = 0
    GHOST = 1  # out of scope
    SOLID = 2
    XRAY_SHEET = 3
    XRAY_THING = 4  # a pump must show through the ceiling under it


class Faces(NamedTuple):
    """One row for each element. `paints` and `tiers` have a column for each side."""

    paints: NDArray[np.uint8]
    tiers: NDArray[np.uint8]
    hatches: NDArray[np.uint8]  # the paint of a hidden layer that fails sooner than both faces
    precedence: NDArray[np.uint8]

    @property
    def counted_paints(self) -> NDArray[np.uint8]:
        """The band that each face's area counts for. Where only the hatching is in colour, it is that."""
        paints = np.where(self.paints == CALM_PAINT, self.hatches[:, None], self.paints)
        return np.where(self.tiers >= Tier.SOLID, paints, np.uint8(NO_PAINT))

    def at(self, rows: NDArray[np.intp]) -> "Faces":
        return Faces(*(each.take(rows, axis=0) for each in self))


@dataclass(frozen=True, eq=False)
class Look:
    """Its faces are those of each model in turn. Two more rows are for what is in none of them."""

    models: Sequence[Columns]
    view: View
    colourings: Sequence[Colouring]
    faces: Faces
    legend: Legend

    @property
    def palette(self) -> list[Colour]:
        bands = [each for _, each in self.view.named_bands]
        return [*bands, *[CALM] * (PLAIN_PAINT - len(bands)), PLAIN, PLAIN]

    def rows(self, members: NDArray[np.int64]) -> NDArray[np.intp]:
        """Return the row of each pair of a model's position and an element's id."""
        # An element with no row is one that another model holds too. What is no element has the id 0.
        rows, first = np.where(members[:, 1] > 0, _REPEAT, _STRANGER), 0
        for columns in self.models:
            ours = np.flatnonzero(members[:, 0] == columns.model)
            found = columns.rows_of(members[ours, 1])
            rows[ours[found >= 0]] = first + found[found >= 0]
            first += len(columns.ids)
        return rows

    def faces_of(self, members: NDArray[np.int64]) -> Faces:
        return self.faces.at(self.rows(members))


def look_of(models: Sequence[Columns], view: View) -> Look:
    """Colour the models of one building. The view's storey is one of the first."""
    own = models[0].assessment.inventory
    colourings = [colour(each, _for_model(view, own, each.assessment.inventory)) for each in models]
    every = [_faces(each, colouring, view) for each, colouring in zip(models, colourings, strict=True)]
    paints, tiers = [[PLAIN_PAINT] * 3] * 2, [[Tier.GONE] * 3, [Tier.SOLID] * 3]
    every.append(Faces(*(np.array(each, np.uint8) for each in (paints, tiers, [NO_PAINT] * 2, [0] * 2))))
    faces = Faces(*map(np.concatenate, zip(*every, strict=True)))
    is_empty = view.is_xray and not any(each.is_counted.any() for each in colourings)
    notes = legend_notes(models, view)
    if is_empty:
        is_undated = MODES[view.mode].ages and any(each.undated_count for each in models)
        notes += (_UNDATED if is_undated else _EMPTY,)
    return Look(models, view, colourings, faces, _joined(each.legend for each in colourings)._replace(notes=notes))


def _for_model(view: View, own: Inventory, inventory: Inventory) -> View:
    """Another model's storey is the one of the same name, or else the one in the same place from the bottom."""
    if view.storey_id is None or inventory is own:
        return view
    ours, theirs = _storeys(own), _storeys(inventory)
    wanted = own.subjects[view.storey_id]
    alike = [each for each in theirs if each.label.casefold() == wanted.label.casefold()] or theirs[
        ours.index(wanted) :
    ]
    return replace(view, storey_id=alike[0].id if alike else inventory.project_id)


def _storeys(inventory: Inventory) -> list[Subject]:
    return sorted(inventory.of_kind(Kind.STOREY), key=lambda storey: inventory.elevations.get(storey.id, 0))


def _joined(legends: Iterable[Legend]) -> Legend:
    longest, *others = sorted(legends, key=lambda each: -len(each.bands))
    more = [sum(each.bands[at].element_count for each in others if at < len(each.bands)) for at in range(NO_PAINT)]
    bands = (band._replace(element_count=band.element_count + more[at]) for at, band in enumerate(longest.bands))
    return longest._replace(bands=tuple(bands))


def face_columns(columns: Columns) -> list[Columns]:
    """Return the parts that the three sides show, for each kind of element."""
    layer = columns.choice.layer
    return [columns.of_kinds(face if layer == "faces" else layer) for face in FACES]


def marked_columns(columns: Columns, view: View) -> Columns:
    """Return the part that an element is counted by, which is hatched on its faces if it is on neither."""
    layer = columns.choice.layer
    return columns.of_kinds(view.focus.layers if view.focus and view.focus.layers and layer == "faces" else layer)


def _faces(columns: Columns, colouring: Colouring, view: View) -> Faces:
    sides, marked, kinds = face_columns(columns), marked_columns(columns, view), columns.kinds
    years, marked_years = np.stack([view.years(each) for each in sides], axis=1), view.years(marked)
    is_hatched = marked_years < np.nan_to_num(years[:, :2], nan=np.inf).min(axis=1)
    is_lit = np.ones(years.shape, bool)
    if view.focus and (names := view.focus.layers) and columns.choice.layer == "faces":
        is_lit = np.stack([_is_one_of(each, names) for each in sides], axis=1)
        is_hatched = _is_one_of(marked, names) & ~is_lit[:, :2].any(axis=1)
        is_lit[~is_lit.any(axis=1) & ~is_hatched] = True  # decoration, which is looked through
    elif view.below is not None and not view.focus:
        is_lit = years < view.below
    if MODES[view.mode].is_of_parts:
        paints = np.stack([band_numbers(each, view) for each in sides], axis=1).astype(np.uint8).take(kinds, axis=0)
        hatches = np.where(is_hatched, band_numbers(marked, view), NO_PAINT).astype(np.uint8)[kinds]
    else:
        paints = colouring.bands.astype(np.uint8).repeat(len(sides)).reshape(-1, len(sides))
        hatches, is_lit[:], is_hatched[:] = np.full(len(kinds), NO_PAINT, np.uint8), True, False

    elements = columns.assessment.inventory.elements
    precedence = marked.of_elements("precedence", lambda id_, _: _PRECEDENCE.get(elements[id_].class_group, 2))
    tiers = np.full(years.shape, Tier.SOLID, np.uint8)
    if view.is_xray:
        is_sheet = marked.of_elements("is sheet", lambda id_, _: elements[id_].class_group in _SHEETS) > 0
        lifted = np.where(is_sheet, Tier.XRAY_SHEET, Tier.XRAY_THING)[:, None]
        tiers = np.where(is_lit | is_hatched[:, None], lifted, tiers).astype(np.uint8)
        paints[~is_lit.take(kinds, axis=0)] = CALM_PAINT
    tiers, rest = tiers.take(kinds, axis=0), np.flatnonzero(~colouring.is_counted)
    paints[rest], hatches[rest] = CALM_PAINT, NO_PAINT
    tiers[rest] = np.where(columns.is_in_scope[rest], Tier.SOLID, Tier.GHOST)[:, None]
    tiers[colouring.is_hidden], hatches[colouring.is_hidden] = Tier.GONE, NO_PAINT
    return Faces(paints, tiers, hatches, precedence.astype(np.uint8)[kinds])


def _is_one_of(columns: Columns, names: frozenset[str]) -> NDArray[np.bool_]:
    return columns.of_results(names, lambda _, part: part.layer is None or part.layer.name in names) > 0
