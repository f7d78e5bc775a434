"""Asking for files to open or a file to write, starting in the folder last used."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QDir, Qt
from PySide6.QtWidgets import QFileDialog, QPushButton, QSizePolicy, QToolButton, QWidget

from bspgui.ui.model.settings import settings
from bspgui.ui.widgets.basic import as_markup
from bspgui.ui.widgets.theme import icon

_FOLDER = "files/folder"
# Qt's own dialog, which stands in where the system has none, has black arrows in any theme.
_ARROWS = {"backButton": "back", "forwardButton": "forward", "toParentButton": "up"}


class FileButton(QPushButton):
    """Asks for a file, and then shows its name."""

    def __init__(self, text: str, title: str, tip: str) -> None:
        super().__init__(text)
        self.file: str | None = None
        self._tip = tip
        self.setToolTip(tip)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.clicked.connect(lambda: ask_to_open(self, title, self._adopt))

    def _adopt(self, files: list[str]) -> None:
        self.file = files[0]
        self.setText(Path(self.file).name.replace("&", "&&"))
        self.setToolTip(as_markup(f"{self.file}\n{self._tip}"))


def ask_to_open(
    parent: QWidget, title: str, on_chosen: Callable[[list[str]], object], kinds: str = ""
) -> None:
    dialog = _dialog(parent, title, kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    dialog.accepted.connect(lambda: on_chosen(_chosen(dialog)))
    dialog.open()


def ask_to_save(
    parent: QWidget, title: str, name: str, kind: str, on_chosen: Callable[[str], object]
) -> None:
    """`name` is the one to suggest, and its suffix the default; `kind` describes it, as in "CSV table"."""
    suffix = Path(name).suffix
    dialog = _dialog(parent, title, f"{kind} (*{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile("".join(letter if letter.isalnum() or letter in "-_." else "-" for letter in name))
    dialog.accepted.connect(lambda: on_chosen(_chosen(dialog)[0]))
    dialog.open()


def _dialog(parent: QWidget, title: str, kinds: str) -> QFileDialog:
    dialog = QFileDialog(parent, title, str(settings().value(_FOLDER, "")), kinds)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.accepted.connect(lambda: settings().setValue(_FOLDER, str(Path(dialog.selectedFiles()[0]).parent)))
    for arrow in dialog.findChildren(QToolButton):
        if name := _ARROWS.get(arrow.objectName()):
            arrow.setIcon(icon(name))
    return dialog


def _chosen(dialog: QFileDialog) -> list[str]:
    """Qt writes C:/maps, and Windows' users and Python write C:\\maps."""
    return [QDir.toNativeSeparators(path) for path in dialog.selectedFiles()]
