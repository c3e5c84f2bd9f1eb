"""The first page: whose building it is, the answer, and the place to sign."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from ..display.carbon import share_text
from ..method.inputs.impacts import COST, Per
from ..method.plan.coverage import ENOUGH
from .answer import answers
from .content import Building, Picture, TitleBlock
from .figures import NOTHING, amount_text, day_text, some_of
from .jobs import last_near_year, spending_chart
from .markup import Content, facts, small, tag
from .pictures import picture_figure

_LONG_TITLE = 40


def cover(building: Building, title: TitleBlock, picture: Picture | None) -> Element:
    block = {"Client": title.client, "Author": title.author, "Revision": title.revision}
    block["Date"] = day_text(title.day) if title.day else ""
    return tag(
        "header.cover",
        tag("p.eyebrow", "Service life report"),
        tag("h1.long" if len(title.project) > _LONG_TITLE else "h1", title.project or "Unnamed project"),
        facts("dl.title-block", ((label, text or NOTHING) for label, text in block.items())),
        facts("dl.answer", answers(building)),
        facts("dl.key-figures", _key_figures(building)) if building.known_count else None,
        picture_figure(picture) if picture else spending_chart(building),
        _signatures(title),
    )


def _key_figures(building: Building) -> Iterator[tuple[str, Content]]:
    study, programme, priced = building.plan.study, building.programme, building.covered[COST].renewed
    last = last_near_year(study)
    renewals = [each for each in programme.jobs if not each.activity]
    if not any(each.due <= last and not each.is_decoration for each in renewals):
        last = study.years[-1]  # a new building's first years would read as a row of noughts
    near = [each for each in renewals if each.due <= last and each.per is Per.AREA]
    coats = sum(each.size for each in near if each.is_decoration)
    painted = f"And {amount_text(coats)} m² to redecorate" * bool(coats)
    yield f"To replace by {last}", _figure(sum(each.size for each in near) - coats, "m²", painted)
    unpriced = [*dict.fromkeys(each.part for each in programme.jobs if not (each.is_fully_priced or each.activity))]
    covers = f"Covers about {share_text(priced)} of the work" * (priced < 1)
    covers += f", without {some_of(unpriced, 2)}" * bool(covers and unpriced)
    if (total := building.plan.summary.totals.get(COST)) is None or priced < ENOUGH:
        yield (
            "Cost",
            _unknown(f"Only {share_text(priced)} of the work has a price" if total else "No prices have been entered"),
        )
    else:
        money = "Not discounted" + ", with rising prices" * bool(study.price_rise)
        due = float(building.plan.summary.by_year[COST][: last + 1 - study.start].sum())
        spent = programme.spent[: last + 1 - study.start].sum()
        funded = f"The budget funds {amount_text(spent)}" * programme.is_limited
        yield f"Cost due by {last}", _figure(due, study.currency, money, funded, covers)
        if last < study.years[-1]:
            yield f"Cost due by {study.years[-1]}", _figure(total, study.currency, money, covers.partition(",")[0])
    account = building.carbon
    if account.total is None or account.covered.built < ENOUGH:
        yield (
            "Carbon",
            _unknown(
                f"Only {share_text(account.covered.built)} of the building has a figure"
                if account.total
                else "No figures"
            ),
        )
    else:
        per_area, covers = account.per_area(account.total), f"Covers {share_text(account.covered.built)} of the model"
        figure = (per_area, "kg CO₂e/m²") if per_area else (account.total / 1000, "t CO₂e")
        scope = f"To build it and renew it for {study.period} years" + ", then dispose of it" * account.has_end_of_life
        yield "Carbon", _figure(*figure, scope, covers)


def _figure(amount: float, unit: str, *remarks: str) -> Content:
    return tag("b", amount_text(amount), " ", tag("span", unit)), map(small, remarks)


def _unknown(cause: str) -> Content:
    return tag("b.unknown", "Unknown"), small(cause)


def _signatures(title: TitleBlock) -> Element:
    parties = (("Prepared by", title.author), ("Checked by", ""), ("Received for the client", title.client))
    boxes = (
        tag("div", tag("p.label", role), tag("p.name", name), tag("p.line", "Signature", tag("span", "Date")))
        for role, name in parties
    )
    return tag("div.signatures", boxes)
