"""The housing: a flat middle wheel between two covers, and the motor's plate on one of them.

Each cover has a rim that spigots round the wheel and is screwed to it from its own side, so stock
screws are long enough and one cover comes off without loosening the other. The bolt circle holds
three patterns in turn: mounting holes, the input cover's screws and the output cover's. Mounting
holes that the user chose may lie on another circle, or in ears on the output cover.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.fasteners import ScrewSize
from cadgears.catalog.processes import Process
from cadgears.core.claims import Frame, FrameName
from cadgears.core.intent import SPIGOT_FIT, Bolts, Pilot
from cadgears.core.parts import COVER_COLOUR, Leaf, Part, Pose
from cadgears.geometry.outline import Loop, circle, pattern
from cadgears.geometry.shapes import Feature, Stack, prism, tube, turned
from cadgears.hardware.bearing_mounts import MAIN, BearingMount, Corners
from cadgears.hardware.bolted_covers import BoltedCover, thinnest_cover
from cadgears.hardware.choice import HardwareChoices
from cadgears.hardware.kit import DOWN, UP, Kit
from cadgears.hardware.motor_cage import Footing
from cadgears.hardware.mounting import (
    PILOT_HEIGHT,
    Mounting,
)
from cadgears.hardware.outrunner import OutrunnerMount
from cadgears.hardware.outrunner_plan import plan_outrunner
from cadgears.hardware.screws import Thread, counterbore
from cadgears.rating.bolts import Bolted

_PRINTED_EAR = 2.0
"""The thickness of a printed ear, in diameters of its bolt. A judgement."""
_MACHINED_EAR = 1.25
"""The thickness of a machined ear, in diameters of its bolt. A judgement."""
_THINNEST_EAR = 4.0
"""mm; the least thickness of an ear. A judgement."""
_EAR_LEDGE = 0.5
"""mm; how far the ears' plate stands out of a cover between the ears. If its fillets ran tangent
into the cover's wall, the kernel could not always join the two."""
PATTERNS = 3
"""The patterns on the bolt circle: the mounting holes, and the screws of each cover."""
_LOWEST_RIM = 2.0
"""mm; the least height of the rim by which a cover centres on the wheel. A judgement."""
_DIAMETER_OVER_RIM = 50
"""A large cover's diameter over the height of its rim. A judgement."""
_WHEEL_OVER_RIM = 3
"""The least ratio of the wheel's height to a rim's, so that the two rims stay well apart."""


@dataclass(frozen=True)
class Casing:
    """A housing of a middle wheel and two covers, with the screws that join them.

    A cover's own frame has its outer face on z = 0 and its inner face at its thickness.
    """

    thread: Thread
    count: int
    """The number of screws in each cover."""
    bolt_circle: float
    """The diameter of the circle through the screws, in mm."""
    bottom: float
    """The height of the middle wheel's input face."""
    top: float
    """The height of the middle wheel's output face."""
    mounting: Mounting | None = None
    """The user's own holes, in place of the usual ones."""
    boss: float = 0.0
    """How far the pilot stands out of the output cover."""

    @property
    def process(self) -> Process:
        return self.thread.process

    @property
    def wheel_diameter(self) -> float:
        widest = max(self.thread.width, self.thread.size.clearance_hole)
        around = max(widest + 2 * self.process.wall, counterbore(self.thread.size))
        mounting = self.mounting
        round_mounts = 2 * mounting.radius if mounting and not mounting.outside else 0
        return math.ceil(max(self.bolt_circle + around, round_mounts))

    @property
    def diameter(self) -> float:
        return self.wheel_diameter + math.ceil(2 * self.process.wall)

    @property
    def register(self) -> float:
        """The radius inside a cover's rim."""
        return self.wheel_diameter / 2 + max(self.process.seat_allowance, 0.0) / 2

    @property
    def outer_diameter(self) -> float:
        """The diameter round the casing and any ears."""
        return max(self.diameter, round(2 * self.mounting.radius, 6) if self.mounting else 0)

    @property
    def mounting_circle(self) -> float:
        return self.mounting.circle if self.mounting else self.bolt_circle

    def joint(self, part: str) -> Bolted:
        """Return the screws that hold a cover to the middle wheel, which is that `part`."""
        return Bolted(part, self.thread, self.count, self.bolt_circle)

    @property
    def wall(self) -> tuple[float, float, float]:
        """The inner diameter, outer diameter and twisted length of the wall, for the ratings.

        The length runs from the wheel's middle to a cover.
        """
        return (
            2 * self.bolt_circle - self.wheel_diameter,
            self.wheel_diameter,
            (self.top - self.bottom) / 2,
        )

    @property
    def least_cover(self) -> float:
        """The least thickness of a cover with sunk screw heads and threads for a motor plate."""
        return max(self.least_plate, self.thread.depth + self.process.thin_wall)

    @property
    def least_plate(self) -> float:
        """The least thickness of a cover or motor plate with sunk screw heads."""
        return thinnest_cover(self.thread)

    @property
    def wheel_note(self) -> str:
        """The wheel's threads and holes in words, for the parts list."""
        note = f"{2 * self.count} {self.thread.note}"
        mounts = len(self.mounting_centres)
        return f"{note}, and {mounts} mounting holes" if mounts else note

    @property
    def mounting_screw(self) -> ScrewSize:
        return self.mounting.screw if self.mounting else self.thread.size

    @property
    def mounting_centres(self) -> tuple[complex, ...]:
        """The centres of the mounting holes that pass through the whole housing."""
        if self.mounting:
            return () if self.mounting.outside else self.mounting.holes
        return pattern(self.count, self.bolt_circle)

    @property
    def input_screws(self) -> tuple[complex, ...]:
        """The centres of the input cover's screws, a third of a pitch from the mounting holes."""
        return pattern(self.count, self.bolt_circle, math.tau / (PATTERNS * self.count))

    @property
    def output_screws(self) -> tuple[complex, ...]:
        """The centres of the output cover's screws, and of the motor plate's at the other end."""
        return pattern(self.count, self.bolt_circle, -math.tau / (PATTERNS * self.count))

    def frame(self, name: FrameName, cover: Leaf) -> Frame:
        """Return the outer face of the output cover, with the mounting holes."""
        if self.mounting:
            depth, pilot = self._ear_thickness, cover.part.pilot
            return self.mounting.frame(name, cover.member, cover.place.z, depth, pilot)
        bolts = Bolts(self.thread.size.name, self.mounting_centres, threaded=False)
        outward = Pose(z=cover.place.z, flipped=not cover.place.flipped)
        return Frame(name, cover.member, outward, bolts)

    @property
    def _ear_thickness(self) -> float:
        """The thickness of a mounting ear, which is also the depth of a dowel's hole."""
        assert self.mounting
        diameters = _PRINTED_EAR if self.process.printed else _MACHINED_EAR
        wanted = max(diameters * self.mounting_screw.diameter, self.mounting.dowel, _THINNEST_EAR)
        return math.floor(min(wanted, self.least_cover))

    def bolted(self, centres: tuple[complex, ...], thickness: float) -> BoltedCover:
        """Return the screws at `centres` through a cover or plate of this `thickness`."""
        return BoltedCover(self.thread, centres, thickness)

    def outrunner(
        self, choices: HardwareChoices, face: float, shaft: float
    ) -> OutrunnerMount | None:
        """Return any outrunner's mount, on a cover whose outer face is at the height `face`."""
        screw = self.mounting_screw.name.lower()
        footing = Footing(
            self.thread,
            holes=self.output_screws,
            face=face,
            group="housing",
            passing=self.mounting_centres,
            passing_screw=screw,
        )
        return plan_outrunner(choices, footing, shaft) if choices.outrunner else None

    def wheel(self, inside: Loop) -> Stack:
        """Return the middle wheel, from z = 0, round the outline `inside`."""
        height = self.top - self.bottom
        holes = [circle(self.mounting_screw.clearance_hole, at) for at in self.mounting_centres]
        threads = [
            *self.thread.cuts(self.input_screws, 0, height),
            *self.thread.cuts(self.output_screws, height, 0),
        ]
        body = prism(circle(self.wheel_diameter), 0, height, [inside, *holes])
        return Stack((body,), tuple(threads))

    def cover(
        self,
        name: str,
        thickness: float,
        inside: Corners,
        cuts: Sequence[Feature],
        plated: bool,
        front: bool = False,
    ) -> Part:
        """Return a cover, whose bore has the corners `inside`, from its inner face to its outer.

        One that is `plated` has threads for a motor plate. The `front` one is the output cover: it
        lies flipped in the drive, and takes the user's bracket.
        """
        process, register = self.process, self.register
        outer = self.diameter / 2
        wanted = max(_LOWEST_RIM, self.diameter / _DIAMETER_OVER_RIM)
        rim = thickness + min(wanted, (self.top - self.bottom) / _WHEEL_OVER_RIM)
        outside = [(outer, 0, process.chamfer), (outer, rim), (register, rim, process.chamfer)]
        add: list[Feature] = []
        mounts = self.mounting_holes(thickness)
        pilot = None
        text = "Holds a bearing and centres on the housing"
        notes = []
        if front and self.mounting:
            depth = self._ear_thickness
            mounting = self.mounting.turned_over()
            pilot, inside = self._pilot(inside)
            mounts = mounting.bolt_cuts(0, depth if mounting.outside else thickness)
            mounts += mounting.dowel_cuts(0, depth if mounting.outside else thickness)
            if mounting.outside:
                outside[0] = (outer, 0)
                ears = mounting.ears(outer + _EAR_LEDGE)
                add.append(prism(ears, 0, depth, [circle(self.wheel_diameter)]))
            notes.append(f"{mounting.note}, round {pilot.note}")
        body = turned([*outside, (register, thickness), *inside])
        holes = [
            *self.bolted(self.input_screws, thickness).holes(thickness, 0),
            *mounts,
        ]
        if plated:
            depth = thickness if self.thread.kind == "nut" else self.thread.depth
            holes += self.thread.cuts(self.output_screws, 0, depth)
            notes.append(f"{self.count} {self.thread.note} for the motor plate")
        return Part(
            name,
            Stack((body, *add), (*holes, *cuts)),
            text,
            COVER_COLOUR,
            hardened=False,
            group="housing",
            pilot=pilot,
        ).with_notes(*notes)

    def _pilot(self, inside: Corners) -> tuple[Pilot, Corners]:
        """Return the output cover's pilot, and its `inside` with any boss."""
        assert self.mounting
        process = self.process
        bore, depth, *_ = inside[-2]
        if not self.boss:
            return Pilot(2 * bore, -min(depth, PILOT_HEIGHT)), inside
        diameter = math.floor(
            min(
                2 * (bore + 2 * process.wall),
                self.bolt_circle - counterbore(self.thread.size),
                self.mounting.circle - max(self.mounting.screw.head, self.mounting.dowel),
            )
        )
        boss = [(bore, -self.boss), (diameter / 2, -self.boss, process.chamfer), (diameter / 2, 0)]
        return Pilot(diameter, self.boss), [*inside[:-1], *boss]

    def mounting_holes(self, top: float) -> list[Feature]:
        """Return the cutters for the mounting holes, from z = 0 to `top`."""
        return [
            tube(self.mounting_screw.clearance_hole, 0, top, centre=at)
            for at in self.mounting_centres
        ]

    def prepare(self, kit: Kit, wheel: Leaf) -> tuple[list[Leaf], list[Leaf]]:
        """Fit the wheel's nuts or inserts, and return what each cover's screws thread into."""
        return (
            self.thread.fit(kit, wheel, self.input_screws, self.bottom, UP),
            self.thread.fit(kit, wheel, self.output_screws, self.top, DOWN),
        )

    def fasten(
        self, kit: Kit, cover: Leaf, wheel: Leaf, thickness: float, mates: Sequence[Leaf]
    ) -> None:
        """Screw a cover to the middle wheel, on which its rim centres."""
        kit.mate([wheel], cover, SPIGOT_FIT)
        holes, face, way = self.input_screws, self.bottom, UP
        if cover.place.flipped:
            holes, face, way = self.output_screws, self.top, DOWN
        bolted = self.bolted(holes, thickness)
        name = f"cover_screw_{bolted.screw.length:g}mm"
        bolted.fasten(kit, name, mates, joint=face, way=way, text=f"Screw on {cover.name}.")


def bearing_pocket(
    bearing: Bearing, process: Process, cavity: float, thickness: float, lip: float
) -> Corners:
    """Return the corners of a cover's bore: a hollow, the bearing's seat, and the lip behind it.

    `cavity` is the hollow's radius, `thickness` the cover's and `lip` the lip's, in mm.
    """
    mouth = min(lip + bearing.width, thickness)
    entry = [(cavity, thickness), (cavity, mouth)] if mouth < thickness - 1e-6 else []
    mount = BearingMount(bearing, process, "stands still", between=MAIN)
    return [*entry, *mount.pocket(mouth, lip, 0)]
