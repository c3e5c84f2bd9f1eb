"""Give lives from a library: to the gaps of a whole model, or to a selection."""

from collections.abc import Iterable

from ..fields.table import field_of
from ..library.life_gaps import LifeGaps
from ..library.product_rows import product_row
from ..library.project import project_libraries
from ..library.proposals import Proposal, propose
from ..library.records import Library, LibraryRow, Match
from ..method.inputs import keys
from ..method.inputs.impacts import parse_per
from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.values import Change, Edit, Value
from ..products.records import Product
from ..support.messages import Message, Refusal
from .carbon import fill_carbon
from .parts import aim_at_part
from .prices import fill_rates
from .row_rates import assign_rates, currency_notes, row_rate_edits

_HOLDERS = (Kind.OCCURRENCE, Kind.TYPE, Kind.MATERIAL)


def fill_from_library(inventory: Inventory, choices: Iterable[tuple[Proposal, Match]]) -> Change:
    """Apply the chosen match of each proposal. No life is replaced or hidden, even if the model has changed since.

    >>> fill_from_library(inventory, [(each, each.matches[0]) for each in propose(inventory, libraries)])
    """
    gaps = LifeGaps(inventory)
    chosen = list(choices)
    free = {id_ for each, _ in chosen for id_ in each.subject_ids if id_ in inventory.subjects and gaps.is_free(id_)}
    with_life = free | gaps.with_life
    edits: list[Edit] = []
    notes = []
    for proposal, match in chosen:
        unguarded = sum(
            id_ in inventory.elements and with_life.isdisjoint(inventory.lineage(id_)) for id_ in proposal.guarded_ids
        )
        if unguarded:
            notes.append(Message("material-left-alone", material=proposal.label, count=unguarded))
            continue
        subject_ids = [id_ for id_ in proposal.subject_ids if id_ in free]
        if left := len(proposal.subject_ids) - len(subject_ids):
            notes.append(Message("lives-left-alone", subject=proposal.label, count=left))
        for id_ in subject_ids:
            type_id = inventory.elements[id_].type_id if id_ in inventory.elements else None
            offered = _life_edits(inventory, id_, match.row)
            edits += [edit for edit in offered if inventory.content(edit.key, id_, type_id) is None]
            edits += row_rate_edits(inventory, id_, match.row)
    return Change(tuple(edits), (*notes, *currency_notes(inventory, (match.row for _, match in chosen))))


def assign_row(inventory: Inventory, subject_ids: Iterable[int], row: LibraryRow, *, part: str = "") -> Change:
    """Give occurrences, types or materials, or one `part` of each, a row's life and its rates in place of theirs.

    >>> assign_row(inventory, [window_type_id], search_rows(libraries, "aluminium window")[0])
    """
    ids = list(dict.fromkeys(subject_ids))
    for id_ in ids:
        if id_ not in inventory.subjects:
            raise Refusal("not-a-product", id=id_)
        if (subject := inventory.subjects[id_]).kind not in _HOLDERS:
            raise Refusal("holds-no-life", subject=subject.label, kind=subject.kind)
    parts, notes = aim_at_part(inventory, ids, part)
    loses_factors = row.factors and any(inventory.subjects[id_].kind is Kind.MATERIAL for id_ in ids)
    notes += (Message("materials-hold-no-factors"),) if loses_factors else ()
    edits = tuple(edit for id_, name in parts.items() for edit in _life_edits(inventory, id_, row, name))
    return Change(edits, notes + currency_notes(inventory, [row])) + assign_rates(inventory, parts, row)


def give_product(
    inventory: Inventory, subject_ids: Iterable[int], product: Product, *, part: str | None = None, per: str = ""
) -> Change:
    """Give a product's life and impacts. `per` is for a declaration that does not say what amount it is about.

    On layered elements, a declaration needs the name of its `part`, or "" if it is about all the layers.

    >>> give_product(inventory, [wall_type.id()], read_products("board.zip")[0], part="Plasterboard")
    """
    ids = list(subject_ids)
    if part is None and not product.impacts and (layers := layers_of(inventory, ids)):
        raise Refusal("name-the-layer", product=product.name, options="; ".join(layers))
    change = assign_row(inventory, ids, product_row(product, parse_per(per) if per else None), part=part or "")
    notes = [Message("scenario-taken", product=product.name, scenario=product.scenario)] * bool(product.scenario)
    return change + Change(
        notes=(*notes, *[Message("product-without-life", product=product.name)] * (not product.life))
    )


def layers_of(inventory: Inventory, subject_ids: list[int]) -> list[str]:
    """Name the layers of those elements that have several, and that these occurrences or types stand for."""
    reached = (each for id_ in subject_ids for each in inventory.occurrences_by_type.get(id_, [id_]))
    build_ups = dict.fromkeys(inventory.elements[id_].build_up for id_ in reached if id_ in inventory.elements)
    solids = ([each.name for each in one.layers if not each.is_air] for one in build_ups if one.is_layered)
    return list(dict.fromkeys(name for names in solids if len(names) > 1 for name in names))


def _life_edits(inventory: Inventory, subject_id: int, row: LibraryRow, part: str = "") -> list[Edit]:
    factors = () if inventory.subjects[subject_id].kind is Kind.MATERIAL else row.factors
    fields = ((keys.of_part(key, part), number) for key, number in ((keys.REFERENCE_LIFE, row.life), *factors))
    return [
        Edit(subject_id, key, Value(number, source=row.source)) for key, number in fields if number and field_of(key)
    ]


def fill_gaps(inventory: Inventory, libraries: Iterable[Library] | None = None) -> Change:
    """Give the best match to all that lacks a life or rates, by default from the project's libraries.

    Any shipped library brings generic carbon too.

    >>> apply_change(model, fill_gaps(read_inventory(model), [load_library("RICS")]))
    """
    chosen, notes = project_libraries(inventory) if libraries is None else (list(libraries), ())
    best = [(proposal, proposal.matches[0]) for proposal in propose(inventory, chosen)]
    lives = Change(notes=notes) + fill_from_library(inventory, best)
    filled = lives + fill_rates(inventory.after(lives), chosen)
    if any(library.is_shipped for library in chosen):
        filled += fill_carbon(inventory.after(filled))
    return Change(filled.edits, tuple(dict.fromkeys(filled.notes)))
