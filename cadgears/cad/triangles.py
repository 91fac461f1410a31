"""A mesh as a slicer will read it: laid on the bed, in 32-bit floats, and welded by position."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cadgears.geometry.numeric import Floats

Indices = NDArray[np.integer[Any]]

_GRID = 2.0**-20
"""mm; corners are snapped to this. Near zero, floats tell apart points that a reader would weld."""
NO_AREA = 1e-12
"""mm2; a triangle with less area has none."""
_SLENDER = 4.0
"""A part that is this many times as high as it is wide would sway or topple as it prints."""
_ON_BED = 1e-4
"""mm; a corner this near to the bed touches it."""
_RESTING_SHARE = 0.8
"""The share of its length over which a part must touch the bed, to be printed lying down."""
_AREA_DECIMALS = 3
"""Areas in mm2 are rounded to these, so that of equal sides the first is always chosen."""
_MOST_ROUNDS = 32
"""The most rounds of removing triangles of no area. A round changes no triangle twice."""

Axes = tuple[tuple[int, int, int], ...]
"""The bed's X, Y and Z, as directions in the part's own frame."""

_UPRIGHT: Axes = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
_UPSIDE_DOWN: Axes = ((1, 0, 0), (0, -1, 0), (0, 0, -1))
_ON_A_SIDE: tuple[Axes, ...] = (
    ((0, 0, 1), (0, -1, 0), (1, 0, 0)),
    ((0, 0, 1), (0, 1, 0), (-1, 0, 0)),
    ((0, 0, 1), (1, 0, 0), (0, 1, 0)),
    ((0, 0, 1), (-1, 0, 0), (0, -1, 0)),
)


@dataclass(frozen=True, eq=False)
class Triangles:
    """A part's mesh on the print bed: turned to lie along `axes`, then raised by `lift`."""

    vertices: Floats
    faces: Indices
    lift: float = 0.0
    axes: Axes = _UPRIGHT

    def own_frame(self, points: Floats) -> Floats:
        """Carry points back to the part's own frame."""
        return np.asarray((points - (0, 0, self.lift)) @ np.array(self.axes, dtype=float))

    def vector_areas(self) -> Floats:
        """Return each triangle's normal, as long as its area."""
        return self._normals

    @cached_property
    def _normals(self) -> Floats:
        return _vector_areas(self.vertices, self.faces)

    def volume(self) -> float:
        return float((self.vertices[self.faces[:, 0]] * self.vector_areas()).sum() / 3)

    def edges(self) -> Indices:
        """Return the three directed sides of every triangle."""
        return np.stack([self.faces, np.roll(self.faces, -1, axis=1)], axis=-1).reshape(-1, 2)


def on_bed(body: Any, flipped: bool = False) -> Triangles:
    """Return the triangles of a `manifold3d.Manifold`, in an order that depends only on them.

    The part stands on its own XY plane, upside down if `flipped`, unless it is better laid down.
    """
    if body.is_empty():
        raise ValueError("the mesh is empty")
    source = body.to_mesh64()
    points = np.array(source.vert_properties[:, :3])
    corners = np.array(source.tri_verts, np.int64)
    axes = _UPSIDE_DOWN if flipped else _UPRIGHT
    *across, height = np.ptp(points, axis=0)
    if height > _SLENDER * min(across) and body.genus() == 0:  # a tube's bore would sag
        axes = _side_to_lie_on(points, corners) or axes
    points = points @ np.array(axes, dtype=float).T
    lift = -float(points[:, 2].min())
    points[:, 2] += lift
    # Weld corners as a reader would, and remove the triangles that this makes degenerate.
    rounded = (np.round(points / _GRID) * _GRID).astype(np.float32).astype(float) + 0.0
    vertices, welded = _distinct(rounded)
    faces: Indices = welded[corners]
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    faces = _without_needles(vertices, _without_fins(faces))
    # Put the corners and the triangles in a fixed order, so that files are reproducible.
    first = faces.argmin(axis=1)[:, None]
    faces = np.take_along_axis(faces, (first + np.arange(3)) % 3, axis=1)
    return Triangles(vertices, faces[np.lexsort(faces.T)], lift, axes)


def _side_to_lie_on(points: Floats, faces: Indices) -> Axes | None:
    """Return the side with the most area on the bed, of those that touch it nearly end to end.

    A shaft with a cam or a collar has none: lying down, its journals would hang in the air.
    """
    areas = np.linalg.norm(_vector_areas(points, faces), axis=1)
    length = np.ptp(points[:, 2])
    resting: dict[Axes, float] = {}
    for axes in _ON_A_SIDE:
        heights = points @ np.array(axes[2], dtype=float)
        touching = heights < heights.min() + _ON_BED
        if np.ptp(points[touching, 2]) > _RESTING_SHARE * length:
            area = float(areas[touching[faces].all(axis=1)].sum())
            resting[axes] = round(area, _AREA_DECIMALS)
    return max(resting, key=lambda axes: resting[axes], default=None)


def _distinct(points: Floats) -> tuple[Floats, Indices]:
    """Return the different rows in order, and each row's place among them; `np.unique` is slow."""
    order = np.lexsort(points.T[::-1])
    fresh = np.r_[True, np.diff(points[order], axis=0).any(axis=1)]
    places = np.empty(len(points), dtype=np.int64)
    places[order] = np.cumsum(fresh) - 1
    return points[order[fresh]], places


def _vector_areas(vertices: Floats, faces: Indices) -> Floats:
    a, b, c = (vertices.take(faces[:, k], axis=0) for k in range(3))
    return np.asarray(np.cross(b - a, c - a) / 2)


def _without_fins(faces: Indices) -> Indices:
    """Drop pairs of triangles that welding has laid back to back."""
    corners = np.sort(faces, axis=1)
    order = np.lexsort(corners.T)
    twins = (corners[order[1:]] == corners[order[:-1]]).all(axis=1)
    return np.delete(faces, np.r_[order[1:][twins], order[:-1][twins]], axis=0)


def _without_needles(vertices: Floats, faces: Indices) -> Indices:
    """Remove each triangle whose corners are in line, by splitting its neighbour at the middle."""
    for _ in range(_MOST_ROUNDS):
        flat = np.linalg.norm(_vector_areas(vertices, faces), axis=1) < NO_AREA
        changed: set[int] = set()
        for needle in np.flatnonzero(flat).tolist():
            corners = vertices[faces[needle]]
            longest = np.linalg.norm(np.roll(corners, -1, axis=0) - corners, axis=1).argmax()
            start, end, middle = np.roll(faces[needle], -longest)
            across = np.argwhere((faces == end) & (np.roll(faces, -1, axis=1) == start))
            if len(across) != 1 or changed & {needle, int(across[0, 0])}:
                continue
            neighbour, side = across[0].tolist()
            apex = faces[neighbour, (side + 2) % 3]
            faces[needle], faces[neighbour] = (start, apex, middle), (middle, apex, end)
            changed |= {needle, neighbour}
        if not changed:
            break
        faces = _without_fins(faces)
    return faces
