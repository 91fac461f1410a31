"""Turns a fitted flank into a design's keys, rounded and matched to the sizes the user knows."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cadgears.core.findings import refusal
from cadgears.geometry.numeric import Floats, bisect
from cadgears.geometry.pingear import PinGear
from cadgears.spares.flank_fit import FlankFit

_STEPS = (1, 0.5, 0.1, 0.05, 0.01, 0.005, 0.001, 0.0001)
"""mm; what a designer rounds to, the roundest first."""
_MISMADE = {1: 0.01, 2: 0.03}
"""The RMS error that holding one or two known sizes may add to the fit, as a share of the
eccentricity. With one, the other size takes up most of any error."""
_SIZES = {
    "eccentricity": ("eccentricity", 1),
    "pin_diameter": ("pin_radius", 2),
    "pin_circle_diameter": ("radius", 2),
}
"""For each key, its unknown in the fit and the factor between the two."""
_WHOLE_STEPS_WITHIN = 3
"""The active steps are a whole number if that cuts the tips within so many allowances. Chosen."""


@dataclass(frozen=True)
class Numbers:
    """A fitted flank as a design's `keys`, with the `fit` itself and each size's uncertainty."""

    keys: dict[str, Any]
    fit: FlankFit
    uncertainty: dict[str, float]
    notes: list[str]


def roundest(value: float, doubt: float) -> float:
    """Return the roundest positive number within `doubt` of `value`."""
    near = (round(round(value / step) * step, 4) for step in _STEPS)
    return next((n for n in near if abs(n - value) <= doubt and n > 0), round(value, 4))


def numbers_of(best: FlankFit, pin: float | None, circle: float | None) -> Numbers:
    """Turn the best fit into a design's keys.

    `pin` and `circle` are the diameters that the user knows.

    A flank shows only the pins that generated it: the real ones, with any clearance added to their
    radius or taken off their circle. Clearance is supposed only where the known sizes need it.
    """
    side = best.flank.side
    known = {"pin_radius": pin and pin / 2, "radius": circle and circle / 2}
    held = {key: value for key, value in known.items() if value}
    fit, kind = best.holding(**held) if held else best, ""
    if not fit.is_as_good_as(best):
        fit, kind = _with_clearance(best, held)
    fit, doubts = _rounded(fit)
    flank = fit.flank
    keys: dict[str, Any] = {
        "pins": flank.pins,
        "pin_circle_diameter": circle or round(2 * flank.radius, 4),
        "pin_diameter": pin or round(2 * flank.pin_radius, 4),
        "eccentricity": round(flank.eccentricity, 4),
    }
    if kind:
        # The clearance is the difference between the fitted pins and the real ones.
        gap = flank.pin_radius - keys["pin_diameter"] / 2
        gap += side * (keys["pin_circle_diameter"] / 2 - flank.radius)
        keys["clearance"] = round(gap, 4)
        keys |= {"clearance_kind": kind} if kind != "equidistant" else {}
        doubt = max(doubts.get(key, 0) for key in ("pin_diameter", "pin_circle_diameter")) / 2
        doubts = {"eccentricity": doubts["eccentricity"], "clearance": doubt or fit.allowance}
        if not circle:
            doubts["pin_circle_diameter"] = 2 * doubt
    keys |= {"profile": "hypo"} if side < 0 else {}
    keys |= {"tooth_difference": 2} if flank.difference > 1 else {}
    keys |= {"active_steps": _active_steps(fit)} if flank.cut else {}
    return Numbers(keys, fit, doubts, _notes(pin, circle))


def _rounded(fit: FlankFit) -> tuple[FlankFit, dict[str, float]]:
    """Return the fit with the roundest sizes that do as well, and each size's uncertainty in mm."""
    doubts = {
        key: factor * fit.doubt(unknown)
        for key, (unknown, factor) in _SIZES.items()
        if unknown in fit.free
    }
    unrounded = fit.flank
    for unknown, factor in _SIZES.values():
        if unknown in fit.free:
            value = roundest(factor * getattr(fit.flank, unknown), factor * fit.doubt(unknown))
            rounded = fit.holding(**{unknown: value / factor})
            fit = rounded if rounded.is_as_good_as(fit) else fit
    for key in doubts:
        unknown, factor = _SIZES[key]
        doubts[key] += factor * abs(getattr(fit.flank, unknown) - getattr(unrounded, unknown))
    return fit, doubts


def _with_clearance(best: FlankFit, held: dict[str, float]) -> tuple[FlankFit, str]:
    """Return the fit and the kind of clearance that reconcile the flank with known sizes.

    The kind is "" if the best fit has no clearance. Raises `DesignError` if nothing fits.
    """
    side, tried = best.flank.side, []
    pin, radius = held.get("pin_radius"), held.get("radius")
    if pin:
        fit = best.holding(radius=radius) if radius else best
        tried.append((fit, "equidistant", fit.flank.pin_radius - pin))
    if radius:
        fit = best.holding(pin_radius=pin) if pin else best
        tried.append((fit, "shift", side * (radius - fit.flank.radius)))
    if pin and radius:
        gap = best.flank.pin_radius - pin + side * (radius - best.flank.radius)
        fit = best.holding(pin_radius=pin + gap / 2, radius=radius - side * gap / 2)
        tried.append((fit, "both", gap))
    possible = [(fit, kind) for fit, kind, gap in tried if 0 < gap < fit.flank.eccentricity]
    for fit, kind in possible:
        if fit.is_as_good_as(best):
            return fit, kind
    # A made part is never quite as drawn, so known sizes may leave a small error of form.
    fit, kind = min([(best.holding(**held), ""), *possible], key=lambda each: each[0].rms)
    if fit.rms**2 - best.rms**2 < (_MISMADE[len(held)] * best.flank.eccentricity) ** 2:
        return fit, kind
    key, value = ("pin_diameter", 2 * pin) if pin else ("pin_circle_diameter", 2 * held["radius"])
    message = (
        f"The outline was not made for this: with no clearance it has pins of "
        f"{2 * best.flank.pin_radius:.4g} mm on a circle of {2 * best.flank.radius:.5g} mm."
    )
    raise refusal("DOES_NOT_FIT", key, value, message, "Measure again, or leave it out.")


def _active_steps(fit: FlankFit) -> float:
    """Return the length of active zone that cuts the tips off where the outline has them."""
    flank = fit.flank
    sizes = flank.radius, flank.pin_radius, flank.eccentricity
    gear = PinGear(flank.pins, *sizes, flank.side, flank.difference)

    def beyond(active: Floats) -> float:
        return replace(gear, active=float(active)).tip_radius - flank.cut

    steps = float(bisect(beyond, 1e-6, math.pi, steps=30)) / gear.step
    whole = np.array(round(steps) * gear.step)
    return (
        round(steps)
        if steps > 0.5 and abs(beyond(whole)) < _WHOLE_STEPS_WITHIN * fit.allowance
        else round(steps, 3)
    )


def _notes(pin: float | None, circle: float | None) -> list[str]:
    """Return a note on what stays ambiguous while the pin or its circle is not known."""
    if pin and circle:
        return []
    if pin:
        return [
            "An outline cannot tell clearance that was made by a shift from a smaller pin circle. "
            "If you can measure the circle, give pin_circle_diameter too."
        ]
    return [
        "An outline cannot tell clearance from a larger pin: pins 0.2 mm smaller with 0.1 mm more "
        "clearance leave the same one. If you can measure a pin, give pin_diameter."
    ]
