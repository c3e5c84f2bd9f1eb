"""The page: the sections with their style and script, as one file."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from hashlib import sha256
from pathlib import Path
from xml.etree.ElementTree import Element

from ..building.planning import plan_building
from ..ifc.raw import Model
from ..method.findings.checks import Enclosure
from ..method.lives.assessment import Assessment
from ..method.plan.forecasts import Plan
from ..method.plan.parts import plan_parts
from ..method.plan.programme import Budget
from ..support.files import PathLike, check_ending, replacing
from ..support.messages import Refusal
from ..support.version import VERSION
from .basis import basis_section
from .carbon import carbon_section
from .changes import changes_section
from .content import Building, Picture, TitleBlock, fill_title_block
from .cover import cover
from .figures import day_text
from .findings import findings_section
from .jobs import jobs_section
from .markup import Section, document, tag
from .options import options_section
from .pictures import pictures_section
from .plan import plan_section
from .schedule import schedule_section

_ASSETS = Path(__file__).parent / "assets"
_LONGEST_FOOTER = 60


def write_report(
    parts: Sequence[tuple[Model, Assessment]],
    path: PathLike,
    title: TitleBlock | None = None,
    *,
    plan: Plan | None = None,
    budget: Budget | None = None,
    embedded: Sequence[Mapping[int, Enclosure]] | None = None,
    pictures: Sequence[Picture] = (),
    previous: Sequence[tuple[Model, Assessment]] = (),
) -> None:
    """Save the report on the models of one building. It changes no model.

    What `title` leaves empty comes from the models. `plan` is that of `parts`, by default under the project's settings.
    `embedded` is what `search_embedded` found in each model; without it, the report says that nobody looked.
    The first picture goes on the cover. `previous` is an earlier issue, assessed as of the same day.

    >>> write_report([(model, assess(read_inventory(model)))], "house.html", TitleBlock(revision="B"))
    """
    check_ending(path, ".html", ".htm")
    if not parts:
        raise Refusal("report-needs-model")
    plan = plan or plan_building(parts)
    if len(plan.assessments) != len(parts) or (embedded is not None and len(embedded) != len(parts)):
        raise Refusal("report-parts-differ")
    building = Building(plan, embedded, plan_parts(plan), budget)
    title = fill_title_block([model for model, _ in parts], title)
    found = (findings_section(building), jobs_section(building), options_section(building), carbon_section(building))
    sections = [*filter(None, found), pictures_section(building, pictures), plan_section(building)]
    if previous:
        sections.append(changes_section(building, Building(plan_building(previous, building.plan.study)), title))
    sections += [schedule_section(building), basis_section(building, title)]
    page = document(_page(title, cover(building, title, next(iter(pictures), None)), sections))
    with replacing(path) as draft:
        draft.write_bytes(page)


def _page(title: TitleBlock, first_page: Element, sections: Sequence[Section]) -> Element:
    style = (_ASSETS / "report.css").read_text(encoding="utf-8") + _footer(title)
    script = (_ASSETS / "report.js").read_text(encoding="utf-8")
    policy = (
        f"default-src 'none'; img-src data:; style-src {_hash(style)}; script-src {_hash(script)};"
        " base-uri 'none'; form-action 'none'"
    )
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("meta", name="generator", content=f"Service Life {VERSION}"),
        tag("title", ": ".join(filter(None, (title.project, "Service life report")))),
        tag("link", rel="icon", href="data:,"),  # or a browser asks the server for one
        tag("style", style),
    )
    links = (tag("a", each.title, href=f"#{each.key}") for each in sections)
    numbered = (
        tag("section", tag("h2", tag("span", str(number)), " ", each.title), each.content, id=each.key)
        for number, each in enumerate(sections, 1)
    )
    body = tag("body", tag("nav", links), tag("main", first_page, numbered), tag("script", script))
    return tag("html", head, body, lang="en")


def _footer(title: TitleBlock) -> str:
    """Return the footer as CSS, which alone reaches a page's margin. All is escaped, so no name can end the string."""
    parts = title.project, title.revision and f"Revision {title.revision}", title.day and day_text(title.day)
    text = " · ".join(each[:_LONGEST_FOOTER] + "…" * (len(each) > _LONGEST_FOOTER) for each in parts if each)
    escaped = "".join(f"\\{ord(each if each.isprintable() else ' '):06x}" for each in text)
    return f'@page {{ @bottom-left {{ content: "{escaped}"; }} }}\n'


def _hash(source: str) -> str:
    return f"'sha256-{b64encode(sha256(source.encode()).digest()).decode()}'"
