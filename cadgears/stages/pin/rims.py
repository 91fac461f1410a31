"""The edge of a pin wheel: lobes that are the pins, or sockets for loose ones.

Each is made of arcs, with no inside corner that a cutter could not follow, and is cut back just
far enough to clear everything that the lobed wheel sweeps.
"""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.geometry.numeric import Floats, Points, bisect
from cadgears.geometry.outline import Arc, Loop, repeated
from cadgears.geometry.pingear import PinGear

_THINNEST_LAND = 0.05
"""mm; the least land, the strip of rim between two sockets. With less they have run together. A
judgement."""
_PIN_OVER_PLAY = 5
"""A pin's radius over the most play that its socket may have. A judgement, as are all the numbers
below: they shape the rim, and the proofs measure that it clears the lobes."""
_ECCENTRICITY_OVER_GAP = 3
"""The eccentricity over the widest gap that is kept between the rim and the passing lobes."""
_GAP_TAPER = 4
"""Near an integral pin, the gap between rim and lobes narrows to the distance from the pin divided
by this."""
_CREST_MARGIN = 0.05
"""Radians; how far an integral pin's arc goes on beyond the part that the lobes bear on."""
_DEEPEST_LEAN = -0.35
"""Radians; the `lean` of the deepest valley that is tried between two integral pins."""
_SHALLOWEST_LEAN = 1.2
"""Radians; the `lean` of the shallowest valley that is tried between two integral pins."""
_DEEPEST_WRAP = 1 / 4
"""How far past a pin's middle the lips of its socket reach, as a share of the socket's radius."""
_SHALLOWEST_WRAP = 0.5
"""How far short of a pin's middle the lips of its socket may end, as a share of the pin's
radius."""
_PIN_OVER_NEAR = 10
"""A scallop is cut if a lobe comes nearer to the lips' level than both half a running gap and the
pin's radius divided by this."""
_LEAST_LIP = 0.7
"""A lip beside a scallop takes at least this share of the angle that the lobes leave free."""
_WIDEST_LIP = 0.8
"""A lip beside a scallop takes at most this share of the angle from its socket's edge to the middle
between two sockets."""
_SCALLOP_GAP_TAPER = 8
"""Near a lip's edge, the gap between scallop and lobes narrows to the distance from that edge
divided by this."""


@dataclass(frozen=True)
class Rim:
    """The edge of a pin wheel: lobes that are the pins, or sockets for loose ones.

    `back` is the radius from the axis to the deepest cut into the wheel. `tightest` is the least
    radius of an inside curve, which a cutter must be able to follow.

    Sockets that are `deep` reach round half of a pin or more. Their edges lie on the radius `lip`.
    """

    outline: Loop
    back: float
    tightest: float
    deep: bool = False
    lip: float = 0.0

    @cached_property
    def area(self) -> float:
        return self.outline.area()


@dataclass(frozen=True)
class PinSide:
    """The pins' side of a mesh: the rim of their wheel, and how they are held.

    `held` is the diameter of the pin or axle that a socket or a cover holds, and `allowance` its
    play there. Both are 0 for integral pins.
    """

    rim: Rim
    held: float
    allowance: float


def pin_play(gear: PinGear, process: Process) -> float:
    """Return a ring pin's play in its socket, on the diameter."""
    return min(max(process.seat_allowance, 0.0), gear.pin_radius / _PIN_OVER_PLAY)


def plan_ring(gear: PinGear, process: Process, integral: bool) -> PinSide:
    """Return integral pins, or dowels in sockets."""
    if integral:
        return PinSide(integral_rim(gear, process.gap), held=0.0, allowance=0.0)
    allowance = pin_play(gear, process)
    rim = socket_rim(gear, process.gap, allowance, process.thin_wall)
    if rim is None:
        message = "The lobes or the next dowel come so close that no lip of a socket fits."
        raise Unfit("NO_SOCKETS", "pin_style", None, message, {"pin_style": "integral"})
    return PinSide(rim, 2 * gear.pin_radius, allowance)


def _running_gap(gear: PinGear, gap: float) -> float:
    """Return the gap to keep between the rim and the lobes that pass it."""
    return min(gap, gear.eccentricity / _ECCENTRICITY_OVER_GAP)


def _next_pin(gear: PinGear, point: complex) -> complex:
    """Return a point near pin 0 mirrored about the line midway between pins 0 and 1."""
    return point.conjugate() * cmath.rect(1, math.tau / gear.pins)


@lru_cache(maxsize=64)
def integral_rim(gear: PinGear, gap: float) -> Rim:
    """Return the rim whose pins are joined by the shallowest tangent arcs that clear the lobes."""
    pin, radius, side = complex(gear.radius), gear.pin_radius, gear.side
    # The chord between two pins crosses the direction `middle` at the radius `foot`, and is twice
    # `half` long. The centre of the valley's arc lies in that direction.
    middle = cmath.rect(1, math.pi / gear.pins)
    foot, half = (pin / middle).real, -(pin / middle).imag
    swept = gear.sweep()
    margin = np.minimum(_running_gap(gear, gap), (np.abs(swept - pin) - radius) / _GAP_TAPER - 1e-6)

    def centre_at(lean: float) -> complex:
        """Return the centre of the valley's arc.

        `lean` is the angle at a pin, between the lines to that centre and to the next pin.
        """
        return (foot - side * half * math.tan(lean)) * middle

    def clears(lean: Floats) -> bool:
        centre = centre_at(float(lean))
        beyond = side * ((swept - pin) * (centre - pin).conjugate()).imag < 0
        return bool((np.abs(swept - centre) + margin <= abs(centre - pin) - radius)[beyond].all())

    # The lobes bear on a pin up to asin(shortening) from its crest, so that much must be kept.
    bearing_angle = math.asin(gear.path.shortening)
    shallowest = math.pi / 2 - side * math.pi / gear.pins - bearing_angle - _CREST_MARGIN
    lean = float(bisect(clears, _DEEPEST_LEAN, min(shallowest, _SHALLOWEST_LEAN), steps=12))
    centre = centre_at(lean)
    joint = pin + radius * (centre - pin) / abs(centre - pin)
    crest = Arc.between(joint.conjugate(), joint, pin, clockwise=side > 0)
    valley = Arc.between(joint, _next_pin(gear, joint), centre, clockwise=side < 0)
    back = (centre / middle).real + side * valley.radius
    return Rim(repeated([crest, valley], gear.pins), back, tightest=valley.radius)


@lru_cache(maxsize=64)
def socket_rim(gear: PinGear, gap: float, allowance: float, land: float) -> Rim | None:
    """Return a rim of sockets that support every contact force; None if no lip fits between them.

    The lips wrap past a pin's middle where the lobes and a `land` of that width allow. Where the
    lobes reach deeper than the lips, a scallop between two sockets lets them pass.
    """
    pin, side, pitch = complex(gear.radius), gear.side, math.tau / gear.pins
    radius = gear.pin_radius + allowance / 2
    running_gap = _running_gap(gear, gap)
    swept = gear.sweep()
    depth = side * (np.abs(swept) - gear.radius)

    def lip_at(level: float) -> complex:
        """Return a socket's edge, for a rim that lies `level` mm behind the pins' centres."""
        across = gear.radius + side * level
        cosine = (across**2 + gear.radius**2 - radius**2) / (2 * across * gear.radius)
        return cmath.rect(across, math.acos(cosine))

    def land_at(level: float) -> float:
        """Return the width of such a rim between two sockets."""
        return abs(lip_at(level)) * (pitch - 2 * cmath.phase(lip_at(level)))

    # Choose the level of the lips: as far round the pin as the land and the passing lobes allow,
    # but never so shallow that a contact force points past them.
    shallowest = gear.pin_radius * min(_SHALLOWEST_WRAP, math.sqrt(1 - gear.path.shortening**2))
    level = -radius * _DEEPEST_WRAP
    if land_at(0.0) < land:
        level = float(bisect(lambda at: land_at(float(at)) - land, 0.0, shallowest, steps=12))
    level = min(max(level, float(depth.max()) + running_gap), shallowest)
    lip = lip_at(level)
    # Two sockets come closest midway between their centres, which may lie behind the lips.
    waist = side * gear.radius * (math.cos(pitch / 2) - 1)
    sockets_meet = waist > level and radius >= gear.radius * math.sin(pitch / 2)
    if sockets_meet or land_at(level) < _THINNEST_LAND:
        return None
    socket = Arc.between(lip.conjugate(), lip, pin, clockwise=side < 0)
    back = gear.radius + side * radius
    deep = level <= 0
    # If the lobes stay clear of that level, a plain arc joins two sockets; if not, a scallop.
    near = depth > level - min(running_gap / 2, gear.pin_radius / _PIN_OVER_NEAR)
    if not near.any():
        pieces = [socket, Arc.between(lip, _next_pin(gear, lip), 0j)]
        return Rim(repeated(pieces, gear.pins), back, tightest=radius, deep=deep, lip=abs(lip))

    if not (found := _scallop(gear, lip, swept[near], running_gap)):
        return None
    edge, scallop, deepest = found
    pieces = [
        socket,
        Arc.between(lip, edge, 0j),
        scallop,
        Arc.between(scallop.end, _next_pin(gear, lip), 0j),
    ]
    back = side * max(side * back, side * deepest)
    tightest = min(radius, scallop.radius)
    return Rim(repeated(pieces, gear.pins), back, tightest, deep=deep, lip=abs(lip))


def _scallop(
    gear: PinGear, lip: complex, swept: Points, gap: float
) -> tuple[complex, Arc, float] | None:
    """Return the shallowest scallop between two sockets that clears the `swept` points by `gap`.

    The result is its first point, its arc, and the radius of its deepest point. It is None if it
    would leave no land beside the socket's edge at `lip`.
    """
    side, pitch = gear.side, math.tau / gear.pins
    free = float(np.angle(swept).min()) - cmath.phase(lip)
    widest = _WIDEST_LIP * (pitch / 2 - cmath.phase(lip))
    lip_angle = min(max(_LEAST_LIP * free, free - gap / gear.radius), widest)
    if lip_angle * gear.radius < _THINNEST_LAND:
        return None
    edge = lip * cmath.rect(1, lip_angle)
    # The scallop's chord crosses the direction `middle` at the radius `foot`, and is twice `half`
    # long. The arc's `sag` is its depth behind that chord.
    middle = cmath.rect(1, pitch / 2)
    foot, half = (edge / middle).real, -(edge / middle).imag
    margin = np.minimum(gap, np.abs(swept - edge) / _SCALLOP_GAP_TAPER)

    def centre_at(sag: float) -> complex:
        return (foot + side * (sag**2 - half**2) / (2 * sag)) * middle

    def clears(sag: Floats) -> bool:
        centre = centre_at(float(sag))
        return bool((np.abs(swept - centre) + margin <= abs(edge - centre)).all())

    least = max(side * (abs(edge) - foot), 0) + gap / 2
    sag = float(bisect(clears, max(half, least), least, steps=12))
    arc = Arc.between(edge, _next_pin(gear, edge), centre_at(sag), clockwise=side < 0)
    return edge, arc, foot + side * sag
