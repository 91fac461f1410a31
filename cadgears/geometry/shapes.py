"""Solids as plain data. The B-rep, the mesh and the sections for verification all come from it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from cadgears.geometry.outline import Loop, Region

_MOST_CHAMFER = 0.4
"""The share of an edge that one chamfer may take, so that two never meet."""
_MOST_LEAD_IN = 1 / 4
"""The share of a hole's depth that the chamfer at one of its ends may take."""
_SAME_CORNER = 1e-9
"""mm; corners of a profile that are this close are one."""
_IN_LINE = 1e-12
"""mm2; a corner whose sides have a smaller cross product lies on a straight side."""
_HEIGHT_DECIMALS = 7
"""The decimals to which heights in mm are rounded, so that faces meant to be flush are flush."""


@dataclass(frozen=True)
class Prism:
    """A region, extruded along Z."""

    region: Region
    bottom: float
    top: float

    @property
    def heights(self) -> list[float]:
        return [self.bottom, self.top]


class Side(NamedTuple):
    """A side of a turned profile, from the corner (`r0`, `z0`) to the corner (`r1`, `z1`)."""

    r0: float
    z0: float
    r1: float
    z1: float

    def radius_at(self, z: float) -> float:
        return self.r0 + (self.r1 - self.r0) * (z - self.z0) / (self.z1 - self.z0)


@dataclass(frozen=True)
class Turned:
    """A solid of revolution: a polygon of (radius, z) corners, turned about `centre`.

    A hole at its tap drill's size names its `thread`, such as "M3", for the drawing.
    """

    corners: tuple[tuple[float, float], ...]
    centre: complex = 0
    thread: str = ""

    @property
    def heights(self) -> list[float]:
        return [z for _, z in self.corners]

    @property
    def outer_radius(self) -> float:
        return max(radius for radius, _ in self.corners)

    def rings_at(self, z: float) -> list[tuple[Side, Side]]:
        """Return the (inner, outer) side of each ring that a level cut at this height shows."""
        sides = [
            Side(*start, *end)
            for start, end in pairwise([*self.corners, self.corners[0]])
            if (start[1] < z) != (end[1] < z)
        ]
        sides.sort(key=lambda side: side.radius_at(z))
        return list(zip(sides[::2], sides[1::2], strict=True))


Feature = Prism | Turned


@dataclass(frozen=True)
class CrossCut:
    """A region cut through a part at right angles to its axis, such as a set screw's hole.

    It runs along X from `start` to `end`, and is then turned about Z by `angle`. The region's own
    X lies along Y, and its own Y is the height. Each of its loops must be convex. A hole at
    its tap drill's size names its `thread`, for the drawing.
    """

    region: Region
    start: float
    end: float
    angle: float = 0.0
    thread: str = ""


@dataclass(frozen=True, eq=False)
class Stack:
    """A part's solid: the union of `add`, less that of `cut` and of `across`, in one piece.

    Solids, meshes and measurements have the cuts `across`; plans along Z leave them out.
    """

    add: tuple[Feature, ...]
    cut: tuple[Feature, ...] = ()
    across: tuple[CrossCut, ...] = ()


@dataclass(frozen=True, eq=False)
class Sphere:
    """A ball about the origin."""

    diameter: float


@dataclass(frozen=True, eq=False)
class Sculpted:
    """A part with truly 3D faces, which brings its own builders.

    `blank` contains the part. `solid` returns a `cadquery.Solid`; `mesh` takes a tolerance in mm
    and returns a `manifold3d.Manifold`. Both import their libraries only when called.
    `side_holes` are boxes round the holes that run across the axis, for pictures of a plane cut.
    """

    blank: Stack
    solid: Callable[[], Any]
    mesh: Callable[[float], Any]
    side_holes: tuple[Prism, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Edited(Sculpted):
    """A part that the user has reworked in CadQuery, from the shape `plain`.

    Its `blank` is the plain part's, and serves only for dimensions. The proofs take `slabs`.
    """

    plain: Stack | Sculpted
    slabs: Callable[[], Any]


Shape = Stack | Sphere | Sculpted


def has_loose_blank(shape: Shape) -> bool:
    """Whether the unedited shape is `Sculpted`, so that its blank only roughly bounds the part."""
    return isinstance(shape.plain if isinstance(shape, Edited) else shape, Sculpted)


def step_heights(features: Iterable[Feature]) -> list[float]:
    """Return the heights at which any of the features has a corner, from the bottom up."""
    return sorted({round(z, _HEIGHT_DECIMALS) for feature in features for z in feature.heights})


def prism(outer: Loop, bottom: float, top: float, holes: Sequence[Loop] = ()) -> Prism:
    return Prism(Region(outer, tuple(holes)), bottom, top)


def turned(corners: Sequence[tuple[float, ...]], centre: complex = 0) -> Turned:
    """Revolve corners given as (radius, z) or (radius, z, chamfer). Repeats are dropped.

    A chamfer takes at most 0.4 of either side, so that a face always remains.
    """
    distinct = [
        corner
        for corner, before in zip(corners, [corners[-1], *corners[:-1]], strict=True)
        if abs(complex(*corner[:2]) - complex(*before[:2])) > _SAME_CORNER
    ]
    points = [complex(*corner[:2]) for corner in distinct]
    result = []
    for k, corner in enumerate(distinct):
        back = points[k - 1] - points[k]
        ahead = points[(k + 1) % len(points)] - points[k]
        if abs((back * ahead.conjugate()).imag) < _IN_LINE:
            continue
        chamfer = corner[2] if len(corner) > 2 else 0
        size = min(chamfer, _MOST_CHAMFER * abs(back), _MOST_CHAMFER * abs(ahead))
        ends = [size * back / abs(back), size * ahead / abs(ahead)] if size > 0 else [0]
        result += [points[k] + end for end in ends]
    return Turned(tuple((point.real, point.imag) for point in result), centre)


def tube(
    diameter: float,
    bottom: float,
    top: float,
    bore: float = 0.0,
    centre: complex = 0,
    chamfer: float = 0.0,
) -> Turned:
    """Return a rod, or with a `bore` a tube, with both outer edges chamfered."""
    outer, inner = diameter / 2, bore / 2
    corners = [(inner, bottom), (outer, bottom, chamfer), (outer, top, chamfer), (inner, top)]
    return turned(corners, centre)


def hole(
    diameter: float,
    bottom: float,
    top: float,
    centre: complex = 0,
    lead_in: tuple[float, float] = (0.0, 0.0),
) -> Turned:
    """Return the cutter for a round hole that flares by `lead_in` at its (bottom, top)."""
    radius = diameter / 2
    below, above = (min(size, _MOST_LEAD_IN * (top - bottom)) for size in lead_in)
    wall = [(radius + below, bottom), (radius, bottom + below), (radius, top - above)]
    return turned([(0, bottom), *wall, (radius + above, top), (0, top)], centre)


def countersink(
    mouth_radius: float, depth: float, face: float, inward: int, centre: complex = 0
) -> Turned:
    """Return the cutter for a 45 degree cone that runs up (+1) or down (-1) from a face."""
    end = face + inward * depth
    return turned([(0, face), (mouth_radius, face), (mouth_radius - depth, end), (0, end)], centre)
