"""Places the bolt pattern that a user asks for, or finds the nearest one that fits."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from cadgears.catalog.fasteners import ScrewSize, dowel_diameters, screw_sizes
from cadgears.catalog.processes import Process
from cadgears.core.findings import Changes, Unfit
from cadgears.core.words import a_size
from cadgears.geometry.numeric import Floats, Mask, Points, cis
from cadgears.hardware.layers import slip_allowance

USUAL_SCREW_SIZES = 3
"""How many of the largest sizes of screw count as usual for a part. Smaller ones are tried, but not
named in a finding."""
_ANGLES_TRIED = 120
"""A pattern is tried at this many angles, through one of its pitches."""
_DOWEL_PLACES = 24
"""Dowel holes are tried at this many places between two bolts."""
_HEAD_GAP = 0.5
"""mm; the least gap between the heads of two bolts. A judgement."""
_FURTHEST = 150.0
"""mm; how much larger than the least one a bolt circle may be, where no edge bounds it."""
FEWEST_HOLES = 3
"""The fewest bolts that hold a face flat."""
MOST_HOLES = 36
"""The most holes that a pattern may have. A judgement."""
_TURNS_WITH_DOWELS = 8
"""About how many of the angles at which the bolts fit are searched for room for the dowels."""
_SPAN_OVER_MARGIN = 5
"""In the score of two dowel places, the weight of their distance apart over that of their distance
from obstacles. A place midway between two bolts then gains as much as being further apart by a
tenth of the bolt circle's diameter. A judgement."""
_LEAST_DOWEL_SPAN = 0.7
"""The least distance between two dowels, as a share of the bolt circle: about a quarter turn."""
_SMALLER_SCREWS = 2
"""How many smaller sizes of screw a finding offers as its fix."""


@dataclass(frozen=True)
class PatternRequest:
    """The bolt pattern that the user asked for on one face. `None` leaves it to the layout.

    The design's keys start with the name of the `face`. `dowel` is a diameter.
    """

    face: Literal["flange", "mounting"]
    holes: int | None = None
    circle: float | None = None
    screw: str | None = None
    dowel: float | None = None

    @property
    def given(self) -> bool:
        """Whether the user asked for anything at all."""
        return self != PatternRequest(self.face)


def _anywhere(centres: Points, width: float = 0.0) -> Mask:
    return np.ones(centres.shape, dtype=bool)


def clear_of(centres: Points, width: float, others: Iterable[tuple[complex, float]]) -> Mask:
    """Whether holes of diameter `width` at `centres` miss all `others`: (centre, diameter)."""
    free = _anywhere(centres)
    for centre, other in others:
        free &= np.abs(centres - centre) >= (width + other) / 2 - 1e-9
    return free


def outside_of(centres: Points, radius: float) -> Mask:
    """Whether each of the centres lies at least `radius` from the axis."""
    return np.asarray(np.abs(centres) >= radius - 1e-9)


@dataclass(frozen=True)
class HoleArea:
    """The area of a part in which holes for one size of screw may stand.

    `name` describes the part. Each hole takes up the diameter `width`, and lies wholly between the
    radii `inner` and `outer`. `free(centres, diameter)` says where such a hole clears the part's
    other features, and `reachable(centres)` where there is room for a screw's head.
    """

    name: str
    size: ScrewSize
    process: Process
    width: float
    inner: float
    outer: float = math.inf
    free: Callable[[Points, float], Mask] = _anywhere
    reachable: Callable[[Points], Mask] = _anywhere

    def circles(self, step: float = 1.0) -> list[float]:
        """Return the diameters of the bolt circles that fit, `step` mm apart, smallest first."""
        least = 2 * self.inner + self.width
        most = min(2 * self.outer - self.width, least + _FURTHEST)
        steps = range(math.ceil(least / step - 1e-9), math.floor(most / step + 1e-9) + 1)
        return [k * step for k in steps]


@dataclass(frozen=True)
class PlacedPattern:
    """A bolt pattern that fits. Its first hole is at `angle`, and dowels share its circle."""

    count: int
    circle: float
    angle: float
    dowels: tuple[complex, ...] = ()


def dowel_hole(process: Process, dowel: float) -> float:
    """Return the diameter that is drawn for a user's dowel. In metal it is reamed to size."""
    return dowel + (slip_allowance(process) if process.printed else 0.0)


def place(
    request: PatternRequest, area: HoleArea, counts: Sequence[int], circles: Iterable[float]
) -> PlacedPattern | None:
    """Return the first pattern that fits, or None.

    `counts` and `circles` are tried where the user gave no number of holes, or no diameter.
    """
    for circle in [request.circle] if request.circle else circles:
        for count in [request.holes] if request.holes else counts:
            if found := _turned_to_fit(area, count, circle, request.dowel):
                return found
    return None


def _turned_to_fit(
    area: HoleArea, count: int, circle: float, dowel: float | None
) -> PlacedPattern | None:
    """Return the pattern at an angle at which it fits, or None.

    The first hole lies half a pitch from X if it can, and else as far from all obstacles as it can.
    """
    hole = dowel_hole(area.process, dowel) if dowel else 0.0
    widest = max(area.width, hole)
    pitch = math.tau / count
    spacing = max(area.size.head + _HEAD_GAP, area.width + area.process.thin_wall)
    inside = 2 * area.inner + widest - 1e-9 <= circle <= 2 * area.outer - widest + 1e-9
    if not inside or circle * math.sin(pitch / 2) < spacing:
        return None
    angles = pitch * (0.5 + np.arange(_ANGLES_TRIED) / _ANGLES_TRIED)
    holes = circle / 2 * cis(angles[:, None] + pitch * np.arange(count))
    fits = np.asarray((area.free(holes, area.width) & area.reachable(holes)).all(axis=1))
    if not fits.any():
        return None
    # Try the angles at which the bolts fit, furthest from an obstacle first, until dowels fit too.
    order = np.argsort(-_steps_to_blocked(fits), kind="stable")[: int(fits.sum())]
    preferred = [0] if fits[0] else []
    for k in preferred + order[:: 1 + len(order) // _TURNS_WITH_DOWELS].tolist():
        dowels = _dowel_places(area, holes[k], hole) if dowel else ()
        if dowels or not dowel:
            return PlacedPattern(count, circle, float(angles[k] % pitch), dowels)
    return None


def _steps_to_blocked(free: Mask) -> Floats:
    """Return how many steps round a ring each place lies from the nearest blocked one."""
    steps = np.arange(len(free))
    apart = np.abs(steps[:, None] - steps[~free])
    return np.asarray(np.minimum(apart, len(free) - apart).min(axis=1, initial=len(free)), float)


def _dowel_places(area: HoleArea, holes: Points, diameter: float) -> tuple[complex, ...]:
    """Return two places between the bolts, as nearly opposite as possible; empty if none fit."""
    pitch = math.tau / len(holes)
    places = (holes[:, None] * cis(pitch * np.arange(_DOWEL_PLACES) / _DOWEL_PLACES)).ravel()
    bolts = [(at, area.width + 2 * area.process.thin_wall) for at in holes]
    free = area.free(places, diameter) & clear_of(places, diameter, bolts)
    if not free.any():
        return ()
    places, margins = places[free], _steps_to_blocked(free)[free] / _DOWEL_PLACES
    span = np.abs(places[:, None] - places) / (2 * abs(holes[0]))
    score = (span + np.minimum(margins[:, None], margins) / _SPAN_OVER_MARGIN).round(9)
    first, second = np.unravel_index(score.argmax(), score.shape)
    if span[first, second] > _LEAST_DOWEL_SPAN:
        return complex(places[first]), complex(places[second])
    return ()


class PatternUnfit(Unfit):
    """The `Unfit` for a bolt pattern that does not fit in its area.

    A layout may raise and catch many of these before one is shown. So the message and the remedies,
    which need a search for the nearest patterns that fit, are only worked out when they are read.
    """

    def __init__(self, request: PatternRequest, area: HoleArea, counts: Sequence[int]) -> None:
        Exception.__init__(self)
        self.request, self.area, self.counts = request, area, counts
        self.code = "NO_FLANGE_FITS" if request.face == "flange" else "NO_MOUNTING_FITS"
        asked = {
            "circle_diameter": request.circle,
            "holes": request.holes,
            "dowel_diameter": request.dowel,
        }
        key = next((key for key, value in asked.items() if value), "screw")
        self.field = f"{request.face}_{key}"

    def _fits(self, **changes: object) -> bool:
        request = replace(self.request, **changes)  # type: ignore[arg-type]
        return place(request, self.area, self.counts, self.area.circles()) is not None

    def _nearest(self, key: str, values: Iterable[float]) -> float | None:
        """Return the value nearest to the user's with which the pattern fits, if they gave one."""
        if not (wanted := getattr(self.request, key)):
            return None
        values = sorted(values, key=lambda value: abs(value - wanted))
        return next((value for value in values if self._fits(**{key: value})), None)

    @cached_property
    def _alternatives(self) -> dict[str, float]:
        """For each key whose change alone makes the pattern fit, the nearest such value."""
        found = {
            "circle_diameter": self._nearest("circle", self.area.circles(step=0.5)),
            "holes": self._nearest("holes", range(FEWEST_HOLES, MOST_HOLES + 1)),
            "dowel_diameter": self._nearest("dowel", dowel_diameters()),
        }
        return {f"{self.request.face}_{key}": value for key, value in found.items() if value}

    @cached_property
    def limit(self) -> float | None:  # type: ignore[override]
        return self._alternatives.get(self.field)

    @cached_property
    def remedies(self) -> tuple[Changes, ...]:  # type: ignore[override]
        return (
            *({key: value} for key, value in self._alternatives.items()),
            *self._lesser_requests(),
        )

    @cached_property
    def guess(self) -> bool:  # type: ignore[override]
        """Whether a fix may change other keys: only if no other pattern fits this gearbox."""
        return not self._alternatives

    def _lesser_requests(self) -> Iterator[Changes]:
        """Yield the fixes that ask for less: smaller screws, or no dowels."""
        face, size = self.request.face, self.area.size
        smaller = [name for name, each in screw_sizes().items() if each.diameter < size.diameter]
        yield from ({f"{face}_screw": name} for name in reversed(smaller[-_SMALLER_SCREWS:]))
        if self.request.dowel:
            yield {f"{face}_dowel_diameter": None}

    @cached_property
    def message(self) -> str:  # type: ignore[override]
        request, area = self.request, self.area
        asked = f"{request.holes or ''} holes for {area.size.name}".strip()
        asked += f" and two for {request.dowel:g} mm dowels" if request.dowel else ""
        asked += f" on {a_size(request.circle)} circle" if request.circle else ""
        words = {
            f"{request.face}_circle_diameter": "a circle of {:g} mm",
            f"{request.face}_holes": "{:g} holes",
            f"{request.face}_dowel_diameter": "dowels of {:g} mm",
        }
        nearest = ", or ".join(words[key].format(n) for key, n in self._alternatives.items())
        hint = f" The nearest pattern that fits there has {nearest}." if nearest else ""
        if (
            request.circle
            and request.circle + area.width > 2 * area.outer
            and request.face == "flange"
        ):
            hint += " A larger main_bearing, which may be given by its size, makes more room."
        return f"There is no room in {area.name} for {asked}.{hint}"

    def __str__(self) -> str:
        return self.message
