"""The housing of a flat or cantilever drive, as `round_housing` or `square_housing` sizes it."""

from dataclasses import dataclass

from cadgears.catalog.fasteners import Dowel, ScrewSize, dowel, dowel_diameters
from cadgears.enclosures.common.bolt_circle import RingEdge
from cadgears.enclosures.common.ring import RingHold
from cadgears.enclosures.common.sealing import Seals
from cadgears.hardware.motor_seat import MotorSeat
from cadgears.hardware.mounting import Mounting
from cadgears.hardware.screws import HEAD_SINK
from cadgears.hardware.through_bolts import ThroughBolts

SLIMMEST_DOWEL = 0.65
"""The least diameter of a locating dowel, as a share of the housing's screws. A judgement."""
_LENGTH_RANGE = 1
"""mm; by how much a dowel may end short of the deepest possible hole, to suit a stock length."""
_SPARE_DEPTH = 3
"""mm; by how much a dowel's depth in a cover may exceed its diameter, to suit a stock length."""


@dataclass(frozen=True)
class Envelope:
    """What the housing has to enclose, and the heights of its covers' faces, in mm."""

    edge: RingEdge
    ring_radius: float
    """The largest radius of the ring's inside. The wall starts there."""
    cavity_radius: float
    """The radius to which the covers are hollow."""
    hold: RingHold
    input_face: float
    """The height of the motor's face, or of the input's."""
    rim_bottom: float
    """The height at which the rear cover's rim starts. Its middle may reach lower."""
    top: float
    """The height of the front cover's outer face."""
    output_face: float
    """The height of the output's face. Nothing may stand above it."""
    motor_seat: MotorSeat | None
    outer_clamp: float = 0.0
    """The thickness of a plate between the wheel and the front cover, if there is one."""

    boss: float = 0.0
    """How far a pilot stands out of the front cover's face. Without one, its bore is the pilot."""
    seals: Seals | None = None
    nut_depth: float = 0.0
    """The least depth of a nut in the rear cover, which keeps it below the ring pins' ends."""

    @property
    def bore_radius(self) -> float:
        """The radius that the covers' bores take up, with any seal and the pilot round it."""
        if not self.seals:
            return self.cavity_radius
        return max(self.cavity_radius, self.seals.output.diameter / 2 + self.boss)

    @property
    def groove_radius(self) -> float:
        """The outer radius of the O-rings' grooves; 0 without them."""
        return self.seals.o_ring.groove_outside / 2 if self.seals else 0.0

    @property
    def front(self) -> float:
        """The height of the front cover's inner face."""
        return self.hold.top + self.outer_clamp


@dataclass(frozen=True)
class Housing:
    """The solved housing of a flat or cantilever drive, with its screws, dowels and holes."""

    envelope: Envelope
    radius: float
    """The housing's outer radius; for a square housing, to its corners."""
    solid_radius: float
    """The least radius to which the outline may be cut back between the screws."""
    bolts: ThroughBolts
    mounts: tuple[complex, ...]
    """The centres of the mounting holes that pass through the housing."""
    mount_screw: ScrewSize
    dowel: Dowel
    dowels: tuple[complex, ...]
    square_width: float | None = None
    """The width of a square housing, which the motor's four screws clamp and mount; else None."""
    mounting: Mounting | None = None
    """The user's own holes. If they are in ears, there are no `mounts` through the housing."""

    @property
    def outer_radius(self) -> float:
        """The radius round the housing and any ears."""
        return max(self.radius, self.mounting.radius if self.mounting else 0.0)

    @property
    def dowel_bottom(self) -> float:
        return (self.envelope.hold.bottom + self.envelope.front - self.dowel.length) / 2


def locating_dowel(size: ScrewSize, envelope: Envelope, thin: float) -> Dowel:
    """Return a dowel that passes through the wheel, and ends in a blind hole in each cover."""
    hold = envelope.hold
    height = envelope.front - hold.bottom
    deepest = (
        min(hold.bottom - envelope.rim_bottom, envelope.top - envelope.front) - thin - HEAD_SINK
    )
    pins = [
        dowel(
            diameter,
            height + 2 * min(diameter, deepest - _LENGTH_RANGE),
            height + 2 * min(deepest, diameter + _SPARE_DEPTH),
        )
        for diameter in dowel_diameters()
        if SLIMMEST_DOWEL * size.diameter <= diameter <= size.diameter
    ]
    return next((pin for pin in pins if pin.standard), pins[0])
