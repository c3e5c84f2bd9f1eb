"""The import of inspections, replacements and readings from rows."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from datetime import UTC, date
from enum import StrEnum
from typing import TypeVar

from ...actions.criteria import Observation, parse_measure, read_observation, typed_basis
from ...actions.entries import edit_records
from ...actions.replacements import refuse_future_replacement, replacement_on
from ...fields.table import FIELDS
from ...method.inputs import keys
from ...method.inputs.history import OVERALL, Criterion, DatedBy, Inspection, Replacement, sorted_criteria
from ...method.inputs.readings import ReadingKind, Series, timestamp_of
from ...method.inputs.recorded import inspections_of, readings_of, replacements_of
from ...method.inputs.scales import Gauge
from ...method.inputs.values import Edit, Value
from ...method.lives.age import find_installation
from ...method.numbers.notation import parse_life
from ...support.messages import Message, Refusal
from ...support.text import one_line, squash
from ...support.wording import counted
from ...tables.timestamps import parse_moment, to_utc
from .import_log import ImportLog
from .marks import as_number, is_from_model, is_unedited
from .matching import RowMatcher
from .rows import Row

_Option = TypeVar("_Option", bound=StrEnum)
_Changed = tuple[str, str, str]  # a label, the old text and the new


def import_inspection(log: ImportLog, matcher: RowMatcher, row: Row, subject_ids: Sequence[int]) -> None:
    """Import a row's scores. A table with several columns of scores has them as `score:<criterion>`."""
    for key in (each for each in row.cells if each.partition(":")[0] == "score" and row.has(each)):
        with log.cell(row, key):
            if not row.has("inspected"):
                raise Refusal("score-needs-date")
            day, typed = row.day("inspected"), _observation(row, key)
            for id_ in matcher.holders(subject_ids, FIELDS[keys.INSPECTIONS].on):
                with log.cell(row, key):
                    _import_criterion(log, row, key, id_, day, typed)


def _observation(row: Row, key: str) -> Observation:
    as_new, limit = (row.figures(each) if row.has(each) else "" for each in ("as_new", "limit"))
    name, unit = key.partition(":")[2] or row.text("criterion"), row.text("unit")
    value = row.figures(key) if as_new or limit or unit else row.text(key)
    scale = row.text("scale") if row.has("scale") else row.units(key).scale
    return Observation(value, name, scale, unit, as_new, limit)


def inspection_marks(day: date, typed: Observation, inspector: str, note: str) -> dict[str, tuple[str, str]]:
    score = " ".join(map(as_number, (typed.value, *typed[2:])))
    cells = {"score": score, "day": str(day), "inspector": inspector, "note": note}
    name = squash(typed.name or OVERALL)
    return {cell: (f"{day} {cell} {name * (cell in ('score', 'day'))}", text) for cell, text in cells.items()}


def score_marks(row: Row, key: str) -> dict[str, tuple[str, str]]:
    return inspection_marks(row.day("inspected"), _observation(row, key), row.text("inspector"), row.text("note"))


def replacement_marks(replacement: Replacement) -> dict[str, tuple[str, str]]:
    """Return a mark for each attribute. An empty one has a mark too, as it must not clear what was entered since."""
    names = (each.name for each in fields(replacement))
    return {name: (f"replacement {name}", as_number(getattr(replacement, name)) or "-") for name in names}


def reading_mark(series: str, timestamp: int, value: float) -> tuple[str, str]:
    return f"{squash(series)} {timestamp}", as_number(value)


def series_mark(series: str, description: Iterable[object]) -> tuple[str, str]:
    """Return the mark of the cells that describe a series: its quantity, unit and limits."""
    return squash(series), " ".join(map(as_number, description))


def _import_criterion(log: ImportLog, row: Row, key: str, subject_id: int, day: date, typed: Observation) -> None:
    inventory, name = log.inventory, squash(typed.name or OVERALL)
    present = next((each for each in inspections_of(inventory, subject_id) if each.day == day), Inspection(day, ()))
    old = next((each for each in present.criteria if squash(each.name) == name), None)
    exported = score_marks(row, key)
    unedited = {cell for cell, mark in exported.items() if is_unedited(row, *mark)}
    if "day" in unedited and not old and is_from_model(inventory, row):
        edited = {cell for cell, (_, text) in exported.items() if text} - unedited
        if "score" in edited or (edited and not present.criteria):
            raise row.bad(key, Message("changed-since-export"))
        log.stale_count += 1
        if present.criteria:
            _put_inspection(log, row, subject_id, present, unedited, [])
        return
    if old and ("score" in unedited or (one_line(typed.value) == old.value and not any(typed[2:]))):
        log.stale_count += as_number(typed.value) != as_number(old.value)
        new = old
    else:
        if old and old.basis and not isinstance(old.basis, Gauge) and not any(typed[2:]):
            typed = typed._replace(scale=old.basis.text)
        new = read_observation(inventory, [subject_id], typed)
    log.claim(row, key, subject_id, (day, name), new.text())
    inspection = replace(present, criteria=sorted_criteria((*present.criteria, new)))
    _put_inspection(log, row, subject_id, inspection, unedited, [(new.name, _score_text(old), _score_text(new))])


def _put_inspection(
    log: ImportLog, row: Row, subject_id: int, inspection: Inspection, unedited: set[str], changes: list[_Changed]
) -> None:
    """Log an inspection with the row's inspector and note."""
    inventory, day = log.inventory, inspection.day
    for remark in ("inspector", "note"):
        was, now = getattr(inspection, remark), one_line(row.text(remark))
        # The rows of one inspection repeat these, so one that is edited must not be undone by the next.
        first = log.remarks.setdefault((subject_id, day, remark), one_line(was))
        is_settled = remark in unedited and (first or is_from_model(inventory, row))
        is_repeated = now in (first, was) or (one_line(was) != first and now in was.split("; "))
        if row.has(remark) and not is_settled and not is_repeated:
            now = now if one_line(was) == first else f"{was}; {now}"
            inspection = replace(inspection, **{remark: now})  # type: ignore[arg-type]
            changes.append((remark.capitalize(), was, now))
    for label, was, now in changes:
        if was != now:
            edit = edit_records(inventory, subject_id, keys.INSPECTIONS, add=[inspection])
            log.put(edit, (day, label), f"{label} on {day}", was, now)
            log.inspections.setdefault(day, {})[subject_id] = inspection


def _score_text(criterion: Criterion | None) -> str:
    return criterion.text().removeprefix(f"{criterion.name} ") if criterion else ""


def import_replacement(log: ImportLog, matcher: RowMatcher, row: Row, subject_ids: Sequence[int]) -> None:
    if not row.has("replaced"):
        return
    with log.cell(row, "replaced"):
        life = None
        if row.has("old_life"):
            with row.as_bad_cell("old_life"):
                life = parse_life(row.figures("old_life"), row.units("old_life").years or 1).likely
        new = Replacement(
            row.day("replaced"),
            row.day("old_installed") if row.has("old_installed") else None,
            _option(row, "dated_by", DatedBy) if row.has("dated_by") else DatedBy.ASSUMED,
            one_line(row.text("old_product")),
            life,
            one_line(row.text("note")),
        )
        for id_ in matcher.holders(subject_ids, FIELDS[keys.REPLACEMENTS].on):
            log.claim(row, "replaced", id_, ("replaced", new.day), _replacement_text(new))
            if edited := _as_edited(log, row, id_, new):
                _put_replacement(log, id_, edited)


def _as_edited(log: ImportLog, row: Row, element_id: int, typed: Replacement) -> Replacement | None:
    """Return the record with the model's version of each unedited cell, or None if the row has nothing new."""
    unedited = {name for name, mark in replacement_marks(typed).items() if is_unedited(row, *mark)}
    if old := _same_replacement(replacements_of(log.inventory, element_id), typed):
        kept = replace(typed, **{name: getattr(old, name) for name in unedited})
        log.stale_count += (kept.day, _replacement_text(kept)) != (typed.day, _replacement_text(typed))
        return kept if kept != old else None
    if "day" in unedited and is_from_model(log.inventory, row):
        if unedited < replacement_marks(typed).keys():
            raise row.bad("replaced", Message("changed-since-export"))
        log.stale_count += 1
        return None
    return typed


def _same_replacement(present: Sequence[Replacement], new: Replacement) -> Replacement | None:
    """Find the record that `new` stands for. A part is replaced once, so another date for it is a correction."""
    same_part = (each for each in present if new.installed and each.installed == new.installed)
    return next((each for each in present if each.day == new.day), None) or next(same_part, None)


def _put_replacement(log: ImportLog, element_id: int, new: Replacement) -> None:
    inventory = log.inventory
    old = _same_replacement(replacements_of(inventory, element_id), new)
    installation = find_installation(inventory, element_id)
    installed = installation.day if installation and not installation.is_assumed else None
    restarts = _restarts_clock(log, element_id, new.day, old, installed)
    if old is None or old.day != new.day:
        refuse_future_replacement(inventory, new.day)
    if not (new.installed or new.product):  # the row gives only the day, and the model knows the rest
        known = old or (replacement_on(log.whole, element_id, new.day, "", log.part) if restarts else new)
        new = replace(known, note=new.note or known.note, reference_life=new.reference_life or known.reference_life)
    was, now = _replacement_text(old), _replacement_text(new)
    if old and old.day == new.day and was == now:
        return
    if old and old.day != new.day:
        was = f"on {old.day}"
    edit = edit_records(inventory, element_id, keys.REPLACEMENTS, add=[new], remove=[old] if old else [])
    log.put(edit, new.day, f"Replacement on {new.day}", was, now)
    if restarts and installed != new.day:
        restart, label = Edit(element_id, keys.INSTALLATION_DATE, Value(new.day)), FIELDS[keys.INSTALLATION_DATE].label
        log.put(restart, keys.INSTALLATION_DATE, label, str(installed or ""), str(new.day))


def _restarts_clock(
    log: ImportLog, element_id: int, day: date, old: Replacement | None, installed: date | None
) -> bool:
    """Tell whether a replacement on that day, in place of the record `old`, dates the part that is there now."""
    present = replacements_of(log.inventory, element_id)
    is_latest = all(each.day < day for each in present if each is not old)
    is_outdated = installed is None or installed < day or (old is not None and installed == old.day)
    # A date that this very file gives stands, unless it came from an earlier replacement.
    is_given = log.is_edited(element_id, keys.INSTALLATION_DATE) and all(each.day != installed for each in present)
    return is_latest and is_outdated and not is_given


def _replacement_text(replacement: Replacement | None) -> str:
    if replacement is None:
        return ""
    life = replacement.reference_life
    parts = (replacement.product, f"installed {replacement.installed or 'on an unknown day'}", life and f"{life:.10g}")
    return one_line("; ".join(map(str, filter(None, (*parts, replacement.note)))))


def _option(row: Row, key: str, options: type[_Option]) -> _Option:
    for option in options:
        if squash(option) == squash(row.text(key)):
            return option
    raise row.bad(key, Message("not-one-of", text=row.text(key), options=", ".join(options)))


def import_readings(log: ImportLog, matcher: RowMatcher, rows: Iterable[tuple[Row, Sequence[int]]]) -> None:
    """Add the rows' readings to their series. All rows come at once, since a series has a row for each reading."""
    by_series: dict[tuple[int, str], list[Row]] = defaultdict(list)
    for row, subject_ids in rows:
        if row.has("reading"):
            with log.cell(row, "reading"):
                for id_ in matcher.holders(subject_ids, FIELDS[keys.READINGS].on):
                    by_series[id_, squash(row.text("series"))].append(row)
    for (id_, name), series_rows in by_series.items():
        old = next((each for each in readings_of(log.inventory, id_) if squash(each.name) == name), None)
        before = dict(zip(old.timestamps, old.values, strict=True)) if old else {}
        values, first = dict(before), series_rows[0]
        description = [first.text(key) for key in ("quantity", "unit", "as_new", "limit")]
        is_our_export, is_stale = is_from_model(log.inventory, first), False
        for row in series_rows:
            with log.cell(row, "reading"):
                with row.as_bad_cell("stamp"):
                    moment = parse_moment(row.text("stamp"), row.formats.day_first.get("stamp"))
                timestamp, value = timestamp_of(to_utc(moment, UTC, None)), parse_measure(row.figures("reading"))
                if is_unedited(row, *reading_mark(name, timestamp, value)) and (is_our_export or timestamp in before):
                    is_stale = is_stale or as_number(before.get(timestamp)) != as_number(value)
                else:
                    values[timestamp] = value
        log.stale_count += is_stale
        if not values:
            continue
        with log.cell(first, "series"):
            earlier, timestamps = old.gauge if old else None, tuple(sorted(values))
            is_settled = old is not None and is_unedited(first, *series_mark(name, description))
            typed = None if is_settled else typed_basis(_observation(first, "reading"), earlier)
            gauge = typed if isinstance(typed, Gauge) else earlier
            keeps_quantity = is_settled or not first.has("quantity")
            quantity = old.quantity if old and keeps_quantity else _option(first, "quantity", ReadingKind)
            series_name = old.name if old and is_settled else first.text("series")
            new = Series(series_name, quantity, timestamps, tuple(values[timestamp] for timestamp in timestamps), gauge)
            if new != old:
                edited = sum(values[timestamp] != value for timestamp, value in before.items())
                was = counted(len(before), "reading") if old else ""
                now = counted(len(values), "reading") + f", {edited} changed" * bool(edited)
                log.put(edit_records(log.inventory, id_, keys.READINGS, add=[new]), name, new.name, was, now)
