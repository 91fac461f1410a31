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


def fit_coupon(
    process: Process, pin: float, bearing: Bearing, gear: PinGear, pins: PinSide
) -> list[Part]:
    """Return the coupon for a dowel of diameter `pin`, a bearing and a mesh; none if machined."""
    if not process.printed:
        return []
    step = process.fit_step
    holes, seats, gaps = (
        [round(size * k, 4) for k in range(count)]
        for size, count in ((step, 6), (SEAT_STEP * step, SEATS), (GAP_STEP * step, GAPS))
    )
    windows = [_lobe_gap(gear, gap, pins.allowance / 2) for gap in gaps]
    width = 2 * float(windows[-1].points(0.01).imag.max())
    depth = 2 * gear.pin_radius + gaps[-1] + pins.allowance / 2
    rows = sorted(
        [
            _Row("pin holes", len(holes), pin + holes[-1], pin + holes[-1]),
            _Row("bearing seats", len(seats), *[bearing.diameter + seats[-1]] * 2),
            _Row("lobe gaps", len(gaps), width, depth),
        ],
        key=lambda row: -row.length,
    )
    corners, spots, y = [0j], {}, 0.0
    for row in rows:
        spots[row.name] = row.centres(y)
        corners += [complex(row.length, y + WALL * (y > 0)), complex(row.length, y + row.reach)]
        y += row.reach - WALL
    top = corners[-1].imag
    edge = polygon([*corners, 1j * top, complex(-MARK, top / 2)])
    placed = [
        window.placed(np.pi / 2, at - 0.5j * depth)
        for window, at in zip(windows, spots["lobe gaps"], strict=True)
    ]
    add: list[Feature] = [prism(edge, 0, THICKNESS, placed)]
    gauge = f"a ring pin of {2 * gear.pin_radius:g} mm"
    if not pins.held:
        gauge = "the printed pin, snapped off the point and held by its foot,"
        add += _printed_pin(gear.pin_radius, complex(-MARK, top / 2))
    cuts = [
        hole(size + allowance, 0, THICKNESS, at, (LEAD_IN, 0))
        for name, size, steps in (
            ("pin holes", pin, holes),
            ("bearing seats", bearing.diameter, seats),
        )
        for allowance, at in zip(steps, spots[name], strict=True)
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


class _Row:
    """Cells of one size, side by side along X, with a wall round each."""

    def __init__(self, name: str, count: int, width: float, depth: float) -> None:
        self.name, self._count, self._pitch = name, count, width + WALL
        self.length, self.reach = count * self._pitch + WALL, depth + 2 * WALL

    def centres(self, y: float) -> list[complex]:
        middle = y + self.reach / 2
        return [complex(WALL / 2 + (k + 0.5) * self._pitch, middle) for k in range(self._count)]


def _lobe_gap(gear: PinGear, clearance: float, play: float) -> Loop:
    """Return a window from a root, on the origin, to a flat where the pin's socket would be."""
    gear = replace(gear.nominal, equidistant=clearance)
    radius = gear.pin_radius

    def local(t: Floats) -> Points:
        points = gear.flank(t) - gear.root_radius
        return np.asarray(gear.side * points.real + 1j * points.imag)

    def beyond(t: Floats) -> Floats:
        return np.asarray(np.maximum(local(t).real, local(t).imag - 0.5) - radius)

    last = float(bisect(beyond, 0.0, gear.tip, 24))

    def stretch(start: float, end: float) -> Curve:
        return Curve(lambda u: local(start + u * (end - start)).conj())

    flank = [stretch(*span) for span in gear.spans(last)]
    side, end = -(radius + 1.0 + clearance), flank[-1].end
    near, far = complex(end.real, side), complex(2 * radius + clearance + play, side)
    half: list[Segment] = [*flank, Line(end, near), Line(near, far)]
    return Loop((*symmetric(half), Line(far, far.conjugate())))


def _printed_pin(radius: float, point: complex) -> list[Feature]:
    """Return a pin that stands off the coupon's point on a thin tab."""
    centre = point - radius - 1.5
    half = 1j * min(0.5, radius / 2)
    tab = polygon([centre - half, point + 1 - half, point + 1 + half, centre + half])
    return [prism(circle(2 * radius, centre), 0, 3 * THICKNESS), prism(tab, 0, 0.8)]


def _listed(values: list[float]) -> str:
    return ", ".join(f"{value:g}" for value in values) + " mm"
