"""Every size of a reducer in the enclosure `covers`."""

import math
from dataclasses import dataclass

from cadgears.catalog.fasteners import Dowel, dowel
from cadgears.enclosures.casing.housing import Casing
from cadgears.enclosures.casing.motor_plate import CoverPlate
from cadgears.enclosures.common.rules import stack_end_float
from cadgears.enclosures.covers.carrier import Carrier
from cadgears.enclosures.covers.hub_plate import HubPlate
from cadgears.enclosures.interface import Note
from cadgears.hardware.outrunner import OutrunnerMount
from cadgears.rating.bolts import Bolted
from cadgears.rating.structure import Structure, couplings
from cadgears.stages.pin.crank import Crank
from cadgears.stages.pin.ring_pins import throat_radius
from cadgears.stages.pin.stage import Stage
from cadgears.stages.pin.supports import Supports

_DOWEL_RECESS = 1.5
"""mm; the least depth of a ring dowel in a cover. It is shallow, since the dowel's socket carries
the load. A judgement."""
_LEAST_AXLE_RECESS = 3.0
"""mm; the least depth of a roller's axle in a cover, which carries its load. A judgement."""
DOWEL_LENGTH_STEP = 5
"""mm; the step between the stock lengths of long dowels."""


def pin_recess(diameter: float, style: str) -> float:
    """Return the least depth to which a cover keeps a dowel in, or carries a roller's axle."""
    return max(_LEAST_AXLE_RECESS, diameter) if style == "roller" else _DOWEL_RECESS


def spacer_radius(stage: Stage) -> float:
    """Return the outer radius of the spacers between the wheels.

    A hypo drive's spacers reach out to the ring's tips, to cover the ends of the dowels.
    """
    if stage.gear.side > 0:
        return stage.output.outer
    return max(stage.output.outer, throat_radius(stage.choices) - stage.process.gap)


@dataclass(frozen=True)
class CoversLayout:
    """Every solved size of a drive between covers, in mm.

    The drive is a stage on a keyed `crank`, its carrier, the casing round both, and any motor's
    `plate`.
    """

    stage: Stage
    crank: Crank
    carrier: Carrier
    casing: Casing
    plate: CoverPlate | HubPlate | None
    outrunner: OutrunnerMount | None = None

    @property
    def structure(self) -> Structure:
        carrier, crank = self.carrier, self.crank
        middle = carrier.seat + carrier.bearing.width / 2
        return Structure(
            self.stage.process,
            carrier.bearing,
            heights=(crank.bottom - middle, crank.top + middle),
            face=crank.top + carrier.bolted_end,
            flange=Bolted.of("output_carrier", carrier.pattern),
            housing=self.casing.joint(self.stage.ring_name),
            wall=self.casing.wall,
            couplings=couplings(
                "eccentric_shaft", self.plate.face if self.plate else None, self.outrunner
            ),
        )

    @property
    def supports(self) -> Supports:
        return Supports(
            pin_material=self.carrier.pin.material,
            pin_depth=self.carrier.pin_depth,
            structure=self.structure,
            axle_ends=(self.casing.bottom, self.casing.top),
        )

    @property
    def diameter(self) -> float:
        on_hub = self.plate.diameter if isinstance(self.plate, HubPlate) else 0.0
        return max(self.casing.outer_diameter, on_hub)

    @property
    def width(self) -> float:
        return self.diameter

    @property
    def output_dowel(self) -> float:
        return self.carrier.pin.diameter

    @property
    def notes(self) -> tuple[Note, ...]:
        return ()

    @property
    def input_depth(self) -> float:
        """How far the motor's face, or the input's, lies below the lower plate's inner face."""
        if isinstance(self.plate, HubPlate):
            return self.plate.hub_end + self.plate.thickness
        if self.stage.choices.ring_output:
            return self.carrier.bolted_end
        return self.carrier.cover_face + (self.plate.thickness if self.plate else 0.0)

    @property
    def length(self) -> float:
        return self.input_depth + self.crank.top - self.crank.bottom + self.carrier.bolted_end

    @property
    def mounting_circle(self) -> float:
        return self.casing.mounting_circle

    @property
    def backlash(self) -> float:
        return self.stage.backlash(self.crank.play + (self.plate.face.play if self.plate else 0.0))

    @property
    def end_float(self) -> float:
        return stack_end_float(self.stage.choices)

    @property
    def ring_dowel(self) -> Dowel:
        """A ring pin, or a roller's axle."""
        stage, play = self.stage, self.stage.process.end_float
        if stage.gear.side < 0:
            return dowel(stage.pins.held, stage.choices.thickness, stage.choices.thickness)
        ends = pin_recess(stage.pins.held, stage.choices.pin_style) * 2
        shortest = self.casing.top - self.casing.bottom + ends
        return dowel(
            stage.pins.held, math.ceil(shortest - play), shortest + DOWEL_LENGTH_STEP - 2 * play
        )
