"""The limits of a pin gear, and the claims about it that a build verifies."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from cadgears.core.claims import Contact
from cadgears.core.findings import Unfit, above, below
from cadgears.core.parts import Datum, Leaf, Surface
from cadgears.geometry.numeric import Floats, Mask, bisect, cis, plane
from cadgears.geometry.outline import Arc, pattern
from cadgears.geometry.pingear import PinGear
from cadgears.stages.pin.rims import PinSide

ClearanceKind = Literal["equidistant", "shift", "both"]

_MOST_SHORTENING = 0.99
"""At 1 the pins' path has cusps, and just under it no real pin is thin enough."""
_HOLE_MARGIN = 0.05
"""mm; a zone ends this far from a hole, so that no point of the hole's wall lies in it."""
_LOWEST_LOBE = 0.05
"""mm; what must be left of a lobe whose tip is cut."""
_CLAIMED_GAP = 0.98
"""The share of the least gap that is claimed; the rest covers the error of measuring it."""


@dataclass(frozen=True)
class MeshKeys:
    """The names of the keys that size one pin gear, for findings to point at."""

    pins: str = "pins"
    circle: str = "pin_circle_diameter"
    pin: str = "pin_diameter"


def with_clearance(
    gear: PinGear, clearance: float, kind: ClearanceKind, relief: tuple[float, ...] = ()
) -> PinGear:
    shift = clearance * {"equidistant": 0.0, "shift": 1.0, "both": 0.5}[kind]
    return replace(gear, equidistant=clearance - shift, shift=shift, relief=relief)


def with_active_zone(gear: PinGear, steps: float | None, extra: float) -> PinGear:
    """Cut the tips off after so many `steps` and `extra` degrees; with no steps, leave them."""
    if steps is None:
        return gear
    return replace(gear, active=min(math.pi, steps * gear.step + math.radians(extra)))


def check_handover(gear: PinGear, wheels: int, backlash: Callable[[], float]) -> None:
    """Raise `Unfit` unless a pin has a lever before the one ahead of it leaves a trimmed flank.

    Wheels whose contacts interleave share that work. `backlash` gives the mesh's, in radians.
    """
    whole = {"active_steps": None}
    spacing = math.tau * math.gcd(wheels, max(gear.pins, gear.lobes)) / (gear.pins * wheels)
    if gear.trimmed and gear.last_phase <= spacing * (1 + 1e-9):
        least = math.floor(spacing / gear.step) + 1
        message = (
            f"An active zone of {math.degrees(gear.last_phase):.4g} degrees is too short to hand "
            f"the load over to the next pin, which follows {math.degrees(spacing):.4g} behind."
        )
        longer = {"active_steps": least, "extra_angle": None}
        raise Unfit("ZONE_TOO_SHORT", "active_steps", spacing / gear.step, message, longer, whole)
    low = abs(gear.tip_radius - gear.root_radius) < _LOWEST_LOBE
    if gear.trimmed and (low or backlash() > math.pi / gear.lobes):
        kept = math.floor(gear.last_phase / gear.step + 1e-9)
        message = (
            f"With {gear.clearance:g} mm of clearance, an active zone of "
            f"{math.degrees(gear.last_phase):.4g} degrees lets the pins slip over the cut tips."
        )
        if low:
            message = f"An active zone this short leaves lobes under {_LOWEST_LOBE:g} mm high."
        remedies = [{"active_steps": kept + more} for more in (1, 2, 3, 5, 8, 13)]
        raise Unfit("ZONE_TOO_SHORT", "active_steps", None, message, *remedies, whole)
    if gear.difference > 1 and backlash() >= math.pi:
        message = (
            f"With {gear.clearance:g} mm of clearance, the pointed lobes of this mesh let go of "
            "every pin for a part of each turn."
        )
        tighter = [{"clearance": below(gear.clearance / times)} for times in (2, 4, 10, 30)]
        raise Unfit("LOBES_SLIP", "clearance", None, message, *tighter, {"clearance": 0})


def check_mesh(gear: PinGear, keys: MeshKeys = MeshKeys()) -> None:
    """Raise `Unfit` unless the lobes have a sound outline and the pins can drive them."""
    if gear.lobes < 2 * gear.difference:
        least = 3 * gear.difference
        message = f"{gear.pins} pins leave too few lobes."
        raise Unfit("TOO_FEW_PINS", keys.pins, least, message, {keys.pins: least})
    if gear.relief:
        check_mesh(replace(gear, relief=()), keys)
        _check_relief(gear)
    elif gear.clearance >= min(gear.eccentricity, gear.radius / 4):
        limit = min(gear.eccentricity, gear.radius / 4)
        message = (
            f"With {gear.clearance:g} mm of clearance, lobes only "
            f"{2 * gear.eccentricity:g} mm high would slip past the pins."
        )
        if limit < gear.eccentricity:
            message = f"The clearance must be under {limit:.4g} mm, an eighth of the pin circle."
        raise Unfit("LOBES_SLIP", "clearance", limit, message, {"clearance": below(limit / 3)})
    _check_eccentricity(gear, keys)
    _check_pins(gear, keys)


def _check_relief(gear: PinGear) -> None:
    """A relieved flank must clear the pins, and climb smoothly from its root to its tip."""
    along = np.linspace(0, math.pi * gear.difference / gear.lobes, 361)
    if gear.least_gap < -1e-9:
        fault = f"dips between its values, and overlaps the pins by {-gear.least_gap:.2g} mm"
    elif gear.clearance >= min(gear.eccentricity, gear.radius / 4):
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
    remedies = [{"eccentricity": below(share * cusped)} for share in (0.8, 0.7, 0.6, 0.5, 0.4)]
    wider = {keys.circle: above(2 * gear.radius * shortening / 0.7)}
    raise Unfit("PROFILE_LOOPS", "eccentricity", limit, message, *remedies, wider)


def _check_pins(gear: PinGear, keys: MeshKeys) -> None:
    bare = gear.nominal
    touching, undercut = 2 * gear.touching_pin_radius, 2 * bare.undercutting_pin_radius
    diameter = 2 * gear.pin_radius
    solid = 2 * (gear.radius - gear.eccentricity - gear.clearance)
    limit = min(touching, undercut, solid)
    if diameter < limit * (1 - 1e-6):
        return
    remedies = [{keys.pin: below(s * limit)} for s in (1, 0.8, 0.6, 0.4) if limit > 0.1]
    if diameter >= touching * (1 - 1e-6):
        message = (
            f"Pins of {diameter:g} mm run into their neighbours; they touch at {touching:.5g} mm."
        )
        raise Unfit("PINS_OVERLAP", keys.pin, touching, message, *remedies)
    if limit == solid:
        message = f"Pins of {diameter:g} mm reach the middle of the wheel, as from {solid:.5g} mm."
        raise Unfit("UNDERCUT", keys.pin, solid, message, *remedies)

    def undercuts(eccentricity: Floats) -> bool:
        return (
            replace(gear, eccentricity=float(eccentricity)).undercutting_pin_radius < diameter / 2
        )

    gentler = float(bisect(undercuts, gear.eccentricity, 0.0, steps=20))
    if gentler > 0.02:
        remedies.append({"eccentricity": below(0.95 * gentler)})
    message = f"Pins of {diameter:g} mm undercut the lobes; that starts at {limit:.5g} mm."
    raise Unfit("UNDERCUT", keys.pin, limit, message, *remedies)


def flank_surface(
    gear: PinGear, bottom: float, top: float, wall: float, holes: Sequence[Arc] = ()
) -> Surface:
    """The lobed edge of a part that is solid for `wall` behind its roots, but for round `holes`."""

    def covers(points: Floats) -> Mask:
        flat = plane(points)
        zone = gear.side * (gear.root_radius - np.abs(flat)) < wall / 2
        for hole in holes:
            zone &= np.abs(flat - hole.centre) > hole.radius + _HOLE_MARGIN
        return np.logical_and(zone, _between(points, bottom, top))

    def tuning() -> list[Datum]:
        if not gear.relief:
            return []
        return [
            Datum("Tuned flank: equidistant", gear.equidistant),
            Datum("Tuned flank: shift", gear.shift),
            Datum("Tuned flank: relief, root to tip", ", ".join(f"{x:g}" for x in gear.relief)),
        ]

    return Surface("flank", covers, lambda points: gear.flank_error(plane(points)), tuning)


def pin_surface(gear: PinGear, pins: PinSide, bottom: float, top: float) -> Surface:
    """Integral pins or sockets, as far round as the contact forces point."""
    pitch, facing = math.tau / gear.pins, -1 if pins.held else 1
    radius = gear.pin_radius + pins.allowance / 2
    spread = min(math.asin(gear.path.shortening), math.radians(40))
    reach = min(1.5 * radius, 0.98 * gear.touching_pin_radius)

    def from_pin(points: Floats) -> np.ndarray:
        flat = plane(points)
        return np.asarray(flat * cis(-pitch * np.round(np.angle(flat) / pitch)) - gear.radius)

    def covers(points: Floats) -> Mask:
        spoke = -facing * gear.side * from_pin(points)
        near = np.abs(spoke) < max(reach if facing > 0 else 0, radius + 0.04)
        if facing > 0:  # a screw may stand within a thick pin, but a wall behind its surface
            near &= np.abs(spoke) > radius - 0.45
        faces = np.abs(np.angle(spoke)) < spread
        return np.asarray(near & faces & _between(points, bottom, top))

    name = "pins" if facing > 0 else "sockets"
    return Surface(name, covers, lambda points: np.abs(np.abs(from_pin(points)) - radius))


def _between(points: Floats, bottom: float, top: float) -> Mask:
    return (points[:, 2] > bottom + 1e-3) & (points[:, 2] < top - 1e-3)


def mesh_contact(
    gear: PinGear, name: str, wheel: Leaf, pins: Sequence[Leaf], integral: bool
) -> Contact:
    """Return the claim that the pins stay in touch with the wheel.

    With a tooth difference of 1 every pin touches; else those short of a point or a cut.
    """
    share = 1.0 if gear.difference == 1 and not gear.trimmed else 0.9 * gear.last_phase / math.pi
    return Contact(
        name,
        wheel,
        tuple(pins),
        gear.pin_radius,
        gap=gear.widest_gap,
        least=max(1, math.floor(share * gear.pins)),
        clearance=_CLAIMED_GAP * gear.least_gap,
        spots=pattern(gear.pins, 2 * gear.radius) if integral else (0j,),
        budgeted="lobes",
    )
