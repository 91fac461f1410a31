"""How a gear sits on its shaft: the bore, the hub and the hole for a set screw."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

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

_LARGEST_SET_SCREW = 0.8
"""The largest diameter of a set screw, as a share of its shaft's. A judgement."""
_WALL_SHARE = 0.4
"""A hub's wall as a share of the shaft's diameter, which makes the hub 1.8 diameters across. A rule
of thumb."""
_THREAD_DIAMETERS = 1.5
"""The length of a set screw's thread in a hub, in its own diameters. A rule of thumb."""
_KEYED_SHAFTS = (6, 110)
"""mm; the thinnest and the thickest shaft that `_KEYWAYS` covers."""
_OTHER_SHAFTS = (0.5, 5000)
"""mm; the thinnest and the thickest shaft for a round or flatted bore."""
_DEEPEST_FLAT = 1 / 8
"""The greatest depth of a flat, as a share of the shaft's diameter. A judgement."""
_USUAL_FLAT = 1 / 12
"""The usual depth of a flat, as a share of the shaft: 0.5 mm on a 6 mm shaft. A judgement."""
_FLAT_STEP = 0.5
"""mm; the usual depth of a flat is rounded to a multiple of this."""
_SHAFT_OVER_CUTTER = 4
"""A bore's corners are relieved only if its shaft is thicker than this many cutter diameters. A
judgement."""
_LEAD_IN_OF_WALL = 1 / 3
"""The largest lead-in, as a share of the wall round the bore. A judgement."""
_LEAD_IN_OF_LENGTH = 1 / 4
"""The deepest countersink, as a share of the bore's length. A judgement."""
_COUNTERSINK_OVERRUN = 1 / 20
"""A countersink's extra depth, as a share of the bore's diameter, so that it leaves no sliver."""
_HUB_CLEARANCE = 0.1
"""mm; the least by which a hub's radius is smaller than `Hub.seat_radius`. A judgement."""
_DIAMETER_ROUNDING = 0.05
"""mm; the most that rounding a hub's diameter to 0.1 mm adds."""
_SHORTEST_HUB = 3
"""mm; the shortest hub, unless the design gives a length. A judgement."""
_SPARE_LENGTH = 1.5
"""mm; added to a set screw's diameter and the walls beside it, for a hub's usual length. A
judgement."""


class Keyway(NamedTuple):
    """A row of DIN 6885-1, in mm. `depth` is the keyway's depth in the hub."""

    largest_shaft: float
    width: float
    depth: float


_KEYWAYS = (
    Keyway(8, 2, 1.0),
    Keyway(10, 3, 1.4),
    Keyway(12, 4, 1.8),
    Keyway(17, 5, 2.3),
    Keyway(22, 6, 2.8),
    Keyway(30, 8, 3.3),
    Keyway(38, 10, 3.3),
    Keyway(44, 12, 3.3),
    Keyway(50, 14, 3.8),
    Keyway(58, 16, 4.3),
    Keyway(65, 18, 4.4),
    Keyway(75, 20, 4.9),
    Keyway(85, 22, 5.4),
    Keyway(95, 25, 5.4),
    Keyway(110, 28, 6.4),
)


@dataclass(frozen=True)
class Hub:
    """A gear's hub, and its bore for a `shaft` of that diameter.

    A flat lies on +X, and a keyway on -X. A size of 0 means that there is no such feature.
    """

    process: Process
    shaft: float = 0.0
    shape: BoreShape = "round"
    length: float = 0.0
    diameter: float = 0.0
    screw: ScrewSize | None = None
    seat_radius: float = math.inf
    """The radius of solid material round the bore: out to the roots, or to a lantern's pins."""

    @property
    def _flat_depth(self) -> float:
        steps = max(1, round(_USUAL_FLAT * self.shaft / _FLAT_STEP))
        return min(_DEEPEST_FLAT * self.shaft, steps * _FLAT_STEP)

    @property
    def _keyway(self) -> Keyway:
        return next(row for row in _KEYWAYS if self.shaft <= row.largest_shaft)

    def section(self, bore: bool = True) -> Loop:
        """Return the outline of the bore, or with `bore` false that of the shaft."""
        play = self.process.seat_allowance if bore else 0.0
        size = self.shaft + play
        cutter = self.process.cutter
        relief = cutter / 2 if bore and self.shaft > _SHAFT_OVER_CUTTER * cutter else 0.0
        if self.shape == "flat":
            return keying.flatted(size, size / 2 - self._flat_depth, relief)
        if self.shape == "keyway":
            key = self._keyway
            return keying.keyed(size, key.width + play, size / 2 + key.depth, relief)
        return circle(size)

    @property
    def bore(self) -> float:
        """The bore's diameter, with its allowance; 0 if there is none."""
        return self.shaft and self.shaft + self.process.seat_allowance

    @property
    def reach(self) -> float:
        """The bore's greatest radius, to the corners of any keyway."""
        return keying.outer_radius(self.section()) if self.shaft else 0.0

    @property
    def wall(self) -> float:
        """The least material round the bore, in the gear or its hub; infinite with no bore."""
        outside = min(self.seat_radius, self.diameter / 2) if self.length else self.seat_radius
        return outside - self.reach if self.shaft else math.inf

    def lead_ins(self, bottom: float, top: float) -> tuple[Feature, ...]:
        """Return a countersink for each end of the bore, deep enough to chamfer a flat too."""
        deepest = _LEAD_IN_OF_LENGTH * (top - bottom)
        size = min(self.process.chamfer, _LEAD_IN_OF_WALL * self.wall, deepest / 2)
        if not (self.shaft and size):
            return ()
        mouth = self.bore / 2 + size
        flat = self._flat_depth if self.shape == "flat" else 0.0
        depth = min(size + flat + _COUNTERSINK_OVERRUN * self.bore, deepest)
        return countersink(mouth, depth, bottom, 1), countersink(mouth, depth, top, -1)

    @property
    def holes(self) -> list[Loop]:
        return [self.section()] if self.shaft else []

    @property
    def bore_note(self) -> str:
        """What a part's description says of the bore."""
        if not self.shaft:
            return "no bore"
        text = f"for {a_size(self.shaft)} shaft"
        if self.shape == "flat":
            text += f", {self.shaft - self._flat_depth:g} mm over its flat"
        if self.shape == "keyway":
            text += f" with {a_size(self._keyway.width)} key, DIN 6885"
        return text

    @property
    def screw_note(self) -> str:
        """A part's note on the hole for the set screw, if there is one."""
        return f"tap the hub {self.screw.name}" if self.screw else ""

    def openings(self, leaf: Leaf, bottom: float, top: float, hubbed: bool = True) -> list[Opening]:
        """Return the openings of a gear: its bore, and any set screw's hole in its hub.

        The gear runs from `bottom` to `top`. If it is `hubbed`, the hub stands on `top`.
        """
        ends = (0j, bottom), (0j, top + self.length * hubbed)
        found = [Opening("bore", leaf, section, *ends) for section in self.holes]
        if self.screw and hubbed:
            z, hole = top + self.length / 2, circle(self.screw.tap_drill)
            found.append(Opening("set screw's hole", leaf, hole, (0j, z), (self.diameter + 0j, z)))
        return found

    def added_to(self, body: Sequence[Feature], top: float, cuts: Sequence[Feature] = ()) -> Shape:
        """Return the gear's shape: `body`, with the hub on it at height `top`, less `cuts`.

        `body` must already have the bore, from `holes`.
        """
        cuts = (*cuts, *self.lead_ins(0, top + self.length))
        if not self.length:
            return Stack(tuple(body), cuts)
        hub = prism(circle(self.diameter), top, top + self.length, self.holes)
        stack = Stack((*body, hub), cuts)
        if not self.screw:
            return stack
        return drilled(stack, self.screw.tap_drill, 0j, self.diameter + 0j, top + self.length / 2)


def plan_hub(
    spec: HubSpec,
    process: Process,
    *,
    room: float,
    outside: float,
    wanted: float,
    keyed: bool = False,
) -> Hub:
    """Return a gear's bore and hub, or raise `Unfit`.

    The bore is of about the diameter `wanted`, unless one is given. With its wall it must lie
    within the radius `room`, and the hub within `outside`. A `keyed` gear is held in phase with
    another on its shaft.
    """
    shape = spec.bore_shape or ("flat" if keyed else "round")
    if keyed and shape != "flat":
        key = f"{spec.gear}_bore_shape"
        message = "Timing gears and rotors are kept in phase by a flat on their shafts."
        raise Unfit("NOT_IN_PHASE", key, None, message, {key: None})
    hubbed = spec.length != 0 and not keyed and bool(spec.length or spec.diameter or spec.set_screw)
    screw = screw_sizes()[spec.set_screw] if hubbed and spec.set_screw and spec.bore != 0 else None
    hub_radius = min(spec.diameter / 2 if spec.diameter else outside, outside)
    bare = Hub(process, shape=shape, screw=screw, seat_radius=outside)
    shaft = _shaft_diameter(
        spec,
        bare,
        gear_room=room,
        hub_room=hub_radius if hubbed else math.inf,
        wanted=wanted,
        keyed=keyed,
    )
    bored = replace(bare, shaft=shaft)
    return _with_hub(spec, bored) if hubbed else bored


def _shaft_diameter(
    spec: HubSpec, bare: Hub, *, gear_room: float, hub_room: float, wanted: float, keyed: bool
) -> float:
    """Return the diameter of the shaft that the gear is bored for, or 0 for no bore.

    `bare` is the hub so far, with the bore's shape and any set screw. The bore and its wall must
    lie within the radii `gear_room` and `hub_room`. Raises `Unfit` if a needed bore does not fit.
    """
    process, shape, screw = bare.process, bare.shape, bare.screw
    gear, key = spec.gear, f"{spec.gear}_bore"
    least, most = _KEYED_SHAFTS if shape == "keyway" else _OTHER_SHAFTS
    limit = min(gear_room, hub_room)

    def fits(shaft: float) -> bool:
        return (
            least <= shaft <= most and Hub(process, shaft, shape).reach + process.thin_wall <= limit
        )

    shaft = spec.bore
    stock = [size for size in SHAFTS if fits(size)]
    # With no bore given, take the largest stock shaft up to `wanted`, or else the smallest that
    # fits. A plain round bore is left out if none fits.
    if shaft is None:
        if screw:
            wanted = max(
                wanted, next(size for size in SHAFTS if screw.diameter <= _LARGEST_SET_SCREW * size)
            )
        shaft = max((size for size in stock if size <= wanted), default=min(stock, default=0))
        needed = keyed or shape != "round" or bool(screw)
    else:
        needed = keyed or shaft > 0
    # Find the limit that the shaft breaks, for the message and the fix.
    if needed and not fits(shaft):
        remedies: list[Changes] = [{key: stock[-1]}] if stock else [{f"{key}_shape": None}]
        thickest: float | None = None
        if shaft and not least <= shaft <= most:
            thickest = least if shaft < least else most
            message = f"A {shape} bore is made for shafts of {least:g} to {most:g} mm."
        elif stock and not shaft:
            message = f"The {gear} needs a shaft."
        else:
            if shaft and (left := limit - Hub(process, shaft, shape).reach) > LEAST_WALL:
                remedies.insert(0, {"wall": below(left)})
            if shaft and fits(least):
                thickest = float(bisect(lambda size: fits(float(size)), least, shaft, steps=20))
            holder = f"{gear}'s hub" if hub_room < gear_room else gear
            message = (
                f"The {holder} has {2 * limit:.4g} mm for a bore and a wall of "
                f"{process.thin_wall:g} mm round it, "
                + (f"so it takes shafts up to {thickest:.4g} mm." if thickest else "too little.")
            )
        raise Unfit("NO_ROOM_FOR_BORE", key, thickest, message, *remedies)
    return shaft


def _with_hub(spec: HubSpec, bored: Hub) -> Hub:
    """Return `bored` with the hub's diameter and length filled in, or raise `Unfit`."""
    process, shaft, screw, gear = bored.process, bored.shaft, bored.screw, spec.gear
    wall = max(
        process.wall, shaft * _WALL_SHARE, screw.diameter * _THREAD_DIAMETERS if screw else 0
    )
    widest = bored.seat_radius - _HUB_CLEARANCE
    diameter = spec.diameter or round(2 * min(bored.reach + wall, widest - _DIAMETER_ROUNDING), 1)
    if not 0 < diameter <= 2 * widest:
        key = f"{gear}_hub_diameter"
        message = "The hub would foul the mate, or stand out beyond the roots of the teeth."
        remedy = {key: below(2 * widest)} if widest > 0 else {f"{gear}_hub_length": 0}
        raise Unfit("HUB_TOO_WIDE", key, max(2 * widest, 0), message, remedy)
    shortest = screw.diameter + 2 * process.thin_wall if screw else 0
    length = spec.length or max(shaft, _SHORTEST_HUB, round(shortest + _SPARE_LENGTH))
    if screw and length < shortest:
        key, message = f"{gear}_hub_length", f"The hub is too short for an {screw.name} screw."
        raise Unfit("HUB_TOO_SHORT", key, shortest, message, {key: above(shortest)})
    if screw and screw.diameter > _LARGEST_SET_SCREW * shaft:
        message = f"An {screw.name} screw is too large for the {gear}'s {shaft:g} mm shaft."
        smaller = ({"set_screw": name} for name in (*reversed(screw_sizes()), None))
        raise Unfit("SCREW_TOO_LARGE", "set_screw", None, message, *smaller)
    return replace(bored, length=length, diameter=diameter)
