"""What `size` asks of a family: the drives among which it searches.

A `Proposal` proposes a drive. Laid out and rated under the request's duty, it becomes a `Trial`. A
part's *margin* is how many times that duty's load it would bear.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol, runtime_checkable

from cadgears.core.findings import DesignError
from cadgears.design.request import Request
from cadgears.families.common.gearbox import Gearbox
from cadgears.families.common.trials import Proposal, SoundDrive, Trial, sound_drive

_COST_OF_MATERIAL = 0.1
"""Each further material counts as this much more volume. A judgement."""


@dataclass(frozen=True)
class Wanted:
    """What one step of the search aims for.

    Every part should have this `margin`, within a `diameter` and a `length` in mm. The `goal` is
    the request's.
    """

    margin: float
    diameter: float
    length: float
    goal: str

    @property
    def short(self) -> bool:
        """Whether length matters, as the goal or as a limit."""
        return self.goal == "length" or self.length < math.inf


class Space(ABC):
    """The drives of one family and enclosure that have the request's ratio, or the nearest.

    Its methods yield proposals, the most promising first. They must not read the request's size
    limits or the size of its loads, except through a trial. That lets `size` repeat a search for an
    eased request and find the same drive.
    """

    enclosures: ClassVar[tuple[str, ...]]
    """The family's enclosures, the usual one first."""
    ratio: float

    def __init__(self, family: type[Gearbox], request: Request, enclosure: str) -> None:
        self.family, self.request, self.enclosure = family, request, enclosure
        self.process = request.made_by()

    @abstractmethod
    def starts(self, diameter: float) -> Iterator[Proposal]:
        """Yield drives of usual proportions that are about this large."""

    @abstractmethod
    def keys(self, proposal: Proposal) -> dict[str, Any] | None:
        """Return the design's own keys, or None if there is no such drive."""

    @abstractmethod
    def resized(self, trial: Trial, factor: float, wanted: Wanted) -> Iterator[Proposal]:
        """Yield drives `factor` times as wide as the trial, with parts just strong enough."""

    @abstractmethod
    def repairs(self, trial: Trial, wanted: Wanted) -> Iterator[Proposal]:
        """Yield changes that may help the weakest part."""

    @abstractmethod
    def variations(self, trial: Trial) -> Iterator[Proposal]:
        """Yield the trial with other proportions, or another kind of construction."""

    def leaps(self, trial: Trial, wanted: Wanted) -> Iterator[Proposal]:
        """Yield drives of other sizes, which small steps would not lead to."""
        yield from ()

    def fitted(self, trial: Trial, proposal: Proposal, wanted: Wanted) -> Iterator[Proposal]:
        """Yield the `proposal` with parts chosen to suit it, judged by the trial's loads."""
        yield proposal

    def slimmed(self, trial: Trial, lengthwise: bool) -> Iterator[Proposal]:
        """Yield other bought parts that may make the drive shorter if `lengthwise`, or narrower."""
        yield from ()

    def last_resorts(self, trial: Trial) -> Iterator[Proposal]:
        """Yield repairs that make the drive harder to build, for when it may not grow."""
        yield from ()

    def has_resorted(self, trial: Trial) -> bool:
        """Whether the trial already has one of the `last_resorts`."""
        return False

    def refinements(self, trial: Trial) -> Iterator[Proposal]:
        """Yield changes to a finished drive that may cut its losses."""
        yield from ()

    def effort(self, proposal: Proposal) -> float:
        """Return what it costs to have more parts or materials, as a share of the volume."""
        return _COST_OF_MATERIAL * sum(key.startswith("materials.") for key in proposal.values)

    def stack(self, trial: Trial) -> float:
        """Return how many mm of the drive's length count as discs, for estimating its mass."""
        return trial.length / 2

    def accepts(self, layout: Any) -> bool:
        """Whether a drive with this layout is worth offering."""
        return True


@runtime_checkable
class Sizable(Protocol):
    """A family that `size` can search."""

    @classmethod
    def _space(cls) -> type[Space]: ...


def ratio_miss(request: Request, ratio: float) -> float:
    """Return how far a `ratio` is from the request's. A positive request takes either sign."""
    return round(abs((abs(ratio) if request.ratio >= 0 else ratio) - request.ratio), 9)


def drive_of(space: Space, proposal: Proposal) -> SoundDrive | None:
    """Return the drive that a proposal describes, or None if that cannot be offered."""
    if (keys := space.keys(proposal)) is None:
        return None
    try:
        design = space.family(**keys, **space.request.design_keys(space.enclosure))
    except DesignError:
        return None
    drive = sound_drive(design)
    return drive if drive and space.accepts(drive.layout) else None
