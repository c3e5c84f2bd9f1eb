"""Set, clear and copy values."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from ..fields.table import EDITABLE_FIELDS, FIELDS, DataGroup, Field, editable_field, field_of, known_field
from ..method.inputs import keys
from ..method.inputs.factors import DEFAULT_SCALE, FACTOR_OF_GRADE, GRADE_SYNONYMS, OUTDOOR, GradeScale, grade_number
from ..method.inputs.impacts import sorted_impacts
from ..method.inputs.inventory import PLACES, Inventory, Kind
from ..method.inputs.recorded import replacements_of
from ..method.inputs.roles import APART, ROLE_STORED_AS, Role
from ..method.inputs.values import Change, Edit, Value
from ..method.inputs.weather import SOURCE, has_proposed_grade, weathering_in
from ..method.lives.age import is_superseded
from ..method.plan.rates import rates_stated_by
from ..support.messages import Message, Refusal
from ..support.text import one_line, squash
from .parts import aim_at_part, part_names
from .proposed_grades import regrade
from .storage import convert_profile


def set_value(
    inventory: Inventory,
    subject_ids: Iterable[int],
    key: str,
    value: object,
    *,
    source: str = "",
    reason: str = "",
    part: str = "",
) -> Change:
    """Give each subject a value for a field. The value is what a user would type; numbers and dates work too.

    >>> set_value(inventory, [window_type.id()], "reference_life", 30, source="Data sheet")
    >>> set_value(inventory, [site.id()], "outdoor_environment_grade", "LOW", reason="Sea front")
    >>> set_value(inventory, [wall.id()], "installation_date", 1985, part="Render")
    """
    field = editable_field(key)
    parts, notes = checked_parts(inventory, subject_ids, field, part)
    content = field.parse(str(value))
    if key == keys.RATED_PART:
        names, notes = aim_at_part(inventory, list(parts), content)
        return Change(
            tuple(Edit(id_, key, Value(names[id_], one_line(source), one_line(reason))) for id_ in names), notes
        )
    if key == keys.ROLE and part.strip() and ROLE_STORED_AS[content] in APART:
        raise Refusal("field-not-on-a-part", field=f"The role {ROLE_STORED_AS[content]}")
    if key in FACTOR_OF_GRADE:
        content = _grade(inventory.grade_scale, field, content)
    elif key == keys.GRADE_SCALE:
        _check_grades_in_use(inventory, content)
    elif key == keys.PROFILE:
        return convert_profile(inventory, content)
    if source == SOURCE:  # a dialog offers the words of a proposed grade, but this one is a person's
        proposed = (weathering_in(inventory.stated(id_)) for id_ in parts)
        source, reason = "", "" if any(each and each.words == reason for each in proposed) else reason
    stated = Value(content, one_line(source), one_line(reason))
    change = Change(tuple(Edit(id_, keys.of_part(key, name), stated) for id_, name in parts.items()), notes)
    return _with_proposals_following(inventory, change, key)


def _with_proposals_following(inventory: Inventory, change: Change, key: str) -> Change:
    """Grades from the weather lie round the site's, so they move with it. One comes back when a person's is cleared."""
    if key not in (OUTDOOR.grade_key, keys.GRADE_SCALE) or not inventory.setting(keys.SITE_WEATHER):
        return change
    if any(inventory.subjects[id_].kind in PLACES for id_ in change.subject_ids):
        return change + regrade(inventory.after(change), inventory.elements)
    cleared = [each.subject_id for each in change.edits if each.value is None and each.key == key]
    ids = [
        each
        for id_ in cleared
        if not has_proposed_grade(inventory.stated(id_))
        for each in inventory.occurrences_by_type.get(id_, [id_])
    ]
    return change + regrade(inventory.after(change), ids) if ids else change


def clear_value(inventory: Inventory, subject_ids: Iterable[int], key: str, *, part: str = "") -> Change:
    """Remove a field from each subject. What another tool keeps in a set of its own stays."""
    field = editable_field(key)
    subject_ids = list(parts := checked_parts(inventory, subject_ids, field, part)[0])
    if part.strip():
        return Change(tuple(Edit(id_, keys.of_part(key, name), None) for id_, name in parts.items()))
    if key == keys.GRADE_SCALE:
        _check_grades_in_use(inventory, DEFAULT_SCALE)
    elif key == keys.PROFILE:
        return convert_profile(inventory, "iso")
    foreign = [value for id_ in subject_ids if (value := own_value(inventory, id_, key)) and value.foreign]
    notes = (Message("foreign-values-kept", count=len(foreign), stored_in=foreign[0].stored_in),) if foreign else ()
    return _with_proposals_following(inventory, Change(tuple(Edit(id_, key, None) for id_ in subject_ids), notes), key)


def leave_out(inventory: Inventory, subject_ids: Iterable[int], *, reason: str = "") -> Change:
    """Put elements, types or materials out of scope. Clearing their role takes them in again."""
    return set_value(inventory, subject_ids, keys.ROLE, Role.NONE, reason=reason)


def copy_values(inventory: Inventory, source_id: int, subject_ids: Iterable[int]) -> Change:
    """Give each subject what the source states, an occurrence's type included. Other fields are left alone."""
    subject_ids = [id_ for id_ in _known(inventory, subject_ids) if id_ != source_id]
    _known(inventory, [source_id])
    element = inventory.elements.get(source_id)
    type_id = element.type_id if element else None
    on_source, with_type = _to_copy(inventory, source_id), _to_copy(inventory, source_id, type_id)
    if not with_type:
        raise Refusal("nothing-to-copy", subject=inventory.subjects[source_id].label)
    edits, replaced, names = [], 0, part_names(inventory, subject_ids)
    for subject_id in subject_ids:
        other = inventory.elements.get(subject_id)
        for key, value in with_type.items():
            field_key, part = keys.split(key)
            needed = value.content if key == keys.RATED_PART else part
            if inventory.subjects[subject_id].kind not in known_field(key).on or (
                needed and needed not in names[subject_id]
            ):
                continue
            if field_key == keys.INSTALLATION_DATE and was_replaced_after(inventory, subject_id, value.content, part):
                replaced += 1
            elif element and other and other.type_id == type_id:
                # A copy of the type's value would cut the element off from later edits to that type.
                edits.append(Edit(subject_id, key, on_source.get(key)))
            elif subject_id != type_id or key in on_source:
                edits.append(Edit(subject_id, key, value))
    return Change(tuple(edits), (Message("date-not-copied", count=replaced),) if replaced else ())


def _to_copy(inventory: Inventory, *holder_ids: int | None) -> dict[str, Value]:
    """Return the first holder's value of each field. Rates are joined, as they are in the plan."""
    values: dict[str, Value] = {}
    of_parts = (known_field(key) for id_ in holder_ids for key in inventory.stated(id_) if keys.split(key)[1])
    for field in (*EDITABLE_FIELDS, *(each for each in of_parts if each.group is not DataGroup.CONDITION)):
        is_weather = field.key == OUTDOOR.grade_key
        chosen = (id_ for id_ in holder_ids if not (is_weather and has_proposed_grade(inventory.stated(id_))))
        holder_id = next((id_ for id_ in chosen if id_ and own_value(inventory, id_, field.key)), None)
        # An estimate that somebody stated hides the type's life, and is not itself a reference life to copy.
        value = inventory.stated(holder_id).get(field.key)
        if holder_id and value and not is_superseded(inventory, holder_id, field.key):
            values[field.key] = Value(value.content, value.source, value.reason)
    for key in (keys.IMPACTS, *(each for each in values if keys.split(each)[0] == keys.IMPACTS)):
        if rates := rates_stated_by(inventory, *holder_ids, part=keys.split(key)[1]):
            values[key] = Value(sorted_impacts(each.impact for each in rates))
    return values


def was_replaced_after(inventory: Inventory, element_id: int, day: date, part: str = "") -> bool:
    return any(each.day > day for each in replacements_of(inventory, element_id, part))


def own_value(inventory: Inventory, subject_id: int, key: str) -> Value | None:
    """Return what an edit of this field would replace. Somebody's stated estimate stands in for a reference life."""
    stated = inventory.stated(subject_id)
    return stated.get(key) or (stated.get(keys.STATED_LIFE) if key == keys.REFERENCE_LIFE else None)


def _known(inventory: Inventory, subject_ids: Iterable[int]) -> list[int]:
    subject_ids = list(dict.fromkeys(subject_ids))
    for subject_id in subject_ids:
        if subject_id not in inventory.subjects:
            raise Refusal("not-a-subject", id=subject_id)
    return subject_ids


def checked_subjects(inventory: Inventory, subject_ids: Iterable[int], field: Field) -> list[int]:
    subject_ids = _known(inventory, subject_ids)
    if not subject_ids:
        raise Refusal("nothing-to-set-on", field=field.label)
    for subject_id in subject_ids:
        if (kind := inventory.subjects[subject_id].kind) not in field.on:
            code = "field-not-on-an" if kind in (Kind.OCCURRENCE, Kind.ASSET) else "field-not-on-a"
            raise Refusal(code, field=field.label, kind=kind, options=", ".join(field.on))
    return subject_ids


def checked_parts(
    inventory: Inventory, subject_ids: Iterable[int], field: Field, part: str
) -> tuple[dict[int, str], tuple[str, ...]]:
    """Return the subjects of an edit, each with the name of its part or "" for the whole, and any notes."""
    if part.strip():
        if (of_part := field_of(keys.of_part(field.key, part))) is None:
            raise Refusal("field-not-on-a-part", field=field.label)
        field = of_part
    return aim_at_part(inventory, checked_subjects(inventory, subject_ids, field), part)


def grade_word(inventory: Inventory, key: str, grade: str) -> str:
    """Return the panels' word for a grade, as LOW misleads for a climate; its name if the word would mean another."""
    word, scale = FACTOR_OF_GRADE[key].word(grade), inventory.grade_scale
    with suppress(Refusal):
        if _grade(scale, FIELDS[key], FIELDS[key].parse(word)) == grade:
            return word
    return grade


def _grade(scale: GradeScale, field: Field, typed: str) -> str:
    """Find a grade by its name, a synonym, or the factor's word for it."""
    names = [name for name, _ in scale]
    worded = {squash(FACTOR_OF_GRADE[field.key].word(name)).upper(): name for name in names}
    for grade in (typed, worded.get(typed), GRADE_SYNONYMS.get(typed)):
        if grade in names:
            return str(grade)
    raise Refusal("not-in-grade-scale", field=field.label, typed=typed, options=", ".join(names))


def _check_grades_in_use(inventory: Inventory, scale: GradeScale) -> None:
    for subject_id, stated in inventory.values.items():
        for key in (each for each in stated if keys.split(each)[0] in FACTOR_OF_GRADE):
            grade = stated[key].content
            is_proposed = key == OUTDOOR.grade_key and has_proposed_grade(stated)
            if grade_number(inventory.grade_scale, grade) and not (grade_number(scale, grade) or is_proposed):
                raise Refusal("grade-in-use", grade=grade, label=inventory.subjects[subject_id].label)
