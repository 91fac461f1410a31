"""An eccentric shaft of metal plies, which slide on a steel core and are driven by its flat or key.

The core is a rod that runs in the input bearings, or the motor's own shaft. That seldom reaches
the front bearing, so there the journals are plies too, and two dowels join all into one shaft.
Each cam is bonded into its disc's bearing, so the discs' washers hold it along the axis.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.fasteners import Dowel, dowel, dowel_diameters
from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.core.parts import INPUT_COLOUR, STEEL_COLOUR, Part
from cadgears.core.words import a_size
from cadgears.enclosures.plates.stackup import StackUp
from cadgears.geometry.outline import Loop, circle
from cadgears.geometry.shapes import Stack, prism
from cadgears.hardware import keying
from cadgears.hardware.allowance_checks import Allowance, check_key
from cadgears.hardware.bearing_mounts import INPUT, BearingMount
from cadgears.hardware.input_end import flat_depth
from cadgears.hardware.plies import nearest_plies, plies_for
from cadgears.rating.demand import Demand, bending_demand
from cadgears.rating.shafts import Beam, flat_demand, key_demand, shaft_demand
from cadgears.stages.pin.cam_bearings import CamBearing
from cadgears.stages.pin.choices import StageChoices

_USUAL_ROD = 0.1
"""A rod's usual diameter, as a share of the pin circle's. A judgement."""
_COST_OF_ODD_ROD = 3.0
"""The weight in the search of a rod that is off that size: its strength goes with the cube."""
_STOUTEST_DOWEL = 0.6
"""The largest diameter of a dowel through the plies, as a share of the motor's shaft."""
_SIZE_OVER_RATING = 3
"""In the search, a bearing's size counts this many times as much as its rating. A judgement."""
_ODD_BORES = (7, 9)
"""mm; bores for which a D-shaft is hard to buy. They are taken only if the user names the
bearing."""
_BORE_WALLS = 1
"""mm; the least that the walls of a hollow rod add to its bore, at the flat. A judgement."""
_SPREAD_STEPS = 20
"""Steps in each mm, to which the dowels' distance from the axis is rounded down."""
_FLAT_BEYOND_PLUG = 1
"""mm; how much longer the flat of a motor's shaft is taken to be than the length that plugs in."""


@dataclass(frozen=True)
class ShaftSections:
    """The cross-sections of an eccentric shaft of plies, before its heights are known.

    Dowels of the diameter `dowel` stand at +-Y, `spread` from the axis.
    """

    choices: StageChoices
    cams: CamBearing
    input: BearingMount
    dowel: float = 0.0
    spread: float = 0.0

    @property
    def process(self) -> Process:
        return self.choices.process

    @property
    def material(self) -> str:
        """The plies' material: the shaft's own; else the design's if it is a metal, or steel."""
        name = self.process.of("shaft").material
        kept = material(name).metal or "shaft" in dict(self.process.named)
        return name if kept and name != "steel" else "c45"

    @property
    def core(self) -> float:
        """The diameter of the rod, or of the motor's shaft."""
        motor = self.choices.hardware.motor
        return motor.shaft if motor else self.input.bearing.bore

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
        """Return the section with which the core drives, or that of the `bore` which takes it."""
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
        """Lower is better: strong, slim bearings, and stout dowels or a rod of the usual size."""
        return self.cams.cost(self.choices.thickness) + self.input_cost

    @property
    def input_cost(self) -> float:
        """The part of the `cost` that is the same for all cam bearings of one bore."""
        bearing = self.input.bearing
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


class CrankChooser:
    """Lists the shafts that can be built on given cams, and remembers them for the next time."""

    def __init__(self, choices: StageChoices) -> None:
        hardware = choices.hardware
        self.choices, self.motor, self.wall = choices, hardware.motor, choices.process.backed_wall
        self.inputs = [
            BearingMount(bearing, choices.process, "turns with shaft", between=INPUT)
            for bearing in hardware.ball_bearings("input_bearing")
            if hardware.input_bearing or bearing.bore not in _ODD_BORES
        ]
        self._by_bore: dict[float, list[ShaftSections]] = {}

    def on(self, cams: CamBearing) -> Iterator[ShaftSections]:
        """Yield a crank on these cams for each input bearing that allows one, the best first."""
        if cams.bore not in self._by_bore:
            self._by_bore[cams.bore] = sorted(self._all(cams), key=lambda crank: crank.input_cost)
        for known in self._by_bore[cams.bore]:
            yield ShaftSections(self.choices, cams, known.input, known.dowel, known.spread)

    def _all(self, cams: CamBearing) -> Iterator[ShaftSections]:
        plain = [ShaftSections(self.choices, cams, mount) for mount in self.inputs]
        room = cams.cam_radius - self.choices.gear.eccentricity - self.wall
        if not plain:
            return
        fit, passage = plain[0].fit, plain[0].passage
        if not self.motor:
            for crank in plain:
                hollow = (
                    not passage or crank.core - 2 * flat_depth(crank.core) >= passage + _BORE_WALLS
                )
                if hollow and (crank.core + fit) / 2 <= room + 1e-9:
                    yield crank
        elif (hole := (self.motor.shaft + fit + self.motor.key) / 2) <= room + 1e-9:
            wide = [crank for crank in plain if crank.input.journal_radius >= hole + self.wall]
            yield from self._dowelled(wide) if wide else ()

    def _dowelled(self, plain: Sequence[ShaftSections]) -> Iterator[ShaftSections]:
        """Give each of these, which have the same cams, the stoutest dowels that leave walls."""
        first, places = plain[0], []
        throws = [first.throw(j) for j in range(self.choices.discs)]
        stoutest = max(_STOUTEST_DOWEL * first.core, dowel_diameters()[0])
        for diameter in (size for size in reversed(dowel_diameters()) if size <= stoutest):
            half = (diameter + first.fit) / 2 + self.wall
            radius = max(first.cams.cam_radius - half, 0)
            in_cams = (math.sqrt(max(radius**2 - at.real**2, 0)) - abs(at.imag) for at in throws)
            places.append((diameter, half, min(in_cams)))
        hole = (first.core + first.fit) / 2
        for crank in plain:
            journal = crank.input.journal_radius
            for diameter, half, widest in places:
                spread = math.floor(_SPREAD_STEPS * min(journal - half, widest)) / _SPREAD_STEPS
                if spread - half >= hole:
                    yield ShaftSections(self.choices, crank.cams, crank.input, diameter, spread)
                    break


@dataclass(frozen=True)
class PlyShaft:
    """An eccentric shaft of plies, with its heights.

    `face` is the height of the motor's face, or of the housing's back.
    """

    crank: ShaftSections
    pile: StackUp
    face: float = 0.0
    weight: None = None

    @property
    def bearing(self) -> Bearing:
        return self.crank.cams.bearing

    @property
    def rows(self) -> int:
        return self.crank.cams.rows

    @property
    def shaft_bearing(self) -> Bearing:
        return self.crank.input.bearing

    @property
    def thickness(self) -> float:
        return self.crank.choices.thickness

    @property
    def pitch(self) -> float:
        return self.pile.pitch

    @property
    def bottom(self) -> float:
        return self.pile.bottom

    @property
    def top(self) -> float:
        return self.pile.top

    @property
    def disc_plies(self) -> int:
        return nearest_plies(self.thickness, self.pile.sheet)

    @property
    def journal_plies(self) -> int:
        return plies_for(self.shaft_bearing.width, self.pile.sheet) if self.crank.dowel else 0

    @property
    def journals(self) -> tuple[float, float]:
        """The heights at which the rear journal and the front one start."""
        return self.bottom - self.journal_plies * self.pile.sheet, self.top

    @property
    def driving_span(self) -> tuple[float, float]:
        """The heights between which the core has its flat or key."""
        face = self.crank.choices.hardware.motor_face
        if face is None:
            return -math.inf, math.inf
        tip = self.face + face.motor.shaft_length
        return tip - face.plug - _FLAT_BEYOND_PLUG, tip

    def is_keyed(self, bottom: float) -> bool:
        """Whether the ply from this height has the core's section. Every ply must pass a key."""
        motor = self.crank.choices.hardware.motor
        return bool(motor and motor.key) or bottom >= self.driving_span[0] + self.pile.play

    @property
    def engagement(self) -> float:
        """The length over which the core drives plies; on a rod, those of one cam."""
        if not self.crank.dowel:
            return self.thickness
        sheet, (low, high) = self.pile.sheet, self.driving_span
        stacks = [(j * self.pitch, self.disc_plies) for j in range(self.crank.choices.discs)]
        stacks += [(start, self.journal_plies) for start in self.journals]
        bottoms = (start + k * sheet for start, count in stacks for k in range(count))
        return sum(max(min(z + sheet, high) - max(z, low), 0) for z in bottoms if self.is_keyed(z))

    @property
    def dowel(self) -> Dowel:
        """The dowel through the plies. It stands equally deep in both journals."""
        zone, deepest = self.top - self.bottom, self.journal_plies * self.pile.sheet
        least = min(self.crank.dowel, deepest)
        return dowel(self.crank.dowel, zone + 2 * least, zone + 2 * deepest, prefer_long=True)

    @property
    def length_key(self) -> str:
        """The key that gives the length of the motor's shaft."""
        motor = self.crank.choices.hardware.motor
        return "motor_shaft_length" if motor and motor.square else "motor.shaft_length"

    def check_engagement(self) -> None:
        """Raise `Unfit` if the motor's shaft ends before it has a hold in the plies."""
        motor = self.crank.choices.hardware.motor
        if motor and self.engagement < (least := min(motor.shaft / 2, self.pile.sheet)):
            message = (
                f"The motor's shaft drives only {self.engagement:.3g} mm of the cams' plies, and "
                f"needs {least:g} mm."
            )
            longer = {self.length_key: math.ceil(self.pile.middle - self.face + least)}
            raise Unfit("MOTOR_SHAFT", self.length_key, None, message, longer)

    def ply(self, disc: int | None, bottom: float) -> Part:
        """Return the ply from the height `bottom` in the cam of a `disc`, or else in a journal."""
        crank, keyed = self.crank, self.is_keyed(bottom)
        holes = [crank.section(bore=True) if keyed else circle(crank.core + crank.fit)]
        holes += [circle(crank.dowel + crank.fit, at) for at in crank.dowel_centres]
        if disc is None:
            name, outline = "journal", circle(2 * crank.input.journal_radius)
            text = f"Ply of {a_size(self.shaft_bearing.bore)} journal"
        else:
            name, outline = f"cam_{disc + 1}", circle(2 * crank.cams.cam_radius, crank.throw(disc))
            text = f"Ply of the {self.bearing.bore:g} mm cam of disc {disc + 1}"
        return Part(
            name if keyed else f"{name}_plain",
            Stack((prism(outline, 0, self.pile.sheet, holes),)),
            f"{text}, with a {'shaped' if keyed else 'round'} hole for the {crank.core:g} mm shaft",
            INPUT_COLOUR,
            material=crank.material,
            hardened=False,
            group="shaft",
        )

    def rod(self, bottom: float) -> Part:
        """Return the bought D-shaft, from the height `bottom` through the front input bearing."""
        crank, top = self.crank, self.top + self.shaft_bearing.width
        bore = [circle(crank.passage)] if crank.passage else []
        text = (
            f"Steel D-shaft, {crank.core:g} mm and {crank.core - flat_depth(crank.core):g} mm over "
            f"its flat, {top - bottom:.4g} mm long"
        ) + (f", with {a_size(crank.passage)} bore" if bore else "")
        shape = Stack((prism(crank.section(bore=False), bottom, top, bore),))
        return Part("input_shaft", shape, text, STEEL_COLOUR, "buy", "any_steel")

    @property
    def beam(self) -> Beam:
        """The shaft as a beam, for the ratings. The core is taken to carry all the bending."""
        span = self.top - self.bottom + self.shaft_bearing.width
        return Beam(material("c45"), self.crank.core, self.crank.passage, span)

    def demands(self, force: float, moment: float, torque: float) -> Iterator[Demand]:
        """Yield the stresses in the shaft. The dowels are taken to carry a cam's whole force."""
        crank, motor, beam = self.crank, self.crank.choices.hardware.motor, self.beam
        core, body = "motor_shaft" if motor else "input_shaft", material(crank.material)
        yield shaft_demand(beam.body, beam.diameter, beam.bore, moment, torque, core)
        cam = self.ply(0, self.thickness - self.pile.sheet).name
        if motor and motor.key:
            yield key_demand(cam, motor.shaft, motor.key, self.engagement, torque, body)
        else:
            depth = motor.shaft - motor.over_flat if motor else flat_depth(crank.core)
            yield flat_demand(cam, crank.core, depth, self.engagement, torque, body)
        if crank.dowel:
            push = force / 2 + torque / (2 * crank.spread)
            free = max(self.pitch - self.thickness, -self.bottom)
            bending = push * (free + crank.dowel) / 2
            yield bending_demand("cam_dowel", bending, crank.dowel, material(self.dowel.material))
