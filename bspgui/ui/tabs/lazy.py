"""A tab that costs the start-up nothing."""

from functools import cached_property
from typing import Generic, TypeVar

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from bspgui.ui.model.state import State

View = TypeVar("View", bound=QWidget)


class LazyTab(QWidget, Generic[View]):
    """Its view is imported and made when it is first shown or asked for."""

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)

    @cached_property
    def view(self) -> View:
        view = self._make_view()
        self._column.addWidget(view)
        view.show()
        return view

    @property
    def has_view(self) -> bool:
        return not self._column.isEmpty()

    def showEvent(self, event: QShowEvent) -> None:
        self.view.show()

    def _make_view(self) -> View:
        raise NotImplementedError
