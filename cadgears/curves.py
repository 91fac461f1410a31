"""Cycloids, the involute and their equidistants, without the CAD kernel.

Lengths are mm and angles degrees. Points are rows of x and y.
"""

import math
from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BaseModel, ValidationError

from cadgears.core.fields import LONGEST, Count, Length, Number, length, quantity
from cadgears.core.findings import DesignError, Finding, refusal
from cadgears.design.keys import STRICT
from cadgears.design.validation import explain
from cadgears.geometry.equidistant import equidistant
from cadgears.geometry.numeric import Floats, columns
from cadgears.geometry.outline import JOINT, Loop, Segment
from cadgears.geometry.roulettes import OnCircle, OnLine, Roulette, Unwound

__all__ = [
    "Contour",
    "Epicycloid",
    "Hypocycloid",
    "Involute",
    "Orthocycloid",
    "Pericycloid",
    "RollingCurve",
]

_MOST_ARCHES = 1000
"""This and `_MOST_TURNS` bound the work on a curve that closes late or never."""
_MOST_TURNS = 100
_SMALLEST_DISTANCE = 0.001
"""mm; of an equidistant from its curve."""
_ON_THE_CIRCLE = 1e-7
"""An arm within this share of the rolling radius is that radius, so that the curve has cusps."""
_CLOSES_WITHIN = 1e-9
"""A ratio of the radii within this share of a fraction is that fraction, so that the curve
closes."""


class _Checked(BaseModel):
    """A frozen model whose bad values raise `DesignError`."""

    model_config = STRICT

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise DesignError(explain(error, type(self))) from None


class _Sampling(_Checked):
    """The argument of `points`, so that it is checked as a key is."""

    tolerance: Length = length("Largest distance of a chord from the curve.", ge=1e-6)


class _Distance(_Checked):
    """The argument of `equidistant`, so that it is checked as a key is."""

    distance: Length = length("Outward from the curve, or inward if negative.", ge=-LONGEST)


def _beyond_limit(field: str, value: Any, limit: float, message: str, fix: str) -> DesignError:
    finding = Finding(
        code="BAD_VALUE",
        severity="error",
        field=field,
        value=value,
        limit=limit,
        message=message,
        fix=fix,
    )
    return DesignError([finding])


def _radians(angle: ArrayLike) -> Floats:
    try:
        values = np.asarray(angle)
        if values.dtype.kind in "iuf" and np.isfinite(values).all():
            return np.asarray(np.radians(values.astype(float)))
    except ValueError:
        pass
    message = "This must be a finite number, or an array of them."
    raise refusal("BAD_VALUE", "angle", angle, message, "Give it in degrees.")


class Contour:
    """One unbroken run of exact curves and arcs. Curves make these; see `equidistant`."""

    def __init__(
        self, segments: Sequence[Segment], corners: Sequence[complex], curve: OnCircle | None = None
    ) -> None:
        self._curve = curve
        self._segments = tuple(segments)
        self._corners = np.array(corners, dtype=complex)

    def __repr__(self) -> str:
        return f"<Contour, {'closed' if self.closed else 'open'}, {len(self._corners)} corners>"

    def _outline(self) -> Loop:
        """Return the loop from which the plugin makes a wire."""
        if not self.closed:
            message = "This curve bounds no face: it is open."
            fix = "Pass its points() to polyline or spline, and close the outline yourself."
            raise refusal("OPEN_CURVE", "curve", self, message, fix)
        if self._curve and self._curve.crosses_itself:
            message = "This curve bounds no single face: it crosses itself."
            fix = "Change its arm or radii, or give a distance to draw an equidistant of it."
            raise refusal("CURVE_CROSSES", "curve", self, message, fix)
        return Loop(tuple(self._curve.drawable()) if self._curve else self._segments)

    @property
    def closed(self) -> bool:
        """Whether it ends where it starts."""
        return abs(self._segments[-1].end - self._segments[0].start) <= JOINT

    @property
    def corners(self) -> Floats:
        """The (n, 2) points at which it has no tangent, its two ends apart."""
        return columns(self._corners)

    def points(self, tolerance: float = 0.01) -> Floats:
        """Return (n, 2) points whose chords stay within `tolerance` mm; each corner is one.

        The last point of a closed contour repeats the first.
        """
        tolerance = _Sampling(tolerance=tolerance).tolerance
        runs = [segment.points(tolerance) for segment in self._segments]
        last = runs[0][0] if self.closed else runs[-1][-1]
        return columns(np.concatenate([*(run[:-1] for run in runs), [last]]))


class RollingCurve(_Checked):
    """The base of the curves that are traced by rolling.

    An `angle` is a number or an array of them. It says where the rolling member touches the fixed
    circle, anticlockwise from +X. For an orthocycloid it says how far the circle has turned.
    """

    @abstractmethod
    def _roulette(self) -> Roulette:
        """Return the curve's equations."""

    def _closed_roulette(self) -> Roulette:
        """Return the equations with their number of arches, or raise if the curve never closes."""
        return self._roulette()

    @property
    def span(self) -> float:
        """The angle at which the curve closes or ends."""
        curve = self._closed_roulette()
        return round(math.degrees(curve.piece * len(curve.copies())), 9)

    def point(self, angle: ArrayLike) -> Floats:
        """Return the x and y of the tracing point."""
        return columns(self._roulette().point(_radians(angle)))

    def normal(self, angle: ArrayLike) -> Floats:
        """Return the outward unit normal. At a cusp it is that of the arch which starts there."""
        return columns(self._roulette().normal(_radians(angle)))

    def curvature(self, angle: ArrayLike) -> Floats:
        """Return the curvature in 1/mm: positive where convex, and infinite at a cusp."""
        return self._roulette().curvature(_radians(angle))

    def points(self, tolerance: float = 0.01) -> Floats:
        """Return (n, 2) points from 0 to `span` whose chords stay within `tolerance` mm."""
        return self.equidistant(0)[0].points(tolerance)

    def equidistant(self, distance: float) -> list[Contour]:
        """Return what lies `distance` outside the curve, or inside it if that is negative.

        Only points that are that far from the whole curve remain, so loops become corners. The
        result is one contour as a rule, but can be several, the longest first, or none.
        """
        distance = _Distance(distance=distance).distance
        curve = self._closed_roulette()
        if distance == 0:
            segments = curve.segments()
            cusps = [segment.start for segment in segments[::2]] if curve.tip() else []
            if isinstance(curve, OnCircle):
                return [Contour(segments, cusps, curve)]
            return [Contour(segments, cusps[1:])]
        if abs(distance) < _SMALLEST_DISTANCE:
            message = f"{distance:g} mm is too near the curve to tell its loops apart."
            fix = f"Use 0, or at least {_SMALLEST_DISTANCE:g} mm either way."
            raise _beyond_limit("distance", distance, _SMALLEST_DISTANCE, message, fix)
        if isinstance(curve, OnCircle) and curve.trochoid.n == -1 and curve.shortening == 1:
            message = "This hypocycloid is a straight line, which has no outside or inside."
            raise refusal("BAD_VALUE", "arm", -curve.rolling, message, "Change the arm.")
        contours = [Contour(*found) for found in equidistant(curve, distance)]
        return sorted(contours, key=lambda contour: -round(_length(contour), 6))


def _length(contour: Contour) -> float:
    return float(np.linalg.norm(np.diff(contour.points(), axis=0), axis=1).sum())


class _Cycloid(RollingCurve):
    """A curve traced by a point `arm` from the centre of a rolling circle."""

    rolling_radius: Length = length("The circle that rolls.")
    arm: Length | None = length(
        "Centre of the rolling circle to the tracing point; its radius if left out.", None
    )

    @property
    def _shortening(self) -> float:
        """The arm over the rolling radius."""
        share = (self.arm or self.rolling_radius) / self.rolling_radius
        return 1.0 if abs(share - 1) < _ON_THE_CIRCLE else share

    @property
    def form(self) -> Literal["shortened", "common", "extended"]:
        """Whether the tracing point is inside the rolling circle, on it, or outside it."""
        share = self._shortening
        return "common" if share == 1 else "shortened" if share < 1 else "extended"


class _CircleCycloid(_Cycloid):
    """A cycloid whose circle rolls on a fixed circle, not on a line."""

    _side: ClassVar[int]
    """1 if the circles touch from outside, and -1 if one lies within the other."""

    base_radius: Length = length("The fixed circle, centred on the origin.")

    def _roulette(self) -> OnCircle:
        return OnCircle(self.base_radius, self._side * self.rolling_radius, self._shortening)

    def _closed_roulette(self) -> OnCircle:
        arches, turns = self._closure()
        rolling = self._side * self.base_radius * turns / arches
        return OnCircle(self.base_radius, rolling, self._shortening, arches)

    def _closure(self) -> tuple[int, int]:
        """Return the arches, and the turns round the fixed circle, after which the curve closes."""
        ratio = self.base_radius / self.rolling_radius
        turns = max(1, min(_MOST_TURNS, int(_MOST_ARCHES / ratio)))
        near = Fraction(min(max(ratio, 1 / turns), _MOST_ARCHES)).limit_denominator(turns)
        if abs(near / ratio - 1) > _CLOSES_WITHIN:
            radius = self.base_radius / near
            message = (
                f"The curve does not close within {_MOST_ARCHES} arches and {_MOST_TURNS} turns."
            )
            finding = Finding(
                code="NEVER_CLOSES",
                severity="error",
                field="rolling_radius",
                value=self.rolling_radius,
                limit=radius,
                message=message,
                fix=f"Set rolling_radius to {radius:.12g}, or ask for point() at your own angles.",
                changes={"rolling_radius": radius},
            )
            raise DesignError([finding])
        return near.numerator, near.denominator

    @property
    def arches(self) -> int:
        """How many arches the closed curve has."""
        return self._closure()[0]

    def twin(self) -> "Epicycloid | Hypocycloid | Pericycloid":
        """Return the other pair of circles that traces the same curve."""
        share = self._shortening
        base, centres = share * self.base_radius, self._roulette().trochoid.radius
        rolling = -share * centres
        kind = Epicycloid if rolling > 0 else Hypocycloid if rolling > -base else Pericycloid
        # The sizes follow from valid ones, and may lie outside the limits on what is typed.
        return kind.model_construct(base_radius=base, rolling_radius=abs(rolling), arm=abs(centres))


class Epicycloid(_CircleCycloid):
    """The curve traced by a circle that rolls round the outside of a fixed one."""

    _side: ClassVar[int] = 1


class Hypocycloid(_CircleCycloid):
    """The curve traced by a circle that rolls inside a larger, fixed one."""

    _side: ClassVar[int] = -1

    def __init__(self, /, **values: Any) -> None:
        super().__init__(**values)
        if self.rolling_radius >= self.base_radius:
            message = "The circle is too large to roll inside the fixed one."
            fix = f"Keep it below {self.base_radius:g} mm, or use a Pericycloid."
            raise _beyond_limit(
                "rolling_radius", self.rolling_radius, self.base_radius, message, fix
            )


class Pericycloid(_CircleCycloid):
    """The curve traced by a ring that rolls round a smaller, fixed circle inside it."""

    _side: ClassVar[int] = -1

    def __init__(self, /, **values: Any) -> None:
        super().__init__(**values)
        if self.rolling_radius <= self.base_radius:
            message = "The ring is too small to enclose the fixed circle."
            fix = f"Keep it above {self.base_radius:g} mm, or use a Hypocycloid."
            raise _beyond_limit(
                "rolling_radius", self.rolling_radius, self.base_radius, message, fix
            )


class Orthocycloid(_Cycloid):
    """The curve traced by a circle that rolls along the X axis, on top of it, from x = 0."""

    arches: Count = quantity("How many arches to draw.", default=1, ge=1, le=_MOST_ARCHES)

    def _roulette(self) -> OnLine:
        return OnLine(self.rolling_radius, self._shortening, self.arches)


class Involute(RollingCurve):
    """The curve traced by a point of a line that rolls round a fixed circle, from +X."""

    base_radius: Length = length("The fixed circle, centred on the origin.")
    sweep: Number = quantity("How far the line rolls.", "deg", 360.0, ge=0.1, le=3600)

    def _roulette(self) -> Unwound:
        return Unwound(self.base_radius, math.radians(self.sweep))
