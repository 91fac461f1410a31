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
"""mm; the height of the pilot on a machined housing's face, as on a stepper motor."""
_RADIUS_STEPS_PER_MM = 20
"""The outline round the holes is rounded up to 0.05 mm."""


def boss_height(request: PatternRequest, process: Process) -> float:
    """Return how far the housing's pilot stands out of its face; the output must stand further.

    It is 0 unless the user asked for mounting holes. It is also 0 for a printed cover, which lies
    on that face while it prints, so its bore serves as the pilot.
    """
    return PILOT_HEIGHT if request.given and not process.printed else 0.0


def mounting_screw(request: PatternRequest, usual: ScrewSize) -> ScrewSize:
    """Return the size that the user asked for, or else the `usual` one."""
    return screw_sizes()[request.screw] if request.screw else usual


def head_radius(size: ScrewSize) -> float:
    """Return the radius that a bolt's head or its nut takes up."""
    return max(size.head / 2, size.nut_radius)


def ear_radius(size: ScrewSize, process: Process, body: float) -> float:
    """Return the least radius at which a bolt stands beside a housing of the radius `body`."""
    return body + process.gap + head_radius(size)


@dataclass(frozen=True)
class Mounting:
    """The holes by which the user's bracket holds a housing, seen from the output's side.

    `holes` clear screws of the size `screw`. Those that lie `outside` the housing are in ears or a
    flange on its front plate; others pass through all of it. `dowels` take pins of the diameter
    `dowel`, and pass through the front plate only.
    """

    process: Process
    screw: ScrewSize
    holes: tuple[complex, ...]
    outside: bool
    dowel: float = 0.0
    dowels: tuple[complex, ...] = ()

    @property
    def circle(self) -> float:
        """The diameter of the bolt circle."""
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
        """The radius that encloses the material round all of the holes."""
        radius = max(abs(at) + size for at, size in self.bosses)
        return math.ceil(_RADIUS_STEPS_PER_MM * radius - 1e-6) / _RADIUS_STEPS_PER_MM

    @property
    def note(self) -> str:
        text = f"{len(self.holes)} mounting holes for {self.screw.name}"
        text += f" and 2 for {self.dowel:g} mm dowels" if self.dowels else ""
        return f"{text} on {a_size(self.circle)} circle"

    def turned_over(self) -> "Mounting":
        """Return the mounting mirrored about X, for a part that lies upside down."""
        holes, dowels = (tuple(at.conjugate() for at in each) for each in (self.holes, self.dowels))
        return replace(self, holes=holes, dowels=dowels)

    def ears(self, body: float) -> Loop:
        """Return the outline of a plate of radius `body` with an ear round each hole.

        Where the ears would crowd, they merge into a whole flange.
        """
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
    request: PatternRequest, area: HoleArea, body: float, counts: Sequence[int], usual: float = 0.0
) -> Mounting:
    """Place the holes, in or round a housing of the radius `body`; or raise `Unfit`.

    If the user gave no bolt circle, it is the smallest that fits, from the diameter `usual` up.
    If they gave no number of holes, the `counts` are tried in their order.
    """
    circles = (circle for circle in area.circles() if circle >= usual - 1e-9)
    if not (found := place(request, area, counts, circles)):
        raise PatternUnfit(request, area, counts)
    dowel = request.dowel or 0.0
    bolts_clear = ear_radius(area.size, area.process, body)
    dowels_clear = body + dowel / 2 + area.process.gap
    return Mounting(
        area.process,
        screw=area.size,
        holes=pattern(found.count, found.circle, found.angle),
        outside=found.circle / 2 >= max(bolts_clear, dowels_clear) - 1e-9,
        dowel=dowel,
        dowels=found.dowels,
    )
