"""Give a real product's own data to the selection, and save a type as a product."""

from difflib import get_close_matches
from typing import TYPE_CHECKING, Any

from bpy.props import EnumProperty, StringProperty
from bpy.types import Context

from .. import core
from ..core.actions.aiming import aim
from ..core.actions.fill import layers_of
from ..core.display.explanation import content_text
from ..core.display.rates import figure_text
from ..core.method.inputs import keys
from ..core.method.inputs.impacts import Per
from ..core.method.inputs.inventory import Kind
from ..core.support.messages import Message
from ..core.support.text import name_key
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from .aiming import PartOperator, reach_text, subjects_text
from .base import ONCE, UNSEEN, Outcome, open_model, selection
from .files import SavingOperator, refuse_model_files
from .previews import PreviewingOperator
from .rates import BASES

if TYPE_CHECKING:
    from ..core.products.records import Product

_WIDTH = 520
_products: "list[Product]" = []  # of the open dialog


def _names(self: Any, context: Context, typed: str) -> list[str]:
    return [each.name for each in _products]


class SERVICE_LIFE_OT_give_product(PreviewingOperator, PartOperator):
    """Take the life and the carbon of a real product from its declaration (EPD), or from a maker's IFC type"""

    bl_idname = "service_life.give_product"
    bl_label = "Use a Product File"

    filter_glob: StringProperty(default="*.xml;*.zip;*.json;*.ifc;*.ifcxml", options=UNSEEN)
    product: StringProperty(
        name="Product", description="Its name, if the file has several", options=ONCE,
        search=_names, search_options={"SUGGESTION"},
    )  # fmt: skip
    per: EnumProperty(
        name="Declared", description="If the file does not say", items=BASES, default=Per.AREA.name, options=ONCE
    )

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        self.aimed(context, latest)
        return super().prepare(context, latest)

    def review(self, context: Context, latest: Snapshot) -> Outcome:
        _products[:], subject_ids = core.read_products(self.path), self.aimed(context, latest)
        self.product, self.per = self.product or _products[0].name, self.per
        if not (self.part or _products[0].impacts) and (layers := layers_of(latest.inventory, subject_ids)):
            self.part = get_close_matches(self.product, layers, 1, 0)[0]
        title = f"Product for {subjects_text(latest.inventory, subject_ids)}"
        return self.ask(context, title, f"Use for {reach_text(latest, subject_ids, keys.IMPACTS)}", _WIDTH)

    def draw(self, context: Context) -> None:
        if self.is_browsing:
            return
        layout = self.layout
        layout.prop(self, "product", icon="VIEWZOOM")
        self.draw_part(context)
        if found := next((each for each in _products if each.name == self.product), None):
            if found.modules and not found.per:
                layout.prop(self, "per")
                paragraph(
                    layout,
                    "The file does not say what amount it is about. Look it up in the declaration.",
                    _WIDTH - 20,
                    icon="ERROR",
                )
            modules = ", ".join(f"{module} {figure_text(kg)}" for module, kg in found.modules.items())
            life = content_text(keys.REFERENCE_LIFE, found.life) if found.life else "not declared, so it stays as it is"
            said = (
                f"Life: {life}.",
                modules and f"Carbon in kg CO₂e per {found.per or Per[self.per]}: {modules}.",
                found.scenario and Message("scenario-taken", product="It", scenario=found.scenario),
            )
            for text in filter(None, said):
                paragraph(layout, text, _WIDTH - 20)

    def take(self, context: Context, latest: Snapshot) -> Outcome:
        products, subject_ids = core.read_products(self.path), self.aimed(context, latest)
        named = [each for each in products if name_key(self.product) in ("", name_key(each.name))]
        if not named or (len(named) > 1 and not self.product):
            raise core.Refusal("name-the-product", options="; ".join(each.name for each in products))
        per = Per[self.per].value if self.properties.is_property_set("per") else ""
        part = self.part if self.properties.is_property_set("part") else None
        change = core.give_product(latest.inventory, subject_ids, named[0], part=part, per=per)
        done = Message("set-on", what=named[0].name, subjects=subjects_text(latest.inventory, subject_ids, self.part))
        return self.apply(context, latest, change, done)


class SERVICE_LIFE_OT_save_product_type(SavingOperator):
    """Save the selected element's type with its property sets, as IFC or ifcXML (ISO 15686-4 clauses 4 to 6)"""

    bl_idname = "service_life.save_product_type"
    bl_label = "Save Type as Product"
    suggested_name = "type.ifc"

    filter_glob: StringProperty(default="*.ifc;*.ifcxml", options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        if len(types := aim(latest.inventory, selection(context, latest), Kind.TYPE)) != 1:
            raise core.Refusal("select-one-type")
        refuse_model_files(self.path)
        core.save_product_type(open_model(), latest.inventory, types[0], self.path)
        return self.saved()
