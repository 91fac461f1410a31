"""Packs circles into rectangles."""

from collections.abc import Sequence

import numpy as np

from cadgears.geometry.numeric import Floats, Points

_TOUCH = 1e-7
"""mm; circles that overlap by less only touch."""


def pack(radii: Sequence[float], size: complex) -> list[tuple[int, complex]]:
    """Return the number of a rectangle, and a centre in it, for each circle.

    Each rectangle reaches from the origin to `size`, and must have room for the largest circle.
    The largest go first, each as far to the left as it can, in the first rectangle with room.
    """
    found: dict[int, tuple[int, complex]] = {}
    filled: list[tuple[Points, Floats]] = []
    for k in sorted(range(len(radii)), key=lambda k: -radii[k]):
        for number in range(len(filled) + 1):
            if number == len(filled):
                filled.append((np.zeros(0, complex), np.zeros(0)))
            centres, taken = filled[number]
            if (place := _leftmost(centres, taken + radii[k], radii[k], size)) is not None:
                filled[number] = np.append(centres, place), np.append(taken, radii[k])
                found[k] = number, place
                break
        else:
            raise ValueError(f"a circle of radius {radii[k]:g} does not fit into {size}")
    return [found[k] for k in range(len(radii))]


def _leftmost(centres: Points, apart: Floats, radius: float, size: complex) -> complex | None:
    """Return the leftmost centre for a circle of `radius` in the rectangle, or None.

    `apart` is the least distance from each of the `centres` already placed. The leftmost circle
    touches two things, edges or other circles, so only such places are tried.
    """
    low, high = radius * (1 + 1j), size - radius * (1 + 1j)
    places = [np.array([low, complex(low.real, high.imag)])]
    for level in (low.imag, high.imag):
        places.append(centres.real + _leg(apart, level - centres.imag) + 1j * level)
    for side in (1j, -1j):
        places.append(low.real + 1j * centres.imag + side * _leg(apart, low.real - centres.real))
    between = centres - centres[:, None]
    a, b = np.nonzero((np.abs(between) < apart + apart[:, None]) & (between != 0))
    span = np.abs(between[a, b])
    along = (span**2 + apart[a] ** 2 - apart[b] ** 2) / (2 * span)
    places.append(centres[a] + between[a, b] / span * (along + 1j * _leg(apart[a], along)))

    every = np.concatenate(places)
    margins = np.array(
        [(every - low).real, (every - low).imag, (high - every).real, (high - every).imag]
    )
    every = every[margins.min(axis=0) > -_TOUCH]
    every = every[(np.abs(every[:, None] - centres) > apart - _TOUCH).all(axis=1)]
    return complex(every[np.lexsort((every.imag, every.real.round(6)))[0]]) if len(every) else None


def _leg(hypotenuse: Floats, other: Floats) -> Floats:
    """Return the remaining side of right triangles, or 0 where there is none."""
    return np.asarray(np.sqrt(np.maximum(hypotenuse**2 - other**2, 0)))
