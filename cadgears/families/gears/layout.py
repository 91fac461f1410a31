"""All the sizes of a pair, worked out to fit."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from cadgears.catalog.fasteners import Dowel, ScrewSize, dowel, screw_sizes
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit, above
from cadgears.families.gears.arches import timing_pair
from cadgears.families.gears.casing import BlowerCasing, casing_for
from cadgears.families.gears.hubs import Hub, hub_of
from cadgears.families.gears.profiles import pair_of
from cadgears.families.gears.spec import HubSpec, PairSpec, RimSpec
from cadgears.geometry.lantern import LanternPinion
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.outline import pattern
from cadgears.geometry.teeth import Teeth
from cadgears.hardware.allowance_checks import check_press_fits
from cadgears.stages.teeth.pair import Pair

_SHAFT_OVER_ROOT = 0.7
"""A gear's usual shaft diameter over its root radius: about a third of the root circle. A
judgement."""


@dataclass(frozen=True)
class GearRim:
    """The solid band behind the teeth of a ring or rack, with its screw holes."""

    width: float
    screw: ScrewSize
    holes: tuple[complex, ...]


@dataclass(frozen=True)
class Shrouds:
    """The two discs that hold a lantern's pins."""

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
        wanted = math.ceil(min(3 * self.timing.wheel.module, self.thickness))
        return max(wanted, 2 * self.process.wall)


@lru_cache(maxsize=64)
def lay_out(spec: PairSpec) -> Layout:
    """Return the layout, or raise `Unfit`."""
    pair, process, thickness = pair_of(spec.teeth), spec.process, spec.thickness
    if isinstance(pair.pinion, LanternPinion):
        return _lantern(spec, pair, pair.pinion)
    timing = None if pair.drives else timing_pair(spec.teeth, pair)

    def hub(asked: HubSpec, root: float, wanted: float) -> Hub:
        # A small clock pinion is cut on its arbor, so it gets a bore only with a full wall.
        unasked = asked == HubSpec(asked.gear, None, None, None, None, None)
        room = root - (process.wall - process.thin_wall) * (pair.is_clock and unasked)
        return hub_of(asked, process, room=room, outside=root, wanted=wanted, keyed=bool(timing))

    root = min(each.pinion.radii[0] for each in (pair, timing or pair))
    first = hub(spec.pinion_hub, root, _SHAFT_OVER_ROOT * root)
    if pair.ring or pair.wheel.straight:
        rim = rim_of(spec.rim, pair.wheel, process)
        stroke = _stroke(pair) if pair.wheel.straight else 0
        return Layout(pair, process, thickness, first, Hub(process), rim, stroke)
    room = min(each.wheel.radii[0] for each in (pair, timing or pair))
    second = hub(spec.wheel_hub, room, _wheel_shaft(pair, _SHAFT_OVER_ROOT * root, room))
    casing = None
    if timing and _is_blower(pair, spec.casing):
        check_press_fits(process, "seat_allowance", "press_allowance")
        casing = casing_for(pair, process, thickness, (first.shaft, second.shaft))
    return Layout(pair, process, thickness, first, second, timing=timing, casing=casing)


def _is_blower(rotors: Pair, asked: bool | None) -> bool:
    wheel = rotors.wheel
    assert isinstance(wheel, Teeth)
    alike = rotors.pinion.count == wheel.count and min(wheel.outside, wheel.inside) > 0
    if asked and not alike:
        message = "A blower needs two rotors with as many lobes, of both kinds of arch."
        raise Unfit("NO_BLOWER", "casing", None, message, {"casing": None})
    return alike and wheel.count <= 4 if asked is None else asked


def _wheel_shaft(pair: Pair, pinion_shaft: float, root: float) -> float:
    """Return the wheel's shaft diameter, which grows with the cube root of its torque."""
    return float(
        min(
            pinion_shaft * (pair.wheel.count / pair.pinion.count) ** (1 / 3),
            _SHAFT_OVER_ROOT * root,
        )
    )


def _lantern(spec: PairSpec, pair: Pair, pins: LanternPinion) -> Layout:
    process, tips = spec.process, pair.wheel.heights[1]
    check_press_fits(process, "press_allowance")
    thickness, steel = max(process.wall, 2 * pins.radius), None
    if spec.teeth.pin_style == "dowel":
        between = spec.thickness + 2 * process.gap
        steel = dowel(2 * pins.radius, between + 2 * thickness, between + 4 * thickness)
        thickness = (steel.length - between) / 2
    shrouds = Shrouds(pins.radii[1] + process.press_allowance / 2 + process.wall, thickness, steel)
    # The wheel's tips pass the pinion's shaft, and the shrouds pass the wheel's.
    holes = pins.radii[0] - max(process.press_allowance, 0) / 2
    room = min(holes, pins.pitch_radius - tips - process.gap + process.thin_wall)
    first = hub_of(
        spec.pinion_hub, process, room=room, outside=holes, wanted=_SHAFT_OVER_ROOT * pins.radii[0]
    )
    beside = min(pair.wheel.radii[0], pair.centre - shrouds.radius - process.gap)
    wanted = _wheel_shaft(pair, _SHAFT_OVER_ROOT * pins.radii[0], beside)
    second = hub_of(spec.wheel_hub, process, room=beside, outside=beside, wanted=wanted)
    second = replace(second, seat_radius=pair.wheel.radii[0])
    return Layout(pair, process, spec.thickness, first, second, shrouds=shrouds)


def _stroke(pair: Pair) -> int:
    rack, pinion = pair.wheel, pair.pinion
    assert isinstance(pinion, Teeth)
    assert isinstance(rack, Teeth)
    arcs = (teeth.outside * teeth.upper.roll(teeth.heights[1]) for teeth in (pinion, rack))
    spare = math.ceil(2 * max(arcs) / rack.pitch + 0.5)
    if rack.count <= spare:
        message, count = "The rack is too short to move by one tooth in full mesh.", spare + 1
        raise Unfit("RACK_TOO_SHORT", "wheel_teeth", count, message, {"wheel_teeth": count})
    return rack.count - spare


def rim_of(spec: RimSpec, wheel: Lobes, process: Process) -> GearRim:
    """Return the rim of a ring or rack. It has no holes, unless asked, if it is too narrow."""
    size = max(
        3 if wheel.module >= 1 else 2, min(1.5 * wheel.module, wheel.count * wheel.module / 24)
    )
    name = [name for name, screw in screw_sizes().items() if screw.diameter <= size][-1]
    screw = screw_sizes()[spec.screw or name]
    least = screw.clearance_hole + 2 * process.thin_wall
    usual = max(2 * wheel.module, process.wall)
    if spec.holes != 0:
        usual = max(usual, math.ceil(max(screw.head + 1, screw.clearance_hole + 2 * process.wall)))
    width = spec.width or usual
    radius = wheel.radii[1] + width / 2
    run = wheel.count * wheel.pitch if wheel.straight else math.tau * radius
    most = math.floor(run / (1.1 * max(least, screw.head)))
    count = spec.holes
    if count is None:
        count = max(2, round(run / 50)) if wheel.straight else max(4, 2 * round(run / 100))
        count = min(count, most, 24) if width >= least else 0
    if count and width < least:
        message = f"The rim is too narrow for {screw.name} holes."
        raise Unfit("RIM_TOO_NARROW", "rim", least, message, {"rim": above(least)})
    if count > most:
        message = "The mounting holes run into each other."
        raise Unfit("TOO_MANY_HOLES", "mounting_holes", most, message, {"mounting_holes": most})
    if not wheel.straight:
        return GearRim(width, screw, pattern(count, 2 * radius))
    middle = wheel.heights[0] - width / 2
    places = (complex(middle, run * ((k + 0.5) / count - 0.5)) for k in range(count))
    return GearRim(width, screw, tuple(places))
