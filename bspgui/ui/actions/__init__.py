"""What the menus do. A new group of actions is a file here with `install(window)`, and a row in the list."""

from bspgui.ui.actions import (
    about,
    appearance,
    batch,
    choose,
    download_network,
    expansions,
    export_front,
    export_picture,
    generate,
    open_network,
    query,
    quit,
    save_network,
    workspace,
    zoom,
)

# Each adds to the end of its menus, so this is their order too.
INSTALLERS = [
    open_network.install,
    save_network.install,
    workspace.install,
    export_front.install,
    export_picture.install,
    quit.install,
    generate.install,
    download_network.install,
    query.install,
    batch.install,
    choose.install,
    zoom.install,
    expansions.install,
    appearance.install,
    about.install,
]
