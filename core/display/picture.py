"""A rendered view, framed with its title, date and legend."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import reduce
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from typing import Any

from ..support.files import PathLike, check_ending, replacing
from ..support.messages import Refusal
from ..support.text import one_line
from .colouring import Legend
from .palette import to_bytes

_PAPER, _INK, _FAINT = (255, 255, 255), (30, 33, 38), (100, 106, 115)


def has_pillow() -> bool:
    return find_spec("PIL") is not None


def require_pillow() -> None:
    if not has_pillow():
        raise Refusal("pictures-need-pillow")


def save_picture(view: bytes, legend: Legend, title: str, caption: str, font: Path | None, path: PathLike) -> None:
    """Save `view`, a PNG that is transparent around the building, with the legend beside it where it hides nothing."""
    from PIL import Image, ImageDraw

    check_ending(path, ".png")
    with Image.open(BytesIO(view)) as opened:
        building = opened.convert("RGBA")
    em = max(14, building.height // 45)
    large, medium, small = (_font(font, round(em * scale)) for scale in (1.5, 1.15, 0.9))
    widest = max(
        medium.getlength(legend.title),
        *(small.getlength(note) for note in ("", *legend.notes)),
        *(small.getlength(f"{band.label} {band.element_count:,}") + 7 * em for band in legend.bands),
    )
    left, top = building.width + em, 5 * em
    right = left + round(widest)
    page = Image.new("RGB", (right + 2 * em, top + max(building.height, 24 * em)), _PAPER)
    page.paste(building, (0, top), building)
    pen = ImageDraw.Draw(page)
    pen.text((2 * em, em * 1.2), one_line(title), _INK, large)
    pen.text((2 * em, em * 3.3), caption, _FAINT, small)

    y = top + 2.0 * em
    pen.text((left, y), legend.title, _INK, medium)
    y += em * 1.8
    for note in legend.notes:
        pen.text((left, y), note, _FAINT, small)
        y += em * 1.3
    y += em * 1.3
    for x, heading in ((right - 3 * em, "No."), (right, "Area")):
        pen.text((x, y - em / 2), heading, _FAINT, small, anchor="rm")
    for band in (band for band in legend.bands if not band.is_hidden):
        y += em * 1.7
        pen.rectangle((left, y - em * 1.1, left + em * 1.4, y + em * 0.1), to_bytes(band.colour))
        pen.text((left + 2 * em, y - em / 2), band.label, _INK, small, anchor="lm")
        for x, figure in ((right - 3 * em, f"{band.element_count:,}"), (right, band.share_text)):
            pen.text((x, y - em / 2), figure, _FAINT, small, anchor="rm")
    with replacing(path) as draft:
        page.save(draft, "PNG")


def stacked(layers: Sequence[tuple[bytes, float]], numbers: Mapping[int, tuple[float, float]]) -> bytes:
    """Lay PNGs of one size over each other, each with its opacity, and pin each number to its pixel."""
    from PIL import Image, ImageDraw

    images = []
    for png, opacity in layers:
        images.append(image := Image.open(BytesIO(png)).convert("RGBA"))
        image.putalpha(image.getchannel("A").point([round(opacity * each) for each in range(256)]))
    whole = reduce(Image.alpha_composite, images)
    pen, radius = ImageDraw.Draw(whole), whole.width / 70
    for number, (x, y) in numbers.items():
        left, top = x + radius, y - 3 * radius
        pen.line((x, y, left + radius, top + radius), _INK, 4)
        pen.ellipse((left, top, left + 2 * radius, top + 2 * radius), _INK, _PAPER, 2)
        pen.text((left + radius, top + radius), str(number), _PAPER, _font(None, round(1.3 * radius)), anchor="mm")
    whole.save(saved := BytesIO(), "PNG", compress_level=1)
    return saved.getvalue()


def _font(path: Path | None, size: int) -> Any:
    from PIL import ImageFont

    if path:
        with suppress(OSError):  # a Pillow built without support for Blender's compressed fonts
            # Inside some builds of Blender, the default layout engine meets another HarfBuzz and measures nonsense.
            return ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)
    return ImageFont.load_default(size)
