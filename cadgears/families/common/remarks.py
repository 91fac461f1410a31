"""The warnings and notes about any pin gearbox that can be built."""

import math
from collections.abc import Callable, Iterator
from typing import TypeVar

from cadgears.catalog.fasteners import dowel_diameters
from cadgears.core.findings import Changes, Finding, above, below
from cadgears.design.advice import remark, warning
from cadgears.design.base import Design
from cadgears.design.cutters import cutter_too_wide
from cadgears.design.derived import process_of
from cadgears.families.common.gearbox import Gearbox
from cadgears.geometry.pingear import PinGear
from cadgears.stages.pin.rims import PinSide

G = TypeVar("G", bound=Gearbox)


def mesh_remarks(design: Design, gear: PinGear, pins: PinSide, key: str) -> Iterator[Finding]:
    """Yield the warnings and notes about one pin mesh. `key` names its pins' diameter."""
    process, diameter = process_of(design), 2 * gear.pin_radius
    if gear.clearance > gear.eccentricity / 2:
        limit = gear.eccentricity / 2
        message = (
            "The clearance takes over a quarter of the lobes' height; they may jump under load."
        )
        changes: Changes = {"clearance": below(limit)}
        yield remark(design, "warning", "SHALLOW_LOBES", "clearance", limit, message, changes)
    yield from undercut_remarks(design, gear, key)
    yield from cutter_too_wide(design, min(diameter, 2 * pins.rim.tightest), "The profiles")
    if not pins.held and diameter < process.thin_wall:
        limit = process.thin_wall
        message = f"Integral pins under {limit:g} mm are too fine for this process."
        yield remark(design, "warning", "FINE_PINS", key, limit, message, {key: above(limit)})


def undercut_remarks(design: Design, gear: PinGear, key: str) -> Iterator[Finding]:
    """Warn if the clearance has made the flanks loop. `key` names the pins' diameter."""
    if gear.has_corner:
        limit = max(2 * gear.undercutting_pin_radius, 0.0)
        message = (
            f"The pins clear the lobes, but {gear.clearance:g} mm of clearance undercuts them. The "
            "loop is trimmed, which leaves a sharp edge on each lobe that will wear."
        )
        hints = [{key: below(limit)}] if limit else []
        yield warning(design, "UNDERCUT_TRIMMED", key, message, *hints, limit=limit)


def cramped(
    design: G, code: str, message: str, excess: Callable[[G], float] | None = None
) -> Finding:
    """Return a warning about a lack of room, for which no one key is to blame.

    `excess` shortens the search for a fix. It rates a trial design, and is over 1 while that still
    lacks room.
    """
    return warning(design, code, "wall", message, fallbacks=design._candidate_fixes, excess=excess)


def stock_remarks(design: Design, diameters: dict[str, float]) -> Iterator[Finding]:
    """Yield a finding for each dowel that is no stock size.

    `diameters` are those of the dowels, by their keys; 0 where there are none.
    """
    for key, diameter in diameters.items():
        stock = [size for size in dowel_diameters() if size <= diameter + 1e-9] or [
            dowel_diameters()[0]
        ]
        if diameter and not math.isclose(stock[-1], diameter):
            message = f"No stock dowel is {diameter:g} mm, so these pins must be cut from rod."
            changes = {key: stock[-1]}
            yield remark(design, "info", "NO_STOCK_DOWEL", key, stock[-1], message, changes)
