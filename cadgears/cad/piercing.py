"""Drills round holes without a boolean.

A boolean costs time for every face of the body, though a hole in the clear meets only the level
faces at its ends. On most parts that would be nine tenths of the work.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import cadquery as cq
import shapely
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.TopAbs import TopAbs_FACE, TopAbs_VERTEX, TopAbs_WIRE
from OCP.TopoDS import TopoDS, TopoDS_Shell, TopoDS_Solid

from cadgears.cad.topology import subshapes
from cadgears.geometry.numeric import columns
from cadgears.geometry.shapes import Feature, Prism, Turned

_CHORD = 0.02
"""mm; the tolerance of the polygon that stands for a prism's outline."""
_CLEAR = 3 * _CHORD
"""mm; a hole that comes nearer to a wall or to another hole is left to a boolean."""
_FLUSH = 1e-9
"""mm; heights or radii of the description that differ by less are the same."""
_IN_LINE = 10 * _FLUSH
"""mm; a corner of a profile that is this near to a straight side is dropped."""
_SAME_FACE = 1e-6
"""mm; how far the kernel's level face may be from the height that it was made at."""
_FULL, _EMPTY_OR_FULL = 1e-10, 1e-8
"""The shares of air that count as rounding error: along a hole, and just beyond its end."""


@dataclass(frozen=True)
class Hole:
    """A round hole to drill, with level ends. Each of its `mouths` lies in a face of the body."""

    cutter: Turned
    radius: float
    bottom: float
    top: float
    mouths: tuple[float, ...]

    def meets(self, other: "Hole") -> bool:
        apart = abs(self.cutter.centre - other.cutter.centre) - self.radius - other.radius
        return max(apart, self.bottom - other.top, other.bottom - self.top) < _CLEAR


class _Extent(NamedTuple):
    """The least and greatest radius, and the least and greatest height, of a face's vertices."""

    inner: float
    outer: float
    low: float
    high: float


def turned_down(body: Turned, cutters: Sequence[Feature]) -> tuple[Turned, list[Feature]]:
    """Return the body less the cutters on its own axis, and the cutters that remain."""
    coaxial = [c for c in cutters if isinstance(c, Turned) and c.centre == body.centre]
    if coaxial:
        taken = [shapely.Polygon(cutter.corners) for cutter in coaxial]
        left = shapely.difference(
            shapely.Polygon(body.corners), shapely.union_all(taken), grid_size=_FLUSH
        )
        if left.geom_type == "Polygon" and not left.interiors and not left.is_empty:
            corners = tuple(left.simplify(_IN_LINE).exterior.coords[:-1])
            return Turned(corners, body.centre), [c for c in cutters if c not in coaxial]
    return body, list(cutters)


def clear_holes(body: Feature, cutters: Sequence[Feature]) -> list[Hole]:
    """Return the cutters that open in level faces of `body`, and touch no wall or each other."""
    drills = [cutter for cutter in cutters if isinstance(cutter, Turned) and _is_drill(cutter)]
    if not drills:
        return []
    section = _section(body)
    clear: list[Hole] = []
    for cutter in drills:
        radius = cutter.outer_radius
        bottom, top = min(cutter.heights), max(cutter.heights)
        mouths = _mouths(body, section, cutter.centre, radius + _CLEAR, bottom=bottom, top=top)
        hole = Hole(cutter, radius, bottom, top, mouths)
        if mouths and not any(map(hole.meets, clear)):
            clear.append(hole)
    return clear


def pierced(body: Feature, solid: cq.Shape, holes: Sequence[tuple[Hole, cq.Shape]]) -> cq.Shape:
    """Return the `solid` of `body` with its `clear_holes` drilled, each given with its solid.

    A hole's walls and floor are added reversed, and each mouth becomes a loop in the body's face.
    """
    builder = BRep_Builder()
    faces = list(subshapes(solid.wrapped, TopAbs_FACE))
    kept = list(faces)
    # The kernel sweeps a prism's walls first and its two ends last.
    first = len(faces) - 2 if isinstance(body, Prism) else 0
    extents = {k: _extent(faces[k], _axis(body)) for k in range(first, len(faces))}
    opened = set()
    for hole, plug in holes:
        for face in subshapes(plug.wrapped, TopAbs_FACE):
            _, _, low, high = _extent(face, hole.cutter.centre)
            if high - low > _FLUSH or all(abs(low - z) > _FLUSH for z in hole.mouths):
                kept.append(face.Reversed())
                continue
            k = _face_at(body, extents, hole.cutter.centre, low)
            if k not in opened:
                opened.add(k)
                kept[k] = kept[k].EmptyCopied()
                for wire in subshapes(faces[k], TopAbs_WIRE):
                    builder.Add(kept[k], wire)
            builder.Add(kept[k], next(subshapes(face, TopAbs_WIRE)).Reversed())
    shell, result = TopoDS_Shell(), TopoDS_Solid()
    builder.MakeShell(shell)
    for item in kept:
        builder.Add(shell, item)
    shell.Closed(True)
    builder.MakeSolid(result)
    builder.Add(result, shell)
    return cq.Solid(result)


def _is_drill(cutter: Turned) -> bool:
    """Whether a cutter is solid to its axis, and its only faces at either end are discs."""
    ends = (
        [r for r, z in cutter.corners if abs(z - level) <= _FLUSH]
        for level in (min(cutter.heights), max(cutter.heights))
    )
    on_axis = sum(radius == 0 for radius, _ in cutter.corners)
    return on_axis == 2 and all(len(end) == 2 and min(end) == 0 for end in ends)


def _section(body: Feature) -> Any:
    """Return a prism's plan, or the profile of a turned body."""
    if isinstance(body, Turned):
        return shapely.Polygon(body.corners)
    loops = (body.region.outer, *body.region.holes)
    outer, *holes = (columns(loop.points(_CHORD)) for loop in loops)
    return shapely.Polygon(outer, holes)


def _mouths(
    body: Feature, section: Any, centre: complex, reach: float, bottom: float, top: float
) -> tuple[float, ...]:
    """Return the heights at which a hole opens in the body's faces; none if it meets a wall."""
    if isinstance(body, Prism):
        spot = shapely.Point(centre.real, centre.imag)
        if not section.contains(spot) or section.boundary.distance(spot) < reach:
            return ()
        section, middle = shapely.box(-2 * reach, body.bottom, 2 * reach, body.top), 0.0
    else:
        middle = abs(centre - body.centre)

    def share(start: float, end: float) -> float:
        """Return the share of material in the hole's band between two heights."""
        band = shapely.box(middle - reach, start, middle + reach, end)
        return float(band.intersection(section).area / band.area)

    beyond = {bottom: share(bottom - _CLEAR, bottom), top: share(top, top + _CLEAR)}
    partly_covered = any(_EMPTY_OR_FULL < s < 1 - _EMPTY_OR_FULL for s in beyond.values())
    if share(bottom, top) < 1 - _FULL or partly_covered:
        return ()
    return tuple(z for z, inside in beyond.items() if inside < 0.5)


def _axis(body: Feature) -> complex:
    return body.centre if isinstance(body, Turned) else 0j


def _extent(face: Any, axis: complex) -> _Extent:
    points = {BRep_Tool.Pnt_s(TopoDS.Vertex(v)).Coord() for v in subshapes(face, TopAbs_VERTEX)}
    radii = [abs(complex(x, y) - axis) for x, y, _ in points]
    heights = [z for *_, z in points]
    inner = min(radii) if len(radii) > 1 else 0.0  # a full disc has a single vertex
    return _Extent(inner, max(radii), min(heights), max(heights))


def _face_at(body: Feature, extents: dict[int, _Extent], centre: complex, z: float) -> int:
    """Return the number of the body's level face in which a hole opens."""
    return next(
        k
        for k, (inner, outer, low, high) in extents.items()
        if max(abs(low - z), abs(high - z)) < _SAME_FACE
        and (isinstance(body, Prism) or inner < abs(centre - body.centre) < outer)
    )
