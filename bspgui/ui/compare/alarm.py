"""The line that says whether fronts agree, and shouts when they do not."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

# The same in every theme.
ALARM, ON_ALARM = "#c62828", "#ffffff"


class Verdict(QLabel):
    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setMinimumWidth(1)
        self.is_alarming = False

    def say(self, text: str, is_alarming: bool) -> None:
        self.setText(text)
        if is_alarming != self.is_alarming:
            self.is_alarming = is_alarming
            style = (
                f"background: {ALARM}; color: {ON_ALARM}; font-weight: 700; padding: 8px; border-radius: 5px"
            )
            self.setStyleSheet(f"QLabel {{ {style} }}" if is_alarming else "")
