"""An Information Delivery Specification that asks for service life data under a project's profile."""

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
        spec = ids.Specification(name=name, ifcVersion=[version], instructions=instructions, minOccurs=0)
        spec.applicability.append(ids.Entity(name=ids.Restriction({"enumeration": classes})))
        cardinality = "required" if must else "optional"
        for set_name, prop, measure in wanted:
            spec.requirements.append(ids.Property(set_name, prop, dataType=measure.upper(), cardinality=cardinality))
        return spec

    life, optional = requirements(inventory)
    products, others = element_classes(inventory.schema)
    document = ids.Ids(
        title=f"Service life data for {inventory.subjects[inventory.project_id].label}",
        description="Service lives and their factors to ISO 15686-4",
        date=str(date.today()),
    )
    name, instructions = "Every element has a service life", "Run the factor method, and write the estimates."
    document.specifications.append(specification(name, instructions, products, [life], must=True))
    name, instructions = "Service life data has the right types", "Where given, each value has its measure."
    all_classes = sorted(products + others)
    document.specifications.append(specification(name, instructions, all_classes, [life, *optional], must=False))
    with replacing(path) as draft:
        draft.write_text(f'<?xml version="1.0" encoding="UTF-8"?>\n{document.to_string()}', encoding="utf-8")
