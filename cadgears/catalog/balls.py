"""Bearing balls, by diameter in mm."""

from fractions import Fraction
from functools import cache

from cadgears.catalog.tables import table

_SIZE_TOLERANCE = 1e-3
"""mm; an inch size that is typed to three decimals is still that size."""
_MM_PER_INCH = 25.4
"""By definition."""
_LARGEST_STEP = 1
"""mm; from one of the largest metric sizes to the next."""


def metric_balls() -> list[float]:
    return [float(size) for size in table("balls")["millimetres"]]


@cache
def _stock_names() -> dict[float, str]:
    """Return what a shop calls each stock ball, by its diameter in mm."""
    inches = {_MM_PER_INCH * float(Fraction(size)): size for size in table("balls")["inches"]}
    named = {size: f"{name} in ({size:.3f} mm)" for size, name in inches.items()}
    return named | {size: f"{size:g} mm" for size in metric_balls()}


def _stock_name(diameter: float) -> str | None:
    return next(
        (name for size, name in _stock_names().items() if abs(size - diameter) < _SIZE_TOLERANCE),
        None,
    )


def is_stock(diameter: float) -> bool:
    return _stock_name(diameter) is not None


def ball_title(diameter: float) -> str:
    """Return a ball's description for the parts list."""
    size = _stock_name(diameter) or f"{diameter:g} mm (not a stock size)"
    return f"Chrome steel bearing ball, {size}"


def stock_ball(diameter: float) -> float:
    """Return the largest metric ball up to `diameter`.

    Outside the stock's range, the answer is `diameter` rounded to two digits.
    """
    stock = metric_balls()
    if not stock[0] <= diameter < stock[-1] + _LARGEST_STEP:
        return float(f"{diameter:.2g}")
    return max(size for size in stock if size <= diameter + 1e-9)
