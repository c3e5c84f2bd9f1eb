"""The import of lives, factors, grades, dates and settings from rows."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ...actions.values import grade_word, own_value, set_value, was_replaced_after
from ...fields.kinds import Day, Grade, refuse_unstorable
from ...fields.number_kinds import Life, Number
from ...fields.table import Field
from ...method.inputs import keys
from ...method.inputs.inventory import Inventory
from ...method.inputs.values import Edit, Value
from ...method.numbers.distribution import Distribution, bounded
from ...method.numbers.notation import parse_life, time_unit
from ...support.library_paths import bare_names
from ...support.messages import Message, Refusal
from ...support.text import one_line
from .import_log import ImportLog
from .marks import EXPORTED, is_from_model, is_unedited
from .matching import RowMatcher
from .meanings import COLUMN_FIELDS, REASON, SOURCE
from .rows import Row


def import_values(
    log: ImportLog, matcher: RowMatcher, row: Row, subject_ids: Sequence[int], *, is_fallback: bool = False
) -> None:
    """Import a row's values. With `is_fallback`, leave alone those that another row has already given."""
    given = [key for key in row.cells if key in COLUMN_FIELDS and row.has(key)]
    if keys.CURRENCY in row.cells:  # a sign such as € is no placeholder, and beside a rate it is no setting
        given = [key for key in given if key != keys.CURRENCY]
        given += [keys.CURRENCY] * (log.inventory.project_id in subject_ids)
    if keys.REFERENCE_LIFE not in given and (row.has("lowest") or row.has("highest")):
        given.append(keys.REFERENCE_LIFE)
    if keys.REFERENCE_LIFE in given and keys.STATED_LIFE in given:  # one was typed beside the other, to replace it
        stated = log.inventory.stated(subject_ids[0]) if subject_ids else {}
        given = [key for key in given if _slot(key) != keys.REFERENCE_LIFE or key not in stated]
    for key in sorted(given, key=lambda each: each != keys.GRADE_SCALE):
        field = COLUMN_FIELDS[key]
        with log.cell(row, key):
            holders = matcher.holders(subject_ids, field.on)
            content = read_content(row, field)
            for id_ in holders:
                if not (is_fallback and log.is_claimed(id_, _slot(key))):
                    with log.cell(row, key):
                        _import_value(log, row, field, id_, content)


def read_content(row: Row, field: Field) -> Any:
    key = field.key
    if isinstance(field.kind, Day):
        return row.day(key)
    if isinstance(field.kind, Life):
        life = _life(row, key)
        if key == keys.REFERENCE_LIFE and (row.has("lowest") or row.has("highest")):
            lowest, highest = (_life(row, each) for each in ("lowest", "highest"))
            life = bounded(*(each.likely if each else None for each in (lowest, life, highest)))
        field.check(life)
        return life
    text = row.figures(key, can_be_large=False) if isinstance(field.kind, Number) else row.text(key)
    return field.parse(f"{text}%" if row.units(key).is_percent and not text.endswith("%") else text)


def _life(row: Row, key: str) -> Distribution | None:
    if not row.has(key):
        return None
    unit = row.units(key).years or (key in ("lowest", "highest") and row.units(keys.REFERENCE_LIFE).years) or 1
    if row.has("life_unit") and key != keys.DESIGN_LIFE:
        if not (named := time_unit(row.text("life_unit").replace("(s)", ""))):
            raise row.bad("life_unit", Message("not-a-time-unit", text=row.text("life_unit")))
        unit = named
    with row.as_bad_cell(key):
        return parse_life(row.figures(key), unit)


def exported_text(field: Field, content: Any) -> str:
    return field.text(bare_names(content) if field.key == keys.LIBRARIES else content)


def _slot(key: str) -> str:
    return keys.REFERENCE_LIFE if key == keys.STATED_LIFE else key


def _import_value(log: ImportLog, row: Row, field: Field, subject_id: int, content: Any) -> None:
    inventory, key = log.inventory, field.key
    old = inventory.stated(subject_id).get(key)
    if isinstance(field.kind, Grade) or key == keys.GRADE_SCALE:
        # A grade that is not in the scale may stand in the model, and its untouched cell is not a bad one.
        with suppress(*([Refusal] if old and old.content == content else [])):
            checked = set_value(inventory, [subject_id], key, field.text(content)).edits[0].value
            content = checked.content if checked else content
    if key == keys.LIBRARIES and old:  # an export names an office library without its folder
        known = dict(zip(bare_names(old.content), old.content, strict=True))
        content = tuple(known.get(name, name) for name in content)
    text = exported_text(field, content)
    log.claim(row, key, subject_id, _slot(key), text)
    source, reason = (one_line(row.text(key + ending) or row.text(ending[1:])) for ending in (SOURCE, REASON))
    refuse_unstorable(source + reason)
    is_same, present = old and exported_text(field, old.content) == text, own_value(inventory, subject_id, _slot(key))
    given = {key + SOURCE: source, key + REASON: reason}
    new_remarks = [column for column, remark in given.items() if remark and not is_unedited(row, column, remark)]
    # An edited figure must not keep the citation of the old one, nor an old citation replace a newer.
    if is_unedited(row, key + SOURCE, source) and (present or not is_unedited(row, key, text)):
        source = ""
    if is_unedited(row, key + REASON, reason) and (present or is_from_model(inventory, row, key)):
        reason = present.reason if present and not is_same else ""
    elif present and not reason and row.has(EXPORTED) and not is_unedited(row, key + REASON, present.reason):
        reason = present.reason  # the cell was empty from the start, and so was not erased
    if not is_same and is_unedited(row, key, text) and (present or is_from_model(inventory, row, key)):
        if new_remarks:
            raise row.bad(new_remarks[0] if new_remarks[0] in row.headings else key, Message("changed-since-export"))
        log.stale_count += 1
    elif old and is_same:
        remarks = {"source": (old.source, source), "reason": (old.reason, reason)}
        value = Value(old.content, source or old.source, reason or old.reason)
        for name, (was, now) in remarks.items():
            if now and now != one_line(was):
                log.put(Edit(subject_id, key, value), (key, name), f"{field.label} {name}", was, now)
    elif key == keys.INSTALLATION_DATE and was_replaced_after(inventory, subject_id, content):
        raise row.bad(key, Message("replaced-after", subject=inventory.subjects[subject_id].label, day=content))
    else:
        value = Value(content, source or row.source, reason)
        was, now = (_display_text(inventory, field, each.content) if each else "" for each in (present, value))
        log.put(Edit(subject_id, key, value), key, field.label, was, now)


def _display_text(inventory: Inventory, field: Field, content: Any) -> str:
    return grade_word(inventory, field.key, content) if isinstance(field.kind, Grade) else field.text(content)
