"""What a family may ask of the enclosure round a pin stage."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from cadgears.core.findings import Changes
from cadgears.core.mechanism import Mechanism
from cadgears.stages.pin.stage import Stage
from cadgears.stages.pin.supports import Supports


@dataclass(frozen=True)
class Note:
    """A finding of the severity "info", about a design that works."""

    code: str
    field: str
    """The key to change so that the note goes away."""
    message: str
    hints: tuple[Changes, ...] = ()
    """Changes of keys that are likely to make the note go away."""


class Enclosure(Protocol):
    """A whole reducer with every size settled, in mm.

    Sizes pass both ways between a stage and its enclosure, so each enclosure's `plan` function
    sizes the two together, or raises `Unfit`.
    """

    @property
    def stage(self) -> Stage: ...

    @property
    def supports(self) -> Supports:
        """How it holds the stage, for the ratings."""

    @property
    def diameter(self) -> float:
        """The diameter of the circle round the drive, without the motor."""

    @property
    def length(self) -> float:
        """The length from the motor's face, or the input's, to the output's."""

    @property
    def mounting_circle(self) -> float:
        """The diameter of the circle through the housing's mounting holes."""

    @property
    def backlash(self) -> float:
        """The output's free turn with the input held, in radians."""

    @property
    def end_float(self) -> float:
        """The most that any piece moves along the axis."""

    @property
    def width(self) -> float:
        """The least size across the drive: less than the diameter, if it is square."""

    @property
    def output_dowel(self) -> float:
        """The diameter of the output pins if they are plain dowels; otherwise 0."""

    @property
    def notes(self) -> Sequence[Note]: ...

    def mechanism(self) -> Mechanism: ...
