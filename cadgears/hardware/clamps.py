"""The clamp that joins a metal input shaft to a motor's shaft: a slit sleeve and a collar.

A clamp needs only a round bore, has no play, and lets the shaft settle along the axis before it is
tightened.
"""

import cmath
import math
from dataclasses import dataclass

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.processes import Process
from cadgears.core.claims import Joint
from cadgears.core.intent import SPIGOT_FIT
from cadgears.core.parts import INPUT_COLOUR, Leaf, Part, Pose
from cadgears.geometry.shapes import CrossCut, Feature, Stack, prism, tube
from cadgears.hardware.common_sizes import OVERCUT
from cadgears.hardware.crosswise import cross_hole, cross_screw, set_screw, tapped
from cadgears.hardware.kit import DOWN, Kit
from cadgears.hardware.outlines import rectangle
from cadgears.hardware.rounding import up_to_half_mm
from cadgears.hardware.through_bolts import head_recess

_SIDEWAYS = math.pi / 2
"""Radians; the direction of the clamp's screw. It lies along Y, across the slit on +X."""
_UNDER_HEAD = 0.7
"""The collar's metal between the slit and the screw's head, in screw diameters. A judgement."""
_ENGAGEMENT = 1.2
"""The least thread beyond the slit, in screw diameters. A rule of thumb for steel."""
_ACCESS_OVER_KEY = 1.25
"""The access hole over the key's size across flats. A hexagon's corners need 1.155."""
_SLEEVE_WALL = 0.12
"""The sleeve's wall as a share of the motor's shaft: thin enough to close. A judgement."""
_SCREW_SHARE = 0.4
"""The least diameter of the screw, as a share of the motor's shaft. A judgement."""
_NARROWEST_SLIT = 1.0
"""mm; a usual slitting saw. A judgement."""
_SMALLEST_CLAMP_SCREW = 3.0
"""mm; a smaller screw grips too little. A judgement."""


@dataclass(frozen=True)
class ClampCollar:
    """A collar that closes a slit sleeve on a motor's shaft. Sizes in mm.

    `neck` is the sleeve's outside diameter, and `size` that of the screw which pinches the collar.
    It starts at the height `bottom`.
    """

    neck: float
    size: ScrewSize
    process: Process
    bottom: float = 0.0

    @property
    def width(self) -> float:
        """The collar's length along the axis: the screw's head and a wall, in half mm."""
        return up_to_half_mm(head_recess(self.size) + self.process.thin_wall)

    @property
    def top(self) -> float:
        return self.bottom + self.width

    @property
    def z(self) -> float:
        """The height of the screw."""
        return self.bottom + self.width / 2

    @property
    def slit(self) -> float:
        """The width of the slits in the collar and in the sleeve."""
        return max(_NARROWEST_SLIT, self.process.cutter)

    @property
    def offset(self) -> float:
        """The distance from the axis to the screw."""
        return round(self.neck / 2 + self.size.clearance_hole / 2 + self.process.thin_wall, 1)

    @property
    def _head_seat(self) -> float:
        """The distance from the middle of the slit to the screw's head."""
        return self.slit / 2 + _UNDER_HEAD * self.size.diameter

    @property
    def _screw_length(self) -> float:
        least = self._head_seat + self.slit / 2 + _ENGAGEMENT * self.size.diameter
        return next(length for length in self.size.lengths if length >= least)

    @property
    def radius(self) -> float:
        """The collar's outer radius, large enough to enclose the screw's head and tip."""
        size = self.size
        head = complex(self.offset + size.head / 2, self._head_seat + size.head_height)
        tip = complex(self.offset + size.diameter / 2, self._screw_length - self._head_seat)
        return up_to_half_mm(max(abs(head), abs(tip)))

    @property
    def plug(self) -> ScrewSize:
        """The size of the set screw that plugs the hole by which a hex key reaches the screw."""
        return next(
            s for s in screw_sizes().values() if s.tap_drill >= _ACCESS_OVER_KEY * self.size.key
        )

    def sleeve_cuts(self, journal: float, top: float) -> list[Feature]:
        """Return the cuts that turn a shaft's end, of diameter `journal`, into the sleeve.

        The slit runs up to the height `top`.
        """
        corner = complex(journal, self.slit / 2)
        slit = prism(rectangle(-corner, corner), self.bottom, top)
        if journal <= self.neck:
            return [slit]
        return [tube(journal + OVERCUT, self.bottom, self.top, self.neck), slit]

    def _hole_along_screw(self, diameter: float, start: float, end: float, z: float) -> CrossCut:
        return cross_hole(diameter, start, end, z, _SIDEWAYS, aside=-self.offset)

    def access_hole(self, reach: float) -> CrossCut:
        """Return the tapped hole for the hex key in a housing, out to the distance `reach`."""
        return tapped(self._hole_along_screw(self.plug.tap_drill, 0.0, reach, self.z), self.plug)

    def add_collar(self, kit: Kit, member: str, onto: Leaf) -> tuple[Leaf, Leaf]:
        """Add the collar and its screw, loose over the motor's shaft, and return the two."""
        size, z = self.size, self.width / 2
        reach = self.radius + OVERCUT
        slit = rectangle(-0.5j * self.slit, reach + 0.5j * self.slit)
        holes = (
            tapped(self._hole_along_screw(size.tap_drill, -reach, 0.0, z), size),
            self._hole_along_screw(size.clearance_hole, 0.0, reach, z),
            self._hole_along_screw(head_recess(size), self._head_seat, reach, z),
        )
        body = tube(2 * self.radius, 0, self.width, self.neck, chamfer=self.process.chamfer)
        text = f"Clamp collar, slit {self.slit:g} mm"
        note = (
            f"cross hole {self.offset:g} mm off the axis, tapped {size.name} beyond the slit, "
            f"head's seat {self._head_seat:g} mm before its middle"
        )
        shape = Stack((body,), (prism(slit, 0, self.width),), holes)
        part = Part(
            "shaft_clamp", shape, text, INPUT_COLOUR, material="c45", hardened=False
        ).with_notes(note)
        collar = kit.add(part, member, Pose(z=self.bottom))
        place = Pose(complex(self.offset, self._head_seat), _SIDEWAYS, self.z)
        screw = kit.add(cross_screw("clamp_screw", size, self._screw_length), member, place)
        kit.slide_across(screw, collar, -1j, f"Put {screw.part.name} loosely into {part.name}.")
        kit.slide(
            collar,
            onto,
            DOWN,
            f"Lay {part.name} over the motor's shaft, with its screw toward the side hole.",
        )
        return collar, screw

    def close(
        self,
        kit: Kit,
        motor_shaft: Leaf,
        shaft: Leaf,
        collar: tuple[Leaf, Leaf],
        wall: Leaf,
        outside: float,
        angle: float,
    ) -> None:
        """Tighten the collar through the access hole in the part `wall`, and plug that hole.

        `collar` is what `add_collar` returned. The hole ends at the distance `outside` along Y,
        before it is turned by `angle` about the axis.
        """
        ring, screw = collar
        kit.joints += [
            Joint("clamp", shaft, ring, screw=screw, fit=SPIGOT_FIT),
            Joint("clamp", motor_shaft, shaft, screw=ring, fit=SPIGOT_FIT),
        ]
        length = self.plug.set_screw_lengths[0]
        place = Pose(complex(self.offset, outside - length), _SIDEWAYS, self.z)
        plug = kit.add(
            set_screw("access_plug", self.plug, length),
            wall.member,
            Pose(angle=angle).carrying(place),
        )
        kit.supply_thread_locker()
        kit.joints.append(Joint("bond", plug, wall))
        text = (
            f"Turn the input until a key reaches {screw.part.name} through the side hole. "
            f"Tighten it, and close the hole with {plug.part.name} and thread locker."
        )
        kit.slide_across(plug, wall, cmath.rect(-1, angle + _SIDEWAYS), text)


def plan_clamp(motor_shaft: float, journal: float, process: Process) -> ClampCollar:
    """Size the collar and the sleeve for a motor's shaft.

    The sleeve is thin enough to close, and the screw about half as thick as the shaft.
    """
    wall = max(process.backed_wall, _SLEEVE_WALL * motor_shaft)
    neck = min(journal, math.ceil(motor_shaft + 2 * wall))
    least = max(_SMALLEST_CLAMP_SCREW, _SCREW_SHARE * motor_shaft)
    size = next(size for size in screw_sizes().values() if size.diameter >= least)
    return ClampCollar(neck, size, process)
