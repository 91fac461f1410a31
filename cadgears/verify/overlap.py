"""Whether two slabs overlap in plan view, and how deeply. The quick tests come first."""

import numpy as np
import shapely

from cadgears.geometry.numeric import Floats, Mask, Points
from cadgears.verify.slab import TOUCH, Slab, moved

_SHIFT_DECIMALS, _TURN_DECIMALS = 7, 9
"""Places that agree to these decimals are measured once: a part often turns on the spot."""
_SHARE_OF_WIDTH, _SHARE_OF_LENGTH = 0.1, 1e-4
"""The precision of a depth, as shares of the overlap's area over perimeter, and its perimeter.

The coarser of the two applies. Both are chosen for speed, since any depth at all is a fault.
"""


def never_meet(first: Slab, second: Slab, least: float, most: float) -> bool:
    """Whether two slabs clear each other at any turn, with origins `least` to `most` mm apart."""
    (centre, inner, outer), (other, other_inner, other_outer) = first.annulus, second.annulus
    own, others = abs(centre), abs(other)
    furthest = most + own + others
    nearest = max(least - own - others, abs(own - others) - most)
    return (
        nearest >= outer + other_outer - TOUCH
        or furthest + outer <= other_inner + TOUCH
        or furthest + other_outer <= inner + TOUCH
    )


def overlap(
    first: Slab, second: Slab, shift: Points, turn: Points, measure_depth: bool = True
) -> Floats:
    """Return how deeply the areas overlap, with `first` turned and shifted in `second`'s frame.

    The depth is the diameter of the largest circle in both; under `TOUCH` it counts as 0.
    Measuring it is slow; without `measure_depth`, any overlap is given as `TOUCH`.
    """
    (centre, inner, outer), (other, other_inner, other_outer) = first.annulus, second.annulus
    if outer > other_outer:
        return overlap(second, first, -shift / turn, 1 / turn, measure_depth)
    depth = np.zeros(len(shift))
    placed = shift + turn * centre
    apart = np.abs(placed - other)
    # Rule out the places where the bounding rings miss each other, before any polygon is used.
    undecided = np.flatnonzero(
        (apart < outer + other_outer - TOUCH)
        & (apart + outer > other_inner + TOUCH)
        & (apart + other_outer > inner + TOUCH)
    )
    if len(undecided):
        undecided = undecided[second.reaches(placed[undecided], max(outer - TOUCH, 0))]
    if len(undecided) and not measure_depth:
        hit = _plainly_overlap(first, second, shift[undecided], turn[undecided])
        depth[undecided[hit]] = TOUCH
        undecided = undecided[~hit]
    if not len(undecided):
        return depth
    known: dict[tuple[complex, complex], float] = {}
    shifts, turns = shift[undecided].round(_SHIFT_DECIMALS), turn[undecided].round(_TURN_DECIMALS)
    places = zip(shifts.tolist(), turns.tolist(), strict=True)
    for index, place in zip(undecided, places, strict=True):
        if place not in known:
            known[place] = _depth(first, second, *place, measure_depth)
        depth[index] = known[place]
    return depth


def _plainly_overlap(first: Slab, second: Slab, shift: Points, turn: Points) -> Mask:
    """Whether an overlap shows at once. `second` is known to come inside the rim of `first`."""
    centre, inner, _ = first.annulus
    hit = np.zeros(len(shift), dtype=bool)
    if first.is_ring and second.outline is None:
        # What comes inside a ring's rim, but not as far as its bore, is in the ring.
        hit = ~second.reaches(shift + turn * centre, inner) if inner else ~hit
    if not hit.all():
        hit[~hit] = second.in_core(shift[~hit, None] + turn[~hit, None] * first.probes)
    return hit


def _depth(first: Slab, second: Slab, shift: complex, turn: complex, measure_depth: bool) -> float:
    area = moved(first.area, turn, shift)
    # The area is asked first, so that a part which stands clear needs no core.
    if not (second.area.intersects(area) and second.core.intersects(area)):
        return 0.0
    if not measure_depth:
        return TOUCH
    pieces = shapely.get_parts(second.area.intersection(area))
    largest = max(pieces, key=lambda piece: piece.area)
    precision = max(
        _SHARE_OF_WIDTH * largest.area / largest.length, _SHARE_OF_LENGTH * largest.length
    )
    return max(TOUCH, 2 * float(shapely.maximum_inscribed_circle(largest, precision).length))
