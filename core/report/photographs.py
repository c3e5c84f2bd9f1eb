"""The photographs of each part's latest inspection."""

from base64 import b64encode
from io import BytesIO
from pathlib import Path

from ..method.inputs.naming import plain_name
from ..support.library_paths import full_names
from .content import Building
from .figures import day_text
from .markup import Content, note, small, tag

_MOST, _PIXELS = 60, 900


def photographs(building: Building) -> Content:
    captions: dict[tuple[int, str], tuple[str, str]] = {}
    for member, assessment, result in building.elements():
        for visit in (each.condition.visit for each in result.parts if each.condition and each.condition.visit):
            for path in visit.verdict.photos:
                name = plain_name(assessment.inventory, member.element_id)
                captions.setdefault((member.model, path), (f"{name}, {day_text(visit.day)}", visit.note))
    figures, missing = [], []
    for (model, path), (title, remark) in list(captions.items())[:_MOST]:
        if data := _reduced(Path(full_names([path], building.inventories[model].folders)[0])):
            image = tag("img", src=f"data:image/jpeg;base64,{b64encode(data).decode()}", alt=title)
            figures.append(tag("figure", image, tag("figcaption", title, small(remark))))
        else:
            missing.append(Path(path).name)
    remarks = [f"Not found, or not readable: {'; '.join(missing)}."] * bool(missing)
    remarks += [f"These are the first {_MOST} of {len(captions):,} photographs."] * (len(captions) > _MOST)
    return (tag("h3", "Photographs"), tag("div.photographs", figures), map(note, remarks)) if captions else None


def _reduced(file: Path) -> bytes | None:
    """Saving it anew also drops where and with what it was taken."""
    try:
        from PIL import Image, ImageOps
    except ImportError:
        return None
    try:
        with Image.open(file, formats=["JPEG", "PNG", "WEBP"]) as opened:
            opened.thumbnail((_PIXELS, _PIXELS))
            image = (ImageOps.exif_transpose(opened) or opened).convert("RGB")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        return None
    image.save(saved := BytesIO(), "JPEG", quality=80)
    return saved.getvalue()
