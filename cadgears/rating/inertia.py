"""A mechanism's inertia referred to its input, from the shapes of its parts and their motion."""

import math
from typing import NamedTuple

import numpy as np

from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Part, Pose
from cadgears.core.poses import out_of_frame
from cadgears.rating.mass import part_mass

_STEP = 1e-4
"""Radians of the input, over which speeds are measured."""
_INSTANTS = 7
"""The kinetic energy is averaged over so many angles of the cycle."""


class _Body(NamedTuple):
    """A part's mass in g, its centre of mass in its own frame, and its polar inertia in g mm2.

    `polar` is about Z through that centre. `inner` is the share of it that lies inside the mean
    radius, if the part is taken as a plain ring; this splits a bearing into its two halves.
    """

    mass: float
    centre: complex
    polar: float
    inner: float


def _body(part: Part, tolerance: float) -> _Body:
    from cadgears.cad.moments import moments

    _, centre, spread, corners = moments(part.shape, tolerance)
    radii = np.hypot(corners[..., 0], corners[..., 1])
    low, high = float(radii.min()), float(radii.max())
    mass = part_mass(part, tolerance)
    inner = (((low + high) / 2) ** 4 - low**4) / (high**4 - low**4) if high > low else 0.0
    return _Body(mass, complex(*centre[:2]), mass * float(spread[0, 0] + spread[1, 1]), inner)


def _centre(pose: Pose, body: _Body) -> complex:
    return out_of_frame(pose, body.centre)


def _hosts(mechanism: Mechanism, purpose: str) -> dict[Leaf, str]:
    """Return, for each bearing, the member that it is fitted to by a fit of this `purpose`."""
    fits = (joint for joint in mechanism.joints if joint.fit and joint.fit.purpose == purpose)
    return {joint.first: joint.second.member for joint in fits}


def input_inertia(mechanism: Mechanism) -> float:
    """Return the inertia of all moving parts, referred to the input, in g mm2.

    It is found from their mean kinetic energy, without the motor. The inner half of a bearing turns
    with its journal, and the outer half with its seat.
    """
    from cadgears.cad.coarse import coarse_tolerances

    tolerances = coarse_tolerances(mechanism)
    seats, journals = _hosts(mechanism, "bearing seat"), _hosts(mechanism, "bearing journal")
    bodies: dict[Part, _Body] = {}
    angles = mechanism.angles(_INSTANTS)
    total = 0.0
    for angle in angles:
        before, after = mechanism.motion(angle), mechanism.motion(angle + _STEP)
        turns = {m: math.remainder(after[m].angle - before[m].angle, math.tau) for m in before}
        for leaf in mechanism.leaves:
            outer, inner = (turns[hosts.get(leaf, leaf.member)] for hosts in (seats, journals))
            stands = before[leaf.member] == after[leaf.member] and not (outer or inner)
            if stands or leaf.part.role == "motor":
                continue
            if leaf.part not in bodies:
                bodies[leaf.part] = _body(leaf.part, tolerances[leaf.part])
            body = bodies[leaf.part]
            start, end = (poses[leaf.member].carrying(leaf.place) for poses in (before, after))
            travel = abs(_centre(end, body) - _centre(start, body)) ** 2 + (end.z - start.z) ** 2
            spin = body.inner * inner**2 + (1 - body.inner) * outer**2
            total += body.mass * travel + body.polar * spin
    return total / len(angles) / _STEP**2
