"""HTML and SVG as a tree. A string in it is always text, so no name from a model can become markup."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias
from xml.etree.ElementTree import Element, tostring

from ..support.text import without_controls

Content: TypeAlias = "Element | str | Iterable[Content] | None"


class Section(NamedTuple):
    key: str
    title: str
    content: Content


def tag(selector: str, /, *children: Content, **attributes: object) -> Element:
    """Make an element, as in `tag("td.number", "12", data_sort=12)`. An attribute that is None is left out."""
    name, *classes = selector.split(".")
    element = Element(name, {"class": " ".join(classes)} if classes else {})
    for key, value in attributes.items():
        if value is not None:
            element.set(key.replace("_", "-"), f"{value:.7g}" if isinstance(value, float) else str(value))
    _append(element, children)
    return element


def _append(element: Element, content: Content) -> None:
    if isinstance(content, Element):
        element.append(content)
    elif isinstance(content, str) and len(element):
        element[-1].tail = (element[-1].tail or "") + content
    elif isinstance(content, str):
        element.text = (element.text or "") + content
    elif content is not None:
        for each in content:
            _append(element, each)


def document(root: Element) -> bytes:
    return without_controls(f"<!DOCTYPE html>\n{tostring(root, 'unicode', method='html')}\n").encode()


def facts(selector: str, pairs: Iterable[tuple[str, Content]]) -> Element:
    return tag(selector, (tag("div", tag("dt", label), tag("dd", content)) for label, content in pairs))


def note(*content: Content) -> Element:
    return tag("p.note", content)


def small(text: str) -> Element | None:
    return tag("small", text) if text else None


def ours() -> Element:
    """Return the mark of a rule that is this product's and not the standard's."""
    return tag("span.ours", "Convention", title="A convention of Service Life, not a rule of ISO 15686")
