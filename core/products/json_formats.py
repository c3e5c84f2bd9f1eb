"""Declarations in JSON: openEPD and LCAx, and ILCD+EPD by its own reader."""

from collections.abc import Iterator
from typing import Any

from ..support.messages import Refusal
from .ilcd import read_ilcd_json
from .records import Product, declared_product, number_in

_KG_IN = {"kgco2e": 1, "tco2e": 1000, "gco2e": 0.001}


def read_json(data: Any, file_name: str) -> Iterator[Product]:
    for entry in data if isinstance(data, list) else [data]:
        try:
            if "processInformation" in entry:
                yield read_ilcd_json(entry)
            elif "impacts" in entry and "gwp" in entry["impacts"]:
                yield _lcax(entry)
            elif "impacts" in entry:
                yield _open_epd(entry)
            else:
                raise Refusal("not-a-product-file", file=file_name)
        except Refusal:
            raise
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise Refusal("not-a-product-file", file=file_name) from error


def _lcax(entry: dict[str, Any]) -> Product:
    unit = 1.0, entry.get("declaredUnit") or entry["declared_unit"]
    life = entry.get("referenceServiceLife") or entry.get("reference_service_life")
    return declared_product(entry["name"], unit, life, entry["impacts"]["gwp"], str(entry.get("id", ""))[:8])


def _open_epd(entry: dict[str, Any]) -> Product:
    """A declaration may be worked out by several methods. The one that has most modules counts."""
    methods = (each.get("gwp") or {} for each in entry["impacts"].values())
    stated = (
        {module: each for module, each in gwp.items() if isinstance(each, dict) and "mean" in each} for gwp in methods
    )
    name, amounts = entry.get("product_name") or entry.get("name"), {}
    for module, figure in max(stated, key=len, default={}).items():
        if (size := _KG_IN.get(str(figure.get("unit") or "kgCO2e").lower().replace(" ", ""))) is None:
            raise Refusal("unit-not-usable", product=name, unit=figure["unit"])
        amounts[module] = None if (number := number_in(figure["mean"])) is None else number * size
    declared = entry.get("declared_unit")
    unit = (float(declared.get("qty") or 1), declared["unit"]) if declared else None
    cited = entry.get("program_operator_doc_id") or entry.get("id")
    return declared_product(name, unit, entry.get("product_service_life_years"), amounts, cited)
