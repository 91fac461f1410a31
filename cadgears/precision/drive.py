"""The input of this package: a gearbox's gaps as drawn, and the tolerances of its parts."""

from dataclasses import dataclass, replace

from cadgears.core.budget import Limits
from cadgears.geometry.pingear import PinGear


@dataclass(frozen=True)
class PinBatch:
    """A batch of pins, whose diameter is `oversize` over the drawn one, plus or minus `limit`.

    `standard` says that they are bought to a standard, so no drawing can tighten the limit.
    """

    limit: float
    oversize: float = 0.0
    standard: bool = False


@dataclass(frozen=True)
class Toothing:
    """One pin mesh of a drive: a ring, and the number of evenly spaced `wheels` that orbit in it.

    `gain` is the output's turn for each radian that the wheels turn in this ring, and `play` a
    roller's radial play on its axle, in mm. The throw goes round the pins at `rate` times the
    input's speed. `sense` is +1 if a load on an anticlockwise input turns the wheels anticlockwise.
    """

    gear: PinGear
    wheels: int
    gain: float
    pins: PinBatch
    play: float = 0.0
    rate: float = 1.0
    sense: int = 1


@dataclass(frozen=True)
class Holes:
    """The output pins: `count` on a circle of `radius`, each with a radial `gap` in its holes.

    `play` is the radial play of a roller on such a pin. Lengths are in mm.
    """

    count: int
    radius: float
    gap: float
    pins: PinBatch
    play: float = 0.0


@dataclass(frozen=True)
class Drive:
    """A gearbox as this package sees it: its gaps as drawn, and its tolerances.

    It has one ring with `holes`, or a compound drive's two rings without. `stock`,
    `pin_circle_diameter`, `position` and `eccentricity` are tolerances in mm, as in `Limits`. A
    `machined` drive's tolerances can be tightened, and its holes are never undersize. `bias` is how
    much of every gap the printer fills.
    """

    rings: tuple[Toothing, ...]
    holes: Holes | None
    stock: float
    pin_circle_diameter: float
    position: float
    eccentricity: float
    machined: bool
    bias: float = 0.0

    @property
    def tolerances(self) -> Limits:
        return Limits(
            stock=self.stock,
            pin_diameter=max(ring.pins.limit for ring in self.rings),
            pin_circle_diameter=self.pin_circle_diameter,
            position=self.position,
            eccentricity=self.eccentricity,
            output_pin_diameter=self.holes.pins.limit if self.holes else 0.0,
            output_position=self.position if self.holes else 0.0,
        )

    @property
    def hole_oversize(self) -> float:
        """By how much the mean output hole is wider than drawn."""
        return self.stock if self.machined else -self.bias

    @property
    def hole_limit(self) -> float:
        """The tolerance of an output hole's diameter, plus or minus, about its mean size."""
        return self.stock if self.machined else 2 * self.stock

    def with_flank(
        self, equidistant: float, shift: float = 0.0, relief: tuple[float, ...] = ()
    ) -> "Drive":
        """Return the drive with these gaps on all its lobes; see `PinGear`."""
        rings = (
            replace(
                ring, gear=replace(ring.gear, equidistant=equidistant, shift=shift, relief=relief)
            )
            for ring in self.rings
        )
        return replace(self, rings=tuple(rings))
