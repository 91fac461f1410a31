"""What the user asked of a pin stage."""

from dataclasses import dataclass
from typing import Literal

from cadgears.catalog.processes import Process
from cadgears.core.intent import Group
from cadgears.geometry.pingear import PinGear
from cadgears.hardware.choice import HardwareChoices
from cadgears.hardware.input_end import MotorFace
from cadgears.stages.pin.motion import Motion

PinStyle = Literal["dowel", "integral", "roller", "screw"]
OutputPinStyle = Literal["dowel", "sleeve", "screw", "roller", "integral"]


@dataclass(frozen=True)
class StageChoices:
    """The keys of a cycloidal drive as plain values. `None` leaves a choice to the layout."""

    gear: PinGear
    discs: int
    thickness: float
    ring_output: bool
    pin_style: PinStyle
    hardware: HardwareChoices
    roller_axle_diameter: float | None = None
    output_pin_style: OutputPinStyle | None = None
    output_pins: int | None = None
    output_pin_diameter: float | None = None
    output_circle_diameter: float | None = None
    disc_bearing: str | None = None
    active_steps: float | None = None
    extra_angle: float = 0.0
    """Degrees of phase that the flanks keep beyond `active_steps`, before their tips are cut
    off."""

    @property
    def process(self) -> Process:
        return self.hardware.process

    @property
    def pin_holder(self) -> Process:
        """The process and material of the wheel that has the ring pins."""
        return self.process.of("housing" if self.gear.side > 0 else "discs", working=True)

    @property
    def held_group(self) -> Group:
        """The group that stands still. The motor's plate belongs to it."""
        return "carrier" if self.ring_output else "housing"

    @property
    def motor_face(self) -> MotorFace | None:
        return self.hardware.motor_face_in(self.held_group)

    @property
    def motion(self) -> Motion:
        return Motion(self.gear, self.discs, self.ring_output)

    @property
    def size(self) -> float:
        """The diameter of the pin circle, by which everything else is scaled."""
        return 2 * self.gear.radius
