"""A gearbox at work with its motor, in its surroundings, and how near each load is to its limit.

Torques are in N m, speeds in rpm at the input, and temperatures in degrees C.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import get_args

from cadgears.catalog.materials import material
from cadgears.catalog.thermal import thermal
from cadgears.core.intent import Group
from cadgears.core.results import Capacity, Margin
from cadgears.design.base import Design
from cadgears.design.derived import process_of
from cadgears.design.keys import ROOM_TEMPERATURE, USUAL_LIFE
from cadgears.rating.loading import USUAL_SPEED, Loading, Model, rated_torque
from cadgears.rating.running import (
    GrowthRoom,
    Machine,
    Temperatures,
    ambient_of,
    machine_of,
    warmth_of,
)
from cadgears.rating.service import outside_of
from cadgears.rating.structure import Outside
from cadgears.rating.study import IDLE_TORQUE, Study

GREASE = "grease"
GREASE_LIMIT = 80.0
"""Degrees C; the hottest that a drive may run. A lithium grease's life halves with each 15 K
over about 70 degrees C."""
BY_HAND = 5.0
"""rpm at the output, when it is turned slowly by hand."""
_PASSES = 3
"""The iterations between torque and efficiency. Few are needed, as efficiency varies little."""


@dataclass(frozen=True)
class Actuator:
    """A gearbox at work with its motor, in its surroundings.

    `motor_peak` is the most that the motor gives; None if there is none, or it is not known.
    """

    design: Design
    model: Model
    motor_peak: float | None

    @cached_property
    def machine(self) -> Machine:
        return machine_of(self.design)

    @cached_property
    def study(self) -> Study:
        return Study.of(self.design, self.model)

    @property
    def air(self) -> float:
        """The temperature of the surroundings."""
        return ambient_of(self.design)

    @property
    def speed(self) -> float:
        return self.design.duty.speed or USUAL_SPEED

    @cached_property
    def warmth(self) -> Temperatures:
        """The temperatures under the duty, or at the rated torque if the duty has none."""
        return warmth_of(self.design, self.study.duty)

    @cached_property
    def given_loading(self) -> Loading:
        """The loading under the duty as given. Without a torque, the drive idles."""
        return self.model(self.design.duty.torque or IDLE_TORQUE, self.speed)

    @cached_property
    def given_warmth(self) -> Temperatures:
        """The temperatures under the duty as given. Without a speed, the drive stands still."""
        if not self.design.duty.speed:
            return Temperatures(self.air, self.air)
        return warmth_of(self.design, self.given_loading)

    @cached_property
    def heat_limit(self) -> tuple[float, str]:
        """The drive's highest allowed temperature, and the material or grease that sets it."""
        made = process_of(self.design)
        names = (made.of(group, working=True).material for group in (*get_args(Group), None))
        return min((GREASE_LIMIT, GREASE), *((thermal(name).warn_above, name) for name in names))

    @property
    def longest_share(self) -> float:
        """The largest duty cycle at which the study's load does not overheat the drive."""
        return self.machine.longest_share(self.study.duty, self.air, self.heat_limit[0])

    def closure(self, room: GrowthRoom, warmth: Temperatures) -> float:
        """Return the mm by which thermal growth closes a mesh's gap.

        A ring in the housing is as warm as the middle of the wall.
        """
        made = process_of(self.design)
        ring = (warmth.inside + warmth.surface) / 2 if room.outer == "housing" else warmth.inside
        inner, outer = (
            thermal(made.of(group, working=True).material).expansion * (at - ROOM_TEMPERATURE)
            for group, at in ((room.inner, warmth.inside), (room.outer, ring))
        )
        return (inner - outer) * room.radius

    def input_torque(self, loading: Loading, temperature: float) -> float:
        """Return the input torque that drives this loading, with the drag at a temperature."""
        if not loading.efficiency:
            return math.inf
        loaded = loading.torque / abs(self.design.ratio) / loading.efficiency
        return loaded + self.machine.drag(loading.speed, temperature)

    @cached_property
    def drag_at_rest(self) -> float:
        """The input torque that starts the cold drive turning."""
        return self.machine.drag(0.0, self.air)

    @cached_property
    def stall(self) -> Loading | None:
        """The loading when the motor, at its peak torque, drives the output against a stop.

        It is None if that torque is unknown, or cannot turn the drive.
        """
        if self.motor_peak is None or self.motor_peak <= self.drag_at_rest:
            return None
        lossless = (self.motor_peak - self.drag_at_rest) * abs(self.design.ratio)
        loading = self.study.duty
        for _ in range(_PASSES - 1):
            loading = self.model(max(lossless * loading.efficiency, IDLE_TORQUE), self.speed)
        return loading if loading.efficiency else None

    @cached_property
    def backdrive_torque(self) -> float | None:
        """The torque that turns the output slowly, with the input free; None if friction locks it.

        The friction loss is taken to be the same whichever end drives, so the backward efficiency
        is 2 - 1 / the forward one.
        """
        ratio = abs(self.design.ratio)
        speed = BY_HAND * ratio
        torque = drag = ratio * self.machine.drag(speed, self.air)
        for _ in range(_PASSES):
            if (forward := self.model(torque, speed).efficiency) <= 0.5:
                return None
            torque = drag / (2 - 1 / forward)
        return torque

    @cached_property
    def capacity(self) -> Capacity:
        """The rated and momentary torques, and the margin of each load in the duty."""
        duty, study = self.design.duty, self.study
        heat_judged = bool(duty.torque and duty.speed)
        too_hot = not heat_judged and self.warmth.inside > self.heat_limit[0]
        return Capacity(
            rated=rated_torque(study.rated),
            momentary=rated_torque(study.momentary),
            part=study.rated.worst.part,
            speed=self.speed,
            life=duty.life or USUAL_LIFE,
            margins=[*self._load_margins(), *self._heat_margins()],
            longest_share=self.longest_share if too_hot else None,
        )

    def _load_margins(self) -> Iterator[Margin]:
        """Yield the margins for the duty's torque, peak and outside loads, where it gives them."""
        duty, study = self.design.duty, self.study
        if duty.torque:
            yield Margin("torque", duty.torque, rated_torque(study.rated), study.rated.worst.part)
        if duty.peak_torque:
            most = study.momentary
            yield Margin("peak", duty.peak_torque, rated_torque(most), most.worst.part)
        if study.outside:
            loads = outside_of(self.design)
            times = study.most_outside(Outside(), loads)
            if duty.torque and not times:
                return  # the torque by itself is too much
            demands = study.steady.under(Outside().plus(loads, times))
            yield Margin("outside", 1.0, times, max(demands, key=lambda each: each.share).part)

    def _heat_margins(self) -> Iterator[Margin]:
        """Yield the margin against overheating, if the duty says enough to judge it.

        If the drive overheats only because it is overloaded, none is yielded, so that the overload
        is reported as the cause.
        """
        duty, rated = self.design.duty, self.study.rated
        limit, name = self.heat_limit
        overloaded = (duty.torque or 0) > rated.torque
        if overloaded and warmth_of(self.design, rated).inside <= limit:
            return
        if (duty.torque and duty.speed) or self.given_warmth.inside > limit:
            what = GREASE if name == GREASE else material(name).title
            yield Margin("heat", self.given_warmth.inside, limit, f"the {what}", self.air)
