"""The contact pressure on a flank that has bedded in (run in).

A flank yields or wears where it is pressed hardest, and the next pins take over the load. Hertz's
pressure grows without bound as a flank nears undercut, yet such drives run. So the model lets a
flank lose a small depth, which caps the pressure at the worst spots. A plastic flank may lose that
depth anywhere; a metal one only where the lobe is sharper than its pin.
"""

import math

import numpy as np

from cadgears.geometry.numeric import Floats
from cadgears.mechanics.coupling import Coupling
from cadgears.mechanics.pinmesh import LEAST_FORCE_SHARE, LoadedMesh, orbiting_radius
from cadgears.mechanics.sharing import TINY

_METAL_PLAY = math.radians(1 / 60)
"""Radians; the most backlash that bedding in may add to a metal mesh. It is the arc minute that
makers of precision drives allow as lost motion."""
_PLASTIC_PLAY = math.radians(0.1)
"""Radians; the most backlash that bedding in may add to a plastic mesh: a tenth of the one degree
that is usual in a printed drive."""
_BLUNTING = 8.0
"""The radius to which a corner of one radian is rounded, over the depth that it has lost."""
_MOST_STEPS = 30
_TOLERANCE = 1e-7
"""The relative error in the carried load at which the search for the pressure ends."""


def bedded_stress(loaded: LoadedMesh, metal: bool) -> float:
    """Return the peak contact pressure in MPa, once the flank has bedded in."""
    mesh = loaded.mesh
    flank, levers, _ = mesh.sweep
    pin = mesh.gear.pin_radius
    sharpness = np.maximum(1 - 2 * flank.radius / pin, 0)
    play = _METAL_PLAY * sharpness if metal else np.full_like(levers, _PLASTIC_PLAY)
    depth = play / 2 * orbiting_radius(mesh.gear)
    if not depth[loaded.forces > 0].any():
        return float(loaded.stresses.max())
    load = loaded.load * mesh.turns / mesh.wheels
    stiffness = mesh.stiffness(flank, np.maximum(loaded.forces, LEAST_FORCE_SHARE * load))
    radius = flank.radius + _BLUNTING * depth * sharpness
    hertz_factor = math.pi * mesh.pair.compliance * radius * mesh.width
    return _least_pressure(
        loaded.forces,
        levers,
        gaps=flank.gap,
        stiffness=stiffness,
        hertz_factor=hertz_factor,
        depth=depth,
        load=load,
    )


def bedded_hole_stress(coupling: Coupling, torque: float) -> float:
    """Return the bedded-in pressure in a plastic disc's output holes, in MPa.

    `torque` is that on one disc, in N mm.
    """
    forces, _ = coupling.forces(torque)
    return _least_pressure(
        forces,
        coupling.levers(),
        gaps=coupling.gap,
        stiffness=coupling.stiffness(torque),
        hertz_factor=math.pi * coupling.pair.compliance * coupling.contact_radius * coupling.width,
        depth=_PLASTIC_PLAY / 2 * coupling.radius,
        load=torque,
    )


def _least_pressure(
    elastic: Floats,
    levers: Floats,
    *,
    gaps: Floats | float,
    stiffness: Floats | float,
    hertz_factor: Floats | float,
    depth: Floats | float,
    load: float,
) -> float:
    """Return the least peak pressure in MPa at which the contacts carry the `load`.

    Arrays have a row for each instant and a column for each contact. `elastic` holds the forces
    before bedding in, and `depth` is the most that each contact may lose, in mm. A contact's force
    is its `hertz_factor` times the square of its pressure.
    """
    levers = np.maximum(levers, 0)
    idle = np.where(levers > 0, 0.0, math.inf)
    lever = np.maximum(levers, TINY)
    worn = idle + (gaps + depth) / lever
    yielding = hertz_factor / stiffness / lever

    def spare(square: float) -> float:
        """Return the load carried at this squared pressure, over the `load`, minus 1.

        The mesh turns until one contact has lost its whole depth. The worst instant counts.
        """
        travel = (worn + square * yielding).min(axis=-1, keepdims=True)
        forces = np.minimum(
            np.maximum(stiffness * (travel * levers - gaps), 0), square * hertz_factor
        )
        return float((forces * levers).sum(axis=-1).min() / load - 1)

    # Find the root by the Illinois method, between equal pressure on all pins and no bedding in.
    low = load / (hertz_factor * levers).sum(axis=-1).min()
    high = (elastic / hertz_factor).max()
    under, over = spare(low), spare(high)
    if under > -_TOLERANCE:
        return math.sqrt(low)
    for _ in range(_MOST_STEPS):
        if abs(over) < _TOLERANCE or under * over > 0:
            break
        middle = high - over * (high - low) / (over - under)
        found = spare(middle)
        low, under = (high, over) if found * over < 0 else (low, under / 2)
        high, over = middle, found
    return math.sqrt(high)
