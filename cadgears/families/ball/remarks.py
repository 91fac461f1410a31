"""The figures of a ball drive, and the notes about one that can be built."""

import math
from collections.abc import Callable, Iterator

from cadgears.catalog.balls import is_stock, metric_balls
from cadgears.core.findings import Changes, DesignError, Finding, Unfit
from cadgears.core.results import Quantity
from cadgears.design.advice import remark, warning
from cadgears.families.ball import checks, play
from cadgears.families.ball.layout import BallLayout
from cadgears.families.ball.sleeves import Sleeves
from cadgears.families.common.overload import G

_BALLS_TRIED = 3
"""How many of the nearest stock balls a fix tries."""


def figures(sleeves: Sleeves, layout: BallLayout | None) -> dict[str, Quantity]:
    """Return the figures of a ball drive.

    A design that cannot work has no `layout`, and only the figures that still have a meaning.
    """
    sound = checks.sound_stages(sleeves)
    crossings = sleeves.crossings
    found = {
        "balls": Quantity(crossings.balls),
        "stroke": Quantity(2 * crossings.outer.amplitude, "mm"),
        "middle_wall": Quantity(sleeves.middle_wall, "mm"),
        "clearance": Quantity(sleeves.process.clearance, "mm"),
        "inner_lead_angle": Quantity(math.degrees(math.atan(crossings.inner.steepest)), "deg"),
        "outer_lead_angle": Quantity(math.degrees(math.atan(crossings.outer.steepest)), "deg"),
        "sliding_efficiency": Quantity(sleeves.efficiency),
        "least_track_radius": Quantity(sleeves.unrolled(0).least_radius, "mm"),
    }
    if sound >= checks.SIZES_FIT:
        found |= {
            "ball_gap": Quantity(sleeves.ball_gap, "mm"),
            "land": Quantity(sleeves.land, "mm"),
        }
        for name, angle in sleeves.contact_angles.items():
            found[f"{name}_contact_angle"] = Quantity(math.degrees(angle), "deg")
    if sound >= checks.GROOVES_HOLD:
        found["contact_share"] = Quantity(sleeves.outer_share)
        found["least_driving_balls"] = Quantity(sleeves.driving_balls)
        if sleeves.surface != "exact":
            found["surface_excess"] = Quantity(sleeves.error(), "mm")
            found["surface_deficit"] = Quantity(sleeves.error(proud=False), "mm")
            found["surface_allowance"] = Quantity(sleeves.allowance, "mm")
    if layout is None:
        return found
    return {
        "outer_diameter": Quantity(layout.casing.outer_diameter, "mm"),
        "length": Quantity(layout.length, "mm"),
        **found,
        "mesh_backlash": Quantity(math.degrees(play.backlash(sleeves)), "deg"),
        "backlash": Quantity(math.degrees(layout.backlash), "deg"),
        "end_float": Quantity(layout.end_float, "mm"),
        "input_shaft_diameter": Quantity(layout.rotor.bearing.bore, "mm"),
        "flange_circle_diameter": Quantity(layout.hub.pattern.diameter, "mm"),
        "mounting_circle_diameter": Quantity(layout.casing.mounting_circle, "mm"),
    }


def remarks(drive: G, lay_out: Callable[[G], BallLayout]) -> Iterator[Finding]:
    """Yield a note if the inner cam has no room for screws, or the ball is no stock size."""

    def laid_out(changes: Changes) -> BallLayout | None:
        try:
            return lay_out(drive.replace(**changes))
        except (Unfit, DesignError):
            return None

    layout = lay_out(drive)
    ball = 2 * layout.sleeves.ball_radius
    if not layout.rotor.thread:
        message = (
            "The inner cam has no room for screws, so the covers hold its halves together through "
            "the input bearings, and the shaft's end float adds to the play."
        )
        larger = drive._candidate_fixes
        yield warning(
            drive, "NO_CAM_SCREWS", "wall", message, severity="info", fallbacks=larger, guess=False
        )
    if not is_stock(ball):
        message = f"No stock ball is {ball:g} mm."
        near = sorted(metric_balls(), key=lambda size: abs(size - ball))
        tries = [{checks.BALL: size} for size in near[:_BALLS_TRIED]]
        changes = next((changes for changes in tries if laid_out(changes)), tries[0])
        size = changes[checks.BALL]
        yield remark(drive, "info", "NO_STOCK_BALL", checks.BALL, size, message, changes)
