"""The dowels that keep the pieces of a split shaft in phase, and the screw that joins them."""

import math
from dataclasses import replace

from cadgears.catalog.fasteners import dowel, dowel_diameters, screw_sizes
from cadgears.hardware.common_sizes import SMALLEST_SCREW
from cadgears.hardware.screws import HEAD_SINK, Thread
from cadgears.hardware.through_bolts import head_recess, through_bolts
from cadgears.stages.pin.camshaft import Camshaft, ShaftDowels, ShaftSection

_DOWEL_FLOOR = 0.5
"""mm; between the end of a dowel's hole and the end of its section. A judgement."""
_DOWEL_OVER_SCREW = 0.7
"""The slimmest dowel that is accepted in order to make room for a screw, as a share of the screw's
diameter. A judgement."""
_THICKEST_DOWEL = 0.4
"""A dowel's largest diameter, over half the width of the narrowest section that it passes. A
judgement."""
_ALWAYS_THIN_ENOUGH = 2
"""mm; dowels up to this diameter are exempt from `_THICKEST_DOWEL`."""
_DEEPEST_DOWEL = 4
"""How far a dowel goes into an end piece at most, in its own diameters. A judgement."""
_LENGTH_RANGE = 3
"""mm; by how much a stock dowel may be shorter than its holes allow. A judgement."""
_RADIUS_STEPS_PER_MM = 20
"""The dowels' distance from the axis is rounded down to 0.05 mm."""
_SHAFT_OVER_SCREW = 4
"""The journal's diameter over that of the largest screw down its axis. A judgement."""
_SPARE_THREAD = 2
"""How far that screw may go beyond the thread that it needs, in its own diameters. A judgement."""


def with_dowels(shaft: Camshaft) -> Camshaft | None:
    """Return the shaft with its dowels, or None if they do not fit.

    A solid shaft also gets a screw down its axis, if there is room for one.
    """
    largest = max(shaft.shaft_bearing.bore / _SHAFT_OVER_SCREW, SMALLEST_SCREW)
    sizes = [] if shaft.hole else [s for s in screw_sizes().values() if s.diameter <= largest]
    for size in reversed(sizes):
        if dowels := _dowels(shaft, size.clearance_hole, least=_DOWEL_OVER_SCREW * size.diameter):
            thread = Thread(size, "tapped", replace(shaft.process, material=shaft.material))
            if screwed := _screwed(shaft, dowels, thread):
                return screwed
    dowels = _dowels(shaft, shaft.hole, least=0.0)
    return replace(shaft, dowels=dowels) if dowels else None


def _dowels(shaft: Camshaft, hole: float, least: float) -> ShaftDowels | None:
    """Return the thickest dowels that pass through every piece, or None if none fit.

    They stand beside a `hole` of that diameter on the axis, and are at least `least` mm thick.
    """
    wall = shaft.process.backed_wall
    play = max(shaft.process.press_allowance, 0.0)
    first = next(s for s in reversed(shaft.pieces[0].sections) if s.kind != "collar")
    last = next(s for s in shaft.pieces[-1].sections if s.kind != "collar")
    sections = (s for piece in shaft.pieces for s in piece.sections)
    passed = [s for s in sections if first.bottom <= s.bottom and s.top <= last.top]
    # The dowels lie on the Y axis, so find how far along it all the sections have material.
    half_width = min(
        math.sqrt(max(s.radius**2 - s.centre.real**2, 0)) - abs(s.centre.imag) for s in passed
    )
    thickest = max(_THICKEST_DOWEL * half_width, _ALWAYS_THIN_ENOUGH)
    for diameter in reversed(dowel_diameters()):
        if not least <= diameter <= thickest:
            continue
        furthest = half_width - wall - (diameter + play) / 2
        radius = math.floor(_RADIUS_STEPS_PER_MM * furthest) / _RADIUS_STEPS_PER_MM
        # On a cam that stands far off the axis, the nearest edge does not lie along Y.
        to_edge = min(s.radius - abs(1j * radius - s.centre) for s in passed)
        if to_edge - diameter / 2 < wall / 2:
            continue
        inner_wall = radius - (diameter + play + hole) / 2
        if shaft.set_screw:
            near, far = shaft.set_screw.pocket
            to_pocket = math.hypot(near.real, max(radius - far.imag, 0))
            inner_wall = min(inner_wall, to_pocket - diameter / 2)
        if inner_wall >= wall:
            dowels = _longest_dowels(shaft, diameter, radius, first, last)
            if dowels.grip >= diameter / 2:
                return dowels
    return None


def _longest_dowels(
    shaft: Camshaft, diameter: float, radius: float, first: ShaftSection, last: ShaftSection
) -> ShaftDowels:
    """Return the longest dowels of this `diameter` that end in the sections `first` and `last`."""
    end_float = shaft.process.end_float
    lower_joint, upper_joint = shaft.pieces[0].top, shaft.pieces[-1].bottom
    lowest = max(first.bottom + _DOWEL_FLOOR, lower_joint - _DEEPEST_DOWEL * diameter)
    highest = min(last.top - _DOWEL_FLOOR, upper_joint + _DEEPEST_DOWEL * diameter)
    longest = highest - lowest - end_float
    shortest = max(longest - _LENGTH_RANGE, (longest + upper_joint - lower_joint) / 2)
    pin = dowel(diameter, shortest, longest, prefer_long=True)
    # If the stock pin is shorter than the room for it, shorten the end that is held deeper.
    below, above = lower_joint - lowest, highest - upper_joint
    short = longest - pin.length
    bottom = lowest + end_float / 2 + min(max((below - above + short) / 2, 0), short)
    grip = min(lower_joint - bottom, bottom + pin.length - upper_joint)
    return ShaftDowels(pin, radius, bottom=round(bottom, 6), grip=grip)


def _screwed(shaft: Camshaft, dowels: ShaftDowels, thread: Thread) -> Camshaft | None:
    """Return the shaft with those dowels and a screw down its axis, or None if none fits.

    The head sinks into the front journal, above the dowels.
    """
    size = thread.size
    if head_recess(size) / 2 + shaft.process.backed_wall > shaft.input_mount.journal_radius:
        return None
    lowest_head = dowels.bottom + dowels.pin.length + _DOWEL_FLOOR
    highest_head = shaft.pieces[-1].top - size.head_height - HEAD_SINK
    start = shaft.pieces[0].top
    lowest_tip = start - thread.engagement - _SPARE_THREAD * size.diameter
    bolts = through_bolts(thread, (lowest_head, highest_head), start, lowest_tip)
    return replace(shaft, dowels=dowels, screw=bolts.at([0j])) if bolts else None
