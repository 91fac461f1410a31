"""The output: a cup that holds the second ring of pins, screwed to a hub in two main bearings.

The bearings stand on both sides of a shoulder in the output cover, between the cup and the hub's
flange, so they take thrust both ways and tilt. Heights are in the drive's frame.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from cadgears.catalog.bearings import Bearing
from cadgears.core.findings import Unfit
from cadgears.core.words import a_size
from cadgears.enclosures.casing.housing import Casing
from cadgears.enclosures.casing.motor_plate import CoverPlate
from cadgears.enclosures.overhung.base import MotorBase
from cadgears.enclosures.overhung.hub import OverhungHub
from cadgears.geometry.shapes import Stack
from cadgears.hardware.bearing_mounts import Corners
from cadgears.hardware.bought import seat_diameter
from cadgears.hardware.choice import HardwareChoices, is_slim
from cadgears.hardware.flange import BoltPattern
from cadgears.hardware.hubs import OutputHub, main_bearings, no_main_bearing, plan_hub
from cadgears.hardware.kit import DOWN
from cadgears.hardware.mounting import PILOT_HEIGHT
from cadgears.hardware.patterns import PatternRequest
from cadgears.hardware.screws import Screw, Thread, counterbore, least_thickness, sunk_screw
from cadgears.stages.pin.crank import Crank

_SHOULDER_SHARE = 1 / 10
"""The least length of the shoulder between the main bearings, over their bore. A judgement."""
_FLANGE_PROUD = 1
"""mm; the least by which the output's face stands beyond the cover and its boss."""
_USEFUL_BORE = 1.3
"""A main bearing gains nothing by a bore over this many radii of the cup. A judgement."""


@dataclass(frozen=True)
class OutputEnd(OutputHub):
    """The output between covers: a cup with the second ring of pins, screwed to a hub.

    The load is bolted to its `pattern`.
    """

    crank: Crank
    radius: float
    """The outside of the cup."""
    spigot: float
    """The radius by which the hub centres in the cup's floor."""
    joint: float
    """Where the back of the cup meets the hub."""
    screw: Screw
    joint_pattern: BoltPattern
    """The threads by which the cup is screwed to the hub; the load's, unless the user set those."""
    sunk: float
    """How far the outer bearing lies under the cover's face, so that its seat can serve as a
    pilot."""

    @property
    def washer(self) -> float:
        """The thickness of the washer that keeps the cup off the outer ring of a bearing."""
        return max(2 * self.process.gap, self.process.thin_wall)

    @property
    def seats(self) -> tuple[float, float]:
        """Where each main bearing starts."""
        first = self.joint + self.washer
        shoulder = max(2 * self.process.wall, _SHOULDER_SHARE * self.bearing.bore)
        return first, first + self.bearing.width + shoulder

    @property
    def heights(self) -> tuple[float, ...]:
        """The height of each main bearing's middle."""
        return tuple(seat + self.bearing.width / 2 for seat in self.seats)

    @property
    def cover_face(self) -> float:
        """The height of the output cover's outer face."""
        return self.seats[1] + self.bearing.width + self.sunk

    @property
    def end(self) -> float:
        """The height of the output's face: proud of the cover, and with room for both threads."""
        threads = self.joint + self.process.thin_wall
        threads += self.joint_pattern.thread.depth + self.pattern.thread.depth
        return max(self.cover_face + max(self.process.wall, self.boss) + _FLANGE_PROUD, threads)

    def hub(self) -> Stack:
        """Return the hub, with the end of its spigot on z = 0."""
        process, base = self.process, self.crank.top
        chamfer = min(process.chamfer, process.wall / 4)
        journal, flange = self.main_mount.journal_radius, self.main_mount.shoulder_radius
        joint, end = self.joint - base, self.end - base
        under = self.cover_face - self.sunk + process.end_float / 2 - base
        outside = [
            *[(self.spigot, 0, chamfer), (self.spigot, joint), (journal, joint, chamfer)],
            *[(journal, under), (flange, under), (flange, end, chamfer)],
        ]
        cuts = (
            *self.joint_pattern.cuts(joint, joint + self.joint_pattern.thread.depth),
            *self.threads(end, DOWN),
        )
        return Stack((self.body(outside, end, chamfer),), cuts)

    def cover_inside(self, inner_face: float) -> Corners:
        """Return the output cover's inside, in its own frame: a hollow, and a seat on each side."""
        mount, face = self.main_mount, self.cover_face
        cavity = self.radius + self.process.gap
        floor = face - self.joint - self.process.gap
        near = face - self.seats[0] - mount.width
        depth = mount.width + self.sunk
        inner = mount.pocket(floor, near, depth)
        outer = [(mount.seat_radius, depth), (mount.seat_radius, 0, self.process.chamfer)]
        return [(cavity, face - inner_face), (cavity, floor), *inner, *outer]


class Ends(NamedTuple):
    """What an enclosure puts round the two stages."""

    output: OutputEnd | OverhungHub
    casing: Casing
    cover_thickness: float
    """The thickness of the input cover."""
    plate: CoverPlate | MotorBase | None
    """Where a motor is mounted, if there is one."""


def plan_output_end(
    choices: HardwareChoices, crank: Crank, radius: float, recess: float, back: float
) -> OutputEnd:
    """Choose main bearings for a cup of `radius`, whose screws must stand within its `recess`.

    The cup's back lies at the height `back` or beyond.
    """
    process = crank.process.of("carrier")
    spigot = seat_diameter(crank.shaft_bearing, process) / 2 + process.wall

    def rank(bearing: Bearing) -> tuple[bool, float, float]:
        return (
            not is_slim(bearing),
            -min(bearing.bore, _USEFUL_BORE * radius),
            -bearing.dynamic_rating,
        )

    def suits(bearing: Bearing) -> bool:
        return seat_diameter(bearing, process.of("housing")) / 2 + process.chamfer <= radius

    def screw_radii(bearing: Bearing, thread: Thread) -> tuple[float, float]:
        """Return the radii between which the threads for the cup's screws may lie."""
        head = (counterbore(thread.size) - thread.width) / 2
        return spigot + head, min(bearing.bore / 2, recess - head)

    widest = 2 * (radius - process.chamfer) - process.of("housing").seat_allowance
    need = (
        f"an outside under {widest:.4g} mm, and a bore with room for screws round "
        f"{a_size(2 * spigot, 3)} spigot"
    )
    bearings = main_bearings(choices, suits, rank, need)
    # If the user set the flange's holes, the hub gets two patterns: the user's for the load, and
    # the usual one for the screws that hold the cup.
    load = plan_hub(choices, crank.shaft_bearing, bearings) if choices.flange.given else None
    try:
        usual = (
            replace(choices, flange=PatternRequest("flange"), flange_screw=None)
            if load
            else choices
        )
        hub = plan_hub(
            usual, crank.shaft_bearing, [load.bearing] if load else bearings, screw_radii
        )
    except Unfit as unfit:
        raise no_main_bearing(choices, need) if unfit.code == "NO_FLANGE_FITS" else unfit from None
    thread = hub.pattern.thread
    # The cup's floor must be thick enough to sink the screws' heads in it.
    least = least_thickness(thread.size, thread.reach, process.wall)
    floor = math.ceil(2 * max(least, back - crank.top)) / 2
    screw = sunk_screw(thread.size, thread.reach, thread.engagement, floor, process.wall)
    assert screw, "the floor is thinner than least_thickness"
    joint = crank.top + floor
    return OutputEnd(
        **vars(load or hub),
        crank=crank,
        radius=radius,
        spigot=spigot,
        joint=joint,
        screw=screw,
        joint_pattern=hub.pattern,
        sunk=PILOT_HEIGHT - hub.boss if choices.mounting.given else 0.0,
    )
