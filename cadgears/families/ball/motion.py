"""Where the cams, the shaft and the balls stand at an input angle. Radians."""

import cmath
import math
from dataclasses import dataclass

from cadgears.core.parts import Pose
from cadgears.families.ball.profiles import Track

FIXED, INPUT, OUTPUT = "fixed", "input", "output"
"""The names of the three members on the axis."""


def ball_member(index: int) -> str:
    return f"ball_{index + 1}"


@dataclass(frozen=True)
class Crossings:
    """The places of the balls: where the fixed `outer` track crosses the turning `inner` one.

    The crossings fall into two groups, and a drive has balls in one of them.
    """

    outer: Track
    inner: Track
    opposite: bool

    @property
    def _sense(self) -> int:
        return 1 if self.opposite else -1

    @property
    def balls(self) -> int:
        return abs(self.outer.periods + self._sense * self.inner.periods)

    @property
    def ratio(self) -> float:
        return 1 + self._sense * self.outer.periods / self.inner.periods

    @property
    def phases(self) -> int:
        """How many different places in a period the balls hold at one time."""
        return self.balls // math.gcd(self.outer.periods, self.inner.periods)

    @property
    def cycle(self) -> float:
        """The input angle after which every part is back where it began."""
        return math.tau * self.phases

    @property
    def slots(self) -> list[float]:
        """The balls' angles at input angle 0."""
        return [math.pi * (2 * k + self.opposite) / self.balls for k in range(self.balls)]

    def poses(self, angle: float) -> dict[str, Pose]:
        output = angle / self.ratio
        poses = {FIXED: Pose(), INPUT: Pose(angle=angle), OUTPUT: Pose(angle=output)}
        for k, slot in enumerate(self.slots):
            at = slot + output
            z = self.outer.amplitude * math.sin(self.outer.periods * at)
            poses[ball_member(k)] = Pose(cmath.rect(self.outer.radius, at), at, z)
        return poses

    def least_within(self, share: float, both_ways: bool = False) -> int:
        """Return the fewest balls that are ever strictly inside a `share` of a period.

        With `both_ways`, a second such stretch lies half a period on.
        """
        places = math.lcm(self.phases, 2) if both_ways else self.phases
        each = self.balls * (2 if both_ways else 1) // places
        return each * max(0, math.ceil(places * share - 1e-9) - 1)
