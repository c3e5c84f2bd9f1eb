"""The schedule: the life of every kind of element, with the inputs that give it. Like elements are one record."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..display.explanation import content_text, holder_text, span_text
from ..fields.table import FIELDS
from ..ifc.classes import COVERING, RAILING
from ..method.inputs import keys
from ..method.inputs.factors import FACTOR_OF_GRADE, FACTORS
from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.roles import ClassGroup, Role
from ..method.inputs.weather import SOURCE
from ..method.lives.assessment import Assessment
from ..method.lives.design_lives import part_design_lives
from ..method.lives.estimate import Estimate, Part
from ..method.lives.inputs_search import Input
from ..method.lives.results import PartResult
from ..method.numbers.years import calendar_year
from ..method.plan.groups import GROUPINGS
from .content import Building
from .figures import NOTHING, count_cell, life_cell, life_text, name_cell, unknown, years_span
from .inspections import inspections_table
from .markup import Content, Section, note, ours, small, tag
from .tables import Cell, HtmlColumn, HtmlRecord, HtmlRow, record_table, table

_ROLES = {
    ClassGroup.FRAME: "Foundations and frame",
    ClassGroup.WALL: "Walls",
    ClassGroup.FLOOR: "Floors and stairs",
    ClassGroup.ROOF: "Roofs",
    ClassGroup.ROOFING: "Roofs",
    ClassGroup.FACADE: "Windows and façade",
    ClassGroup.DOOR: "Doors",
    ClassGroup.FINISH: "Finishes",
    ClassGroup.FITTING: "Fittings",
    ClassGroup.FURNITURE: "Furniture",
    ClassGroup.SERVICE: "Services",
    ClassGroup.OTHER: "Other elements",
}
_ORDER = {title: at for at, title in enumerate(_ROLES.values(), 1)}
_ROLES_OF_PARTS = (ClassGroup.FRAME, ClassGroup.FITTING, ClassGroup.OTHER)
_FACTORS = {key: factor for factor in FACTORS for key in (factor.key, factor.grade_key)}
_COLUMNS = (
    HtmlColumn("Element", 20),
    HtmlColumn("No.", 5, is_number=True),
    HtmlColumn("Role", 10),
    HtmlColumn("Target", 7, True, "years"),
    HtmlColumn("Reference", 9, True, "years"),
    HtmlColumn("Factors", 9),
    HtmlColumn("Estimate", 8, True, "years"),
    HtmlColumn("Due", 8, is_number=True),
    HtmlColumn("Source of the reference life", 24),
)


class _Reason(NamedTuple):
    what: str
    value: str
    holder: str
    reason: str
    source: str


class _Part(NamedTuple):
    """A component as the schedule shows it. It holds no ids, so those that read alike are equal."""

    name: str
    reference: float | None
    factors: tuple[tuple[str, _Reason], ...]
    estimate: float | None
    spread: str
    source: str
    reason: _Reason | None
    role: Role
    design: float | None = None
    is_short: bool = False


class _Numbers(dict[_Reason, int]):
    """The numbers of the reasons, in the order in which they first appear."""

    def mark(self, reason: _Reason | None) -> Content:
        # In brackets, or 0.9 with reason 2 would read as a square.
        return reason and tag("sup", f"[{self.setdefault(reason, len(self) + 1)}]")


def schedule_section(building: Building) -> Section:
    like: dict[tuple[str, str, tuple[_Part, ...]], list[list[PartResult]]] = defaultdict(list)
    names: dict[str, Cell] = {}
    parts_of = cache(lambda model, estimate: [_part(building.inventories[model], each) for each in estimate.solids])
    for member, assessment, result in building.elements():
        model, id_ = member
        parts = _with_design_lives(assessment.inventory, id_, result.estimate, parts_of(model, result.estimate))
        # A layer that occurs twice, as in a partition, is listed once.
        listed = dict(zip(parts, map(result.of, result.estimate.solids), strict=True))
        if result.estimated_life is None:  # a list of layers with no life would say nothing
            remark = "Its parts are listed on their own" if building.plan.forecasts[member].is_counted_in_pieces else ""
            listed = {max(parts, key=lambda each: each.design or 0)._replace(name="", source=remark): result.first_due}
        if (label := assessment.inventory.group_label(id_)) not in names:
            names[label] = name_cell(assessment.inventory, id_)
        like[_heading(assessment, id_), label, tuple(listed)].append(list(listed.values()))
    if not like:
        return Section("schedule", "Schedule of service lives", tag("p", "The model has no elements."))
    headings, numbers = {heading for heading, *_ in like}, _Numbers()
    prefix = "Not classified: " if headings - _ORDER.keys() else ""
    ordered = sorted(like.items(), key=lambda row: (_ORDER.get(row[0][0], 0), *map(_natural, row[0][:2]), -len(row[1])))
    records = [
        HtmlRecord(list(_rows(names[label], parts, dues, numbers)), prefix * (heading in _ORDER) + heading)
        for (heading, label, parts), dues in ordered
    ]
    by_kind = "What has no classification" if prefix else "The model has no classification, so it"
    inspections = inspections_table(building)
    content = [
        tag(
            "p",
            "A reference life is how long a product typically lasts. The factors adjust it to this building, and"
            " multiplied together they give the estimate. The target is the design life that the part has to meet. ",
            (f"{by_kind} is grouped by kind of element. ", ours()) if headings & _ORDER.keys() else None,
        ),
        note(
            "Factors: ",
            ", ".join(f"{each.letter}\u00a0{each.label.lower()}" for each in FACTORS),
            "; U\u00a0utilization. One that is not shown is 1. Numbers in brackets refer to the reasons that follow."
            " Figures under an estimate are the range that holds 8 cases in 10. ▼ falls short of its target.",
            " A due year that follows an inspection is explained under the table." if inspections else None,
        ),
        _table(records, any(each.due is not None for found in like.values() for dues in found for each in dues)),
        inspections,
        (tag("h3", "Reasons"), _reasons(numbers)) if numbers else None,
    ]
    return Section("schedule", "Schedule of service lives", content)


def _table(records: Sequence[HtmlRecord], is_dated: bool) -> Content:
    """Make the schedule's table. Where nothing has a date, the names get the width of that column."""
    if is_dated:
        return record_table("Schedule of service lives", _COLUMNS, records)
    names, *figures, due, source = _COLUMNS
    columns = (names._replace(width=names.width + due.width), *figures, source)
    undated = [each._replace(rows=[(*row[:-2], row[-1]) for row in each.rows]) for each in records]
    return record_table("Schedule of service lives", columns, undated)


def _natural(text: str) -> list[str]:
    """Return a sort key that puts 2.9 before 2.10."""
    return [part.zfill(12) if part.isdigit() else part.casefold() for part in re.split(r"(\d+)", text)]


def _heading(assessment: Assessment, element_id: int) -> str:
    inventory, element = assessment.inventory, assessment.inventory.elements[element_id]
    codes = (
        f"{FIELDS[key].label} {code}"
        for key in (keys.UNIFORMAT_CODE, keys.OMNICLASS_CODE)
        if (code := inventory.content(key, element_id, element.type_id))
    )
    # Tiles on a bathroom wall are cladding to IFC, but nobody would look for them under the façade.
    is_lining = inventory.subjects[element_id].ifc_class == COVERING and element.class_group is ClassGroup.FACADE
    is_lining = is_lining and not assessment.results[element_id].estimate.exposure.is_outer
    # A mullion belongs with its curtain wall, and a stringer with its stair. Railings stay together.
    is_part = element.class_group in _ROLES_OF_PARTS and inventory.subjects[element_id].ifc_class != RAILING
    roles = (inventory.elements[id_].class_group for id_ in inventory.assemblies(element) if is_part)
    role = (
        ClassGroup.FINISH
        if is_lining
        else next((each for each in roles if each is not ClassGroup.OTHER), element.class_group)
    )
    return GROUPINGS["classification"](assessment, element_id) or next(codes, _ROLES[role])


def _part(inventory: Inventory, part: Part) -> _Part:
    name, life, spread = part.layer.name if part.layer else "", part.life, part.spread
    if life is None:
        return _Part(name, None, (), None, "", "", None, part.role)
    factors = tuple((_factor_text(each), _reason(inventory, each)) for each in part.factors)
    source = life.value.source or (f"The model, in {life.value.stored_in}" if life.value.foreign else "None named")
    return _Part(
        name,
        part.reference_life,
        factors,
        part.estimated_life,
        span_text(spread.p10, spread.p90) if spread and not spread.is_certain else "",
        f"Stated estimate. {source}" if life.key == keys.STATED_LIFE else source,
        _reason(inventory, life) if life.value.reason else None,
        part.role,
    )


def _factor_text(used: Input) -> str:
    letter = _FACTORS[used.key].letter if used.key in _FACTORS else "U"
    return f"{letter}\u00a0{'÷' if used.divides else ''}{used.number.likely:.3g}"


def _reason(inventory: Inventory, used: Input) -> _Reason:
    factor = _FACTORS.get(used.key)
    what = f"{factor.letter} {factor.label}" if factor else FIELDS[used.key].label if used.key in FIELDS else "Life"
    value = content_text(used.key, used.value.content if used.key in FACTOR_OF_GRADE else used.number)
    is_own = inventory.subjects[used.subject_id].kind is Kind.OCCURRENCE
    holder = "the element or its assembly" if is_own else holder_text(inventory, used.subject_id)
    holder += f", for its {used.part}" * bool(used.part)
    # Each element has its own figures, which would give each its own row.
    reason = (
        "The driving rain that reaches it, beside the site's mean" if used.value.source == SOURCE else used.value.reason
    )
    return _Reason(what, value, holder[0].upper() + holder[1:], reason, used.value.source)


def _with_design_lives(inventory: Inventory, element_id: int, estimate: Estimate, parts: list[_Part]) -> list[_Part]:
    targets = {
        each.part: each
        for each in sorted(part_design_lives(inventory, element_id, estimate), key=lambda each: each.years)
    }
    return [
        shown._replace(design=target.years, is_short=(target.margin or 0) < 0)
        if (target := targets.get(part))
        else shown
        for part, shown in zip(estimate.solids, parts, strict=True)
    ]


def _rows(
    name: Cell, parts: Sequence[_Part], found: Sequence[Sequence[PartResult]], numbers: _Numbers
) -> Iterator[HtmlRow]:
    """`found` has the results of these parts for each of the like elements."""
    dues = [_due(results) for results in zip(*found, strict=True)]
    if len(parts) == 1:
        *figures, source = _cells(parts[0], numbers)
        yield name, count_cell(len(found)), parts[0].role.label, *figures, dues[0], source
        return
    at, shortest = min(
        enumerate(parts), key=lambda each: (each[1].role is Role.DECORATION, each[1].estimate or float("inf"))
    )
    # The heading row has nothing to show but what it sorts by.
    design, reference, life, due = (
        Cell("", each) for each in (shortest.design, shortest.reference, shortest.estimate, dues[at].order)
    )
    yield name, count_cell(len(found)), "", design, reference, "", life, due, ""
    for part, due in zip(parts, dues, strict=True):
        *figures, source = _cells(part, numbers)
        yield part.name or "Unnamed layer", "", part.role.label, *figures, due, source


def _due(results: Sequence[PartResult]) -> Cell:
    if not (years := [calendar_year(each.due) for each in results if each.due is not None]):
        return unknown()
    is_doubtful, undated = any(each.is_due_unless_replaced for each in results), len(results) - len(years)
    remark = "unless replaced" if is_doubtful else f"{undated:,} undated" * bool(undated)
    if all(each.part.is_enduring and not each.is_by_condition for each in results):
        remark = "to survey"  # a table's round figure for structure is no ground to rebuild it
    return Cell((years_span(min(years), max(years)).replace("–", "–\u200b"), small(remark)), min(years))


def _cells(part: _Part, numbers: _Numbers) -> list[Cell]:
    estimate = unknown()
    if part.estimate:
        life = life_text(part.estimate)
        figure = tag("b.short", "▼\u00a0", life) if part.is_short else tag("b", life)
        estimate = Cell((figure, small(part.spread)), part.estimate)
    source = Cell(tag("span.source", part.source, numbers.mark(part.reason)))
    factors = [(tag("span.factor", text, numbers.mark(reason)), " ") for text, reason in part.factors]
    design = life_cell(part.design) if part.design else Cell(NOTHING)
    return [design, life_cell(part.reference), Cell(factors or NOTHING), estimate, source]


def _reasons(numbers: _Numbers) -> Content:
    widths = {"Input": 20, "Value": 14, "Stated on": 24, "Why": 36}
    columns = (HtmlColumn("No.", 6, True), *(HtmlColumn(heading, width) for heading, width in widths.items()))
    rows: list[HtmlRow] = []
    for (what, value, holder, reason, source), number in numbers.items():
        why = Cell((reason or tag("span.unknown", "No reason given"), small(source)))
        rows.append((count_cell(number), what, value, holder, why))
    return table("Reasons", columns, rows)
