"""The cached assessment. It holds plain values and ids, never entities or objects."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, TypeVar

from .. import core
from ..core.display.columns import Columns
from ..core.display.coverage import Coverage, measure_coverage
from ..core.display.systems import SystemRow, system_rows
from ..core.ifc.raw import Model
from ..core.method.assessment import Assessment, reassess
from ..core.method.findings import FindingGroup, Holder, group_findings
from ..core.method.inventory import Inventory
from ..core.method.plan import Plan
from ..core.method.what_if import WhatIf
from .host import current_host
from .progress import progress_shown

_Kept = TypeVar("_Kept")
_MOST_KEPT = 512


@dataclass
class _Sizes:
    """Measuring can take many seconds, so it is kept through our own edits, and through undoing them."""

    takeoff: core.Takeoff | None = None
    revisions: set[Hashable] = field(default_factory=set)


@dataclass(eq=False)
class Snapshot:
    model_ref: weakref.ref[Model]
    revision: Hashable
    inventory: Inventory
    reading: object = field(default_factory=object)  # shared by the patches of one reading, which have the same ids
    embedded: dict[int, int] | None = None  # None until the solids have been searched
    is_search_stale: bool = False
    sizes: _Sizes = field(default_factory=_Sizes)
    _kept: dict[Hashable, Any] = field(default_factory=dict)

    @cached_property
    def assessment(self) -> Assessment:
        return core.assess(self.inventory)

    @cached_property
    def plan(self) -> Plan:
        """Not for a panel, since it may read sizes from the model."""
        with self._measuring() as takeoff:
            return core.plan_building([(self.model_ref(), self.assessment)], takeoffs=[takeoff])

    def what_if(self, change: core.Change, element_ids: list[int]) -> WhatIf:
        with self._measuring() as takeoff:
            return core.what_if(self.assessment, change, element_ids, takeoff)

    @contextmanager
    def _measuring(self) -> Iterator[core.Takeoff]:
        takeoff = self.sizes.takeoff = self.sizes.takeoff or core.Takeoff(self.model_ref(), self.inventory)
        with progress_shown() as takeoff.advance:
            yield takeoff

    def locate_rooms(self) -> None:
        """Before an edit is aimed at rooms: until one states something, nobody has asked geometry what lies in it."""
        if not self.inventory.rooms_located:
            self.inventory = core.locate_rooms(self.model_ref(), self.inventory)
            self.assessment = replace(self.assessment, inventory=self.inventory)
            self._kept.clear()

    def keep(self, name: Hashable, work_out: Callable[[], _Kept]) -> _Kept:
        """For whatever a panel would otherwise work out at each redraw."""
        if name not in self._kept:
            if len(self._kept) > _MOST_KEPT:
                self._kept.clear()
            self._kept[name] = work_out()
        return self._kept[name]

    def columns(self, layer: str) -> Columns:
        return self.keep(("columns", layer), lambda: Columns(self.assessment, layer, lambda: self.plan))

    def coverage(self) -> Coverage:
        return self.keep("coverage", lambda: measure_coverage(self.assessment))

    def systems(self) -> list[SystemRow]:
        return self.keep("systems", lambda: system_rows(self.assessment))

    def findings(self) -> list[FindingGroup]:
        def find() -> list[FindingGroup]:
            return group_findings(self.inventory, core.find_findings(self.assessment, self.holders()))

        return self.keep("findings", find)

    def holders(self) -> dict[int, Holder]:
        return {inner: Holder(self.assessment, host) for inner, host in (self.embedded or {}).items()}

    def set_embedded(self, holders: dict[int, Holder]) -> None:
        self.embedded, self.is_search_stale = {inner: each.element_id for inner, each in holders.items()}, False
        self._kept.pop("findings", None)


_latest: Snapshot | None = None


def peek() -> Snapshot | None:
    """For drawing: reads nothing, so it may be a moment behind."""
    return _latest


def model_revision() -> Hashable:
    host = current_host()
    # Residual lives count from today, so midnight is a change too.
    return None if (model := host.model()) is None else (id(model), host.revision(), date.today())


def is_current() -> bool:
    return (
        _latest is not None and _latest.model_ref() is current_host().model() and _latest.revision == model_revision()
    )


def current() -> Snapshot:
    """Reads the model if it has changed."""
    global _latest
    if _latest is None or not is_current():
        model, before, _latest = current_host().model(), _latest, None
        if model is None:
            raise core.Refusal("no IFC model is open")
        _latest = Snapshot(weakref.ref(model), model_revision(), core.read_inventory(model))
        if before and before.model_ref() is model:
            _latest.embedded, _latest.is_search_stale = before.embedded, True
            if before.revision is not None and _latest.revision in before.sizes.revisions:
                _latest.sizes = before.sizes
    return _latest


def patch(before: Snapshot, touched: set[int]) -> None:
    """After an edit of ours, which needs no second reading."""
    global _latest
    inventory = core.patch_inventory(before.model_ref(), before.inventory, touched)
    _latest = Snapshot(before.model_ref, model_revision(), inventory, before.reading, before.embedded)
    _latest.sizes = before.sizes
    _latest.sizes.revisions |= {before.revision, _latest.revision}
    _latest.assessment = reassess(before.assessment, inventory, touched)
    if before.embedded is not None:
        lives = [[result.estimated_life for result in each.assessment.results.values()] for each in (before, _latest)]
        _latest.is_search_stale = before.is_search_stale or lives[0] != lives[1]


def mark_stale() -> None:
    if _latest:
        _latest.revision = None


def forget() -> None:
    global _latest
    _latest = None
