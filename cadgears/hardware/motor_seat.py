"""The thinnest plate that carries a motor, with its pilot, screws and room for a coupling."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.motors import Motor
from cadgears.catalog.processes import Process
from cadgears.core.claims import Frame, Joint
from cadgears.core.intent import SPIGOT_FIT, Bolts
from cadgears.core.parts import Leaf, Pose
from cadgears.core.words import a_size
from cadgears.geometry.numeric import Mask, Points
from cadgears.geometry.outline import Loop, circle
from cadgears.geometry.shapes import CrossCut, Feature, prism, tube
from cadgears.hardware import keying
from cadgears.hardware.clamps import ClampCollar
from cadgears.hardware.common_sizes import OVERCUT
from cadgears.hardware.input_end import MotorFace, tapped_motor_reach
from cadgears.hardware.kit import DOWN, UP, Kit
from cadgears.hardware.motor_parts import empty_keyway, motor_body, motor_shaft, motor_step
from cadgears.hardware.outlines import hexagon, rounded_square
from cadgears.hardware.screws import Screw
from cadgears.hardware.through_bolts import TIP_ROOM, head_recess, thinnest_ledge, thread_length

_FLAT_LENGTH = 0.625
"""The share of a motor's shaft that its flat or keyway is taken to cover: 15 mm of 24 is usual."""
KEYWAY_DEPTH = 0.6
"""The depth of the keyway in a motor's shaft, as a share of the key's width: about that of DIN
6885."""
_CAVITY_LEDGE = 0.5
"""mm; the narrowest ledge that the plate's centre hole leaves as the cavity's floor. A
judgement."""


def drive_face(motor: Motor) -> tuple[float, float]:
    """Return the distance from the axis and the length of the face that a set screw bears on.

    That face is the flat of the motor's shaft, or the floor of its keyway.
    """
    radius = (
        motor.shaft / 2 - KEYWAY_DEPTH * motor.key
        if motor.key
        else motor.over_flat - motor.shaft / 2
    )
    return radius, math.ceil(_FLAT_LENGTH * motor.shaft_length)


def _tapped_screw(motor: Motor, process: Process) -> Screw:
    """Return the screw that goes through the plate into a motor with tapped holes."""
    size = screw_sizes()[motor.screw]
    floor = thinnest_ledge(size, process)
    least, most = tapped_motor_reach(motor)
    length = next(n for n in size.lengths if n >= floor + least)
    # The ledge under the head is half a diameter thick, if that leaves the screw enough thread.
    grip = max(floor, length - most, min(size.diameter / 2, length - least))
    return Screw(size, length, grip, engagement=least)


def coupling_height(motor: Motor, process: Process) -> float:
    """Return how far from the motor's face a coupling must keep.

    A round motor's screws may lie so close to its shaft that it has to clear their heads.
    """
    if motor.square:
        return motor.pilot_height
    screw = _tapped_screw(motor, process)
    return max(motor.pilot_height, screw.grip + screw.size.head_height)


@dataclass(frozen=True)
class MotorSeat:
    """The thinnest plate that carries a motor: its pilot, its screws and room for a coupling.

    Heights are from the motor's face. `cavity` is the radius of the free space round the axis, just
    above the plate.

    If the housing's own screws run into the motor, it is `through_bolted` and has none of its own.
    """

    face: MotorFace
    cavity: float
    clamp: ClampCollar | None = None
    through_bolted: bool = False
    angle: float = 0.0
    """The angle by which the motor is turned on the plate, in radians."""
    passes_clamp: bool = False
    """Whether the hole is widened for the clamp, so that the shaft alone centres the motor."""

    @property
    def motor(self) -> Motor:
        return self.face.motor

    @property
    def process(self) -> Process:
        return self.face.process

    @property
    def size(self) -> ScrewSize:
        return self.face.thread.size

    @property
    def holes(self) -> tuple[complex, ...]:
        return tuple(hole * cmath.rect(1, self.angle) for hole in self.face.holes)

    @property
    def hole_width(self) -> float:
        """The diameter that each of the motor's screws takes up in the plate."""
        return self.face.thread.width if self.motor.flange else head_recess(self.size)

    @property
    def open_above(self) -> bool:
        """Whether the screws' heads or nuts go in from above, so their pockets must be open."""
        return not self.through_bolted and (not self.motor.flange or self.face.thread.kind == "nut")

    @property
    def half_width(self) -> float:
        """Half the width of the seat.

        A square motor's seat covers its body and a wall round its screws. A round motor's seat is
        round, and only as large as its screws need.
        """
        wall = 0.0 if self.through_bolted else self.hole_width / 2 + self.process.thin_wall
        if not self.motor.square:
            return self.motor.circle / 2 + wall
        return max(self.motor.body / 2, self.motor.bolt_square / 2 + wall)

    @property
    def outline(self) -> Loop:
        if not self.motor.square:
            return circle(2 * self.half_width)
        corner = self.half_width - self.motor.bolt_square / 2
        return rounded_square(self.half_width, corner).placed(self.angle)

    @property
    def reach(self) -> float:
        """The radius of the outline's corners."""
        if not self.motor.square:
            return self.half_width
        return abs(self.face.holes[0]) + self.half_width - self.motor.bolt_square / 2

    def beside_motor(self, places: Points, width: float) -> Mask:
        """Whether a part of this `width`, at each of the `places`, clears the motor's body."""
        seen = places * cmath.rect(1, -self.angle)
        square = np.maximum(np.abs(seen.real), np.abs(seen.imag))
        distance = square if self.motor.square else np.abs(seen)
        return np.asarray(distance >= (self.motor.body + width) / 2)

    def access_holes(self, face: float, reach: float) -> tuple[CrossCut, ...]:
        """Return the hole by which a hex key reaches the clamp, if there is a clamp.

        The motor's face is at the height `face`, and the part ends within the radius `reach`.
        """
        if self.clamp is None:
            return ()
        bottom = face + self.coupling_height + self.process.gap
        hole = replace(self.clamp, bottom=bottom).access_hole(reach + OVERCUT)
        return (replace(hole, angle=hole.angle + self.angle),)

    @property
    def access_note(self) -> str:
        if self.clamp is None:
            return ""
        height = self.coupling_height + self.process.gap + self.clamp.width / 2
        return (
            f"side hole tapped {self.clamp.plug.name}, {self.clamp.offset:g} mm off the axis and "
            f"{height:.3g} mm from the motor's face"
        )

    def side_face(self, radius: float) -> float:
        """Return the distance along the access hole at which it leaves the plate.

        The plate is this seat's outline joined with a disc of that `radius`.
        """
        assert self.clamp
        aside = self.clamp.offset + self.clamp.plug.diameter / 2
        if not self.motor.square:
            return math.sqrt(max(max(radius, self.half_width) ** 2 - aside**2, 0.0))
        return max(self.half_width, math.sqrt(max(radius**2 - aside**2, 0.0)))

    @property
    def coupling_height(self) -> float:
        return coupling_height(self.motor, self.process)

    @property
    def stepped(self) -> bool:
        """Whether the pilot is too wide to pass right through the plate."""
        return self.motor.pilot / 2 + _CAVITY_LEDGE > self.cavity

    @property
    def _screw(self) -> Screw:
        """The screw that joins the motor to the plate."""
        size, motor, thread = self.size, self.motor, self.face.thread
        floor = thinnest_ledge(size, self.process)
        if motor.flange:
            reach = thread.engagement + (floor if thread.kind == "nut" else 0.0)
            length = next(n for n in size.lengths if n >= motor.flange + reach - 1e-9)
            return Screw(size, length, grip=motor.flange, engagement=thread.engagement)
        return _tapped_screw(motor, self.process)

    @property
    def floor(self) -> float:
        """The plate's thickness under the cavity."""
        least = (
            self.face.pilot_depth + self.process.wall if self.stepped else self.motor.pilot_height
        )
        screw = self._screw
        if self.through_bolted:
            return max(least, self.process.thin_wall)
        if self.motor.flange:
            threaded = max(screw.length - screw.grip, thread_length(self.face.thread))
            return max(least, threaded + TIP_ROOM)
        return max(least, screw.grip + self.size.head_height)

    @property
    def height(self) -> float:
        """The lowest height for a turning part above the plate: clear of it and of any clamp."""
        collar = self.coupling_height + self.process.gap + self.clamp.width if self.clamp else 0.0
        return max(self.floor, collar) + self.process.gap

    @property
    def _nut_floor(self) -> float:
        """The thickness of the plate under a flanged motor's nuts."""
        screw = self._screw
        return min(self.process.wall, screw.length - screw.grip - self.size.nut_height)

    def cuts(self, face: float, top: float) -> list[Feature]:
        """Return the holes from the motor's `face` up to `top`. The cavity is not among them."""
        return self._centre_cuts(face) + self._screw_cuts(face, top)

    def _centre_cuts(self, face: float) -> list[Feature]:
        """Return the hole for the pilot and the shaft, and any recess for the clamp."""
        floor = face + self.floor
        pilot = self.motor.pilot + self.face.pilot_play
        inside_ledge = 2 * self.cavity - 2 * _CAVITY_LEDGE
        if self.stepped:
            return [
                tube(pilot, face, face + self.face.pilot_depth),
                tube(inside_ledge, face, floor),
            ]
        widest = math.inf if self.motor.square else inside_ledge
        cuts = self.face.centre_cuts(face, floor, widest)
        if self.passes_clamp:
            cuts = [tube(widest, face, floor)]
        if self.clamp and self.floor > self.coupling_height:
            recess = 2 * (self.clamp.radius + self.process.gap)
            if recess > pilot:
                cuts.append(tube(recess, face + self.coupling_height, floor))
        return cuts

    def _screw_cuts(self, face: float, top: float) -> list[Feature]:
        """Return the holes for the motor's screws, with the pockets for their heads or nuts."""
        if self.through_bolted:
            return []
        if not self.open_above:
            return self.face.thread.cuts(self.holes, face, face + self.floor)
        ledge = face + (self._nut_floor if self.motor.flange else self._screw.grip)
        cuts: list[Feature] = []
        for at in self.holes:
            cuts.append(tube(self.size.clearance_hole, face, ledge, centre=at))
            if self.motor.flange:
                pocket = hexagon(self.size.nut + self.process.hole_allowance, at)
                cuts.append(prism(pocket, ledge, top))
            else:
                cuts.append(tube(head_recess(self.size), ledge, top, centre=at))
        return cuts

    def add_motor(
        self, kit: Kit, member: str, shaft_member: str, place: Pose, flat_angle: float
    ) -> tuple[Leaf, Leaf]:
        """Add and return the motor's body and shaft. The flat or keyway faces `flat_angle`."""
        motor, play = self.motor, self.process.hole_play
        radius, length = drive_face(motor)
        if motor.key:
            drive = f"{a_size(motor.key)} keyway (take the key out)"
            section = empty_keyway(motor, radius)
        else:
            drive = f"a flat ({motor.over_flat:g} mm over it)"
            section = keying.flatted(motor.shaft, radius)
        matters = not self.clamp or motor.key  # a clamp grips a round shaft just as well
        note = f" with {drive} over at least its last {length:g} mm" if matters else ""
        body = kit.add(motor_body(motor, self.face.holes, play, note), member, place)
        part = motor_shaft(motor, section, motor.shaft_length - length, play)
        shaft = kit.included(part, shaft_member, Pose(angle=flat_angle, z=place.z), body)
        kit.joints.append(Joint("bond", shaft, body))
        return body, shaft

    def attach(self, kit: Kit, body: Leaf, plate: Leaf) -> None:
        """Put the motor on its plate, and screw it on unless it is through-bolted."""
        place, flanged = body.place, bool(self.motor.flange)
        holes = [place.carrying(Pose(hole)).centre for hole in self.face.holes]
        threaded = flanged and not self.through_bolted
        bolts = Bolts(self.size.name, self.face.holes, threaded)
        kit.face(Frame("input", plate.member, replace(place, flipped=True), bolts))
        if self.motor.pilot and not self.passes_clamp:
            kit.mate([body], plate, SPIGOT_FIT, self.face.pilot_play)
        mates = [body] * len(holes)
        if threaded:
            below = self.process.wall - self._nut_floor if self.open_above else 0.0
            mates = self.face.thread.fit(kit, plate, holes, place.z - below, UP)
        kit.slide(body, plate, UP, motor_step(self.motor, plate))
        if not self.through_bolted:
            kit.supply_thread_locker()
            text = f"Screw the motor to {plate.part.name}, with thread locker."
            way = UP if flanged else DOWN
            self._screw.fit(
                kit, "motor_screw", mates, holes, face=place.z, direction=way, text=text
            )
