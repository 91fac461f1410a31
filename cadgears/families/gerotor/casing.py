"""The sizes of the pump round the rotors. The floor of the rotors' pocket is z = 0."""

import cmath
import math
from dataclasses import dataclass

from cadgears.catalog.seals import ORing
from cadgears.catalog.threads import pipe_threads
from cadgears.core.findings import Unfit, below
from cadgears.families.gerotor.ports import Kidney
from cadgears.families.gerotor.profiles import swept_area
from cadgears.families.gerotor.rotors import Rotors
from cadgears.families.gerotor.shaft import Shaft
from cadgears.geometry.numeric import bisect
from cadgears.geometry.outline import pattern
from cadgears.hardware import keying
from cadgears.hardware.allowance_checks import check_press_fits
from cadgears.hardware.layers import LayerJoint, footprint, locating_dowel, thinnest_layer
from cadgears.hardware.rounding import rounded_up
from cadgears.hardware.screws import Fastening, fastening_for, threads_for

_PIPE_PER_DISPLACEMENT = 0.016
"""1/mm; a pipe's diameter squared over the displacement, for 2 m/s at 1500 rpm."""
_PLAIN_PIPES = (1.0, 2.0, 3.0)
"""mm; holes that are too small for any thread."""
_HOLES = 12
"""The evenly spaced places on the bolt circle: six screws, three mounting holes, two dowels and one
spare."""
_PIPE_DEPTH = 0.9
"""The depth of a pipe's hole below the port, in its own diameters. A judgement."""
_SHALLOWEST_PIPE = 6
"""mm; the least depth of a pipe's hole below the port. A judgement."""
_PIPE_OVERSIZE = 1.15
"""The largest ratio of a stock pipe's diameter to the one that the flow needs. A judgement."""
SHAFT_END_ROOM = 1
"""mm; by which the body's blind hole is deeper than the shaft's journal is long. A judgement."""
_SHORTEST_FREE_END = 14
"""mm; the least length of the shaft's free end, which takes a coupling. A judgement."""
_FREE_END_DIAMETERS = 2
"""The usual length of the shaft's free end, in shaft diameters. A judgement."""
_LONGEST_FREE_END = 60
"""mm; the greatest length of the shaft's free end. A judgement."""
_BOSS_WALLS = 2
"""The thickness of the boss round the lip seal, as a multiple of the process's wall. A
judgement."""
_BOSS_ROUNDING = 0.5
"""mm; the most that rounding up adds to the boss's diameter."""
_ROOM_FOR_SCREWS = 20
"""mm; about how much wider the casing is than its O-ring. It serves only to choose the screws."""
_SHALLOWEST_PORT = 2
"""mm; the least by which a pipe's hole reaches up into its port. A judgement."""
_CIRCLE_OVER_COVER = 12
"""The largest ratio of the bolt circle's diameter to the cover's thickness, so that the cover is
stiff. A judgement."""
_END_FLOAT_OVER_CLEARANCE = 2
"""The largest default end float, as a multiple of the teeth's clearance, since both gaps leak. A
judgement."""


@dataclass(frozen=True)
class CasingChoices:
    """What the user chose for the pump's casing. `None` leaves a choice to the layout."""

    port_diameter: float | None
    end_float: float | None
    screw: str | None
    fastening: Fastening | None


@dataclass(frozen=True)
class Pump:
    """Every solved size of a whole pump, in mm."""

    rotors: Rotors
    shaft: Shaft
    inlet: Kidney
    pocket_depth: float
    floor_thickness: float
    """The thickness of the body under the rotors' pocket."""
    cover_thickness: float
    diameter: float
    journal_length: float
    """The length of each of the shaft's two plain bearings."""
    port_depth: float
    pipe_diameter: float
    pipe_centre: complex
    """The centre of the inlet's pipe. The outlet's is its mirror image in the X axis."""
    o_ring: ORing
    clamp: LayerJoint
    mounting_centres: tuple[complex, ...]

    @property
    def end_float(self) -> float:
        return self.pocket_depth - self.rotors.thickness

    @property
    def pipe_centres(self) -> tuple[complex, complex]:
        """The centres of the inlet and of the outlet."""
        return self.pipe_centre, self.pipe_centre.conjugate()

    @property
    def pipe_thread(self) -> str:
        """The name of the pipes' thread; empty if the holes are no tap drill's size."""
        return pipe_threads().get(self.pipe_diameter, "")

    @property
    def boss_diameter(self) -> float:
        """The diameter of the cover's boss, which holds the journal and the lip seal."""
        shaft, process = self.shaft, self.rotors.process
        hole = shaft.seal.diameter if shaft.seal else shaft.diameter + process.hole_allowance
        return rounded_up(hole + 2 * _BOSS_WALLS * process.wall)

    @property
    def boss_top(self) -> float:
        """The height of the boss's top, in the cover's frame."""
        seal = self.shaft.seal.width if self.shaft.seal else 0.0
        return max(self.shaft.recess_depth + self.journal_length + seal, self.cover_thickness)

    @property
    def length(self) -> float:
        """The length of the casing, without the shaft's free end."""
        return self.floor_thickness + self.pocket_depth + self.boss_top

    @property
    def shaft_ends(self) -> tuple[float, float]:
        """The heights of the shaft's closed end and of its free end."""
        usual = math.ceil(_FREE_END_DIAMETERS * self.shaft.diameter)
        free_end = min(max(_SHORTEST_FREE_END, usual), _LONGEST_FREE_END)
        return -self.journal_length, self.pocket_depth + self.boss_top + free_end

    @property
    def backlash(self) -> float:
        """Radians; the outer rotor's free turn with the shaft held."""
        bore = self.shaft.bore
        return self.rotors.backlash(keying.free_turn(bore.shaft_outline(), bore.hole_outline()))


def plan_pump(rotors: Rotors, shaft: Shaft, inlet: Kidney, wanted: CasingChoices) -> Pump:
    """Size the body and the cover from the inside out, or raise `Unfit`."""
    process, wall = rotors.process, rotors.process.wall
    check_press_fits(process, "press_allowance")
    # The O-ring is centred on the shaft, and surrounds the rotors' off-centre pocket.
    pocket_reach = (rotors.diameter + process.hole_allowance) / 2 + rotors.gear.eccentricity
    o_ring = ORing.outside(2 * (pocket_reach + wall))
    kind = fastening_for(process, wanted.fastening)
    thread = threads_for(process, kind, o_ring.groove_outside + _ROOM_FOR_SCREWS, wanted.screw)[0]
    screw_width = footprint(thread)

    # The bolt circle lies outside the O-ring and the seal's boss, and has room for all its holes.
    boss = (shaft.seal.diameter if shaft.seal else 0) + 2 * _BOSS_WALLS * wall + _BOSS_ROUNDING
    outside_seals = max(o_ring.groove_outside, boss) + 2 * process.thin_wall + screw_width
    side_by_side = (screw_width + process.thin_wall) / math.sin(math.pi / _HOLES)
    screw_circle = rounded_up(max(outside_seals, side_by_side), 1)
    holes = pattern(_HOLES, screw_circle)

    pipe_reach = (screw_circle - screw_width) / 2
    if o_ring.groove_depth > rotors.thickness:  # the groove reaches down toward the pipes
        pipe_reach = min(pipe_reach, o_ring.groove_inside / 2)
    pipe, pipe_centre = _inlet_pipe(rotors, shaft, inlet, pipe_reach, wanted.port_diameter)
    journal = float(math.ceil(max(shaft.diameter, 2 * wall)))
    port_depth = rounded_up(wall + max(pipe / 2, _SHALLOWEST_PORT))
    # The floor holds the ports and pipes, the shaft's blind hole and the screws' threads.
    floor = max(
        port_depth + max(_PIPE_DEPTH * pipe, _SHALLOWEST_PIPE),
        journal + SHAFT_END_ROOM + wall,
        thinnest_layer(thread),
    )
    dowel = locating_dowel(thread, thinnest_layer(thread) - process.thin_wall)
    end_float = wanted.end_float
    if end_float is None:
        end_float = min(process.end_float, _END_FLOAT_OVER_CLEARANCE * process.clearance)
    return Pump(
        rotors=rotors,
        shaft=shaft,
        inlet=inlet,
        pocket_depth=rotors.thickness + end_float,
        floor_thickness=rounded_up(floor),
        cover_thickness=rounded_up(max(thinnest_layer(thread), screw_circle / _CIRCLE_OVER_COVER)),
        diameter=rounded_up(screw_circle + screw_width + 2 * wall, 1),
        journal_length=journal,
        port_depth=port_depth,
        pipe_diameter=pipe,
        pipe_centre=pipe_centre,
        o_ring=o_ring,
        # The dowels are not opposite, so the cover and its drain fit one way only.
        clamp=LayerJoint(thread, dowel, holes[1::2], (holes[2], holes[6])),
        mounting_centres=holes[::4],
    )


def _inlet_pipe(
    rotors: Rotors, shaft: Shaft, inlet: Kidney, reach: float, wanted: float | None
) -> tuple[float, complex]:
    """Return the diameter and the centre of the hole that leads to the inlet from below.

    With its wall, it stays within `reach` of the shaft's axis.
    """
    wall, edge = rotors.process.wall, inlet.outer_edge(inlet.middle)
    shaft_hole = shaft.closed_end_diameter + rotors.process.hole_allowance

    def radius(size: float) -> float:
        """Return the distance from the shaft's axis to the centre of a pipe of this diameter."""
        return max((inlet.inner_radius + edge) / 2, (shaft_hole + size) / 2 + wall)

    def fits(size: float) -> bool:
        """Whether such a pipe leaves a wall to the outlet's pipe, and stays within `reach`."""
        apart = radius(size) * math.sin(inlet.middle) >= (size + wall) / 2
        return apart and radius(size) + size / 2 + wall <= reach

    needed = math.sqrt(_PIPE_PER_DISPLACEMENT * swept_area(rotors.gear) * rotors.thickness)
    largest = max(_PIPE_OVERSIZE * needed, min(pipe_threads()))
    sizes = [size for size in (*_PLAIN_PIPES, *pipe_threads()) if fits(size)]
    size = wanted or max([size for size in sizes if size <= largest] or _PLAIN_PIPES[:1])
    if not fits(size):
        limit, message = None, "No pipes fit side by side between the shaft and the screws."
        if sizes and size > sizes[0]:
            limit = float(bisect(lambda at: fits(float(at)), sizes[0], size, steps=20))
            message = f"Pipes over {limit:.4g} mm would meet the shaft, the screws or each other."
        stock = max(sizes, default=below(size))
        raise Unfit("PORT_TOO_WIDE", "port_diameter", limit, message, {"port_diameter": stock})
    return size, cmath.rect(radius(size), inlet.middle)
