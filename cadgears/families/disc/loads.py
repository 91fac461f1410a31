"""What a torque does to the mesh. The user's own bearings and output pins are not rated."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cadgears.catalog.materials import Material
from cadgears.core.findings import below
from cadgears.core.results import Analysis, Figure, Force
from cadgears.design.keys import Duty
from cadgears.families.disc.layout import DiscLayout
from cadgears.geometry.numeric import Floats, bisect
from cadgears.mechanics.pinmesh import LoadedMesh, PinMesh, orbiting_radius
from cadgears.rating.demand import Demand, contact_demand
from cadgears.rating.loading import USUAL_SPEED

_TORQUES = (1e-9, 1e9)
"""N m; the rated torque is sought between these."""
_UNDER_LIMIT = 0.9999
"""Keeps the rated torque under the limit by more than the search's own error."""


@dataclass(frozen=True, eq=False)
class MeshLoads:
    """The load model of discs and a ring made of `body`. Torques are the output's, in N m."""

    layout: DiscLayout
    mesh: PinMesh
    body: Material

    def _load(self, torque: float) -> float:
        """Return the force along the orbit that this torque needs, in N."""
        return 1000 * torque / orbiting_radius(self.layout.gear)

    def _loaded(self, torque: float, speed: float = USUAL_SPEED) -> LoadedMesh:
        spin = speed * (1 + self.layout.motion.creep) * math.pi / 30_000
        return self.mesh.loaded(self._load(torque), spin * orbiting_radius(self.layout.gear))

    def demand(self, torque: float) -> Demand:
        """Return the greatest contact stress, beside what is allowed for the usual life."""
        part = self.layout.wheel_name(0) if self.layout.gear.side > 0 else "ring"
        return contact_demand(part, "lobes", float(self._loaded(torque).stresses.max()), self.body)

    def rated_torque(self) -> float:
        """Return the torque at which the lobes reach their allowed contact stress."""

        def excess(logarithm: Floats) -> float:
            return self.demand(math.exp(logarithm)).share - 1

        low, high = np.log(_TORQUES)
        return below(math.exp(bisect(excess, low, high, steps=20)) * _UNDER_LIMIT)

    def analysis(self, duty: Duty) -> Analysis:
        """Return the mesh's figures at the duty's torque, or at the rated torque without one."""
        rated = self.rated_torque()
        torque, speed = duty.torque or rated, duty.speed or USUAL_SPEED
        loaded, stress = self._loaded(torque, speed), self.demand(torque)
        power = torque * speed / abs(self.layout.motion.ratio) * math.pi / 30
        force = float(loaded.forces.max())
        figures = {
            "torque": Figure(torque, "N\u00b7m", "the duty's" if duty.torque else "as rated"),
            "speed": Figure(speed, "rpm", "the duty's" if duty.speed else "assumed"),
            "peak_pin_force": Figure(force, "N", "elastic contacts behind the clearance"),
            "peak_contact_stress": Figure(stress.value, "MPa", "Hertz line contact", stress.share),
            "friction_power": Figure(loaded.friction_power, "W", "the lobes slide on the pins"),
            "rated_torque": Figure(rated, "N\u00b7m", "the lobes at their allowed contact stress"),
        }
        if loaded.friction_power < power:
            left = 1 - loaded.friction_power / power
            figures["mesh_efficiency"] = Figure(left, "", "1 less friction over output power")
        note = "Only the mesh is rated. Bearings and output pins often give way before it."
        return Analysis(figures, notes=[note])

    def forces(self, torque: float, angle: float) -> Iterator[Force]:
        """Yield the mesh's pushes on each wheel while the input drives anticlockwise."""
        gear, motion = self.layout.gear, self.layout.motion
        throws = angle + np.array(motion.phases)
        # A hypo drive's pins ride on the wheels, which turn back and stand off centre.
        pins_orbit = gear.side < 0
        first = -throws * (1 + pins_orbit * motion.creep)
        phases = first[:, None] + math.tau * np.arange(gear.pins) / gear.pins
        flank, sizes = self.mesh.instant(phases, self._load(torque))
        vectors = (-sizes * flank.normal).reshape(phases.shape)
        points = flank.point.reshape(phases.shape) + pins_orbit * gear.eccentricity
        for j, throw in enumerate(throws):
            turn, name = cmath.rect(1, throw), self.layout.wheel_name(j)
            for at, vector in zip(points[j], vectors[j], strict=True):
                if abs(vector) > 0:
                    yield Force(name, complex(at * turn), complex(vector * turn))
