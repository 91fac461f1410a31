"""Works out every size of a pair of gears: teeth, bores, hubs, rim and casing."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from cadgears.catalog.fasteners import Dowel, dowel
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.families.gears.arches import timing_pair
from cadgears.families.gears.casing import BlowerCasing, plan_casing
from cadgears.families.gears.hubs import Hub, plan_hub
from cadgears.families.gears.profiles import pair_of
from cadgears.families.gears.rims import GearRim, plan_rim
from cadgears.families.gears.spec import HubSpec, PairSpec
from cadgears.geometry.lantern import LanternPinion
from cadgears.geometry.teeth import Teeth
from cadgears.hardware.allowance_checks import check_press_fits
from cadgears.stages.teeth.pair import Pair

_SHAFT_OVER_ROOT = 0.7
"""A gear's usual shaft diameter over its root radius: about a third of the root circle. A
judgement."""
_TIMING_THICKNESS = 3
"""Modules; the usual thickness of the timing gears. A judgement."""
_MOST_BLOWER_LOBES = 4
"""Two equal rotors with up to this many lobes get a casing by default. Roots blowers have two to
four."""


@dataclass(frozen=True)
class Shrouds:
    """The two discs that hold a lantern's pins. `dowel` is the pin's size, if it is of steel."""

    radius: float
    thickness: float
    dowel: Dowel | None


@dataclass(frozen=True)
class Layout:
    """Every solved size of a pair, in mm.

    `stroke` is how many pitches a rack travels and stays fully in mesh. `timing` is the pair
    of gears that keeps two rotors in phase.
    """

    pair: Pair
    process: Process
    thickness: float
    pinion_hub: Hub
    wheel_hub: Hub
    rim: GearRim | None = None
    stroke: int = 0
    shrouds: Shrouds | None = None
    timing: Pair | None = None
    casing: BlowerCasing | None = None

    @property
    def driving(self) -> Pair:
        """The pair that passes the torque on."""
        return self.timing or self.pair

    @property
    def timing_thickness(self) -> float:
        assert self.timing
        wanted = math.ceil(min(_TIMING_THICKNESS * self.timing.wheel.module, self.thickness))
        return max(wanted, 2 * self.process.wall)


@lru_cache(maxsize=64)
def lay_out(spec: PairSpec) -> Layout:
    """Return every size of the pair, or raise `Unfit`."""
    pair, process, thickness = pair_of(spec.teeth), spec.process, spec.thickness
    if isinstance(pair.pinion, LanternPinion):
        return _lantern(spec, pair, pair.pinion)
    timing = None if pair.drives else timing_pair(spec.teeth, pair)

    def hub(asked: HubSpec, root: float, wanted: float) -> Hub:
        # A small clock pinion is cut on its arbor, so it gets a bore only with a full wall.
        needs_full_wall = pair.is_clock and asked == HubSpec(asked.gear)
        room = root - (process.wall - process.thin_wall if needs_full_wall else 0)
        return plan_hub(asked, process, room=room, outside=root, wanted=wanted, keyed=bool(timing))

    # A rotor and its timing gear share a shaft, so the smaller root radius limits the bore.
    root = min(each.pinion.radii[0] for each in (pair, timing or pair))
    pinion_hub = hub(spec.pinion_hub, root, _SHAFT_OVER_ROOT * root)
    if pair.ring or pair.wheel.straight:
        rim = plan_rim(spec.rim, pair.wheel, process)
        stroke = _stroke(pair) if pair.wheel.straight else 0
        return Layout(pair, process, thickness, pinion_hub, Hub(process), rim=rim, stroke=stroke)
    room = min(each.wheel.radii[0] for each in (pair, timing or pair))
    wheel_hub = hub(spec.wheel_hub, room, _wheel_shaft(pair, _SHAFT_OVER_ROOT * root, room))
    casing = None
    if timing and _is_blower(pair, spec.casing):
        check_press_fits(process, "seat_allowance", "press_allowance")
        casing = plan_casing(pair, process, thickness, (pinion_hub.shaft, wheel_hub.shaft))
    return Layout(pair, process, thickness, pinion_hub, wheel_hub, timing=timing, casing=casing)


def _is_blower(rotors: Pair, asked: bool | None) -> bool:
    """Say whether the rotors get a casing, or raise `Unfit` if one is asked for and cannot be."""
    wheel = rotors.wheel
    assert isinstance(wheel, Teeth)
    alike = rotors.pinion.count == wheel.count and min(wheel.outside, wheel.inside) > 0
    if asked and not alike:
        message = "A blower needs two rotors with as many lobes, of both kinds of arch."
        raise Unfit("NO_BLOWER", "casing", None, message, {"casing": None})
    return alike and wheel.count <= _MOST_BLOWER_LOBES if asked is None else asked


def _wheel_shaft(pair: Pair, pinion_shaft: float, root: float) -> float:
    """Return the wheel's shaft diameter, which grows with the cube root of its torque."""
    return float(
        min(
            pinion_shaft * (pair.wheel.count / pair.pinion.count) ** (1 / 3),
            _SHAFT_OVER_ROOT * root,
        )
    )


def _lantern(spec: PairSpec, pair: Pair, pins: LanternPinion) -> Layout:
    """Return the layout of a lantern pinion and its wheel."""
    process, tips = spec.process, pair.wheel.heights[1]
    check_press_fits(process, "press_allowance")
    thickness = max(process.wall, 2 * pins.radius)
    steel = None
    if spec.teeth.pin_style == "dowel":
        between = spec.thickness + 2 * process.gap
        # The shrouds may grow to twice their thickness, to suit a stock length of dowel.
        steel = dowel(2 * pins.radius, between + 2 * thickness, between + 4 * thickness)
        thickness = (steel.length - between) / 2
    shrouds = Shrouds(pins.radii[1] + process.press_allowance / 2 + process.wall, thickness, steel)
    # The wheel's tips must clear the pinion's shaft, and the shrouds the wheel's shaft and hub.
    inside_pins = pins.radii[0] - max(process.press_allowance, 0) / 2
    room = min(inside_pins, pins.pitch_radius - tips - process.gap + process.thin_wall)
    pinion_hub = plan_hub(
        spec.pinion_hub,
        process,
        room=room,
        outside=inside_pins,
        wanted=_SHAFT_OVER_ROOT * pins.radii[0],
    )
    wheel_room = min(pair.wheel.radii[0], pair.centre - shrouds.radius - process.gap)
    wanted = _wheel_shaft(pair, _SHAFT_OVER_ROOT * pins.radii[0], wheel_room)
    wheel_hub = plan_hub(
        spec.wheel_hub, process, room=wheel_room, outside=wheel_room, wanted=wanted
    )
    wheel_hub = replace(wheel_hub, seat_radius=pair.wheel.radii[0])
    return Layout(pair, process, spec.thickness, pinion_hub, wheel_hub, shrouds=shrouds)


def _stroke(pair: Pair) -> int:
    """Return how many pitches a rack can travel in full mesh, or raise `Unfit`."""
    rack, pinion = pair.wheel, pair.pinion
    assert isinstance(pinion, Teeth)
    assert isinstance(rack, Teeth)
    # The arcs of approach and recess set how many teeth at the ends cannot be travelled over.
    arcs = (teeth.outside * teeth.upper.roll(teeth.heights[1]) for teeth in (pinion, rack))
    spare = math.ceil(2 * max(arcs) / rack.pitch + 0.5)
    if rack.count <= spare:
        message, count = "The rack is too short to move by one tooth in full mesh.", spare + 1
        raise Unfit("RACK_TOO_SHORT", "wheel_teeth", count, message, {"wheel_teeth": count})
    return rack.count - spare
