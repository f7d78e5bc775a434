"""Positions from distances, for a stack of components of one size. A position is a complex number.

`distance[c, p, v]` is from pivot p to node v in component c, and pivot p is node `pivots[p]`.
"""

import numpy as np

from bspgui.core.arrays import Array, Integers

_MOST_STRESS_STEPS = 200
_STRESS_WORK = 10_000_000  # node pairs over all steps
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def pivot_mds(distance: Array, pivots: Integers) -> Array:
    """Classical scaling from a few rows of the distance matrix (Brandes and Pich)."""
    centred = np.square(distance, dtype=np.float64)
    centred -= centred.mean(axis=1, keepdims=True)
    centred -= centred.mean(axis=2, keepdims=True)
    strength, vectors = np.linalg.eigh(centred @ centred.mT)
    axes = vectors[:, :, -2:].mT @ centred / np.maximum(strength[:, -2:, None], 1e-9) ** 0.25
    position = axes[:, 1] + 1j * axes[:, 0]
    drawn = np.abs(position - position[:, pivots[:1]])
    return position * (distance[:, 0].sum(axis=1) / np.maximum(drawn.sum(axis=1), 1e-9))[:, None]


def relieve_stress(position: Array, distance: Array) -> Array:
    """Move each node towards where the others want it, heeding near ones most. Every node is a pivot."""
    weight = np.divide(1, np.square(distance), out=np.zeros_like(distance), where=distance > 0)
    weight /= weight.sum(axis=1, keepdims=True)
    # Nodes that coincide, or lie on one line, would otherwise stay so.
    position = position + 0.01 * spiral(np.arange(position.shape[1]))
    for _ in range(min(_MOST_STRESS_STEPS, _STRESS_WORK // distance.size)):
        apart = position[:, None, :] - position[:, :, None]
        wanted = position[:, :, None] + apart * (distance / np.maximum(np.abs(apart), 1e-9))
        position = 0.1 * position + 0.9 * (weight * wanted).sum(axis=1)
    return position


def spiral(rank: Integers) -> Array:
    """Evenly spread places, about 2 apart, winding out from 0."""
    return np.sqrt(rank) * np.exp(1j * _GOLDEN_ANGLE * rank)
