"""Screws that go down through several parts, into a nut, an insert or a tapped hole in the last."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cadgears.catalog.fasteners import ScrewSize
from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.core.parts import Leaf
from cadgears.geometry.outline import Arc, Line, Loop, polygon
from cadgears.geometry.shapes import Feature, prism, tube
from cadgears.hardware.common_sizes import OVERCUT
from cadgears.hardware.kit import DOWN, Kit
from cadgears.hardware.outlines import hexagon
from cadgears.hardware.screws import HEAD_PLAY, Fastening, Screw, Thread, ThreadKind, fastening_for

TIP_ROOM = 0.3
"""mm; the free depth beyond a screw's tip. A judgement."""
_LEDGE = 0.4
"""The thinnest ledge under a head or a nut, in screw diameters. A judgement."""
_USUAL_SPARE = 1 / 4
"""How far a tip goes beyond the thread that it needs, in screw diameters. A judgement."""


def through_fastening(process: Process, wanted: Fastening | None) -> ThreadKind:
    """Return what a through screw goes into. Printed plastic creeps, so there it is a nut."""
    plastic = process.printed and not material(process.material).metal
    return fastening_for(process, wanted or ("nut" if plastic else None), nuts=True)


def head_recess(size: ScrewSize) -> float:
    """Return the diameter of the tightest recess for a screw's head."""
    return size.head + HEAD_PLAY


def thread_length(thread: Thread) -> float:
    """Return the length that a nut, an insert or a tapped thread takes up."""
    return thread.size.insert_length if thread.kind == "insert" else thread.engagement


def thinnest_ledge(size: ScrewSize, process: Process) -> float:
    """Return the thinnest ledge that a head or a nut may bear on."""
    return max(process.thin_wall, _LEDGE * size.diameter)


def stock_lengths(size: ScrewSize) -> list[float]:
    """Return every length that shops sell, the shortest first."""
    return [*size.lengths, *size.long_lengths]


def length_for(size: ScrewSize, least: float) -> float:
    """Return the shortest stock length of at least `least`, or beyond the stock a whole mm."""
    return next((n for n in stock_lengths(size) if n >= least - 1e-9), math.ceil(least))


@dataclass(frozen=True)
class ThroughBolts:
    """A set of screws that go down through several parts, into a thread in the last.

    The heads bear at the height `head`, and the thread starts at `start`.

    A recess that would come too near the radius `edge` is opened out to it, as a slot.
    """

    thread: Thread
    length: float
    head: float
    start: float
    centres: tuple[complex, ...] = ()
    edge: float = math.inf
    engagement: float | None = None
    """The length of thread that is needed, if not the usual for `thread`."""

    @property
    def size(self) -> ScrewSize:
        return self.thread.size

    @property
    def tip(self) -> float:
        """The height of the screws' tips."""
        return self.head - self.length

    def _breaks_out(self, width: float) -> bool:
        """Whether a recess of this `width` would leave too thin a wall to the `edge`."""
        return self.edge - abs(self.centres[0]) - width / 2 < self.thread.process.backed_wall

    @property
    def _nut_flats(self) -> float:
        return self.size.nut + self.thread.process.hole_allowance

    def _nut_angle(self, centre: complex) -> float:
        """Return the angle by which a nut is turned.

        A flat faces outward, to save room; in a slot two flats lie along its sides.
        """
        return cmath.phase(centre) + (0.0 if self._breaks_out(self._nut_flats) else math.pi / 6)

    @property
    def nut_angles(self) -> list[float]:
        """The angle of a corner of each nut; empty if there are no nuts."""
        return [self._nut_angle(at) for at in self.centres] if self.thread.kind == "nut" else []

    def shank_cuts(self, bottom: float, top: float, diameter: float = 0.0) -> list[Feature]:
        """Return plain holes; without a `diameter`, those that clear the screws."""
        diameter = diameter or self.size.clearance_hole
        return [
            tube(diameter, bottom, top, centre=at) for at in self.centres if top > bottom + 1e-6
        ]

    def head_cuts(self, top: float, inward_to: float = 0.0) -> list[Feature]:
        """Return the recesses for the heads, up to the height `top`.

        With `inward_to`, each is a slot that runs inward to that radius.
        """
        width = head_recess(self.size)
        if not (self._breaks_out(width) or inward_to):
            return self.shank_cuts(self.head, top, width)
        radius, side = abs(self.centres[0]), 0.5j * width
        far = min(self.edge, radius + 2 * width) + OVERCUT if self._breaks_out(width) else radius
        near = inward_to + width / 2 if inward_to else radius
        slot = Loop(
            (
                Line(near - side, far - side),
                Arc(far + 0j, far - side, math.pi),
                Line(far + side, near + side),
                Arc(near + 0j, near + side, math.pi),
            )
        )
        return [prism(slot.placed(cmath.phase(at)), self.head, top) for at in self.centres]

    def thread_cuts(self, bottom: float) -> list[Feature]:
        """Return the holes from the thread's start down to `bottom`, where a nut goes in."""
        if self.thread.kind != "nut":
            return self.thread.cuts(self.centres, self.start, bottom)
        flats, radius = self._nut_flats, abs(self.centres[0])
        if not self._breaks_out(flats):
            pockets = [hexagon(flats, at, self._nut_angle(at)) for at in self.centres]
        else:
            corner, side = flats / math.sqrt(3), 0.5j * flats
            near, far = radius - corner / 2, self.edge + OVERCUT
            slot = polygon([radius - corner + 0j, near - side, far - side, far + side, near + side])
            pockets = [slot.placed(cmath.phase(at)) for at in self.centres]
        return [prism(pocket, bottom, self.start) for pocket in pockets]

    def add_threads(self, kit: Kit, host: Leaf) -> list[Leaf]:
        """Fit `host` with its nuts or inserts, and return what holds each screw."""
        face = self.start + (kit.process.wall if self.thread.kind == "nut" else 0.0)
        return self.thread.fit(kit, host, self.centres, face, DOWN, self.nut_angles)

    def add_screws(self, kit: Kit, name: str, mates: Sequence[Leaf], text: str) -> list[Leaf]:
        screw = Screw(
            self.size,
            self.length,
            grip=self.head - self.start,
            engagement=self.engagement or self.thread.engagement,
        )
        return screw.fit(kit, name, mates, self.centres, self.start, DOWN, text)

    def at(self, centres: Sequence[complex], edge: float = math.inf) -> "ThroughBolts":
        """Return the same screws at these `centres`, in parts whose outer radius is `edge`."""
        return replace(self, centres=tuple(centres), edge=edge)


def through_bolts(
    thread: Thread,
    heads: tuple[float, float],
    start: float,
    lowest_tip: float,
    engagement: float = 0.0,
    spare: float | None = None,
) -> ThroughBolts | None:
    """Return screws of a stock length that fit between these heights, or None.

    They are the longest in the standard that fit, or else the shortest of the longer ones that
    shops sell. A head may bear anywhere between the two heights `heads`, and the tip must not go
    below `lowest_tip`. The thread starts at `start`; a nut may lie lower, and is put near the tip
    so that it clamps as much as it can.

    Where there is room, the tip goes a `spare` length beyond the `engagement`. Left out, both are
    the usual ones for the thread.
    """
    engagement, size = engagement or thread.engagement, thread.size
    lowest_head, highest_head = heads
    if spare is None:
        spare = size.diameter * _USUAL_SPARE
    spare = min(spare, start - engagement - lowest_tip)
    for length in (*reversed(size.lengths), *size.long_lengths):
        head = min(highest_head, max(start - engagement - spare + length, lowest_head))
        tip = head - length
        if lowest_head - 1e-9 <= head and lowest_tip - 1e-9 <= tip <= start - engagement + 1e-9:
            if thread.kind == "nut":
                start = min(start, tip + engagement + spare)
            return ThroughBolts(thread, length, head, start, engagement=engagement)
    return None
