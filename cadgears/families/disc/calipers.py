"""Works out a disc's pin circle and eccentricity from caliper readings."""

import math
from collections.abc import Callable, Mapping
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict

from cadgears.core.fields import AnyCase, Count, CountOrPart, Length, length, quantity
from cadgears.core.findings import DesignError, refusal
from cadgears.design.keys import STRICT
from cadgears.families.common.gearbox import MOST_ACTIVE_STEPS
from cadgears.geometry.numeric import Floats, Points, cis
from cadgears.geometry.pingear import PinGear
from cadgears.stages.pin.meshing import ClearanceKind, with_active_zone, with_clearance

_OF_TIPS = ("tip_diameter", "across_tips")
_OF_ROOTS = ("root_diameter", "across_roots", "over_pins")
_UNKNOWNS = ("pin_circle_diameter", "eccentricity")
_SOLVED = 1e-7
"""mm; how well the disc that is found must give the measured sizes."""
_FLANK_POINTS, _LAND_POINTS = 2001, 200
"""How finely a flank, and the land of a cut tip, are sampled for a reading."""
_FIRST_GUESS = 1 / 20
"""The eccentricity that the solver starts from, over the size per pin: a shortening near 0.1."""
_NEWTON_STEPS = 40
"""Far more than a disc that exists needs."""
_NUDGE = 1e-6
"""mm; the step over which the solver takes its slopes."""
_LEAST_TRIED, _MOST_SHORTENING = 1e-3, 0.995
"""The solver's bounds: the least eccentricity in mm, and the largest shortening factor."""
_LEAST_ECCENTRICITY = 0.01
"""mm; a solution under this is a plain circle, and no disc."""


def _half_lobe(gear: PinGear) -> Points:
    """Return points of one flank, from the root on +X to the tip."""
    return gear.flank(np.linspace(0, gear.tip, _FLANK_POINTS))


def _across(radius: float, lobes: int) -> float:
    """Return the distance between two of `lobes` points on a circle that lie furthest apart."""
    return 2 * radius * math.sin(math.pi * (lobes // 2) / lobes)


def across_tips(gear: PinGear) -> float:
    """Return what flat jaws read over a disc. With an odd count, one jaw lies on two lobes."""
    if gear.side < 0 or gear.lobes % 2 == 0:
        return _across(gear.tip_radius, gear.lobes)
    return gear.tip_radius + float(_half_lobe(gear).real.max())


def across_roots(gear: PinGear) -> float:
    """Return what pointed jaws read from a root to the one most nearly opposite."""
    return _across(gear.root_radius, gear.lobes)


def over_pins(gear: PinGear, diameter: float) -> float:
    """Return the size over two pins in the gaps most nearly opposite; in a ring, between them."""
    points = _half_lobe(gear)
    if gear.trimmed:
        land = np.linspace(np.angle(points[-1]), math.pi / gear.lobes, _LAND_POINTS)
        points = np.r_[points, gear.tip_radius * cis(land)]
    near = points[np.abs(points.imag) <= diameter / 2]
    centre = (gear.side * near.real + np.sqrt(diameter**2 / 4 - near.imag**2)).max()
    return _across(gear.side * float(centre), gear.lobes) + gear.side * diameter


class _Known(BaseModel):
    """The design's own keys that bear on a caliper reading. The design checks them again."""

    model_config = ConfigDict(allow_inf_nan=False, defer_build=True)

    pins: Count | None = quantity("", default=None, ge=3, le=400)
    profile: Annotated[Literal["epi", "hypo"], AnyCase] = "epi"
    tooth_difference: Count = quantity("", default=1, ge=1, le=2)
    pin_diameter: Length | None = length("", None, ge=0.1)
    pin_circle_diameter: Length | None = length("", None, ge=1)
    eccentricity: Length | None = length("", None)
    clearance: Length | None = length("", None, ge=0, le=5)
    clearance_kind: Annotated[ClearanceKind, AnyCase] = "equidistant"
    active_steps: CountOrPart | None = quantity("", default=None, ge=0, le=MOST_ACTIVE_STEPS)

    @property
    def side(self) -> int:
        return 1 if self.profile == "epi" else -1


class CaliperForm(BaseModel):
    """Sizes measured on a disc, in place of its pins, pin circle and eccentricity.

    They are taken to include `clearance` only where that key is given.
    """

    model_config = STRICT
    replaces: ClassVar[tuple[str, ...]] = _UNKNOWNS

    lobes: Count | None = quantity(
        "Lobes on the disc, or in a hypo ring; stands in for pins.", default=None, ge=2, le=401
    )
    tip_diameter: Length | None = length("Circle through the lobes' tips.", None, ge=0.5)
    root_diameter: Length | None = length("Circle through the lobes' roots.", None, ge=0.5)
    across_tips: Length | None = length(
        "What calipers read over the tips; with an odd count, one jaw lies on two.", None, ge=0.5
    )
    across_roots: Length | None = length(
        "From a root to the one most nearly opposite.", None, ge=0.5
    )
    over_pins: Length | None = length(
        "Over two pins in the gaps most nearly opposite; in a hypo ring, between them.",
        None,
        ge=0.5,
    )
    gauge_pin_diameter: Length | None = length(
        "The pins for over_pins, if they are not the drive's own.", None, ge=0.1
    )

    def translated(self, others: Mapping[str, Any]) -> dict[str, Any]:
        """Return the design's own keys for these readings and the `others` that were given."""
        known = _Known(**{key: value for key, value in others.items() if value is not None})
        found: dict[str, Any] = {}
        if self.lobes:
            found["pins"] = self.lobes + known.side * known.tooth_difference
        if self.gauge_pin_diameter and not self.over_pins:
            message, fix = "There is no size over these pins.", "Give over_pins, or leave this out."
            raise refusal("MISSING_KEY", "gauge_pin_diameter", None, message, fix)
        sizes = {key: size for key in (*_OF_TIPS, *_OF_ROOTS) if (size := getattr(self, key))}
        if not sizes:
            return found
        pins, pin = found.get("pins", known.pins), known.pin_diameter
        if not (pins and pin):
            message = "Measured sizes mean nothing without this."
            key = "pin_diameter" if pins else "lobes"
            raise refusal("MISSING_KEY", key, None, message, f"Give {key} too.")
        given = {key: size for key in _UNKNOWNS if (size := getattr(known, key))}
        _require_two([*sizes, *given])
        solved = self._solved(known, pins, pin, sizes | given)
        return found | {key: size for key, size in solved.items() if key not in given}

    def _solved(
        self, known: _Known, pins: int, pin: float, sizes: Mapping[str, float]
    ) -> dict[str, float]:
        """Return the pin circle and the eccentricity that give both `sizes`."""
        side, gauge = known.side, self.gauge_pin_diameter or pin
        readings: dict[str, Callable[[PinGear], float]] = {
            "tip_diameter": lambda gear: 2 * gear.tip_radius,
            "root_diameter": lambda gear: 2 * gear.root_radius,
            "across_tips": across_tips,
            "across_roots": across_roots,
            "over_pins": lambda gear: over_pins(gear, gauge),
            "pin_circle_diameter": lambda gear: 2 * gear.radius,
            "eccentricity": lambda gear: gear.eccentricity,
        }

        def misses(at: Floats) -> Floats:
            """Return how far each reading is off, for this pin circle and eccentricity."""
            circle, eccentricity = at
            gear = PinGear(pins, circle / 2, pin / 2, eccentricity, side, known.tooth_difference)
            gear = with_clearance(gear, known.clearance or 0.0, known.clearance_kind)
            if gear.lobes < 2 or gear.root_radius <= 0 or not 0 < gear.generator.shortening < 1:
                raise _no_such_disc(sizes, side)
            gear = with_active_zone(gear, known.active_steps, 0.0)
            return np.array([readings[key](gear) - size for key, size in sizes.items()])

        # Newton's method, from shallow lobes, for which every reading is nearly linear.
        rough = next(iter(sizes.values()))
        at = np.array([rough + pin, _FIRST_GUESS * rough / pins])
        for _ in range(_NEWTON_STEPS):
            miss = misses(at)
            if np.abs(miss).max() < _SOLVED:
                break
            slopes = np.transpose(
                [(misses(at + _NUDGE * way) - miss) / _NUDGE for way in np.eye(2)]
            )
            at = at - np.linalg.lstsq(slopes, miss)[0]
            deepest = (at[0] / 2 - side * (known.clearance or 0.0)) * known.tooth_difference / pins
            at[1] = min(max(at[1], _LEAST_TRIED), _MOST_SHORTENING * deepest)
        if np.abs(misses(at)).max() >= _SOLVED or at[1] < _LEAST_ECCENTRICITY:
            raise _no_such_disc(sizes, side)
        return {key: round(float(size), 5) for key, size in zip(_UNKNOWNS, at, strict=True)}


def _require_two(keys: list[str]) -> None:
    """Refuse caliper readings that do not fix a disc.

    Two sizes fix a disc, unless both tell of its tips or both of its roots.
    """
    alike = any(set(keys) <= set(kind) for kind in (_OF_TIPS, _OF_ROOTS))
    if len(keys) == 2 and not alike:
        return
    fix = (
        f"Give two: one of {', '.join(_OF_TIPS)} and one of {', '.join(_OF_ROOTS)}; "
        f"or either with {' or '.join(_UNKNOWNS)}."
    )
    if len(keys) > 2:
        message = f"{', '.join(keys)} fix the lobes more than once."
        raise refusal("TWO_FORMS", keys[0], None, message, fix)
    message = f"The lobes' height does not follow from {' and '.join(keys)}."
    raise refusal("MISSING_KEY", keys[0], None, message, fix)


def _no_such_disc(sizes: Mapping[str, float], side: int) -> DesignError:
    listed = " and ".join(f"{key} {size:g}" for key, size in sizes.items())
    message = f"No cycloid with these lobes and pins has {listed} mm."
    order = "outside" if side > 0 else "inside"
    fix = f"Count and measure again: the tips lie {order} the roots, by twice the eccentricity."
    key = next(iter(sizes))
    return refusal("NO_SUCH_DISC", key, sizes[key], message, fix)
