"""Which subjects of a model the rows of a COBie workbook stand for."""

from collections import defaultdict
from typing import NamedTuple

from ...method.inputs.inventory import Kind
from ...support.text import name_key
from ...tables.keyed import Record
from ..schedule import matching
from ..schedule.matching import RowMatcher
from .book import COMPONENT, FACILITY, KINDS, TYPE, Book, records_of


class Link(NamedTuple):
    """The subjects that a row stands for. A model may group a Type row's components under other types."""

    subjects: tuple[int, ...] = ()
    components: tuple[int, ...] = ()  # of a Type row
    loose: tuple[int, ...] = ()  # those of its components whose type is not among `subjects`

    @property
    def holders(self) -> tuple[int, ...]:
        return self.subjects + self.loose


class Links:
    def __init__(self, matcher: RowMatcher, book: Book) -> None:
        self._matcher, self._inventory = matcher, matcher.inventory
        self._by_row: dict[tuple[str, int], Link] = {}
        self._by_name: dict[tuple[str, str], list[Link]] = defaultdict(list)
        self._type_names: dict[int, str] = {}  # by component
        self._components: dict[str, list[int]] = defaultdict(list)  # by type name
        for title in KINDS.keys() - {TYPE}:
            records = records_of(book, title)
            taken = {id_ for each in records for id_ in self._with_id(title, each)}
            for record in records:
                by_name = (id_ for id_ in self._single(title, record.cells.get("Name", "")) if id_ not in taken)
                self._add(title, record, Link(tuple(self._with_id(title, record) or by_name)))
        for record in records_of(book, COMPONENT):
            for id_ in self.of_row(COMPONENT, record).subjects if "TypeName" in record.cells else ():
                self._type_names[id_] = name_key(record.cells["TypeName"])
                self._components[self._type_names[id_]].append(id_)
        for record in records_of(book, TYPE):
            self._add(TYPE, record, self._type(record.cells.get("Name", ""), self._with_id(TYPE, record)))

    def of_row(self, title: str, record: Record) -> Link:
        return self._by_row[title, record.number]

    def of_name(self, title: str, name: str) -> Link:
        """Return the link of a row that another refers to. One that the workbook lacks is looked for in the model."""
        if (key := (title, name_key(name))) not in self._by_name:
            self._by_name[key] = [self._type(name, []) if title == TYPE else Link(tuple(self._single(title, name)))]
        links = set(self._by_name[key])
        return links.pop() if len(links) == 1 else Link()

    def _add(self, title: str, record: Record, link: Link) -> None:
        self._by_row[title, record.number] = link
        self._by_name[title, name_key(record.cells.get("Name", ""))].append(link)

    def _with_id(self, title: str, record: Record) -> list[int]:
        ids = self._matcher.by_global_id.get(record.cells.get("ExtIdentifier", ""), [])
        return ids if len(ids) == 1 and self._inventory.subjects[ids[0]].kind is KINDS[title] else []

    def _single(self, title: str, name: str) -> list[int]:
        ids = self._matcher.named(name, KINDS[title])
        if title == FACILITY and not ids:
            ids = [each.id for each in self._inventory.of_kind(Kind.BUILDING)]
        return ids if len(ids) == 1 else []

    def _type(self, name: str, with_id: list[int]) -> Link:
        matcher, elements, key = self._matcher, self._inventory.elements, name_key(name)
        components = self._components.get(key, [])
        stated = with_id or matcher.named(name, Kind.TYPE)
        types = []
        for type_id in dict.fromkeys(filter(None, (*stated, *(elements[id_].type_id for id_ in components)))):
            names = {self._type_names.get(id_) for id_ in matcher.occurrences.get(type_id, ())}
            # An occurrence that the workbook does not list takes a life only from a type that is surely the same.
            is_meant = type_id in stated or None not in names or matcher.target == matching.TYPE
            if is_meant and names <= {key, None}:
                types.append(type_id)
        loose = tuple(id_ for id_ in components if elements[id_].type_id not in types)
        return Link(tuple(types), tuple(components), loose)
