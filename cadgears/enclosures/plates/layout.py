"""Every size of a reducer in the enclosure `plates`. z = 0 is the input face of the first disc."""

from dataclasses import dataclass

from cadgears.catalog.fasteners import Dowel, dowel
from cadgears.enclosures.common.bolt_circle import edge_radius
from cadgears.enclosures.common.joinery import SLEEVE_PLAY
from cadgears.enclosures.interface import Note
from cadgears.enclosures.plates.carrier import Carrier
from cadgears.enclosures.plates.housing import Housing
from cadgears.enclosures.plates.outrunner import PlyMotorCage
from cadgears.enclosures.plates.shaft import PlyShaft
from cadgears.enclosures.plates.stackup import StackUp
from cadgears.hardware.kit import part_material
from cadgears.hardware.screws import Thread
from cadgears.rating.bolts import Bolted
from cadgears.rating.structure import Structure
from cadgears.stages.pin.stage import Stage
from cadgears.stages.pin.supports import Supports

_LOST_WIDTH = 0.15
"""The share of a disc's thickness that a short ring pin may leave bare. A judgement."""
_ON_SEAT = 0.1
"""mm; a ring pin that overlaps the plies of a bearing's seat by more is stopped by them."""


@dataclass(frozen=True)
class PlatesLayout:
    """Every solved size of a drive of plies, in mm."""

    stage: Stage
    shaft: PlyShaft
    carrier: Carrier
    housing: Housing
    cage: PlyMotorCage | None = None

    @property
    def stackup(self) -> StackUp:
        return self.carrier.stackup

    @property
    def ring_pin(self) -> Dowel | None:
        """The dowel that is a ring pin; None if the pins are lobes of the plies.

        It is the longest that lies between the bearings' seats, or within a hypo drive's disc.
        """
        stage, (bottom, top) = self.stage, self.stackup.ring_span
        if not stage.pins.held:
            return None
        thickness = stage.choices.thickness
        if stage.gear.side < 0:
            return dowel(
                stage.pins.held, (1 - _LOST_WIDTH) * thickness, thickness, prefer_long=True
            )
        longest = top - bottom - stage.process.end_float
        return dowel(
            stage.pins.held, min(top - _LOST_WIDTH * thickness, longest), longest, prefer_long=True
        )

    @property
    def supports(self) -> Supports:
        """How the enclosure holds the stage.

        Only the screw in a sleeve stands in the plies, so the depth is scaled to the sleeve.
        """
        carrier, size = self.carrier, self.carrier.size
        depth = min(carrier.rear.clamped, carrier.front.clamped) * self.stackup.sheet
        return Supports(
            pin_material="c45",
            pin_depth=depth * size.diameter / self.stage.output.diameter,
            structure=self._structure,
            axle_ends=self.stackup.ring_span,
            pin_bore=size.diameter + SLEEVE_PLAY,
            pin_screw=size,
            plate_material=part_material(self.stage.process.of("carrier"), hardened=False),
        )

    @property
    def _structure(self) -> Structure:
        """The structure for the ratings. The housing's screws bear sideways on the front lip."""
        stage, carrier, housing, stackup = self.stage, self.carrier, self.housing, self.stackup
        rim = housing.rim
        half = carrier.main.width / 2
        bottom, top = stackup.lips
        nuts = Thread(rim.size, "nut", stage.process.of("housing"))
        shank = rim.size.diameter * (housing.top - top)
        ties = Thread(carrier.size, "nut", stage.process.of("carrier"))
        inside = edge_radius(stage)
        return Structure(
            stage.process,
            carrier.main.bearing,
            heights=(bottom + half, top - half),
            face=carrier.face,
            flange=Bolted.of("output_carrier", carrier.flange),
            housing=Bolted.at(stage.ring_name, nuts, rim.screws, shank),
            wall=(2 * inside, 2 * rim.radius, (top - bottom) / 2),
            ties=Bolted.at("input_carrier", ties, carrier.output.centres()),
            cover="bearing_seat",
        )

    @property
    def diameter(self) -> float:
        return round(2 * self.housing.rim.reach, 6)

    @property
    def widest(self) -> float:
        """The diameter of the circle round the largest part."""
        return max(self.diameter, 2 * self.cage.reach if self.cage else 0.0)

    @property
    def width(self) -> float:
        return self.diameter

    @property
    def length(self) -> float:
        """The drive's length, with the nuts and screw tips that stand out beside the motor."""
        return round(
            self.carrier.face - min(self.housing.tip + self.housing.cage_base, self.carrier.lowest),
            6,
        )

    @property
    def mounting_circle(self) -> float:
        rim = self.housing.rim
        return rim.mounting.circle if rim.mounting else round(2 * abs(rim.mounts[0]), 6)

    @property
    def backlash(self) -> float:
        """The output's free turn, in radians.

        It includes the sleeves' play on their screws, and the play at the shaft's flat. An
        outrunner's hub adds the play of a second flat.
        """
        flats = 2 if self.cage else 1
        return self.stage.backlash(flats * self.shaft.sections.play, SLEEVE_PLAY / 2)

    @property
    def end_float(self) -> float:
        """The most that any piece moves along the axis.

        The discs float on a carrier that floats, and a ring pin may slide as far as a main bearing.
        """
        stackup, play, pin = self.stackup, self.stage.process.end_float, self.ring_pin
        loose = 0.0
        if pin and not self.stage.bonded:
            on_seats = (
                self.stage.gear.radius + pin.diameter / 2 > self.carrier.main.seat_radius + _ON_SEAT
            )
            low, high = (
                stackup.ring_span
                if on_seats
                else (stackup.bottom - stackup.flange - play, stackup.top + stackup.flange + play)
            )
            loose = high - low - pin.length
        return round(max(stackup.play + play, loose), 6)

    @property
    def output_dowel(self) -> float:
        return 0.0

    @property
    def notes(self) -> list[Note]:
        screw = self.housing.screw
        found = []
        if self.stage.choices.discs == 1:
            message = "There is no room for counterweights, so one disc shakes the drive at speed."
            found.append(Note("UNBALANCED", "discs", message, ({"discs": 2},)))
        used = [(screw.size, screw.length), (self.carrier.size, self.carrier.length)]
        if long := [f"{size.name} x {length:g}" for size, length in used if length > size.longest]:
            message = (
                f"The standards list no screw as long as {' or '.join(long)}; make sure that you "
                "can buy it."
            )
            found.append(Note("LONG_SCREWS", "screw", message, ({"screw": "m4"}, {"screw": "m5"})))
        return found
