"""Saves a model's reference lives as an office library, with a rule for each that finds its holder again."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, cast

from ..method.inputs import keys
from ..method.inputs.factors import FACTORS
from ..method.inputs.impacts import Impact, sorted_impacts
from ..method.inputs.inventory import Inventory, Kind, Subject
from ..method.numbers.distribution import Distribution
from ..method.numbers.notation import distribution_text
from ..method.plan.rates import rates_stated_by
from ..support.files import PathLike
from ..support.messages import Refusal
from ..support.text import name_key
from ..tables.pages import Column, Page
from ..tables.writing import write_pages
from .facts import Describer, bare_class
from .office_columns import COLUMNS, OCCASIONAL_COLUMNS
from .office_rates import rate_lines
from .project import refuse_overwriting_library

_Row = dict[str, object]  # cells by column, and the row's rates under "impacts"
_IDS_IN_A_CELL = 1000  # a spreadsheet's cell holds 32,767 characters


class _Entry(NamedTuple):
    life: Distribution
    factors: tuple[tuple[str, Distribution], ...]
    impacts: tuple[Impact, ...]


def save_library(inventory: Inventory, path: PathLike) -> int:
    """Write the model's lives as CSV or XLSX, by the suffix, and return the number of rows.

    >>> save_library(inventory, "office.xlsx")
    >>> propose(next_inventory, [load_library("office.xlsx")])
    """
    refuse_overwriting_library(inventory, path)
    if not (rows := library_rows(inventory)):
        raise Refusal("no-lives-to-save")
    write_library(rows, path)
    return len(rows)


def write_library(rows: list[_Row], path: PathLike) -> None:
    lines = []
    for number, row in enumerate(rows, 1):
        first, *more = list(rate_lines(cast("tuple[Impact, ...]", row["impacts"]))) or [{}]
        lines += [row | {"item": number} | first, *more]
    # Empty columns are there to be filled in. Ranges are already in the life's cell.
    columns = [key for key in COLUMNS if key not in OCCASIONAL_COLUMNS or any(key in line for line in lines)]
    cells = [[line.get(key, "") for key in columns] for line in lines]
    write_pages(path, [Page("Library", [Column(COLUMNS[key][0]) for key in columns], cells)])


def library_rows(inventory: Inventory) -> list[_Row]:
    return [*_materials(inventory), *_types(inventory), *_occurrences(inventory)]


def _entry(inventory: Inventory, subject: Subject) -> _Entry | None:
    stated = inventory.stated(subject.id)
    if keys.REFERENCE_LIFE not in stated:
        return None
    factors = tuple((factor.key, stated[factor.key].content) for factor in FACTORS if factor.key in stated)
    impacts = sorted_impacts(each.impact for each in rates_stated_by(inventory, subject.id))
    return _Entry(stated[keys.REFERENCE_LIFE].content, factors, impacts)


def _cell(number: Distribution) -> object:
    if not number.is_certain:
        return distribution_text(number)
    return int(number.likely) if number.likely == int(number.likely) else number.likely


def _row(inventory: Inventory, subject: Subject, entry: _Entry, component: str, **rule: str) -> _Row:
    value = inventory.stated(subject.id)[keys.REFERENCE_LIFE]
    numbers = {key: _cell(number) for key, number in (("life", entry.life), *entry.factors)}
    described = {"component": component, "source": value.source, "remark": value.reason}
    return {**described, "impacts": entry.impacts, **numbers, **rule}


def _materials(inventory: Inventory) -> Iterator[_Row]:
    """Yield a row for each material. It has only its name to go by, so of two with one name the first is kept."""
    seen = {""}
    for subject in inventory.of_kind(Kind.MATERIAL):
        if (entry := _entry(inventory, subject)) and name_key(subject.name) not in seen:
            seen.add(name_key(subject.name))
            yield _row(inventory, subject, entry, subject.name, material_name=subject.name)


def _types(inventory: Inventory) -> Iterator[_Row]:
    namesakes = defaultdict(list)
    for subject in inventory.of_kind(Kind.TYPE):
        namesakes[bare_class(subject.ifc_class), name_key(subject.name)].append(subject)
    for (ifc_class, name), subjects in namesakes.items():
        rule = {"classes": f"Ifc{ifc_class}", "type_name": subjects[0].name} if name else {}
        yield from _rows(inventory, subjects, subjects[0].name.strip() or f"Ifc{ifc_class}", rule)


def _occurrences(inventory: Inventory) -> Iterator[_Row]:
    describer = Describer(inventory)
    namesakes = defaultdict(list)
    for element_id in inventory.elements:
        facts = describer.element(element_id)
        place = (facts.classes[0], name_key(facts.own_name), "outside" in facts.flags)
        namesakes[*place, name_key(facts.type_name)].append(inventory.subjects[element_id])
    typed = {key[:3] for key in namesakes if key[3]}
    for (ifc_class, name, is_outside, type_name), subjects in namesakes.items():
        facts = describer.element(subjects[0].id)
        rule = {
            "classes": f"Ifc{ifc_class}",
            "type_name": facts.type_name,
            "element_name": facts.own_name,
            "exposure": "Exposed" if is_outside else "Sheltered",
        }
        # With no type name, the rule would also take the namesakes that have a type.
        is_telling = name and (type_name or (ifc_class, name, is_outside) not in typed)
        component = (facts.type_name or facts.own_name).strip() or f"Ifc{ifc_class}"
        yield from _rows(inventory, subjects, component, rule if is_telling else {})


def _rows(inventory: Inventory, subjects: list[Subject], component: str, rule: dict[str, str]) -> Iterator[_Row]:
    """Yield one row by name if the namesakes all agree. Otherwise only their GlobalIds tell them apart."""
    by_entry = defaultdict(list)
    for subject in subjects:
        by_entry[_entry(inventory, subject)].append(subject)
    for entry, alike in by_entry.items():
        if entry and rule and len(by_entry) == 1:
            yield _row(inventory, alike[0], entry, component, **rule)
        elif entry:
            for start in range(0, len(alike), _IDS_IN_A_CELL):
                ids = " ".join(subject.global_id for subject in alike[start : start + _IDS_IN_A_CELL])
                yield _row(inventory, alike[0], entry, component, global_ids=ids)
