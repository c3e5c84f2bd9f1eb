"""What is written on the building: the part under the pointer, the weakest parts, and a build-up in section."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..method.inputs.naming import plain_name
from ..method.inputs.roles import APART, Role
from ..method.lives.assessment import Assessment
from ..method.lives.results import PartResult
from ..method.lives.trapping import find_traps
from ..method.numbers.years import calendar_year
from ..method.plan.forecasts import Member
from ..support.text import one_line
from ..support.wording import years_text
from .colouring import View, band_numbers
from .columns import Columns
from .looks import NO_PAINT, Look, face_columns, marked_columns
from .modes import MODES
from .palette import Colour
from .shown_parts import PartChoice

_LONGEST_NAME = 48  # characters
_MOST_CALLOUTS = 3
_NOT_CALLED_OUT = (*APART, Role.DECORATION, Role.NONE)


class Caption(NamedTuple):
    name: str
    life: str
    colour: Colour | None  # None for an air gap


class Callout(NamedTuple):
    caption: Caption
    members: list[Member]
    years: float  # that it lasts, or has left


class DrawnLayer(NamedTuple):
    caption: Caption
    thickness: float  # metres
    is_trapped: bool


def shortened(name: str) -> str:
    """Both ends are kept, since long names often differ only at the end."""
    name, half = one_line(name), _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half].rstrip()}…{name[1 - half :].lstrip()}"


def element_name(assessment: Assessment, element_id: int) -> str:
    return shortened(plain_name(assessment.inventory, element_id))


def _part_name(assessment: Assessment, element_id: int, result: PartResult) -> str:
    inventory, layer = assessment.inventory, result.part.layer
    if layer and len(assessment.results[element_id].parts) > 1:
        return shortened(layer.name)
    thing = inventory.elements[element_id].identity.thing
    is_telling = thing and thing != "piece" and " as " not in thing and result.part.role is not Role.NONE
    return thing[0].upper() + thing[1:] if is_telling else element_name(assessment, element_id)


def _in_context(assessment: Assessment, element_id: int, name: str) -> str:
    """A layer's name may be no more than "Default", so say what it is a layer of."""
    kind, is_layer = assessment.inventory.kind_label(element_id), len(assessment.results[element_id].parts) > 1
    is_vague = is_layer or name == "Finish"
    return f"{kind}: {name}" if kind and is_vague and kind.casefold() not in name.casefold() else name


def _life_text(result: PartResult) -> str:
    if result.part.role is Role.NONE:
        return "out of scope"
    if not (life := result.part.estimated_life):
        return "life unknown"
    if result.due is None or (result.part.is_enduring and not result.is_by_condition):
        return years_text(life)
    unless = " unless replaced" * result.is_due_unless_replaced
    return f"{years_text(life)}, due {calendar_year(result.due)}{unless}"


def _caption(columns: Columns, element_id: int, choice: PartChoice, colour: Colour) -> Caption:
    result = choice.ageing(columns.assessment.results[element_id])
    return Caption(_part_name(columns.assessment, element_id, result), _life_text(result), colour)


def pointed_at(look: Look, member: Member, side: int) -> list[Caption]:
    """Name the part that one side of an element shows, and then the hidden one that is hatched on it."""
    columns, faces = look.models[member.model], look.faces_of(np.array([member]))
    captions = [
        _caption(columns, member.element_id, face_columns(columns)[side].choice, look.palette[faces.paints[0, side]])
    ]
    if faces.hatches[0] != NO_PAINT:
        hidden = _caption(
            columns, member.element_id, marked_columns(columns, look.view).choice, look.palette[faces.hatches[0]]
        )
        captions.append(hidden._replace(name=f"Hidden: {hidden.name}"))
    return captions


def weakest_parts(look: Look) -> list[Callout]:
    """Return the parts of the building that are shown and fail first, those of one name together."""
    ranked = []
    for columns, colouring in zip(look.models, look.colourings, strict=True):
        marked, shown = marked_columns(columns, look.view), colouring.is_counted & ~colouring.is_hidden
        years, counts = look.view.years(marked), np.bincount(columns.kinds[shown], minlength=len(marked.ids))
        is_asked = marked.of_results("is called out", lambda _, part: part.role not in _NOT_CALLED_OUT) > 0
        kinds = np.flatnonzero((counts > 0) & ~np.isnan(years) & is_asked)
        # Of two that last as long, the one that keeps the weather out matters more.
        is_indoors = marked.of_results("is indoors", lambda _, part: part.role is not Role.ENVELOPE)
        ranked += [(years[kind], is_indoors[kind], -counts[kind], columns.model, kind) for kind in kinds.tolist()]
    callouts: dict[str, Callout] = {}
    for least, _, _, model, kind in sorted(ranked):
        columns, colouring = look.models[model], look.colourings[model]
        rows = np.flatnonzero((columns.kinds == kind) & colouring.is_counted)
        ids, colour = columns.ids[rows].tolist(), look.palette[colouring.bands[rows[0]]]
        caption = _caption(columns, ids[0], marked_columns(columns, look.view).choice, colour)
        caption = caption._replace(name=_in_context(columns.assessment, ids[0], caption.name))
        if caption.name not in callouts and len(callouts) == _MOST_CALLOUTS:
            break
        callout = callouts.setdefault(caption.name, Callout(caption, [], float(least)))
        callout.members.extend(Member(model, id_) for id_ in ids if caption == callout.caption)
    return list(callouts.values())


def build_up(columns: Columns, view: View, element_id: int) -> list[DrawnLayer]:
    """Return an element's layers from the outer face inwards, if it has several and they have a thickness."""
    result = columns.assessment.results.get(element_id)
    if result is None or len(layers := [each.part.layer for each in result.parts if each.part.layer]) < 2:
        return []
    if not any(each.thickness for each in layers):
        return []
    alone = replace(columns.assessment, results={element_id: result})
    trapped = {each.part for each in find_traps(result.estimate)}
    view = view if MODES[view.mode].is_of_parts else View()
    drawn = []
    for at, (layer, each) in enumerate(zip(layers, result.parts, strict=False)):
        _, colour = view.named_bands[band_numbers(Columns(alone, PartChoice(at)), view)[0]]
        caption = (
            Caption(shortened(layer.name), "", None)
            if layer.is_air
            else Caption(shortened(layer.name), _life_text(each), colour)
        )
        drawn.append(DrawnLayer(caption, layer.thickness or 0, each.part in trapped))
    return drawn
