"""Saving the network as DIMACS or CSV."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from bspgui.core.network.network import Network
from bspgui.ui.frame import Frame
from bspgui.ui.pickers.files import ask_to_save

_KINDS = {"&CSV…": ("CSV table", ".csv"), "&DIMACS…": ("DIMACS graph", ".gr")}


def install(window: Frame) -> None:
    menu = window.menus["File"].addMenu("Save &network as")
    for text, (kind, suffix) in _KINDS.items():
        menu.addAction(text).triggered.connect(
            lambda _=False, kind=kind, suffix=suffix: _ask(window, kind, suffix)
        )
    menu.setEnabled(False)
    window.state.network_changed.connect(lambda: menu.setEnabled(True))


def _ask(window: Frame, kind: str, suffix: str) -> None:
    if network := window.state.network:
        ask_to_save(window, "Save the network", network.name + suffix, kind, partial(_save, window, network))


def _save(window: Frame, network: Network, path: str) -> None:
    from bspgui.core.exports.networks.saving import save_network

    name = Path(path).name
    window.jobs.write(
        path,
        lambda _: save_network(network.table_to_save(), path, network.cost_names),
        partial(_report, window, name),
    )


def _report(window: Frame, name: str, notices: list[str]) -> None:
    window.state.announced.emit(f"Saved the network to {name}")
    if notices:
        box = QMessageBox(window)
        box.setWindowTitle("Network saved")
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText("\n\n".join([f"Saved {name}.", *notices]))
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()
