"""Whether two slabs overlap in plan view, and how deeply. The quick tests come first."""

import numpy as np
import shapely

from cadgears.geometry.numeric import Floats, Mask, Points
from cadgears.verify.slab import TOUCH, Slab, moved


def never_meet(first: Slab, second: Slab, least: float, most: float) -> bool:
    """Whether `overlap` finds none at any turn, with origins from `least` to `most` mm apart."""
    (centre, inner, outer), (other, other_inner, other_outer) = first.annulus, second.annulus
    own, others = abs(centre), abs(other)
    furthest = most + own + others
    nearest = max(least - own - others, abs(own - others) - most)
    return (
        nearest >= outer + other_outer - TOUCH
        or furthest + outer <= other_inner + TOUCH
        or furthest + other_outer <= inner + TOUCH
    )


def overlap(first: Slab, second: Slab, shift: Points, turn: Points, gauge: bool = True) -> Floats:
    """Return how deeply the areas overlap, with `first` turned and shifted in `second`'s frame.

    The depth is the diameter of the largest circle in both; under `TOUCH` it counts as 0.
    Unless asked to `gauge` it, which is slow, any overlap is given as `TOUCH`.
    """
    (centre, inner, outer), (other, other_inner, other_outer) = first.annulus, second.annulus
    if outer > other_outer:
        return overlap(second, first, -shift / turn, 1 / turn, gauge)
    depth = np.zeros(len(shift))
    placed = shift + turn * centre
    apart = np.abs(placed - other)
    undecided = np.flatnonzero(
        (apart < outer + other_outer - TOUCH)
        & (apart + outer > other_inner + TOUCH)
        & (apart + other_outer > inner + TOUCH)
    )
    if len(undecided):
        undecided = undecided[second.reaches(placed[undecided], max(outer - TOUCH, 0))]
    if len(undecided) and not gauge:
        hit = _plainly_overlap(first, second, shift[undecided], turn[undecided])
        depth[undecided[hit]] = TOUCH
        undecided = undecided[~hit]
    if not len(undecided):
        return depth
    known: dict[tuple[complex, complex], float] = {}
    places = zip(shift[undecided].round(7).tolist(), turn[undecided].round(9).tolist(), strict=True)
    for index, place in zip(undecided, places, strict=True):
        if place not in known:
            known[place] = _depth(first, second, *place, gauge)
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


def _depth(first: Slab, second: Slab, shift: complex, turn: complex, gauge: bool) -> float:
    area = moved(first.area, turn, shift)
    # The area is asked first, so that a part which stands clear needs no core.
    if not (second.area.intersects(area) and second.core.intersects(area)):
        return 0.0
    if not gauge:
        return TOUCH
    pieces = shapely.get_parts(second.area.intersection(area))
    largest = max(pieces, key=lambda piece: piece.area)
    precision = max(largest.area / largest.length / 10, largest.length * 1e-4)
    return max(TOUCH, 2 * float(shapely.maximum_inscribed_circle(largest, precision).length))
