"""The equidistant of a roulette, trimmed to the points that keep their distance from all of it.

A point of the plain offset can lose its distance only where another offset crosses it. So one
piece of the offset is split at each such crossing, the stretches that are too near are dropped,
and the symmetries of the curve repeat the rest. A curve that crosses itself turns both of its
sides outward somewhere, so both are offset, and the winding number sorts the stretches.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cadgears.geometry.numeric import Floats, Points, bisect, cis, columns, least_value
from cadgears.geometry.outline import JOINT, Arc, Curve, Segment
from cadgears.geometry.roulettes import Copy, Roulette

_TURN = math.radians(0.5)
"""Radians; the most that the normal turns between two samples."""
_TINY_LOOP = 2e-3
"""A loop beside a cusp that turns back before this parameter is too small for the general search.
`_Offset.tiny_loop` solves for it."""
_EVEN_SAMPLES = np.linspace(0, 1, 257)
_NEAR_START = np.geomspace(1e-7, 0.05, 150)
"""Extra samples of the parameter near 0, where a cusp may hide a loop of any size."""
_CAP_SAMPLES = np.linspace(-1, 0, 181)
_LOOP_SAMPLES = 121
"""The number of samples over each stretch that runs backward, and as far again to either side."""
_END_CIRCLE = np.linspace(0, math.tau, 721)
"""The angles at which the circle round an end of the curve is sampled."""
_MOST_HALVINGS, _NEWTON_STEPS, _GOLDEN_STEPS = 40, 24, 36
"""Bounds on the refining of the grid, on Newton's method and on the golden-section search."""
_TINY_LOOP_END = 1.9
"""A tiny loop ends before this many times the parameter at which it turns back."""
_PROBE_SHARES = np.array([0.37, 0.5, 0.61])
"""The shares of a stretch at which it is tested. Two of the three decide, and no symmetry maps one
to another."""
_RELATIVE_STEP, _LEAST_STEP = 1e-4, 1e-9
"""The step over which a slope is taken: a share of the parameter, plus a least step. It shrinks
toward the cusp at 0."""


class Equidistant(NamedTuple):
    """One connected piece of an equidistant: its segments end to start, and its sharp corners."""

    segments: list[Segment]
    corners: list[complex]


@dataclass(frozen=True)
class _Offset:
    """The offset of a roulette's smooth piece, before its loops are trimmed away.

    Its parameter `u` runs from 0 to 1. Where the offset has to go round a cusp, `u` from -1 to 0 is
    the quarter circle that leads into it.
    """

    curve: Roulette
    distance: float

    @cached_property
    def cap(self) -> Arc | None:
        """The quarter circle on which the offset goes round the cusp, if it has to."""
        tip, zero = self.curve.tip(), np.zeros(())
        if tip is None or self.distance * self.curve.curvature(zero) > 0:
            return None
        centre = complex(self.curve.point(zero))
        sweep = float(np.angle(self.distance * self.curve.normal(zero) / tip))
        return Arc(centre, centre + abs(self.distance) * tip, sweep)

    def __call__(self, u: Floats) -> Points:
        t = np.maximum(u, 0) * self.curve.piece
        side = self.curve.point(t) + self.distance * self.curve.normal(t)
        if not (cap := self.cap):
            return side
        return np.where(
            u < 0, cap.centre + (cap.start - cap.centre) * cis((u + 1) * cap.sweep), side
        )

    def backward(self, u: Floats) -> Floats:
        """Return a value that is positive where the offset runs against the curve, in a loop."""
        bend = self.curve.curvature(np.maximum(u, 0) * self.curve.piece)
        return np.where(u < 0, -1.0, -1 - self.distance * bend)

    @cached_property
    def grid(self) -> Floats:
        """Parameters that resolve every bend, and every loop however small."""
        u = np.unique(np.r_[_EVEN_SAMPLES, _NEAR_START])
        for _ in range(_MOST_HALVINGS):
            normals = self.curve.normal(u * self.curve.piece)
            coarse = np.abs(np.angle(normals[1:] / normals[:-1])) > _TURN
            if not coarse.any():
                break
            u = np.sort(np.r_[u, (u[1:] + u[:-1])[coarse] / 2])
        # Sample each loop, where the offset runs backward, more finely.
        flips = np.flatnonzero(np.diff(self.backward(u) > 0))
        marks = np.r_[0, bisect(self.backward, u[flips], u[flips + 1]), 1]
        parts = [u, -_NEAR_START, _CAP_SAMPLES]
        for low, high in pairwise(marks):
            if self.backward(np.asarray((low + high) / 2)) > 0:
                parts.append(np.linspace(2 * low - high, 2 * high - low, _LOOP_SAMPLES))
        return np.unique(np.clip(np.concatenate(parts), -1 if self.cap else 0, 1).round(14))

    def segments(self, start: float, end: float) -> list[Segment]:
        """Return the stretch between two parameters, which may run backwards."""
        result: list[Segment] = []
        if max(start, end) > 0:
            first, last = max(start, 0), max(end, 0)
            result.append(Curve(lambda u: self(first + u * (last - first))))
        if self.cap and min(start, end) < 0:
            first_on_cap, last_on_cap = min(start, 0), min(end, 0)
            sweep = (last_on_cap - first_on_cap) * self.cap.sweep
            arc = Arc(self.cap.centre, complex(self(np.asarray(first_on_cap))), sweep)
            result.insert(0 if start < end else 1, arc)
        return result

    def tiny_loop(self) -> tuple[float, float] | None:
        """Return where the cap and the side cross, if that is at too flat an angle to search."""
        if not self.cap or self.backward(np.asarray(_TINY_LOOP)) > 0:
            return None
        centre, start = self.cap.centre, self.cap.start
        turn = bisect(self.backward, 0.0, _TINY_LOOP)
        side = bisect(
            lambda u: np.abs(self(u) - centre) - abs(self.distance), turn, _TINY_LOOP_END * turn
        )
        angle = float(np.angle((self(side) - centre) / (start - centre)))
        return angle / self.cap.sweep - 1, float(side)

    def is_corner(self, u: float) -> bool:
        """Whether a stretch that ends at `u` was trimmed there."""
        return bool(self.grid[0] < u < 1)


def _crossings(
    offset: _Offset, other: Callable[[Floats], Points], grid: Floats, copies: list[Copy]
) -> Floats:
    """Return the offset's parameters where copies of `other` cross it.

    Polylines find each crossing, and Newton's method then solves for it.
    """
    import shapely

    def sides(points: Points) -> Floats:
        return columns(np.stack([points[:-1], points[1:]], axis=1))

    own, theirs = offset(offset.grid), other(grid)
    tree = shapely.STRtree(shapely.linestrings(sides(own)))
    low, high = columns(own).min(axis=0), columns(own).max(axis=0)
    found: list[Floats] = [np.empty(0)]
    for copy in copies:
        ends = sides(copy.points(theirs))
        near = np.flatnonzero(((ends.max(axis=1) >= low) & (ends.min(axis=1) <= high)).all(axis=1))
        j, i = tree.query(shapely.linestrings(ends[near]), predicate="intersects")
        j = near[j]
        if other is offset and copy == Copy():
            i, j = i[abs(i - j) > 1], j[abs(i - j) > 1]
        if len(i):
            found.append(_solved(offset, offset.grid, i, other, grid, j, copy))
    return np.concatenate(found)


def _solved(
    first: Callable[[Floats], Points],
    first_grid: Floats,
    i: NDArray[np.intp],
    second: Callable[[Floats], Points],
    second_grid: Floats,
    j: NDArray[np.intp],
    copy: Copy,
) -> Floats:
    """Return the parameters on `first` at which it crosses a `copy` of `second`.

    Newton's method starts in the spans `i` and `j` of the two grids. Starts that do not converge
    are dropped.
    """

    def slope(curve: Callable[[Floats], Points], grid: Floats, at: Floats) -> Points:
        step = _RELATIVE_STEP * np.abs(at) + _LEAST_STEP
        low, high = np.maximum(at - step, grid[0]), np.minimum(at + step, grid[-1])
        return np.asarray((curve(high) - curve(low)) / (high - low))

    def placed(at: Floats) -> Points:
        return copy.points(second(at))

    u, v = (first_grid[i] + first_grid[i + 1]) / 2, (second_grid[j] + second_grid[j + 1]) / 2
    best, least = u, np.full(len(u), math.inf)
    for _ in range(_NEWTON_STEPS):
        miss = placed(v) - first(u)
        best, least = np.where(np.abs(miss) < least, u, best), np.minimum(np.abs(miss), least)
        if least.max() < 1e-12:
            break
        du, dv = slope(first, first_grid, u), slope(placed, second_grid, v)
        across = (du.conj() * dv).imag
        across = np.where(across == 0, math.inf, across)
        u = np.clip(u + (miss.conj() * dv).imag / across, first_grid[0], first_grid[-1])
        v = np.clip(v + (miss.conj() * du).imag / across, second_grid[0], second_grid[-1])
    return best[least < JOINT]


def _distances(curve: Roulette, copies: list[Copy], t: Floats, points: Points) -> Floats:
    """Return each point's distance from the whole curve, refining every local minimum."""
    samples = curve.point(t)
    result = np.full(len(points), math.inf)
    rows, spots, places = [], [], []
    spacing = np.abs(np.diff(samples)).max()
    for copy in copies:
        local = (points - copy.shift) / copy.turn
        local = local.conj() if copy.mirror else local
        apart = np.abs(local[:, None] - samples)
        result = np.minimum(result, apart.min(axis=1))
        padded = np.pad(apart, ((0, 0), (1, 1)), constant_values=math.inf)
        dips = (apart <= padded[:, :-2]) & (apart <= padded[:, 2:])
        row, spot = np.nonzero(dips & (apart < result[:, None] + spacing))
        rows.append(row)
        spots.append(spot)
        places.append(local[row])
    row, spot, at = np.concatenate(rows), np.concatenate(spots), np.concatenate(places)
    low, high = t[np.maximum(spot - 1, 0)], t[np.minimum(spot + 1, len(t) - 1)]
    least = least_value(lambda place: np.abs(curve.point(place) - at), low, high, _GOLDEN_STEPS)
    np.minimum.at(result, row, least)
    return result


def _kept(offset: _Offset, opposite: _Offset) -> list[tuple[float, float]]:
    """Return the ranges of the parameter in which the offset keeps its distance from the curve.

    `opposite` is the offset to the curve's other side.
    """
    curve, radius = offset.curve, abs(offset.distance)
    copies = curve.surroundings(radius)
    # Split the offset wherever another offset, or the circle round an end of the curve, crosses it.
    cuts = [_crossings(offset, side, side.grid, copies) for side in (offset, opposite)]
    for end in curve.ends():
        cuts.append(_crossings(offset, lambda a: radius * cis(a), _END_CIRCLE, [Copy(shift=end)]))
    marks = np.unique(np.r_[offset.grid[0], np.concatenate(cuts), 1])
    if loop := offset.tiny_loop():
        marks = np.unique(np.r_[marks[(marks < 2 * loop[0]) | (marks > 2 * loop[1])], loop])
    # Probe each stretch: it is kept if it runs forward, and nothing of the curve is nearer.
    probes = marks[:-1, None] + np.diff(marks)[:, None] * _PROBE_SHARES
    points = offset(probes)
    t = offset.grid[offset.grid >= 0] * curve.piece
    apart = _distances(curve, copies, t, points.ravel()).reshape(points.shape)
    noise = 1e-13 * (radius + np.abs(points).max())
    keeps_distance = ((apart > radius - noise) & (offset.backward(probes) < 0)).sum(axis=1) >= 2
    if loop:
        keeps_distance[marks[:-1] == loop[0]] = False
    ends = offset(marks)
    extent = np.maximum(np.abs(np.diff(ends)), np.abs(points[:, 1] - ends[:-1]))
    long_enough = extent > JOINT / 10
    # A stretch too short to matter goes with the one before it.
    bounds = [marks[0], *marks[:-1][long_enough][1:], 1.0]
    stretches: list[tuple[float, float]] = []
    joined = False
    for (low, high), keep in zip(pairwise(bounds), keeps_distance[long_enough], strict=False):
        if keep:
            stretches.append((stretches.pop()[0] if joined else low, high))
        joined = bool(keep)
    return stretches


def _chained(runs: list[list[Segment]]) -> list[list[int]]:
    """Return the order in which runs of segments join, end to start, for as long as they meet."""
    starts, ends = np.array([(run[0].start, run[-1].end) for run in runs]).T
    free = np.ones(len(runs), dtype=bool)
    has_predecessor = [np.abs(ends - start).min() <= JOINT for start in starts]
    chains = []
    for k in np.argsort(has_predecessor, kind="stable").tolist():
        chain = []
        while free[k]:
            chain.append(k)
            free[k] = False
            gaps = np.where(free, np.abs(starts - ends[k]), math.inf)
            if gaps.min() <= JOINT < abs(starts[chain[0]] - ends[k]):
                k = int(gaps.argmin())
        if chain:
            chains.append(chain)
    return chains


def _stretches(curve: Roulette, distance: float) -> list[tuple[_Offset, float, float]]:
    """Return the parts of the piece's two offsets that lie on the wanted side, head to tail."""
    own, other = _Offset(curve, distance), _Offset(curve, -distance)
    found = [(own, low, high) for low, high in _kept(own, other)]
    border = curve.border(abs(distance))
    if border is None:
        return found
    found += [(other, high, low) for low, high in _kept(other, own)]

    def outside(offset: _Offset, start: float, end: float) -> bool:
        spokes = border - offset(np.asarray((start + end) / 2))
        return bool(abs(np.angle(np.roll(spokes, -1) / spokes).sum()) < math.pi)

    return [stretch for stretch in found if outside(*stretch) == (distance > 0)]


def equidistant(curve: Roulette, distance: float) -> list[Equidistant]:
    """Return the chains that lie `distance` outside the curve, or inside if that is negative."""
    pieces = [
        (offset.segments(start, end), offset.is_corner(start), offset.is_corner(end))
        for offset, start, end in _stretches(curve, distance)
    ]
    runs, cornered = [], []
    for copy in curve.copies():
        for segments, at_start, at_end in pieces[::-1] if copy.mirror else pieces:
            runs.append(copy.chain(segments))
            cornered.append(at_end if copy.mirror else at_start)
    chains = []
    for order in _chained(runs) if runs else []:
        closed = abs(runs[order[0]][0].start - runs[order[-1]][-1].end) <= JOINT
        corners = [runs[k][0].start for k in order[0 if closed else 1 :] if cornered[k]]
        chains.append(Equidistant([segment for k in order for segment in runs[k]], corners))
    return chains
