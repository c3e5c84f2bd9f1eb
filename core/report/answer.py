"""The answer in plain words: whether the building lasts, what is due first, and which dates are assumed."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby

from ..actions.carbon import generic_in_use
from ..display.captions import shortened
from ..display.jobs import money_text, quantity_text, surveyors_note
from ..display.options import WHOLE_CARBON, WHOLE_COST, option_rows
from ..library.catalogue import shipped_libraries
from ..method.findings.finding import FindingKind
from ..method.findings.grouping import FindingGroup
from ..method.inputs import keys
from ..method.inputs.impacts import Per
from ..method.inputs.naming import plain_name
from ..method.inputs.roles import Role
from ..method.lives.design_lives import building_life
from ..method.plan.jobs import PlannedJob, Priority
from ..method.plan.options import OptionComparison
from ..support.wording import counted, years_text
from .content import Building, Dating
from .figures import life_text, some_of
from .jobs import last_near_year

_NAMED, _YEARS_NAMED = 3, 3
_SHORT_NAME = 20  # letters. A longer one is usually an exporter's code


def answers(building: Building) -> Iterator[tuple[str, str]]:
    if not building.known_count:
        yield "No lives", "No element has a service life yet, so nothing can be said of replacements, cost or carbon."
        return
    yield "Will it last?", _verdict(building) + _trapped(building)
    start = building.plan.study.start
    jobs = [each for each in building.programme.jobs if not each.activity or each.priority is Priority.URGENT]
    now = [each for each in jobs if each.due <= start]
    yield "Due now", f"{_capital(_listed(building, now))}.{_doubt(now)}" if now else f"Nothing is due in {start}."
    later = sorted((each for each in jobs if each.due > start and not each.is_decoration), key=lambda each: each.due)
    # What only comes round again is left out, or the carpet would hide the roof.
    first_times = [job for job in later if any(task.is_surveyed for task in job.tasks)] or later
    years = [(year, list(due)) for year, due in groupby(first_times, key=lambda each: each.due)][:_YEARS_NAMED]
    texts = [f"{_listed(building, due, 2)} in {year}" for year, due in years]
    yield (
        "Due next",
        f"{_capital('; then '.join(texts))}."
        if texts
        else f"Nothing else is due up to {building.plan.study.years[-1]}.",
    )
    if building.programme.is_limited:
        yield "Budget", _budget(building)
    if building.options:
        yield "Options", _best_options(building.options)
    yield "Assumed", _assumed(building)


def _budget(building: Building) -> str:
    programme, study = building.programme, building.plan.study
    last = last_near_year(study)
    late = [each for each in programme.jobs if each.due <= last and each.year != each.due and not each.activity]
    late = [each for each in late if each.year is None or each.priority is not Priority.PINNED]
    texts = [f"With {money_text(programme.budget.yearly, study.currency)} a year,"]
    texts += [f"some work due by {last} has to wait." if late else f"every replacement due by {last} is done on time."]
    if never := [each for each in late if each.year is None]:
        texts.append(f"Never funded: {_listed(building, never, 2)}.")
    for job in [each for each in late if each.priority is Priority.URGENT][:2]:
        said = f" (“{note}”)" if (note := shortened(surveyors_note(job))) else ""
        texts.append(f"{job.part} is urgent{said}, but {f'waits until {job.year}' if job.year else 'has no money'}.")
    return " ".join(texts)


def _best_options(comparison: OptionComparison) -> str:
    best = {row.label.partition(",")[0]: row.best for row in option_rows(comparison)}
    names = ["The design", *(each.name for each in comparison.sides[1:])]
    texts = [f"{counted(len(names) - 1, 'option is', 'options are')} compared with the design."]
    for label, claim in ((WHOLE_COST, "costs least in the long run"), (WHOLE_CARBON, "has the least carbon")):
        texts += [] if (at := best[label]) is None else [f"{names[at]} {claim}."]
    return " ".join(texts)


def _verdict(building: Building) -> str:
    short = [each for each in building.findings if each.first.kind is FindingKind.SHORT_LIFE]  # accepted or not
    weak = "; ".join(dict.fromkeys(_shortfall(building, each) for each in short[:_NAMED]))
    weak += f"; and {len(short) - _NAMED:,} more, under Findings" * (len(short) > _NAMED)
    early = f"These parts wear out sooner than they should: {weak}." if short else "No other part wears out early."
    if not (life := next(filter(None, map(building_life, building.inventories)), None)):
        return f"No design life, the time that it is meant to last, is stated, so the structure is not checked. {early}"
    built = _completed(building)
    until = f", to {built.year + round(life.likely)}" if built else ""
    text = f"The building's design life, the time that it is meant to last, is {years_text(life.likely)}{until}."
    if any(each.first.shortfall and each.first.shortfall.part.role is Role.STRUCTURE for each in short):
        return f"No. {text} Part of its structure is not expected to reach that. These fall short: {weak}."
    end = (built.year if built else building.plan.study.start) + life.likely
    if worn := _worn_structure(building, max(end, building.plan.study.start + 1)):
        return f"No. {text} An inspection found structure that will not last: {some_of(worn, _NAMED)}. {early}"
    if end < building.plan.study.start:
        return f"{text} It has outlived that, so have its structure surveyed. {early}"
    estimates = {result.estimate for *_, result in building.elements()}
    if not any(part.role is Role.STRUCTURE and part.life for each in estimates for part in each.parts):
        return f"{text} The model has no structure with a life, so that is not checked. {early}"
    if short:
        return f"Yes, with exceptions. {text} Its structure is expected to reach that. {early}"
    return f"Yes. {text} Its structure is expected to reach that. Other parts are replaced on the way, none too early."


def _worn_structure(building: Building, year: float) -> list[str]:
    names = (
        plain_name(assessment.inventory, member.element_id)
        for member, assessment, result in building.elements()
        for each in result.parts
        if each.is_by_condition and each.part.role is Role.STRUCTURE and (each.due or year) < year
    )
    return list(dict.fromkeys(names))


def _trapped(building: Building) -> str:
    found = (each.first.message.figures for each in building.findings if each.first.kind is FindingKind.TRAPPED_LAYER)
    first = next(found, None)
    return f" {first['layer']} cannot be renewed without taking off the longer-lived {first['cover']}." if first else ""


def _shortfall(building: Building, group: FindingGroup) -> str:
    figures, (label, is_mixed, _) = group.first.message.figures, building.name_of(group).partition(", in ")
    label += f", {len(group.findings):,}\u00a0no." * bool(is_mixed)
    kind = building.inventories[group.model].kind_label(group.first.subject_id).lower()
    place = f"the {kind}" if kind and len(label) > _SHORT_NAME else label
    name = f"{figures['layer']} in {place}" if figures.get("layer") else label
    return (
        f"{name} ({life_text(figures['life'])} years, not {life_text(figures['design_life'])})"
        if figures.get("life", 0) >= 1 and "design_life" in figures
        else name
    )


def _listed(building: Building, jobs: Sequence[PlannedJob], most: int = _NAMED + 1) -> str:
    """Name the largest first, but the roof and the walls before the paint."""
    alike: dict[tuple[str, Per], list[PlannedJob]] = defaultdict(list)
    for job in sorted(jobs, key=lambda each: (each.priority, each.per is not Per.AREA, -each.size)):
        alike[f"{job.activity.lower()} of {job.part}" if job.activity else job.part, job.per].append(job)
    names = [
        f"{name} ({_place(building, same)}{_unbroken(quantity_text(sum(each.size for each in same), per))})"
        for (name, per), same in alike.items()
    ]
    shown = names if len(names) <= most + 1 else [*names[:most], counted(len(names) - most, "other job")]
    return " and ".join(filter(None, (", ".join(shown[:-1]), shown[-1])))


def _place(building: Building, jobs: Sequence[PlannedJob]) -> str:
    """A layer goes by its material, so say what it is a layer of."""
    members = {(at, building.inventories[at].elements[id_]): id_ for job in jobs for at, id_ in job.members}
    names = {plain_name(building.inventories[at], id_) for (at, _), id_ in members.items()}
    kinds = {building.inventories[at].kind_label(id_) for (at, _), id_ in members.items()}
    place = (
        names.pop()
        if len(names) == 1 and len(next(iter(names))) <= _SHORT_NAME
        else kinds.pop()
        if len(kinds) == 1
        else ""
    )
    is_said = not place or jobs[0].tasks[0].strand.schedule.part.layer is None or place.lower() in jobs[0].part.lower()
    return "" if is_said or jobs[0].part.lower() in place.lower() else f"{place[0].lower()}{place[1:]}, "


def _doubt(jobs: Sequence[PlannedJob]) -> str:
    if not (doubtful := sum(each.is_assumed for each in jobs)):
        return ""
    which = "That" if doubtful == len(jobs) else "Some of that"
    return f" {which} holds only if the parts have never been replaced."


def _completed(building: Building) -> date | None:
    return next(filter(None, (each.setting(keys.COMPLETION_DATE) for each in building.inventories)), None)


def _typical(building: Building) -> Iterator[str]:
    """Say what comes from tables that know nothing of this building."""
    shipped, unchecked = {row.source for each in shipped_libraries() for row in each.rows}, 0
    for estimate, count in Counter(result.estimate for *_, result in building.elements()).items():
        lives = (each.life.value for each in estimate.solids if each.life)
        unchecked += count * any(each.source in shipped and not each.reason for each in lives)
    if unchecked:
        which = "The lives" if unchecked >= building.known_count else f"The lives of {counted(unchecked, 'element')}"
        yield f"{which} are typical figures from published tables, and are not marked as checked."
    if any(generic_in_use(each) for each in building.inventories):
        yield "Carbon is for generic products."


def _assumed(building: Building) -> str:
    dates, total, start = building.dates, building.dates.total(), building.plan.study.start
    completed, texts = _completed(building), []
    if count := dates[Dating.ASSUMED]:
        which = "Every element is" if count == total else f"{count:,} of {counted(total, 'element')} are"
        age = f"as old as the building, from {completed.year}" if completed else "as old as the building"
        texts.append(
            f"{which} taken to be {f'new in {completed.year}' if completed and completed.year >= start else age}."
        )
        texts += ["Each is taken to have been replaced whenever it was due."] * any(
            each.setting(keys.ASSUME_REPLACED) for each in building.inventories
        )
    if count := dates[Dating.UNDATED]:
        some = counted(count, "element has no date, and is", "elements have no date, and are")
        texts.append(f"{'No element has a date, so all are' if count == total else some} taken as new in {start}.")
    texts += [f"{counted(dates[Dating.INSPECTED], 'element is', 'elements are')} judged by inspection."] * bool(
        dates[Dating.INSPECTED]
    )
    texts = texts or ["No date is assumed: every element has its own."]
    texts += _typical(building)
    unknown = sum(each.life is None and not each.is_counted_in_pieces for each in building.plan.forecasts.values())
    lifeless = counted(unknown, "element has no life yet, and is", "elements have no life yet, and are")
    return " ".join(texts + [f"{lifeless} left out."] * bool(unknown))


def _unbroken(text: str) -> str:
    return text.replace(" ", "\u00a0")


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
