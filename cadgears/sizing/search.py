"""The local searches, or climbs, that answer one request.

No climb depends on the limit that it reports. So a request that is eased to that limit makes the
same climb again, and finds the same drive.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from cadgears.catalog.materials import material
from cadgears.core.findings import DesignError, below
from cadgears.design.request import Request
from cadgears.families.common.space import Space
from cadgears.families.common.trials import ENOUGH, Trial
from cadgears.rating.strength import Life, SurfaceStrength
from cadgears.sizing.climb import Aim, Climb, cost

_FIRST_BUDGET, _FURTHER_BUDGET = 90, 56
"""The budgets of a climb from a guess, and of one that goes on from another's result. Chosen."""
_SIZE_FOR_TORQUE = 17.0
"""mm; about the diameter of a steel drive for 1 N m. It grows as the cube root of the torque."""
_PEAK_OVER_STEADY = 3.0
"""For the first guess, a peak torque counts as a steady one this many times smaller."""
_SMALLEST_GUESS, _LARGEST_GUESS = 42.0, 300.0
"""mm; the bounds on the diameter with which a climb starts. A through bore may ask for more."""
_RATIO_STEP = 1.2
"""Loads whose proportions differ by less than this share one search for the strongest drive."""
_MOST_RESCALINGS = 12
_MOST_GROWTH = 2.0
"""How many times as wide a drive is made only to stay cool, unless a duty cycle is given."""
_MOST_LOSS_SAVED = 2.5
"""The most by which other proportions, or rollers, are expected to cut the heat."""
_ROUGH_BUDGET = 18
"""The budget of the climb that estimates what loads the strongest drive bears."""
_SIZE_AROUND_BORE = 35
"""mm; the first guess at the diameter is at least this plus twice the through bore. A rule of
thumb."""
_SIZE_WITH_WEAKNESS = 0.26
"""The first guess grows with this power of steel's strength over the material's. A rule of
thumb."""
_WIDTH_OVER_LENGTH = 4
"""The search for the strongest drive starts at no more than this many times the allowed length."""
_LEAST_SCALE = 0.1
"""The least size for which the search for the strongest drive picks its first torque, as a share of
the size for 1 N m."""
_MOST_LOAD = 1e7
"""N m; the largest torque that a request may state."""
_MOST_RESCALING = 20.0
"""The largest factor by which the loads change in one step toward a drive's limit."""
_BRACKETED, _AT_LIMIT = 1.01, 1.005
"""The search for a drive's load limit ends when that is bracketed within the first factor, or the
margin is within the second factor of `ENOUGH`."""
_CLEAR_OF_ENDS = 1.003
"""A step that comes within this factor of a share already tried is replaced by bisection."""


@dataclass
class DriveSearch:
    """All the climbs that answer one request.

    With `heat`, a drive that runs too hot does not hold. `pool` has every drive that was tried.
    """

    space: Space
    request: Request
    heat: bool
    pool: list[Trial] = field(default_factory=list)

    @cached_property
    def aim(self) -> Aim:
        asked = self.request
        limits = asked.max_diameter or math.inf, asked.max_length or math.inf
        return Aim(asked.goal, *limits, heat=self.heat)

    def _climb(self, aim: Aim, start: Trial | None, budget: int = _FURTHER_BUDGET) -> Trial | None:
        """Return the best drive of one climb from `start` or a guess; add its trials to `pool`."""
        climb = Climb(self.space, self.request, aim, budget)
        first = climb.tried(start.proposal) if start else climb.start(self._guess(self.request))
        best = first and climb.best(first)
        self.pool += (each.judged(self.heat, stall=False) for each in climb.trials)
        return best

    def _guess(self, request: Request) -> float:
        """Return a first guess at the diameter in mm that the request's torque needs."""
        torque = max(request.torque or 0.0, (request.peak_torque or 0.0) / _PEAK_OVER_STEADY)
        by_load = min(self._size_for_unit_torque * torque ** (1 / 3), _LARGEST_GUESS)
        return max(by_load, _SMALLEST_GUESS, _SIZE_AROUND_BORE + 2 * request.through_bore)

    @cached_property
    def _size_for_unit_torque(self) -> float:
        """About the diameter in mm of a drive for 1 N m, in the material asked for."""
        steel, own = (
            SurfaceStrength(material(name)).limits(Life())[0]
            for name in ("steel", self.space.process.material)
        )
        return float(_SIZE_FOR_TORQUE * (steel / own) ** _SIZE_WITH_WEAKNESS)

    def meets(self, trial: Trial | None) -> bool:
        """Whether the drive holds, and keeps within the limits on its size."""
        return trial is not None and holds(trial) and not self.aim.oversize(trial)

    @cached_property
    def unlimited(self) -> Trial | None:
        """The best drive of any size."""
        return self._climb(
            replace(self.aim, diameter=math.inf, length=math.inf), None, _FIRST_BUDGET
        )

    @cached_property
    def narrowest(self) -> Trial | None:
        """The narrowest drive that holds, within the limit on its length."""
        return self._climb(
            replace(self.aim, goal="diameter", diameter=math.inf, resorts=True), self.unlimited
        )

    @cached_property
    def shortest(self) -> Trial | None:
        """The shortest drive that holds, within the limit on its diameter."""
        return self._climb(
            replace(self.aim, goal="length", length=math.inf, resorts=True), self.unlimited
        )

    @cached_property
    def strongest(self) -> Trial | None:
        """The strongest drive within the size limits; None if none is found.

        If it cannot carry the request's loads, its own `request` has them lowered to what it can.
        """
        aim, request = replace(self.aim, goal="strength", resorts=True), self.request
        size = min(aim.diameter, _WIDTH_OVER_LENGTH * aim.length, _LARGEST_GUESS)
        most = max(request.loads.values())
        # Keep only the loads' rounded proportions, and scale them to suit the size. The search then
        # does not depend on how large the request's loads are.
        steps = {
            key: round(math.log(load / most, _RATIO_STEP)) for key, load in request.loads.items()
        }
        torque = max(size / self._size_for_unit_torque, _LEAST_SCALE) ** 3
        top = max(steps.get(key, -math.inf) for key in ("torque", "peak_torque"))
        loads = {
            key: min(torque * _RATIO_STEP ** (step - top), _MOST_LOAD)
            for key, step in steps.items()
        }
        climb = Climb(self.space, request.but(**loads), aim, _ROUGH_BUDGET)
        if not (first := climb.start(size)):
            return None
        rough = climb.repaired(first)
        # Margins are scaled from the loads, so go on under loads that are about right.
        climb = Climb(self.space, (_at_limit(rough) or rough).request, aim, _FIRST_BUDGET)
        best = climb.best(climb.tried(rough.proposal) or rough)
        if aim.oversize(best):
            return None
        best = max((t for t in climb.trials if not aim.oversize(t)), key=lambda t: t.margin)
        self.pool.append(own := replace(best, request=request))
        share = best.margin * max(best.request.loads.values()) / most
        return own if holds(own) else _at_limit(_under_share_of_loads(own, share) or own)

    def _attempts(self) -> Iterator[Trial | None]:
        """Yield the result of each climb that may meet the request, running it only when needed."""
        yield (first := self.unlimited)
        if first and holds(first):
            if self.request.max_diameter:
                yield self.narrowest
            if self.request.max_length:
                yield self.shortest
        if first and self.strongest and self.strongest.request is self.request:
            yield self.strongest

    @cached_property
    def found(self) -> Trial | None:
        """Some drive that meets the request, by the first climb that gives one."""
        return next(filter(self.meets, self._attempts()), None)

    def finished(self) -> list[Trial]:
        """Return the drives that meet the request.

        Further climbs first look for ones that also stay cool, and that survive the motor's stall.
        """
        if not (best := self.found):
            return []
        # Prefer a drive that needs no last resort, if one meets the request.
        if self.space.has_resorted(best):
            plain = self._climb(self.aim, self.unlimited)
            best = plain if plain and self.meets(plain) else best
        if best is not self.unlimited:
            best = self._climb(self.aim, best) or best
        # Heat leaves by the surface, so in a narrow space some drives are past cooling.
        widest = min(self.aim.diameter, _MOST_GROWTH * best.diameter)
        shed = best.longest_share * (widest / best.diameter) ** 2
        if not best.cool and shed * _MOST_LOSS_SAVED > 1:
            cool = self._climb(replace(self.aim, diameter=widest, heat=True), best)
            best = cool if cool and holds(cool) else best
        if not holds(best.judged(best.heat, stall=True)):
            self._climb(replace(self.aim, heat=best.cool, stall=True), best)
        best = min(preferred(self.acceptable()), key=partial(cost, self.space, self.aim.goal))
        finishing = Climb(self.space, self.request, self.aim, _FURTHER_BUDGET)
        self.pool += filter(None, map(finishing.tried, self.space.refinements(best)))
        return self.acceptable()

    def acceptable(self) -> list[Trial]:
        """Return the tried drives that meet the request.

        Where there is a choice, keep those that are easy to build, and then those that survive a
        stall.
        """
        meeting = list({trial.drive: trial for trial in self.pool if self.meets(trial)}.values())
        easy = [trial for trial in meeting if not self.space.has_resorted(trial)] or meeting
        return [trial for trial in easy if holds(trial.judged(self.heat, stall=True))] or easy


def preferred(trials: Sequence[Trial]) -> Sequence[Trial]:
    """Return the drives that stay cool, or all if none does."""
    return [trial for trial in trials if trial.cool] or trials


def holds(trial: Trial) -> bool:
    """Whether the drive passes every check of its trial."""
    return trial.margin >= ENOUGH


def _under_share_of_loads(trial: Trial, share: float) -> Trial | None:
    """Return the drive under this share of its loads, in three digits; None if out of range."""
    try:
        loads = {key: below(share * load) for key, load in trial.request.loads.items()}
        return replace(trial, request=trial.request.but(**loads))
    except DesignError:
        return None


def _at_limit(trial: Trial) -> Trial | None:
    """Return the drive under the greatest share of its loads that it bears, to within 1 %."""
    low, high = 0.0, math.inf  # the shares that are known to hold, and to fail
    share = 1.0
    best = None
    now: Trial | None = trial
    for _ in range(_MOST_RESCALINGS):
        if now is None:
            break
        low, high, best = (share, high, now) if holds(now) else (low, share, best)
        if high < _BRACKETED * low or ENOUGH <= now.margin < _AT_LIMIT * ENOUGH:
            break
        share *= min(max(now.margin / ENOUGH, 1 / _MOST_RESCALING), _MOST_RESCALING)
        if low and high < math.inf and not _CLEAR_OF_ENDS * low < share < high / _CLEAR_OF_ENDS:
            share = math.sqrt(low * high)
        now = _under_share_of_loads(trial, share)
    return best
