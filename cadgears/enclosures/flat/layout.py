"""Every size of a reducer in the enclosure `flat`. z = 0 is the input face of the first disc."""

from dataclasses import dataclass

from cadgears.enclosures.common.flange import Flange
from cadgears.enclosures.common.joinery import SHIM, socket_allowance
from cadgears.enclosures.common.layout import ShortLayout
from cadgears.enclosures.flat.carrier import Carrier
from cadgears.enclosures.flat.motor_plate import MotorPlate
from cadgears.enclosures.interface import Note
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.motor_seat import MotorSeat
from cadgears.rating.bolts import Bolted
from cadgears.stages.pin.supports import Supports


@dataclass(frozen=True)
class FlatLayout(ShortLayout):
    """Every solved size of a flat drive, in mm.

    The front plate has the bolt pattern `flange`. Where the ring turns, the rear plate has a
    `rear_flange` too, or else carries a `motor_plate`.
    """

    carrier: Carrier
    rear_flange: Flange | None = None
    motor_plate: MotorPlate | None = None

    @property
    def motor_seat(self) -> MotorSeat | None:
        return self.motor_plate.seat if self.motor_plate else self.housing.envelope.motor_seat

    @property
    def shim(self) -> float:
        """The shim's thickness. Printed parts are too inexact to preload, so they have none."""
        return 0.0 if self.stage.process.printed else SHIM

    @property
    def backlash(self) -> float:
        """The output's free turn, in radians.

        Where no screws join the plates, integral posts turn the front plate through its sockets,
        and their play adds to the stage's.
        """
        stage, carrier = self.stage, self.carrier
        if carrier.screws or carrier.joinery.posts != "integral":
            return super().backlash
        in_sockets = socket_allowance(stage.process.of("carrier")) / stage.output.radius
        return super().backlash + in_sockets * stage.motion.output_gain

    @property
    def main_bearings(self) -> tuple[float, float]:
        """The heights at which the rear main bearing and the front one start."""
        carrier = self.carrier
        return (
            self.shaft.bottom - carrier.rear.seat - carrier.main.width,
            self.shaft.top + carrier.front.seat,
        )

    @property
    def supports(self) -> Supports:
        carrier, screws = self.carrier, self.carrier.screws
        centres = carrier.joinery.screw_centres(self.stage.output)
        ties = Bolted.at("input_carrier", screws.thread, centres) if screws else None
        structure = self._structure(self.main_bearings, ties)
        return self._supports(structure, screws, carrier.post_depth, carrier.dowel)

    @property
    def diameter(self) -> float:
        plate = self.motor_plate
        return (
            round(2 * max(self.housing.outer_radius, plate.radius), 6)
            if plate
            else super().diameter
        )

    @property
    def width(self) -> float:
        return max(super().width, round(2 * self.motor_plate.rim, 6) if self.motor_plate else 0.0)

    @property
    def rear_bearing(self) -> tuple[BearingMount, float]:
        return self.carrier.main, self.main_bearings[0]

    @property
    def front_bearing(self) -> float:
        return self.main_bearings[1]

    @property
    def output_dowel(self) -> float:
        touches_discs = self.carrier.joinery.screw_place != "pins" and not self.stage.output.roller
        return self.carrier.dowel.diameter if self.carrier.dowel and touches_discs else 0.0

    @property
    def notes(self) -> list[Note]:
        screws = self.carrier.screws
        found = []
        if screws is None:
            message = (
                "There is no room for screws in or between the output pins, so only the covers "
                "hold the carrier's plates together."
            )
            found.append(
                Note("CARRIER_NOT_BOLTED", "output_pins", message, ({"output_pin_style": None},))
            )
        return found + self._long_screws(screws)
