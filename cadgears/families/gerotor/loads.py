"""The forces on the inner rotor while the shaft drives anticlockwise.

Nothing leaks or rubs, and the ports are ideal: each chamber that shrinks holds the full pressure.
"""

import math
from collections.abc import Iterator

import numpy as np

from cadgears.core.results import Force
from cadgears.families.gerotor import profiles
from cadgears.families.gerotor.rotors import Rotors
from cadgears.geometry.numeric import cis
from cadgears.mechanics.sharing import share
from cadgears.mechanics.statics import moment, pressed

_ROTOR = "inner_rotor"
_POINTS = 65
"""The number of points along each of a chamber's four walls."""


def pressure(rotors: Rotors, torque: float) -> float:
    """Return the pressure rise, in MPa, that a mean `torque` in N m on the shaft sustains."""
    return math.tau * 1000 * torque / (profiles.swept_area(rotors.gear) * rotors.thickness)


def forces(rotors: Rotors, torque: float, angle: float) -> Iterator[Force]:
    """Yield the forces of the chambers, the outer rotor's teeth and the shaft on the inner one."""
    gear, load = rotors.gear, pressure(rotors, torque) * rotors.thickness
    pins = (angle * gear.lobes + math.tau * np.arange(gear.pins)) / gear.pins
    middles = pins + math.pi / gear.pins
    # Each chamber's last wall is the inner rotor's flank. The chambers on -Y are under pressure.
    walls = profiles.chambers(gear, rotors.rim, middles, _POINTS)[:, -_POINTS:]
    acting = [pressed(wall[::-1], load) for wall in walls[np.sin(middles) < 0]]

    # The outer rotor feels the same pushes reversed, and only its teeth can balance their moment.
    eccentricity, contacts = gear.eccentricity, walls[:, -1]
    inward = contacts - (gear.radius * cis(pins) - eccentricity)
    inward /= np.abs(inward)
    turning = sum(moment(at + eccentricity, vector) for at, vector in acting)
    levers = -math.copysign(1, turning) * moment(contacts + eccentricity, inward)
    sizes = share(levers, gaps=0 * levers, stiffness=np.ones(gear.pins), load=abs(turning))[0]
    acting += zip(contacts[sizes > 0].tolist(), (sizes * inward)[sizes > 0].tolist(), strict=True)
    yield from (Force(_ROTOR, at, vector) for at, vector in acting)
    yield Force(_ROTOR, 0j, -sum(vector for _, vector in acting))
