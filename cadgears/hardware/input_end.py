"""The input end: a plain stub, or a motor with its face and a plug-in coupling.

The motor's shaft plugs into a bore of its own section, flat or key included. The flat or key passes
the torque and the shaft stays free along the axis, so the motor's bearings and the gearbox's put no
thrust on each other.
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
from cadgears.core.parts import Leaf, Part, Pose
from cadgears.core.words import a_size
from cadgears.geometry.outline import Loop, pattern, polygon
from cadgears.geometry.shapes import Feature, prism, tube
from cadgears.hardware import keying
from cadgears.hardware.allowance_checks import Allowance, check_key
from cadgears.hardware.common_sizes import MOTOR_HOLE_CLEARANCE, OVERCUT
from cadgears.hardware.kit import DOWN, UP, Kit
from cadgears.hardware.motor_parts import motor_body, motor_shaft, motor_step
from cadgears.hardware.screws import (
    Screw,
    ScrewReach,
    Thread,
    counterbore,
    least_thickness,
    sunk_screw,
)

SHAFT_OVER_LEAST_RADIUS = 2.15
"""A shaft's diameter over its `least_shaft_radius`: twice, plus a flat's depth."""
_SHALLOWEST_FLAT = 0.4
"""mm; the least depth of a flat. A judgement."""
_DEEPEST_FLAT = 1.5
"""mm; the greatest depth of a flat, since a set screw gains nothing from more. A judgement."""
_SHORTEST_STUB = 14.0
"""mm; the shortest stub, about as long as the hub of a small pulley. A judgement."""
_STUB_DIAMETERS = 1.5
"""A stub's usual length, in its own diameters. A judgement."""
_LONGEST_STUB = 40.0
"""mm; the longest stub. A judgement."""
HOLE_TO_HEADS = 0.4
"""mm, on the diameter; what a plate's centre hole leaves between its edge and the motor's screw
heads. A judgement."""
_COUPLING_DIAMETERS = 2.4
"""How far a motor's shaft stands in its coupling, in its own diameters. A judgement."""
_COUPLING_SHARE = 0.6
"""The most of a motor's shaft that goes into the coupling, as a share of it. A judgement."""
_PILOT_ROOM = 0.3
"""mm; by which a recess is deeper than the motor's pilot is high. A judgement."""
_KEY_PROUD = 0.4
"""How far a square key stands out of its shaft, as a share of its width: about that of DIN 6885."""
_KEY_ROOM = 0.3
"""mm; the gap between the top of a key and the floor of the bore's keyway. A judgement."""
_SLIMMEST_SHAFT = 1.25
"""The least radius of a solid shaft at its flat, as a multiple of `thin_wall`. A judgement."""
_SHAFT_OVER_FLAT = 10
"""A shaft's diameter over the depth of its flat, as on a NEMA 17's 5 mm shaft."""
_FLAT_SETBACK = 2
"""mm; how far from the gearbox's face the flat on a stub ends. A judgement."""
FLAT_BEYOND_COUPLING = 1
"""mm; how much longer than the coupling a motor's flat or key is drawn."""
_TIP_COVER = 0.5
"""mm; the least plate beyond the tip of a flanged motor's screw. A judgement."""
_BORE_BEYOND_TIP = 1.0
"""mm; how much deeper than the motor's shaft its bore goes, so that it never bottoms. A
judgement."""
_KEY_OVER_RELIEF = 4
"""A key's width over the radius that a cutter leaves in the keyway's corners. A judgement."""
_SHAFT_OVER_RELIEF = 5
"""A shaft's diameter over the radius of the cutter's reliefs beside the flat. A judgement."""


@dataclass(frozen=True)
class ShaftEnd:
    """The outer end of the input shaft: its height, and what is cut from it."""

    bottom: float
    cuts: tuple[Feature, ...]
    note: str
    material: str = ""
    """What the shaft has to be made of, if not of its group's material."""


def flat_cut(diameter: float, flat: float, bottom: float, top: float) -> Feature:
    """Return the cut for a flat at x = `flat` on a shaft of this `diameter`."""
    corners = [flat - 1j * diameter, diameter * (1 - 1j), diameter * (1 + 1j), flat + 1j * diameter]
    return prism(polygon(corners), bottom, top)


def flat_depth(diameter: float) -> float:
    """Return the depth of the flat on a shaft of this `diameter`, in mm."""
    return min(max(round(diameter / _SHAFT_OVER_FLAT, 1), _SHALLOWEST_FLAT), _DEEPEST_FLAT)


def plain_end(diameter: float, face: float) -> ShaftEnd:
    """Return a stub below the gearbox's `face`, with a flat for a pulley's set screw."""
    bottom = face - min(max(_SHORTEST_STUB, math.ceil(_STUB_DIAMETERS * diameter)), _LONGEST_STUB)
    cut = flat_cut(diameter, diameter / 2 - flat_depth(diameter), bottom, face - _FLAT_SETBACK)
    return ShaftEnd(bottom, (cut,), "a plain stub with a flat")


def tapped_motor_reach(motor: Motor) -> ScrewReach:
    """Return how far a screw should enter a motor's tapped holes: a diameter, if they allow."""
    most = motor.thread_depth - MOTOR_HOLE_CLEARANCE
    return ScrewReach(min(screw_sizes()[motor.screw].diameter, most), most)


@dataclass(frozen=True)
class MotorFace:
    """The joint between a motor and the plate above it, whose face is z = 0.

    `thread` has the size of the motor's screws. It is cut in the plate only for a motor with a
    flange; other motors have tapped holes of their own.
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
        """The diameter that each of the motor's screws takes up in the plate."""
        return self.thread.width if self.motor.flange else counterbore(self.thread.size)

    @property
    def opening(self) -> float:
        """The diameter of the plate's hole above any pilot.

        For a round motor it is as wide as the screws allow.
        """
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
    def coupling_length(self) -> float:
        """How far the motor's shaft stands in the coupling."""
        return min(
            _COUPLING_DIAMETERS * self.motor.shaft, _COUPLING_SHARE * self.motor.shaft_length
        )

    @property
    def pilot_play(self) -> float:
        return self.process.seat_play

    @property
    def pilot_depth(self) -> float:
        return self.motor.pilot_height + _PILOT_ROOM

    @property
    def least_thickness(self) -> float:
        """The thinnest plate that holds the threads, or in which the screws' heads sink."""
        if self.motor.flange:
            screw = self._screw(0.0)
            return max(self.thread.depth, screw.length - screw.grip + _TIP_COVER)
        return least_thickness(self.thread.size, self.reach, self.process.wall)

    @property
    def reach(self) -> ScrewReach:
        """How far a screw should enter a motor with tapped holes."""
        return tapped_motor_reach(self.motor)

    def _screw(self, thickness: float) -> Screw:
        """Return the screw that joins the motor to a plate of this `thickness`."""
        size, flange = self.thread.size, self.motor.flange
        if flange:
            need = flange + self.thread.reach.least
            length = next((n for n in size.lengths if n >= need), size.longest)
            return Screw(size, length, grip=flange, engagement=self.thread.engagement)
        screw = sunk_screw(size, self.reach, self.reach.least, thickness, self.process.wall)
        assert screw, "the plate is thinner than least_thickness"
        return screw

    @property
    def _bore_play(self) -> tuple[float, Allowance]:
        """The play of the motor's shaft in its bore, and the allowance that sets it."""
        shaft = self.process.of("shaft")
        seat, sliding = shaft.seat_allowance, shaft.hole_allowance / 2
        return (seat, "seat_allowance") if seat >= sliding else (sliding, "hole_allowance")

    def check_coupling(self) -> None:
        """Raise `Unfit` if the motor's shaft could slip, or the plate's hole is too small."""
        motor = self.motor
        play, key = self._bore_play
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
            field = "motor.stator_circle_diameter"
            wider = above(motor.circle + least - self.opening)
            raise Unfit(
                "NO_MOTOR_SEAT", field, None, message, {"enclosure": "flat"}, {field: wider}
            )

    def section(self, bore: bool) -> Loop:
        """Return the cross-section of the motor's shaft, or with `bore` that of its socket."""
        motor = self.motor
        play = self._bore_play[0] if bore else 0.0
        milled = bore and self.process.of("shaft").cutter > 0
        if motor.key:
            top = motor.shaft / 2 + _KEY_PROUD * motor.key + (_KEY_ROOM if bore else 0.0)
            relief = motor.key / _KEY_OVER_RELIEF if milled else 0.0
            return keying.keyed(motor.shaft + play, motor.key + play, top, relief)
        flat = motor.over_flat - motor.shaft / 2 + play / 2
        relief = motor.shaft / _SHAFT_OVER_RELIEF if milled else 0.0
        return keying.flatted(motor.shaft + play, flat, relief)

    @property
    def play(self) -> float:
        """Radians; how far the motor's shaft turns freely in its bore."""
        return keying.free_turn(self.section(bore=False), self.section(bore=True))

    def shaft_end(self, face: float) -> ShaftEnd:
        """Return the input shaft's end, bored for a motor whose face is at the height `face`.

        It is turned down where it would not pass the plate's hole.
        """
        tip = face + self.motor.shaft_length
        end = tip - self.coupling_length
        clear = face + self.height + self.process.gap
        cuts: list[Feature] = [prism(self.section(bore=True), end, tip + _BORE_BEYOND_TIP)]
        neck = self.opening - 2 * self.process.gap
        if self.shaft > neck and clear > end:
            cuts.append(tube(self.shaft + OVERCUT, end, clear, neck))
        return ShaftEnd(end, tuple(cuts), f"bored for the {self.motor.name} shaft")

    def cuts(self, thickness: float, top: float, passage: float | None) -> list[Feature]:
        """Return the holes of a plate of this `thickness`, whose highest point is `top`.

        With a `passage`, the hole above the pilot's recess has only that diameter.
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
        body = kit.add(self.body(), plate.member, place)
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

    def body(self) -> Part:
        """Return the motor without its shaft."""
        motor = self.motor
        drive = (
            f"{a_size(motor.key)} key" if motor.key else f"a flat ({motor.over_flat:g} mm over it)"
        )
        note = f" with {drive} over at least its last {self.coupling_length:.0f} mm"
        return motor_body(motor, self.holes, self.process.hole_play, note)

    def shaft_part(self) -> Part:
        """Return the motor's shaft, with its flat or key."""
        start = self.motor.shaft_length - self.coupling_length - FLAT_BEYOND_COUPLING
        return motor_shaft(self.motor, self.section(bore=False), start, self.process.hole_play)


def least_shaft_radius(process: Process, face: MotorFace | None, bore: float, wall: float) -> float:
    """Return the radius that the input shaft needs at its flat.

    It leaves a `wall` round the motor's shaft if there is a `face`, or else round a through `bore`.
    """
    if face:
        return keying.outer_radius(face.section(bore=True)) + wall
    return bore / 2 + wall if bore else _SLIMMEST_SHAFT * process.thin_wall
