"""The figures of a compound drive, and the warnings and notes about one that can be built."""

import math
from collections.abc import Callable, Iterator

from cadgears.core.findings import Finding
from cadgears.core.results import Quantity
from cadgears.families.common.remarks import G, cramped, mesh_remarks, stock_remarks
from cadgears.families.compound.layout import CompoundLayout
from cadgears.families.compound.motion import CompoundMotion

_BALANCED = 0.9
"""The least share of the discs' unbalance that the counterweight should cancel."""


def figures(motion: CompoundMotion, layout: CompoundLayout | None) -> dict[str, Quantity]:
    """Return the figures of a compound drive. One that cannot work has no `layout`."""
    found = {
        "lobes": Quantity(motion.first.lobes),
        "output_lobes": Quantity(motion.second.lobes),
        "shortening": Quantity(motion.first.path.shortening),
        "output_shortening": Quantity(motion.second.path.shortening),
    }
    if layout is None:
        return found
    casing, weight = layout.casing, layout.crank.weight
    behind = layout.cover_thickness + (layout.plate.thickness if layout.plate else 0.0)
    return found | {
        "outer_diameter": Quantity(casing.outer_diameter, "mm"),
        "length": Quantity(layout.output.end - casing.bottom + behind, "mm"),
        "clearance": Quantity(motion.first.clearance, "mm"),
        "backlash": Quantity(math.degrees(layout.backlash), "deg"),
        "end_float": Quantity(layout.end_float, "mm"),
        "output_pins": Quantity(motion.second.pins),
        "output_pin_diameter": Quantity(2 * motion.second.pin_radius, "mm"),
        "output_circle_diameter": Quantity(2 * motion.second.radius, "mm"),
        "input_shaft_diameter": Quantity(layout.crank.shaft_bearing.bore, "mm"),
        "flange_circle_diameter": Quantity(layout.output.pattern.diameter, "mm"),
        "mounting_circle_diameter": Quantity(casing.mounting_circle, "mm"),
        "unbalance": Quantity(weight.unbalance if weight else 0.0, "g\u00b7mm"),
    }


def remarks(drive: G, lay_out: Callable[[G], CompoundLayout]) -> Iterator[Finding]:
    def unbalance(trial: G) -> float:
        """Return how far the counterweight falls short: over 1 if it earns a warning."""
        weight = lay_out(trial).crank.weight
        return _BALANCED / max(weight.balance, 1e-3) if weight else 0.0

    layout = lay_out(drive)
    rings = {"pin_diameter": layout.fixed}
    if layout.turning.gear.pin_radius != layout.fixed.gear.pin_radius:
        rings["output_pin_diameter"] = layout.turning
    found = [f for k, ring in rings.items() for f in mesh_remarks(drive, ring.gear, ring.pins, k)]
    yield from {(finding.code, finding.field): finding for finding in found}.values()
    dowels = {key: ring.pins.held for key, ring in rings.items() if not ring.roller}
    if layout.fixed.roller and not layout.fixed.roller.stock:
        dowels["roller_axle_diameter"] = layout.fixed.pins.held
    yield from stock_remarks(drive, dowels)
    if layout.crank.weight and unbalance(drive) > 1:
        yield cramped(drive, "UNBALANCED", layout.crank.weight.note, unbalance)
