"""How a result was reached, line by line, with the origin of each input."""

from typing import Any, NamedTuple

from ..fields.number_kinds import Life, Number, Ratio
from ..fields.table import FIELDS
from ..method.findings.doubts import element_doubts, subject_doubts
from ..method.inputs import keys
from ..method.inputs.factors import FACTOR_OF_GRADE, FACTORS
from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.roles import ROLE_STORED_AS
from ..method.inputs.values import Stamp, Value
from ..method.lives.assessment import Assessment
from ..method.lives.condition import Condition
from ..method.lives.design_lives import find_design_life
from ..method.lives.inputs_search import Input
from ..method.lives.results import PartResult, Result
from ..method.numbers.distribution import Distribution
from ..method.numbers.years import calendar_year
from ..support.messages import Message
from ..support.wording import counted, sentence, years_text

_LABELS = {
    keys.STATED_LIFE: "Stated estimate",
    **{factor.key: f"{factor.letter}  {factor.label}" for factor in FACTORS},
    **{factor.grade_key: f"{factor.letter}  {factor.label}" for factor in FACTORS},
}
_DATE_NAMES = {keys.COMPLETION_DATE: "the completion date", keys.YEAR_OF_CONSTRUCTION: "the year of construction"}


class Line(NamedTuple):
    label: str
    figure: str
    details: tuple[str, ...] = ()
    is_result: bool = False


def explain(assessment: Assessment, element_id: int, part: str = "") -> list[Line]:
    """List the working for an element, or for one of its parts by name."""
    inventory, result = assessment.inventory, assessment.result_of(element_id)
    chosen = result.named(part)
    shortest, ageing = chosen.part if chosen else result.estimate.shortest, chosen or result.first_due
    exposure, judgement = result.estimate.exposure, result.estimate.judgement
    if shortest.life is None:
        lines = [Line("Reference life", "Unknown", ("Not on the element, its type, its assembly or its materials",))]
    else:
        lines = [_input_line(inventory, each) for each in (shortest.life, *shortest.factors)]
        several = (
            (f"That of {shortest.name}, its shortest-lived part",)
            if len(result.estimate.solids) > 1 and shortest.name and not chosen
            else ()
        )
        as_stated = ("Used as stated, with no factors",) if shortest.life.key == keys.STATED_LIFE else ()
        lines.append(Line("Estimated life", estimate_text(chosen or result), several + as_stated, is_result=True))
    lines += _age_lines(assessment, ageing, is_another=ageing.part is not shortest)
    if ageing.condition and ageing.condition.tracks:
        lines += _condition_lines(assessment, element_id, ageing, ageing.condition)
    identity = (
        shortest.layer.identity
        if shortest.layer and len(result.estimate.solids) > 1
        else inventory.elements[element_id].identity
    )
    if identity.thing:
        made_of = (f"Made of {identity.substance}",) if identity.substance else ()
        lines.append(Line("Recognised as", sentence(identity.thing).rstrip("."), made_of))
    lines.append(Line("Exposure", "Exposed" if exposure.is_exposed else "Sheltered", (sentence(exposure.because),)))
    is_own = chosen is None or chosen.part.role is judgement.role
    lines.append(
        Line("Role", (judgement.role if is_own else shortest.role).label, (sentence(judgement.because),) * is_own)
    )
    if design := find_design_life(inventory, element_id, result.estimate):
        sure = f", to be reached with {design.confidence * 100:g}% confidence" if design.confidence else ""
        lines.append(Line("Design life", years_text(design.years), (f"That of {Message(design.of)}{sure}",)))
    return lines


def doubts_about(assessment: Assessment, element_id: int) -> list[str]:
    """List everything doubtful about an element and the subjects that it takes values from."""
    inventory = assessment.inventory
    element = inventory.elements[element_id]
    related = [element_id, element.type_id, *element.system_ids, *element.asset_ids]
    related += [layer.material_id for layer in element.build_up.layers]
    related += [place for step in inventory.places(element) for place in step]
    doubts = [doubt for id_ in related if id_ in inventory.subjects for doubt in subject_doubts(inventory, id_)]
    # A placeholder is an exporter's habit, which the housekeeping lists once.
    doubts += [each for each in element_doubts(assessment, element_id) if not each.is_placeholder]
    return list(dict.fromkeys(each.message for each in doubts))


def product_facts(inventory: Inventory, element_id: int) -> list[Line]:
    """Return who made the product and how it is classified (ISO 15686-4 clause 4.6)."""
    ids = (element_id, inventory.elements[element_id].type_id or 0)
    facts = [
        Line(FIELDS[key].label, text)
        for key in (keys.MANUFACTURER, keys.UNIFORMAT_CODE, keys.OMNICLASS_CODE)
        if (text := inventory.content(key, *ids))
    ]
    classifications = dict.fromkeys(each for id_ in ids for each in inventory.classifications.get(id_, ()))
    return facts + [
        Line(each.system or "Classification", each.code, (each.name,) if each.name else ()) for each in classifications
    ]


def estimate_text(result: Result | PartResult) -> str:
    """Return `27 years`, or with its 10th and 90th percentiles, `27 years (21 to 34)`."""
    life = result.estimated_life if isinstance(result, Result) else result.part.estimated_life
    spread = result.estimate.spread if isinstance(result, Result) else result.part.spread
    if life is None or spread is None:
        return "Unknown"
    return years_text(life) + ("" if spread.is_certain else f" ({_span(spread.p10, spread.p90, life)})")


def residual_text(result: Result | PartResult) -> str:
    if (left := result.residual_life) is None:
        return "Unknown"
    if result.is_due_unless_replaced:
        return "Due unless replaced"
    return years_text(left) if left >= 0 else f"{years_text(-left)} overdue"


def content_text(key: str, content: Any) -> str:
    """Return a field's content as a panel shows it."""
    kind = FIELDS[key].kind if key in FIELDS else Life()
    if key == keys.ROLE:
        return ROLE_STORED_AS[content].label
    if key in FACTOR_OF_GRADE:
        return FACTOR_OF_GRADE[key].word(content)
    if isinstance(kind, Life):
        span = "" if content.is_certain else f" ({_span(content.lowest, content.highest, content.likely)})"
        return years_text(content.likely) + span
    if isinstance(kind, Ratio) and kind.at_most <= 1:
        return f"{_ratio(content.scaled(100))}%" if content.is_certain else f"{_ratio(content.scaled(100))} %"
    if isinstance(kind, Number):
        return _ratio(content)
    text = kind.text(content)
    verbatim = (keys.PREFIX, keys.LIBRARIES, keys.GRADE_SCALE, keys.CONDITION_SCALE, keys.CURRENCY, keys.RATED_PART)
    return text if key in verbatim or text == "ISO" else text.capitalize()


def holder_text(inventory: Inventory, subject_id: int, element_id: int | None = None) -> str:
    subject = inventory.subjects[subject_id]
    if subject.kind is Kind.OCCURRENCE and element_id in (None, subject_id):
        return f"element {subject.label}"
    return f"{'assembly' if subject.kind is Kind.OCCURRENCE else subject.kind} {subject.label}"


def stamp_text(stamp: Stamp | None) -> str:
    who = ", ".join(filter(None, (stamp.author, stamp.organisation))) if stamp else ""
    parts = (("by", who), ("with", stamp.application), ("on", stamp.day)) if stamp else ()
    text = " ".join(f"{word} {part}" for word, part in parts if part)
    return text and f"Recorded {text}"


def _input_line(inventory: Inventory, used: Input) -> Line:
    label = _LABELS.get(used.key) or FIELDS[used.key].label
    details = _origin(inventory, used.subject_id, used.value, used.part)
    if used.key in keys.LIVES:
        return Line(label, content_text(used.key, used.number), details)
    if used.key in FACTOR_OF_GRADE:
        origin, *rest = details
        details = (f"{content_text(used.key, used.value.content)}, {origin[0].lower()}{origin[1:]}", *rest)
    return Line(label, f"{'÷' if used.divides else '×'} {_ratio(used.number)}", details)


def _origin(inventory: Inventory, subject_id: int, value: Value, part: str) -> tuple[str, ...]:
    details = (
        f"From {holder_text(inventory, subject_id)}"
        + f", for its {part}" * bool(part)
        + (f", in {value.stored_in}" if value.foreign else ""),
        value.source and f"Source: {value.source}",
        value.reason and f"Reason: {value.reason}",
        stamp_text(value.stamp),
    )
    return tuple(filter(None, details))


def _age_lines(assessment: Assessment, result: PartResult, is_another: bool) -> list[Line]:
    installation = result.installation
    if installation is None:
        return [Line("Installed", "Unknown", ("No installation date and no completion date",))]
    details = _origin(assessment.inventory, installation.subject_id, installation.value, installation.part)
    if installation.is_assumed:
        details = (f"Assumed, from {_DATE_NAMES[installation.key]}", *details[1:])
    lines = [Line("Installed", str(installation.day), details)]
    if result.part.estimated_life is None or result.is_by_condition:
        return lines
    how = f"That of {result.part.name}, which is due first. " * is_another + f"As of {assessment.as_of}"
    if result.is_due_unless_replaced:
        how += ". If it is as old as the building, it is past its life. Give it a date, or inspect it"
    elif installation.day > assessment.as_of:
        how += ", when it is not yet installed"
    elif installation.is_assumed and assessment.inventory.setting(keys.ASSUME_REPLACED):
        how += ", assuming it was replaced whenever due"
    return [*lines, Line("Residual life", residual_text(result), (how,), is_result=True)]


def _condition_lines(assessment: Assessment, element_id: int, result: PartResult, condition: Condition) -> list[Line]:
    inventory, track, life = assessment.inventory, condition.tracks[0], result.part.estimated_life
    latest, left = track.latest, f"{track.latest.share * 100:.0f}%"
    seen = f"The mean of the readings on {latest.day}"
    if latest.inspection:
        of = "" if latest.subject_id == element_id else f" of {holder_text(inventory, latest.subject_id, element_id)}"
        by = latest.inspection.inspector and f", by {latest.inspection.inspector}"
        seen = f"From the inspection{of} on {latest.day}{by}"
    note = latest.inspection.note if latest.inspection else ""
    details = [latest.criterion.text(inventory.setting(keys.CONDITION_SCALE)), seen, note]
    if len(condition.tracks) > 1:
        details.append(f"Of {len(condition.tracks)} criteria, it {'ends first' if life else 'is the worst'}")
    lines = [Line("Condition", f"{left} of life left", tuple(filter(None, details)))]
    if life is None or condition.end_of_life is None:
        return lines
    rule = f"By condition: {left} of {years_text(life)}, from {latest.day}"
    if track.rate:
        lasts = latest.share / track.rate
        rule = (
            f"By the trend of {counted(len(track.points), 'record')} since {track.points[0].day}:"
            f" {left} falling by {track.rate * 100:.3g} points a year lasts {years_text(min(lasts, life))}"
            f"{', the most that the estimated life allows,' if lasts > life else ''} from {latest.day}"
        )
    elif len(track.points) > 1:
        rule += "; the earlier records show no fall over a year or more"
    ends = f"Its life ends in {calendar_year(condition.end_of_life)}; as of {assessment.as_of}"
    return [*lines, Line("Residual life", residual_text(result), (rule, ends), is_result=True)]


def _ratio(number: Distribution) -> str:
    return f"{number.likely:.4g}" + ("" if number.is_certain else f" ({number.lowest:.4g} to {number.highest:.4g})")


def _span(low: float, high: float, beside: float) -> str:
    if min(low, beside) < 1:
        return f"{years_text(low)} to {years_text(high)}"
    return span_text(low, high)


def span_text(low: float, high: float) -> str:
    digits = 0 if high - low >= 5 else 1
    return " to ".join(dict.fromkeys(f"{round(end, digits) + 0:g}" for end in (low, high)))
