"""Places the output flange's bolt pattern in a carrier plate, clear of the plate's other holes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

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

_SIZES_TRIED = 3
"""How many of the largest thread sizes are tried, in a thicker plate if need be, before any smaller
one."""
_BEYOND_THREAD = 1 / 4
"""How much deeper a tapped hole is than the thread that it must have, in screw diameters. A
judgement."""
_FEWEST_HOLES, _FEWEST_WANTED, _MOST_HOLES = 3, 4, 12
"""The fewest holes allowed, the fewest preferred and the most, in a pattern that the user left
open. A judgement."""
_USUAL_HOLES = 6
"""The number of holes where no allowed count is a divisor or the double of the output pins'."""
_BETWEEN_PINS = (0.5, 1.5, 0.0)
"""The angles to try for the first hole, in pitches of the output pins; the best first."""
_TWO_BETWEEN_PINS = (0.25,)
"""The angle of the first hole, in pitches of the output pins, where each pin has two holes."""
_LARGEST_OVER_SMALLEST = 3
"""The largest bolt circle that fits, over the smallest that is tried. A judgement."""
_BETWEEN_HEADS = 1
"""mm; the least gap between the heads of the load's screws. A judgement."""


@dataclass(frozen=True)
class Obstacle:
    """Holes that a bolt pattern must avoid: `width` wide, and `depth` deep from the inner face."""

    centres: tuple[complex, ...]
    width: float
    depth: float = math.inf


@dataclass(frozen=True)
class Flange:
    """The bolt pattern in a carrier plate that is `end` thick, with threads `depth` deep."""

    pattern: BoltPattern
    depth: float
    end: float


class _Trial(NamedTuple):
    """A thread to try, the width that its hole takes up, and the plate's thickness for it."""

    thread: Thread
    width: float
    thickness: float


def _floor_thickness(thread: Thread) -> float:
    """Return the wall under a thread. In metal the holes are blind, to keep dirt out."""
    return 0.0 if thread.process.printed else thread.process.thin_wall


def _least_thickness(thread: Thread) -> float:
    """Return the thinnest plate that holds this thread."""
    if thread.kind == "nut":
        return thread.reach.least
    beyond = 0.0 if thread.kind == "insert" else _BEYOND_THREAD * thread.size.diameter
    return thread_length(thread) + _floor_thickness(thread) + beyond


def _trials(
    threads: Sequence[Thread], widths: Sequence[float], end: float, obstacles: Sequence[Obstacle]
) -> list[_Trial]:
    """Return what to try, in order: first the threads that fit a plate `end` thick."""
    trials = [
        _Trial(thread, width, max(end, _least_thickness(thread)))
        for thread, width in zip(threads, widths or [0.0] * len(threads), strict=True)
    ]
    usual = trials[:_SIZES_TRIED]
    small = trials[_SIZES_TRIED:]
    fitting = [trial for trial in usual if trial.thickness <= end]
    thicker = [trial for trial in reversed(usual) if trial.thickness > end]
    # Holes that end below the threads are no obstacle, so a thicker plate may have more room.
    blind = max(o.depth for o in obstacles if o.depth < math.inf) + threads[0].process.thin_wall
    over_holes = [
        _Trial(thread, width, blind + thread.depth + _floor_thickness(thread))
        for thread, width, _ in reversed(trials)
        if blind + thread.depth > end
    ]
    return [*fitting, *thicker, *small, *over_holes]


def plan_flange(
    threads: Sequence[Thread],
    pins: int,
    radius: float,
    end: float,
    obstacles: Sequence[Obstacle],
    widths: Sequence[float] = (),
    *,
    request: PatternRequest | None,
) -> Flange:
    """Return the bolt pattern with the largest of the `threads` that fits, or raise `Unfit`.

    The plate has this `radius`, and is made thicker than `end` if it must be. Unless the user gives
    a `request`, the pattern repeats with the number of output `pins`. `widths` holds, for each
    thread, the diameter that its holes take up, where that is more than the thread's own.
    """
    process = threads[0].process
    for thread, width, thickness in _trials(threads, widths, end, obstacles):
        depth = min(thread.depth, thickness - _floor_thickness(thread))
        if thread.kind == "nut" or (process.printed and thickness - depth < process.thin_wall):
            depth = thickness
        near = [
            o for o in obstacles if widths or o.depth + process.thin_wall > thickness - depth + 1e-9
        ]
        if request and request.given:
            area = _area(thread, radius, near)
            if found := place(request, area, FLANGE_COUNTS, reversed(area.circles())):
                return Flange(BoltPattern.of(thread, request, found), depth, thickness)
        elif pattern := _usual_pattern(
            thread, max(width, thread.width, thread.size.diameter), pins, radius, near
        ):
            return Flange(pattern, depth, thickness)
    if request and request.given:
        thread = threads[:USUAL_SCREW_SIZES][-1]
        # Nothing fits. The fault names the area that is free in a plate of any thickness.
        near = [o for o in obstacles if o.depth == math.inf or thread.kind == "nut"]
        raise PatternUnfit(request, _area(thread, radius, near), FLANGE_COUNTS)
    thread = threads[-1]
    message = (
        f"The carrier's plate, {2 * radius:.3g} mm across, has no room for {thread.size.name} "
        "threads between the output pins and the input bearing."
    )
    raise Unfit("NO_FLANGE_FITS", "flange_screw", None, message)


def _area(thread: Thread, radius: float, obstacles: Sequence[Obstacle]) -> HoleArea:
    """Return where the user's pattern may stand in a plate of this `radius`."""
    process = thread.process
    width = max(thread.width, thread.size.diameter)
    keep_out = [(at, o.width + 2 * process.backed_wall) for o in obstacles for at in o.centres]
    inner = max((diameter / 2 for at, diameter in keep_out if at == 0), default=0.0)
    name = f"the carrier's plate, {2 * radius:.3g} mm across,"
    free = partial(clear_of, others=[(at, diameter) for at, diameter in keep_out if at != 0])
    return HoleArea(
        name=name,
        size=thread.size,
        process=process,
        width=width,
        inner=inner,
        outer=radius - process.thin_wall,
        free=free,
    )


def _usual_pattern(
    thread: Thread, width: float, pins: int, radius: float, obstacles: Sequence[Obstacle]
) -> BoltPattern | None:
    """Return the pattern on the largest circle of whole mm, with four to twelve holes if it can."""
    process = thread.process
    pitch = math.tau / pins
    counts = [
        n
        for n in (pins, 2 * pins, pins // 2, pins // 3, pins // 4)
        if _FEWEST_HOLES <= n <= _MOST_HOLES and (pins % n == 0 or n > pins)
    ]
    counts = sorted(counts, key=lambda count: count < _FEWEST_WANTED) or [_USUAL_HOLES]
    layouts = [
        (count, share * pitch)
        for count in counts
        for share in (_TWO_BETWEEN_PINS if count > pins else _BETWEEN_PINS)
    ]
    largest = math.floor(2 * (radius - process.thin_wall) - width)
    spots = [
        (at, (o.width + width) / 2 + process.backed_wall) for o in obstacles for at in o.centres
    ]
    for diameter in range(largest, largest // _LARGEST_OVER_SMALLEST, -1):
        near = [(at, room) for at, room in spots if abs(abs(at) - diameter / 2) < room]
        for count, angle in layouts:
            pattern = BoltPattern(thread, count, diameter, angle)
            spaced = diameter * math.sin(math.pi / count) >= max(
                thread.size.head + _BETWEEN_HEADS, width + process.thin_wall
            )
            if spaced and all(
                abs(hole - at) >= room for hole in pattern.holes for at, room in near
            ):
                return pattern
    return None
