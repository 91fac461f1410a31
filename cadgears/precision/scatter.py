"""A Monte Carlo study: many drives with random errors, and which errors matter most."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadgears.geometry.numeric import Floats
from cadgears.precision.behaviour import Behaviour, Rigid, of_many, one_of
from cadgears.precision.drive import Drive
from cadgears.precision.errors import Errors, drawn_errors
from cadgears.precision.loop import READINGS, Rig

SEED = 0
PERCENTILES = {"p5": 5, "median": 50, "p95": 95}
RANKED = ("mesh_backlash", "backlash", "transmission_error")
"""The figures whose 95th percentiles are taken again without each kind of error."""
_CONFIDENCE = 1.96
"""The half width of a 95 % confidence interval, in standard deviations."""


@dataclass(frozen=True)
class Gain:
    """The benefit of removing one kind of `error`.

    `figures` has the fall in the 95th percentile of each of `RANKED`, and in the shares that jam.
    """

    error: str
    figures: dict[str, float]

    @property
    def merit(self) -> tuple[float, float]:
        """The key to sort by: the arc seconds gained in all, and then the fall in jams."""
        backlash = self.figures["backlash"]
        backlash = self.figures["mesh_backlash"] if math.isnan(backlash) else backlash
        angle = np.nan_to_num(3600 * backlash + self.figures["transmission_error"])
        return float(angle), self.figures["jam_share"]


@dataclass(frozen=True, eq=False)
class Scatter:
    """Many drives, drawn at random within the tolerances, and how they behave."""

    drive: Drive
    rig: Rig
    errors: Errors
    behaviour: Behaviour

    @classmethod
    def of(cls, drive: Drive, rig: Rig, drives: int, seed: int = SEED) -> "Scatter":
        """Sample this many `drives` at random, or only one if every tolerance is 0."""
        errors = drawn_errors(drive, drives, seed)
        if not any(error.any() for error in errors.values()):
            errors = drawn_errors(drive, 1, seed)
        return cls(drive, rig, errors, of_many(drive, rig, errors, READINGS, ranked=True))

    @property
    def drives(self) -> int:
        return len(self.behaviour.stress)

    @cached_property
    def shares(self) -> dict[str, float]:
        """The shares of the drives that jam in the mesh, and at the output pins."""
        return _shares(self.behaviour.rigid)

    @property
    def jam_interval(self) -> tuple[float, float]:
        """The 95 % confidence interval of the share that jams in the mesh, by Wilson's method."""
        share = self.shares["jam_share"]
        spread = _CONFIDENCE**2 / self.drives
        if self.drives == 1:
            return share, share
        half = math.sqrt(spread * share * (1 - share) + spread**2 / 4)
        low, high = ((share + spread / 2 + side * half) / (1 + spread) for side in (-1, 1))
        return max(round(low, 12), 0.0), min(high, 1.0)

    @cached_property
    def spread(self) -> dict[str, dict[str, float]]:
        """The percentiles of each figure, among the drives that run."""
        return {
            key: {name: _percentile(values, at) for name, at in PERCENTILES.items()}
            for key, values in self.behaviour.figures.items()
        }

    @cached_property
    def ranking(self) -> list[Gain]:
        """What removing each error gains, the greatest first.

        A gain may be negative, as the tightest pin sets the backlash.
        """
        gains = [
            Gain(error, _gained(self.behaviour.rigid, rigid))
            for error, rigid in self.behaviour.without.items()
        ]
        return sorted(gains, key=lambda gain: gain.merit, reverse=True)

    def typical(self) -> Behaviour | None:
        """Return the drive nearest to the median in both backlash and transmission error.

        It is None if there is only one drive, or if they all jam.
        """
        figures = self.behaviour.figures
        running = np.flatnonzero(~np.isnan(figures["backlash"]))
        if self.drives == 1 or not len(running):
            return None
        ranks = [figures[key][running].argsort().argsort() for key in RANKED[1:]]
        chosen = running[np.abs(np.subtract(ranks, len(running) / 2)).max(axis=0).argmin()]
        return one_of(self.behaviour, self.rig, self.errors, int(chosen))


def _shares(rigid: Rigid) -> dict[str, float]:
    return {
        "jam_share": float(rigid.jams.mean()),
        "output_jam_share": float(rigid.output_pins_jam.mean()),
    }


def _gained(before: Rigid, after: Rigid) -> dict[str, float]:
    """Return how far the 95th percentiles and the shares that jam fall.

    Percentiles are compared among the drives that run both times.
    """
    gains = {}
    for key in RANKED:
        both = np.array([before.figures[key], after.figures[key]])
        first, second = (
            _percentile(each, PERCENTILES["p95"]) for each in both[:, ~np.isnan(both).any(axis=0)]
        )
        gains[key] = first - second
    return gains | {key: share - _shares(after)[key] for key, share in _shares(before).items()}


def _percentile(values: Floats, at: float) -> float:
    known = values[~np.isnan(values)]
    return float(np.percentile(known, at)) if len(known) else math.nan
