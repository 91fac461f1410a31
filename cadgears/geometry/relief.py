"""A ring whose end face rises and falls, as plain data: the shape of every cylindrical cam."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cadgears.geometry.numeric import Floats


@dataclass(frozen=True)
class Band:
    """A smooth zone of the end face, between two circles about Z.

    `radius` rises as its parameter goes from 0 to 1. `height` takes radii, and angles from a
    valley up to the next peak. In a `ruled` band it does not depend on the radius.
    """

    radius: Callable[[Floats], Floats]
    height: Callable[[Floats, Floats], Floats]
    ruled: bool = False

    def points(self, across: Floats, angles: Floats) -> Floats:
        """Return the (across, angles, 3) grid of points, with the valley on +X."""
        radius, angle = np.meshgrid(self.radius(across), angles, indexing="ij")
        z = self.height(radius, angle)
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)


def between(inner: float, outer: float) -> Callable[[Floats], Floats]:
    """Return a `Band.radius` that rises evenly from `inner` to `outer`."""
    return lambda across: inner + (outer - inner) * across


@dataclass(frozen=True, eq=False)
class CamRelief:
    """The solid of a cylindrical cam: a ring whose end face rises and falls.

    It lies over the plane z = `base` and under the `bands`, which run from the bore outward. The
    face has `periods` valleys, one of them at the angle `valley`, and is its own mirror image about
    each. Its peaks may be sharp.
    """

    periods: int
    valley: float
    bands: tuple[Band, ...]
    base: float

    @property
    def half_pitch(self) -> float:
        return math.pi / self.periods

    @property
    def radii(self) -> tuple[float, float]:
        """The radii of the bore and of the outside."""
        inner, outer = self.bands[0].radius(np.zeros(1)), self.bands[-1].radius(np.ones(1))
        return float(inner[0]), float(outer[0])

    def placed(self, grid: Floats, index: int) -> Floats:
        """Carry a grid of points or poles to half pitch `index`, still running anticlockwise."""
        flat, z = grid[..., 0] + 1j * grid[..., 1], grid[..., 2]
        if index % 2:
            flat, z = flat[:, ::-1].conj(), z[:, ::-1]
        flat = flat * np.exp(1j * (self.valley + (index + index % 2) * self.half_pitch))
        return np.stack([flat.real, flat.imag, z], axis=-1)


def halved(knots: Floats, loose: Floats) -> Floats:
    """Return `knots` with one more in the middle of each span where `loose` is above 1."""
    return np.sort(np.r_[knots, ((knots[:-1] + knots[1:]) / 2)[loose > 1]])
