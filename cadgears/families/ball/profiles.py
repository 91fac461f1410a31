"""A ball's track, and the exact surface that it leaves in a cam. Lengths in mm, angles in radians.

A track is its own mirror image about each valley and each peak, so its race is worked out for
the half pitch that climbs from a valley, and angles called `climb` are measured from there.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cadgears.geometry.numeric import Floats, Points, bisect

_HALVINGS = 18
"""The bisection steps that place a touching sphere, before linear interpolation takes over."""
_SEARCH_STEPS, _SEARCH_HALVINGS = 32, 12
"""The search for a track's nearest point: its grid steps, and how often it halves the step."""


@dataclass(frozen=True)
class Track:
    """The path z = amplitude sin(periods θ) of a ball's centre, on a cylinder about Z."""

    radius: float
    amplitude: float
    periods: int

    @property
    def half_pitch(self) -> float:
        return math.pi / self.periods

    @property
    def valley(self) -> float:
        return -self.half_pitch / 2

    @property
    def steepest(self) -> float:
        """The tangent of the greatest lead angle."""
        return self.amplitude * self.periods / self.radius

    def height(self, climb: Floats) -> Floats:
        return -self.amplitude * np.cos(self.periods * climb)

    def slope(self, climb: Floats) -> Floats:
        return self.steepest * np.sin(self.periods * climb)

    def flank(self, upper: bool, share: float, angles: Floats) -> Points:
        """Return a column of unit vectors from balls to one flank, on the cylinder laid flat.

        The flank bears over `share` of the travel; over its ridges the vector is NaN.
        """
        phase, side = self.periods * angles[:, None], -1 if upper else 1
        normal = side * (self.steepest * np.cos(phase) - 1j)
        bears = np.arccos(-side * np.sin(phase)) <= share * math.pi
        return np.where(bears, normal / np.abs(normal), np.nan)

    def polar(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the radius, the angle to the nearest valley, and the z of (n, 3) points."""
        x, y, z = points.T
        angle = (np.arctan2(y, x) - self.valley) % (2 * self.half_pitch)
        return np.hypot(x, y), self.half_pitch - np.abs(angle - self.half_pitch), z

    def distance(self, radius: Floats, climb: Floats, z: Floats) -> Floats:
        """Return how far points are from the track, by search and not from the envelope."""

        def squared(at: Floats) -> Floats:
            chord = 4 * radius * self.radius * np.sin((climb - at) / 2) ** 2
            return np.asarray((radius - self.radius) ** 2 + chord + (z - self.height(at)) ** 2)

        return np.sqrt(self._least(squared))

    def unrolled_distance(self, climb: Floats, z: Floats) -> Floats:
        """Return how far points are from the track, on the cylinder laid flat."""
        return np.sqrt(
            self._least(lambda at: (self.radius * (climb - at)) ** 2 + (z - self.height(at)) ** 2)
        )

    def _least(self, function: Callable[[Floats], Floats]) -> Floats:
        """Return the minimum of a `function` over the half pitch, by refining a grid search."""
        step = self.half_pitch / _SEARCH_STEPS
        best = step * function(step * np.arange(_SEARCH_STEPS + 1.0)[:, None]).argmin(axis=0)
        for _ in range(_SEARCH_HALVINGS):
            step /= 2
            best = best + step * (function(best + step * np.arange(-1, 2)[:, None]).argmin(0) - 1)
        return function(best)


@dataclass(frozen=True)
class Race:
    """The surface that a ball runs on in a cam.

    It is the underside of the space that a sphere sweeps along `track`. The sphere touches it along
    a circle normal to the track. Radii must lie within `sphere_radius` of the track's, and
    `sphere_radius` must be less than that.
    """

    track: Track
    sphere_radius: float

    def outward(self, radius: ArrayLike, slope: ArrayLike) -> Floats:
        """Return the radial part of the unit normal where the contact circle reaches `radius`."""
        centre, level = self.track.radius, 1 / (1 + np.square(slope))
        rest = np.square(radius) - centre**2 - self.sphere_radius**2 * (1 - level)
        return np.asarray(rest / (centre + np.sqrt(centre**2 + level * rest)) / self.sphere_radius)

    def _touch(self, radius: Floats, centre: Floats) -> tuple[Floats, Floats]:
        """Return the climb and z at which the sphere at the climb `centre` touches at `radius`."""
        slope = self.track.slope(centre)
        outward = self.outward(radius, slope)
        drop = self.sphere_radius * np.sqrt(np.maximum(1 - outward**2, 0) / (1 + slope**2))
        ahead = np.arctan2(drop * slope, self.track.radius + self.sphere_radius * outward)
        return centre + ahead, self.track.height(centre) - drop

    def _centre(self, radius: Floats, climb: Floats) -> Floats:
        """Return the climb of the first sphere that touches the race at `radius` and `climb`.

        Any later one touches in the loop of the envelope, which is cut away.
        """
        end = np.full(np.broadcast(radius, climb).shape, self.track.half_pitch)

        def past(at: Floats) -> Floats:
            return np.asarray(self._touch(radius, at)[0] - climb)

        # Halve the bracket until it is as good as straight, and then interpolate across it.
        middle, half = bisect(past, 0 * end, end, _HALVINGS), end / 2 ** (_HALVINGS + 1)
        before, after = past(middle - half), past(middle + half)
        share = np.clip(before / np.minimum(before - after, -1e-300), 0, 1)
        return np.where(climb > 0, middle + half * (2 * share - 1), 0)

    def height(self, radius: Floats, climb: Floats) -> Floats:
        return self._touch(radius, self._centre(radius, climb))[1]

    def share(self, *radii: float) -> float:
        """Return the share of its travel over which the sphere touches at one of `radii`."""
        peak = self.track.half_pitch
        return round(float(self._centre(np.array(radii), np.array(peak)).max()) / peak, 9)

    def contact_angle(self, rim: float) -> float:
        """Return the least contact angle along a groove whose rim lies at the radius `rim`.

        It is measured from the groove's bottom, so a right angle is a flank square to the load.
        """
        if abs(rim - self.track.radius) >= self.sphere_radius:
            return 0.0
        side = math.copysign(1, rim - self.track.radius)
        return math.acos(min(1, (side * self.outward(rim, [0, self.track.steepest])).max()))
