"""A relief, which is a ring with a ball cam's wavy face, as a mesh made without the kernel."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from manifold3d import Manifold, Mesh64, OpType

from cadgears.cad.meshes import CHORD_SHARE, feature_mesh, snapped_height
from cadgears.geometry.numeric import Floats, Mask
from cadgears.geometry.outline import circle_sides
from cadgears.geometry.relief import Band, CamRelief, halved
from cadgears.geometry.shapes import Feature

_EDGE_SHARE = 0.66
"""The share of the tolerance that an edge may use; a triangle can be 4/3 as far off inside."""
_SLIVER_SHARE = 0.01
"""The share of the tolerance by which a face may move as a boolean's slivers are removed."""
_FEWEST_SPANS = 4
"""The fewest spans from a valley to a peak, in the first grid."""
_MOST_ROUNDS = 24
"""The most rounds of refining the grid. Each halves the spans that are too coarse."""
_TWIST_WEIGHT = 0.3
"""The weight of a cell's twist in choosing which way to halve it; it only has to break ties."""


def relief_mesh(
    relief: CamRelief,
    tolerance: float,
    flipped: bool = False,
    add: Sequence[Feature] = (),
    cut: Sequence[Feature] = (),
) -> Manifold:
    """Return `relief`, turned over about X if `flipped`, then joined to `add`, less `cut`."""
    body = _ring(relief, tolerance).scale((1, -1, -1) if flipped else (1, 1, 1))
    if not add and not cut:
        return body
    for features, operation in ((add, OpType.Add), (cut, OpType.Subtract)):
        tools = [feature_mesh(item, CHORD_SHARE * tolerance) for item in features]
        body = Manifold.batch_boolean([body, *tools], operation)
    return body.as_original().simplify(_SLIVER_SHARE * tolerance)


@lru_cache(maxsize=16)
def _ring(relief: CamRelief, tolerance: float) -> Manifold:
    """Return the relief's mesh: one half pitch repeated round the axis, and closed by a floor."""
    half, diagonals = _half_pitch(relief, _EDGE_SHARE * tolerance)
    count = 2 * relief.periods
    face = np.concatenate([relief.placed(half, k)[:, :-1] for k in range(count)], axis=1)
    floor = face[[-1, 0]].copy()
    floor[..., 2] = snapped_height(relief.base)
    points = np.concatenate([face, floor])  # rows now close round the ring's section

    # a, b, c and d number the four corners of each cell of the grid.
    a = np.arange(points.shape[0] * points.shape[1]).reshape(points.shape[:2])
    b, d = np.roll(a, -1, axis=0), np.roll(a, -1, axis=1)
    c = np.roll(b, -1, axis=1)
    first = np.tile(np.hstack([diagonals, ~diagonals[:, ::-1]]), relief.periods)
    first = np.pad(first, ((0, 3), (0, 0)))  # the outside, the floor and the bore
    triangles = np.where(first, np.array([a, b, c, a, c, d]), np.array([a, b, d, b, c, d]))
    corners = np.moveaxis(triangles, 0, -1).reshape(-1, 3).astype(np.uint64, order="C")
    return Manifold(Mesh64(np.ascontiguousarray(points.reshape(-1, 3)), corners))


def _half_pitch(relief: CamRelief, chord: float) -> tuple[Floats, Mask]:
    """Return a grid from valley to peak, fine enough that no edge is further off than `chord`.

    The mask picks the cells that are split along the diagonal which climbs as it runs outward.
    """
    sides = circle_sides(relief.radii[1], chord) / (2 * relief.periods)
    angles: Floats = np.linspace(0, relief.half_pitch, max(_FEWEST_SPANS, math.ceil(sides)) + 1)
    rows: list[Floats] = [np.linspace(0, 1, 2 if band.ruled else 3) for band in relief.bands]
    for _ in range(_MOST_ROUNDS):
        grids, diagonals, across, along = zip(
            *(_errors(band, row, angles) for band, row in zip(relief.bands, rows, strict=True)),
            strict=True,
        )
        worst = np.max(along, axis=0)
        if max(worst.max(), *(error.max() for error in across)) <= chord:
            return np.concatenate([grids[0], *(grid[1:] for grid in grids[1:])]), np.vstack(
                diagonals
            )
        angles = halved(angles, worst / chord)
        rows = [halved(row, error / chord) for row, error in zip(rows, across, strict=True)]
    raise ValueError("the cam's face is not smooth enough to be meshed")


def _errors(band: Band, row: Floats, angles: Floats) -> tuple[Floats, Mask, Floats, Floats]:
    """Return the grid, its diagonals, and the error due to each span across it and along it."""
    fine = band.points(_with_middles(row), _with_middles(angles))
    grid = fine[::2, ::2]
    across = _off_line(fine[1::2, ::2], grid[:-1], grid[1:])
    along = _off_line(fine[::2, 1::2], grid[:, :-1], grid[:, 1:])

    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    normal = np.cross(c - a, d - b)
    off = np.abs(((fine[1::2, 1::2] - np.array([a + c, b + d]) / 2) * normal).sum(axis=-1))
    twist = off.min(axis=0) / _length(normal)
    # A cell's twist counts as an error of the side that bends most, or else of the longer side.
    wide = (
        across[:, 1:] + across[:, :-1] + _TWIST_WEIGHT * twist * (_length(b - a) > _length(d - a))
    )
    long = along[1:] + along[:-1] + _TWIST_WEIGHT * twist * (_length(b - a) <= _length(d - a))
    return (
        grid,
        off[0] <= off[1],
        np.maximum(across.max(axis=1), (twist * (wide > long)).max(axis=1)),
        np.maximum(along.max(axis=0), (twist * (wide <= long)).max(axis=0)),
    )


def _with_middles(knots: Floats) -> Floats:
    return np.sort(np.r_[knots, (knots[:-1] + knots[1:]) / 2])


def _length(vectors: Floats) -> Floats:
    return np.asarray(np.linalg.norm(vectors, axis=-1))


def _off_line(points: Floats, start: Floats, end: Floats) -> Floats:
    """Return each point's distance from the line through `start` and `end`."""
    return _length(np.cross(points - start, end - start)) / _length(end - start)
