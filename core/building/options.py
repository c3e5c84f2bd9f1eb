"""A model's options beside its design, and the swaps that would save most carbon."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import ceil, isclose
from typing import NamedTuple

from ..actions.aiming import elements_reached
from ..actions.fill import assign_row
from ..actions.options import Option, list_options
from ..actions.rate_placing import place_rates
from ..library.carbon_matching import job_of_name, match_carbon
from ..library.catalogue import shipped_rows
from ..library.generic_products import generic_products, product_named_in
from ..library.product_rows import generic_row
from ..library.records import Library, LibraryRow
from ..method.inputs import keys
from ..method.inputs.carbon import CORE_MODULES, assumptions_of, is_generic, module_of
from ..method.inputs.impacts import CARBON, Impact, Per
from ..method.inputs.inventory import Inventory
from ..method.inputs.values import Change
from ..method.lives.assessment import assess
from ..method.lives.estimate import Part
from ..method.plan.forecasts import Member, Plan, Work
from ..method.plan.options import MOST_OPTIONS, OptionComparison, compare_plans
from ..method.plan.planner import make_plan
from ..method.plan.prices import slot_name, slot_of
from ..method.plan.rates import Slot
from ..support.messages import Message, Refusal

_MOST_SWAPS = 5


class Swap(NamedTuple):
    part: str
    row: LibraryRow
    saving: float  # kg CO2e over the study, with both built new
    slots: tuple[Slot, ...]

    @property
    def name(self) -> str:
        return f"{self.row.component} for {self.part}"


def compare_options(plan: Plan, options: Sequence[Option] | None = None) -> OptionComparison | None:
    """Compare up to four options, by default the first model's first four, with the design. None if it has none.

    >>> compare_options(plan).sides[1].cost_payback
    """
    assessment, notes = plan.assessments[0], list[str]()
    if options is None:
        options = list_options(assessment.inventory)
        notes += [Message("more-options", count=len(options) - MOST_OPTIONS)] * (len(options) > MOST_OPTIONS)
        options = options[:MOST_OPTIONS]
    if len(options) > MOST_OPTIONS:
        raise Refusal("too-many-options", limit=MOST_OPTIONS)
    if not options:
        return None
    inventory, study = assessment.inventory, replace(plan.study, is_new=True)
    reached = elements_reached(inventory, {id_ for each in options for id_ in each.change.subject_ids})
    members = [Member(0, id_) for id_ in reached if id_ in assessment.results]
    changed = {each.name: assess(inventory.after(each.change), assessment.as_of) for each in options}
    plans = {name: make_plan([each], plan.quantities[:1], study, members) for name, each in changed.items()}
    compared = compare_plans(make_plan([assessment], plan.quantities[:1], study, members), plans)
    notes += [Message("about", subject=each.name, cause=note) for each in options for note in each.change.notes]
    return compared._replace(notes=(*compared.notes, *notes))


class _Present(NamedTuple):
    slot: Slot
    part: Part
    quantity: float
    per: Per
    each_time: float  # kg CO2e


def suggest_swaps(plan: Plan, libraries: Iterable[Library] = ()) -> list[Swap]:
    """List the five swaps that save most carbon, each the best product of those that do a part's job.

    >>> keep_option(inventory, swap.name, swap_change(inventory, swap))
    """
    inventory, period = plan.assessments[0].inventory, plan.study.period
    offered = defaultdict(list)
    for row in (row for library in libraries if not library.is_shipped for row in library.rows if _net(row.impacts)):
        offered[job_of_name(row.component)].append(row)
    swaps = []
    for (name, job), parts in _swappable(plan).items():
        near = parts[0].part.life.value.source if parts[0].part.life else ""
        generic = (
            generic_row(each, shipped_rows(), assumptions_of(inventory), near)
            for each in generic_products().values()
            if each.job == job
        )
        savings = [(_saving(parts, row, period), row) for row in (*generic, *offered[job])]
        if savings and (best := max(savings, key=lambda each: each[0]))[0] > 0:
            swaps.append(Swap(name, best[1], best[0], tuple(each.slot for each in parts)))
    return sorted(swaps, key=lambda each: -each.saving)[:_MOST_SWAPS]


def _saving(parts: Sequence[_Present], row: LibraryRow, period: int) -> float:
    """The product that is there already saves nothing, whatever life its row has."""
    kg, per = _net(row.impacts) or (0, None)
    if any(each.per is not per for each in parts) or all(
        isclose(each.each_time, each.quantity * kg, rel_tol=1e-3) for each in parts
    ):
        return 0
    now = sum(each.each_time * _times(each.part, None, period) for each in parts)
    return now - sum(each.quantity * kg * _times(each.part, row, period) for each in parts)


def swap_change(inventory: Inventory, swap: Swap) -> Change:
    holders = defaultdict(list)
    for subject_id, key, _ in place_rates(inventory, dict.fromkeys(swap.slots, True), None):
        holders[keys.split(key)[1]].append(subject_id)
    return sum((assign_row(inventory, ids, swap.row, part=part) for part, ids in holders.items()), Change())


def _swappable(plan: Plan) -> dict[tuple[str, str], list[_Present]]:
    assessment, found = plan.assessments[0], defaultdict(list)
    jobs = {slot: match.product.job for slot, match in match_carbon(assessment.inventory) if match}
    for member in (each for each in plan.members() if not each.model):
        for present, source in _present_parts(plan, member):
            product = product_named_in(source.source)[0] if is_generic(source) else None
            if job := product.job if product else jobs.get(present.slot):
                found[slot_name(assessment, present.slot), job].append(present)
    return found


def _present_parts(plan: Plan, member: Member) -> Iterator[tuple[_Present, Impact]]:
    forecast = plan.forecasts[member]
    for schedule in forecast.schedules:
        lines = [
            each
            for each in (*forecast.lines, *forecast.closing)
            if each.schedule is schedule and each.impact.indicator == CARBON
        ]
        lines = [
            each
            for each in lines
            if each.work in (Work.FIRST_CONSTRUCTION, Work.END_OF_LIFE) and module_of(each.impact) in CORE_MODULES
        ]
        if len({(each.layer, each.impact.per) for each in lines}) == 1:
            slot, first = slot_of(plan.assessments[0], member.element_id, schedule.part), lines[0]
            yield (
                _Present(slot, schedule.part, first.quantity, first.impact.per, sum(each.amount for each in lines)),
                first.impact,
            )


def _net(impacts: Sequence[Impact]) -> tuple[float, Per] | None:
    core = [each for each in impacts if each.indicator == CARBON and module_of(each) in CORE_MODULES]
    return (
        (max(0, sum(each.amount.likely for each in core)), core[0].per)
        if len({each.per for each in core}) == 1
        else None
    )


def _times(part: Part, row: LibraryRow | None, period: int) -> int:
    """Count how often a part is built in the period, the first time included."""
    life = row.life.likely * part.combined_factor if row and row.life else part.estimated_life
    return ceil(period / life - 1e-9) if life and part.is_reachable and not part.is_enduring else 1
