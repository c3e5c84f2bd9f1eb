"""The cached assessment. It holds plain values and ids, never entities or objects."""

from __future__ import annotations

import sys
import weakref
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from .. import core
from ..core.building.stored_search import StoredSearch, lives_checksum, stored_search
from ..core.display.columns import Columns
from ..core.display.coverage import Coverage, measure_coverage
from ..core.display.systems import SystemRow, system_rows
from ..core.ifc.locations import set_files
from ..core.ifc.raw import Model, refuse_streamed
from ..core.ifc.read.shapes import shapes_checksum
from ..core.method.findings.checks import Enclosure
from ..core.method.findings.grouping import FindingGroup, group_findings
from ..core.method.inputs.inventory import Inventory
from ..core.method.lives.assessment import Assessment, reassess
from ..core.method.plan.forecasts import Plan
from ..core.support.jobs import on_callers_thread
from .host import current_host

if TYPE_CHECKING:
    from ..core.geometry.meshes import MeshSource
    from ..core.library.records import Library

_Kept = TypeVar("_Kept")
_MOST_KEPT = 512
_SHAPING = ("geometry.", "root.", "void.", "feature.", "profile.", "type.")  # the modules of ifcopenshell.api


@dataclass
class _Sizes:
    """Measuring can take many seconds, so it is kept through our own edits, and through undoing them."""

    takeoff: core.Takeoff | None = None
    revisions: set[Hashable] = field(default_factory=set)


@dataclass
class _Shapes:
    """The checksum reads all the geometry, so it is made once for an open model, and again at each search."""

    checksum: str = ""
    is_wanted: bool = False  # by a panel, which must leave the work to the timer
    are_edited: bool = False  # since the checksum
    are_scripted: bool = False  # so the objects in the scene may no longer show them


@dataclass(eq=False)
class Snapshot:
    model_ref: weakref.ref[Model]
    revision: Hashable
    inventory: Inventory
    reading: object = field(default_factory=object)  # shared by the patches of one reading, which have the same ids
    shapes: _Shapes = field(default_factory=_Shapes)
    sizes: _Sizes = field(default_factory=_Sizes)
    made_plan: Plan | None = None
    _kept: dict[Hashable, Any] = field(default_factory=dict)

    @cached_property
    def assessment(self) -> Assessment:
        return core.assess(self.inventory)

    @property
    def plan(self) -> Plan:
        """Make the plan once. A panel must not call this, since it may measure shapes."""
        self.made_plan = self.made_plan or core.plan_building(
            [(self.model_ref(), self.assessment)], None, [self.takeoff]
        )
        return self.made_plan

    @property
    def takeoff(self) -> core.Takeoff:
        self.sizes.takeoff = self.sizes.takeoff or core.Takeoff(
            self.model_ref(), self.inventory, self.meshes(in_one_frame=False)
        )
        return self.sizes.takeoff

    def meshes(self, *, in_one_frame: bool = True) -> MeshSource:
        from ..core.geometry.meshes import KeptMeshes

        model = self.model_ref()
        if self.shapes.are_scripted:
            return KeptMeshes(model)
        return on_callers_thread(lambda: current_host().meshes(model, in_one_frame=in_one_frame))

    def locate_rooms(self) -> None:
        """Find the rooms of finishes from geometry. Reading skips that until a room states something."""
        if not self.inventory.rooms_located:
            self.inventory = core.locate_rooms(self.model_ref(), self.inventory)
            self.assessment = replace(self.assessment, inventory=self.inventory)
            self._kept.clear()

    def keep(self, name: Hashable, work_out: Callable[[], _Kept]) -> _Kept:
        """Cache what a panel would otherwise work out at each redraw."""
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
            return group_findings(self.inventory, core.find_findings(self.assessment, self.enclosures()))

        return self.keep("findings", find)

    @cached_property
    def libraries(self) -> list[Library]:
        from ..core.library.project import project_libraries

        return project_libraries(self.inventory)[0]

    @cached_property
    def adviser(self) -> core.Adviser:
        return core.Adviser(self.inventory, self.libraries)

    def enclosures(self) -> dict[int, Enclosure]:
        enclosures = self.search.enclosures if self.search else {}
        return {inner: Enclosure(self.assessment, outer) for inner, outer in enclosures.items()}

    @cached_property
    def search(self) -> StoredSearch | None:
        return stored_search(self.inventory)

    def read_shapes(self) -> str:
        """Work out the checksum of the shapes, which is too slow for a panel."""
        self.shapes.checksum, self.shapes.are_edited = shapes_checksum(self.model_ref()), False
        return self.shapes.checksum

    def is_search_stale(self) -> bool:
        """Tell whether a life or a shape is known to have changed since the search."""
        if self.search is None:
            return False
        self.shapes.is_wanted = True
        lives = self.keep("lives", lambda: lives_checksum(self.assessment))
        is_reshaped = self.shapes.are_edited or self.shapes.checksum not in ("", self.search.shapes)
        return lives != self.search.lives or is_reshaped


_latest: Snapshot | None = None
_script_edits = 0
_files: dict[str, list[str]] = {}  # by project: those that it has been saved as, the latest first


def peek() -> Snapshot | None:
    """Return the snapshot for drawing. This reads nothing, so it may be a moment behind."""
    return _latest


def model_revision() -> Hashable:
    host = current_host()
    # Residual lives count from today, so midnight is a change too.
    return None if (model := host.model()) is None else (id(model), host.revision(), date.today())


def is_current() -> bool:
    return (
        _latest is not None and _latest.model_ref() is current_host().model() and _latest.revision == model_revision()
    )


def model_version() -> Hashable:
    """Return a value that differs after any edit, a script's included."""
    return model_revision(), _script_edits


def current() -> Snapshot:
    """Read the model if it has changed."""
    return reader()()


def reader() -> Callable[[], Snapshot]:
    """Ask Blender for the model now, and return the slow part of `current`, which a job can run."""
    before, model, revision = _latest, current_host().model(), model_revision()
    if before and is_current():
        return lambda: before
    if model is None:
        raise core.Refusal("no-model-open")
    refuse_streamed(model)
    watch_scripts()
    _locate(model)

    def read() -> Snapshot:
        global _latest
        inventory = core.read_inventory(model)
        if _latest and _latest is not before:  # read again while this job was paused
            return _latest
        _latest = Snapshot(weakref.ref(model), revision, inventory)
        if before and before.model_ref() is model:
            _latest.shapes = before.shapes
            if before.revision is not None and revision in before.sizes.revisions:
                _latest.sizes = before.sizes
        return _latest

    return read


def _locate(model: Model) -> None:
    """Tell the model where its file is and was, so that office libraries are still found after a Save As."""
    files = _files.setdefault("".join(project.GlobalId or "" for project in model.by_type("IfcProject")), [])
    if Path(file := current_host().path()).is_file():
        files[:] = dict.fromkeys([file, *files])
        set_files(model, files)


def is_behind(latest: Snapshot, subject_ids: Collection[int]) -> bool:
    """Tell whether the model has other values for these subjects than were read, as after a script's edit."""
    before = latest.inventory
    try:
        now = core.patch_inventory(latest.model_ref(), before, subject_ids)
    except RuntimeError:  # one of them is gone
        return True
    return any(now.stated(id_) != before.stated(id_) for id_ in subject_ids)


def watch_scripts() -> None:
    """Hear of what is done through `ifcopenshell.api`. Until ifcopenshell is loaded, there is no model to edit."""
    if sys.modules.get("ifcopenshell"):
        import ifcopenshell.api

        from ..core.ifc.write.deletions import watch_deletions

        watch_deletions()
        ifcopenshell.api.add_post_listener("*", __name__, _on_edit)


def _on_edit(usecase: str, model: Model, arguments: object) -> None:
    global _script_edits
    _script_edits += 1
    if _latest and _latest.model_ref() is model:
        _latest.shapes.are_edited |= usecase.startswith(_SHAPING)
        _latest.shapes.are_scripted |= usecase.startswith(_SHAPING) and model.transaction is None
        mark_stale()


def patch(before: Snapshot, touched: set[int]) -> None:
    """Bring the snapshot up to date after an edit of ours, without reading the whole model again."""
    global _latest
    inventory = core.patch_inventory(before.model_ref(), before.inventory, touched)
    _latest = Snapshot(before.model_ref, model_revision(), inventory, before.reading)
    _latest.sizes, _latest.shapes = before.sizes, before.shapes
    _latest.sizes.revisions |= {before.revision, _latest.revision}
    _latest.assessment = reassess(before.assessment, inventory, touched)


def mark_stale() -> None:
    if _latest:
        _latest.revision = None


def forget() -> None:
    global _latest
    _latest = None
