"""The demands on a pin mesh's lobes, pins and sockets, and the elasticity behind its contacts."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from cadgears.catalog.materials import Material
from cadgears.geometry.pingear import PinGear
from cadgears.mechanics.bedding import bedded_stress
from cadgears.mechanics.elastic import seat_compliance, shear_modulus
from cadgears.mechanics.pinmesh import Backing, LoadedMesh
from cadgears.mechanics.webs import Webs
from cadgears.rating.demand import Demand, contact_demand, socket_demand
from cadgears.rating.strength import BulkStrength


@dataclass(frozen=True)
class Side:
    """A part of a mesh, by its name and material."""

    part: str
    body: Material


@dataclass(frozen=True)
class Mates:
    """The three parts of a mesh: the `lobes`, the `pins`, and the `holder` of those pins.

    `socket` is the diameter of the sockets that dowels lie in; 0 for other pins.
    """

    lobes: Side
    pins: Side
    holder: Side
    socket: float = 0.0

    @property
    def _metal(self) -> bool:
        return self.lobes.body.metal and self.pins.body.metal

    def backing(self, gear: PinGear, depth: float, axle: float = 0.0) -> Backing:
        """Return the elasticity of the bodies behind the mesh's contacts.

        The lobes are held `depth` mm behind their flanks. `axle` is the deflection of a roller's
        axle, in mm under 1 N/mm. Without one, a pin's seat deflects as far out as the next pin;
        beyond that the ring turns as a whole.
        """
        reach = 2 * gear.touching_pin_radius
        seat = axle or seat_compliance(self.holder.body, gear.pin_radius, reach)
        shared = not (self._metal and self.holder.body.metal)
        return Backing(shear_modulus(self.lobes.body), depth, seat, shared)

    def stress(self, loaded: LoadedMesh) -> float:
        """Return the contact pressure in MPa that the flank is rated by, after bedding in.

        The corner of a trimmed flank is not modelled, so such a flank is rated no better than an
        untrimmed one.
        """
        metal, mesh = self._metal, loaded.mesh
        found = bedded_stress(loaded, metal)
        if mesh.gear.bears_on_corners:
            full = replace(mesh, gear=replace(mesh.gear, active=math.pi))
            return max(found, bedded_stress(full.loaded(loaded.load, loaded.pitch_speed), metal))
        return found

    def demands(self, loaded: LoadedMesh) -> Iterator[Demand]:
        """Yield the contact stresses on lobes and pins, and the pressure in the sockets."""
        stress, lobes, pins, holder = self.stress(loaded), self.lobes, self.pins, self.holder
        yield contact_demand(lobes.part, "lobes", stress, lobes.body)
        if pins.body != lobes.body:
            yield contact_demand(pins.part, "pins", stress, pins.body)
        if self.socket:
            force = float(loaded.forces.max())
            yield socket_demand(holder.part, force, self.socket, loaded.mesh.width, holder.body)


def rolled(gear: PinGear) -> float:
    """Return the mm that a ring roller rolls in a turn of the input: about one lobe's pitch."""
    return math.tau * gear.radius / gear.lobes


def web_demand(part: str, webs: Webs, body: Material, thickness: float, *forces: float) -> Demand:
    """Return the stress in the webs of a disc.

    `forces` are the largest on a lobe, in a hole and in the bore. Each comes once in a turn.
    """
    stress = float(webs.stress(*(force / thickness for force in forces)))
    return Demand.on(part, "stress in the webs", stress, BulkStrength(body), where="webs")
