"""Rounds the roots of gears in mesh, as far as their mates' tips leave room.

A fillet is clear if the mate keeps the pair's clearance from it, and still misses it once the
backlash is taken up. So it changes neither how the pair runs, nor what each gear meshes with.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from cadgears.core.findings import Changes, Unfit, below
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.numeric import Points
from cadgears.stages.teeth.pair import Pair

RootForm = Literal["square", "filleted", "round"]

TIP_ROOM = 1 / 20
"""Modules; the least room under a tooth's tip, beyond the pair's clearance. A judgement."""
_PHASES = 32
"""The number of angles, through one tooth, at which the mate is tried against a fillet."""
_HALVINGS = 7
"""Steps of the search for the largest fillet, which find it to under 1 % of the range."""
_ROOM_UNDER_LOAD = 0.01
"""Modules; the least gap between a fillet and a mating tooth that bears on the flank above it."""
_LEAST_RADIUS = 0.02
"""Modules; a smaller fillet is not worth making. A judgement."""
_EXTRA_DEPTHS = (0, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8)
"""Modules; the depths by which a root is sunk, tried in turn until a round root is clear."""


@dataclass(frozen=True)
class Roots:
    """The shape that the user wants between two teeth.

    Filleted roots have `radius`, or else the largest that is clear. A round root is one arc.
    """

    form: RootForm = "square"
    radius: float | None = None

    @classmethod
    def from_keys(cls, form: RootForm | None, radius: float | None) -> "Roots":
        """Return what the design's keys ask for. A radius alone asks for fillets."""
        form = form or ("filleted" if radius else "square")
        return cls(form, radius if form == "filleted" else None)


@dataclass(frozen=True)
class _MateSweep:
    """Points that a mate passes through, in a gear's frame, and the `room` that they need."""

    points: Points
    room: float


def with_roots(
    pairs: Sequence[Pair], roots: Roots, depth_given: Collection[Lobes] = ()
) -> tuple[Pair, ...]:
    """Return the pairs with their roots rounded, or raise `Unfit`. They may share gears.

    A round root is made deeper where the mate's tips need that, except in the gears of
    `depth_given`, whose depth the user set.
    """
    if roots.form == "square":
        return tuple(pairs)
    sweeps: dict[Lobes, list[_MateSweep]] = {}
    for pair in pairs:
        for gear, each in _mate_sweeps(pair):
            sweeps.setdefault(gear, []).append(each)
    if roots.form == "round":
        new = {g: _round(g, mates, g not in depth_given) for g, mates in sweeps.items()}
    else:
        radii = {gear: _largest_clear(gear, mates) for gear, mates in sweeps.items()}
        _require_room(roots.radius, min(radii.values()))
        new = {g: replace(g, fillet_radius=roots.radius or most) for g, most in radii.items()}
    return tuple(replace(p, pinion=new[p.toothed_pinion], wheel=new[p.wheel]) for p in pairs)


def _mate_sweeps(pair: Pair) -> list[tuple[Lobes, _MateSweep]]:
    """Return each gear with the points that its mate sweeps through.

    Both flanks of a tooth are alike, so the backlash is taken up one way only.
    """
    phases = np.linspace(0, pair.period, _PHASES, endpoint=False).tolist()
    centred = [(q, 0.0) for q in phases], pair.clearance - 1e-9
    loaded = [(q, pair.free_turn(q).forward) for q in phases], _ROOM_UNDER_LOAD * pair.wheel.module
    views = (pair.toothed_pinion, pair.wheel_from_pinion), (pair.wheel, pair.pinion_from_wheel)
    found = []
    for gear, mate_at in views:
        for places, room in (centred, loaded):
            points = np.concatenate([mate_at(q, turn) for q, turn in places])
            found.append((gear, _MateSweep(points[gear.depth(points) > 0], room)))
    return found


def _is_clear(gear: Lobes, mates: Sequence[_MateSweep]) -> bool:
    return all((gear.short_of_fillets(mate.points) >= mate.room).all() for mate in mates)


def _largest_clear(gear: Lobes, mates: Sequence[_MateSweep]) -> float:
    """Return the largest fillet radius that clears the mates, or 0 if none is worth having."""
    low, high = _LEAST_RADIUS * gear.module, gear.root_corner.largest

    def is_clear(radius: float) -> bool:
        return _is_clear(replace(gear, fillet_radius=radius), mates)

    if high < low or not is_clear(low):
        return 0.0
    if is_clear(high):
        return high
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if is_clear(middle) else (low, middle)
    return below(low)


def _require_room(radius: float | None, most: float) -> None:
    """Raise `Unfit` unless fillets fit. `most` is the largest radius that does, or 0."""
    if not most:
        message = "The mate's tips come too near the roots to leave room for fillets."
        square: Changes = {"root_radius": None, "roots": None}
        raise Unfit("NO_ROOM_FOR_FILLETS", "roots", None, message, square)
    if radius and radius > most:
        message = (
            f"Fillets of more than {most:.3g} mm would meet the mate's tips, "
            "or not fit between the teeth."
        )
        remedies: list[Changes] = [
            {"root_radius": below(most)},
            {"root_radius": None, "roots": "filleted"},
        ]
        raise Unfit("NO_ROOM_FOR_FILLETS", "root_radius", most, message, *remedies)


def _round(gear: Lobes, mates: Sequence[_MateSweep], may_sink: bool) -> Lobes:
    """Return the gear with one arc in each root, or raise `Unfit`.

    With `may_sink`, the roots are made deeper if the arc needs that.
    """
    for share in _EXTRA_DEPTHS if may_sink else _EXTRA_DEPTHS[:1]:
        sunk = gear.deepened(share * gear.module)
        if not (sunk.reached and min(sunk.least_widths) > 0):
            break
        if sunk.root_corner.can_be_round:
            rounded = replace(sunk, fillet_radius=sunk.root_corner.largest)
            if _is_clear(rounded, mates):
                return rounded
    message = "A round root does not fit under the path of the mate's tips."
    raise Unfit("NO_ROOM_FOR_FILLETS", "roots", None, message, {"roots": "filleted"})


def roots_note(gear: Lobes) -> str:
    """Return what a part's description adds about its roots."""
    return f", roots rounded to R{gear.fillet.arc.radius:.3g}" if gear.fillet else ""
