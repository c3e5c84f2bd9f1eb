"""A plan's parts in words, and the lists that they fall into."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..method.inputs.impacts import Per
from ..method.inputs.naming import plain_name
from ..method.inputs.roles import Role
from ..method.plan.forecasts import Plan, Standing
from ..method.plan.parts import PlannedPart
from ..method.plan.several_models import namesakes
from ..support.messages import Message
from ..support.wording import years_text
from .jobs import quantity_text
from .rates import figure_text

_YEARS_SHOWN = 3


class PartList(NamedTuple):
    title: str
    remark: str
    parts: list[PlannedPart]


def size_text(part: PlannedPart) -> str:
    """Return `240 m²` or `12 no.`. A plus marks a size that leaves some of the parts out."""
    if part.per is Per.ITEM or not part.size:
        return f"{part.part_count:,} no."
    return quantity_text(part.size, part.per) + "+" * bool(part.unmeasured)


def part_name(plan: Plan, part: PlannedPart) -> str:
    model, id_ = part.members[0]
    name = part.name if part.is_layer else plain_name(plan.assessments[model].inventory, id_)
    return ": ".join(filter(None, (part.activity, name)))


def due_text(plan: Plan, part: PlannedPart) -> str:
    years = plan.years_of(part.times)
    if part.standing is Standing.TO_SURVEY or (part.standing is Standing.ENDURING and not years):
        return "Not rebuilt"
    if not years:
        return "Cannot be reached" if part.standing is Standing.UNREACHABLE else "After the period"
    if len(years) > _YEARS_SHOWN or (part.is_upkeep and len(years) > 1):
        return f"{years[0]}, then every {years_text(part.life).removeprefix('1 ')}"
    return ", ".join(map(str, years))


def part_lists(parts: Sequence[PlannedPart], *, with_idle: bool = False) -> list[PartList]:
    """Sort parts into an architect's lists. Those with nothing due are left out, unless `with_idle`."""
    due = [each for each in parts if with_idle or each.times.any()]
    building = [each for each in due if each.apart is None]
    doubtful = [each for each in parts if each.standing.needs_survey and not each.is_upkeep]
    lists = (
        PartList("Replacements", "", [each for each in building if not each.is_upkeep]),
        PartList("Upkeep", Message("about-upkeep"), [each for each in building if each.is_upkeep]),
        PartList("Loose items", Message("about-apart"), [each for each in due if each.apart is Role.LOOSE]),
        PartList("Site", Message("about-apart"), [each for each in due if each.apart is Role.SITE]),
        PartList("To survey", Message("about-survey"), doubtful),
    )
    return [each for each in lists if each.parts]


def due_in(parts: Iterable[PlannedPart], at: int) -> list[str]:
    """Name what is due in the building in one year of the period: replacements first, and the largest at the top."""
    merged: dict[object, PlannedPart] = {}
    for part in (each for each in parts if each.times[at] and each.apart is None):
        key = part.short_label, part.is_upkeep, part.per
        merged[key] = merged[key].joined(part) if key in merged else part
    ranked = sorted(merged.values(), key=lambda each: (each.is_upkeep, each.per is not Per.AREA, -each.size))
    return [
        f"{each.short_label}, {size_text(each)}{' (upkeep)' * (each.is_upkeep and not each.activity)}"
        for each in ranked
    ]


def backlog_note(plan: Plan) -> str:
    backlog = plan.summary.backlog
    notes = [Message("backlog", count=backlog.element_count, year=plan.study.start)] * bool(backlog.element_count)
    return " ".join(notes + [Message("to-survey", count=backlog.survey_count)] * bool(backlog.survey_count))


def size_notes(plan: Plan) -> Iterator[Message]:
    """Say what was doubtful about the sizes that have been measured so far."""
    if count := sum(each.set_aside_count() for each in plan.quantities):
        yield Message("quantities-set-aside", count=count)
    if count := len(namesakes(plan.assessments)):
        yield Message("same-id-other-element", count=count)


def out_of_scope(plan: Plan) -> Counter[tuple[str, str]]:
    """Count the elements that are out of scope, by why they are and by their type."""
    return Counter(
        (result.estimate.judgement.because, assessment.inventory.group_label(id_))
        for assessment in plan.assessments
        for id_, result in assessment.results.items()
        if result.estimate.role is Role.NONE
    )


def area_text(area: float) -> str:
    return f"{figure_text(round(area, 0 if area >= 10 else 1))} {Per.AREA}"
