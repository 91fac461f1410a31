"""Loads on the eccentric shaft and its bearings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.fasteners import ScrewSize
from cadgears.catalog.materials import Material, material
from cadgears.geometry.numeric import Floats
from cadgears.hardware.input_end import MotorFace
from cadgears.hardware.rotor_hub import RotorHub
from cadgears.hardware.set_screws import SetScrew
from cadgears.mechanics.elastic import seat_compliance, tube_twist
from cadgears.mechanics.friction import bearing_torque
from cadgears.mechanics.life import deflection, equivalent_load, life_hours, row_rating
from cadgears.rating.demand import Demand, bearing_demands, pressure_demand
from cadgears.rating.strength import BulkStrength

BEARING_PLAY = 0.005
"""mm; the radial play of a small bearing, to each side of centre, with about normal clearance."""
_NOTCH = 2.0
"""The stress concentration at a shaft's shoulder or flat. A rule of thumb."""
_TIGHTENED = 450.0
"""MPa; the stress in a screw of class 8.8 that is tightened to 0.7 of its yield."""
_DRY_FRICTION = 0.12
"""The least friction of steel on steel."""
_CLAMP_SAFETY = 2.0
"""The torque at which a clamp slips, over what is allowed in service. Chosen."""
_KEY_HEIGHT = 0.4
"""How far a key stands out of its shaft, in its own widths."""
_NEEDLE_SPEED = 3e5
"""The most rpm times mean diameter in mm for greased needles. A rule of thumb."""
_BALL_SPEED = 5e5
"""The most rpm times mean diameter in mm for other greased bearings. A rule of thumb."""


@dataclass(frozen=True, eq=False)
class BearingLoad:
    """The load, life and losses of a set of equally loaded bearings.

    `load` is the equivalent steady load in N, `life` is in hours, and `power` is the friction loss
    in W. `twist` and `play` are what the bearings add at the output, and `seat_twist` is what their
    seats add, in radians.
    """

    part: str
    load: float
    life: float
    power: float
    twist: float
    play: float
    demands: tuple[Demand, ...]
    seat_twist: float = 0.0


def bearing_load(
    part: str,
    bearing: Bearing,
    *,
    rows: int,
    sets: int,
    loads: Floats,
    weights: Floats,
    speed: float,
    per_turn: float,
    torque: float,
    seats: Sequence[Material] = (),
) -> BearingLoad:
    """Return the load, life and losses of `sets` equally loaded sets of bearings.

    A set is `rows` bearings side by side. It carries each of the `loads` for the share of the time
    in `weights`. The rings turn `per_turn` times in a turn of the input, which runs at `speed` rpm.
    `seats` are the materials that hold the rings. `torque` is the output's, in N mm.
    """
    rollers = bearing.rollers
    spin = abs(speed * per_turn)
    steady = equivalent_load(loads, rollers, weights)
    mean = float(loads @ weights / weights.sum())
    give = deflection(mean / rows, bearing.bore, bearing.diameter, bearing.width, rollers)
    life = life_hours(row_rating(bearing.dynamic_rating, rows, rollers), steady, spin, rollers)
    demands = bearing_demands(
        part, bearing, rows, largest=float(loads.max()), steady=steady, per_turn=abs(per_turn)
    )
    # By virtual work, a load moves the output by its own travel times the load over the torque.
    gain = sets * mean / torque
    power = sets * bearing_torque(mean, bearing.bore) * spin * math.pi / 30_000
    return BearingLoad(
        part,
        load=steady,
        life=life,
        power=power,
        twist=gain * give,
        play=2 * gain * BEARING_PLAY,
        demands=demands,
        seat_twist=sets * seat_twist(bearing, rows, mean, torque, *seats),
    )


def seat_twist(bearing: Bearing, rows: int, load: float, torque: float, *seats: Material) -> float:
    """Return the output's twist in radians from the deflection of a bearing's seats.

    Each seat is taken to be held at twice its own radius.
    """
    give = sum(seat_compliance(body, radius=1.0, back=2.0) for body in seats) / (
        rows * bearing.width
    )
    return load**2 * give / torque


def merged_loads(loads: Sequence[BearingLoad]) -> BearingLoad:
    """Merge the loads of bearings that have one part name.

    The result has the worst load, life and demands, and the summed losses, twist and play.
    """
    alike = zip(*(each.demands for each in loads), strict=True)
    return replace(
        max(loads, key=lambda each: each.load),
        life=min(each.life for each in loads),
        power=sum(each.power for each in loads),
        twist=sum(each.twist for each in loads),
        play=sum(each.play for each in loads),
        demands=tuple(max(found, key=lambda demand: demand.share) for found in alike),
        seat_twist=sum(each.seat_twist for each in loads),
    )


def greased_speed(*bearings: Bearing) -> float:
    """Return the rpm that greased bearings allow, by the usual rule for speed times diameter."""
    return min(
        (_NEEDLE_SPEED if bearing.needle else _BALL_SPEED) / ((bearing.bore + bearing.diameter) / 2)
        for bearing in bearings
    )


def shaft_demand(
    body: Material,
    diameter: float,
    bore: float,
    moment: float,
    torque: float,
    part: str = "eccentric_shaft",
) -> Demand:
    """Return the von Mises stress in a shaft that is bent and twisted.

    The loads turn with the shaft, so its stress is steady but for starts and reversals.
    """
    section = math.pi * (diameter**4 - bore**4) / (32 * diameter)
    stress = _NOTCH * math.hypot(moment, math.sqrt(0.75) * torque) / section
    return Demand.on(part, "stress", stress, BulkStrength(body, steady=True))


@dataclass(frozen=True)
class Beam:
    """A shaft as a beam: its section, and the `span` between its bearings."""

    body: Material
    diameter: float
    bore: float
    span: float

    def twist(self, moment: float, driving: float, torque: float) -> float:
        """Return the twist in radians that the shaft adds at the output, by virtual work.

        `moment` is the peak of a triangular bending moment diagram. `driving` is the input's torque
        and `torque` the output's. All are in N mm.
        """
        rigidity = self.body.modulus * math.pi * (self.diameter**4 - self.bore**4) / 64
        wound = driving**2 * tube_twist(self.body, self.bore, self.diameter, self.span)
        return (moment**2 * self.span / (3 * rigidity) + wound) / torque


def flat_demand(
    part: str, diameter: float, depth: float, length: float, torque: float, body: Material
) -> Demand:
    """Return the demand from the pressure on a shaft's flat that passes a torque.

    Only half of the flat's width bears, with a pressure that rises from the middle to the edge.
    """
    pressure = 3 * torque / (depth * (diameter - depth) * length)
    return pressure_demand(part, "pressure on the flat", pressure, body, steady=True)


def key_demand(
    part: str, diameter: float, key: float, length: float, torque: float, body: Material
) -> Demand:
    """Return the pressure on the side of a key of this width that passes a torque."""
    pressure = 2 * torque / (diameter * _KEY_HEIGHT * key * length)
    return pressure_demand(part, "pressure on the key", pressure, body, steady=True)


def clamp_demand(part: str, screw: ScrewSize, shaft: float, torque: float) -> Demand:
    """Return the demand on a clamp collar that passes a torque by friction.

    The collar has its screw on one side and its hinge on the other, so it presses on the shaft with
    twice the screw's force.
    """
    squeeze = 2 * _TIGHTENED * math.pi / 4 * screw.tap_drill**2
    slips = _DRY_FRICTION * squeeze * shaft / 1000
    what = "torque in the clamp"
    return Demand(
        part, what, torque / 1000, slips / _CLAMP_SAFETY, slips, "N\u00b7m", where="coupling"
    )


@dataclass(frozen=True)
class Plug:
    """The coupling in which a motor's shaft drives the bore of `part` by its flat or key."""

    part: str
    face: MotorFace

    def demands(self, torque: float) -> list[Demand]:
        motor, length = self.face.motor, self.face.coupling_length
        body = material(self.face.process.of("shaft", working=True).material)
        if motor.key:
            found = key_demand(self.part, motor.shaft, motor.key, length, torque, body)
        else:
            depth = motor.shaft - motor.over_flat
            found = flat_demand(self.part, motor.shaft, depth, length, torque, body)
        return [replace(found, what=found.what.replace("the", "the motor's"), where="coupling")]


@dataclass(frozen=True)
class Grip:
    """The coupling in which an outrunner's hub drives the shaft's flat by a set screw."""

    hub: RotorHub

    def demands(self, torque: float) -> list[Demand]:
        body = material(self.hub.process.material)
        screw = self.hub.set_screw
        shaft = body if body.metal else material("c45")
        what = "pressure under the set screw's tip"
        tip = pressure_demand("motor_hub", what, screw.tip_pressure(torque), shaft, steady=True)
        return [tip, nut_demand("motor_hub", screw, torque, body)] if self.hub.has_nut else [tip]


def nut_demand(part: str, screw: SetScrew, torque: float, body: Material) -> Demand:
    """Return the pressure of a set screw's nut on the part that holds it."""
    what = "pressure behind the set screw's nut"
    return pressure_demand(part, what, screw.pressure(torque), body, steady=True)
