"""A pin stage with every size settled: discs, ring pins, cams and output pins, but no housing."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Protocol

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.processes import Process
from cadgears.core.claims import SLACK
from cadgears.geometry.pingear import PinGear
from cadgears.rating.demand import Demand
from cadgears.rating.shafts import Beam
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.counterweights import Counterweight
from cadgears.stages.pin.motion import Motion
from cadgears.stages.pin.output_pins import OutputPins
from cadgears.stages.pin.rims import PinSide
from cadgears.stages.pin.rollers import Roller

BACKLASH_MARGIN = 1.01
"""The stated backlash is 1 % over the greatest found, for the angles that were not tried."""


class EccentricShaft(Protocol):
    """An eccentric shaft of any construction. Disc j starts at z = j * `pitch`."""

    @property
    def bearing(self) -> Bearing:
        """The bearing that a disc runs on."""

    @property
    def rows(self) -> int:
        """How many bearings lie side by side in each disc."""

    @property
    def shaft_bearing(self) -> Bearing:
        """The bearing that the shaft runs in, just beyond `bottom` and `top`."""

    @property
    def thickness(self) -> float:
        """The thickness of a disc."""

    @property
    def pitch(self) -> float: ...

    @property
    def bottom(self) -> float:
        """The height of the face under the discs."""

    @property
    def top(self) -> float:
        """The height of the face over the discs."""

    @property
    def weight(self) -> Counterweight | None: ...

    @property
    def beam(self) -> Beam:
        """The shaft as a beam between its bearings."""

    def demands(self, force: float, moment: float, torque: float) -> Iterable[Demand]:
        """Return the stresses under a cam's `force`, a bending `moment` and the input `torque`."""


@dataclass(frozen=True)
class DiscHub:
    """A boss of `radius` round a disc's bore, for a bearing that is wider than the disc.

    It stands out of the disc's faces by `below` and `above`.
    """

    radius: float
    below: float
    above: float


@dataclass(frozen=True)
class Stage:
    """A pin stage with every size settled: discs, ring pins, cams and output pins.

    z = 0 is the input face of the first disc.

    Ring pins have a `ring_roller` if they turn on axles. Dowels are `bonded` in their sockets where
    nothing else would hold them.
    """

    choices: StageChoices
    pins: PinSide
    output: OutputPins
    crank: EccentricShaft
    ring_roller: Roller | None = None
    bonded: bool = False
    hub: DiscHub | None = None
    windows: tuple[float, float] | None = None
    """The radii between which a disc may have holes that only make it lighter."""

    @property
    def process(self) -> Process:
        return self.choices.process

    @property
    def gear(self) -> PinGear:
        return self.choices.gear

    @property
    def motion(self) -> Motion:
        return self.choices.motion

    @property
    def spans(self) -> tuple[tuple[float, float], ...]:
        """The bottom and top of each disc's lobes."""
        starts = (j * self.crank.pitch for j in range(self.choices.discs))
        return tuple((start, start + self.choices.thickness) for start in starts)

    @property
    def loosest_motion(self) -> Motion:
        """The motion with the ring rollers' play on their axles added to the mesh's clearance."""
        play = self.ring_roller.axle_play(self.process) if self.ring_roller else 0.0
        if not play:
            return self.motion
        return replace(
            self.motion, gear=replace(self.gear, equidistant=self.gear.equidistant + play)
        )

    def backlash(self, input_play: float = 0.0, pin_play: float = 0.0) -> float:
        """Return the output's free turn, when the cams have `input_play` against the input.

        Both are in radians. Output pins without rollers may move aside by `pin_play` mm.
        """
        roller_play = self.output.roller.axle_play(self.process) if self.output.roller else 0.0
        motion = self.loosest_motion
        hole_play = (self.process.hole_allowance / 2 + roller_play + pin_play) / self.output.radius
        return BACKLASH_MARGIN * (
            motion.backlash(self.output.count, hole_play) + input_play / abs(motion.ratio)
        )

    @property
    def slack(self) -> float:
        """The factor by which the stated backlash may exceed the measured one.

        The stated one leaves out that a pin may catch on the corner of a cut tip. That can stop the
        wheel as early as an uncut flank would.
        """
        whole = replace(self.motion, gear=replace(self.gear, active=math.pi)).backlash()
        return SLACK * (max(self.motion.backlash() / whole, 1.0) if whole else 1.0)

    @property
    def ring_name(self) -> str:
        """The name of the wheel that does not orbit."""
        return "pin_wheel" if self.gear.side > 0 else "ring"

    def wheel_name(self, j: int) -> str:
        """Return the name of the part that is orbiting wheel j."""
        return f"{'disc' if self.gear.side > 0 else 'pin_wheel'}_{j + 1}"

    def with_gear(self, gear: PinGear) -> "Stage":
        """Return the stage with another flank on its lobes, and all else as it is."""
        return replace(self, choices=replace(self.choices, gear=gear))
