"""How far a slab turns about its origin before one of the round pins beside it stops it."""

import math
from typing import NamedTuple

import numpy as np

from cadgears.geometry.numeric import Floats, Mask, Points, bisect, cis
from cadgears.verify.slab import CHORD, TOUCH, Slab

_LONGEST_STEP = 0.05
"""Radians; the longest step of Newton's method, so that it cannot step over a tooth."""
_SETTLED = 1e-6
"""Radians; a shorter step ends the search."""
_MOST_STEPS = 12
"""A track that goes on turning for this many of the longest steps counts as free."""
_CLOSING = 1e-3
"""mm per radian; a pin that nears the wall more slowly only slides along it."""
_SPARE = 1.02
"""The factor on the linear estimate of how far to turn back, to cover the wall's curvature."""
_HALVINGS = 14
"""The bisection steps in the search for the last clear turn, if the linear estimate fails."""


class _Gaps(NamedTuple):
    """The `distance` of each pin's centre from the wall, and its `closing` in mm per radian."""

    distance: Floats
    closing: Floats

    def steps(self, radius: float) -> Floats:
        """Return the further turn at which each pin would sink in by `TOUCH`, at its present rate.

        The search is for a slight overlap, so that the polygons' error cannot end it early.
        """
        steps = (self.distance - radius + TOUCH) / np.maximum(self.closing, _CLOSING)
        return np.where(self.closing > _CLOSING, steps, math.inf)


def free_turn(track: Slab, centres: Points, radius: float) -> Floats:
    """Return the free turn of `track` among pins of this `radius`, in radians.

    `centres` has the axes (angles, pins), and the result (lower and upper bound, direction,
    angles). A track that no pin stops turns by pi each way.
    """
    distance, closing = _gaps(track, centres, 1)
    ways = [_one_way(track, centres, radius, k, _Gaps(distance, k * closing)) for k in (1, -1)]
    return np.stack(ways, axis=1)


def _gaps(track: Slab, centres: Points, way: int) -> _Gaps:
    """Return the pins' gaps, as the track turns anticlockwise (`way` is 1) or clockwise (-1)."""
    distance, feet = track.nearest(centres)
    outward = np.divide(centres - feet, distance, out=np.zeros_like(feet), where=distance != 0)
    return _Gaps(distance, (1j * way * centres * outward.conj()).real)


def _one_way(track: Slab, centres: Points, radius: float, way: int, at_rest: _Gaps) -> Floats:
    """Return a lower and an upper bound on the track's free turn one way, at each angle."""
    turn, gaps = _first_touch(track, centres, radius, way, at_rest)
    most = np.maximum(turn, 0)

    # For the lower bound, turn back until each touching pin is clear again.
    touching = (gaps.distance < radius) & (gaps.closing > _CLOSING)
    touching[np.arange(len(turn)), gaps.steps(radius).argmin(axis=1)] = True
    rows, pins = np.nonzero(touching)
    sunk = radius + CHORD - gaps.distance[touching]
    guess = most[rows] - _SPARE * sunk / np.maximum(gaps.closing[touching], _CLOSING) - _SETTLED
    clear = _last_clear(track, centres[rows, pins], radius, way, guess, most[rows])
    least = most.copy()
    np.minimum.at(least, rows, np.where(at_rest.distance[touching] > radius + CHORD, clear, 0))
    never_stopped = turn > _MOST_STEPS * _LONGEST_STEP - _SETTLED
    return np.where(never_stopped, math.pi, [least, most])


def _first_touch(
    track: Slab, centres: Points, radius: float, way: int, at_rest: _Gaps
) -> tuple[Floats, _Gaps]:
    """Return the turn at which the first pin touches, by Newton's method, and the gaps there.

    After a step, only the pins that may be touching are measured again.
    """
    turn, gaps = np.zeros(len(centres)), _Gaps(at_rest.distance.copy(), at_rest.closing.copy())
    surely_beyond = gaps.distance.copy()
    for _ in range(_MOST_STEPS):
        step = np.clip(gaps.steps(radius).min(axis=1), -_LONGEST_STEP, _LONGEST_STEP)
        turn += step
        gaps.distance[:] -= gaps.closing * step[:, None]
        if np.abs(step).max() < _SETTLED:
            break
        # No gap changes by more than its pin has moved.
        surely_beyond -= np.abs(centres * step[:, None])
        doubtful = (surely_beyond < radius) & (np.abs(step) >= _SETTLED)[:, None]
        found = _gaps(track, (centres * cis(-way * turn)[:, None])[doubtful], way)
        gaps.distance[doubtful], gaps.closing[doubtful] = found
        surely_beyond[doubtful] = found.distance
    return turn, gaps


def _last_clear(
    track: Slab, centres: Points, radius: float, way: int, guess: Floats, most: Floats
) -> Floats:
    """Return a turn, just short of its touch, at which each of these pins is surely still clear."""

    def is_clear(pins: Points, turn: Floats) -> Mask:
        return track.nearest(pins * cis(-way * turn))[0] > radius + CHORD

    turn = np.clip(guess, 0, most)
    wrong = (guess > most) | (guess < 0) | ~is_clear(centres, turn)
    if wrong.any():
        pins = centres[wrong]
        turn[wrong] = bisect(lambda tried: is_clear(pins, tried), 0, most[wrong], _HALVINGS)
    return turn
