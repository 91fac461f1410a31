"""Steps of assembly that the short enclosures share: the motor, the wheel and the housing."""

from collections.abc import Sequence
from dataclasses import replace

from cadgears.core.claims import Frame, FrameName, Joint
from cadgears.core.intent import DOWEL_FIT, Bolts, Fit
from cadgears.core.mechanism import Mechanism, Supply
from cadgears.core.parts import Leaf, Part, Pose
from cadgears.enclosures.common import housing_parts
from cadgears.enclosures.common.footing import add_footing_threads
from cadgears.enclosures.common.layout import ShortLayout
from cadgears.enclosures.common.seal_fitter import SealFitter
from cadgears.hardware.bought import dowel_part
from cadgears.hardware.flange import BoltPattern
from cadgears.hardware.kit import DOWN, HOUSING, UP, Kit
from cadgears.hardware.through_bolts import ThroughBolts
from cadgears.stages.pin import wheels
from cadgears.stages.pin.crank import SHAFT
from cadgears.stages.pin.motion import CARRIER
from cadgears.stages.pin.stacking import Stacker

SLIP_FIT = Fit("spigot", "F7", DOWEL_FIT.shaft)
"""A hole that lifts off its dowel by hand."""
GLUE = Supply("glue", "Cyanoacrylate glue, to keep nuts in their pockets")
SLEEVE_FIT = Fit("spigot", "H7", "h6")
"""The fit of a sleeve in its hole in a carrier's plate."""


class ShortAssembly:
    """The assembly steps that flat and cantilever drives share, upward from the motor.

    The `wheel` is the housing's middle ring. It goes on late, to leave the shaft in reach.
    """

    def __init__(self, layout: ShortLayout, rear_cover: Part, front_cover: Part) -> None:
        self.layout = layout
        self.kit = Kit(layout.stage.process)
        kit = self.kit
        self.rear_cover = kit.add(rear_cover, HOUSING)
        self.wheel = kit.add(
            housing_parts.wheel(layout), HOUSING, Pose(z=layout.housing.envelope.hold.bottom)
        )
        self.front_cover = kit.add(front_cover, HOUSING)
        self.stacker = Stacker(kit, layout.stage, layout.shaft)
        self.motor: Leaf | None = None
        self.motor_plate = self.rear_cover
        self.collar: tuple[Leaf, Leaf] | None = None
        self.cage_mates: list[Leaf] = []
        self.sealer = SealFitter(kit, layout)
        self.input_seal = self.sealer.input_seal(self.rear_cover)
        self.sealer.o_ring(self.front_cover, layout.housing.envelope.front, UP)

    def _housing_threads(self) -> list[Leaf]:
        """Fit the rear cover's nuts or inserts, and return what each housing screw threads into.

        The list is empty for a square housing, whose screws go into the motor.
        """
        housing = self.layout.housing
        if footing := self.layout.footing:
            self.cage_mates = add_footing_threads(self.kit, footing, housing, self.rear_cover)
        return [] if housing.square_width else housing.bolts.add_threads(self.kit, self.rear_cover)

    def _add_motor(self, collar_first: bool = False) -> None:
        """Start the eccentric shaft, and fit any motor to `motor_plate`.

        With `collar_first`, the clamp collar goes on the motor's shaft before the plate would hide
        it.
        """
        kit, seat, shaft = self.kit, self.layout.motor_seat, self.layout.shaft
        if seat:
            place = Pose(angle=self.motor_plate.place.angle + seat.angle, z=shaft.face)
            angle = shaft.set_screw.angle if shaft.set_screw else 0.0
            self.motor, self.stacker.motor_shaft = seat.add_motor(
                kit, self.motor_plate.member, SHAFT, place, angle
            )
            if shaft.passage:  # the motor's shaft is its narrowest part
                kit.through_bore(self.stacker.motor_shaft, seat.motor.bore)
        self.stacker.start()
        if seat and self.motor:
            if shaft.clamp and collar_first:
                self.collar = shaft.clamp.add_collar(kit, SHAFT, self.motor)
            seat.attach(kit, self.motor, self.motor_plate)
            if shaft.clamp and not collar_first:
                self.collar = shaft.clamp.add_collar(kit, SHAFT, self.motor_plate)

    def _add_outrunner(self, host: Leaf) -> None:
        """Put any outrunner on the finished drive. `host` has the threads for its cage."""
        if mount := self.layout.shaft.outrunner:
            mount.attach(self.kit, host, self.cage_mates, self.stacker.input)

    def _fit_flange(self, plate: Leaf, pattern: BoltPattern, face: float, way: int) -> list[Leaf]:
        """Put the nuts or inserts of a bolt pattern into its plate.

        No screw holds these nuts until the load is on, so they are glued in.
        """
        kit = self.kit
        mates = pattern.thread.fit(kit, plate, pattern.holes, face, way)
        if pattern.thread.kind == "nut":
            kit.joints += [Joint("bond", nut, plate) for nut in mates]
            kit.steps[-1] = replace(kit.steps[-1], text=f"{kit.steps[-1].text} Glue them in.")
            kit.supply(GLUE)
        return mates

    def _ring(self) -> list[list[Leaf]]:
        """Put the wheel on its dowels, and add the ring pins.

        Return, for each disc, the pieces of the ring that it touches. The list is empty if the pins
        are added elsewhere: as the housing's screws, or in a hypo drive's discs.
        """
        layout, kit, stage, wheel = self.layout, self.kit, self.layout.stage, self.wheel
        housing, hold, discs = layout.housing, layout.housing.envelope.hold, stage.choices.discs
        places = [Pose(at, z=housing.dowel_bottom) for at in housing.dowels]
        dowels = kit.add_numbered(dowel_part("housing_dowel", housing.dowel), HOUSING, places)
        kit.slide(
            dowels,
            self.rear_cover,
            DOWN,
            f"Press each housing_dowel into {self.rear_cover.part.name}.",
        )
        kit.press(dowels, self.rear_cover, kit.process.press_allowance)
        for part in (wheel, self.front_cover):
            kit.mate(dowels, part, SLIP_FIT)
        self.sealer.o_ring(self.rear_cover, hold.bottom, DOWN)
        text = f"Lower {wheel.part.name} onto the dowels, turning the input until the lobes pass."
        kit.slide(wheel, self.rear_cover, DOWN, text)
        if hold.pin is None:
            return [[wheel]] * discs if stage.choices.pin_style == "integral" else []
        centres = wheels.pin_centres(stage)
        places = [Pose(at, z=(hold.bottom + hold.top - hold.pin.length) / 2) for at in centres]
        rollers = layout.ring_rollers
        pins = kit.add_numbered(
            dowel_part("roller_axle" if rollers else "ring_pin", hold.pin), HOUSING, places
        )
        if not rollers:
            wheels.seat_pins(kit, stage, pins, wheel)
            return [pins] * discs
        kit.slide(
            pins, wheel, DOWN, f"Stand each roller_axle in its hole in {self.rear_cover.part.name}."
        )
        touched = []
        for j in range(discs):
            rollers.add_spacers(kit, "ring_pin", wheel, centres, j)
            touched.append(rollers.add_rollers(kit, "ring_pin", wheel, centres, j))
        rollers.add_spacers(kit, "ring_pin", wheel, centres, discs)
        return touched

    def _screw_up(self, mates: list[Leaf], rim: float) -> list[Leaf]:
        """Screw the housing together into its `mates`, and return the screws.

        Then tighten any clamp on the motor's shaft, through a wall of the radius `rim`.
        """
        layout, kit, housing = self.layout, self.kit, self.layout.housing
        if housing.square_width and self.motor and layout.motor_seat:
            flanged = layout.motor_seat.motor.flange
            mates = (
                housing.bolts.add_threads(kit, self.motor)
                if flanged
                else [self.motor] * len(housing.bolts.centres)
            )
        name = "motor_screw" if layout.housing.square_width else "housing_screw"
        if layout.stage.choices.pin_style == "screw":
            name = "ring_pin"
        text = "Screw the housing together, crosswise, while you turn the drive to let it settle."
        screws = housing.bolts.add_screws(kit, name, mates, text)
        clamp, seat, motor_shaft = layout.shaft.clamp, layout.motor_seat, self.stacker.motor_shaft
        if clamp and seat and self.collar and motor_shaft:
            clamp.close(
                kit,
                motor_shaft,
                shaft=self.stacker.input,
                collar=self.collar,
                wall=self.motor_plate,
                outside=seat.side_face(rim),
                angle=self.motor_plate.place.angle + seat.angle,
            )
        return screws

    def _seal(self, carrier: Leaf, track: Leaf, housing_screws: list[Leaf]) -> None:
        """Add a sealed drive's front seals and its sealant. The output seal runs on `track`."""
        sealer, layout = self.sealer, self.layout
        rear, front = self.stacker.journals()
        sealer.runs_on(self.input_seal, rear)
        sealer.front_seals(self.front_cover, track, carrier, front)
        if layout.motor_seat and layout.motor_seat.open_above:
            threads = (joint for joint in self.kit.joints if joint.kind == "thread")
            sealer.bed_screws(joint.first for joint in threads if joint.second is self.motor)
        if layout.stage.choices.pin_style == "screw":
            sealer.bed(housing_screws, "on each thread and under each head")
            if layout.housing.bolts.thread.kind == "insert":  # they lie inside the O-ring
                threads = (joint for joint in self.kit.joints if joint.kind == "thread")
                inserts = (joint.second for joint in threads if joint.first in housing_screws)
                sealer.bed(inserts, "into each hole")
        if layout.shaft.hole:
            sealer.bed(list(self.stacker.leaves.values())[1:], "on the face that it lands on")

    def _glue_nuts(self, bolts: ThroughBolts | None) -> str:
        """Add glue for the nuts of these screws, if they have any, and return a sentence on it."""
        if not bolts or bolts.thread.kind != "nut":
            return ""
        self.kit.supply(GLUE)
        return " A drop of glue keeps its nuts from falling out."

    def _screw_carrier(
        self, bolts: ThroughBolts | None, mates: list[Leaf], text: str
    ) -> list[Leaf]:
        """Add and return the screws that join the carrier's two ends, if it has any."""
        if bolts is None:
            return []
        name = (
            "output_pin" if self.layout.carrier.joinery.screw_place == "pins" else "carrier_screw"
        )
        self.kit.supply_thread_locker()
        return bolts.add_screws(self.kit, name, mates, text)

    def _finished(
        self,
        carrier: Leaf,
        *,
        ring_pins: Sequence[Sequence[Leaf]],
        housing_screws: list[Leaf],
        posts: list[Leaf],
        carrier_screws: list[Leaf],
    ) -> Mechanism:
        """Return the mechanism, with what each disc touches and the claim of any seals.

        `ring_pins` is what `_ring` returned. `posts` are the carrier's posts, or the part that
        they are cut from.
        """
        layout, stacker = self.layout, self.stacker
        discs = len(stacker.discs)
        output_pins = carrier_screws if layout.carrier.joinery.screw_place == "pins" else posts
        mechanism = wheels.reducer_mechanism(
            self.kit,
            layout.stage,
            shaft=stacker.input,
            carrier=carrier,
            ring=self.wheel,
            discs=stacker.discs,
            ring_pins=stacker.ring_pins or ring_pins or [housing_screws] * discs,
            output_pins=stacker.rollers or [output_pins] * discs,
            backlash=layout.backlash,
            end_float=layout.end_float,
        )
        return replace(mechanism, sealing=self.sealer.claim(stacker.discs[0]))

    def _declare_faces(self) -> None:
        """State the faces that the user bolts to: the output, the mount and any bare input."""
        layout, kit, envelope = self.layout, self.kit, self.layout.housing.envelope
        by_ring, housing = layout.stage.choices.ring_output, layout.housing
        on_carrier: FrameName = "mount" if by_ring else "output"
        on_housing: FrameName = "output" if by_ring else "mount"
        kit.face(
            layout.flange.pattern.frame(
                on_carrier, CARRIER, envelope.output_face, pilot=layout.flange_pilot
            )
        )
        holes = (
            None
            if housing.square_width
            else Bolts(housing.mount_screw.name, housing.mounts, threaded=False)
        )
        face = Frame(on_housing, HOUSING, Pose(z=envelope.top), holes)
        if housing.mounting:
            pilot = self.front_cover.part.pilot
            depth = envelope.top - envelope.front
            face = housing.mounting.frame(on_housing, HOUSING, envelope.top, depth, pilot)
        kit.face(face)
        if not layout.motor_seat:
            kit.face(
                Frame(
                    "input",
                    CARRIER if by_ring else HOUSING,
                    Pose(z=layout.shaft.face, flipped=True),
                )
            )
