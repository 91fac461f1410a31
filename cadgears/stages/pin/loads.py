"""The loads in a cycloidal drive, from the mesh through the output pins to the bearings."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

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
from cadgears.stages.pin.supports import Supports as Supports

_LEAST_EFFICIENCY = 0.3
"""The input's torque is worked out with no less, so that it stays finite where a mesh locks."""


@dataclass(frozen=True, eq=False)
class Loads(ElasticStage):
    """The load model of a pin stage. Call it with a torque and a speed for a `Loading`.

    The result has passed through `judged`. Torques inside are in N mm.
    """

    judged: Callable[[Loading], Loading]

    def __call__(self, torque: float, speed: float) -> Loading:
        stage, gear, crank = self.stage, self.stage.gear, self.stage.crank
        motion, discs, body = stage.motion, stage.choices.discs, self.body
        radius, output = orbiting_radius(gear), 1000 * torque
        # The wheels turn against the shaft at `spin`, and so do the bearings and output holes.
        spin = 1 if motion.ring_output else 1 + motion.creep
        turning = speed * spin * math.pi / 30_000
        mesh = self.mesh.loaded(output / self._output_radius, turning * radius)
        on_wheel, weights = mesh.on_wheel

        mean, most = mesh.load * radius / discs, float(-on_wheel.imag.min()) * radius
        pins, twist = self.coupling.forces(mean)
        push = float(pins.sum(axis=-1).mean())
        peak = float(self.coupling.forces(most)[0].max())
        pressure = self._hole_stress(peak)
        rubbing = self.mesh.lubrication.coefficient(
            self.coupling.pair,
            self._hole_stress(math.pi / 4 * peak),
            self.coupling.contact_radius,
            turning * (self.coupling.diameter + gear.eccentricity),
            turning * gear.eccentricity,
        )

        cam_forces = on_wheel + push * on_wheel.imag * radius / mean
        on_cam = np.abs(cam_forces)
        reaction, moment = self._on_shaft
        running, shaft = (weights, speed, spin, output), crank.beam.body
        cams = bearing_load(
            "disc_bearing", crank.bearing, crank.rows, discs, on_cam, *running, (body, shaft)
        )
        seats = self._plates, shaft
        ends = bearing_load(
            "input_bearing", crank.shaft_bearing, 1, 2, reaction * on_cam, *running, seats
        )
        structure = self.supports.structure
        inner = self._on_main_bearings(complex(weights @ on_wheel), complex(weights @ cam_forces))
        mains = structure.bearing_load(inner, speed, motion.ratio, output)
        power = torque * speed * math.pi / 30 / abs(motion.ratio)
        # Friction raises the forces that cause it, so this is closer than 1 / (1 + loss).
        efficiency = max(0.0, 1 - mesh.friction_power / power)
        driving = output / abs(motion.ratio) / max(efficiency, _LEAST_EFFICIENCY)
        bedded = pressure if body.metal else bedded_hole_stress(self.coupling, most)
        posts = partial(self._post_demands, peak, mean)
        bent, *prying = posts(0.0)
        demands = [
            *self._mates.demands(mesh),
            contact_demand(self.stage.wheel_name(0), "holes", bedded, body),
            web_demand(
                stage.wheel_name(0),
                self._webs,
                body,
                stage.choices.thickness,
                float(mesh.forces.max()),
                peak,
                float(on_cam.max()),
            ),
            bent,
            *prying,
            *self._output_pin_demands(peak, bedded),
            *self._ring_roller_demands(float(mesh.forces.max())),
            *structure.demands(output, driving, inner),
            *crank.demands(float(on_cam.max()), moment * float(on_cam.max()), driving),
        ]
        in_holes = (
            discs
            * float(rubbing)
            * self._friction_share(stage.output.roller)
            * push
            * gear.eccentricity
            * turning
        )
        coupled = float(twist.mean()) + self.coupling.sway_twist(mean)
        bodies = mesh.backing_give / self._output_radius + self._plate_twist(output)
        bodies += crank.beam.twist(moment * float(weights @ on_cam), output / motion.ratio, output)
        two_plates = self.supports.far_ends == "built in"
        found = Loading(
            torque,
            speed,
            power,
            meshes=[mesh],
            mesh_efficiency=efficiency,
            efficiency=efficiency / (1 + (in_holes + cams.power + ends.power) / power),
            bearings=[cams, ends, mains],
            twist=(mesh.give + coupled * radius) / self._output_radius,
            own_demands=demands,
            figures={
                "peak_output_pin_force": peak,
                "output_pin_bending_stress": bent.value,
                "output_hole_stress": pressure,
                "output_pin_friction_power": in_holes,
            },
            body_twist=bodies + structure.twist(output),
            support=Support(
                structure, output, inner, 1 / abs(motion.ratio), posts if two_plates else None
            ),
        )
        return self.judged(found)

    @cached_property
    def _on_shaft(self) -> tuple[float, float]:
        """An input bearing's load and the shaft's bending moment, with 1 N on each cam."""
        return shaft_reactions(self.stage.crank, self._throws)

    @cached_property
    def _throws(self) -> Sequence[complex]:
        return [cmath.rect(1, phase) for phase in self.stage.motion.phases]

    def _on_main_bearings(self, on_wheel: complex, on_cam: complex) -> list[float]:
        """Return the forces on the main bearings.

        The meshes' forces reach the carrier, but for what a shaft's bearing in a base takes.
        """
        crank, places = self.stage.crank, list(zip(self._throws, self._middles, strict=True))
        forces = [(on_wheel * throw, z) for throw, z in places]
        if self.supports.far_ends != "built in":
            half = crank.shaft_bearing.width / 2
            cams = [(on_cam * throw, z) for throw, z in places]
            rear = reactions(cams, crank.bottom - half, crank.top + half)[0]
            forces.append((-rear, crank.bottom - half))
        return self.supports.structure.across(forces)

    def _plate_twist(self, torque: float) -> float:
        """Return the twist of the carrier's front plate.

        The carrier's front plate passes the torque from the pins' circle to the flange's.
        """
        structure = self.supports.structure
        radii = self.stage.output.radius, structure.flange.diameter / 2
        return torque * ring_twist(self._plates, *radii, structure.face - self.stage.crank.top)

    def _hole_stress(self, force: float) -> float:
        coupling = self.coupling
        return float(coupling.pair.line_stress(force / coupling.width, coupling.contact_radius))

    @property
    def _pins_part(self) -> str:
        """Integral output pins are part of a plate."""
        if self.stage.choices.output_pin_style != "integral":
            return "output_pin"
        return "input_carrier" if self.supports.far_ends == "built in" else "output_carrier"

    def _post_demands(self, force: float, torque: float, across: float) -> Iterator[Demand]:
        """Judge the output pins as beams, which also pass a force `across` between the plates."""
        supports, coupling, outside = self.supports, self.coupling, self._pin_section
        shear, moment = coupling.at_root(force, torque)
        shear += across / coupling.count
        moment += across / coupling.count * coupling.span / 2
        as_strong = outside * (1 - (supports.pin_bore / outside) ** 4) ** (1 / 3)
        most = max(moment, coupling.in_span(force, torque))
        rod = material(supports.pin_material)
        share = 1.0 if rod.metal else layer_share(self.stage.process.of("carrier"))
        yield pin_demand(self._pins_part, most, as_strong, rod, share)
        if depth := supports.pin_depth:
            axle = self.stage.output.axle
            yield prying_demand(
                "output_carrier",
                axle,
                depth,
                shear,
                moment,
                self._plates,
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
        if self._output_pins != self.body:
            part = "output_roller" if roller else self._pins_part
            yield contact_demand(part, "pins", pressure, self._output_pins)

    def _ring_roller_demands(self, force: float) -> Iterator[Demand]:
        """Yield the stresses in the ring's rollers and their axles.

        An axle rests in both covers; the roller is taken not to stiffen it.
        """
        if roller := self.stage.ring_roller:
            bottom, top = self.supports.axle_ends
            lever = max((z - bottom) * (top - z) / (top - bottom) for z in self._middles)
            lever *= 1 - self._width(roller) / (2 * (top - bottom))
            yield pin_demand("roller_axle", force * lever, roller.axle, material("steel"))
            yield from roller.demands("ring_pin", force, rolled(self.stage.gear))

    def forces(self, torque: float, angle: float) -> Iterator[Force]:
        """Yield what acts on each wheel while the input drives anticlockwise, without friction."""
        gear, poses = self.stage.gear, self.stage.motion(angle)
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
            acting = [
                (holders[j].centre / turn + at, v)
                for at, v in zip(points[j], vectors[j], strict=True)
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
