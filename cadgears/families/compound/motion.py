"""How a compound drive moves, and how much play it has."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from cadgears.core.parts import Pose
from cadgears.geometry.pingear import PinGear
from cadgears.hardware.kit import HOUSING
from cadgears.stages.pin.crank import SHAFT

DISCS, OUTPUT = "discs", "output"
_PHASES = 97
"""At how many places from one pin to the next the backlash is worked out."""


@dataclass(frozen=True)
class CompoundMotion:
    """The kinematics of a compound drive.

    The pins of the `first` mesh are fixed, and those of the `second` are the output.
    """

    first: PinGear
    second: PinGear

    @property
    def ratio(self) -> float:
        """The input's turns for one of the output. Infinite if both rings have as many pins."""
        lead = self.first.pins - self.second.pins
        return self.first.lobes * self.second.pins / lead if lead else math.inf

    @property
    def cycle(self) -> float:
        """The input's angle after which the discs and the output have both made whole turns."""
        numerator = self.first.lobes * self.second.pins  # of the ratio
        input_turns = numerator // math.gcd(numerator, self.first.pins - self.second.pins)
        return math.tau * math.lcm(input_turns, self.first.lobes)

    def __call__(self, angle: float) -> dict[str, Pose]:
        return {
            HOUSING: Pose(),
            SHAFT: Pose(angle=angle),
            DISCS: Pose(cmath.rect(self.first.eccentricity, angle), -angle / self.first.lobes),
            OUTPUT: Pose(angle=angle / self.ratio),
        }

    @property
    def output_gain(self) -> float:
        """The output's play for each radian of the discs' play."""
        return self.second.lobes / self.second.pins

    def backlash(self, roller_play: tuple[float, float] = (0.0, 0.0)) -> float:
        """Return the most that the output can turn with the input held, in radians.

        `roller_play` is how far each ring's rollers give way on their axles, in mm.
        Rigid parts as drawn; the play of bearings and of pins in their seats is not counted.
        """
        play = 0.0
        for drawn, give in zip((self.first, self.second), roller_play, strict=True):
            gear = replace(drawn, equidistant=drawn.equidistant + give) if give else drawn
            phase = np.linspace(0, math.tau / gear.pins, _PHASES)
            play += float((gear.free_turn(phase) + gear.free_turn(-phase)).max())
        return play * self.output_gain
