"""The round walls that a part really has, once all its features are joined and cut."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

import numpy as np

from cadgears.core.parts import Part
from cadgears.export.profiles import profiles
from cadgears.geometry.arcs import as_circle, point_at, polyline
from cadgears.geometry.numeric import Floats
from cadgears.geometry.outline import Arc, Loop
from cadgears.geometry.plan import Plan, plan_of

SAME = 1e-4
"""mm; two places or sizes of a design that differ by less are the same."""
SAME_ON_MESH = 1e-3
"""mm; the wider limit for equal sizes, where one is read from a mesh or has been rounded."""
OUTLINE_CHORD = 0.01
"""mm; the chord error of a polygon that only tells roughly where an outline runs."""
SIZING_CHORD = 1e-4
"""mm; the chord error of a polygon from which a dimension is taken."""

_LEAST_WRAP = 1.1 * math.pi
"""Radians. A wall that wraps no further has no diameter to measure, unless it is a drill's."""
_LEAST_DRILLED_WRAP = 0.3
"""Radians. A drill that only grazes the part leaves no wall worth a callout."""
_DRILL_REACH = 1.1
"""A round cutter counts as a drill if its centre is within this many times the part's radius."""
_BESIDE = 1e-3
"""mm; how far from a wall to look for material that would be in a tool's way."""
_PROBE_SHARES: list[float] = np.linspace(0.02, 0.98, 25).tolist()
"""The places along an arc at which material is looked for, as shares of its length."""
_PIPE_THREAD_OVER_DRILL = 1.1
"""A thread's drawn diameter over its tap drill's, where its name gives no size in mm."""
_ROUND_ENOUGH = 0.9
"""An outline counts as round if its least radius is more than this share of its greatest."""


@dataclass(frozen=True)
class Wall:
    """A round wall of a part, with its chamfers. An end is open if a tool can reach it there."""

    centre: complex
    diameter: float
    internal: bool
    bottom: float
    top: float
    open_below: bool
    open_above: bool
    notch: complex | None = None
    """A point on the wall, if the wall is only a notch that a drill has left."""

    @property
    def axial(self) -> bool:
        return abs(self.centre) < 1e-6


@lru_cache(maxsize=128)
def walls(part: Part) -> tuple[Wall, ...]:
    """Return the walls that belong to no working profile or relief, the narrowest first."""
    plan = plan_of(part.shape)
    circles = {circle for layer in plan.layers for x in layer.loops for circle in _circles_of(x)}
    circles -= {_circle(a) for p in profiles(part) for a in p.chain if isinstance(a, Arc)}
    circles -= {_rounded(relief.centre, relief.root) for relief in part.reliefs}
    arcs: dict[tuple[complex, float], list[tuple[Arc, Floats]]] = defaultdict(list)
    runs, lefts, rights = plan.edges
    for run, sides in zip(runs, (lefts.astype(int) - rights).T, strict=True):
        for arc in run:
            if isinstance(arc, Arc) and _circle(arc) in circles:
                arcs[_circle(arc)].append((arc, sides * arc.sweep))
    reach = np.abs(polyline(plan.shadow()[0], OUTLINE_CHORD)).max()
    cutters = (as_circle(region.outer.segments) for layer in plan.layers for region in layer.cut)
    drilled = {_circle(x) for x in cutters if x and 0 < abs(x.centre) < _DRILL_REACH * reach}
    found = []
    for circle, pieces in arcs.items():
        # How far the wall wraps in each layer: positive round a boss, and negative in a hole.
        wrap = np.sum([sweeps for _, sweeps in pieces], axis=0)
        least = _LEAST_DRILLED_WRAP if circle in drilled else _LEAST_WRAP
        senses = np.sign(wrap) * (np.abs(wrap) > least)
        for sense, group in groupby(range(len(senses)), senses.__getitem__):
            if sense:
                span = list(group)
                real = [arc for arc, sweeps in pieces if sweeps[span].any()]
                found.append(_wall(plan, real, span, internal=bool(sense < 0)))
    return tuple(sorted(found, key=lambda wall: (wall.diameter, wall.bottom)))


def _wall(plan: Plan, arcs: list[Arc], span: list[int], internal: bool) -> Wall:
    """Return the wall that these arcs form in the layers `span`, and which of its ends are open.

    A hole's end is closed by any material beyond it. A boss's is closed by material beside more
    than half of it.
    """
    centre, diameter = _circle(arcs[0])
    on = np.array([point_at(arc, share) for arc in arcs for share in _PROBE_SHARES])
    sweeps = np.abs([arc.sweep for arc in arcs])
    beside = on + (-_BESIDE if internal else _BESIDE) * (on - centre) / (diameter / 2)
    covered = np.average(plan.filled(beside), axis=1, weights=np.repeat(sweeps, len(_PROBE_SHARES)))
    blocked = covered > (0 if internal else 0.5)
    return Wall(
        centre,
        diameter,
        internal,
        bottom=plan.layers[span[0]].bottom,
        top=plan.layers[span[-1]].top,
        open_below=not blocked[: span[0]].any(),
        open_above=not blocked[span[-1] + 1 :].any(),
        notch=point_at(arcs[sweeps.argmax()], 0.5) if sweeps.sum() <= _LEAST_WRAP else None,
    )


def thread_diameter(thread: str, hole: Wall) -> float:
    """Return the diameter at which to draw a thread's root, or 0 if there is no thread."""
    metric = re.match(r"M([\d.]+)", thread)
    return float(metric[1]) if metric else _PIPE_THREAD_OVER_DRILL * hole.diameter * bool(thread)


def tapped_hole(thread: str, drill: str) -> str:
    """Return the words for a tapped hole. A metric thread gets the usual class of ISO 965."""
    return f"TAP {thread}{'-6H' if thread.startswith('M') else ''}, DRILL {drill}"


def layer_heights(part: Part) -> Floats:
    """Return the heights at which the outline of the part, or of its blank, changes."""
    return np.array([(layer.bottom, layer.top) for layer in plan_of(part.shape).layers]).ravel()


def is_round(part: Part) -> bool:
    """Whether the part is a wheel or a ring about Z, on which places are best given by angle."""
    radii = np.abs(polyline(plan_of(part.shape).shadow()[0], OUTLINE_CHORD))
    lobed = any(not profile.internal and profile.repeats > 2 for profile in profiles(part))
    return lobed or bool(radii.min() > _ROUND_ENOUGH * radii.max())


def _circles_of(loop: Loop) -> list[tuple[complex, float]]:
    """Return the centre and diameter of each circle that the loop follows for over half a turn.

    So two ports that lie on one circle make no bore.
    """
    wraps: dict[tuple[complex, float], float] = defaultdict(float)
    for arc in loop.segments:
        if isinstance(arc, Arc):
            wraps[_circle(arc)] += arc.sweep
    return [circle for circle, wrap in wraps.items() if wrap > _LEAST_WRAP]


def _circle(arc: Arc) -> tuple[complex, float]:
    return _rounded(arc.centre, 2 * arc.radius)


def _rounded(centre: complex, diameter: float) -> tuple[complex, float]:
    return complex(round(centre.real, 7), round(centre.imag, 7)), round(diameter, 6)
