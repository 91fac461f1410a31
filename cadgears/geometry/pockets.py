"""Pockets and scallops that lighten a part where it carries no load."""

import cmath
import math
from collections.abc import Sequence

from cadgears.geometry.outline import Arc, Loop, Segment, circle, pattern

_NARROWEST = 3.0
"""mm; a narrower pocket saves too little to be worth its cutting."""
_SHALLOWEST = 0.8
"""mm; a shallower scallop in an edge saves too little to be worth its cutting."""
_SHORTEST_SLOT = 0.02
"""Radians between the centres of a pocket's two ends; a shorter pocket is a round hole."""
_LEAST_FILLET = 2.0
"""mm; the least radius at the ends of a scallop, so that a small end mill can cut it."""
_LEAST_LAND = 0.01
"""Radians of the full circle that remain on either side of a boss."""
_SHORTEST_FLOOR = 0.5
"""mm; a scallop with a shorter floor is left out."""
_FEWEST_SCALLOPS = 3
"""An edge with room for fewer scallops stays round, since they would save next to nothing."""


def ring_pockets(inner: float, outer: float, count: int, rib: float) -> list[Loop]:
    """Return `count` round-ended pockets between two radii.

    Between them stand ribs of the width `rib`, the first on +X.
    """
    middle, half = (inner + outer) / 2, (outer - inner) / 2
    if 2 * half < _NARROWEST:
        return []
    pitch = math.tau / count
    end = math.asin(min((half + rib / 2) / middle, 1.0))
    if pitch - 2 * end < _SHORTEST_SLOT:
        width = 2 * middle * math.sin(pitch / 2) - rib
        centres = pattern(count, 2 * middle, pitch / 2) if width >= _NARROWEST else ()
        return [circle(min(width, 2 * half), centre) for centre in centres]
    first, last, sweep = cmath.rect(1, end), cmath.rect(1, pitch - end), pitch - 2 * end
    pocket = Loop(
        (
            Arc(0j, outer * first, sweep),
            Arc(middle * last, outer * last, math.pi),
            Arc(0j, inner * last, -sweep),
            Arc(middle * first, inner * first, math.pi),
        )
    )
    return [pocket.placed(k * pitch) for k in range(count)]


def scalloped(
    radius: float, core: float, bosses: Sequence[tuple[complex, float]], cutter: float
) -> Loop:
    """Return a circle of `radius`, cut back to the radius `core` between its bosses.

    Each boss is a centre and a radius. The scallops end in fillets whose radius is at least
    `cutter`.
    """
    fillet = max(radius - core, cutter, _LEAST_FILLET)
    fillet_centres = core + fillet

    def apart(reach: float, distance: float) -> float:
        """Return the angle between a fillet's centre and a point at `reach`, `distance` from it."""
        return math.acos(
            min((fillet_centres**2 + reach**2 - distance**2) / (2 * fillet_centres * reach), 1.0)
        )

    lip = apart(radius, fillet)
    # Each boss's angle, and the angle from it to the centres of the fillets beside it.
    ends = sorted(
        (cmath.phase(at), max(apart(abs(at), fillet + size), lip + _LEAST_LAND))
        for at, size in bosses
    )
    notches: list[list[Segment]] = []
    for (start, after), (end, before) in zip(ends, [*ends[1:], ends[0]], strict=True):
        first, last = start + after, start + (end - start) % math.tau - before
        if radius - core >= _SHALLOWEST and (last - first) * core > _SHORTEST_FLOOR:
            down, up = cmath.rect(1, first), cmath.rect(1, last)
            notches.append(
                [
                    Arc.between(
                        cmath.rect(radius, first - lip),
                        core * down,
                        fillet_centres * down,
                        clockwise=True,
                    ),
                    Arc(0j, core * down, last - first),
                    Arc.between(
                        core * up,
                        cmath.rect(radius, last + lip),
                        fillet_centres * up,
                        clockwise=True,
                    ),
                ]
            )
    if len(notches) < _FEWEST_SCALLOPS:
        return circle(2 * radius)
    segments: list[Segment] = []
    for notch, following in zip(notches, [*notches[1:], notches[0]], strict=True):
        segments += [*notch, Arc.between(notch[-1].end, following[0].start, 0j)]
    return Loop(tuple(segments))
