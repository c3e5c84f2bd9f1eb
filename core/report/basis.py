"""What the figures rest on: settings, the rules of the method, what is missing, and the sources."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from ..display.explanation import content_text
from ..display.weather import method_text
from ..library.catalogue import shipped_libraries
from ..library.generic_products import carbon_sources
from ..method.inputs import keys
from ..method.inputs.factors import FACTORS
from ..method.inputs.inventory import Inventory
from ..method.inputs.weather import stored_weather
from ..method.lives.design_lives import CATEGORY_LIVES, building_life
from ..method.plan.forecasts import Gap, GapKind, Member
from ..method.plan.groups import group_gaps
from ..support.messages import Message
from ..support.version import VERSION
from ..support.wording import counted, years_text
from .content import Building, Dating, TitleBlock
from .figures import count_cell, day_text, some_of
from .markup import Content, Section, facts, note, ours, tag
from .parts import out_of_scope_table
from .tables import HtmlColumn, HtmlRow, table

_NAMES_SHOWN = 4
_NO_SOURCE, _OTHER_SOURCES = "None named", "Other sources, each named in the schedule"
# Each rule, and whether it is our convention.
_RULES = (
    ("By the factor method of ISO 15686, an estimated life is a reference life multiplied by seven factors. It is a"
     " basis for planning, and no guarantee that a part will last.", False),
    ("Where a product states the utilization that its life holds for, the life is scaled to the utilization in this"
     " building (ISO 15686-4, 7.2).", False),
    ("Grades become factors by the scale above. A part takes the grade of the nearest room, storey, building or site"
     " that has one, unless it has its own. The outdoor grade reaches only the layer that meets the weather.", True),
    ("Each part has a role, which gives it a design life unless it has its own. Structure must last as long as the"
     " building. Decoration is upkeep, and does not shorten the life of what it coats.", True),
    ("The life that is left is the estimate less the age. Once a part has been inspected, its condition decides"
     " in place of its age. One that is past its life by the building's date alone is due unless it has been"
     " replaced.", True),
    ("A rate for a whole layered element is paid when its core is replaced, or for a roof its covering. A stated"
     " quantity counts only if it agrees with the shape, or with no shape with the other quantities.", True),
    ("A part is replaced like for like when its life ends. Upkeep repeats at its interval, and starts afresh with"
     " each replacement. Prices rise only by the rate above, and only money is discounted.", True),
)  # fmt: skip


def basis_section(building: Building, title: TitleBlock) -> Section:
    rules = (tag("li", text, (" ", ours()) if is_ours else None) for text, is_ours in _RULES)
    content = [
        facts("dl.settings", ((label, text) for label, text in _settings(building, title) if text)),
        tag("h3", "Method"),
        tag("ul.rules", rules),
        note(ours(), " marks a rule of Service Life. ISO 15686 does not prescribe it, and no conformance is claimed."),
        tag("h3", "What the figures leave out"),
        _gaps(building),
        out_of_scope_table(building),
        _sources(building),
    ]
    return Section("basis", "Method, assumptions and sources", content)


def _settings(building: Building, title: TitleBlock) -> Iterator[tuple[str, str]]:
    plan, study = building.plan, building.plan.study

    def stated(text_of: Callable[[Inventory], str]) -> str:
        """Return a setting as text. Models of one building may disagree, and then each goes by its own."""
        texts = list(dict.fromkeys(filter(None, map(text_of, building.inventories))))
        return "By model: " + " / ".join(texts) if len(texts) > 1 else "".join(texts)

    def setting(key: str) -> str:
        return stated(lambda each: content_text(key, each.setting(key)) if each.setting(key) else "")

    yield "Models" if len(title.models) > 1 else "Model", "; ".join(title.models)
    yield "Assessed as of", day_text(plan.assessments[0].as_of)
    yield "Study period", f"{counted(study.period, 'year')}, {study.start} to {study.years[-1]}"
    yield "Discount rate", f"{study.discount_rate * 100:g}% a year" if study.discount_rate else "None"
    yield "Price rise", f"{study.price_rise * 100:g}% a year" if study.price_rise else "None"
    yield "Counting rule", study.preset and f"That of {study.preset}: a new building, and whole replacements"
    yield "Weather", stated(lambda each: method_text(weather) if (weather := stored_weather(each)) else "")
    yield (
        "Replacements",
        "The last counts for the share of its life that is used" if study.is_fractional else "Counted whole",
    )
    yield "Reaching a trapped layer", f"The layers in front of it are {'' if study.replaces_cover else 'not '}counted"
    life = stated(lambda each: years_text(found.likely) if (found := building_life(each)) else "")
    yield "Design life of the building", life or "Not stated"
    yield "Design life by category", stated(_category_lives)
    yield "Confidence asked of a life", setting(keys.CONFIDENCE)
    yield "Grade scale", stated(_grade_scale)
    yield "Spread of a grade", setting(keys.GRADE_SPREAD)
    yield "Elements", _elements(building)
    yield "Installation dates", _dates(building)
    yield "Made with", f"Service Life {VERSION}"


def _category_lives(inventory: Inventory) -> str:
    lives = {
        category: stated.likely if (stated := inventory.setting(key)) else default
        for category, (key, default) in CATEGORY_LIVES.items()
    }
    texts = (f"{name.lower()} {years_text(life) if life else 'none'}" for name, life in lives.items())
    return ", ".join(texts).capitalize()


def _grade_scale(inventory: Inventory) -> str:
    """Give the scale in each set of words that the reasons use."""
    letters: dict[str, list[str]] = defaultdict(list)
    for factor in FACTORS:
        letters[
            ", ".join(f"{factor.word(grade).lower()} {number:g}" for grade, number in inventory.grade_scale)
        ].append(factor.letter)
    return ". ".join(f"For {', '.join(found)}: {words}" for words, found in letters.items())


def _elements(building: Building) -> str:
    count, assessments = building.element_count, building.plan.assessments
    kept = sum(len(each.results) for each in assessments)
    repeated = sum(len(each.elements) for each in building.inventories) - kept
    sentences = [f"{count:,}, of which {building.known_count:,} with a life"]
    sentences += [f"Out of scope: {kept - count:,}"] * (kept > count)
    sentences += [f"Copies in a second model, counted once: {repeated:,}"] * bool(repeated)
    return ". ".join(sentences)


def _dates(building: Building) -> str:
    words = {
        Dating.INSPECTED: "judged by inspection",
        Dating.STATED: "stated",
        Dating.ASSUMED: "assumed from the building's date",
        Dating.UNDATED: f"undated, taken as new in {building.plan.study.start}",
    }
    text = "; ".join(f"{count:,} {words[how]}" for how, count in building.dates.most_common())
    is_renewed = any(each.setting(keys.ASSUME_REPLACED) for each in building.inventories)
    return text and text + ". Parts with an assumed date are taken as replaced whenever due" * is_renewed


def _gaps(building: Building) -> Content:
    """Tabulate the gaps by what is missing, whatever the layer: a real model would otherwise fill pages."""
    missing: dict[str, dict[str, set[Member]]] = defaultdict(lambda: defaultdict(set))
    for label, gap, members in group_gaps(building.plan):
        missing[_whatever_the_layer(gap)][label].update(members)
    if not missing:
        return tag("p", "Nothing: every element has a life, and every replacement its rates and quantities.")
    rows: list[HtmlRow] = []
    for what, labels in missing.items():
        largest_first = sorted(labels, key=lambda label: -len(labels[label]))
        rows.append((what, count_cell(sum(map(len, labels.values()))), some_of(largest_first, _NAMES_SHOWN)))
    columns = (HtmlColumn("Missing", 30), HtmlColumn("Elements", 10, True), HtmlColumn("Mainly", 60))
    return table("Gaps", columns, rows)


def _sources(building: Building) -> Content:
    libraries = {each.name: f"{each.title} ({each.country}), cited as {each.name}" for each in shipped_libraries()}
    cited = {row.source: libraries[each.name] for each in shipped_libraries() for row in each.rows}
    lives: Counter[str] = Counter()
    for estimate, count in Counter(result.estimate for _, _, result in building.elements()).items():
        sources = (each.life.value.source for each in estimate.parts if each.life)
        names = (cited.get(source, _OTHER_SOURCES if source else _NO_SOURCE) for source in sources)
        lives.update(dict.fromkeys(names, count))
    rates: Counter[str] = Counter()
    for forecast, count in Counter(building.plan.forecasts.values()).items():
        rates.update(dict.fromkeys((each.impact.source or _NO_SOURCE for each in forecast.lines), count))
    rows: list[HtmlRow] = [
        (what, count_cell(count), source)
        for what, counts in (("Reference lives", lives), ("Rates", rates))
        for source, count in counts.most_common()
    ]
    if not rows:
        return None
    published = [
        f"{each['library']}: {each['publisher']}; {each['edition']}. {each['terms']}."
        for each in carbon_sources()
        if any(f" {each['library']} " in source for source in rates)
    ]
    is_matched = any(each in lives for each in libraries.values())
    is_mixed = lives.total() > building.known_count
    remark = "The libraries' lives are their own. The wording of their rows, and the rules that match them to elements,"
    columns = (HtmlColumn("Of", 30), HtmlColumn("Elements", 10, True), HtmlColumn("Source", 60))
    return (
        tag("h3", "Sources"),
        table("Sources", columns, rows),
        map(note, published),
        note("An element whose layers have several sources counts under each.") if is_mixed else None,
        note(f"{remark} are those of Service Life. ", ours()) if is_matched else None,
    )


def _whatever_the_layer(gap: Gap) -> Message:
    if gap.kind is GapKind.NO_QUANTITY:
        return Message("no-quantity-for-some-rate")
    if gap.message.code == "no-life-for-layer":
        return Message("no-life-for-some-layer")
    return Message(gap.message.code.removesuffix("-for-layer"), **gap.message.figures)
