"""Forces in the plane, as complex numbers: mm, N and N mm."""

from collections.abc import Sequence
from typing import overload

import numpy as np

from cadgears.geometry.numeric import Floats, Points


def pressed(wall: Points, load: float) -> tuple[complex, complex]:
    """Return the point of action and the resultant of a uniform `load` in N/mm on a `wall`.

    The body lies to the left of the wall. Whatever the wall's shape, the resultant equals that on
    its chord, so it acts along the chord's perpendicular bisector.
    """
    chord = wall[-1] - wall[0]
    past = ((wall - wall[0]) / chord).real - 0.5
    k = int(np.argmax(past > 0))
    at = wall[k] + (wall[k - 1] - wall[k]) * past[k] / (past[k] - past[k - 1])
    return complex(at), complex(1j * load * chord)


@overload
def moment(at: complex, vector: complex) -> float: ...
@overload
def moment(at: Points, vector: Points) -> Floats: ...
def moment(at: complex | Points, vector: complex | Points) -> float | Floats:
    """Return the anticlockwise moment of a force about the origin, or that of each of many.

    For a force of unit length, this is its lever arm.
    """
    return (at.conjugate() * vector).imag


def reactions(
    forces: Sequence[tuple[complex, float]], low: float, high: float, moment: float = 0.0
) -> tuple[complex, complex]:
    """Return the loads on two supports, at the heights `low` and `high`.

    `forces` are pairs of a force and its height. `moment` is a tilting moment that pushes the upper
    support along +X.
    """
    upper = (moment + sum(force * (z - low) for force, z in forces)) / (high - low)
    return sum(force for force, _ in forces) - upper, upper
