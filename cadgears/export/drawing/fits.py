"""ISO 286 fits for the walls on which two parts meet, from the mechanism's joints and contacts."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from cadgears.catalog.fits import general_tolerance, limits
from cadgears.core.claims import Joint
from cadgears.core.intent import DOWEL_FIT, FitPurpose
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Part, Pose
from cadgears.core.poses import out_of_frame
from cadgears.export.drawing.pen import ABOUT, number
from cadgears.export.drawing.walls import SAME, SAME_ON_MESH, Wall, walls
from cadgears.export.profiles import profiles
from cadgears.geometry.arcs import FINE
from cadgears.geometry.shapes import Sphere

_SLIDING = ("H7", "G7", "F7", "E7", "D7")
"""The ISO 286 hole classes for a sliding fit, from the closest to the loosest."""
_PURPOSES = {
    "bearing seat": "Seat of",
    "seal seat": "Seat of",
    "seal track": "Track of",
    "seal groove": "Groove for",
    "bearing journal": "Journal for",
    "dowel": "Press fit of",
    "press": "Press fit with",
    "spigot": "Centres on",
    "running": "Runs with",
}
CLEARING = ("h11", "H11")
"""The classes of a shaft and a hole that need only never touch."""
_LEAST_OVERLAP = 0.3
"""mm along the axis; walls that face each other for less do not locate each other."""
_MOST_INTERFERENCE = 0.11
"""mm on the diameter; walls that overlap by more are no fit."""
_MOST_PRESS_PLAY = 1.1
"""mm; a joint that is declared pressed is a fit even with this much play drawn as an allowance."""
_COPIES_TRIED = 3
"""How many copies of a part are looked at. Further ones, such as pins, meet the same mates."""
_NOISE = 1e-6
"""mm; lets in a size that lies exactly on a limit."""

# Where a wall meets several parts, the fit of the highest rank is drawn.
_RANK_CLEARING = -1
_RANK_FOR_THE_USER = 0
_RANK_SLIDING = 1
"""The rank of the closest sliding class. A looser one ranks higher, as it clears every mate."""
_RANK_STATED = _RANK_SLIDING + len(_SLIDING)


@dataclass(frozen=True)
class Tolerance:
    """The tolerance of one wall, and in words its `purpose`.

    `grade` is a tolerance class on the wall's size as drawn, such as H7. Where no class will do, it
    is the `deviations` as text. `job` and `raceway` are copied from the joint's fit.
    """

    grade: str
    purpose: str
    job: FitPurpose | None = None
    raceway: bool = False
    deviations: tuple[float, float] | None = None

    def span(self, size: float) -> tuple[float, float] | None:
        """Return the least and the greatest size, if they are known."""
        if self.deviations:
            return size + self.deviations[0], size + self.deviations[1]
        return limits(size, self.grade)


def deviating(low: float, high: float, purpose: str) -> Tolerance:
    """Return the tolerance between two deviations from a size."""
    words = f"+{number(high, 4)}/{'-+'[low > 0]}{number(abs(low), 4)}"
    words = ABOUT + number(high, 4) if low == -high else words
    return Tolerance(words, purpose, deviations=(low, high))


def toleranced(size: float, grade: str) -> str:
    """Return a size with the deviations of a class, or bare if there is none."""
    span = limits(size, grade) if grade else None
    if not span:
        return f"{number(size)} {grade}".strip()
    low, high = (number(abs(limit - size)) for limit in span)
    return f"{number(size)} {'-+'[span[1] >= size]}{high}/{'-+'[span[0] > size]}{low}"


@dataclass(frozen=True)
class _Meeting:
    """One of a part's walls, and the wall of a `mate` that is `facing` it.

    `room` is their play as drawn, on the diameter. They are `moving` if they belong to different
    members, and `clear` if they need only never touch.
    """

    wall: Wall
    mate: Part
    facing: Wall
    room: float
    joint: Joint | None
    moving: bool
    clear: bool


class _Ranked(NamedTuple):
    """A fit, and its rank among those that one wall might be given."""

    rank: int
    fit: Tolerance


class _PlacedWall(NamedTuple):
    """A wall of a leaf, in its part's own frame and `placed` in the assembly's."""

    leaf: Leaf
    wall: Wall
    placed: Wall


class _Meetings:
    """Finds the walls that face each other within `play` mm, in the mechanism at rest."""

    def __init__(self, mechanism: Mechanism, play: float) -> None:
        self.mechanism, self.play = mechanism, play
        poses = dict(zip(mechanism.leaves, mechanism.poses(0.0), strict=True))
        screws = {joint.first for joint in mechanism.joints if joint.kind == "thread"}
        self.joints = {frozenset((j.first, j.second)): j for j in mechanism.joints}
        self.rolling = {frozenset((c.track, x)) for c in mechanism.contacts for x in c.followers}
        self.leaves = [x for x in poses if x not in screws and not isinstance(x.part.shape, Sphere)]
        self.tips = {part: _tips(part) for part in mechanism.parts}

        def placed(walls_of: Callable[[Part], Sequence[Wall]]) -> list[_PlacedWall]:
            return [
                _PlacedWall(leaf, *both)
                for leaf in self.leaves
                for both in placed_walls(walls_of(leaf.part), poses[leaf])
            ]

        self.walls = placed(walls)
        self.walls_and_tips = self.walls + placed(self.tips.__getitem__)
        self.oversize = cache(self._oversize)

    def of(self, part: Part) -> Iterator[_Meeting]:
        """Yield each meeting of one of the part's walls with a wall of another leaf."""
        leaves = [leaf for leaf in self.leaves if leaf.part is part][:_COPIES_TRIED]
        own_walls = [own for own in self.walls if own.leaf in leaves]
        for own, other in product(own_walls, self.walls_and_tips):
            here, there = own.placed, other.placed
            overlap = min(here.top, there.top) - max(here.bottom, there.bottom)
            if other.leaf is own.leaf or overlap < _LEAST_OVERLAP:
                continue
            if meeting := self._meeting(own, other):
                yield meeting

    def _meeting(self, own: _PlacedWall, other: _PlacedWall) -> _Meeting | None:
        """Return the meeting of two walls, or None if they are no fit and could never touch."""
        pair, mate = frozenset((own.leaf, other.leaf)), other.leaf.part
        joint = self.joints.get(pair)
        room = _room(own.placed, other.placed)
        # With less room than this, two sizes within the general tolerances might touch.
        safe = 2 * general_tolerance(own.wall.diameter) + _NOISE
        most = _MOST_PRESS_PLAY if joint and joint.kind == "press" else self.play + _NOISE
        close = -_MOST_INTERFERENCE < room < (safe if other.wall in self.tips[mate] else most)
        opposed = own.placed.internal != other.placed.internal
        coaxial = opposed and abs(own.placed.centre - other.placed.centre) < SAME
        clear = coaxial and not close and mate.source == "make" and 0 < room < safe
        grooved = own.wall.axial and mate.role == "dowel"
        if not (clear or (close and (coaxial or grooved or (opposed and pair in self.rolling)))):
            return None
        return _Meeting(
            wall=own.wall,
            mate=mate,
            facing=other.wall,
            room=room,
            joint=joint,
            moving=own.leaf.member != other.leaf.member,
            clear=clear,
        )

    def _oversize(self, shaft: Part, wall: Wall) -> float:
        """Return how far over its size a shaft may be, anywhere along that diameter."""
        grades = [DOWEL_FIT.shaft] if shaft.role == "dowel" else []
        for met in self.of(shaft) if shaft.source == "make" else ():
            same = (met.wall.centre, met.wall.diameter) == (wall.centre, wall.diameter)
            if same and not met.wall.internal and (ranked := _fit(met, 0.0)):
                grades.append(ranked.fit.grade)
        spans = (limits(wall.diameter, grade) for grade in grades)
        overs = [span[1] - wall.diameter for span in spans if span]
        budget = self.mechanism.budget
        for contact in self.mechanism.contacts:
            pin = contact.followers[0].part is shaft and shaft.source == "make"
            if budget and contact.budgeted and pin and not wall.internal:
                overs.append(sum(budget.pin_size(contact.budgeted == "lobes")))
        return max(overs, default=0.0)


def fits(mechanism: Mechanism, part: Part, play: float) -> dict[Wall, Tolerance]:
    """Return the fit of each of the part's walls that another part meets within `play` mm.

    A wall that meets several parts takes the fit of the highest rank. A hole that slides on a shaft
    gets a class that clears the shaft at its largest. Walls with more play get a coarse class if
    the general tolerances could make them touch.
    """
    meetings = _Meetings(mechanism, play)
    found = {
        wall: _Ranked(_RANK_FOR_THE_USER, Tolerance("H7", "Bore for the shaft"))
        for wall in walls(part)
        if wall.internal and wall.axial and abs(wall.diameter - part.bore) < 1e-5
    }
    for met in meetings.of(part):
        over = meetings.oversize(met.mate, met.facing) if met.wall.internal else 0.0
        # A groove holds a pin on either side of the axis.
        sides = 2 if met.wall.axial and met.wall.diameter > 2 * met.facing.diameter else 1
        ranked = _fit(met, sides * over)
        if ranked and (met.wall not in found or ranked.rank > found[met.wall].rank):
            found[met.wall] = ranked
    for wall, fit in _for_the_user(mechanism, part):
        if wall not in found or found[wall].rank <= _RANK_FOR_THE_USER:
            found[wall] = _Ranked(_RANK_FOR_THE_USER, fit)
    return {wall: found[wall].fit for wall in walls(part) if wall in found}


def _for_the_user(mechanism: Mechanism, part: Part) -> Iterator[tuple[Wall, Tolerance]]:
    """Yield the part's walls that are the pilots and the dowel holes of the mechanism's faces."""
    members = mechanism.motion(0.0)
    for frame in (*mechanism.frames, *mechanism.spare_faces):
        face = members[frame.member].carrying(frame.place)
        wanted = []
        if pilot := frame.pilot:
            fit = Tolerance(pilot.grade, f"Pilot of the {frame.name} face")
            wanted.append((0j, pilot.diameter, pilot.height, fit))
        if dowels := frame.dowels:
            fit = Tolerance(dowels.grade, f"Dowel hole in the {frame.name} face")
            wanted += [(at, dowels.diameter, -dowels.depth, fit) for at in dowels.holes]
        leaves = [x for x in mechanism.leaves if x.part is part and x.member == frame.member]
        for leaf, (at, diameter, height, fit) in product(leaves, wanted):
            centre = out_of_frame(face, at)
            z = face.z + (-height if face.flipped else height) / 2
            for wall, there in placed_walls(walls(part), members[leaf.member].carrying(leaf.place)):
                same = abs(there.centre - centre) + abs(there.diameter - diameter) < SAME_ON_MESH
                # A dowel's hole may go on from a clamp into the part under it.
                if same and (at or there.bottom < z < there.top):
                    yield wall, fit


def _room(first: Wall, second: Wall) -> float:
    """Return twice the least gap between two walls, one in the other or two bosses side by side."""
    apart = 2 * abs(first.centre - second.centre)
    if first.internal == second.internal:
        return math.inf if first.internal else apart - first.diameter - second.diameter
    return (first.diameter - second.diameter) * (1 if first.internal else -1) - apart


def _tips(part: Part) -> list[Wall]:
    """Return the cylinders that the part's outer profiles sweep as they turn."""
    return [
        Wall(
            centre=0j,
            diameter=2 * float(np.abs(p.loop.points(FINE)).max()),
            internal=False,
            bottom=p.bottom,
            top=p.top,
            open_below=True,
            open_above=True,
        )
        for p in profiles(part)
        if not p.internal
    ]


def placed_walls(own: Sequence[Wall], pose: Pose) -> Iterator[tuple[Wall, Wall]]:
    """Yield each wall in its part's frame and in the assembly's."""
    for wall in own:
        low, high = (-wall.top, -wall.bottom) if pose.flipped else (wall.bottom, wall.top)
        centre = out_of_frame(pose, wall.centre)
        yield wall, replace(wall, centre=centre, bottom=pose.z + low, top=pose.z + high)


def _fit(met: _Meeting, oversize: float) -> _Ranked | None:
    """Return the fit that a meeting calls for, if the mate may be `oversize` by so many mm."""
    wall, name = met.wall, met.mate.name
    kind = met.joint.kind if met.joint else ""
    usual = "H7" if wall.internal else "h6"
    if met.clear:
        return _Ranked(_RANK_CLEARING, Tolerance(CLEARING[wall.internal], f"Clears {name}"))
    stated = met.joint.fit if met.joint else None
    grade = (stated.hole if wall.internal else stated.shaft) if stated else ""
    if stated and grade and kind != "slide":
        # A size that was drawn with an allowance has its fit already.
        nominal = abs(met.room) < _NOISE or kind == "bond"
        words = f"{_PURPOSES[stated.purpose]} {name}"
        fit = Tolerance(grade if nominal else usual, words, stated.purpose, stated.raceway)
        return _Ranked(_RANK_STATED, fit)
    if kind == "bond" and met.mate.source == "buy" and met.mate.role != "dowel":
        return None  # an insert or a nut makes its own fit
    verb = "Bonded to" if kind == "bond" else "Runs with" if met.moving else "Mates with"
    if stated and grade:
        usual, verb = grade, _PURPOSES[stated.purpose]
    step = _clearing(wall.diameter, oversize - max(met.room, 0)) if wall.internal else 0
    job = stated.purpose if stated else None
    fit = Tolerance(_SLIDING[step] if step else usual, f"{verb} {name}", job)
    return _Ranked(_RANK_SLIDING + step, fit)


def _clearing(diameter: float, need: float) -> int:
    """Return the index of the first sliding class that is at least `need` over the diameter."""
    spans = (limits(diameter, grade) for grade in _SLIDING)
    clear = (k for k, span in enumerate(spans) if not span or span[0] > diameter + need - _NOISE)
    return next(clear, len(_SLIDING) - 1)
