"""The kinds of value of a study's plain figures: an area, a sum of money, and the assumptions of generic carbon."""

import re
from dataclasses import dataclass
from math import isfinite
from typing import Any

from ..method.inputs.carbon import ASSUMPTIONS
from ..method.inputs.impacts import COST
from ..support.messages import Refusal
from .impact_kinds import Amount
from .kinds import Dialect, ValueKind
from .psets import SINGLE, Prop, Typed, make_prop

_GROUPED = r"(?<![\d.,])[1-9]\d{0,2}([ ,.])\d{3}(\1\d{3})*(?![\d.,])"


@dataclass
class PlainFigure(ValueKind):
    """One number above 0, typed as people type money: `1,250,000` or `€80 000`."""

    summary: str
    unit: str = ""  # a pattern for what may follow the number

    def parse(self, text: str) -> float:
        bare = re.sub(rf"\s*(?:{self.unit})\s*$", "", text.strip(), flags=re.IGNORECASE)
        if not self.unit:  # a budget has no thousandths, so `80,000` is not in doubt
            bare = re.sub(_GROUPED, lambda found: re.sub(r"\D", "", found[0]), bare)
        if not (amount := Amount(COST).parse(bare)).is_certain:
            raise Refusal("not-of-kind", value=text, kind=self.summary)
        return amount.likely

    def check(self, content: Any) -> None:
        if isinstance(content, bool) or not isinstance(content, int | float) or not 0 < content < 1e15:
            raise Refusal("not-of-kind", value=content, kind=self.summary)

    def text(self, content: Any) -> str:
        return f"{content:.2f}".removesuffix(".00")

    def decode(self, prop: Prop, siblings: dict[str, Prop], dialect: Dialect) -> Any:
        return float(prop.plain) or None if isinstance(prop.plain, float) else super().decode(prop, siblings, dialect)

    def encode(self, name: str, content: Any, dialect: Dialect) -> Prop:
        return make_prop(SINGLE, name, Typed("IfcReal", float(content)))


class Assumptions(ValueKind):
    summary = "name=number pairs, separated by semicolons"

    def parse(self, text: str) -> tuple[tuple[str, float], ...]:
        pairs = (each.partition("=") for each in text.split(";") if each.strip())
        return tuple(sorted({name.strip(): Amount(COST).parse(number).likely for name, _, number in pairs}.items()))

    def check(self, content: Any) -> None:
        for name, number in content:
            if name not in ASSUMPTIONS:
                raise Refusal("not-one-of", text=name, options=", ".join(ASSUMPTIONS))
            label, _, unit = ASSUMPTIONS[name]
            if not (isfinite(number) and (number > 0 or (number == 0 and unit != "W/mK"))) or (
                unit == "%" and number > 100
            ):
                raise Refusal("bad-assumption", label=label, number=number, unit=unit)

    def text(self, content: Any) -> str:
        return "; ".join(f"{name}={number:.10g}" for name, number in content)
