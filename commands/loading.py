"""Opens a model for a command, fills it if asked, and reports what is odd in it."""

from __future__ import annotations

from argparse import Namespace
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from .. import core
from ..core.ifc.raw import Model
from ..core.library.project import project_libraries
from ..core.library.records import Library
from ..core.method.findings.doubts import subject_doubts
from ..core.method.inputs import keys
from ..core.method.inputs.inventory import Inventory, Kind
from ..core.method.inputs.values import Edit, Value
from ..core.method.lives.assessment import Assessment
from ..core.method.numbers.distribution import Distribution
from ..core.method.plan.several_models import with_shared_settings
from ..core.support.files import real_path
from ..core.support.messages import Message
from .output import progress, say

_NAMES_SHOWN = 3


class Loaded(NamedTuple):
    model: Model
    inventory: Inventory  # as if `fill` were applied
    fill: core.Change
    libraries: list[Library] | None  # those that it was filled from


def distinct_paths(paths: list[str]) -> list[str]:
    """A file that is named twice is one model."""
    return list({real_path(path): path for path in paths}.values())


def load(path: str, arguments: Namespace) -> Loaded:
    named = {
        name: core.load_library(name, encoding=arguments.encoding)
        for name in arguments.library or ()
        if name is not None
    }
    with progress():
        model = core.open_model(path)
        inventory, fill, libraries = core.read_inventory(model), core.Change(), None
        if arguments.library:
            own, notes = project_libraries(inventory) if None in arguments.library else ([], ())
            listed = (each for name in arguments.library for each in (own if name is None else [named[name]]))
            libraries = list(dict.fromkeys(listed))
            fill = core.Change(notes=notes) + core.fill_gaps(inventory, libraries)
    for note in fill.notes:
        say(note)
    return Loaded(model, inventory.after(fill), fill, libraries)


def assess_together(loaded: Sequence[Loaded], design_life: Distribution | None, as_of: date | None) -> list[Assessment]:
    """The models are one building: they have one as-of date, and lend each other its settings."""
    as_of = as_of or next(filter(None, (each.inventory.setting(keys.AS_OF_DATE) for each in loaded)), date.today())
    assessments = []
    for inventory in with_shared_settings([each.inventory for each in loaded]):
        if design_life:
            holders = inventory.of_kind(Kind.PROJECT, Kind.BUILDING)
            edits = (Edit(each.id, keys.DESIGN_LIFE, Value(design_life)) for each in holders)
            inventory = inventory.after(core.Change(tuple(edits)))
        assessments.append(core.assess(inventory, as_of))
    return assessments


def report_doubts(inventory: Inventory) -> None:
    """Print one line for each odd value, however many elements hold it."""
    holders = defaultdict(list)
    for subject_id in sorted({*inventory.values, *inventory.doubts, *inventory.flaws}):
        placeholders = (doubt for doubt in inventory.doubts.get(subject_id, ()) if doubt.is_placeholder)
        for doubt in (*subject_doubts(inventory, subject_id), *placeholders):
            holders[doubt.message].append(inventory.subjects[subject_id])
    for message, subjects in holders.items():
        names = ", ".join(f"{subject.label} {subject.global_id}".strip() for subject in subjects[:_NAMES_SHOWN])
        more = Message("and-others", count=len(subjects) - _NAMES_SHOWN) if len(subjects) > _NAMES_SHOWN else ""
        say(Message("warning", names=names, more=more, message=message))
