"""What every form of tooth shares: one flank, mirrored and repeated round a gear or along a rack.

An outline has a *lobe* centred on +X: a gear's tooth, or a ring's tooth space. A rack's pitch line
is the Y axis, and its teeth point to +X.
"""

from __future__ import annotations

import cmath
import math
from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Self

import numpy as np

from cadgears.geometry.arcs import NO_LENGTH
from cadgears.geometry.fillets import Fillet, RootCorner, mirrored
from cadgears.geometry.numeric import Floats, Mask, Points, cis
from cadgears.geometry.outline import Arc, Line, Loop, Segment, repeated, symmetric

_COVER_MARGIN = 0.05
"""mm; a measured point this far beyond the tips or the roots still counts as on the teeth."""


@dataclass(frozen=True)
class Lobes(ABC):
    """The base of every tooth form: `count` teeth on a gear, a `straight` rack or a `ring`.

    The corners of the roots are rounded to `fillet_radius`. That cuts into the foot of each flank,
    and leaves the rest of it, the tips and the root diameter as they are.
    """

    count: int
    module: float
    _: KW_ONLY
    straight: bool = False
    ring: bool = False
    fillet_radius: float = 0.0

    @property
    @abstractmethod
    def heights(self) -> tuple[float, float]:
        """How far outside the pitch circle the gaps' floors and the lobes' crests are."""

    @property
    @abstractmethod
    def least_widths(self) -> tuple[float, float]:
        """The least widths of a gap and of a lobe, without fillets. Below 0, the flanks cross."""

    @property
    @abstractmethod
    def reached(self) -> bool:
        """Whether the flanks can be drawn all the way from the floors to the crests."""

    @abstractmethod
    def deepened(self, by: float) -> Self:
        """Return the same teeth with their roots sunk further."""

    @property
    @abstractmethod
    def tooth_thickness(self) -> float:
        """A tooth's thickness along the pitch circle, in mm."""

    @property
    @abstractmethod
    def sharp_side(self) -> tuple[Segment, ...]:
        """The flank on the +Y side of the first lobe, from its crest down, with no fillet."""

    @abstractmethod
    def _sharp_error(self, points: Points) -> Floats:
        """Return how far points lie from the outline without fillets, by its equations."""

    @property
    def pitch(self) -> float:
        return math.pi * self.module

    @property
    def pitch_radius(self) -> float:
        return math.inf if self.straight else self.module * self.count / 2

    @property
    def radii(self) -> tuple[float, float]:
        """The radii of the gaps' floors and of the lobes' crests."""
        floor, crest = self.heights
        return self.pitch_radius + floor, self.pitch_radius + crest

    @cached_property
    def root_corner(self) -> RootCorner:
        """The corner after the first tooth; in a ring, the one on -Y of the first space."""
        flank = mirrored(self.sharp_side)[-1] if self.ring else self.sharp_side[-1]
        assert not isinstance(flank, Arc), "a root that is an arc has no corner"
        if self.straight:
            return RootCorner(flank, math.inf, complex(self.heights[0], self.pitch / 2))
        if self.ring:
            return RootCorner(flank, -self.radii[1], self.radii[1] + 0j)
        return RootCorner(flank, self.radii[0], cmath.rect(self.radii[0], math.pi / self.count))

    @cached_property
    def fillet(self) -> Fillet | None:
        """The arc that rounds the `root_corner`, if the roots are rounded."""
        return self.root_corner.fillet(self.fillet_radius) if self.fillet_radius else None

    @property
    def widest_cutter(self) -> float:
        """The diameter of the largest cutter that fits the tooth spaces and any fillets."""
        space = self.least_widths[self.ring]
        return 2 * self.fillet.arc.radius if self.fillet else space

    def short_of_fillets(self, points: Points) -> Floats:
        """Return how far points in the tooth spaces stay from the fillets that they face."""
        if not self.fillet:
            return np.full(points.shape, np.inf)
        folded = self._folded(points)[0]
        return self.fillet.clearance(folded.conj() if self.ring else folded)

    @cached_property
    def one_side(self) -> tuple[Segment, ...]:
        """The `sharp_side` with its fillet."""
        if not self.fillet:
            return self.sharp_side
        foot = (self.fillet.flank, self.fillet.arc)
        if self.ring:
            return (*mirrored(foot), *self.sharp_side[1:])
        return (*self.sharp_side[:-1], *foot)

    def _land(self, start: complex, end: complex) -> list[Segment]:
        """Return the tip or root between two flanks, unless it has no length."""
        if abs(end - start) < NO_LENGTH:
            return []
        return [Line(start, end) if self.straight else Arc.between(start, end, 0j)]

    @cached_property
    def one_lobe(self) -> tuple[Segment, ...]:
        """The lobe on +X, from one floor to the next."""
        side = self.one_side
        top = self._land(side[0].start.conjugate(), side[0].start)
        return (*symmetric(side)[: len(side)], *top, *side)

    @cached_property
    def one_pitch(self) -> tuple[Segment, ...]:
        """The lobe on +X and the floor of the gap after it."""
        following = self.one_lobe[0].start
        if self.straight:
            following += 1j * self.pitch
        else:
            following *= cmath.rect(1, math.tau / self.count)
        return (*self.one_lobe, *self._land(self.one_lobe[-1].end, following))

    @cached_property
    def outline(self) -> Loop:
        """The whole gear's outline, if its flanks do not cross. A rack has only `one_pitch`."""
        return repeated(self.one_pitch, self.count)

    def _folded(self, points: Points) -> tuple[Points, Floats, Floats]:
        """Return the points moved into the half pitch after +X, by the teeth's symmetry.

        With them come their heights over the pitch circle, and their distances along it from +X.
        """
        if self.straight:
            along = np.abs(points.imag - self.pitch * np.round(points.imag / self.pitch))
            return points.real + 1j * along, points.real, along
        step, angle = math.tau / self.count, np.angle(points)
        angle, radius = np.abs(angle - step * np.round(angle / step)), np.abs(points)
        return radius * cis(angle), radius - self.pitch_radius, angle * self.pitch_radius

    def depth(self, points: Points) -> Floats:
        """Return how far points lie from the pitch circle, toward the roots."""
        height = points.real if self.straight else np.abs(points) - self.pitch_radius
        return np.asarray(height if self.ring else -height)

    def covers(self, points: Points, margin: float = _COVER_MARGIN) -> Mask:
        """Pick out the points between the floors and the crests, or within `margin` of them."""
        (floor, crest), height = self.heights, self._folded(points)[1]
        return np.asarray((height > floor - margin) & (height < crest + margin))

    def error(self, points: Points) -> Floats:
        """Return how far points lie from the outline, by its equations."""
        from_fillet = np.abs(self.short_of_fillets(points))
        return np.where(np.isfinite(from_fillet), from_fillet, self._sharp_error(points))
