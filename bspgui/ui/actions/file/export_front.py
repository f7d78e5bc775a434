"""Exporting the front and its routes as CSV, as a GIS layer, as directions and as a report."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale

from bspgui.core.base.wording import counted
from bspgui.core.exports.csv_rows import (
    DECIMAL_COMMA,
    STANDARD,
    TABLE_ENDINGS,
    Notation,
    SheetSize,
    save_rows,
)
from bspgui.core.exports.descriptions import describe_demands
from bspgui.core.exports.directions import directions_table, save_directions_text
from bspgui.core.exports.fronts import front_table
from bspgui.core.exports.outputs import check_ending, check_not_an_input
from bspgui.core.exports.route_files import line_format, offered_line_formats, save_routes
from bspgui.core.exports.routes import arc_table
from bspgui.core.solving.result import Result
from bspgui.ui.frame import Frame
from bspgui.ui.panels.changes.card import ChangeCard
from bspgui.ui.panels.tables.route_table import RouteTable
from bspgui.ui.pickers.save_as import Writing, ask_to_save_as
from bspgui.ui.tabs.routes import RoutesTab
from bspgui.ui.tabs.town import TownTab

Save = Callable[[str, Notation, SheetSize, Result, Iterable[int]], None]
Routes = Callable[[], Sequence[int]]

_NOTATIONS = {"CSV table": STANDARD, "CSV with semicolons and decimal commas": DECIMAL_COMMA}


def install(window: Frame) -> None:
    state, choice = window.state, window.part(RoutesTab).choice
    window.menus["File"].addSeparator()
    front = partial(_export_front, window)
    window.add_action("File", "&Export front as CSV…", front, "Ctrl+E", lambda: state.answer.result)

    menu = window.add_submenu("File", "Export ro&utes")
    selected, shown = window.part(RouteTable).selected_routes, lambda: choice.shown.tolist()

    def has_selected() -> bool:
        return bool(state.answer.front) and state.answer.selected is not None

    def has_shown() -> bool:
        return bool(state.answer.front and len(choice.shown))

    def has_lines(has_routes: Callable[[], bool]) -> bool:
        return has_routes() and bool(state.network and state.network.table.coordinates is not None)

    for text, routes, has_routes, keys in (
        ("&Selected routes, arc by arc…", selected, has_selected, "Ctrl+Shift+E"),
        ("&All shown routes, arc by arc…", shown, has_shown, ""),
    ):
        ask = partial(_export_arcs, window, routes)
        window.add_action(menu, text, ask, keys, has_routes)
    ask = partial(_ask_for_routes, window, "routes", _table_kinds(), shown)
    window.add_action(menu, "All shown routes, a &row each…", ask, enabled=has_shown)
    window.menus[menu].addSeparator()
    for text, routes, has_routes in (
        ("Selected routes as a &GIS layer, GPX or KML…", selected, has_selected),
        ("All shown routes as a GIS &layer, GPX or KML…", shown, has_shown),
    ):
        ask = partial(_export_lines, window, routes)
        action = window.add_action(menu, text, ask, enabled=partial(has_lines, has_routes))
        action.setToolTip("GeoPackage, GeoJSON, GPX or KML, for a network with coordinates")
    window.menus[menu].addSeparator()
    ask = partial(_export_directions, window, selected)
    window.add_action(menu, "&Directions for the selected routes…", ask, enabled=has_selected)
    window.menus[menu].setToolTipsVisible(True)
    _offer_report(window)


def _offer_report(window: Frame) -> None:
    """That of the town while its tab is on show, and else that of the trip."""
    town = window.part(TownTab)

    def has_answer() -> object:
        if town.isVisible():
            return town.has_view and town.view.runner.answer
        return window.state.answer.result

    def export() -> None:
        if town.isVisible():
            town.view.export(is_report=True)
        else:
            _export_report(window)

    window.add_action("File", "Export repor&t…", export, enabled=has_answer)


def _export_front(window: Frame) -> None:
    """All of it, whatever the budgets and the thinning leave on show."""
    answer = window.state.answer
    routes = range(len(answer.result or ()))
    hidden = len(routes) - len(window.part(RoutesTab).choice.shown) if answer.front else 0
    remark = f", including {hidden:,} faded or thinned out" if hidden else ""
    _ask_for_routes(window, "front", _table_kinds(), lambda: routes, remark)


def _export_lines(window: Frame, find_routes: Routes) -> None:
    if network := window.state.network:
        # Without its extra, a GeoPackage is offered all the same: the refusal says how to add that.
        _ask_for_routes(
            window, "routes", offered_line_formats(network) or {"GeoPackage": "gpkg"}, find_routes
        )


def _ask_for_routes(
    window: Frame, what: str, kinds: dict[str, str], find_routes: Routes, remark: str = ""
) -> None:
    def save(path: str, notation: Notation, size: SheetSize, result: Result, routes: Iterable[int]) -> None:
        table = front_table(result, routes)
        if line_format(path):
            save_routes(path, table)
        else:
            save_rows(path, size.measuring(table.as_csv_rows()), notation)

    _ask(window, what, kinds, find_routes, save, remark)


def _export_arcs(window: Frame, find_routes: Routes) -> None:
    def save(path: str, notation: Notation, size: SheetSize, result: Result, routes: Iterable[int]) -> None:
        save_rows(path, size.measuring(arc_table(result, routes)), notation)

    _ask(window, "arcs", _table_kinds(), find_routes, save)


def _export_directions(window: Frame, find_routes: Routes) -> None:
    def save(path: str, notation: Notation, size: SheetSize, result: Result, routes: Iterable[int]) -> None:
        if check_ending(path, [".txt", *TABLE_ENDINGS]) == ".txt":
            save_directions_text(path, result, routes)
        else:
            save_rows(path, size.measuring(directions_table(result, routes)), notation)

    _ask(window, "directions", {"Text": "txt", **_table_kinds()}, find_routes, save)


def _export_report(window: Frame) -> None:
    """The pinned and the selected routes are among those that it describes."""
    from bspgui.core.exports.report.trip import save_report

    state, choice = window.state, window.part(RoutesTab).choice
    if not (result := state.answer.result):
        return
    has_front = bool(state.answer.front)
    picked = [*choice.pinned, *window.part(RouteTable).selected_routes()] if has_front else []
    affordable = choice.affordable if has_front else None
    asked, sought = (describe_demands(result.network, each) for each in (state.question, result.question))
    remarks = [
        ("Chosen by", "" if asked == sought else asked),
        ("Effect", window.part(ChangeCard).cost.text()),
    ]

    def write(path: str) -> str:
        check_ending(path, [".html", ".htm"])
        check_not_an_input(path, result.network.table.files)
        save_report(path, result, picked, affordable, remarks)
        return f"Saved {Path(path).name}"

    def start(path: str, _kind: str) -> None:
        Writing(window, state, path).start(partial(write, path))

    ask_to_save_as(
        window, "Export the report", f"report-{result.source}-{result.target}", {"Web page": "html"}, start
    )


def _table_kinds() -> dict[str, str]:
    return dict.fromkeys(list(_NOTATIONS)[:: -1 if QLocale().decimalPoint() == "," else 1], "csv")


def _ask(
    window: Frame, what: str, kinds: dict[str, str], find_routes: Routes, save: Save, remark: str = ""
) -> None:
    """The `remark` on which routes are written ends the dialog's title and the message."""
    if not (result := window.state.answer.result):
        return
    routes = find_routes()

    def start(path: str, kind: str) -> None:
        writing, size = Writing(window, window.state, path), SheetSize()

        def write() -> str:
            check_not_an_input(path, result.network.table.files)
            save(path, _NOTATIONS.get(kind, STANDARD), size, result, writing.counting(routes))
            saved = f"Saved {counted(len(routes), 'route')} to {Path(path).name}{remark}"
            return saved if size.fits_excel else f"{saved}, which is more than Excel can show whole"

        writing.start(write)

    ask_to_save_as(
        window, f"Export the {what}{remark}", f"{what}-{result.source}-{result.target}", kinds, start
    )
