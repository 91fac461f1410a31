"""Converts shapes into watertight triangle meshes, without the CAD kernel."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
from manifold3d import CrossSection, Manifold, OpType

from cadgears.geometry.numeric import Floats, columns
from cadgears.geometry.outline import circle_sides
from cadgears.geometry.shapes import CrossCut, Feature, Prism, Sculpted, Shape, Sphere

CHORD_SHARE = 0.9
"""The share of the tolerance that chords may use; the rest covers rounding to 32-bit floats."""
_SLIVER_SHARE = (1 - CHORD_SHARE) / 4
"""The share of the tolerance by which a wall may move as slivers are removed."""
_SPHERE_CHORD_SHARE = 1 / 3
"""A ball's triangles sag in two directions at once, so their sides must be finer."""
_HEIGHT_STEPS = 2**16
"""Grid steps per mm of height. A height on this grid is exact as a 32-bit float to 256 mm."""

Profile = tuple[tuple[float, float], ...]
"""The (radius, z) corners of a turned feature."""


@lru_cache(maxsize=128)
def mesh(shape: Shape, tolerance: float) -> Manifold:
    """Return a mesh that stays within `tolerance` mm of `shape`."""
    if isinstance(shape, Sculpted):
        return shape.mesh(tolerance)
    chord = CHORD_SHARE * tolerance
    if isinstance(shape, Sphere):
        radius = shape.diameter / 2
        return Manifold.sphere(radius, circle_sides(radius, _SPHERE_CHORD_SHARE * chord))
    body = Manifold.batch_boolean([feature_mesh(item, chord) for item in shape.add], OpType.Add)
    cutters = [*_cutters(shape.cut, chord), *(_cross_cut(item, chord) for item in shape.across)]
    body = Manifold.batch_boolean([body, *cutters], OpType.Subtract)
    sliver = _SLIVER_SHARE * tolerance
    return body.as_original().simplify(sliver) if _has_slivers(body, sliver) else body


def _cutters(features: Sequence[Feature], chord: float) -> Iterator[Manifold]:
    """Yield one cutter for each prism, and one for all the turned features on one axis."""
    on_axis: dict[complex, list[Profile]] = {}
    for feature in features:
        if isinstance(feature, Prism):
            yield feature_mesh(feature, chord)
        else:
            on_axis.setdefault(feature.centre, []).append(feature.corners)
    for centre, profiles in on_axis.items():
        yield _revolved(tuple(profiles), chord).translate((centre.real, centre.imag, 0))


@lru_cache(maxsize=32)  # the holes of a pattern are all alike
def _revolved(profiles: tuple[Profile, ...], chord: float) -> Manifold:
    """Return the union of these profiles, each turned about Z."""
    bodies = []
    for profile in profiles:
        corners = np.array([(radius, snapped_height(z)) for radius, z in profile])
        sides = circle_sides(corners[:, 0].max(), chord)
        bodies.append(CrossSection.even_odd([corners]).revolve(sides))
    body = Manifold.batch_boolean(bodies, OpType.Add)
    body.status()  # Manifold is lazy, and would repeat the boolean for each copy
    return body


def _has_slivers(body: Manifold, width: float) -> bool:
    """Whether any triangle is narrower than `width`. Looking is far quicker than simplifying."""
    source = body.to_mesh64()
    points, faces = np.asarray(source.vert_properties)[:, :3], np.asarray(source.tri_verts)
    a, b, c = (points.take(faces[:, k], axis=0) for k in range(3))
    longest = np.maximum.reduce([_squared(b - a), _squared(c - b), _squared(a - c)])
    return bool((_squared(np.cross(b - a, c - a)) <= width**2 * longest).any())


def _squared(vectors: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", vectors, vectors))


def snapped_height(z: float) -> float:
    """Snap a height to a binary grid, so that faces meant to be flush are exactly so."""
    return round(z * _HEIGHT_STEPS) / _HEIGHT_STEPS


def feature_mesh(feature: Feature, chord: float) -> Manifold:
    if isinstance(feature, Prism):
        loops = (feature.region.outer, *feature.region.holes)
        section = CrossSection.even_odd([columns(loop.points(chord)) for loop in loops])
        bottom, top = snapped_height(feature.bottom), snapped_height(feature.top)
        return section.extrude(top - bottom).translate((0, 0, bottom))
    body = _revolved((feature.corners,), chord)
    return body.translate((feature.centre.real, feature.centre.imag, 0))


def _cross_cut(cut: CrossCut, chord: float) -> Manifold:
    upright = feature_mesh(Prism(cut.region, cut.start, cut.end), chord)
    return upright.rotate((90, 0, 90 + math.degrees(cut.angle)))
