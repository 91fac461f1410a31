"""The posts and screws that pass through the discs and join a carrier's two ends."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from cadgears.catalog.fasteners import Dowel, ScrewSize, dowel_diameters, screw_sizes
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.core.parts import STEEL_COLOUR, Part
from cadgears.enclosures.common.rules import RARE_SCREW
from cadgears.geometry.shapes import Feature, Stack, hole, tube
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.bought import dowel_part
from cadgears.hardware.screws import Thread
from cadgears.hardware.through_bolts import ThroughBolts
from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.output_pins import OutputPins, TieRods

PostKind = Literal["sleeve", "dowel", "integral"]

PROUD = 0.5
"""mm; how far the output's face stands out of the housing."""
SHIM = 0.2
"""mm; the nominal thickness of the shim that preloads a metal drive's main bearings."""
SLEEVE_PLAY = 0.2
"""mm; a sleeve's bore over its screw."""
_SCREW_IN_POST = 0.67
"""The largest screw as a share of the sleeve or post round it, which leaves that a wall. A
judgement."""
_SMALLEST_SCREW = 2
"""mm; the diameter of M2, which may stand between pins however thin they are."""
_FEWEST_TIES = 3
"""The fewest ties that hold the plates all round."""
FEWEST_OUTPUT_PINS = 3
"""The least that the key `output_pins` takes."""
SHALLOWEST_POST = 0.75
"""mm; the least depth of a post in a plate that still locates it. A judgement."""
_WALL_OVER_LEAD_IN = 4
"""The least ratio of the wall beside a post's hole to the hole's chamfer. A judgement."""
SHIM_PLAY = 0.1
"""mm, on the diameter; between a shim and the journal or bore that centres it. A judgement."""


@dataclass(frozen=True)
class Joinery:
    """The posts and screws that join a carrier's two ends, through the discs.

    The posts hold the ends apart, and the screws draw them together.
    """

    posts: PostKind
    diameter: float
    """The posts' diameter, in mm."""
    screw_place: Literal["inside", "pins", "ties"] | None
    """Where the screws stand, if there are any. They go "inside" the posts; or they are the output
    "pins", with posts between them; or they are "ties" between the output pins."""
    screw_sizes: tuple[ScrewSize, ...] = ()
    """The sizes of screw to choose from."""

    @property
    def half_width(self) -> float:
        """Half the width of a post, or of the smallest usual screw's head or nut if wider."""
        usual = [
            size for size in self.screw_sizes if size.diameter != RARE_SCREW
        ] or self.screw_sizes
        return max(self.diameter, min((max(s.head, s.nut) for s in usual), default=0.0)) / 2

    def post_centres(self, output: OutputPins) -> tuple[complex, ...]:
        return output.tie_centres() if self.screw_place == "pins" else output.centres()

    def screw_centres(self, output: OutputPins) -> tuple[complex, ...]:
        return output.tie_centres() if self.screw_place == "ties" else output.centres()

    def shank(self, size: ScrewSize, process: Process) -> float:
        """Return the diameter of a screw's hole. It fits closely if the screw is an output pin."""
        if self.screw_place == "pins":
            return size.diameter + max(process.seat_allowance, 0.0)
        return size.diameter + SLEEVE_PLAY if self.screw_place == "inside" else size.clearance_hole


@dataclass(frozen=True)
class CarrierScrews:
    """The screws that draw a carrier's two ends together. They go in from the front."""

    thread: Thread
    length: float
    head: float
    """How far the heads' seats lie in front of the disc stack, in mm."""
    start: float
    """How far behind the disc stack the threads start."""

    def placed(self, shaft: Camshaft, centres: tuple[complex, ...]) -> ThroughBolts:
        """Return these screws as through bolts at `centres`, at their heights in the drive."""
        head, start = shaft.top + self.head, shaft.bottom - self.start
        return ThroughBolts(self.thread, self.length, head, start, centres)


def fits_inside_bearing(main: BearingMount, circle: float, width: float) -> bool:
    """Whether a hole of this `width`, at the radius `circle`, may lie inside the main bearing."""
    return circle + width / 2 + main.process.backed_wall <= main.bearing.bore / 2 + 1e-9


def socket_allowance(process: Process) -> float:
    """Return how much wider than a post the socket is that it slides into."""
    return max(process.seat_allowance, process.press_allowance, 0.0)


def post_holes(
    centres: tuple[complex, ...],
    diameter: float,
    process: Process,
    *,
    face: float,
    depth: float,
    pressed: bool,
) -> list[Feature]:
    """Return blind holes for posts, from the height `face` up by `depth`, or down if negative."""
    width = diameter + (process.press_allowance if pressed else socket_allowance(process))
    lead_in = min(process.chamfer, process.backed_wall / _WALL_OVER_LEAD_IN)
    low, high = sorted((face, face + depth))
    mouth = (lead_in, 0.0) if depth > 0 else (0.0, lead_in)
    return [hole(width, low, high, at, mouth) for at in centres]


def sleeve_material(process: Process) -> str:
    """Return what a sleeve is made of, or in a printed drive rated as."""
    return "steel" if process.hardens else "c45"


def post_part(
    joinery: Joinery, dowel: Dowel | None, screw: ScrewSize | None, length: float, process: Process
) -> Part:
    """Return the `dowel`, or else a sleeve of this `length` for the `screw`, from z = 0."""
    name = "carrier_post" if joinery.screw_place == "pins" else "output_pin"
    if dowel:
        return dowel_part(name, dowel)
    assert screw
    diameter = joinery.diameter
    bore = screw.diameter + SLEEVE_PLAY
    shape = Stack((tube(diameter, 0, length, bore),))
    size = f"{bore:g} x {diameter:g} x {length:g} mm"
    if process.printed:
        text = f"Steel spacer sleeve, {size}; or cut them from tube, all to one length"
        return Part(
            name, shape, description=text, colour=STEEL_COLOUR, source="buy", material="any_steel"
        )
    sleeve = Part(name, shape, f"Sleeve, {size}", STEEL_COLOUR, material=sleeve_material(process))
    return sleeve.with_notes("grind all to one length")


def sleeve_screws(diameter: float) -> tuple[ScrewSize, ...]:
    """Return the two largest screws that leave a wall in a sleeve of this outside diameter."""
    return tuple(s for s in screw_sizes().values() if s.diameter <= _SCREW_IN_POST * diameter)[-2:]


def plan_joinery(
    output: OutputPins, style: str, eccentricity: float, process: Process
) -> tuple[OutputPins, Joinery]:
    """Return the output pins, with any ties added, and the posts and screws that join the plates.

    Screws go inside the output pins where they fit. Otherwise ties stand between the pins: screws,
    or dowels if the pins are themselves screws. Raises `Unfit` if those dowels have no room.
    """
    axle, thin = output.axle, process.thin_wall
    if style in ("sleeve", "roller") and (sizes := sleeve_screws(axle)):
        return output, Joinery("sleeve", axle, "inside", sizes)
    inside = tuple(s for s in sleeve_screws(axle) if s.clearance_hole + 2 * thin <= axle)
    if style == "integral" and inside:
        return output, Joinery("integral", axle, "inside", inside)
    # A tie stands midway between two pins, so its room is twice the chord to either.
    spacing = 4 * output.radius * math.sin(math.pi / (2 * output.count))
    room = min(
        spacing - output.hole - 2 * min(output.wall, thin) - 2 * eccentricity - 2 * process.gap,
        axle,
    )
    step = 2 if output.count >= 2 * _FEWEST_TIES and output.count % 2 == 0 else 1

    def tied(diameter: float) -> OutputPins:
        return replace(
            output, ties=TieRods(diameter, diameter + 2 * (eccentricity + process.gap), step)
        )

    if style == "screw":
        size = next(s for s in screw_sizes().values() if s.diameter == axle)
        posts = [diameter for diameter in dowel_diameters() if diameter <= room]
        if not posts:
            message = (
                f"Screws cannot hold the carrier's plates apart, and between {output.count} holes "
                "the discs have no room for the dowels that do."
            )
            fewer = (output.count - 1, output.count - 2)
            remedies = [{"output_pins": count} for count in fewer if count >= FEWEST_OUTPUT_PINS]
            raise Unfit(
                "NO_ROOM_FOR_POSTS",
                "output_pins",
                None,
                message,
                *remedies,
                {"output_pin_style": None},
            )
        return tied(posts[-1]), Joinery("dowel", posts[-1], "pins", (size,))
    kind: PostKind = "integral" if style == "integral" else "dowel"
    sizes = tuple(
        s
        for s in screw_sizes().values()
        if s.diameter <= min(room, max(_SCREW_IN_POST * axle, _SMALLEST_SCREW))
    )
    if not sizes:
        return output, Joinery(kind, axle, None)
    return tied(sizes[-1].diameter), Joinery(kind, axle, "ties", sizes[-1:])
