"""The cached assessment. It holds plain values and ids, never entities or objects."""

from __future__ import annotations

import sys
import weakref
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from .. import core
from ..core.building.stored_search import StoredSearch, lives_checksum, store_search, stored_search
from ..core.display.columns import Columns, building_columns
from ..core.display.coverage import Coverage, measure_coverage
from ..core.display.shown_parts import PartChoice
from ..core.display.systems import SystemRow, system_rows
from ..core.ifc.locations import set_files
from ..core.ifc.raw import Model, refuse_streamed
from ..core.ifc.read.georeference import true_north
from ..core.ifc.read.shapes import shapes_checksum
from ..core.method.findings.checks import Enclosure
from ..core.method.findings.finding import Finding
from ..core.method.findings.grouping import FindingGroup, group_findings
from ..core.method.inputs.inventory import Inventory
from ..core.method.inputs.values import Change
from ..core.method.inputs.weather import SiteWeather
from ..core.method.lives.assessment import Assessment, reassess
from ..core.method.plan.forecasts import Member, Plan
from ..core.method.plan.funded import as_funded
from ..core.method.plan.programme import Programme
from ..core.support.jobs import on_callers_thread
from .host import current_host
from .links import ReadLinks, read_links

if TYPE_CHECKING:
    from ..core.geometry.meshes import MeshSource
    from ..core.library.records import Library

_Kept = TypeVar("_Kept")
_MOST_KEPT = 512
_SHAPING = (
    "geometry.",
    "root.",
    "void.",
    "feature.",
    "profile.",
    "type.",
    "georeference.",
)  # the modules of ifcopenshell.api


@dataclass
class _Sizes:
    """Measuring can take many seconds, so it is kept through our own edits, and through undoing them."""

    takeoff: core.Takeoff | None = None
    revisions: set[Hashable] = field(default_factory=set)


@dataclass
class _Shapes:
    """The checksum reads all the geometry, so it is made once for an open model, and again at each search."""

    checksum: str = ""
    north: float = 0  # at that time
    is_wanted: bool = False  # by a panel, which must leave the work to the timer
    are_edited: bool = False  # since the checksum
    are_scripted: bool = False  # so the objects in the scene may no longer show them
    # What the last search found in or around linked elements, which the IFC cannot name.
    linked_enclosures: tuple[ReadLinks, dict[Member, Member]] = field(default_factory=lambda: (ReadLinks(), {}))


@dataclass(eq=False)
class Snapshot:
    model_ref: weakref.ref[Model]
    revision: Hashable
    inventory: Inventory
    reading: object = field(default_factory=object)  # shared by the patches of one reading, which have the same ids
    shapes: _Shapes = field(default_factory=_Shapes)
    sizes: _Sizes = field(default_factory=_Sizes)
    links: ReadLinks = field(default_factory=ReadLinks)
    made_plan: Plan | None = None
    _kept: dict[Hashable, Any] = field(default_factory=dict)

    @cached_property
    def assessment(self) -> Assessment:
        return core.assess(self.inventory)

    @property
    def assessments(self) -> list[Assessment]:
        """Return the building: the open model, and then its links. What several hold is left in the first."""

        def join() -> list[Assessment]:
            from ..core.building.planning import join_links

            linked = [each.assessed_with(self.assessment, self.libraries) for each in self.links.models]
            return join_links(self.assessment, linked, self.meshes())

        return self.keep("assessments", join) if self.links.models else [self.assessment]

    @property
    def models(self) -> list[Model]:
        return [self.model_ref(), *(each.model for each in self.links.models)]

    @property
    def parts(self) -> list[tuple[Model, Assessment]]:
        return list(zip(self.models, self.assessments, strict=True))

    @property
    def plan(self) -> Plan:
        """Make the plan once. A panel must not call this, since it may measure shapes."""
        self.made_plan = self.made_plan or core.plan_building(self.parts, None, self.takeoffs)
        return self.made_plan

    @property
    def programme(self) -> Programme:
        return self.keep("programme", lambda: core.make_programme(self.plan))

    def funded_columns(self, choice: PartChoice, year: int) -> list[Columns]:
        """Not kept, since each year of the slider has its own."""
        return building_columns(as_funded(self.plan, self.programme, year), choice, lambda: self.plan)

    @property
    def takeoff(self) -> core.Takeoff:
        self.sizes.takeoff = self.sizes.takeoff or core.Takeoff(self.model_ref(), self.inventory, self.meshes()[0])
        return self.sizes.takeoff

    @property
    def takeoffs(self) -> list[core.Takeoff]:
        return [self.takeoff, *(each.takeoff for each in self.links.models)]

    def meshes(self) -> list[MeshSource]:
        """Return a source for each model, all in the open model's coordinates."""
        from ..core.geometry.meshes import KeptMeshes

        model, is_scripted = self.model_ref(), self.shapes.are_scripted
        own = KeptMeshes(model) if is_scripted else on_callers_thread(lambda: current_host().meshes(model))
        return [own, *(each.meshes for each in self.links.models)]

    def after(self, change: Change) -> Snapshot:
        """Return what a change that is not written makes of it."""
        return Snapshot(self.model_ref, None, self.inventory.after(change), sizes=self.sizes, links=self.links)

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

    def columns(self, choice: PartChoice) -> list[Columns]:
        return self.keep(("columns", choice), lambda: building_columns(self.assessments, choice, lambda: self.plan))

    def coverage(self) -> Coverage:
        return self.keep("coverage", lambda: measure_coverage(self.assessment))

    def systems(self) -> list[SystemRow]:
        return self.keep("systems", lambda: system_rows(self.assessment))

    def findings(self, areas: Sequence[Mapping[int, float]] = ()) -> list[FindingGroup]:
        """Rank the findings, by the areas in each model if given. A link's housekeeping is its author's business."""

        def find() -> list[list[Finding]]:
            found = (core.find_findings(each, self.enclosures(at)) for at, each in enumerate(self.assessments))
            return [[each for each in own if not (at and each.kind.is_housekeeping)] for at, own in enumerate(found)]

        def rank() -> list[FindingGroup]:
            models = enumerate(zip(self.assessments, self.keep("ungrouped findings", find), strict=True))
            sizes = dict(enumerate(areas))
            groups = (group_findings(each.inventory, found, sizes.get(at), at) for at, (each, found) in models)
            return sorted(chain.from_iterable(groups), key=lambda group: group.rank)

        # The areas are kept with the result, so that no later ones can have their id.
        return self.keep(("findings", id(areas)), lambda: (rank(), areas))[0]

    @cached_property
    def libraries(self) -> list[Library]:
        from ..core.library.project import project_libraries

        return project_libraries(self.inventory)[0]

    @cached_property
    def advisers(self) -> list[core.Adviser]:
        return [core.Adviser(each.inventory, self.libraries) for each in self.assessments]

    def enclosures(self, model: int) -> dict[int, Enclosure]:
        (searched, linked), own = self.shapes.linked_enclosures, self.search.enclosures if self.search else {}
        pairs = {Member(0, inner): Member(0, outer) for inner, outer in own.items()}
        pairs |= linked if searched.models == self.links.models else {}
        return {
            inner.element_id: Enclosure(self.assessments[outer.model], outer.element_id)
            for inner, outer in pairs.items()
            if inner.model == model and all(id_ in self.assessments[at].results for at, id_ in (inner, outer))
        }

    def keep_search(self, found: Sequence[Mapping[int, Enclosure]]) -> Change:
        """Remember what a search found about the links, and return the change that stores the rest."""
        places = {id(each.inventory.subjects): at for at, each in enumerate(self.assessments)}
        pairs = {
            Member(at, inner): Member(places[id(outer.assessment.inventory.subjects)], outer.element_id)
            for at, enclosures in enumerate(found)
            for inner, outer in enclosures.items()
        }
        linked = {inner: outer for inner, outer in pairs.items() if inner.model or outer.model}
        self.shapes.linked_enclosures = self.links, linked
        self._kept.clear()
        own = {inner.element_id: outer.element_id for inner, outer in pairs.items() if inner not in linked}
        return store_search(self.assessment, own, self.read_shapes())

    @cached_property
    def search(self) -> StoredSearch | None:
        return stored_search(self.inventory)

    def read_shapes(self) -> str:
        """Work out the checksum of the shapes, which is too slow for a panel."""
        self.shapes.north = true_north(self.model_ref())
        self.shapes.checksum, self.shapes.are_edited = shapes_checksum(self.model_ref()), False
        return self.shapes.checksum

    def is_weather_stale(self, weather: SiteWeather) -> bool:
        """Tell whether a shape, north or the site's grade is known to have changed since the weather was worked out."""
        from ..core.actions.proposed_grades import are_grades_behind
        from ..core.building.weather_survey import survey_checksum

        shapes, self.shapes.is_wanted = self.shapes, True
        is_reshaped = bool(shapes.checksum) and survey_checksum(shapes.checksum, shapes.north) != weather.shapes
        is_behind = self.keep("weather grades behind", lambda: are_grades_behind(self.inventory))
        return shapes.are_edited or is_reshaped or is_behind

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
    if (model := host.model()) is None:
        return None
    # Residual lives count from today, so midnight is a change too.
    return id(model), host.revision(), date.today(), tuple((each.path, each.shift) for each in host.links())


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
    links, frame = current_host().links(), current_host().scene_frame()

    def read() -> Snapshot:
        global _latest
        inventory, linked = core.read_inventory(model), read_links(links, model, frame)
        if _latest and _latest is not before:  # read again while this job was paused
            return _latest
        _latest = Snapshot(weakref.ref(model), revision, inventory, links=linked)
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
    _latest = Snapshot(before.model_ref, model_revision(), inventory, before.reading, links=before.links)
    _latest.sizes, _latest.shapes = before.sizes, before.shapes
    _latest.sizes.revisions |= {before.revision, _latest.revision}
    _latest.assessment = reassess(before.assessment, inventory, touched)


def mark_stale() -> None:
    if _latest:
        _latest.revision = None


def forget() -> None:
    global _latest
    _latest = None
