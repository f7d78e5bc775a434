"""Showing a layer of the user's own places."""

from pathlib import Path

from bspgui.core.base.wording import counted
from bspgui.core.network.places.names import NO_PLACES, OwnPlaces
from bspgui.ui.frame import Frame
from bspgui.ui.model.state import State
from bspgui.ui.pickers.files import ask_to_open

_JOB = "own places"


def install(window: Frame) -> None:
    state = window.state

    def ask() -> None:
        ask_to_open(
            window, "Open a layer of places", lambda files: show_places(state, files[0]), "All files (*)"
        )

    def has_a_map() -> bool:
        return state.network is not None and state.network.table.coordinates is not None

    window.add_action("View", "Show my &places…", ask, "", has_a_map)
    window.add_action(
        "View",
        "Hide my places",
        lambda: state.trip.set_places(NO_PLACES),
        "",
        lambda: state.trip.places.points,
    )
    state.network_opened.connect(lambda: state.jobs.abandon(_JOB))


def show_places(state: State, file: str) -> None:
    from bspgui.core.studies.places import own_places

    def adopt(found: tuple[OwnPlaces, list[str]]) -> None:
        places, notices = found
        state.trip.set_places(places)
        state.announced.emit(
            " ".join([f"{counted(len(places.points), 'place')} to click or type.", *notices])
        )

    if network := state.network:
        state.jobs.start(
            _JOB, lambda _: own_places(network.table, file), adopt, title=f"Reading {Path(file).name}"
        )
