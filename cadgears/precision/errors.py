"""The errors of made parts: given by the user for one drive, or sampled at random for many.

An error is the size made less the size drawn, in mm. Each array has the axes (wheels, pins,
drives), of length 1 where all share one value, and a position is complex.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from pydantic import BaseModel, ValidationError

from cadgears.core.fields import Length, quantity
from cadgears.core.findings import DesignError, refusal
from cadgears.design.keys import STRICT
from cadgears.design.validation import explain
from cadgears.geometry.numeric import Points, plane
from cadgears.precision.drive import Drive

Errors = Mapping[str, np.ndarray]


class RingKeys(NamedTuple):
    """What the errors of one ring's pins are called."""

    diameter: str
    circle: str
    position: str


RING_KEYS = (
    RingKeys("pin_diameter", "pin_circle_diameter", "position"),
    RingKeys("output_pin_diameter", "output_circle_diameter", "output_position"),
)
"""The errors' names for the first ring, and for a compound drive's second ring."""
_MOST_OF_PIN, _MOST_OF_THROW = 1 / 3, 1 / 2
"""The largest error that may be given, as shares of a pin's radius and of the eccentricity.
Chosen, so that a whole size given by mistake is refused."""
_SIGMAS = 3.0
"""The number of standard deviations in a tolerance. Parts beyond it are taken to be scrapped."""

Offsets = tuple[Length, Length] | tuple[tuple[Length, Length], ...]


class GivenErrors(BaseModel):
    """The errors that a user gives for one drive: sizes made less sizes drawn."""

    model_config = STRICT

    stock: Length = quantity("Material left on the flank, along its normal.", "mm", 0.0)
    pin_diameter: Length = quantity("Of the ring pins.", "mm", 0.0)
    pin_circle_diameter: Length = quantity("Of the ring pins' circle.", "mm", 0.0)
    eccentricity: Length = quantity("Of every cam.", "mm", 0.0)
    position: Offsets = quantity("One [x, y] for the ring, or one for each pin.", "mm", (0.0, 0.0))
    output_pin_diameter: Length = quantity("Of the output pins.", "mm", 0.0)
    output_circle_diameter: Length = quantity("Of the output pins' circle.", "mm", 0.0)
    output_position: Offsets = quantity("As position, for the output pins.", "mm", (0.0, 0.0))
    output_hole_diameter: Length = quantity("Of the holes for them.", "mm", 0.0)


def given_errors(drive: Drive, values: Any) -> Errors:
    """Return the errors of one drive from a user's table of them, or raise `DesignError`."""
    if not isinstance(values, Mapping):
        message = "The errors must be a table of names and lengths."
        raise refusal("BAD_VALUE", "errors", values, message, 'Try {"stock": 0.005}.')
    for key in {"position", "output_position"} & values.keys():
        _require_pairs(key, values[key])
    try:
        given = GivenErrors.model_validate(dict(values))
    except ValidationError as error:
        raise DesignError(explain(error, GivenErrors)) from None
    if drive.holes is None and given.output_hole_diameter:
        message = "A compound drive has no output holes."
        size = given.output_hole_diameter
        raise refusal("BAD_VALUE", "output_hole_diameter", size, message, "Leave it out.")
    outputs = drive.holes.count if drive.holes else drive.rings[-1].gear.pins
    counts = {"position": drive.rings[0].gear.pins, "output_position": outputs}
    errors = {
        key: _offsets(key, value, counts[key]) if key in counts else np.full((1, 1, 1), value)
        for key, value in given
    }
    most = min(
        min(_MOST_OF_PIN * r.gear.pin_radius, _MOST_OF_THROW * r.gear.eccentricity)
        for r in drive.rings
    )
    for key, error_of_key in errors.items():
        if np.abs(error_of_key).max() > most:
            message = f"An error is the size made less the size drawn: here at most {most:.3g} mm."
            fix = "Give only that difference, or change the design itself."
            raise refusal("BAD_VALUE", key, values[key], message, fix)
    return errors


def _require_pairs(key: str, value: Any) -> None:
    """Refuse a position that is neither [x, y] nor a list of such pairs.

    This gives one message, where pydantic would give one for each of the two forms.
    """
    try:
        shape = np.array(value, dtype=object).shape
    except ValueError:
        shape = ()
    if len(shape) not in (1, 2) or shape[-1] != 2:
        message = "A position is [x, y] for all the pins, or a list of one such pair for each."
        raise refusal("BAD_VALUE", key, value, message, "Try [0.01, 0].")


def _offsets(key: str, value: Offsets, count: int) -> Points:
    pairs = np.array(value, dtype=float)
    if pairs.ndim == 2 and len(pairs) != count:
        message = f"There are {count} of these pins, and {len(pairs)} positions."
        raise refusal("BAD_VALUE", key, value, message, "Give one [x, y] for each, or one for all.")
    return plane(pairs).reshape(1, -1, 1)


def drawn_errors(drive: Drive, drives: int, seed: int) -> Errors:
    """Return random errors for this many `drives`, measured from the mean sizes.

    In one drive all pins of a kind share a diameter, and all discs a flank error. Each cam has its
    own eccentricity, and each pin and hole its own position.
    """
    random = np.random.default_rng(seed)
    wheels = drive.rings[0].wheels

    def within(limit: float, *shape: int, planar: bool = False) -> np.ndarray:
        """Draw normal errors, and draw again any that lie beyond the limit."""
        values = np.full((*shape, drives), math.inf, dtype=complex if planar else float)
        while (again := np.abs(values) > _SIGMAS).any():
            x, y = random.standard_normal((2, int(again.sum())))
            values[again] = x + 1j * y if planar else x
        return np.asarray(values * (limit / _SIGMAS))

    errors = {
        "stock": within(drive.stock, 1, 1),
        "eccentricity": within(drive.eccentricity, wheels, 1),
    }
    for ring, (diameter, circle, position) in zip(drive.rings, RING_KEYS, strict=False):
        holders = wheels if ring.gear.side < 0 else 1
        errors[diameter] = within(ring.pins.limit, 1, 1)
        errors[circle] = within(drive.pin_circle_diameter, 1, 1)
        errors[position] = within(drive.position, holders, ring.gear.pins, planar=True)
    if holes := drive.holes:
        pins, bores = (within(drive.position, n, holes.count, planar=True) for n in (1, wheels))
        errors["output_position"] = pins - bores
        errors["output_pin_diameter"] = within(holes.pins.limit, 1, 1)
        errors["output_hole_diameter"] = within(drive.hole_limit, 1, 1)
    return errors
