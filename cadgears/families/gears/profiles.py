"""Works out the tooth profiles for each kind of pair, or raises the reason why they cannot mesh."""

import dataclasses
import math
from collections.abc import Callable, Iterable
from functools import lru_cache, partial

import numpy as np

from cadgears.catalog.fasteners import dowel_diameters
from cadgears.core.findings import Changes, Unfit, above, below
from cadgears.families.gears.arches import arched_pair
from cadgears.families.gears.spec import TeethSpec
from cadgears.geometry.lantern import LanternPinion, LanternWheelTeeth
from cadgears.geometry.numeric import bisect
from cadgears.geometry.ogive import FEWEST_LEAVES
from cadgears.geometry.teeth import Flank, Teeth, contact_ratio, toothed
from cadgears.stages.teeth.clock import clock_pair
from cadgears.stages.teeth.pair import Pair
from cadgears.stages.teeth.roots import TIP_ROOM, with_roots

_NARROWEST_LAND = 0.02
"""Modules; the narrowest tip or root; below this the flanks are taken to cross. A judgement."""
_LEAST_LANTERN_RATIO = 0.7
"""Below this contact ratio the pins lose the wheel between teeth. A judgement."""
_MOST_LEAVES = 8
"""If cycloidal teeth fail on a pinion with up to this many teeth, the fix is the clock form."""
_USUAL_LANTERN_RATIO = 1.05
"""The contact ratio that a lantern wheel's addendum aims for: just over 1, so that a pin is always
in contact."""
_LANTERN_PIN = 1.5
"""The usual diameter of a lantern's pins, in modules: a little under half the pitch."""
_BOTTOM_CLEARANCE = 1 / 4
"""Modules; the usual room between a tip and the mate's root, as for involute teeth in ISO 53."""
_ADDENDA = (1, 0.9, 0.8, 0.7, 0.6, 1.1, 1.2, 1.3, 1.4)
"""Modules; the addenda that are tried in turn: the usual one, then shorter, then taller."""
_RING_EXTRA_TEETH = (1, 8, 16)
"""How many more teeth than its pinion a fix gives a ring, in the order tried."""
_LEAST_PIN_GAP = 1 / 10
"""Modules; the least gap between the holes of neighbouring pins. A judgement."""
_THINNEST_PIN = 0.11
"""mm; the thinnest pin that a fix offers, just over the least that `pin_diameter` takes."""
_LEAST_RELIEF = 0.01
"""mm; the least by which a tooth space is deeper than the pin's seat. A judgement."""
_TOOTH_OVER_SEAT = 1.05
"""The least ratio of half a pitch, at the sunk seats' centres, to a seat's radius. It leaves some
tooth between two seats."""
_MOST_OVERLAP = 1 / 100
"""Modules; a pin may seem to overlap a tooth by this much, from sampling the profiles."""
_STEPS_IN_MODULE = 20
"""A lantern wheel's addendum is chosen in steps of the module divided by this. Its tips are kept at
least one step wide."""
_USUAL_STEPS = 25
"""The usual addendum of a lantern's wheel, in steps of 1/20 module: 1.25 modules."""
_FEWEST_STEPS = 5
"""The least addendum of a lantern's wheel, in steps of 1/20 module, even if the tips are then
narrower than a step."""


@lru_cache(maxsize=64)
def pair_of(spec: TeethSpec) -> Pair:
    """Return the tooth profiles of the pinion and its mate, or raise `Unfit`."""
    if spec.is_internal and spec.wheel_teeth <= spec.pinion_teeth:
        message = "A ring needs more teeth than its pinion."
        counts = (spec.pinion_teeth + more for more in _RING_EXTRA_TEETH)
        remedies = ({"wheel_teeth": count} for count in counts)
        raise Unfit("RING_TOO_SMALL", "wheel_teeth", spec.pinion_teeth + 1, message, *remedies)
    if spec.kind == "lantern":
        return _lantern_pair(spec)
    if spec.kind == "full_arc":
        return arched_pair(spec)
    pair = _clock_pair(spec) if spec.kind == "clock" else _toothed_pair(spec)
    # A clock pinion has heights of its own, so `dedendum` does not apply to it.
    with_dedendum = [pair.wheel] if pair.is_clock else [pair.wheel, pair.toothed_pinion]
    return with_roots([pair], spec.roots, depth_given=with_dedendum if spec.dedendum else ())[0]


def _clock_pair(spec: TeethSpec) -> Pair:
    return clock_pair(
        spec.pinion_teeth,
        spec.wheel_teeth,
        spec.module,
        clearance=spec.process.clearance,
        thinning=spec.thinning,
        addendum=spec.addendum,
        dedendum=spec.dedendum,
    )


def _first_that_fits(make: Callable[[float], Pair], sizes: Iterable[float]) -> Pair:
    """Return `make(size)` for the first size that fits, or raise the first size's `Unfit`."""
    faults = []
    for size in sizes:
        try:
            return make(size)
        except Unfit as fault:
            faults.append(fault)
    raise faults[0]


def _require_sound(teeth: Teeth, whose: str) -> None:
    """Raise `Unfit` unless the flanks can be drawn to their full height without crossing."""
    if not teeth.reached:
        message = (
            f"The rolling circles cannot draw the {whose} flanks to their full height, "
            "or its roots reach its centre."
        )
        raise Unfit("FLANKS_UNREACHED", "addendum", None, message)
    gap, lobe = teeth.least_widths
    if min(gap, lobe) < _NARROWEST_LAND * teeth.module:
        part = "teeth" if (lobe < gap) != teeth.ring else "tooth spaces"
        message = f"The flanks of the {whose} {part} cross."
        raise Unfit("FLANKS_CROSS", "addendum", None, message)


def _rolling_radii(spec: TeethSpec) -> tuple[float, float]:
    """Return the radii of the circles that roll outside and inside the pinion's pitch circle.

    Those that are not given make the flanks radial, as far as a ring leaves room for that.
    """
    pinion, wheel = (spec.module * count / 2 for count in (spec.pinion_teeth, spec.wheel_teeth))
    given = spec.outer_rolling_diameter, spec.inner_rolling_diameter
    usual = (wheel if spec.kind in ("external", "full_arc") else pinion) / 2, pinion / 2
    if spec.kind == "internal":
        room = wheel - pinion - sum(size / 2 for size in given if size)
        if room > 0 and None in given:
            usual = (min(pinion / 2, room / given.count(None)),) * 2
    outside, inside = (size / 2 if size else own for size, own in zip(given, usual, strict=True))
    if spec.kind == "internal" and outside + inside > (wheel - pinion) * (1 + 1e-12):
        # A circle that is left out shrinks to whatever room the given one leaves.
        needed = sum(size for size in given if size) / spec.module
        count = spec.pinion_teeth + math.ceil(needed + (1e-9 if None in given else -1e-9))
        message = (
            "The teeth collide away from the pitch point, since the two rolling radii add up to "
            f"more than the centre distance of {wheel - pinion:g} mm."
        )
        raise Unfit("TEETH_COLLIDE", "wheel_teeth", count, message, {"wheel_teeth": count})
    return outside, inside


def _toothed_pair(spec: TeethSpec) -> Pair:
    """Return a pinion with its wheel, ring or rack, or raise `Unfit`."""
    module, ring, clearance = spec.module, spec.kind == "internal", spec.process.clearance
    outside, inside = _rolling_radii(spec)
    thinning = spec.thinning

    def make(addendum: float) -> Pair:
        """Return the pair with this addendum in mm, or raise `Unfit`."""
        under_tips = max(_BOTTOM_CLEARANCE * module, clearance + TIP_ROOM * module)
        dedendum = spec.dedendum or addendum + under_tips
        if dedendum < addendum + clearance - 1e-12:
            limit, message = addendum + clearance, "The tips come too near the mate's roots."
            raise Unfit("TIPS_HIT_ROOTS", "dedendum", limit, message, {"dedendum": above(limit)})
        tooth = partial(toothed, addendum=addendum, dedendum=dedendum, thinning=thinning)
        pinion = tooth(spec.pinion_teeth, module, outside, inside)
        wheel = tooth(
            spec.wheel_teeth,
            module,
            *((outside, inside) if ring else (inside, outside)),
            ring=ring,
            straight=spec.kind == "rack",
            clearance=clearance,
        )
        _require_sound(pinion, "pinion's")
        _require_sound(wheel, "wheel's")
        ratio = contact_ratio(pinion, wheel, ring)
        if ratio < 1:
            message = (
                f"The contact ratio is {ratio:.3f}: one pair of teeth leaves the mesh before the "
                "next has entered it, so the pinion cannot drive steadily."
            )
            raise Unfit("CANNOT_DRIVE", "addendum", None, message)
        return Pair(
            pinion,
            wheel,
            ring=ring,
            clearance=clearance,
            thinning=2 * thinning,
            contact_ratio=ratio,
        )

    try:
        return _first_that_fits(make, [spec.addendum or share * module for share in _ADDENDA])
    except Unfit as unfit:
        is_clock_size = (
            spec.kind == "external" and FEWEST_LEAVES <= spec.pinion_teeth <= _MOST_LEAVES
        )
        if not (is_clock_size and unfit.field == "addendum"):
            raise
        message = f'{unfit.message} For a pinion of so few teeth, there is kind = "clock".'
        raise Unfit(unfit.code, unfit.field, None, message, {"kind": "clock"}) from None


def _lantern_pins(spec: TeethSpec) -> LanternPinion:
    """Return the pins of a lantern pinion, or raise `Unfit` if they leave no gaps."""
    module = spec.module
    diameter = _LANTERN_PIN * module
    if spec.pin_style == "dowel":
        stock = [size for size in dowel_diameters() if module <= size <= diameter]
        diameter = max(stock, default=diameter)
    diameter = spec.pin_diameter or diameter
    pins = LanternPinion(spec.pinion_teeth, module * spec.pinion_teeth / 2, diameter / 2)
    room = 2 * pins.pitch_radius * math.sin(math.pi / pins.count)
    room -= max(spec.process.press_allowance, 0) + _LEAST_PIN_GAP * module
    if diameter >= room:
        remedies: list[Changes] = [
            {"pin_diameter": None},
            {"pin_diameter": below(max(room / 2, _THINNEST_PIN))},
        ]
        raise Unfit("PINS_OVERLAP", "pin_diameter", room, "The pins leave no gaps.", *remedies)
    return pins


def _lantern_pair(spec: TeethSpec) -> Pair:
    """Return a pinion of pins and its wheel, or raise `Unfit`.

    Each tooth space of the wheel is a round *seat* for a pin, sunk by a *relief*.
    """
    module, process, thinning = spec.module, spec.process, spec.thinning
    pins = _lantern_pins(spec)
    seat = pins.radius + process.clearance
    relief = (spec.dedendum or seat + _BOTTOM_CLEARANCE * module) - seat
    if relief < _LEAST_RELIEF:
        limit = seat + _LEAST_RELIEF
        message = "The pins come too near the floors of their seats."
        raise Unfit("TIPS_HIT_ROOTS", "dedendum", limit, message, {"dedendum": above(limit)})

    # The wheel's flank is the epicycloid that a pin's centre draws, offset by the seat's radius.
    width = math.pi * module - thinning
    wheel = Teeth(
        spec.wheel_teeth,
        module,
        outside=pins.pitch_radius,
        inside=0,
        above=None,
        below=None,
        width=width,
        offset=-seat,
    )
    flank = dataclasses.replace(wheel.upper, offset=-pins.radius)
    addendum = spec.addendum or _lantern_addendum(wheel, flank, pins)
    wheel = dataclasses.replace(wheel, above=addendum)
    if not wheel.reached or wheel.least_widths[1] < _NARROWEST_LAND * module:
        raise Unfit("FLANKS_CROSS", "addendum", None, "The flanks of the wheel's teeth cross.")
    half_pitch = (wheel.pitch_radius - relief) * math.sin(width / 2 / wheel.pitch_radius)
    if half_pitch < _TOOTH_OVER_SEAT * seat:
        raise Unfit("FLANKS_CROSS", "dedendum", None, "The seats cut the wheel's teeth off.")
    ratio = (flank.roll(addendum) - flank.turning) * pins.count / math.tau
    if ratio < _LEAST_LANTERN_RATIO:
        message = f"The contact ratio is {ratio:.3f}: the pins lose the wheel between teeth."
        raise Unfit("CANNOT_DRIVE", "pinion_teeth", None, message)
    seated = LanternWheelTeeth(**dataclasses.asdict(wheel), relief=relief)
    pair = Pair(pins, seated, clearance=process.clearance, thinning=thinning, contact_ratio=ratio)
    # Turn the pair through one tooth. A negative free turn means that a pin overlaps the wheel.
    turns = [pair.free_turn(q).forward for q in np.linspace(0, pair.period, 12, endpoint=False)]
    if min(turns) * pins.pitch_radius < -_MOST_OVERLAP * module or addendum >= pins.pitch_radius:
        raise Unfit("TEETH_COLLIDE", "addendum", None, "The wheel's tips hit the pinion.")
    return pair


def _lantern_addendum(wheel: Teeth, flank: Flank, pins: LanternPinion) -> float:
    """Return the addendum of a lantern's wheel, in mm.

    It is the usual one, raised if the contact ratio needs more, and cut short before the tips come
    to a point.
    """
    step = wheel.module / _STEPS_IN_MODULE
    enough = flank.height(
        min(flank.turning + _USUAL_LANTERN_RATIO * math.tau / pins.count, math.pi)
    )
    pointed = bisect(
        lambda roll: wheel.upper.along(roll) - step / 2, wheel.upper.turning, math.pi, steps=24
    )
    tallest = wheel.upper.height(float(pointed))
    steps = min(max(math.ceil(enough / step), _USUAL_STEPS), math.floor(tallest / step))
    return step * max(steps, _FEWEST_STEPS)
