"""Solving many pairs."""

from functools import partial

from bspgui.ui.frame import Frame


def install(window: Frame) -> None:
    window.menus["Network"].addSeparator()
    show = partial(_show, window)
    window.add_action(
        "Network", "Solve &many pairs or places…", show, "Ctrl+Shift+M", lambda: window.state.network
    )


def _show(window: Frame) -> None:
    from bspgui.ui.dialogs.batch import BatchDialog

    dialog = window.findChild(BatchDialog) or BatchDialog(window.state, window)
    dialog.show()
    dialog.raise_()
    dialog.activateWindow()
