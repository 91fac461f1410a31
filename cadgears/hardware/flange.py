"""The bolt pattern on an output flange."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from cadgears.core.claims import Frame, FrameName
from cadgears.core.findings import Unfit
from cadgears.core.intent import Bolts, DowelHoles, Pilot
from cadgears.core.parts import Pose
from cadgears.core.words import a_size
from cadgears.geometry.outline import pattern
from cadgears.geometry.shapes import Feature, tube
from cadgears.hardware.patterns import (
    FEWEST_HOLES,
    HoleArea,
    PatternRequest,
    PatternUnfit,
    PlacedPattern,
    dowel_hole,
    place,
)
from cadgears.hardware.screws import Thread

FLANGE_COUNTS = (8, 6, 4, 3)
"""The numbers of holes to try where a user gives only a circle or dowels."""
_LEAST_SINE = 0.1
"""The least sine of the angle from one screw to the next. A gap of about 174 degrees or more leaves
one side of a plate loose."""
_SPACING_PER_HOLE = 2.6
"""mm; neighbouring holes must be this far apart times the number of holes, so that only a large
flange gets many. A judgement."""
_USUAL_COUNTS = (8, 6, 4)
"""The numbers of holes to try where a user gives no pattern. The last need not be well spaced."""
_WHOLE_MM_ABOVE = 20
"""mm; a larger bolt circle is rounded to whole mm if there is room, and else to half mm. A
judgement."""


@dataclass(frozen=True)
class BoltPattern:
    """A circle of threaded holes in an output flange, with any holes for dowels."""

    thread: Thread
    count: int
    diameter: float
    angle: float | None = None
    """The angle of the first hole, in radians; if None, half a pitch."""
    dowel: float = 0.0
    """The diameter of the user's dowels, which stand at `dowels`."""
    dowels: tuple[complex, ...] = ()

    @classmethod
    def of(cls, thread: Thread, request: PatternRequest, found: PlacedPattern) -> "BoltPattern":
        """Return the pattern that was `found` for the user's request."""
        return cls(
            thread,
            found.count,
            diameter=found.circle,
            angle=found.angle,
            dowel=request.dowel or 0.0,
            dowels=found.dowels,
        )

    @property
    def holes(self) -> tuple[complex, ...]:
        first = math.pi / self.count if self.angle is None else self.angle
        return pattern(self.count, self.diameter, first)

    def cuts(self, face: float, end: float) -> list[Feature]:
        """Return the threads and the dowel holes, from the height `face` to `end`."""
        return [*self.thread.cuts(self.holes, face, end), *self.dowel_cuts(face, end)]

    def dowel_cuts(self, face: float, end: float) -> list[Feature]:
        diameter = dowel_hole(self.thread.process, self.dowel)
        low, high = sorted((face, end))
        return [tube(diameter, low, high, centre=at) for at in self.dowels]

    def frame(
        self,
        name: FrameName,
        member: str,
        z: float,
        downward: bool = False,
        pilot: Pilot | None = None,
    ) -> Frame:
        """Return the mounting face at the height `z` with this pattern; it may face `downward`."""
        holes = tuple(at.conjugate() for at in self.holes) if downward else self.holes
        bolts = Bolts(
            self.thread.size.name, holes, threaded=True, engagement=self.thread.engagement
        )
        places = tuple(at.conjugate() for at in self.dowels) if downward else self.dowels
        diameter = dowel_hole(self.thread.process, self.dowel)
        dowels = DowelHoles(diameter, places, self.thread.engagement) if places else None
        return Frame(name, member, Pose(z=z, flipped=downward), bolts, pilot, dowels)

    @property
    def note(self) -> str:
        dowels = f" and 2 holes for {self.dowel:g} mm dowels" if self.dowels else ""
        return f"{self.count} {self.thread.note}{dowels} on {a_size(self.diameter)} circle"


def requested_pattern(
    request: PatternRequest, thread: Thread, inner: float, outer: float
) -> BoltPattern:
    """Fit the user's pattern into a ring between two radii, or raise `PatternUnfit`.

    If they gave no bolt circle, it is the largest that fits.
    """
    wall = thread.process.thin_wall
    width = max(thread.width, thread.size.diameter)
    name = f"the output flange, a ring from {2 * inner:.3g} to {2 * outer:.3g} mm,"
    area = HoleArea(
        name, thread.size, thread.process, width, inner=inner + wall, outer=outer - wall
    )
    if found := place(request, area, FLANGE_COUNTS, reversed(area.circles())):
        return BoltPattern.of(thread, request, found)
    raise PatternUnfit(request, area, FLANGE_COUNTS)


def plan_pattern(threads: Sequence[Thread], inner: float, outer: float) -> BoltPattern:
    """Return a bolt pattern that fits between two radii, or raise `Unfit`.

    It has the first of the `threads` that fits, on a circle rounded down to a whole or half mm.
    """
    for thread in threads:
        process, width = thread.process, max(thread.width, thread.size.diameter)
        for wall in (process.wall, process.thin_wall):
            diameter = math.floor(2 * (2 * (outer - wall) - width)) / 2
            if diameter > _WHOLE_MM_ABOVE and (math.floor(diameter) - width) / 2 >= inner + wall:
                diameter = math.floor(diameter)
            for count in _USUAL_COUNTS:
                spacing = max(2 * thread.size.head, _SPACING_PER_HOLE * count)
                spaced = diameter * math.sin(math.pi / count) >= spacing
                fewest = count == _USUAL_COUNTS[-1]
                if (diameter - width) / 2 >= inner + wall and (spaced or fewest):
                    return BoltPattern(thread, count, diameter)
    message = (
        f"The output flange, a ring from {2 * inner:.3g} to {2 * outer:.3g} mm, "
        f"has no room for {thread.size.name} threads."
    )
    raise Unfit("NO_FLANGE_FITS", "flange_screw", None, message)


def surround_the_axis(holes: Sequence[complex]) -> bool:
    """Whether screws in these holes, in their order round the axis, hold a plate on all sides."""
    following = [*holes[1:], *holes[:1]]
    return len(holes) >= FEWEST_HOLES and all(
        (b / a).imag > _LEAST_SINE for a, b in zip(holes, following, strict=True)
    )
