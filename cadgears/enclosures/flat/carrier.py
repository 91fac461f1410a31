"""The carrier of a flat drive: two plates, held apart by posts and drawn together by screws.

A sleeve on a screw is both at once. Dowels only hold the plates apart, so screws stand between
them; and screws that are the output pins have dowels between them. Depths are from the face of
a plate that looks at the discs.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from cadgears.catalog.fasteners import Dowel, dowel
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.enclosures.common.joinery import PROUD, RARE_SIZE, SHIM, Joinery
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.screws import HEAD_SINK, Thread, ThreadKind
from cadgears.hardware.through_bolts import TIP_ROOM, stock_lengths, thinnest_ledge

_SINKS = {"sleeve": (0.25, 0.8), "integral": (0.25, 0.5), "dowel": (0.6, 1.0)}
"""The least and the wanted depth of a post in a plate, in diameters. A screw helps to hold it."""
_RARE_SCREW = 1.5
"""mm; an M2.5, or a length beyond the standard's, counts as making the drive this much longer."""
_SHALLOWEST_POST = 0.75
"""mm; the least depth of a post in a plate that still locates it. A judgement."""


def lip_thickness(process: Process, bearing: BearingMount) -> float:
    """Return that of the lip by which a cover holds a main bearing."""
    return max(1.5 if process.printed else 1.0, math.floor(bearing.bearing.diameter / 30) / 2)


def least_flange(main: BearingMount) -> float:
    """Return the thickness of the flange by which a plate holds a main bearing."""
    return max(1.0 if main.process.printed else 0.5, round(main.bearing.shoulder / 3, 1))


@dataclass(frozen=True)
class CarrierPlate:
    """One of the carrier's two plates.

    The main bearing starts at the depth `seat`, and the plate ends at `end`.

    Its flange has a `radius`. One that reaches over the bearing's shield stands back from it.
    """

    flange: float
    seat: float
    end: float
    radius: float


@dataclass(frozen=True)
class CarrierScrews:
    """The screws that draw the carrier's two plates together.

    `head` is the depth of the heads' seats in front, and `start` that of the threads behind.
    """

    thread: Thread
    length: float
    head: float
    start: float


@dataclass(frozen=True)
class Carrier:
    """The carrier of a flat drive: two plates, held apart by posts.

    The posts stand `sink` deep in the plates. If they are dowels, `dowel` is their size.
    """

    joinery: Joinery
    main: BearingMount
    rear: CarrierPlate
    front: CarrierPlate
    sink: float
    screws: CarrierScrews | None
    dowel: Dowel | None

    @property
    def radius(self) -> float:
        return max(self.rear.radius, self.front.radius)

    @property
    def flange(self) -> float:
        return self.front.flange

    def nests(self, circle: float, width: float) -> bool:
        return _nests(self.main, circle, width)


def _nests(main: BearingMount, circle: float, width: float) -> bool:
    """Whether a hole of this `width`, at the radius `circle`, may lie inside the main bearing."""
    return circle + width / 2 + main.process.backed_wall <= main.bearing.bore / 2 + 1e-9


@lru_cache(maxsize=256)
def plan_carrier(
    joinery: Joinery, circle: float, zone: float, main: BearingMount, inner: float, kind: ThreadKind
) -> Carrier:
    """Return the shortest carrier for posts at the radius `circle`, with its plates `zone` apart.

    A plate must be `inner` thick for its input bearing. The screws go into threads of this `kind`.
    """
    process = main.process.of("carrier")
    options: list[tuple[float, Carrier]] = []
    threads: Sequence[Thread | None] = [Thread(size, kind, process) for size in joinery.sizes] or [
        None
    ]
    for thread in threads:
        options += _options(_Sizes(joinery, circle, zone, main, inner, thread))
    if not options:
        longest = max(stock_lengths(size)[-1] for size in joinery.sizes)
        message = (
            f"The carrier's screws have to span {zone:.3g} mm of discs and more, and the longest "
            f"that suits pins of {joinery.diameter:g} mm is {longest:g} mm."
        )
        raise Unfit(
            "NO_SCREW_FITS", "output_pin_diameter", None, message, {"output_pin_style": "dowel"}
        )
    return min(options, key=lambda option: option[0])[1]


@dataclass(frozen=True)
class _Sizes:
    """What a carrier is sized from."""

    joinery: Joinery
    circle: float
    zone: float
    main: BearingMount
    inner: float
    thread: Thread | None

    def plate(self, holes: Sequence[tuple[float, float, bool]], least_end: float) -> CarrierPlate:
        """Return the thinnest plate that has room for these holes.

        Each hole is a width, a depth, and whether it needs a floor beyond that.

        A hole that cannot lie inside the bearing has to end within the flange.
        """
        process, main = self.main.process, self.main
        flange, end, radius = least_flange(main), self.inner, main.shoulder_radius
        for width, depth, blind in holes:
            depth += process.thin_wall * blind
            end = max(end, depth)
            if not _nests(main, self.circle, width):
                flange = max(flange, depth)
                radius = max(radius, self.circle + width / 2 + process.thin_wall)
        seat = flange + (process.gap if radius > main.shoulder_radius + 0.1 else 0.0)
        return CarrierPlate(flange, seat, max(end, seat + main.width + least_end), radius)

    def starts(self, sink: float) -> tuple[float, float]:
        """Return the least depths of a head's seat, and of a thread's start."""
        assert self.thread
        size, screws = self.thread.size, self.joinery.screws
        floor = thinnest_ledge(size, self.main.process)
        if screws == "inside":
            rear = 0.0 if self.joinery.posts == "integral" else sink
        else:
            sink = rear = size.diameter if screws == "pins" else 0.0
        if self.thread.kind != "nut":
            return sink + floor, rear if screws == "inside" else 0.0
        return sink + floor, rear + floor

    def plates(self, sink: float) -> tuple[CarrierPlate, CarrierPlate]:
        process, post = self.main.process, (self.joinery.diameter, sink, True)
        rear, front = [] if self.joinery.posts == "integral" else [post], [post]
        if self.thread:
            size, (head, start) = self.thread.size, self.starts(sink)
            front.append((size.head, head + size.head_height + HEAD_SINK, False))
            width = size.nut if self.thread.kind == "nut" else size.diameter
            rear.append((width, start + self.thread.engagement + TIP_ROOM, False))
        beyond = lip_thickness(process, self.main) + PROUD + (0.0 if process.printed else SHIM)
        return self.plate(rear, 0.0), self.plate(front, beyond)


def _options(sizes: _Sizes) -> Iterator[tuple[float, Carrier]]:
    """Yield carriers, each with its cost: its length, and half what its posts lack in depth."""
    joinery, zone, thread = sizes.joinery, sizes.zone, sizes.thread
    least, wanted = (share * joinery.diameter for share in _SINKS[joinery.posts])
    least = max(least, _SHALLOWEST_POST)
    for sink, pin in _post_depths(joinery, zone, least, max(wanted, least)):
        rear, front = sizes.plates(sink)
        cost = max(wanted - sink, 0.0) / 2 + (_RARE_SCREW if pin and not pin.standard else 0.0)
        screws = None
        if thread:
            size, (head, start) = thread.size, sizes.starts(sink)
            head_room = (
                (front.end if _nests(sizes.main, sizes.circle, size.head) else front.flange)
                - size.head_height
                - HEAD_SINK
            )
            tip_nests = sizes.circle + size.diameter / 2 + TIP_ROOM <= sizes.main.bearing.bore / 2
            if thread.kind != "nut":
                tip_nests = _nests(sizes.main, sizes.circle, size.diameter)
            tip_room = (rear.end if tip_nests else rear.flange) - TIP_ROOM * (
                thread.kind != "nut" or not tip_nests
            )
            lengths = [
                n
                for n in stock_lengths(size)
                if n >= head + zone + start + thread.engagement - 1e-9
            ]
            if not lengths:
                continue
            length = lengths[0]
            # A screw that is too long lifts its head, and the front plate grows to cover it.
            growth = max(length - head_room - zone - tip_room, 0.0)
            front = _grown(front, growth, _nests(sizes.main, sizes.circle, size.head))
            head = min(head_room + growth, length - zone - start - thread.engagement)
            if thread.kind == "nut":
                deepest = rear.end if _nests(sizes.main, sizes.circle, size.nut) else rear.flange
                start = max(
                    start, min(length - head - zone, deepest) - thread.engagement - TIP_ROOM
                )
            screws = CarrierScrews(thread, length, head, start)
            cost += (
                _RARE_SCREW * ((size.diameter == RARE_SIZE) + (length > size.longest))
                - size.diameter / 4
            )
        yield (
            cost + rear.end + front.end,
            Carrier(joinery, sizes.main, rear, front, sink, screws, pin),
        )


def _grown(plate: CarrierPlate, by: float, at_end: bool) -> CarrierPlate:
    inner = 0.0 if at_end else by
    return replace(plate, flange=plate.flange + inner, seat=plate.seat + inner, end=plate.end + by)


def _post_depths(
    joinery: Joinery, zone: float, least: float, wanted: float
) -> Iterator[tuple[float, Dowel | None]]:
    """Yield depths that give the posts a length in whole mm, and for dowels each stock length."""
    lengths = range(math.ceil(zone + 2 * least - 1e-9), math.ceil(zone + 2 * wanted) + 2)
    for length in lengths[:: 1 + len(lengths) // 16] if joinery.posts != "dowel" else lengths:
        pin = dowel(joinery.diameter, length, length) if joinery.posts == "dowel" else None
        yield round((length - zone) / 2, 6), pin
