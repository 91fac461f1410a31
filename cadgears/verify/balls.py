"""Balls as true spheres against parts as they are built, for the proofs of assembly and holding."""

import numpy as np

from cadgears.core.parts import Leaf
from cadgears.geometry.numeric import Floats, Mask, columns, plane
from cadgears.geometry.shapes import Sculpted, Shape, Sphere, Stack
from cadgears.verify import spatial
from cadgears.verify.clashes import distance_from
from cadgears.verify.scene import Pairing
from cadgears.verify.sections import slabs
from cadgears.verify.slab import TOUCH


def involved(pairing: Pairing) -> bool:
    return any(isinstance(at[0].part.shape, Sphere) for at in (pairing.firsts, pairing.seconds))


def error_of(shape: Shape) -> float:
    """Return the most by which a distance to the shape may be wrong."""
    return spatial.TOLERANCE if isinstance(shape, Sculpted) else TOUCH


def overlaps(pairing: Pairing) -> Mask:
    centres, radius, other, _ = _seen(pairing)
    found, error = distance_from(other.part.shape, centres)
    return np.asarray((found < radius - error) & pairing.distinct)


def travel(pairing: Pairing, side: int) -> Floats:
    """Return how far the firsts can move up (+1) or down (-1) before they meet the seconds."""
    centres, radius, other, sense = _seen(pairing)
    shape, points = other.part.shape, centres.reshape(-1, 3)
    radius -= error_of(shape)
    if isinstance(shape, Sculpted):
        found = spatial.travel(shape, points, radius, sense * side)
    elif isinstance(shape, Sphere):
        ahead = -sense * side * points[:, 2]
        found = _past(np.abs(plane(points)), ahead, radius + shape.diameter / 2)
    else:
        found = _to_stack(shape, points, radius, sense * side)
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


def _seen(pairing: Pairing) -> tuple[Floats, float, Leaf, int]:
    """Return the balls' centres in the other part's own frame, their radius, and that part.

    The last value is the way along that frame's Z in which the balls move as the firsts rise.
    """
    sense = 1
    if not isinstance(pairing.firsts[0].part.shape, Sphere):
        sense, back = -1, pairing.turn.conj()
        swapped = (pairing.seconds, pairing.firsts, -pairing.shift * back, back, -pairing.rise)
        pairing = Pairing(*swapped, pairing.distinct)
    ball, other = pairing.firsts[0].part.shape, pairing.seconds[0]
    assert isinstance(ball, Sphere)
    return pairing.centres(), ball.diameter / 2, other, -sense if other.place.flipped else sense


def _to_stack(shape: Stack, points: Floats, radius: float, side: int) -> Floats:
    least = np.full(len(points), np.inf)
    for slab in slabs(shape):
        centre, inner, outer = slab.annulus
        apart = np.abs(plane(points) - centre)
        near = (apart > inner - radius) & (apart < outer + radius)
        if near.any():
            across = np.maximum(slab.nearest(plane(points[near]))[0], 0)
            ahead = side * ((slab.bottom if side > 0 else slab.top) - points[near, 2])
            least[near] = np.minimum(least[near], _past(across, ahead, radius))
    return least


def _past(across: Floats, ahead: Floats, radius: float) -> Floats:
    """Return how far a ball moves until it touches points that lie so far aside and ahead."""
    sink = np.sqrt(np.maximum(radius**2 - across**2, 0))
    return np.where((across < radius) & (ahead > 0), np.maximum(ahead - sink, 0), np.inf)
