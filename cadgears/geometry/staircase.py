"""Approximates a cut across the axis by a pile of boxes, for code that works in plane sections."""

import cmath
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cadgears.geometry.outline import Loop, polygon
from cadgears.geometry.shapes import CrossCut, Prism, prism

_CHORD = 0.08
"""mm; how coarsely a curved side is followed. Each corner starts another step."""


class _Tread(NamedTuple):
    """One step of a loop, seen along the cut."""

    bottom: float
    top: float
    left: float
    right: float


def staircase(cut: CrossCut, chord: float = _CHORD) -> list[Prism]:
    """Return boxes that together approximate the cut.

    Equal loops give equal steps, so a screw that fills its hole also does so in steps.
    """
    treads = [x for loop in (cut.region.outer, *cut.region.holes) for x in _treads(loop, chord)]
    turn = cmath.rect(1, cut.angle)
    boxes = []
    for bottom, top in pairwise(sorted({z for x in treads for z in (x.bottom, x.top)})):
        level = (bottom + top) / 2
        sides = sorted(y for x in treads if x.bottom < level < x.top for y in (x.left, x.right))
        for left, right in zip(sides[::2], sides[1::2], strict=True):
            ends = [(cut.start, left), (cut.end, left), (cut.end, right), (cut.start, right)]
            boxes.append(prism(polygon([complex(*at) * turn for at in ends]), bottom, top))
    return boxes


def _treads(loop: Loop, chord: float) -> list[_Tread]:
    """Return the steps that approximate a convex loop, one between each two corners' heights."""
    start = loop.points(chord)
    end = np.roll(start, -1)
    treads = []
    for bottom, top in pairwise(np.unique(start.imag.round(6)).tolist()):
        level = (bottom + top) / 2
        crossing = (start.imag < level) != (end.imag < level)
        a, b = start[crossing], end[crossing]
        sides = a.real + (b - a).real * (level - a.imag) / (b - a).imag
        treads.append(_Tread(bottom, top, float(sides.min()), float(sides.max())))
    return treads
