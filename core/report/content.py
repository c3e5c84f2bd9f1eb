"""What a report is made from."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from ..building.advice import Advice, Adviser
from ..building.options import compare_options
from ..display.colouring import Legend
from ..display.findings import finding_name
from ..ifc.raw import Model
from ..ifc.read.credits import read_credits
from ..method.findings.checks import Enclosure, find_findings
from ..method.findings.grouping import FindingGroup, group_findings, measure_findings
from ..method.inputs.inventory import Inventory
from ..method.lives.assessment import Assessment
from ..method.lives.results import Result
from ..method.numbers.years import calendar_year
from ..method.plan.carbon import CarbonAccount, carbon_account
from ..method.plan.coverage import Covered, measure_covered
from ..method.plan.forecasts import Member, Plan, PlanGroup, Ranges
from ..method.plan.groups import group_plan
from ..method.plan.options import OptionComparison
from ..method.plan.parts import PlannedPart
from ..method.plan.programme import Budget, Programme, make_programme
from ..method.plan.ranges import sample_ranges


class TitleBlock(NamedTuple):
    """The heading of a report. `models` and `previous` name the files, for the reader."""

    project: str = ""
    client: str = ""
    author: str = ""
    revision: str = ""
    day: date | None = None
    models: Sequence[str] = ()
    previous: Sequence[str] = ()


class Picture(NamedTuple):
    """A picture for the report. Its legend is set in type beside it: leave that out if the picture holds its own."""

    png: bytes
    caption: str
    legend: Legend | None = None


def fill_title_block(models: Sequence[Model], given: TitleBlock | None = None) -> TitleBlock:
    """Fill what is left empty from the first model that states it. The date is today's by default."""
    given = given or TitleBlock()
    texts = zip(given[:4], *map(read_credits, models), strict=True)
    project, client, author, revision = (next((each for each in options if each.strip()), "") for options in texts)
    return TitleBlock(project, client, author, revision, given.day or date.today(), given.models, given.previous)


class Dating(StrEnum):
    INSPECTED = "inspected"
    STATED = "stated"
    ASSUMED = "assumed"
    UNDATED = "undated"


def _dating(result: Result) -> Dating:
    if any(each.is_by_condition for each in result.parts):
        return Dating.INSPECTED
    if result.residual_life is None or result.installation is None:
        return Dating.UNDATED
    return Dating.ASSUMED if result.installation.is_assumed else Dating.STATED


def due_year(result: Result) -> int | None:
    return None if result.first_due.due is None else calendar_year(result.first_due.due)


@dataclass(frozen=True, eq=False)
class Building:
    """One issue of a building. Its elements are those of the plan, so that every count in the report agrees."""

    plan: Plan
    embedded: Sequence[Mapping[int, Enclosure]] | None = None  # None where the solids were not searched
    parts: Sequence[PlannedPart] = ()
    budget: Budget | None = None  # None for the project's

    @cached_property
    def programme(self) -> Programme:
        return make_programme(self.plan, self.budget)

    @cached_property
    def carbon(self) -> CarbonAccount:
        return carbon_account(self.plan)

    @cached_property
    def options(self) -> OptionComparison | None:
        return compare_options(self.plan)

    @cached_property
    def covered(self) -> dict[str, Covered]:
        return {name: measure_covered(self.plan, name) for name in self.plan.indicators}

    @cached_property
    def dates(self) -> Counter[Dating]:
        """Count the elements that have a life by how their age is known."""
        return Counter(_dating(result) for _, _, result in self.elements() if result.estimated_life)

    def elements(self) -> Iterator[tuple[Member, Assessment, Result]]:
        for member in self.plan.forecasts:
            assessment = self.plan.assessments[member.model]
            yield member, assessment, assessment.results[member.element_id]

    @property
    def inventories(self) -> list[Inventory]:
        return [each.inventory for each in self.plan.assessments]

    @cached_property
    def known_count(self) -> int:
        return sum(each.life is not None for each in self.plan.forecasts.values())

    @cached_property
    def types(self) -> list[PlanGroup]:
        return group_plan(self.plan)

    @property
    def element_count(self) -> int:
        return len(self.plan.forecasts)

    @cached_property
    def ranges(self) -> Ranges:
        return sample_ranges(self.plan)

    @cached_property
    def _advised(self) -> dict[str, tuple[FindingGroup, Advice]]:
        """The groups of findings by key. Like findings of several models are one group."""
        merged: dict[str, tuple[FindingGroup, Advice]] = {}
        for at, assessment in enumerate(self.plan.assessments):
            findings = find_findings(assessment, self.embedded[at] if self.embedded else None)
            areas, adviser = measure_findings(findings, self.plan.quantities[at]), Adviser(assessment.inventory)
            for group in group_findings(assessment.inventory, findings, areas, at):
                like, advice = merged.get(key := group._replace(model=0).key) or (
                    FindingGroup(group.label, ()),
                    adviser.advise(group.first),
                )
                merged[key] = (
                    (like if like.findings else group)._replace(
                        findings=like.findings + group.findings, areas=like.areas + group.areas
                    ),
                    advice,
                )
        return merged

    @cached_property
    def findings(self) -> list[FindingGroup]:
        return sorted((group for group, _ in self._advised.values()), key=lambda group: group.rank)

    def name_of(self, group: FindingGroup) -> str:
        return finding_name(self.inventories[group.model], group)

    def advice(self, group: FindingGroup) -> Advice:
        return self._advised[group._replace(model=0).key][1]

    @property
    def open_findings(self) -> list[FindingGroup]:
        return [each for each in self.findings if each.first.note is None and not each.is_housekeeping]
