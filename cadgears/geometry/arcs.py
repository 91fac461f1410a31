"""Outlines made of only lines and circular arcs, which is all that a cutting machine follows."""

import cmath
import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from cadgears.geometry.numeric import Floats, Points
from cadgears.geometry.outline import Arc, Curve, Line, Segment, Trace

Piece = Line | Arc
Chain = tuple[Piece, ...]
"""Lines and arcs that join end to start."""

FIT = 8e-4
"""mm; how far a fitted arc may lie from its curve."""
FINE = 2e-5
"""mm; the chord error of a polygon that stands in for an exact outline."""

_STRAIGHT = 1e6
"""mm; an arc of a larger radius is a line."""
NO_LENGTH = 1e-8
"""mm; a shorter piece is left out."""


def as_arcs(segments: Iterable[Segment]) -> Chain:
    """Replace each curve by arcs that meet at a tangent. Copies of a curve share one fit."""
    pieces: list[Piece] = []
    for segment in segments:
        if isinstance(segment, Curve):
            fitted = _biarcs(segment.trace)
            if segment.mirror:
                fitted = tuple(piece.reflected() for piece in reversed(fitted))
            pieces += [piece.placed(segment.turn, segment.shift) for piece in fitted]
        else:
            pieces.append(segment)
    return tuple(piece for piece in pieces if length(piece) > NO_LENGTH)


def bent(start: complex, end: complex, sweep: float) -> Piece:
    """Return the arc between two points that turns through `sweep`, or a line if it hardly does."""
    if abs(end - start) >= _STRAIGHT * abs(sweep):
        return Line(start, end)
    return Arc((start + end) / 2 + 0.5j * (end - start) / math.tan(sweep / 2), start, sweep)


def sweep_of(piece: Piece) -> float:
    return piece.sweep if isinstance(piece, Arc) else 0.0


def length(piece: Piece) -> float:
    if isinstance(piece, Line):
        return abs(piece.end - piece.start)
    return piece.radius * abs(piece.sweep)


def point_at(piece: Piece, share: float) -> complex:
    """Return the point at a `share` of the piece's length from its start."""
    if isinstance(piece, Line):
        return piece.start + share * (piece.end - piece.start)
    return piece.centre + (piece.start - piece.centre) * cmath.rect(1, share * piece.sweep)


def heading(piece: Piece, share: float) -> complex:
    """Return the unit tangent at a `share` of the piece's length from its start."""
    if isinstance(piece, Line):
        return (piece.end - piece.start) / length(piece)
    return (
        1j * math.copysign(1, piece.sweep) * (point_at(piece, share) - piece.centre) / piece.radius
    )


def portion(piece: Piece, first: float, last: float) -> Piece:
    """Return the stretch between two shares of the length, backwards if `last` is the less."""
    if isinstance(piece, Line):
        return Line(point_at(piece, first), point_at(piece, last))
    return Arc(piece.centre, point_at(piece, first), piece.sweep * (last - first))


def backwards(chain: Chain) -> Chain:
    return tuple(portion(piece, 1, 0) for piece in reversed(chain))


def divided(chain: Iterable[Piece], per_turn: int = 2) -> Chain:
    """Split arcs so that none sweeps more than 1 / `per_turn` of a full circle.

    The two ends of a longer arc would pin down its centre badly.
    """
    pieces: list[Piece] = []
    for piece in chain:
        count = math.ceil(per_turn * abs(sweep_of(piece)) / math.tau - 1e-9)
        parts = (portion(piece, k / count, (k + 1) / count) for k in range(count))
        pieces += parts if count > 1 else [piece]
    return tuple(pieces)


def as_circle(chain: Iterable[Segment]) -> Arc | None:
    """Return the arc if the closed chain is a single full circle, and otherwise None."""
    first, *others = chain
    return first if isinstance(first, Arc) and not others else None


def area(chain: Chain) -> float:
    """Return the area within a closed chain; negative if it runs clockwise."""
    chords = sum((piece.start.conjugate() * piece.end).imag for piece in chain)
    arcs = (p.radius**2 * (p.sweep - math.sin(p.sweep)) for p in chain if isinstance(p, Arc))
    return (chords + sum(arcs)) / 2


def polyline(segments: Iterable[Segment], tolerance: float) -> Points:
    """Return points from the first start to the last end, with chords within `tolerance`."""
    runs = [segment.points(tolerance) for segment in segments]
    return np.concatenate([*(run[:-1] for run in runs), runs[-1][-1:]])


def distances(piece: Piece, points: Points) -> Floats:
    """Return each point's distance from the piece."""
    if isinstance(piece, Line):
        along = piece.end - piece.start
        share = np.clip(((points - piece.start) / along).real, 0, 1)
        return np.asarray(np.abs(points - piece.start - share * along))
    spokes = points - piece.centre
    within = (
        np.abs(np.angle(spokes / (point_at(piece, 0.5) - piece.centre))) <= abs(piece.sweep) / 2
    )
    ends = np.minimum(np.abs(points - piece.start), np.abs(points - piece.end))
    return np.asarray(np.where(within, np.abs(np.abs(spokes) - piece.radius), ends))


@lru_cache(maxsize=256)
def _biarcs(trace: Trace) -> Chain:
    """Return a curve as pairs of tangent arcs, each pair the longest that stays within `FIT`."""
    points = Curve(trace).points(FINE)
    points = points[np.r_[True, np.abs(np.diff(points)) > 1e-12]]
    tangents, last = _tangents(points), len(points) - 1
    pieces: list[Piece] = []
    start = 0
    while start < last:
        best: Chain = (Line(complex(points[start]), complex(points[start + 1])),)
        # Bisect for the furthest point that one pair of arcs can reach.
        low, high, end = start + 1, last + 1, last
        while high - low > 1:
            pair = _biarc(*map(complex, (*points[[start, end]], *tangents[[start, end]])))
            between = points[start + 1 : end]
            if pair and np.minimum(*(distances(p, between) for p in pair)).max() <= FIT:
                best, low = pair, end
            else:
                high = end
            end = (low + high) // 2
        pieces += best
        start = low
    return tuple(pieces)


def _tangents(points: Points) -> Points:
    """Return the unit tangents of the circles through each three points in a row."""
    steps = np.diff(points)
    if len(steps) < 2:
        return np.repeat(steps / np.abs(steps), len(points))
    inner = steps[:-1] * steps[1:] / (steps[:-1] + steps[1:])
    tangents = np.r_[steps[0] ** 2 / inner[0], inner, steps[-1] ** 2 / inner[-1]]
    return np.asarray(tangents / np.abs(tangents))


def _biarc(start: complex, end: complex, leaving: complex, arriving: complex) -> Chain:
    """Return two tangent arcs with equal chords from `start` to `end`.

    `leaving` and `arriving` are the unit tangents there. The result is empty if the arcs would turn
    too far.
    """
    chord = end - start
    if abs(chord) < 1e-9:
        return ()
    first, last = cmath.phase(leaving / chord), cmath.phase(arriving / chord)
    if max(abs(first), abs(last)) > math.pi / 2:
        return ()
    joint = (start + end) / 2 + 0.5j * chord * math.tan((first - last) / 4)
    return (
        bent(start, joint, 2 * cmath.phase((joint - start) / leaving)),
        bent(joint, end, 2 * cmath.phase(arriving / (end - joint))),
    )
