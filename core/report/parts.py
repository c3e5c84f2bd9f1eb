"""The plan's parts with their sizes, what is totalled apart, and what is out of scope."""

from collections import Counter, defaultdict

from ..display.parts import PartList, due_text, out_of_scope, part_name, size_text
from ..method.inputs.impacts import CARBON, COST, INDICATORS
from ..support.wording import sentence
from .content import Building
from .figures import NOTHING, amount_cell, amount_unit, count_cell, life_cell, sum_cell
from .markup import Content, note, small, tag
from .tables import Cell, HtmlColumn, HtmlRow, table


def parts_table(building: Building, listed: PartList) -> Content:
    plan, study = building.plan, building.plan.study
    amounts = [name for name in (COST, CARBON) if any(each.totals.get(name) for each in listed.parts)]
    columns = [
        HtmlColumn("Role", 11),
        HtmlColumn("Size", 11, True),
        HtmlColumn("Every" if listed.title == "Upkeep" else "Life", 7, True, "years"),
        HtmlColumn("Due", 22, True),
    ]
    columns += [
        HtmlColumn(INDICATORS[name].label, 12, True, amount_unit(study, name), is_summed=True) for name in amounts
    ]
    rows: list[HtmlRow] = [
        (
            Cell((part_name(plan, part), small(f"{part.kind or 'Element'}, {len(part.members):,} no."))),
            part.role.label,
            Cell(size_text(part), part.size),
            life_cell(part.life),
            Cell(due_text(plan, part), part.first_at),
            *(
                amount_cell(part.totals.get(name), name not in part.totals and bool(part.times.any()))
                for name in amounts
            ),
        )
        for part in listed.parts
    ]
    name = HtmlColumn("Part", 100 - sum(each.width for each in columns))
    is_partial = any(each.size and each.unmeasured for each in listed.parts)
    return (
        tag("h3", listed.title),
        tag("p", listed.remark) if listed.remark else None,
        table(f"{listed.title}, by part", (name, *columns), rows),
        note("+ Some of these parts have no size, and are not in the figure.") if is_partial else None,
    )


def apart_table(building: Building) -> Content:
    plan = building.plan
    if not plan.apart:
        return None
    rows: list[HtmlRow] = [
        (
            role.label,
            count_cell(summary.element_count),
            amount_cell(summary.replacements.sum()),
            *(sum_cell(summary.totals.get(name), bool(summary.lacking[name])) for name in (COST, CARBON)),
        )
        for role, summary in plan.apart.items()
    ]
    figures = [HtmlColumn(INDICATORS[name].label, 18, True, amount_unit(plan.study, name)) for name in (COST, CARBON)]
    columns = (
        HtmlColumn("Beside the building", 28),
        HtmlColumn("Elements", 18, True),
        HtmlColumn("Replacements", 18, True),
        *figures,
    )
    return table("Totals beside the building", columns, rows)


def out_of_scope_table(building: Building) -> Content:
    by_cause: dict[str, Counter[str]] = defaultdict(Counter)
    for (because, label), count in out_of_scope(building.plan).items():
        by_cause[because][label] += count
    rows: list[HtmlRow] = [
        (label or NOTHING, count_cell(count), sentence(because))
        for because, labels in by_cause.items()
        for label, count in labels.most_common()
    ]
    if not rows:
        return None
    columns = (HtmlColumn("Element", 40), HtmlColumn("No.", 8, True), HtmlColumn("Why", 52))
    return (
        tag("h3", "Out of scope"),
        tag("p", "These are in no count, finding or plan."),
        table("Out of scope", columns, rows),
    )
