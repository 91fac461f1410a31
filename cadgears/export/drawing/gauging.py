"""How to inspect a lobed profile: by two gauge pins in opposite gaps."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from cadgears.export.drawing.walls import SAME
from cadgears.export.profiles import Profile
from cadgears.geometry.arcs import FINE
from cadgears.geometry.numeric import Points, cis
from cadgears.geometry.offset import SHARP, bends
from cadgears.geometry.polylines import spaced

_PINS = np.r_[np.arange(2, 30) / 10, np.arange(6, 20) / 2, np.arange(10, 50), np.arange(50, 205, 5)]
"""mm; the diameters that are tried: round sizes, in steps that grow with the size."""

# Rules of thumb for a measurement that a machinist can take and trust.
_THINNEST, _THICKEST = 0.1, 0.75
"""The least and the greatest diameter of a gauge pin, as shares of the pitch."""
_LEAST_PROUD = 0.02
"""How far a pin must stand above the tips for a micrometer, as a share of its diameter."""
_SEATED = math.radians(5)
"""A pin that bears this far to the side rests on the flanks, and not on the bottom of the gap."""
_WEDGED = math.radians(72)
"""A pin that bears further to the side than this is wedged, and magnifies the flanks' errors."""
_LARGER_PIN, _ON_THE_SIDES = 3, 0.25
"""The test of whether a pin on the bottom of a gap centres itself.

It does if a pin `_LARGER_PIN` times as thick would touch further from the middle than
`_ON_THE_SIDES` times the real pin's radius.
"""
_LEAST_SIZE = 1.0
"""mm; no gauge fits between pins that are closer."""
_FIRST_PIN_TURN = 1 / 7
"""The first pin's angle from +X, in turns. It keeps the dimension off the plan's centre lines."""

# The pin with the least penalty is chosen. One on the middle of the flanks has none.
_PENALTY_WEDGED, _PENALTY_ON_BOTTOM, _PENALTY_MAY_SINK = 1, 2, 3

_STEPS_PER_PITCH = 2000
"""How finely a gap is sampled."""
_ON_A_CORNER = 4 / _STEPS_PER_PITCH
"""In pitches; a pin that bears this near to a sharp corner measures only the corner."""
_PAST_THE_TIPS = 1.001
"""In pitches; the width taken for a gap, so that both of its tips belong to it."""


@dataclass(frozen=True)
class Gauging:
    """A measurement of a lobed profile by two gauge pins in opposite gaps.

    `size` is taken over the pins, or in a bore between them. It changes by `gain` times any stock
    left on the profile. `seated` pins touch both flanks, and others the bottom of the gap.
    """

    diameter: float
    centres: tuple[complex, complex]
    size: float
    gain: float
    seated: bool

    def pin_extents(self) -> list[Points]:
        """Return the rightmost, highest, leftmost and lowest point of each pin."""
        return [centre + self.diameter / 2 * 1j ** np.arange(4) for centre in self.centres]


def over_pins(profile: Profile, band: float = 0.0) -> Gauging | None:
    """Return the best measurement of a lobed profile over two gauge pins, or None if none works.

    The pins chosen stand above the tips and bear nearest to the middle of the flanks. If possible,
    they still stand above the tips when the profile is `band` mm off to either side. Sockets take
    the largest pin that reaches their bottom.
    """
    count, side = profile.repeats, -1 if profile.internal else 1
    if count < 3:
        return None
    ring = profile.loop.points(FINE)
    ring = np.r_[ring, ring[0]]
    radii, middles = np.abs(ring), (ring[1:] + ring[:-1]) / 2
    # The phase of the radius's wave, which has one period to a lobe, tells where the gaps are.
    wave = (np.abs(middles) * cis(count * np.angle(middles)) * np.angle(ring[1:] / ring[:-1])).sum()
    gap = cmath.rect(1, cmath.phase(-side * wave) / count)
    root, tip = (radii.min(), radii.max())[::side]
    pitch = math.tau * radii.mean() / count
    # Turn one gap onto +X, and drop pins of each size into it.
    ring = spaced(ring / gap, pitch / _STEPS_PER_PITCH)
    ring = ring[np.abs(np.angle(ring)) <= _PAST_THE_TIPS * math.pi / count]
    turns = zip(profile.chain, bends(profile.chain), strict=True)
    corners = np.array([np.inf, *(piece.start / gap for piece, bend in turns if abs(bend) > SHARP)])

    best: tuple[float, Gauging] | None = None
    for diameter in _PINS[(_THINNEST * pitch < _PINS) & (_THICKEST * pitch > _PINS)].tolist():
        radius = diameter / 2
        centre, touch = _dropped(ring, radius, side)
        lean = abs(cmath.phase(side * (centre - touch)))
        on_edge = np.abs(corners - touch).min() < _ON_A_CORNER * pitch
        proud = side * (centre - tip) + radius
        if proud < _LEAST_PROUD * diameter or on_edge:
            continue
        seated = lean > _SEATED
        mirrored = _dropped(ring[ring.imag * touch.imag <= 0], radius, side)[0]
        snug = abs(_dropped(ring, _LARGER_PIN * radius, side)[1].imag) > _ON_THE_SIDES * radius
        first = round(count * _FIRST_PIN_TURN) * math.tau / count
        second = first + count // 2 * math.tau / count
        centres = centre * gap * cmath.rect(1, first), centre * gap * cmath.rect(1, second)
        size = abs(centres[1] - centres[0]) + side * diameter
        # Skip a pin that touches only one flank, does not centre itself, or is too near the other.
        if abs(mirrored - centre) > SAME or not (seated or snug) or size < _LEAST_SIZE:
            continue
        gain = side * abs(centres[1] - centres[0]) / centre / math.cos(lean)
        off_middle = abs((abs(touch) - root) / (tip - root) - 0.5)
        penalty = off_middle if seated else _PENALTY_ON_BOTTOM + 1 / diameter
        penalty += _PENALTY_WEDGED * (lean > _WEDGED)
        penalty += _PENALTY_MAY_SINK * (proud < band * (1 + 1 / math.cos(lean)))
        if not best or penalty < best[0]:
            best = penalty, Gauging(diameter, centres, size, gain, seated)
    return best[1] if best else None


def _dropped(points: Points, radius: float, side: int) -> tuple[float, complex]:
    """Slide a pin along X into the gap. Return where its centre stops, and what it touches."""
    near = points[np.abs(points.imag) < radius]
    stops = side * near.real + np.sqrt(radius**2 - near.imag**2)
    return side * float(stops.max()), complex(near[stops.argmax()])
