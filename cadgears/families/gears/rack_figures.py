"""The dimensions on a rack's drawing, including the measurement over a gauge pin."""

import math
from typing import NamedTuple

import numpy as np

from cadgears.core.parts import Datum
from cadgears.families.gears.outlines import rack_outline
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.polylines import spaced

_OUTLINE_TOLERANCE = 1e-5
"""mm; how closely the outline is followed, to seat the gauge pin on it."""
_POINTS = 2000
"""Points of the outline in half a pitch."""
_LEAST_PROUD = 0.02
"""How far a gauge pin must stand above the tips, as a share of its diameter. A judgement."""
_MOST_WEDGING = 3.3
"""A gauge pin whose `wedging` is above this is a last resort, since its reading is too sensitive to
the flanks. A judgement."""


class _GaugePin(NamedTuple):
    """A pin that lies in a gap between two teeth. Heights are in mm from the pitch line."""

    diameter: float
    top: float
    contact_height: float
    wedging: float
    """How far the pin rises, in mm, for each mm of extra material on the flanks."""


def _gauge_pin(rack: Lobes, back: float) -> _GaugePin | None:
    """Return the gauge pin that stands above the tips and touches nearest to the pitch line.

    Only round diameters are tried. Returns None if none stands high enough.
    """
    floor, crest = rack.heights
    half = rack.pitch / 2
    points = rack_outline(rack, back).points(_OUTLINE_TOLERANCE)
    # Keep the outline of one tooth space in the middle of the rack.
    gap = 0.0 if rack.count % 2 == 0 else half
    points = points[(np.abs(points.imag - gap) <= half) & (points.real > floor - back / 2)]
    points = spaced(points - 1j * gap, half / _POINTS)
    step = 10.0 ** math.floor(math.log10(rack.module / 2))
    pins = []
    for diameter in (step * np.arange(1, math.ceil(rack.pitch / step))).tolist():
        # Lower the pin into the space: it rests on the point that holds its centre highest.
        near = points[np.abs(points.imag) < diameter / 2]
        rise = np.sqrt(diameter**2 / 4 - near.imag**2)
        k = (near.real + rise).argmax()
        top = float(near.real[k] + rise[k]) + diameter / 2
        if top > crest + _LEAST_PROUD * diameter and rise[k] > 0:
            wedging = diameter / 2 / float(rise[k])
            pins.append(_GaugePin(diameter, top, float(near.real[k]), wedging))
    return min(
        pins, key=lambda pin: (pin.wedging > _MOST_WEDGING, abs(pin.contact_height)), default=None
    )


def rack_figures(rack: Lobes, back: float) -> list[Datum]:
    """Return the figures for the drawing of a rack that has `back` mm of rim behind its roots."""
    floor, crest = rack.heights
    figures = [
        Datum("Pitch", f"{rack.pitch:.4f}"),
        Datum("Pitch line, from the back", back - floor),
        Datum("Tips and roots, from the back", f"{back - floor + crest:.3f}, {back:.3f}"),
    ]
    if pin := _gauge_pin(rack, back):
        name = f"Over a \u00d8{pin.diameter:.4g} pin in a gap, from the back"
        figures.append(Datum(name, pin.top + back - floor, pin.wedging))
    return figures
