"""Cuts closed chains where they meet, and joins what is kept. Booleans and offsets build on this.

A *run* is the part of a chain between two such places. Polygon libraries would give the same
shapes, but as thousands of chords.
"""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from cadgears.geometry.arcs import Chain, Piece, divided, length, point_at, portion, sweep_of
from cadgears.geometry.numeric import Mask, Points
from cadgears.geometry.outline import Arc, Line

NEAR = 1e-5
"""mm; points closer than this are one."""
_JOIN_GAP = 5 * NEAR
"""mm; the ends of two runs that are this close are joined, since each may have lost a sliver."""
_LEAST_LOOP = 10
"""A closed chain is kept only if it is longer than this many times the joining gap."""
_TANGENT = 1e-10
"""mm; a line or circle that comes this near to a circle's edge touches it in one point."""


def cut(chains: Sequence[Chain], with_itself: bool = False) -> list[Chain]:
    """Split closed chains wherever they meet, and return the runs between those places.

    With `with_itself`, a chain is also split where it crosses itself.
    """
    pieces = [piece for chain in chains for piece in chain]
    owners = np.repeat(np.arange(len(chains)), [len(chain) for chain in chains])
    shares: list[list[float]] = [[] for _ in pieces]
    bounds = [_box(piece) for piece in pieces]
    boxes = shapely.box(*np.array(bounds).T)
    # Only pieces whose boxes overlap can meet.
    pairs = shapely.STRtree(boxes).query(boxes)
    wanted = (pairs[0] < pairs[1]) & (with_itself | (owners[pairs[0]] != owners[pairs[1]]))
    for i, j in pairs[:, wanted].T.tolist():
        first, second = pieces[i], pieces[j]
        # Neighbours in a chain share an end, which is not a crossing.
        joints = [first.end] * (j == i + 1) + [first.start] * (j - i == len(pieces) - 1)
        for point in _meetings(first, second):
            if not (_in_box(point, bounds[i]) and _in_box(point, bounds[j])):
                continue
            if with_itself and any(abs(point - joint) < 2 * NEAR for joint in joints):
                continue
            here, there = _share(first, point), _share(second, point)
            if here is not None and there is not None:
                shares[i].append(here)
                shares[j].append(there)
    queue = iter(shares)
    return [run for chain in chains for run in _runs(chain, [next(queue) for _ in chain])]


def closed_chains(runs: Iterable[Chain], gap: float = _JOIN_GAP) -> list[Chain]:
    """Return the closed chains that the runs make. A run that leads nowhere is dropped."""
    free, chains = list(runs), []
    while free:
        trail = [free.pop(0)]
        while trail:
            end = trail[-1][-1].end
            # Close a loop if the trail has come back on itself. Otherwise extend it, or back up.
            back = [k for k, run in enumerate(trail) if abs(run[0].start - end) < gap]
            onward = min(free, key=lambda run: abs(run[0].start - end), default=None)
            loop = [piece for run in trail[back[0] :] for piece in run] if back else []
            if sum(map(length, loop)) > _LEAST_LOOP * gap:
                chains.append(_merged([piece for piece in loop if length(piece) > gap] or loop))
                del trail[back[0] :]
            elif onward and abs(onward[0].start - end) < gap:
                free.remove(onward)
                trail.append(onward)
            else:
                trail.pop()
    return chains


def encloses(chain: Chain, points: Points) -> Mask:
    """Return which points a closed chain winds round."""
    pieces = divided(chain)
    starts = np.array([piece.start for piece in pieces])
    centres = np.array([piece.centre if isinstance(piece, Arc) else 0 for piece in pieces])
    senses = np.sign([sweep_of(piece) for piece in pieces])
    at = points[:, None]
    seen = np.angle((np.roll(starts, -1) - at) * (starts - at).conj())
    within = (senses != 0) & (np.abs(at - centres) < np.abs(starts - centres))
    turns = np.where(within, senses * (senses * seen % math.tau), seen).sum(axis=1)
    return np.asarray(np.abs(turns) > math.pi)


def _box(piece: Piece) -> tuple[float, float, float, float]:
    """Return a box round the piece, as its least x and y and then its greatest."""
    start, end = piece.start, piece.end
    pad = 2 * NEAR + abs(point_at(piece, 0.5) - (start + end) / 2)
    (left, right), (low, high) = sorted((start.real, end.real)), sorted((start.imag, end.imag))
    return left - pad, low - pad, right + pad, high + pad


def _in_box(point: complex, box: tuple[float, float, float, float]) -> bool:
    left, low, right, high = box
    return left <= point.real <= right and low <= point.imag <= high


def _meetings(first: Piece, second: Piece) -> Iterator[complex]:
    """Yield the points at which two pieces may meet.

    These are their four ends, and where their whole lines or circles cross or touch.
    """
    yield from (first.start, first.end, second.start, second.end)
    if isinstance(first, Arc) and isinstance(second, Arc):
        small, large = sorted((first, second), key=lambda arc: arc.radius)
        between = large.centre - small.centre
        if (span := abs(between)) > NEAR:
            foot = ((span - large.radius) * (span + large.radius) + small.radius**2) / (2 * span)
            yield from _chord_ends(small, between / span, foot)
    elif isinstance(first, Line) and isinstance(second, Line):
        along, other = first.end - first.start, second.end - second.start
        if abs(cross := (along.conjugate() * other).imag) > 1e-12 * abs(along * other):
            between = second.start - first.start
            yield first.start + along * (between.conjugate() * other).imag / cross
    else:
        line, arc = (first, second) if isinstance(second, Arc) else (second, first)
        assert isinstance(arc, Arc)
        normal = 1j * (line.end - line.start) / length(line)
        yield from _chord_ends(arc, normal, ((line.start - arc.centre) / normal).real)


def _chord_ends(arc: Arc, normal: complex, foot: float) -> list[complex]:
    """Return where the arc's circle meets the line `foot` from its centre along a unit `normal`."""
    depth = arc.radius - abs(foot)
    if depth < _TANGENT:
        return [arc.centre + normal * foot] if depth > -_TANGENT else []
    half = math.sqrt(depth * (arc.radius + abs(foot)))
    return [arc.centre + normal * complex(foot, side) for side in (half, -half)]


def _share(piece: Piece, point: complex) -> float | None:
    """Return how far along the piece the point lies, if it is on it."""
    if isinstance(piece, Line):
        share = ((point - piece.start) / (piece.end - piece.start)).real
    else:
        middle = point_at(piece, 0.5) - piece.centre
        share = 0.5 + cmath.phase((point - piece.centre) / middle) / piece.sweep
    share = min(max(share, 0.0), 1.0)
    return share if abs(point_at(piece, share) - point) < NEAR / 10 else None


def _runs(chain: Chain, shares: list[list[float]]) -> list[Chain]:
    """Split a closed chain at the `shares` of each piece's length."""
    runs: list[list[Piece]] = [[]]
    for piece, cuts in zip(chain, shares, strict=True):
        if not cuts:
            runs[-1].append(piece)
            continue
        for number, (first, last) in enumerate(pairwise([0.0, *sorted(cuts), 1.0])):
            if number:
                runs.append([])
            if (last - first) * length(piece) > NEAR:
                runs[-1].append(portion(piece, first, last))
    if len(runs) > 1:
        runs[0] = runs.pop() + runs[0]
    return [tuple(run) for run in runs if run]


def _merged(pieces: list[Piece]) -> Chain:
    """Make one piece of neighbours on the same line or circle."""
    result = pieces[:1]
    for piece in pieces[1:]:
        both = _as_one(result[-1], piece)
        result[-1:] = [both] if both else [result[-1], piece]
    if len(result) > 1 and (both := _as_one(result[-1], result[0])):
        result = [both, *result[1:-1]]
    if len(result) == 1 and isinstance(ring := result[0], Arc):
        return (Arc(ring.centre, ring.centre + ring.radius, math.copysign(math.tau, ring.sweep)),)
    return tuple(result)


def _as_one(first: Piece, second: Piece) -> Piece | None:
    """Return two neighbours as one piece if they lie on one line or circle, or else None."""
    if isinstance(first, Arc) and isinstance(second, Arc):
        same = abs(first.centre - second.centre) < 1e-8 and first.sweep * second.sweep > 0
        return Arc(first.centre, first.start, first.sweep + second.sweep) if same else None
    if isinstance(first, Line) and isinstance(second, Line):
        bend = cmath.phase((second.end - second.start) / (first.end - first.start))
        return Line(first.start, second.end) if abs(bend) < 1e-9 else None
    return None
