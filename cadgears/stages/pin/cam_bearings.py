"""The bearing between a cam and its disc in a short drive, and which ones to try."""

import math
from dataclasses import dataclass
from functools import cached_property

from cadgears.catalog.bearings import Bearing, all_bearings, bearing_named
from cadgears.catalog.processes import Process
from cadgears.catalog.rings import PlainRing, plain_rings
from cadgears.core.findings import Unfit
from cadgears.hardware.bearing_mounts import CAM, BearingMount
from cadgears.mechanics.life import BALL_ROWS_EXPONENT

CAGE_GUIDE_THICKNESS = 0.5
"""mm; the hardened washer on each side of a needle cage, which has no flanges of its own."""
_MOST_ROWS = 2
"""The most bearings side by side in one disc. A judgement."""
_COST_OF_WIDTH = 0.25
"""The cost of each mm by which a bearing is wider than its disc. Costs are natural logarithms of a
loss in load rating, so this one equals a loss of about a fifth. All are a judgement."""
_COST_OF_NEEDLES = 0.6
"""The cost of a needle bearing. It needs better raceways, so it must be about twice as strong as a
ball bearing to be chosen."""
_COST_OF_BORE = 1 / 4
"""The cost of a cam that is e (2.72) times as large in diameter, and so heavier."""


@dataclass(frozen=True)
class CamBearing:
    """The bearing between a cam and its disc: `rows` of them side by side.

    Needles on a soft cam run on an `inner_ring`.
    """

    bearing: Bearing
    rows: int
    process: Process
    inner_ring: PlainRing | None = None

    @cached_property
    def mount(self) -> BearingMount:
        return BearingMount(self.bearing, self.process, "turns with shaft", between=CAM)

    @property
    def packed_width(self) -> float:
        """The width of the bearings together, with a cage's guides."""
        guides = (
            2 * CAGE_GUIDE_THICKNESS + self.process.end_float
            if self.bearing.kind == "cage"
            else 0.0
        )
        return self.rows * self.bearing.width + guides

    @cached_property
    def width(self) -> float:
        """The width that the bearings and any inner ring need."""
        return max(self.packed_width, self.inner_ring.width if self.inner_ring else 0.0)

    @property
    def bore(self) -> float:
        """The cam's nominal diameter."""
        return self.inner_ring.bore if self.inner_ring else self.bearing.bore

    @property
    def cam_radius(self) -> float:
        """The cam's radius as drawn. Like any journal's, its diameter is a little undersize."""
        return (self.bore - self.process.of("shaft").seat_allowance / 2) / 2

    def cost(self, thickness: float) -> float:
        """Return the cost by which it is ranked for a disc of this `thickness`.

        Lower is better: strong, no wider than the disc, and on a slim cam.
        """
        rating = self.bearing.dynamic_rating * self.rows**BALL_ROWS_EXPONENT
        extras = (
            _COST_OF_WIDTH * max(self.width - thickness, 0) + _COST_OF_NEEDLES * self.bearing.needle
        )
        return extras - math.log(rating) + _COST_OF_BORE * math.log(self.bore)


def cam_bearings(name: str | None, process: Process, thickness: float) -> list[CamBearing]:
    """Return the disc bearings to try, the best first, or raise `Unfit`.

    That is the bearing `name` if the user gave one, or else all that suit the materials of the cam
    and the disc.
    """
    hard_cam, hard_disc = process.of("shaft").hardens, process.of("discs").hardens
    hard = hard_cam and hard_disc

    def packed(bearing: Bearing, ring: PlainRing | None = None) -> CamBearing:
        """Return as many of the bearing side by side as the disc has room for."""
        rows = min(max(math.floor(thickness / bearing.width), 1), _MOST_ROWS)
        return CamBearing(bearing, 1 if bearing.needle else rows, process, ring)

    if name is None:
        kinds = ("ball", "cup", "cage") if hard else ("ball", "cup") if hard_cam else ("ball",)
        found = [packed(bearing) for bearing in all_bearings().values() if bearing.kind in kinds]
        return sorted(found, key=lambda each: each.cost(thickness))
    bearing = bearing_named(name)
    if hard or not bearing.needle or (hard_cam and bearing.kind == "cup"):
        return [packed(bearing)]
    if bearing.kind == "cage":
        where = "on the cam" if hard_disc else "in the disc"
        message = f"The needles of {name} run {where} itself, which must be of hardened steel."
        raise Unfit("NEEDLE_BEARING", "disc_bearing", None, message, {"disc_bearing": None})
    rings = [
        ring
        for ring in plain_rings("inner_ring")
        if ring.diameter == bearing.bore and ring.width >= bearing.width
    ]
    if not rings:
        message = (
            f"On a cam that is not hardened, {name} needs an inner ring of {bearing.bore:g} mm "
            "outside, and the catalogue has none."
        )
        raise Unfit("NEEDLE_BEARING", "disc_bearing", None, message, {"disc_bearing": None})
    return [packed(bearing, ring) for ring in sorted(rings, key=lambda ring: ring.width)]
