"""Fits a cycloidal flank to points by least squares, on their distances along the normal.

A flank lies one pin's radius from the path of the pins' centres. So a point's distance from the
flank is its distance from that path, less the radius.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from cadgears.geometry.numeric import Floats, Points, cis
from cadgears.geometry.trochoid import Trochoid
from cadgears.spares.traces import SIGMAS

PLACE = ("x", "y", "angle")
"""The unknowns that say where a flank lies."""
SHAPE = ("radius", "eccentricity", "pin_radius")
"""The unknowns that give its form."""
_UNKNOWNS = (*PLACE, *SHAPE, "cut")
_BINS = 16
"""Into how many bins half a lobe is divided, to average the distances at like places."""
_FINEST = 1e-5
"""The least error assumed of any file, as a share of the pin circle's radius."""
_OUTLIER = 6.0
"""Standard deviations; a point further off is a burr or a stray, and is left out of the fit."""
_SIGMA_OVER_MEDIAN = 1.5
"""The standard deviation of normal noise, over the median of its absolute values: about 1.48."""
_ECCENTRICITY_OVER_BURR = 20
"""A point nearer to the flank than the eccentricity over this is never an outlier. Chosen."""
_NOISE_MARGIN = 1.5
"""The factor on the share that noise explains, so that chance is not taken for form. Chosen."""
_GRID_POINTS, _NEWTON_STEPS = 49, 3
"""How the nearest point of the pins' path is found: on a grid over half a lobe, and then
refined."""
_SHORT_OF_CUSP = 0.999
"""The largest eccentricity that is tried, as a share of that at which the pins' path has cusps."""
_LEAST_SIZE = 1e-4
"""The least value of a size in the fit, as a share of the eccentricity; it keeps sizes positive."""


@dataclass(frozen=True)
class TrialFlank:
    """A trial outline of a disc: what pins of `pin_radius` on a circle of `radius` generate.

    It has no clearance. Its centre is at `x`, `y` and a root lies at `angle`. `side` and
    `difference` are as in `PinGear`. The tips are cut off at the radius `cut`, unless that is 0.
    """

    lobes: int
    side: int
    difference: int
    x: float
    y: float
    angle: float
    radius: float
    eccentricity: float
    pin_radius: float
    cut: float = 0.0

    @property
    def pins(self) -> int:
        return self.lobes + self.side * self.difference

    @property
    def path(self) -> Trochoid:
        turns = self.side * self.pins / self.difference
        return Trochoid(self.radius, self.side * self.eccentricity, turns)

    def own(self, points: Points) -> Points:
        """Return points in the flank's own frame, which has a root on +X."""
        return (points - complex(self.x, self.y)) * cis(-self.angle)

    def phases(self, points: Points) -> Floats:
        """Return how far round from the nearest root each point lies: -1 and 1 are tips."""
        return np.asarray(np.angle(cis(self.lobes * np.angle(self.own(points)))) / math.pi)

    def distances(self, points: Points) -> tuple[Floats, dict[str, Floats]]:
        """Return how far each point stands proud of the flank, and the derivatives of that.

        There is one array of derivatives for each unknown of the fit, by name.
        """
        own, phases, path = self.own(points), self.phases(points), self.path
        half = math.pi / self.lobes
        folded = np.abs(own) * cis(half * np.abs(phases))
        # `t` is the angle of the nearest point of the pins' path: from a grid, then by Newton.
        grid = np.linspace(0, half * self.difference, _GRID_POINTS)
        t = grid[np.abs(folded[:, None] - path.point(grid)).argmin(axis=1)]
        t = np.clip(t, grid[1] / 2, grid[-1] - grid[1] / 2)
        for _ in range(_NEWTON_STEPS):
            slow, fast = path.radius * cis(t), path.arm * cis(path.n * t)
            spoke, velocity = folded - slow + fast, 1j * (slow - path.n * fast)
            bend = np.abs(velocity) ** 2 + (spoke * (slow - path.n**2 * fast).conj()).real
            step = (spoke * velocity.conj()).real / np.maximum(bend, 1e-12)
            t = np.clip(t + np.clip(step, -grid[1], grid[1]), 0, grid[-1])
        spoke = folded - path.point(t)
        # `way` leads out of the material, from the point toward the pin's centre.
        sign = np.where((spoke * path.normal(t).conj()).real * self.side > 0, 1, -1)
        way = sign * spoke / np.maximum(np.abs(spoke), 1e-12)
        proud = self.pin_radius + sign * np.abs(spoke)
        shape = {
            "radius": -(way.conj() * cis(t)).real,
            "eccentricity": self.side * (way.conj() * cis(path.n * t)).real,
            "pin_radius": np.ones(len(t)),
            "cut": np.zeros(len(t)),
        }
        # Where a tip is cut off, the distance is to the cut's circle instead.
        if self.cut:
            beyond = self.side * (np.abs(own) - self.cut)
            land = beyond > proud
            proud = np.where(land, beyond, proud)
            way = np.where(land, self.side * folded / np.abs(folded), way)
            shape = {key: slope * ~land for key, slope in shape.items()}
            shape["cut"] = -self.side * land.astype(float)
        # Unfold the normal into the file's frame, for the derivatives by position and angle.
        leaning = way / folded * np.abs(folded)
        way = np.where(phases < 0, leaning.conj(), leaning) * cis(np.angle(own) + self.angle)
        turning = (way.conj() * own * cis(self.angle)).imag
        return proud, {"x": -way.real, "y": -way.imag, "angle": turning, **shape}


@dataclass(frozen=True, eq=False)
class FlankFit:
    """A flank, the points that it was fitted to, and the unknowns that were `free`."""

    flank: TrialFlank
    points: Points
    free: tuple[str, ...]

    @cached_property
    def _measured(self) -> tuple[Floats, dict[str, Floats]]:
        return self.flank.distances(self.points)

    @property
    def rms(self) -> float:
        """The RMS distance of the points from the flank."""
        return float(np.sqrt(np.mean(self._measured[0] ** 2)))

    @cached_property
    def form_error(self) -> float:
        """The part of `rms` that repeats on every lobe, and so is not noise."""
        return repeating(self._measured[0], self.flank.phases(self.points))

    @property
    def allowance(self) -> float:
        """How far another flank may lie from this one, as an RMS, and fit about as well.

        That is the error of form, and three standard deviations of what the noise leaves open.
        """
        noise = SIGMAS * self.rms / math.sqrt(len(self.points))
        return math.hypot(noise, self.form_error, _FINEST * self.flank.radius)

    def is_as_good_as(self, other: "FlankFit") -> bool:
        """Whether this fit is no worse than the other by more than the points can tell."""
        return self.rms**2 <= other.rms**2 + 2 * other.allowance**2

    def doubt(self, key: str) -> float:
        """Return an unknown's uncertainty: how far it can move within the `allowance`.

        The other free unknowns follow it.
        """
        slopes = self._measured[1]
        others = np.column_stack([slopes[other] for other in self.free if other != key])
        left = slopes[key] - others @ np.linalg.lstsq(others, slopes[key])[0]
        return self.allowance / max(float(np.sqrt(np.mean(left**2))), 1e-9)

    def holding(self, **values: float) -> "FlankFit":
        """Return the best fit in which these unknowns have these values."""
        free = [key for key in self.free if key not in values]
        start = self.flank
        # Pin and circle trade off, so one that is free starts where it keeps the size.
        if "radius" in free and "pin_radius" in values:
            moved = start.side * (values["pin_radius"] - start.pin_radius)
            start = replace(start, radius=start.radius + moved)
        if "pin_radius" in free and "radius" in values:
            moved = start.side * (values["radius"] - start.radius)
            start = replace(start, pin_radius=start.pin_radius + moved)
        return fitted(_with(start, values), self.points, free)

    def without_outliers(self) -> "FlankFit":
        """Return the fit made again without the points that lie far off it."""
        distances = np.abs(self._measured[0])
        reach = max(
            _OUTLIER * _SIGMA_OVER_MEDIAN * np.median(distances),
            self.flank.eccentricity / _ECCENTRICITY_OVER_BURR,
        )
        kept = distances < reach
        return self if kept.all() else fitted(self.flank, self.points[kept], self.free)


def repeating(distances: Floats, phases: Floats) -> float:
    """Return the RMS of the error that repeats on every lobe, less what noise explains."""
    bins = np.minimum(np.abs(phases) * _BINS, _BINS - 1).astype(int) + _BINS * (phases < 0)
    counts = np.bincount(bins, minlength=2 * _BINS)
    means = np.bincount(bins, distances, 2 * _BINS) / np.maximum(counts, 1)
    used = np.count_nonzero(counts)
    noise = np.sum((distances - means[bins]) ** 2) / max(len(distances) - used, 1)
    return math.sqrt(
        max(float(counts @ means**2 - _NOISE_MARGIN * used * noise), 0) / len(distances)
    )


def _with(flank: TrialFlank, values: dict[str, Any]) -> TrialFlank:
    return replace(flank, **values)


def fitted(start: TrialFlank, points: Points, free: Collection[str], steps: int = 25) -> FlankFit:
    """Return the least-squares fit to the points, from `start`, varying the `free` unknowns."""
    keys = tuple(key for key in _UNKNOWNS if key in free)
    last: dict[bytes, tuple[Floats, dict[str, Floats]]] = {}

    def flank_at(values: Floats) -> TrialFlank:
        flank = _with(start, dict(zip(keys, values.tolist(), strict=True)))
        cusped = _SHORT_OF_CUSP * flank.radius * flank.difference / flank.pins
        return replace(flank, eccentricity=min(flank.eccentricity, cusped))

    def measured(values: Floats) -> tuple[Floats, dict[str, Floats]]:
        if (stamp := values.tobytes()) not in last:
            last.clear()
            last[stamp] = flank_at(values).distances(points)
        return last[stamp]

    least = np.array(
        [-np.inf if key in PLACE else _LEAST_SIZE * start.eccentricity for key in keys]
    )
    result = least_squares(
        lambda values: measured(values)[0],
        np.maximum([getattr(start, key) for key in keys], least),
        lambda values: np.column_stack([measured(values)[1][key] for key in keys]),
        bounds=(least, np.inf),
        x_scale="jac",
        ftol=1e-6,
        max_nfev=steps,
    )
    return FlankFit(flank_at(result.x), points, keys)
