"""The checks that the bore and the rotor can be drawn, before any shaft or gear is fitted."""

from cadgears.core.findings import Changes, Unfit, above, below
from cadgears.families.wankel.profiles import Bore, Rotor, largest_clearance

_USUAL_CONSTANT = 7
"""Radius over eccentricity with three apexes, about that of the Mazda 13B. A fix scales it by the
number of apexes."""
_RADIUS_OVER_SHIFT = 25
"""A fix offers no more parallel shift than the generating radius over this. A judgement."""
_CLEARANCE_MARGIN = 10
"""A fix offers the largest possible clearance divided by this, since at the limit no rotor is
left."""


def proportioned(bore: Bore, constant: float) -> list[Changes]:
    """Return the two changes that bring radius over eccentricity to just above `constant`."""
    return [
        {"eccentricity": below(bore.radius / constant)},
        {"generating_radius": above(constant * bore.eccentricity)},
    ]


def check_bore(bore: Bore) -> None:
    """Raise `Unfit` if the bore is no smooth curve."""
    apexes = bore.apexes
    if bore.trochoid.shortening >= 1 - 1e-6:
        limit = bore.radius / apexes
        message = (
            f"From {limit:.4g} mm, the generating radius over the {apexes} apexes, the trochoid "
            "has cusps or loops. Engines use under half of that."
        )
        raise Unfit(
            "TROCHOID_LOOPS",
            "eccentricity",
            limit,
            message,
            *proportioned(bore, _USUAL_CONSTANT * apexes / 3),
        )
    if bore.shift >= (limit := bore.largest_shift):
        message = f"From {limit:.4g} mm, the radius of the waist, the shift undercuts the bore."
        changes = {"parallel_shift": below(min(limit, bore.radius / _RADIUS_OVER_SHIFT))}
        raise Unfit("WAIST_UNDERCUT", "parallel_shift", limit, message, changes)


def check_rotor(rotor: Rotor) -> None:
    """Raise `Unfit` if the rotor, or its bore, has no outline."""
    check_bore(rotor.bore)
    if rotor.clearance >= (limit := largest_clearance(rotor.bore)):
        message = f"From {limit:.4g} mm the clearance leaves the rotor no true flank."
        changes = {"clearance": below(limit / _CLEARANCE_MARGIN)}
        raise Unfit("ROTOR_VANISHES", "clearance", limit, message, changes)
