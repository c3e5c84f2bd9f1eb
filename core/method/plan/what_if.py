"""What a Change that is not written would do to some elements."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...support.messages import Message, Refusal
from ..inputs import keys
from ..inputs.impacts import CARBON, COST
from ..inputs.values import Change
from ..lives.assessment import Assessment, assess
from .forecasts import Gap, Member, Plan, Study
from .planner import find_study, make_plan
from .quantities import NoQuantities, Quantities


class WhatIfSide(NamedTuple):
    """One side of a comparison, over the study period. None is unknown; `gaps` say what the known figures leave out."""

    shortest_life: float | None
    longest_life: float | None
    replacements: float | None
    cost: float | None
    present_cost: float | None
    carbon: float | None
    first_cost: float | None
    first_carbon: float | None
    gaps: tuple[Gap, ...]

    @property
    def whole_life_cost(self) -> float | None:
        """First construction and present cost together: what a choice between two products comes to."""
        return None if self.first_cost is None or self.present_cost is None else self.first_cost + self.present_cost

    @property
    def whole_life_carbon(self) -> float | None:
        return None if self.first_carbon is None or self.carbon is None else self.first_carbon + self.carbon


class WhatIf(NamedTuple):
    study: Study
    element_count: int
    before: WhatIfSide
    after: WhatIfSide
    notes: tuple[str, ...] = ()  # why the two sides may differ less, or more, than they would in the building


def what_if(
    assessment: Assessment,
    change: Change,
    element_ids: Iterable[int],
    quantities: Quantities | None = None,
    study: Study | None = None,
) -> WhatIf:
    """Compare these elements and their pieces before and after a Change. To apply it, write the same Change.

    >>> change = assign_row(inventory, [window_type.id()], aluminium_window)
    >>> what_if(assessment, change, window_ids, Takeoff(model, inventory)).after.present_cost
    """
    members = [Member(0, id_) for id_ in assessment.inventory.with_pieces(element_ids)]
    if not members:
        raise Refusal("nothing-to-compare")
    changed = assess(assessment.inventory.after(change), assessment.as_of)
    before, after = (
        make_plan([each], [quantities or NoQuantities()], study or find_study([each]), members)
        for each in (assessment, changed)
    )
    notes = _notes(
        changed, change, [each.element_id for each in members], bool(before.summarise(before.forecasts).totals)
    )
    return WhatIf(after.study, len(after.forecasts), _side(before), _side(after), tuple(notes))


def _notes(changed: Assessment, change: Change, element_ids: list[int], has_rates: bool) -> Iterator[str]:
    given = {edit.subject_id for edit in change.edits if edit.key == keys.REFERENCE_LIFE and edit.value}
    of_types = (id_ for id_ in element_ids if changed.inventory.elements[id_].type_id in given and id_ not in given)
    unreached = {id_ for id_ in of_types if not keys.LIVES.isdisjoint(changed.inventory.stated(id_))}
    lives = ((id_, changed.results[id_].estimate.shortest.life) for id_ in element_ids)
    count = len(unreached | {id_ for id_, life in lives if life and life.part}) if given else 0
    if count:
        yield Message("own-lives-unreached", count=count, total=len(element_ids))
    fields = {keys.split(edit.key)[0] for edit in change.edits if edit.value}
    if has_rates and count < len(element_ids) and keys.REFERENCE_LIFE in fields and keys.IMPACTS not in fields:
        yield Message("same-rates-both-sides")


def _side(plan: Plan) -> WhatIfSide:
    summary, forecasts = plan.summarise(plan.forecasts), list(dict.fromkeys(plan.forecasts.values()))
    lives = [each.life for each in forecasts if each.life]
    return WhatIfSide(
        min(lives, default=None),
        max(lives, default=None),
        float(summary.replacements.sum()) if lives else None,
        summary.totals.get(COST),
        summary.present_cost,
        summary.totals.get(CARBON),
        summary.first_construction.get(COST),
        summary.first_construction.get(CARBON),
        tuple(dict.fromkeys(gap for each in forecasts for gap in each.gaps)),
    )
