"""The ball drives among which `size` searches, all on stock balls.

A *style* fixes the proportions, which leaves the ball's size and how wide its circle is. A drive's
rated torque grows about as the cube of its size. The constants are rules of thumb, which only steer
the search.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from cadgears.catalog.balls import metric_balls
from cadgears.design.request import Request
from cadgears.families.ball import checks
from cadgears.families.common.gearbox import Gearbox
from cadgears.families.common.space import Space, Wanted, ratio_miss
from cadgears.families.common.trials import Proposal, Trial
from cadgears.families.common.upgrades import stronger_support

_MOST_INNER_PERIODS = 4
_WIDER = (1.0, 1.08, 1.2, 1.35, 1.5)
"""The ball circles that are tried, as multiples of the least; a shaft may need the room."""
_WIDEST = 2.0
"""The last ball circle that is tried, as a multiple of the least."""
_LARGEST_BALL = 0.26
"""The largest ball, over the ball circle's diameter; a larger one leaves the inner cam no core."""
_RIM = 20.0
"""mm; about how much wider a housing is than its balls' outside."""
_SMALLEST_PRINTED_BALL, _SMALLEST_BALL = 4.5, 2.5
"""mm; the smallest balls that are tried in a printed and in a machined drive."""
_PRINTED_BARS, _MACHINED_BARS = 0.7, 0.4
"""The width of a cage's bars, in ball diameters."""
_STEEP_BARS = 0.25
"""The extra width of a cage's bars, in ball diameters, where steep tracks make them long."""
_LEAST_SHAFT, _MOTOR_SHAFT = 5, 10
"""mm; the diameter kept free for a plain input shaft, on top of any through bore; and for a shaft
that takes a motor's."""
_NEARLY_FULL = 0.85
"""A drive of more than this share of the wanted size is near enough to it."""
_HOUSING_GROWTH = 1.15
"""About how much a housing's diameter grows, for each mm over the balls."""


@dataclass(frozen=True)
class _Style:
    """The proportions of the drives that one search tries.

    `land` is the room between two balls, in ball diameters. `slope` is the outer track's steepest.
    """

    layout: str
    land: float
    slope: float


class _Counts(NamedTuple):
    """The periods of both tracks, and the ratio that they give.

    `sense` is 1 for the balls' group "opposite", and -1 for "same".
    """

    ratio: float
    periods: int
    inner_periods: int
    sense: int


def _nearest_counts(request: Request) -> _Counts:
    """Return the simplest counts that give the ratio nearest to the request's."""
    options = [
        _Counts(1 + sense * periods / inner, periods, inner, sense)
        for inner in range(1, _MOST_INNER_PERIODS + 1)
        for periods in range(inner + 1, checks.MOST_PERIODS + 1)
        for sense in (1, -1)
        if math.gcd(periods, inner) == 1 and periods + sense * inner >= checks.FEWEST_PHASES
    ]
    return min(
        (each for each in options if abs(each.ratio) > 1),
        key=lambda each: (
            ratio_miss(request, each.ratio),
            each.inner_periods,
            -each.sense,
            each.periods,
        ),
    )


class BallSpace(Space):
    """The ball drives that `size` may try.

    A proposal has a `style`, a `ball_diameter`, and `wider`: its ball circle over the least one.
    """

    enclosures: ClassVar[tuple[str, ...]] = ("cantilever", "covers")

    def __init__(self, family: type[Gearbox], request: Request, enclosure: str) -> None:
        super().__init__(family, request, enclosure)
        self.ratio, self.periods, self.inner_periods, self.sense = _nearest_counts(request)
        printed = self.process.printed
        self.stock = [
            ball
            for ball in metric_balls()
            if ball >= (_SMALLEST_PRINTED_BALL if printed else _SMALLEST_BALL)
        ]
        bars = _PRINTED_BARS if printed else _MACHINED_BARS
        # Steeper tracks lose less to friction; few balls need flatter ones, with no ridges.
        self.styles = (
            _Style("caged", land=bars, slope=1.5),
            _Style("face", land=0.1, slope=2.0),
            _Style("caged", land=bars + _STEEP_BARS, slope=3.0),
            _Style("caged", land=bars, slope=0.8),
        )

    def _least_circle(self, ball: float, style: _Style) -> float:
        """Return the least ball circle that leaves room between the balls, and for a shaft."""
        made, request = self.process, self.request
        land = max(style.land * ball, made.thin_wall if style.layout == "caged" else 0)
        balls = self.periods + self.sense * self.inner_periods
        spaced = (ball + 2 * made.clearance + land) / math.sin(math.pi / balls)
        shaft = (
            _MOTOR_SHAFT
            if request.motor and not request.through_bore
            else request.through_bore + _LEAST_SHAFT
        )
        cored = shaft + ball + 2 * (made.wall + made.thin_wall + made.gap)
        return max(spaced, ball / _LARGEST_BALL, cored)

    def _reach(self, proposal: Proposal) -> float:
        """Return the diameter over the balls."""
        ball: float = proposal["ball_diameter"]
        return float(proposal["wider"] * self._least_circle(ball, proposal["style"]) + ball)

    def keys(self, proposal: Proposal) -> dict[str, Any]:
        style = proposal["style"]
        circle = math.ceil(self._reach(proposal) - proposal["ball_diameter"] - 1e-9)
        return {
            "ball_circle_diameter": circle,
            "amplitude": float(f"{style.slope * circle / 2 / self.periods:.2g}"),
            "layout": style.layout,
            "periods": self.periods,
            **({"inner_periods": self.inner_periods} if self.inner_periods > 1 else {}),
            **({"group": "same"} if self.sense < 0 else {}),
            **{
                key: value
                for key, value in proposal.values.items()
                if key not in ("style", "wider")
            },
        }

    def _within(self, style: _Style, reach: float) -> Iterator[Proposal]:
        """Yield, for each widening of the circle, the largest ball that keeps within `reach`.

        `reach` is the diameter over the balls. The smallest ball stands in where none fits.
        """
        for wider in (*_WIDER, _WIDEST):
            plain = Proposal().but(style=style, wider=wider)
            proposals = [plain.but(ball_diameter=ball) for ball in self.stock]
            fitting = [each for each in proposals if self._reach(each) <= reach + 1e-9]
            if wider == _WIDEST or len(fitting) < len(proposals) or self._full(fitting[-1], reach):
                yield (fitting or proposals[:1])[-1]

    def _full(self, proposal: Proposal, reach: float) -> bool:
        """Whether the proposal's diameter over the balls is nearly as large as `reach`."""
        return self._reach(proposal) > _NEARLY_FULL * reach

    def starts(self, diameter: float) -> Iterator[Proposal]:
        for style in self.styles:
            yield from self._within(style, diameter - _RIM)

    def resized(self, trial: Trial, factor: float, wanted: Wanted) -> Iterator[Proposal]:
        proposal = trial.proposal
        if factor == 1:
            return
        reach = self._reach(proposal) + (factor - 1) * trial.diameter / _HOUSING_GROWTH
        if factor > 1:
            larger = [ball for ball in self.stock if ball > proposal["ball_diameter"]][:1]
            options = self._within(proposal["style"], reach)
            yield from (each for each in options if self._reach(each) > self._reach(proposal))
            yield from (proposal.but(ball_diameter=ball) for ball in larger)
        else:
            yield from self._within(proposal["style"], reach)

    def repairs(self, trial: Trial, wanted: Wanted) -> Iterator[Proposal]:
        yield from stronger_support(trial, wanted)

    def slimmed(self, trial: Trial, lengthwise: bool) -> Iterator[Proposal]:
        smaller = [ball for ball in self.stock if ball < trial.proposal["ball_diameter"]]
        yield from (trial.proposal.but(ball_diameter=ball) for ball in smaller[:-3:-1])

    def variations(self, trial: Trial) -> Iterator[Proposal]:
        reach = self._reach(trial.proposal)
        for style in self.styles:
            if style != trial.proposal["style"]:
                yield from list(self._within(style, reach))[:2]
