"""Grades to suggest for rooms and sites. They are this product's conventions, not the standard's."""

from functools import cache
from typing import NamedTuple

from ..method.inputs.factors import FACTORS, grade_number
from ..method.inputs.inventory import Inventory, Kind
from .shipped import read_toml
from .words import Words, fold

Grades = tuple[tuple[str, str], ...]


class Suggestion(NamedTuple):
    subject_id: int
    key: str
    grade: str
    because: str


class Preset(NamedTuple):
    name: str
    label: str
    description: str
    grades: Grades


class _Room(NamedTuple):
    words: Words
    because: str
    grades: Grades


def suggest_grades(inventory: Inventory) -> list[Suggestion]:
    """Suggest grades from the names of spaces. A grade that the space or one of its zones states is left alone."""
    suggestions = []
    for space in inventory.of_kind(Kind.SPACE):
        name = fold(space.label)
        for room in _rooms():
            if word := room.words.find(name):
                suggestions += [
                    Suggestion(space.id, key, grade, f'{room.because} (name has "{word}")')
                    for key, grade in room.grades
                    if inventory.content(key, space.id, *inventory.zones.get(space.id, ())) is None
                    and grade_number(inventory.grade_scale, grade) is not None
                ]
                break
    return suggestions


def site_presets() -> list[Preset]:
    return [
        Preset(name, entry["label"], entry["description"], _grades(entry["grades"]))
        for name, entry in read_toml("sites.toml").items()
    ]


@cache
def _rooms() -> list[_Room]:
    entries = read_toml("rooms.toml").values()
    return [_Room(Words(entry["words"]), entry["because"], _grades(entry["grades"])) for entry in entries]


def _grades(by_letter: dict[str, str]) -> Grades:
    return tuple((factor.grade_key, by_letter[factor.letter]) for factor in FACTORS if factor.letter in by_letter)
