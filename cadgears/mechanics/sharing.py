"""How elastic contacts share a load, when each has a gap to close first.

The loaded body moves by a `travel`, which compresses each contact by travel * lever - gap. The last
axis of each array runs over the contacts, and each row is one instant. A contact without a positive
lever takes no part.
"""

import numpy as np

from cadgears.geometry.numeric import Floats

TINY = 1e-30
"""Stands in for zero in a divisor or a logarithm."""


class Sharing:
    """A set of contacts that share a load, sorted once into the order in which they touch."""

    def __init__(self, levers: Floats, gaps: Floats) -> None:
        self.levers = np.maximum(levers, 0)
        self.gaps = gaps
        order = (gaps / np.maximum(levers, TINY)).argsort(axis=-1)
        # Places in the flattened arrays, which are quicker to take than places along an axis.
        order += np.arange(0, order.size, order.shape[-1]).reshape(*order.shape[:-1], 1)
        self._order = order
        self._lever_squared = (self.levers**2).take(order)
        self._lever_times_gap = (self.levers * gaps).take(order)

    def travel(self, stiffness: Floats | float, load: Floats | float) -> Floats:
        """Return the travel at which sum(force * lever) is `load`.

        `stiffness` is one number, or one for each contact. Loads of the shape (n, 1, 1) give n
        rows of results.
        """
        if isinstance(stiffness, np.ndarray) and stiffness.ndim:
            stiffness = stiffness.take(self._order)
        rate = (stiffness * self._lever_squared).cumsum(axis=-1)
        slack = (stiffness * self._lever_times_gap).cumsum(axis=-1)
        # The load is piecewise linear and convex in the travel, so the least solution is right.
        return np.asarray(((load + slack) / np.maximum(rate, TINY)).min(axis=-1))

    def forces(self, stiffness: Floats | float, load: float) -> tuple[Floats, Floats]:
        """Return the forces for which sum(force * lever) is `load`, and the travel."""
        travel = self.travel(stiffness, load)
        return stiffness * np.maximum(travel[..., None] * self.levers - self.gaps, 0), travel


def share(levers: Floats, gaps: Floats, stiffness: Floats, load: float) -> tuple[Floats, Floats]:
    """Return the contacts' forces and the travel under one `load`, as `Sharing.forces` does."""
    return Sharing(levers, gaps).forces(np.broadcast_to(stiffness, levers.shape), load)


def free_travel(levers: Floats, gaps: Floats) -> Floats:
    """Return the travel to the first touch."""
    return np.asarray(np.where(levers > 0, gaps / np.maximum(levers, TINY), np.inf).min(axis=-1))
