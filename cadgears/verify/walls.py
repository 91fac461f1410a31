"""Finds the walls of a slice that is the union of some plane pieces, less some others.

A circle that crosses no other wall stays an exact circle: it is a wall of the slice if there is
material on just one of its sides. Only the remaining walls go through shapely's slow booleans.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import shapely

from cadgears.geometry.numeric import Floats, Mask, columns, plane
from cadgears.verify.slab import CHORD, Circle, Outline

_CLEAR = 2 * CHORD
"""mm; walls that come closer than this count as crossing, since their polygons might."""


@dataclass(frozen=True, eq=False)
class Polygon:
    """A wall of any shape, by its (n, 2) corners."""

    points: Floats

    def corners(self) -> Floats:
        return self.points


Wall = Circle | Polygon


class Piece(NamedTuple):
    """What lies inside the wall `outer` and outside the `holes`."""

    outer: Wall
    holes: tuple[Wall, ...] = ()


class _Area(NamedTuple):
    """A shapely area or, if `inverted`, the whole plane without it."""

    shape: Any
    inverted: bool = False

    def __invert__(self) -> _Area:
        return _Area(self.shape, not self.inverted)


_Numbered = tuple[int | None, tuple[int, ...]]
"""A piece by the numbers of its outer wall and its holes. With no outer wall it fills the plane."""


class WallFinder:
    """Finds the walls of each slice of a part, from all the `pieces` that its slices are made of.

    Walls are numbered, the circles first. Matrices have a row for each circle.
    """

    def __init__(self, pieces: Iterable[Piece]) -> None:
        self._piece_numbers = {piece: k for k, piece in enumerate(dict.fromkeys(pieces))}
        walls = dict.fromkeys(
            w for piece in self._piece_numbers for w in (piece.outer, *piece.holes)
        )
        self._circles = [wall for wall in walls if isinstance(wall, Circle)]
        polygons = [wall for wall in walls if isinstance(wall, Polygon)]
        self._walls: list[Wall] = [*self._circles, *polygons]
        numbers = {wall: k for k, wall in enumerate(self._walls)}
        self._outers = [numbers[piece.outer] for piece in self._piece_numbers]
        self._holes = [[numbers[hole] for hole in piece.holes] for piece in self._piece_numbers]
        self._lies_in, self._encloses, self._crosses = _relations(self._circles, polygons)
        itself = np.eye(len(self._circles), len(self._walls), dtype=np.bool_)
        # Whether each piece holds the points just outside each circle, and those just inside.
        self._filled = self._fills(self._lies_in), self._fills(self._lies_in | itself)
        self._outlines: dict[object, Outline | None] = {}

    def _fills(self, within: Mask) -> Mask:
        """Whether each piece holds a point, given the walls that the point lies `within`."""
        filled = within[:, self._outers]
        for piece, holes in enumerate(self._holes):
            if holes:
                filled[:, piece] &= ~within[:, holes].any(axis=1)
        return filled

    def walls(
        self, added: Sequence[Piece], removed: Sequence[Piece]
    ) -> tuple[Outline | None, tuple[Circle, ...]]:
        """Return the outline and the circles of what is `added` and not `removed`."""
        adds, cuts = ([self._piece_numbers[piece] for piece in at] for at in (added, removed))
        used = np.zeros(len(self._walls), dtype=bool)
        used[[wall for k in (*adds, *cuts) for wall in (self._outers[k], *self._holes[k])]] = True
        drawn, around = self._drawn(used)
        outside, inside = (
            filled[:, adds].any(axis=1) & ~filled[:, cuts].any(axis=1) for filled in self._filled
        )
        exact = (used & ~drawn)[: len(self._circles)] & (outside != inside)
        circles = tuple(self._circles[k] for k in np.flatnonzero(exact))
        if not drawn.any():
            return None, circles
        numbered = self._near_drawn(adds, drawn, around), self._near_drawn(cuts, drawn, around)
        if numbered not in self._outlines:
            body, cutters = (_union([*map(self._area, each)]) for each in numbered)
            # An area and its inverse have the same walls, so either will do.
            area = _union([~body, cutters]).shape
            self._outlines[numbered] = None if area.is_empty else Outline(area)
        return self._outlines[numbered], circles

    def _drawn(self, used: Mask) -> tuple[Mask, Mask]:
        """Return which walls must be drawn as polygons, and which circles enclose all of those.

        Every other circle encloses none of them, and so has no bearing on their boolean.
        """
        count = len(self._circles)
        drawn, around = used.copy(), np.zeros_like(used)
        drawn[:count] &= self._crosses[:, used].any(axis=1)
        while drawn.any():
            enclosed = self._encloses[:, drawn] & (used & ~drawn)[:count, None]
            around[:count] = enclosed.all(axis=1)
            round_some = enclosed.any(axis=1) & ~around[:count]
            if not round_some.any():
                break
            drawn[:count] |= round_some
        return drawn, around

    def _near_drawn(self, pieces: list[int], drawn: Mask, around: Mask) -> tuple[_Numbered, ...]:
        """Return the pieces without their exact circles, which do not change the drawn walls."""
        numbered = []
        for piece in pieces:
            outer, holes = self._outers[piece], self._holes[piece]
            if (drawn[outer] or around[outer]) and not around[holes].any():
                drawn_holes = tuple(hole for hole in holes if drawn[hole])
                numbered.append((outer if drawn[outer] else None, drawn_holes))
        return tuple(numbered)

    def _area(self, piece: _Numbered) -> _Area:
        outer, holes = piece[0], [self._walls[hole].corners() for hole in piece[1]]
        if outer is None:
            return ~_Area(_united([shapely.Polygon(hole) for hole in holes]))
        return _Area(shapely.Polygon(self._walls[outer].corners(), holes))


def _relations(circles: Sequence[Circle], polygons: Sequence[Polygon]) -> tuple[Mask, Mask, Mask]:
    """Return whether each circle lies in each wall, encloses it, and crosses it."""
    centres = np.array([circle.centre for circle in circles], dtype=complex)
    radii = np.array([circle.radius for circle in circles], dtype=float)
    apart = np.abs(centres[:, None] - centres)
    # From each centre: the nearest and the furthest point of each wall, and whether it is inside.
    nearest, furthest, inside = [np.abs(apart - radii)], [apart + radii], [apart < radii]
    spots = shapely.points(columns(centres))
    for polygon in polygons if circles else ():
        ring, corners = shapely.linearrings(polygon.points), plane(polygon.points)
        distance, reach = shapely.distance(ring, spots), np.full(len(circles), np.inf)
        for k in np.flatnonzero(distance < radii):
            reach[k] = np.abs(corners - centres[k]).max()
        nearest.append(distance)
        furthest.append(reach)
        inside.append(shapely.contains(shapely.polygons(ring), spots))
    shape = len(circles), len(circles) + len(polygons)
    near, far, within = (np.column_stack(at).reshape(shape) for at in (nearest, furthest, inside))
    clear, encloses = near > radii[:, None] + _CLEAR, far < radii[:, None] - _CLEAR
    return clear & within, encloses, ~(clear | encloses | np.eye(*shape, dtype=bool))


def _united(shapes: list[Any]) -> Any:
    """Return the union of shapely areas; quickly, where most of them lie apart."""
    shapes = [shape for shape in shapes if not shape.is_empty] or [shapely.Polygon()]
    return shapes[0] if len(shapes) == 1 else shapely.disjoint_subset_union_all(shapes)


def _common(first: Any, second: Any) -> Any:
    """Return the area that two share, without the lines and points where they only touch."""
    pieces = shapely.get_parts(first.intersection(second))
    return shapely.MultiPolygon(list(pieces[shapely.area(pieces) > 0]))


def _union(areas: list[_Area]) -> _Area:
    filled = _united([area.shape for area in areas if not area.inverted])
    gaps = [area.shape for area in areas if area.inverted]
    if not gaps:
        return _Area(filled)
    gap = reduce(_common, gaps)
    return ~_Area(gap if filled.is_empty else gap.difference(filled))
