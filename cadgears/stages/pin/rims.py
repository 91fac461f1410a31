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
from cadgears.geometry.numeric import Floats, bisect
from cadgears.geometry.outline import Arc, Loop, repeated
from cadgears.geometry.pingear import PinGear

_THINNEST_LAND = 0.05
"""mm; two sockets with less between them have run together. A judgement."""


@dataclass(frozen=True)
class Rim:
    """The inner edge of a pin wheel: lobes that are the pins, or sockets for loose ones.

    `back` is the radius of the deepest cut into the wheel, and `tightest` its least radius.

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
    """The pins' side of a mesh.

    `held` is the diameter that a socket or a cover holds, with `allowance`; integral pins have 0.
    """

    rim: Rim
    held: float
    allowance: float


def pin_play(gear: PinGear, process: Process) -> float:
    return min(max(process.seat_allowance, 0.0), gear.pin_radius / 5)


def plan_ring(gear: PinGear, process: Process, integral: bool) -> PinSide:
    """Return integral pins, or dowels in sockets."""
    if integral:
        return PinSide(integral_rim(gear, process.gap), 0.0, 0.0)
    allowance = pin_play(gear, process)
    rim = socket_rim(gear, process.gap, allowance, process.thin_wall)
    if rim is None:
        message = "The lobes sweep so close that no lip of a socket can stand between the dowels."
        raise Unfit("NO_SOCKETS", "pin_style", None, message, {"pin_style": "integral"})
    return PinSide(rim, 2 * gear.pin_radius, allowance)


def _relief(gear: PinGear, gap: float) -> float:
    return min(gap, gear.eccentricity / 3)


def _next_pin(gear: PinGear, point: complex) -> complex:
    """Mirror a point of pin 0's half pitch into that of pin 1."""
    return point.conjugate() * cmath.rect(1, math.tau / gear.pins)


@lru_cache(maxsize=64)
def integral_rim(gear: PinGear, gap: float) -> Rim:
    """Join the pins by the shallowest tangent arcs that clear the lobes."""
    pin, radius, side = complex(gear.radius), gear.pin_radius, gear.side
    middle = cmath.rect(1, math.pi / gear.pins)
    foot, half = (pin / middle).real, -(pin / middle).imag
    swept = gear.sweep()
    margin = np.minimum(_relief(gear, gap), (np.abs(swept - pin) - radius) / 4 - 1e-6)

    def centre_at(lean: float) -> complex:
        """`lean` is the angle between the line from arc to pin and the line between two pins."""
        return (foot - side * half * math.tan(lean)) * middle

    def clears(lean: Floats) -> bool:
        centre = centre_at(float(lean))
        beyond = side * ((swept - pin) * (centre - pin).conjugate()).imag < 0
        return bool((np.abs(swept - centre) + margin <= abs(centre - pin) - radius)[beyond].all())

    # The lobes bear on a pin up to asin(shortening) from its crest, so that much must be kept.
    shallowest = math.pi / 2 - side * math.pi / gear.pins - math.asin(gear.path.shortening) - 0.05
    lean = float(bisect(clears, -0.35, min(shallowest, 1.2), steps=12))
    centre = centre_at(lean)
    joint = pin + radius * (centre - pin) / abs(centre - pin)
    crest = Arc.between(joint.conjugate(), joint, pin, clockwise=side > 0)
    valley = Arc.between(joint, _next_pin(gear, joint), centre, clockwise=side < 0)
    back = (centre / middle).real + side * valley.radius
    return Rim(repeated([crest, valley], gear.pins), back, valley.radius)


@lru_cache(maxsize=64)
def socket_rim(gear: PinGear, gap: float, allowance: float, land: float) -> Rim | None:
    """Return sockets that back every contact force, or None if no lip can stand between them.

    The lips wrap past a pin's middle where the lobes and a `land` of that width allow. Where the
    lobes reach deeper than the lips, a scallop between two sockets lets them pass.
    """
    pin, side, pitch = complex(gear.radius), gear.side, math.tau / gear.pins
    radius, relief = gear.pin_radius + allowance / 2, _relief(gear, gap)
    swept = gear.sweep()
    depth = side * (np.abs(swept) - gear.radius)

    def lip_at(level: float) -> complex:
        across = gear.radius + side * level
        cosine = (across**2 + gear.radius**2 - radius**2) / (2 * across * gear.radius)
        return cmath.rect(across, math.acos(cosine))

    def land_at(level: float) -> float:
        return abs(lip_at(level)) * (pitch - 2 * cmath.phase(lip_at(level)))

    shallowest = gear.pin_radius * min(0.5, math.sqrt(1 - gear.path.shortening**2))
    level = -radius / 4
    if land_at(0.0) < land:
        level = float(bisect(lambda at: land_at(float(at)) - land, 0.0, shallowest, steps=12))
    level = min(max(level, float(depth.max()) + relief), shallowest)
    lip = lip_at(level)
    if land_at(level) < _THINNEST_LAND:
        return None
    socket = Arc.between(lip.conjugate(), lip, pin, clockwise=side < 0)
    back = gear.radius + side * radius
    near = depth > level - min(relief / 2, gear.pin_radius / 10)
    if not near.any():
        pieces = [socket, Arc.between(lip, _next_pin(gear, lip), 0j)]
        return Rim(repeated(pieces, gear.pins), back, radius, level <= 0, abs(lip))

    free = float(np.angle(swept[near]).min()) - cmath.phase(lip)
    width = min(max(0.7 * free, free - relief / gear.radius), 0.8 * (pitch / 2 - cmath.phase(lip)))
    if width * gear.radius < _THINNEST_LAND:
        return None
    edge = lip * cmath.rect(1, width)
    middle = cmath.rect(1, pitch / 2)
    foot, half = (edge / middle).real, -(edge / middle).imag
    margin = np.minimum(relief, np.abs(swept[near] - edge) / 8)

    def centre_at(sag: float) -> complex:
        return (foot + side * (sag**2 - half**2) / (2 * sag)) * middle

    def clears(sag: Floats) -> bool:
        centre = centre_at(float(sag))
        return bool((np.abs(swept[near] - centre) + margin <= abs(edge - centre)).all())

    least = max(side * (abs(edge) - foot), 0) + relief / 2
    sag = float(bisect(clears, max(half, least), least, steps=12))
    scallop = Arc.between(edge, _next_pin(gear, edge), centre_at(sag), clockwise=side < 0)
    pieces = [
        socket,
        Arc.between(lip, edge, 0j),
        scallop,
        Arc.between(scallop.end, _next_pin(gear, lip), 0j),
    ]
    back = side * max(side * back, side * foot + sag)
    return Rim(repeated(pieces, gear.pins), back, min(radius, scallop.radius), level <= 0, abs(lip))
