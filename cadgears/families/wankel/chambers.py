"""The section of a working chamber, for a rotor with neither clearance nor pockets.

Angles are the shaft's, and the chamber is the one that follows the apex on +X.
"""

import math
from functools import lru_cache

import numpy as np

from cadgears.families.wankel.profiles import Bore, Rotor, envelope, envelope_steps


def stroke(bore: Bore) -> float:
    """Return the shaft's turn, in radians, from a chamber's smallest volume to its largest."""
    return math.pi * bore.apexes / (bore.apexes - 1)


def strokes(bore: Bore) -> int:
    """Return the strokes in a cycle: 4 in a bore with an even number of lobes, or else 2."""
    return 4 if bore.apexes % 2 else 2


def cycles(bore: Bore) -> float:
    """Return how many cycles the chambers of one rotor complete in a turn of the shaft."""
    return 2 * (bore.apexes - 1) / strokes(bore)


def top_dead_centre(bore: Bore) -> float:
    """Return the first angle at which the chamber is smallest, which is when it faces a waist."""
    return stroke(bore) - math.pi


@lru_cache(maxsize=64)
def _pitch_integral(bore: Bore, start: float, end: float, power: int) -> float:
    """Integrate a power of the distance from the pitch point to the bore, by Simpson's rule."""
    t = np.linspace(start, end, 1025)
    y = (np.abs(bore.trochoid.velocity(t)) + bore.shift) ** power
    return float((y[:-1:2] + 4 * y[1::2] + y[2::2]).sum() * (t[1] - t[0]) / 3)


def bore_area(bore: Bore) -> float:
    bare = math.pi * (bore.radius**2 + bore.apexes * bore.eccentricity**2)
    return bare + bore.shift * _pitch_integral(bore, 0, math.tau, 1) - math.pi * bore.shift**2


@lru_cache(maxsize=16)
def _bare_rotor(bore: Bore) -> tuple[float, float]:
    """Return the area and the perimeter of the envelope of the bare trochoid."""
    points = envelope(bore, np.linspace(0, bore.mid_flank, 4097))[0]
    area = bore.apexes * float((points[:-1].conj() * points[1:]).imag.sum())
    return area, 2 * bore.apexes * float(envelope_steps(bore)[0].sum())


def rotor_area(bore: Bore, clearance: float = 0.0) -> float:
    bare, perimeter = _bare_rotor(bore)
    offset = Rotor(bore, clearance).offset
    return bare + offset * perimeter + math.pi * offset**2


def areas(bore: Bore, angles: list[float]) -> list[float]:
    """Return the chamber's area in mm2 at each angle.

    Each seal lies on a line through the pitch point, so the chamber differs from the mean of all
    by the area that those lines sweep.
    """
    n = bore.apexes
    base = (bore_area(bore) - rotor_area(bore) - _pitch_integral(bore, 0, math.tau, 2) / 2) / n
    return [base + _pitch_integral(bore, q / n, (q + math.tau) / n, 2) / 2 for q in angles]


def extremes(bore: Bore) -> tuple[float, float]:
    """Return a chamber's least and greatest area, in mm2."""
    least, most = areas(bore, [top_dead_centre(bore), top_dead_centre(bore) + stroke(bore)])
    return least, most


def clearance_area(rotor: Rotor) -> float:
    """Return the area that the clearance adds to each chamber."""
    bore = rotor.bore
    return (rotor_area(bore) - rotor_area(bore, rotor.clearance)) / bore.apexes
