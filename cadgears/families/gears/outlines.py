"""The gears' outlines without bores or holes, each in its part's own frame."""

import math

from cadgears.families.gears.profiles import pair_of
from cadgears.families.gears.rims import plan_rim
from cadgears.families.gears.spec import PairSpec
from cadgears.geometry.lantern import LanternPinion, LanternWheelTeeth
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.outline import JOINT, Line, Loop, Segment, circle


def first_lobe_angle(teeth: Lobes) -> float:
    """Return the angle of the first lobe in its part. A lantern's wheel has a tooth space on +X."""
    return math.pi / teeth.count if isinstance(teeth, LanternWheelTeeth) else 0.0


def first_tooth(rack: Lobes) -> complex:
    """Return the middle of the first tooth of a rack, on its pitch line."""
    return -0.5j * (rack.count - 1) * rack.pitch


def rack_outline(rack: Lobes, back: float) -> Loop:
    """Return a rack that is centred on X, with `back` mm of rim behind its roots.

    It ends halfway along a root, so that racks can be laid end to end.
    """
    floor, end = rack.heights[0], 0.5j * rack.count * rack.pitch
    segments: list[Segment] = []
    at = floor - end
    for k in range(rack.count):
        tooth = [s.placed(1, first_tooth(rack) + 1j * k * rack.pitch) for s in rack.one_lobe]
        segments += [Line(at, tooth[0].start), *tooth]
        at = tooth[-1].end
    corners = [at, floor + end, floor - back + end, floor - back - end, floor - end]
    segments += map(Line, corners, corners[1:])
    # Round roots leave no flat between the teeth.
    return Loop(tuple(s for s in segments if abs(s.end - s.start) > JOINT / 10))


def bare_outlines(spec: PairSpec) -> tuple[list[Loop], Loop]:
    """Return the pinion's outline, or its pins, and the wheel's. Neither needs room for a bore."""
    pair = pair_of(spec.teeth)
    pinion, wheel = pair.pinion, pair.wheel
    if isinstance(pinion, LanternPinion):
        pinion_loops = [circle(2 * pinion.radius, at) for at in pinion.centres]
    else:
        pinion_loops = [pinion.outline]
    if wheel.straight:
        return pinion_loops, rack_outline(wheel, plan_rim(spec.rim, wheel, spec.process).width)
    return pinion_loops, wheel.outline.placed(first_lobe_angle(wheel))
