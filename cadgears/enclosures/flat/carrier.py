"""The carrier of a flat drive: two plates, held apart by posts and drawn together by screws.

An output pin that is a sleeve on a screw does both jobs. If the output pins are dowels, screws
stand between them; if they are screws, dowels stand between them. Depths are measured from the
plate's face toward the discs.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from cadgears.catalog.fasteners import Dowel, dowel
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.enclosures.common.joinery import (
    PROUD,
    SHALLOWEST_POST,
    SHIM,
    CarrierScrews,
    Joinery,
    fits_inside_bearing,
)
from cadgears.enclosures.common.rules import RARE_SCREW
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.screws import HEAD_SINK, Thread, ThreadKind
from cadgears.hardware.through_bolts import TIP_ROOM, stock_lengths, thinnest_ledge

_POST_DEPTHS = {"sleeve": (0.25, 0.8), "integral": (0.25, 0.5), "dowel": (0.6, 1.0)}
"""The least and the wanted depth of a post in a plate, in diameters. A screw helps to hold it."""
_RARE_PART_COST = 1.5
"""mm; an M2.5, or a length that is not of stock, counts as making the drive this much longer."""
_SHALLOW_POST_COST = 1 / 2
"""Each mm that the posts lack in depth counts as making the drive this much longer. A judgement."""
_THICK_SCREW_GAIN = 1 / 4
"""Each mm of the screws' diameter counts as making the drive this much shorter. A judgement."""
_PRINTED_LIP, _MACHINED_LIP = 1.5, 1.0
"""mm; the least thickness of the lip by which a cover holds a main bearing. A judgement."""
_DIAMETER_FOR_HALF_MM = 30
"""mm; a main bearing's lip is 0.5 mm thick for each such length of its diameter. A judgement."""
_PRINTED_FLANGE, _MACHINED_FLANGE = 1.0, 0.5
"""mm; the least thickness of the flange by which a plate holds a main bearing. A judgement."""
_SHOULDER_OVER_FLANGE = 3
"""The width of a large bearing's shoulder over the thickness of that flange. A judgement."""
_PAST_SHOULDER = 0.1
"""mm; a flange may reach this far past the bearing's shoulder, and still not touch its shield."""
_MOST_LENGTHS = 16
"""About how many lengths of sleeve or integral post are tried. This keeps `check` quick."""


def lip_thickness(process: Process, bearing: BearingMount) -> float:
    """Return the thickness of the lip by which a cover holds a main bearing."""
    least = _PRINTED_LIP if process.printed else _MACHINED_LIP
    return max(least, math.floor(bearing.bearing.diameter / _DIAMETER_FOR_HALF_MM) / 2)


def least_flange(main: BearingMount) -> float:
    """Return the thickness of the flange by which a plate holds a main bearing."""
    least = _PRINTED_FLANGE if main.process.printed else _MACHINED_FLANGE
    return max(least, round(main.bearing.shoulder / _SHOULDER_OVER_FLANGE, 1))


@dataclass(frozen=True)
class CarrierPlate:
    """The sizes of one of the carrier's two plates, in mm."""

    flange: float
    """The thickness of the flange: the wide part of the plate, between the discs and the
    bearing."""
    seat: float
    """The depth at which the main bearing starts. A flange that is wider than the bearing's
    shoulder stands back from it."""
    end: float
    """The thickness of the whole plate."""
    radius: float
    """The radius of its flange."""


@dataclass(frozen=True)
class Carrier:
    """The carrier of a flat drive: two plates, held apart by posts."""

    joinery: Joinery
    main: BearingMount
    rear: CarrierPlate
    front: CarrierPlate
    post_depth: float
    """How deep the posts stand in each plate."""
    screws: CarrierScrews | None
    dowel: Dowel | None
    """The posts' size, if they are dowels."""

    @property
    def radius(self) -> float:
        return max(self.rear.radius, self.front.radius)

    @property
    def flange(self) -> float:
        return self.front.flange

    def fits_inside_bearing(self, circle: float, width: float) -> bool:
        return fits_inside_bearing(self.main, circle, width)


@lru_cache(maxsize=256)
def plan_carrier(
    joinery: Joinery,
    circle: float,
    stack_height: float,
    main: BearingMount,
    inner: float,
    kind: ThreadKind,
) -> Carrier:
    """Return the shortest carrier for posts at the radius `circle`, or raise `Unfit`.

    Its plates are `stack_height` apart, and each must be `inner` thick for its input bearing. The
    screws go into threads of this `kind`.
    """
    process = main.process.of("carrier")
    threads = [Thread(size, kind, process) for size in joinery.screw_sizes]
    options = [
        option
        for thread in threads or (None,)
        for option in _options(
            _Sizes(
                joinery, circle, stack_height=stack_height, main=main, inner=inner, thread=thread
            )
        )
    ]
    if not options:
        longest = max(stock_lengths(size)[-1] for size in joinery.screw_sizes)
        message = (
            f"The carrier's screws have to span {stack_height:.3g} mm of discs and more, and the "
            f"longest that suits pins of {joinery.diameter:g} mm is {longest:g} mm."
        )
        raise Unfit(
            "NO_SCREW_FITS", "output_pin_diameter", None, message, {"output_pin_style": "dowel"}
        )
    return min(options, key=lambda option: option[0])[1]


class _Hole(NamedTuple):
    """A hole in a plate, on the posts' circle. A `blind` one needs a floor beyond its depth."""

    width: float
    depth: float
    blind: bool


@dataclass(frozen=True)
class _Sizes:
    """What a carrier is sized from: the arguments of `plan_carrier`, and one thread to try."""

    joinery: Joinery
    circle: float
    stack_height: float
    main: BearingMount
    inner: float
    thread: Thread | None

    def fits_inside_bearing(self, width: float) -> bool:
        """Whether a hole of this `width` on the posts' circle may lie inside the main bearing."""
        return fits_inside_bearing(self.main, self.circle, width)

    def plate(self, holes: Sequence[_Hole], least_end: float) -> CarrierPlate:
        """Return the thinnest plate for these holes that ends `least_end` past the main bearing.

        A hole that cannot lie inside the bearing has to end within the flange.
        """
        process, main = self.main.process, self.main
        end, radius = self.inner, main.shoulder_radius
        flange = least_flange(main)
        for width, depth, blind in holes:
            depth += process.thin_wall * blind
            end = max(end, depth)
            if not self.fits_inside_bearing(width):
                flange = max(flange, depth)
                radius = max(radius, self.circle + width / 2 + process.thin_wall)
        seat = flange + (process.gap if radius > main.shoulder_radius + _PAST_SHOULDER else 0.0)
        return CarrierPlate(flange, seat, max(end, seat + main.width + least_end), radius)

    def starts(self, post_depth: float) -> tuple[float, float]:
        """Return the least depths of a screw head's seat in front and a thread's start behind."""
        assert self.thread
        size, screws = self.thread.size, self.joinery.screw_place
        floor = thinnest_ledge(size, self.main.process)
        if screws == "inside":
            front = post_depth
            rear = 0.0 if self.joinery.posts == "integral" else post_depth
        else:  # a screw that is an output pin bears in each plate for its own diameter
            front = rear = size.diameter if screws == "pins" else 0.0
        if self.thread.kind != "nut":
            return front + floor, rear if screws == "inside" else 0.0
        return front + floor, rear + floor

    def plates(self, post_depth: float) -> tuple[CarrierPlate, CarrierPlate]:
        """Return the rear plate and the front one, for posts that stand this deep in them."""
        process = self.main.process
        post = _Hole(self.joinery.diameter, post_depth, blind=True)
        rear = [] if self.joinery.posts == "integral" else [post]
        front = [post]
        if self.thread:
            size = self.thread.size
            head, start = self.starts(post_depth)
            front.append(_Hole(size.head, head + size.head_height + HEAD_SINK, blind=False))
            width = size.nut if self.thread.kind == "nut" else size.diameter
            rear.append(_Hole(width, start + self.thread.engagement + TIP_ROOM, blind=False))
        beyond = lip_thickness(process, self.main) + PROUD + (0.0 if process.printed else SHIM)
        return self.plate(rear, 0.0), self.plate(front, beyond)


def _options(sizes: _Sizes) -> Iterator[tuple[float, Carrier]]:
    """Yield a cost and a carrier for each depth of the posts.

    The cost is in mm: the plates' thickness, plus penalties for shallow posts and rare parts, less
    a bonus for thick screws.
    """
    joinery = sizes.joinery
    least, wanted = (share * joinery.diameter for share in _POST_DEPTHS[joinery.posts])
    least = max(least, SHALLOWEST_POST)
    for post_depth, pin in _post_depths(joinery, sizes.stack_height, least, max(wanted, least)):
        rear, front = sizes.plates(post_depth)
        cost = _SHALLOW_POST_COST * max(wanted - post_depth, 0.0)
        cost += _RARE_PART_COST if pin and not pin.standard else 0.0
        screws = None
        if sizes.thread:
            if not (found := _screws(sizes, post_depth, rear, front)):
                continue
            screws, front = found
            size = screws.thread.size
            rare = (size.diameter == RARE_SCREW) + (screws.length > size.longest)
            cost += _RARE_PART_COST * rare - _THICK_SCREW_GAIN * size.diameter
        yield (
            cost + rear.end + front.end,
            Carrier(
                joinery=joinery,
                main=sizes.main,
                rear=rear,
                front=front,
                post_depth=post_depth,
                screws=screws,
                dowel=pin,
            ),
        )


def _screws(
    sizes: _Sizes, post_depth: float, rear: CarrierPlate, front: CarrierPlate
) -> tuple[CarrierScrews, CarrierPlate] | None:
    """Return the shortest stock screws that join two plates, and the front plate that they need.

    A screw that is too long lifts its head, and the front plate grows to cover it.
    """
    thread, stack_height = sizes.thread, sizes.stack_height
    assert thread
    size = thread.size
    nut = thread.kind == "nut"
    head, start = sizes.starts(post_depth)
    least = head + stack_height + start + thread.engagement
    length = next((n for n in stock_lengths(size) if n >= least - 1e-9), None)
    if length is None:
        return None
    # A head or tip that lies inside the main bearing may use the plate's whole thickness. Otherwise
    # it must stay within the flange.
    head_inside = sizes.fits_inside_bearing(size.head)
    head_room = (front.end if head_inside else front.flange) - size.head_height - HEAD_SINK
    if nut:
        tip_inside = sizes.circle + size.diameter / 2 + TIP_ROOM <= sizes.main.bearing.bore / 2
        tip_room = rear.end if tip_inside else rear.flange - TIP_ROOM
    else:
        tip_room = (
            rear.end if sizes.fits_inside_bearing(size.diameter) else rear.flange
        ) - TIP_ROOM
    growth = max(length - head_room - stack_height - tip_room, 0.0)
    head = min(head_room + growth, length - stack_height - start - thread.engagement)
    if nut:
        deepest = rear.end if sizes.fits_inside_bearing(size.nut) else rear.flange
        start = max(
            start, min(length - head - stack_height, deepest) - thread.engagement - TIP_ROOM
        )
    return CarrierScrews(thread, length, head, start), _grown(front, growth, at_end=head_inside)


def _grown(plate: CarrierPlate, by: float, at_end: bool) -> CarrierPlate:
    """Return the plate made thicker: at its outer end, or else in its flange."""
    inner = 0.0 if at_end else by
    return replace(plate, flange=plate.flange + inner, seat=plate.seat + inner, end=plate.end + by)


def _post_depths(
    joinery: Joinery, stack_height: float, least: float, wanted: float
) -> Iterator[tuple[float, Dowel | None]]:
    """Yield depths that give the posts a length in whole mm, and for dowels each stock length."""
    lengths = range(
        math.ceil(stack_height + 2 * least - 1e-9), math.ceil(stack_height + 2 * wanted) + 2
    )
    for length in (
        lengths[:: 1 + len(lengths) // _MOST_LENGTHS] if joinery.posts != "dowel" else lengths
    ):
        pin = dowel(joinery.diameter, length, length) if joinery.posts == "dowel" else None
        yield round((length - stack_height) / 2, 6), pin
