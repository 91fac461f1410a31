"""The contours of an edited part, read from its mesh.

A contour that the edit left alone is replaced by the plain part's, so it keeps its true arcs.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from manifold3d import CrossSection, JoinType

from cadgears.cad.meshes import mesh
from cadgears.geometry.arcs import Chain, area, polyline
from cadgears.geometry.numeric import Floats, Points, columns, plane
from cadgears.geometry.outline import Line
from cadgears.geometry.plan import Floor, plan_of
from cadgears.geometry.shapes import Edited

_CHORD = 0.005
"""mm; how far the lines that approximate an edit's curves may lie from them.

It equals the tolerance of the proofs' mesh, so that mesh is reused.
"""
_SAME = 2 * _CHORD
"""mm; contours that stay this close are the same."""
_BESIDE = 1e-3
"""mm; how far above and below a floor the part is cut."""
_LEVEL = 1e-6
"""mm; a triangle whose corners differ less in height is level."""
_COLLINEAR = 1e-5
"""mm; a corner that is this near to the line between its neighbours is dropped."""
_STEEP = 0.5
"""A triangle is steep if its unit normal has less Z than this. Any value is safe; this one lets a
chamfer count as part of the face beside it."""
_WALL_NOISE = _CHORD / 2
"""mm; how far a sliver may stick out and still count as covered. The mesh itself errs by less than
the other half of `_CHORD`."""


class EditedPlan:
    """An edited part seen along Z. Every chain has the material on its left."""

    def __init__(self, shape: Edited) -> None:
        self.body = mesh(shape, _CHORD)
        plain = plan_of(shape.plain)
        chains = [*plain.shadow(), *(chain for floor in plain.floors() for chain in floor.chains)]
        self._known = [(_ring(polyline(chain, _CHORD)), chain) for chain in chains]

    def shadow(self) -> list[Chain]:
        """Return the contours of the silhouette, the largest first."""
        return self._chains(self.body)

    def floors(self) -> Iterator[Floor]:
        """Yield the level floors that open to the top, then those that open to the bottom."""
        levels, bottom, top = level_faces(self.body, _LEVEL)
        distinct: list[float] = np.unique(levels.round(4)).tolist()
        inner = [z for z in distinct if bottom + _BESIDE < z < top - _BESIDE]
        for side, end, heights in ((1, top, inner[::-1]), (-1, bottom, inner)):
            for z in heights:
                beyond_floor, with_floor = (
                    self._chains(self.body.trim_by_plane((0, 0, side), side * z + shift))
                    for shift in (_BESIDE, -_BESIDE)
                )
                if chains := tuple(chain for chain in beyond_floor if chain not in with_floor):
                    yield Floor(from_top=side > 0, depth=abs(end - z), chains=chains)

    def _chains(self, body: Any) -> list[Chain]:
        chains = [self._chain(ring) for ring in silhouette(body) if not _is_sliver(_ring(ring))]
        return sorted(chains, key=lambda chain: -round(abs(area(chain)), 4))

    def _chain(self, points: Points) -> Chain:
        """Return the known chain that runs through these points, or else a new one of lines."""
        ring = _ring(points)
        for other, chain in self._known:
            if _alike(ring, other):
                return chain
        corners: Sequence[complex] = [*points.tolist(), complex(points[0])]
        chain = tuple(Line(start, end) for start, end in pairwise(corners))
        self._known.append((ring, chain))
        return chain


def level_faces(body: Any, tolerance: float) -> tuple[Floats, float, float]:
    """Return the height of each level triangle of a mesh, then the mesh's bottom and its top."""
    heights = _triangles(body)[..., 2]
    levels = heights[np.ptp(heights, axis=1) < tolerance, 0]
    return levels, float(heights.min()), float(heights.max())


def silhouette(body: Any) -> list[Points]:
    """Return the rings of a mesh's shadow along Z, with the material on their left.

    The shadow is the union of the triangles that face up. But the kernel meshes a curved upright
    wall as thousands of slightly tilted triangles, whose shadows are slivers that all cross each
    other, and that union takes seconds. So a sliver is left out if the other triangles cover it.
    """
    corners = _triangles(body)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    shadows, normals = plane(corners[normals[:, 2] > 0]), normals[normals[:, 2] > 0]
    widths = normals[:, 2] / np.abs(shadows - np.roll(shadows, 1, axis=1)).max(axis=1)
    on_wall = (widths < _CHORD) & (normals[:, 2] < _STEEP * np.linalg.norm(normals, axis=1))
    roof, slivers = CrossSection(list(columns(shadows[~on_wall]))), shadows[on_wall]

    borders = [_ring(ring) for ring in _rings(_grown(roof, _WALL_NOISE))]
    covered = shapely.build_area(shapely.MultiLineString(borders))
    probes = np.column_stack([slivers, (slivers + np.roll(slivers, 1, axis=1)) / 2])
    outside = ~shapely.contains_xy(covered, probes.real, probes.imag).all(axis=1)
    whole = roof + CrossSection(list(columns(slivers[outside])))
    # Growing and shrinking closes the crack where the covered slivers were left out.
    return _rings(_grown(_grown(whole, _WALL_NOISE), -_WALL_NOISE))


def _triangles(body: Any) -> Floats:
    """Return the (triangle, corner, xyz) array of a mesh."""
    source = body.to_mesh64()
    return np.asarray(np.array(source.vert_properties)[np.array(source.tri_verts), :3])


def _grown(region: Any, by: float) -> Any:
    return region.offset(by, JoinType.Miter)


def _rings(region: Any) -> list[Points]:
    return [plane(np.asarray(ring)) for ring in region.simplify(_COLLINEAR).to_polygons()]


def _ring(points: Points) -> Any:
    return shapely.LinearRing(columns(points))


def _is_sliver(ring: Any) -> bool:
    """Whether a ring is only the sliver between two polygons that stand for one circle."""
    return bool(shapely.Polygon(ring).area < _CHORD * ring.length)


def _alike(first: Any, second: Any) -> bool:
    if first.is_ccw != second.is_ccw or not np.allclose(first.bounds, second.bounds, 0, _SAME):
        return False
    return bool(first.buffer(_SAME).covers(second) and second.buffer(_SAME).covers(first))
