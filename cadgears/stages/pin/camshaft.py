"""The eccentric shaft of a short drive. No collars lie between its cams, so the discs are close.

Washers on the output pins hold each disc and the outer ring of its bearing, so a cam is a plain
cylinder. A metal shaft is one piece where the bearings can pass its journals. Else it is split
between the cams, into pieces that two dowels keep in phase. Printed pieces sit on a steel *core*,
which is the motor's shaft or a rod, so that no plastic is bent.
"""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.fasteners import Dowel
from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.clamps import ClampCollar
from cadgears.hardware.input_end import ShaftEnd, plain_end
from cadgears.hardware.kit import part_material
from cadgears.hardware.outrunner import OutrunnerMount
from cadgears.hardware.set_screws import SetScrew
from cadgears.hardware.through_bolts import ThroughBolts
from cadgears.rating.demand import Demand, pressure_demand
from cadgears.rating.shafts import Beam, Grip, clamp_demand, nut_demand, shaft_demand
from cadgears.stages.pin.cam_bearings import CamBearing
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.counterweights import Counterweight

_GAP_OVER_END_FLOAT = 3
"""The least gap between two discs, in end floats, so that its washer is twice as thick as its
play."""
_DOWEL_PEAK_PRESSURE = 4
"""A dowel's peak pressure over its mean: that of a rigid pin, loaded at the mouth of its hole."""


@dataclass(frozen=True)
class ShaftSection:
    """A length of the shaft that has one radius, between two heights.

    A *journal* runs in an input bearing, and a *collar* bears on that bearing's face. A *weight* is
    a counterweight. A *cam* carries the disc with the index `disc`.
    """

    kind: Literal["journal", "collar", "weight", "cam"]
    bottom: float
    top: float
    radius: float
    centre: complex = 0
    disc: int = 0


@dataclass(frozen=True)
class ShaftPiece:
    """One made part of the shaft: its sections, from the bottom up."""

    name: str
    sections: tuple[ShaftSection, ...]

    @property
    def bottom(self) -> float:
        return self.sections[0].bottom

    @property
    def top(self) -> float:
        return self.sections[-1].top

    @property
    def cams(self) -> list[ShaftSection]:
        return [section for section in self.sections if section.kind == "cam"]


@dataclass(frozen=True)
class ShaftDowels:
    """The two pins that join the pieces of a split shaft.

    They stand `radius` from the axis along Y, from the height `bottom`. Each is at least `grip`
    deep in the pieces at its ends.
    """

    pin: Dowel
    radius: float
    bottom: float
    grip: float

    @property
    def centres(self) -> tuple[complex, complex]:
        return 1j * self.radius, -1j * self.radius


def printed_shaft(process: Process) -> bool:
    """Whether the cams are of plastic, on a steel core. A machine shop makes them of metal."""
    return process.printed and not material(process.material).metal


@dataclass(frozen=True)
class Camshaft:
    """The eccentric shaft of a flat or cantilever drive.

    z = 0 is the input face of the first disc. Each disc runs on a `cam_bearing`, and the shaft in
    two bearings of the `input_mount`. `core` is the diameter of the steel core, and 0 for a metal
    shaft.

    `finished_shaft` fills in the fields from `face` on, once the enclosure is sized. `face` is the
    height of the motor's face, or of the one that an input stub comes out of. A `screw` down the
    axis may hold the pieces together. The input's torque comes in by a `set_screw` in a printed
    shaft, and by a `clamp` or a stub on a metal one.
    """

    choices: StageChoices
    cam_bearing: CamBearing
    input_mount: BearingMount
    core: float
    weight: Counterweight | None = None
    face: float = 0.0
    pieces: tuple[ShaftPiece, ...] = ()
    dowels: ShaftDowels | None = None
    screw: ThroughBolts | None = None
    set_screw: SetScrew | None = None
    clamp: ClampCollar | None = None
    outrunner: OutrunnerMount | None = None

    @property
    def stub_diameter(self) -> float:
        """The diameter of the shaft's free end."""
        return self.core or 2 * self.input_mount.journal_radius

    @property
    def stub(self) -> ShaftEnd:
        """The shaft's free end, where no motor's shaft goes into it."""
        return (
            self.outrunner.shaft_end if self.outrunner else plain_end(self.stub_diameter, self.face)
        )

    @cached_property
    def process(self) -> Process:
        return self.choices.process.of("shaft")

    @property
    def bearing(self) -> Bearing:
        return self.cam_bearing.bearing

    @property
    def rows(self) -> int:
        return self.cam_bearing.rows

    @property
    def shaft_bearing(self) -> Bearing:
        return self.input_mount.bearing

    @property
    def thickness(self) -> float:
        return self.choices.thickness

    @property
    def material(self) -> str:
        """The material of the pieces. Steel is hardened only where needles run on it."""
        own = part_material(self.process, hardened=self.bearing.needle)
        return own if self.core or material(own).metal else "c45"

    @property
    def runs_on_core(self) -> bool:
        """Whether the input bearings sit directly on the steel core, with no printed journals."""
        return self.core == self.shaft_bearing.bore

    @property
    def hole(self) -> float:
        """The diameter of the hole along the axis: for a core, a motor's shaft or a bore; or 0."""
        process, hardware = self.process, self.choices.hardware
        if self.core:
            return self.core + process.seat_play
        return hardware.motor.shaft if hardware.motor else self.passage

    @property
    def passage(self) -> float:
        """The diameter of the through bore as it is drawn, or 0."""
        bore = self.choices.hardware.through_bore
        return bore + self.process.hole_play if bore else 0.0

    @cached_property
    def hubs(self) -> tuple[float, float]:
        """The lengths of a disc's hub below and above it, for a bearing wider than the disc.

        A disc that is printed with supports keeps its lower side flat.
        """
        spare = max(self.cam_bearing.width - self.thickness, 0.0)
        return (0.0, spare) if self.process.of("discs").needs_support else (spare / 2, spare / 2)

    @property
    def gap(self) -> float:
        """The space for a washer between two discs."""
        return max(self.process.gap, _GAP_OVER_END_FLOAT * self.process.end_float)

    @property
    def end_gap(self) -> float:
        """The space between an outer disc and the carrier's plate."""
        return self.gap + (self.weight.thickness + self.gap if self.weight else 0.0)

    @cached_property
    def pitch(self) -> float:
        """The distance from one disc to the next."""
        return self.thickness + sum(self.hubs) + self.gap

    def station(self, j: int) -> tuple[float, float]:
        """Return the bottom and the top of disc j, with its hub."""
        below, above = self.hubs
        return j * self.pitch - below, j * self.pitch + self.thickness + above

    @cached_property
    def bottom(self) -> float:
        """The height of the plate's face below the discs, on the input's side."""
        return self.station(0)[0] - self.end_gap

    @cached_property
    def top(self) -> float:
        """The height of the plate's face above the discs, on the output's side."""
        return self.station(self.choices.discs - 1)[1] + self.end_gap

    def throw(self, j: int) -> complex:
        """Return the centre of the cam of disc j."""
        phase = self.choices.motion.phases[j]
        centre = cmath.rect(self.choices.gear.eccentricity, phase)
        return complex(round(centre.real, 12), round(centre.imag, 12))

    @property
    def washer_bore(self) -> float:
        """The inner radius of the washers beside the discs.

        They clear the orbiting cam, and touch only the outer ring of a disc's bearing.
        """
        clear_of_cam = self.bearing.bore / 2 + self.process.gap
        on_outer_ring = max(self.cam_bearing.mount.lip_radius, clear_of_cam)
        radius = clear_of_cam if self.bearing.needle else on_outer_ring
        return self.choices.gear.eccentricity + radius

    @property
    def collar_radius(self) -> float:
        """The radius of the collars that bear on the input bearings' inner rings.

        Without counterweights they turn inside the outer washers. A collar as wide as the bearing's
        shoulder is then cut back, if it would touch them.
        """
        shoulder = self.input_mount.shoulder_radius
        if self.weight or shoulder <= self.washer_bore:
            return shoulder
        return self.washer_bore - self.process.gap

    @property
    def bearing_slack(self) -> float:
        """How far a disc's bearing could creep in its bore, before a washer stopped it."""
        return self.thickness + sum(self.hubs) - self.cam_bearing.rows * self.bearing.width

    @property
    def driven_piece(self) -> ShaftPiece:
        """The piece that takes the input's torque."""
        z = self.set_screw.z if self.set_screw else self.pieces[0].bottom
        return next(piece for piece in self.pieces if piece.top > z)

    @cached_property
    def beam(self) -> Beam:
        """The shaft as a beam between its bearings.

        Of a printed one, only the steel core counts.
        """
        span = self.top - self.bottom + self.shaft_bearing.width
        if self.core:
            return Beam(material("c45"), self.core, self.passage, span)
        return Beam(material(self.material), self.shaft_bearing.bore, self.hole, span)

    def demands(self, force: float, moment: float, torque: float) -> Iterator[Demand]:
        """Yield the stresses under a cam's `force`, a bending `moment` and the input's `torque`.

        The dowels between the pieces take the torque and, where there is no core, the shear.
        """
        body, beam = material(self.material), self.beam
        piece = self.driven_piece.name
        motor = self.choices.hardware.motor
        core_name = "motor_shaft" if motor else "input_shaft"
        part = core_name if self.core else piece
        yield shaft_demand(beam.body, beam.diameter, beam.bore, moment, torque, part)
        if self.set_screw:
            yield nut_demand(piece, self.set_screw, torque, body)
        if self.clamp and motor:
            yield clamp_demand(piece, self.clamp.size, motor.shaft, torque)
        if self.outrunner:
            yield from Grip(self.outrunner.hub).demands(torque)
        if self.dowels:
            push = torque / (2 * self.dowels.radius) + (0.0 if self.core else force / 2)
            pressure = _DOWEL_PEAK_PRESSURE * push / (self.dowels.pin.diameter * self.dowels.grip)
            last = self.pieces[-1].name
            yield pressure_demand(last, "pressure under the dowels", pressure, body, steady=True)
