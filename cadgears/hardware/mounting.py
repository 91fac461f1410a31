"""The holes by which a user's bracket holds a housing, and the pilot on which it centres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.processes import Process
from cadgears.core.claims import Frame, FrameName
from cadgears.core.intent import Bolts, DowelHoles, Pilot
from cadgears.core.parts import Pose
from cadgears.core.words import a_size
from cadgears.geometry.outline import Loop, pattern
from cadgears.geometry.pockets import scalloped
from cadgears.geometry.shapes import Feature, tube
from cadgears.hardware.patterns import HoleArea, PatternRequest, PatternUnfit, dowel_hole, place

PILOT_HEIGHT = 2.0
"""mm; of the boss on a machined housing's face."""


def boss_height(wish: PatternRequest, process: Process) -> float:
    """Return how far the housing's pilot stands out of its face; the output must stand further.

    A printed cover lies on that face while it is made, so its pilot is its bore.
    """
    return PILOT_HEIGHT if wish.given and not process.printed else 0.0


def mounting_screw(wish: PatternRequest, usual: ScrewSize) -> ScrewSize:
    return screw_sizes()[wish.screw] if wish.screw else usual


def head_radius(size: ScrewSize) -> float:
    """Return the radius that a bolt's head or its nut takes up."""
    return max(size.head / 2, size.nut / math.sqrt(3))


def ear_radius(size: ScrewSize, process: Process, body: float) -> float:
    """Return the least radius at which a bolt stands beside a housing of the radius `body`."""
    return body + process.gap + head_radius(size)


@dataclass(frozen=True)
class Mounting:
    """The holes by which the user's bracket holds a housing.

    Clearance holes for `screw`, seen from the output's side, and holes for dowels of `dowel`.

    Holes that lie `outside` the housing are in ears or a flange on its front plate. Others pass
    through all of it. The dowel holes pass through the front plate only.
    """

    process: Process
    screw: ScrewSize
    holes: tuple[complex, ...]
    outside: bool
    dowel: float = 0.0
    dowels: tuple[complex, ...] = ()

    @property
    def circle(self) -> float:
        return round(2 * abs(self.holes[0]), 6)

    @property
    def bosses(self) -> list[tuple[complex, float]]:
        """The centre of each hole, and the radius of the material that it needs."""
        wall = self.process.wall
        bolt = max(self.screw.clearance_hole / 2 + wall, head_radius(self.screw))
        dowel = self.dowel / 2 + wall
        return [*((at, bolt) for at in self.holes), *((at, dowel) for at in self.dowels)]

    @property
    def radius(self) -> float:
        """How far the material round the holes reaches."""
        return math.ceil(20 * max(abs(at) + size for at, size in self.bosses) - 1e-6) / 20

    @property
    def note(self) -> str:
        text = f"{len(self.holes)} mounting holes for {self.screw.name}"
        text += f" and 2 for {self.dowel:g} mm dowels" * bool(self.dowels)
        return f"{text} on {a_size(self.circle)} circle"

    def turned_over(self) -> "Mounting":
        """Return it in the frame of a part that lies flipped."""
        holes, dowels = (tuple(at.conjugate() for at in each) for each in (self.holes, self.dowels))
        return replace(self, holes=holes, dowels=dowels)

    def ears(self, body: float) -> Loop:
        """Return a plate of the radius `body` with ears, or a whole flange where those crowd."""
        return scalloped(max(self.radius, body), body, self.bosses, self.process.cutter)

    def bolt_cuts(self, bottom: float, top: float) -> list[Feature]:
        return [tube(self.screw.clearance_hole, bottom, top, centre=at) for at in self.holes]

    def dowel_cuts(self, bottom: float, top: float) -> list[Feature]:
        diameter = dowel_hole(self.process, self.dowel)
        return [tube(diameter, bottom, top, centre=at) for at in self.dowels]

    def frame(
        self, name: FrameName, member: str, z: float, depth: float, pilot: Pilot | None
    ) -> Frame:
        """Return the front face, at the height `z`, of a plate whose holes are `depth` long."""
        dowels = DowelHoles(dowel_hole(self.process, self.dowel), self.dowels, depth)
        bolts = Bolts(self.screw.name, self.holes, threaded=False)
        return Frame(name, member, Pose(z=z), bolts, pilot, dowels if self.dowels else None)


def plan_mounting(
    wish: PatternRequest, site: HoleArea, body: float, counts: Sequence[int], usual: float = 0.0
) -> Mounting:
    """Place the holes, in or round a housing of the radius `body`; or raise `Unfit`.

    A circle that is left open is the smallest that fits, from the diameter `usual` up.
    """
    circles = (circle for circle in site.circles() if circle >= usual - 1e-9)
    if not (found := place(wish, site, counts, circles)):
        raise PatternUnfit(wish, site, counts)
    least = max(
        ear_radius(site.size, site.process, body), body + (wish.dowel or 0.0) / 2 + site.process.gap
    )
    outside = found.circle / 2 >= least - 1e-9
    holes = pattern(found.count, found.circle, found.angle)
    return Mounting(site.process, site.size, holes, outside, wish.dowel or 0.0, found.dowels)
