"""How far one piece turns against another on the same member: flats, keys, hexagons and lugs."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import shapely

from cadgears.core.parts import Leaf
from cadgears.geometry.numeric import columns, plane
from cadgears.geometry.shapes import has_loose_blank
from cadgears.verify.blanks import as_made
from cadgears.verify.scene import FLUSH, Scene, leaf_slabs
from cadgears.verify.slab import TOUCH, Slab, moved

_FURTHEST = 0.6
"""Radians; pieces that turn this far without a stop are not keyed to each other."""
_TRIAL_TURNS = _FURTHEST / 3 ** np.arange(5)
"""Radians; a quick look for a stop tries several turns, since a narrow lug may jump one."""
_HALVINGS = 9
"""The bisection steps in the search for a stop; they find it to about 0.2 %."""


class Stop(NamedTuple):
    """The free turn in one direction, known to lie between `least` and `most` radians."""

    least: float
    most: float


class _Facing(NamedTuple):
    """An `area` that turns about `axis` beside a `held` slab, in that slab's frame."""

    area: Any
    axis: complex
    held: Slab

    def turned(self, angle: float) -> Any:
        turn = complex(math.cos(angle), math.sin(angle))
        return moved(self.area, turn, self.axis * (1 - turn))


def key_stops(start: Scene, first: Leaf, second: Leaf, reach: float) -> list[Stop] | None:
    """Return how far `first` turns each way about the member's axis before `second` stops it.

    None unless it is stopped both ways, by faces that are within `reach` of each other at rest.
    Two sculpted parts, such as the halves of a grooved cam, are never taken to key each other.
    """
    if all(has_loose_blank(leaf.part.shape) for leaf in (first, second)):
        return None
    pairing = start.pairing([first], [second])
    shift, turn, rise = (at[0, 0, 0] for at in (pairing.shift, pairing.turn, pairing.rise))
    axis = -second.place.centre * np.exp(-1j * second.place.angle)
    # The pairs of slabs that share a height and may touch. The longest overlap is tried first.
    pairs = [
        (shared, own, other)
        for own in leaf_slabs(first)
        for other in leaf_slabs(second)
        if (shared := min(own.top + rise, other.top) - max(own.bottom + rise, other.bottom)) > FLUSH
        and _rings_meet(own, shift + turn * own.annulus.centre, other, reach)
    ]
    found: dict[int, Stop] = {}
    for _, own, other in sorted(pairs, key=lambda pair: -pair[0]):
        drawn = _Facing(moved(own.area, turn, shift), axis, other)
        if not shapely.dwithin(other.rim, drawn.area, reach):
            continue
        for side in (1, -1):
            # Only a slab that stops the turn sooner than those before it can change the answer.
            turns = [found[side].least] if side in found else _TRIAL_TURNS
            if not any(other.core.intersects(drawn.turned(side * angle)) for angle in turns):
                continue
            area = moved(as_made(first, own).area, turn, shift)
            stop = _stop(_Facing(area, axis, as_made(second, other)), side, reach)
            if stop and (side not in found or stop < found[side]):
                found[side] = stop
        if len(found) == 2 and not any(stop.least for stop in found.values()):
            break
    return [found[1], found[-1]] if len(found) == 2 else None


def _rings_meet(own: Slab, centre: complex, other: Slab, reach: float) -> bool:
    """Whether two slabs' bounding rings come within `reach`, with the first about `centre`."""
    _, inner, outer = own.annulus
    other_centre, other_inner, other_outer = other.annulus
    apart = abs(centre - other_centre)
    return (
        max(apart - outer - other_outer, other_inner - apart - outer, inner - apart - other_outer)
        < reach
    )


def _stop(facing: _Facing, side: int, reach: float) -> Stop | None:
    """Return the free turn to one `side`, or None if no face within `reach` stops it."""
    if facing.area.is_empty or facing.held.area.is_empty:
        return None
    radius = float(np.abs(plane(shapely.get_coordinates(facing.area)) - facing.axis).max())

    def sinking_into(core: Any) -> Callable[[float], bool]:
        return lambda angle: bool(core.intersects(facing.turned(side * angle)))

    touching = _bracket(sinking_into(facing.held.core), 0.0, TOUCH / radius)
    if touching is None or _gap(facing, side * touching.most) > reach + TOUCH:
        return None
    # A second, deeper overlap gives the rate of closing, and from it the turn at first touch.
    deeper = facing.held.shrunk(2 * TOUCH).core
    sunk = _bracket(sinking_into(deeper), touching.least, TOUCH / radius)
    return Stop(max(2 * touching.least - sunk.most, 0.0), touching.most) if sunk else None


def _bracket(hits: Callable[[float], bool], low: float, step: float) -> Stop | None:
    """Return two close angles above `low`, between which `hits` first holds."""
    while not hits(high := min(low + step, _FURTHEST)):
        if high == _FURTHEST:
            return None
        low, step = high, 2 * step
    for _ in range(_HALVINGS):
        if high - low < high / 2**_HALVINGS:
            break
        middle = (low + high) / 2
        low, high = (low, middle) if hits(middle) else (middle, high)
    return Stop(low, high)


def _gap(facing: _Facing, angle: float) -> float:
    """Return how far apart, at rest, the faces are that meet when turned by `angle`."""
    met = shapely.get_coordinates(facing.held.core.intersection(facing.turned(angle)))[:1]
    turn = complex(math.cos(angle), -math.sin(angle))
    before = columns((plane(met) - facing.axis) * turn + facing.axis)
    gaps = shapely.distance([facing.area, facing.held.area], shapely.points(np.r_[met, before]))
    return float(gaps.max())
