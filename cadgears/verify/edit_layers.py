"""Where a user's edit changed a part, layer by layer. The proofs work on these layers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from cadgears.cad.meshes import mesh
from cadgears.geometry.numeric import Floats
from cadgears.geometry.shapes import Edited, Shape
from cadgears.verify import spatial
from cadgears.verify.blanks import area_of
from cadgears.verify.sections import slabs
from cadgears.verify.slab import Slab

MARGIN = 1.2 * spatial.TOLERANCE
"""mm; a smaller change cannot be told from the error of the meshes."""
_STEP = 0.25
"""mm; the height of the layers that follow a sloping face of an edit."""
_MOST_STEPS = 120
"""The most layers for a sloping face. A taller slope gets thicker layers, for speed."""
_SAME_HEIGHT = 1e-3
"""mm; layers are no thinner than this."""
_LEVEL = _SAME_HEIGHT / 10
"""mm; a triangle whose corners differ less in height is level."""
_UPRIGHT = 1e-4
"""Radians; a triangle that leans less is upright."""
_HEIGHT_DECIMALS = 6
"""Level faces whose heights in mm agree to these decimals are one."""
_REGROWN = 4 * MARGIN
"""mm; grows a removed area back by twice the two margins that were taken off it."""


@dataclass(frozen=True, eq=False)
class EditedLayer:
    """A slice of an edited part: the unedited (`plain`) area, and the edit's changes to it.

    `adds` is the area that the edit fills anywhere between the two heights, and `removes` the area
    that it clears all the way through.
    """

    bottom: float
    top: float
    plain: Any
    adds: Any
    removes: Any

    @cached_property
    def change(self) -> Any:
        return self.adds.union(self.removes)

    @cached_property
    def area(self) -> Any:
        if self.change.is_empty:
            return self.plain
        # The addition reaches a little into the part, so that no crack is left between them.
        joint = self.adds.buffer(MARGIN, join_style="mitre").intersection(self.plain)
        return shapely.union_all([self.plain.difference(self.removes), self.adds, joint])


def as_slabs(layers: Sequence[EditedLayer]) -> tuple[Slab, ...]:
    """Return the layers that hold material, with equal neighbours joined."""
    result: list[Slab] = []
    for layer in layers:
        last = result[-1] if result and result[-1].top == layer.bottom else None
        if last and last.area is layer.area:
            result[-1] = last.between(last.bottom, layer.top)
        elif not layer.area.is_empty:
            result.append(Slab.of_area(layer.bottom, layer.top, layer.area))
    return tuple(result)


@lru_cache(maxsize=32)
def layers_of(shape: Edited) -> tuple[EditedLayer, ...]:
    """Return an edited part as layers, each with what the edit adds and removes there."""
    before, after = (mesh(each, spatial.TOLERANCE) for each in (shape.plain, shape))
    plain = slabs(shape.plain)
    layers = []
    for bottom, top in pairwise(_heights(shape.plain, after)):
        middle = (bottom + top) / 2
        area = next((x.area for x in plain if x.bottom < middle < x.top), shapely.Polygon())
        now = _shadow(after, bottom, top)
        grown = now.buffer(MARGIN, quad_segs=2)
        adds = now.buffer(-MARGIN, quad_segs=2).difference(area)
        removes = area.difference(grown)
        if not removes.is_empty:
            # A slab also covers what the plain part lacks: its chamfers and its 3D faces.
            had = _shadow(before, bottom, top).buffer(-MARGIN, quad_segs=2).difference(grown)
            removes = removes.intersection(had.buffer(_REGROWN, join_style="mitre"))
        layers.append(EditedLayer(bottom, top, area, _areas(adds), _areas(removes)))
    return tuple(layers)


def _areas(geometry: Any) -> Any:
    """Drop the lines and specks that an operation on polygons leaves."""
    pieces = shapely.get_parts(geometry)
    return shapely.union_all([shapely.Polygon(), *pieces[shapely.area(pieces) > MARGIN**2]])


def _shadow(body: Any, bottom: float, top: float) -> Any:
    """Return the area that a mesh covers between two heights, seen along Z."""
    inset = min(_SAME_HEIGHT, (top - bottom) / 3)
    layer = body.trim_by_plane((0, 0, 1), bottom + inset).trim_by_plane((0, 0, -1), inset - top)
    return shapely.Polygon() if layer.is_empty() else area_of(layer.project())


def _heights(plain: Shape, body: Any) -> list[float]:
    """Return the plain part's own heights, and those that the edit's faces need."""
    heights = {z for slab in slabs(plain) for z in (slab.bottom, slab.top)}
    for z in _new_heights(plain, body):
        if all(abs(z - other) > _SAME_HEIGHT for other in heights):
            heights.add(z)
    return sorted(heights)


def _new_heights(plain: Shape, body: Any) -> Iterator[float]:
    """Yield the heights of the edit's level faces, and steps along its sloping ones."""
    source = body.to_mesh64()
    corners: Floats = np.array(source.vert_properties)[:, :3][np.array(source.tri_verts)]
    low, high = corners[..., 2].min(axis=1), corners[..., 2].max(axis=1)
    yield from (float(low.min()), float(high.max()))
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    upright = np.abs(normals[:, 2]) <= _UPRIGHT * np.linalg.norm(normals, axis=1)
    level = high - low < _LEVEL
    new = ~upright
    new[new] = np.abs(spatial.signed_distance(plain, corners[new].mean(axis=1))) > 2 * MARGIN
    yield from np.unique(low[new & level].round(_HEIGHT_DECIMALS)).tolist()
    if (sloping := new & ~level).any():
        low, high = low[sloping], high[sloping]
        step = max(_STEP, (high.max() - low.min()) / _MOST_STEPS)
        grid = np.linspace(low.min(), high.max(), int((high.max() - low.min()) / step) + 2)
        yield from (float(z) for z in grid if ((low < z + step) & (high > z - step)).any())
