"""The hub that is screwed to an outrunner's rotor, and grips the metal stub of the input shaft.

A set screw bears on the stub's flat. In a printed hub it runs in a steel nut, so no printed flat
takes the torque. Heights are from the rotor's face.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.materials import material
from cadgears.catalog.motors import Outrunner, TappedCircle
from cadgears.catalog.processes import LEAST_PLAY, Process
from cadgears.core.findings import Unfit, above
from cadgears.core.intent import SPIGOT_FIT
from cadgears.core.parts import INPUT_COLOUR, Leaf, Part, Pose
from cadgears.core.words import a_size
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import pattern
from cadgears.geometry.shapes import Feature, Stack, tube
from cadgears.hardware.common_sizes import OVERCUT, SMALLEST_SCREW
from cadgears.hardware.crosswise import cross_hole, set_screw, tapped
from cadgears.hardware.input_end import flat_depth
from cadgears.hardware.kit import DOWN, Kit
from cadgears.hardware.rounding import up_to_half_mm
from cadgears.hardware.screws import HEAD_SINK, Screw
from cadgears.hardware.set_screws import NUT_GAP, SCREW_HOLE_PLAY, SET_SCREW_SHARE, SetScrew
from cadgears.hardware.through_bolts import head_recess, length_for, thinnest_ledge

_LONGEST_GRIP = 10.0
"""mm; the hub's bore is as long as it is wide, up to this length. A judgement."""
_LEAST_LAND = 0.5
"""The share of the bore's wall that must be left, where the screws' recesses break into it. A
judgement."""
_WIDEST_GAP = math.radians(100)
"""The widest arc of the hub's bore that may be out of contact with the shaft. With more, the bore
no longer centres the shaft."""
_LEAST_WEB = 0.4
"""mm; the least wall between the set screw's hole or pocket and a head's recess. A judgement."""
_MOST_ONE_SIDED = 0.6
"""How far off the axis the screws' centroid may lie, as a share of their radius. A judgement."""
_LARGEST_SET_SCREW = 5.0
"""mm; the largest set screw that is used, however thick the shaft is. A judgement."""
_STRONG_SET_SCREW = 3.0
"""mm; some of the rotor's screws are given up before the set screw is made thinner than this. A
judgement."""
_HUB_GAP = 0.2
"""mm; between the hub, the shaft's end and the motor, wherever they must not touch. A judgement."""
_FEWEST_TO_DROP_TWO = 5
"""The fewest holes in a rotor for which the two beside the set screw may be left unused, so that
three screws remain."""
_WIDER_CIRCLE = 1.3
"""A fix suggests a bolt circle at least this many times as large. A judgement."""
_EDGE_SAMPLES = 72
"""The points round the bore at which its wall is tested: one every 5 degrees."""


def motor_screw(holes: TappedCircle, least_grip: float) -> Screw:
    """Return the shortest stock screw through at least `least_grip` into these holes."""
    size = screw_sizes()[holes.screw]
    reach = min(size.diameter, holes.depth)
    length = length_for(size, least_grip + reach)
    return Screw(size, length, grip=max(least_grip, length - holes.depth), engagement=reach)


@dataclass(frozen=True)
class RotorHub:
    """The hub that is screwed to an outrunner's rotor and grips the input shaft.

    The shaft, of diameter `shaft`, goes into it from its top at `height` down to the height
    `floor`, with its flat toward the `set_screw`. `screw` goes through each of the `holes`, which
    may be only some of the rotor's. `passage` is the diameter of a through bore, or 0.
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
        """Whether the set screw runs in a nut, as it does in plastic, and not in a tapped hole."""
        return not material(self.process.material).metal

    @property
    def play(self) -> float:
        """The shaft's play in the bore, on the diameter."""
        return _bore_play(self.process)

    def part(self) -> Part:
        """Return the hub, with its bore, its screw holes and the hole for the set screw."""
        motor, screw, top = self.motor, self.set_screw, self.height
        cuts: list[Feature] = [tube(self.shaft + self.play, self.floor - _HUB_GAP, top)]
        for at in self.holes:
            cuts.append(tube(self.screw.size.clearance_hole, 0, self.screw.grip, centre=at))
            cuts.append(tube(head_recess(self.screw.size), self.screw.grip, top, centre=at))
        if self.passage:
            cuts.append(tube(self.passage, 0, top))
        if motor.pilot:
            cuts.append(tube(motor.pilot + self.play, 0, motor.pilot_height + _HUB_GAP))
        text = f"Couples the rotor to the {self.shaft:.3g} mm input shaft"
        pattern = (
            f"{len(self.holes)} holes for {self.screw.size.name} "
            f"on {a_size(motor.rotor.diameter)} circle"
        )
        if self.has_nut:
            cuts.append(screw.pocket_cut(top))
            across = screw.hole(self.radius + OVERCUT)
            note = f"a pocket for the nut of an {screw.size.name} set screw"
        else:
            across = cross_hole(
                screw.size.tap_drill, 0.0, self.radius + OVERCUT, screw.z, screw.angle
            )
            across = tapped(across, screw.size)
            note = f"side hole tapped {screw.size.name}, {screw.z:.3g} mm from the rotor's face"
        shape = Stack((tube(2 * self.radius, 0, top),), tuple(cuts), (across,))
        # It spins with the rotor, so it is of the drive's light metal if there is one.
        light = "" if self.has_nut else self.process.light_material
        return Part(
            "motor_hub", shape, text, INPUT_COLOUR, material=light, hardened=False, group="shaft"
        ).with_notes(pattern, note)

    def add(self, kit: Kit, rotor: Leaf, face: float) -> tuple[Leaf, Leaf]:
        """Screw the hub to the `rotor` at the height `face`. Return the hub and its set screw."""
        hub = kit.add(self.part(), rotor.member, Pose(z=face))
        planned = replace(self.set_screw, z=face + self.set_screw.z)
        if self.has_nut:
            locking_screw = planned.add(kit, hub)
        else:
            way = cmath.rect(1, planned.angle)
            part = set_screw("set_screw", planned.size, planned.length)
            locking_screw = kit.add(
                part, hub.member, Pose(planned.flat * way, planned.angle, planned.z)
            )
            text = f"Start {locking_screw.part.name} in {hub.part.name}, with thread locker."
            kit.slide_across(locking_screw, hub, -way, text)
        kit.slide(hub, rotor, DOWN, f"Lay {hub.part.name} on the rotor.")
        if self.motor.pilot:
            kit.mate([rotor], hub, SPIGOT_FIT, self.play)
        text = f"Screw {hub.part.name} to the rotor, with thread locker."
        if not self.motor.pilot:
            text += " Spin it as you tighten, and nudge it until it runs true."
        mates = [rotor] * len(self.holes)
        self.screw.fit(kit, "motor_rotor_screw", mates, self.holes, face, direction=DOWN, text=text)
        kit.supply_thread_locker()
        return hub, locking_screw


def _bore_play(process: Process) -> float:
    """Return the play of a bore that takes a bought or machined round part."""
    return max(process.seat_allowance, LEAST_PLAY if process.printed else 0.0)


def rotor_holes(motor: Outrunner, flat_angle: float) -> tuple[complex, ...]:
    """Return all of the rotor's holes, with the shaft's flat midway between two."""
    rotor = motor.rotor
    return pattern(rotor.count, rotor.diameter, flat_angle + math.pi / rotor.count)


def plan_rotor_hub(
    motor: Outrunner, process: Process, shaft: float, flat_angle: float, passage: float
) -> RotorHub:
    """Size the hub for an input shaft of diameter `shaft`, or raise `Unfit`.

    It uses as many of the rotor's holes as leave room for a set screw, and then the largest set
    screw that fits between them.
    """
    size = screw_sizes()[motor.rotor.screw]
    screw = motor_screw(motor.rotor, max(thinnest_ledge(size, process), process.wall))
    recess = head_recess(size) / 2
    bore = (shaft + _bore_play(process)) / 2
    # The shaft ends above the rotor's pilot, and above any screw heads that lie in its way.
    floor = motor.pilot_height + process.thin_wall + 2 * _HUB_GAP
    if abs(motor.rotor.diameter / 2 - bore) < recess + _HUB_GAP or motor.rotor.diameter / 2 < bore:
        floor = max(floor, screw.grip + size.head_height + 2 * _HUB_GAP)  # the shaft ends over them
    plastic = not material(process.material).metal
    for holes, set_screw_size in _trials(motor, shaft, flat_angle, recess):
        locking = _planned_set_screw(set_screw_size, shaft, flat_angle, floor, process, plastic)
        if _room_beside(locking, holes, plastic) < recess + _LEAST_WEB:
            continue
        _, outer_corner = locking.pocket
        radius = max(
            motor.rotor.diameter / 2 + recess + process.thin_wall,
            abs(outer_corner) + 2 * process.wall if plastic else 0.0,
            locking.flat + locking.length,
        )
        height = max(2 * locking.z - floor, screw.grip + size.head_height + HEAD_SINK)
        return RotorHub(
            motor,
            process,
            shaft=shaft,
            passage=passage,
            screw=screw,
            holes=holes,
            floor=round(floor, 6),
            height=round(height, 6),
            radius=up_to_half_mm(radius),
            set_screw=locking,
        )
    message = (
        f"Between {motor.rotor.count} {size.name} screws on {a_size(motor.rotor.diameter)} circle, "
        f"the rotor's hub has no room to grip an input shaft of {shaft:.3g} mm."
    )
    key = "motor.rotor_circle_diameter"
    wider = above(max(shaft + 4 * recess, _WIDER_CIRCLE * motor.rotor.diameter))
    remedies = [{"materials.shaft": "c45"}] if plastic else []
    raise Unfit("NO_ROTOR_HUB", key, None, message, *remedies, {key: wider})


def _trials(
    motor: Outrunner, shaft: float, flat_angle: float, recess: float
) -> Iterator[tuple[tuple[complex, ...], ScrewSize]]:
    """Yield the pairs (holes to use, size of set screw) to try, the best first.

    The holes are all of the rotor's, all but the two beside the set screw, or every nth one. All
    choices are tried with the stronger set screws before any is tried with a thinner one.
    """
    largest = min(max(SET_SCREW_SHARE * shaft, SMALLEST_SCREW), _LARGEST_SET_SCREW)
    sizes = [size for size in reversed(screw_sizes().values()) if size.diameter <= largest]
    every = rotor_holes(motor, flat_angle)
    count = len(every)
    subsets = [every[::step] for step in range(1, count // 2 + 1) if count % step == 0]
    if count >= _FEWEST_TO_DROP_TWO:
        subsets.insert(1, every[1:-1])
    for least in (min(_STRONG_SET_SCREW, sizes[0].diameter), 0.0):
        for holes in subsets:
            one_sided = abs(sum(holes)) > _MOST_ONE_SIDED * len(holes) * abs(holes[0])
            if not one_sided and _centres_shaft(shaft, flat_angle, holes, recess):
                yield from ((holes, size) for size in sizes if size.diameter >= least)


def _centres_shaft(
    shaft: float, flat_angle: float, holes: tuple[complex, ...], recess: float
) -> bool:
    """Whether the bore still centres the shaft, once recesses of radius `recess` cut into it."""
    step = math.tau / _EDGE_SAMPLES
    edge = shaft / 2 * cis(np.arange(_EDGE_SAMPLES) * step)
    whole = np.abs(edge[:, None] * cis(flat_angle) - np.array(holes)).min(axis=1) > recess
    touching = np.flatnonzero(whole & (edge.real <= shaft / 2 - flat_depth(shaft)))
    if whole.mean() < _LEAST_LAND or not len(touching):
        return False
    widest = np.diff(touching, append=touching[0] + _EDGE_SAMPLES).max() * step
    return bool(whole.all() or widest <= _WIDEST_GAP)


def _planned_set_screw(
    size: ScrewSize, shaft: float, angle: float, floor: float, process: Process, plastic: bool
) -> SetScrew:
    """Return the shortest set screw of this size, halfway along the hub's bore."""
    flat = shaft / 2 - flat_depth(shaft)
    nut = shaft / 2 + _bore_play(process) + NUT_GAP
    least = nut + size.nut_height - flat if plastic else shaft / 2 - flat + size.diameter
    length = next(n for n in size.set_screw_lengths if n >= least - 1e-9)
    band = size.nut if plastic else size.diameter
    grip = max(band + 2 * process.thin_wall, min(shaft, _LONGEST_GRIP))
    lever = min(size.diameter / 2, math.sqrt((shaft / 2) ** 2 - flat**2))
    return SetScrew(
        size,
        length,
        z=round(floor + grip / 2, 6),
        angle=angle,
        flat=flat,
        nut=nut,
        lever=lever,
        process=process,
    )


def _room_beside(screw: SetScrew, holes: tuple[complex, ...], has_nut: bool) -> float:
    """Return the distance from the nearest hole's centre to the set screw's hole or nut."""
    seen = np.array(holes) * cis(-screw.angle)
    aside = np.abs(seen.imag)
    beside_hole = aside - screw.size.diameter / 2 - SCREW_HOLE_PLAY / 2
    to_hole = np.hypot(np.maximum(screw.flat - seen.real, 0), beside_hole)
    if not has_nut:
        return float(to_hole.min())
    near, far = screw.pocket
    along = np.maximum(np.maximum(near.real - seen.real, seen.real - far.real), 0)
    return float(min(to_hole.min(), np.hypot(along, np.maximum(aside - far.imag, 0)).min()))
