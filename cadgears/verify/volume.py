"""A shape's volume from its plane sections, to check its mesh without the CAD kernel."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from cadgears.geometry.numeric import cis, columns
from cadgears.geometry.outline import circle_sides
from cadgears.geometry.shapes import Feature, Prism, Sphere, Stack, step_heights
from cadgears.geometry.staircase import staircase

_CHORD_SHARE = 0.25
"""The share of the mesh's tolerance by which the sections' polygons may be off."""
_GAUSS = 0.5 - math.sqrt(3) / 6, 0.5 + math.sqrt(3) / 6
"""Where in a layer two sections give the exact volume of any cone: Gauss's rule."""

Rings = tuple[tuple[float, float], ...]
"""The inner and outer radius of each ring in the section of a turned feature."""


def section_volume(shape: Stack | Sphere, tolerance: float, splits: int = 1) -> float:
    """Return the volume in mm3, to compare with a mesh of this `tolerance`.

    Where a cone runs into another wall the rule is not exact; `splits` cuts each layer finer.
    """
    if isinstance(shape, Sphere):
        return math.pi * shape.diameter**3 / 6
    chord = _CHORD_SHARE * tolerance
    boxes = [box for cut in shape.across for box in staircase(cut, chord)]
    features = [*shape.add, *shape.cut, *boxes]
    drawn: dict[tuple[int, Rings], Any] = {}
    areas: dict[object, float] = {}

    def area_at(z: float) -> float:
        cut = [(k, rings) for k, f in enumerate(features) if (rings := _rings(f, z)) is not None]
        if (key := tuple(cut)) not in areas:
            for k, rings in set(cut) - drawn.keys():
                drawn[k, rings] = _section(features[k], rings, chord)
            added = shapely.union_all([drawn[at] for at in cut if at[0] < len(shape.add)])
            removed = shapely.union_all([drawn[at] for at in cut if at[0] >= len(shape.add)])
            areas[key] = float(added.difference(removed).area)
        return areas[key]

    heights = step_heights(features)
    layers = (pairwise(np.linspace(*ends, splits + 1).tolist()) for ends in pairwise(heights))
    return sum(
        (top - bottom) / 2 * area_at(bottom + share * (top - bottom))
        for layer in layers
        for bottom, top in layer
        for share in _GAUSS
    )


def _rings(feature: Feature, z: float) -> Rings | None:
    """Return a feature's rings at a height: an empty tuple for a prism, None if it is not there."""
    if isinstance(feature, Prism):
        return () if feature.bottom < z < feature.top else None
    rings = feature.rings_at(z)
    return tuple((inner.radius_at(z), outer.radius_at(z)) for inner, outer in rings) or None


def _section(feature: Feature, rings: Rings, chord: float) -> Any:
    if isinstance(feature, Prism):
        loops = (feature.region.outer, *feature.region.holes)
        outer, *holes = (columns(loop.points(chord)) for loop in loops)
        return shapely.Polygon(outer, holes)
    sides = circle_sides(rings[-1][1], chord)
    spokes, centre = cis(np.arange(sides) * math.tau / sides), feature.centre
    pieces = [
        shapely.Polygon(
            columns(centre + outer * spokes), [columns(centre + inner * spokes)] * (inner > 0)
        )
        for inner, outer in rings
    ]
    return pieces[0] if len(pieces) == 1 else shapely.union_all(pieces)
