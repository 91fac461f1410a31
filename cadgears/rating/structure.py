"""The ratings of a gearbox's main bearings, bolted joints and input coupling.

Every enclosure describes itself as a `Structure`. Heights are in mm, and torques in N mm.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.materials import Material, material
from cadgears.catalog.processes import Process
from cadgears.core.intent import Group
from cadgears.hardware.input_end import MotorFace
from cadgears.hardware.outrunner import OutrunnerMount
from cadgears.mechanics.elastic import tube_twist
from cadgears.mechanics.life import combined_loads
from cadgears.mechanics.statics import reactions
from cadgears.rating.bolts import Bolted
from cadgears.rating.demand import Demand, bearing_demands, socket_demand
from cadgears.rating.shafts import BearingLoad, Grip, Plug, bearing_load, merged_loads, seat_twist

MAIN = "main_bearing"
_LEAST_LOAD = 1e-9
"""N; added to a main bearing's load, so that its life is finite."""


class InputCoupling(Protocol):
    """Whatever passes the motor's torque to the input shaft, and has to be rated for it."""

    def demands(self, torque: float) -> Iterable[Demand]:
        """Return the demands on it under the input's `torque`."""


@dataclass(frozen=True)
class Outside:
    """Loads on the output's face: a tilting `moment` in N mm, and forces in N."""

    moment: float = 0.0
    radial: float = 0.0
    axial: float = 0.0

    def plus(self, other: "Outside", times: float) -> "Outside":
        """Return these loads with so many `times` the `other` ones added."""
        return Outside(
            self.moment + times * other.moment,
            self.radial + times * other.radial,
            self.axial + times * other.axial,
        )


@dataclass(frozen=True)
class Structure:
    """The main bearings, bolted joints and input coupling of a gearbox, as the ratings need them.

    `heights` are those of the main bearings' middles: two, or one for a bearing that takes moments.
    `face` is the height of the output's face. The bolted joints are the `flange` on that face, the
    `housing` screws that hold the fixed ring, any `ties` that hold a carrier together, and other
    `joints` that pass the output's torque. `wall` is the housing's inner diameter, outer diameter
    and twisted length.
    """

    process: Process
    bearing: Bearing
    heights: tuple[float, ...]
    face: float
    flange: Bolted
    housing: Bolted
    wall: tuple[float, float, float]
    ties: Bolted | None = None
    joints: Sequence[Bolted] = ()
    couplings: Sequence[InputCoupling] = ()
    cover: str = "output_cover"
    """The part that holds the front main bearing."""

    def seat_demands(self, load: float) -> Iterator[Demand]:
        """Yield the pressures on the seat and the journal of a main bearing with this `load`."""
        bearing, what = self.bearing, "pressure under the main bearing"
        housing, carrier = self._made_of("housing"), self._made_of("carrier")
        yield socket_demand(self.cover, load, bearing.diameter, bearing.width, housing, what)
        yield socket_demand(self.flange.part, load, bearing.bore, bearing.width, carrier, what)

    def _made_of(self, group: Group) -> Material:
        return material(self.process.of(group).material)

    def demands(self, torque: float, driving: float, inner: Sequence[float]) -> Iterator[Demand]:
        """Yield the demands on the seats, joints and couplings.

        `torque` is the output's, `driving` the input's, and `inner` are the main bearings' loads.
        """
        yield from self.seat_demands(max(inner))
        for joint in (self.flange, *self.joints):
            yield joint.sheared(torque)
        yield replace(self.housing.sheared(torque), where="housing screws")
        for coupling in self.couplings:
            yield from coupling.demands(driving)

    def twist(self, torque: float) -> float:
        """Return the twist of the housing's wall, in radians."""
        return torque * tube_twist(self._made_of("housing"), *self.wall)

    def across(self, forces: Sequence[tuple[complex, float]], moment: float = 0.0) -> list[float]:
        """Return each main bearing's radial load in N, under `forces` and a tilting `moment`.

        `forces` are pairs of a force and its height. A single bearing takes the moment as a couple
        across its mean diameter.
        """
        if len(self.heights) == 2:
            return [
                abs(each) for each in reactions(forces, self.heights[0], self.heights[1], moment)
            ]
        tilt = abs(moment + sum(force * (z - self.heights[0]) for force, z in forces))
        circle = (self.bearing.bore + self.bearing.diameter) / 2
        return [abs(sum(force for force, _ in forces)) + 2 * tilt / circle]

    def bearing_load(
        self, loads: Sequence[float], *, speed: float, ratio: float, torque: float
    ) -> BearingLoad:
        """Return the main bearings' load and life, under these radial `loads`.

        Their friction is counted as drag. Their play lets the output tilt rather than turn.
        """
        each = [
            bearing_load(
                MAIN,
                self.bearing,
                rows=1,
                sets=1,
                loads=np.array([load + _LEAST_LOAD]),
                weights=np.ones(1),
                speed=speed,
                per_turn=1 / ratio,
                torque=torque,
            )
            for load in loads
        ]
        seats = self._made_of("housing"), self._made_of("carrier")
        give = seat_twist(self.bearing, 1, math.hypot(*loads), torque, *seats)
        return replace(merged_loads(each), power=0.0, play=0.0, seat_twist=give)


@dataclass(frozen=True)
class Support:
    """A `structure` under the output's `torque`, ready to have outside loads added.

    `inner` are the radial loads that the mesh puts on the main bearings, which turn `per_turn`
    times in a turn of the input. `posts` returns the demands on the posts between a carrier's
    plates, given the side force on the rear plate in N.
    """

    structure: Structure
    torque: float
    inner: Sequence[float]
    per_turn: float
    posts: Callable[[float], Iterable[Demand]] | None = None

    def demands(self, outside: Outside) -> Iterator[Demand]:
        """Yield the demands with the `outside` loads added, all in their worst directions."""
        structure, bearing = self.structure, self.structure.bearing
        added = structure.across([(outside.radial, structure.face)], outside.moment)
        across = max(own + more for own, more in zip(self.inner, added, strict=True))
        largest, steady = combined_loads(
            across, outside.axial, bearing.static_rating, bearing.takes_moments
        )
        yield from bearing_demands(
            MAIN,
            bearing,
            rows=1,
            largest=float(largest),
            steady=float(steady),
            per_turn=self.per_turn,
        )
        yield from structure.seat_demands(across)
        yield structure.flange.sheared(self.torque, outside.radial)
        yield structure.flange.pulled(outside.moment, outside.axial)
        tilt = outside.moment + outside.radial * (structure.face - structure.heights[-1])
        yield replace(structure.housing.pulled(tilt, outside.axial), where="housing screws")
        if structure.ties:
            yield replace(structure.ties.pulled(tilt, outside.axial), where="carrier screws")
        if self.posts:
            yield from self.posts(added[0])


def couplings(
    shaft: str, face: MotorFace | None, outrunner: OutrunnerMount | None
) -> list[InputCoupling]:
    """Return what drives a `shaft`: a motor's own shaft in its bore, or an outrunner's hub."""
    if face:
        return [Plug(shaft, face)]
    return [Grip(outrunner.hub)] if outrunner else []
