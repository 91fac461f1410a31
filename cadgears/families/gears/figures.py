"""The sizes and other figures of a pair of gears."""

import math

from cadgears.core.findings import Unfit
from cadgears.core.results import Quantity
from cadgears.families.gears.layout import Layout, lay_out
from cadgears.families.gears.profiles import pair_of
from cadgears.families.gears.spec import PairSpec
from cadgears.geometry.lantern import LanternPinion
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.teeth import Teeth
from cadgears.stages.teeth.clock import action_of
from cadgears.stages.teeth.pair import Pair


def figures(spec: PairSpec) -> dict[str, Quantity]:
    """Return the pair's figures. If it cannot work, return those that still have a meaning."""
    found = {"pinion_pitch_diameter": Quantity(spec.teeth.module * spec.teeth.pinion_teeth, "mm")}
    try:
        found |= _of_profiles(pair_of(spec.teeth))
        layout = lay_out(spec)
    except Unfit:
        return found
    pair, wheel, casing = layout.pair, layout.pair.wheel, layout.casing
    found["pinion_bore"] = Quantity(layout.pinion_hub.shaft, "mm")
    if wheel.straight:
        found |= {
            "length": Quantity(wheel.count * wheel.pitch, "mm"),
            "stroke": Quantity(layout.stroke * wheel.pitch, "mm"),
        }
    elif layout.rim:
        found["outer_diameter"] = Quantity(2 * (wheel.radii[1] + layout.rim.width), "mm")
        if layout.rim.holes:
            found["mounting_circle_diameter"] = Quantity(2 * abs(layout.rim.holes[0]), "mm")
    else:
        found["wheel_bore"] = Quantity(layout.wheel_hub.shaft, "mm")
        found["outer_diameter"] = Quantity(2 * max(wheel.radii[1], pair.pinion.radii[1]), "mm")
    if layout.timing:
        found |= _of_drive(layout.timing) | {
            "timing_module": Quantity(layout.timing.wheel.module, "mm")
        }
    if casing:
        found["outer_diameter"] = Quantity(pair.centre + 2 * casing.radius, "mm")
        found |= {
            "displacement": Quantity(displacement(layout), "cm3"),
            "port_diameter": Quantity(casing.port, "mm"),
        }
    return found


def displacement(layout: Layout) -> float:
    """Return the volume that a blower delivers in one turn, in cm3."""
    rotors = (each for each in (layout.pair.pinion, layout.pair.wheel) if isinstance(each, Teeth))
    swept = sum(math.pi * rotor.radii[1] ** 2 - rotor.outline.area() for rotor in rotors)
    return swept * layout.thickness / 1000


def _of_profiles(pair: Pair) -> dict[str, Quantity]:
    """Return the figures that need only the tooth profiles, and no bore, hub or rim."""
    pinion, wheel = pair.pinion, pair.wheel
    found = {
        "pinion_root_diameter": Quantity(2 * pinion.radii[0], "mm"),
        "pinion_tip_diameter": Quantity(2 * pinion.radii[1], "mm"),
    }
    if wheel.straight:
        found["travel_per_turn"] = Quantity(math.tau * pinion.pitch_radius, "mm")
    else:
        root, tip = wheel.radii[:: -1 if pair.ring else 1]
        found["wheel_pitch_diameter"] = Quantity(2 * wheel.pitch_radius, "mm")
        found |= {
            "wheel_root_diameter": Quantity(2 * root, "mm"),
            "wheel_tip_diameter": Quantity(2 * tip, "mm"),
        }
    found["centre_distance"] = Quantity(abs(pair.centre), "mm")
    if isinstance(pinion, LanternPinion):
        found["pin_diameter"] = Quantity(2 * pinion.radius, "mm")
    elif isinstance(pinion, Teeth):
        found["outer_rolling_diameter"] = Quantity(2 * pinion.outside, "mm")
        found["inner_rolling_diameter"] = Quantity(2 * pinion.inside, "mm")
    else:
        found |= _of_clock(pair)
    if pair.has_teeth:
        floor, crest = (pinion if isinstance(pinion, Teeth) else wheel).heights
        found |= {"addendum": Quantity(crest, "mm"), "dedendum": Quantity(-floor, "mm")}
    found["clearance"] = Quantity(pair.clearance, "mm")
    return found | (_of_drive(pair) if pair.drives else {})


def _of_clock(pair: Pair) -> dict[str, Quantity]:
    pinion, wheel, action = pair.toothed_pinion, pair.wheel, action_of(pair)
    return {
        "leaf_thickness": Quantity(pinion.tooth_thickness, "mm"),
        "tooth_thickness": Quantity(wheel.tooth_thickness, "mm"),
        "transmission_error": Quantity(math.degrees(action.transmission_error), "deg"),
        "speed_ripple": Quantity(100 * action.speed_ripple, "%"),
        "approach_angle": Quantity(math.degrees(action.approach_angle), "deg"),
    }


def _of_drive(pair: Pair) -> dict[str, Quantity]:
    """Return the figures of a pair that passes torque: contact ratio, fillets and backlash."""
    found = {"contact_ratio": Quantity(pair.contact_ratio)} if pair.contact_ratio else {}
    for name, gear in (("pinion", pair.pinion), ("wheel", pair.wheel)):
        if isinstance(gear, Lobes) and gear.fillet:
            found[f"{name}_root_radius"] = Quantity(gear.fillet.arc.radius, "mm")
    turn = math.degrees(pair.backlash)
    if not pair.wheel.straight:
        found["backlash"] = Quantity(turn * pair.pinion.count / pair.wheel.count, "deg")
    return found | {
        "pinion_backlash": Quantity(turn, "deg"),
        "backlash_length": Quantity(pair.backlash * pair.pinion.pitch_radius, "mm"),
    }
