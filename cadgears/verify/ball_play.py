"""How far an output turns when free balls carry the torque, measured on the parts as built.

A loose ball settles wherever it finds most room, so its free turn is the answer to a search in
four unknowns: its centre and the output's angle. Each round finds the nearest point of every part
and solves the linear programme that keeps the ball clear of all the points found so far.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import bsr_array

from cadgears.core.claims import Contact, Drivetrain
from cadgears.core.mechanism import Mechanism
from cadgears.geometry.numeric import Floats, cis, columns, plane
from cadgears.verify import balls
from cadgears.verify.scene import Scene

_ROUNDS = 30
"""The most rounds of a search."""
_SETTLED = 2e-4
"""mm; a search ends when the output moves, and the ball overlaps, by less than this."""
_PENALTY = 1e3
"""The cost of a mm of overlap in the linear programme, in mm of the output's travel."""
_SETTLED_AT_LAST = 50 * _SETTLED
"""mm; the looser limit that ends a search in its last round, to get at least a rough answer."""
_SEARCHES_PER_ANGLE = 2.5
"""The number of one-ball searches allowed for each angle that is asked for; chosen for speed."""
_LEAST_SHARE, _MOST_SHARE = 1 / 12, 1 / 2
"""The least and the most angles that are searched, as shares of the number asked for."""
_SHORTEST_FIRST_STEP = 0.02
"""mm; so that a search gets under way even where no backlash is expected."""
_LONGEST_STEP = 1 / 4
"""In ball radii; over a longer step the contacts are too far from plane."""
_SHRINK, _GROW = 0.5, 1.3
"""The factors on the limit of a step, after one that turned back and after one that did not."""
_HOPELESS_FACTOR, _HOPELESS_MARGIN = 1.2, 0.01
"""A ball is dropped once its turn passes the least so far by this factor, plus this many mm."""
_TURN = 3
"""The column of the unknowns that holds the output's turn. The ball's x, y and z come before it."""


class BallLink(NamedTuple):
    """The balls' contact with a part, which turns by `gain` times the output's angle: 1 or 0."""

    contact: Contact
    gain: float


def ball_play(mechanism: Mechanism, drivetrain: Drivetrain, count: int) -> Floats:
    """Return a lower and an upper bound on the output's backlash in radians, with the cams held.

    A ball's search is slow, so the `count` of angles is shared out among the balls.
    """
    contacts = drivetrain.contacts
    driven = drivetrain.output.member
    per_ball = round(_SEARCHES_PER_ANGLE * count) // len(contacts[0].followers)
    angles = max(int(_LEAST_SHARE * count), min(per_ball, int(_MOST_SHARE * count)))
    scene = Scene(mechanism, mechanism.angles(angles | 1))  # an odd number
    for contact in contacts:
        scene.z[:, scene.index[contact.track]] += contact.lift
    links = [BallLink(contact, float(contact.track.member == driven)) for contact in contacts]
    turn, error = free_turns(scene, links, drivetrain.backlash or 0.0).sum(axis=1)
    return np.array([(turn - error).max(), (turn + 2 * error).max()]).clip(0, math.pi)


def free_turns(scene: Scene, links: Sequence[BallLink], expected: float) -> Floats:
    """Return the output's free turn and its error, each as (directions, angles), in radians.

    `expected` is the expected backlash, and only sets the length of the first steps.
    """
    contact = links[0].contact
    followers = [scene.index[leaf] for leaf in contact.followers]
    # There is one search for each direction, angle and ball.
    way, row, ball = (at.ravel() for at in np.indices((2, len(scene.angles), len(followers))))
    ball = np.array(followers)[ball]
    arm = float(np.abs(scene.centre[row, ball]).max())
    # The unknowns: x, y and z of the ball, and the output's turn as a length at `arm`.
    state = np.column_stack([columns(scene.centre[row, ball]), scene.z[row, ball], 0.0 * row])
    longest = _LONGEST_STEP * contact.radius
    limits = np.full(state.shape, np.clip(expected * arm / 2, _SHORTEST_FIRST_STEP, longest))
    step: Floats = np.zeros(state.shape)
    points = np.empty((len(row), 0, 3))
    result = np.array([np.full((2, len(scene.angles)), value) for value in (math.inf, 0.0)])
    for number in range(1, _ROUNDS + 1):
        # Each track's point nearest to the ball becomes one more constraint.
        found = [_nearest(scene, link, row, state, arm) for link in links]
        points = np.concatenate([points, np.stack(found, axis=1)], axis=1)
        gains = np.tile([link.gain for link in links], number)
        errors = np.tile([balls.error_of(link.contact.track.part.shape) for link in links], number)
        slopes, room = _linearised(points, gains, state, arm)
        room += errors - contact.radius
        # Take the best step. Its limit shrinks for each unknown that has reversed.
        before = step
        sign = 1 - 2 * way
        step, forces = _best_steps(slopes, room, limits, sign)
        state += step
        limits = np.minimum(limits * np.where(step * before < 0, _SHRINK, _GROW), longest)

        # Any one ball that has settled bounds the turn, and those beyond that can be dropped.
        error = forces @ errors
        residual = np.maximum(np.abs(step[:, _TURN]), -room.min(axis=1))
        turn = (sign * state[:, _TURN] - error) / arm
        allowed = _SETTLED if number < _ROUNDS else _SETTLED_AT_LAST
        settled = (forces > 0).any(axis=1) & (residual < allowed)
        np.minimum.at(result[0], (way[settled], row[settled]), turn[settled])
        best = settled & (turn == result[0, way, row])
        result[1, way[best], row[best]] = error[best] / arm
        kept = ~settled & (turn < result[0, way, row] + 2 * residual / arm)
        kept &= turn < _HOPELESS_FACTOR * np.abs(result[0, way, row]) + _HOPELESS_MARGIN / arm
        if not kept.any():
            break
        way, row, state, step, limits, points = (
            at[kept] for at in (way, row, state, step, limits, points)
        )
    return result


def _turned(points: Floats, angle: Floats) -> Floats:
    """Return (..., 3) points, turned about Z."""
    return np.concatenate([columns(plane(points) * cis(angle)), points[..., 2:3]], axis=-1)


def _nearest(scene: Scene, link: BallLink, row: Floats, state: Floats, arm: float) -> Floats:
    """Return the part's nearest point to each ball, as it lay before the output was turned."""
    leaf = link.contact.track
    at = (row.astype(int), scene.index[leaf])
    origin = np.column_stack([columns(scene.centre[at]), scene.z[at]])
    angle = np.angle(scene.turn[at])
    flip = np.array([1, -1, -1]) if leaf.place.flipped else 1
    centres = _turned(state, -link.gain * state[:, _TURN] / arm)
    own = _turned(centres - origin, -angle) * flip
    return np.asarray(_turned(balls.nearest(leaf.part.shape, own) * flip, angle) + origin)


def _linearised(points: Floats, gains: Floats, state: Floats, arm: float) -> tuple[Floats, Floats]:
    """Return how each point's distance from its ball grows with each unknown, and that distance."""
    now = _turned(points, gains * state[:, _TURN:] / arm)
    away = state[:, None, :3] - now
    distance = np.linalg.norm(away, axis=2)
    normal = away / distance[..., None]
    turning = -gains * (plane(now).conj() * plane(normal)).imag / arm
    return np.concatenate([normal, turning[..., None]], axis=2), distance


def _best_steps(
    slopes: Floats, room: Floats, limits: Floats, sign: Floats
) -> tuple[Floats, Floats]:
    """Solve all the balls' programmes as one. Return the steps, and the force on each point."""
    count = len(room)
    # A fifth unknown is the ball's overlap, which keeps each programme feasible.
    blocks = -np.concatenate([slopes, np.ones((*room.shape, 1))], axis=2)
    matrix = bsr_array((blocks, np.arange(count), np.arange(count + 1)))
    cost = np.column_stack([np.zeros((count, 3)), -sign, np.full(count, _PENALTY)])
    low, high = (np.c_[-limits, np.zeros(count)], np.c_[limits, np.full(count, np.inf)])
    answer = linprog(cost.ravel(), matrix, room.ravel(), bounds=np.c_[low.ravel(), high.ravel()])
    return answer.x.reshape(count, 5)[:, :4], -answer.ineqlin.marginals.reshape(room.shape)
