"""Reaching a tab with the mouse."""

from tests.ui.driving import click, wait_until


def open_tab(tabs, title):
    place = next(place for place in range(tabs.count()) if tabs.tabText(place).startswith(title))
    click(tabs.tabBar(), tabs.tabBar().tabRect(place).center())
    wait_until(tabs.widget(place).isVisible)
