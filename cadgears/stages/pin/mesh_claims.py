"""The claims about a pin gear that a build measures: its working surfaces and its contacts."""

import math
from collections.abc import Sequence

import numpy as np

from cadgears.core.claims import Contact
from cadgears.core.parts import Datum, Leaf, Surface
from cadgears.geometry.numeric import Floats, Mask, cis, plane
from cadgears.geometry.outline import Arc, pattern
from cadgears.geometry.pingear import PinGear
from cadgears.stages.pin.rims import PinSide

_HOLE_MARGIN = 0.05
"""mm; a working surface ends this far from a hole, so that it has no point of the hole's wall."""
_CLAIMED_GAP = 0.98
"""The share of the least gap that is claimed; the rest covers the error of measuring it."""
_WIDEST_SPREAD = math.radians(40)
"""How far to each side of its crest a pin or a socket is measured, at most. This and the zones
below are chosen so that no point of a neighbouring face is measured."""
_PIN_ZONE = 1.5
"""Points count as part of an integral pin within this many pin radii of its centre."""
_NEIGHBOUR_ZONE = 0.98
"""Points count as part of an integral pin only within this share of half the distance to the next
pin."""
_SOCKET_ZONE = 0.04
"""mm; how far beyond its nominal radius points count as part of a socket."""
_PIN_SKIN = 0.45
"""mm; how far under its surface points count as part of a pin. A screw's hole in it lies deeper."""
_FACE_MARGIN = 1e-3
"""mm; a working surface ends this far from its part's top and bottom, which are no part of it."""
_CLAIMED_PINS = 0.9
"""The share of the pins on a shortened flank that is claimed to touch; the rest may be at its
end."""


def flank_surface(
    gear: PinGear, bottom: float, top: float, wall: float, holes: Sequence[Arc] = ()
) -> Surface:
    """Return the lobed edge of a part between two heights, as a working surface to measure.

    The part is solid for `wall` mm behind the roots, except for any round `holes`.
    """

    def covers(points: Floats) -> Mask:
        flat = plane(points)
        zone = gear.side * (gear.root_radius - np.abs(flat)) < wall / 2
        for hole in holes:
            zone &= np.abs(flat - hole.centre) > hole.radius + _HOLE_MARGIN
        return np.logical_and(zone, _between(points, bottom, top))

    def tuning() -> list[Datum]:
        if not gear.relief:
            return []
        return [
            Datum("Tuned flank: equidistant", gear.equidistant),
            Datum("Tuned flank: shift", gear.shift),
            Datum("Tuned flank: relief, root to tip", ", ".join(f"{x:g}" for x in gear.relief)),
        ]

    return Surface("flank", covers, lambda points: gear.flank_error(plane(points)), tuning)


def pin_surface(gear: PinGear, pins: PinSide, bottom: float, top: float) -> Surface:
    """Return integral pins or sockets between two heights, as a working surface to measure.

    It covers the arc of each on which the contact forces act, up to `_WIDEST_SPREAD` each way.
    """
    pitch = math.tau / gear.pins
    integral = not pins.held
    facing = 1 if integral else -1
    radius = gear.pin_radius + pins.allowance / 2
    spread = min(math.asin(gear.path.shortening), _WIDEST_SPREAD)
    reach = min(_PIN_ZONE * radius, _NEIGHBOUR_ZONE * gear.touching_pin_radius)

    def from_pin(points: Floats) -> np.ndarray:
        """Return each point as seen from the nearest pin's centre, with +X outward."""
        flat = plane(points)
        return np.asarray(flat * cis(-pitch * np.round(np.angle(flat) / pitch)) - gear.radius)

    def covers(points: Floats) -> Mask:
        spoke = -facing * gear.side * from_pin(points)
        near = np.abs(spoke) < max(reach if integral else 0, radius + _SOCKET_ZONE)
        if integral:  # a screw may stand within a thick pin
            near &= np.abs(spoke) > radius - _PIN_SKIN
        faces = np.abs(np.angle(spoke)) < spread
        return np.asarray(near & faces & _between(points, bottom, top))

    name = "pins" if integral else "sockets"
    return Surface(name, covers, lambda points: np.abs(np.abs(from_pin(points)) - radius))


def _between(points: Floats, bottom: float, top: float) -> Mask:
    return (points[:, 2] > bottom + _FACE_MARGIN) & (points[:, 2] < top - _FACE_MARGIN)


def mesh_contact(
    gear: PinGear, name: str, wheel: Leaf, pins: Sequence[Leaf], integral: bool
) -> Contact:
    """Return the claim that the pins stay in touch with the wheel.

    With a tooth difference of 1 and whole lobes, every pin touches. Otherwise only those do that
    have not passed the pointed or cut tip.
    """
    all_touch = gear.difference == 1 and not gear.trimmed
    share = 1.0 if all_touch else _CLAIMED_PINS * gear.last_phase / math.pi
    return Contact(
        name,
        wheel,
        tuple(pins),
        gear.pin_radius,
        gap=gear.widest_gap,
        least=max(1, math.floor(share * gear.pins)),
        clearance=_CLAIMED_GAP * gear.least_gap,
        spots=pattern(gear.pins, 2 * gear.radius) if integral else (0j,),
        budgeted="lobes",
    )
