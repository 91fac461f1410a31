"""The carrier of a cantilever drive: one plate, from which the output pins reach into the discs.

Dowels are sunk deep in it, and have free ends. Sleeves, screws and the axles of rollers need
something at their far ends, which is the *tie ring*. Depths are from the disc stack: forward in
the plate, and backward in the ring.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from cadgears.catalog.fasteners import Dowel, dowel
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.enclosures.common.joinery import (
    SHALLOWEST_POST,
    SHIM,
    CarrierScrews,
    Joinery,
    fits_inside_bearing,
)
from cadgears.enclosures.common.rules import RARE_SCREW
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.screws import HEAD_SINK, Thread, ThreadKind
from cadgears.hardware.through_bolts import TIP_ROOM, stock_lengths, thinnest_ledge, thread_length

FREE_PIN_DEPTH = 1.5
"""The least depth in the plate of a pin with a free end, in pin diameters."""
_TIED_DEPTHS = {"sleeve": (0.75, 0.25), "dowel": (1.0, 0.6)}
"""In diameters; how deep a tied post stands in the plate, and in the ring. A judgement: a sleeve
needs less, since its screw helps to hold it."""
_OVERRUN = 0.15
"""In diameters; a free pin passes the last washer by this much, for the sake of its chamfer."""
_SPARE_LENGTH = 2.0
"""mm; a dowel may always be this much longer than it need be, to be of a stock length."""
_PLASTIC_CLAMP = 2
"""The least thickness of a printed clamp, in walls; a metal one takes one. A judgement."""


def clamp_thickness(main: BearingMount, process: Process) -> float:
    """Return the least thickness of a clamp for the main bearing.

    THK asks for a steel clamp of half the bearing's width or more; plastic needs more.
    """
    return max(main.width / 2, (_PLASTIC_CLAMP if process.printed else 1) * process.wall)


class Groove(NamedTuple):
    """The groove in the base that the pins' far ends, or their tie ring, run in; in mm."""

    inner_radius: float
    outer_radius: float
    depth: float


@dataclass(frozen=True)
class Posts:
    """The posts that reach from the carrier's plate through the discs."""

    depth: float
    """The posts' depth in the plate, in mm; 0 if they are one piece with it."""
    overhang: float
    """How far they reach beyond the disc stack at their far ends."""
    dowel: Dowel | None = None


@dataclass(frozen=True)
class TieRing:
    """A ring that joins the output pins' far ends, `half_width` to each side of their circle."""

    thickness: float
    half_width: float


@dataclass(frozen=True)
class Carrier:
    """The carrier of a cantilever drive: one plate, with output pins that reach into the discs."""

    joinery: Joinery
    main: BearingMount
    circle: float
    """The radius of the posts' circle, in mm."""
    radius: float
    """The radius of the plate's flange."""
    flange: float
    """The thickness of the plate's flange."""
    posts: Posts
    ring: TieRing | None = None
    screws: CarrierScrews | None = None

    @property
    def process(self) -> Process:
        return self.main.process.of("carrier")

    @property
    def under_clamp(self) -> bool:
        """Whether the flange is too wide to lie inside the outer clamp, and so lies behind it."""
        return self.radius + self.process.gap > self.main.lip_radius + 1e-9

    @property
    def seat(self) -> float:
        """The depth at which the main bearing starts. A wide flange stands back from it."""
        if self.under_clamp:
            clamp = clamp_thickness(self.main, self.main.process.of("housing"))
            return self.flange + self.process.gap + clamp
        return self.flange + self.process.gap * (self.radius > self.main.shoulder_radius + 1e-9)

    @property
    def end(self) -> float:
        """The depth of the face on which the inner ring's clamp lies."""
        return self.seat + self.main.width + SHIM

    @property
    def groove(self) -> Groove:
        gap, ring = self.process.gap, self.ring
        half = (ring.half_width if ring else self.joinery.diameter / 2) + gap
        depth = (ring.thickness if ring else self.posts.overhang) + gap
        return Groove(self.circle - half, self.circle + half, depth)

    @property
    def drilled_through(self) -> bool:
        """Whether the holes for free pins go right through, since a floor would be too thin."""
        bare = self.end - self.posts.depth < self.process.thin_wall
        return bare and not self.ring and self.fits_inside_bearing(self.joinery.diameter)

    def fits_inside_bearing(self, width: float) -> bool:
        """Whether a hole of this `width` on the posts' circle may lie inside the main bearing."""
        return fits_inside_bearing(self.main, self.circle, width)

    def with_end(self, end: float) -> "Carrier":
        """Return the carrier with a thicker flange, if it is not yet `end` thick in all."""
        return replace(self, flange=round(self.flange + max(end - self.end, 0.0), 9))

    def with_hole(self, width: float, depth: float, blind: bool) -> "Carrier":
        """Return the carrier, enlarged for a hole of this `width` and `depth` on the posts' circle.

        A hole that cannot lie inside the main bearing has to end within the flange.
        """
        thin = self.process.thin_wall
        if self.fits_inside_bearing(width):
            return self.with_end(depth + thin * blind)
        radius = max(self.radius, self.circle + width / 2 + thin)
        return replace(self, radius=radius, flange=max(self.flange, depth + thin * blind))


def plan_carrier(
    joinery: Joinery,
    tied: bool,
    circle: float,
    stack_height: float,
    main: BearingMount,
    kind: ThreadKind,
) -> Carrier:
    """Return the thinnest carrier for posts at the radius `circle`, through the disc stack.

    If they are `tied`, a tie ring joins their far ends, with any screws in threads of this `kind`.
    """
    diameter = joinery.diameter
    least = clamp_thickness(main, main.process.of("housing"))
    posts = _tied_posts(joinery, stack_height) if tied else _free_posts(joinery, stack_height)
    carrier = Carrier(joinery, main, circle, radius=main.shoulder_radius, flange=least, posts=posts)
    thin = carrier.process.thin_wall
    # A free pin inside the bearing needs no floor: the inner clamp stops it.
    carrier = carrier.with_hole(
        diameter, posts.depth, tied or not carrier.fits_inside_bearing(diameter)
    )
    if not tied:
        return carrier
    carrier = replace(carrier, ring=TieRing(posts.overhang + thin, diameter / 2 + thin))
    if not joinery.screw_sizes:
        return carrier
    sizes = sorted(
        joinery.screw_sizes, key=lambda size: (size.diameter == RARE_SCREW, -size.diameter)
    )
    options = [
        _screwed(carrier, Thread(size, kind, carrier.process), stack_height) for size in sizes
    ]
    if not (found := [option for option in options if option]):
        longest = max(stock_lengths(size)[-1] for size in sizes)
        message = (
            f"The tie ring's screws have to span {stack_height:.3g} mm of discs and more, and the "
            f"longest that suits pins of {diameter:g} mm is {longest:g} mm."
        )
        raise Unfit(
            "NO_SCREW_FITS", "output_pin_diameter", None, message, {"output_pin_style": None}
        )
    return min(found, key=lambda option: option.under_clamp)


def _free_posts(joinery: Joinery, stack_height: float) -> Posts:
    """Return posts with free ends: stock dowels, or posts cut from the plate."""
    diameter = joinery.diameter
    overhang = round(_OVERRUN * diameter, 2)
    if joinery.posts == "integral":
        return Posts(0.0, overhang)
    least = math.ceil(overhang + stack_height + FREE_PIN_DEPTH * diameter - 1e-9)
    pin = dowel(diameter, least, least + max(_SPARE_LENGTH, diameter / 2))
    return Posts(round(pin.length - stack_height - overhang, 6), overhang, pin)


def _tied_posts(joinery: Joinery, stack_height: float) -> Posts:
    """Return posts that end in the tie ring. Their length is of whole mm, or a stock dowel's."""
    diameter = joinery.diameter
    depth, overhang = (
        max(share * diameter, SHALLOWEST_POST) for share in _TIED_DEPTHS[joinery.posts]
    )
    length = math.ceil(overhang + stack_height + depth - 1e-9)
    pin = dowel(diameter, length, length + _SPARE_LENGTH) if joinery.posts == "dowel" else None
    spare = (pin.length if pin else length) - overhang - stack_height - depth
    return Posts(round(depth + spare / 2, 6), round(overhang + spare / 2, 6), pin)


def _screwed(carrier: Carrier, thread: Thread, stack_height: float) -> Carrier | None:
    """Return the carrier with screws into its tie ring, or None if no stock screw is so long.

    A screw that is too long first lifts its head, as far as the plate allows; then the ring grows.
    """
    assert carrier.ring
    size, process, posts = thread.size, carrier.process, carrier.posts
    where = carrier.joinery.screw_place
    floor = thinnest_ledge(size, process)
    head = floor + {"inside": posts.depth, "pins": size.diameter}.get(where or "", 0.0)
    start = (posts.overhang if where == "inside" else 0.0) + floor * (thread.kind == "nut")
    least = head + stack_height + start + thread.engagement
    length = next((n for n in stock_lengths(size) if n >= least - 1e-9), None)
    if length is None:
        return None
    width = size.head
    height = size.head_height + HEAD_SINK
    carrier = carrier.with_hole(width, head + height, blind=False)
    room = (carrier.end if carrier.fits_inside_bearing(width) else carrier.flange) - height
    head = min(room, head + length - least)
    tip = max(length - head - stack_height, start + thread_length(thread))
    if thread.kind == "nut":
        start = tip - thread.engagement
    ring = TieRing(
        max(posts.overhang + process.thin_wall, tip + TIP_ROOM),
        max(carrier.joinery.diameter, thread.width) / 2 + process.thin_wall,
    )
    return replace(carrier, ring=ring, screws=CarrierScrews(thread, length, head, start))
