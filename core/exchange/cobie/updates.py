"""The cells of a COBie workbook that have to change, or be added, for it to say what a model says."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress

from ...ifc.stamps import APPLICATION
from ...method.inputs import keys
from ...method.inputs.impacts import INDICATORS
from ...method.inputs.inventory import Kind
from ...method.lives.assessment import Assessment
from ...method.numbers.notation import parse_life, parse_number, time_unit
from ...support.dates import date_order
from ...support.messages import Message, Refusal
from ...support.progress import tracked
from ...support.text import name_key, squash
from ...tables.cells import figure
from ...tables.header_finder import Table
from ...tables.keyed import Record
from ...tables.timestamps import parse_date_cell
from ..schedule.matching import RowMatcher
from ..schedule.meanings import COLUMN_FIELDS
from ..schedule.rates import rate_text, read_rate
from ..schedule.rows import CellFormats
from ..schedule.values import read_content
from .base_sheets import NOT_GIVEN
from .book import ATTRIBUTE, COMPONENT, EPOCH, FACILITY, KINDS, NEW_SHEETS, TYPE, Book, CobieSheet, records_of
from .contacts import created_on
from .entries import CobieEntry, attribute_entry, entries_of, impact_entry, rowless_name
from .links import Link, Links
from .marks import VALUE, Place
from .statements import NewRow, Statement, condition_rows, in_common, result_rows, statement_of, statement_rows
from .template import cost_unit
from .type_figures import expected_life, is_same, replacement_cost

_NOTHING = Statement({}, ())
_FIGURES = ("Value", "Unit", "ImpactUnit", "LeadInTime", "Duration", "LeadOutTime", "AllowedValues")


class CobieUpdates:
    """The cells to write. `patches` are by the name of a sheet, the number of a row and the index of a column."""

    def __init__(self, assessment: Assessment, book: Book, author: str, with_notes: bool) -> None:
        self._assessment, self._inventory, self._book = assessment, assessment.inventory, dict(book)
        self._matcher = RowMatcher(assessment.inventory)
        self._links = Links(self._matcher, book)
        self._author, self._with_notes = author, with_notes
        self._stamp = {"CreatedOn": created_on(), "Category": "Submitted", "ExtSystem": APPLICATION}
        self._present = {_slot(entry): entry for entry in entries_of(book)}
        self._places = {title: dict(sheet.places) for title, sheet in book.items()}
        self._last_rows: dict[str, int] = {}
        self._listed: set[int] = set()
        self.patches: dict[str, dict[int, dict[int, object]]] = defaultdict(lambda: defaultdict(dict))
        self.components: list[int] = []
        self.from_model: set[Place] = set()  # the figures that now say what the model says

        self._fill_components(self._fill_types())
        self._fill_places()
        self._fill_rowless_subjects()

    def _fill_types(self) -> dict[int, Statement]:
        """Fill the Type rows, and return what they state for each component."""
        inventory = self._inventory
        by_component: dict[int, Statement] = {}
        for record in records_of(self._book, TYPE):
            if not (link := self._links.of_row(TYPE, record)).holders:
                continue
            types = [*link.subjects, *(inventory.elements[id_].type_id for id_ in link.loose)]
            common = in_common(statement_of(inventory, id_) for id_ in types)
            by_component |= dict.fromkeys(link.components, common)
            self._listed.update(link.subjects)
            self._attach(TYPE, record, statement_rows(common, Kind.TYPE, self._with_notes))
            self._fill_type_columns(record, link)
        return by_component

    def _fill_type_columns(self, record: Record, link: Link) -> None:
        cells, unit = record.cells, time_unit(record.cells.get("DurationUnit", ""))
        old_life = old_cost = None
        with suppress(Refusal):
            old_life = parse_life(cells.get("ExpectedLife", ""), unit or 1).likely
        with suppress(Refusal):
            old_cost = parse_number(cells.get("ReplacementCost", ""))
        life, cost = expected_life(self._inventory, link), replacement_cost(self._inventory, link)
        stated = {"ExpectedLife": life, "ReplacementCost": cost}
        self.from_model.update((TYPE, record.number, column) for column, each in stated.items() if each)
        if life and not is_same(life, old_life):
            self._set(TYPE, record.number, {"ExpectedLife": float(f"{life / (unit or 1):.10g}")})
            self._set(TYPE, record.number, {} if unit else {"DurationUnit": "year"})
        if cost and not is_same(cost, old_cost):
            self._set(TYPE, record.number, {"ReplacementCost": float(f"{cost:.10g}")})

    def _fill_components(self, of_types: Mapping[int, Statement]) -> None:
        inventory, records = self._inventory, records_of(self._book, COMPONENT)
        day_first = date_order(record.cells.get("InstallationDate", "") for record in records)
        for record in tracked(records, Message("listing-sheet", sheet=COMPONENT)):
            for id_ in self._links.of_row(COMPONENT, record).subjects:
                self.components.append(id_)
                inherited = statement_of(inventory, inventory.elements[id_].type_id)
                statement = statement_of(inventory, id_).over(inherited.without(of_types.get(id_, _NOTHING)))
                values, old = dict(statement.values), None
                with suppress(Refusal):
                    old = parse_date_cell(record.cells.get("InstallationDate", ""), day_first)
                if installed := values.pop(keys.INSTALLATION_DATE, None):
                    self.from_model.add((COMPONENT, record.number, "InstallationDate"))
                if installed and installed.content != old:
                    day = str(EPOCH.year) if installed.content == EPOCH else f"{installed.content}T00:00:00"
                    self._set(COMPONENT, record.number, {"InstallationDate": day})
                rows = statement_rows(statement._replace(values=values), Kind.OCCURRENCE, self._with_notes)
                condition = condition_rows(self._assessment, id_, self._with_notes)
                self._attach(COMPONENT, record, (*rows, *condition, *result_rows(self._assessment, id_)))
        self._listed.update(self.components)

    def _fill_places(self) -> None:
        for title in (each for each in KINDS if each not in (TYPE, COMPONENT)):
            for record in records_of(self._book, title):
                # A zone or a system has a row for each member, and one name may stand for several of them.
                for id_ in set(self._links.of_name(title, record.cells.get("Name", "")).subjects) - self._listed:
                    self._listed.add(id_)
                    self._attach(title, record, self._rows_of(id_))
                if title == FACILITY and self._inventory.currency and "CurrencyUnit" not in record.cells:
                    self._set(title, record.number, {"CurrencyUnit": cost_unit(self._inventory.currency)})

    def _fill_rowless_subjects(self) -> None:
        """Fill in the subjects that reach a component and have no row: materials, assemblies, site and project."""
        inventory = self._inventory
        elements = {inventory.elements[id_] for id_ in self.components}
        wholes = {id_ for element in elements for id_ in inventory.assemblies(element)} - self._listed
        reaching = {layer.material_id for element in elements for layer in element.build_up.layers} | wholes
        reaching |= {inventory.elements[id_].type_id for id_ in wholes}
        rowless_subjects = [
            subject
            for subject in inventory.subjects.values()
            if subject.id not in self._listed
            and (subject.id in reaching or subject.kind not in (Kind.OCCURRENCE, Kind.TYPE, Kind.MATERIAL))
        ]
        labels = Counter((each.kind, each.label) for each in rowless_subjects)
        facility = next(iter(records_of(self._book, FACILITY)), Record(0, {}))
        for each in rowless_subjects:
            label = f"{each.label} {each.global_id * (labels[each.kind, each.label] > 1)}".strip()
            rows = self._rows_of(each.id, has_own_row=False)
            for _, cells in rows:
                cells["Name"] = rowless_name(str(cells["Name"]), each.kind, self._matcher.namesake(each), label)
                cells["ExtIdentifier"] = each.global_id
            self._attach(FACILITY, facility, rows)

    def _rows_of(self, subject_id: int, has_own_row: bool = True) -> list[NewRow]:
        statement, kind = statement_of(self._inventory, subject_id), self._inventory.subjects[subject_id].kind
        stated = statement_rows(statement, kind, self._with_notes, has_own_row=has_own_row)
        return [*stated, *condition_rows(self._assessment, subject_id, self._with_notes)]

    def _attach(self, title: str, record: Record, rows: Iterable[NewRow]) -> None:
        """Add rows about a record. One that is there already keeps its cells, but for those that hold its figure."""
        author = self._author or record.cells.get("CreatedBy", "")
        common = {**self._stamp, "CreatedBy": author, "SheetName": title, "RowName": record.cells.get("Name", "")}
        for sheet, given in rows:
            cells = {column: (common | given).get(column, "") for column in NEW_SHEETS[sheet].split()}
            texts = {key: each if isinstance(each, str) else figure(each) for key, each in cells.items() if each != ""}  # type: ignore[arg-type]
            read_entry = attribute_entry if sheet == ATTRIBUTE else impact_entry
            new = read_entry(self._sheet(sheet), Record(0, texts), CellFormats())
            cells = {column: NOT_GIVEN if cell == "" else cell for column, cell in cells.items()}
            old = self._present.get(_slot(new)) if new else None
            if old:
                self.from_model.add((old.title, old.row.number, VALUE))
            if new and old and _figure(old) == _figure(new):
                continue
            if old and old.title == sheet:
                description = str(cells["Description"])
                is_remark = description.startswith(("Source: ", "Reason: ", "On ", "Activity: ", "Phase: "))
                changing = (*_FIGURES, *["Description"] * is_remark, *["Name"] * description.startswith("Phase: "))
                self._set(sheet, old.row.number, {key: cells[key] for key in changing if key in cells})
            else:
                if old:  # its basis has changed, so it belongs in the other sheet
                    self._set(old.title, old.row.number, {"Value": NOT_GIVEN})
                number = self._last_rows[sheet] = (self._last_rows.get(sheet) or self._sheet(sheet).table.last_row) + 1
                self._set(sheet, number, cells)
                self.from_model.add((sheet, number, VALUE))

    def _sheet(self, title: str) -> CobieSheet:
        if title not in self._book:
            header = NEW_SHEETS[title].split()
            self._book[title] = CobieSheet(Table(title, 1, header, []))
            self._places[title] = dict(self._book[title].places)
            self.patches[title][1] = dict(enumerate(header))
        return self._book[title]

    def _set(self, title: str, number: int, cells: Mapping[str, object]) -> None:
        table, places = self._book[title].table, self._places[title]
        for column, cell in cells.items():
            if column not in places and cell != NOT_GIVEN:
                used = (len(line) for _, line in ((0, table.header), *table.lines))
                places[column] = max(*used, max(places.values()) + 1)
                self.patches[table.name][table.header_row][places[column]] = column
            if column in places:
                self.patches[table.name][number][places[column]] = cell


def _slot(entry: CobieEntry) -> Hashable:
    """Return a key for what a row is about, however it is spelt."""
    row, about = entry.row, (entry.rowless or (entry.sheet.casefold(), name_key(entry.row_name)))
    with suppress(Refusal):
        if entry.key in INDICATORS:
            return about, read_rate(row, entry.key).identity
    return about, entry.key, row.text("inspected"), squash(row.text("criterion"))


def _figure(entry: CobieEntry) -> object:
    with suppress(Refusal):
        if entry.key in INDICATORS:
            return rate_text(read_rate(entry.row, entry.key))
        if field := COLUMN_FIELDS.get(entry.key):
            return field.text(read_content(entry.row, field))
    return {key: text for key, text in entry.row.cells.items() if key not in ("source", "reason")}
