"""Writes a report, and reads it back with a parser that shares nothing with the writer."""

from datetime import date
from html.parser import HTMLParser
from io import BytesIO
from xml.etree.ElementTree import TreeBuilder

from PIL import Image

from service_life import core

AS_OF = date(2025, 1, 1)
MARKUP = '</style></script></title></svg><img src="x.png" onerror="document.title=1"><script>document.title=1</script>'
_VOID = {"meta", "link", "col", "img", "wbr"}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.path, self._builder = path, TreeBuilder()
        self.feed(path.read_text(encoding="utf-8").strip().partition("\n")[2])
        self.root = self._builder.close()

    def handle_starttag(self, tag, attributes):
        self._builder.start(tag, dict(attributes))
        if tag in _VOID:
            self._builder.end(tag)

    def handle_endtag(self, tag):
        self._builder.end(tag)

    def handle_data(self, data):
        self._builder.data(data)

    def text(self, section="cover"):
        return text_of(self.root.find(".//header" if section == "cover" else f".//section[@id='{section}']"))

    def rows(self, table):
        """The cells of every row below the head."""
        rows = self.root.findall(f".//table[@aria-label='{table}']/tbody/tr")
        return [[text_of(cell) for cell in row] for row in rows]

    def facts(self):
        return {text_of(pair[0]): text_of(pair[1]) for pair in self.root.findall(".//dl/div")}


def text_of(element):
    def pieces(each):
        gap = "" if each.tag in ("wbr", "span") else " "
        return gap + (each.text or "") + "".join(pieces(child) + (child.tail or "") for child in each) + gap

    return " ".join(pieces(element).replace("\u200b", "").split())


def part(model):
    return model, core.assess(core.read_inventory(model), AS_OF)


def report(folder, *models, title=None, previous=(), **options):
    path = folder / "report.html"
    core.write_report([*map(part, models)], path, title, previous=[*map(part, previous)], **options)
    return Page(path)


def png():
    """A red square of 20 pixels, in a transparent border."""
    image = Image.new("RGBA", (100, 60))
    image.paste((200, 0, 0, 255), (10, 10, 30, 30))
    image.save(saved := BytesIO(), "PNG")
    return saved.getvalue()
