"""Screws: their grades, how hard to tighten them, and their play in their holes."""

import math
from collections.abc import Iterator

import numpy as np

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.materials import Material, material
from cadgears.catalog.tightening import (
    SCREW_CLASS,
    screw_preload,
    seat_preload,
    thread_preload,
    tightening_torque,
)
from cadgears.core.claims import Joint
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf
from cadgears.export.drawing.faces import leaves_at
from cadgears.export.drawing.fits import placed_walls
from cadgears.export.drawing.pen import number
from cadgears.export.drawing.sheet import Listing
from cadgears.export.drawing.walls import SAME, Wall, walls
from cadgears.geometry.numeric import cis
from cadgears.geometry.plan import plan_of

_RATED_AS = {"any_steel": "c45"}
"""The material whose strength is taken, where a part's own leaves the grade open."""
_SET_SCREW_CLASS = "45H"
"""The hardness class of ISO 898-5 in which steel set screws are usually sold."""
_PROBE_DIRECTIONS = cis(np.arange(6.0))
"""Directions one radian apart, for probing the ring that a screw's head bears on."""
_MOTOR_BODY = "al6061"
"""What a motor's threads are taken to be cut in."""
_UNDER = 0.05
"""mm; how far under a head the parts that it clamps are looked for."""


def screw_table(mechanism: Mechanism) -> Listing:
    """Return the table of screws and their tightening torques.

    A screw that is used in several places gets the least of their torques.
    """
    rows: dict[str, tuple[float, tuple[str, ...]]] = {}
    done = set()
    for joint in mechanism.joints:
        screw = joint.first if joint.kind == "thread" else joint.screw
        if not (screw and screw.part.thread):
            continue
        if (place := (screw.part, joint.second.part, screw.place.z)) in done:
            continue
        done.add(place)
        name, size = screw.part.name, screw_sizes()[screw.part.thread.lower()]
        if joint.kind == "set screw":
            rows[name] = (
                0.0,
                (name, size.name, _SET_SCREW_CLASS, "firm", "Its key; use thread locker"),
            )
            continue
        preload, weakest = min(_preloads(mechanism, joint, size))
        torque = _two_figures(tightening_torque(size, preload))
        row = name, size.name, SCREW_CLASS, torque, weakest
        rows[name] = min(rows.get(name, (math.inf, row)), (preload, row))
    head = ("Screw", "Size", "Class", "N m", "Limited by")
    title = "TIGHTENING TORQUES, DRY; A HIGHER CLASS TAKES THE SAME"
    listed = [head, *(row for _, row in rows.values())]
    return Listing(title, shares=(34, 11, 11, 11, 63), rows=listed, headed=True)


def screw_plays(mechanism: Mechanism, leaf: Leaf) -> dict[Wall, float]:
    """Return, for each of the leaf's holes that takes a screw, that screw's least play."""
    poses = dict(zip(mechanism.leaves, mechanism.poses(0.0), strict=True))
    body = [x for x in mechanism.leaves if x.member == leaf.member]
    holes = [
        (x, wall, there)
        for x in body
        if x.part.source == "make"
        for wall, there in placed_walls(walls(x.part), poses[x])
        if wall.internal
    ]
    plays: dict[Wall, float] = {}
    for screw in (x for x in body if x.part.thread):
        size = screw_sizes()[screw.part.thread.lower()].diameter
        around = [
            (x, wall) for x, wall, there in holes if abs(there.centre - poses[screw].centre) < SAME
        ]
        if passed := [wall.diameter - size for _, wall in around if wall.diameter > size]:
            plays |= {wall: min(passed) for x, wall in around if x is leaf}
    return plays


def _preloads(mechanism: Mechanism, joint: Joint, size: ScrewSize) -> Iterator[tuple[float, str]]:
    """Yield the preload in N that the screw, its thread and its seats each allow, with a name."""
    yield screw_preload(size), "The screw"
    if joint.kind != "thread":
        return
    screw, mate = joint.first, joint.second
    hosts = [j.second for j in mechanism.joints if j.kind == "bond" and j.first is mate]
    if mate.part.source == "make":
        held = thread_preload(size.diameter, joint.engagement, _material_of(mate))
        yield held, f"The thread in {mate.part.name}"
    elif mate.part.role == "motor" or mate.part.comes_with:
        held = thread_preload(size.diameter, joint.engagement, material(_MOTOR_BODY))
        yield held, "The motor's thread, taken as aluminium"
    elif hosts:
        held = thread_preload(size.insert_hole, size.insert_length, _material_of(hosts[0]))
        yield held, f"The insert in {hosts[0].part.name}"
    ring = (size.head + size.clearance_hole) / 4 * _PROBE_DIRECTIONS
    made = (leaf for leaf in mechanism.leaves if leaf.part.source == "make")
    clamped = plan_of(screw.part.shape).heights[0] + joint.engagement, -_UNDER
    for seat in leaves_at(mechanism, screw, ring, clamped, made):
        yield seat_preload(size, _material_of(seat)), f"The pressure on {seat.part.name}"


def _material_of(leaf: Leaf) -> Material:
    return material(_RATED_AS.get(leaf.part.material, leaf.part.material))


def _two_figures(value: float) -> str:
    """Return a value as text, rounded down to two significant figures."""
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return number(math.floor(value / step) * step)
