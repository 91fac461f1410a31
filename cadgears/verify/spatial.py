"""Distances to parts with truly 3D faces, and the room for a ball, measured on their meshes."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from cadgears.cad.meshes import mesh
from cadgears.geometry.numeric import Floats, Mask
from cadgears.geometry.shapes import Shape

TOLERANCE = 0.005
"""mm; the most by which `signed_distance` may be wrong."""

_BATCH = 512
"""Points that are measured at once, which bounds the memory."""
_TRAVEL_BATCH = _BATCH // 16
"""Moving balls that are measured at once; fewer, since each passes many more triangles."""
_ROUNDING = 1e-9
"""mm2; added to a squared distance, so that the triangle which gave it is not rounded away."""
_UPRIGHT = 1e-12
"""mm2; a triangle whose normal has a smaller Z is upright."""
_NO_RUN = 1e-24
"""mm2; the least squared length of an edge in plan view, so that no division is by zero."""
_TINY = 1e-300
"""Keeps a divisor from being zero."""
_BEHIND = -1e-6
"""mm; a triangle that a ball would touch further back than this is not in its way."""
_ASIDE = np.array([[1.1e-8], [0.7e-8], [0.0]]) * np.pi
"""Moves a ray off the edges of the mesh, which tend to lie in the same planes as the points."""

Indices = NDArray[np.intp]


def signed_distance(shape: Shape, points: Floats) -> Floats:
    """Return the distance of (n, 3) points from the part's boundary; negative inside it."""
    tree = _tree(shape)
    points = np.asarray(points, dtype=float)

    def signed(batch: Floats) -> Floats:
        distance = np.linalg.norm(tree.toward(batch), axis=0)
        return np.asarray(np.where(tree.inside(batch), -distance, distance))

    # The proofs of no overlap and of contact ask about the same places.
    keys = [point.tobytes() for point in points]
    new = {key: k for k, key in enumerate(keys) if key not in tree.known}
    tree.known.update(zip(new, _in_batches(signed, points[list(new.values())]), strict=True))
    return np.array([tree.known[key] for key in keys])


def nearest(shape: Shape, points: Floats) -> Floats:
    """Return the point of the part's boundary that is nearest to each of (n, 3) points."""
    return points + _in_batches(_tree(shape).toward, points).T


def travel(shape: Shape, centres: Floats, radius: float, side: int) -> Floats:
    """Return how far balls can move up (+1) or down (-1) before they touch the part."""
    tree = _tree(shape)
    return _in_batches(lambda batch: tree.travel(batch, radius, side), centres, _TRAVEL_BATCH)


def _in_batches(function: Callable[[Floats], Floats], points: Floats, size: int = _BATCH) -> Floats:
    starts = range(0, max(len(points), 1), size)
    return np.concatenate(
        [function(np.ascontiguousarray(points[k : k + size].T)) for k in starts], axis=-1
    )


class _BoxTree:
    """Nested boxes round a mesh's triangles, searched for many points at once.

    Node k of one level holds nodes 2k and 2k + 1 of the next. Vectors are (3, n) arrays.
    """

    def __init__(self, vertices: Floats, faces: Indices) -> None:
        self.vertices = KDTree(vertices, leafsize=32)
        self.known: dict[bytes, float] = {}
        # The triangles are padded with repeats to a power of two; the repeats get empty boxes.
        depth = (len(faces) - 1).bit_length()
        corners = vertices[faces]
        low, high = corners.min(axis=1), corners.max(axis=1)
        # Sorting by both ends of each box keeps long, thin triangles away from small ones.
        keys = np.hstack([low, high]).T
        order = np.linspace(0, len(faces), 2**depth, endpoint=False).astype(np.intp)
        for level in range(depth):
            groups = keys[:, order].reshape(6, 2**level, -1)
            widest = groups[np.ptp(groups, axis=2).argmax(axis=0), np.arange(2**level)]
            ranks = np.argpartition(widest, widest.shape[1] // 2, axis=1)
            order = np.take_along_axis(order.reshape(ranks.shape), ranks, axis=1).ravel()
        self.corners = np.ascontiguousarray(corners[order].transpose(1, 2, 0))
        spare = np.ones(len(order), dtype=bool)
        spare[np.unique(order, return_index=True)[1]] = False
        low, high = np.where(spare, np.inf, low[order].T), np.where(spare, -np.inf, high[order].T)
        self.levels: list[tuple[Floats, Floats]] = []
        for _ in range(depth):
            self.levels.insert(0, (low, high))
            low, high = low.reshape(3, -1, 2).min(axis=2), high.reshape(3, -1, 2).max(axis=2)

    def _search(
        self, points: Floats, keep: Callable[[Indices, Floats, Floats], Mask]
    ) -> tuple[Indices, Floats]:
        """Return pairs of a point's index and a triangle's corners as seen from that point."""
        which = np.arange(points.shape[1])
        node = np.zeros_like(which)
        for low, high in self.levels:
            which, node = np.repeat(which, 2), (2 * node[:, None] + np.arange(2)).ravel()
            at = points.take(which, axis=1)
            kept = keep(which, low.take(node, axis=1) - at, high.take(node, axis=1) - at)
            which, node = which[kept], node[kept]
        return which, self.corners.take(node, axis=2) - points.take(which, axis=1)

    def toward(self, points: Floats) -> Floats:
        """Return the shortest vector from each point to the mesh."""
        best = self.vertices.query(points.T)[0] ** 2 + _ROUNDING

        def near(which: Indices, low: Floats, high: Floats) -> Mask:
            outside = np.maximum(np.maximum(low, -high), 0)
            return np.asarray(_dot(outside, outside) < best[which])

        which, corners = self._search(points, near)
        feet = _nearest_on_triangles(*corners)
        squared = _dot(feet, feet)
        np.minimum.at(best, which, squared)
        least = squared == best[which]
        result = np.empty(points.shape)
        result[:, which[least]] = feet[:, least]
        return result

    def travel(self, points: Floats, radius: float, side: int) -> Floats:
        """Return how far balls about these points move up (+1) or down (-1) before they touch."""

        def ahead(which: Indices, low: Floats, high: Floats) -> Mask:
            outside = np.maximum(np.maximum(low, -high), 0)[:2]
            return np.asarray(
                (_dot(outside, outside) < radius**2) & ((high[2] if side > 0 else -low[2]) > 0)
            )

        which, corners = self._search(points, ahead)
        corners[:, 2] *= side
        best = np.full(points.shape[1], np.inf)
        np.minimum.at(best, which, _rise(corners[0], corners[1], corners[2], radius))
        return np.asarray(np.maximum(best, 0))

    def inside(self, points: Floats) -> Mask:
        """Whether each point is in the part: an odd number of triangles lie straight above it."""

        def over(which: Indices, low: Floats, high: Floats) -> Mask:
            return np.asarray((low[:2] <= 0).all(axis=0) & (high >= 0).all(axis=0))

        which, (a, b, c) = self._search(points + _ASIDE, over)
        weights = np.array([p[0] * q[1] - p[1] * q[0] for p, q in ((b, c), (c, a), (a, b))])
        height = _dot(weights, np.array([a[2], b[2], c[2]]))
        hit = (weights * height > 0).all(axis=0)
        return np.asarray(np.bincount(which[hit], minlength=points.shape[1]) % 2 == 1)


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->j", first, second))


def _nearest_on_triangles(a: Floats, b: Floats, c: Floats) -> Floats:
    """Return the point of each triangle that is nearest to the origin."""
    normal = np.cross(b - a, c - a, axis=0)
    best = a
    over_face = np.ones(a.shape[1], dtype=bool)
    for start, end in ((a, b), (b, c), (c, a)):
        side = end - start
        along = np.clip(-_dot(start, side) / np.maximum(_dot(side, side), _TINY), 0, 1)
        foot = start + along * side
        best = np.where(_dot(foot, foot) < _dot(best, best), foot, best)
        over_face &= _dot(np.cross(start, side, axis=0), normal) > 0
    on_face = normal * _dot(a, normal) / np.maximum(_dot(normal, normal), _TINY)
    return np.where(over_face, on_face, best)


def _rise(a: Floats, b: Floats, c: Floats, radius: float) -> Floats:
    """Return how far a ball at the origin rises before it touches each triangle, if it does."""
    normal = np.cross(b - a, c - a, axis=0)
    upright = np.abs(normal[2]) < _UPRIGHT
    unit = normal * np.where(normal[2] < 0, -1, 1) / np.sqrt(_dot(normal, normal) + _TINY)
    best = np.full(a.shape[1], np.inf)
    over_face = ~upright
    for start, end in ((a, b), (b, c), (c, a)):
        side, off = end - start, radius * unit - start
        over_face &= (side[0] * off[1] - side[1] * off[0]) * normal[2] >= 0
        # The ball cuts the upright plane through this edge in a circle, which meets the edge.
        run = np.maximum(_dot(side[:2], side[:2]), _NO_RUN)
        circle = np.maximum(radius**2 - (start[0] * side[1] - start[1] * side[0]) ** 2 / run, 0)
        back = side[2] * np.sqrt(circle * run / (run + side[2] ** 2))
        foot = start + np.clip((-_dot(start[:2], side[:2]) - back) / run, 0, 1) * side
        room = radius**2 - _dot(foot[:2], foot[:2])
        best = np.minimum(best, np.where(room > 0, foot[2] - np.sqrt(np.abs(room)), np.inf))
    on_face = (_dot(a, unit) - radius) / np.where(upright, 1, unit[2])
    first = np.where(over_face, on_face, best)
    return np.where(first > _BEHIND, first, np.inf)


@lru_cache(maxsize=8)
def _tree(shape: Shape) -> _BoxTree:
    source = mesh(shape, TOLERANCE).to_mesh64()
    vertices = np.array(source.vert_properties)[:, :3]
    return _BoxTree(vertices, np.array(source.tri_verts, dtype=np.intp))
