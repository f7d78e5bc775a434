"""What the first window does without. Each is imported in the function that first needs it."""

import subprocess
import sys
from pathlib import Path

LATER = (
    *("api", "core.formats.registry", "core.formats.gis", "core.formats.osm", "core.roads.model"),
    *("core.towns", "core.studies.batches", "core.studies.experiments", "core.studies.comparing.runner"),
    *("core.exports.networks", "core.exports.report"),
    *("ui.compare", "ui.experiments", "ui.steps", "ui.town", "ui.dialogs.reading"),
)
PROGRAM = """import sys, bspgui.cli, bspgui.commands.window, bspgui.ui.app
from PySide6.QtWidgets import QApplication
from bspgui.ui.window import MainWindow
application = QApplication([])
window = MainWindow()
print(*sys.modules)"""


def test_the_window_starts_without_the_readers_and_the_other_tabs():
    root = Path(__file__).parents[2]
    loaded = set(subprocess.check_output([sys.executable, "-c", PROGRAM], cwd=root, text=True).split())
    assert all(any((root / "bspgui").glob(name.replace(".", "/") + "*")) for name in LATER)
    assert "bspgui.ui.tabs.routes" in loaded
    assert [name for name in LATER if f"bspgui.{name}" in loaded] == []
