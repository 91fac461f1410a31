"""The proof that each sculpted part (one with 3D faces) lies inside its blank.

The blank is a simpler shape, which the other proofs test for clearance in the part's place.
"""

from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import groupby
from operator import sub
from typing import Any

import numpy as np
import shapely
from manifold3d import CrossSection

from cadgears.cad.meshes import mesh
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Part
from cadgears.geometry.numeric import Floats
from cadgears.geometry.shapes import Edited, Sculpted, Shape
from cadgears.verify.gauges import MESH_TOLERANCE
from cadgears.verify.result import Measurement, tally
from cadgears.verify.sections import slabs
from cadgears.verify.slab import TOUCH, Slab

_SKIN = MESH_TOLERANCE + TOUCH
"""mm; how far outside its blank the mesh of a sound part may lie."""
_BESIDE = np.array([0.03, 0.3])
"""mm; how far above and below a stray corner sections are cut."""
_HEIGHT_DECIMALS = 2
"""Stray corners whose heights in mm agree to these decimals share their sections."""


def stands_in_blank(shape: Shape) -> bool:
    """Whether the proofs use a blank in place of this shape.

    An edited part needs no such proof: its slabs are cut from its own mesh.
    """
    return isinstance(shape, Sculpted) and not isinstance(shape, Edited)


def measure_blanks(mechanism: Mechanism) -> list[Measurement]:
    """Measure that the mesh of each sculpted part lies inside its blank."""
    parts = [part for part in mechanism.parts if stands_in_blank(part.shape)]
    problems = [
        (part.name, f"{part.name} stands out of its blank at {_as_text(point)}.")
        for part in parts
        if (point := _stray_point(part)) is not None
    ]
    names = ", ".join(part.name for part in parts)
    text = f"Each sculpted part lies inside the blank that is tested in its place: {names}."
    return tally("blank", problems, text) if parts else []


def solid_in_blank(part: Part, corners: Floats) -> list[Measurement]:
    """Measure that a sculpted solid lies within its blank.

    The solid has a builder of its own, so its (n, 3) corners are tested as well as the mesh.
    """
    problems = [
        (part.name, f"The solid of {part.name} stands out of its blank at {_as_text(point)}.")
        for point in _outside(slabs(part.shape), corners)[:1]
    ]
    return tally("blank", problems, f"The solid of {part.name} has no corner outside its blank.")


def area_of(section: Any) -> Any:
    """Return a `CrossSection` as a shapely area."""
    pieces = [
        sorted(piece.to_polygons(), key=lambda ring: -shapely.Polygon(ring).area)
        for piece in section.decompose()
    ]
    polygons = [shapely.Polygon(outer, holes) for outer, *holes in pieces]
    return shapely.union_all(shapely.make_valid(polygons))


@lru_cache(maxsize=64)
def as_made(leaf: Leaf, slab: Slab) -> Slab:
    """Return one of the leaf's slabs, trimmed to the section at mid-height if it is sculpted."""
    if not isinstance(leaf.part.shape, Sculpted):
        return slab
    side = -1 if leaf.place.flipped else 1
    section = _slice(leaf.part.shape, side * (slab.bottom + slab.top) / 2)
    area = shapely.transform(section, lambda xy: xy * (1, side)).buffer(_SKIN, quad_segs=2)
    return Slab.of_area(slab.bottom, slab.top, slab.area.intersection(area))


def _slice(shape: Shape, z: float) -> Any:
    return area_of(mesh(shape, MESH_TOLERANCE).slice(z))


def _stray_point(part: Part) -> Floats | None:
    """Return a point of the part that is well outside its blank, if any is.

    A boss shows in the corners and middles of the mesh's triangles, but so may the harmless spike
    where two of its polygons cross, so sections beside such a point decide. A small hole that was
    left out may show only in a section, so one is cut wherever the blank's holes change.
    """
    body = mesh(part.shape, MESH_TOLERANCE)
    blank = slabs(part.shape)
    triangles = body.to_mesh64()
    corners = np.array(triangles.vert_properties)[:, :3]
    points = np.concatenate([corners, corners[np.array(triangles.tri_verts)].mean(axis=1)])
    stray_heights = np.unique(_outside(blank, points)[:, 2].round(_HEIGHT_DECIMALS))
    beside = stray_heights[:, None] + np.r_[_BESIDE, -_BESIDE]
    runs = (
        max(run, key=lambda slab: slab.top - slab.bottom) for _, run in groupby(blank, _hole_count)
    )
    middles = [(slab.bottom + slab.top) / 2 for slab in runs]
    for z in (*middles, *beside.ravel()):
        near = [slab for slab in blank if slab.bottom - _SKIN <= z <= slab.top + _SKIN]
        beyond = reduce(sub, map(_cross_section, near), body.slice(z))
        if not beyond.is_empty() and not (thick := beyond.offset(-_SKIN)).is_empty():
            return np.append(thick.to_polygons()[0][0], z)
    return None


def _outside(blank: Sequence[Slab], points: Floats) -> Floats:
    """Return those of (n, 3) points that lie more than `_SKIN` outside the blank."""
    stray = np.ones(len(points), dtype=bool)
    for slab in blank:
        level = stray & (points[:, 2] >= slab.bottom - _SKIN) & (points[:, 2] <= slab.top + _SKIN)
        stray[level] = ~_holds(slab, points[level, :2])
    return points[stray]


def _hole_count(slab: Slab) -> int:
    return int(shapely.get_num_interior_rings(shapely.get_parts(slab.area)).sum())


def _holds(slab: Slab, spots: Floats) -> Any:
    """Whether each of (n, 2) points is in the slab, or within `_SKIN` of it."""
    shapely.prepare(slab.area)
    inside = shapely.intersects_xy(slab.area, spots[:, 0], spots[:, 1])
    inside[~inside] = shapely.dwithin(slab.rim, shapely.points(spots[~inside]), _SKIN)
    return inside


def _cross_section(slab: Slab) -> CrossSection:
    rings = shapely.get_rings(shapely.get_parts(slab.area))
    return CrossSection.even_odd([shapely.get_coordinates(ring)[:-1] for ring in rings])


def _as_text(point: Floats) -> str:
    return "({:.2f}, {:.2f}, {:.2f})".format(*point)
