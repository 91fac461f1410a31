"""The basic rating life of rolling bearings, and how far they give."""

import math

import numpy as np
from numpy.typing import ArrayLike

from cadgears.geometry.numeric import Floats

BALL_ROWS_EXPONENT = 0.7
"""Like ball bearings side by side have one's rating times their number to this power: ISO 281."""
_ELEMENT_SHARE = 0.3
"""A ball's or roller's diameter, as a share of the bearing's outside less its bore. A guess."""
_FILL = 0.55
"""The share of their pitch circle that the rolling elements take up. A guess."""


def _exponent(rollers: bool) -> float:
    return 10 / 3 if rollers else 3.0


def equivalent_load(loads: ArrayLike, rollers: bool, weights: ArrayLike | None = None) -> float:
    """Return the steady load that does the same damage as `loads`, each for its share of time."""
    exponent = _exponent(rollers)
    damage = np.abs(loads) ** exponent
    shares = np.ones_like(damage) if weights is None else np.asarray(weights, dtype=float)
    mean = damage @ shares / shares.sum()
    return float(mean ** (1 / exponent))


def row_rating(rating: float, rows: int, rollers: bool) -> float:
    """Return the dynamic rating of like bearings that share a load."""
    return float(rating * rows ** (7 / 9 if rollers else BALL_ROWS_EXPONENT))


def life_hours(rating: float, load: float, speed: float, rollers: bool = False) -> float:
    """Return the hours that nine in ten bearings outlast, at `speed` rpm between their rings."""
    if load <= 0 or speed == 0:
        return math.inf
    return float(1e6 / (60 * abs(speed)) * min(rating / load, 1e30) ** _exponent(rollers))


def load_for_life(rating: float, rows: int, turns: float, rollers: bool) -> float:
    """Return the load under which nine in ten sets of `rows` outlast so many `turns`."""
    return float(
        row_rating(rating, rows, rollers) * (1e6 / max(turns, 1.0)) ** (1 / _exponent(rollers))
    )


def combined_loads(
    across: ArrayLike, along: ArrayLike, static_rating: float, takes_moments: bool = False
) -> tuple[Floats, Floats]:
    """Return the radial loads that dent, and that tire, a bearing as these two together do.

    A deep-groove bearing's factors follow ISO 76 and a fit to the table of ISO 281, and it takes
    no more thrust than half of what it may take across. The others' are THK's for cross-rollers.
    """
    radial, axial = np.asarray(across, dtype=float), np.asarray(along, dtype=float)
    if takes_moments:
        return radial + 0.44 * axial, np.maximum(radial + 0.45 * axial, 0.67 * (radial + axial))
    share = np.clip(axial / static_rating, 0.014, 0.56)
    return (
        np.maximum(np.maximum(radial, 2 * axial), 0.6 * radial + 0.5 * axial),
        np.maximum(radial, 0.56 * radial + 0.86 * share**-0.23 * axial),
    )


def deflection(load: float, bore: float, diameter: float, width: float, rollers: bool) -> float:
    """Return how far the rings move under a radial load, by Palmgren's formulas.

    Catalogues give neither the size nor the number of the rolling elements, so both are guessed.
    """
    element = _ELEMENT_SHARE * (diameter - bore)
    count = _FILL * math.pi * (bore + diameter) / 2 / element
    heaviest = 5 * load / count
    if rollers:
        return float(7.7e-5 * heaviest**0.9 / (0.7 * width) ** 0.8)
    return float(4.4e-4 * (heaviest**2 / element) ** (1 / 3))
