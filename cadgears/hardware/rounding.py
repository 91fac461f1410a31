"""Rounds sizes up to the steps in which a drawing gives them."""

import math


def up_to_half_mm(size: float) -> float:
    """Return `size` rounded up to half a mm.

    Unlike `rounded_up`, it also rounds up an excess that is only floating-point error.
    """
    return math.ceil(2 * size) / 2


def rounded_up(size: float, step: float = 0.5) -> float:
    """Return `size` rounded up to a multiple of `step`, which must divide 1 mm.

    A size that is over a multiple only by floating-point error stays on it.
    """
    per_mm = round(1 / step)
    return math.ceil(per_mm * size - 1e-9) / per_mm
