"""What stands round a gearbox's mesh: its main bearings, its bolted joints and its coupling.

Any enclosure describes itself as a `Structure`. Heights are in mm, and torques in N mm.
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
from cadgears.rating.shafts import BearingLoad, Grip, Plug, bearing_load, seat_twist, together

MAIN = "main_bearing"


class InputCoupling(Protocol):
    """Whatever passes the motor's torque to the input shaft, and has to be rated for it."""

    def demands(self, torque: float) -> Iterable[Demand]:
        """Judge it under the input's `torque`."""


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
    """What stands round a gearbox's mesh: its main bearings, bolted joints and coupling.

    The middles of the main bearings lie at `heights`: two, or one that takes moments.

    The output's `face` has the screws `flange`. Those of the `housing` hold the fixed ring, and
    any `ties` hold a carrier together. Other `joints` pass the output's torque as well.
    The housing's `wall` has an inner and an outer diameter, and a length that is twisted.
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
        """Judge the seat and the journal of a main bearing with this radial `load`."""
        bearing, what = self.bearing, "pressure under the main bearing"
        housing, carrier = self._made_of("housing"), self._made_of("carrier")
        yield socket_demand(self.cover, load, bearing.diameter, bearing.width, housing, what)
        yield socket_demand(self.flange.part, load, bearing.bore, bearing.width, carrier, what)

    def _made_of(self, group: Group) -> Material:
        return material(self.process.of(group).material)

    def demands(self, torque: float, driving: float, inner: Sequence[float]) -> Iterator[Demand]:
        """Judge it under the output's `torque`, the input's, and the main bearings' loads."""
        yield from self.seat_demands(max(inner))
        for joint in (self.flange, *self.joints):
            yield joint.sheared(torque)
        yield replace(self.housing.sheared(torque), where="housing screws")
        for coupling in self.couplings:
            yield from coupling.demands(driving)

    def twist(self, torque: float) -> float:
        """Return the housing's."""
        return torque * tube_twist(self._made_of("housing"), *self.wall)

    def across(self, forces: Sequence[tuple[complex, float]], moment: float = 0.0) -> list[float]:
        """Return each main bearing's radial load, under `forces` at their heights.

        A single one takes a moment as two forces across its own circle.
        """
        if len(self.heights) == 2:
            return [
                abs(each) for each in reactions(forces, self.heights[0], self.heights[1], moment)
            ]
        tilt = abs(moment + sum(force * (z - self.heights[0]) for force, z in forces))
        circle = (self.bearing.bore + self.bearing.diameter) / 2
        return [abs(sum(force for force, _ in forces)) + 2 * tilt / circle]

    def bearing_load(
        self, loads: Sequence[float], speed: float, ratio: float, torque: float
    ) -> BearingLoad:
        """Their friction counts as drag, and their play lets the output tilt rather than turn."""
        each = [
            bearing_load(
                MAIN,
                self.bearing,
                1,
                1,
                np.array([load + 1e-9]),
                np.ones(1),
                speed,
                1 / ratio,
                torque,
            )
            for load in loads
        ]
        seats = self._made_of("housing"), self._made_of("carrier")
        give = seat_twist(self.bearing, 1, math.hypot(*loads), torque, *seats)
        return replace(together(each), power=0.0, play=0.0, seat_twist=give)


@dataclass(frozen=True)
class Support:
    """A `structure` under the output's `torque`, which puts the loads `inner` on its bearings.

    These turn `per_turn` of the input. `posts` judges what joins a carrier's plates, with the
    rear one pushed sideways by so many N.
    """

    structure: Structure
    torque: float
    inner: Sequence[float]
    per_turn: float
    posts: Callable[[float], Iterable[Demand]] | None = None

    def demands(self, outside: Outside) -> Iterator[Demand]:
        """Add loads from outside, all in their worst directions. Either bearing may be pushed."""
        frame, bearing = self.structure, self.structure.bearing
        added = frame.across([(outside.radial, frame.face)], outside.moment)
        across = max(own + more for own, more in zip(self.inner, added, strict=True))
        largest, steady = combined_loads(
            across, outside.axial, bearing.static_rating, bearing.takes_moments
        )
        yield from bearing_demands(MAIN, bearing, 1, float(largest), float(steady), self.per_turn)
        yield from frame.seat_demands(across)
        yield frame.flange.sheared(self.torque, outside.radial)
        yield frame.flange.pulled(outside.moment, outside.axial)
        tilt = outside.moment + outside.radial * (frame.face - frame.heights[-1])
        yield replace(frame.housing.pulled(tilt, outside.axial), where="housing screws")
        if frame.ties:
            yield replace(frame.ties.pulled(tilt, outside.axial), where="carrier screws")
        if self.posts:
            yield from self.posts(added[0])


def couplings(
    shaft: str, face: MotorFace | None, outrunner: OutrunnerMount | None
) -> list[InputCoupling]:
    """Return what drives a `shaft`: a motor's own shaft in its bore, or an outrunner's hub."""
    return [Plug(shaft, face)] if face else [Grip(outrunner.hub)] if outrunner else []
