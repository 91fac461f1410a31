"""A small test print of pin holes, bearing seats and lobe gaps, in steps of allowance."""

from dataclasses import replace

import numpy as np

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.processes import Process
from cadgears.core.parts import SPACER_COLOUR, Part
from cadgears.geometry.numeric import Floats, Points, bisect
from cadgears.geometry.outline import Curve, Line, Loop, Segment, circle, polygon, symmetric
from cadgears.geometry.pingear import PinGear
from cadgears.geometry.shapes import Feature, Stack, hole, prism
from cadgears.hardware.coupon_sizes import (
    GAP_STEP,
    GAPS,
    LEAD_IN,
    MARK,
    SEAT_STEP,
    SEATS,
    THICKNESS,
    WALL,
)
from cadgears.hardware.kit import with_material
from cadgears.stages.pin.rims import PinSide

_CHORD_ERROR = 0.01
"""mm; how closely a window is sampled to find its width."""
_FLANK_BEYOND_PIN = 0.5
"""mm; how far to the side of the pin a window follows the flank. A judgement, like all sizes of the
windows and the tab."""
_WINDOW_BEYOND_PIN = 1.0
"""mm; the free room on each side of the pin in a window."""
_TAB_LENGTH = 1.5
"""mm; from the coupon's point to the printed pin."""
_TAB_HALF_WIDTH = 0.5
"""mm; half the width of the tab that holds the printed pin."""
_TAB_THICKNESS = 0.8
"""mm; the tab's thickness, thin enough to snap."""
_TAB_OVERLAP = 1
"""mm; how far the tab runs into the point."""
_PIN_HEIGHT = 3 * THICKNESS
"""mm; the printed pin's height, enough to hold it by one end."""
_HOLES = 6
"""The number of pin holes. Chosen so that the row reaches well past the usual allowances."""


def fit_coupon(
    process: Process, pin: float, bearing: Bearing, gear: PinGear, pins: PinSide
) -> list[Part]:
    """Return a list with the fit coupon, or an empty one if the design is not printed.

    The coupon has three rows in steps of allowance: holes for a dowel of diameter `pin`, seats for
    the `bearing`, and windows that test the clearance between a lobe's root and a ring pin.
    """
    if not process.printed:
        return []
    holes = _allowances(process.fit_step, _HOLES)
    seats = _allowances(SEAT_STEP * process.fit_step, SEATS)
    gaps = _allowances(GAP_STEP * process.fit_step, GAPS)
    windows = [_lobe_gap(gear, gap, pins.allowance / 2) for gap in gaps]
    width = 2 * float(windows[-1].points(_CHORD_ERROR).imag.max())
    depth = 2 * gear.pin_radius + gaps[-1] + pins.allowance / 2
    widest_hole, widest_seat = pin + holes[-1], bearing.diameter + seats[-1]
    hole_row = _Row(len(holes), widest_hole, widest_hole)
    seat_row = _Row(len(seats), widest_seat, widest_seat)
    gap_row = _Row(len(gaps), width, depth)
    edge, point, centres = _lay_out([hole_row, seat_row, gap_row])

    placed = [
        window.placed(np.pi / 2, at - 0.5j * depth)
        for window, at in zip(windows, centres[gap_row], strict=True)
    ]
    add: list[Feature] = [prism(edge, 0, THICKNESS, placed)]
    gauge = f"a ring pin of {2 * gear.pin_radius:g} mm"
    if not pins.held:
        gauge = "the printed pin, snapped off the point and held by its foot,"
        add += _printed_pin(gear.pin_radius, point)
    cuts = [
        hole(size + allowance, 0, THICKNESS, at, lead_in=(LEAD_IN, 0))
        for row, size, allowances in ((hole_row, pin, holes), (seat_row, bearing.diameter, seats))
        for allowance, at in zip(allowances, centres[row], strict=True)
    ]
    guide = f"""Fit coupon

Print it with the material and settings of the gearbox. Lay it as it was printed, with its point
to the left. Each row starts tightest at the left. Push from the top, and write the value of the
first step that passes into the design file.

Round holes, for a steel pin of {pin:g} mm: {_listed(holes)}
  press_allowance   the first hole that the pin can be tapped into
  hole_allowance    the first hole in which it turns freely

Bearing seats, for a {bearing.name} ({bearing.diameter:g} mm outside): {_listed(seats)}
  seat_allowance    the first seat that takes the bearing under a firm thumb

Lobe gaps, each between a root of the profile and a flat: {_listed(gaps)}
  clearance         the first gap through which {gauge} slides

That clearance only makes up for what the printer adds. For one that also allows for its scatter,
run `cadgears tune` on the design file, with that reading as --tolerances.coupon-gap.

If the last step of a row is still tight, calibrate the printer's flow or exposure first.
"""
    text = "A short test print that finds the printer's allowances"
    coupon = Part("fit_coupon", Stack(tuple(add), tuple(cuts)), text, SPACER_COLOUR, guide=guide)
    return [with_material(coupon, process)]


def _allowances(step: float, count: int) -> list[float]:
    return [round(step * k, 4) for k in range(count)]


class _Row:
    """`count` cells of one size, side by side along X, with a wall round each."""

    def __init__(self, count: int, width: float, depth: float) -> None:
        self._count = count
        self._pitch = width + WALL
        self.length = count * self._pitch + WALL
        self.height = depth + 2 * WALL

    def centres(self, y: float) -> list[complex]:
        """Return the centres of the cells, if the row's lower edge is at `y`."""
        middle = y + self.height / 2
        return [complex(WALL / 2 + (k + 0.5) * self._pitch, middle) for k in range(self._count)]


def _lay_out(rows: list[_Row]) -> tuple[Loop, complex, dict[_Row, list[complex]]]:
    """Pile the rows up along Y, the longest first, each sharing a wall with the next.

    Return the coupon's edge, the tip of the point at its left, and the centres of each row's cells.
    """
    corners = [0j]
    centres = {}
    y = 0.0
    for row in sorted(rows, key=lambda row: -row.length):
        centres[row] = row.centres(y)
        corners += [complex(row.length, y + WALL if y else 0), complex(row.length, y + row.height)]
        y += row.height - WALL
    top = corners[-1].imag
    point = complex(-MARK, top / 2)
    return polygon([*corners, 1j * top, point]), point, centres


def _lobe_gap(gear: PinGear, clearance: float, play: float) -> Loop:
    """Return the outline of a window that tests one `clearance` with a ring pin.

    One side is a root of the lobes, on the origin. The other is a flat, where the pin's socket
    would be if the pin had this radial `play` in it.
    """
    gear = replace(gear.nominal, equidistant=clearance)
    radius = gear.pin_radius

    def local(t: Floats) -> Points:
        points = gear.flank(t) - gear.root_radius
        return np.asarray(gear.side * points.real + 1j * points.imag)

    def beyond(t: Floats) -> Floats:
        return np.asarray(np.maximum(local(t).real, local(t).imag - _FLANK_BEYOND_PIN) - radius)

    last = float(bisect(beyond, 0.0, gear.tip, steps=24))

    def stretch(start: float, end: float) -> Curve:
        return Curve(lambda u: local(start + u * (end - start)).conj())

    flank = [stretch(*span) for span in gear.spans(last)]
    side = -(radius + _WINDOW_BEYOND_PIN + clearance)
    end = flank[-1].end
    near, far = complex(end.real, side), complex(2 * radius + clearance + play, side)
    half: list[Segment] = [*flank, Line(end, near), Line(near, far)]
    return Loop((*symmetric(half), Line(far, far.conjugate())))


def _printed_pin(radius: float, point: complex) -> list[Feature]:
    """Return a pin that stands off the coupon's point on a thin tab."""
    centre, root = point - radius - _TAB_LENGTH, point + _TAB_OVERLAP
    half = 1j * min(_TAB_HALF_WIDTH, radius / 2)
    tab = polygon([centre - half, root - half, root + half, centre + half])
    return [prism(circle(2 * radius, centre), 0, _PIN_HEIGHT), prism(tab, 0, _TAB_THICKNESS)]


def _listed(values: list[float]) -> str:
    return ", ".join(f"{value:g}" for value in values) + " mm"
