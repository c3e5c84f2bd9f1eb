"""The first page: whose building it is, the answer, and the place to sign."""

from collections import Counter
from xml.etree.ElementTree import Element

from ..display.findings import extent_text
from ..display.rates import range_text
from ..method.findings.finding import FindingKind
from ..method.inputs.impacts import CARBON, COST
from ..method.lives.design_lives import building_life
from ..method.plan.forecasts import Range
from ..support.messages import Message
from ..support.wording import counted, years_text
from .content import Building, Picture, TitleBlock
from .figures import NOTHING, amount_text, day_text, known_amount, unit_of
from .markup import Content, facts, small, tag
from .pictures import picture_figure
from .plan import plan_charts

_FINDINGS_SHOWN = 3
_LONG_TITLE = 40


def cover(building: Building, title: TitleBlock, picture: Picture | None) -> Element:
    block = {"Client": title.client, "Author": title.author, "Revision": title.revision}
    block["Date"] = day_text(title.day) if title.day else ""
    charts = [] if picture else plan_charts(building, height=250)
    return tag(
        "header.cover",
        tag("p.eyebrow", "Service life report", tag("span", "Factor method, ISO 15686")),
        tag("h1.long" if len(title.project) > _LONG_TITLE else "h1", title.project or "Unnamed project"),
        facts("dl.title-block", ((label, text or NOTHING) for label, text in block.items())),
        tag("div.answer", tag("p", _outlook(building)), tag("p", _verdict(building), _coverage(building))),
        _key_figures(building),
        picture_figure(picture) if picture else charts[:1],
        _first_findings(building),
        _signatures(title),
    )


def _outlook(building: Building) -> str:
    study, summary = building.plan.study, building.plan.summary
    if not building.known_count:
        return "No element has a service life yet, so nothing can be said of replacements, cost or carbon."
    count = float(summary.replacements.sum())
    needs = f"{amount_text(count)} replacement{'' if count == 1 else 's'}" if count else "no replacement"
    subject = "the building is" if building.known_count == building.element_count else "the elements assessed are"
    text = f"Over the {counted(study.period, 'year')} from {study.start}, {subject} expected to need {needs}."
    if cost := summary.totals.get(COST):
        money = f"{amount_text(cost)} {study.currency}".strip()
        if lacking := summary.lacking[COST]:
            left_out = f"{lacking:,} of {counted(summary.element_count, 'element')}"
            return f"{text} The work that is priced comes to {money}, and leaves out all or part of {left_out}."
        peak = study.start + int(summary.by_year[COST].argmax())
        what = "Replacement and upkeep" if summary.in_use[COST].any() else "Replacements"
        return f"{text} {what} come to {money}, and the dearest year is {peak}."
    return f"{text} The busiest year is {study.start + int(summary.replacements.argmax())}." if count else text


def _verdict(building: Building) -> str:
    if not building.known_count:
        return ""
    counts: Counter[FindingKind] = Counter()
    for group in building.findings:  # an accepted shortfall is still a shortfall
        counts[group.first.kind] += len(group.findings)
    short, overdue = counts[FindingKind.SHORT_LIFE], counts[FindingKind.OVERDUE]
    text = "No element is found to fall short of a design life"
    if short:
        text = counted(short, "element falls short of its design life", "elements fall short of their design life")
    text += f", and {counted(overdue, 'is', 'are')} overdue." if overdue else "."
    if doubtful := building.plan.summary.backlog.survey_count:
        text += f" {Message('to-survey', count=doubtful)}"
    if life := next(filter(None, map(building_life, building.inventories)), None):
        return f"The building is to last {years_text(life.likely)}. {text}"
    return f"The building has no design life, so its structure is not checked. {text}"


def _coverage(building: Building) -> str:
    count = building.element_count
    if building.known_count in (0, count):
        return ""
    return f" A\u00a0life is known for {building.known_count:,} of {counted(count, 'element')}."


def _key_figures(building: Building) -> Element:
    study, summary, ranges = building.plan.study, building.plan.summary, building.ranges

    def amount(figure: float | None, indicator: str, spread: Range | None, *remarks: str) -> Content:
        lacking = summary.lacking[indicator]
        if (figure := known_amount(figure, bool(lacking))) is None:
            return tag("b.unknown", "Unknown"), tag("small", "Rates or lives are missing" if lacking else "No rates")
        left_out = f"Leaves out {counted(lacking, 'element')}" if lacking else ""
        lines = (*remarks, _upper(spread), left_out)
        return tag("b", amount_text(figure), " ", tag("span", unit_of(study, indicator))), map(small, lines)

    count = tag("b", amount_text(summary.replacements.sum())) if building.known_count else tag("b.unknown", "Unknown")
    remarks = f"{study.start} to {study.years[-1]}", _upper(ranges.replacements)
    figures = [
        ("Replacements", (count, map(small, remarks))),
        ("Cost", amount(summary.totals.get(COST), COST, ranges.totals.get(COST), "Not discounted")),
        ("Carbon", amount(summary.totals.get(CARBON), CARBON, ranges.totals.get(CARBON), "Without first construction")),
    ]
    if study.discount_rate and summary.present_cost:
        rate = f"Discounted at {study.discount_rate * 100:g}%"
        figures.insert(2, ("Present cost", amount(summary.present_cost, COST, ranges.present_cost, rate)))
    return facts("dl.key-figures", figures)


def _upper(spread: Range | None) -> str:
    """Describe the end of the range that a budget needs. The plan's section has both ends."""
    return f"9 in 10 cases: up to {amount_text(spread.p90)}" if spread and range_text(spread) else ""


def _first_findings(building: Building) -> Content:
    groups = building.open_findings
    if not groups:
        return None
    items = (
        tag("li", tag("b", each.label), f" ({extent_text(each)}). {each.first.message}")
        for each in groups[:_FINDINGS_SHOWN]
    )
    every = tag("a", "All findings", href="#findings")
    return tag("div.first-findings", tag("p.label", "Look at these first", every), tag("ol", items))


def _signatures(title: TitleBlock) -> Element:
    parties = (("Prepared by", title.author), ("Checked by", ""), ("Received for the client", title.client))
    boxes = (
        tag("div", tag("p.label", role), tag("p.name", name), tag("p.line", "Signature", tag("span", "Date")))
        for role, name in parties
    )
    return tag("div.signatures", boxes)
