"""Declarations in the ILCD+EPD format, as XML with or without the data sets that it refers to, or as JSON."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from .records import Product, declared_product, number_in

_TOTAL_WARMING = re.compile(r"\(GWP\)|GWP[- ]?total|^Climate change( - total)?$", re.IGNORECASE)
# The reference flow properties of ILCD, which keep these ids in every language.
_UNIT_OF_PROPERTY = {
    "93a60a56-a3c8-11da-a746-0800200b9a66": "kg",
    "93a60a56-a3c8-19da-a746-0800200c9a66": "m2",
    "93a60a56-a3c8-22da-a746-0800200c9a66": "m3",
    "838aaa23-0117-11db-92e3-0800200c9a66": "m",
    "01846770-4cfe-4a25-8ad9-919d8d378345": "item",
}
Lookup = Callable[[str, str], Element | None]  # by folder and UUID


class _Amount(NamedTuple):
    module: str
    scenario: str
    text: object


def read_ilcd_xml(process: Element, look_up: Lookup) -> Product:
    def referred(parent: Element | None, tag: str, folder: str) -> Element | None:
        reference = None if parent is None else parent.find(f".//{{*}}{tag}")
        return None if reference is None else look_up(folder, reference.get("refObjectId", ""))

    exchange = _chosen(process, "referenceToReferenceFlow", "exchange")
    flow, unit = referred(exchange, "referenceToFlowDataSet", "flows"), None
    measure = _chosen(flow, "referenceToReferenceFlowProperty", "flowProperty")
    if (
        exchange is not None
        and measure is not None
        and (named := measure.find("{*}referenceToFlowPropertyDataSet")) is not None
    ):
        group = referred(
            referred(measure, "referenceToFlowPropertyDataSet", "flowproperties"),
            "referenceToReferenceUnitGroup",
            "unitgroups",
        )
        own = _chosen(group, "referenceToReferenceUnit", "unit")
        word = _UNIT_OF_PROPERTY.get(named.get("refObjectId", "")) or (own is not None and own.findtext("{*}name"))
        amount = number_in(exchange.findtext("{*}resultingAmount") or exchange.findtext("{*}meanAmount")) or 1
        unit = (
            amount * (number_in(measure.findtext("{*}meanValue")) or 1),
            word or _english(named.findall("{*}shortDescription")),
        )
    amounts = [
        _Amount(each.get("module", ""), each.get("scenario", ""), each.text)
        for result in process.iterfind(".//{*}LCIAResult")
        if _is_warming(each.text for each in result.iterfind("{*}referenceToLCIAMethodDataSet/{*}shortDescription"))
        for each in result.iterfind(".//{*}amount")
    ]
    defaults = [each.get("name", "") for each in process.iterfind(".//{*}scenario") if each.get("default") == "true"]
    life = next((each.get("years") for each in process.iterfind(".//{*}referenceServiceLife")), None)
    cited = process.findtext(".//{*}registrationNumber") or process.findtext(".//{*}UUID", "")[:8]
    weights = {} if flow is None else {
        details.findtext("{*}Name", ""): data.findtext("{*}Data")
        for details in flow.iterfind(".//{*}PropertyDetails")
        for data in flow.iterfind(".//{*}PropertyData")
        if data.get("property") == details.get("id")
    }  # fmt: skip
    return _product(_english(process.findall(".//{*}baseName")), unit, life, amounts, defaults, cited, weights)


def _chosen(data_set: Element | None, pointer: str, tag: str) -> Element | None:
    if data_set is None:
        return None
    wanted = data_set.findtext(f".//{{*}}{pointer}", "").strip()
    return next((each for each in data_set.iterfind(f".//{{*}}{tag}") if each.get("dataSetInternalID") == wanted), None)


def _english(texts: Sequence[Element]) -> str:
    return next((each.text for each in sorted(texts, key=lambda each: each.get("lang") != "en") if each.text), "")


def read_ilcd_json(process: dict[str, Any]) -> Product:
    information = process["processInformation"]
    about, wanted = information["dataSetInformation"], information["quantitativeReference"]["referenceToReferenceFlow"]
    exchanges = process.get("exchanges", {}).get("exchange", ())
    exchange: dict[str, Any] = next(
        (each for each in exchanges if each.get("referenceFlow") or each.get("dataSetInternalID") in wanted), {}
    )
    unit = None
    for measure in (each for each in exchange.get("flowProperties", ()) if each.get("referenceFlowProperty")):
        word = _UNIT_OF_PROPERTY.get(measure.get("uuid")) or measure.get("referenceUnit", "")
        unit = float(exchange.get("meanAmount") or 1) * float(measure.get("meanValue") or 1), word
    amounts = [
        _Amount(each["module"], each.get("scenario") or "", each.get("value"))
        for result in process.get("LCIAResults", {}).get("LCIAResult", ())
        if _is_warming(each.get("value") for each in result["referenceToLCIAMethodDataSet"]["shortDescription"])
        for each in _extras(result)
        if "module" in each
    ]
    defaults = [each["name"] for extra in _extras(about) for each in extra.get("scenario", ()) if each.get("default")]
    life = next(
        (
            each["years"]
            for extra in (*_extras(about), *_extras(information))
            for each in (extra, extra.get("value"))
            if isinstance(each, dict) and "years" in each
        ),
        None,
    )
    names = sorted(about["name"]["baseName"], key=lambda each: each.get("lang") != "en")
    ownership = process.get("administrativeInformation", {}).get("publicationAndOwnership", {})
    weights = {each.get("name"): each.get("value") for each in exchange.get("materialProperties") or ()}
    name = next((each["value"] for each in names if each.get("value")), "")
    cited = ownership.get("registrationNumber") or about.get("UUID", "")[:8]
    return _product(name, unit, life, amounts, defaults, cited, weights)


def _extras(holder: dict[str, Any]) -> list[dict[str, Any]]:
    return list(holder.get("other", {}).get("anies", ()))


def _is_warming(names: Iterable[str | None]) -> bool:
    return any(_TOTAL_WARMING.search(name or "") for name in names)


def _product(
    name: str,
    unit: tuple[float, str] | None,
    life: object,
    amounts: Sequence[_Amount],
    defaults: Sequence[str],
    cited: str,
    weights: dict[str, Any],
) -> Product:
    """Take the default scenario, or else the first. All modules at the end of life come from the same one."""
    amounts = sorted(
        (each for each in amounts if number_in(each.text) is not None), key=lambda each: each.scenario not in defaults
    )
    ends, gains = ([each.scenario for each in amounts if each.scenario and each.module[:1] == part] for part in "CD")
    endings = list(dict.fromkeys(ends if len({*ends}) > 1 or not gains else gains))
    # Some files name the scenarios of D otherwise than those of C.
    chosen = {
        part: ([each for each in endings[:1] if each in own] or own)[:1] for part, own in (("C", ends), ("D", gains))
    }
    taken: dict[str, object] = {}
    for module, scenario, text in amounts:
        if not scenario or scenario in chosen.get(module[:1], [scenario]):
            taken.setdefault(module, text)
    return declared_product(name, unit, life, taken, cited)._replace(
        scenario=endings[0] if len(endings) > 1 else "",
        density=number_in(weights.get("gross density") or weights.get("bulk density")),
        kg_per_m2=number_in(weights.get("grammage")),
    )
