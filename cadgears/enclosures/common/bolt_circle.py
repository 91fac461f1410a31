"""Where the housing's screws, dowels and mounting holes stand: between the ring pins."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from cadgears.geometry.numeric import Floats, Mask, Points, cis
from cadgears.geometry.outline import Loop
from cadgears.stages.pin.stage import Stage
from cadgears.stages.pin.wheels import ring_outline

_SAMPLES = 24
"""The number of places at which a hole is tried, in each pitch of the ring."""
_CHORD = 0.004
"""mm; the chord tolerance to which the ring's inner outline is sampled."""
_POINT_SPACING = 0.1
"""mm; the longest step between two points of the edge."""
_NEIGHBOURHOOD = 6
"""mm; how far along the edge, to each side of a pitch, a hole with its wall is taken to reach."""


@dataclass(frozen=True, eq=False)
class RingEdge:
    """The inner outline of the ring, which holes must clear. It repeats `repeats` times."""

    repeats: int
    points: Points
    """The outline's points, in the first pitch and in its neighbours."""

    @property
    def angles(self) -> Floats:
        """The angles at which a hole is tried, through one pitch."""
        return np.arange(_SAMPLES) * math.tau / (self.repeats * _SAMPLES)

    @cached_property
    def directions(self) -> Points:
        """Unit vectors at the trial angles of every pitch, all round the ring."""
        count = self.repeats * _SAMPLES
        return cis(np.arange(count) * math.tau / count)

    @lru_cache(maxsize=256)  # noqa: B019 (edges live in a cache anyway)
    def least_radii(self, clear: float) -> Floats:
        """Return, for each of `angles`, the least radius that is `clear` mm outside the edge."""
        seen = self.points * cis(-self.angles)[:, None]
        reach = clear**2 - seen.imag**2
        radii = np.where((reach > 0) & (seen.real > 0), seen.real + np.sqrt(np.abs(reach)), 0.0)
        return np.asarray(radii.max(axis=1) + _CHORD)

    def clears(self, centres: Points, clear: float) -> Mask:
        """Return whether each of the `centres` lies at least `clear` mm outside the edge."""
        least = self.least_radii(clear)
        steps = np.angle(centres) * self.repeats * _SAMPLES / math.tau
        before, after = np.floor(steps + 1e-6).astype(int), np.ceil(steps - 1e-6).astype(int)
        needed = np.maximum(least[before % _SAMPLES], least[after % _SAMPLES])
        return np.asarray(np.abs(centres) >= needed - 1e-9)


@lru_cache(maxsize=32)
def ring_edge(outline: Loop, repeats: int) -> RingEdge:
    """Return the edge of a ring whose inner `outline` repeats so many times."""
    pitch = outline.segments[: max(len(outline.segments) // repeats, 1)]
    corners = np.concatenate([segment.points(_CHORD) for segment in pitch])
    # A straight or gently curved stretch has few corners, so fill in between them.
    run = np.r_[0, np.cumsum(np.abs(np.diff(corners)))]
    steps = np.r_[run, np.arange(0, run[-1], _POINT_SPACING)]
    points = np.interp(steps, run, corners.real) + 1j * np.interp(steps, run, corners.imag)
    around = math.ceil(_NEIGHBOURHOOD / (math.tau / repeats * float(np.abs(points).min()))) + 1
    turns = cis(np.arange(-around, around + 1) * math.tau / repeats)
    return RingEdge(repeats, (turns[:, None] * points).ravel())


def stage_edge(stage: Stage) -> RingEdge:
    """Return the edge of a stage's fixed ring: its pins' sockets, or a hypo drive's lobes."""
    gear = stage.gear
    return ring_edge(ring_outline(stage), gear.pins if gear.side > 0 else gear.lobes)


def edge_radius(stage: Stage) -> float:
    """Return the largest radius of the inner outline of a stage's fixed ring."""
    return stage.pins.rim.back if stage.gear.side > 0 else stage.gear.root_radius


class BoltCircle:
    """A circle on which sets of holes are placed in turn, clear of the ring and each other."""

    def __init__(self, edge: RingEdge, radius: float, wall: float) -> None:
        self.edge, self.radius, self.wall = edge, radius, wall
        self.places: Points = edge.directions * radius
        self._taken: list[tuple[complex, float]] = []

    def avoid(self, centres: Sequence[complex], width: float) -> None:
        """Keep later holes clear of these, which each take up the diameter `width`."""
        self._taken += [(centre, width) for centre in centres]

    def take(
        self,
        counts: Sequence[int],
        hole: float,
        width: float,
        allowed: Mask | None = None,
        exactly: bool = False,
    ) -> tuple[complex, ...]:
        """Reserve and return centres for holes of the diameter `hole`; none if there is no room.

        Each hole takes up the diameter `width` among the others, as for a screw's head. The first
        of the `counts` that can be evenly spaced is used. Failing that, and unless `exactly` is
        set, the first count is spaced as evenly as it can be. `allowed` masks the `places` that may
        be used.
        """
        if allowed is not None and not allowed.any():
            return ()
        free = np.tile(
            self.edge.least_radii(hole / 2 + self.wall) <= self.radius + 1e-9, self.edge.repeats
        )
        for centre, other in self._taken:
            free &= np.abs(self.places - centre) >= (width + other + self.wall) / 2
        if allowed is not None:
            free &= allowed
        found = self._even(counts, free, width)
        if not found and not exactly:
            found = self._nearly_even(counts[0], free, width)
        self.avoid(found, width)
        return found

    def _even(self, counts: Sequence[int], free: Mask, width: float) -> tuple[complex, ...]:
        """Return evenly spaced centres for the first of the `counts` that fits, or none.

        Of the patterns that fit, the one furthest from the earlier holes is taken. A hole may lie
        between two `free` places, so a count need not divide the number of places.
        """
        total = len(free)
        for count in counts:
            if 2 * self.radius * math.sin(math.pi / count) < width + self.wall:
                continue
            at = np.arange(math.ceil(total / count))[:, None] + np.arange(count) * total / count
            fits = (
                free[np.floor(at + 1e-9).astype(int) % total]
                & free[np.ceil(at - 1e-9).astype(int) % total]
            ).all(axis=1)
            if fits.any():
                patterns = self.radius * cis(at[fits] * math.tau / total)
                room = [np.abs(patterns - centre).min(axis=1) for centre, _ in self._taken]
                best = int(np.min(room, axis=0).round(6).argmax()) if room else 0
                return tuple(map(complex, patterns[best]))
        return ()

    def _nearly_even(self, count: int, free: Mask, width: float) -> tuple[complex, ...]:
        """Return the free places nearest to an even pattern; none if any is half a pitch off."""
        free = free.copy()
        found = []
        if not free.any():
            return ()
        first = self.places[free.argmax()]
        for k in range(count):
            apart = np.where(
                free, np.abs(self.places - first * cmath.rect(1, math.tau * k / count)), math.inf
            )
            if apart.min() > 2 * self.radius * math.sin(math.pi / (2 * max(count, 3))):
                return ()
            found.append(complex(self.places[apart.argmin()]))
            free &= np.abs(self.places - found[-1]) >= width + self.wall / 2
        return tuple(found)
