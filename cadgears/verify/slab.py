"""A slice of a part between two heights, with the distance and containment tests on it.

Most walls of a gearbox are whole circles. Those are kept exact, which is also far quicker than a
polygon of hundreds of sides. All other walls make up one shapely area, the slab's `Outline`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from cadgears.geometry.numeric import Floats, Mask, Points, cis, columns, plane
from cadgears.geometry.outline import Arc

CHORD = 4e-4
"""mm; how far the polygons may lie from the exact outlines."""
TOUCH = 1e-3
"""mm; parts that overlap by less than this only touch. It must exceed twice `CHORD`."""
_PROBES = 48
"""About how many points of a slab's walls are tried in a quick search for an overlap."""


class Circle(NamedTuple):
    """A wall that is a whole circle."""

    centre: complex
    radius: float

    def corners(self) -> Floats:
        """Return the closed (n, 2) polygon that approximates the circle."""
        corners = Arc(self.centre, self.centre + self.radius, math.tau).points(CHORD)
        corners[-1] = corners[0]
        return columns(corners)


class Annulus(NamedTuple):
    """A bounding ring of a slab: all material lies from `inner` to `outer` mm from `centre`."""

    centre: complex
    inner: float
    outer: float

    def comes_within(self, points: Points, distance: float) -> Mask:
        """Whether each point is in the ring, or less than `distance` from it."""
        apart = np.abs(points - self.centre)
        return np.asarray((apart > self.inner - distance) & (apart < self.outer + distance))


@dataclass(frozen=True, eq=False)
class Outline:
    """A shapely area with its search indexes. The slabs of one part often share one."""

    area: Any

    def __post_init__(self) -> None:
        shapely.prepare(self.area)

    @cached_property
    def rim(self) -> Any:
        rim = self.area.boundary
        shapely.prepare(rim)
        return rim

    @cached_property
    def corners(self) -> Points:
        return plane(shapely.get_coordinates(self.area))

    @cached_property
    def _radii(self) -> tuple[float, float]:
        """The least and the greatest distance of the rim from the origin."""
        return self.distance(0j), float(np.abs(self.corners).max())

    def distance(self, point: complex) -> float:
        """Return the distance of a point from the rim."""
        return float(shapely.distance(self.rim, shapely.Point(point.real, point.imag)))

    def contains(self, points: Points) -> Mask:
        return np.asarray(shapely.contains_xy(self.area, points.real, points.imag))

    def may_come_within(self, points: Points, distance: Floats | float) -> Mask:
        """Whether the rim can be so near to each point, to judge by their radii alone."""
        (least, most), radii = self._radii, np.abs(points)
        return np.asarray(np.maximum(least - radii, radii - most) <= distance)

    def comes_within(self, points: Points, distance: float) -> Mask:
        """Whether the rim is within `distance` of each point."""
        near = self.may_come_within(points, distance)
        if near.any():
            near[near] = _rim_within(self, points[near].astype(complex).tobytes(), distance)
        return near

    def feet(self, points: Points) -> Points:
        """Return the point of the rim that is nearest to each point."""
        lines = shapely.shortest_line(self.rim, shapely.points(columns(points)))
        return plane(shapely.get_coordinates(lines)[::2])


@lru_cache(maxsize=4)  # slabs that share an outline are asked the same, one after the other
def _rim_within(outline: Outline, points: bytes, distance: float) -> Mask:
    """Whether the rim is within `distance` of each point. The points are bytes, to be cached."""
    spots = shapely.points(np.frombuffer(points).reshape(-1, 2))
    return np.asarray(shapely.dwithin(outline.rim, spots, distance))


@dataclass(frozen=True, eq=False)
class Slab:
    """A slice of a part between two heights, with upright walls.

    Its walls are the `circles` and the rim of the `outline`. No two of them cross, and each has
    material on one side only. So a point is in the slab if an odd number of walls enclose it.
    """

    bottom: float
    top: float
    outline: Outline | None = None
    circles: tuple[Circle, ...] = ()

    @classmethod
    def of_area(cls, bottom: float, top: float, area: Any) -> Slab:
        """Return the slab of a shapely area."""
        return cls(bottom, top, None if area.is_empty else Outline(area))

    def between(self, bottom: float, top: float) -> Slab:
        """Return a slab with the same walls at other heights."""
        return replace(self, bottom=bottom, top=top)

    @property
    def is_empty(self) -> bool:
        return self.outline is None and not self.circles

    @cached_property
    def is_ring(self) -> bool:
        """Whether it is a plain disc or ring, and so fills its `annulus`."""
        centres = {circle.centre for circle in self.circles}
        return self.outline is None and len(centres) == 1 and len(self.circles) <= 2

    @cached_property
    def area(self) -> Any:
        """The slab as a shapely area."""
        if not self.circles:
            return self.outline.area if self.outline else shapely.Polygon()
        rings = [shapely.linearrings(circle.corners()) for circle in self.circles]
        if self.outline:
            rings += list(shapely.get_rings(shapely.get_parts(self.outline.area)))
        area = _enclosed_by(rings)
        if len(rings) > len(self.circles) + 1 and not area.is_valid:
            # Holes that touch each other can cut a piece off, which must be a polygon of its own.
            area = shapely.make_valid(area)
        shapely.prepare(area)
        return area

    @cached_property
    def rim(self) -> Any:
        """The boundary of `area`."""
        return Outline(self.area).rim if self.circles or not self.outline else self.outline.rim

    @cached_property
    def core(self) -> Any:
        """The `area` less a skin of `TOUCH`. What reaches into it overlaps the slab."""
        return self.shrunk(TOUCH).area

    @cached_property
    def annulus(self) -> Annulus:
        """A tight ring round the slab: about the origin, or about the middle of its box."""
        boxes = [(c.real - r, c.imag - r, c.real + r, c.imag + r) for c, r in self.circles]
        if self.outline:
            boxes.append(self.outline.area.bounds)
        lefts, fronts, rights, backs = zip(*boxes, strict=True)
        middle = complex(min(lefts) + max(rights), min(fronts) + max(backs)) / 2
        rings = map(self._annulus_about, dict.fromkeys([0j, middle]))
        return min(rings, key=lambda ring: ring.outer**2 - ring.inner**2)

    def _annulus_about(self, centre: complex) -> Annulus:
        walls = [(abs(circle.centre - centre), circle.radius) for circle in self.circles]
        nearest = [abs(apart - radius) for apart, radius in walls]
        furthest = [apart + radius for apart, radius in walls]
        enclosing = sum(apart < radius for apart, radius in walls)
        if self.outline:
            nearest.append(self.outline.distance(centre))
            furthest.append(float(np.abs(self.outline.corners - centre).max()))
            enclosing += bool(self.outline.contains(np.array(centre)))
        return Annulus(centre, 0.0 if enclosing % 2 else min(nearest), max(furthest))

    @cached_property
    def probes(self) -> Points:
        """A few points that are spread over the walls."""
        points = [self.outline.corners] if self.outline else []
        points += [plane(circle.corners()) for circle in self.circles]
        corners = np.concatenate(points)
        return corners[:: len(corners) // _PROBES + 1]

    @lru_cache(maxsize=256)  # noqa: B019 (slabs live in a cache anyway)
    def shrunk(self, by: float) -> Slab:
        """Return the slab with each wall moved `by` mm into the material."""
        return Slab.of_area(self.bottom, self.top, self.area.buffer(-by, join_style="mitre"))

    @cached_property
    def _centres(self) -> Points:
        return np.array([circle.centre for circle in self.circles], dtype=complex)

    @cached_property
    def _radii(self) -> Floats:
        return np.array([circle.radius for circle in self.circles], dtype=float)

    def _beyond_circles(self, points: Points) -> Floats:
        """Return how far each point lies outside each circle, with a first axis for the circles."""
        each = (-1, *[1] * points.ndim)
        return np.asarray(np.abs(points - self._centres.reshape(each)) - self._radii.reshape(each))

    def _holds(self, points: Points, beyond: Floats) -> Mask:
        """Whether each point is in the material, given how far it lies `beyond` each circle."""
        odd = np.logical_xor.reduce(beyond < 0, axis=0)
        return np.asarray(odd ^ self.outline.contains(points) if self.outline else odd)

    def contains(self, points: Points) -> Mask:
        """Whether each point is in the material."""
        return self._holds(points, self._beyond_circles(points))

    def reaches(self, points: Points, distance: float) -> Mask:
        """Whether each point is in the material, or within `distance` of it."""
        beyond = self._beyond_circles(points)
        found = self._holds(points, beyond) | (np.abs(beyond) <= distance).any(axis=0)
        if self.outline:
            found[~found] = self.outline.comes_within(points[~found], distance)
        return np.asarray(found)

    def in_core(self, points: Points) -> Mask:
        """Whether any point of each row lies deeper in the material than `TOUCH`."""
        beyond = self._beyond_circles(points)
        deep = self._holds(points, beyond) & (np.abs(beyond) > TOUCH).all(axis=0)
        found = np.asarray(deep.any(axis=1))
        if not self.outline or not found.any():
            return found
        # Test each row's middle inside point against the outline first: that nearly always decides.
        rows = np.flatnonzero(found)
        count = deep[rows].cumsum(axis=1)
        middles = points[rows, (2 * count >= count[:, -1:]).argmax(axis=1)]
        for row in rows[self.outline.comes_within(middles, TOUCH)]:
            found[row] = not self.outline.comes_within(points[row, deep[row]], TOUCH).all()
        return found

    def nearest(self, points: Points) -> tuple[Floats, Points]:
        """Return each point's distance to the walls, negative inside, and the nearest point."""
        flat = points.ravel()
        beyond = self._beyond_circles(flat)
        feet = np.full(len(flat), complex(math.inf))
        if self.circles:
            closest = np.abs(beyond).argmin(axis=0)
            centres = self._centres[closest]
            feet = centres + self._radii[closest] * cis(np.angle(flat - centres))
        apart = np.abs(flat - feet)
        if self.outline:
            asked = np.flatnonzero(self.outline.may_come_within(flat, apart))
            on_outline = self.outline.feet(flat[asked])
            nearer = np.abs(flat[asked] - on_outline) < apart[asked]
            feet[asked[nearer]] = on_outline[nearer]
            apart = np.abs(flat - feet)
        signed = np.where(self._holds(flat, beyond), -apart, apart)
        return signed.reshape(points.shape), feet.reshape(points.shape)


def disc_slab(diameter: float, bottom: float, top: float) -> Slab:
    """Return a full disc about the origin."""
    return Slab(bottom, top, circles=(Circle(0j, diameter / 2),))


def moved(area: Any, turn: complex, shift: complex = 0) -> Any:
    """Return a shapely area, turned about the origin and then shifted."""
    return shapely.transform(area, lambda xy: (xy.view(complex) * turn + shift).view(float))


def _enclosed_by(rings: list[Any]) -> Any:
    """Return the area that an odd number of these shapely rings enclose.

    Two rings may touch at a point, but not cross.
    """
    if len(rings) == 1:
        return shapely.polygons(rings[0])
    filled = shapely.polygons(rings)
    # Where two rings share a point inside them, the larger encloses the smaller.
    sizes = shapely.area(filled)
    encloses = sizes[:, None] > sizes
    inside = shapely.get_coordinates(shapely.point_on_surface(filled))
    larger, smaller = np.nonzero(encloses)
    encloses[larger, smaller] = shapely.contains_xy(filled[larger], inside[smaller])
    depths = encloses.sum(axis=0)
    pieces = [
        shapely.Polygon(rings[k], [rings[hole] for hole in np.flatnonzero(holes)])
        for k, holes in enumerate(encloses & (depths == depths[:, None] + 1))
        if depths[k] % 2 == 0
    ]
    return pieces[0] if len(pieces) == 1 else shapely.MultiPolygon(pieces)
