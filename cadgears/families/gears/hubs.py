"""How a gear sits on its shaft: the bore, the hub and the hole for a set screw."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.processes import Process
from cadgears.core.claims import Opening
from cadgears.core.findings import Changes, Unfit, above, below
from cadgears.core.parts import Leaf
from cadgears.core.words import a_size
from cadgears.families.gears.drilling import drilled
from cadgears.families.gears.spec import BoreShape, HubSpec
from cadgears.geometry.numeric import bisect
from cadgears.geometry.outline import Loop, circle
from cadgears.geometry.shapes import Feature, Shape, Stack, countersink, prism
from cadgears.hardware import keying

LEAST_WALL = 0.5
"""mm; the least that a design may give as its `wall`."""
SHAFTS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 50, 60, 80, 100)
"""mm; the usual diameters of shafting."""
_KEYWAYS = (
    *((8, 2, 1.0), (10, 3, 1.4), (12, 4, 1.8), (17, 5, 2.3), (22, 6, 2.8), (30, 8, 3.3)),
    *((38, 10, 3.3), (44, 12, 3.3), (50, 14, 3.8), (58, 16, 4.3), (65, 18, 4.4), (75, 20, 4.9)),
    *((85, 22, 5.4), (95, 25, 5.4), (110, 28, 6.4)),
)
"""DIN 6885-1, from 6 mm: the largest shaft, the key's width and its depth in the hub."""
_LARGEST_SET_SCREW = 0.8
"""As a share of its shaft. A judgement."""
_WALL_SHARE = 0.4
"""A hub's wall as a share of its shaft, which makes the hub 1.8 shafts wide. A rule of thumb."""
_THREAD_DIAMETERS = 1.5
"""The length of a set screw's thread in a hub, in its own diameters. A rule of thumb."""


@dataclass(frozen=True)
class Hub:
    """A gear's hub, and its bore for a `shaft`.

    A flat lies on +X, and a keyway on -X. A size of 0 means that there is no such feature.
    """

    process: Process
    shaft: float = 0.0
    shape: BoreShape = "round"
    length: float = 0.0
    diameter: float = 0.0
    screw: ScrewSize | None = None
    seat_radius: float = math.inf
    """How far the gear is solid round the bore: to its roots, or to a lantern's pins."""

    @property
    def _flat(self) -> float:
        return min(self.shaft / 8, max(0.5, round(self.shaft / 6) / 2))

    @property
    def _keyway(self) -> tuple[float, float]:
        return next(row[1:] for row in _KEYWAYS if self.shaft <= row[0])

    def section(self, bore: bool = True) -> Loop:
        """Return the bore, or the shaft that it takes."""
        play = self.process.seat_allowance if bore else 0.0
        size = self.shaft + play
        relief = self.process.cutter / 2 if bore and self.shaft > 4 * self.process.cutter else 0.0
        if self.shape == "flat":
            return keying.flatted(size, size / 2 - self._flat, relief)
        if self.shape == "keyway":
            width, depth = self._keyway
            return keying.keyed(size, width + play, size / 2 + depth, relief)
        return circle(size)

    @property
    def bore(self) -> float:
        return self.shaft and self.shaft + self.process.seat_allowance

    @property
    def reach(self) -> float:
        return keying.outer_radius(self.section()) if self.shaft else 0.0

    @property
    def wall(self) -> float:
        """The least material round the bore, in the gear or its hub; infinite with no bore."""
        outside = min(self.seat_radius, self.diameter / 2) if self.length else self.seat_radius
        return outside - self.reach if self.shaft else math.inf

    def lead_ins(self, bottom: float, top: float) -> tuple[Feature, ...]:
        """Return a countersink for each end of the bore. It runs on far enough to meet a flat."""
        deepest = (top - bottom) / 4
        size = min(self.process.chamfer, self.wall / 3, deepest / 2)
        if not (self.shaft and size):
            return ()
        mouth, flat = self.bore / 2 + size, self._flat if self.shape == "flat" else 0.0
        depth = min(size + flat + self.bore / 20, deepest)
        return countersink(mouth, depth, bottom, 1), countersink(mouth, depth, top, -1)

    @property
    def holes(self) -> list[Loop]:
        return [self.section()] if self.shaft else []

    @property
    def note(self) -> str:
        if not self.shaft:
            return "no bore"
        text = f"for {a_size(self.shaft)} shaft"
        if self.shape == "flat":
            text += f", {self.shaft - self._flat:g} mm over its flat"
        if self.shape == "keyway":
            text += f" with {a_size(self._keyway[0])} key, DIN 6885"
        return text + (f"; tap the hub {self.screw.name}" if self.screw else "")

    def openings(self, leaf: Leaf, bottom: float, top: float, hubbed: bool = True) -> list[Opening]:
        """Return the bore of a leaf, and the set screw's hole of a hub that stands on its `top`."""
        ends = (0j, bottom), (0j, top + self.length * hubbed)
        found = [Opening("bore", leaf, section, *ends) for section in self.holes]
        if self.screw and hubbed:
            z, hole = top + self.length / 2, circle(self.screw.tap_drill)
            found.append(Opening("set screw's hole", leaf, hole, (0j, z), (self.diameter + 0j, z)))
        return found

    def on(self, body: Sequence[Feature], top: float, cuts: Sequence[Feature] = ()) -> Shape:
        """Return a body that already has the `holes`, with the hub standing on it at `top`."""
        cuts = (*cuts, *self.lead_ins(0, top + self.length))
        if not self.length:
            return Stack(tuple(body), cuts)
        hub = prism(circle(self.diameter), top, top + self.length, self.holes)
        stack = Stack((*body, hub), cuts)
        if not self.screw:
            return stack
        return drilled(stack, self.screw.tap_drill, 0j, self.diameter + 0j, top + self.length / 2)


def hub_of(
    spec: HubSpec,
    process: Process,
    *,
    room: float,
    outside: float,
    wanted: float,
    keyed: bool = False,
) -> Hub:
    """Return a gear's bore, of about the size `wanted` unless one is given.

    The bore and its wall must lie within the radius `room`, and the hub within `outside`.
    A `keyed` gear is held in phase with another on its shaft.
    """
    side, key = spec.gear, f"{spec.gear}_bore"
    shape = spec.bore_shape or ("flat" if keyed else "round")
    if keyed and shape != "flat":
        message = "Timing gears and rotors are kept in phase by a flat on their shafts."
        raise Unfit("NOT_IN_PHASE", f"{key}_shape", None, message, {f"{key}_shape": None})
    length, diameter = spec.length, spec.diameter
    hubbed = length != 0 and not keyed and bool(length or diameter or spec.set_screw)
    least, most = (6, 110) if shape == "keyway" else (0.5, 5000)
    limit = min(room, min(diameter / 2 if diameter else outside, outside) if hubbed else room)

    def fits(shaft: float) -> bool:
        return (
            least <= shaft <= most and Hub(process, shaft, shape).reach + process.thin_wall <= limit
        )

    shaft = spec.bore
    stock = [size for size in SHAFTS if fits(size)]
    screw = screw_sizes()[spec.set_screw] if hubbed and spec.set_screw and shaft != 0 else None
    if shaft is None:
        if screw:
            wanted = max(
                wanted, next(size for size in SHAFTS if screw.diameter <= _LARGEST_SET_SCREW * size)
            )
        shaft = max((size for size in stock if size <= wanted), default=min(stock, default=0))
        needed = keyed or shape != "round" or bool(screw)
    else:
        needed = keyed or shaft > 0
    if needed and not fits(shaft):
        remedies: list[Changes] = [{key: stock[-1]}] if stock else [{f"{key}_shape": None}]
        thickest: float | None = None
        if shaft and not least <= shaft <= most:
            thickest = least if shaft < least else most
            message = f"A {shape} bore is made for shafts of {least:g} to {most:g} mm."
        elif stock and not shaft:
            message = f"The {side} needs a shaft."
        else:
            if shaft and (left := limit - Hub(process, shaft, shape).reach) > LEAST_WALL:
                remedies.insert(0, {"wall": below(left)})
            if shaft and fits(least):
                thickest = float(bisect(lambda size: fits(float(size)), least, shaft, steps=20))
            holder = f"{side}'s hub" if limit < room else side
            message = (
                f"The {holder} has {2 * limit:.4g} mm for a bore and a wall of "
                f"{process.thin_wall:g} mm round it, "
                + (f"so it takes shafts up to {thickest:.4g} mm." if thickest else "too little.")
            )
        raise Unfit("NO_ROOM_FOR_BORE", key, thickest, message, *remedies)
    if not hubbed:
        return Hub(process, shaft, shape, seat_radius=outside)

    wall = max(
        process.wall, shaft * _WALL_SHARE, screw.diameter * _THREAD_DIAMETERS if screw else 0
    )
    widest, key = outside - 0.1, f"{side}_hub_diameter"
    diameter = diameter or round(2 * min(Hub(process, shaft, shape).reach + wall, widest - 0.05), 1)
    if not 0 < diameter <= 2 * widest:
        message = "The hub would foul the mate, or stand out beyond the roots of the teeth."
        remedy = {key: below(2 * widest)} if widest > 0 else {f"{side}_hub_length": 0}
        raise Unfit("HUB_TOO_WIDE", key, max(2 * widest, 0), message, remedy)
    shortest = screw.diameter + 2 * process.thin_wall if screw else 0
    length = length or max(shaft, 3, round(shortest + 1.5))
    if screw and length < shortest:
        key, message = f"{side}_hub_length", f"The hub is too short for an {screw.name} screw."
        raise Unfit("HUB_TOO_SHORT", key, shortest, message, {key: above(shortest)})
    if screw and screw.diameter > _LARGEST_SET_SCREW * shaft:
        message = f"An {screw.name} screw is too large for the {side}'s {shaft:g} mm shaft."
        smaller = ({"set_screw": name} for name in (*reversed(screw_sizes()), None))
        raise Unfit("SCREW_TOO_LARGE", "set_screw", None, message, *smaller)
    return Hub(process, shaft, shape, length, diameter, screw, seat_radius=outside)
