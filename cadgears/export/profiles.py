"""A part's working profiles: those of its outlines, other than circles, that carry the motion."""

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from cadgears.core.parts import Part
from cadgears.geometry.arcs import Chain, as_arcs, as_circle, backwards, heading, point_at
from cadgears.geometry.outline import Line, Loop
from cadgears.geometry.plan import Plan, plan_of
from cadgears.geometry.shapes import Prism

_BESIDE = 0.01
"""mm; how far from a profile to look for material that would be in a tool's way."""
_MOST_PROBES = 200
"""The most places round a profile at which such material is looked for."""
_SAMPLE_CHORD, _SAMPLE_COUNT = 0.003, 127
"""The chord error in mm, and the number, of the samples that compare an outline with a surface.

The number is a prime, so that the samples fall on different places of each lobe.
"""
_SAMPLE_HEIGHTS = (0.1, 0.5, 0.9)
"""The heights of those samples, as shares of the prism's height, taken in turn."""
_ON_SURFACE, _LEAST_ON_SURFACE = 1e-3, 5
"""The outline follows the surface if so many samples are within this distance of it, in mm."""


@dataclass(frozen=True, eq=False)
class Profile:
    """A working profile: an outline of a part, other than a circle, that carries the motion.

    `stem` starts the names of its files. An `internal` profile is a bore.

    One that is `from_below` is covered by the part, so that a tool reaches it only from -Z.
    """

    stem: str
    surface: str
    loop: Loop
    internal: bool
    bottom: float
    top: float
    from_below: bool = False

    @property
    def floor(self) -> float:
        """The height that the tip of a tool must reach to cut the whole profile."""
        return self.top if self.from_below else self.bottom

    @cached_property
    def chain(self) -> Chain:
        """The arcs, with the material on their left."""
        arcs = as_arcs(self.loop.segments)
        return backwards(arcs) if self.internal else arcs

    @cached_property
    def repeats(self) -> int:
        """How often the profile repeats round the origin."""
        starts = np.array([segment.start for segment in self.loop.segments])
        for step in (k for k in range(1, len(starts)) if len(starts) % k == 0):
            turn = cmath.rect(1, math.tau * step / len(starts))
            if np.abs(starts * turn - np.roll(starts, -step)).max() < 1e-5:
                return len(starts) // step
        return 1


@lru_cache(maxsize=128)
def profiles(part: Part) -> tuple[Profile, ...]:
    """Return the loops of the part's prisms that lie on one of its `surfaces`, lowest first."""
    if not part.surfaces:
        return ()
    plan = plan_of(part.shape)
    stack, (bottom, top) = plan.stack, plan.heights
    found: dict[Loop, Profile] = {}
    for prism in (feature for feature in (*stack.add, *stack.cut) if isinstance(feature, Prism)):
        for loop in (prism.region.outer, *prism.region.holes):
            if loop not in found and _is_shaped(loop) and (name := _surface_on(part, loop, prism)):
                internal = (loop is prism.region.outer) != (prism in stack.add)
                low, high = max(prism.bottom, bottom), min(prism.top, top)
                found[loop] = Profile(
                    stem=part.name,
                    surface=name,
                    loop=loop,
                    internal=internal,
                    bottom=low,
                    top=high,
                    from_below=_covered(plan, loop, internal, low, high),
                )
    ordered = sorted(found.values(), key=lambda profile: profile.bottom)
    return tuple(
        replace(profile, stem=f"{part.name}_profile_{k}") if k > 1 else profile
        for k, profile in enumerate(ordered, 1)
    )


def _covered(plan: Plan, loop: Loop, internal: bool, bottom: float, top: float) -> bool:
    """Whether the waste beside the loop has material above it, and none below."""
    aside = 1j * (_BESIDE if internal else -_BESIDE)
    arcs = as_arcs(loop.segments)
    waste = [
        point_at(a, 0.5) + aside * heading(a, 0.5) for a in arcs[:: len(arcs) // _MOST_PROBES + 1]
    ]
    filled = plan.filled(np.array(waste))
    middles = np.array([(layer.bottom + layer.top) / 2 for layer in plan.layers])
    return bool(filled[middles > top].any() and not filled[middles < bottom].any())


def _is_shaped(loop: Loop) -> bool:
    """Whether a loop is more than a circle or a polygon, which need no profile."""
    return not as_circle(loop.segments) and not all(isinstance(s, Line) for s in loop.segments)


def _surface_on(part: Part, loop: Loop, prism: Prism) -> str:
    """Return the name of a surface that the loop follows."""
    ring = loop.points(_SAMPLE_CHORD)
    flat = ring[np.linspace(0, len(ring) - 1, _SAMPLE_COUNT).astype(int)]
    z = prism.bottom + (prism.top - prism.bottom) * np.resize(_SAMPLE_HEIGHTS, len(flat))
    points = np.column_stack([flat.real, flat.imag, z])
    for surface in part.surfaces:
        covered = points[surface.covers(points)]
        if (
            len(covered)
            and (np.abs(surface.error(covered)) < _ON_SURFACE).sum() >= _LEAST_ON_SURFACE
        ):
            return surface.name
    return ""
