"""How far the output can turn before a ball is pinched, from the equations of the races.

A loose ball moves along the radius too, to where its three flanks leave it most room. For each
such offset the rest is a plane problem on the unrolled ball circle. A *phase* is the argument of
the outer track's sine at a ball's place.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cadgears.families.ball.profiles import Track
from cadgears.families.ball.sleeves import SPLIT, Sleeves
from cadgears.geometry.numeric import Floats

_MARGIN = 1.05
"""A safety factor on the play, for the offsets and input angles between those that are tried."""
_GRIP = 0.03
"""mm; a ball that would be pinched by less than this squeezes through."""
_UNSURE = 0.01
"""mm; an allowance for the error with which a race is measured."""
_TURNS = np.r_[0, np.geomspace(1e-3, 1, 24)]
"""The turns that bracket a ball's first pinch, as shares of half a period."""
_OFFSETS = np.linspace(-0.96, 0.96, 9)
"""The places along the radius at which a loose ball is tried, as shares of the clearance."""
_FLANK_POINTS, _RIDGE_POINTS = 200, 40
"""How finely a ball's path is sampled up a flank, and round a ridge."""
_FLOAT_PHASES = 181
"""At how many places in a period a ball's end float is worked out."""


@dataclass(frozen=True)
class _Flank:
    """One flank of a race, cut across the track: an arc of radius `race`.

    Its normals have radial parts from `low` to `high`, and a ball bears on it over `share` of its
    travel.
    """

    race: float
    low: float
    high: float
    share: float = 1.0

    def room(self, ball: float, offset: float) -> float:
        """Return how far a ball that is `offset` outward can move toward the flank."""
        wanted = offset / max(self.race - ball, 1e-12)
        outward = min(max(wanted, self.low), self.high)
        aside = min(abs(self.race * outward - offset), ball)
        return max(self.race * math.sqrt(1 - outward**2) - math.sqrt(ball**2 - aside**2), 0.0)

    def floor(self, track: Track, room: float, runs: Floats) -> Floats:
        """Return the lowest z of the ball's centre, at distances `runs` from a valley."""
        return np.asarray(np.interp(runs, *_lowest_path(self, track, room)))


@lru_cache(maxsize=64)
def _lowest_path(flank: _Flank, track: Track, room: float) -> tuple[Floats, Floats]:
    """Return the lowest path of a ball's centre, as distances from a valley and heights.

    The ball follows the flank, and then rolls over any ridge.
    """
    centre = np.linspace(0, flank.share * track.half_pitch, _FLANK_POINTS)
    lead = np.arctan(track.slope(centre))
    down = np.sin(lead) - 1j * np.cos(lead)
    path = track.radius * centre + 1j * track.height(centre) + room * down
    if flank.share < 1:
        depth = flank.race * math.sqrt(1 - min(max(0, flank.low), flank.high) ** 2) - room
        over = 1j * np.exp(1j * np.linspace(lead[-1], 0, _RIDGE_POINTS)[1:])
        path = np.concatenate([path, path[-1] + max(depth, 0) * (down[-1] + over)])
    return path.real.copy(), path.imag.copy()


def _runs(track: Track, phase: Floats) -> Floats:
    """Return how far round the ball circle each phase is from the nearest valley."""
    return np.abs((phase - math.pi / 2) % math.tau - math.pi) * (track.radius / track.periods)


@lru_cache(maxsize=256)
def _flanks(sleeves: Sleeves) -> tuple[_Flank, _Flank, _Flank]:
    """Return the flanks of the inner cam, the outer cam and a slot, each where it is narrowest."""
    race, deepest = sleeves.race_radius, math.sqrt(1 - SPLIT**2)
    rims = {name: math.cos(angle) for name, angle in sleeves.contact_angles.items()}
    inner = _Flank(race, -deepest, -rims["inner_cam"], sleeves.inner_share)
    slot = _Flank(race, *map(sleeves.slot_outward, sleeves.slotted))
    if sleeves.caged:
        return inner, _Flank(race, rims["outer_cam"], deepest, sleeves.outer_share), slot
    if sleeves.surface != "exact":
        return inner, _Flank(race + sleeves.allowance, 0, 0, sleeves.outer_share), slot
    slopes = [0, sleeves.crossings.outer.steepest]
    low, high = (sleeves.outer_race.outward(radius, slopes) for radius in sleeves.middle)
    return inner, _Flank(race, float(low.max()), float(high.min()), sleeves.outer_share), slot


def phases(sleeves: Sleeves, samples: int = 120) -> Floats:
    """Return the balls' phases through one cycle, with a row for each input angle.

    Balls that move in step share one column.
    """
    places = sleeves.crossings.phases
    angles = max(4, math.ceil(samples / places))
    return math.tau * (np.arange(angles)[:, None] / angles + np.arange(places)) / places


def free_turn(sleeves: Sleeves, phase: Floats, side: int) -> Floats:
    """Return how far each ball lets the output turn one way; infinite if it does not stop it."""
    crossings, ball, clearance = sleeves.crossings, sleeves.ball_radius, sleeves.process.clearance
    inner, outer, slot = _flanks(sleeves)
    most = math.pi / max(crossings.outer.periods, crossings.inner.periods)
    turns = most * _TURNS
    on_outer = phase[..., None] + side * crossings.outer.periods * turns
    on_inner = math.pi - phase if crossings.opposite else phase
    on_inner = on_inner[..., None] + side * crossings.inner.periods * turns
    # Half a period on, a lower flank is an upper one turned over.
    shifts = (0, math.pi) if sleeves.caged else (0,)
    outer_runs = _runs(crossings.outer, np.add.outer(shifts, on_outer))
    inner_runs = _runs(crossings.inner, np.add.outer(shifts, on_inner + math.pi))
    result = np.zeros(phase.shape)
    # For each radial offset, find the turn at which the two cams first pinch the ball, and add the
    # slot's play. The ball takes the offset that allows most.
    for offset in clearance * _OFFSETS if clearance else [0.0]:
        below, above = outer.room(ball, offset), inner.room(ball, offset)
        pinch = outer.floor(crossings.outer, below, outer_runs)
        pinch = (pinch + inner.floor(crossings.inner, above, inner_runs)).max(axis=0)
        first = (pinch[..., 1:] > 0).argmax(axis=-1)[..., None]
        before, after = (np.take_along_axis(pinch, first + k, -1)[..., 0] for k in (0, 1))
        share = np.clip(before / np.minimum(before - after, -1e-300), 0, 1)
        turn = turns[first[..., 0]] + share * np.diff(turns)[first[..., 0]]
        turn += slot.room(ball, offset) / (sleeves.radius + offset)
        result = np.maximum(result, np.where(pinch.max(axis=-1) > _GRIP, turn, math.inf))
    return result


@lru_cache(maxsize=256)
def backlash(sleeves: Sleeves) -> float:
    """Return the output's greatest free turn with the cams held, in radians."""
    grid = phases(sleeves)
    # The other way is the mirror image, in which a phase becomes half a turn less that phase.
    ways = free_turn(sleeves, np.stack([grid, math.pi - grid]), 1).min(axis=-1)
    found = _MARGIN * float(ways.sum(axis=0).max())
    return found if sleeves.process.clearance or sleeves.allowance or math.isinf(found) else 0.0


def ball_float(sleeves: Sleeves) -> float:
    """Return the most that a ball can move along the axis in the inner cam's groove."""
    flank, track = _flanks(sleeves)[0], sleeves.crossings.inner
    phase = np.linspace(0, math.tau, _FLOAT_PHASES)
    room = flank.room(sleeves.ball_radius, 0.0) + _UNSURE / math.sqrt(1 - flank.high**2)
    ends = flank.floor(track, room, _runs(track, np.stack([phase, phase + math.pi]))).sum(axis=0)
    return _MARGIN * float(-ends.min())
