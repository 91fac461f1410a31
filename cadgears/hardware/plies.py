"""Stacks of plies that are cut from one sheet, and the bought pieces that go with them."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from cadgears.catalog.fasteners import Dowel, ScrewSize
from cadgears.catalog.processes import Process
from cadgears.catalog.washers import Washer, washer
from cadgears.core.claims import Joint
from cadgears.core.findings import Unfit
from cadgears.core.mechanism import Supply
from cadgears.core.parts import STEEL_COLOUR, Leaf, Part, Pose
from cadgears.geometry.numeric import Floats, Points
from cadgears.geometry.shapes import Stack, tube
from cadgears.hardware.bought import dowel_part
from cadgears.hardware.kit import DOWN, Kit
from cadgears.hardware.screws import Screw, Thread
from cadgears.hardware.through_bolts import stock_lengths

_MOST_WASHERS = 10
"""The most washers under one head; they make up for the 5 mm between two stock lengths."""
_EPOXY = Supply(
    "epoxy", "Slow epoxy, for plies, dowels and bearings; anaerobic adhesives craze acrylic"
)
_LEAST_DOWEL_ANGLE = 0.6 * math.pi
"""Radians between two dowels, round the axis; nearer ones locate a ply badly. A judgement."""
_OUTWARD_TIE_BREAK = 1e4
"""A dowel spot's radius, divided by this, is added to its score. That breaks ties in favour of
outer spots."""
_APART_TIE_BREAK = 1e3
"""A second spot's angle from the first, divided by this, is added to its score. That breaks ties in
favour of opposite spots."""


def plies_for(height: float, sheet: float) -> int:
    """Return the fewest plies that are at least this high."""
    return max(math.ceil(height / sheet - 1e-6), 1)


def nearest_plies(height: float, sheet: float) -> int:
    """Return the number of plies whose height is nearest to this one, but at least one."""
    return max(math.floor(height / sheet + 0.5), 1)


def close_hole(diameter: float, process: Process) -> float:
    """Return the hole for a dowel or a screw that locates a ply. Nothing is pressed into sheet."""
    return diameter + process.press_allowance


def add_plies(kit: Kit, parts: Sequence[Part], member: str, bottom: float) -> list[Leaf]:
    """Add a ply for each of the `parts`, from the height `bottom` up. Each is drawn from z = 0."""
    sheet, leaves = kit.process.sheet, []
    names = [part.name for part in parts]
    for k, part in enumerate(parts):
        place = Pose(z=round(bottom + k * sheet, 9))
        once = names.count(part.name) == 1
        leaves += (
            [kit.add(part, member, place)] if once else kit.add_numbered(part, member, [place])
        )
    return leaves


def lay(kit: Kit, plies: Sequence[Leaf], onto: Leaf, text: str, way: int = DOWN) -> None:
    """Add the assembly steps that lay plies on `onto`: one step for each run of identical plies.

    `text` has {} for the part's name.
    """
    for name, same in groupby(plies, key=lambda leaf: leaf.part.name):
        kit.slide(list(same), onto, way, text.format(name))


def bond(kit: Kit, leaves: Sequence[Leaf], host: Leaf) -> None:
    """Declare that the leaves are glued to `host`, and list the epoxy."""
    kit.joints += [Joint("bond", leaf, host) for leaf in leaves]
    kit.supply(_EPOXY)


def laminate(kit: Kit, plies: Sequence[Leaf]) -> None:
    """Declare that each ply is bonded to the one under it."""
    for lower, upper in pairwise(plies):
        bond(kit, [upper], lower)


def declare_sliding(kit: Kit, leaves: Sequence[Leaf], hosts: Sequence[Leaf]) -> None:
    """Declare that the leaves slide into each host. A cut edge has no ISO class."""
    kit.joints += [Joint("slide", leaf, host) for host in hosts for leaf in leaves]


def pin_part(name: str, pin: Dowel) -> Part:
    """Return a dowel. One that no standard lists is ordered as a length of ground rod."""
    part = dowel_part(name, pin)
    if pin.standard:
        return part
    text = f"Ground steel rod, {pin.diameter:g} mm, in lengths of {pin.length:g} mm"
    return replace(part, description=text, source="buy")


def _washer_part(ring: Washer) -> Part:
    body = tube(ring.diameter, 0, ring.thickness, ring.bore)
    return Part(
        ring.name, Stack((body,)), ring.title, STEEL_COLOUR, source="buy", material="any_steel"
    )


def add_washers(
    kit: Kit,
    washers: Sequence[Washer],
    centres: Sequence[complex],
    face: float,
    onto: Leaf,
    where: str,
    way: int = DOWN,
) -> None:
    """Pile the `washers` on the height `face` at each centre, moving along `way`.

    `where` ends the sentence of the step: "Put a washer ...".
    """
    for ring, same in groupby(washers):
        count = len(list(same))
        places = []
        for _ in range(count):
            bottom = face if way == DOWN else face - ring.thickness
            places += [Pose(at, z=round(bottom, 9)) for at in centres]
            face -= way * ring.thickness
        leaves = kit.add_numbered(_washer_part(ring), onto.member, places)
        amount = "a" if count == 1 else f"{count} x"
        kit.slide(leaves, onto, way, f"Put {amount} {leaves[0].part.name} {where}.")


def nut_angle(centre: complex) -> float:
    """Return the angle of a nut's corner, when a flat faces outward to save room."""
    return cmath.phase(centre) + math.pi / 6


def add_nuts(
    kit: Kit, size: ScrewSize, host: Leaf, centres: Sequence[complex], face: float, text: str
) -> list[Leaf]:
    """Add and return a nut under the height `face` at each centre. `text` has {} for its name."""
    angles = [nut_angle(at) for at in centres]
    thread = Thread(size, "nut", kit.process)
    nuts = thread.fit(kit, host, centres, face + kit.process.wall, DOWN, angles)
    kit.steps[-1] = replace(kit.steps[-1], text=text.format(nuts[0].part.name))
    return nuts


def packed_screw(
    size: ScrewSize, grip: float, reach: tuple[float, float]
) -> tuple[Screw, tuple[Washer, ...]]:
    """Return a stock screw through `grip` mm, and the washers that keep it from bottoming.

    `reach` is the least and the most by which it may enter its thread.
    """
    spacer = washer(size)
    least, most = reach
    least = min(least, most - spacer.thickness)  # washers cannot set it any more finely
    for count in range(_MOST_WASHERS + 1):
        packed = round(grip + count * spacer.thickness, 9)
        for length in stock_lengths(size):
            if least - 1e-9 <= length - packed <= most + 1e-9:
                return Screw(size, length, grip=packed, engagement=least), (spacer,) * count
    message = (
        f"No stock {size.name} screw suits the motor's threads through {grip:.3g} mm of plies."
    )
    raise Unfit("NO_SCREW_FITS", "sheet_thickness", None, message, {"sheet_thickness": None})


def dowel_pair(spots: Points, room: Floats, needed: float) -> tuple[complex, ...]:
    """Return two spots for dowels, far apart round the axis; empty if two do not fit.

    `room` is the free distance round each spot, and must be at least `needed`. Among spots with
    twice that or more, the outermost is chosen.
    """
    score = np.minimum(room, 2 * needed).round(6) + np.abs(spots) / _OUTWARD_TIE_BREAK
    first = int(score.argmax())
    apart = np.abs(np.angle(spots / spots[first]))
    score = np.where(apart >= _LEAST_DOWEL_ANGLE, score + apart / _APART_TIE_BREAK, -math.inf)
    second = int(score.argmax())
    if min(room[first], room[second]) < needed or first == second:
        return ()
    return complex(np.round(spots[first], 3)), complex(np.round(spots[second], 3))
