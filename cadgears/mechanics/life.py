"""The basic rating life of rolling bearings, and their elastic deflection."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cadgears.geometry.numeric import Floats

BALL_ROWS_EXPONENT = 0.7
"""n equal ball bearings side by side have n to this power times one's dynamic rating: ISO 281."""
_ROLLER_ROWS_EXPONENT = 7 / 9
"""n equal roller bearings side by side have n to this power times one's dynamic rating."""
_RATED_TURNS = 1e6
"""The life in revolutions at which a dynamic rating is stated."""
_MOST_MARGIN = 1e30
"""A cap on rating over load, so that its power does not overflow."""
_ELEMENT_SHARE = 0.3
"""A ball's or roller's diameter, as a share of the bearing's outside less its bore. A guess."""
_FILL = 0.55
"""The share of their pitch circle that the rolling elements take up. A guess."""
_ROLLER_LENGTH = 0.7
"""A roller's length, as a share of the bearing's width. A guess."""
_STRIBECK = 5.0
"""The load on the most loaded element, over the load divided by their number: Stribeck's rule."""
_ROLLER_GIVE, _BALL_GIVE = 7.7e-5, 4.4e-4
"""The factors of Palmgren's formulas for the approach of the rings, in mm from N and mm."""


class _Factors(NamedTuple):
    """The factors X and Y of a bearing's equivalent load."""

    x: float
    y: float

    def load(self, radial: Floats, axial: Floats) -> Floats:
        return self.x * radial + self.y * axial


_BALL_STATIC = _Factors(0.6, 0.5)
"""The factors of a deep-groove bearing's static equivalent load: ISO 76."""
_MOST_THRUST = 0.5
"""The axial load that a deep-groove bearing may take, over the radial load that it may."""
_BALL_DYNAMIC, _TABLE_EXPONENT, _TABLE_RANGE = _Factors(0.56, 0.86), -0.23, (0.014, 0.56)
"""The factors of a deep-groove bearing's dynamic equivalent load, fitted to the table of ISO 281. Y
is multiplied by (axial load / static rating) to the exponent, with that ratio kept in the range."""
_CROSS_ROLLER_STATIC = _Factors(1.0, 0.44)
"""THK's factors for a cross-roller bearing's static equivalent load."""
_CROSS_ROLLER_DYNAMIC = _Factors(1.0, 0.45), _Factors(0.67, 0.67)
"""THK's factors for a cross-roller's dynamic equivalent load: light axial load, then heavy."""


def _exponent(rollers: bool) -> float:
    """Return the life exponent of ISO 281."""
    return 10 / 3 if rollers else 3.0


def equivalent_load(loads: ArrayLike, rollers: bool, weights: ArrayLike | None = None) -> float:
    """Return the steady load that does the same damage as `loads`, each for its share of time."""
    exponent = _exponent(rollers)
    damage = np.abs(loads) ** exponent
    shares = np.ones_like(damage) if weights is None else np.asarray(weights, dtype=float)
    mean = damage @ shares / shares.sum()
    return float(mean ** (1 / exponent))


def row_rating(rating: float, rows: int, rollers: bool) -> float:
    """Return the combined dynamic rating of `rows` equal bearings side by side."""
    return float(rating * rows ** (_ROLLER_ROWS_EXPONENT if rollers else BALL_ROWS_EXPONENT))


def life_hours(rating: float, load: float, speed: float, rollers: bool = False) -> float:
    """Return the L10 life in hours, at `speed` rpm between the bearing's rings."""
    if load <= 0 or speed == 0:
        return math.inf
    return float(
        _RATED_TURNS / (60 * abs(speed)) * min(rating / load, _MOST_MARGIN) ** _exponent(rollers)
    )


def load_for_life(rating: float, rows: int, turns: float, rollers: bool) -> float:
    """Return the load in N at which `rows` bearings side by side have an L10 life of `turns`."""
    return float(
        row_rating(rating, rows, rollers)
        * (_RATED_TURNS / max(turns, 1.0)) ** (1 / _exponent(rollers))
    )


def combined_loads(
    across: ArrayLike, along: ArrayLike, static_rating: float, takes_moments: bool = False
) -> tuple[Floats, Floats]:
    """Return the static and the dynamic equivalent load of a radial and an axial load, in N.

    A bearing that `takes_moments` counts as a cross-roller, and any other as a deep-groove one.
    """
    radial, axial = np.asarray(across, dtype=float), np.asarray(along, dtype=float)
    if takes_moments:
        light, heavy = (factors.load(radial, axial) for factors in _CROSS_ROLLER_DYNAMIC)
        return _CROSS_ROLLER_STATIC.load(radial, axial), np.maximum(light, heavy)
    static = np.maximum(np.maximum(radial, axial / _MOST_THRUST), _BALL_STATIC.load(radial, axial))
    thrust = np.clip(axial / static_rating, *_TABLE_RANGE)
    dynamic = _BALL_DYNAMIC.load(radial, thrust**_TABLE_EXPONENT * axial)
    return static, np.maximum(radial, dynamic)


def deflection(load: float, bore: float, diameter: float, width: float, rollers: bool) -> float:
    """Return a bearing's radial deflection in mm under `load` N, by Palmgren's formulas.

    Catalogues give neither the size nor the number of the rolling elements, so both are guessed.
    """
    element = _ELEMENT_SHARE * (diameter - bore)
    count = _FILL * math.pi * (bore + diameter) / 2 / element
    heaviest = _STRIBECK * load / count
    if rollers:
        return float(_ROLLER_GIVE * heaviest**0.9 / (_ROLLER_LENGTH * width) ** 0.8)
    return float(_BALL_GIVE * (heaviest**2 / element) ** (1 / 3))
