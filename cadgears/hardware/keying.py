"""Sections that pass torque between a shaft and a bore. Flats face +X and keyways -X."""

import cmath
import math
from functools import lru_cache

import numpy as np

from cadgears.geometry.numeric import Points
from cadgears.geometry.outline import Arc, Line, Loop, Segment, repeated, symmetric

ROUND_OVER_CUTTER = 0.6
"""An inside corner's radius over the cutter's diameter. At 0.5 the cutter would stop dead in it."""


def flatted(diameter: float, flat: float, relief: float = 0.0, flats: int = 1) -> Loop:
    """Return a circle with a flat at x = `flat`, and with two `flats` another opposite it.

    In a bore, a `relief` radius lets the cutter run past both corners, into the round wall, so
    that the whole flat stays.
    """
    radius = diameter / 2
    corner = complex(flat, math.sqrt(radius**2 - flat**2))
    half: list[Segment] = []
    start = corner
    if relief > 0:
        centre = corner - relief
        start = cmath.rect(radius, 2 * cmath.phase(centre) - cmath.phase(corner))
        half.append(Arc.between(corner, start, centre))
    face = Line(corner.conjugate(), corner)
    if flats == 2:
        side = Arc.between(start, -start.conjugate(), 0j)
        onto_next = (segment.reflected().placed(-1, 0) for segment in half)
        return repeated([face, *half, side, *onto_next], 2)
    back = Arc.between(start, start.conjugate(), 0j)
    return Loop((face, *half, back, *(segment.reflected() for segment in half)))


def keyed(diameter: float, width: float, top: float, relief: float = 0.0) -> Loop:
    """Return a circle with a key out to x = -`top`; in a bore, rounded corners lie beyond that."""
    radius, half = diameter / 2, width / 2
    foot = complex(-math.sqrt(radius**2 - half**2), half)
    corner = complex(-top, half)
    side: list[Segment] = [Arc.between(radius + 0j, foot, 0j), Line(foot, corner)]
    if relief > 0:
        side.append(Arc(corner - 1j * relief, corner, math.pi / 2))
    end = side[-1].end
    return Loop((*symmetric(side), Line(end, end.conjugate())))


def outer_radius(loop: Loop) -> float:
    """Return the greatest radius of a section."""
    return float(abs(loop.points(0.005)).max())


@lru_cache(maxsize=256)
def free_turn(shaft: Loop, bore: Loop) -> float:
    """Return how far a shaft turns in its bore, from stop to stop; infinite if nothing stops it.

    Both stay centred on the origin. The turn ends when a corner of one meets a side of the other.
    """
    own, other = _sides(shaft), _sides(bore)
    mirrored = own[::-1].conj(), other[::-1].conj()
    return sum(
        min(_to_side(inner.ravel(), outer, 1), _to_side(outer.ravel(), inner, -1))
        for inner, outer in ((own, other), mirrored)
    )


def _sides(loop: Loop) -> Points:
    """Return the starts and the ends of a loop's straight sides, less its arcs about the origin."""
    kept = (s for s in loop.segments if not (isinstance(s, Arc) and abs(s.centre) < 1e-9))
    runs = [segment.points(1e-4) for segment in kept] or [np.zeros(1, complex)]
    return np.concatenate([[run[:-1], run[1:]] for run in runs], axis=1)


def _to_side(corners: Points, sides: Points, sense: int) -> float:
    """Return the least turn that takes a corner to where a side runs in toward the origin."""
    start, along = sides[0], sides[1] - sides[0]
    foot = -(start / along).real
    room = (np.abs(corners[:, None]) ** 2 - np.abs(start + foot * along) ** 2) / np.abs(along) ** 2
    share = foot - np.sqrt(np.abs(room))
    meets = (room > 0) & (np.abs(share - 0.5) <= 0.5 + 1e-9)
    turns = (sense * np.angle((start + share * along) / corners[:, None]) + 1e-9) % math.tau
    return round(float(turns[meets].min(initial=math.inf)) - 1e-9, 12) + 0.0
