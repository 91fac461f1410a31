"""The input end: a plain stub, or a motor with its face and a plug-in coupling.

The motor's shaft plugs into a bore of its own section, flat or key included. That passes the
torque by shape and leaves the shaft free along the axis, so no bearing fights another.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from cadgears.catalog.fasteners import screw_sizes
from cadgears.catalog.motors import Motor
from cadgears.catalog.processes import Process
from cadgears.core.claims import Frame, Joint
from cadgears.core.findings import Unfit, above
from cadgears.core.intent import SPIGOT_FIT, Bolts
from cadgears.core.parts import BLACK_COLOUR, STEEL_COLOUR, Leaf, Part, Pose
from cadgears.core.words import a_size
from cadgears.geometry.outline import Loop, circle, pattern, polygon
from cadgears.geometry.shapes import Feature, Stack, prism, tube
from cadgears.hardware import keying
from cadgears.hardware.allowance_checks import Allowance, check_key
from cadgears.hardware.kit import DOWN, UP, Kit
from cadgears.hardware.screws import Screw, Thread, counterbore, least_thickness, sunk_screw

SHAFT_OVER_LEAST_RADIUS = 2.15
"""A shaft's diameter over its `least_shaft_radius`: twice, plus a flat's depth."""
_SHALLOWEST_FLAT = 0.4
"""mm; a flat is a tenth of its shaft deep, as on a stepper, but no less than this. A judgement."""
_DEEPEST_FLAT = 1.5
"""mm; a set screw gains nothing from more. A judgement."""
_SHORTEST_STUB = 14.0
"""mm; about the hub of a small pulley. A judgement."""
_STUB_DIAMETERS = 1.5
"""A stub's usual length, in its own diameters. A judgement."""
_LONGEST_STUB = 40.0
"""mm. A judgement."""
HOLE_TO_HEADS = 0.4
"""mm, on the diameter; what a plate's centre hole leaves between its edge and the motor's screw
heads. A judgement."""
_PLUG_DIAMETERS = 2.4
"""How far a motor's shaft stands in its coupling, in its own diameters. A judgement."""
_PLUG_SHARE = 0.6
"""The most of a motor's shaft that stands in the coupling.
A judgement."""
_PILOT_ROOM = 0.3
"""mm; by which a recess is deeper than the motor's pilot is high. A judgement."""
_KEY_PROUD = 0.4
"""How far a square key stands out of its shaft, as a share of its width: about that of DIN 6885."""
_KEY_ROOM = 0.3
"""mm; over the key's back, which must not bear. A judgement."""
_SLIMMEST_CORE = 1.25
"""The least radius of a solid shaft at its flat, in thin walls. A judgement."""


@dataclass(frozen=True)
class ShaftEnd:
    """The outer end of the input shaft: its height, and what is cut from it."""

    bottom: float
    cuts: tuple[Feature, ...]
    note: str
    material: str = ""
    """What the shaft has to be made of, if not of its group's material."""


def flat_cut(diameter: float, flat: float, bottom: float, top: float) -> Feature:
    corners = [flat - 1j * diameter, diameter * (1 - 1j), diameter * (1 + 1j), flat + 1j * diameter]
    return prism(polygon(corners), bottom, top)


def flat_depth(diameter: float) -> float:
    return min(max(round(diameter / 10, 1), _SHALLOWEST_FLAT), _DEEPEST_FLAT)


def plain_end(diameter: float, face: float) -> ShaftEnd:
    """A stub below the gearbox's `face`, with a flat for a pulley's set screw."""
    bottom = face - min(max(_SHORTEST_STUB, math.ceil(_STUB_DIAMETERS * diameter)), _LONGEST_STUB)
    cut = flat_cut(diameter, diameter / 2 - flat_depth(diameter), bottom, face - 2)
    return ShaftEnd(bottom, (cut,), "a plain stub with a flat")


@dataclass(frozen=True)
class MotorFace:
    """The joint between a motor and the plate above it, whose face is z = 0.

    `thread` serves motors with through holes.
    """

    motor: Motor
    thread: Thread
    shaft: float = 0.0
    """The diameter of the input shaft, where it stands in a plate that is `height` thick."""
    height: float = 0.0

    @property
    def process(self) -> Process:
        return self.thread.process

    @property
    def holes(self) -> tuple[complex, ...]:
        return pattern(self.motor.count, self.motor.circle, math.pi / self.motor.count)

    @property
    def hole_width(self) -> float:
        return self.thread.width if self.motor.flange else counterbore(self.thread.size)

    @property
    def opening(self) -> float:
        """The hole in the plate above any pilot. A round motor's is as wide as its screws allow."""
        motor = self.motor
        between = 0.0 if motor.square else motor.circle - self.thread.size.head - HOLE_TO_HEADS
        return max(motor.pilot, between)

    def centre_cuts(self, face: float, top: float, widest: float = math.inf) -> list[Feature]:
        """Return the hole for the pilot and the shaft, from `face` to `top`.

        Above the pilot it is no wider than `widest`.
        """
        pilot, opening = self.motor.pilot + self.pilot_play, min(self.opening, widest)
        if not self.motor.pilot:
            return [tube(opening, face, top)]
        if widest < pilot:
            return [tube(pilot, face, face + self.pilot_depth), tube(widest, face, top)]
        if opening <= pilot:
            return [tube(pilot, face, top)]
        step = min(face + self.motor.pilot_height, top)
        return [tube(pilot, face, step), *([tube(opening, step, top)] if top > step else [])]

    @property
    def plug(self) -> float:
        """How far the motor's shaft stands in the coupling."""
        return min(_PLUG_DIAMETERS * self.motor.shaft, _PLUG_SHARE * self.motor.shaft_length)

    @property
    def pilot_play(self) -> float:
        return self.process.seat_play

    @property
    def pilot_depth(self) -> float:
        return self.motor.pilot_height + _PILOT_ROOM

    @property
    def least_thickness(self) -> float:
        if self.motor.flange:
            screw = self._screw(0.0)
            return max(self.thread.depth, screw.length - screw.grip + 0.5)
        return least_thickness(self.thread.size, self.reach, self.process.wall)

    @property
    def reach(self) -> tuple[float, float]:
        """The least and the most that a screw should stand into a tapped motor."""
        most = self.motor.thread_depth - 0.5
        return min(self.thread.size.diameter, most), most

    def _screw(self, thickness: float) -> Screw:
        size, flange = self.thread.size, self.motor.flange
        if flange:
            need = flange + self.thread.reach[0]
            length = next((n for n in size.lengths if n >= need), size.longest)
            return Screw(size, length, flange, self.thread.engagement)
        screw = sunk_screw(size, self.reach, self.reach[0], thickness, self.process.wall)
        assert screw, "the plate is thinner than least_thickness"
        return screw

    @property
    def _bore_play(self) -> tuple[float, Allowance]:
        """The play of the motor's shaft in its bore, and the allowance that sets it."""
        shaft = self.process.of("shaft")
        seat, sliding = shaft.seat_allowance, shaft.hole_allowance / 2
        return (seat, "seat_allowance") if seat >= sliding else (sliding, "hole_allowance")

    def check_coupling(self) -> None:
        """Raise `Unfit` if the motor's shaft could slip round in its bore."""
        motor, (play, key) = self.motor, self._bore_play
        what, depth = "the flat of the motor's shaft", motor.shaft - motor.over_flat
        if motor.key:
            what, depth = "the motor's key", _KEY_PROUD * motor.key
        check_key(what, depth, play, self.process, key)
        least = 2 * (
            keying.outer_radius(self.section(bore=True))
            + self.process.backed_wall
            + self.process.gap
        )
        if not motor.square and self.opening < least:
            message = (
                f"The motor's screws leave a hole of {self.opening:.3g} mm in its plate, and the "
                f"coupling round its shaft needs {least:.3g}."
            )
            field, wider = (
                "motor.stator_circle_diameter",
                above(motor.circle + least - self.opening),
            )
            raise Unfit(
                "NO_MOTOR_SEAT", field, None, message, {"enclosure": "flat"}, {field: wider}
            )

    def section(self, bore: bool) -> Loop:
        """Return the section of the motor's shaft, or of the `bore` that takes it."""
        motor = self.motor
        play = self._bore_play[0] if bore else 0.0
        cut = bore and self.process.of("shaft").cutter > 0
        if motor.key:
            top = motor.shaft / 2 + _KEY_PROUD * motor.key + (_KEY_ROOM if bore else 0.0)
            return keying.keyed(motor.shaft + play, motor.key + play, top, motor.key / 4 * cut)
        flat = motor.over_flat - motor.shaft / 2 + play / 2
        return keying.flatted(motor.shaft + play, flat, motor.shaft / 5 * cut)

    @property
    def play(self) -> float:
        """Radians; how far the motor's shaft turns freely in its bore."""
        return keying.free_turn(self.section(bore=False), self.section(bore=True))

    def shaft_end(self, face: float) -> ShaftEnd:
        tip = face + self.motor.shaft_length
        end, clear = tip - self.plug, face + self.height + self.process.gap
        cuts: list[Feature] = [prism(self.section(bore=True), end, tip + 1.0)]
        neck = self.opening - 2 * self.process.gap
        if self.shaft > neck and clear > end:
            cuts.append(tube(self.shaft + 1, end, clear, neck))
        return ShaftEnd(end, tuple(cuts), f"bored for the {self.motor.name} shaft")

    def cuts(self, thickness: float, top: float, passage: float | None) -> list[Feature]:
        """Return the plate's holes. With a `passage`, only that goes on above the pilot's recess.

        `top` is the plate's highest point, which may lie above its `thickness`.
        """
        centre = self.centre_cuts(0, top, passage or math.inf)
        if passage and self.motor.square:
            pilot = self.motor.pilot + self.pilot_play
            centre = [tube(pilot, 0, self.pilot_depth), tube(passage, 0, top)]
        if self.motor.flange:
            return [*centre, *self.thread.cuts(self.holes, 0, top)]
        return [*centre, *self._screw(thickness).cuts(self.holes, 0, top)]

    def fit(self, kit: Kit, plate: Leaf, thickness: float, shaft_member: str) -> None:
        """Add the motor and screw it to the plate."""
        place = plate.place
        holes = [place.carrying(Pose(hole)).centre for hole in self.holes]
        body = kit.one(self.body(), plate.member, place)
        shaft = kit.included(self.shaft_part(), shaft_member, Pose(z=place.z), body)
        kit.joints.append(Joint("bond", shaft, body))
        if self.motor.pilot:
            kit.mate([body], plate, SPIGOT_FIT, self.pilot_play)
        flanged = bool(self.motor.flange)
        bolts = Bolts(self.thread.size.name, self.holes, threaded=flanged)
        kit.face(Frame("input", plate.member, replace(place, flipped=True), bolts))
        mates = self.thread.fit(kit, plate, holes, place.z, UP) if flanged else [body] * len(holes)
        kit.slide(body, plate, UP, motor_step(self.motor, plate))
        self._screw(thickness).fit(
            kit,
            "motor_screw",
            mates,
            centres=holes,
            face=place.z,
            direction=UP if flanged else DOWN,
            text=f"Screw the motor to {plate.name}.",
        )

    @property
    def bore_cuts(self) -> tuple[Feature, ...]:
        """The bore of a hollow motor, drawn with the allowance that a through bore has."""
        motor, play = self.motor, self.process.hole_play
        return (tube(motor.bore + play, -motor.length, motor.shaft_length),) if motor.bore else ()

    def body(self) -> Part:
        motor, size = self.motor, screw_sizes()[self.motor.screw]

        def square(corner: float) -> Loop:
            half = motor.body / 2
            pair = (complex(half, half - corner), complex(half - corner, half))
            return polygon([point * 1j**turn for turn in range(4) for point in pair])

        outline = square(motor.corner) if motor.square else circle(motor.body)
        add: list[Feature] = [tube(motor.pilot, 0, motor.pilot_height)] if motor.pilot else []
        add.append(prism(outline, -motor.length, 0))
        cut: list[Feature] = [
            tube(motor.shaft, -motor.length / 2, motor.pilot_height),
            *self.bore_cuts,
        ]
        if motor.flange:
            add[1] = prism(square(motor.corner), -motor.flange, 0)
            clear = motor.body - motor.bolt_square + size.head
            add.append(prism(square(clear), -motor.length, -motor.flange))
            cut += [tube(motor.flange_hole, -motor.flange, 0, centre=at) for at in self.holes]
        else:
            cut += [tube(size.tap_drill, -motor.thread_depth, 0, centre=at) for at in self.holes]
        drive = (
            f"{a_size(motor.key)} key" if motor.key else f"a flat ({motor.over_flat:g} mm over it)"
        )
        title = (
            f"{motor.title}, shaft {motor.shaft:g} x {motor.shaft_length:g} mm "
            f"with {drive} over at least its last {self.plug:.0f} mm"
        )
        return Part(
            "motor",
            Stack(tuple(add), tuple(cut)),
            title,
            BLACK_COLOUR,
            "buy",
            "any_steel",
            role="motor",
        )

    def shaft_part(self) -> Part:
        motor = self.motor
        start = motor.shaft_length - self.plug - 1
        plain = prism(circle(motor.shaft), -motor.length / 2, start)
        driving = prism(self.section(bore=False), start, motor.shaft_length)
        title = "Part of the motor: nothing to order"
        return Part(
            "motor_shaft",
            Stack((plain, driving), self.bore_cuts),
            title,
            STEEL_COLOUR,
            "buy",
            "any_steel",
            role="motor",
        )


def motor_step(motor: Motor, plate: Leaf) -> str:
    if motor.pilot:
        return f"Put the {motor.name} motor's pilot into {plate.part.name}."
    return f"Put the {motor.name} motor on {plate.part.name}, with its shaft central."


def least_shaft_radius(process: Process, face: MotorFace | None, bore: float, wall: float) -> float:
    """Return the radius that the input shaft needs at its flat, round a coupling or a bore."""
    if face:
        return keying.outer_radius(face.section(bore=True)) + wall
    return bore / 2 + wall if bore else _SLIMMEST_CORE * process.thin_wall
