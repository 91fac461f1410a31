"""Which keys a fix may change, in what order, and to which values."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

REACH = (1.06, 1.2, 1.5, 2.0, 3.0)
"""The factors by which the search scales a number, up and down. A larger change would make it a
different design."""
PRECISION = 0.01
"""A fix's number is within this share of the nearest one that would do."""
_NAME_DISTANCE = 0.2
"""The `Dial.distance` of a change to another named option: about that of a size changed by a
fifth."""
_PLACES_PER_DISTANCE = 100
"""An option's index in `Dial.stock`, divided by this, is added to its distance, so that the earlier
option wins a tie."""
_UNKNOWN_DISTANCE = 1.0
"""The distance of a change from a value that is not known, or that has the other sign."""
_LEAVING_OUT = 10.0
"""The distance of leaving a key out: more than any change of its value."""
_FINEST_STEP = 1e-3
"""The least difference between two values that the search tells apart, in the key's unit."""


@dataclass(frozen=True)
class Leeway:
    """The keys that the search for a fix may change by itself.

    Any other key changes only where the fault suggests a value for it.
    """

    sizes: Sequence[str]
    """The keys of the main sizes."""
    walls: Sequence[str] = ("wall",)
    options: Sequence[str] = ()
    """Keys with a few named values, none of which alters what the design is for."""
    choices: Sequence[str] = ()
    """Keys that are worked out if left out, so a given one may be adjusted or dropped."""
    stock: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """The values that a key may move to: sizes in rising order, or names, the nearest first."""
    defaults: Mapping[str, Any] = field(default_factory=dict)
    """The value in force for a key that is left out, where its field has no default value."""
    sparing: bool = False
    """Whether a trial layout is slow, so that the search should give up on a key sooner."""


class Tier(IntEnum):
    """How drastic it is to change a key. Of two fixes with as many keys, the lower tier wins."""

    WALL_OR_OPEN_OPTION = 0
    """A wall's thickness, or an option that the user has left at its default."""
    CHOSEN = 1
    """A size or option that the user gave, and that could be worked out instead."""
    MAIN_SIZE = 2
    PURPOSE = 3
    """What the design is for, such as its ratio or its motor."""


@dataclass(frozen=True)
class Dial:
    """One key that the search for a fix may change, with the values that it may try.

    `value` is the one in force, or None if that is not known.
    """

    key: str
    value: Any
    tier: Tier
    free: bool = False
    """Whether the search tries values of its own, and not just those that remedies give."""
    least: float = -math.inf
    most: float = math.inf
    stock: Sequence[Any] = ()
    """The only values that it may take, if there is such a list."""
    removable: bool = False
    """Whether leaving the key out is worth a trial."""
    reach: Sequence[float] = REACH
    blamed: bool = False
    """Whether the finding is about this key. A change of its size then counts as half as large."""
    monotonic: bool = False
    """Whether a larger change never undoes a cure, so that only the range's ends need a trial."""

    @property
    def numeric(self) -> bool:
        """Whether the key holds a number that can be scaled, which zero cannot."""
        return type(self.value) in (int, float) and self.value != 0

    def is_number(self, value: Any) -> bool:
        """Whether `value` and the present value are both numbers, with others to try between."""
        return self.numeric and type(value) in (int, float)

    def distance(self, value: Any) -> float:
        """Return how large the change to `value` is: for sizes, the logarithm of their ratio."""
        if value is None:
            return _LEAVING_OUT
        if not self.is_number(value):
            named = isinstance(value, str | bool) and value in self.stock
            if not named:
                return _UNKNOWN_DISTANCE
            return _NAME_DISTANCE + self.stock.index(value) / _PLACES_PER_DISTANCE
        if value * self.value > 0:
            return abs(math.log(value / self.value)) / (2 if self.blamed else 1)
        return _UNKNOWN_DISTANCE + math.log1p(abs(value - self.value))

    def trial_values(self) -> list[Any]:
        """Return the values that a search tries first; it narrows down between them."""
        if not self.free:
            return []
        values = list(self.stock)
        if self.monotonic:
            values = [self.least, self.most]
        elif self.numeric:
            values = [self.near(self.value * step**way) for step in self.reach for way in (1, -1)]
        return [*values, *[None] * self.removable]

    def near(self, wanted: float) -> Any:
        """Return the nearest value that the key may take, in three digits at most."""
        wanted = min(max(wanted, self.least), self.most)
        if self.stock:
            return min(self.stock, key=lambda size: abs(size - wanted))
        return float(f"{wanted:.3g}")

    def at_or_beyond(self, value: Any) -> Any:
        """Return `value`, or if it is not in stock the next size further out."""
        if not (self.is_number(value) and self.stock):
            return value
        beyond = [size for size in self.stock if (size - value) * (value - self.value) >= 0]
        return min(beyond, key=lambda size: abs(size - value), default=value)

    def just_short_of(self, value: float) -> float:
        """Return the value one step before `value`, coming from the present one.

        The step is one stock size, or else the share `PRECISION`.
        """
        if self.stock:
            inside = [size for size in self.stock if (size - self.value) * (value - size) > 0]
            last: float = min(inside, key=lambda size: abs(value - size), default=self.value)
            return last
        nearer = value - math.copysign(PRECISION * value, value - self.value)
        return float(f"{nearer:.3g}")

    def between(self, one: float, other: float) -> float | None:
        """Return a round value about halfway, or None if the two are too close to tell apart."""
        low, high = sorted((one, other))
        if self.stock:
            inside = [size for size in self.stock if low < size < high]
            return inside[len(inside) // 2] if inside else None
        if high - low <= max(PRECISION * min(abs(low), abs(high)), _FINEST_STEP):
            return None
        middle = math.sqrt(low * high) if low > 0 else (low + high) / 2
        rough, fine = (float(f"{middle:.{digits}g}") for digits in (2, 3))
        if low < rough < high and abs(rough - middle) < (high - low) / 4:
            return rough
        return fine if low < fine < high else None
