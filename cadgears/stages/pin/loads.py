"""The loads in a cycloidal drive, from the mesh through the output pins to the bearings."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from cadgears.catalog.materials import material
from cadgears.core.results import Force
from cadgears.geometry.numeric import cis
from cadgears.hardware.kit import HOUSING
from cadgears.mechanics.bedding import bedded_hole_stress
from cadgears.mechanics.elastic import ring_twist
from cadgears.mechanics.pinmesh import orbiting_radius
from cadgears.mechanics.statics import reactions
from cadgears.rating.demand import Demand, contact_demand, pin_demand, prying_demand
from cadgears.rating.loading import Loading
from cadgears.rating.meshes import rolled, web_demand
from cadgears.rating.shafts import bearing_load
from cadgears.rating.strength import layer_share
from cadgears.rating.structure import Support
from cadgears.stages.pin.crank_loads import shaft_reactions
from cadgears.stages.pin.elastic_stage import ElasticStage
from cadgears.stages.pin.motion import CARRIER, wheel_member

_LEAST_EFFICIENCY = 0.3
"""The input's torque is worked out with at least this efficiency, so that it stays finite where a
mesh locks."""


class _OutputPinLoads(NamedTuple):
    """What acts between the output pins and the discs' holes."""

    push: float
    """N; the mean force of all the pins together on one disc."""
    peak_force: float
    """N; the greatest on one pin."""
    hertz_stress: float
    """MPa, under that force."""
    rated_stress: float
    """MPa; the same for a metal disc. A plastic one beds in round the pin."""
    friction_power: float
    """W, in all of the discs."""
    twist: float
    """Radians; how far a disc turns against the carrier."""


@dataclass(frozen=True, eq=False)
class Loads(ElasticStage):
    """The load model of a pin stage. Call it with a torque and a speed for a `Loading`.

    The torque is the output's, in N m, and the speed the input's, in rpm. Inside, torques are in
    N mm. Each result passes through `judged`, which applies the design's duty to it.
    """

    judged: Callable[[Loading], Loading]

    def __call__(self, torque: float, speed: float) -> Loading:
        stage, gear, crank = self.stage, self.stage.gear, self.stage.crank
        motion, discs, structure = stage.motion, stage.choices.discs, self.supports.structure
        radius = orbiting_radius(gear)
        output = 1000 * torque

        # The mesh. The wheels turn against the shaft `spin` times as fast as the input does, and
        # so do their bearings and holes. `turning` is that speed in m/s for each mm of radius.
        spin = 1 if motion.ring_output else 1 + motion.creep
        turning = speed * spin * math.pi / 30_000
        mesh = self.mesh.loaded(output / self._output_radius, turning * radius)
        on_wheel, weights = mesh.on_wheel

        # The output pins.
        mean_torque = mesh.load * radius / discs
        peak_torque = float(-on_wheel.imag.min()) * radius
        pins = self._load_output_pins(mean_torque, peak_torque, turning)

        # The bearings.
        cam_forces = on_wheel + pins.push * on_wheel.imag * radius / mean_torque
        on_cam = np.abs(cam_forces)
        reaction, moment = self._on_shaft
        running = partial(bearing_load, weights=weights, speed=speed, per_turn=spin, torque=output)
        cams = running(
            "disc_bearing",
            crank.bearing,
            rows=crank.rows,
            sets=discs,
            loads=on_cam,
            seats=(self.body, crank.beam.body),
        )
        ends = running(
            "input_bearing",
            crank.shaft_bearing,
            rows=1,
            sets=2,
            loads=reaction * on_cam,
            seats=(self._plate_material, crank.beam.body),
        )
        on_mains = self._on_main_bearings(
            complex(weights @ on_wheel), complex(weights @ cam_forces)
        )
        mains = structure.bearing_load(on_mains, speed, motion.ratio, output)

        # Friction raises the forces that cause it, so this is closer than 1 / (1 + loss).
        power = torque * speed * math.pi / 30 / abs(motion.ratio)
        efficiency = max(0.0, 1 - mesh.friction_power / power)
        input_torque = output / abs(motion.ratio) / max(efficiency, _LEAST_EFFICIENCY)

        # The stresses.
        peak_on_cam, peak_on_pin = float(on_cam.max()), float(mesh.forces.max())
        as_beams = partial(self._pin_beam_demands, pins.peak_force, mean_torque)
        bending, *prying = as_beams(0.0)
        disc = stage.wheel_name(0)
        demands = [
            *self._mates.demands(mesh),
            contact_demand(disc, "holes", pins.rated_stress, self.body),
            web_demand(
                disc,
                self._webs,
                self.body,
                stage.choices.thickness,
                peak_on_pin,
                pins.peak_force,
                peak_on_cam,
            ),
            bending,
            *prying,
            *self._output_pin_demands(pins.peak_force, pins.rated_stress),
            *self._ring_roller_demands(peak_on_pin),
            *structure.demands(output, input_torque, on_mains),
            *crank.demands(peak_on_cam, moment * peak_on_cam, input_torque),
        ]

        # The twist.
        bodies = mesh.backing_give / self._output_radius + self._plate_twist(output)
        bodies += crank.beam.twist(moment * float(weights @ on_cam), output / motion.ratio, output)
        two_plates = self.supports.far_ends == "built in"
        found = Loading(
            torque,
            speed,
            power,
            meshes=[mesh],
            mesh_efficiency=efficiency,
            efficiency=efficiency / (1 + (pins.friction_power + cams.power + ends.power) / power),
            bearings=[cams, ends, mains],
            twist=(mesh.give + pins.twist * radius) / self._output_radius,
            own_demands=demands,
            figures={
                "peak_output_pin_force": pins.peak_force,
                "output_pin_bending_stress": bending.value,
                "output_hole_stress": pins.hertz_stress,
                "output_pin_friction_power": pins.friction_power,
            },
            body_twist=bodies + structure.twist(output),
            support=Support(
                structure, output, on_mains, 1 / abs(motion.ratio), as_beams if two_plates else None
            ),
        )
        return self.judged(found)

    def _load_output_pins(
        self, mean_torque: float, peak_torque: float, turning: float
    ) -> _OutputPinLoads:
        """Return what acts in the output holes, for these torques on one disc."""
        coupling, eccentricity = self.coupling, self.stage.gear.eccentricity
        forces, twist = coupling.forces(mean_torque)
        push = float(forces.sum(axis=-1).mean())
        peak = float(coupling.forces(peak_torque)[0].max())
        stress = self._hole_stress(peak)
        # A pin's force is half a sine wave. Weighted by itself, its mean is pi / 4 of its peak.
        friction = self.mesh.lubrication.coefficient(
            coupling.pair,
            self._hole_stress(math.pi / 4 * peak),
            coupling.contact_radius,
            turning * (coupling.diameter + eccentricity),
            turning * eccentricity,
        )
        share = self._friction_share(self.stage.output.roller)
        discs = self.stage.choices.discs
        return _OutputPinLoads(
            push=push,
            peak_force=peak,
            hertz_stress=stress,
            rated_stress=stress if self.body.metal else bedded_hole_stress(coupling, peak_torque),
            friction_power=discs * float(friction) * share * push * eccentricity * turning,
            twist=float(twist.mean()) + coupling.sway_twist(mean_torque),
        )

    @cached_property
    def _on_shaft(self) -> tuple[float, float]:
        """An input bearing's load and the shaft's bending moment, with 1 N on each cam."""
        return shaft_reactions(self.stage.crank, self._throws)

    @cached_property
    def _throws(self) -> Sequence[complex]:
        """The direction of each cam, as a unit vector."""
        return [cmath.rect(1, phase) for phase in self.stage.motion.phases]

    def _on_main_bearings(self, on_wheel: complex, on_cam: complex) -> list[float]:
        """Return the forces on the main bearings, from the mean forces on a wheel and on its cam.

        The meshes' forces reach the carrier. With a carrier of one plate, the rear input bearing
        sits in the base, and what that takes is subtracted.
        """
        crank = self.stage.crank
        places = list(zip(self._throws, self._disc_middles, strict=True))
        forces = [(on_wheel * throw, z) for throw, z in places]
        if self.supports.far_ends != "built in":
            half = crank.shaft_bearing.width / 2
            cams = [(on_cam * throw, z) for throw, z in places]
            rear = reactions(cams, crank.bottom - half, crank.top + half)[0]
            forces.append((-rear, crank.bottom - half))
        return self.supports.structure.across(forces)

    def _plate_twist(self, torque: float) -> float:
        """Return the twist of the carrier's front plate, from the pins' circle to the flange's."""
        structure = self.supports.structure
        radii = self.stage.output.radius, structure.flange.diameter / 2
        return torque * ring_twist(
            self._plate_material, *radii, structure.face - self.stage.crank.top
        )

    def _hole_stress(self, force: float) -> float:
        """Return the Hertz stress in an output hole under one pin's `force`."""
        coupling = self.coupling
        return float(coupling.pair.line_stress(force / coupling.width, coupling.contact_radius))

    @property
    def _output_pin_name(self) -> str:
        """The name of the part that is the output pins. Integral ones are part of a plate."""
        if self.stage.choices.output_pin_style != "integral":
            return "output_pin"
        return "input_carrier" if self.supports.far_ends == "built in" else "output_carrier"

    def _pin_beam_demands(self, force: float, torque: float, across: float) -> Iterator[Demand]:
        """Yield the output pins' bending stress, and then any pressure in their seats.

        `force` is the peak on one pin and `torque` the mean on one disc. The pins also pass a force
        `across` the axis, from one plate to the other.
        """
        supports, coupling, outside = self.supports, self.coupling, self._pin_diameter
        shear, moment = coupling.at_root(force, torque)
        shear += across / coupling.count
        moment += across / coupling.count * coupling.span / 2
        # The diameter of the solid pin that has the same section modulus.
        solid_diameter = outside * (1 - (supports.pin_bore / outside) ** 4) ** (1 / 3)
        peak_moment = max(moment, coupling.in_span(force, torque))
        rod = material(supports.pin_material)
        share = 1.0 if rod.metal else layer_share(self.stage.process.of("carrier"))
        yield pin_demand(self._output_pin_name, peak_moment, solid_diameter, rod, share)
        if depth := supports.pin_depth:
            axle = self.stage.output.axle
            yield prying_demand(
                "output_carrier",
                axle,
                depth,
                shear,
                moment,
                self._plate_material,
                supports.clamped_faces(axle),
            )

    def _output_pin_demands(self, force: float, pressure: float) -> Iterator[Demand]:
        """Yield the stresses in the output pins and their rollers.

        In each turn of the input, a hole rolls its roller by the length of the disc's orbit.
        """
        roller = self.stage.output.roller
        if roller:
            yield from roller.demands(
                "output_roller", force, math.tau * self.stage.gear.eccentricity
            )
        if self._output_pin_material != self.body:
            part = "output_roller" if roller else self._output_pin_name
            yield contact_demand(part, "pins", pressure, self._output_pin_material)

    def _ring_roller_demands(self, force: float) -> Iterator[Demand]:
        """Yield the stresses in the ring's rollers and their axles.

        An axle rests in both covers; the roller is taken not to stiffen it.
        """
        if roller := self.stage.ring_roller:
            bottom, top = self.supports.axle_ends
            lever = max((z - bottom) * (top - z) / (top - bottom) for z in self._disc_middles)
            lever *= 1 - self._contact_width(roller) / (2 * (top - bottom))
            yield pin_demand("roller_axle", force * lever, roller.axle, material("steel"))
            yield from roller.demands("ring_pin", force, rolled(self.stage.gear))

    def forces(self, torque: float, angle: float) -> Iterator[Force]:
        """Yield what acts on each wheel while the input drives anticlockwise, without friction."""
        gear = self.stage.gear
        poses = self.stage.motion(angle)
        wheels = [poses[wheel_member(j)] for j in range(self.stage.choices.discs)]
        holders = wheels if gear.side < 0 else [poses[HOUSING]] * len(wheels)
        throws = angle + np.array(self.stage.motion.phases)
        first = np.array([holder.angle for holder in holders]) - throws
        phases = first[:, None] + math.tau * np.arange(gear.pins) / gear.pins
        flank, forces = self.mesh.instant(phases, 1000 * torque / self._output_radius)
        vectors = (-forces * flank.normal).reshape(phases.shape)
        points = flank.point.reshape(phases.shape)
        for j, throw in enumerate(throws):
            turn, name = cmath.rect(1, throw), self.stage.wheel_name(j)
            # Points and forces are first found in the frame of the wheel's cam, with that on +X.
            acting = [
                (holders[j].centre / turn + at, vector)
                for at, vector in zip(points[j], vectors[j], strict=True)
            ]
            carried = -float(vectors[j].imag.sum()) * orbiting_radius(gear)
            if carried > 0:
                start, coupling = poses[CARRIER].angle - throw, self.coupling
                pushes = coupling.forces(carried, np.array([start]))[0][0]
                pins = coupling.radius * cis(
                    start + math.tau * np.arange(len(pushes)) / len(pushes)
                )
                acting += zip(pins - coupling.diameter / 2, -pushes, strict=True)
            acting.append((gear.eccentricity, -sum(vector for _, vector in acting)))
            for at, vector in acting:
                if abs(vector) > 0:
                    yield Force(name, complex(at * turn), complex(vector * turn))
