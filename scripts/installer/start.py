"""How an installed bspgui starts, under `python -I`.

GIS packages and transport models often set variables for their own Python, Qt or GDAL in every program.
Those would have bspgui, or a process that it starts, load another program's files.
"""

import os
import sys

_FOREIGN = (
    "PYTHON",
    "GDAL_DATA",
    "GDAL_DRIVER_PATH",
    "PROJ_DATA",
    "PROJ_LIB",
    "QT_PLUGIN",
    "QT_QPA_PLATFORM_",
)

if __name__ == "__main__":
    for name in list(os.environ):
        if name.startswith(_FOREIGN):
            del os.environ[name]
    os.environ["PYTHONNOUSERSITE"] = "1"
    if sys.platform == "win32":
        import ctypes

        # Or the taskbar would show Python's icon.
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("bspgui")

    from bspgui.cli import main

    sys.exit(main())
