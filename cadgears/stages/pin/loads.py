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
from cadgears.geometry.numeric import Points, cis
from cadgears.hardware.kit import HOUSING
from cadgears.mechanics.bedding import bedded_hole_stress
from cadgears.mechanics.elastic import ring_twist
from cadgears.mechanics.pinmesh import LoadedMesh, orbiting_radius
from cadgears.mechanics.statics import reactions
from cadgears.rating.demand import Demand, contact_demand, pin_demand, prying_demand
from cadgears.rating.loading import Loading
from cadgears.rating.meshes import rolled, web_demand
from cadgears.rating.shafts import BearingLoad, bearing_load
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
    """N; the greatest force on one pin."""
    hertz_stress: float
    """MPa; the Hertz stress under the `peak_force`."""
    rated_stress: float
    """MPa; the stress that is rated. It is the Hertz stress in a metal disc; for a plastic disc it
    allows for the hole bedding in round the pin."""
    friction_power: float
    """W; the friction loss in the holes of all the discs."""
    twist: float
    """Radians; how far a disc turns against the carrier."""


class _Bearings(NamedTuple):
    """The loads and lives of a stage's bearings, and the forces that they come from."""

    cams: BearingLoad
    inputs: BearingLoad
    mains: BearingLoad
    peak_on_cam: float
    """N; the greatest force on one cam."""
    mean_on_cam: float
    """N; the mean force on one cam over a cycle."""
    on_mains: list[float]
    """N; the radial force on each main bearing."""


@dataclass(frozen=True, eq=False)
class Loads(ElasticStage):
    """The load model of a pin stage. Call it with a torque and a speed for a `Loading`.

    The torque is the output's, in N m, and the speed the input's, in rpm. Inside, torques are in
    N mm. Each result passes through `judged`, which applies the design's duty to it.
    """

    judged: Callable[[Loading], Loading]

    def __call__(self, torque: float, speed: float) -> Loading:
        stage, structure = self.stage, self.supports.structure
        ratio, radius = abs(stage.motion.ratio), orbiting_radius(stage.gear)
        output = 1000 * torque

        # `turning` is the wheels' speed against the shaft, in m/s for each mm of radius.
        turning = speed * self._spin * math.pi / 30_000
        mesh = self.mesh.loaded(output / self._output_radius, turning * radius)
        # The output pins react the mesh's torque on a wheel, and its cam bears the forces of both.
        on_wheel, _ = mesh.on_wheel
        mean_torque = mesh.load * radius / stage.choices.discs
        peak_torque = float(-on_wheel.imag.min()) * radius
        pins = self._load_output_pins(mean_torque, peak_torque, turning)
        cam_forces = on_wheel + pins.push * on_wheel.imag * radius / mean_torque
        bearings = self._load_bearings(mesh, cam_forces, speed, output)

        # Friction raises the forces that cause it, so this is closer than 1 / (1 + loss).
        power = torque * speed * math.pi / 30 / ratio
        efficiency = max(0.0, 1 - mesh.friction_power / power)
        other_losses = pins.friction_power + bearings.cams.power + bearings.inputs.power
        input_torque = output / ratio / max(efficiency, _LEAST_EFFICIENCY)

        as_beams = partial(self._pin_beam_demands, pins.peak_force, mean_torque)
        bending, *prying = as_beams(0.0)
        peak_on_cam, (_, moment) = bearings.peak_on_cam, self._on_shaft
        peak_on_pin = float(mesh.forces.max())
        demands = [
            *self._mates.demands(mesh),
            *self._disc_demands(pins, peak_on_pin, peak_on_cam),
            bending,
            *prying,
            *self._output_pin_demands(pins.peak_force, pins.rated_stress),
            *self._ring_roller_demands(peak_on_pin),
            *structure.demands(output, input_torque, bearings.on_mains),
            *stage.crank.demands(peak_on_cam, moment * peak_on_cam, input_torque),
        ]
        posts = as_beams if self.supports.far_ends == "built in" else None
        found = Loading(
            torque,
            speed,
            power,
            meshes=[mesh],
            mesh_efficiency=efficiency,
            efficiency=efficiency / (1 + other_losses / power),
            bearings=[bearings.cams, bearings.inputs, bearings.mains],
            twist=(mesh.elastic_travel + pins.twist * radius) / self._output_radius,
            own_demands=demands,
            figures={
                "peak_output_pin_force": pins.peak_force,
                "output_pin_bending_stress": bending.value,
                "output_hole_stress": pins.hertz_stress,
                "output_pin_friction_power": pins.friction_power,
            },
            body_twist=self._body_twist(mesh, bearings.mean_on_cam, output),
            support=Support(structure, output, bearings.on_mains, 1 / ratio, posts),
        )
        return self.judged(found)

    @cached_property
    def _spin(self) -> float:
        """The turns of a disc's bearing, wheel against shaft, for each turn of the input."""
        motion = self.stage.motion
        return 1 if motion.ring_output else 1 + motion.creep

    def _load_bearings(
        self, mesh: LoadedMesh, cam_forces: Points, speed: float, torque: float
    ) -> _Bearings:
        """Return the bearings' loads, from the forces on a cam through a cycle of the `mesh`."""
        stage, crank = self.stage, self.stage.crank
        on_wheel, weights = mesh.on_wheel
        on_cam = np.abs(cam_forces)
        reaction, _ = self._on_shaft
        running = partial(
            bearing_load, weights=weights, speed=speed, per_turn=self._spin, torque=torque
        )
        cams = running(
            "disc_bearing",
            crank.bearing,
            rows=crank.rows,
            sets=stage.choices.discs,
            loads=on_cam,
            seats=(self.body, crank.beam.body),
        )
        inputs = running(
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
        mains = self.supports.structure.bearing_load(
            on_mains, speed=speed, ratio=stage.motion.ratio, torque=torque
        )
        return _Bearings(
            cams=cams,
            inputs=inputs,
            mains=mains,
            peak_on_cam=float(on_cam.max()),
            mean_on_cam=float(weights @ on_cam),
            on_mains=on_mains,
        )

    def _disc_demands(
        self, pins: _OutputPinLoads, peak_on_pin: float, peak_on_cam: float
    ) -> tuple[Demand, Demand]:
        """Return the stresses in a disc's holes, and in the webs between them."""
        disc, thickness = self.stage.wheel_name(0), self.stage.choices.thickness
        return (
            contact_demand(disc, "holes", pins.rated_stress, self.body),
            web_demand(
                disc, self._webs, self.body, thickness, peak_on_pin, pins.peak_force, peak_on_cam
            ),
        )

    def _body_twist(self, mesh: LoadedMesh, mean_on_cam: float, torque: float) -> float:
        """Return the output's twist from all but the contacts, the output pins and the bearings."""
        stage, (_, moment) = self.stage, self._on_shaft
        twist = mesh.backing_travel / self._output_radius + self._plate_twist(torque)
        twist += stage.crank.beam.twist(moment * mean_on_cam, torque / stage.motion.ratio, torque)
        return twist + self.supports.structure.twist(torque)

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

        The forces of all the meshes pass into the carrier. If the carrier has only one plate, the
        rear input bearing sits in the housing's base, so its reaction is subtracted.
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
        """Yield the forces on each wheel at the input `angle`, for an output `torque` in N m.

        They come from the ring pins, the output pins and the cam. The input drives anticlockwise,
        and there is no friction.
        """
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
