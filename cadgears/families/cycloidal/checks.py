"""The warnings and notes about a cycloidal drive that can be built."""

import math
from collections.abc import Iterator

from cadgears.core.findings import Changes, Finding
from cadgears.design.advice import remark, warning
from cadgears.families.common.gearbox import PinGearbox
from cadgears.families.common.remarks import cramped, mesh_remarks, stock_remarks
from cadgears.families.cycloidal.layout import layout_of

_BALANCE_TOLERANCE = 0.1
"""The share by which a counterweight may miss the unbalance without a warning. A judgement."""
_CIRCLE_OVER_OUTPUT_PIN = 28
"""Output pins thinner than the pin circle over this are weak for the drive. A judgement."""
_THICK_OUTPUT_PIN = 12
"""mm; pins this thick are never warned of, however large the drive. A judgement."""


def remarks(drive: PinGearbox) -> Iterator[Finding]:
    """Yield the warnings and notes about a drive that has a layout, apart from its duty's."""
    layout = layout_of(drive)
    stage = layout.stage
    gear, process, weight = stage.gear, stage.process, stage.crank.weight
    yield from mesh_remarks(drive, gear, stage.pins, "pin_diameter")
    if stage.output.wall < process.wall:
        message = (
            f"The output holes fit only with walls down to {stage.output.wall:g} mm, where "
            f"{process.wall:g} mm is the least for full load."
        )
        yield cramped(drive, "THIN_WALLS", message)
    if gear.bears_on_corners:
        least = math.ceil(math.acos(gear.path.shortening) / gear.step)
        message = (
            "With clearance, a zone this short bears on the sharp corners of the cut, "
            "which wear quickly; the analysis cannot see that."
        )
        changes: Changes = {"active_steps": least}
        yield remark(drive, "warning", "CORNER_CONTACT", "active_steps", least, message, changes)
    if not _has_thick_output_pins(drive):
        message = (
            f"Only output pins of {stage.output.diameter:g} mm fit, which are weak for a drive "
            "of this size."
        )
        yield cramped(drive, "THIN_OUTPUT_PINS", message)
    if weight and abs(weight.balance - 1) > _BALANCE_TOLERANCE:
        yield remark(drive, "warning", "UNBALANCED", "discs", 2, weight.note, {"discs": 2})
    if stage.bonded:
        message = "Nothing else holds these dowels in their sockets, so they must be bonded in."
        changes = {"pin_style": "integral"}
        yield remark(drive, "info", "BONDED_PINS", "pin_style", None, message, changes)
    ring_key = "roller_axle_diameter" if stage.ring_roller else "pin_diameter"
    dowels = {"output_pin_diameter": layout.output_dowel, ring_key: stage.pins.held}
    yield from stock_remarks(drive, dowels)
    for note in layout.notes:
        yield warning(
            drive, note.code, note.field, note.message, *note.hints, severity="info", guess=False
        )


def _has_thick_output_pins(drive: PinGearbox) -> bool:
    """Whether the output pins suit the drive's size. Any that the user chose do."""
    stage = layout_of(drive).stage
    chosen = stage.choices.output_pin_diameter is not None
    least = min(drive.pin_circle_diameter / _CIRCLE_OVER_OUTPUT_PIN, _THICK_OUTPUT_PIN)
    return chosen or stage.output.diameter >= least
