"""A part seen along Z: its silhouette and the outlines of its steps and pockets, as true arcs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from cadgears.geometry.arcs import (
    FINE,
    Chain,
    area,
    as_arcs,
    backwards,
    heading,
    length,
    point_at,
)
from cadgears.geometry.crossings import NEAR, closed_chains, cut, encloses
from cadgears.geometry.numeric import Mask, Points, columns, plane
from cadgears.geometry.outline import Loop, Region, circle
from cadgears.geometry.shapes import (
    Feature,
    Prism,
    Sculpted,
    Shape,
    Sphere,
    Stack,
    Turned,
    step_heights,
    tube,
)

_AREA_DECIMALS = 4
"""The decimals to which areas in mm2 are rounded for sorting, so that equal holes keep their
order."""
_RADIUS_DECIMALS = 9
"""The decimals to which radii in mm are rounded, so that radii meant to be equal are equal."""


@dataclass(frozen=True)
class Layer:
    """A slice of a part between two heights, in which its outline does not change.

    It is the union of `add` less that of `cut`. Chamfers are left uncut.
    """

    bottom: float
    top: float
    add: tuple[Region, ...]
    cut: tuple[Region, ...]

    @property
    def loops(self) -> Iterator[Loop]:
        for region in (*self.add, *self.cut):
            yield from (region.outer, *region.holes)


@dataclass(frozen=True)
class Floor:
    """A level step in a part, with the walls that stand on it.

    It lies `depth` below the top face, or above the bottom one.
    """

    from_top: bool
    depth: float
    chains: tuple[Chain, ...]


class Plan:
    """A part seen along Z.

    Every chain has the material on its left. A sculpted part is taken as its blank.
    """

    def __init__(self, shape: Shape) -> None:
        if isinstance(shape, Sphere):
            shape = Stack((tube(shape.diameter, -shape.diameter / 2, shape.diameter / 2),))
        self.stack = shape.blank if isinstance(shape, Sculpted) else shape
        self.layers = list(_layers(self.stack))
        loops = dict.fromkeys(loop for layer in self.layers for loop in layer.loops)
        self._chains = {loop: as_arcs(loop.segments) for loop in loops}

    def filled(self, points: Points) -> Mask:
        """Return, for each layer and each point, whether there is material."""
        inside = {loop: encloses(chain, points) for loop, chain in self._chains.items()}

        def in_any(regions: Sequence[Region]) -> Mask:
            result = np.zeros(len(points), bool)
            for region in regions:
                result |= inside[region.outer] & ~np.any([inside[h] for h in region.holes], axis=0)
            return result

        return np.array([in_any(layer.add) & ~in_any(layer.cut) for layer in self.layers])

    @cached_property
    def edges(self) -> tuple[list[Chain], Mask, Mask]:
        """The outlines, cut into runs where they cross, and whether there is material beside each.

        The two masks are for the left and the right of the runs, with the axes (layers, runs).
        """
        runs = cut(list(self._chains.values()))
        longest = [max(run, key=length) for run in runs]
        middles = np.array([point_at(piece, 0.5) for piece in longest])
        aside = np.array([1j * NEAR * heading(piece, 0.5) for piece in longest])
        # Where two outlines coincide, keep only the first of the runs.
        first = [k for k, at in enumerate(middles) if not (abs(middles[:k] - at) < NEAR).any()]
        probes = np.concatenate([(middles + side * aside)[first] for side in (1, -1)])
        left, right = np.hsplit(self.filled(probes), 2)
        return [runs[k] for k in first], left, right

    def shadow(self, layers: slice = slice(None)) -> list[Chain]:
        """Return the contours of the union of some layers, the largest first."""
        runs, lefts, rights = self.edges
        left, right = (np.asarray(side[layers].any(axis=0)) for side in (lefts, rights))
        kept = [runs[k] if left[k] else backwards(runs[k]) for k in np.flatnonzero(left != right)]
        return sorted(
            closed_chains(kept), key=lambda chain: -round(abs(area(chain)), _AREA_DECIMALS)
        )

    @cached_property
    def solid_layers(self) -> range:
        """The layers from the first to the last that hold any material."""
        used = np.flatnonzero((self.edges[1] | self.edges[2]).any(axis=1))
        return range(used[0], used[-1] + 1)

    @property
    def heights(self) -> tuple[float, float]:
        """The heights of the part's bottom and top faces."""
        return self.layers[self.solid_layers[0]].bottom, self.layers[self.solid_layers[-1]].top

    def floors(self) -> Iterator[Floor]:
        """Yield the steps and pockets that open to the top, then those that open to the bottom."""
        bottom, top = self.heights
        inner = self.solid_layers[1:]
        for k in reversed(inner):
            if chains := self._ending(slice(k, None), slice(k - 1, None)):
                yield Floor(from_top=True, depth=top - self.layers[k].bottom, chains=chains)
        for k in inner:
            if chains := self._ending(slice(k), slice(k + 1)):
                yield Floor(from_top=False, depth=self.layers[k].bottom - bottom, chains=chains)

    def _ending(self, walls: slice, with_floor: slice) -> tuple[Chain, ...]:
        """Return the contours of the layers `walls` that end at a floor.

        `with_floor` is the same layers, and the floor's own as well.
        """
        continuing = self.shadow(with_floor)
        return tuple(chain for chain in self.shadow(walls) if chain not in continuing)

    def thread(self, centre: complex, diameter: float) -> str:
        """Return the thread that is to be cut in this hole, if any."""
        holes = (h for h in self.stack.cut if isinstance(h, Turned) and h.thread)
        here = (h for h in holes if abs(h.centre - centre) < NEAR)
        sized = (h for h in here if any(abs(2 * r - diameter) < NEAR for r, _ in h.corners))
        return next((hole.thread for hole in sized), "")

    def exact(self) -> list[Points]:
        """Return the silhouette as fine polygons, found from the exact outlines by shapely."""
        rings = {loop: columns(loop.points(FINE)) for loop in self._chains}

        def union(regions: Sequence[Region]) -> Any:
            return shapely.union_all(
                [shapely.Polygon(rings[r.outer], [rings[h] for h in r.holes]) for r in regions]
            )

        areas = [union(layer.add).difference(union(layer.cut)) for layer in self.layers]
        outlines = shapely.get_rings(shapely.get_parts(shapely.union_all(areas)))
        # Two polygons on one circle leave slivers between them.
        real = (r for r in outlines if shapely.Polygon(r).area > 2 * FINE * r.length)
        return [plane(shapely.get_coordinates(ring)) for ring in real]


@lru_cache(maxsize=128)
def plan_of(shape: Shape) -> Plan:
    return Plan(shape)


def _layers(stack: Stack) -> Iterator[Layer]:
    """Yield the stack's layers from the bottom up, merging neighbours with the same section."""
    layer = None
    for bottom, top in pairwise(step_heights((*stack.add, *stack.cut))):
        middle = (bottom + top) / 2
        add = tuple(region for item in stack.add for region in _regions(item, middle, widest=True))
        less = tuple(
            region for item in stack.cut for region in _regions(item, middle, widest=False)
        )
        if layer and (layer.add, layer.cut) == (add, less):
            bottom = layer.bottom
        elif layer:
            yield layer
        layer = Layer(bottom, top, add, less)
    if layer:
        yield layer


def _regions(feature: Feature, z: float, widest: bool) -> Iterator[Region]:
    """Yield the regions of a feature at height `z`: a cone at its `widest`, or its narrowest."""
    if isinstance(feature, Prism):
        if feature.bottom < z < feature.top:
            yield feature.region
        return
    for ring in feature.rings_at(z):
        inside, outside = ([round(r, _RADIUS_DECIMALS) for r in (s.r0, s.r1)] for s in ring)
        inner, outer = (min(inside), max(outside)) if widest else (max(inside), min(outside))
        if outer > inner:
            holes = (circle(2 * inner, feature.centre),) if inner > 0 else ()
            yield Region(circle(2 * outer, feature.centre), holes)
