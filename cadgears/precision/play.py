"""How far rigid parts are free to turn between their pins, and whether they jam."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from cadgears.geometry.numeric import Floats, Mask, bisect
from cadgears.precision.contacts import Contacts, OutputHoles, RingMesh
from cadgears.precision.errors import Errors

_NO_LEVER = 1e-9
"""mm; added to a lever to avoid dividing by zero. An overlap at a pin in a root, which has no
lever, then counts as a jam."""
_TIGHTEST = 8
"""How many angles are solved exactly: those with the least room to first order."""
_SETTLED = 1e-6
"""Radians; Newton's method stops after a step this small, as the error left is about its square."""
_MOST_STEPS = 12
_DRIVES_AT_A_TIME = 500
"""How many drives are solved together: few enough that their turns stay in the processor's
cache."""
_PAIRED = 2400
"""How many of the mesh's angles, over all the drives, are paired with every angle of the holes."""
_FEWEST_PAIRED = 12
"""The fewest angles of each drive's mesh that are paired with every angle of its holes."""
_HALVINGS = 24
"""Steps of the bisection for the turn that leaves most room: to about 1e-7 of its range."""
_LINEAR_HALVINGS = 22
"""Steps of the bisection for the best turn where the gaps are linear in it. There are fewer than
`_HALVINGS`, since those gaps may be in single precision."""


@dataclass(frozen=True, eq=False)
class Play:
    """The free turn of each wheel, from `low` to `high`. The axes are (angles, wheels, drives)."""

    low: Floats
    high: Floats

    @classmethod
    def between(cls, gaps: Floats, levers: Floats) -> "Play":
        """Return the free turn between these contacts.

        `gaps` have a last axis of drives, and `levers` do not.
        """
        ahead = levers[..., None] >= 0
        turns = gaps * (1 / (levers[..., None] + _NO_LEVER * ahead)).astype(gaps.dtype)
        low = turns.max(axis=2, where=~ahead, initial=-np.inf)
        return cls(low, turns.min(axis=2, where=ahead, initial=np.inf))

    def of_drive(self, index: int) -> "Play":
        """Return the play of one of the drives."""
        return Play(self.low[..., [index]], self.high[..., [index]])

    @cached_property
    def common_low(self) -> Floats:
        """The backward turn at which the first wheel is stopped, with axes (angles, drives)."""
        return np.asarray(reduce(np.maximum, self.low.swapaxes(0, 1)))

    @cached_property
    def common_high(self) -> Floats:
        """The forward turn at which the first wheel is stopped, with axes (angles, drives)."""
        return np.asarray(reduce(np.minimum, self.high.swapaxes(0, 1)))

    @cached_property
    def width(self) -> Floats:
        """The turn that all the wheels can make together, at each angle of each drive."""
        return self.common_high - self.common_low

    @property
    def jams(self) -> Mask:
        """Whether each drive has an angle at which no turn is free of overlap."""
        return np.asarray(self.width.min(axis=0) < 0)

    def through(self, holes: "Play") -> Floats:
        """Return the carrier's greatest free turn, through this mesh and the output `holes`.

        Each wheel's play in the mesh adds to the play in its own holes. Over a turn of the output,
        every angle of the mesh meets every angle of the holes. To save time with many drives, only
        the mesh's loosest angles are tried.
        """
        count = max(_PAIRED // self.low.shape[-1], _FEWEST_PAIRED)
        count = min(count, len(self.width))
        kept = np.argpartition(-self.width, count - 1, axis=0)[:count]
        drives, wheels = np.arange(kept.shape[-1]), range(self.low.shape[1])
        high = reduce(
            np.minimum, (self.high[kept, k, drives][:, None] + holes.high[:, k] for k in wheels)
        )
        low = reduce(
            np.maximum, (self.low[kept, k, drives][:, None] + holes.low[:, k] for k in wheels)
        )
        return np.asarray((high - low).reshape(-1, len(drives)).max(axis=0))


class LinearPlay:
    """A function from errors to the `Play` between some `Contacts`, to first order in the errors.

    The turn that closes a pin's gap is linear in the errors. So over a run of angles in which the
    pin stays on one flank, one matrix product gives that turn for all the drives.
    """

    def __init__(self, contacts: Contacts) -> None:
        self._contacts = contacts
        levers = np.moveaxis(contacts.lever, 0, -1)
        ahead = levers >= 0
        per_gap = (1 / (levers + _NO_LEVER * ahead)).astype(np.float32)
        self._coefficients = contacts.coefficients * per_gap[..., None]
        # Split each pin's angles into runs in which its lever keeps its sign. A run is (wheel, pin,
        # start, stop, whether it stops a forward turn).
        changes = ahead[..., 1:] != ahead[..., :-1]
        edge = np.ones_like(ahead[..., :1])
        starts = np.concatenate([edge, changes], axis=-1)
        stops = np.concatenate([changes, edge], axis=-1).nonzero()[-1] + 1
        self._runs = np.column_stack([np.argwhere(starts), stops, ahead[starts]]).tolist()

    def __call__(self, errors: Errors, give: float = 0.0) -> Play:
        """Return the play of drives with these errors, with every gap wider by `give`."""
        terms = self._contacts.terms(errors, give)
        angles, wheels, _ = self._contacts.gap.shape
        high = np.full((wheels, angles, terms.shape[-1]), np.inf, dtype=np.float32)
        low = -high
        for first in range(0, terms.shape[-1], _DRIVES_AT_A_TIME):
            drives = slice(first, first + _DRIVES_AT_A_TIME)
            for wheel, pin, start, stop, ahead in self._runs:
                turns = self._coefficients[wheel, pin, start:stop] @ terms[wheel, pin, :, drives]
                bound = (high if ahead else low)[wheel, start:stop, drives]
                (np.minimum if ahead else np.maximum)(bound, turns, out=bound)
        return Play(low.swapaxes(0, 1), high.swapaxes(0, 1))


def room_between(gaps: Floats, levers: Floats) -> Floats:
    """Return the room of each row of contacts: its least gap, at the turn that makes that largest.

    The gaps are taken to be linear in the turn. A negative room is a jam.
    """
    shortest = np.minimum(levers.max(axis=-1), -levers.min(axis=-1))
    furthest = 2 * (np.ptp(gaps, axis=-1) + _NO_LEVER) / np.maximum(shortest, _NO_LEVER)

    def closing(turn: Floats) -> Floats:
        tightest = (gaps - turn[..., None] * levers).argmin(axis=-1, keepdims=True)
        return np.take_along_axis(levers, tightest, -1)[..., 0]

    best = bisect(closing, -furthest, furthest, steps=_LINEAR_HALVINGS)
    return np.asarray((gaps - best[..., None] * levers).min(axis=-1))


def exact_room(part: RingMesh | OutputHoles, errors: Errors) -> tuple[float, float]:
    """Return one drive's least gap in the ideal pose, and its least room over the cycle, in mm.

    The room at an angle is the least gap after the best turn. A negative room is a jam.
    """

    def rows(part: RingMesh | OutputHoles, turn: Floats) -> tuple[Floats, Floats]:
        gaps, levers = part.exactly(turn[:, None, None], errors)
        return gaps.reshape(len(gaps), -1), levers.reshape(len(gaps), -1)

    gaps, levers = rows(part, np.zeros(1))
    order = np.argsort(room_between(gaps, levers))[:_TIGHTEST]
    tightest = replace(part, angles=part.angles[order])

    def closing(turn: Floats) -> Floats:
        gaps, levers = rows(tightest, turn)
        return np.asarray(np.take_along_axis(levers, gaps.argmin(-1, keepdims=True), -1)[:, 0])

    best = bisect(closing, np.full(len(order), -part.reach), part.reach, steps=_HALVINGS)
    room = np.maximum(rows(tightest, best)[0].min(axis=-1), gaps[order].min(axis=-1))
    return float(gaps.min()), float(room.min())


def exact_play(part: RingMesh | OutputHoles, errors: Errors, give: float = 0.0) -> Play:
    """Return the play of one drive that does not jam, with every gap wider by `give`."""

    def play_from(turn: Floats) -> Play:
        gaps, levers = part.exactly(turn, errors)
        return Play.between(gaps[..., None] + give, levers)

    ideal = play_from(np.zeros(1))

    def solved(end: Callable[[Play], Floats]) -> Floats:
        """Return one `end` of the play, by Newton's method on the exact gaps."""
        turn = end(ideal).clip(-part.reach, part.reach)
        for _ in range(_MOST_STEPS):
            step = end(play_from(turn)).clip(-part.reach, part.reach)
            turn = turn + step
            if np.abs(step).max() < _SETTLED:
                break
        return turn

    return Play(low=solved(lambda play: play.low), high=solved(lambda play: play.high))
