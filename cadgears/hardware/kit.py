"""Collects a gearbox's pieces, joints and order of assembly."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import get_args

from cadgears.catalog.materials import material, substance
from cadgears.catalog.processes import Process
from cadgears.catalog.processes import process as process_named
from cadgears.core.claims import (
    Contact,
    Drivetrain,
    Frame,
    FrameName,
    Joint,
    Opening,
    Retention,
    Step,
)
from cadgears.core.intent import DOWEL_FIT, Fit, Group, Member
from cadgears.core.mechanism import Mechanism, Supply
from cadgears.core.parts import Leaf, Part, Pose
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Stack

UP, DOWN = 1, -1
HOUSING = "housing"
"""The member of a gearbox's casing."""


def part_material(process: Process, hardened: bool, own: str = "") -> str:
    """Return a made part's `own` material, or the design's. Steel that is not `hardened` is C45."""
    name = own or process.material
    return "c45" if name == "steel" and not hardened else name


def with_material(part: Part, process: Process) -> Part:
    """Return the part with its material and process filled in from its group's.

    A metal part in a printed design is machined.
    """
    if part.source == "buy":
        return replace(part, hardened=False)
    process = process.of(part.group, working=part.hardened)
    machined = part.material and process.printed and substance(part.material).metal
    made_by = part.process or ("cnc" if machined else process.name)
    made_of = part_material(process, part.hardened, part.material)
    hardened = made_of == "steel" and not process_named(made_by).printed
    return replace(part, material=made_of, process=made_by, hardened=hardened)


def _likeness(part: Part) -> tuple[object, ...]:
    """Return what must be equal for two parts to be one line of the parts list."""
    shape = part.shape
    solid = (shape.add, shape.cut) if isinstance(shape, Stack) else vars(shape)
    return solid, part.description, part.source, part.material, part.process


class Kit:
    """A mechanism while it is put together: it collects the pieces, joints and steps."""

    def __init__(self, process: Process) -> None:
        self.process = process
        self.leaves: list[Leaf] = []
        self.joints: list[Joint] = []
        self.steps: list[Step] = []
        self.supplies: list[Supply] = []
        self.members: list[Member] = []
        self.frames: dict[FrameName, Frame] = {}
        self.spare_faces: list[Frame] = []
        self.openings: list[Opening] = []
        self.jigs: Callable[[], Sequence[Part]] = tuple
        self._behind = self._bored = False
        self._parts: dict[str, Part] = {}
        self._count: Counter[str] = Counter()
        self._group: dict[Leaf, tuple[Leaf, ...]] = {}

    @contextmanager
    def behind_the_drive(self) -> Iterator[None]:
        """What is added meanwhile belongs to the motor: it is named so, and is not weighed."""
        self._behind = True
        yield
        self._behind = False

    def _settled(self, part: Part) -> Part:
        if self._behind:
            name = part.name if part.name.startswith("motor") else f"motor_{part.name}"
            part = replace(part, name=name, role=part.role or "motor mount")
        return with_material(part, self.process)

    def one(self, part: Part, member: str, place: Pose = Pose()) -> Leaf:  # noqa: B008
        """Add a part that the gearbox has only one of."""
        part = self._settled(part)
        return self._add(part.name, part, member, place)

    def many(self, part: Part, member: str, places: Sequence[Pose]) -> list[Leaf]:
        """Add numbered copies. Later calls with a part of the same name carry on counting."""
        wanted = self._settled(part)
        part = self._parts.setdefault(wanted.name, wanted)
        if _likeness(part) != _likeness(wanted):
            raise ValueError(f"two different parts are named {part.name}")
        leaves = []
        for place in places:
            self._count[part.name] += 1
            leaves.append(self._add(f"{part.name}_{self._count[part.name]}", part, member, place))
        return leaves

    def some(self, part: Part, member: str, places: Sequence[Pose]) -> list[Leaf]:
        """Add the last copies of a part, numbered if there are several with any earlier ones."""
        if len(places) == 1 and part.name not in self._parts:
            return [self.one(part, member, places[0])]
        return self.many(part, member, places)

    def _add(self, name: str, part: Part, member: str, place: Pose) -> Leaf:
        leaf = Leaf(name, part, member, place)
        self.leaves.append(leaf)
        self._group[leaf] = (leaf,)
        return leaf

    def press(
        self, leaves: Sequence[Leaf], host: Leaf, allowance: float, fit: Fit = DOWEL_FIT
    ) -> None:
        """Declare press fits with this much play on the diameter.

        Groups that are machined, in a design that is not, have to come without any.
        """
        parts = (host.part, *(leaf.part for leaf in leaves))
        made_by = {self.process.of(part.group).name for part in parts if part.group}
        if made_by and self.process.name not in made_by:
            allowance = 0.0
        interference = max(0.0, -allowance / 2)
        play = min(max(0.0, allowance), self.process.loosest_press)
        self.joints += [
            Joint("press", leaf, host, interference, fit=fit, play=play) for leaf in leaves
        ]

    def seat(
        self,
        bearings: Sequence[Leaf],
        housing: Leaf,
        shaft: Leaf,
        seat: str,
        journal: str,
        raceways: tuple[bool, bool] = (False, False),
    ) -> None:
        """Declare bearings between two parts, with the ISO 286 classes of hole and shaft.

        `raceways` says of each of the two whether needles run on it.
        """
        allowance = self.process.seat_allowance
        self.press(bearings, housing, allowance, Fit("bearing seat", seat, raceway=raceways[0]))
        self.press(bearings, shaft, allowance, Fit("bearing journal", "", journal, raceways[1]))

    def mate(self, leaves: Sequence[Leaf], host: Leaf, fit: Fit, play: float | None = None) -> None:
        """Declare fits that hold nothing along the axis, such as a spigot or a plain bearing.

        `play` is the most that they may have on the diameter, if not the loosest allowance.
        """
        self.joints += [Joint("slide", leaf, host, fit=fit, play=play) for leaf in leaves]

    def face(self, frame: Frame) -> None:
        """Declare a face that the user builds onto. It replaces an earlier one of its name."""
        self.frames[frame.name] = frame

    def through_bore(self, shaft: Leaf, diameter: float) -> None:
        """Declare a clear way along the whole axis, for something of this diameter if not 0.

        It is gauged in the first `shaft` that is declared.
        """
        if diameter and not self._bored:
            self._bored = True
            section = circle(diameter + self.process.hole_play)
            self.openings.append(Opening("through bore", shaft, section, (0j, -1e4), (0j, 1e4)))

    def slide(self, moving: Leaf | Sequence[Leaf], onto: Leaf, direction: int, text: str) -> None:
        """Move loose copies, or a leaf with all that is joined to it, onto another's group."""
        leaves = self._group[moving] if isinstance(moving, Leaf) else tuple(moving)
        if leaves:
            self.steps.append(Step(leaves, self._group[onto], direction, text))
            self._join(leaves, onto)

    def slide_across(self, leaf: Leaf, onto: Leaf, way: complex, text: str) -> None:
        """Move a loose leaf level, in the direction `way`, onto another's group."""
        self.steps.append(Step((leaf,), self._group[onto], DOWN, text, across=way))
        self._join([leaf], onto)

    def included(self, part: Part, member: str, place: Pose, host: Leaf) -> Leaf:
        """Add a part that is delivered in `host`, so that it is neither bought nor put in."""
        leaf = self.one(replace(part, comes_with=host.part.name), member, place)
        self._join([leaf], host)
        return leaf

    def _join(self, leaves: Sequence[Leaf], onto: Leaf) -> None:
        joined = (*self._group[onto], *leaves)
        self._group.update(dict.fromkeys(joined, joined))

    def supply(self, supply: Supply) -> None:
        """List something to buy, once however often it is asked for."""
        if supply not in self.supplies:
            self.supplies.append(supply)

    def supply_thread_locker(self) -> None:
        metal = material(self.process.material).metal
        kind = "medium strength" if metal else "of a kind that is safe for plastics"
        self.supply(Supply("thread_locker", f"Thread locker, {kind}"))

    def supply_grease(self) -> None:
        groups = (self.process.of(group) for group in get_args(Group))
        metal = all(material(own.material).metal for own in groups)
        kind = "Lithium EP grease" if metal else "PTFE or silicone grease, safe for plastics"
        self.supplies.append(Supply("grease", f"{kind}, NLGI 1 or 2"))

    def mechanism(
        self,
        motion: Callable[[float], Mapping[str, Pose]],
        cycle: float,
        contacts: Sequence[Contact],
        drivetrain: Drivetrain | None,
        ground: Leaf,
        end_float: float,
    ) -> Mechanism:
        process, loosest = self.process, self.process.loosest_fit
        return Mechanism(
            leaves=tuple(self.leaves),
            motion=motion,
            cycle=cycle,
            contacts=tuple(contacts),
            drivetrain=drivetrain,
            joints=tuple(self.joints),
            steps=tuple(self.steps),
            retention=Retention(ground, end_float, 2 * process.clearance + loosest + 0.1),
            supplies=tuple(self.supplies),
            jigs=self.jigs,
            members=tuple(self.members),
            frames=tuple(self.frames.values()),
            spare_faces=tuple(self.spare_faces),
            openings=tuple(self.openings),
            sheet=process.sheet,
        )
