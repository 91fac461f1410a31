"""The words for what is not round: flats, keyways, lugs, slots and pockets."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from cadgears.core.parts import Part
from cadgears.export.drawing.fits import toleranced
from cadgears.export.drawing.pen import TIMES, number
from cadgears.export.drawing.walls import SIZING_CHORD
from cadgears.export.profiles import profiles
from cadgears.geometry.arcs import Chain, as_arcs, as_circle, heading, length, point_at
from cadgears.geometry.numeric import Mask, Points, columns, plane
from cadgears.geometry.outline import Arc, Line, Loop
from cadgears.geometry.plan import Plan, plan_of
from cadgears.geometry.shapes import Prism

_LONGEST = 50
"""The most characters in a line of a callout; a longer line is broken."""
_PROBE_SHARES: list[float] = np.linspace(0.002, 0.998, 41).tolist()
"""Where a side is tested for bounding material, as shares of its length."""
_BESIDE = 1e-4
"""mm; how far to either side of an outline material is looked for."""
_KEY_DEPTH_PLAY = 0.1
"""mm; how much deeper a keyway may be, or lower a lug, as is usual for small parallel keys."""


class NonRound(NamedTuple):
    """The callout's `lines` for a feature that is not round, and a `spot` on it for the leader.

    A pocket has a `middle`, by which it is located. A flat, a keyway, a lug and a feature whose
    sizes the part states have none.
    """

    lines: tuple[str, ...]
    spot: complex
    middle: complex | None = None


def height_range(bottom: float, top: float, base: float) -> str:
    """Return the words for a range of heights, counted from z = `base`."""
    return f"HEIGHT {number(bottom - base)} TO {number(top - base)}"


def non_round_features(part: Part, base: float, machined: bool) -> Iterator[NonRound]:
    """Yield the part's flats, keyways, lugs and pockets. Heights count from z = `base`."""
    plan = plan_of(part.shape)
    for loop, prism, opening in _outlines(part):
        chain = as_arcs(loop.segments)
        points = np.array([[point_at(piece, t) for t in _PROBE_SHARES] for piece in chain])
        on_part, span = _on_the_part(plan, chain, points, prism, opening, base)
        if not on_part.any():
            continue
        if sizes := [size for size in part.sizes if size.loop == loop]:
            for size in sizes:
                value = toleranced(size.value, size.grade if machined else "")
                lines = _lines(size.words.upper().format(value), span)
                yield NonRound((*lines, *size.where.upper().splitlines()), size.spot)
            continue
        sides = [piece for piece, row in zip(chain, on_part, strict=True) if row.any()]
        spot = _leader_spot(chain, points, on_part)
        if text := _keying(sides, opening, machined):
            yield NonRound(_lines(text, span), spot)
        elif opening:
            text, middle = _pocket(loop, sides, points[on_part])
            yield NonRound(_lines(text, span), spot, middle)


def _on_the_part(
    plan: Plan, chain: Chain, points: Points, prism: Prism, opening: bool, base: float
) -> tuple[Mask, str]:
    """Return which `points` of a prism's outline lie on the finished part, and at what heights."""
    left = np.array([[_BESIDE * 1j * heading(piece, t) for t in _PROBE_SHARES] for piece in chain])
    into_material = -left if opening else left
    within = np.array([prism.bottom < (x.bottom + x.top) / 2 < prism.top for x in plan.layers])
    covered = plan.filled((points - into_material).ravel())
    exposed = plan.filled((points + into_material).ravel()) & ~covered & within[:, None]
    on_part = np.asarray(exposed.any(axis=0)).reshape(points.shape)
    layers = [layer for layer, row in zip(plan.layers, exposed, strict=True) if row.any()]
    if not layers or (opening and not covered[:, on_part.ravel()].any()):
        return on_part, "THRU"
    return on_part, height_range(layers[0].bottom, layers[-1].top, base)


def _leader_spot(chain: Chain, points: Points, on_part: Mask) -> complex:
    """Return the middle of the side that is most exposed: a straight one, if there is any."""
    on_lines = on_part & np.array([isinstance(piece, Line) for piece in chain])[:, None]
    side = np.argmax((on_lines if on_lines.any() else on_part).sum(axis=1))
    spots = points[side][on_part[side]]
    return complex(spots[len(spots) // 2])


def is_keyed(part: Part) -> bool:
    """Whether the part has a flat, a keyway or lugs."""
    return any(x.middle is None for x in non_round_features(part, base=0.0, machined=False))


def _lines(text: str, span: str) -> tuple[str, ...]:
    return (text, span) if len(text + span) > _LONGEST else (f"{text}, {span}",)


def _outlines(part: Part) -> Iterator[tuple[Loop, Prism, bool]]:
    """Yield the loops that may need words, and whether each is an opening."""
    stack, known = plan_of(part.shape).stack, [profile.loop for profile in profiles(part)]
    added, cut = ([f for f in side if isinstance(f, Prism)] for side in (stack.add, stack.cut))
    loops = [(f.region.outer, f, True) for f in cut]
    loops += [(hole, f, True) for f in added for hole in f.region.holes]
    loops += [(f.region.outer, f, False) for f in added]
    for loop, prism, opening in loops:
        if as_circle(loop.segments) or loop in known:
            continue
        about = sum(s.sweep for s in loop.segments if isinstance(s, Arc) and abs(s.centre) < 1e-6)
        if opening or about > math.pi or any(size.loop == loop for size in part.sizes):
            yield loop, prism, opening


def _keying(sides: Sequence[Line | Arc], opening: bool, machined: bool) -> str:
    """Return the words for a flat, a keyway or a lug, or none if the `sides` are no such thing.

    A machined one has tolerances that can only add play.
    """
    lines = [side for side in sides if isinstance(side, Line)]
    bore = max((s for s in sides if isinstance(s, Arc)), key=length, default=None)
    grade = ("H8" if opening and bore else "h8") * machined
    if len(lines) == 1 and (len(sides) == 1 or (bore and abs(bore.sweep) > math.pi)):
        offset = abs((lines[0].start / heading(lines[0], 0)).imag)
        return f"FLAT {toleranced(offset, grade)} FROM THE AXIS"
    if len(lines) == 3 and bore and abs(bore.centre) < 1e-6:
        end = max(lines, key=lambda line: abs(line.start + line.end))
        side = next(line for line in lines if line is not end)
        half, reach = (abs((x.start / heading(x, 0)).imag) for x in (side, end))
        name = "KEYWAY" if opening else "LUG"
        depth = f" +{_KEY_DEPTH_PLAY}/-0" if opening else f" +0/-{_KEY_DEPTH_PLAY}"
        across = number(reach + bore.radius) + depth * machined
        return f"{name} {toleranced(2 * half, grade)} WIDE, {across} ACROSS"
    return ""


def _pocket(loop: Loop, sides: Sequence[Line | Arc], points: Points) -> tuple[str, complex]:
    """Return the words for any other opening, and its middle.

    `sides` are those of its sides that bound material, and `points` lie on them.
    """
    lines = [side for side in sides if isinstance(side, Line)]
    if len(lines) == len(sides) == 6 and np.ptp([length(line) for line in lines]) < 1e-6:
        middle = sum(line.start for line in lines) / 6
        return f"HEXAGON {number(length(lines[0]) * math.sqrt(3))} A/F", middle
    if len(sides) == len(as_arcs(loop.segments)):
        points = loop.points(SIZING_CHORD)
    box = shapely.oriented_envelope(shapely.multipoints(columns(points)))
    corners = plane(shapely.get_coordinates(box))
    small, large = sorted(np.abs(np.diff(np.resize(corners, 3))))
    size = f"{number(small, 2)} {TIMES} {number(large, 2)}"
    return f"OPENING {size} (SEE MODEL)", complex(*box.centroid.coords[0])
