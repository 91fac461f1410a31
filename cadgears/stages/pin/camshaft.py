"""The eccentric shaft of a short drive, with no collars: its discs stand only a gap apart.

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


@dataclass(frozen=True)
class ShaftSection:
    """A length of the shaft. A *collar* bears on an input bearing. A cam carries its `disc`."""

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

    z = 0 is the input face of the first disc. `core` is a diameter, and 0 for a metal shaft.

    The fields from `face` on are filled in once the enclosure is sized. `face` is the height of
    the motor's face, or of the one that an input stub comes out of.
    """

    choices: StageChoices
    cams: CamBearing
    input: BearingMount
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
        return self.core or 2 * self.input.journal_radius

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
        return self.cams.bearing

    @property
    def rows(self) -> int:
        return self.cams.rows

    @property
    def shaft_bearing(self) -> Bearing:
        return self.input.bearing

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
        """Whether the input bearings sit on the steel core itself, with no printed journals."""
        return self.core == self.shaft_bearing.bore

    @property
    def hole(self) -> float:
        """The diameter of the hole along the pieces' axis, if any."""
        process, hardware = self.process, self.choices.hardware
        if self.core:
            return self.core + process.seat_play
        return hardware.motor.shaft if hardware.motor else self.passage

    @property
    def passage(self) -> float:
        """The through bore as it is made."""
        bore = self.choices.hardware.through_bore
        return bore and bore + self.process.hole_play

    @cached_property
    def hubs(self) -> tuple[float, float]:
        """How far a wide bearing stands out below and above its disc. A print has a flat side."""
        spare = max(self.cams.width - self.thickness, 0.0)
        return (0.0, spare) if self.process.of("discs").needs_support else (spare / 2, spare / 2)

    @property
    def gap(self) -> float:
        """The space for a washer between two discs."""
        return max(self.process.gap, 3 * self.process.end_float)

    @property
    def end_gap(self) -> float:
        """The space between an outer disc and the carrier's plate."""
        return self.gap + (self.weight.thickness + self.gap if self.weight else 0.0)

    @cached_property
    def pitch(self) -> float:
        return self.thickness + sum(self.hubs) + self.gap

    def station(self, j: int) -> tuple[float, float]:
        """Return the bottom and the top of disc j, with its hub."""
        return j * self.pitch - self.hubs[0], j * self.pitch + self.thickness + self.hubs[1]

    @cached_property
    def bottom(self) -> float:
        return self.station(0)[0] - self.end_gap

    @cached_property
    def top(self) -> float:
        return self.station(self.choices.discs - 1)[1] + self.end_gap

    def throw(self, j: int) -> complex:
        phase = self.choices.motion.phases[j]
        centre = cmath.rect(self.choices.gear.eccentricity, phase)
        return complex(round(centre.real, 12), round(centre.imag, 12))

    @property
    def washer_bore(self) -> float:
        """The inner radius of a washer that touches a disc bearing's outer ring, and no more."""
        ring = max(self.cams.mount.lip_radius, self.bearing.bore / 2 + self.process.gap)
        return self.choices.gear.eccentricity + (
            self.bearing.bore / 2 + self.process.gap if self.bearing.needle else ring
        )

    @property
    def bearing_slack(self) -> float:
        """How far a disc's bearing could creep in its bore, before a washer stopped it."""
        return self.thickness + sum(self.hubs) - self.cams.rows * self.bearing.width

    @property
    def driven_piece(self) -> ShaftPiece:
        """The piece that takes the input's torque."""
        z = self.set_screw.z if self.set_screw else self.pieces[0].bottom
        return next(piece for piece in self.pieces if piece.top > z)

    @cached_property
    def beam(self) -> Beam:
        """Plastic adds nothing to its core."""
        span = self.top - self.bottom + self.shaft_bearing.width
        if self.core:
            return Beam(material("c45"), self.core, self.passage, span)
        return Beam(material(self.material), self.shaft_bearing.bore, self.hole, span)

    def demands(self, force: float, moment: float, torque: float) -> Iterator[Demand]:
        """Dowels take the torque, and without a core the shear."""
        body, piece, beam = material(self.material), self.driven_piece.name, self.beam
        motor = self.choices.hardware.motor
        part = piece if not self.core else "motor_shaft" if motor else "input_shaft"
        yield shaft_demand(beam.body, beam.diameter, beam.bore, moment, torque, part)
        if self.set_screw:
            yield nut_demand(piece, self.set_screw, torque, body)
        if self.clamp and motor:
            yield clamp_demand(piece, self.clamp.size, motor.shaft, torque)
        if self.outrunner:
            yield from Grip(self.outrunner.hub).demands(torque)
        if self.dowels:
            push = torque / (2 * self.dowels.radius) + (0.0 if self.core else force / 2)
            pressure = 4 * push / (self.dowels.pin.diameter * self.dowels.grip)
            last = self.pieces[-1].name
            yield pressure_demand(last, "pressure under the dowels", pressure, body, steady=True)
