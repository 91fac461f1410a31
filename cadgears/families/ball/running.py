"""The sources of drag in a ball drive, and the housing that sheds its heat."""

from cadgears.design.base import Design
from cadgears.families.ball.layout import BallLayout
from cadgears.rating.running import BearingSet, GrowthRoom, Machine, main_bearings, shell_of


def machine(design: Design, layout: BallLayout) -> Machine:
    """Return the drive's housing, bearings and ball gap, for the drag and heat model."""
    sleeves, ratio = layout.sleeves, layout.sleeves.crossings.ratio
    # A ball has the clearance on both sides: to the inner cam, and to the outermost sleeve.
    gap = 2 * layout.process.clearance
    return Machine(
        shell_of(design, layout.casing.diameter, layout.length, 2 * sleeves.outer.inside),
        bearings=[
            BearingSet(layout.rotor.bearing, 1, 1),
            BearingSet(layout.rotor.bearing, 1, 1 - 1 / ratio),
            main_bearings(layout.hub.main_mount, ratio),
        ],
        rooms=[GrowthRoom(gap, sleeves.radius, outer="discs" if sleeves.caged else "carrier")],
    )
