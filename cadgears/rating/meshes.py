"""What a pin mesh asks of its lobes, its pins and their sockets, and what gives behind it."""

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

    Dowels lie in sockets of the diameter `socket`. Other pins have 0.
    """

    lobes: Side
    pins: Side
    holder: Side
    socket: float = 0.0

    @property
    def _metal(self) -> bool:
        return self.lobes.body.metal and self.pins.body.metal

    def backing(self, gear: PinGear, depth: float, axle: float = 0.0) -> Backing:
        """Return what gives behind the mesh's contacts.

        The lobes are held `depth` behind their flanks. A roller's axle gives `axle` mm under
        1 N/mm. A pin's seat gives up to the next pin, and beyond that the whole ring turns.
        """
        reach = 2 * gear.touching_pin_radius
        seat = axle or seat_compliance(self.holder.body, gear.pin_radius, reach)
        shared = not (self._metal and self.holder.body.metal)
        return Backing(shear_modulus(self.lobes.body), depth, seat, shared)

    def stress(self, loaded: LoadedMesh) -> float:
        """Return the pressure that the flank is rated by.

        A cut corner is not modelled, so it is rated no better than the whole flank.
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
