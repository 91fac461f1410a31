"""Holes that cross the housing's wall: ports, and the holes for the plugs.

They lie in two rows. The bridge between the rows carries the apex seals across, so the bore is
whole in the housing's mid-plane, as it is at both faces.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cadgears.catalog.threads import plug_threads
from cadgears.families.wankel.profiles import Bore
from cadgears.geometry.numeric import Floats, Mask, Points, plane
from cadgears.geometry.outline import Loop, polygon
from cadgears.geometry.shapes import Prism, Sculpted, Stack, prism
from cadgears.hardware.outlines import stadium

ROWS = (0.29, 0.71)
"""The centre lines of the two rows of holes, as shares of the housing's width. A judgement."""
ROW_HEIGHT = 0.28
"""The greatest height of a hole, as a share of the housing's width. A judgement."""
_PLUG_SPREAD = 0.6
"""Sets how far the plugs stand from a waist, in generating radii over the number of apexes. A
judgement."""
_START_INSIDE = 1 / 100
"""How far inside the bore a port's cut starts, in generating radii, so that it leaves no skin."""
_SIMPLIFY_SHARE = 1 / 4
"""The share of the mesh's spare tolerance that may go on merging the slivers that the cuts
leave."""


@dataclass(frozen=True)
class Passage:
    """A port or plug hole through the housing's wall.

    It is a slot with round ends, `width` by `height`, that runs from `start` along `direction`.
    """

    start: complex
    direction: complex
    z: float
    width: float
    height: float

    def beside(self, points: Points, margin: float) -> Mask:
        """Pick out the points that lie within `margin` of the passage, seen along Z."""
        own = (points - self.start) / self.direction
        return np.asarray((own.real > -margin) & (np.abs(own.imag) < self.width / 2 + margin))

    def holds(self, points: Floats, margin: float) -> Mask:
        """Pick out the (n, 3) points that lie within `margin` of the passage's bounding box."""
        level = np.abs(points[:, 2] - self.z) < self.height / 2 + margin
        return np.asarray(level & self.beside(plane(points), margin))

    def box(self, length: float) -> Prism:
        """Return an upright prism that contains the passage."""
        half = 0.5j * self.width
        corners = (-half, length - half, length + half, half)
        outline = polygon([self.start + corner * self.direction for corner in corners])
        return prism(outline, self.z - self.height / 2, self.z + self.height / 2)

    @property
    def section(self) -> Loop:
        return stadium((self.width - self.height) / 2, self.height / 2)

    def upright(self, length: float) -> Stack:
        """Return the passage as a cutter that stands along Z, before it is tipped over."""
        return Stack((prism(self.section, 0, length),))

    @property
    def heading(self) -> float:
        """The turn about Z, in degrees, that aims the `upright` cutter once tipped about X."""
        return math.degrees(cmath.phase(self.direction)) + 90


def port(bore: Bore, first: float, last: float, width: float) -> list[Passage]:
    """Return the two halves of the port between two parameters of the bore, square to its chord."""
    edge = bore.point(np.linspace(first, last, 33))
    chord, middle = complex(edge[-1] - edge[0]), complex(edge[0] + edge[-1]) / 2
    outward = -1j * chord / abs(chord)
    inset = float(((middle - edge) / outward).real.max()) + _START_INSIDE * bore.radius
    height = min(ROW_HEIGHT * width, abs(chord))
    start = middle - inset * outward
    return [Passage(start, outward, z=row * width, width=abs(chord), height=height) for row in ROWS]


def plugs(bore: Bore, waist: float, width: float) -> list[Passage]:
    """Return a plug's hole on each side of a waist, each in its own row."""
    apart = _PLUG_SPREAD * bore.radius / bore.apexes
    outward = cmath.rect(1, waist)
    largest = min(ROW_HEIGHT * width, apart)
    size = max((size for size in plug_threads() if size <= largest), default=round(largest, 1))
    inside = (bore.radius - bore.eccentricity) / 2
    return [
        Passage(
            complex(inside, side * apart) * outward, outward, z=row * width, width=size, height=size
        )
        for side, row in zip((1, -1), ROWS, strict=True)
    ]


def with_passages(blank: Stack, passages: Sequence[Passage], length: float) -> Sculpted:
    """Return the blank less the passages, each cut for `length`."""

    cutters = [(p.upright(length), p.heading, (p.start.real, p.start.imag, p.z)) for p in passages]

    def build_solid() -> Any:
        from cadgears.cad.crossing import cut_across

        return cut_across(blank, cutters)

    def build_mesh(tolerance: float) -> Any:
        from cadgears.cad.meshes import CHORD_SHARE, mesh

        body = mesh(blank, tolerance)
        for shape, turn, place in cutters:
            body -= mesh(shape, tolerance).rotate((90, 0, turn)).translate(place)
        return body.as_original().simplify((1 - CHORD_SHARE) * tolerance * _SIMPLIFY_SHARE)

    return Sculpted(blank, build_solid, build_mesh, tuple(p.box(length) for p in passages))
