"""The sources of drag in a compound drive, and the housing that sheds its heat."""

from cadgears.design.base import Design
from cadgears.families.compound.layout import CompoundLayout
from cadgears.rating.running import BearingSet, GrowthRoom, Machine, main_bearings, shell_of


def machine(design: Design, layout: CompoundLayout) -> Machine:
    """Return the drive's housing, bearings and mesh gaps, for the drag and heat model."""
    crank, motion = layout.crank, layout.motion
    first, second = motion.first, motion.second
    inside = 2 * max(gear.radius + gear.pin_radius for gear in (first, second))
    return Machine(
        shell_of(design, layout.casing.diameter, design.figures()["length"], inside),
        bearings=[
            BearingSet(crank.bearing, 2 * crank.rows, 1 + 1 / first.lobes),
            BearingSet(crank.shaft_bearing, 2, 1),
            main_bearings(layout.output.main_mount, motion.ratio),
        ],
        rooms=[
            GrowthRoom(first.clearance, first.radius),
            GrowthRoom(second.clearance, second.radius, outer="carrier"),
        ],
    )
