"""The proof that a sealed mechanism is closed: no path leads from its inside to the open air.

The space between its walls is followed from layer to layer. Two parts that merely touch are taken
to leak, so a path is closed only by rubber or sealant that meets both its sides.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

import shapely

from cadgears.core.intent import Sealing
from cadgears.verify.result import Measurement, tally
from cadgears.verify.scene import Scene, leaf_slabs
from cadgears.verify.slab import Slab, moved

_CREVICE = 0.02
"""mm; an unsealed wall is shrunk by this, and rubber or sealant is grown by twice this."""
_SIMPLIFIED = _CREVICE / 4
"""mm; the walls' polygons are made this coarse, for speed."""
_HEIGHT_DECIMALS = 6
"""Faces whose heights in mm agree to these decimals are flush."""
_AIR = 1.0
"""mm; the open air that is drawn round the mechanism."""


@dataclass(frozen=True)
class _Wall:
    """One leaf's slabs, in place. A `tight` one is a seal, or is set in sealant."""

    slabs: tuple[Slab, ...]
    tight: bool

    def between(self, bottom: float, top: float) -> list[Any]:
        middle = (bottom + top) / 2
        return [slab.area for slab in self.slabs if slab.bottom < middle < slab.top]

    def across(self, below: Sequence[Any], above: Sequence[Any]) -> list[Any]:
        """Return what the wall fills in the plane between two layers. Only tight end faces seal."""
        if below and above and below[0] is above[0]:
            return [below[0]]
        if self.tight:
            return [*below, *above]
        return [below[0].intersection(above[0])] if below and above else []


def measure_leaks(start: Scene, sealing: Sealing) -> list[Measurement]:
    """Measure that no way leads out of a sealed drive. `start` is the scene at angle 0."""
    leak = sealing.inside, f"A way leads from {sealing.inside} to the open air."
    problems = [] if _is_closed(start, sealing) else [leak]
    return tally("sealed", problems, "Seals and sealant close every way out of the inside.")


@lru_cache(maxsize=256)
def _with_crevice(slab: Slab, tight: bool) -> Any:
    coarse = slab.area.simplify(_SIMPLIFIED)
    return coarse.buffer(2 * _CREVICE if tight else -_CREVICE, join_style="mitre")


def _walls(start: Scene, sealing: Sealing) -> Iterator[_Wall]:
    for leaf, k in start.index.items():
        if (tight := leaf.name in sealing.tight) or leaf.name in sealing.walls:
            turn, centre, z = start.turn[0, k], start.centre[0, k], float(start.z[0, k])
            slabs = (
                Slab.of_area(s.bottom + z, s.top + z, moved(_with_crevice(s, tight), turn, centre))
                for s in leaf_slabs(leaf)
            )
            yield _Wall(tuple(slabs), tight)


def _is_closed(start: Scene, sealing: Sealing) -> bool:
    """Flood the space from the leaf that lies inside, and see whether the flood gets out."""
    walls = list(_walls(start, sealing))
    slabs = [slab for wall in walls for slab in wall.slabs]
    heights = {round(z, _HEIGHT_DECIMALS) for slab in slabs for z in (slab.bottom, slab.top)}
    layers = list(pairwise(sorted(heights)))
    reach = float(abs(shapely.total_bounds([slab.area for slab in slabs])).max()) + _AIR
    air = shapely.box(-reach, -reach, reach, reach)
    outside = shapely.Point(reach, reach)
    filled = [[wall.between(*layer) for wall in walls] for layer in layers]

    @cache
    def spaces(level: int) -> list[Any]:
        """Return the empty spaces of a layer (an even level) or of the plane between two (odd)."""
        below, above = filled[level // 2], filled[(level + 1) // 2]
        solid = [a for w, *own in zip(walls, below, above, strict=True) for a in w.across(*own)]
        return list(shapely.get_parts(air.difference(shapely.union_all(solid))))

    leaf, k = next((leaf, k) for leaf, k in start.index.items() if leaf.name == sealing.inside)
    slab = leaf_slabs(leaf)[0]
    z = (slab.bottom + slab.top) / 2 + start.z[0, k]
    first = 2 * next(n for n, (_, top) in enumerate(layers) if top > z)
    waiting = [(first, moved(slab.area, start.turn[0, k], start.centre[0, k]))]
    flooded: set[tuple[int, int]] = set()
    while waiting:
        level, source = waiting.pop()
        if not 0 <= level < 2 * len(layers) - 1:
            return False
        for n, space in enumerate(spaces(level)):
            if (level, n) not in flooded and space.intersects(source):
                if space.intersects(outside):
                    return False
                flooded.add((level, n))
                waiting += [(level - 1, space), (level + 1, space)]
    return bool(flooded)
