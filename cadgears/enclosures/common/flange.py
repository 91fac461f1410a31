"""The bolt pattern in a short drive's carrier plate, between whatever else is there."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from cadgears.core.findings import Unfit
from cadgears.hardware.flange import FLANGE_COUNTS, BoltPattern
from cadgears.hardware.patterns import (
    USUAL_SCREW_SIZES,
    HoleArea,
    PatternRequest,
    PatternUnfit,
    clear_of,
    place,
)
from cadgears.hardware.screws import Thread
from cadgears.hardware.through_bolts import thread_length
from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.camshaft_plan import bore_seal

_SIZES_TRIED = 3
"""So many sizes are tried in the plate as it is, before it is made thicker."""
PILOT_DEPTH = 1.0
"""mm; the least depth of the recess that centres the load on a closed plate."""


def is_closed(shaft: Camshaft) -> bool:
    """Whether the front plate covers the input bearing, to keep dirt out."""
    return not shaft.process.of("carrier").printed and not shaft.passage


def pilot_diameter(shaft: Camshaft) -> float:
    if sealed := bore_seal(shaft):
        return sealed[0].diameter
    opening = 2 * shaft.input.lip_radius
    return float(int(opening)) if is_closed(shaft) else round(opening, 6)


def hollow_radius(shaft: Camshaft) -> float:
    """Return the radius of the front plate's widest bore: for the input bearing, or a seal."""
    return max(shaft.input.seat_radius, pilot_diameter(shaft) / 2)


def seal_note(shaft: Camshaft) -> str:
    """Return the end of a sentence about the input bearing's size, if a seal lies beside it."""
    seal = shaft.choices.hardware.shaft_seal(shaft.shaft_bearing.bore)
    return f", beside a lip seal of {seal.diameter:g}" if seal else ""


def hollow_depth(shaft: Camshaft) -> float:
    """Return how far into the front plate its input bearing reaches, with any seal."""
    sealed = bore_seal(shaft)
    return sealed[1] + sealed[0].width - shaft.top if sealed else shaft.input.width


def open_bore(shaft: Camshaft, end: float) -> tuple[list[tuple[float, ...]], float]:
    """Return the corners of any seal's seat in a hollow front plate, from its `end` inward.

    With them comes the depth at which the input bearing's lip ends.
    """
    if not (sealed := bore_seal(shaft)):
        return [], end
    radius, floor = sealed[0].diameter / 2, sealed[1] - shaft.top
    return [(radius, end, shaft.process.chamfer), (radius, floor)], floor


@dataclass(frozen=True)
class Obstacle:
    """Holes that a bolt pattern must avoid: `width` wide, and `depth` from the inner face."""

    centres: tuple[complex, ...]
    width: float
    depth: float = math.inf


@dataclass(frozen=True)
class Flange:
    """The bolt pattern in a carrier plate that ends at `end`, with threads `depth` deep."""

    pattern: BoltPattern
    depth: float
    end: float


def plan_flange(
    threads: Sequence[Thread],
    pins: int,
    radius: float,
    end: float,
    obstacles: Sequence[Obstacle],
    widths: Sequence[float] = (),
    *,
    wish: PatternRequest | None,
) -> Flange:
    """Fit the largest threads into a plate of that `radius` and thickness `end`, or a thicker one.

    Unless the user has a `wish`, the pattern repeats with the output `pins`.
    Holes take up `widths`, if that is more than their
    threads do. In metal they are blind, to keep dirt out.
    """
    process = threads[0].process
    floor = 0.0 if process.printed else process.thin_wall
    sized = list(zip(threads, widths or [0.0] * len(threads), strict=True))

    def needs(thread: Thread) -> float:
        if thread.kind == "nut":
            return thread.reach[0]
        return thread_length(thread) + floor + thread.size.diameter / 4 * (thread.kind != "insert")

    fitting = [each for each in sized[:_SIZES_TRIED] if needs(each[0]) <= end]
    others = [each for each in sized[:_SIZES_TRIED] if each not in fitting]
    trials = [
        (*each, max(end, needs(each[0])))
        for each in (*fitting, *reversed(others), *sized[_SIZES_TRIED:])
    ]
    # Holes that end below the threads are no obstacle, so a thicker plate may have more room.
    blind = max(o.depth for o in obstacles if o.depth < math.inf) + process.thin_wall
    trials += [
        (*each, blind + each[0].depth + floor)
        for each in reversed(sized)
        if blind + each[0].depth > end
    ]
    for thread, width, thickness in trials:
        depth = min(thread.depth, thickness - floor)
        if thread.kind == "nut" or (process.printed and thickness - depth < process.thin_wall):
            depth = thickness
        near = [
            o for o in obstacles if widths or o.depth + process.thin_wall > thickness - depth + 1e-9
        ]
        if wish and wish.given:
            site = _site(thread, radius, near)
            if found := place(wish, site, FLANGE_COUNTS, reversed(site.circles())):
                return Flange(BoltPattern.of(thread, wish, found), depth, thickness)
        elif pattern := _placed(
            thread, max(width, thread.width, thread.size.diameter), pins, radius, near
        ):
            return Flange(pattern, depth, thickness)
    if wish and wish.given:
        thread = threads[:USUAL_SCREW_SIZES][-1]
        near = [o for o in obstacles if o.depth == math.inf or thread.kind == "nut"]
        raise PatternUnfit(wish, _site(thread, radius, near), FLANGE_COUNTS)
    thread = threads[-1]
    message = (
        f"The carrier's plate, {2 * radius:.3g} mm across, has no room for {thread.size.name} "
        "threads between the output pins and the input bearing."
    )
    raise Unfit("NO_FLANGE_FITS", "flange_screw", None, message)


def _site(thread: Thread, radius: float, obstacles: Sequence[Obstacle]) -> HoleArea:
    process, width = thread.process, max(thread.width, thread.size.diameter)
    kept = [(at, o.width + 2 * process.backed_wall) for o in obstacles for at in o.centres]
    inner = max((width / 2 for at, width in kept if not at), default=0.0)
    name = f"the carrier's plate, {2 * radius:.3g} mm across,"
    free = partial(clear_of, others=[each for each in kept if each[0]])
    return HoleArea(name, thread.size, process, width, inner, radius - process.thin_wall, free)


def _placed(
    thread: Thread, width: float, pins: int, radius: float, obstacles: Sequence[Obstacle]
) -> BoltPattern | None:
    """Return the pattern on the largest circle of whole mm, with four to twelve holes if it can."""
    process, pitch = thread.process, math.tau / pins
    counts = [
        n
        for n in (pins, 2 * pins, pins // 2, pins // 3, pins // 4)
        if 3 <= n <= 12 and (pins % n == 0 or n > pins)
    ]
    counts = sorted(counts, key=lambda count: count < 4) or [6]
    layouts = [
        (n, share * pitch) for n in counts for share in ((0.25,) if n > pins else (0.5, 1.5, 0.0))
    ]
    largest = math.floor(2 * (radius - process.thin_wall) - width)
    spots = [
        (at, (o.width + width) / 2 + process.backed_wall) for o in obstacles for at in o.centres
    ]
    for diameter in range(largest, largest // 3, -1):
        near = [(at, room) for at, room in spots if abs(abs(at) - diameter / 2) < room]
        for count, angle in layouts:
            pattern = BoltPattern(thread, count, diameter, angle)
            spaced = diameter * math.sin(math.pi / count) >= max(
                thread.size.head + 1, width + process.thin_wall
            )
            if spaced and all(
                abs(hole - at) >= room for hole in pattern.holes for at, room in near
            ):
                return pattern
    return None
