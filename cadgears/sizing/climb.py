"""A local search among a family's drives: mend what is weak, then try to save, and so on."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Literal

from cadgears.design.request import Goal, Request
from cadgears.families.common.space import Space, Wanted, drive_of
from cadgears.families.common.trials import ENOUGH, HEAT, Proposal, Trial

_LONGEST_LIFE = 20000.0
"""Hours; a life beyond this is worth no more."""
_COST_OF_NOTE = 0.04
"""Something to know about a design, such as bonded pins, counts as this much more volume."""
_STRIDE = 1.25
"""How much stronger than the present drive a search for the strongest aims."""
_FAR_TOO_WEAK = 0.4
"""A margin below which a drive is enlarged before its parts are looked at."""
_MENDS_AFTER_A_CHANGE = 3
_GROWTH = (1.0, 1.2, 1.45, 1.75, 2.1, 2.6, 3.2, 4.0, 5.0, 6.5, 8.0, 10.0, 13.0, 0.8, 0.6, 0.4)
"""Of the diameter that was guessed, until some drive can be laid out."""


@dataclass(frozen=True)
class Aim:
    """What one search strives for: the `goal`, within a diameter and a length.

    Heat and a stall count only if so stated.
    """

    goal: Goal | Literal["strength"]
    diameter: float = math.inf
    length: float = math.inf
    heat: bool = False
    stall: bool = False
    resorts: bool = False
    """Whether the drive may be made harder to build, since it is to keep within limits."""

    def oversize(self, trial: Trial) -> float:
        shares = trial.diameter / self.diameter, trial.length / self.length
        return sum(math.log(share) for share in shares if share > 1 + 1e-9)


def bulk(space: Space, trial: Trial) -> float:
    """A tenth less volume is worth as much as 3 % of the efficiency, or seven times the life."""
    life = min(max(trial.steady.life, 1.0), _LONGEST_LIFE)
    return (
        math.log(trial.diameter**2 * trial.length)
        - 3 * math.log(max(trial.loading.efficiency, 1e-3))
        - math.log(life) / 20
        + _COST_OF_NOTE * trial.drive.notes
        + space.effort(trial.proposal)
    )


def cost(space: Space, goal: str, trial: Trial) -> float:
    """Return a logarithm of what is to be least. A little of the `bulk` settles ties."""
    if goal == "best":
        return bulk(space, trial)
    own = {"length": trial.length, "diameter": trial.diameter}.get(goal)
    return math.log(own or trial.rough_mass(space.stack(trial))) + bulk(space, trial) / 100


def _weakness(trial: Trial, margin: float = math.inf) -> float:
    """Return a logarithm of how far it falls short of a margin: 0 if not at all.

    The weakest part leads, but others count too, so that mending one of two is progress.
    Against no margin, it is the less the stronger the drive is.
    """
    if margin == math.inf:
        return math.log(sum(each**-12 for each in trial.margins.values())) / 12
    lacks = (math.log(margin / each) for each in trial.margins.values() if each < margin)
    return float(sum(lack**3 for lack in lacks) ** (1 / 3))


@dataclass
class Climb:
    """One search, which may try `budget` drives and keeps them all in `seen`."""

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
        budget, self.budget = self.budget, 1000
        proposals = (self.space.starts(diameter * factor) for factor in _GROWTH)
        found = next(self._each(chain.from_iterable(proposals)), None)
        self.budget = budget
        return found

    def _fault(self, trial: Trial) -> tuple[float, float]:
        strongest = self.aim.goal == "strength"
        return self.aim.oversize(trial), _weakness(trial, math.inf if strongest else ENOUGH)

    def rank(self, trial: Trial) -> tuple[float, float, float]:
        """The lower the better: first within the limits, then strong enough, then by the goal."""
        goal = "best" if self.aim.goal == "strength" else self.aim.goal
        return *self._fault(trial), cost(self.space, goal, trial)

    def _wanted(self, trial: Trial) -> Wanted:
        margin = _STRIDE * trial.margin if self.aim.goal == "strength" else ENOUGH
        return Wanted(margin, self.aim.diameter, self.aim.length, self.aim.goal)

    def _offered(
        self, trial: Trial, change: Hashable, proposals: Iterator[Proposal]
    ) -> Iterator[Trial]:
        """Yield those that can be laid out. They are worked out once for each trial and change."""
        if (trial.proposal, change) not in self._offers:
            self._offers[trial.proposal, change] = list(proposals) if self.budget > 0 else []
        return self._each(self._offers[trial.proposal, change])

    def _leaps(self, trial: Trial) -> Iterator[Trial]:
        yield from self._offered(trial, "leap", self.space.leaps(trial, self._wanted(trial)))

    def _resized(self, trial: Trial, factor: float, most: int = 1) -> Iterator[Trial]:
        """Yield the first few drives of that size which can be laid out."""
        proposals = self.space.resized(trial, factor, self._wanted(trial))
        yield from islice(self._offered(trial, factor, proposals), most)

    def _remedies(self, trial: Trial, may_grow: bool) -> Iterator[Trial]:
        space, aim, wanted = self.space, self.aim, self._wanted(trial)
        room = aim.diameter / trial.diameter
        if aim.resorts and may_grow:
            for other in self._each(space.last_resorts(trial)):
                yield from self._resized(other, 1)
                yield from self._leaps(other)
        if may_grow and aim.oversize(trial):
            yield from self._leaps(trial)
        if room < 1:
            for factor in (room, 0.97 * room, 0.9 * room, math.sqrt(room)):
                yield from self._resized(trial, factor, 2)
            yield from self._each(space.slimmed(trial, lengthwise=False))
        if trial.length > aim.length:
            yield from self._each(space.slimmed(trial, lengthwise=True))
            yield from self._resized(trial, 1, 2)
            for factor in (0.9, 0.75, 0.6) if may_grow else ():
                yield from self._resized(trial, factor)
        if aim.oversize(trial):
            return
        hot = trial.checks[0].key == HEAT
        growth = min((wanted.margin / trial.margin) ** (1 / 2 if hot else 1 / 3), 1.6, room)
        grows = may_grow and room > 1.004
        if hot:
            for factor in (growth, 1.1 * growth, 1.25 * growth) if grows else ():
                yield from self._resized(trial, min(factor, room))
            return
        if grows and trial.margin < _FAR_TOO_WEAK * wanted.margin:
            yield from self._resized(trial, growth, 2)
        yield from self._each(space.repairs(trial, wanted))
        yield from self._resized(trial, 1, 2)
        yield from self._leaps(trial) if may_grow else ()
        for factor in (growth, min(1.1 * growth, room), math.sqrt(growth)) if grows else ():
            yield from self._resized(trial, factor)

    def mended(self, trial: Trial, steps: int = 12, may_grow: bool = True) -> Trial:
        """Return it brought within the limits and strengthened, as far as that goes."""
        for _ in range(steps):
            oversize, weakness = self._fault(trial)
            if not (oversize or weakness):
                break
            for other in self._remedies(trial, may_grow):
                size, weak = self._fault(other)
                gain = weak < weakness - 0.01 or (weak == 0 and weakness > 0)
                if size < oversize or (size == oversize and gain):
                    trial = other
                    break
            else:
                break
        return trial

    def _changes(self, trial: Trial) -> Iterator[Iterator[Trial]]:
        """Yield each kind of change, as the drives to try for it."""
        space, goal, sound = self.space, self.aim.goal, not any(self._fault(trial))
        room = self.aim.diameter / trial.diameter
        yield self._leaps(trial)
        yield self._resized(trial, 1)
        if sound:
            spare = min(max((ENOUGH / trial.margin) ** (1 / 3), 0.6), 0.92)
            for factor in (spare, 0.96, 0.99) if goal == "diameter" else (spare, 0.96):
                yield self._resized(trial, factor)
        for lengthwise in (goal != "diameter", goal == "diameter"):
            yield self._each(space.slimmed(trial, lengthwise))
        if sound and goal != "diameter" and room > 1.004:
            yield self._resized(trial, min(1.07, room))
        for proposal in space.variations(trial):
            yield self._varied(trial, proposal)

    def _varied(self, trial: Trial, proposal: Proposal) -> Iterator[Trial]:
        """Yield the varied drive, and then that again with parts as strong as it proves to need."""
        proposals = self.space.fitted(trial, proposal, self._wanted(trial))
        for varied in islice(self._offered(trial, proposal, proposals), 1):
            yield varied
            if not any(self._fault(varied)):
                yield from self._resized(varied, 1)

    def best(self, start: Trial) -> Trial:
        """Go round the kinds of change, and keep each that leads to a better drive."""
        now, improved = self.mended(start), True
        while improved and self.budget > 0:
            improved, step = False, 0
            while self.budget > 0 and (kinds := list(self._changes(now))[step:]):
                before = now
                for other in kinds[0]:
                    if self._hopeful(other, now):
                        other = self.mended(other, _MENDS_AFTER_A_CHANGE, may_grow=False)
                    now = min(now, other, key=self.rank)
                if now is not before:
                    now, improved = self.mended(now), True
                # A smaller drive that holds is worth shrinking again at once.
                step += now.diameter >= before.diameter
        return now

    def _hopeful(self, other: Trial, now: Trial) -> bool:
        """Whether mending it could beat the present drive; a repair seldom makes one smaller."""
        if any(self._fault(now)):
            return other.margin > 0.7 * now.margin
        return self.rank(other)[2] < self.rank(now)[2]
