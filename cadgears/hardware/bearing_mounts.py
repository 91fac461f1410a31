"""A bearing in its place: its pocket, its journal, and their fits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.core.intent import Group
from cadgears.core.parts import Leaf, Part
from cadgears.hardware.bought import bearing_part, journal_diameter, seat_diameter
from cadgears.hardware.kit import Kit

Corners = Sequence[tuple[float, ...]]
"""Part of a turned profile, as (radius, z) or (radius, z, chamfer)."""

LoadMotion = Literal["turns with shaft", "stands still", "preloaded"]
"""How a bearing's load moves. The ring that the load travels round needs a tight fit, or it creeps.

A cam's load turns with the shaft, and so travels round the outer ring. A load that stands still
travels round the inner one. A preloaded pair must be free to slide in its housing.
"""


class MountGroups(NamedTuple):
    """The groups of the two parts that a bearing lies between. `None` means the design's."""

    seat: Group | None = None
    journal: Group | None = None


MAIN = MountGroups(seat="housing", journal="carrier")
INPUT = MountGroups(seat="carrier", journal="shaft")
CAM = MountGroups(seat="discs", journal="shaft")
COVER = MountGroups(seat="housing", journal="shaft")
"""The groups round an input bearing that sits in a cover, and not in the carrier."""
_UNGROUPED = MountGroups()


@dataclass(frozen=True)
class BearingMount:
    """A bearing with the pocket, journal and fits that it needs. Radii are in mm."""

    bearing: Bearing
    process: Process
    loading: LoadMotion
    sealed: bool = False
    between: MountGroups = _UNGROUPED

    @property
    def width(self) -> float:
        return self.bearing.width

    @property
    def seat_radius(self) -> float:
        return seat_diameter(self.bearing, self.process.of(self.between.seat)) / 2

    @property
    def journal_radius(self) -> float:
        return journal_diameter(self.bearing, self.process.of(self.between.journal)) / 2

    @property
    def lip_radius(self) -> float:
        """The inner radius of a housing's lip that touches only the bearing's outer ring."""
        return self.bearing.diameter / 2 - self.bearing.shoulder

    @property
    def shoulder_radius(self) -> float:
        """The outer radius of a shaft's shoulder that touches only the bearing's inner ring."""
        return self.bearing.bore / 2 + self.bearing.shoulder

    @property
    def classes(self) -> tuple[str, str]:
        """The ISO 286 classes of the seat and of the journal, as NTN and SKF recommend."""
        if self.bearing.kind == "cage":
            return "G6", "h5"
        if self.bearing.kind == "cup":
            housing = material(self.process.of(self.between.seat).material)
            soft = housing.light_alloy or not housing.metal
            return "R6" if soft else "N6", "h5"
        if self.loading == "preloaded":
            return "H7", "h5" if self.bearing.kind == "cross_roller" else "js6"
        return ("N7", "h6") if self.loading == "turns with shaft" else ("H7", "k5")

    def part(self, name: str) -> Part:
        return bearing_part(name, self.bearing, self.sealed)

    def pocket(self, mouth: float, floor: float, back: float) -> Corners:
        """Return the corners of the bearing's pocket, for a turned profile.

        The seat runs from the height `mouth` to `floor`, and the lip from there to `back`.
        """
        seat, lip = self.seat_radius, self.lip_radius
        return [(seat, mouth, self.process.chamfer), (seat, floor), (lip, floor), (lip, back)]

    def journal(self, shoulder: float, end: float) -> Corners:
        """Return the corners of the bearing's journal, for a turned profile.

        It runs from a shoulder at the height `shoulder` to the height `end`.
        """
        radius = self.journal_radius
        lead_in = self.process.chamfer
        return [(self.shoulder_radius, shoulder), (radius, shoulder), (radius, end, lead_in)]

    def install(self, kit: Kit, bearings: Sequence[Leaf], housing: Leaf, shaft: Leaf) -> None:
        """Declare the fits of these copies of the bearing."""
        kind, (seat, journal) = self.bearing.kind, self.classes
        raceways = kind == "cage", kind in ("cage", "cup")
        kit.seat(bearings, housing, shaft, seat, journal, raceways)
