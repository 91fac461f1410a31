"""The figures of a gerotor, in three groups, so that a design with an error still shows some."""

import math

from cadgears.core.results import Quantity
from cadgears.families.gerotor import profiles
from cadgears.families.gerotor.layout import Layout
from cadgears.geometry.pingear import PinGear


def of_any_mesh(gear: PinGear) -> dict[str, Quantity]:
    """Return the figures that hold even if the teeth cannot be drawn."""
    return {"outer_teeth": Quantity(gear.pins), "shortening": Quantity(gear.path.shortening)}


def of_sound_mesh(gear: PinGear, thickness: float, speed: float | None) -> dict[str, Quantity]:
    """Return the displacement, flow and ripple, which need valid teeth but no layout."""
    displacement = profiles.swept_area(gear) * thickness / 1000
    found = {"displacement": Quantity(displacement, "cm3")}
    if speed:
        found["flow"] = Quantity(displacement * speed / 1000, "L/min")
    return found | {"flow_ripple": Quantity(100 * profiles.ripple(gear), "%")}


def of_layout(layout: Layout) -> dict[str, Quantity]:
    """Return the sizes that need the whole layout."""
    rotors, gear, pump = layout.rotors, layout.rotors.gear, layout.pump
    lengths = {
        "outer_diameter": pump.diameter if pump else rotors.diameter,
        "length": pump.length if pump else rotors.thickness,
        "root_diameter": 2 * gear.root_radius,
        "tip_diameter": 2 * gear.tip_radius,
        "rotor_diameter": rotors.diameter,
        "bore": rotors.bore.diameter,
        "bore_over_flat": round(rotors.bore.over_flat, 9),
        "clearance": gear.clearance,
    }
    if pump:
        lengths |= {
            "shaft_diameter": pump.shaft.diameter,
            "port_diameter": pump.pipe_diameter,
            "mounting_circle_diameter": 2 * abs(pump.mounting_centres[0]),
            "end_float": round(pump.end_float, 9),
        }
    found = {name: Quantity(value, "mm") for name, value in lengths.items()}
    return found | {"backlash": Quantity(math.degrees(layout.backlash), "deg")}
