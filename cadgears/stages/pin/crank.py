"""The sizes of the eccentric shaft of a drive between covers, and the stresses in it.

Disc j starts at z = j * pitch. Its *station* is its length of the shaft, from half a gap below it
to half a gap above. Two machined cams are one piece with the shaft, and their bearings go on from
either end. Otherwise each cam slides over a flat: a third bearing could not pass an outer cam, and
a printed cam would overhang.

`crank_parts` draws the parts, and `crank_stacking` puts them together.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.geometry.outline import Loop
from cadgears.hardware import keying
from cadgears.hardware.allowance_checks import check_key
from cadgears.hardware.bought import journal_diameter
from cadgears.hardware.input_end import flat_depth
from cadgears.rating.demand import Demand
from cadgears.rating.shafts import Beam, flat_demand, shaft_demand
from cadgears.stages.pin.counterweights import Counterweight, cam_mass, counterweight

SHAFT = "shaft"
"""The member that turns with the input."""
_CAM_STEP = 0.4
"""mm; how much larger in diameter a one-piece shaft's cam is than one that would be flush with the
journal on its thin side. A judgement."""
_JOURNAL_OVER_RELIEF = 16
"""A journal's diameter over the least radius of the cutter's reliefs beside a flat. A judgement."""
_THINNEST_SPACER = 1.0
"""mm; the least thickness of a spacer or a collar between two discs. A judgement."""


@lru_cache(maxsize=256)
def keyed_bore(shaft_bearing: Bearing, process: Process) -> Loop:
    """Return the hole of a part, made by this `process`, that slides over the shaft's flat."""
    shaft = process.of("shaft")
    journal = journal_diameter(shaft_bearing, shaft)
    play = max(process.seat_allowance, shaft.seat_allowance, 0.0)
    relief = max(process.cutter / 2, journal / _JOURNAL_OVER_RELIEF) if process.cutter else 0.0
    flat = journal / 2 - flat_depth(journal) + play / 2
    return keying.flatted(journal + play, flat, relief)


def check_flat(shaft_bearing: Bearing, process: Process) -> None:
    """Raise `Unfit` if a part with the `keyed_bore` could slip round on the shaft."""
    depth = flat_depth(journal_diameter(shaft_bearing, process.of("shaft")))
    check_key("the shaft's flat", depth, process.seat_allowance, process, "seat_allowance")


def flat_play(shaft_bearing: Bearing, process: Process) -> float:
    """Return how far a part with the `keyed_bore` turns freely on the shaft, in radians."""
    journal = journal_diameter(shaft_bearing, process.of("shaft"))
    shaft = keying.flatted(journal, journal / 2 - flat_depth(journal))
    return keying.free_turn(shaft, keyed_bore(shaft_bearing, process))


@lru_cache(maxsize=256)
def least_cam_bore(shaft_bearing: Bearing, e: float, process: Process, one_piece: bool) -> float:
    """Return the least bore of a disc's bearing, for the eccentricity `e`."""
    if one_piece:
        return shaft_bearing.bore + 2 * e + _CAM_STEP
    # A journal is drawn half an allowance under its bearing's bore, so a quarter on the radius.
    wall = process.thin_wall + process.seat_allowance / 4
    return 2 * (keying.outer_radius(keyed_bore(shaft_bearing, process)) + e + wall)


@dataclass(frozen=True)
class Crank:
    """The eccentric shaft of a drive between covers, with its cams, bearings and washers.

    Each disc is `thickness` thick, and runs on `rows` of `bearing` side by side, on a cam that
    points to its angle in `phases`. The shaft runs in two of `shaft_bearing`. `bore` is the
    diameter of a through bore, or 0.
    """

    process: Process
    eccentricity: float
    phases: tuple[float, ...]
    thickness: float
    bearing: Bearing
    rows: int
    shaft_bearing: Bearing
    one_piece: bool
    bore: float
    weight: Counterweight | None = None
    snug: bool = False
    """Whether the counterweights lie right against the cams' collars, to save length."""

    @property
    def gap(self) -> float:
        """The space between two discs: room for a spacer, and for a collar at each bearing."""
        least = max(self.process.thin_wall, _THINNEST_SPACER) + self.process.end_float
        return max(least, 2 * least + self.rows * self.bearing.width - self.thickness)

    @property
    def end_gap(self) -> float:
        """The space between the first disc and the face below it."""
        return self.gap + (self.weight.thickness + self.weight_boss if self.weight else 0.0)

    @property
    def front_gap(self) -> float:
        """The space between the last disc and the face above it.

        A snug counterweight only has to clear that face.
        """
        running = self.process.gap + self.process.end_float / 2
        return self.end_gap - self.gap / 2 + running if self.snug else self.end_gap

    @property
    def weight_boss(self) -> float:
        """The length of the boss that separates a counterweight from the station beside it."""
        return 0.0 if self.snug else self.gap / 2

    @property
    def pitch(self) -> float:
        """The distance from one disc to the next."""
        return self.thickness + self.gap

    @property
    def bottom(self) -> float:
        """The height of the face below the discs, on the input's side."""
        return -self.end_gap

    @property
    def top(self) -> float:
        """The height of the face above the discs, on the output's side."""
        return len(self.phases) * self.pitch - self.gap + self.front_gap

    @property
    def journal(self) -> float:
        """The shaft's diameter as it is drawn."""
        return journal_diameter(self.shaft_bearing, self.process)

    @property
    def play(self) -> float:
        """Radians; how far the cams turn freely on the shaft."""
        return 0.0 if self.one_piece else flat_play(self.shaft_bearing, self.process)

    @property
    def collar_length(self) -> float:
        """The length of the collar or washer on each side of a disc's bearings."""
        return (self.pitch - self.rows * self.bearing.width) / 2

    @property
    def collar_diameter(self) -> float:
        """The diameter of a collar or boss that bears on an input bearing's inner ring."""
        return self.shaft_bearing.bore + 2 * self.shaft_bearing.shoulder

    @property
    def beam(self) -> Beam:
        span = self.top - self.bottom + self.shaft_bearing.width
        return Beam(material(self.process.material), self.journal, self.bore, span)

    def demands(self, force: float, moment: float, torque: float) -> list[Demand]:
        """Return the stresses in the shaft and its cams.

        A cam that slides over the flat passes its part of the torque.
        """
        body, journal = material(self.process.material), self.journal
        found = [shaft_demand(body, journal, self.bore, moment, torque)]
        if not self.one_piece:
            each = torque / len(self.phases)
            length = self.pitch - self.collar_length
            found.append(flat_demand("cam_1", journal, flat_depth(journal), length, each, body))
        return found

    def counterweight(self, disc_mass: float, radius: float) -> Counterweight:
        """Size the weights for discs of `disc_mass` g in all, within `radius`."""
        density = material(self.process.material).density
        count = len(self.phases)
        mass = disc_mass + count * cam_mass(self.bearing, self.rows, density)
        hub = keying.outer_radius(keyed_bore(self.shaft_bearing, self.process)) + self.process.wall
        thicknesses = self.process.thin_wall, self.thickness * count
        return counterweight(mass * self.eccentricity, hub, radius, density, thicknesses)
