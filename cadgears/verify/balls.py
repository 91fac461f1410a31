"""Distances and free travel between balls, taken as true spheres, and the other parts."""

from typing import NamedTuple

import numpy as np

from cadgears.core.parts import Leaf
from cadgears.geometry.numeric import Floats, Mask, columns, plane
from cadgears.geometry.shapes import Sculpted, Shape, Sphere, Stack
from cadgears.verify import spatial
from cadgears.verify.clashes import distance_from
from cadgears.verify.scene import Pairing
from cadgears.verify.sections import slabs
from cadgears.verify.slab import TOUCH


class _Balls(NamedTuple):
    """The balls of a pairing, with their `centres` in the own frame of the `other` part."""

    centres: Floats
    radius: float
    other: Leaf
    sense: int
    """The way along that frame's Z, +1 or -1, in which the balls move as the firsts rise."""


def involved(pairing: Pairing) -> bool:
    """Whether either side of a pairing is a ball."""
    return any(isinstance(at[0].part.shape, Sphere) for at in (pairing.firsts, pairing.seconds))


def error_of(shape: Shape) -> float:
    """Return the most by which a distance to the shape may be wrong."""
    return spatial.TOLERANCE if isinstance(shape, Sculpted) else TOUCH


def overlaps(pairing: Pairing) -> Mask:
    """Whether the ball overlaps the other part, at each place of a pairing."""
    centres, radius, other, _ = _balls_of(pairing)
    found, error = distance_from(other.part.shape, centres)
    return np.asarray((found < radius - error) & pairing.distinct)


def travel(pairing: Pairing, side: int) -> Floats:
    """Return how far the firsts can move up (+1) or down (-1) before they meet the seconds."""
    centres, radius, other, sense = _balls_of(pairing)
    shape, points = other.part.shape, centres.reshape(-1, 3)
    radius -= error_of(shape)
    if isinstance(shape, Sculpted):
        found = spatial.travel(shape, points, radius, sense * side)
    elif isinstance(shape, Sphere):
        ahead = -sense * side * points[:, 2]
        found = _travel_to(np.abs(plane(points)), ahead, radius + shape.diameter / 2)
    else:
        found = _travel_to_stack(shape, points, radius, sense * side)
    return np.where(pairing.distinct, found.reshape(centres.shape[:-1]), np.inf)


def nearest(shape: Shape, points: Floats) -> Floats:
    """Return the nearest point of a part to each of (n, 3) points outside it."""
    if isinstance(shape, Sculpted):
        return spatial.nearest(shape, points)
    feet = []
    for slab in slabs(shape):
        apart, rim = slab.nearest(plane(points))
        level = np.clip(points[:, 2], slab.bottom, slab.top)
        feet.append(np.column_stack([columns(np.where(apart > 0, rim, plane(points))), level]))
    best = np.linalg.norm(np.array(feet) - points, axis=2).argmin(axis=0)
    return np.asarray(np.array(feet)[best, np.arange(len(points))])


def _balls_of(pairing: Pairing) -> _Balls:
    """Return the balls of a pairing in the other part's frame, whichever side they are on."""
    sense = 1
    if not isinstance(pairing.firsts[0].part.shape, Sphere):
        sense = -1
        back = pairing.turn.conj()
        pairing = Pairing(
            firsts=pairing.seconds,
            seconds=pairing.firsts,
            shift=-pairing.shift * back,
            turn=back,
            rise=-pairing.rise,
            distinct=pairing.distinct,
        )
    ball, other = pairing.firsts[0].part.shape, pairing.seconds[0]
    assert isinstance(ball, Sphere)
    sense = -sense if other.place.flipped else sense
    return _Balls(pairing.centres(), ball.diameter / 2, other, sense)


def _travel_to_stack(shape: Stack, points: Floats, radius: float, side: int) -> Floats:
    """Return how far balls at `points` move up (+1) or down (-1) before they touch a stack."""
    least = np.full(len(points), np.inf)
    for slab in slabs(shape):
        near = slab.annulus.comes_within(plane(points), radius)
        if near.any():
            across = np.maximum(slab.nearest(plane(points[near]))[0], 0)
            ahead = side * ((slab.bottom if side > 0 else slab.top) - points[near, 2])
            least[near] = np.minimum(least[near], _travel_to(across, ahead, radius))
    return least


def _travel_to(across: Floats, ahead: Floats, radius: float) -> Floats:
    """Return how far a ball moves until it touches points `across` mm aside and `ahead` mm on."""
    sink = np.sqrt(np.maximum(radius**2 - across**2, 0))
    return np.where((across < radius) & (ahead > 0), np.maximum(ahead - sink, 0), np.inf)
