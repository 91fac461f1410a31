"""The centre lines, overall sizes and gauge pins of a part's plan, and its enlarged detail."""

import cmath
import math
from collections.abc import Sequence

import numpy as np
import shapely

from cadgears.core.parts import Part
from cadgears.export.drawing import marks
from cadgears.export.drawing.callouts import Callout
from cadgears.export.drawing.gauging import Gauging
from cadgears.export.drawing.paper import AXIS_OVERRUN, HOLE_AXIS_OVERRUN, LINE, SMALL_LETTERING
from cadgears.export.drawing.pen import (
    Pen,
    number,
    width_of,
)
from cadgears.export.drawing.sheet import (
    scale_for,
    scale_text,
)
from cadgears.export.drawing.views import Place, View
from cadgears.export.drawing.walls import SIZING_CHORD
from cadgears.export.profiles import Profile
from cadgears.geometry.numeric import cis, columns, plane
from cadgears.geometry.plan import plan_of

_THREAD_ARC = cis(np.linspace(1.7, 6.4, 24))
"""The three quarters of a circle that show a thread's root, open to the upper right."""
_GAUGE_TEXT_PLACES = 21
"""How many places along its line are tried for the size over pins."""
_DETAIL = "Z"
_LEAST_ENLARGEMENT = 2.5
"""A detail's scale is at least the largest usual one within this many times the plan's."""
_DETAIL_LETTER_TURN = 0.7
"""Radians from the radial direction, which keeps a detail's letter off the gauge pins' size."""

# Sizes on the paper, in mm, chosen by eye.
_Y_LABEL_AT = 1 + 2j
"""From the top of the plan, on its axis."""
_OVERALL_DIMENSION = 14.0
"""From the plan to its overall sizes."""
_GAUGE_TEXT_MARGIN = 3.0
_DETAIL_CHORD = 0.02
_DETAIL_CAPTION, _DETAIL_LETTER_GAP = 2.0, 3.0
"""From the detail's circle to its caption, and from the circle on the plan to its letter."""


def centre_lines(
    pen: Pen, place: Place, view: View, callouts: Sequence[Callout], angles: tuple[float, float]
) -> None:
    """Draw the plan's axes, its pitch circles, and the centres and threads of its holes.

    Half of the X axis is left out where the section's cutting line, at `angles`, lies on it.
    """
    low, high = map(place, view.bounds)
    origin = place(0)
    for x, angle in zip((high.real + AXIS_OVERRUN, low.real - AXIS_OVERRUN), angles, strict=True):
        if abs(math.sin(angle)) > 1e-6:
            pen.line(origin, complex(x, origin.imag), style="centre")
    pen.text(complex(origin.real, high.imag) + _Y_LABEL_AT, "+Y", SMALL_LETTERING)
    marks.axis(pen, place, view)
    for radius in {round(abs(x.centres[0]), 3) for x in callouts if x.on_pitch_circle}:
        pen.circle(origin, radius * place.scale, "centre")
    for callout in callouts:
        if callout.centre_line:
            pen.line(*map(place, callout.centre_line), style="centre")
        for centre in callout.centres:
            turn = cmath.rect(1, cmath.phase(centre)) if callout.on_pitch_circle else 1
            marks.cross(pen, place(centre), callout.radius * place.scale + HOLE_AXIS_OVERRUN, turn)
            if callout.thread_diameter:
                pen.lines(place.all([centre + callout.thread_diameter / 2 * _THREAD_ARC]))


def overall_sizes(pen: Pen, place: Place, view: View, part: Part) -> None:
    """Dimension the outline's width under the plan, and its depth on the left."""
    low, outline = place(view.bounds[0]), plan_of(part.shape).shadow()[0]
    points = np.concatenate([piece.points(SIZING_CHORD) for piece in outline])
    for side, values, edge in ((-1j, points.real, low.imag), (-1, points.imag, low.real)):
        ends = marks.extremes(place, points, values)
        pen.measure(*ends, side, _OVERALL_DIMENSION - edge, number(float(np.ptp(values))))


def gauge_pins(pen: Pen, place: Place, view: View, gauge: Gauging, internal: bool) -> None:
    """Draw the two gauge pins, and the size over or between them.

    The size stands where it hides the least of the view and of its centre lines.
    """
    first, second = map(place, gauge.centres)
    radius = gauge.diameter / 2 * place.scale
    for centre in (first, second):
        pen.circle(centre, radius, "centre")
    step = (-radius if internal else radius) * (second - first) / abs(second - first)
    start, span = first - step, second - first + 2 * step
    text = f"M = {gauge.size:.3f}"
    axes = [np.array([-1, 1]) * turn * abs(view.size) for turn in (1, 1j)]
    drawn = shapely.MultiLineString(
        [*map(columns, place.all([*view.visible, *view.hidden, *axes]))]
    )
    half = min(0.5, (width_of(text) / 2 + _GAUGE_TEXT_MARGIN) / abs(span))

    def hides(share: float) -> float:
        under = shapely.LineString(columns(start + span * (share + np.array([-half, half]))))
        covered = under.buffer(LINE, cap_style="flat") & drawn
        return round(float(covered.length) + abs(share - 0.5), 3)

    shares: list[float] = np.linspace(half, 1 - half, _GAUGE_TEXT_PLACES).tolist()
    pen.dimension(start, start + span, text, min(shares, key=hides))


def detail(
    pen: Pen,
    place: Place,
    profile: Profile,
    pin: complex,
    gauge: Gauging | None,
    middle: complex,
    radius: float,
) -> None:
    """Draw a circle on the plan round a `pin`, and the profile in it enlarged.

    The enlargement fills a circle of `radius` round `middle`, on the paper.
    """
    pitch = math.tau * abs(pin) / profile.repeats
    scale = max(scale_for((0.5 * pitch, radius)), scale_for((1, _LEAST_ENLARGEMENT * place.scale)))
    window = shapely.Point(pin.real, pin.imag).buffer(radius / scale)
    runs = shapely.LinearRing(columns(profile.loop.points(_DETAIL_CHORD / scale))) & window
    lines = [plane(shapely.get_coordinates(run)) for run in shapely.get_parts(runs)]
    pen.lines(Place(scale, middle - scale * pin).all(lines), "visible")
    if gauge:
        pen.circle(middle, gauge.diameter / 2 * scale, "centre")
    pen.circle(middle, radius)
    marks.caption(pen, middle + 1j * (radius + _DETAIL_CAPTION), f"{_DETAIL} ({scale_text(scale)})")
    ring = place.scale * radius / scale
    pen.circle(place(pin), ring)
    outward = cmath.rect(ring + _DETAIL_LETTER_GAP, cmath.phase(pin) + _DETAIL_LETTER_TURN)
    marks.view_letter(pen, place(pin) + (-outward if profile.internal else outward), _DETAIL)
