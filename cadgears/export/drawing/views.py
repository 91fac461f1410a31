"""Views and sections of meshes, with hidden lines found. The eye is on +Z."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from cadgears.cad.meshes import mesh
from cadgears.export.drawing.walls import SIZING_CHORD
from cadgears.geometry.numeric import Floats, Mask, Points, columns, plane
from cadgears.geometry.plan import plan_of
from cadgears.geometry.shapes import Shape

_CREASE = math.cos(math.radians(35))
"""The cosine of the angle between two triangles beyond which their edge is drawn.

The angle is less than a chamfer's 45 degrees, and more than that between the facets of a curved
wall.
"""
_CHORDS_PER_RADIUS, _FINEST_CHORD = 4000, 0.002
"""A mesh's chord error is the part's radius over the first, but at least the second, in mm."""
_ROUGH_CHORD = 0.1
"""mm; the chord error of the polygon from which a part's radius is found."""
_COVER_SHARE = 1 / 2000
"""A face hides an edge if it is in front of it by this share of the view's size."""
_FACING = 1e-3
"""A triangle faces the eye if its unit normal has more Z than this."""
_NO_AREA = 1e-10
"""mm2; a smaller triangle has no normal to speak of."""
_BATCH = 1000
"""Points that are tested for cover at once, which bounds the memory."""
_ISOMETRIC_TILT = 54.74
"""Degrees from the axis to the eye, as in an isometric view."""
_PICTORIAL_TURN = -40.0
"""Degrees about the axis. At 45, the edges of a square part would hide each other."""
_VISIBILITY_STEPS = 400
"""An edge is tested for cover this many times across a view."""
_BEHIND = 2e-4
"""mm; a cut passes this far behind the axis, clear of the vertices that lie on its plane."""


@dataclass(frozen=True)
class View:
    """A view or section of some bodies, as polylines in mm of the model.

    For each body of a section, `cuts` has the rings of its cut faces.
    """

    visible: Sequence[Points]
    hidden: Sequence[Points] = ()
    cuts: Sequence[Sequence[Points]] = ()

    @property
    def bounds(self) -> tuple[complex, complex]:
        points = np.concatenate([*self.visible, *(ring for cut in self.cuts for ring in cut)])
        return complex(*columns(points).min(axis=0)), complex(*columns(points).max(axis=0))

    @property
    def size(self) -> complex:
        low, high = self.bounds
        return high - low


@dataclass(frozen=True)
class Place:
    """Where a view's origin lies on the paper, and its scale. Call it to place a point."""

    scale: float
    origin: complex

    @classmethod
    def centred(cls, view: View, scale: float, middle: complex) -> "Place":
        return cls(scale, middle - scale * sum(view.bounds) / 2)

    def __call__(self, point: complex) -> complex:
        return self.origin + self.scale * point

    def all(self, lines: Sequence[Points]) -> list[Points]:
        return [self.origin + self.scale * line for line in lines]


@lru_cache(maxsize=64)
def body_of(shape: Shape) -> Any:
    """Return a mesh whose chords cannot be seen on paper, whatever the design's tolerance."""
    loops = (loop for layer in plan_of(shape).layers for loop in layer.loops)
    radius = max(float(np.abs(loop.points(_ROUGH_CHORD)).max()) for loop in loops)
    return mesh(shape, max(radius / _CHORDS_PER_RADIUS, _FINEST_CHORD))


def top_view(bodies: Sequence[Any], with_hidden: bool = False) -> View:
    """Return the creases and contours of `manifold3d.Manifold`s, as seen from +Z."""
    parts = [_edges(body) for body in bodies if not body.is_empty()]
    if not parts:
        return View(())
    edges, faces = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    size = float(np.ptp(edges.reshape(-1, 3), axis=0).max())
    spans = np.abs(plane(edges[:, 1] - edges[:, 0]))
    # Cut the edges into short steps, each of which is visible or hidden as a whole.
    counts = np.ceil(spans * _VISIBILITY_STEPS / size - 1e-4).astype(int)
    edge = np.repeat(np.arange(len(edges)), counts)
    step = np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]
    along = (edges[edge, 1] - edges[edge, 0]) / counts[edge, None]
    starts = edges[edge, 0] + along * step[:, None]
    covered = _covered(starts + along / 2, faces, size * _COVER_SHARE)
    sides = np.stack([starts, starts + along], axis=1)[..., :2]
    return View(_chained(sides[~covered]), _chained(sides[covered & with_hidden]))


def pictorial(bodies: Sequence[Any], from_below: bool = False) -> View:
    """Return a slanting view that shows the bodies' shape at a glance."""
    tilt = 180 - _ISOMETRIC_TILT if from_below else _ISOMETRIC_TILT
    return top_view([x.rotate((0, 0, _PICTORIAL_TURN)).rotate((-tilt, 0, 0)) for x in bodies])


def level_section(bodies: Sequence[Any], z: float) -> View:
    """Return the view from above of what lies below a height."""
    rest = [body.trim_by_plane((0, 0, -1), -z) for body in bodies]
    cuts = [_rings(body, z) for body in bodies]
    # A cut that meets a surface at a shallow angle leaves no crease, but still has an outline.
    return View([*top_view(rest).visible, *(ring for cut in cuts for ring in cut)], cuts=cuts)


def axial_section(bodies: Sequence[Any], right: float, left: float) -> View:
    """Return the cuts along two half planes through Z, turned into one, with Z upward.

    The half planes lie at these angles, in radians.
    """
    visible: list[Points] = []
    cuts: list[list[Points]] = [[] for _ in bodies]
    for side, angle in ((1, right), (-1, left - math.pi)):
        turned = (b.rotate((0, 0, -math.degrees(angle))).rotate((-90, 0, 0)) for b in bodies)
        halves = [body.trim_by_plane((side, 0, 0), 0) for body in turned]
        view = top_view([half.trim_by_plane((0, 0, -1), _BEHIND) for half in halves])
        visible += [run for line in view.visible for run in _off_axis(line)]
        for rings, half in zip(cuts, halves, strict=True):
            rings += _rings(half, -_BEHIND)
    outlines = [run for cut in cuts for ring in cut for run in _off_axis(ring)]
    return View(visible + outlines, cuts=cuts)


def _rings(body: Any, z: float) -> list[Points]:
    return [plane(np.vstack([ring, ring[:1]])) for ring in body.slice(z).to_polygons()]


def _off_axis(line: Points) -> list[Points]:
    """Drop the stretches where two half sections meet, which are no edges."""
    on = np.abs(line.real) < 1e-5
    return [run for run in np.split(line, np.flatnonzero(on[:-1] & on[1:]) + 1) if len(run) > 1]


def _edges(body: Any) -> tuple[Floats, Floats]:
    """Return the ends of the edges to draw, and the corners of the triangles that face the eye."""
    source = body.to_mesh64()
    points, faces = np.array(source.vert_properties[:, :3]), np.array(source.tri_verts, np.int64)
    corners = points[faces]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(normals, axis=1)
    normals /= np.maximum(areas, 1e-300)[:, None]
    ends = np.sort(np.stack([faces, np.roll(faces, -1, axis=1)], axis=-1).reshape(-1, 2))
    order = np.lexsort(ends.T)
    first, second = order[::2] // 3, order[1::2] // 3
    front = (normals[:, 2] > _FACING) & (areas > _NO_AREA)
    crease = (normals[first] * normals[second]).sum(axis=1) < _CREASE
    drawn = (crease | (front[first] != front[second])) & (
        np.minimum(areas[first], areas[second]) > _NO_AREA
    )
    return points[ends[order[::2]][drawn]], corners[front]


def _covered(points: Floats, faces: Floats, margin: float) -> Mask:
    """Return which points lie behind one of the triangles `faces`, by more than `margin`."""
    flat = plane(faces)
    low, high = faces[..., :2].min(axis=1), faces[..., :2].max(axis=1)
    tree = shapely.STRtree(shapely.box(*low.T, *high.T))
    nearest = faces[..., 2].max(axis=1)
    covered = np.zeros(len(points), bool)
    for start in range(0, len(points), _BATCH):
        at, face = tree.query(shapely.points(points[start : start + _BATCH, :2]))
        before = nearest[face] > points[at + start, 2] + margin
        at, face = at[before] + start, face[before]
        spokes = flat[face] - plane(points[at])[:, None]
        weights = (np.roll(spokes, -1, axis=1).conj() * np.roll(spokes, 1, axis=1)).imag
        height = (weights * faces[face, :, 2]).sum(axis=1) / weights.sum(axis=1)
        covered[at[(weights.min(axis=1) > -1e-9) & (height > points[at, 2] + margin)]] = True
    return covered


def _chained(sides: Floats) -> list[Points]:
    """Join short lines, each once, into polylines, so that dashes run on."""
    if not len(sides):
        return []
    once = np.unique(np.sort(plane(np.round(sides, 5)), axis=1), axis=0)
    lines = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(columns(once))))
    simple = shapely.simplify(shapely.get_parts(lines), SIZING_CHORD)
    return [plane(shapely.get_coordinates(line)) for line in simple]
