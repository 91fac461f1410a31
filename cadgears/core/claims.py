"""What a family claims of its mechanism, for `verify` to measure. Plain data, in mm and radians."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from cadgears.core.intent import Bolts, DowelHoles, Fit, Pilot
from cadgears.core.parts import (
    Leaf,
    Pose,
)
from cadgears.geometry.numeric import Floats, Points
from cadgears.geometry.outline import Loop

SLACK = 1.5
"""The factor by which a stated backlash may exceed the measured one. Its equations take the worst
phase of each mesh, and those need not all come at once."""


@dataclass(frozen=True)
class Flanks:
    """Where a ball that runs round the axis touches its track, on its cylinder laid flat.

    `toward` takes the ball's angles as the track's member sees them, and repeats after `period`.
    For each it returns a row of unit vectors from the ball's centre; NaN is no touch.
    """

    period: float
    toward: Callable[[Floats], Points]


@dataclass(frozen=True)
class Contact:
    """The claim that round followers stay in touch with the working surface of the leaf `track`.

    Each of the `followers` has a circle (for a `Sphere`, a ball) of `radius` at each of `spots`,
    in its own frame. At every angle at least `least` of those are no further than `gap` from the
    track, and none is nearer than `clearance`. A ball's track that is not fastened may `lift` along
    Z, which adds to the backlash.
    """

    name: str
    track: Leaf
    followers: tuple[Leaf, ...]
    radius: float
    gap: float
    least: int
    clearance: float = 0.0
    spots: tuple[complex, ...] = (0j,)
    flanks: Flanks | None = None
    lift: float = 0.0
    budgeted: Literal["lobes", "output holes"] | None = None
    """Which surface of the tolerance budget the track is, if any."""


@dataclass(frozen=True)
class GearContact:
    """The claim that two profiles stay in mesh at the height `level` of the assembly.

    `turning` is a leaf, then any that are fixed to it. The gap between those and `held` lies
    between `clearance` and `gap`, and they turn about the first one's own Z by no more than
    `backlash`; that is `None` if neither drives the other. `period` is the input's turn per tooth.
    """

    name: str
    turning: tuple[Leaf, ...]
    held: Leaf
    level: float
    period: float
    clearance: float
    gap: float
    backlash: float | None


@dataclass(frozen=True)
class Porting:
    """The claim that no chamber between two `rotors`, `gap` apart, is open to both ports at once.

    The ports open in the face of `body` at the height `floor`; `ports` holds a spot in each, in
    the body's frame. `period` is the input's turn per chamber.
    """

    body: Leaf
    floor: float
    ports: tuple[complex, complex]
    rotors: tuple[Leaf, Leaf]
    gap: float
    period: float


@dataclass(frozen=True)
class Drivetrain:
    """The claim that torque passes from the leaf `input` to `output`, with `ground` held.

    It passes through the `contacts`, the mechanism's gear meshes, and whatever ties the leaves of
    each member together. With the input held, or the shaft of its motor, the output turns by
    no more than `backlash`, and no less than that over `slack`; the backlash is `None` if the
    design states none. Loose gears have no ground: their axes are taken to stand still.
    """

    input: Leaf
    output: Leaf
    ground: Leaf | None
    backlash: float | None
    contacts: tuple[Contact, ...] = ()
    slack: float = SLACK


@dataclass(frozen=True)
class Joint:
    """Two leaves that are pressed, screwed or bonded together, or that slide into each other.

    They may overlap by `interference`, radially. `fit` is for the round walls on which they meet.
    In a thread, `first` is the screw, with its head on its own z = 0 and its tip toward -Z; it
    needs `engagement` mm of thread, and room for a driver of diameter `tool`.
    In a "clamp" or a "set screw", `first` is a shaft and `second` its hub, and `screw` is what
    closes the hub or bears on the shaft.
    `play` is the greatest gap on the diameter; left out, it is the mechanism's `loosest_fit`.
    """

    kind: Literal["press", "thread", "bond", "slide", "clamp", "set screw"]
    first: Leaf
    second: Leaf
    interference: float = 0.0
    engagement: float = 0.0
    tool: float = 0.0
    fit: Fit | None = None
    play: float | None = None
    screw: Leaf | None = None

    @property
    def holds(self) -> bool:
        """Whether the joint holds along the axis. Press fits and sliding fits are not relied on."""
        return self.kind not in ("press", "slide")


@dataclass(frozen=True)
class Opening:
    """The claim that `leaf` has a hole for the user: a port, a bore, a way for cables.

    It runs along Z or level, between two (place, height) points in the leaf's own frame. The
    `section` lies round its axis; a level one's has Y upward. `thread` names one to be tapped.
    """

    name: str
    leaf: Leaf
    section: Loop
    start: tuple[complex, float]
    end: tuple[complex, float]
    thread: str = ""


FrameName = Literal["mount", "output", "input"]


@dataclass(frozen=True)
class Frame:
    """A face that the user builds onto, at `place` on a member, with Z pointing out of the machine.

    The `bolts` and `dowels` are in this frame. The input's are the motor's, if it has one.
    """

    name: FrameName
    member: str
    place: Pose
    bolts: Bolts | None = None
    pilot: Pilot | None = None
    dowels: DowelHoles | None = None


@dataclass(frozen=True)
class Step:
    """One step of assembly, with the input at angle 0.

    The `leaves` slide along Z, up (+1) or down (-1), into place among `onto`. A screw that lies
    level comes in along the unit vector `across` instead.
    """

    leaves: tuple[Leaf, ...]
    onto: tuple[Leaf, ...]
    direction: int
    text: str
    across: complex = 0


@dataclass(frozen=True)
class Retention:
    """The claim that, with `ground` held, no leaf moves further than this along or across Z."""

    ground: Leaf
    axial: float
    radial: float
