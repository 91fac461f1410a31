"""The sizes of a cycloidal drive."""

import math

from cadgears.core.results import Quantity
from cadgears.enclosures.interface import Enclosure
from cadgears.geometry.pingear import PinGear
from cadgears.hardware.bought import seat_diameter


def mesh_figures(gear: PinGear) -> dict[str, Quantity]:
    """Return the figures that a drive has even if it cannot work."""
    return {"lobes": Quantity(gear.lobes), "shortening": Quantity(gear.path.shortening)}


def drive_figures(layout: Enclosure) -> dict[str, Quantity]:
    """Return the figures of a drive that can be built."""
    stage = layout.stage
    gear, output, crank = stage.gear, stage.output, stage.crank
    found = mesh_figures(gear) | {
        "outer_diameter": Quantity(layout.diameter, "mm"),
        "width": Quantity(layout.width, "mm"),
        "length": Quantity(layout.length, "mm"),
        "root_diameter": Quantity(2 * gear.root_radius, "mm"),
        "tip_diameter": Quantity(2 * gear.tip_radius, "mm"),
        "clearance": Quantity(gear.clearance, "mm"),
        "mesh_backlash": Quantity(math.degrees(stage.motion.backlash()), "deg"),
        "backlash": Quantity(math.degrees(layout.backlash), "deg"),
        "end_float": Quantity(layout.end_float, "mm"),
        "output_pins": Quantity(output.count),
        "output_pin_diameter": Quantity(output.diameter, "mm"),
        "output_circle_diameter": Quantity(2 * output.radius, "mm"),
        "output_hole_diameter": Quantity(output.hole, "mm"),
        "bore_diameter": Quantity(seat_diameter(crank.bearing, stage.process), "mm"),
        "input_shaft_diameter": Quantity(crank.shaft_bearing.bore, "mm"),
        "flange_circle_diameter": Quantity(layout.supports.structure.flange.diameter, "mm"),
        "mounting_circle_diameter": Quantity(layout.mounting_circle, "mm"),
    }
    if crank.weight:
        found["unbalance"] = Quantity(crank.weight.unbalance, "g\u00b7mm")
    return found
