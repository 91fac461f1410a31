"""The hub that is screwed to an outrunner's rotor, and grips the metal stub of the input shaft.

A set screw bears on the stub's flat. In a printed hub it runs in a steel nut, so no printed flat
takes the torque. Heights are from the rotor's face.
"""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.materials import material
from cadgears.catalog.motors import Outrunner, TappedCircle
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit, above
from cadgears.core.intent import SPIGOT_FIT
from cadgears.core.parts import INPUT_COLOUR, Leaf, Part, Pose
from cadgears.core.words import a_size
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import pattern
from cadgears.geometry.shapes import Feature, Stack, tube
from cadgears.hardware.crosswise import cross_hole, set_screw, tapped
from cadgears.hardware.input_end import flat_depth
from cadgears.hardware.kit import DOWN, Kit
from cadgears.hardware.screws import HEAD_SINK, Screw
from cadgears.hardware.set_screws import SetScrew
from cadgears.hardware.through_bolts import head_recess, stock_lengths, thinnest_ledge

_SET_SCREW_SHARE, _LARGEST_SET_SCREW = 0.65, 5.0
"""A set screw is at most this share of the shaft's diameter, and this many mm."""
_LONGEST_GRIP = 10.0
"""mm; a bore is as long as it is wide, up to this."""
_LEAST_LAND = 0.5
"""The share of the bore's wall that must be left, where the screws' recesses break into it."""
_WIDEST_GAP = math.radians(100)
"""The widest arc of that wall which may miss the shaft; beyond it the shaft wanders sideways."""
_WEB = 0.4
"""mm; the least that parts the set screw's pocket from a recess."""
_MOST_ONE_SIDED = 0.6
"""How far off the axis the screws' centroid may lie, as a share of their radius. A judgement."""


def motor_screw(holes: TappedCircle, least_grip: float) -> Screw:
    """Return the shortest stock screw through at least `least_grip` into these holes."""
    size = screw_sizes()[holes.screw]
    reach = min(size.diameter, holes.depth)
    need = least_grip + reach
    length = next((n for n in stock_lengths(size) if n >= need - 1e-9), math.ceil(need))
    return Screw(size, length, max(least_grip, length - holes.depth), reach)


@dataclass(frozen=True)
class RotorHub:
    """The hub that is screwed to an outrunner's rotor and grips the input shaft.

    The shaft, of diameter `shaft`, stands in it from the height `floor` up to `height`.

    Its flat faces the set screw's angle. The hub uses those of the rotor's holes that are `holes`.
    """

    motor: Outrunner
    process: Process
    shaft: float
    passage: float
    screw: Screw
    holes: tuple[complex, ...]
    floor: float
    height: float
    radius: float
    set_screw: SetScrew

    @property
    def has_nut(self) -> bool:
        return not material(self.process.material).metal

    @property
    def play(self) -> float:
        return _play(self.process)

    def part(self) -> Part:
        motor, screw, top = self.motor, self.set_screw, self.height
        cuts: list[Feature] = [tube(self.shaft + self.play, self.floor - HEAD_SINK, top)]
        for at in self.holes:
            cuts.append(tube(self.screw.size.clearance_hole, 0, self.screw.grip, centre=at))
            cuts.append(tube(head_recess(self.screw.size), self.screw.grip, top, centre=at))
        if self.passage:
            cuts.append(tube(self.passage, 0, top))
        if motor.pilot:
            cuts.append(tube(motor.pilot + self.play, 0, motor.pilot_height + HEAD_SINK))
        text = (
            f"Couples the rotor to the {self.shaft:.3g} mm input shaft; {len(self.holes)} holes "
            f"for {self.screw.size.name} on {a_size(motor.rotor.diameter)} circle; "
        )
        if self.has_nut:
            cuts.append(screw.pocket_cut(top))
            across = screw.hole(self.radius + 1)
            text += f"a pocket for the nut of an {screw.size.name} set screw"
        else:
            across = cross_hole(screw.size.tap_drill, 0.0, self.radius + 1, screw.z, screw.angle)
            across = tapped(across, screw.size)
            text += f"side hole tapped {screw.size.name}, {screw.z:.3g} mm from the rotor's face"
        shape = Stack((tube(2 * self.radius, 0, top),), tuple(cuts), (across,))
        # It spins with the rotor, so it is of the drive's light metal if there is one.
        light = "" if self.has_nut else self.process.light
        return Part(
            "motor_hub", shape, text, INPUT_COLOUR, material=light, hardened=False, group="shaft"
        )

    def add(self, kit: Kit, rotor: Leaf, face: float) -> tuple[Leaf, Leaf]:
        """Screw it to the `rotor`, whose face is at that height. Return it and its set screw."""
        hub = kit.one(self.part(), rotor.member, Pose(z=face))
        planned = replace(self.set_screw, z=face + self.set_screw.z)
        if self.has_nut:
            grub = planned.add(kit, hub)
        else:
            way = cmath.rect(1, planned.angle)
            part = set_screw("set_screw", planned.size, planned.length)
            grub = kit.one(part, hub.member, Pose(planned.flat * way, planned.angle, planned.z))
            text = f"Start {grub.part.name} in {hub.part.name}, with thread locker."
            kit.slide_across(grub, hub, -way, text)
        kit.slide(hub, rotor, DOWN, f"Lay {hub.part.name} on the rotor.")
        if self.motor.pilot:
            kit.mate([rotor], hub, SPIGOT_FIT, self.play)
        text = f"Screw {hub.part.name} to the rotor, with thread locker."
        if not self.motor.pilot:
            text += " Spin it as you tighten, and nudge it until it runs true."
        mates = [rotor] * len(self.holes)
        self.screw.fit(kit, "motor_rotor_screw", mates, self.holes, face, DOWN, text)
        kit.supply_thread_locker()
        return hub, grub


def _play(process: Process) -> float:
    """Return the play of a bore that takes a bought or machined round part."""
    return max(process.seat_allowance, 0.05 * process.printed)


def rotor_holes(motor: Outrunner, flat_angle: float) -> tuple[complex, ...]:
    """Return all of the rotor's holes, with the shaft's flat midway between two."""
    rotor = motor.rotor
    return pattern(rotor.count, rotor.diameter, flat_angle + math.pi / rotor.count)


def plan_rotor_hub(
    motor: Outrunner, process: Process, shaft: float, flat_angle: float, passage: float
) -> RotorHub:
    """Use as many of the rotor's holes as leave room for a set screw, then the largest of those."""
    size = screw_sizes()[motor.rotor.screw]
    screw = motor_screw(motor.rotor, max(thinnest_ledge(size, process), process.wall))
    recess, bore = head_recess(size) / 2, (shaft + _play(process)) / 2
    floor = motor.pilot_height + process.thin_wall + 2 * HEAD_SINK
    if abs(motor.rotor.diameter / 2 - bore) < recess + HEAD_SINK or motor.rotor.diameter / 2 < bore:
        floor = max(
            floor, screw.grip + size.head_height + 2 * HEAD_SINK
        )  # the shaft ends over them
    plastic, every = not material(process.material).metal, rotor_holes(motor, flat_angle)
    largest = min(max(_SET_SCREW_SHARE * shaft, 2.0), _LARGEST_SET_SCREW)
    sizes = [each for each in reversed(screw_sizes().values()) if each.diameter <= largest]
    count = len(every)
    subsets = [every[::step] for step in range(1, count // 2 + 1) if count % step == 0]
    if count >= 5:
        subsets.insert(1, every[1:-1])
    # A slim set screw is the weaker link, so screws are given up before it is.
    for least in (min(3.0, sizes[0].diameter), 0.0):
        for holes in subsets:
            one_sided = abs(sum(holes)) > _MOST_ONE_SIDED * len(holes) * abs(holes[0])
            if one_sided or not _centres_shaft(shaft, flat_angle, holes, recess):
                continue
            for each in (each for each in sizes if each.diameter >= least):
                grub = _set_screw(each, shaft, flat_angle, floor, process, plastic)
                if _room_beside(grub, holes, plastic) < recess + _WEB:
                    continue
                radius = max(
                    motor.rotor.diameter / 2 + recess + process.thin_wall,
                    abs(grub.pocket[1]) + 2 * process.wall if plastic else 0.0,
                    grub.flat + grub.length,
                )
                height = max(2 * grub.z - floor, screw.grip + size.head_height + HEAD_SINK)
                return RotorHub(
                    motor,
                    process,
                    shaft,
                    passage,
                    screw,
                    holes,
                    round(floor, 6),
                    round(height, 6),
                    math.ceil(2 * radius) / 2,
                    grub,
                )
    message = (
        f"Between {count} {size.name} screws on {a_size(motor.rotor.diameter)} circle, the rotor's "
        f"hub has no room to grip an input shaft of {shaft:.3g} mm."
    )
    key = "motor.rotor_circle_diameter"
    wider = above(max(shaft + 4 * recess, 1.3 * motor.rotor.diameter))
    remedies = [{"materials.shaft": "c45"}] * plastic
    raise Unfit("NO_ROTOR_HUB", key, None, message, *remedies, {key: wider})


def _centres_shaft(
    shaft: float, flat_angle: float, holes: tuple[complex, ...], recess: float
) -> bool:
    """Whether enough of the bore is left, where recesses of that radius break into it."""
    step = math.tau / 72
    edge = shaft / 2 * cis(np.arange(72) * step)
    whole = np.abs(edge[:, None] * cis(flat_angle) - np.array(holes)).min(axis=1) > recess
    touching = np.flatnonzero(whole & (edge.real <= shaft / 2 - flat_depth(shaft)))
    if whole.mean() < _LEAST_LAND or not len(touching):
        return False
    widest = np.diff(touching, append=touching[0] + 72).max() * step
    return bool(whole.all() or widest <= _WIDEST_GAP)


def _set_screw(
    size: ScrewSize, shaft: float, angle: float, floor: float, process: Process, plastic: bool
) -> SetScrew:
    flat = shaft / 2 - flat_depth(shaft)
    nut = shaft / 2 + _play(process) + 0.1
    least = nut + size.nut_height - flat if plastic else shaft / 2 - flat + size.diameter
    length = next(n for n in size.set_screw_lengths if n >= least - 1e-9)
    band = size.nut if plastic else size.diameter
    grip = max(band + 2 * process.thin_wall, min(shaft, _LONGEST_GRIP))
    lever = min(size.diameter / 2, math.sqrt((shaft / 2) ** 2 - flat**2))
    return SetScrew(size, length, round(floor + grip / 2, 6), angle, flat, nut, lever, process)


def _room_beside(screw: SetScrew, holes: tuple[complex, ...], has_nut: bool) -> float:
    """Return the distance from the nearest hole's centre to the set screw's hole or nut."""
    seen = np.array(holes) * cis(-screw.angle)
    aside = np.abs(seen.imag)
    to_hole = np.hypot(np.maximum(screw.flat - seen.real, 0), aside - screw.size.diameter / 2 - 0.1)
    if not has_nut:
        return float(to_hole.min())
    near, far = screw.pocket
    along = np.maximum(np.maximum(near.real - seen.real, seen.real - far.real), 0)
    return float(min(to_hole.min(), np.hypot(along, np.maximum(aside - far.imag, 0)).min()))
