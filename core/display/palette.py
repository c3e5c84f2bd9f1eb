"""The colours, in sRGB. They run from red to blue, and stay apart under the three kinds of colour blindness."""

Colour = tuple[float, float, float]


def _colour(code: int) -> Colour:
    return (code >> 16) / 255, (code >> 8 & 255) / 255, (code & 255) / 255


WORST_TO_BEST = tuple(map(_colour, (0xC8102E, 0xF57C1F, 0xFFE066, 0xA6E3F0, 0x4F9BDB, 0x34508F)))
# Round the compass from north, and then for the sky and for what stands free.
BY_DIRECTION = tuple(
    map(_colour, (0x34508F, 0x4F9BDB, 0x009E73, 0xB5DE6A, 0xFFE066, 0xF57C1F, 0xC8102E, 0xCC79A7, 0xA6E3F0, 0x7A5230))
)
UNKNOWN = _colour(0x8C8C8C)
DUE_UNLESS_REPLACED = _colour(0x8E4A9E)
GHOST = _colour(0xD0D0D0)
GHOST_OPACITY = 0.07
HATCH_SHADE = 0.45  # of a hatching in the colour of its ground, in linear light
CALM = _colour(0xC9CACC)  # the building behind an x-ray
PLAIN = _colour(0x67645E)  # what is no part of the model


def spread_colours(count: int) -> list[Colour]:
    """Return `count` colours from worst to best, as far apart as the palette allows."""
    last = len(WORST_TO_BEST) - 1
    return [WORST_TO_BEST[round(step * last / max(1, count - 1))] for step in range(count)]


def to_linear(colour: Colour) -> Colour:
    red, green, blue = (part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in colour)
    return red, green, blue


def to_bytes(colour: Colour) -> tuple[int, ...]:
    return tuple(round(255 * part) for part in colour)
