"""Cuts across the axis, as polygons: quick enough to follow a slider."""

from functools import lru_cache
from itertools import pairwise

import numpy as np
from manifold3d import CrossSection, OpType

from cadgears.cad.coarse import EDITED_TOLERANCE
from cadgears.cad.meshes import mesh
from cadgears.core.parts import Leaf, Pose
from cadgears.geometry.numeric import Floats, Points, columns, plane
from cadgears.geometry.outline import Region, circle
from cadgears.geometry.shapes import Edited, Feature, Prism, Sculpted, Shape, Sphere, Stack


def heights(leaf: Leaf, pose: Pose) -> tuple[float, float]:
    """Return the bottom and top of a leaf that stands at `pose`."""
    shape = leaf.part.shape
    if isinstance(shape, Sphere):
        own = [-shape.diameter / 2, shape.diameter / 2]
    elif isinstance(shape, Edited):
        own = list(mesh(shape, EDITED_TOLERANCE).bounding_box()[2::3])
    else:
        own = [z for item in _stack(shape).add for z in _levels(item)]
    placed = [pose.z + (-z if pose.flipped else z) for z in own]
    return min(placed), max(placed)


def body_height(leaf: Leaf, pose: Pose) -> float:
    """Return the middle of the first feature of a leaf that stands at `pose`."""
    shape = leaf.part.shape
    own = [0.0] if isinstance(shape, Sphere) else _levels(_stack(shape).add[0])
    return pose.z + (min(own) + max(own)) / (-2 if pose.flipped else 2)


def _levels(item: Feature) -> list[float]:
    return [item.bottom, item.top] if isinstance(item, Prism) else [z for _, z in item.corners]


def sliced(shape: Shape, z: float, tolerance: float) -> list[Points]:
    """Return the loops at height `z` of the shape's own frame.

    A ball always gives its equator, and a part with 3D faces gives its blank, less any side
    holes.
    """
    if isinstance(shape, Sphere):
        return [circle(shape.diameter).points(tolerance)]
    if isinstance(shape, Edited):
        return [
            plane(np.asarray(loop)) for loop in mesh(shape, EDITED_TOLERANCE).slice(z).to_polygons()
        ]
    stack = _stack(shape)
    side_holes = shape.side_holes if isinstance(shape, Sculpted) else ()
    add, cut = (
        [CrossSection.even_odd(loops) for item in items if (loops := _loops(item, z, tolerance))]
        for items in (stack.add, (*stack.cut, *side_holes))
    )
    body = CrossSection.batch_boolean(add, OpType.Add)
    body = CrossSection.batch_boolean([body, *cut], OpType.Subtract)
    return [plane(np.asarray(loop)) for loop in body.to_polygons()]


def _stack(shape: Stack | Sculpted) -> Stack:
    return shape.blank if isinstance(shape, Sculpted) else shape


def _loops(feature: Feature, z: float, tolerance: float) -> list[Floats]:
    """Return the outlines of one feature at the height `z`."""
    if isinstance(feature, Prism):
        return _polygons(feature.region, tolerance) if feature.bottom <= z < feature.top else []
    radii = (
        r0 + (r1 - r0) * (z - z0) / (z1 - z0)
        for (r0, z0), (r1, z1) in pairwise([*feature.corners, feature.corners[0]])
        if min(z0, z1) <= z < max(z0, z1)
    )
    centre = feature.centre.real, feature.centre.imag
    return [_ring(radius, tolerance) + centre for radius in radii if radius > 1e-9]


@lru_cache(maxsize=64)
def _polygons(region: Region, tolerance: float) -> list[Floats]:
    return [columns(loop.points(tolerance)) for loop in (region.outer, *region.holes)]


@lru_cache(maxsize=64)
def _ring(radius: float, tolerance: float) -> Floats:
    return columns(circle(2 * radius).points(tolerance))
