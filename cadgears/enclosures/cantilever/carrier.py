"""The carrier of a cantilever drive: one plate, from which the output pins reach into the discs.

Dowels are sunk deep in it, and have free ends. Sleeves, screws and the axles of rollers need
something at their far ends, which is the *tie ring*. Depths are from the discs' zone: forward in
the plate, and backward in the ring.
"""

import math
from dataclasses import dataclass, replace

from cadgears.catalog.fasteners import Dowel, dowel
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.enclosures.common.joinery import RARE_SIZE, SHIM, Joinery
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.screws import HEAD_SINK, Thread, ThreadKind
from cadgears.hardware.through_bolts import TIP_ROOM, stock_lengths, thinnest_ledge, thread_length

FREE_SINK = 1.5
"""In diameters; how deep a pin with a free end stands in the plate, at least."""
_TIED_SINKS = {"sleeve": (0.75, 0.25), "dowel": (1.0, 0.6)}
"""Likewise for a tied post, in the plate and in the ring. A screw helps to hold a sleeve."""
_LEAST_SINK = 0.75
"""mm."""
_OVERRUN = 0.15
"""In diameters; a free pin passes the last washer by this much, for the sake of its chamfer."""


def clamp_thickness(main: BearingMount, process: Process) -> float:
    """THK asks for a steel clamp of half the bearing's width or more; plastic needs more."""
    return max(main.width / 2, (2 if process.printed else 1) * process.wall)


@dataclass(frozen=True)
class TieScrews:
    """The screws that hold the tie ring to the carrier's plate.

    `head` is the depth of the heads' seats in the plate, and `start` that of the threads.
    """

    thread: Thread
    length: float
    head: float
    start: float


@dataclass(frozen=True)
class Posts:
    """The posts that reach from the carrier's plate through the discs.

    They stand `sink` deep in the plate, and reach `beyond` the discs' zone at the far end.
    """

    sink: float
    beyond: float
    dowel: Dowel | None = None


@dataclass(frozen=True)
class TieRing:
    """A ring that joins the output pins' far ends, `half_width` to each side of their circle."""

    thickness: float
    half_width: float


@dataclass(frozen=True)
class Carrier:
    """The carrier of a cantilever drive: one plate, with output pins that reach into the discs.

    The plate's flange has this `radius`, and is `flange` thick. The posts' circle has the
    radius `circle`.

    The main bearing's outer ring rests on a clamp, whose top is at the depth `seat`.
    """

    joinery: Joinery
    main: BearingMount
    circle: float
    radius: float
    flange: float
    posts: Posts
    ring: TieRing | None = None
    screws: TieScrews | None = None

    @property
    def process(self) -> Process:
        return self.main.process.of("carrier")

    @property
    def under_clamp(self) -> bool:
        """Whether the flange is too wide to lie inside the outer ring's clamp."""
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
    def groove(self) -> tuple[float, float, float]:
        """The inner and outer radius and the depth of the room that the far ends need."""
        gap, ring = self.process.gap, self.ring
        half = (ring.half_width if ring else self.joinery.diameter / 2) + gap
        depth = (ring.thickness if ring else self.posts.beyond) + gap
        return self.circle - half, self.circle + half, depth

    @property
    def drilled_through(self) -> bool:
        """Whether the free pins' holes go right through, since they would leave no floor."""
        bare = self.end - self.posts.sink < self.process.thin_wall
        return bare and not self.ring and self.nests(self.joinery.diameter)

    def nests(self, width: float) -> bool:
        """Whether a hole of this `width` on the posts' circle may lie inside the main bearing."""
        wall = self.process.backed_wall
        return self.circle + width / 2 + wall <= self.main.bearing.bore / 2 + 1e-9

    def with_end(self, end: float) -> "Carrier":
        """Return it with a thicker flange, if it is not yet this thick in all."""
        return replace(self, flange=round(self.flange + max(end - self.end, 0.0), 9))

    def with_hole(self, width: float, depth: float, blind: bool) -> "Carrier":
        """Make room for a hole. One that cannot lie inside the bearing ends within the flange."""
        thin = self.process.thin_wall
        if self.nests(width):
            return self.with_end(depth + thin * blind)
        radius = max(self.radius, self.circle + width / 2 + thin)
        return replace(self, radius=radius, flange=max(self.flange, depth + thin * blind))


def plan_carrier(
    joinery: Joinery, tied: bool, circle: float, zone: float, main: BearingMount, kind: ThreadKind
) -> Carrier:
    """Return the thinnest carrier for posts that cross a `zone`, with any threads of a `kind`."""
    diameter, least = joinery.diameter, clamp_thickness(main, main.process.of("housing"))
    posts = _tied_posts(joinery, zone) if tied else _free_posts(joinery, zone)
    carrier = Carrier(joinery, main, circle, main.shoulder_radius, least, posts)
    thin = carrier.process.thin_wall
    # A free pin inside the bearing needs no floor: the inner clamp stops it.
    carrier = carrier.with_hole(diameter, posts.sink, tied or not carrier.nests(diameter))
    if not tied:
        return carrier
    carrier = replace(carrier, ring=TieRing(posts.beyond + thin, diameter / 2 + thin))
    if not joinery.sizes:
        return carrier
    sizes = sorted(joinery.sizes, key=lambda size: (size.diameter == RARE_SIZE, -size.diameter))
    options = [_screwed(carrier, Thread(size, kind, carrier.process), zone) for size in sizes]
    if not (found := [option for option in options if option]):
        longest = max(stock_lengths(size)[-1] for size in sizes)
        message = (
            f"The tie ring's screws have to span {zone:.3g} mm of discs and more, and the longest "
            f"that suits pins of {diameter:g} mm is {longest:g} mm."
        )
        raise Unfit(
            "NO_SCREW_FITS", "output_pin_diameter", None, message, {"output_pin_style": None}
        )
    return min(found, key=lambda option: option.under_clamp)


def _free_posts(joinery: Joinery, zone: float) -> Posts:
    diameter = joinery.diameter
    beyond = round(_OVERRUN * diameter, 2)
    if joinery.posts == "integral":
        return Posts(0.0, beyond)
    least = math.ceil(beyond + zone + FREE_SINK * diameter - 1e-9)
    pin = dowel(diameter, least, least + max(2.0, diameter / 2))
    return Posts(round(pin.length - zone - beyond, 6), beyond, pin)


def _tied_posts(joinery: Joinery, zone: float) -> Posts:
    """Their length is one of whole mm, or a stock dowel's."""
    diameter = joinery.diameter
    sink, beyond = (max(share * diameter, _LEAST_SINK) for share in _TIED_SINKS[joinery.posts])
    length = math.ceil(beyond + zone + sink - 1e-9)
    pin = dowel(diameter, length, length + 2) if joinery.posts == "dowel" else None
    spare = (pin.length if pin else length) - beyond - zone - sink
    return Posts(round(sink + spare / 2, 6), round(beyond + spare / 2, 6), pin)


def _screwed(carrier: Carrier, thread: Thread, zone: float) -> Carrier | None:
    """Add screws from the plate into the ring. One that is too long lifts its head at first."""
    assert carrier.ring
    size, process, posts = thread.size, carrier.process, carrier.posts
    floor, where = thinnest_ledge(size, process), carrier.joinery.screws
    head = floor + {"inside": posts.sink, "pins": size.diameter}.get(where or "", 0.0)
    start = (posts.beyond if where == "inside" else 0.0) + floor * (thread.kind == "nut")
    least = head + zone + start + thread.engagement
    length = next((n for n in stock_lengths(size) if n >= least - 1e-9), None)
    if length is None:
        return None
    width, height = size.head, size.head_height + HEAD_SINK
    carrier = carrier.with_hole(width, head + height, blind=False)
    room = (carrier.end if carrier.nests(width) else carrier.flange) - height
    head = min(room, head + length - least)
    tip = max(length - head - zone, start + thread_length(thread))
    if thread.kind == "nut":
        start = tip - thread.engagement
    ring = TieRing(
        max(posts.beyond + process.thin_wall, tip + TIP_ROOM),
        max(carrier.joinery.diameter, thread.width) / 2 + process.thin_wall,
    )
    return replace(carrier, ring=ring, screws=TieScrews(thread, length, head, start))
