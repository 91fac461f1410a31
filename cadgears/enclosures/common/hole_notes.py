"""Describes a pattern of holes in words, for the parts list."""

import cmath
import math
from collections.abc import Sequence

from cadgears.core.words import a_size


def spacing_note(centres: Sequence[complex]) -> str:
    """Say where holes lie: on a circle, and at which angles unless they are evenly spaced."""
    circle = f"on {a_size(2 * abs(centres[0]), 5)} circle"
    turn = cmath.rect(1, math.tau / len(centres))
    if all(
        abs(a * turn - b) < 1e-6 for a, b in zip(centres, (*centres[1:], centres[0]), strict=True)
    ):
        return circle
    angles = sorted(round(math.degrees(cmath.phase(at)) % 360, 2) for at in centres)
    return f"{circle}, at {', '.join(f'{angle:g}' for angle in angles)} degrees"
