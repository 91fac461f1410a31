"""The figures of an engine: those of its bore, and those that need the whole layout."""

import math

from cadgears.core.results import Quantity
from cadgears.families.wankel import chambers
from cadgears.families.wankel.layout import Layout
from cadgears.families.wankel.profiles import Bore, largest_wheel


def of_bore(bore: Bore, width: float, rotors: int) -> dict[str, Quantity]:
    least, most = (area * width for area in chambers.extremes(bore))
    return {
        "displacement": Quantity((most - least) / 1000, "cm3"),
        "total_displacement": Quantity(rotors * (most - least) / 1000, "cm3"),
        "min_chamber_volume": Quantity(least / 1000, "cm3"),
        "max_compression_ratio": Quantity(most / least),
        "leaning_angle": Quantity(math.degrees(bore.lean), "deg"),
        "bore_major_axis": Quantity(2 * (bore.radius + bore.eccentricity + bore.shift), "mm"),
        "bore_minor_axis": Quantity(2 * (bore.radius - bore.eccentricity + bore.shift), "mm"),
        "max_wheel_diameter": Quantity(largest_wheel(bore), "mm"),
    }


def of_layout(layout: Layout) -> dict[str, Quantity]:
    least, most = (area * layout.width for area in chambers.extremes(layout.bore))
    dead = layout.dead_volume
    gears = layout.gears
    found = {
        "compression_ratio": Quantity((most + dead) / (least + dead)),
        "pocket_volume": Quantity(layout.pocket_volume / 1000, "cm3"),
    }
    if timing := layout.casing.timing:
        found |= {event: Quantity(angle, "deg") for event, angle in timing._asdict().items()}
        found |= {"port_overlap": Quantity(timing.intake_opens + timing.exhaust_closes, "deg")}
    return found | {
        "outer_diameter": Quantity(layout.casing.diameter, "mm"),
        "length": Quantity(layout.top + 2 * layout.end_plate_thickness, "mm"),
        "clearance": Quantity(layout.process.clearance, "mm"),
        "shaft_diameter": Quantity(layout.core.main.size, "mm"),
        "eccentric_diameter": Quantity(layout.core.eccentric.size, "mm"),
        "gear_teeth": Quantity(gears.fixed.count),
        "rotor_gear_teeth": Quantity(gears.ring.count),
        "gear_module": Quantity(gears.module, "mm"),
        "wheel_diameter": Quantity(layout.grinding_wheel_diameter, "mm"),
    }
