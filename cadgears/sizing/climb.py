"""A local search among a family's drives, which repairs weak parts and then cuts the cost.

One such search is a climb. Its step sizes are chosen, not derived. They decide which drives are
found, and never whether one of them holds.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Literal, NamedTuple

from cadgears.design.request import Goal, Request
from cadgears.families.common.space import Space, Wanted, drive_of
from cadgears.families.common.trials import ENOUGH, HEAT, Proposal, Trial

_LONGEST_LIFE = 20000.0
"""Hours; a life beyond this is worth no more."""
_COST_OF_NOTE = 0.04
"""The penalty for each note on a design, such as bonded pins, as a share of its volume."""
_STRENGTH_STEP = 1.25
"""How much stronger than the present drive a search for the strongest aims."""
_FAR_TOO_WEAK = 0.4
"""A margin below which a drive is enlarged before its parts are looked at."""
_REPAIRS_AFTER_A_CHANGE = 3
_GROWTH = (1.0, 1.2, 1.45, 1.75, 2.1, 2.6, 3.2, 4.0, 5.0, 6.5, 8.0, 10.0, 13.0, 0.8, 0.6, 0.4)
"""The factors on the guessed diameter that are tried in turn, until a drive can be laid out."""
_EFFICIENCY_WEIGHT = 3
"""A tenth less volume is worth as much as 3 % of the efficiency. Chosen."""
_VOLUME_OVER_LIFE = 20
"""A tenth less volume is worth as much as seven times the life. Chosen."""
_LEAST_EFFICIENCY = 1e-3
"""The least efficiency used in a cost; that of a locked drive, 0, has no logarithm."""
_GOAL_OVER_TIE_BREAK = 100
"""How much more the goal counts than the overall cost, which only settles ties."""
_WEAKEST_LEADS = 12
"""The power of the norm that combines all parts' margins into one weakness. The higher it is, the
more the weakest part dominates."""
_START_BUDGET = 1000
"""The budget for finding a first drive that can be laid out."""
_MOST_REPAIRS = 12
"""The most changes in a row that repair one drive."""
_LEAST_GAIN = 0.01
"""The fall in weakness that counts as progress."""
_PROMISING = 0.7
"""A drive with under this share of the present one's margin is not worth repairing."""
_WITHIN_ROOM = (1, 0.97, 0.9)
"""The shares of the allowed diameter at which a drive that is too wide is tried."""
_SHORTENING_FACTORS = (0.9, 0.75, 0.6)
"""The factors on the diameter at which a drive that is too long is tried."""
_LEAST_ROOM = 1.004
"""A drive is enlarged only if the allowed diameter is over this many times its own."""
_MOST_GROWTH = 1.6
"""The cap on the factor by which a weak drive is reckoned to need enlarging."""
_FURTHER, _MUCH_FURTHER = 1.1, 1.25
"""Factors on the growth that should suffice, for when it does not."""
_MOST_SHRINKING, _LEAST_SHRINKING = 0.6, 0.92
"""The bounds on the factor by which a drive with strength to spare is made smaller."""
_SMALLER, _SLIGHTLY_SMALLER, _LARGER = 0.96, 0.99, 1.07
"""Small steps in the diameter of a drive that holds."""


@dataclass(frozen=True)
class Aim:
    """What one search aims for: the `goal`, within a diameter and a length in mm.

    Overheating counts as a failure only with `heat`, and a stalled motor's torque only with
    `stall`.
    """

    goal: Goal | Literal["strength"]
    diameter: float = math.inf
    length: float = math.inf
    heat: bool = False
    stall: bool = False
    resorts: bool = False
    """Whether the space's `last_resorts` may be used to keep the drive within the limits."""

    def oversize(self, trial: Trial) -> float:
        """Return the sum of ln(size / limit) over the limits that a drive exceeds; 0 if none."""
        shares = trial.diameter / self.diameter, trial.length / self.length
        return sum(math.log(share) for share in shares if share > 1 + 1e-9)


class Rank(NamedTuple):
    """How good a drive is: the lower, the better. Ranks compare by these fields, in order."""

    oversize: float
    weakness: float
    cost: float


def overall_cost(space: Space, trial: Trial) -> float:
    """Return the cost that the goal "best" minimises, on a logarithmic scale.

    That is the volume, weighed against efficiency, life, and the effort of building the drive.
    """
    life = min(max(trial.steady.life, 1.0), _LONGEST_LIFE)
    return (
        math.log(trial.diameter**2 * trial.length)
        - _EFFICIENCY_WEIGHT * math.log(max(trial.loading.efficiency, _LEAST_EFFICIENCY))
        - math.log(life) / _VOLUME_OVER_LIFE
        + _COST_OF_NOTE * trial.drive.notes
        + space.effort(trial.proposal)
    )


def cost(space: Space, goal: str, trial: Trial) -> float:
    """Return the logarithm of what the `goal` minimises; `overall_cost` settles ties."""
    if goal == "best":
        return overall_cost(space, trial)
    own = {"length": trial.length, "diameter": trial.diameter}.get(goal)
    return (
        math.log(own or trial.rough_mass(space.stack(trial)))
        + overall_cost(space, trial) / _GOAL_OVER_TIE_BREAK
    )


def _weakness(trial: Trial, margin: float = math.inf) -> float:
    """Return a logarithm of how far a drive falls short of a margin: 0 if not at all.

    The weakest part leads, but others count too, so that repairing one of two is progress. With an
    infinite `margin`, the result falls as the drive gets stronger.
    """
    if margin == math.inf:
        return (
            math.log(sum(each**-_WEAKEST_LEADS for each in trial.margins.values())) / _WEAKEST_LEADS
        )
    lacks = (math.log(margin / each) for each in trial.margins.values() if each < margin)
    return float(sum(lack**3 for lack in lacks) ** (1 / 3))


@dataclass
class Climb:
    """One local search. It keeps every drive that it tries in `seen`.

    A drive that can be laid out spends 2 of the `budget`, and one that cannot spends 1.
    """

    space: Space
    request: Request
    aim: Aim
    budget: int
    seen: dict[Proposal, Trial | None] = field(default_factory=dict)
    _offers: dict[tuple[Proposal, Hashable], list[Proposal]] = field(default_factory=dict)

    @property
    def trials(self) -> list[Trial]:
        return [trial for trial in self.seen.values() if trial]

    def tried(self, proposal: Proposal) -> Trial | None:
        """Return the drive laid out and rated; None if that fails, or the budget is spent."""
        if proposal not in self.seen:
            if self.budget <= 0:
                return None
            drive, aim = drive_of(self.space, proposal), self.aim
            self.budget -= 2 if drive else 1  # a refusal costs about half as much
            self.seen[proposal] = (
                Trial(proposal, drive, self.request, aim.heat, aim.stall) if drive else None
            )
        return self.seen[proposal]

    def _each(self, proposals: Iterable[Proposal]) -> Iterator[Trial]:
        return filter(None, map(self.tried, proposals))

    def start(self, diameter: float) -> Trial | None:
        """Return some drive of about this size. Finding one is not held against the budget."""
        budget, self.budget = self.budget, _START_BUDGET
        proposals = (self.space.starts(diameter * factor) for factor in _GROWTH)
        found = next(self._each(chain.from_iterable(proposals)), None)
        self.budget = budget
        return found

    def _shortfall(self, trial: Trial) -> tuple[float, float]:
        """Return how far a drive is too large, and how far too weak; both 0 if it will do."""
        strongest = self.aim.goal == "strength"
        return self.aim.oversize(trial), _weakness(trial, math.inf if strongest else ENOUGH)

    def rank(self, trial: Trial) -> Rank:
        """Rank a drive: first within the limits, then strong enough, then by the goal."""
        goal = "best" if self.aim.goal == "strength" else self.aim.goal
        return Rank(*self._shortfall(trial), cost(self.space, goal, trial))

    def _wanted(self, trial: Trial) -> Wanted:
        margin = _STRENGTH_STEP * trial.margin if self.aim.goal == "strength" else ENOUGH
        return Wanted(margin, self.aim.diameter, self.aim.length, self.aim.goal)

    def _offered(
        self, trial: Trial, change: Hashable, proposals: Iterator[Proposal]
    ) -> Iterator[Trial]:
        """Yield the proposals that can be laid out. Each trial's are worked out only once."""
        if (trial.proposal, change) not in self._offers:
            self._offers[trial.proposal, change] = list(proposals) if self.budget > 0 else []
        return self._each(self._offers[trial.proposal, change])

    def _leaps(self, trial: Trial) -> Iterator[Trial]:
        yield from self._offered(trial, "leap", self.space.leaps(trial, self._wanted(trial)))

    def _resized(self, trial: Trial, factor: float, most: int = 1) -> Iterator[Trial]:
        """Yield the first `most` drives, `factor` times as wide, that can be laid out."""
        proposals = self.space.resized(trial, factor, self._wanted(trial))
        yield from islice(self._offered(trial, factor, proposals), most)

    def _remedies(self, trial: Trial, may_grow: bool) -> Iterator[Trial]:
        """Yield the drives that may repair one that is too large, too hot or too weak."""
        space, aim, wanted = self.space, self.aim, self._wanted(trial)
        room = aim.diameter / trial.diameter
        if aim.resorts and may_grow:
            for other in self._each(space.last_resorts(trial)):
                yield from self._resized(other, 1)
                yield from self._leaps(other)
        # A drive that is too wide or too long is only made smaller here; strength comes later.
        if may_grow and aim.oversize(trial):
            yield from self._leaps(trial)
        if room < 1:
            for factor in (*(share * room for share in _WITHIN_ROOM), math.sqrt(room)):
                yield from self._resized(trial, factor, 2)
            yield from self._each(space.slimmed(trial, lengthwise=False))
        if trial.length > aim.length:
            yield from self._each(space.slimmed(trial, lengthwise=True))
            yield from self._resized(trial, 1, 2)
            for factor in _SHORTENING_FACTORS if may_grow else ():
                yield from self._resized(trial, factor)
        if aim.oversize(trial):
            return
        hot = trial.checks[0].key == HEAT
        # Cooling grows with the square of the size, and strength with its cube.
        growth = min(
            (wanted.margin / trial.margin) ** (1 / 2 if hot else 1 / 3), _MOST_GROWTH, room
        )
        grows = may_grow and room > _LEAST_ROOM
        if hot:
            for factor in (growth, _FURTHER * growth, _MUCH_FURTHER * growth) if grows else ():
                yield from self._resized(trial, min(factor, room))
            return
        # Too weak: stronger parts at the same size come before growth, unless it is far too weak.
        if grows and trial.margin < _FAR_TOO_WEAK * wanted.margin:
            yield from self._resized(trial, growth, 2)
        yield from self._each(space.repairs(trial, wanted))
        yield from self._resized(trial, 1, 2)
        yield from self._leaps(trial) if may_grow else ()
        for factor in (growth, min(_FURTHER * growth, room), math.sqrt(growth)) if grows else ():
            yield from self._resized(trial, factor)

    def repaired(self, trial: Trial, steps: int = _MOST_REPAIRS, may_grow: bool = True) -> Trial:
        """Return the drive brought within the limits and strengthened, as far as that goes."""
        for _ in range(steps):
            oversize, weakness = self._shortfall(trial)
            if not (oversize or weakness):
                break
            for other in self._remedies(trial, may_grow):
                size, weak = self._shortfall(other)
                gain = weak < weakness - _LEAST_GAIN or (weak == 0 and weakness > 0)
                if size < oversize or (size == oversize and gain):
                    trial = other
                    break
            else:
                break
        return trial

    def _changes(self, trial: Trial) -> Iterator[Iterator[Trial]]:
        """Yield each kind of change, as the drives to try for it."""
        space, goal = self.space, self.aim.goal
        holds = not any(self._shortfall(trial))
        room = self.aim.diameter / trial.diameter
        yield self._leaps(trial)
        yield self._resized(trial, 1)
        if holds:
            spare = min(max((ENOUGH / trial.margin) ** (1 / 3), _MOST_SHRINKING), _LEAST_SHRINKING)
            for factor in (
                (spare, _SMALLER, _SLIGHTLY_SMALLER) if goal == "diameter" else (spare, _SMALLER)
            ):
                yield self._resized(trial, factor)
        for lengthwise in (goal != "diameter", goal == "diameter"):
            yield self._each(space.slimmed(trial, lengthwise))
        if holds and goal != "diameter" and room > _LEAST_ROOM:
            yield self._resized(trial, min(_LARGER, room))
        for proposal in space.variations(trial):
            yield self._varied(trial, proposal)

    def _varied(self, trial: Trial, proposal: Proposal) -> Iterator[Trial]:
        """Yield the varied drive, and then that again with parts as strong as it proves to need."""
        proposals = self.space.fitted(trial, proposal, self._wanted(trial))
        for varied in islice(self._offered(trial, proposal, proposals), 1):
            yield varied
            if not any(self._shortfall(varied)):
                yield from self._resized(varied, 1)

    def best(self, start: Trial) -> Trial:
        """Return the best drive found from `start`.

        Each kind of change is tried in turn and kept if it helps, until none does or the budget is
        spent.
        """
        now, improved = self.repaired(start), True
        while improved and self.budget > 0:
            improved, step = False, 0
            while self.budget > 0 and (kinds := list(self._changes(now))[step:]):
                before = now
                for other in kinds[0]:
                    if self._worth_repairing(other, now):
                        other = self.repaired(other, _REPAIRS_AFTER_A_CHANGE, may_grow=False)
                    now = min(now, other, key=self.rank)
                if now is not before:
                    now, improved = self.repaired(now), True
                # A smaller drive that holds is worth shrinking again at once.
                step += now.diameter >= before.diameter
        return now

    def _worth_repairing(self, other: Trial, now: Trial) -> bool:
        """Whether `other` could beat the drive `now` once repaired. Repairs seldom cut cost."""
        if any(self._shortfall(now)):
            return other.margin > _PROMISING * now.margin
        return self.rank(other).cost < self.rank(now).cost
