"""Item numbers round a section."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from cadgears.export.drawing.paper import BOTTOM, LARGE_LETTERING, TOP, WHITE
from cadgears.export.drawing.pen import Pen, spread, untangled
from cadgears.export.drawing.views import Place, View
from cadgears.geometry.numeric import Points, cis, columns

# Sizes on the paper, in mm, chosen by eye.
_RADIUS = 4.0
_PITCH = 2 * _RADIUS + 2
"""The least distance between two balloons in a column."""
_COLUMN_GAP = 19.0
"""From the section to the centres of a column."""
_FRAME_GAP = 3.0
_NUMBER_DROP = 1.4
"""From a balloon's centre down to its number's baseline."""
_CROWDING_REACH = 3.0
"""Two leaders that end this far apart in height crowd each other half as much as level ones."""

_FAN = 1.15
"""A balloon stands this many times as far from the middle height as its spot, so leaders slope."""
_SMALLEST_FACE = 1 / 12
"""A cut face with a smaller share of its part's cut area is not pointed at."""
_DISC = _RADIUS * cis(np.linspace(0, 2 * np.pi, 25))


class _Target(NamedTuple):
    """An item's number, and the spot on the paper at which its leader ends."""

    item: int
    spot: complex


def balloons(pen: Pen, place: Place, view: View, items: Sequence[int], wanted: set[int]) -> None:
    """Number each `wanted` item from a column on either side, with a leader into a cut face.

    `items` has the number of each body in the view.
    """
    spots: dict[int, list[complex]] = {}
    for rings, item in zip(view.cuts, items, strict=True):
        if item in wanted:
            spots.setdefault(item, []).extend(place(spot) for spot in _thickest_spots(rings))
    low, high = map(place, view.bounds)
    middle = (low + high) / 2
    sides = _shared_out(spots, place(sum(view.bounds) / 2).real)
    for side, x in ((-1, low.real - _COLUMN_GAP), (1, high.real + _COLUMN_GAP)):
        column = sorted(sides[side], key=lambda target: target.spot.imag)
        heights = [middle.imag + _FAN * (target.spot.imag - middle.imag) for target in column]
        rows = spread(heights, [_PITCH] * len(column), BOTTOM + _FRAME_GAP, TOP - _FRAME_GAP)
        order = untangled([target.spot for target in column], x, rows)
        for k, row in zip(order, rows, strict=True):
            _draw_balloon(pen, complex(x, row), column[k])


def _shared_out(spots: Mapping[int, Sequence[complex]], middle: float) -> dict[int, list[_Target]]:
    """Give each item its least crowded spot, on the left (-1) or the right (+1) of `middle`."""
    sides: dict[int, list[_Target]] = {-1: [], 1: []}

    def side_of(spot: complex) -> list[_Target]:
        return sides[1 if spot.real > middle else -1]

    for item in sorted(spots, key=lambda item: len(spots[item])):
        if spots[item]:
            best = min(spots[item], key=lambda spot: _crowding(spot, side_of(spot)))
            side_of(best).append(_Target(item, best))
    return sides


def _crowding(spot: complex, others: Sequence[_Target]) -> float:
    return round(sum(1 / (_CROWDING_REACH + abs((spot - x.spot).imag)) for x in others), 6)


def _draw_balloon(pen: Pen, centre: complex, target: _Target) -> None:
    spot = target.spot
    pen.line(spot, centre + _RADIUS * (spot - centre) / abs(spot - centre))
    pen.dot(spot)
    pen.fill([centre + _DISC], WHITE)
    pen.circle(centre, _RADIUS, "visible")
    pen.text(centre - 1j * _NUMBER_DROP, str(target.item), LARGE_LETTERING, align=0.5)


def _thickest_spots(rings: Sequence[Points]) -> list[complex]:
    """Return the centre of the largest circle in each of a part's larger cut faces."""
    faces = [shapely.make_valid(shapely.Polygon(columns(ring))) for ring in rings if len(ring) > 3]
    cut = shapely.Polygon()
    for face in faces:
        cut = cut.symmetric_difference(face.buffer(0))
    pieces = [piece for piece in shapely.get_parts(cut) if piece.area > _SMALLEST_FACE * cut.area]
    return [complex(*shapely.maximum_inscribed_circle(piece).coords[0]) for piece in pieces]
