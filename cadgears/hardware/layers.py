"""Machines built up in layers, each dowelled and screwed to the one below it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from cadgears.catalog.fasteners import Dowel, dowel, dowel_diameters
from cadgears.catalog.processes import Process
from cadgears.core.intent import SPIGOT_FIT
from cadgears.core.parts import Leaf, Pose
from cadgears.geometry.shapes import Feature, hole
from cadgears.hardware.bolted_covers import BoltedCover, thinnest_cover
from cadgears.hardware.bought import dowel_part
from cadgears.hardware.kit import DOWN, Kit
from cadgears.hardware.screws import Thread, counterbore

DOWEL_FLOAT = 0.2
"""mm; how much deeper a dowel's two holes are than the dowel is long."""

_MACHINED_SLIP = 0.02
"""mm; the play of a dowel in a machined hole that it has to slide out of. A judgement."""
_DOWEL_DIAMETERS = 3
"""A locating dowel's usual length, in its own diameters. A rule of thumb."""
_LEAST_DOWEL_DIAMETERS = 2
"""A locating dowel's least length, in its own diameters: one in each layer. A rule of thumb."""
_DOWEL_LENGTH_STEP = 2
"""mm; the step between the stock lengths of short dowels, so any range this wide holds one."""
_SHORTEST_DOWEL = 4
"""mm; the length of the shortest dowel in the catalogue."""


class PreparedLayer(NamedTuple):
    """A lower layer, ready for the next: the part that holds each screw, and the dowels."""

    mates: list[Leaf]
    dowels: list[Leaf]


def footprint(thread: Thread) -> float:
    """Return the diameter that a screw takes up in either layer."""
    return max(counterbore(thread.size), thread.width)


def thinnest_layer(thread: Thread) -> float:
    """Return the thinnest layer that can hold the thread, or sink the screw's head."""
    return max(thread.depth, thinnest_cover(thread))


def locating_dowel(thread: Thread, deepest: float) -> Dowel:
    """Return a stock pin no thicker than the screws, for holes no deeper than `deepest`."""
    longest = 2 * deepest - DOWEL_FLOAT
    near_longest = max(longest - _DOWEL_LENGTH_STEP, _SHORTEST_DOWEL)
    pins = [
        dowel(size, min(_DOWEL_DIAMETERS * size, near_longest, longest), longest)
        for size in reversed(dowel_diameters())
        if size <= thread.size.diameter
    ]
    sound = (p for p in pins if p.standard and p.length >= _LEAST_DOWEL_DIAMETERS * p.diameter)
    return next(sound, pins[-1])


def slip_allowance(process: Process) -> float:
    """Return a dowel's play, on the diameter, in the layer that has to lift off it."""
    least = min(process.hole_allowance, _MACHINED_SLIP)
    return max(process.seat_allowance, process.press_allowance, least, 0.0)


@dataclass(frozen=True)
class LayerJoint:
    """The screws and dowels that join two layers.

    Each method takes its heights in the frame of the layer that it cuts.
    """

    thread: Thread
    pin: Dowel
    screws: tuple[complex, ...]
    dowels: tuple[complex, ...]

    def cover(self, thickness: float) -> BoltedCover:
        """Return an upper layer of this thickness."""
        return BoltedCover(self.thread, self.screws, thickness)

    def _dowel_holes(self, face: float, side: int, play: float) -> list[Feature]:
        """Return the holes that run up (`side` 1) or down (-1) from the height `face`."""
        process = self.thread.process
        bottom, top = sorted((face, face + side * (self.pin.length + DOWEL_FLOAT) / 2))
        lead_in = (process.chamfer, 0.0) if side > 0 else (0.0, process.chamfer)
        diameter = self.pin.diameter + play
        return [hole(diameter, bottom, top, at, lead_in) for at in self.dowels]

    def lower_cuts(self, face: float, bottom: float) -> list[Feature]:
        """Return the threads and dowel holes of a lower layer, from its `face` down.

        The threads go right through to `bottom` where they would leave too thin a floor.
        """
        end = face - self.thread.depth
        if end - bottom < self.thread.process.thin_wall:
            end = bottom
        seats = self._dowel_holes(face, -1, self.thread.process.press_allowance)
        return [*self.thread.cuts(self.screws, face, end), *seats]

    def upper_cuts(self, thickness: float) -> list[Feature]:
        """Return the holes of a layer that stands on z = 0."""
        holes = self.cover(thickness).holes(0.0, thickness)
        return [*holes, *self._dowel_holes(0.0, 1, slip_allowance(self.thread.process))]

    def prepare(self, kit: Kit, lower: Leaf, face: float) -> PreparedLayer:
        """Put the dowels, and any nuts or inserts, into the lower layer."""
        mates = self.thread.fit(kit, lower, self.screws, face, DOWN)
        places = [Pose(at, z=face - self.pin.length / 2) for at in self.dowels]
        pins = kit.add_numbered(dowel_part("dowel", self.pin), lower.member, places)
        kit.slide(pins, lower, DOWN, f"Press two dowels into {lower.part.name}.")
        kit.press(pins, lower, self.thread.process.press_allowance)
        return PreparedLayer(mates, pins)

    def close(
        self,
        kit: Kit,
        upper: Leaf,
        thickness: float,
        prepared: PreparedLayer,
        screw_name: str,
        text: str = "",
    ) -> None:
        """Put the upper layer, whose own z = 0 is the joint, on the dowels and screw it down.

        `text` replaces the usual words for the step that puts it on.
        """
        mates, pins = prepared
        kit.mate(pins, upper, SPIGOT_FIT, slip_allowance(self.thread.process))
        kit.slide(upper, pins[0], DOWN, text or f"Put {upper.part.name} on the dowels.")
        text = f"Screw {upper.part.name} down, crosswise."
        self.cover(thickness).fasten(kit, screw_name, mates, upper.place.z, DOWN, text)
