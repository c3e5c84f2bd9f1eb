"""A subject's history as a list, and its condition as a chart."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from ..actions.criteria import Observation, observation_of
from ..actions.entries import EntryKind, entry_id, kept_by_others
from ..method.inputs import keys
from ..method.inputs.history import NOT_SCORED, Criterion, DatedBy, Inspection, Replacement, Trigger, Urgency, Verdict
from ..method.inputs.inventory import Inventory
from ..method.inputs.readings import Series, moment_of
from ..method.inputs.recorded import (
    groups_of,
    inspections_of,
    parts_named_by,
    readings_of,
    replacements_of,
    triggers_for,
)
from ..method.lives.assessment import Assessment
from ..method.lives.condition import first_record_day, reaching_inspections
from ..method.numbers.years import year_of
from ..support.messages import Message
from ..support.text import squash
from ..support.wording import counted, sentence, years_text
from .explanation import holder_text

_MOST_POINTS = 120  # of one criterion: more than a small chart can show

Mark = tuple[float, float]  # a year with its fraction, and a share of life left


class Entry(NamedTuple):
    id: str  # for `correct_inspection` and `delete_entry`
    kind: EntryKind
    subject_id: int  # the subject asked for, or a group that it is in
    day: date  # for readings, the last
    title: str
    details: tuple[str, ...]
    unused_because: str = ""
    kept_in: str = ""  # where another tool keeps it: it can be corrected, but not moved or deleted
    observations: tuple[Observation, ...] = ()  # with the inspector and the note, what a correction starts from
    inspector: str = ""
    note: str = ""
    verdict: Verdict = Verdict()


class TriggerRow(NamedTuple):
    subject_id: int  # the one that states it
    trigger: Trigger
    title: str
    text: str


class Curve(NamedTuple):
    name: str
    points: tuple[Mark, ...]
    projected: tuple[Mark, ...]  # from the latest point to the end of life; empty if there is no estimated life
    maintenance: float | None  # the triggers, as shares
    replacement: float | None


class Chart(NamedTuple):
    first_year: int
    last_year: int
    now: float
    expected: tuple[Mark, ...]  # from new to the end of the estimated life; empty if nothing dates the part
    curves: tuple[Curve, ...]  # the governing criterion first
    end_of_life: float | None


def verdict_text(verdict: Verdict, currency: str) -> str:
    """Say what a surveyor concluded: `repair in 2028 for 450 EUR, urgent`."""
    act = (
        verdict.remedy or "act" * (verdict.act_in is not None),
        verdict.act_in and f"in {verdict.act_in}",
        verdict.cost is not None and f"for {verdict.cost:,.10g} {currency}".strip(),
    )
    said = (
        verdict.years_left is not None and f"{years_text(verdict.years_left)} left",
        " ".join(each for each in act if each),
        {Urgency.URGENT: "urgent", Urgency.LOW: "can wait"}.get(verdict.urgency or Urgency.NORMAL),
        verdict.photos and counted(len(verdict.photos), "photograph"),
    )
    return ", ".join(each for each in said if each)


def history_entries(assessment: Assessment, subject_id: int) -> list[Entry]:
    """List a history, newest first. An element's includes inspections of its assemblies, assets, systems and spaces."""
    inventory = assessment.inventory
    parts = ("", *parts_named_by(inventory, subject_id))
    entries = [
        _replacement_entry(subject_id, each, part)
        for part in parts
        for each in replacements_of(inventory, subject_id, part)
    ]
    entries += (entry for part in parts for entry in _inspection_entries(assessment, subject_id, part))
    entries += [_series_entry(inventory, subject_id, each) for each in readings_of(inventory, subject_id)]
    return sorted(entries, key=lambda entry: entry.day, reverse=True)


def _inspection_entries(assessment: Assessment, subject_id: int, part: str) -> Iterator[Entry]:
    inventory, as_of = assessment.inventory, assessment.as_of
    scale, result = inventory.setting(keys.CONDITION_SCALE), assessment.results.get(subject_id)
    judged = (result.named(part) or result.of(result.estimate.shortest)) if result else None
    first = first_record_day(inventory, judged.installation) if judged else date.min
    reaching = set(reaching_inspections(inventory, subject_id, first, as_of)) if result and not part else None

    def unused_because(holder_id: int, inspection: Inspection) -> str:
        if inspection.day > as_of:
            return Message("unused-after-as-of")
        if inspection.day < first:
            return Message("unused-before-installation")
        if reaching is not None and (holder_id, inspection) not in reaching:
            return Message("unused-superseded")
        is_scored = not inspection.verdict.is_empty or any(
            each.share(scale) is not None for each in inspection.criteria
        )
        return "" if is_scored else Message("unused-without-scale")

    for holder_id in (subject_id, *(groups_of(inventory, subject_id) if result and not part else ())):
        of = (
            f" of {part}" * bool(part)
            if holder_id == subject_id
            else f" of {holder_text(inventory, holder_id, subject_id)}"
        )
        for inspection in inspections_of(inventory, holder_id, part):
            scores = (criterion.text(scale) for criterion in inspection.criteria if criterion.value != NOT_SCORED)
            verdict = sentence(verdict_text(inspection.verdict, inventory.currency))
            details = (*scores, verdict, inspection.inspector and f"By {inspection.inspector}", inspection.note)
            yield Entry(
                entry_id(holder_id, EntryKind.INSPECTION, inspection, part),
                EntryKind.INSPECTION,
                holder_id,
                inspection.day,
                f"Inspection{of}",
                tuple(filter(None, details)),
                unused_because(holder_id, inspection),
                kept_by_others(inventory, holder_id, EntryKind.INSPECTION, inspection, part),
                tuple(observation_of(each) for each in inspection.criteria if each.value != NOT_SCORED),
                inspection.inspector,
                inspection.note,
                inspection.verdict,
            )


def _replacement_entry(subject_id: int, replacement: Replacement, part: str) -> Entry:
    kind, life, reference = EntryKind.REPLACEMENT, replacement.actual_life, replacement.reference_life
    assumed = ", from an assumed date" if replacement.dated_by is DatedBy.ASSUMED else ""
    lasted = f"The old part lasted {years_text(life)}{assumed}" if life else "The old part had no date"
    expected = f"Its reference life was {years_text(reference)}" if reference else ""
    id_ = entry_id(subject_id, kind, replacement, part)
    details = tuple(filter(None, (lasted, expected, replacement.note)))
    return Entry(
        id_,
        kind,
        subject_id,
        replacement.day,
        f"{part} replaced" if part else "Replaced",
        details,
        note=replacement.note,
    )


def _series_entry(inventory: Inventory, subject_id: int, series: Series) -> Entry:
    kind, details = EntryKind.READINGS, [f"{counted(len(series.timestamps), 'reading')} from {series.span_text}"]
    if series.gauge:
        details.append(f"Latest {series.values[-1]:g} ({series.gauge.text})")
    elif series.utilization is not None:
        details.append(f"Running {series.utilization * 100:.3g}% of the time")
    unused = "" if series.gauge or series.utilization else Message("unused-never-running")
    day, kept_in = moment_of(series.timestamps[-1]).date(), kept_by_others(inventory, subject_id, kind, series)
    id_ = entry_id(subject_id, kind, series)
    return Entry(id_, kind, subject_id, day, series.name, tuple(details), unused, kept_in)


def trigger_rows(inventory: Inventory, subject_id: int) -> list[TriggerRow]:
    """List the triggers that apply to an element, wherever they are stated, or those that another subject states."""
    triggers = [(subject_id, trigger) for trigger in inventory.content(keys.TRIGGERS, subject_id) or ()]
    if subject_id in inventory.elements:
        triggers = list(triggers_for(inventory, subject_id).values())
    rows = []
    for holder_id, trigger in triggers:
        levels = (("maintain", trigger.maintenance), ("replace", trigger.replacement))
        calls = ", ".join(f"{verb} at {Criterion('', level, trigger.basis).figure}" for verb, level in levels if level)
        origin = "" if holder_id == subject_id else f", from {holder_text(inventory, holder_id, subject_id)}"
        text = f"{calls[0].upper()}{calls[1:]} ({trigger.basis.text}){origin}"
        rows.append(TriggerRow(holder_id, trigger, trigger.name or "Any criterion", text))
    return rows


def history_chart(assessment: Assessment, element_id: int, part: str = "") -> Chart | None:
    """Chart an element's condition. Return None until the part that is there now has a usable score or reading."""
    inventory, whole = assessment.inventory, assessment.result_of(element_id)
    result = whole.named(part) or whole.inspected
    if not (result.condition and result.condition.tracks):
        return None
    life, now, triggers = result.part.estimated_life, year_of(assessment.as_of), triggers_for(inventory, element_id)
    # The date of an old building would squeeze the chart, and says little of a part that is still in service.
    is_far = (
        life
        and result.start
        and result.installation
        and result.installation.is_assumed
        and now - result.start > 2 * life
    )
    start = None if is_far else result.start
    expected = ((start, 1.0), (start + life, 0.0)) if life and start is not None else ()
    curves = []
    for track in result.condition.tracks:
        stride = -(-len(track.points) // _MOST_POINTS)
        points = tuple((year_of(each.day), each.share) for each in track.points[::-stride][::-1])
        projected = (points[-1], (track.end_of_life(life), 0.0)) if life else ()
        maintenance = replacement = None
        if stated := triggers.get(squash(track.name)) or triggers.get(""):
            levels = (stated[1].maintenance, stated[1].replacement)
            maintenance, replacement = (Criterion("", level, stated[1].basis).share() for level in levels)
        curves.append(Curve(track.name, points, projected, maintenance, replacement))
    marks = [*expected, *(mark for curve in curves for mark in (*curve.points, *curve.projected))]
    years = [now, *(year for year, _ in marks)]
    return Chart(int(min(years)), int(max(years)) + 1, now, expected, tuple(curves), result.condition.end_of_life)
