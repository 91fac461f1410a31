"""The worst-case sum of the tolerances, against the gaps that are drawn.

Sampling cannot promise that parts within their limits never jam. This sum does: at every phase, all
the errors together are less than the gap, so the ideal pose is free of overlap. A cut tip only
takes material away, so the sum runs over the whole flank. A roller's play on its axle is not
counted as gap, since its bore and its axle have tolerances too.
"""

import math
from dataclasses import replace

import numpy as np

from cadgears.core.budget import Budget, Limits
from cadgears.geometry.numeric import Floats, cis
from cadgears.precision.drive import Drive, PinBatch, Toothing

PHASES = np.linspace(0, math.pi, 361)
"""The phases at which the sum is taken, from a root to a tip."""
_STEP = 1e-4
"""mm; a tightened limit is rounded down to a multiple of this."""


def budget_of(drive: Drive) -> Budget:
    """Return a drive's tolerances, and the limits within which its parts never jam."""
    mesh = min(_factor(*_mesh_sum(drive, ring)) for ring in drive.rings)
    output = _factor(*_hole_sum(drive))
    limits = _tightened(drive, mesh, output) if drive.machined else drive.tolerances
    return Budget(
        tolerances=drive.tolerances,
        limits=limits,
        mesh_factor=mesh,
        output_factor=output,
        never_jams=min(mesh, output) > 0 if drive.machined else min(mesh, output) == 1,
        cam_position=_cam_position(drive, limits),
        pin_oversize=max(ring.pins.oversize for ring in drive.rings),
        output_pin_oversize=drive.holes.pins.oversize if drive.holes else 0.0,
    )


def mesh_shortfall(drive: Drive, ring: Toothing) -> Floats:
    """Return by how much the tolerances overrun the gap at each of the `PHASES`."""
    room, errors = _mesh_sum(drive, ring)
    return errors - room


def hole_shortfall(drive: Drive) -> float:
    """Return by how much the tolerances overrun the radial gap in the output holes."""
    room, errors = _hole_sum(drive)
    return errors - room


def _mesh_sum(drive: Drive, ring: Toothing) -> tuple[Floats, Floats]:
    """Return the available gap and the sum of the shop's tolerances, at each of the `PHASES`.

    What no drawing can change, a printer's bias and a bought pin's oversize, is already taken off
    the gap. Both results are in mm.
    """
    normal = ring.gear.contact_normal(PHASES)
    given, own = _pin_terms(ring.pins)
    errors = (
        drive.stock
        + own
        + drive.position
        + drive.pin_circle_diameter / 2 * (normal * cis(-PHASES)).real
        + drive.eccentricity * np.abs(normal.real)
    )
    return ring.gear.gap(PHASES) - drive.bias - given, errors


def _cam_position(drive: Drive, limits: Limits) -> float:
    """Return the radius of the tolerance zone for a cam's axis, at most the eccentricity's limit.

    A drawing places the pins on an exact circle, so the cams may also use the part of the gap that
    was budgeted for that circle's diameter.
    """
    spare = []
    for ring in drive.rings:
        pins = ring.pins if ring.pins.standard else replace(ring.pins, limit=limits.pin_diameter)
        taken = drive.bias + sum(_pin_terms(pins)) + limits.stock + limits.position
        spare.append(float(ring.gear.gap(PHASES).min()) - taken)
    if min(spare) < 0:  # no zone will do
        return limits.eccentricity
    return min(limits.eccentricity, _rounded_down(min(spare)))


def _rounded_down(limit: float) -> float:
    return round(math.floor(limit / _STEP + 1e-9) * _STEP, 9)


def _hole_sum(drive: Drive) -> tuple[float, float]:
    """Return the available radial gap in the output holes, and the sum of the shop's tolerances.

    Both the pin and its hole may be out of position. A drive with no output holes gives zeros.
    """
    if (holes := drive.holes) is None:
        return 0.0, 0.0
    given, own = _pin_terms(holes.pins)
    undersize = (drive.hole_limit - drive.hole_oversize) / 2
    return holes.gap - given, own + undersize + 2 * drive.position + drive.eccentricity


def _pin_terms(pins: PinBatch) -> tuple[float, float]:
    """Return how much of a gap the thickest pin takes up, in two parts.

    The first comes with the pin as it is bought. The second is a tolerance that a shop can tighten.
    """
    own = 0.0 if pins.standard else pins.limit / 2
    return (pins.oversize + pins.limit) / 2 - own, own


def _factor(room: Floats | float, errors: Floats | float) -> float:
    """Return the factor, from 0 to 1, by which the errors must shrink to fit the room."""
    if np.all(errors <= room + 1e-12):
        return 1.0
    return max(0.0, float(np.min(room / np.maximum(errors, 1e-12))))


def _tightened(drive: Drive, mesh: float, output: float) -> Limits:
    """Return the limits: the tolerances times the factors of the mesh and of the output.

    A factor of 0 means that no limit will do, and leaves the tolerances as they are.
    """
    mesh, output = mesh or 1.0, output or 1.0
    usual = drive.tolerances

    def scaled(key: str, factor: float) -> float:
        limit: float = getattr(usual, key)
        return limit if factor == 1 else _rounded_down(limit * factor)

    factors = dict.fromkeys(("stock", "pin_circle_diameter", "position"), mesh)
    factors |= {"eccentricity": min(mesh, output), "output_position": output}
    if not any(ring.pins.standard for ring in drive.rings):
        factors["pin_diameter"] = mesh
    if drive.holes and not drive.holes.pins.standard:
        factors["output_pin_diameter"] = output
    return replace(usual, **{key: scaled(key, factor) for key, factor in factors.items()})
