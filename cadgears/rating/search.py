"""Searches for the load at which a gearbox's weakest part reaches its limit."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from cadgears.mechanics.sharing import TINY
from cadgears.rating.loading import Loading, Model
from cadgears.rating.structure import Outside

_MOST_STEPS = 30
_TOLERANCE = 1e-6
"""The relative error in the worst part's load at which the search for a rating ends."""
_PLOT_TOLERANCE = 0.01
"""The looser tolerance for a plotted rating. One last extrapolation cuts it to about 0.1 %."""
_LEAST_TORQUE = 1e-12
"""N m; no rating is sought below this."""
_LEAST_EXPONENT = 0.2
"""The least torque exponent that a demand is given, which keeps the search's steps short. Chosen to
lie under the 1/3 of a point contact."""


class _Estimate(NamedTuple):
    """A trial in the search for a rating: a loading, and each demand's torque exponent."""

    loading: Loading
    exponents: Sequence[float]

    @classmethod
    def start(cls, loading: Loading) -> "_Estimate":
        return cls(loading, [demand.torque_exponent for demand in loading.demands])

    @property
    def log_target(self) -> float:
        """The logarithm of the torque at which, by these exponents, a part reaches its limit."""
        pairs = zip(_log_shares(self.loading), self.exponents, strict=True)
        return math.log(self.loading.torque) - max(log / exponent for log, exponent in pairs)


def _log_shares(loading: Loading) -> list[float]:
    return [math.log(max(demand.share, TINY)) for demand in loading.demands]


def _converge(model: Model, estimate: _Estimate, tolerance: float) -> _Estimate:
    """Return the estimate at which the worst demand reaches its limit, within `tolerance`.

    It takes secant steps on logarithmic scales, and bisects where a step would leave the bracket.
    If it does not converge, it returns the last safe estimate, where there is one.
    """
    safe, too_much = None, math.inf
    for _ in range(_MOST_STEPS):
        logs, log_torque = _log_shares(estimate.loading), math.log(estimate.loading.torque)
        if abs(max(logs)) < tolerance:
            return estimate
        if max(logs) < 0:
            safe = estimate
        else:
            too_much = log_torque
        low = math.log(safe.loading.torque if safe else _LEAST_TORQUE)
        if too_much - low < _TOLERANCE:
            break
        target = estimate.log_target
        if not low < target < too_much:
            target = (low + too_much) / 2
        loading = model(math.exp(target), estimate.loading.speed)
        exponents = [
            max((new - old) / (target - log_torque), _LEAST_EXPONENT)
            for old, new in zip(logs, _log_shares(loading), strict=True)
        ]
        estimate = _Estimate(loading, exponents)
    return safe or estimate


def rating(model: Model, start: Loading, momentary: bool = False) -> Loading:
    """Return the loading at the torque that brings a part to its steady or `momentary` limit.

    The search begins at the loading `start`. A momentary limit is for the temperature of that
    loading.
    """
    if not momentary:
        return _converge(model, _Estimate.start(start), _TOLERANCE).loading
    life = start.peak_in or start.service

    def peak(torque: float, speed: float) -> Loading:
        return model(torque, speed).as_peak(life)

    return _converge(peak, _Estimate.start(start.as_peak(life)), _TOLERANCE).loading


def rated_torques(model: Model, rated: Loading, lives: Sequence[float]) -> list[float]:
    """Return the rated torque for each of these `lives` in hours, closely enough for a plot.

    The life changes only the limits. So each search starts where that for the nearest life ended,
    and the first at the `rated` loading.
    """
    estimates = {rated.service.hours: _Estimate.start(rated)}

    def apart(hours: float, other: float) -> float:
        return abs(math.log(hours / other))

    def rated_for(hours: float) -> float:
        def lasting(loading: Loading) -> Loading:
            return loading.lasting(replace(loading.service, hours=hours))

        loading, exponents = estimates[min(estimates, key=lambda known: apart(known, hours))]
        start = _Estimate(lasting(loading), exponents)
        end = estimates[hours] = _converge(
            lambda *duty: lasting(model(*duty)), start, _PLOT_TOLERANCE
        )
        # Where a share jumps past 1 there is no such torque, and no step to take.
        near = abs(max(_log_shares(end.loading))) < _PLOT_TOLERANCE
        return math.exp(end.log_target) if near else end.loading.torque

    outwards = sorted(lives, key=lambda hours: apart(hours, rated.service.hours))
    torques = {hours: rated_for(hours) for hours in outwards}
    return [torques[hours] for hours in lives]


def most_outside(loading: Loading, fixed: Outside, varied: Outside) -> float:
    """Return the largest multiple of the loads `varied` that may be added to the `fixed` ones.

    The worst demand's share of its limit is convex in that multiple, so secant steps from above
    converge on it.
    """

    def excess(factor: float) -> float:
        return max(demand.share for demand in loading.under(fixed.plus(varied, factor))) - 1

    if excess(0.0) >= 0:
        return 0.0
    factor = 1.0
    while excess(factor) < 0:
        factor *= 1000
    earlier, earlier_over, over = 2 * factor, excess(2 * factor), excess(factor)
    for _ in range(_MOST_STEPS):
        if abs(over) < _TOLERANCE or over == earlier_over:
            break
        step = over * (factor - earlier) / (over - earlier_over)
        earlier, earlier_over = factor, over
        factor = max(factor - step, 0.0)
        over = excess(factor)
    return factor
