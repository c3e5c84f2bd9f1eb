"""Parses XML that comes from outside."""

from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from .messages import Refusal

_DEEPEST, _MOST_ELEMENTS = 100, 500_000


class _Builder(TreeBuilder):
    """Drops the namespaces of attributes, and refuses a document type, by which XML can fetch or grow."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._name, self._depth, self._count = name, 0, 0

    def doctype(self, *_: object) -> None:
        raise Refusal("xml-with-doctype", file=self._name)

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        self._depth, self._count = self._depth + 1, self._count + 1
        if self._depth > _DEEPEST or self._count > _MOST_ELEMENTS:
            raise Refusal("xml-too-large", file=self._name, depth=_DEEPEST, count=_MOST_ELEMENTS)
        return super().start(tag, {local_name(key): text for key, text in attributes.items()})

    def end(self, tag: str, /) -> Element:
        self._depth -= 1
        return super().end(tag)


def parse_xml(data: bytes, name: str) -> Element:
    parser = XMLParser(target=_Builder(name))
    try:
        for start in range(0, len(data), 2**16):  # in steps, so that a refusal ends the parsing
            parser.feed(data[start : start + 2**16])
        root: Element = parser.close()
    except Refusal:
        raise
    except (ParseError, LookupError, ValueError) as error:
        raise Refusal("bad-xml", file=name, cause=error) from error
    return root


def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]
