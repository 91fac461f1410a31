"""Plain outlines that hardware and housings are drawn from."""

import math

from cadgears.geometry.outline import Arc, Line, Loop, circle, pattern, polygon, repeated

_LEAST_STRAIGHT = 1e-3
"""mm; a stadium with its centres nearer to the origin than this is drawn as a circle."""


def hexagon(across_flats: float, centre: complex = 0, angle: float = 0.0) -> Loop:
    """Return a hexagon with a corner toward `angle`."""
    corners = pattern(6, across_flats / math.cos(math.pi / 6), angle)
    return polygon([centre + corner for corner in corners])


def rectangle(low: complex, high: complex) -> Loop:
    """Return the rectangle with these two opposite corners."""
    return polygon([low, complex(high.real, low.imag), high, complex(low.real, high.imag)])


def rounded_square(half: float, corner: float) -> Loop:
    """Return a square of side 2 x `half`, with its corners rounded to the radius `corner`."""
    centre = (half - corner) * (1 + 1j)
    return repeated(
        [
            Arc(centre, centre + corner, math.pi / 2),
            Line(centre + 1j * corner, 1j * centre + 1j * corner),
        ],
        4,
    )


def stadium(centre: float, radius: float) -> Loop:
    """Return a slot shape: half circles of `radius` at x = `centre` and -`centre`, joined."""
    if centre < _LEAST_STRAIGHT:
        return circle(2 * radius)
    side = 1j * radius
    return repeated([Arc(centre, centre - side, math.pi), Line(centre + side, side - centre)], 2)
