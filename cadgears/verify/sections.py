"""Parts as stacks of plane slabs.

Clashes are found in 2D: solid booleans are slow where parts touch, and report slivers that are
not there.
"""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from cadgears.geometry.numeric import Floats, columns, plane
from cadgears.geometry.outline import Arc, Loop
from cadgears.geometry.shapes import (
    Edited,
    Feature,
    Prism,
    Sculpted,
    Shape,
    Sphere,
    Stack,
    Turned,
    step_heights,
)
from cadgears.geometry.staircase import staircase
from cadgears.verify.slab import CHORD, Circle, Outline, Slab, disc_slab
from cadgears.verify.walls import Piece, Polygon, Wall, WallFinder

_RADIUS_DECIMALS, _CENTRE_DECIMALS = 6, 9
"""Decimals to which radii and centres in mm are rounded, so that equal ones compare equal."""


@lru_cache(maxsize=512)
def slabs(shape: Shape, flipped: bool = False) -> tuple[Slab, ...]:
    """Return the shape as slabs, from the bottom up. They contain all of it.

    Chamfers are left uncut, and a sculpted part is taken as its blank. A `flipped` shape is first
    turned over about its X axis.
    """
    if flipped:
        return _turned_over(slabs(shape))
    if isinstance(shape, Sphere):
        return (disc_slab(shape.diameter, -shape.diameter / 2, shape.diameter / 2),)
    if isinstance(shape, Edited):
        return tuple(shape.slabs())
    return _stack_slabs(shape.blank if isinstance(shape, Sculpted) else shape)


def distance(shape: Stack, points: Floats) -> Floats:
    """Return the distance of (n, 3) points from a stack, negative inside it."""
    least = np.full(len(points), math.inf)
    for slab in slabs(shape):
        across = slab.nearest(plane(points))[0]
        along = np.maximum(slab.bottom - points[:, 2], points[:, 2] - slab.top)
        outside = np.hypot(np.maximum(across, 0), np.maximum(along, 0))
        least = np.minimum(least, outside + np.minimum(np.maximum(across, along), 0))
    return least


def _turned_over(upright: tuple[Slab, ...]) -> tuple[Slab, ...]:
    mirrored = {
        outline: outline and Outline(shapely.transform(outline.area, lambda xy: xy * (1, -1)))
        for outline in {slab.outline for slab in upright}
    }
    return tuple(
        Slab(
            bottom=-slab.top,
            top=-slab.bottom,
            outline=mirrored[slab.outline],
            circles=tuple(Circle(centre.conjugate(), radius) for centre, radius in slab.circles),
        )
        for slab in reversed(upright)
    )


def _stack_slabs(stack: Stack) -> tuple[Slab, ...]:
    """Return a stack as slabs, with neighbouring layers of the same section joined."""
    cutters = (*stack.cut, *(box for cut in stack.across for box in staircase(cut)))
    layers = list(pairwise(step_heights((*stack.add, *cutters))))
    added = _pieces_by_layer(stack.add, layers, widest=True)
    removed = _pieces_by_layer(cutters, layers, widest=False)
    finder = WallFinder(piece for pieces in (*added, *removed) for piece in pieces)
    result: list[Slab] = []
    below = None
    for (bottom, top), *pieces in zip(layers, added, removed, strict=True):
        if pieces == below:
            result[-1] = result[-1].between(result[-1].bottom, top)
        elif (slab := Slab(bottom, top, *finder.walls(*pieces))).is_empty:
            below = None
        else:
            result.append(slab)
            below = pieces
    return tuple(result)


def _pieces_by_layer(
    features: tuple[Feature, ...], layers: list[tuple[float, float]], widest: bool
) -> list[list[Piece]]:
    """Return what the features hold in each layer: a cone at its `widest`, or its narrowest."""
    pieces: list[list[Piece]] = [[] for _ in layers]
    for feature in features:
        low, high = min(feature.heights), max(feature.heights)
        crossed = [k for k, ends in enumerate(layers) if low < sum(ends) / 2 < high]
        if isinstance(feature, Prism):
            piece = Piece(_wall(feature.region.outer), tuple(map(_wall, feature.region.holes)))
            for k in crossed:
                pieces[k].append(piece)
        else:
            centre = _rounded(feature.centre)
            for k in crossed:
                pieces[k] += [
                    Piece(Circle(centre, outer), (Circle(centre, inner),) if inner > 0 else ())
                    for inner, outer in _rings(feature.corners, *layers[k], widest)
                ]
    return pieces


@lru_cache(maxsize=256)  # a part often has many holes of one profile
def _rings(
    corners: tuple[tuple[float, float], ...], bottom: float, top: float, widest: bool
) -> list[tuple[float, float]]:
    """Return the (inner, outer) radii of each ring that a turned profile has in a layer."""
    rings = []
    for sides in Turned(corners).rings_at((bottom + top) / 2):
        inside, outside = (
            [round(side.radius_at(z), _RADIUS_DECIMALS) for z in (bottom, top)] for side in sides
        )
        inner, outer = (min(inside), max(outside)) if widest else (max(inside), min(outside))
        if outer > inner:
            rings.append((inner, outer))
    return rings


def _wall(loop: Loop) -> Wall:
    first, *others = loop.segments
    if isinstance(first, Arc) and not others:
        return Circle(_rounded(first.centre), round(first.radius, _RADIUS_DECIMALS))
    return Polygon(columns(loop.points(CHORD)))


def _rounded(centre: complex) -> complex:
    return complex(round(centre.real, _CENTRE_DECIMALS), round(centre.imag, _CENTRE_DECIMALS))
