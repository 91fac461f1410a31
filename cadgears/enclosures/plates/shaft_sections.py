"""Chooses the cross-sections of an eccentric shaft of plies: core, cams, journals and dowels."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cadgears.catalog.fasteners import dowel_diameters
from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.geometry.outline import Loop
from cadgears.hardware import keying
from cadgears.hardware.allowance_checks import Allowance, check_key
from cadgears.hardware.bearing_mounts import INPUT, BearingMount
from cadgears.hardware.common_sizes import RARE_BORES
from cadgears.hardware.input_end import flat_depth
from cadgears.stages.pin.cam_bearings import CamBearing
from cadgears.stages.pin.choices import StageChoices

_USUAL_ROD = 0.1
"""A rod's usual diameter, as a share of the pin circle's. A judgement."""
_COST_OF_ODD_ROD = 3.0
"""The search's weight on the log of a rod's diameter over the usual one. It is 3, since strength
goes with the cube."""
_THICKEST_DOWEL = 0.6
"""The largest diameter of a dowel through the plies, as a share of the motor's shaft."""
_SIZE_OVER_RATING = 3
"""In the search, a bearing's size counts this many times as much as its rating. A judgement."""
_BORE_WALLS = 1
"""mm; the least that the walls of a hollow rod add to its bore, at the flat. A judgement."""
_SPREAD_STEPS = 20
"""Steps in each mm, to which the dowels' distance from the axis is rounded down."""


@dataclass(frozen=True)
class ShaftSections:
    """The cross-sections of an eccentric shaft of plies, before its heights are known.

    Dowels of the diameter `dowel` stand at +-Y, `spread` from the axis.
    """

    choices: StageChoices
    cam_bearing: CamBearing
    input_mount: BearingMount
    dowel: float = 0.0
    spread: float = 0.0

    @property
    def process(self) -> Process:
        return self.choices.process

    @property
    def material(self) -> str:
        """The material of the shaft's plies.

        It is the one that the user gave for the shaft, or else the design's if that is a metal. A
        plastic design, and the material "steel", get C45.
        """
        name = self.process.of("shaft").material
        kept = material(name).metal or "shaft" in dict(self.process.group_materials)
        return name if kept and name != "steel" else "c45"

    @property
    def core(self) -> float:
        """The diameter of the rod, or of the motor's shaft."""
        motor = self.choices.hardware.motor
        return motor.shaft if motor else self.input_mount.bearing.bore

    @property
    def fit(self) -> float:
        """The play of the core and of the dowels in their holes."""
        return max(self.process.seat_allowance, self.process.hole_allowance / 2, 0.0)

    @property
    def passage(self) -> float:
        """The diameter of the bore along the axis; 0 without one."""
        bore = self.choices.hardware.through_bore
        return bore and bore + self.process.hole_play

    def section(self, bore: bool) -> Loop:
        """Return the core's outline with its flat or key; with `bore`, that of the hole for it."""
        if face := self.choices.hardware.motor_face:
            return face.section(bore)
        play = self.fit * bore
        return keying.flatted(self.core + play, (self.core + play) / 2 - flat_depth(self.core))

    @property
    def play(self) -> float:
        """Radians; how far the core turns freely in the plies."""
        return keying.free_turn(self.section(bore=False), self.section(bore=True))

    @property
    def dowel_centres(self) -> tuple[complex, ...]:
        return (1j * self.spread, -1j * self.spread) if self.dowel else ()

    @property
    def cost(self) -> float:
        """The shaft's rank in the search; the lowest is the best.

        It favours strong, slim bearings, and thick dowels or a rod of the usual size.
        """
        return self.cam_bearing.cost(self.choices.thickness) + self.input_cost

    @property
    def input_cost(self) -> float:
        """The part of the `cost` that is the same for all cam bearings of one bore."""
        bearing = self.input_mount.bearing
        cost = -math.log(bearing.dynamic_rating) / _SIZE_OVER_RATING
        if self.dowel:
            return cost + math.log(bearing.diameter**2 / self.dowel)
        wanted = max(_USUAL_ROD * self.choices.size, self.passage)
        return cost + _COST_OF_ODD_ROD * abs(math.log(bearing.bore / wanted))

    def throw(self, j: int) -> complex:
        """Return the centre of cam j."""
        centre = cmath.rect(self.choices.gear.eccentricity, self.choices.motion.phases[j])
        return complex(round(centre.real, 12), round(centre.imag, 12))

    def check_drive(self) -> None:
        """Raise `Unfit` if the core could slip round in the plies."""
        if face := self.choices.hardware.motor_face:
            return face.check_coupling()
        seat = self.process.seat_allowance >= self.process.hole_allowance / 2
        key: Allowance = "seat_allowance" if seat else "hole_allowance"
        check_key("the flat of the input shaft", flat_depth(self.core), self.fit, self.process, key)


class SectionChooser:
    """Lists the shafts that can be built on given cams, and remembers them for the next time."""

    def __init__(self, choices: StageChoices) -> None:
        hardware = choices.hardware
        self.choices, self.motor, self.wall = choices, hardware.motor, choices.process.backed_wall
        self.inputs = [
            BearingMount(bearing, choices.process, "turns with shaft", between=INPUT)
            for bearing in hardware.ball_bearings("input_bearing")
            if hardware.input_bearing or bearing.bore not in RARE_BORES
        ]
        self._by_bore: dict[float, list[ShaftSections]] = {}

    def on(self, cams: CamBearing) -> Iterator[ShaftSections]:
        """Yield a shaft on these cams for each input bearing that allows one, the best first."""
        if cams.bore not in self._by_bore:
            self._by_bore[cams.bore] = sorted(
                self._all(cams), key=lambda sections: sections.input_cost
            )
        for known in self._by_bore[cams.bore]:
            yield ShaftSections(self.choices, cams, known.input_mount, known.dowel, known.spread)

    def _all(self, cams: CamBearing) -> Iterator[ShaftSections]:
        """Yield a shaft for each input bearing whose core leaves these `cams` a wall."""
        plain = [ShaftSections(self.choices, cams, mount) for mount in self.inputs]
        room = cams.cam_radius - self.choices.gear.eccentricity - self.wall
        if not plain:
            return
        fit = plain[0].fit
        passage = plain[0].passage
        if not self.motor:
            for sections in plain:
                hollow = (
                    not passage
                    or sections.core - 2 * flat_depth(sections.core) >= passage + _BORE_WALLS
                )
                if hollow and (sections.core + fit) / 2 <= room + 1e-9:
                    yield sections
        elif (hole := (self.motor.shaft + fit + self.motor.key) / 2) <= room + 1e-9:
            wide = [
                sections
                for sections in plain
                if sections.input_mount.journal_radius >= hole + self.wall
            ]
            yield from self._dowelled(wide) if wide else ()

    def _dowelled(self, plain: Sequence[ShaftSections]) -> Iterator[ShaftSections]:
        """Yield each of the `plain` shafts with the thickest dowels that leave walls, if any do.

        All of them must have the same cams.
        """
        first = plain[0]
        # For each dowel: its diameter, its radius with a wall, and the furthest from the axis that
        # every cam allows.
        places = []
        throws = [first.throw(j) for j in range(self.choices.discs)]
        thickest = max(_THICKEST_DOWEL * first.core, dowel_diameters()[0])
        for diameter in (size for size in reversed(dowel_diameters()) if size <= thickest):
            half = (diameter + first.fit) / 2 + self.wall
            radius = max(first.cam_bearing.cam_radius - half, 0)
            in_cams = (math.sqrt(max(radius**2 - at.real**2, 0)) - abs(at.imag) for at in throws)
            places.append((diameter, half, min(in_cams)))
        hole = (first.core + first.fit) / 2
        for sections in plain:
            journal = sections.input_mount.journal_radius
            for diameter, half, widest in places:
                spread = math.floor(_SPREAD_STEPS * min(journal - half, widest)) / _SPREAD_STEPS
                if spread - half >= hole:
                    yield ShaftSections(
                        self.choices,
                        sections.cam_bearing,
                        sections.input_mount,
                        dowel=diameter,
                        spread=spread,
                    )
                    break
