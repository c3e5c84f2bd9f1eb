"""Products as the rows of a library: declared ones from their files, and the generic ones."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ..method.inputs.impacts import Per
from ..products.files import read_products
from ..products.records import Product
from ..support.text import name_key
from .generic_products import GenericProduct, generic_products
from .office_rules import OfficeRule
from .records import Library, LibraryRow

GENERIC_LIBRARY = "Generic"


def product_row(product: Product, per: Per | None = None) -> LibraryRow:
    """`per` is for a declaration that does not say what amount it is about."""
    library, _, item = product.source.removesuffix(f", {product.name}").partition(" ")
    rates = product.rates(per)
    row = LibraryRow(library, item, product.name, product.life, "", product.factors, rates, is_declared=True)
    return replace(row, currency=product.currency)


def read_product_library(path: Path) -> Library:
    """A product is given to the type or the material of its very name. Any other is picked by hand."""
    rows = tuple(product_row(each) for each in read_products(path) if each.per or not each.modules)
    rules = [(OfficeRule(type_name=name_key(row.component)), row) for row in rows]
    rules += [(OfficeRule(material_name=name_key(row.component)), row) for row in rows]
    return Library(path.stem, f"Products in {path.name}", "", rows, tuple(rules))


def generic_row(
    product: GenericProduct, lives: Mapping[str, LibraryRow], assumed: Mapping[str, float], near: str = ""
) -> LibraryRow:
    """Return a generic product with its life. Of several, that from the same table as the row `near` is taken."""
    cited = sorted(product.lives, key=lambda each: each.split(".")[:3] != near.split(".")[:3])
    row = lives[cited[0]] if cited else LibraryRow(GENERIC_LIBRARY, "product", "", None)
    return replace(row, component=product.name, impacts=product.rates(assumed))


def generic_library(lives: Mapping[str, LibraryRow], assumed: Mapping[str, float]) -> Library:
    rows = (generic_row(each, lives, assumed) for each in generic_products().values() if each.job)
    return Library(GENERIC_LIBRARY, "Generic products", "", tuple(rows), is_shipped=True)
