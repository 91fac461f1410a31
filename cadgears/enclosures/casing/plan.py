"""Sizes a `Casing`: its screws, its bolt circle and the user's mounting holes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from cadgears.core.findings import Unfit
from cadgears.enclosures.casing.housing import PATTERNS, Casing
from cadgears.hardware.mounting import (
    boss_height,
    ear_radius,
    mounting_screw,
    plan_mounting,
)
from cadgears.hardware.patterns import HoleArea, PatternRequest, PatternUnfit, clear_of, outside_of
from cadgears.hardware.screws import Thread, counterbore, sunk_screw

_SCREW_COUNTS = {4: 40, 6: 90, 8: math.inf}
"""Each number of screws in a cover, with the bolt circle's radius in mm below which it is used. A
judgement."""
_FEWER_MOUNTS = (4, 3)
"""The numbers of mounting holes to try where one for each screw of a cover does not fit."""
_BEYOND_THREAD = 0.5
"""mm; by how much the wheel must be higher than its screws reach into it. A judgement."""


def plan_casing(
    threads: Sequence[Thread],
    solid: float,
    cavity: float,
    clear: float,
    bottom: float,
    top: float,
    *,
    request: PatternRequest,
    notches: float = 0.0,
) -> Casing:
    """Return the casing with the first of the `threads` that fits, or raise `Unfit`.

    `solid`, `cavity`, `clear` and `notches` are radii in mm. The wheel is uncut beyond `solid`, and
    the covers beyond `cavity`. The screws' heads must stay outside `clear`. The user's own mounting
    holes must also stay outside any `notches` in the wheel. The wheel runs from the height `bottom`
    to `top`.
    """
    for thread in threads:
        size, process = thread.size, thread.process
        head = counterbore(size)
        widest = max(thread.width, size.clearance_hole)
        radius = max(
            solid + process.wall + widest / 2,
            cavity + process.thin_wall + max(head, widest) / 2,
            clear + head / 2,
        )
        count = next(count for count, below in _SCREW_COUNTS.items() if radius < below)
        room = 2 * radius * math.sin(math.pi / (PATTERNS * count)) - max(head, widest)
        fits = sunk_screw(size, thread.reach, thread.engagement, math.inf, process.wall)
        if fits and thread.reach[1] + _BEYOND_THREAD <= top - bottom and room >= process.thin_wall:
            casing = Casing(
                thread, count, bolt_circle=math.ceil(2 * radius), bottom=bottom, top=top
            )
            return (
                _mounted(casing, request, max(solid, notches), cavity, clear)
                if request.given
                else casing
            )
    if not fits:
        message = f"No stock {size.name} screw is long enough for a wall of {process.wall:g} mm."
    elif room < process.thin_wall:
        message = (
            f"Round a housing {2 * radius:.3g} mm wide, the holes for {size.name} screws come "
            f"within {process.thin_wall:g} mm of each other."
        )
    else:
        message = (
            f"The housing is {top - bottom:.3g} mm long, and {size.name} screws need "
            f"{thread.reach[1] + _BEYOND_THREAD:.3g} mm."
        )
    raise Unfit("NO_SCREW_FITS", "screw", None, message)


def _mounted(
    casing: Casing, request: PatternRequest, solid: float, cavity: float, clear: float
) -> Casing:
    """Return the casing with the user's mounting holes, or raise `PatternUnfit`.

    The number of the covers' screws is changed if that makes room for the holes.
    """
    process, thread = casing.process, casing.thread
    thin = process.thin_wall
    size = mounting_screw(request, thread.size)
    hole = size.clearance_hole
    taken = max(counterbore(thread.size), thread.width) + 2 * thin
    inner = max(solid + thin, cavity + thin + (size.head - hole) / 2)
    faults = []
    for count in dict.fromkeys((casing.count, *_SCREW_COUNTS)):
        trial = replace(casing, count=count, boss=boss_height(request, process))
        screws = [(at, taken) for at in (*trial.input_screws, *trial.output_screws)]
        if abs(trial.input_screws[0] - trial.output_screws[1]) < taken - thin:
            continue
        body = trial.diameter / 2
        beyond = min(clear + size.head / 2, ear_radius(size, process, body))
        area = HoleArea(
            name="the housing",
            size=size,
            process=process,
            width=hole,
            inner=inner,
            free=partial(clear_of, others=screws),
            reachable=partial(outside_of, radius=beyond),
        )
        try:
            counts = (count, *_FEWER_MOUNTS)
            return replace(
                trial, mounting=plan_mounting(request, area, body, counts, casing.bolt_circle)
            )
        except PatternUnfit as misfit:
            faults.append(misfit)
    raise faults[0]
