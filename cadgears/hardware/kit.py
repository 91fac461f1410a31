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
"""The directions along Z in which a part moves when it is put in."""
HOUSING = "housing"
"""The member of a gearbox's casing."""
_FAR = 1e4
"""mm; beyond both ends of any mechanism."""
_SIDE_FLOAT_MARGIN = 0.1
"""mm; how far a part may move sideways beyond its clearances, and still count as held. A
judgement."""


def part_material(process: Process, hardened: bool, own: str = "") -> str:
    """Return the name of a made part's material: its `own` if given, else the process's.

    "steel" becomes "c45" unless the part is `hardened`.
    """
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


def _identity(part: Part) -> tuple[object, ...]:
    """Return what must be equal for two parts to be one line of the parts list."""
    shape = part.shape
    solid = (shape.add, shape.cut) if isinstance(shape, Stack) else vars(shape)
    return solid, part.full_description, part.source, part.material, part.process


class Kit:
    """A mechanism while it is put together: it collects the parts, joints and steps of assembly.

    Add a part with `add`, `add_numbered` or `add_copies`, which return its copies as leaves.
    Declare how they fit with `press`, `seat` and `mate`. Then `slide` them into place, in the order
    in which a builder would, and call `mechanism`.
    """

    def __init__(self, process: Process) -> None:
        self.process = process
        self.leaves: list[Leaf] = []
        self.joints: list[Joint] = []
        self.steps: list[Step] = []
        self.supplies: list[Supply] = []
        self.members: list[Member] = []
        self.frames: dict[FrameName, Frame] = {}
        self.spare_faces: list[Frame] = []
        """Faces with bolts that have no named frame of their own, such as an encoder's seat."""
        self.openings: list[Opening] = []
        self.jigs: Callable[[], Sequence[Part]] = tuple
        """Makes the parts that help to build the mechanism, such as a fit coupon."""
        self._for_motor = self._has_through_bore = False
        self._parts: dict[str, Part] = {}
        self._count: Counter[str] = Counter()
        self._subassembly: dict[Leaf, tuple[Leaf, ...]] = {}
        """For each leaf, all the leaves that have been put together with it so far."""

    @contextmanager
    def behind_the_drive(self) -> Iterator[None]:
        """Mark the parts that are added in this block as the motor's.

        Their names start with "motor", and they do not count toward the drive's mass.
        """
        self._for_motor = True
        yield
        self._for_motor = False

    def _completed(self, part: Part) -> Part:
        """Return the part with its material and process, and marked if it is the motor's."""
        if self._for_motor:
            name = part.name if part.name.startswith("motor") else f"motor_{part.name}"
            part = replace(part, name=name, role=part.role or "motor mount")
        return with_material(part, self.process)

    def add(self, part: Part, member: str, place: Pose = Pose()) -> Leaf:  # noqa: B008
        """Add a part that the gearbox has only one of."""
        part = self._completed(part)
        return self._new_leaf(part.name, part, member, place)

    def add_numbered(self, part: Part, member: str, places: Sequence[Pose]) -> list[Leaf]:
        """Add numbered copies. Later calls with a part of the same name carry on counting."""
        wanted = self._completed(part)
        part = self._parts.setdefault(wanted.name, wanted)
        if _identity(part) != _identity(wanted):
            raise ValueError(f"two different parts are named {part.name}")
        leaves = []
        for place in places:
            self._count[part.name] += 1
            leaves.append(
                self._new_leaf(f"{part.name}_{self._count[part.name]}", part, member, place)
            )
        return leaves

    def add_copies(self, part: Part, member: str, places: Sequence[Pose]) -> list[Leaf]:
        """Add all remaining copies of a part. They are numbered, unless there is only one."""
        if len(places) == 1 and part.name not in self._parts:
            return [self.add(part, member, places[0])]
        return self.add_numbered(part, member, places)

    def _new_leaf(self, name: str, part: Part, member: str, place: Pose) -> Leaf:
        leaf = Leaf(name, part, member, place)
        self.leaves.append(leaf)
        self._subassembly[leaf] = (leaf,)
        return leaf

    def press(
        self, leaves: Sequence[Leaf], host: Leaf, allowance: float, fit: Fit = DOWEL_FIT
    ) -> None:
        """Declare press fits of the `leaves` in `host`, with this much play on the diameter.

        A negative `allowance` is interference. Where both parts are machined in a design that is
        not, they are drawn to size and may have no play.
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

        `seat` and `journal` are those classes. `raceways` says whether needles run directly in the
        `housing`, and directly on the `shaft`.
        """
        allowance = self.process.seat_allowance
        self.press(bearings, housing, allowance, Fit("bearing seat", seat, raceway=raceways[0]))
        self.press(bearings, shaft, allowance, Fit("bearing journal", "", journal, raceways[1]))

    def mate(self, leaves: Sequence[Leaf], host: Leaf, fit: Fit, play: float | None = None) -> None:
        """Declare fits that hold nothing along the axis, such as a spigot or a plain bearing.

        `play` is the most that they may have on the diameter. It defaults to the loosest allowance.
        """
        self.joints += [Joint("slide", leaf, host, fit=fit, play=play) for leaf in leaves]

    def face(self, frame: Frame) -> None:
        """Declare a face that the user builds onto. It replaces any earlier one of that name."""
        self.frames[frame.name] = frame

    def through_bore(self, shaft: Leaf, diameter: float) -> None:
        """Declare a free passage of this `diameter` along the whole axis; 0 declares none.

        Only the first call counts, and the passage is measured in its `shaft`.
        """
        if diameter and not self._has_through_bore:
            self._has_through_bore = True
            section = circle(diameter + self.process.hole_play)
            self.openings.append(Opening("through bore", shaft, section, (0j, -_FAR), (0j, _FAR)))

    def slide(self, moving: Leaf | Sequence[Leaf], onto: Leaf, direction: int, text: str) -> None:
        """Add a step of assembly that moves parts `UP` or `DOWN` onto the subassembly of `onto`.

        A single leaf takes its own subassembly along. A sequence of leaves moves as loose parts.
        """
        leaves = self._subassembly[moving] if isinstance(moving, Leaf) else tuple(moving)
        if leaves:
            self.steps.append(Step(leaves, self._subassembly[onto], direction, text))
            self._join(leaves, onto)

    def slide_across(self, leaf: Leaf, onto: Leaf, way: complex, text: str) -> None:
        """Add a step that moves a loose leaf sideways, along `way`, onto `onto`."""
        self.steps.append(Step((leaf,), self._subassembly[onto], DOWN, text, across=way))
        self._join([leaf], onto)

    def included(self, part: Part, member: str, place: Pose, host: Leaf) -> Leaf:
        """Add a part that comes built into `host`, so it needs no order and no assembly step."""
        leaf = self.add(replace(part, comes_with=host.part.name), member, place)
        self._join([leaf], host)
        return leaf

    def _join(self, leaves: Sequence[Leaf], onto: Leaf) -> None:
        joined = (*self._subassembly[onto], *leaves)
        self._subassembly.update(dict.fromkeys(joined, joined))

    def supply(self, supply: Supply) -> None:
        """List a consumable to buy, such as an adhesive, unless it is listed already."""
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
        """Return the finished mechanism.

        `cycle` is the input's angle after which the motion repeats. No part may leave the part
        `ground`, or move along the axis by more than `end_float` mm.
        """
        process = self.process
        side_float = 2 * process.clearance + process.loosest_fit + _SIDE_FLOAT_MARGIN
        # A washer that lies over a grinding relief can sink into it.
        for relief in (relief for leaf in self.leaves for relief in leaf.part.reliefs):
            side_float = max(side_float, (relief.diameter - relief.root) / 2 + process.hole_play)
        return Mechanism(
            leaves=tuple(self.leaves),
            motion=motion,
            cycle=cycle,
            contacts=tuple(contacts),
            drivetrain=drivetrain,
            joints=tuple(self.joints),
            steps=tuple(self.steps),
            retention=Retention(ground, end_float, side_float),
            supplies=tuple(self.supplies),
            jigs=self.jigs,
            members=tuple(self.members),
            frames=tuple(self.frames.values()),
            spare_faces=tuple(self.spare_faces),
            openings=tuple(self.openings),
            sheet=process.sheet,
        )
