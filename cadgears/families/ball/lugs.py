"""The flange that keys an outer cam to the housing."""

import cmath
import math
from dataclasses import dataclass

from cadgears.core.parts import Size
from cadgears.geometry.outline import Arc, Loop, Segment, symmetric

COUNT = 5
"""The number of lugs, a sixth of a turn apart. The missing sixth lets a cam go in only one way."""
PITCH = math.tau / (COUNT + 1)
"""Radians from one lug to the next."""


@dataclass(frozen=True)
class Lugs:
    """Half-round lugs of radius `size` on a flange of `radius`, the first at `angle`.

    A `fillet` blends each into the flange, so that a cutter can follow them.
    """

    radius: float
    size: float
    fillet: float
    angle: float

    @property
    def centres(self) -> list[complex]:
        return [cmath.rect(self.radius, self.angle + k * PITCH) for k in range(COUNT)]

    @property
    def _foot(self) -> float:
        """The angle from a lug's centre to where its fillet meets the circle."""
        orbit, apart = self.radius + self.fillet, self.size + self.fillet
        return math.acos((self.radius**2 + orbit**2 - apart**2) / (2 * self.radius * orbit))

    @property
    def lever(self) -> float:
        """The lever arm of the force on a lug, which bears on a slant where its fillet begins."""
        orbit = self.radius + self.fillet
        return self.radius * orbit * math.sin(self._foot) / (self.size + self.fillet)

    def outline(self, play: float = 0.0) -> Loop:
        """Return the flange, or with `play` all round it, its pocket."""
        radius, apart = self.radius, self.size + self.fillet
        orbit, foot = radius + self.fillet, self._foot
        centre, end = cmath.rect(orbit, foot), cmath.rect(radius + play, foot)
        joint = radius + (centre - radius) * (self.size + play) / apart
        fillet = Arc.between(joint, end, centre, clockwise=True)
        before, after = symmetric([fillet])
        lug: list[Segment] = [before, Arc.between(joint.conjugate(), joint, radius + 0j), after]
        segments: list[Segment] = []
        for k in range(COUNT):
            land = Arc(0j, end, PITCH * (1 if k < COUNT - 1 else 2) - 2 * foot)
            turn = cmath.rect(1, self.angle + k * PITCH)
            segments += [segment.placed(turn, 0) for segment in (*lug, land)]
        return Loop(tuple(segments))

    def sizes(self, play: float | None = None) -> tuple[Size, ...]:
        """Return the lugs for a drawing, or with `play` their notches in the pocket."""
        name, grade = ("Lug", "h8") if play is None else ("Notch", "H8")
        more = play or 0.0
        where = (
            f"Blended R{self.fillet - more:.4g}, centres on \u00d8{round(2 * self.radius, 3):g}\n"
            f"60\u00b0 apart from {math.degrees(self.angle) % 360:.5g}\u00b0"
        )
        loop, size = self.outline(more), self.size + more
        tips = (cmath.rect(self.radius + size, self.angle + k * PITCH) for k in range(COUNT))
        return tuple(Size(f"{name} \u00d8{{}}", 2 * size, grade, loop, at, where) for at in tips)
