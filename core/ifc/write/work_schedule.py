"""Writes a programme as an IfcWorkSchedule, which Bonsai's scheduling tools show."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple
from uuid import NAMESPACE_URL, uuid5

from ...support.messages import Refusal
from .. import raw
from ..entities import add_entity, new_global_id
from ..raw import Entity, Model
from .apply import all_or_nothing

_MARK = "Service Life programme"


class WorkItem(NamedTuple):
    key: str  # the same for the same job in a later programme
    name: str
    description: str
    year: int
    is_renewal: bool
    element_ids: Sequence[int]


def refuse_work_schedule(model: Model) -> None:
    raw.refuse_streamed(model)
    if model.schema == "IFC2X3":
        raise Refusal("schedule-needs-ifc4")


def write_work_schedule(model: Model, items: Sequence[WorkItem]) -> None:
    """Write a task for each year, with its jobs under it. A task that is there keeps its GlobalId and its additions."""
    refuse_work_schedule(model)
    with all_or_nothing(model):
        writer = _Writer(model)
        years = {
            year: writer.task(str(year), str(year), None, year, "NOTDEFINED")
            for year in sorted({each.year for each in items})
        }
        jobs = [writer.task(*each[:4], "RENOVATION" if each.is_renewal else "MAINTENANCE") for each in items]
        for item, task in zip(items, jobs, strict=True):
            writer.relate(
                "IfcRelAssignsToProcess", "RelatingProcess", task, [model.by_id(id_) for id_ in item.element_ids]
            )
        staying = writer.remove_others([*years.values(), *jobs])
        for year, task in years.items():
            writer.relate(
                "IfcRelNests",
                "RelatingObject",
                task,
                [job for item, job in zip(items, jobs, strict=True) if item.year == year],
            )
        writer.relate("IfcRelAssignsToControl", "RelatingControl", writer.schedule, [*staying, *years.values()])
        if years:
            writer.schedule.StartTime, writer.schedule.FinishTime = _first_day(min(years)), _last_day(max(years))


class _Writer:
    def __init__(self, model: Model) -> None:
        self._model = model
        self.schedule = (
            next((each for each in model.by_type("IfcWorkSchedule") if each.Purpose == _MARK), None)
            or self._new_schedule()
        )
        self._tasks = {each.GlobalId: each for each in model.by_type("IfcTask")}

    def _new_schedule(self) -> Entity:
        model, now = self._model, datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%S")
        figures = {"Purpose": _MARK, "CreationDate": now, "StartTime": now, "PredefinedType": "PLANNED"}
        schedule = add_entity(model, "IfcWorkSchedule", new_global_id(), None, "Replacement programme", **figures)
        add_entity(
            model,
            "IfcRelDeclares",
            new_global_id(),
            RelatingContext=model.by_type("IfcProject")[0],
            RelatedDefinitions=[schedule],
        )
        return schedule

    def task(self, key: str, name: str, description: str | None, year: int, kind: str) -> Entity:
        import ifcopenshell.guid

        global_id = ifcopenshell.guid.compress(uuid5(NAMESPACE_URL, f"{self.schedule.GlobalId} {key}").hex)
        task = self._tasks.get(global_id) or add_entity(self._model, "IfcTask", global_id, IsMilestone=False)
        task.Name, task.Description, task.PredefinedType, task.ObjectType = name[:255], description, kind, _MARK
        task.TaskTime = task.TaskTime or add_entity(self._model, "IfcTaskTime", DurationType="ELAPSEDTIME")
        # Dates that a planner has chosen within the year stay.
        if not (task.TaskTime.ScheduleStart or "").startswith(str(year)) and not _has_begun(task):
            days = datetime(year, 12, 31).timetuple().tm_yday
            task.TaskTime.ScheduleStart, task.TaskTime.ScheduleFinish = _first_day(year), _last_day(year)
            task.TaskTime.ScheduleDuration = f"P{days}D"
        return task

    def relate(self, ifc_class: str, attribute: str, owner: Entity, ours: list[Entity]) -> None:
        """Make these the owner's related objects. Tasks and resources that a planner has added stay."""
        links = [
            each
            for each in self._model.get_inverse(owner)
            if each.is_a(ifc_class) and getattr(each, attribute) == owner
        ]
        links = [each for each in links if any(map(_is_ours, each.RelatedObjects))] or links[:1] * (
            ifc_class == "IfcRelNests"
        )
        related = ours + [each for link in links for each in link.RelatedObjects if not _is_ours(each)]
        for link in links[bool(related) :]:
            self._model.remove(link)
        if related and links:
            links[0].RelatedObjects = related
        elif related:
            add_entity(self._model, ifc_class, new_global_id(), RelatedObjects=related, **{attribute: owner})

    def remove_others(self, kept: list[Entity]) -> list[Entity]:
        """Remove our tasks that the programme no longer has, and return the years that stay for a planner's sake."""
        from ifcopenshell.api.sequence import remove_task

        wanted = {each.GlobalId for each in kept}
        gone = [each for global_id, each in self._tasks.items() if _is_ours(each) and global_id not in wanted]
        for job in (each for each in gone if each.OperatesOn and (each.IsNestedBy or _has_begun(each))):
            job.ObjectType = None  # it is the planner's from now on
        gone = [*filter(_is_ours, gone)]
        for task in gone:
            self.relate("IfcRelNests", "RelatingObject", task, [])
        staying = [each for each in gone if each.IsNestedBy]
        for task in (each for each in gone if each not in staying):
            self.relate("IfcRelAssignsToProcess", "RelatingProcess", task, [])
            for link in (*task.Nests, *task.HasAssignments):
                if others := [each for each in link.RelatedObjects if each != task]:
                    link.RelatedObjects = others
                else:
                    self._model.remove(link)
            remove_task(self._model, task=task)
        return staying


def _has_begun(task: Entity) -> bool:
    time = task.TaskTime
    is_timed = time and (time.ActualStart or time.ActualFinish or time.Completion)
    return bool(is_timed or (task.Status or "NOTSTARTED").upper() != "NOTSTARTED")


def _is_ours(entity: Entity) -> bool:
    return bool(entity.is_a("IfcElement") or (entity.is_a("IfcTask") and entity.ObjectType == _MARK))


def _first_day(year: int) -> str:
    return f"{year}-01-01T09:00:00"


def _last_day(year: int) -> str:
    return f"{year}-12-31T17:00:00"
