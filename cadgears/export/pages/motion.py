"""A mechanism's motion in a form that a page can evaluate at any angle: see motion.js.

A cycle may last hundreds of turns, which is too long to tabulate. But nearly every coordinate is
a straight line plus a few waves, and Prony's method finds those from a few samples.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from cadgears.core.mechanism import Mechanism
from cadgears.geometry.numeric import GOLDEN, Floats, Points, cis, columns

_STEP = 0.13
"""Radians between the even samples; waves of up to 24 to a turn can be told apart."""
_SAMPLES = 24
"""The number of evenly spaced samples. As many again are spread through the whole cycle."""
_MOST_WAVES = 5
_CLOSE = 1e-5
"""mm or radians; how well a fit must match every sample."""
_TABLE_PER_TURN, _LONGEST_TABLE = 120, 4096
"""The rows of a table for each turn of the input, and in all."""
_SLOWEST = 1e-7
"""A wave with a lower rate is part of the straight line."""


@dataclass(frozen=True, eq=False)
class Waves:
    """A function of the input angle, as a straight line plus a sum of waves.

    It is start + slope * angle + the sum of size * cis(rate * angle). `sizes` holds the start, the
    slope, and then the size of each wave.
    """

    rates: Floats
    sizes: Points

    def at(self, angles: Floats) -> Points:
        return _basis(angles, self.rates) @ self.sizes

    def data(self) -> dict[str, Any]:
        return {"rates": self.rates.tolist(), "sizes": (columns(self.sizes).round(12) + 0).tolist()}


@dataclass(frozen=True, eq=False)
class Tabulated:
    """A function of the input angle, as values at even steps from 0 to `cycle`.

    Between those it is interpolated linearly.
    """

    cycle: float
    values: Points

    def at(self, angles: Floats) -> Points:
        return np.interp(angles, np.linspace(0, self.cycle, len(self.values)), self.values)

    def data(self) -> dict[str, Any]:
        return {"table": columns(self.values).round(4).tolist()}


Coordinate = Waves | Tabulated


@dataclass(frozen=True)
class FittedMotion:
    """Each member's centre, angle and height, as functions of the input angle."""

    cycle: float
    members: dict[str, tuple[Coordinate, ...]]

    def at(self, member: str, angles: Floats) -> tuple[Points, Floats, Floats]:
        centre, angle, z = (coordinate.at(angles) for coordinate in self.members[member])
        return centre, angle.real, z.real

    def data(self) -> dict[str, Any]:
        members = {name: [c.data() for c in found] for name, found in self.members.items()}
        return {"cycle": self.cycle, "members": members}


def motion_of(mechanism: Mechanism) -> FittedMotion:
    """Return the motion of every member that carries a part or a traced point."""
    with_parts = [leaf.member for leaf in mechanism.leaves]
    with_points = [name for name, _ in mechanism.traced_points]
    names = list(dict.fromkeys([*with_parts, *with_points]))

    def sampled(angles: Floats) -> Points:
        """Return the centres, angles and heights, with the axes (angles, members, 3)."""
        rows = map(mechanism.motion, angles.tolist())
        values = [[(r[n].centre, r[n].angle, r[n].z) for n in names] for r in rows]
        return np.array(values, dtype=complex)

    @cache
    def table() -> Points:
        count = min(_LONGEST_TABLE, _TABLE_PER_TURN * math.ceil(mechanism.cycle / math.tau))
        values = sampled(np.linspace(0, mechanism.cycle, count + 1))
        values[..., 1] = np.unwrap(values[..., 1].real, axis=0)
        return values

    far = np.arange(1, _SAMPLES + 1) * GOLDEN % 1 * mechanism.cycle
    angles = np.r_[_STEP * np.arange(_SAMPLES), far]
    samples = sampled(angles)
    fit = _Fitter(angles)
    members = {
        name: tuple(
            fit(samples[:, m, c]) or Tabulated(mechanism.cycle, table()[:, m, c]) for c in range(3)
        )
        for m, name in enumerate(names)
    }
    return FittedMotion(mechanism.cycle, members)


def _basis(angles: Floats, rates: Floats) -> Points:
    return np.column_stack([np.ones_like(angles), angles, cis(np.outer(angles, rates))])


class _Fitter:
    """A fitter of `Waves`. Members that move alike, as balls do, share one search for rates."""

    def __init__(self, angles: Floats) -> None:
        self.angles = angles
        self.known = [self._solver(np.zeros(0))]

    def __call__(self, values: Points) -> Waves | None:
        fresh = map(self._solver, _likely_rates(values))
        for number, solver in enumerate(chain(self.known, fresh)):
            rates, basis, inverse = solver
            sizes = inverse @ values
            if np.abs(basis @ sizes - values).max() < _CLOSE:
                if number >= len(self.known):
                    self.known.append(solver)
                return Waves(rates, sizes)
        return None

    def _solver(self, rates: Floats) -> tuple[Floats, Points, Points]:
        basis = _basis(self.angles, rates)
        return rates, basis, np.linalg.pinv(basis)


def _likely_rates(values: Points) -> Iterator[Floats]:
    """Yield the rates of one wave, two waves and so on that the even samples suggest."""
    steps = np.diff(values[:_SAMPLES])
    for order in range(1, _MOST_WAVES + 1):
        runs = np.lib.stride_tricks.sliding_window_view(steps, order + 1)
        recurrence = np.linalg.lstsq(runs[:, :-1], -runs[:, -1])[0]
        rates = np.sort(np.angle(np.roots([1, *recurrence[::-1]])) / _STEP).round(12)
        yield rates[np.abs(rates) > _SLOWEST]
