"""What part and assembly drawings share: placing a section, and showing where it was cut."""

import cmath
import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from cadgears.export.drawing.paper import AXIS_OVERRUN, LARGE_LETTERING, SMALL_LETTERING
from cadgears.export.drawing.pen import Pen
from cadgears.export.drawing.views import Place, View
from cadgears.geometry.numeric import Floats, Points
from cadgears.geometry.polylines import spaced

_MOST_BEND = 2.0
"""Radians; a section that bends further at the axis would be hard to read."""
_BEND_WEIGHT = 2.0
"""A bend counts this many times as much against a section as a turn away from +X."""
_NEAR_THE_LINE = 0.15
"""The share of a view's radius, beside a cutting line, whose outline the line's end must clear."""

# Sizes on the paper, in mm, chosen by eye.
_OUTLINE_STEP = 2.0
"""Between the points at which an outline is looked at."""
_CUT_OVERRUN = 8.0
"""How far a cutting line runs on past the outline."""
_CUT_THICK_END = 5.0
_CUT_CROWDED = 26.0
"""The ends of two cutting lines that are closer than this would overlap."""
_CUT_STAGGER, _MOST_STAGGERS = 7.0, 2
"""How much further out a cutting line ends for each line that crowds it, and the most counted."""
_CUT_ARROW_INSET = 1.0
"""From the end of the cutting line to its arrow."""
_CUT_ARROW_TAIL, _CUT_ARROW_HEAD = 7.0, 3.5
_CUT_LETTER = 10.0
"""From the cutting line to the middle of its letter."""
_LEVEL_CUT_OVERRUN, _LEVEL_CUT_THICK_END = 9.0, 6.0
_LEVEL_CUT_LETTER = 4.0
"""From the end of a level cutting line to its letter, both inward and upward."""
_VIEW_LETTER_SIZE, _VIEW_LETTER_DROP = 4.5, 1.6
"""The font size of a section's or a detail's letter, and the drop from its middle to its foot."""
_PICTURE_REMARK = 4.0
"""From a pictorial view's room down to the words under it."""


def half_planes(
    angles: Iterable[float], shows: Callable[[float], set[int]], wanted: set[int]
) -> tuple[float, float]:
    """Return the angles of the right and the left half of a section, in radians.

    `shows` gives the features that a half plane cuts. Of the pairs among `angles` and their
    opposites, the result shows the most of `wanted`, and then bends the least.
    """
    turns = {round(math.remainder(angle, math.tau), 9) for angle in angles} | {0.0}
    turns |= {round(math.remainder(angle + math.pi, math.tau), 9) for angle in turns}
    shown = {angle: shows(angle) & wanted for angle in sorted(turns)}
    rights = [angle for angle in shown if math.cos(angle) > -1e-6]
    lefts = [angle for angle in shown if math.cos(angle) < 1e-6]

    def merit(pair: tuple[float, float]) -> tuple[int, float]:
        right, left = pair
        bend = abs(math.remainder(left - right - math.pi, math.tau))
        count = len(shown[right] | shown[left]) if bend < _MOST_BEND else -1
        return count, -round(_BEND_WEIGHT * bend + abs(right), 6)

    return max(((right, left) for right in rights for left in lefts), key=merit)


def cutting_line(
    pen: Pen,
    place: Place,
    view: View,
    angles: tuple[float, float],
    letter: str,
    earlier: Sequence[float] = (),
) -> None:
    """Mark a section's two half planes on a view along Z.

    An end moves outward if the marks of other sections, at the `earlier` angles, are near it.
    """
    points = np.concatenate([spaced(line, _OUTLINE_STEP / place.scale) for line in view.visible])
    for side, angle in zip((1, -1), angles, strict=True):
        along = cmath.rect(1, angle)
        turned = points / along
        near = np.abs(turned.imag) < _NEAR_THE_LINE * np.abs(turned).max()
        reach = max(float(turned.real[near].max(initial=0)), 0.0) * place.scale + _CUT_OVERRUN
        crowding = sum(abs(cmath.rect(1, x) - along) * reach < _CUT_CROWDED for x in earlier)
        end = place(0) + (reach + _CUT_STAGGER * min(crowding, _MOST_STAGGERS)) * along
        tip, looking = end - _CUT_ARROW_INSET * along, 1j * side * along
        pen.line(place(0), end, style="centre")
        pen.line(end - _CUT_THICK_END * along, end, style="frame")
        _viewing_arrow(pen, tip, looking)
        view_letter(pen, tip - _CUT_LETTER * looking, letter)


def level_cutting_line(pen: Pen, place: Place, view: View, z: float, letter: str) -> None:
    """Mark, on an axial section, the height of a level section that is seen from above."""
    low, high = map(place, view.bounds)
    for edge, inward in ((low.real, 1), (high.real, -1)):
        end = complex(edge - inward * _LEVEL_CUT_OVERRUN, place(1j * z).imag)
        pen.line(end, end + inward * _LEVEL_CUT_THICK_END, style="frame")
        _viewing_arrow(pen, end + inward * _CUT_ARROW_INSET, -1j)
        middle = end + _LEVEL_CUT_LETTER * complex(inward, 1) + 1j * _VIEW_LETTER_DROP
        view_letter(pen, middle, letter)


def _viewing_arrow(pen: Pen, tip: complex, looking: complex) -> None:
    pen.line(tip, tip - _CUT_ARROW_TAIL * looking)
    pen.arrow(tip, tip - looking, _CUT_ARROW_HEAD)


def view_letter(pen: Pen, middle: complex, letter: str) -> None:
    """Write the letter that names a section or a detail."""
    at = middle - 1j * _VIEW_LETTER_DROP
    pen.text(at, letter, _VIEW_LETTER_SIZE, align=0.5, bold=True, blank_behind=True)


def extremes(place: Place, points: Points, values: Floats) -> tuple[complex, complex]:
    """Return where on the paper the points with the least and the greatest of `values` are."""
    return place(complex(points[values.argmin()])), place(complex(points[values.argmax()]))


def axis(pen: Pen, place: Place, view: View) -> None:
    """Draw the upright centre line through a view's origin."""
    low, high = (place(1j * corner.imag) for corner in view.bounds)
    pen.line(low - 1j * AXIS_OVERRUN, high + 1j * AXIS_OVERRUN, style="centre")


def cross(pen: Pen, centre: complex, reach: float, turn: complex = 1) -> None:
    """Draw a hole's two centre lines, the first in the unit direction `turn`."""
    arms: Sequence[complex] = (reach * turn, 1j * reach * turn)
    pen.lines([[centre - arm, centre + arm] for arm in arms], "centre")


def caption(pen: Pen, at: complex, text: str) -> None:
    pen.text(at, text, LARGE_LETTERING, align=0.5, bold=True)


def picture(pen: Pen, view: View, middle: complex, room: complex, text: str) -> None:
    """Draw a pictorial view as large as its room allows."""
    scale = min(room.real / view.size.real, room.imag / view.size.imag)
    pen.lines(Place.centred(view, scale, middle).all(view.visible))
    under = middle - 1j * (room.imag / 2 + _PICTURE_REMARK)
    pen.text(under, f"{text}, not to scale", SMALL_LETTERING, align=0.5)
