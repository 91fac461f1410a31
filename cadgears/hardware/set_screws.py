"""A printed hub on a steel shaft: a set screw in a steel nut bears on the shaft's flat.

The torque then passes through steel, and the plastic only backs the nut.
"""

import cmath
import math
from dataclasses import dataclass

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.processes import Process
from cadgears.core.claims import Joint
from cadgears.core.parts import Leaf, Pose
from cadgears.geometry.shapes import CrossCut, Feature, prism
from cadgears.hardware.common_sizes import SMALLEST_SCREW
from cadgears.hardware.crosswise import cross_hole, cross_nut, set_screw
from cadgears.hardware.kit import DOWN, Kit
from cadgears.hardware.outlines import rectangle

SET_SCREW_SHARE = 0.65
"""A set screw's largest diameter, as a share of the shaft's. A judgement."""
_TIP_SHARE = 2 / 3
"""The diameter of a flat point, as a share of its thread's; about that of ISO 4026."""
NUT_GAP = 0.1
"""mm; from the nut to the shaft, or to whatever else lies inside it. A judgement."""
_LEAST_FLOOR = 0.4
"""mm; the least floor under the nut's pocket. It only keeps the nut from dropping through."""
SCREW_HOLE_PLAY = 0.2
"""mm, on the diameter; the set screw's clearance in its hole, so that only the nut holds it. A
judgement."""
_NUT_SINK = 0.05
"""mm; how far the nut lies below the top of its boss, at least. A judgement."""
_FLAT_END_MARGIN = 0.5
"""mm; from the screw to the upper end of the flat. A judgement."""
_SCREW_SINK = 0.1
"""mm; how far the screw's outer end lies inside its boss, on which a bearing may sit. A
judgement."""
_CORNER_WALL = 2 / 3
"""The least wall at a corner of the nut's pocket, as a share of `backed_wall`. It is that thin at
one point only. A judgement."""


@dataclass(frozen=True)
class Boss:
    """A cylindrical length of a hub, between two heights, that may take a set screw.

    Its centre lies `offset` from the axis, toward the screw. The nut goes in from the `top`, where
    it has to pass outside the radius `covered`.
    """

    radius: float
    offset: float
    bottom: float
    top: float
    covered: float = 0.0


@dataclass(frozen=True)
class SetScrew:
    """A set screw in a nut, which holds a printed hub on a steel shaft.

    It lies at the height `z`, and points in from `angle` onto a flat at the radius `flat`.

    The nut starts at the radius `nut`. `lever` is the arm, about the shaft's axis, of the force
    between the tip and the flat.
    """

    size: ScrewSize
    length: float
    z: float
    angle: float
    flat: float
    nut: float
    lever: float
    process: Process

    @property
    def pocket(self) -> tuple[complex, complex]:
        """Two opposite corners of the nut's pocket, inner then outer, for a screw along +X."""
        play = self.process.seat_play
        side = 1j * (self.size.nut_radius + play / 2)
        return self.nut - play - side, self.nut + self.size.nut_height + side

    @property
    def nut_bottom(self) -> float:
        return self.z - self.size.nut / 2

    def pocket_cut(self, top: float) -> Feature:
        """Return the nut's pocket, open up to the height `top`."""
        return prism(rectangle(*self.pocket).placed(self.angle), self.nut_bottom, top)

    def hole(self, reach: float) -> CrossCut:
        """Return the screw's hole, out to the radius `reach`."""
        return cross_hole(self.size.diameter + SCREW_HOLE_PLAY, 0.0, reach, self.z, self.angle)

    def pressure(self, torque: float) -> float:
        """Return the pressure on the plastic behind the nut in MPa, for a `torque` in N mm."""
        hexagon = math.sqrt(3) / 2 * self.size.nut**2
        hole = math.pi / 4 * (self.size.diameter + SCREW_HOLE_PLAY) ** 2
        return torque / self.lever / (hexagon - hole)

    def tip_pressure(self, torque: float) -> float:
        """Return the tip's pressure on the shaft's flat in MPa, for a `torque` in N mm."""
        return torque / self.lever / (math.pi / 4 * (_TIP_SHARE * self.size.diameter) ** 2)

    def add(self, kit: Kit, hub: Leaf) -> Leaf:
        """Put the nut and the screw into the loose `hub`, and return the screw."""
        way = cmath.rect(1, self.angle)
        nut = kit.add(
            cross_nut("set_screw_nut", self.size),
            hub.member,
            Pose(self.nut * way, self.angle, self.z),
        )
        kit.slide(nut, hub, DOWN, f"Push {nut.part.name} into its pocket in {hub.part.name}.")
        part = set_screw("set_screw", self.size, self.length)
        screw = kit.add(part, hub.member, Pose(self.flat * way, self.angle, self.z))
        kit.supply_thread_locker()
        kit.joints.append(Joint("bond", nut, screw))
        kit.slide_across(
            screw, hub, -way, f"Start {screw.part.name} in the nut, with thread locker."
        )
        return screw


def plan_set_screw(
    boss: Boss,
    angle: float,
    shaft: float,
    flat: float,
    span: tuple[float, float],
    process: Process,
    keyway: float = 0.0,
) -> SetScrew | None:
    """Return the largest set screw that fits the `boss` at that `angle`, or None.

    It bears on a `flat` at that radius of a shaft of diameter `shaft`, or on the floor of a keyway
    that is `keyway` wide. `span` has the heights at which the flat starts and ends.
    """
    half_flat = keyway / 2 or math.sqrt((shaft / 2) ** 2 - flat**2)
    flat_bottom, flat_top = span
    largest = max(min(SET_SCREW_SHARE * shaft, keyway or math.inf), SMALLEST_SCREW)
    clear = NUT_GAP + process.seat_play
    for size in reversed(screw_sizes().values()):
        radius = size.diameter / 2
        if size.diameter > largest:
            continue
        # Put the screw as high as the boss and the flat allow.
        z = min(boss.top - size.nut / 2 - _NUT_SINK, flat_top - radius - _FLAT_END_MARGIN)
        # A nut that lies wholly over the flat may sit closer in than the shaft's round surface.
        over_flat = not keyway and z - size.nut / 2 >= flat_bottom
        nut = max(flat if over_flat else shaft / 2, boss.covered) + clear
        # The screw must reach through its nut, and still end inside the boss.
        edge = boss.offset + math.sqrt(max(boss.radius**2 - radius**2, 0.0)) - _SCREW_SINK
        least = nut + size.nut_height - flat
        lengths = [n for n in size.set_screw_lengths if least - 1e-9 <= n <= edge - flat]
        if not lengths or z - radius < flat_bottom:
            continue
        length = max(n for n in lengths if n <= max(lengths[0], least + size.diameter))
        screw = SetScrew(
            size,
            length,
            z=round(z, 6),
            angle=angle,
            flat=flat,
            nut=nut,
            lever=min(radius, half_flat),
            process=process,
        )
        _, outer_corner = screw.pocket
        wall = boss.radius - abs(outer_corner - boss.offset)
        has_floor = screw.nut_bottom >= boss.bottom + _LEAST_FLOOR
        if wall >= _CORNER_WALL * process.backed_wall and has_floor:
            return screw
    return None
