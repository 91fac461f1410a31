"""What a torque does to a gearbox: the figures that every family works out, and its rating."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from cadgears.catalog.materials import Material, material
from cadgears.core.intent import Group
from cadgears.design.base import Design
from cadgears.design.derived import material_of
from cadgears.geometry.pingear import PinGear
from cadgears.mechanics.friction import Lubrication
from cadgears.mechanics.hertz import MaterialPair
from cadgears.mechanics.pinmesh import LoadedMesh, PinMesh
from cadgears.rating.demand import Demand
from cadgears.rating.shafts import BearingLoad
from cadgears.rating.strength import USUAL_SPEED as USUAL_SPEED
from cadgears.rating.strength import Life
from cadgears.rating.structure import Outside, Support

_UNDER_LIMIT = 1e-5
"""The share by which a rating is lowered before rounding. It exceeds the search's error."""


@dataclass(frozen=True, eq=False)
class Loading:
    """The forces, losses and stresses in a gearbox at `torque` N m out and `speed` rpm in.

    `power` is the output power in W. `twist` is the output's twist from the contacts and pins, and
    `body_twist` that from the bodies behind them, in radians. `own_demands` are the demands on all
    but the bearings. `figures` are particular to the family. `service` is the life that the limits
    are worked out for.
    """

    torque: float
    speed: float
    power: float
    meshes: Sequence[LoadedMesh]
    mesh_efficiency: float
    efficiency: float
    bearings: Sequence[BearingLoad]
    twist: float
    own_demands: Sequence[Demand]
    figures: Mapping[str, float]
    body_twist: float = 0.0
    support: Support | None = None
    service: Life = field(default_factory=Life)
    peak_in: Life | None = None
    """For a short peak, the service life in which it occurs; the momentary limits then apply."""

    def lasting(self, life: Life) -> "Loading":
        """Return the same loading, judged for this life."""
        return replace(self, service=life, peak_in=None)

    def as_peak(self, life: Life) -> "Loading":
        """Return this loading as a short peak during a `life`. A peak does not warm the drive."""
        return replace(self, peak_in=life)

    @cached_property
    def demands(self) -> list[Demand]:
        """Every stress and force, the bearings' included, with its limit."""
        found = [*self.own_demands, *(d for bearing in self.bearings for d in bearing.demands)]
        if self.peak_in is None:
            return [demand.lasting(self.service) for demand in found]
        found = [demand.lasting(self.peak_in) for demand in found if not demand.wears_out]
        return [replace(demand, allowed=demand.momentary_limit) for demand in found]

    def under(self, outside: Outside) -> list[Demand]:
        """Return the demands on the bearings and joints, with the `outside` loads added."""
        found = self.support.demands(outside) if self.support else ()
        return [demand.lasting(self.service) for demand in found]

    @property
    def whole_twist(self) -> float:
        """The output's twist from all causes, in radians."""
        in_bearings = sum(bearing.twist + bearing.seat_twist for bearing in self.bearings)
        return self.twist + self.body_twist + in_bearings

    @property
    def worst(self) -> Demand:
        """The demand that is nearest to its limit, or furthest over it."""
        return max(self.demands, key=lambda demand: demand.share)

    @property
    def shortest_lived(self) -> BearingLoad:
        return min(self.bearings, key=lambda bearing: bearing.life)

    @property
    def life(self) -> float:
        """The shortest life of a bearing, in hours."""
        return self.shortest_lived.life

    @property
    def friction_power(self) -> float:
        return sum(mesh.friction_power for mesh in self.meshes)

    @property
    def peak_force(self) -> float:
        return max(float(mesh.forces.max()) for mesh in self.meshes)

    @property
    def peak_stress(self) -> float:
        return max(float(mesh.stresses.max()) for mesh in self.meshes)


Model = Callable[[float, float], Loading]
"""A gearbox's loading at a torque and a speed."""


def rated_torque(rated: Loading) -> float:
    """Return the torque of a rated loading as it is published, in N m."""
    return rounded_down(rated.torque)


def rounded_down(limit: float) -> float:
    """Round a limit down to three significant digits, so that the rounded value is still safe."""
    if limit <= 0:
        return 0.0
    limit *= 1 - _UNDER_LIMIT
    step = 10.0 ** (math.floor(math.log10(limit)) - 2)
    return float(f"{math.floor(limit / step) * step:.3g}")


def lubrication_of(design: Design, *mates: Group) -> Lubrication:
    """Return the design's lubrication: oil on metal, and grease on plastic.

    The softest of the discs and their `mates` decides.
    """
    groups: list[Group] = ["discs", *mates]
    body = min((material_of(design, group) for group in groups), key=lambda one: one.hardness)
    constant = design.duty.friction
    if constant is None and not body.metal:
        constant = body.friction
    return Lubrication(constant, body.metal, body.hardness)


def pin_mesh(
    gear: PinGear,
    width: float,
    wheels: int,
    body: Material,
    lubrication: Lubrication,
    pins: str,
    axle: float = 1.0,
) -> PinMesh:
    """Return the elastic model of a pin mesh, whose lobes are made of `body`.

    `pins` is a pin style, or "bonded" for dowels that cannot turn.
    """
    pair = MaterialPair.of(body, material("steel") if pins in ("dowel", "bonded") else body)
    return PinMesh(gear, width, wheels, pair, lubrication, rotating=pins == "dowel", axle=axle)


def mesh_of(
    design: Design, gear: PinGear, width: float, wheels: int, pins: str, axle: float = 1.0
) -> PinMesh:
    """Return the `pin_mesh` of wheels in the design's own material."""
    return pin_mesh(
        gear,
        width,
        wheels,
        body=material_of(design),
        lubrication=lubrication_of(design),
        pins=pins,
        axle=axle,
    )
