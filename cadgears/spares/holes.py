"""A disc's bore and its circle of holes, from the curves that lie within its outline."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from cadgears.geometry.numeric import Points, cis
from cadgears.spares.numbers import roundest
from cadgears.spares.traces import Circle, circle_through, extent

FINEST_SIZE = 0.002
"""mm; no measured hole, rim or thickness is trusted more closely."""
_ALIKE = 0.1
"""mm; the tolerance within which holes count as alike, and a bore as centred on the disc."""
_CLEAR_OF_DOUBT = 3
"""The holes get an angle only if it moves them by this many times their uncertainty. Chosen."""


def holes_in(curves: Sequence[Points], lobes: int) -> tuple[dict[str, Any], list[str]]:
    """Return the design's keys for the bore and the holes, and notes on what was left out.

    The `curves` are in the disc's own frame.
    """
    circles = [circle_through(curve) for curve in curves]
    round_ones = sorted((each for each in circles if each.is_round), key=lambda c: -c.radius)
    central = [each for each in round_ones if abs(each.centre) < _ALIKE + each.doubt]
    pattern = _pattern([each for each in round_ones if each not in central])
    # A drawing may show the circle through the holes, which is no bore.
    if pattern:
        inside = abs(pattern[0].centre) - pattern[0].radius
        central = [each for each in central if each.radius < inside]
    keys: dict[str, Any] = {}
    if central:
        keys["bore"] = roundest(2 * central[-1].radius, max(2 * central[-1].doubt, FINEST_SIZE))
    if pattern:
        keys |= _pattern_keys(pattern, lobes)
    others = [
        (curve, circle)
        for curve, circle in zip(curves, circles, strict=True)
        if circle not in (*central[-1:], *pattern)
    ]
    if not others:
        return keys, []
    widest, circle = max(others, key=lambda each: extent(each[0]))
    note = (
        f"Curves within the disc that are neither its round bore nor its circle of like holes "
        f"are left out: {len(others)}. The largest is {'' if circle.is_round else 'not '}round and "
        f"{extent(widest):.3g} mm across."
    )
    return keys, [note]


def _pattern(circles: Sequence[Circle]) -> list[Circle]:
    """Return the largest of the holes that are alike and evenly spaced round the centre."""
    for first in circles:
        reach = _ALIKE + 2 * first.doubt
        same = [
            each
            for each in circles
            if max(abs(each.radius - first.radius), abs(abs(each.centre) - abs(first.centre)))
            < reach
        ]
        centres = np.array([each.centre for each in same])
        turns = np.angle(centres / first.centre) / math.tau * len(same)
        slots = np.round(turns)
        placed = np.abs(turns - slots).max() * math.tau / len(same) * abs(first.centre) < 2 * reach
        if len(same) > 1 and placed and len(set(slots % len(same))) == len(same):
            return same
    return list(circles) if len(circles) == 1 else []


def _pattern_keys(holes: Sequence[Circle], lobes: int) -> dict[str, Any]:
    """Return the design's keys for a circle of like holes."""
    count, centres = len(holes), np.array([hole.centre for hole in holes])
    radii = np.array([hole.radius for hole in holes])
    doubt = max(2 * max(hole.doubt for hole in holes) / math.sqrt(count), FINEST_SIZE)
    circle = 2 * float(np.abs(centres).mean())
    keys = {
        "holes": count,
        "hole_diameter": roundest(2 * float(radii.mean()), max(doubt, radii.std())),
        "hole_circle_diameter": roundest(circle, max(doubt, np.abs(centres).std())),
    }
    # Any root may be the first, and any hole, so the angle repeats after this.
    period = math.tau / math.lcm(count, lobes)
    angle = np.angle(cis(count * np.angle(centres)).sum()) / count
    angle = (angle + period / 2) % period - period / 2
    if abs(angle) * circle / 2 > _CLEAR_OF_DOUBT * doubt:
        keys["hole_angle"] = round(math.degrees(angle), 3)
    return keys
