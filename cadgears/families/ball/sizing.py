"""The ball drives among which `size` searches, all on stock balls.

A *style* fixes the proportions, which leaves the ball's size and how wide its circle is. A drive's
rated torque grows about as the cube of its size.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

from cadgears.catalog.balls import metric_balls
from cadgears.design.request import Request
from cadgears.families.ball import checks
from cadgears.families.common.gearbox import Gearbox
from cadgears.families.common.space import Space, Wanted
from cadgears.families.common.trials import Proposal, Trial
from cadgears.families.common.upgrades import stronger_support

_MOST_INNER_PERIODS = 4
_WIDER = (1.0, 1.08, 1.2, 1.35, 1.5)
"""Of the least ball circle; a shaft may need the room."""
_WIDEST = 2.0
_LARGEST_BALL = 0.26
"""In ball circle diameters; a larger one leaves the inner cam no core."""
_RIM = 20.0
"""mm; about how much wider a housing is than its balls' outside."""


@dataclass(frozen=True)
class _Style:
    """The proportions of the drives that one search tries.

    `land` is the room between two balls, in ball diameters. `slope` is the outer track's steepest.
    """

    layout: str
    land: float
    slope: float


def _counts(ratio: float) -> tuple[float, int, int, int]:
    """Return the nearest ratio, and the simplest periods, inner periods and sense that give it."""
    options = [
        (abs((abs(value) if ratio >= 0 else value) - ratio), inner, -sense, periods, value)
        for inner in range(1, _MOST_INNER_PERIODS + 1)
        for periods in range(inner + 1, checks.MOST_PERIODS + 1)
        for sense in (1, -1)
        for value in [1 + sense * periods / inner]
        if math.gcd(periods, inner) == 1 and periods + sense * inner >= 3 and abs(value) > 1
    ]
    _, inner, same, periods, value = min(options, key=lambda o: (round(o[0], 9), *o[1:]))
    return value, periods, inner, -same


class BallSpace(Space):
    """A proposal has a `style`, the ball's diameter, and how many times `wider` its circle is."""

    enclosures: ClassVar[tuple[str, ...]] = ("cantilever", "covers")

    def __init__(self, family: type[Gearbox], request: Request, enclosure: str) -> None:
        super().__init__(family, request, enclosure)
        self.ratio, self.periods, self.inner_periods, self.sense = _counts(request.ratio)
        printed = self.process.printed
        self.stock = [ball for ball in metric_balls() if ball >= (4.5 if printed else 2.5)]
        bars = 0.7 if printed else 0.4
        # Steeper tracks lose less to friction; few balls need flatter ones, with no ridges.
        self.styles = (
            _Style("caged", bars, 1.5),
            _Style("face", 0.1, 2.0),
            _Style("caged", bars + 0.25, 3.0),
            _Style("caged", bars, 0.8),
        )

    def _least_circle(self, ball: float, style: _Style) -> float:
        made, request = self.process, self.request
        land = max(style.land * ball, made.thin_wall if style.layout == "caged" else 0)
        balls = self.periods + self.sense * self.inner_periods
        spaced = (ball + 2 * made.clearance + land) / math.sin(math.pi / balls)
        shaft = request.through_bore + 5 if request.through_bore else 10 if request.motor else 5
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
        """Yield the largest balls that keep within this `reach`, for ever more room inside."""
        for wider in (*_WIDER, _WIDEST):
            plain = Proposal().but(style=style, wider=wider)
            proposals = [plain.but(ball_diameter=ball) for ball in self.stock]
            fitting = [each for each in proposals if self._reach(each) <= reach + 1e-9]
            if wider == _WIDEST or len(fitting) < len(proposals) or self._full(fitting[-1], reach):
                yield (fitting or proposals[:1])[-1]

    def _full(self, proposal: Proposal, reach: float) -> bool:
        """With the largest ball of all, only a wider circle makes a larger drive."""
        return self._reach(proposal) > 0.85 * reach

    def starts(self, diameter: float) -> Iterator[Proposal]:
        for style in self.styles:
            yield from self._within(style, diameter - _RIM)

    def resized(self, trial: Trial, factor: float, wanted: Wanted) -> Iterator[Proposal]:
        proposal = trial.proposal
        if factor == 1:
            return
        reach = self._reach(proposal) + (factor - 1) * trial.diameter / 1.15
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
