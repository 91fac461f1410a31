"""Distances to fine polygons, for measuring one outline against another."""

import math
from collections.abc import Sequence

import numpy as np

from cadgears.geometry.numeric import Floats, Points, columns

_NEIGHBOURS = (2, 12, 48, 256)
"""How many sides a point is measured against, at each try."""
_BATCH = 8192
"""Points that are measured at once, which bounds the memory."""
_ROUNDING = 1e-9
"""mm; a point that is no further than this beyond the furthest so far is not measured again."""
_TINY = 1e-300
"""Keeps a side without length from dividing by zero."""
_FEWEST_POINTS = 4000
"""Lines with fewer points are spaced as if they had this many."""


def spaced(line: Points, step: float) -> Points:
    """Return the line with further points on each side that is longer than `step`."""
    sides = np.diff(line)
    counts = np.maximum(np.ceil(np.abs(sides) / step).astype(int), 1)
    side = np.repeat(np.arange(len(sides)), counts)
    share = (np.arange(len(side)) - (np.cumsum(counts) - counts)[side]) / counts[side]
    return np.asarray(np.r_[line[side] + share * sides[side], line[-1]])


def furthest_from(lines: Sequence[Points], points: Points) -> float:
    """Return the greatest distance of any point from the `lines`; never less than the truth.

    A point is measured against the few sides whose middles are nearest. That can miss the nearest
    side, where lines cross or a long side lies by short ones. So any point that seems further than
    all before it is measured again, against more sides.
    """
    from scipy.spatial import KDTree

    starts = np.concatenate([line[:-1] for line in lines])
    sides = np.concatenate([np.diff(line) for line in lines])
    tree = KDTree(
        columns(starts + sides / 2), leafsize=32, balanced_tree=False, compact_nodes=False
    )

    def among(count: int, at: Points) -> Floats:
        """Return each point's distance from the `count` sides whose middles are nearest."""
        near = tree.query(columns(at), k=range(1, min(count, len(sides)) + 1))[1]
        offset, side = at[:, None] - starts[near], sides[near]
        share = (offset * side.conj()).real / np.maximum(np.abs(side) ** 2, _TINY)
        return np.asarray(np.abs(offset - np.clip(share, 0, 1) * side).min(axis=1))

    furthest = 0.0
    for batch in np.array_split(points, math.ceil(len(points) / _BATCH)):
        *quick, thorough = _NEIGHBOURS
        for count in quick:
            if len(batch):
                seeming = among(count, batch)
                furthest = max(furthest, float(among(thorough, batch[[seeming.argmax()]])[0]))
                batch = batch[seeming > furthest + _ROUNDING]
        if len(batch):
            furthest = max(furthest, float(among(thorough, batch).max()))
    return furthest


def apart(first: Sequence[Points], second: Sequence[Points]) -> float:
    """Return the furthest that a point of either set of lines is from the other set."""
    if not first or not second:
        return np.inf if first or second else 0.0
    first, second = _even(first), _even(second)
    there = furthest_from(second, np.concatenate(first))
    return max(there, furthest_from(first, np.concatenate(second)))


def _even(lines: Sequence[Points]) -> list[Points]:
    """Return the lines with no side longer than twice the mean."""
    total = sum(float(np.abs(np.diff(line)).sum()) for line in lines)
    step = 2 * total / max(sum(map(len, lines)), _FEWEST_POINTS)
    return [spaced(line, step) for line in lines]
