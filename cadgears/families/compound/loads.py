"""The loads in a compound drive.

Both meshes carry about the output's torque at about the input's speed over their lobes, so much
more power goes round between them than leaves by the output.
"""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cadgears.catalog.materials import Material, material
from cadgears.core.intent import Group
from cadgears.core.results import Force
from cadgears.families.compound.layout import CompoundLayout
from cadgears.families.compound.rings import PinRing
from cadgears.mechanics.elastic import root_stiffness
from cadgears.mechanics.friction import Lubrication
from cadgears.mechanics.hertz import MaterialPair
from cadgears.mechanics.pinmesh import LoadedMesh, PinMesh, orbiting_radius
from cadgears.mechanics.statics import reactions
from cadgears.mechanics.webs import Webs
from cadgears.rating.demand import Demand, dowel_demands
from cadgears.rating.loading import Loading, pin_mesh
from cadgears.rating.meshes import Mates, Side, rolled, web_demand
from cadgears.rating.shafts import BearingLoad, bearing_load, merged_loads
from cadgears.rating.structure import Support
from cadgears.stages.pin.crank_loads import shaft_reactions

_LEAST_EFFICIENCY = 0.02
"""The least efficiency used to find the input torque, which keeps that finite if a drive locks."""


class _ShaftLoads(NamedTuple):
    """The loads on the eccentric shaft, in N and N mm. `on_cams` and `moment` are means."""

    bearings: list[BearingLoad]
    on_cams: list[complex]
    peak_cam_force: float
    moment: float
    peak_moment: float


@dataclass(frozen=True, eq=False)
class CompoundLoads:
    """The load model of a compound drive. Call it with a torque and a speed for a `Loading`.

    Torques inside are in N mm.
    """

    layout: CompoundLayout
    body: Material
    lubrication: Lubrication
    judged: Callable[[Loading], Loading]

    @property
    def ratio(self) -> float:
        return self.layout.motion.ratio

    @cached_property
    def meshes(self) -> list[PinMesh]:
        return [self._mesh(*each) for each in zip(self._rings, self._mates, strict=True)]

    @property
    def _rings(self) -> tuple[PinRing, PinRing]:
        return self.layout.fixed, self.layout.turning

    def _mesh(self, ring: PinRing, mates: Mates) -> PinMesh:
        style, roller, gear = self.layout.pin_style, ring.roller, ring.gear
        mesh = pin_mesh(gear, ring.thickness, 1, self.body, self.lubrication, style)
        depth = gear.root_radius - self.layout.links.radius + gear.eccentricity
        backing = mates.backing(gear, depth, self._axle_give(ring))
        mesh = replace(mesh, pair=MaterialPair.of(self.body, mates.pins.body), backing=backing)
        if not roller:
            return mesh
        return replace(
            mesh,
            width=min(ring.thickness, roller.contact_width),
            axle=roller.friction_share(self.lubrication.constant or self.body.friction),
        )

    def _material(self, group: Group | None) -> Material:
        return material(self.layout.process.of(group, working=True).material)

    @cached_property
    def _mates(self) -> list[Mates]:
        """For each mesh, the parts that touch and their materials."""
        names = (("disc_1", "ring_pin", "pin_wheel"), ("disc_2", "output_pin", "output_wheel"))
        found = []
        for ring, (disc, pin, wheel) in zip(self._rings, names, strict=True):
            pins = holder = Side(wheel, material(ring.material))
            if ring.roller:
                pins = Side(pin, ring.roller.surface(self._material(None)))
            elif ring.dowel:
                pins = Side(pin, material("steel"))
            socket = ring.pins.held if ring.dowel and not ring.roller else 0.0
            found.append(Mates(Side(disc, self.body), pins, holder, socket))
        return found

    @staticmethod
    def _axle_give(ring: PinRing) -> float:
        """Return a roller's deflection in mm under 1 N/mm, from the bending of its axle."""
        if not (ring.roller and ring.dowel):
            return 0.0
        holder, arm = material(ring.material), ring.height - ring.thickness / 2
        give = _pin_compliance(holder, ring.dowel.diameter, ring.grip, arm)
        return give * min(ring.thickness, ring.roller.contact_width)

    def _web_demands(self, meshes: Sequence[LoadedMesh], shear: float) -> Iterator[Demand]:
        """Yield the stresses in the discs' webs.

        The dowels that join the discs stand in holes, each with that `shear`.
        """
        links, bore = self.layout.links, self.layout.crank.bearing.diameter / 2
        hole = links.dowel.diameter / 2
        inner = links.radius - hole - bore
        between = abs(links.centres[1] - links.centres[0]) - 2 * hole
        for mesh, ring, mates in zip(meshes, self._rings, self._mates, strict=True):
            outer = ring.gear.root_radius - links.radius - hole
            webs = Webs(hole, bore, outer, inner, between, ring.gear.eccentricity)
            forces = float(mesh.forces.max()), shear, float(np.abs(mesh.on_wheel[0]).max())
            yield web_demand(mates.lobes.part, webs, self.body, ring.thickness, *forces)

    def _roller_demands(self, meshes: Sequence[LoadedMesh]) -> Iterator[Demand]:
        """Yield the stresses in the rollers and their axles.

        An axle is a cantilever, loaded in the middle of its disc.
        """
        rings = (
            (self.layout.fixed, "ring_pin", "input_cover"),
            (self.layout.turning, "output_pin", "output_wheel"),
        )
        for mesh, (ring, name, holder) in zip(meshes, rings, strict=True):
            if ring.roller and ring.dowel:
                force = float(mesh.forces.max())
                moment = force * (ring.height - ring.thickness / 2)
                yield from ring.roller.demands(name, force, rolled(ring.gear))
                yield from dowel_demands(
                    f"{name}_axle",
                    holder,
                    ring.dowel,
                    depth=ring.grip,
                    shear=force,
                    moment=moment,
                    body=material(ring.material),
                )

    @property
    def senses(self) -> tuple[int, int]:
        """Each mesh's direction of load: +1 if it holds the discs back, and -1 for the other."""
        return (-1, 1) if self.ratio > 0 else (1, -1)

    def _torque_between_discs(self, torque: float) -> float:
        """Return what the links pass on, in N mm, for an output `torque` in N m."""
        return 1000 * torque * self.layout.motion.output_gain

    def __call__(self, torque: float, speed: float) -> Loading:
        """Return the loading at an output `torque` in N m and an input `speed` in rpm."""
        crank, links = self.layout.crank, self.layout.links
        output, body = 1000 * torque, self.body
        carried = self._torque_between_discs(torque)
        radii = [orbiting_radius(mesh.gear) for mesh in self.meshes]
        meshes = [
            mesh.loaded(carried / radius, speed * self._disc_spin * math.pi / 30_000 * radius)
            for mesh, radius in zip(self.meshes, radii, strict=True)
        ]
        power = torque * speed * math.pi / 30 / abs(self.ratio)
        # The input supplies the output power, the meshes' friction and the bearings' losses.
        mesh_input = power + _mesh_friction_power(meshes[0], meshes[1], self.senses[1])

        shaft = self._shaft_loads(meshes, speed, output)
        structure, inner = self.layout.structure, self._on_main_bearings(shaft.on_cams)
        mains = structure.bearing_load(inner, speed=speed, ratio=self.ratio, torque=output)
        bearings = [*shaft.bearings, mains]
        efficiency = power / (mesh_input + sum(bearing.power for bearing in bearings))

        shear = carried / (links.count * links.radius)
        input_torque = output / abs(self.ratio) / max(efficiency, _LEAST_EFFICIENCY)
        arm = crank.gap / 2
        demands = [
            *self._mates[0].demands(meshes[0]),
            *self._mates[1].demands(meshes[1]),
            *dowel_demands(
                "disc_pin",
                "disc_1",
                links.dowel,
                depth=links.depth,
                shear=shear,
                moment=shear * arm,
                body=body,
            ),
            *self._web_demands(meshes, shear),
            *self._roller_demands(meshes),
            *structure.demands(output, input_torque, inner),
            *crank.demands(shaft.peak_cam_force, shaft.peak_moment, input_torque),
        ]
        # The twist of the bodies, by virtual work: what backs the meshes, then the links.
        work = sum(mesh.backing_travel * mesh.load for mesh in meshes)
        work += (
            2
            * links.count
            * shear**2
            * _pin_compliance(body, links.dowel.diameter, links.depth, arm)
        )
        shaft_twist = crank.beam.twist(shaft.moment, output / self.ratio, output) + structure.twist(
            output
        )
        found = Loading(
            torque,
            speed,
            power,
            meshes,
            mesh_efficiency=power / mesh_input,
            efficiency=efficiency,
            bearings=bearings,
            twist=sum(mesh.elastic_travel * mesh.load for mesh in meshes) / output,
            own_demands=demands,
            figures={"disc_pin_force": shear},
            body_twist=work / output + shaft_twist,
            support=Support(structure, output, inner, 1 / abs(self.ratio)),
        )
        return self.judged(found)

    def _shaft_loads(
        self, meshes: Sequence[LoadedMesh], speed: float, torque: float
    ) -> _ShaftLoads:
        """Return what the meshes do to the shaft, at a `torque` on the output.

        Each disc's bearing lies in the plane of its mesh, and so takes that mesh's force.
        """
        crank, shaft = self.layout.crank, self.layout.crank.beam.body
        disc_bearings, means = [], []
        for mesh, sense in zip(meshes, self.senses, strict=True):
            forces, weights = mesh.on_wheel
            loads = np.abs(forces)
            disc_bearings.append(
                bearing_load(
                    "disc_bearing",
                    crank.bearing,
                    rows=crank.rows,
                    sets=1,
                    loads=loads,
                    weights=weights,
                    speed=speed,
                    per_turn=self._disc_spin,
                    torque=torque,
                    seats=(self.body, shaft),
                )
            )
            means.append(complex(weights @ forces.real, sense * weights @ forces.imag))
        reaction, moment = shaft_reactions(crank, means)
        # The reactions are taken to vary through a cycle as the second mesh's force does.
        swing = loads / abs(means[-1])
        input_bearings = bearing_load(
            "input_bearing",
            crank.shaft_bearing,
            rows=1,
            sets=2,
            loads=reaction * swing,
            weights=weights,
            speed=speed,
            per_turn=1,
            torque=torque,
            seats=(material(self.layout.turning.material), shaft),
        )
        return _ShaftLoads(
            bearings=[merged_loads(disc_bearings), input_bearings],
            on_cams=means,
            peak_cam_force=max(float(np.abs(mesh.on_wheel[0]).max()) for mesh in meshes),
            moment=moment,
            peak_moment=moment * float(swing.max()),
        )

    @property
    def _disc_spin(self) -> float:
        """The turns of the shaft within the discs, in one turn of the input."""
        return 1 + 1 / self.layout.motion.first.lobes

    def _on_main_bearings(self, on_discs: Sequence[complex]) -> list[float]:
        """Return the forces on the main bearings.

        The output ring bears its mesh's force, and its hub the shaft's front bearing.
        """
        crank, half = self.layout.crank, self.layout.crank.shaft_bearing.width / 2
        cams = [(force, j * crank.pitch + crank.thickness / 2) for j, force in enumerate(on_discs)]
        front = reactions(cams, crank.bottom - half, crank.top + half)[1]
        return self.layout.structure.across([(-cams[1][0], cams[1][1]), (front, crank.top + half)])

    def forces(self, torque: float, angle: float) -> Iterator[Force]:
        """Yield what acts on each disc while the input drives anticlockwise, without friction."""
        turn, links = cmath.rect(1, angle), self.layout.links
        carried, centre = self._torque_between_discs(torque), self.layout.crank.eccentricity * turn
        rings = (0.0, angle / self.ratio)
        for j, (mesh, sense, ring) in enumerate(zip(self.meshes, self.senses, rings, strict=True)):
            name, pins = f"disc_{j + 1}", mesh.gear.pins
            phases = sense * (ring - angle + math.tau * np.arange(pins) / pins)
            flank, forces = mesh.instant(phases, carried / orbiting_radius(mesh.gear))
            points, vectors = (
                turn * (values.real + 1j * sense * values.imag)[forces > 0]
                for values in (flank.point, -forces * flank.normal)
            )
            for at, vector in zip(points, vectors, strict=True):
                yield Force(name, complex(at), complex(vector))
            yield Force(name, centre, -complex(vectors.sum()))
            for link in links.centres:
                arm = link * cmath.rect(1, -angle / self.layout.motion.first.lobes)
                push = 1j * sense * arm * carried / (links.count * links.radius**2)
                yield Force(name, centre + arm, push)


def _pin_compliance(holder: Material, diameter: float, depth: float, arm: float) -> float:
    """Return a steel pin's deflection in mm under 1 N that acts `arm` mm outside its hole."""
    rigidity = material("steel").modulus * math.pi * diameter**4 / 64
    tilting, shifting = root_stiffness(holder, diameter, depth, rigidity)
    return arm**3 / (3 * rigidity) + arm**2 / tilting + 1 / shifting


def _mesh_friction_power(first: LoadedMesh, second: LoadedMesh, sense: int) -> float:
    """Return the friction power of both meshes in W; infinite if they lock.

    Friction adds to the forces of the mesh that holds the discs back, and eases the other's.
    `sense` is the second's.
    """
    on_disc, on_output = (1 - sense * drag for drag in second.drags)
    on_first = 1 + sense * first.drags[0]
    if min(on_disc, on_output, on_first) <= 0:
        return math.inf
    return (second.friction_power + first.friction_power * on_disc / on_first) / on_output
