"""The building's carbon by module, where it lies, and what was assumed."""

from collections import Counter, defaultdict

from ..actions.carbon import assumptions_in_use
from ..display.carbon import carbon_notes, module_rows
from ..library.generic_products import GUESSED
from ..method.inputs import keys
from ..method.inputs.carbon import A1_A3, ASSUMPTIONS, BEYOND, REPLACING, assumptions_of
from ..method.plan.carbon import module_amounts
from ..method.plan.prices import slot_name, slot_of
from .content import Building
from .figures import amount_cell, amount_text, unknown
from .markup import Content, Section, note, small, tag
from .tables import Cell, HtmlColumn, HtmlRow, table

_UNIT, _PARTS_SHOWN = "kg CO₂e", 8


def carbon_section(building: Building) -> Section | None:
    account, study = building.carbon, building.plan.study
    if not account.modules:
        return None
    introduction = (
        f"This is the carbon in the products: making them and renewing them for {study.period} years"
        f"{', then disposing of them' * account.has_end_of_life}. Energy in use is not included,"
        " and neither is anything that the model does not show."
    )
    rows: list[HtmlRow] = [
        (
            module,
            Cell(tag("b", label)) if not module else label,
            *(unknown() if each is None else amount_cell(each) for each in figures),
        )
        for module, label, *figures in module_rows(account)
    ]
    headings = ("In all", "Per m² of floor", "Per m² and year")
    columns = (
        HtmlColumn("Module", 10),
        HtmlColumn("Stage", 39),
        *(HtmlColumn(each, 17, True, _UNIT) for each in headings),
    )
    is_stated = any(each.setting(keys.FLOOR_AREA) for each in building.inventories)
    how = "as stated" if is_stated else "measured from the model"
    area = f"The floor area is {amount_text(account.floor_area)} m², {how}." if account.floor_area else ""
    remarks = "Modules are the stages of a product's life, as EN 15804 names them."
    if account.has_end_of_life:
        remarks += " Timber stores carbon in A1-A3 and gives it back in C3, so only the sum compares fairly."
    preset = f"Replacements are counted by the rule of {study.preset}. That shows no compliance with it." * bool(
        study.preset
    )
    content = [
        tag("p", " ".join((introduction, *carbon_notes(account)))),
        table("Carbon by module", columns, rows, has_filter=False),
        note(" ".join(filter(None, (area, remarks, preset)))),
        _largest(building),
        _assumptions(building),
    ]
    return Section("carbon", "Carbon", content)


def _largest(building: Building) -> Content:
    plan, sums = building.plan, defaultdict[str, Counter[str]](Counter)
    guessed = set()
    first_member = {plan.forecasts[each]: each for each in plan.members()}
    for forecast, count in Counter(plan.forecasts[each] for each in plan.members()).items():
        model, id_ = first_member[forecast]
        assessment = plan.assessments[model]
        for line in (*forecast.lines, *forecast.closing):
            slot = slot_of(assessment, id_, line.schedule.part)
            layers = assessment.inventory.elements[id_].build_up.layers
            name = slot_name(
                assessment,
                slot._replace(
                    layer=next((each for each in layers if each.name == line.layer and len(layers) > 1), slot.layer)
                ),
            )
            for module, kg in module_amounts([line]):
                sums[name][module if module in (A1_A3, REPLACING, BEYOND) else ""] += kg * count  # type: ignore[assignment]
                guessed |= {name} if GUESSED in line.impact.source else set()
    totals = {name: sum(kg for module, kg in each.items() if module != BEYOND) for name, each in sums.items()}
    rows: list[HtmlRow] = [
        (
            Cell((name, small("The product is a guess" * (name in guessed)))),
            *(amount_cell(each) for each in (sums[name][A1_A3], sums[name][REPLACING], totals[name])),
        )
        for name in sorted(totals, key=lambda each: -totals[each])[:_PARTS_SHOWN]
    ]
    columns = (
        HtmlColumn("Part", 49),
        *(HtmlColumn(each, 17, True, _UNIT) for each in ("Making it", "Replacing it", "All modules")),
    )
    return tag("h3", "The largest parts"), table("Carbon by part", columns, rows)


def _assumptions(building: Building) -> Content:
    used: dict[str, None] = {}
    for inventory in building.inventories:
        assumed = assumptions_of(inventory)
        for name in assumptions_in_use(inventory):
            label, _, unit = ASSUMPTIONS[name]
            used[f"{label[0].lower()}{label[1:]}, {assumed[name]:g} {unit}"] = None
    return note(f"Assumed where the model does not tell: {'; '.join(used)}.".replace(" %", "%")) if used else None
