"""The eccentric shaft with its cams, disc bearings, washers and counterweights.

Disc j runs from z = j * pitch, and its *station* on the shaft from half a gap below it to half a
gap above. Two machined cams are one piece with the shaft, and their bearings go on from either
end. Otherwise each cam slides over a flat: a third bearing could not pass an outer cam, and a
printed cam would overhang.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.core.intent import GrindingRelief
from cadgears.core.parts import INPUT_COLOUR, SPACER_COLOUR, Leaf, Part, Pose
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import Loop
from cadgears.geometry.shapes import Feature, Stack, Turned, prism, tube, turned
from cadgears.hardware import keying
from cadgears.hardware.allowance_checks import check_key
from cadgears.hardware.bearing_mounts import CAM, BearingMount
from cadgears.hardware.bought import bearing_part, journal_diameter
from cadgears.hardware.input_end import ShaftEnd, flat_depth
from cadgears.hardware.kit import DOWN, UP, Kit
from cadgears.hardware.marks import dots
from cadgears.hardware.reliefs import relief, with_reliefs
from cadgears.hardware.shafts import InputShaft
from cadgears.rating.demand import Demand
from cadgears.rating.shafts import Beam, flat_demand, shaft_demand
from cadgears.stages.pin.counterweights import Counterweight, cam_mass, counterweight

SHAFT = "shaft"
"""The member that turns with the input."""
_CAM_STEP = 0.4
"""mm, on the diameter; by which a one-piece shaft's cam stands beyond its journal all round. A
judgement."""


@lru_cache(maxsize=256)
def keyed_bore(shaft_bearing: Bearing, process: Process) -> Loop:
    """Return the hole of a part, made by this `process`, that slides over the shaft's flat."""
    shaft = process.of("shaft")
    journal = journal_diameter(shaft_bearing, shaft)
    play = max(process.seat_allowance, shaft.seat_allowance, 0.0)
    relief = max(process.cutter / 2, journal / 16) if process.cutter else 0.0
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
    """Return the least bore of a disc bearing."""
    if one_piece:
        return shaft_bearing.bore + 2 * e + _CAM_STEP
    wall = process.thin_wall + process.seat_allowance / 4
    return 2 * (keying.outer_radius(keyed_bore(shaft_bearing, process)) + e + wall)


@dataclass(frozen=True)
class Crank:
    """The eccentric shaft of a drive between covers, with its cams, bearings and washers."""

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
        least = max(self.process.thin_wall, 1.0) + self.process.end_float
        return max(least, 2 * least + self.rows * self.bearing.width - self.thickness)

    @property
    def end_gap(self) -> float:
        """The space between the first disc and the face behind it."""
        return self.gap + (self.weight.thickness + self._neck if self.weight else 0.0)

    @property
    def front_gap(self) -> float:
        """Likewise before the last disc. A snug counterweight only has to clear that face."""
        running = self.process.gap + self.process.end_float / 2
        return self.end_gap - self.gap / 2 + running if self.snug else self.end_gap

    @property
    def _neck(self) -> float:
        """What parts a counterweight from the station beside it."""
        return 0.0 if self.snug else self.gap / 2

    @property
    def pitch(self) -> float:
        return self.thickness + self.gap

    @property
    def bottom(self) -> float:
        return -self.end_gap

    @property
    def top(self) -> float:
        return len(self.phases) * self.pitch - self.gap + self.front_gap

    @property
    def journal(self) -> float:
        return journal_diameter(self.shaft_bearing, self.process)

    @property
    def play(self) -> float:
        """Radians; how far the cams turn freely on the shaft."""
        return 0.0 if self.one_piece else flat_play(self.shaft_bearing, self.process)

    @property
    def _side(self) -> float:
        """The length of a station on either side of its bearings."""
        return (self.pitch - self.rows * self.bearing.width) / 2

    @property
    def _boss(self) -> float:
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
            each, length = torque / len(self.phases), self.pitch - self._side
            found.append(flat_demand("cam_1", journal, flat_depth(journal), length, each, body))
        return found

    def counterweight(self, disc_mass: float, radius: float) -> Counterweight:
        """Size the weights for discs of `disc_mass` g in all, within `radius`."""
        density, count = material(self.process.material).density, len(self.phases)
        mass = disc_mass + count * cam_mass(self.bearing, self.rows, density)
        hub = keying.outer_radius(keyed_bore(self.shaft_bearing, self.process)) + self.process.wall
        thicknesses = self.process.thin_wall, self.thickness * count
        return counterweight(mass * self.eccentricity, hub, radius, density, thicknesses)

    def stack(
        self,
        kit: Kit,
        base: Leaf,
        discs: Sequence[Leaf],
        spacers: Sequence[Leaf],
        shaft_end: ShaftEnd,
        aligned: Sequence[str],
    ) -> Leaf:
        """Add the shaft's pieces, and pile them, the discs and their spacers onto `base`.

        `base` already holds the lower input bearing. `aligned` says, for each disc, how it must be
        turned. Returns the shaft.
        """
        count, play = len(discs), self.process.end_float / 2
        shaft = kit.one(self._shaft(shaft_end), SHAFT)
        starts = [j * self.pitch - self.gap / 2 for j in range(count)]
        places = [
            Pose(
                cmath.rect(self.eccentricity, phase), z=start + self._side + k * self.bearing.width
            )
            for phase, start in zip(self.phases, starts, strict=True)
            for k in range(self.rows)
        ]
        bearings = kit.some(bearing_part("disc_bearing", self.bearing), SHAFT, places)
        ends = [Pose(z=starts[-1] + self.pitch - self._side + play)]
        if self.one_piece:
            ends.append(Pose(z=starts[0] + self._side - play, flipped=True))
        neck = max(self._neck - play, 0.0)
        cap, *under = kit.some(self._washer("shaft_spacer", neck), SHAFT, ends)
        inner = [] if self.one_piece else [Pose(z=z - self._side + play) for z in starts[1:]]
        washers = kit.some(self._washer("cam_washer", 0.0), SHAFT, inner)
        weights: list[Leaf] = []
        if self.weight:
            heights = (self.bottom + self.gap / 2, starts[-1] + self.pitch + neck)
            weights = kit.many(self._weight(self.weight), SHAFT, [Pose(z=z) for z in heights])

        boss = "" if self.snug else ", boss up"
        each = "each" if self.rows > 1 else "a"

        def lower(leaf: Leaf, text: str) -> None:
            kit.slide(leaf, base, DOWN, text)

        lower(spacers[0], f"Lay {spacers[0].part.name} in place.")
        if not self.one_piece:
            lower(shaft, f"Push {shaft.name} into its bearing, collar down.")
        for weight in weights[:1]:
            lower(weight, f"Slide a {weight.part.name} over the shaft's flat{boss}.")
        for j, disc in enumerate(discs):
            row = bearings[j * self.rows : (j + 1) * self.rows]
            kit.slide(row, disc, DOWN, f"Press {each} disc_bearing into the middle of {disc.name}.")
            cam = shaft if self.one_piece else kit.one(self._cam(j), SHAFT, Pose(z=starts[j]))
            BearingMount(self.bearing, self.process, "turns with shaft", between=CAM).install(
                kit, row, disc, cam
            )
            if not self.one_piece:
                dotted = f" ({j + 1} dot{'s' * bool(j)})" if self._cam_marks(j) else ""
                text = f"Push {cam.name}{dotted} into that bearing from below, up to its collar."
                kit.slide(cam, disc, UP, text)
            elif j == 0:
                text = f"Push {disc.name} onto the cam at the input end of {shaft.name}."
                kit.slide(disc, shaft, UP, text)
                kit.slide(
                    under[0], shaft, UP, f"Follow it with a {under[0].part.name}, flange first."
                )
            text = f"Push {disc.name} down into place, {_throw_of(j, self.phases)}. {aligned[j]}"
            lower(disc, text.strip())
            for washer in washers[j : j + 1]:
                lower(washer, f"Put a {washer.part.name} on the shaft.")
            lower(spacers[j + 1], f"Lay {spacers[j + 1].part.name} on {disc.name}.")
        lower(cap, f"Put {cap.part.name} on the shaft, flange down.")
        for weight in weights[1:]:
            lower(weight, f"Slide the other {weight.part.name} over the shaft's flat{boss}.")
            if self.snug:
                place = Pose(z=self.top - self.process.gap - play)
                lower(kit.one(self._front_washer(), SHAFT, place), "Put shaft_washer on it.")
        return shaft

    def _throw(self, phase: float, collar_end: float, direction: int) -> Turned:
        """Return a cam with its collar, which ends at `collar_end`; the cam lies in `direction`."""
        seat = journal_diameter(self.bearing, self.process) / 2
        collar = self.bearing.bore / 2 + self.bearing.shoulder
        step, end = self._side, self._side + self.rows * self.bearing.width
        chamfer = min(
            self.process.chamfer, self.process.thin_wall / 3, 0.15 if self.one_piece else 1
        )
        corners = [
            (0, 0),
            (collar, 0),
            (collar, step),
            (seat, step),
            (seat, end, chamfer),
            (0, end),
        ]
        placed = [(r, collar_end + direction * z, *rest) for r, z, *rest in corners]
        return turned(placed, cmath.rect(self.eccentricity, phase))

    def _relief(self, phase: float, collar_end: float, direction: int) -> list[GrindingRelief]:
        """Return the grinding relief of that cam. Needles need all of their raceway."""
        seat = journal_diameter(self.bearing, self.process)
        shoulder, centre = collar_end + direction * self._side, cmath.rect(self.eccentricity, phase)
        room = 0.0 if self.bearing.needle else direction * self.bearing.width / 4
        return relief(seat, shoulder, room, centre, self.bore if self.one_piece else self.journal)

    def _shaft(self, end: ShaftEnd) -> Part:
        top = self.top + self.shaft_bearing.width
        shaft = InputShaft(self.process, self.shaft_bearing, end, top, self.bore)
        if self.one_piece:
            middle = self.pitch - self.gap / 2
            first, second = self.phases
            cams = [self._throw(first, middle, DOWN), self._throw(second, middle, UP)]
            reliefs = self._relief(first, middle, DOWN) + self._relief(second, middle, UP)
            return shaft.part("eccentric_shaft", cams, None, "two cams", reliefs)
        step = self.bottom + self.gap / 2
        collar = tube(self._boss, self.bottom + self.process.end_float / 2, step)
        return shaft.part("eccentric_shaft", [collar], step, "a flat for the cams")

    def _cam(self, j: int) -> Part:
        hole = prism(keyed_bore(self.shaft_bearing, self.process), 0, self.pitch)
        text = f"Cam for the bearing of disc {j + 1}, {_phase(self.phases[j])}"
        shape = Stack((self._throw(self.phases[j], 0.0, UP),), (hole, *self._cam_marks(j)))
        part = Part(f"cam_{j + 1}", shape, text, INPUT_COLOUR, group="shaft")
        return with_reliefs(part, self.process, self._relief(self.phases[j], 0.0, UP))

    def _cam_marks(self, j: int) -> list[Feature]:
        """Return the dots that number a cam.

        The cams differ only in where their flat lies, so dots on the thick side number them.
        """
        seat = journal_diameter(self.bearing, self.process) / 2 - self.process.chamfer
        bore = keying.outer_radius(keyed_bore(self.shaft_bearing, self.process))
        throw = cmath.rect(self.eccentricity, self.phases[j])
        ways = cis(self.phases[j] + np.linspace(-1.2, 1.2, 49))
        spots = np.outer(np.linspace(bore, seat + self.eccentricity, 17), ways).ravel()
        room = np.minimum(np.abs(spots) - bore, seat - np.abs(spots - throw))
        face = self._side + self.rows * self.bearing.width
        return dots(j + 1, spots, room, face, 0.0, self.process)

    @property
    def _washer_bore(self) -> float:
        return self.journal + max(self.process.seat_allowance, self.process.hole_allowance)

    def _front_washer(self) -> Part:
        shape = Stack((tube(self._boss, 0, self.process.gap, self._washer_bore),))
        text = f"Washer, {self.process.gap:.3g} mm thick; parts a counterweight from its bearing"
        return Part("shaft_washer", shape, text, SPACER_COLOUR, hardened=False)

    def _washer(self, name: str, boss: float) -> Part:
        """Return a washer beside a disc's bearing.

        The flange is concentric, and just large enough to catch the bearing's inner ring.
        """
        bore = self._washer_bore / 2
        flange = self.bearing.bore / 2 + self.bearing.shoulder - self.eccentricity
        neck = min(flange, self._boss / 2)
        height = self._side - self.process.end_float / 2
        corners = [(bore, 0), (flange, 0), (flange, height), (bore, height)]
        if boss:
            corners[3:] = [(neck, height), (neck, height + boss), (bore, height + boss)]
        text = f"Washer, {height + boss:.3g} mm thick; keeps a disc bearing on its cam"
        return Part(name, Stack((turned(corners),)), text, SPACER_COLOUR, hardened=False)

    def _weight(self, weight: Counterweight) -> Part:
        top = weight.thickness + max(self._neck - self.process.end_float / 2, 0.0)
        boss = () if self.snug else (tube(self._boss, weight.thickness, top),)
        add = (prism(weight.outline, 0, weight.thickness), *boss)
        hole = prism(keyed_bore(self.shaft_bearing, self.process), 0, top)
        text = f"The pair cancels {weight.balance:.0%} of the orbiting mass"
        return Part(
            "counterweight", Stack(add, (hole,)), text, INPUT_COLOUR, hardened=False, group="shaft"
        )


def _throw_of(j: int, phases: Sequence[float]) -> str:
    """Say where disc `j` lies against the first one, since a builder sees no axes."""
    turn = round(math.degrees(phases[j] - phases[0])) % 360
    if j == 0:
        return "meshing on the side that its cam points to"
    words = {0: "the same way as", 180: "opposite"}.get(turn, f"{turn} degrees anticlockwise of")
    return f"with its cam {words} the first"


def _phase(phase: float) -> str:
    return f"with its throw at {math.degrees(phase):.0f} degrees"
