import os
import sys

import psutil

from bspgui.core.kernels.child import call_in_child
from bspgui.core.kernels.control import Control


def test_a_child_in_the_background_has_a_lower_priority(tmp_path, monkeypatch):
    (tmp_path / "priority.py").write_text(
        "import psutil, sys\ndef tell(): print(int(psutil.Process().nice()), file=sys.stderr)"
    )
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), *sys.path]))
    lower = psutil.BELOW_NORMAL_PRIORITY_CLASS if os.name == "nt" else min(os.nice(0) + 5, 19)
    assert int(call_in_child("priority", "tell", [], Control(), niceness=5).messages) == lower
