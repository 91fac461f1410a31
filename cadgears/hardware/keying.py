"""Sections that pass torque between a shaft and a bore. Flats face +X and keyways -X."""

import cmath
import math
from functools import lru_cache

import numpy as np

from cadgears.geometry.numeric import Points
from cadgears.geometry.outline import Arc, Line, Loop, Segment, repeated, symmetric

ROUND_OVER_CUTTER = 0.6
"""An inside corner's radius over the cutter's diameter. At 0.5 the cutter would stop dead in it."""
_CHORD_ERROR = 0.005
"""mm; how closely a section is sampled to find its outer radius."""
_PLAY_CHORD_ERROR = 1e-4
"""mm; how closely its arcs are sampled to find its play, which is itself only hundredths of a
mm."""


def flatted(diameter: float, flat: float, relief: float = 0.0, flats: int = 1) -> Loop:
    """Return a circle with a flat at x = `flat`. If `flats` is 2, another lies opposite.

    In a bore, a `relief` radius lets the cutter run past both corners, into the round wall, so that
    the whole flat stays.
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
    """Return a circle with a key of this `width`, out to x = -`top`.

    In a bore, the keyway is deeper by `relief`, which is the radius that the cutter leaves in its
    corners.
    """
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
    return float(abs(loop.points(_CHORD_ERROR)).max())


@lru_cache(maxsize=256)
def free_turn(shaft: Loop, bore: Loop) -> float:
    """Return the radians that a shaft turns in its bore from stop to stop; infinite with no stop.

    Both stay centred on the origin. The turn ends when a corner of one meets a side of the other.
    """
    own, other = _sides(shaft), _sides(bore)
    mirrored = own[::-1].conj(), other[::-1].conj()
    return sum(
        min(_turn_to_contact(inner.ravel(), outer, 1), _turn_to_contact(outer.ravel(), inner, -1))
        for inner, outer in ((own, other), mirrored)
    )


def _sides(loop: Loop) -> Points:
    """Return the starts and the ends of a loop's sides, as two rows.

    Arcs are cut into chords. Those about the origin are left out, since they cannot stop a turn.
    """
    kept = (s for s in loop.segments if not (isinstance(s, Arc) and abs(s.centre) < 1e-9))
    runs = [segment.points(_PLAY_CHORD_ERROR) for segment in kept] or [np.zeros(1, complex)]
    return np.concatenate([[run[:-1], run[1:]] for run in runs], axis=1)


def _turn_to_contact(corners: Points, sides: Points, sense: int) -> float:
    """Return the least turn, in the direction `sense`, that brings a corner onto a side.

    Each corner moves on a circle about the origin. It can meet a side only at the point where that
    side, followed from its start, enters the circle.
    """
    start, along = sides[0], sides[1] - sides[0]
    # Places along a side are shares of its length. `foot` is the one nearest to the origin.
    foot = -(start / along).real
    foot_radius = np.abs(start + foot * along)
    half_chord_squared = (np.abs(corners[:, None]) ** 2 - foot_radius**2) / np.abs(along) ** 2
    share = foot - np.sqrt(np.abs(half_chord_squared))
    meets = (half_chord_squared > 0) & (np.abs(share - 0.5) <= 0.5 + 1e-9)
    # The 1e-9 keeps a corner that already touches from counting as a whole turn away.
    turns = (sense * np.angle((start + share * along) / corners[:, None]) + 1e-9) % math.tau
    return round(float(turns[meets].min(initial=math.inf)) - 1e-9, 12) + 0.0  # never -0.0
