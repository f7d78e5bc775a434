"""The report on a study of a whole town."""

from collections.abc import Sequence
from os import PathLike

import numpy as np

from bspgui.core.base.wording import spoken
from bspgui.core.exports.findings import Band, Findings, Listing, Marks, bands
from bspgui.core.exports.markup import Markup, joined, tag
from bspgui.core.exports.report import page
from bspgui.core.exports.report.charts import Axis, Chart, polyline, stroke
from bspgui.core.exports.report.maps import Map, node_positions
from bspgui.core.exports.report.page import MUTED, Section
from bspgui.core.network.network import Network

_GAINS = ("#8fbfe8", "#3f8fd2", "#084f8c")
_LOSSES = ("#f2b68a", "#e07b2e", "#9c4100")
_AMOUNTS = ("#d9d36a", "#9ccb62", "#52b579", "#1c9587", "#0b3d4f")
_NOTHING, _REACHED, _SCHEME = "#b9bec8", "#1fa37c", "#b0258f"
_MOST_LISTED = 50
_CURVE_HEIGHT = 300


def save_town_report(
    path: str | PathLike[str],
    network: Network,
    findings: Findings,
    asked: Sequence[tuple[str, str]],
    schemes: Listing | None = None,
) -> None:
    listing = findings.listing
    caption = (
        f", the first {_MOST_LISTED} of {len(listing.rows):,}" if len(listing.rows) > _MOST_LISTED else ""
    )
    table = page.table(listing.header, listing.rows[:_MOST_LISTED], 1) if listing.rows else Markup()
    sections = [
        Section("Question", page.facts([*page.network_facts(network), *asked])),
        Section("Findings", joined(tag("p", each) for each in [*findings.sentences, *findings.notices])),
        *([Section(schemes.title, page.table(schemes.header, schemes.rows, 1))] if schemes else []),
        *(Section(marks.title, _map(network, marks)) for marks in findings.maps),
        Section(f"What more {spoken(network.cost_names[1])} would buy", _curves(network, findings)),
        Section(listing.title + caption, table),
        page.assumptions_section(network),
        page.credits_section(network),
    ]
    page.save_page(path, findings.title, findings.lead, sections)


def _map(network: Network, marks: Marks) -> Markup:
    if marks.arcs is None:
        assert marks.points is not None
        extent = marks.points[np.isfinite(marks.points).all(axis=1)]
    else:
        extent = node_positions(network.table)[np.append(network.tail[marks.arcs], network.head[marks.arcs])]
    if not len(extent):
        return Markup()
    ground = Map(network, extent)
    if marks.arcs is not None and marks.shares is not None:
        shapes = [stroke(ground.arcs_path(marks.arcs[np.diff(marks.shares)[:, 0] > 0.5]), _REACHED, 2)]
        key = [(_REACHED, "reached over half of its length or more")]
    else:
        drawn = bands(marks)
        shapes = [_shape(ground, marks, band) for band in drawn]
        key = [(_colour(marks, band), band.words) for band in drawn]
    if scheme := ground.arcs_path(network.table.scheme_arcs):
        shapes.append(stroke(scheme, _SCHEME, 2.4))
        key.append((_SCHEME, "the scheme"))
    picture = ground.drawn(marks.title, *shapes)
    return page.figure(picture, [*key, *ground.key])


def _colour(marks: Marks, band: Band) -> str:
    shades = _LOSSES if band.strength < 0 else _GAINS if marks.is_change else _AMOUNTS
    return shades[round(abs(band.strength) * len(shades)) - 1] if band.strength else _NOTHING


def _shape(ground: Map, marks: Marks, band: Band) -> Markup:
    colour, size = _colour(marks, band), abs(band.strength)
    if marks.arcs is not None:
        return stroke(ground.arcs_path(marks.arcs[band.rows]), colour, 0.5 + 7 * size**2)
    assert marks.points is not None
    pixels = ground.to_pixels(marks.points[band.rows])
    path = "".join(f"M{x:.1f} {y:.1f}h.1" for x, y in pixels[np.isfinite(pixels).all(axis=1)].tolist())
    return tag(
        "path", d=path, stroke=colour, stroke_width=8 + 4 * size if size else 4, stroke_linecap="round"
    )


def _curves(network: Network, findings: Findings) -> Markup:
    if not (curves := findings.curves):
        return Markup()
    across = Axis(network.cost_names[1], network.units[1], 0, max(each.budgets.max() for each in curves))
    up = Axis(f"mean {findings.counted}", None, 0, max(each.reached.max() for each in curves))
    chart, key = Chart(across, up, _CURVE_HEIGHT), list(zip((_GAINS[1], MUTED), curves, strict=False))
    lines = (stroke(polyline(chart.to_pixels(*each[1:])), colour, 2) for colour, each in reversed(key))
    return page.figure(chart.drawn(*lines), [(colour, each.name) for colour, each in key if each.name])
