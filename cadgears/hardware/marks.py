"""Dots sunk into a part's face, which tell similar parts apart and show how they line up."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cadgears.catalog.processes import Process
from cadgears.core.parts import Part, Surface
from cadgears.geometry.numeric import Floats, Mask, Points, plane
from cadgears.geometry.outline import Loop
from cadgears.geometry.shapes import Feature, Prism, Stack, Turned, tube

_DIAMETERS = (2.0, 1.5, 1.0, 0.8, 0.6, 0.4)
"""mm; the diameters of dot to try, the largest first."""
_DEPTH = 0.4
"""mm; the depth of a dot: two printed layers."""
_DEEPEST_SHARE = 1 / 4
"""A dot is no deeper than this share of its part's thickness. A judgement."""
_DOT_PITCH = 1.4
"""The least distance between two dots' centres, in diameters, so that they can be counted."""
_WALLS_TO_EDGE = 3
"""A dot stays at least `thin_wall` divided by this from any edge, since that rim carries no load. A
judgement."""
_LINE_SHARES = np.linspace(0.02, 2, 100)
"""The places that are tried for a pointing dot, as shares of the way from the axis to its
target."""
_SURFACE_MARGIN = 1.05
"""A working surface ends this many dot radii from a dot's centre, clear of the dot's wall."""
_CHORD_ERROR = 0.02
"""mm; how closely an outline is sampled to find the room beside it."""


def room_from(spots: Points, holes: Sequence[tuple[complex, float]]) -> Floats:
    """Return each spot's distance from the nearest hole's edge. A hole is (centre, diameter)."""
    return np.asarray(np.min([np.abs(spots - at) - size / 2 for at, size in holes], axis=0))


def dots(
    count: int, spots: Points, room: Floats, face: float, back: float, process: Process
) -> list[Feature]:
    """Return the cuts for `count` dots in the face at the height `face`; none if they cannot fit.

    They go on the `spots` with the most `room`, which is the distance from anything that matters.
    The part's other face is at `back`. In sheet they are cut right through.
    """
    depth = abs(back - face) if process.sheet else min(_DEPTH, abs(back - face) * _DEEPEST_SHARE)
    bottom, top = sorted((face, face + float(np.sign(back - face)) * depth))
    for diameter in _DIAMETERS:
        free = np.where(room >= diameter / 2 + process.thin_wall / _WALLS_TO_EDGE, room, 0.0)
        centres: list[complex] = []
        while len(centres) < count and free.any():
            centres.append(complex(np.round(spots[free.round(6).argmax()], 2)))
            free[np.abs(spots - centres[-1]) < _DOT_PITCH * diameter] = 0.0
        if len(centres) == count:
            return [tube(diameter, bottom, top, centre=centre) for centre in centres]
    return []


def with_pointing_dot(part: Part, target: complex, process: Process) -> Part:
    """Return the part with a dot on the line from its axis through `target`, close to `target`.

    The dot is in the upper face of the first feature. A part with no room comes back as it is.
    """
    shape = part.shape
    assert isinstance(shape, Stack)
    plate, *others = shape.add
    assert isinstance(plate, Prism)
    spots = target * _LINE_SHARES
    room = _depth_inside(plate.region.outer, spots)
    for loop in plate.region.holes:
        room = np.minimum(room, -_depth_inside(loop, spots))
    raised = [other for other in others if max(other.heights) > plate.top]
    sunk = [cut for cut in shape.cut if max(cut.heights) >= plate.top - _DEPTH]
    for other in (*raised, *sunk):
        if isinstance(other, Prism):
            room = np.minimum(room, -_depth_inside(other.region.outer, spots))
        else:
            width = 2 * max(radius for radius, _ in other.corners)
            room = np.minimum(room, room_from(spots, [(other.centre, width)]))
    # More room than the largest dot needs is no better, so the nearest such spot wins.
    order = np.argsort(np.abs(spots - target), kind="stable")
    enough = np.minimum(room, _DIAMETERS[0] / 2 + process.thin_wall / 2)
    for dot in dots(
        1, spots[order], enough[order], face=plate.top, back=plate.bottom, process=process
    ):
        assert isinstance(dot, Turned)
        surfaces = tuple(_without_dot(surface, dot) for surface in part.surfaces)
        return replace(part, shape=replace(shape, cut=(*shape.cut, dot)), surfaces=surfaces)
    return part


def _without_dot(surface: Surface, dot: Turned) -> Surface:
    """Return a working surface with a marking dot left out, so that the dot is not measured."""
    reach = _SURFACE_MARGIN * max(radius for radius, _ in dot.corners)

    def covers(points: Floats) -> Mask:
        return np.asarray(surface.covers(points) & (np.abs(plane(points) - dot.centre) > reach))

    return replace(surface, covers=covers)


def _depth_inside(loop: Loop, spots: Points) -> Floats:
    """Return how far inside the loop each spot lies; outside it, that is negative."""
    starts = loop.points(_CHORD_ERROR)[:, None] - spots
    ends = np.roll(starts, -1, axis=0)
    length_squared = np.abs(ends - starts) ** 2 + 1e-18  # never 0, even where a point repeats
    along = np.clip((starts * (starts - ends).conj()).real / length_squared, 0, 1)
    distance = np.abs(starts + along * (ends - starts)).min(axis=0)
    enclosed = np.abs(np.angle(ends * starts.conj()).sum(axis=0)) > np.pi
    return np.asarray(np.where(enclosed, distance, -distance))
