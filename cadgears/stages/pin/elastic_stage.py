"""A pin stage as elastic bodies: what each is made of, and how far it deflects."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cadgears.catalog.materials import Material, material
from cadgears.core.intent import Group
from cadgears.mechanics.coupling import Coupling
from cadgears.mechanics.elastic import root_stiffness
from cadgears.mechanics.friction import Lubrication
from cadgears.mechanics.hertz import MaterialPair
from cadgears.mechanics.pinmesh import PinMesh, orbiting_radius
from cadgears.mechanics.webs import Webs
from cadgears.rating.meshes import Mates, Side
from cadgears.stages.pin.ring_pins import solid_radius
from cadgears.stages.pin.rollers import Roller
from cadgears.stages.pin.stage import Stage
from cadgears.stages.pin.supports import Supports


@dataclass(frozen=True, eq=False)
class ElasticStage:
    """A pin stage as elastic bodies: the part of its load model that no torque or speed changes."""

    stage: Stage
    supports: Supports
    lubrication: Lubrication

    @cached_property
    def body(self) -> Material:
        """The material of the discs."""
        return self._material("discs")

    @cached_property
    def _plate_material(self) -> Material:
        own = self.supports.plate_material
        return material(own) if own else self._material("carrier")

    def _material(self, group: Group | None) -> Material:
        return material(self.stage.process.of(group, working=True).material)

    @cached_property
    def _mates(self) -> Mates:
        """The parts that meet in the mesh: the lobes, the pins, and what holds the pins."""
        stage, style, roller = self.stage, self.stage.choices.pin_style, self.stage.ring_roller
        epi = stage.gear.side > 0
        wheel = Side(stage.wheel_name(0), self.body)
        lobes = wheel if epi else Side("ring", self._material("housing"))
        holder = Side("pin_wheel", material(stage.choices.pin_holder.material)) if epi else wheel
        pins = Side(
            "ring_pin", roller.surface(self._material(None)) if roller else material("steel")
        )
        socket = stage.pins.held if style == "dowel" else 0.0
        return Mates(lobes, holder if style == "integral" else pins, holder, socket)

    @cached_property
    def _output_axle_material(self) -> Material:
        """The material of the output pins, or of their axles if they have rollers."""
        integral = self.stage.choices.output_pin_style == "integral"
        return self._material("carrier") if integral else material("steel")

    @cached_property
    def _output_pin_material(self) -> Material:
        """The material that touches the discs' holes."""
        roller = self.stage.output.roller
        return roller.surface(self._material(None)) if roller else self._output_axle_material

    @cached_property
    def mesh(self) -> PinMesh:
        """The model of the contact between the lobes and the ring pins."""
        stage, style, roller = self.stage, self.stage.choices.pin_style, self.stage.ring_roller
        mates, gear = self._mates, stage.gear
        depth = abs(gear.root_radius - stage.output.radius) + gear.eccentricity
        return PinMesh(
            gear,
            self._contact_width(roller),
            stage.choices.discs,
            pair=MaterialPair.of(mates.lobes.body, mates.pins.body),
            lubrication=self.lubrication,
            rotating=style == "dowel" and not stage.bonded,
            axle=self._friction_share(roller),
            backing=mates.backing(gear, depth, self._axle_compliance),
        )

    @cached_property
    def _webs(self) -> Webs:
        """The webs: the material that is left between a disc's holes, its bore and its edge.

        A hole for a tie narrows the web between two output holes, and a window the inner one.
        """
        stage, output = self.stage, self.stage.output
        hole, bore = output.hole / 2, stage.crank.bearing.diameter / 2
        inner = output.radius - hole - bore
        if stage.windows:
            window_inside, window_outside = stage.windows
            inner -= window_outside - window_inside
        others = [(output.centres()[1], hole)]
        others += [(output.tie_centres()[0], output.ties.hole / 2)] if output.ties else []
        between = min(abs(at - output.radius) - hole - radius for at, radius in others)
        outer = solid_radius(stage.choices, stage.pins) - output.radius - hole
        return Webs(hole, bore, outer, inner, between, stage.gear.eccentricity)

    @property
    def _axle_compliance(self) -> float:
        """A ring roller's deflection in mm under 1 N/mm, on an axle that rests in both covers."""
        if not (roller := self.stage.ring_roller):
            return 0.0
        bottom, top = self.supports.axle_ends
        rigidity = material("steel").modulus * math.pi * roller.axle**4 / 64
        # A load at a and b from the ends of a beam of length L deflects it by (a b)^2 / (3 E I L).
        arms = np.mean([((z - bottom) * (top - z)) ** 2 for z in self._disc_middles])
        seat = root_stiffness(self._mates.holder.body, roller.axle, roller.axle, rigidity).shift
        bending = arms / (3 * rigidity * (top - bottom))
        seats = 0.5 / seat  # each cover takes half of the load
        return float(self._contact_width(roller) * (bending + seats))

    @cached_property
    def coupling(self) -> Coupling:
        """The model of the output pins in the discs' holes."""
        crank, output = self.stage.crank, self.stage.output
        section = (self._pin_diameter**4 - self.supports.pin_bore**4) / output.diameter**4
        pins = Coupling(
            output.count,
            output.radius,
            output.diameter,
            output.hole,
            gap=self.stage.process.hole_allowance / 2,
            width=self._contact_width(output.roller),
            span=crank.top - crank.bottom,
            stations=tuple(crank.top - middle for middle in self._disc_middles),
            pair=MaterialPair.of(self.body, self._output_pin_material),
            modulus=self._output_axle_material.modulus * section,
            far_ends=self.supports.far_ends,
        )
        root = root_stiffness(
            self._plate_material, output.axle, self.supports.pin_depth, pins.rigidity
        )
        return replace(pins, root=root)

    def _contact_width(self, roller: Roller | None) -> float:
        """Return the width over which a disc bears on a pin that may have a roller."""
        return min(self.stage.choices.thickness, roller.contact_width if roller else math.inf)

    def _friction_share(self, roller: Roller | None) -> float:
        """Return a pin's friction over that of a fixed pin: under 1 if it has a roller."""
        sliding = self.lubrication.constant or self.body.friction
        return roller.friction_share(sliding) if roller else 1.0

    @property
    def _pin_diameter(self) -> float:
        """The diameter of an output pin that bears the bending."""
        return self.supports.pin_core or self.stage.output.axle

    @cached_property
    def _disc_middles(self) -> list[float]:
        """The height of the middle of each disc."""
        return [(bottom + top) / 2 for bottom, top in self.stage.spans]

    @cached_property
    def _output_radius(self) -> float:
        """The pitch radius of the member that the output turns with."""
        gear = self.stage.gear
        return orbiting_radius(gear) + (gear.eccentricity if self.stage.motion.ring_output else 0)
