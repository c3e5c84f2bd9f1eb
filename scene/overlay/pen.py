"""Cards, text and lines in the 3D View. A card has its own ground, so that it reads the same in every theme."""

from collections.abc import Sequence

import blf

CARD, INK, FAINT = (0.09, 0.1, 0.11), (1.0, 1.0, 1.0), (0.74, 0.76, 0.79)
TITLE, TEXT, ROW, MARGIN = 14, 12, 21, 12
Point = tuple[float, float]


class Pen:
    """It takes all lengths in pixels at a UI scale of 1."""

    def __init__(self, scale: float) -> None:
        self.scale = scale

    def width(self, text: str, size: int = TEXT) -> float:
        blf.size(0, size * self.scale)
        return blf.dimensions(0, text)[0] / self.scale

    def text(self, text: str, x: float, y: float, colour: Sequence[float] = INK, size: int = TEXT) -> None:
        blf.size(0, size * self.scale)
        blf.color(0, colour[0], colour[1], colour[2], 1)
        blf.position(0, round(x * self.scale), round(y * self.scale), 0)
        blf.draw(0, text)

    def text_to(self, text: str, right: float, y: float) -> None:
        self.text(text, right - self.width(text), y, FAINT)

    def rectangle(self, x: float, y: float, width: float, height: float, colour: Sequence[float] = CARD) -> None:
        self._strip([(x, y), (x + width, y), (x, y + height), (x + width, y + height)], colour)

    def line(self, start: Point, end: Point, colour: Sequence[float], width: float = 1) -> None:
        along = complex(*end) - complex(*start)
        across = 0.5j * width * along / (abs(along) or 1)
        self._strip([(x + side.real, y + side.imag) for x, y in (start, end) for side in (across, -across)], colour)

    def _strip(self, corners: Sequence[Point], colour: Sequence[float]) -> None:
        import gpu
        from gpu_extras.batch import batch_for_shader

        shader = gpu.shader.from_builtin("UNIFORM_COLOR")
        shader.uniform_float("color", (*colour, 1))
        pixels = [(x * self.scale, y * self.scale) for x, y in corners]
        batch_for_shader(shader, "TRI_STRIP", {"pos": pixels}).draw(shader)
