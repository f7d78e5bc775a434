"""What the menus do. A new group of actions is a file here with `install(window)`, and a row in the list."""

from bspgui.ui.actions import about, export_front, open_network, query, quit, zoom

# Each adds to the end of its menus, so this is their order too.
INSTALLERS = [
    open_network.install,
    export_front.install,
    quit.install,
    query.install,
    zoom.install,
    about.install,
]
