"""Gives a pin gear its clearance and cut tips, and refuses one that cannot work."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, Protocol

import numpy as np

from cadgears.core.findings import Unfit, above, below
from cadgears.geometry.numeric import Floats, bisect
from cadgears.geometry.pingear import PinGear

ClearanceKind = Literal["equidistant", "shift", "both"]

_MOST_SHORTENING = 0.99
"""The largest shortening factor: pins times eccentricity, over the pin circle's radius. At 1 the
pins' path has cusps, and just under it no real pin is thin enough."""
_LOWEST_LOBE = 0.05
"""mm; what must be left of a lobe whose tip is cut."""
_CLEARANCE_OVER_RADIUS = 1 / 4
"""The largest clearance, as a share of the pin circle's radius. Chosen; far beyond any real one."""
_FLANK_SAMPLES = 361
"""The points from root to tip at which a relieved flank is tested for dents."""
_MORE_STEPS = (1, 2, 3, 5, 8, 13)
"""The numbers of extra `active_steps` that a fix tries, the smallest change first."""
_CLEARANCE_DIVISORS = (2, 4, 10, 30)
"""What a fix divides the clearance of pointed lobes by."""
_ECCENTRICITY_SHARES = (0.8, 0.7, 0.6, 0.5, 0.4)
"""The eccentricities that a fix tries, as shares of the one at which the lobes become cusps."""
_PIN_SHARES = (1, 0.8, 0.6, 0.4)
"""The pin diameters that a fix tries, as shares of the largest possible."""
_USUAL_SHORTENING = 0.7
"""The shortening factor that a fix aims for, when it widens the pin circle."""
_LIMIT_OVER_CLEARANCE = 3
"""The largest possible clearance over the one that a fix suggests."""
_UNDERCUT_MARGIN = 0.95
"""The eccentricity that a fix suggests, as a share of the one at which undercut starts."""
_THINNEST_PIN = 0.1
"""mm; no fix suggests a pin where the largest possible is thinner than this."""
_LEAST_ECCENTRICITY = 0.02
"""mm; no fix suggests an eccentricity where the largest possible is less than this."""


@dataclass(frozen=True)
class MeshKeys:
    """The names of the keys that size one pin gear, for findings to point at."""

    pins: str = "pins"
    circle: str = "pin_circle_diameter"
    pin: str = "pin_diameter"


class MeshSizes(Protocol):
    """The keys by which a design sizes its one pin gear."""

    pins: int
    pin_circle_diameter: float
    pin_diameter: float
    eccentricity: float
    tooth_difference: int
    profile: Literal["epi", "hypo"]


def nominal_gear(sizes: MeshSizes) -> PinGear:
    """Return the gear of these sizes, with no clearance and whole tips."""
    return PinGear(
        sizes.pins,
        sizes.pin_circle_diameter / 2,
        sizes.pin_diameter / 2,
        sizes.eccentricity,
        side=1 if sizes.profile == "epi" else -1,
        difference=sizes.tooth_difference,
    )


def with_clearance(
    gear: PinGear, clearance: float, kind: ClearanceKind, relief: tuple[float, ...] = ()
) -> PinGear:
    """Return the gear with this `clearance` and any `relief` of its flank.

    By its `kind`, the clearance offsets the flank, shifts it radially, or is half of each.
    """
    shift = clearance * {"equidistant": 0.0, "shift": 1.0, "both": 0.5}[kind]
    return replace(gear, equidistant=clearance - shift, shift=shift, relief=relief)


def with_active_zone(gear: PinGear, steps: float | None, extra: float) -> PinGear:
    """Return the gear with its tips cut off beyond the phase of `steps` steps plus `extra` degrees.

    If `steps` is None the tips stay.
    """
    if steps is None:
        return gear
    return replace(gear, active=min(math.pi, steps * gear.step + math.radians(extra)))


def check_handover(gear: PinGear, wheels: int, backlash: Callable[[], float]) -> None:
    """Raise `Unfit` unless each pin takes the load before the one ahead of it lets go.

    That can fail with cut or pointed tips. Several `wheels` whose contacts interleave share the
    work. `backlash` returns the mesh's backlash in radians; it is slow, so it is only called when
    needed.
    """
    untrimmed = {"active_steps": None}
    # The phase from one pin's contact to the next, counting the pins of all the wheels.
    spacing = math.tau * math.gcd(wheels, max(gear.pins, gear.lobes)) / (gear.pins * wheels)
    if gear.trimmed and gear.last_phase <= spacing * (1 + 1e-9):
        least = math.floor(spacing / gear.step) + 1
        message = (
            f"An active zone of {math.degrees(gear.last_phase):.4g} degrees is too short to hand "
            f"the load over to the next pin, which follows {math.degrees(spacing):.4g} behind."
        )
        longer = {"active_steps": least, "extra_angle": None}
        raise Unfit(
            "ZONE_TOO_SHORT", "active_steps", spacing / gear.step, message, longer, untrimmed
        )
    low = abs(gear.tip_radius - gear.root_radius) < _LOWEST_LOBE
    if gear.trimmed and (low or backlash() > math.pi / gear.lobes):
        kept = math.floor(gear.last_phase / gear.step + 1e-9)
        message = (
            f"With {gear.clearance:g} mm of clearance, an active zone of "
            f"{math.degrees(gear.last_phase):.4g} degrees lets the pins slip over the cut tips."
        )
        if low:
            message = f"An active zone this short leaves lobes under {_LOWEST_LOBE:g} mm high."
        remedies = [{"active_steps": kept + more} for more in _MORE_STEPS]
        raise Unfit("ZONE_TOO_SHORT", "active_steps", None, message, *remedies, untrimmed)
    if gear.difference > 1 and backlash() >= math.pi:
        message = (
            f"With {gear.clearance:g} mm of clearance, the pointed lobes of this mesh let go of "
            "every pin for a part of each turn."
        )
        tighter = [{"clearance": below(gear.clearance / times)} for times in _CLEARANCE_DIVISORS]
        raise Unfit("LOBES_SLIP", "clearance", None, message, *tighter, {"clearance": 0})


def check_mesh(gear: PinGear, keys: MeshKeys = MeshKeys()) -> None:
    """Raise `Unfit` unless the lobes have a sound outline and the pins can drive them."""
    if gear.lobes < 2 * gear.difference:
        least = 3 * gear.difference  # twice the difference in lobes, and once more for the pins
        message = f"{gear.pins} pins leave too few lobes."
        raise Unfit("TOO_FEW_PINS", keys.pins, least, message, {keys.pins: least})
    if gear.relief:
        check_mesh(replace(gear, relief=()), keys)
        _check_relief(gear)
    elif gear.clearance >= _most_clearance(gear):
        limit = _most_clearance(gear)
        message = (
            f"With {gear.clearance:g} mm of clearance, lobes only "
            f"{2 * gear.eccentricity:g} mm high would slip past the pins."
        )
        if limit < gear.eccentricity:
            message = f"The clearance must be under {limit:.4g} mm, an eighth of the pin circle."
        tighter = {"clearance": below(limit / _LIMIT_OVER_CLEARANCE)}
        raise Unfit("LOBES_SLIP", "clearance", limit, message, tighter)
    _check_eccentricity(gear, keys)
    _check_pins(gear, keys)


def _most_clearance(gear: PinGear) -> float:
    """Return the clearance from which the lobes slip past the pins."""
    return min(gear.eccentricity, gear.radius * _CLEARANCE_OVER_RADIUS)


def _check_relief(gear: PinGear) -> None:
    """Raise `Unfit` unless a relieved flank clears the pins, and climbs from root to tip."""
    along = np.linspace(0, math.pi * gear.difference / gear.lobes, _FLANK_SAMPLES)
    if gear.least_gap < -1e-9:
        fault = f"dips between its values, and overlaps the pins by {-gear.least_gap:.2g} mm"
    elif gear.clearance >= _most_clearance(gear):
        fault = f"opens a gap of {gear.clearance:.3g} mm, so the lobes would slip past the pins"
    elif gear.undercutting_pin_radius <= gear.pin_radius:
        fault = "undercuts the lobes"
    elif (gear.side * np.diff(np.abs(gear.flank(along))) < 0).any():
        fault = "leaves a dent in the flank"
    else:
        return
    message = f"This relief {fault}."
    raise Unfit("BAD_RELIEF", "flank_relief", None, message, {"flank_relief": None})


def _check_eccentricity(gear: PinGear, keys: MeshKeys) -> None:
    """Raise `Unfit` for an eccentricity at which the lobes become cusps or loops."""
    shortening = max(gear.path.shortening, gear.generator.shortening)
    if shortening < _MOST_SHORTENING:
        return
    cusped = gear.eccentricity / shortening
    message = (
        f"An eccentricity of {gear.eccentricity:g} mm loops the profile: with {gear.pins} pins on "
        f"this circle the lobes become cusps at {cusped:.4g} mm."
    )
    limit = cusped
    if shortening < 1:
        limit = _MOST_SHORTENING * cusped
        message = (
            f"From {limit:.4g} mm the lobes are too nearly cusps for any real pin; "
            f"they become cusps at {cusped:.4g} mm."
        )
    remedies = [{"eccentricity": below(share * cusped)} for share in _ECCENTRICITY_SHARES]
    wider = {keys.circle: above(2 * gear.radius * shortening / _USUAL_SHORTENING)}
    raise Unfit("PROFILE_LOOPS", "eccentricity", limit, message, *remedies, wider)


def _check_pins(gear: PinGear, keys: MeshKeys) -> None:
    """Raise `Unfit` for pins that touch each other, undercut the lobes or reach the axis."""
    touching = 2 * gear.touching_pin_radius
    undercut = 2 * gear.nominal.undercutting_pin_radius
    diameter = 2 * gear.pin_radius
    at_axis = 2 * (gear.radius - gear.eccentricity - gear.clearance)
    limit = min(touching, undercut, at_axis)
    if diameter < limit * (1 - 1e-6):
        return
    remedies = [{keys.pin: below(share * limit)} for share in _PIN_SHARES if limit > _THINNEST_PIN]
    if diameter >= touching * (1 - 1e-6):
        message = (
            f"Pins of {diameter:g} mm run into their neighbours; they touch at {touching:.5g} mm."
        )
        raise Unfit("PINS_OVERLAP", keys.pin, touching, message, *remedies)
    if limit == at_axis:
        message = (
            f"Pins of {diameter:g} mm reach the middle of the wheel, as from {at_axis:.5g} mm."
        )
        raise Unfit("UNDERCUT", keys.pin, at_axis, message, *remedies)

    def undercuts(eccentricity: Floats) -> bool:
        return (
            replace(gear, eccentricity=float(eccentricity)).undercutting_pin_radius < diameter / 2
        )

    gentler = float(bisect(undercuts, gear.eccentricity, 0.0, steps=20))
    if gentler > _LEAST_ECCENTRICITY:
        remedies.append({"eccentricity": below(_UNDERCUT_MARGIN * gentler)})
    message = f"Pins of {diameter:g} mm undercut the lobes; that starts at {limit:.5g} mm."
    raise Unfit("UNDERCUT", keys.pin, limit, message, *remedies)
