"""What a family hands to everything above it: its parts, their motion, and its claims.

All of it is plain data, in mm and radians.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from cadgears.core.budget import Budget
from cadgears.core.claims import (
    Contact,
    Drivetrain,
    Frame,
    GearContact,
    Joint,
    Opening,
    Porting,
    Retention,
    Step,
)
from cadgears.core.intent import Member, Sealing
from cadgears.core.parts import (
    Leaf,
    Part,
    Pose,
)


@dataclass(frozen=True)
class Supply:
    """Something to buy that has no shape, such as grease."""

    name: str
    description: str


@dataclass(frozen=True, eq=False)
class Mechanism:
    """A whole machine: its parts in their places, its motion, and the claims about it.

    `motion` maps the input angle to a pose for each member, and repeats after `cycle`.

    A mechanism that is only working parts leaves out the claims from `drivetrain` on.
    """

    leaves: tuple[Leaf, ...]
    motion: Callable[[float], Mapping[str, Pose]]
    cycle: float
    contacts: tuple[Contact, ...]
    drivetrain: Drivetrain | None = None
    joints: tuple[Joint, ...] = ()
    steps: tuple[Step, ...] = ()
    retention: Retention | None = None
    supplies: tuple[Supply, ...] = ()
    jigs: Callable[[], Sequence[Part]] = tuple
    """Returns the jigs and test coupons. These are built only when asked for by name."""
    meshes: tuple[GearContact, ...] = ()
    porting: Porting | None = None
    sealing: Sealing | None = None
    traced_points: tuple[tuple[str, complex], ...] = ()
    """Points whose paths pictures show: a member, which needs no leaf, and a spot in its frame."""
    members: tuple[Member, ...] = ()
    """One for each pose that `motion` gives, parents first."""
    frames: tuple[Frame, ...] = ()
    spare_faces: tuple[Frame, ...] = ()
    """Further faces with bolts, by which the mechanism can also be mounted."""
    openings: tuple[Opening, ...] = ()
    loosest_fit: float = 0.0
    """The greatest play, on the diameter, of anything that is meant to fit."""
    sheet: float = 0.0
    """The thickness of the sheet from which every made part is cut; 0 if it is no sheet design."""
    ratio: float | None = None
    """The ratio that the design states, for the drivetrain to be measured against."""
    budget: Budget | None = None
    """The limits within which a pin gearbox's working parts are to be made."""

    @property
    def parts(self) -> tuple[Part, ...]:
        """Each distinct part, once."""
        return tuple(dict.fromkeys(leaf.part for leaf in self.leaves))

    def quantity(self, part: Part) -> int:
        return sum(leaf.part is part for leaf in self.leaves)

    def poses(self, angle: float) -> list[Pose]:
        """Return the pose of each leaf at an input angle."""
        members = self.motion(angle)
        return [members[leaf.member].carrying(leaf.place) for leaf in self.leaves]

    def angles(self, count: int) -> list[float]:
        """Return about `count` even steps through the cycle, no two in one phase of the input."""
        turns = max(1, round(self.cycle / math.tau))
        while math.gcd(count, turns) > 1:
            count += 1
        return [self.cycle * k / count for k in range(count)]
