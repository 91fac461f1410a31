"""A running gearbox's drag without load, and the temperature that all its losses bring it to.

Torques are in N m, speeds in rpm at the input, and temperatures in degrees C.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Protocol, cast

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.materials import material
from cadgears.core.intent import Group
from cadgears.design.base import Design
from cadgears.design.derived import process_of
from cadgears.design.keys import ROOM_TEMPERATURE
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.mechanics.cooling import CooledHousing
from cadgears.mechanics.drag import bearing_seal_drag, grease_drag, grease_viscosity, lip_drag
from cadgears.mechanics.friction import bearing_torque
from cadgears.rating.loading import Loading

HOTTEST = 500.0
"""Degrees C; no temperature is worked out beyond this, where a drive has long since failed."""
_HALVINGS = 24
"""Steps of a bisection: enough to find a temperature to 0.0001 K."""
_PRELOAD = 7.5
"""The main bearings' preload, in N for each mm of bore: the middle of the parts list's range."""
_THRUST_FACTOR = 2.0
"""The radial load that equals 1 N of light thrust: ISO 281's Y for a deep-groove bearing."""
# Palmgren's f0 for grease that has run in, as bearing makers' catalogues give it.
_BALL_F0 = 1.1
_MOMENT_BEARING_F0 = 2.7
_CUP_F0, _CAGE_F0, _NEEDLE_F0_OFFSET = 24, 12, 33
"""For needles, f0 is the kind's factor times the width, over the bore plus this offset in mm."""


@dataclass(frozen=True)
class BearingSet:
    """A set of `count` like bearings, as a source of drag.

    Their rings turn against each other `turns` times per input turn. `preload` is along the axis,
    in N. One that is `sealed` has rubbing seals, not shields.
    """

    bearing: Bearing
    count: int
    turns: float
    sealed: bool = False
    preload: float = 0.0

    @cached_property
    def _grease_factor(self) -> float:
        """Palmgren's f0 for this kind of bearing."""
        bearing = self.bearing
        if bearing.needle:
            factor = _CUP_F0 if bearing.kind == "cup" else _CAGE_F0
            return factor * bearing.width / (_NEEDLE_F0_OFFSET + bearing.bore)
        return _MOMENT_BEARING_F0 if bearing.takes_moments else _BALL_F0

    @cached_property
    def _preload_drag(self) -> float:
        return bearing_torque(_THRUST_FACTOR * self.preload, self.bearing.bore)

    @cached_property
    def _seal_drag(self) -> float:
        bearing = self.bearing
        return bearing_seal_drag(bearing.bore + 2 * bearing.shoulder) if self.sealed else 0.0

    def drag(self, speed: float, viscosity: float) -> float:
        """Return the torque in N mm that they cost at the input."""
        bearing, turns = self.bearing, abs(self.turns)
        mean = (bearing.bore + bearing.diameter) / 2
        own = grease_drag(self._grease_factor, mean, turns * speed, viscosity)
        return self.count * turns * (own + self._preload_drag + self._seal_drag)


def main_bearings(mount: BearingMount, ratio: float) -> BearingSet:
    """Return the output's bearings: a pair, or a single one that takes moments.

    Bearings in a printed drive have no preload.
    """
    bearing = mount.bearing
    preloaded = mount.loading == "preloaded" and not mount.process.printed
    count = 1 if bearing.takes_moments else 2
    preload = _PRELOAD * bearing.bore if preloaded else 0.0
    return BearingSet(bearing, count, turns=1 / ratio, sealed=mount.sealed, preload=preload)


@dataclass(frozen=True)
class Seal:
    """A radial seal on a `shaft` of this diameter, which `turns` so often per input turn."""

    shaft: float
    turns: float


@dataclass(frozen=True)
class GrowthRoom:
    """The room that a mesh has for thermal growth.

    Its `inner` group of parts may outgrow its `outer` one by `gap` mm, at this `radius`.
    """

    gap: float
    radius: float
    inner: Group = "discs"
    outer: Group = "housing"


@dataclass(frozen=True)
class Temperatures:
    """A gearbox's steady temperatures: `inside` it, and on its housing's outer `surface`."""

    inside: float
    surface: float


@dataclass(frozen=True)
class Machine:
    """A gearbox as a source of drag and heat, besides the losses that its load causes."""

    shell: CooledHousing
    bearings: Sequence[BearingSet]
    rooms: Sequence[GrowthRoom]
    seals: Sequence[Seal] = ()

    def drag(self, speed: float, temperature: float) -> float:
        """Return the torque that turns the input with nothing on the output."""
        viscosity = grease_viscosity(temperature)
        bearings = sum(each.drag(speed, viscosity) for each in self.bearings)
        return (bearings + sum(abs(lip.turns) * lip_drag(lip.shaft) for lip in self.seals)) / 1000

    def loss(self, loading: Loading, temperature: float) -> float:
        """Return the power in W that turns into heat under this loading, drag included."""
        loaded = loading.power * (1 / loading.efficiency - 1) if loading.efficiency else math.inf
        return loaded + self.drag(loading.speed, temperature) * loading.speed * math.pi / 30

    def warmth(self, loading: Loading, air: float, share: float) -> Temperatures:
        """Return the temperatures at which cooling balances the losses.

        The drive runs for a `share` of the time. Its drag falls as its grease warms.
        """
        shell = self.shell

        def still_warming(surface: float) -> bool:
            inside = shell.inside(surface, air)
            gained = share * self.loss(loading, inside)
            return inside < HOTTEST and shell.shed(surface, air) < gained

        surface = last_where(still_warming, air, HOTTEST)
        return Temperatures(shell.inside(surface, air), surface)

    def longest_share(self, loading: Loading, air: float, limit: float) -> float:
        """Return the largest duty cycle that keeps the inside below the temperature `limit`."""
        if limit <= air:
            return 0.0
        surface = last_where(lambda at: self.shell.inside(at, air) < limit, air, limit)
        return self.shell.shed(surface, air) / self.loss(loading, limit)


def last_where(holds: Callable[[float], bool], low: float, high: float) -> float:
    """Return the greatest value from `low` to `high` for which `holds` is true, by bisection."""
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


class _Gearbox(Protocol):
    """A design, as far as its running temperature is concerned."""

    def _machine(self) -> Machine: ...


@lru_cache(maxsize=16)
def machine_of(design: Design) -> Machine:
    """Return the `Machine` of a gearbox that can be laid out."""
    return cast(_Gearbox, design)._machine()


def shell_of(design: Design, diameter: float, length: float, inside: float) -> CooledHousing:
    """Return the cooling model of a housing, whose wall runs from `inside` out to `diameter`."""
    metal = material(process_of(design).of("housing").material).metal
    return CooledHousing(diameter, length, max(diameter - inside, 0.0) / 2, metal)


def ambient_of(design: Design) -> float:
    """Return the temperature of the air round a gearbox."""
    given = design.duty.ambient_temperature
    return ROOM_TEMPERATURE if given is None else given


def warmth_of(design: Design, loading: Loading) -> Temperatures:
    """Return a gearbox's steady temperatures under this loading, at its duty cycle."""
    return machine_of(design).warmth(loading, ambient_of(design), design.duty.duty_cycle or 1.0)


def running_temperature(design: Design, loading: Loading) -> float:
    """Return the temperature inside a gearbox that bears this loading for its duty cycle."""
    return warmth_of(design, loading).inside
