"""Using the window as a person would: with the mouse and the keyboard."""

import time

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractItemView, QApplication, QDialogButtonBox, QFileDialog, QLineEdit

from bspgui.ui.map.view import MapView
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.panels.sidebar.ends import EndsPanel
from bspgui.ui.widgets.fold import Fold

LEFT = Qt.MouseButton.LeftButton

# From 1 to 5: (2, 10) through 2, (5, 7) through 3, which is unsupported, and (8, 2) through 4.
TOWN_ARCS = """from,to,length,time,toll
1,2,1,5,0
2,5,1,5,9
1,3,2,3,0
3,5,3,4,0
1,4,4,1,1
4,5,4,1,1
5,6,1,1,0
"""
TOWN_NODES = "id,x,y\n1,0,0\n2,500,400\n3,500,0\n4,500,-400\n5,1000,0\n6,1400,300\n"
TOWN_FRONT = [[2, 10], [5, 7], [8, 2]]


def write_town(folder):
    (folder / "town.csv").write_text(TOWN_ARCS)
    (folder / "town_nodes.csv").write_text(TOWN_NODES)
    return [folder / "town.csv", folder / "town_nodes.csv"]


def write_endless_chain(folder):
    """2**40 efficient routes from 0 to 40."""
    arcs = "".join(f"{i},{i + 1},{2**i},0\n{i},{i + 1},0,{2**i}\n" for i in range(40))
    (folder / "chain.csv").write_text(f"from,to,first,second\n{arcs}")
    return [folder / "chain.csv"]


def wait_until(condition, seconds=90):
    """Sleeps between rounds of events, since Qt's own wait would keep the GIL from the jobs."""
    deadline = time.monotonic() + seconds
    while True:
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if condition():
            return
        assert time.monotonic() < deadline, "the window never got there"
        time.sleep(0.002)


def settle(window):
    """Until no job runs, even after a repaint, which may start one."""
    for _ in range(2):
        wait_until(lambda: not window.jobs.running)


def open_files(window, files, source=None, target=None):
    window.state.open_files(files)
    settle(window)
    if source is not None:
        type_ends(window, source, target)


def click(widget, position=None):
    QTest.mouseClick(widget, LEFT, pos=widget.rect().center() if position is None else position)


def drag(widget, start, end):
    QTest.mousePress(widget, LEFT, pos=start)
    QTest.mouseMove(widget, (start + end) / 2)
    QTest.mouseMove(widget, end)
    QTest.mouseRelease(widget, LEFT, pos=end)


def hover(widget, position):
    QTest.mouseMove(widget, position + QPoint(1, 0))
    QTest.mouseMove(widget, position)
    QApplication.processEvents()


def unfold(widget):
    for fold in widget.window().findChildren(Fold):
        if fold.isAncestorOf(widget) and not fold.button.isChecked():
            click(fold.button)


def type_into(field, text):
    unfold(field)
    field.selectAll()
    QTest.keyClicks(field, str(text))
    QTest.keyClick(field, Qt.Key.Key_Return)


def type_ends(window, source, target):
    type_into(window.part(EndsPanel).source, source)
    type_into(window.part(EndsPanel).target, target)


def pick(box, text):
    """Choose from a combo box through its list."""
    assert box.findText(text) >= 0
    unfold(box)
    click(box)
    box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)


def click_menu(window, title, *entries):
    """Each entry is the start of an action's text, without its ampersand."""
    menu, bar = window.menus[title], window.menuBar()
    click(bar, bar.actionGeometry(menu.menuAction()).center())
    for entry in entries:
        wait_until(menu.isVisible)
        action = next(each for each in menu.actions() if each.text().replace("&", "").startswith(entry))
        assert action.isEnabled()
        click(menu, menu.actionGeometry(action).center())
        menu = action.menu()


def answer_file_dialog(window, *paths):
    dialog = next(each for each in window.findChildren(QFileDialog) if each.isVisible())
    dialog.setDirectory(str(paths[0].parent))
    names = paths[0].name if len(paths) == 1 else " ".join(f'"{path.name}"' for path in paths)
    for view in dialog.findChildren(QAbstractItemView):  # else a suggested file that exists stays chosen
        view.clearSelection()
    dialog.findChild(QLineEdit, "fileNameEdit").setText(names)
    buttons = dialog.findChild(QDialogButtonBox)
    click(next(b for b in buttons.buttons() if buttons.buttonRole(b) == buttons.ButtonRole.AcceptRole))
    window.activateWindow()  # as a window manager would


def on_map(window, node_id):
    state = window.state
    return (
        window.part(RouteMap)
        .viewport.to_position(state.geometry.nodes[state.network.node(node_id)])
        .toPoint()
    )


def ends(window):
    return window.part(EndsPanel).source.text(), window.part(EndsPanel).target.text()


def press(keys):
    """Keys such as "Ctrl+K", to whatever has the focus."""
    combination = QKeySequence(keys)[0]
    wait_until(QApplication.focusWidget)  # keys sent to no widget would crash Qt
    target = QApplication.activePopupWidget() or QApplication.focusWidget()
    QTest.keyClick(target, combination.key(), combination.keyboardModifiers())
    QApplication.processEvents()


def click_row(table, row, modifiers=Qt.KeyboardModifier.NoModifier):
    QTest.mouseClick(
        table.viewport(), LEFT, modifiers, table.visualRect(table.model().index(row, 1)).center()
    )


def cells(table):
    model = table.model()
    columns = range(model.columnCount())
    return [[model.index(row, column).data() for column in columns] for row in range(model.rowCount())]


def picture_of(view):
    """A map draws its slow layers in the background, and on a slow machine any layer may be one."""
    if isinstance(view, MapView):
        wait_until(lambda: view.grab() and view.is_sharp)
    return view.grab().toImage()


def colours_between(window, one, other, share=0.5):
    """The names of the colours on the map, across the line from one node to another."""
    settle(window)
    image = picture_of(window.part(RouteMap))
    middle = on_map(window, one) * (1 - share) + on_map(window, other) * share
    return {image.pixelColor(middle + QPoint(0, shift)).name() for shift in (-1, 0, 1)}


def write_fan(folder, costs):
    """From "s" to "t" through one middle node for each pair of costs, numbered from 0."""
    arcs = "".join(f"s,{i},{x},{y}\n{i},t,0,0\n" for i, (x, y) in enumerate(costs))
    nodes = "".join(f"{i},500,{1000 * i // len(costs)}\n" for i in range(len(costs)))
    (folder / "fan.csv").write_text(f"from,to,distance,time\n{arcs}")
    (folder / "fan_nodes.csv").write_text(f"id,x,y\ns,0,500\nt,1000,500\n{nodes}")
    return [folder / "fan.csv", folder / "fan_nodes.csv"]


def right_click(view, position, entry):
    """Choose the entry of the map's menu whose text begins so."""
    QApplication.sendEvent(
        view, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, position, view.mapToGlobal(position))
    )
    menu = QApplication.activePopupWidget()
    click(
        menu,
        menu.actionGeometry(next(each for each in menu.actions() if each.text().startswith(entry))).center(),
    )
    view.activateWindow()
    settle(view.window())


def close_road(window, one, other, entry="Close this"):
    right_click(window.part(RouteMap), (on_map(window, one) + on_map(window, other)) / 2, entry)
