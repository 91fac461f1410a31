"""The carrier's two plates, each a stack of plies, and the screws that join them through sleeves.

Plies are counted from a plate's inner face, which looks at the discs.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase
from typing import NamedTuple

import numpy as np

from cadgears.catalog.fasteners import Dowel, ScrewSize, dowel, dowel_diameters
from cadgears.catalog.processes import Process
from cadgears.core.claims import Frame, FrameName
from cadgears.core.findings import Unfit
from cadgears.core.intent import Pilot
from cadgears.core.parts import OUTPUT_COLOUR, Part
from cadgears.core.words import a_size
from cadgears.enclosures.common.flange import Obstacle, plan_flange
from cadgears.enclosures.plates.stackup import StackUp
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import Loop, circle
from cadgears.geometry.shapes import Stack, prism
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.flange import BoltPattern
from cadgears.hardware.hubs import FLANGE_OVER_BORE
from cadgears.hardware.marks import room_from
from cadgears.hardware.outlines import hexagon
from cadgears.hardware.patterns import dowel_hole
from cadgears.hardware.plies import close_hole, dowel_pair, nearest_plies, nut_angle, plies_for
from cadgears.hardware.screws import HEAD_SINK, Thread
from cadgears.hardware.through_bolts import head_recess, stock_lengths, thinnest_ledge
from cadgears.stages.pin.output_pins import OutputPins
from cadgears.stages.pin.stage import Stage

Hole = tuple[complex, float]
"""A centre and a diameter."""
THINNEST_DOWEL = 2.0
"""mm; the dowel that aligns a stack of plies where a thicker one has no room. A judgement."""
_DOWEL_RADII = np.linspace(0.3, 0.95, 27)
"""The radii at which a plate's dowels are tried, as shares of its journal's."""
_DOWEL_ANGLES = 96
"""The number of angles at which a plate's dowels are tried."""


def half_width(size: ScrewSize, process: Process) -> float:
    """Return how far the hole for a screw's head or nut reaches beyond the screws' circle."""
    return max(head_recess(size), size.nut + process.hole_allowance) / 2


def stack_dowel(plies: int, sheet: float, thickest: float) -> Dowel | None:
    """Return a stock dowel that lies within a stack and reaches into both outer plies."""
    height = plies * sheet
    sizes = [size for size in reversed(dowel_diameters()) if size <= thickest]
    pins = (dowel(size, height - sheet, height, prefer_long=True) for size in sizes)
    return next((pin for pin in pins if pin.standard), None) if plies > 1 else None


@dataclass(frozen=True)
class PlyPlate:
    """One carrier plate: a stack of `plies`, aligned by dowels.

    The screws clamp the first `clamped` of them.
    """

    plies: int
    clamped: int
    dowel: Dowel | None = None
    dowels: tuple[complex, ...] = ()


@dataclass(frozen=True)
class Carrier:
    """The carrier of a drive of plies: two plates, screwed together through sleeves.

    The screws, of `size` and `length`, go in from the front. `flange` is the load's pattern.
    """

    stackup: StackUp
    output: OutputPins
    main: BearingMount
    input_mount: BearingMount
    size: ScrewSize
    length: float
    rear: PlyPlate
    front: PlyPlate
    flange: BoltPattern

    @property
    def process(self) -> Process:
        return self.main.process

    @property
    def head(self) -> float:
        """The height of the face on which the screws' heads bear."""
        return self.stackup.top + self.front.clamped * self.stackup.sheet

    @property
    def nut(self) -> float:
        """The height of the face on which the screws' nuts bear."""
        return self.stackup.bottom - self.rear.clamped * self.stackup.sheet

    @property
    def back(self) -> float:
        """The height of the rear plate's outer face."""
        return self.stackup.bottom - self.rear.plies * self.stackup.sheet

    @property
    def lowest(self) -> float:
        """The height of the carrier's lowest point: the rear plate's face, or the screws' tips."""
        return min(self.back, self.head - self.length)

    @property
    def face(self) -> float:
        """The height of the output's face."""
        return round(self.stackup.top + self.front.plies * self.stackup.sheet, 9)

    @property
    def nut_plies(self) -> range:
        """The front plate's plies that hold the load's nuts, under a ply that is clamped."""
        over = self.front.clamped - _floor_plies(self.flange.thread.size, self.process)
        return range(over - plies_for(self.flange.thread.size.nut_height, self.stackup.sheet), over)

    @property
    def flange_nut(self) -> float:
        """The height of the face on which the load's nuts bear."""
        return self.stackup.top + self.nut_plies.stop * self.stackup.sheet

    def frame(self, name: FrameName, member: str) -> Frame:
        """Return the front face. Its bore is the pilot, as deep as the plies over the bearing."""
        depth = (
            self.front.plies - plies_for(self.input_mount.width, self.stackup.sheet)
        ) * self.stackup.sheet
        pilot = Pilot(round(2 * self.input_mount.lip_radius, 6), -depth)
        return self.flange.frame(name, member, self.face, pilot=pilot)

    def parts(self, front: bool) -> list[Part]:
        """Return a plate's plies from the bottom up. Where they differ, they are lettered."""
        plate, name = (self.front, "output_carrier") if front else (self.rear, "input_carrier")
        plies = [self._ply(front, k) for k in range(plate.plies)][:: 1 if front else -1]
        kinds = list(dict.fromkeys(words for words, _ in plies))
        # The outer face of the front plate, and the inner one of the rear, keep the plain name.
        names = dict(zip(kinds, (f"{name}_{c}" for c in ascii_lowercase), strict=False))
        names[kinds[-1]] = name
        parts = {
            words: Part(
                names[words], shape, words[0], OUTPUT_COLOUR, hardened=False, group="carrier"
            ).with_notes(*words[1:])
            for words, shape in plies
        }
        return [parts[words] for words, _ in plies]

    def _ply(self, front: bool, k: int) -> tuple[tuple[str, ...], Stack]:
        """Return the description and notes of ply `k`, and its shape.

        Plies of different shapes get different descriptions or notes, which `parts` groups them by.
        """
        process, sheet = self.process, self.stackup.sheet
        plate = self.front if front else self.rear
        flanged = self.stackup.flanged and not k
        seated = k * sheet < self.input_mount.width - 1e-6
        outside = 2 * (self.main.shoulder_radius if flanged else self.main.journal_radius)
        bore = 2 * (self.input_mount.seat_radius if seated else self.input_mount.lip_radius)
        holes: list[Loop] = [circle(bore)]
        words = [f"{outside:.4g} mm across, with {a_size(bore, 4)} bore"]
        flats = self.size.nut + process.hole_allowance
        centres = self.output.centres()
        if k < plate.clamped:
            holes += [circle(close_hole(self.size.diameter, process), at) for at in centres]
        elif front:
            holes += [circle(head_recess(self.size), at) for at in centres]
            words.append("holes for the screws' heads")
        else:
            holes += [hexagon(flats, at, nut_angle(at)) for at in centres]
            words.append("holes for the screws' nuts")
        size = self.flange.thread.size
        if front and k in self.nut_plies:
            flats = size.nut + process.hole_allowance
            holes += [hexagon(flats, at, nut_angle(at)) for at in self.flange.holes]
            words.append("holes for the load's nuts")
        elif front:
            holes += [circle(size.clearance_hole, at) for at in self.flange.holes]
        if front:
            holes += [
                circle(dowel_hole(process, self.flange.dowel), at) for at in self.flange.dowels
            ]
        if front and k == plate.plies - 1:
            least = self.face - self.flange_nut + size.nut_height
            words.append(
                f"the face for {self.flange.count} {size.name} screws on "
                f"{a_size(self.flange.diameter)} circle, which must reach {least:.3g} to "
                f"{self.face - self.stackup.top:.3g} mm deep"
            )
            if self.flange.dowels:
                words.append(f"2 holes for {self.flange.dowel:g} mm dowels")
        if plate.dowel:
            holes += [circle(close_hole(plate.dowel.diameter, process), at) for at in plate.dowels]
        text = f"Ply of the carrier's {'front' if front else 'rear'} plate, {words[0]}"
        return (text, *words[1:]), Stack((prism(circle(outside), 0, sheet, holes),))


def _floor_plies(size: ScrewSize, process: Process) -> int:
    """Return how many plies a head or a nut of this size must bear on."""
    return plies_for(thinnest_ledge(size, process), process.sheet)


class _Clamping(NamedTuple):
    """One way in which a stock screw clamps the two plates."""

    tip_out: float
    """How far the screw's tip stands out behind the rear plate, in mm."""
    length: float
    front_plies: int
    rear_plies: int


def plan_carrier(
    stage: Stage,
    stackup: StackUp,
    main: BearingMount,
    inner: BearingMount,
    size: ScrewSize,
    face: float,
) -> Carrier:
    """Return the carrier on screws of this `size`, or raise `Unfit`.

    The output's face lies at the height `face` or above. `inner` is the input bearing.
    """
    process, output, sheet = stage.process, stage.output, stackup.sheet
    most = output.radius - half_width(size, process) - process.backed_wall
    if inner.seat_radius > most:
        message = (
            f"The carrier's plates have room for an input bearing of {2 * most:.3g} mm inside "
            f"their screws, and {inner.bearing.name} is {inner.bearing.diameter:g}."
        )
        raise Unfit("NO_BEARING_FITS", "input_bearing", None, message)
    flange = _flange(stage, main, inner, size)
    nuts = flange.thread.size
    # Counts of plies: under a head or nut, round the input bearing, round a head, the fewest
    # clamped in front, and then the totals of the two plates.
    floor = _floor_plies(size, process)
    held = plies_for(inner.width, sheet)
    recess = plies_for(size.head_height + HEAD_SINK, sheet)
    least = max(plies_for(nuts.nut_height, sheet) + _floor_plies(nuts, process), floor)
    front = max(plies_for(face - stackup.top, sheet), least + recess, held + 1)
    rear = max(stackup.flanged + nearest_plies(main.width, sheet), held, floor)

    options = []
    # A ply under the load's nuts leaves its screws' tips some room.
    for clamped in range(min(least + 1, front - recess), front - recess + 1):
        span = clamped * sheet + stackup.top - stackup.bottom
        needed = span + floor * sheet + size.nut_height
        if length := next((n for n in stock_lengths(size) if n >= needed - 1e-9), 0):
            behind = min(math.floor((length - span - size.nut_height) / sheet + 1e-9), rear)
            out = round(max(length - span - rear * sheet, 0.0), 6)
            options.append(_Clamping(out, length, front_plies=clamped, rear_plies=behind))
    if not options:
        message = (
            f"The carrier's screws have to span {stackup.top - stackup.bottom:.3g} mm of discs "
            f"and more, and the longest that suits pins of {output.diameter:g} mm is "
            f"{stock_lengths(size)[-1]:g} mm."
        )
        raise Unfit("NO_SCREW_FITS", "output_pin_diameter", None, message)
    best = min(options, key=lambda option: (option.tip_out, -option.front_plies))

    holes: list[Hole] = [(0j, 2 * inner.seat_radius)]
    holes += [(at, max(head_recess(size), _nut_width(size, process))) for at in output.centres()]
    in_front = [(at, flange.thread.width) for at in flange.holes]
    in_front += [(at, flange.dowel) for at in flange.dowels]
    return Carrier(
        stackup=stackup,
        output=output,
        main=main,
        input_mount=inner,
        size=size,
        length=best.length,
        rear=_aligned(PlyPlate(rear, best.rear_plies), main, size, holes),
        front=_aligned(PlyPlate(front, best.front_plies), main, size, [*holes, *in_front]),
        flange=flange,
    )


def _nut_width(size: ScrewSize, process: Process) -> float:
    return Thread(size, "nut", process).width


def _flange(stage: Stage, main: BearingMount, inner: BearingMount, size: ScrewSize) -> BoltPattern:
    """Return the pattern of the load's nuts, between the carrier's screws of this `size`."""
    hardware = replace(stage.choices.hardware, fastening="nut")
    width = max(head_recess(size), _nut_width(size, stage.process))
    obstacles = [
        Obstacle((0j,), 2 * inner.seat_radius),
        Obstacle((0j,), 2 * inner.seat_radius, inner.width),
        Obstacle(stage.output.centres(), width),
    ]
    threads = hardware.threads("flange_screw", FLANGE_OVER_BORE * main.bearing.bore)
    # The plate gets as many plies as the nuts need, so any thickness that takes them all will do.
    thickness = max(thread.depth for thread in threads) + inner.width + stage.process.wall
    count, radius = stage.output.count, main.journal_radius
    return plan_flange(
        threads, count, radius, thickness, obstacles, request=hardware.flange
    ).pattern


def _aligned(
    plate: PlyPlate, main: BearingMount, size: ScrewSize, holes: Sequence[Hole]
) -> PlyPlate:
    """Return the `plate` with two dowels that align its plies, if they fit between the `holes`.

    Without dowels, the screws' close-fitting holes align the plies.
    """
    process, radius = main.process, main.journal_radius
    directions = cis(np.arange(_DOWEL_ANGLES) * math.tau / _DOWEL_ANGLES)
    spots = (_DOWEL_RADII[:, None] * radius * directions).ravel()
    room = np.minimum(room_from(spots, holes), radius - np.abs(spots))
    for thickest in dict.fromkeys((size.diameter, THINNEST_DOWEL)):
        if (pin := stack_dowel(plate.plies, process.sheet, thickest)) and (
            found := dowel_pair(spots, room, pin.diameter / 2 + process.thin_wall)
        ):
            return replace(plate, dowel=pin, dowels=found)
    return plate
