"""What has changed since an earlier issue of the model."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ..building.pairing import PairedBy, pair_subjects
from ..method.findings.finding import FindingKind, kind_title
from ..method.findings.grouping import FindingGroup
from ..method.inputs.impacts import CARBON, COST
from ..method.lives.design_lives import find_design_life
from ..method.plan.forecasts import Member
from ..support.wording import years_text
from .content import Building, TitleBlock, due_year
from .figures import NOTHING, PARTIAL, amount_text, change_cell, count_cell, known_amount, life_cell, sum_cell, unit_of
from .markup import Content, Section, note, tag
from .tables import Cell, HtmlColumn, HtmlRow, table

_KINDS = ("Changed", "Added", "Removed")


class _State(NamedTuple):
    label: str
    life: float | None
    design: float | None
    layers: tuple[tuple[str, float | None], ...]
    due: int | None
    cost: float | None
    carbon: float | None


class _Headline(NamedTuple):
    label: str
    figure: float | None
    unit: str = ""
    is_partial: bool = False


def changes_section(now: Building, before: Building, title: TitleBlock) -> Section:
    named = "; ".join(title.previous) or "the earlier issue"
    elements, findings = _element_rows(now, before), _finding_rows(now, before)
    common = (HtmlColumn("Change", 10), HtmlColumn("Element", 30), HtmlColumn("No.", 7, True))
    lives = (HtmlColumn("Life before", 10, True, "years"), HtmlColumn("Life now", 10, True, "years"))
    element_columns = (*common, *lives, HtmlColumn("What else changed", 33))
    finding_columns = (*common, HtmlColumn("Finding", 53))
    introduction = (
        f"Compared with {named}, over the same study period and at the same discount rate. Elements are matched by"
        " their GlobalId, or else by a name that only one has."
    )
    content = [
        tag("p", introduction),
        _totals(now, before),
        tag("h3", "Elements"),
        table("Changed elements", element_columns, elements)
        if elements
        else tag("p", "No element was added or removed, and none has another life, date, cost or carbon."),
        tag("h3", "Findings"),
        table("Changed findings", finding_columns, findings) if findings else tag("p", "None has changed."),
        note("Embedded elements are not compared.") if now.embedded is not None else None,
    ]
    return Section("changes", "Changes since the earlier issue", content)


def _headlines(building: Building) -> Iterator[_Headline]:
    study, summary = building.plan.study, building.plan.summary
    yield _Headline("Elements", building.element_count)
    yield _Headline("Elements with a life", building.known_count)
    yield _Headline("Replacements", float(summary.replacements.sum()) if building.known_count else None)
    amounts = [("Cost", COST, summary.totals.get(COST)), ("Carbon", CARBON, summary.totals.get(CARBON))]
    amounts[1:1] = [("Present cost", COST, summary.present_cost)] * bool(study.discount_rate)
    for label, name, figure in amounts:
        is_partial = bool(summary.lacking[name])
        yield _Headline(label, known_amount(figure, is_partial), unit_of(study, name), is_partial)


def _totals(now: Building, before: Building) -> Content:
    rows: list[HtmlRow] = []
    pairs = list(zip(_headlines(now), _headlines(before), strict=True))
    for new, old in pairs:
        unit, comparable = new.unit, old.figure
        if old.figure is not None and new.unit != old.unit:
            unit, comparable = f"{old.unit or 'no currency'}, now {new.unit or 'none'}", None
        sums = (sum_cell(side.figure, side.is_partial) for side in (old, new))
        rows.append((Cell((new.label, " ", tag("span.unit", unit))), *sums, change_cell(comparable, new.figure)))
    is_marked = any(each.figure and each.is_partial for pair in pairs for each in pair)
    columns = (HtmlColumn("Total", 40), *(HtmlColumn(each, 20, is_number=True) for each in ("Before", "Now", "Change")))
    return table("Changed totals", columns, rows), note(PARTIAL) if is_marked else None


def _pairs(now: Building, before: Building) -> dict[Member, Member]:
    """Pair each element with its earlier self. It may have moved to another model, so any GlobalId beats a name."""
    candidates = []
    for (at, new), (old_at, old) in product(enumerate(now.inventories), enumerate(before.inventories)):
        pairing = pair_subjects(new, old)
        for id_, old_id in pairing.earlier.items():
            member, earlier = Member(at, id_), Member(old_at, old_id)
            if member in now.plan.forecasts and earlier in before.plan.forecasts:
                candidates.append((pairing.how[id_] is not PairedBy.GLOBAL_ID, member, earlier))
    pairs: dict[Member, Member] = {}
    taken = set()
    for _, member, earlier in sorted(candidates):
        if member not in pairs and earlier not in taken:
            pairs[member] = earlier
            taken.add(earlier)
    return pairs


def _states(building: Building) -> dict[Member, _State]:
    states = {}
    for member, assessment, result in building.elements():
        forecast, estimate = building.plan.forecasts[member], result.estimate
        design_life = find_design_life(assessment.inventory, member.element_id, estimate)
        amounts = (known_amount(forecast.totals.get(name, 0.0), forecast.lacks(name)) for name in (COST, CARBON))
        cost, carbon = (None if each is None else float(f"{each:.6g}") for each in amounts)
        states[member] = _State(
            assessment.inventory.group_label(member.element_id),
            result.estimated_life,
            design_life.years if design_life else None,
            tuple((each.layer.name, each.estimated_life) for each in estimate.solids if each.layer),
            due_year(result),
            cost,
            carbon,
        )
    return states


def _element_rows(now: Building, before: Building) -> list[HtmlRow]:
    new, old, pairs = _states(now), _states(before), _pairs(now, before)
    like: dict[tuple[int, str, float | None, float | None, str], list[tuple[_State, _State]]] = defaultdict(list)
    for member, state in new.items():
        if member not in pairs:
            like[1, state.label, None, state.life, ""].append((state, state))
        elif (earlier := old[pairs[member]]) != state:
            like[0, state.label, earlier.life, state.life, _other_changes(state, earlier)].append((state, earlier))
    for member in old.keys() - pairs.values():
        like[2, old[member].label, old[member].life, None, ""].append((old[member], old[member]))
    rows: list[HtmlRow] = []
    for (kind, label, was, life, also), states in sorted(like.items(), key=lambda pair: (*pair[0][:2], repr(pair[0]))):
        lives = NOTHING if kind == 1 else life_cell(was), NOTHING if kind == 2 else life_cell(life)
        remarks = filter(None, (also, *_amount_changes(now, before, states)))
        rows.append((_KINDS[kind], label, count_cell(len(states)), *lives, " ".join(remarks)))
    return rows


def _other_changes(new: _State, old: _State) -> str:
    remarks = [f"Was {old.label}."] * (new.label != old.label)
    if new.design != old.design:
        was, is_now = (years_text(each) if each else "none" for each in (old.design, new.design))
        remarks.append(f"Design life {is_now}, was {was}.")
    if new.life == old.life:  # or else these go without saying
        remarks += ["Its layers or their lives differ."] * (new.layers != old.layers)
        remarks += [f"Due {new.due or 'unknown'}, was {old.due or 'unknown'}."] * (new.due != old.due)
    return " ".join(remarks)


def _amount_changes(now: Building, before: Building, pairs: list[tuple[_State, _State]]) -> Iterator[str]:
    """Describe the change in cost and carbon of all the elements of a row together."""
    for label, name, field in (("Cost", COST, "cost"), ("Carbon", CARBON, "carbon")):
        texts = []
        for building, states in zip((now, before), zip(*pairs, strict=True), strict=True):
            amounts = [getattr(each, field) for each in states]
            unit = unit_of(building.plan.study, name)
            texts.append("unknown" if None in amounts else f"{amount_text(sum(amounts))} {unit}".strip())
        if any(getattr(new, field) != getattr(old, field) for new, old in pairs):
            yield f"{label} {texts[0]}, was {texts[1]}."


def _finding_rows(now: Building, before: Building) -> list[HtmlRow]:
    def tally(groups: list[FindingGroup]) -> Counter[tuple[str, str, bool]]:
        counts: Counter[tuple[str, str, bool]] = Counter()
        for group in groups:
            if group.first.kind is not FindingKind.EMBEDDED:  # the earlier issue's solids are not searched
                text = f"{kind_title(group.first.kind)}. {group.first.message}"
                counts[group.label, text, group.first.note is not None] += len(group.findings)
        return counts

    new, old = tally(now.findings), tally(before.findings)
    rows: list[HtmlRow] = []
    gone = old - new
    for (label, text, is_accepted), count in (new - old).items():
        switched = min(count, gone[label, text, not is_accepted])
        gone[label, text, not is_accepted] -= switched
        for change, number in (("Accepted" if is_accepted else "Reopened", switched), ("New", count - switched)):
            rows += [(change, label, count_cell(number), text)] * bool(number)
    return rows + [("Gone", label, count_cell(count), text) for (label, text, _), count in (+gone).items()]
