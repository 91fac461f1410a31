"""Offsets a closed chain of lines and arcs, to give the path of a round tool along it."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from cadgears.geometry.arcs import (
    Chain,
    Piece,
    area,
    distances,
    divided,
    heading,
    length,
    point_at,
    sweep_of,
)
from cadgears.geometry.crossings import NEAR, closed_chains, cut
from cadgears.geometry.numeric import Floats, Points
from cadgears.geometry.outline import Arc, Line

SHARP = 0.02
"""Radians; a joint that turns further is a corner."""
_CUSP = math.pi - 1e-4
"""Radians; a joint that turns further goes right back on itself."""
_PROBES, _PROBE_INSET = 15, 0.3
"""The number of points at which a run of the untrimmed path is tested, and the share of a piece by
which they stay in from each end. The ends lie on crossings, where a run is always just clear."""


def offset(chain: Chain, distance: float) -> list[Chain]:
    """Return the closed paths at `distance` on the right of a closed chain.

    They roll round outside corners, and stop short of wherever the tool does not fit. So there
    may be several, or none.
    """
    # Move each piece sideways, and bridge each corner with an arc.
    raw: list[Piece] = []
    for piece, bend in zip(chain, bends(chain), strict=True):
        step = -1j * distance * heading(piece, 0)
        if abs(bend) * distance > NEAR:
            raw.append(Arc(piece.start, piece.start + step * cmath.rect(1, -bend), bend))
        if isinstance(piece, Line):
            raw.append(Line(piece.start + step, piece.end + step))
        elif length(moved := Arc(piece.centre, piece.start + step, piece.sweep)) > NEAR:
            raw.append(moved)
    if not raw:
        return []
    # Split that path where it crosses itself, and keep the runs that stay clear of the chain.
    runs = cut([divided(raw)], with_itself=True)
    probes = [_probes(run) for run in runs]
    room = gaps([chain], np.ravel(probes), distance).reshape(len(runs), -1).min(axis=1)
    clear = (run for run, gap in zip(runs, room, strict=True) if gap > distance - NEAR)
    # Where the tool all but fits, a loop too thin to tell from the path may be left over.
    return [
        path for path in closed_chains(clear) if abs(area(path)) > 2 * NEAR * sum(map(length, path))
    ]


def _probes(run: Chain) -> list[complex]:
    places = np.linspace(_PROBE_INSET, len(run) - _PROBE_INSET, _PROBES).tolist()
    return [point_at(run[int(place)], place % 1) for place in places]


def bends(chain: Chain) -> list[float]:
    """Return the angle through which a closed chain turns left at the start of each piece."""
    angles = []
    for before, piece in zip(chain[-1:] + chain[:-1], chain, strict=True):
        angle = cmath.phase(heading(piece, 0) / heading(before, 1))
        if abs(angle) > _CUSP:  # a cusp turns away from where its sides curve
            curving = sum(sweep_of(side) / length(side) for side in (before, piece))
            angle = angle % math.copysign(math.tau, -curving)
        angles.append(angle)
    return angles


def gaps(chains: Sequence[Chain], points: Points, reach: float) -> Floats:
    """Return each point's exact distance from the chains, or `reach` if that is less."""
    result = np.full(len(points), float(reach))
    order = np.argsort(points.real)
    xs = points.real[order]
    for piece in (piece for chain in chains for piece in chain):
        middle, radius = point_at(piece, 0.5), reach + length(piece) / 2
        strip = order[slice(*xs.searchsorted((middle.real - radius, middle.real + radius)))]
        if len(near := strip[np.abs(points[strip] - middle) <= radius]):
            result[near] = np.minimum(result[near], distances(piece, points[near]))
    return result
