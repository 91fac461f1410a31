"""How a cycloidal drive moves, and how much play it has."""

import cmath
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cadgears.core.parts import Pose
from cadgears.geometry.numeric import Floats
from cadgears.geometry.pingear import PinGear
from cadgears.hardware.kit import HOUSING
from cadgears.stages.pin.crank import SHAFT

CARRIER = "carrier"
"""The member that the output pins belong to."""
_MESH_ANGLES = 97
"""How many angles through one pitch of the ring pins are tried for the greatest backlash."""
_HOLE_ANGLES = 49
"""How many angles through one pitch of the output pins are tried for the greatest backlash."""


def wheel_member(j: int) -> str:
    """Return the name of the member that is orbiting wheel j."""
    return f"wheel {j + 1}"


@dataclass(frozen=True)
class Motion:
    """The kinematics of a cycloidal drive.

    The *wheels* are what orbits: an epi drive's discs or a hypo drive's pin wheels.
    """

    gear: PinGear
    wheels: int
    ring_output: bool

    @property
    def teeth(self) -> int:
        """The number of lobes or pins on an orbiting wheel."""
        return min(self.gear.pins, self.gear.lobes)

    @property
    def creep(self) -> float:
        """How far a wheel turns back against the housing, per radian of the input."""
        return self.gear.difference / self.teeth

    @property
    def ratio(self) -> float:
        """The input's speed over the output's; negative if they turn opposite ways."""
        steps = self.teeth / self.gear.difference
        return steps + 1 if self.ring_output else -steps

    @property
    def phases(self) -> tuple[float, ...]:
        """The direction of each wheel's cam, at input angle 0."""
        return tuple(math.tau * j / self.wheels for j in range(self.wheels))

    @property
    def cycle(self) -> float:
        """The input's angle after which both it and the output have made whole turns."""
        teeth = self.teeth + (self.gear.difference if self.ring_output else 0)
        return math.tau * teeth / math.gcd(teeth, self.gear.difference)

    def hole_angle(self, j: int) -> float:
        """Return the angle of the first output hole in wheel j.

        That wheel lags the first, so its holes lead by as much, to meet the same output pins.
        """
        return self.phases[j] * self.creep

    def __call__(self, angle: float) -> dict[str, Pose]:
        """Return the pose of each member at this angle of the input."""
        housing = angle * self.creep / (1 + self.creep) if self.ring_output else 0.0
        carrier = housing - (angle - housing) * self.creep
        poses = {
            HOUSING: Pose(angle=housing),
            CARRIER: Pose(angle=carrier),
            SHAFT: Pose(angle=angle),
        }
        for j, phase in enumerate(self.phases):
            centre = cmath.rect(self.gear.eccentricity, angle + phase)
            poses[wheel_member(j)] = Pose(centre, carrier - self.hole_angle(j))
        return poses

    @property
    def output_gain(self) -> float:
        """The output's play for each radian of the wheels' play."""
        return 1 / (1 + self.creep) if self.ring_output else 1.0

    @lru_cache(maxsize=64)  # noqa: B019 (a motion is a few numbers, and equal ones recur)
    def backlash(self, holes: int = 3, hole_play: float = 0.0) -> float:
        """Return the most that the output can turn with the input held, in radians.

        `holes` is the number of output holes, and `hole_play` the radial gap in them over the
        radius of their circle. The parts are rigid and as drawn; the play of bearings and of pins
        in their seats is not counted.
        """
        gear, phases = self.gear, np.array(self.phases)[:, None, None]
        # Seen from the pins, a hypo drive's ring is what turns, and its line of centres with it.
        lobed = 1.0 if gear.side > 0 else gear.lobes / gear.pins
        mesh = np.linspace(0, math.tau / gear.pins, _MESH_ANGLES)[:, None] + phases * lobed
        crank = np.linspace(0, math.tau / holes, _HOLE_ANGLES) + phases

        def play(side: int) -> Floats:
            levers = np.sin(side * crank[..., None] + math.tau * np.arange(holes) / holes)
            turns = lobed * gear.free_turn(side * mesh) + hole_play / levers.max(axis=-1)
            return np.asarray(turns.min(axis=0))

        return float((play(1) + play(-1)).max()) * self.output_gain
