"""The selection's cost, carbon and maintenance."""

from collections import Counter, defaultdict

from bpy.types import UILayout

from ..core.display.rates import RateRow, figure_text, rate_rows
from ..core.fields.table import FIELDS
from ..core.method.inputs import keys
from ..core.method.inputs.impacts import CARBON, COST, Per
from ..core.method.plan.forecasts import GapKind, Member, Plan
from ..core.support.wording import sentence
from ..scene.awaited import Planned
from ..scene.choices import TARGET_NOUNS
from ..scene.snapshot import Snapshot
from .plan import ask_plan
from .widgets import Aim, button, pair, paragraph, value_row

_GAPS_SHOWN = 3


def draw_rates(layout: UILayout, latest: Snapshot, selected: tuple[int, ...], subject_id: int, aimed: Aim) -> None:
    if subject_id in latest.inventory.elements and (planned := ask_plan(layout, latest)):
        _draw_outlook(layout.box().column(align=True), planned, selected)
    if aimed.subject_ids and aimed.kind in FIELDS[keys.IMPACTS].on:
        draw_adding(layout, aimed)
        aimed.point(button(layout, "give_product", icon="IMPORT"))
        button(layout, "save_product_type", icon="EXPORT")
    result = latest.assessment.results.get(subject_id)
    if result and len(result.estimate.solids) > 1 and (name := result.estimate.rated.name):
        paragraph(layout, f"A rate for the whole element is paid when its {name} is replaced.")
        if aimed.subject_ids:
            value_row(layout, latest, aimed, keys.RATED_PART)
    rows = latest.keep(("rates", subject_id), lambda: rate_rows(latest.inventory, subject_id))
    if rows and len(selected) > 1:
        layout.label(text="Of the active one:")
    products: dict[object, list[RateRow]] = defaultdict(list)
    for row in rows:  # the modules of one product's carbon share a box
        is_carbon = row.typed.get("indicator") == CARBON and row.source.startswith(
            ("Generic", "After generic", "Declaration")
        )
        products[(row.holder_id, row.part, row.source) if is_carbon else row.identifier].append(row)
    for first, *others in products.values():
        _draw_rate(layout.box().column(align=True), latest, first, others)


def draw_adding(layout: UILayout, aimed: Aim) -> None:
    row = layout.row(align=True)
    aimed.point(button(row, "set_rate", text="Rate", icon="ADD"))
    aimed.point(button(row, "set_maintenance", text="Maintenance", icon="ADD"))


def _draw_outlook(box: UILayout, planned: Planned, selected: tuple[int, ...]) -> None:
    plan, study = planned.plan, planned.plan.study

    def outlook() -> tuple[list[tuple[str, str]], list[str]]:
        members = [Member(0, id_) for id_ in planned.source.inventory.with_pieces(selected)]
        members = [each for each in members if each in plan.forecasts]
        summary, forecasts = plan.summarise(members), dict.fromkeys(plan.forecasts[each] for each in members)
        count = float(summary.replacements.sum()) if any(each.life for each in forecasts) else None
        return [
            ("Replacements", figure_text(count)),
            (
                "Cost, discounted" if study.discount_rate else "Cost",
                figure_text(summary.present_cost, study.unit(COST)),
            ),
            ("Carbon", figure_text(summary.totals.get(CARBON), "kg")),
            *(("Quantity", figure_text(size, str(per))) for per, size in _quantities(plan, members).items()),
        ], list(
            dict.fromkeys(
                gap.message for each in forecasts for gap in each.gaps if gap[:2] != (GapKind.NO_FIRST_RATE, COST)
            )
        )

    figures, gaps = planned.source.keep(("outlook", selected), outlook)
    paragraph(box, f"The selection, {study.start} to {study.years[-1]}", inset=12)
    for label, figure in figures:
        pair(box, label, figure, inset=12)
    for gap in gaps[:_GAPS_SHOWN]:
        paragraph(box, gap, icon="INFO", inset=12)


def _quantities(plan: Plan, members: list[Member]) -> Counter[Per]:
    """Add up the quantities that the rates of whole elements are multiplied by."""
    sizes: Counter[Per] = Counter()
    for member in members:
        lines = plan.forecasts[member].lines
        sizes.update(
            {each.impact.per: each.quantity for each in lines if not each.layer and each.impact.per != Per.ITEM}
        )
    return sizes


def _draw_rate(box: UILayout, latest: Snapshot, rate: RateRow, others: list[RateRow]) -> None:
    row, holder = box.row(align=True), latest.inventory.subjects[rate.holder_id]
    paragraph(row, rate.label, inset=52)
    edit = button(
        row, "set_maintenance" if rate.is_activity else "set_rate", text="", icon="GREASEPENCIL", emboss=False
    )
    edit.subject_id, edit.replacing = rate.holder_id, rate.identifier
    if not (rate.kept_in or others):
        button(row, "remove_rate", text="", icon="X", emboss=False).rate = rate.identifier
    paragraph(box, rate.text, inset=12)
    for other in others:
        paragraph(box, f"{sentence(other.label.removeprefix('Carbon, '))}: {other.text}", inset=12)
    origin = box.column(align=True)
    origin.active = False
    said = (
        f"On {TARGET_NOUNS[holder.kind]} {holder.label}" + f", for its {rate.part}" * bool(rate.part),
        rate.source,
        rate.kept_in,
    )
    paragraph(origin, ". ".join(filter(None, said)), inset=12)
