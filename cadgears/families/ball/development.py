"""The outer cam's profile on the unrolled cylinder, and the cutter that forms it.

After Lustenkov and Makovetsky, "Modelling the working-surface profile of the cam of a planetary
ball transmission" (2008).
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from cadgears.core.findings import refusal
from cadgears.families.ball.profiles import Track
from cadgears.geometry.numeric import Floats, bisect

FORM_CUT_PERIODS = 3
"""With fewer periods a valley spans half a turn, and no cutter fed along a radius forms it."""
_HALVINGS = 46
"""Enough to find a place on the flank to the precision of a float."""
_GRID, _ZOOMS = 17, 4
"""The search for a surface's error: its grid points each way, and how often it refines the grid."""


@dataclass(frozen=True)
class Development:
    """The flank under a ball of `ball_radius`, with the ball circle laid flat. All in mm.

    x runs along the circle from +X, and the track is z = amplitude sin(periods x / radius).
    """

    radius: float
    amplitude: float
    periods: int
    ball_radius: float

    @cached_property
    def _track(self) -> Track:
        return Track(self.radius, self.amplitude, self.periods)

    @property
    def _peak(self) -> float:
        """The x of the track's first peak, a quarter of a period from +X."""
        return math.pi * self.radius / (2 * self.periods)

    @property
    def least_radius(self) -> float:
        """The track's radius of curvature at a peak."""
        return self.radius**2 / (self.amplitude * self.periods**2)

    @property
    def loops(self) -> bool:
        """Whether the equidistant crosses itself, which leaves a sharp ridge on the cam."""
        return self.ball_radius > self.least_radius

    def equidistant(self, t: ArrayLike) -> Floats:
        """Return the (x, z) under a ball whose centre is at x = `t`, loops and all."""
        t = np.asarray(t, dtype=float)
        ahead, drop = self._offset(t)
        z = self._track.height((t + self._peak) / self.radius) - drop
        return np.stack([t + ahead, z], axis=-1)

    def _offset(self, t: Floats) -> tuple[Floats, Floats]:
        """Return how far ahead of its centre, and how far below it, the ball touches."""
        slope = self._track.slope((t + self._peak) / self.radius)
        drop = self.ball_radius / np.hypot(1, slope)
        return drop * slope, drop

    def _centre(self, x: Floats) -> Floats:
        """Return the t that touches at `x`. The peak itself is a false root, and is never tried."""
        end = np.full(np.shape(x), self._peak)
        found = bisect(lambda t: t + self._offset(t)[0] - x, -end, end, _HALVINGS)
        return np.where(x <= -self._peak, -self._peak, found)

    @cached_property
    def last_contact(self) -> float:
        """The t at which a climbing ball leaves the cam; the peak's if there is no loop."""
        return float(self._centre(np.array(self._peak))) if self.loops else self._peak

    @property
    def ridge(self) -> tuple[float, float]:
        """The (x, z) of the profile's first summit, sharp or not."""
        return self._peak, float(self.equidistant(self.last_contact)[1])

    @property
    def share(self) -> float:
        """The share of its travel over which a ball touches the cam."""
        return (self.last_contact + self._peak) / (2 * self._peak)

    def profile(self, samples: int = 100) -> Floats:
        """Return (x, z) rows for the valley that follows the first ridge, with the loops cut off.

        Each flank has `samples` steps.
        """
        if isinstance(samples, bool) or not isinstance(samples, int) or not 0 < samples <= 10**6:
            message = f"{samples!r} is not a whole number from 1 to 1000000."
            raise refusal("BAD_VALUE", "samples", samples, message, "Try 100.")
        x, z = self.equidistant(np.linspace(-self._peak, self.last_contact, samples + 1)).T
        x = x + self._peak
        return np.column_stack([3 * self._peak + np.r_[-x[:0:-1], x], np.r_[z[:0:-1], z]])

    def cutter(self, samples: int = 100) -> Floats:
        """Return (y, z) rows for a cutter that forms a whole valley when fed along its radius."""
        x, z = self.profile(samples).T
        return np.column_stack([self.radius * np.sin((x - 3 * self._peak) / self.radius), z])


def developed_height(flat: Development, climb: Floats) -> Floats:
    """Return the developed profile's z at the angle `climb` from a valley."""
    return flat.equidistant(flat._centre(flat.radius * climb - flat._peak))[..., 1]


def cutter_angle(flat: Development, radius: Floats, climb: Floats) -> Floats:
    """Return the angle on the ball circle that the same point of the form cutter shapes.

    The given point lies at `radius`, and at the angle `climb` from a valley.
    """
    widest = math.sin(math.pi / flat.periods)
    return np.asarray(np.arcsin(np.minimum(radius * np.sin(climb) / flat.radius, widest)))


def form_cut_height(flat: Development, radius: Floats, climb: Floats) -> Floats:
    """Return the z that the form cutter leaves, its outline running straight on past the ridge."""
    half_pitch = math.pi / flat.periods
    beyond = np.maximum(radius * np.sin(climb) - flat.radius * math.sin(half_pitch), 0)
    slope = flat._track.slope(np.array(flat.share * half_pitch)) / math.cos(half_pitch)
    return np.asarray(developed_height(flat, cutter_angle(flat, radius, climb)) + slope * beyond)


def surface_error(flat: Development, form_cut: bool, wall: float, proud: bool) -> float:
    """Return the largest error of an inexact face cam across its `wall`, in mm.

    With `proud` that is material left over the exact surface, and otherwise material missing from
    it. The surface is sampled on a grid, which is refined round the worst place.
    """
    half_pitch = math.pi / flat.periods
    bounds = np.array([[-wall / 2, wall / 2], [-flat._peak, flat.last_contact]])
    for _ in range(_ZOOMS):
        across, along = np.linspace(bounds[:, 0], bounds[:, 1], _GRID).T
        x, z = flat.equidistant(along).T
        radius, climb, z = (
            grid.ravel()
            for grid in np.broadcast_arrays(
                flat.radius + across[:, None], (x + flat._peak) / flat.radius, z
            )
        )
        if form_cut:
            climb = np.arcsin(np.minimum(flat.radius * np.sin(climb) / radius, 1))
        gap = flat._track.distance(radius, climb, z) - flat.ball_radius
        error = np.where(climb <= half_pitch + 1e-9, -gap if proud else gap, -np.inf)
        worst = np.array(divmod(int(error.argmax()), _GRID))
        near = np.clip(worst[:, None] + [-2, 2], 0, _GRID - 1)
        bounds = np.take_along_axis(np.array([across, along]), near, axis=1)
    return max(0.0, float(error.max()))
