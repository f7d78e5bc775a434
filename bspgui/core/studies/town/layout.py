"""A study's ends on one variant of a network."""

from dataclasses import dataclass

import numpy as np

from bspgui.core.network.network import Network
from bspgui.core.network.places.access import Role
from bspgui.core.solving.question import Question
from bspgui.core.solving.standing import ground_of
from bspgui.core.solving.variants import varied
from bspgui.core.studies.town.setting import Setting, cuts_arcs
from bspgui.core.studies.town.sites import Located, Sites, locate


@dataclass(frozen=True)
class Layout:
    question: Question
    setting: Setting
    origins: Located
    destinations: Located

    @classmethod
    def of(
        cls,
        network: Network,
        question: Question,
        origins: Sites,
        destinations: Sites,
        base: "Layout | None" = None,
        beside: Network | None = None,
    ) -> "Layout":
        """`base` is that of the same sites on another variant. For `beside`, see `locate`."""
        network = varied(network, question.variant)
        if base and not (beside or base.displaces) and _has_the_roads_of(network, base.setting.network):
            starts, ends = base.origins, base.destinations
        else:
            starts = locate(network, origins, Role.SOURCE, beside)
            ends = locate(network, destinations, Role.TARGET, beside)
        setting = Setting.of(network, question, cuts_arcs(starts.positions, ends.positions))
        return cls(question, setting, starts, ends)

    @property
    def displaces(self) -> bool:
        """Whether a closure has moved any point."""
        return bool(self.origins.displaced or self.destinations.displaced)

    @property
    def notices(self) -> list[str]:
        return [*self.origins.notices("origins"), *self.destinations.notices("destinations")]


def has_the_arcs_of(one: Network, other: Network) -> bool:
    """As a scheme of new values or closures has, since it shares them with its base."""
    parts = "ids", "tail", "head", "coordinates", "shapes", "zones", "local_arcs", "turn_bans"
    return all(getattr(one.table, part) is getattr(other.table, part) for part in parts)


def _has_the_roads_of(one: Network, other: Network) -> bool:
    """Whether every point stands at the same spot on both."""
    is_alike = has_the_arcs_of(one, other) and np.array_equal(one.closed, other.closed)
    return is_alike and ground_of(one) is ground_of(other)
