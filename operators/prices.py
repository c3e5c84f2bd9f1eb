"""The price table: typed in, sent to a spreadsheet and back, and filled from libraries and cost schedules."""

from typing import TYPE_CHECKING, Any
from weakref import WeakSet

import bpy
from bpy.props import BoolProperty, CollectionProperty, IntProperty, StringProperty
from bpy.types import Context, PropertyGroup, UILayout, UIList

from .. import core
from ..core.display.carbon import share_text
from ..core.display.jobs import quantity_text
from ..core.fields.impact_parsing import parse_amount
from ..core.method.inputs import keys
from ..core.method.inputs.impacts import COST
from ..core.method.inputs.values import Change
from ..core.method.numbers.notation import distribution_text
from ..core.method.plan.prices import PriceLine
from ..core.support.messages import Message, about
from ..core.support.text import name_key
from ..core.support.wording import counted
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph, right_label
from .base import ONCE, UNSEEN, ModelOperator, Outcome, draw_refusal, open_model
from .files import SavingOperator
from .jobs import JobOperator
from .previews import PreviewingOperator, draw_sections, list_sections

if TYPE_CHECKING:
    from ..core.actions.prices import RatesPreview

_WIDTH, _ROWS = 720, 20
_TABLES = "*.csv;*.xlsx;*.ods"
_lines: list[PriceLine] = []  # of the open dialog
_opened_on: WeakSet[Snapshot] = WeakSet()


def _table() -> Any:
    return bpy.context.window_manager.service_life_prices  # type: ignore[attr-defined]


def _typed(line: PriceLine) -> str:
    return distribution_text(line.rate.amount) if line.rate and line.rate.per is line.per else ""


def _cells(layout: UILayout) -> list[UILayout]:
    cells = []
    for share in (0.4, 0.25, 0.3, 0.25, 0.62):
        layout = layout.split(factor=share)
        cells.append(layout.row())
    return [*cells, layout.row()]


class ServiceLifePrice(PropertyGroup):
    price: StringProperty(name="Price", description="Of one replacement: 85, or a range such as 70-95. Tab goes on")


class ServiceLifePrices(PropertyGroup):
    rows: CollectionProperty(type=ServiceLifePrice)
    active: IntProperty(name="Part", default=-1)


class SERVICE_LIFE_UL_prices(UIList):
    def draw_item(  # type: ignore[override]
        self,
        context: Context,
        layout: UILayout,
        data: Any,
        item: Any,
        icon: int,
        active: Any,
        active_name: str,
        index: int,
    ) -> None:
        line, (name, kind, quantity, share, price, unit) = _lines[index], _cells(layout)
        name.label(text=line.name, translate=False)
        kind.label(text=", ".join(filter(None, line.kinds)), translate=False)
        right_label(quantity, quantity_text(line.quantity, line.per))
        right_label(share, share_text(line.share).replace("under ", "<"))
        price.prop(
            item, "price", text="", placeholder="Priced otherwise" if line.is_priced and not _typed(line) else ""
        )
        unit.label(text=f"per {line.per}", translate=False)


class SERVICE_LIFE_OT_enter_prices(ModelOperator, JobOperator):
    """Price the parts that will be replaced, in one table with the largest first"""

    bl_idname = "service_life.enter_prices"
    bl_label = "Enter Prices"

    part: StringProperty(name="Part", description="The name of one line of the table", options=UNSEEN)
    price: StringProperty(name="Price", options=UNSEEN)
    currency: StringProperty(name="Currency", options=ONCE)
    source: StringProperty(name="Source", description="Of the prices that you enter now", options=ONCE)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        return self.start_then_ask(
            context, lambda: core.price_lines(latest.plan), lambda lines: self._open(context, latest, lines)
        )

    def _open(self, context: Context, latest: Snapshot, lines: list[PriceLine]) -> Outcome:
        if not lines:
            raise core.Refusal("nothing-to-price")
        # A click beside a dialog closes it, so what was typed and not set is offered again.
        drafts = {line.key: price for line, price in self._typed_anew()} if latest in _opened_on else {}
        _opened_on.add(latest)
        _lines[:], self.currency, self._has_table = lines, latest.inventory.currency, True
        _table().rows.clear()
        for line in lines:
            row = _table().rows.add()
            row.name, row.price = line.name, drafts.get(line.key, _typed(line))
        return self.ask(context, "Prices of Replacements", "Set", _WIDTH)

    def draw(self, context: Context) -> None:
        layout, table = self.layout, _table()
        for cell, heading in zip(_cells(layout), ("  Part", "Found in", "Quantity", "Share", "Price", ""), strict=True):
            right_label(cell, heading) if heading in ("Quantity", "Share") else cell.label(text=heading)
        layout.template_list(
            SERVICE_LIFE_UL_prices.__name__, "", table, "rows", table, "active", rows=min(_ROWS, len(_lines))
        )
        priced = (
            line
            for line, row in zip(_lines, table.rows, strict=True)
            if row.price.strip() or (line.is_priced and not _typed(line))
        )
        share = sum(line.share for line in priced)
        layout.progress(factor=min(1, share), text=f"{share_text(share)} of the work is priced")
        row = layout.split(factor=0.3)
        row.prop(self, "currency", text="", placeholder="Currency, such as EUR")
        row.prop(self, "source", text="", placeholder="Source, such as a quote or a price book")
        draw_refusal(layout, lambda _: self._changed(), _WIDTH)

    def _typed_anew(self) -> list[tuple[PriceLine, str]]:
        rows = zip(_lines, _table().rows, strict=False)
        return [(line, row.price) for line, row in rows if row.price.strip() != _typed(line)]

    def _changed(self) -> list[tuple[PriceLine, str]]:
        changed = self._typed_anew()
        for line, price in (each for each in changed if each[1].strip()):
            with about(line.name):
                parse_amount(COST, price)
        return changed

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        inventory, change, has_table = latest.inventory, Change(), getattr(self, "_has_table", False)
        try:
            changed = self._changed() if has_table else self._named(latest)
            if self.currency.strip() not in ("", inventory.currency):
                change += core.set_value(inventory, [inventory.project_id], keys.CURRENCY, self.currency)
        except core.Refusal as refusal:
            if not has_table:
                raise
            self.report({"WARNING"}, str(refusal))
            return self.ask(context, "Prices of Replacements", "Set", _WIDTH)  # with all that was typed
        change += core.set_prices(inventory, dict(changed), source=self.source)
        return self.apply(context, latest, change, Message("prices-set", count=len(changed)))

    def _named(self, latest: Snapshot) -> list[tuple[PriceLine, str]]:
        lines = core.price_lines(latest.plan)
        if not (named := [each for each in lines if name_key(self.part) in (name_key(each.name), name_key(each.key))]):
            raise core.Refusal("no-such-part", part=self.part, options="; ".join(each.name for each in lines))
        return [(named[0], self.price)]


class SERVICE_LIFE_OT_export_prices(SavingOperator):
    """Save the price table as a spreadsheet, to be filled in and imported"""

    bl_idname = "service_life.export_prices"
    bl_label = "Export Price List"
    suggested_name = "prices.xlsx"

    filter_glob: StringProperty(default=_TABLES, options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.library.project import refuse_overwriting_library

        refuse_overwriting_library(latest.inventory, path := self.path)
        return self.save(
            context, lambda: core.export_prices(core.price_lines(latest.plan), latest.inventory.currency, path)
        )


class SERVICE_LIFE_OT_save_prices(SavingOperator):
    """Add this model's prices to an office library, or start one. The rest of the library stays"""

    bl_idname = "service_life.save_prices"
    bl_label = "Save to Office Library"
    suggested_name = "office-prices.xlsx"

    filter_glob: StringProperty(default="*.csv;*.xlsx", options=UNSEEN)
    check_existing: BoolProperty(default=False, options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        path = self.path
        return self.save(
            context, lambda: core.save_prices(core.price_lines(latest.plan), latest.inventory.currency, path)
        )


class _RatesOperator(ModelOperator):
    reads_afresh = True

    def preview(self, latest: Snapshot) -> "RatesPreview":
        raise NotImplementedError

    def review(self, context: Context, latest: Snapshot) -> Outcome:
        found = self.preview(latest)
        self._summary = " ".join(
            (Message("rates-previewed", count=len(found.given), unmatched=len(found.unmatched)), *found.change.notes)
        )
        given = [f"{row.component}: {counted(count, 'element')}" for row, count in found.given]
        unmatched = [row.component + " (a lump sum, with no unit)" * (not row.impacts) for row in found.unmatched]
        list_sections(
            (
                ("Matched nothing", unmatched),
                ("Will be used", given),
                ("Priced already", [each.component for each in found.kept]),
            )
        )
        return self.ask(context, self.bl_label, "Use These Rates", _WIDTH)

    def draw(self, context: Context) -> None:
        if summary := getattr(self, "_summary", ""):
            paragraph(self.layout, summary, _WIDTH - 20)
            draw_sections(self.layout, _WIDTH, 12)

    def take(self, context: Context, latest: Snapshot) -> Outcome:
        change = self.preview(latest).change
        return self.apply(context, latest, change, Message("rates-filled", count=len(change.edits)))


class SERVICE_LIFE_OT_fill_rates(_RatesOperator):
    """Take missing prices and other rates from the model's cost schedules and your office libraries"""

    bl_idname = "service_life.fill_rates"
    bl_label = "Fill from Libraries and Cost Schedules"

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        return self.review(context, latest)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        return self.take(context, latest)

    def preview(self, latest: Snapshot) -> "RatesPreview":
        from ..core.library.project import project_libraries

        libraries, notes = project_libraries(latest.inventory)
        schedules = core.cost_schedule_library(open_model())
        if not (schedules.rows or any(row.impacts for library in libraries for row in library.rows)):
            raise core.Refusal(notes[0] if notes else Message("no-library-with-rates"))
        found = core.preview_rates(latest.inventory, [schedules, *libraries])
        return found._replace(change=found.change + Change(notes=notes))


class SERVICE_LIFE_OT_import_prices(_RatesOperator, PreviewingOperator):
    """Read a price list that has been filled in. Its prices take the place of those in the model"""

    bl_idname = "service_life.import_prices"
    bl_label = "Import Price List"

    filter_glob: StringProperty(default=_TABLES, options=UNSEEN)

    def preview(self, latest: Snapshot) -> "RatesPreview":
        return core.preview_rates(latest.inventory, [core.load_library(self.path)], replaces=True)


window_state = {"service_life_prices": ServiceLifePrices}
