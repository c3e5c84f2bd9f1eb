"""Which subjects a row is about."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property

from ...library.codes import code_key
from ...method.inputs import keys
from ...method.inputs.inventory import Inventory, Kind, Subject
from ...support.messages import Refusal
from ...support.text import name_key
from .meanings import MATCHED_BY, MEANINGS

OCCURRENCE, TYPE = Kind.OCCURRENCE.value, Kind.TYPE.value
_PRODUCTS = (Kind.OCCURRENCE, Kind.TYPE)
_Index = Mapping[str, list[int]]


class RowMatcher:
    def __init__(self, inventory: Inventory, target: str | None = None) -> None:
        if target not in (None, "", OCCURRENCE, TYPE):
            raise Refusal("no-such-target", target=target, occurrence=OCCURRENCE, type=TYPE)
        self.inventory, self.target = inventory, target

    def _index(self, names: Callable[[Subject], Iterable[str]]) -> _Index:
        index = defaultdict(list)
        for id_, subject in sorted(self.inventory.subjects.items()):
            for name in set(names(subject)) - {""}:
                index[name].append(id_)
        return dict(index)

    @cached_property
    def by_global_id(self) -> _Index:
        return self._index(lambda subject: [subject.global_id])

    @cached_property
    def _by_tag(self) -> _Index:
        return self._index(lambda subject: [name_key(subject.tag)])

    @cached_property
    def _by_name(self) -> _Index:
        return self._index(lambda subject: map(name_key, (subject.name, subject.label)))

    @cached_property
    def _by_group(self) -> _Index:
        """Index the occurrences by the name under which this add-on lists them, and by their ObjectType."""
        elements, label = self.inventory.elements, self.inventory.group_label
        return self._index(lambda each: map(name_key, (label(each.id), each.detail) if each.id in elements else ()))

    @cached_property
    def _by_code(self) -> _Index:
        def codes(subject: Subject) -> Iterable[str]:
            facts = (self.inventory.content(key, subject.id) for key in (keys.UNIFORMAT_CODE, keys.OMNICLASS_CODE))
            references = self.inventory.classifications.get(subject.id, ())
            return map(code_key, (*filter(None, facts), *(each.code or each.name for each in references)))

        return self._index(codes)

    @cached_property
    def occurrences(self) -> dict[int | None, list[int]]:
        """Group the ids of the occurrences by the id of their type."""
        by_type = defaultdict(list)
        for id_, element in self.inventory.elements.items():
            by_type[element.type_id].append(id_)
        return dict(by_type)

    def named(self, name: str, *kinds: Kind) -> list[int]:
        return self._first_kind(self._by_name.get(name_key(name), ()), kinds)

    def namesake(self, subject: Subject) -> int | None:
        """Return a subject's number among those that a row could not tell it from, or None if there are no others."""
        alike = self.by_global_id[subject.global_id] if subject.global_id else self.named(subject.label, subject.kind)
        return alike.index(subject.id) + 1 if len(alike) > 1 else None

    def match(self, cells: Mapping[str, str]) -> list[int]:
        """Return the subjects that a row's most telling cell names. A Refusal says why nothing matches."""
        kinds = tuple(kind for kind in Kind if kind == cells.get("kind", "").casefold())
        if kinds == (Kind.PROJECT,):
            return [self.inventory.project_id]
        key = next((each for each in MATCHED_BY if each in cells), None)
        if key is None:
            raise Refusal("row-names-nothing")
        column = MEANINGS[key].label if key == "global_id" else MEANINGS[key].label.lower()
        ids, cell = self._candidates(key, cells[key], kinds), {"column": column, "text": cells[key]}
        if not ids:
            raise Refusal("row-unmatched", **cell)
        if len(ids) > 1 and (namesake := cells.get("namesake", "").removesuffix(".0")).isdecimal():
            if not 0 < int(namesake) <= len(ids):
                raise Refusal("no-such-namesake", count=len(ids), namesake=namesake, **cell)
            return [ids[int(namesake) - 1]]
        is_single = key in ("tag", "name") and ids[0] in self.inventory.elements
        if len(ids) > 1 and is_single and "type_name" in cells:
            of_type = set(self.holders(self._candidates("type_name", cells["type_name"], ()), [Kind.OCCURRENCE]))
            ids = [id_ for id_ in ids if id_ in of_type] or ids
        if len(ids) > 1 and (is_single or key == "global_id"):
            raise Refusal("row-matches-several", count=len(ids), **cell)
        return ids

    def holders(self, subject_ids: Iterable[int], allowed: Collection[Kind]) -> list[int]:
        """Return the subjects that get a value: a type's occurrences if a type cannot hold it, else by the target."""
        holders: list[int] = []
        for id_ in subject_ids:
            kind = self.inventory.subjects[id_].kind
            if kind is Kind.TYPE and Kind.OCCURRENCE in allowed and (kind not in allowed or self.target == OCCURRENCE):
                holders += self.occurrences.get(id_, ())
            elif kind is Kind.OCCURRENCE and Kind.TYPE in allowed and self.target == TYPE:
                holders.append(self.inventory.elements[id_].type_id or id_)
            elif kind in allowed:
                holders.append(id_)
            else:
                raise Refusal("cannot-be-set-on", kind=kind, subject=self.inventory.subjects[id_].label)
        return list(dict.fromkeys(holders))

    def _candidates(self, key: str, text: str, kinds: tuple[Kind, ...]) -> list[int]:
        if key == "global_id":
            return self.by_global_id.get(text, [])
        if key == "tag":
            return self._first_kind(self._by_tag.get(name_key(text), ()), _PRODUCTS) or self.named(text, *_PRODUCTS)
        if key == "material":
            return self.named(text, Kind.MATERIAL)
        if key == "name":
            return self.named(text, *(kinds or Kind))
        if key == "type_name":
            return self.named(text, Kind.TYPE) or self._whole_types(self._by_group.get(name_key(text), []))
        # A code may be followed by its title.
        codes = (text, re.split(r"\s*:|\s+-?\s*(?=[^\W\d])", text)[0])
        found = next(filter(None, (self._by_code.get(code_key(code)) for code in codes)), [])
        return self._whole_types([id_ for id_ in found if self.inventory.subjects[id_].kind in _PRODUCTS])

    def _whole_types(self, subject_ids: list[int]) -> list[int]:
        """Replace occurrences with their type where all of its occurrences are meant."""
        meant, by_type = set(subject_ids), self.occurrences
        whole = {id_ for id_, ids in by_type.items() if id_ and (id_ in meant or meant.issuperset(ids))}
        types = {id_: element.type_id for id_ in subject_ids if (element := self.inventory.elements.get(id_))}
        return list(dict.fromkeys(types[id_] or id_ if types.get(id_) in whole else id_ for id_ in subject_ids))

    def _first_kind(self, subject_ids: Collection[int], kinds: Iterable[Kind]) -> list[int]:
        subjects = self.inventory.subjects
        return next(filter(None, ([id_ for id_ in subject_ids if subjects[id_].kind is kind] for kind in kinds)), [])
