"""The two rotors in the plane, and the chambers between them.

The inner rotor turns about the origin and the outer one about -e on X, so the pitch point lies on
+X. A chamber's *angle* is that of its middle about the outer rotor's centre: it is smallest at 0,
fills on the +Y side, and is largest at pi.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from cadgears.geometry.numeric import Floats, Points, cis
from cadgears.geometry.outline import Arc
from cadgears.geometry.pingear import PinGear
from cadgears.stages.pin.rims import Rim


def _contact_distance(gear: PinGear, angle: ArrayLike) -> Floats:
    """Return the distance from the pitch point to the contact on the pin at `angle`."""
    apart = np.abs(gear.radius * cis(angle) - gear.eccentricity * gear.pins)
    return np.asarray(apart - gear.pin_radius)


def delivery(gear: PinGear, angle: ArrayLike) -> Floats:
    """Return the area delivered per radian of the shaft, with a chamber at `angle`.

    It depends on the two contacts nearest to the line of centres, which separate the outlet from
    the inlet.
    """
    pitch = math.tau / gear.pins
    near, far = (np.mod(np.asarray(angle) - end, pitch) - pitch / 2 for end in (0, math.pi))
    longer, shorter = _contact_distance(gear, far + math.pi), _contact_distance(gear, near)
    return np.asarray((longer**2 - shorter**2) / gear.pins / 2)


def swept_area(gear: PinGear) -> float:
    """Return the area delivered in one turn of the shaft."""
    nodes, weights = np.polynomial.legendre.leggauss(48)
    half = math.pi / gear.pins
    return float(math.pi * weights @ delivery(gear, half * (nodes + 1) / 2))


def ripple(gear: PinGear) -> float:
    """Return the flow's ripple: its peak less its trough, over its mean."""
    flow = delivery(gear, np.linspace(0, math.pi / gear.pins, 257))
    return float(np.ptp(flow) * math.tau / swept_area(gear))


def chambers(gear: PinGear, rim: Rim, angles: Floats, count: int = 17) -> Points:
    """Return the outline of the chamber at each angle, as a row of points, without clearance.

    A row has `count` points on each of four walls: a tooth of the outer rotor, the valley, the next
    tooth, and the inner rotor's flank.
    """
    pitch, e = math.tau / gear.pins, gear.eccentricity
    first = angles[:, None] - pitch / 2
    along = np.linspace(0, 1, count)
    valley = rim.outline.segments[1]
    assert isinstance(valley, Arc)
    joint = np.angle((valley.start - gear.radius) * -1)

    def pin_side(pin: Floats, sense: int) -> Points:
        """Return a tooth's wall, from its contact to the valley on the side `sense` of the pin."""
        contact = np.angle(gear.radius - e * gear.pins * cis(-pin))
        spoke = gear.pin_radius * cis(contact + (sense * joint - contact) * along)
        return np.asarray((gear.radius - spoke) * cis(pin) - e)

    floor = valley.centre + (valley.start - valley.centre) * cis(valley.sweep * along)
    flank = replace(gear, equidistant=0.0).flank(pitch * along[::-1] - first / gear.lobes)
    return np.hstack(
        [
            pin_side(first, 1),
            floor * cis(first) - e,
            pin_side(first + pitch, -1)[:, ::-1],
            flank * cis(first * gear.pins / gear.lobes),
        ]
    )
