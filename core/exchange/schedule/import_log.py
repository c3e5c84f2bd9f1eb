"""The log of an import: what its rows state that differs from the model, and what could not be read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Literal

from ...actions.inspections import why_unused
from ...fields.kinds import Placeholder
from ...method.inputs import keys
from ...method.inputs.history import Inspection
from ...method.inputs.inventory import Inventory
from ...method.inputs.values import Change, Edit
from ...support.messages import Message, Refusal
from ...tables.keyed import BadCell
from .outcome import Difference, Form, Heading, ImportPreview, Problem
from .parts import PART_KEYS, as_part
from .rows import Row


class ImportLog:
    def __init__(self, inventory: Inventory) -> None:
        # `Inventory.after` copies every subject's values, which is too slow to do for each cell.
        self.inventory = replace(inventory, values=dict(inventory.values))
        self.part, self.whole = "", self.inventory
        self._of_parts: dict[str, ImportLog] = {}
        self.notes: list[str] = []
        self.stale_count = 0  # cells as exported, whose value in the model has changed since
        self.unmatched: list[Problem] = []
        self.bad_cells: list[Problem] = []
        self.inspections: dict[Hashable, dict[int, Inspection]] = {}  # the new ones, by day
        self.remarks: dict[Hashable, str] = {}  # each inspector and note, as the model has it
        self._rows: Counter[str] = Counter()
        self._edits: dict[tuple[int, str], Edit] = {}
        self._differences: dict[tuple[int, Hashable], Difference] = {}
        self._claims: dict[tuple[int, Hashable], tuple[Row, str]] = {}

    def of_part(self, part: str) -> ImportLog:
        """Return the log for rows about a part. It shares this one's lists, and sees the project's new scales."""
        if part not in self._of_parts:
            log = self._of_parts[part] = ImportLog(as_part(self.inventory, part))
            log.part, log.whole, log.notes, log.bad_cells = part, self.inventory, self.notes, self.bad_cells
        return self._of_parts[part]

    def count(self, sheet: str, number: int, why_unmatched: Message | None = None) -> None:
        self._rows[sheet] += 1
        if why_unmatched:
            self.unmatched.append(Problem(sheet, number, "", why_unmatched))

    @contextmanager
    def cell(self, row: Row, key: str) -> Iterator[None]:
        """Log a refusal inside the block as a bad cell, and let the import go on."""
        try:
            with row.as_bad_cell(key):
                yield
        except Placeholder:
            pass
        except BadCell as bad:
            column = row.headings.get(bad.key) or row.headings.get(key, "")
            self.bad_cells.append(Problem(row.sheet, row.number, column, bad.cause))

    def is_claimed(self, subject_id: int, slot: Hashable) -> bool:
        return (subject_id, slot) in self._claims

    def is_edited(self, subject_id: int, key: str) -> bool:
        return (subject_id, key) in self._edits

    def claim(self, row: Row, key: str, subject_id: int, slot: Hashable, text: str) -> None:
        """Note a row's value. Of two rows that disagree the first counts, and the second is a bad cell."""
        first, given = self._claims.setdefault((subject_id, slot), (row, text))
        if given != text:
            subject = self.inventory.subjects[subject_id].label
            code = "given-in-row" if first.sheet == row.sheet else "given-in-other-sheet"
            raise row.bad(key, Message(code, sheet=first.sheet, row=first.number, subject=subject, value=given))

    def put(self, edit: Edit, slot: Hashable, field: str, old: str, new: str) -> None:
        if self.part and edit.key not in PART_KEYS:
            raise Refusal("field-not-on-a-part", field=field)
        stated, subject = dict(self.inventory.stated(edit.subject_id)), self.inventory.subjects[edit.subject_id]
        if edit.key == keys.REFERENCE_LIFE:
            stated.pop(keys.STATED_LIFE, None)
        assert edit.value, "an import never clears a value"
        self.inventory.values[subject.id] = stated | {edit.key: edit.value}
        if edit.only is not None and (before := self._edits.get((subject.id, edit.key))):
            edit = replace(edit, only=edit.only | (before.only or frozenset()))
        self._edits[subject.id, edit.key] = edit
        old = earlier.old if (earlier := self._differences.get((subject.id, slot))) else old
        self._differences[subject.id, slot] = Difference(subject.id, subject.label, subject.kind.value, field, old, new)

    def preview(
        self, form: Form, headings: Iterable[Heading] = (), obstacle: Message | Literal[""] = ""
    ) -> ImportPreview:
        edits, differences = list(self._edits.values()), list(self._differences.values())
        for part, log in self._of_parts.items():
            edits += (replace(edit, key=keys.of_part(edit.key, part)) for edit in log._edits.values())
            differences += (each._replace(field=f"{part}: {each.field}") for each in log._differences.values())
        stale_count = sum(log.stale_count for log in (self, *self._of_parts.values()))
        unused = (note for recorded in self.inspections.values() for note in why_unused(self.inventory, recorded))
        newer = [Message("newer-values-kept", count=stale_count)]
        notes = dict.fromkeys((*self.notes, *unused, *newer * bool(stale_count), *self._overruled_types()))
        missed = Counter(each.sheet for each in self.unmatched)
        order = {sheet: at for at, sheet in enumerate(self._rows)}

        def in_order(problems: list[Problem]) -> tuple[Problem, ...]:
            return tuple(sorted(dict.fromkeys(problems), key=lambda each: (order.get(each.sheet, -1), each.row)))

        return ImportPreview(
            form,
            Change(tuple(edits), tuple(notes)),
            tuple(differences),
            in_order(self.unmatched),
            in_order(self.bad_cells),
            tuple(headings),
            tuple((sheet, count, count - missed[sheet]) for sheet, count in self._rows.items()),
            obstacle,
        )

    def _overruled_types(self) -> list[str]:
        count = sum(
            (element.type_id, keys.REFERENCE_LIFE) in self._edits
            and not keys.LIVES.isdisjoint(self.inventory.stated(id_))
            for id_, element in self.inventory.elements.items()
        )
        return [Message("type-life-overruled", count=count)] * (count > 0)
