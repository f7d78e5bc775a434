"""From a network to the one that a question is about."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from bspgui.core.arcs.alterations import Alteration, Join, NewValues
from bspgui.core.arcs.table import ArcTable
from bspgui.core.base.checkpoints import checkpoint
from bspgui.core.network.edits import Variant, arc_ends, arc_positions
from bspgui.core.network.network import Network

AnyNetwork = TypeVar("AnyNetwork", bound=Network)

# A scheme is compared with its base, and its points stand where they do there.
_BASES: WeakKeyDictionary[Network, Any] = WeakKeyDictionary()


def varied(network: AnyNetwork, variant: Variant) -> AnyNetwork:
    """It reuses all that it can, so closing roads takes only a moment."""
    if variant is network.variant or variant == network.variant:
        return network
    base: AnyNetwork | None = _known_base(network)
    if base is not None and variant == base.variant:
        return base
    made = _with_base(_rebuilt(network, variant), base)
    _with_base(network, made)
    return made


def base_network(network: AnyNetwork) -> AnyNetwork:
    """Raises InputError if a cost has a value only in the scheme."""
    return varied(network, network.variant.base)


def _known_base(network: Network) -> Any:
    if not network.variant.has_scheme:
        return network
    return _BASES.get(network) or (network.opened and _known_base(network.opened))


def _with_base(scheme: AnyNetwork, base: Network | None) -> AnyNetwork:
    """Notes that this is its base, if it is."""
    if base is not None and scheme.variant.has_scheme and scheme.variant.base == base.variant:
        _BASES[scheme] = base
    return scheme


def _rebuilt(network: AnyNetwork, variant: Variant) -> AnyNetwork:
    table, formulas = network.table, variant.edits.formulas
    if formulas != network.edits.formulas and any(isinstance(each, NewValues) for each in table.alterations):
        table = table.as_read
    table = with_alterations(table, variant.alterations, formulas)
    if table is network.table and variant.costs == network.cost_names:
        return network.edited(variant.edits)
    return type(network)(table, variant.costs, network.decimals, variant.edits)


def altered(network: AnyNetwork, alteration: Alteration) -> AnyNetwork:
    """With one more. What was closed stays closed, even if it is cut."""
    before, edits = network.table, network.edits
    if isinstance(alteration, NewValues) and not isinstance(alteration.arcs, str):
        arcs = tuple(arc_positions(alteration.arcs, network.arc_count))
        alteration = replace(alteration, arcs=arcs, ends=tuple(arc_ends(before, arc) for arc in arcs))
    table = with_alterations(before, (*before.alterations, alteration), edits.formulas)
    if table.cut_from is not None and edits.closed_arcs:
        pieces = np.flatnonzero(np.isin(table.cut_from, edits.closed_arcs))
        edits = edits.closing(pieces[pieces >= network.arc_count], len(table.tail))
    return _with_base(type(network)(table, network.cost_names, network.decimals, edits), _known_base(network))


def with_alterations(
    table: ArcTable, wanted: tuple[Alteration, ...], formulas: Mapping[str, str]
) -> ArcTable:
    """In place of its own. Only those that it lacks are made."""
    if wanted[: len(table.alterations)] != table.alterations:
        table = table.as_read
    for each in wanted[len(table.alterations) :]:
        checkpoint()
        table = replace(
            _made(table, each, formulas), alterations=(*table.alterations, each), unaltered=table.as_read
        )
    return table


def join_of(table: ArcTable, file: str | PathLike[str], **keywords: Any) -> Join:
    """A table's rows serve both directions if the network's own do."""
    return Join(Path(file), bool(table.origin and table.origin.options.undirected), **keywords)


def _made(table: ArcTable, alteration: Alteration, formulas: Mapping[str, str]) -> ArcTable:
    # Few questions have any, so start-up is spared these imports.
    from bspgui.core.formats.joins.joining import joined
    from bspgui.core.formats.schemes.links import with_new_links
    from bspgui.core.formats.schemes.values import with_new_values

    if isinstance(alteration, Join):
        return joined(table, alteration)
    if isinstance(alteration, NewValues):
        return with_new_values(table, alteration, formulas)
    return with_new_links(table, alteration)
