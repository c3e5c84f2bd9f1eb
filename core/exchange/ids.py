"""An Information Delivery Specification that asks for service life data under a project's profile."""

from __future__ import annotations

from datetime import date
from typing import Any

from ..method.inputs.inventory import Inventory
from ..support.files import PathLike, check_ending, replacing
from ..support.messages import Refusal
from .ids_requirements import Requirement, element_classes, requirements


def write_ids(inventory: Inventory, path: PathLike) -> None:
    check_ending(path, ".ids", ".xml")
    try:
        from ifctester import ids
    except ImportError as error:
        raise Refusal("ids-needs-ifctester") from error

    def specification(name: str, instructions: str, classes: list[str], wanted: list[Requirement], must: bool) -> Any:
        version = "IFC4X3_ADD2" if inventory.schema == "IFC4X3" else inventory.schema
        made = ids.Specification(name=name, ifcVersion=[version], instructions=instructions, minOccurs=0)
        made.applicability.append(ids.Entity(name=ids.Restriction({"enumeration": classes})))
        for each in wanted:
            cardinality = "required" if must else "optional"
            made.requirements.append(
                ids.Property(each.set_name, each.name, dataType=each.measure.upper(), cardinality=cardinality)
            )
        return made

    life, optional = requirements(inventory)
    products, others = element_classes(inventory.schema)
    document = ids.Ids(
        title=f"Service life data for {inventory.subjects[inventory.project_id].label}",
        description="Service lives and their factors to ISO 15686-4",
        date=str(date.today()),
    )
    document.specifications += [
        specification(
            "Every element has a service life",
            "Run the factor method, and write the estimates.",
            products,
            [life],
            True,
        ),
        specification(
            "Service life data has the right types",
            "Where given, each value has its measure.",
            sorted(products + others),
            [life, *optional],
            False,
        ),
    ]
    with replacing(path) as draft:
        draft.write_text(f'<?xml version="1.0" encoding="UTF-8"?>\n{document.to_string()}', encoding="utf-8")
