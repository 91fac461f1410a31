"""The search for the smallest change of keys that cures a fault.

A `Dial` is one key with the values that may be tried for it. A remedy is a change that the fault
itself suggests; any other trial is a guess.

The search stops at the first of these that cures:

1. one wall, option or choice;
2. a few walls and options together;
3. one main size;
4. any keys, pared down until each is needed.

Within each, the smaller fix keeps the design's purpose, has fewer keys, keys of a lower `Tier`, and
moves them less. The search counts trials and reads no clock, so a design always gets the same fix.
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, groupby
from typing import Any, NamedTuple

from cadgears.core.findings import Changes
from cadgears.design.leeway import Dial, Tier

_GUESSES = 130
"""After so many trials the search stops guessing, and tries only remedies and fallbacks."""
_CHAIN_TRIALS = 40
"""The most trials spent in following one fault's remedy with the next one's."""
_FAULT_BY_FAULT_TRIALS = 70
"""The most trials spent in getting past many faults in turn. Chosen: about two for each of a pin
gearbox's fallbacks."""
_WINDOW_TRIALS = 4
"""The most trials spent looking for a cure between two values that fail for different reasons."""
_PROBE = 1.2
"""The factor by which a size is changed to measure how fast a fault falls with it. Chosen."""
_OPTIMISM = 2.0
"""A guess is still tried if it would cure the fault at this many times the measured slope. Chosen,
to drop no good guess."""
_STEEPEST = 4.0
"""The highest power of one size with which a stress is taken to fall."""
_MARGIN = 1.25
"""The factor by which a number may move further than it must, in order to avoid a warning."""


class Failure(NamedTuple):
    """Why a trial change does not cure the design. The same reason gives an equal `fault`."""

    fault: Hashable
    remedies: Sequence[Changes] = ()
    progress: bool = False
    """Whether the original fault is gone, which makes the change a last resort."""
    excess: float | None = None
    """For a fault that has a measure, such as a stress: the measure divided by its limit."""
    wording: str = ""
    """The fault's message. A change that leaves it exactly the same probably has no effect."""


class _Cost(NamedTuple):
    """How large a fix is. Fixes compare by these fields, in order."""

    alters_purpose: bool
    keys: int
    tier: Tier
    distance: float


@dataclass
class FixSearch:
    """The search for the smallest change of keys that cures a fault.

    `judge` tries changes on the design, and returns None for a cure.
    """

    dials: Mapping[str, Dial]
    judge: Callable[[Changes], Failure | None]
    first: Failure
    """What is wrong with the design as it is."""
    sparing: bool = False
    """Whether to give up on a key once a trial of it has left the fault's message unchanged."""
    _useless_trials: Counter[tuple[str, bool]] = field(default_factory=Counter)
    """For each key and direction, how many trials left the fault as it was."""
    _tried: dict[str, Failure | None] = field(default_factory=dict)

    def smallest(
        self, fallbacks: Iterable[Changes] = (), together: Iterable[Changes] = ()
    ) -> Changes:
        """Return the smallest cure found, or else a change that gets past this fault, or else {}.

        `together` are changes of several options that may cure as a group. `fallbacks` are ever
        larger changes, for when nothing smaller cures.
        """
        remedies, dials = self.first.remedies, self.dials.values()
        # The four stages of the module's docstring, in order.
        if found := self._nearest([d for d in dials if d.tier < Tier.MAIN_SIZE], {}, remedies):
            return found
        if found := self._first_cure(chain(together, self._options_on_thin_walls())):
            return self._tightened(self._without_needless_keys(found))
        if found := self._nearest([d for d in dials if d.tier >= Tier.MAIN_SIZE], {}, remedies):
            return found
        # Any keys: the remedies, then the fallbacks unless a remedy already gave a small cure.
        sweeping = list(fallbacks)
        cures = [self._first_cure(remedies), self._first_cure(self._chains())]
        if not any(0 < len(cure) <= 2 and self._tier(cure) < Tier.MAIN_SIZE for cure in cures):
            cures += [
                self._first_cure([self._all_harmless_changes()]) or self._first_cure(sweeping)
            ]
        if not any(cures):
            cures = [self._first_cure(self._followed_up(sweeping))]
        if not any(cures):
            cures = [self._first_cure(self._fault_by_fault(sweeping))]
        if pared := [self._without_needless_keys(cure) for cure in cures if cure]:
            return self._tightened(min(pared, key=self._cost))
        return self._some_progress(sweeping)

    def with_margin(self, cure: Changes, warnings: Callable[[Changes], set[str]]) -> Changes:
        """Return the cure with its numbers moved further, where that avoids a warning.

        A cure lies at the very edge of its fault. `warnings` gives the codes that a change brings.
        """
        for key, value in cure.items():
            dial = self.dials[key]
            if not (dial.tier and dial.is_number(value) and (present := warnings(cure))):
                continue
            further = [dial.near(value * _MARGIN ** math.copysign(1, value - dial.value))]
            further += [each[key] for each in self.first.remedies if dial.is_number(each.get(key))]
            for far in further:
                beyond = (far - value) * (value - dial.value) > 0
                if not (beyond and self._cures(cure | {key: far})):
                    continue
                if (fewer := warnings(cure | {key: far})) < present:
                    # Bisect back to the nearest value that still avoids the warning.
                    while (middle := dial.between(value, far)) is not None:
                        trial = cure | {key: middle}
                        good = self._cures(trial) and warnings(trial) <= fewer
                        value, far = (value, middle) if good else (middle, far)
                    cure = cure | {key: far}
                    break
        return cure

    def _attempt(self, changes: Changes) -> Failure | None:
        """Try the changes, once only. Return why they fail, or None if they cure."""
        if not changes:
            return self.first
        name = _cache_key(changes)
        if name not in self._tried:
            self._tried[name] = self.judge(changes)
        return self._tried[name]

    def _cures(self, changes: Changes) -> bool:
        return self._attempt(changes) is None

    def _changes_nothing(self, changes: Changes) -> bool:
        """Whether these changes have been tried, and left the fault's message unchanged."""
        failure = self._tried.get(_cache_key(changes))
        return bool(failure and failure.wording and failure.wording == self.first.wording)

    def _first_cure(self, candidates: Iterable[Changes]) -> Changes:
        return next(filter(self._cures, candidates), {})

    def _tier(self, changes: Changes) -> Tier:
        return max(self.dials[key].tier for key in changes)

    def _cost(self, changes: Changes) -> _Cost:
        distance = sum(self.dials[key].distance(value) for key, value in changes.items())
        tier = self._tier(changes)
        return _Cost(tier == Tier.PURPOSE, len(changes), tier, distance)

    def _nearest(self, dials: Iterable[Dial], base: Changes, hints: Sequence[Changes]) -> Changes:
        """Return the least change of one of these keys that cures, on top of `base`."""
        named = {key for hint in hints if len(hint) == 1 for key in hint}

        def priority(dial: Dial) -> tuple[Tier, bool]:
            """Return a sort key: by tier, and among `CHOSEN` keys those that a hint names first."""
            return dial.tier, dial.tier == Tier.CHOSEN and dial.key not in named

        for _, tier in groupby(sorted(dials, key=priority), priority):
            steps = [step for dial in tier for step in _steps(dial, hints)]
            best, least = Changes(), math.inf
            for step in sorted(steps, key=lambda step: step.dial.distance(step.end)):
                if step.dial.distance(step.start) >= least or not self._worth_trying(step, base):
                    continue
                if (found := self._within(step, base)) and self._cost(found).distance < least:
                    best, least = found, self._cost(found).distance
                if not base and self._changes_nothing({step.dial.key: step.end}):
                    self._useless_trials[step.direction] += 1
            if best:
                return best
        return {}

    def _worth_trying(self, step: "_Step", base: Changes) -> bool:
        """Whether this step could still lead to a cure.

        Where the fault has a measure, its slope shows which guesses cannot get there.
        """
        dial = step.dial
        if step.hinted:
            return True
        if len(self._tried) >= _GUESSES:
            return False
        # A named option may be the one that the layout chose anyway, so it gets a second trial.
        if (
            self.sparing
            and not base
            and self._useless_trials[step.direction] > (not dial.is_number(step.end))
        ):
            return False
        if base or not (self.first.excess and dial.is_number(step.end)):
            return True
        needed, distance = math.log(self.first.excess), dial.distance(step.end)
        probe = dial.near(dial.value * _PROBE ** math.copysign(1, step.end - dial.value))
        if needed > _STEEPEST * distance:
            return False
        if probe == dial.value or not (there := self._attempt({dial.key: probe})):
            return True
        if not there.excess:
            return distance <= dial.distance(probe)
        slope = (needed - math.log(there.excess)) / dial.distance(probe)
        return _OPTIMISM * slope * distance >= needed

    def _within(self, step: "_Step", base: Changes) -> Changes:
        """Return the cure that lies nearest to the start of a step, or {} if none is found."""
        dial, start, end = step.dial, step.start, step.end

        def at(value: Any) -> Failure | None:
            return self._attempt(base if value == dial.value else base | {dial.key: value})

        if not dial.is_number(end):
            return {dial.key: end} if self._cures(base | {dial.key: end}) else {}
        before = at(start)
        # If the two ends fail for different reasons, a value between them may have neither fault.
        for _ in range(_WINDOW_TRIALS if dial.free else 0):
            if not (before and (after := at(end)) and after.fault != before.fault):
                break
            if (middle := dial.between(start, end)) is None:
                break
            same = (there := at(middle)) and there.fault == before.fault
            start, end = (middle, end) if same else (start, middle)
        if at(end):
            return {}
        # A hint often lies right at the limit. One trial just short of it then saves the bisection.
        nearer = dial.just_short_of(end)
        if step.hinted and (nearer - start) * (end - nearer) > 0:
            start, end = (nearer, end) if at(nearer) else (start, nearer)
        while (middle := dial.between(start, end)) is not None:
            start, end = (middle, end) if at(middle) else (start, middle)
        return {dial.key: end}

    def _harmless_changes(self) -> Iterator[Changes]:
        """Yield low-risk changes: the thinnest wall, and leaving out each key that can be."""
        for key, dial in self.dials.items():
            if dial.removable:
                yield {key: None}
            elif dial.free and key == "wall" and dial.least < dial.value:
                yield {key: dial.least}

    def _options_on_thin_walls(self) -> Iterator[Changes]:
        """Yield each other value of each option left at its default, with the thinnest wall."""
        wall = self.dials["wall"]
        useless = self.sparing and self._changes_nothing({"wall": wall.least})
        if wall.free and wall.least < wall.value and not useless:
            for key, dial in self.dials.items():
                if dial.free and not dial.tier and not dial.numeric:
                    others = (name for name in dial.stock if name != dial.value)
                    yield from ({"wall": wall.least, key: name} for name in others)

    def _all_harmless_changes(self) -> Changes:
        return {
            key: value for changes in self._harmless_changes() for key, value in changes.items()
        }

    def _chains(self) -> Iterator[Changes]:
        """Yield changes that get past one fault and then follow the next one's remedies."""
        queue: list[tuple[Changes, list[Hashable]]] = [({}, [])]
        last = len(self._tried) + _CHAIN_TRIALS
        for changes, passed in queue:
            failure = self._attempt(changes)
            if not failure or failure.fault in passed or (changes and not failure.progress):
                continue
            for more in (*failure.remedies, *self._harmless_changes()):
                if len(self._tried) >= last:
                    return
                yield changes | more
                queue.append((changes | more, [*passed, failure.fault]))

    def _followed_up(self, fallbacks: Iterable[Changes]) -> Iterator[Changes]:
        """Yield each fallback with the remedies for the new fault that it brings.

        Without this, two fixes could each bring back the other's fault, round after round.
        """
        last = len(self._tried) + _CHAIN_TRIALS
        for changes in fallbacks:
            failure = self._attempt(changes)
            for more in failure.remedies if failure and failure.progress else ():
                if len(self._tried) >= last:
                    return
                yield changes | more

    def _fault_by_fault(self, fallbacks: Iterable[Changes]) -> Iterator[Changes]:
        """Yield each fallback with a remedy added for one fault after another, until one repeats.

        This is for a design with many faults. Each gets its last remedy, usually the most drastic,
        since a cure is pared down afterwards. Changes of options are kept for the next fallback.
        """
        kept = Changes()
        last = len(self._tried) + _FAULT_BY_FAULT_TRIALS
        for fallback in fallbacks:
            changes, met = kept | fallback, set()
            while len(self._tried) < last:
                yield changes
                failure = self._attempt(changes)
                if not (failure and failure.remedies) or failure.fault in met:
                    break
                met.add(failure.fault)
                remedy = failure.remedies[-1]
                changes = changes | remedy
                kept |= {key: new for key, new in remedy.items() if type(new) not in (int, float)}

    def _without_needless_keys(self, changes: Changes) -> Changes:
        """Drop from a cure each key that it does not need, the highest tier first."""
        for key in sorted(changes, key=lambda key: -self.dials[key].tier):
            if self._cures(rest := _without(changes, key)):
                return self._without_needless_keys(rest)
        return changes

    def _tightened(self, changes: Changes) -> Changes:
        """Move each key of a cure back toward its old value, as far as it still cures."""
        for key in sorted(changes, key=lambda key: -self.dials[key].tier):
            dial, hint = self.dials[key], {key: changes[key]}
            if dial.is_number(changes[key]):
                dial = replace(dial, free=False)
            changes = changes | self._nearest([dial], _without(changes, key), [hint])
        return self._without_needless_keys(changes)

    def _some_progress(self, fallbacks: Iterable[Changes]) -> Changes:
        """Return a change that at least gets past the first fault, or {} if none does.

        Guesses are not used. A guess may seem to get past the fault only because the layout now
        fails earlier.
        """

        def progresses(changes: Changes) -> bool:
            failure = self._attempt(changes)
            return not failure or failure.progress

        return next(
            filter(progresses, chain(self.first.remedies, self._harmless_changes(), fallbacks)), {}
        )


class _Step(NamedTuple):
    """A move of one key, from a value that was tried to the next one further out."""

    dial: Dial
    start: Any
    end: Any
    hinted: bool

    @property
    def direction(self) -> tuple[str, bool]:
        """The key, and whether it grows."""
        return self.dial.key, self.dial.is_number(self.end) and self.end > self.dial.value


def _steps(dial: Dial, hints: Sequence[Changes]) -> Iterator[_Step]:
    """Yield the steps to each value that a dial may try or a hint names, the nearest first."""
    hinted = [dial.at_or_beyond(hint[dial.key]) for hint in hints if hint.keys() == {dial.key}]
    reached = {True: dial.value, False: dial.value}
    values = [value for value in (*hinted, *dial.trial_values()) if value != dial.value]
    for value in sorted(values, key=dial.distance):
        if dial.is_number(value):
            yield _Step(dial, reached[value > dial.value], value, value in hinted)
            reached[value > dial.value] = value
        else:
            yield _Step(dial, value, value, value in hinted)


def _cache_key(changes: Changes) -> str:
    return repr(sorted(changes.items()))


def _without(changes: Changes, key: str) -> Changes:
    return {other: value for other, value in changes.items() if other != key}
