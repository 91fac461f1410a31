"""The sizes that every short enclosure has. z = 0 is the input face of the first disc."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

from cadgears.catalog.fasteners import Dowel
from cadgears.core.intent import Lip, Pilot
from cadgears.enclosures.common.flange import Flange
from cadgears.enclosures.common.front_bore import (
    DEEPEST_PILOT,
    hollow_depth,
    is_closed,
    pilot_diameter,
)
from cadgears.enclosures.common.housing import Housing
from cadgears.enclosures.common.joinery import SLEEVE_PLAY, CarrierScrews, Joinery, sleeve_material
from cadgears.enclosures.common.rules import stack_end_float
from cadgears.enclosures.common.sealing import Seals
from cadgears.enclosures.interface import Note
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.kit import part_material
from cadgears.hardware.motor_cage import Footing
from cadgears.hardware.motor_seat import MotorSeat
from cadgears.rating.bolts import Bolted
from cadgears.rating.structure import Structure
from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.rollers import RollerStack
from cadgears.stages.pin.stacking import output_rollers
from cadgears.stages.pin.stage import Stage
from cadgears.stages.pin.supports import Supports


class AnyCarrier(Protocol):
    """A flat or a cantilever carrier, as far as the shared code needs it."""

    @property
    def joinery(self) -> Joinery: ...

    @property
    def main(self) -> BearingMount:
        """The main bearing that the carrier runs in."""

    @property
    def flange(self) -> float:
        """The thickness of its flange, between the discs and the front bearing."""


@dataclass(frozen=True)
class ShortLayout(ABC):
    """The sizes that the flat and cantilever drives share.

    The housing is a middle ring, the wheel, between two covers. The carrier turns inside it, and
    has the bolt pattern `flange` in its front face.
    """

    stage: Stage
    shaft: Camshaft
    carrier: AnyCarrier
    flange: Flange
    housing: Housing

    @property
    @abstractmethod
    def rear_bearing(self) -> tuple[BearingMount, float]:
        """The bearing in the rear cover, and the height at which it starts."""

    @property
    @abstractmethod
    def front_bearing(self) -> float:
        """The height at which the main bearing in the front cover starts."""

    @property
    @abstractmethod
    def shim(self) -> float:
        """The thickness of the shim between the front main bearing and the cover's lip."""

    @property
    def motor_seat(self) -> MotorSeat | None:
        return self.housing.envelope.motor_seat

    @property
    def footing(self) -> Footing | None:
        """The threads for an outrunner's cage, if they are in the rear cover."""
        mount = self.shaft.outrunner
        return mount.footing if mount and mount.footing.group == "housing" else None

    @property
    def seals(self) -> Seals | None:
        return self.housing.envelope.seals

    @property
    def lip_seals(self) -> tuple[Lip, ...]:
        """The seals that rub, for their drag."""
        if not (seals := self.seals):
            return ()
        by_ring = self.stage.choices.ring_output
        carrier: Literal["ground", "output"] = "ground" if by_ring else "output"
        housing: Literal["ground", "output"] = "output" if by_ring else "ground"
        lips = [Lip(seals.input.shaft, "input", housing), Lip(seals.output.shaft, carrier, housing)]
        if self.shaft.passage:
            lips.append(Lip(seals.input.shaft, "input", carrier))
        return tuple(lips)

    @property
    def diameter(self) -> float:
        seat = self.motor_seat
        return round(2 * max(self.housing.outer_radius, seat.reach if seat else 0.0), 6)

    @property
    def width(self) -> float:
        """The least size across the drive: less than the diameter, if it is square."""
        seat, housing = self.motor_seat, self.housing
        return housing.square_width or round(
            2 * max(housing.outer_radius, seat.half_width if seat else 0.0), 6
        )

    @property
    def length(self) -> float:
        return round(self.housing.envelope.output_face - self.shaft.face, 6)

    @property
    def mounting_circle(self) -> float:
        mounting = self.housing.mounting
        return mounting.circle if mounting else round(2 * abs(self.housing.mounts[0]), 6)

    @property
    def flange_pilot(self) -> Pilot:
        """The bore in the carrier's face that centres the load; in a closed carrier, a recess."""
        shaft, process = self.shaft, self.stage.process
        depth = self.housing.envelope.output_face - shaft.top - hollow_depth(shaft)
        depth -= process.gap + process.thin_wall if is_closed(shaft) else 0.0
        return Pilot(pilot_diameter(shaft), -min(depth, DEEPEST_PILOT))

    @property
    def backlash(self) -> float:
        return self.stage.backlash()

    @property
    def ring_rollers(self) -> RollerStack | None:
        stage, hold = self.stage, self.housing.envelope.hold
        if not stage.ring_roller:
            return None
        return RollerStack(stage.ring_roller, stage.spans, (hold.bottom, hold.top), stage.process)

    @property
    def end_float(self) -> float:
        """The most that any piece moves along the axis: the stack's play plus the piece's own."""
        on_output_pins = output_rollers(self.stage, self.shaft)
        floats = [self.shaft.bearing_slack, self.housing.envelope.hold.end_float]
        floats += [stack.end_float for stack in (self.ring_rollers, on_output_pins) if stack]
        if (roller := self.stage.output.roller) and not on_output_pins:
            floats.append(self.shaft.pitch - self.shaft.gap - roller.contact_width)
        return round(stack_end_float(self.stage.choices) + max(floats), 6)

    def _supports(
        self,
        structure: Structure,
        screws: CarrierScrews | None,
        post_depth: float,
        dowel: Dowel | None,
    ) -> Supports:
        """Return how the stage is held, by a carrier with these `screws` and posts.

        The posts stand `post_depth` deep in a plate, and may be of a stock `dowel`.
        """
        process, joinery, hold = (
            self.stage.process,
            self.carrier.joinery,
            self.housing.envelope.hold,
        )
        material = dowel.material if dowel else "c45"
        depth = post_depth
        bore = 0.0
        core = None
        if screws and joinery.screw_place == "pins":
            material = "c45"
            depth = screws.head
            core = screws.thread.size.tap_drill
        elif screws and joinery.screw_place == "inside":
            # The screw goes on beyond the post, and with it bears on the plate.
            material = sleeve_material(process)
            depth = screws.head
            bore = screws.thread.size.diameter + SLEEVE_PLAY
        if joinery.posts == "integral":
            material = process.of("carrier", working=True).material
            depth = 0.0
        return Supports(
            pin_material=material,
            pin_depth=depth,
            structure=structure,
            axle_ends=(hold.bottom, hold.top),
            pin_bore=bore,
            pin_core=core,
            pin_screw=screws.thread.size if screws and joinery.screw_place != "ties" else None,
            plate_material=part_material(process.of("carrier"), hardened=False),
        )

    def _structure(self, starts: Sequence[float], ties: Bolted | None = None) -> Structure:
        """Return the structure for the ratings. The main bearings begin at the heights `starts`."""
        housing, envelope, main = self.housing, self.housing.envelope, self.carrier.main
        bolts = housing.bolts
        clamped = min(envelope.top - envelope.front, envelope.hold.bottom - envelope.rim_bottom)
        shank = bolts.size.diameter * clamped
        return Structure(
            self.stage.process,
            main.bearing,
            heights=tuple(start + main.width / 2 for start in starts),
            face=envelope.output_face,
            flange=Bolted.of("output_carrier", self.flange.pattern),
            housing=Bolted.at(self.stage.ring_name, bolts.thread, bolts.centres, shank),
            wall=(
                2 * envelope.ring_radius,
                2 * housing.solid_radius,
                (envelope.front - envelope.hold.bottom) / 2,
            ),
            ties=ties,
        )

    def _long_screws(self, carriers: CarrierScrews | None) -> list[Note]:
        """Return a note if the housing's or the carrier's screws are longer than ISO 4762 lists."""
        used = [(s.thread.size, s.length) for s in (self.housing.bolts, carriers) if s]
        long = [f"{size.name} x {length:g}" for size, length in used if length > size.longest]
        message = (
            f"ISO 4762 lists no screw as long as {' or '.join(long)}; make sure that you can "
            "buy it."
        )
        note = Note("LONG_SCREWS", "screw", message, ({"screw": "m4"}, {"screw": "m5"}))
        return [note] if long else []
