"""The sources of drag in a cycloidal drive, and the housing that sheds its heat."""

from typing import Protocol, cast

from cadgears.design.base import Design
from cadgears.enclosures.common.layout import AnyCarrier, ShortLayout
from cadgears.enclosures.covers.layout import CoversLayout
from cadgears.enclosures.interface import Enclosure
from cadgears.rating.running import BearingSet, GrowthRoom, Machine, Seal, main_bearings, shell_of


class _Short(Protocol):
    """A flat or cantilever layout, as far as its drag is concerned."""

    @property
    def carrier(self) -> AnyCarrier: ...


def machine(design: Design, layout: Enclosure) -> Machine:
    """Return the drive's housing, bearings, mesh gap and seals, for the drag and heat model."""
    stage, crank, gear = layout.stage, layout.stage.crank, layout.stage.gear
    motion = stage.motion
    # The discs turn with the carrier, and the shaft runs in both.
    spin = 1 if motion.ring_output else 1 + motion.creep
    if isinstance(layout, CoversLayout):
        main, width = layout.carrier.main_mount, layout.casing.diameter
    else:
        main, width = cast(_Short, layout).carrier.main, layout.width
    lips = layout.lip_seals if isinstance(layout, ShortLayout) else ()
    turns = {"ground": 0.0, "input": 1.0, "output": 1 / motion.ratio}
    return Machine(
        shell_of(design, width, layout.length, 2 * (gear.radius + gear.pin_radius)),
        bearings=[
            BearingSet(crank.bearing, crank.rows * stage.choices.discs, spin),
            BearingSet(crank.shaft_bearing, 2, spin),
            main_bearings(main, motion.ratio),
        ],
        rooms=[GrowthRoom(gear.clearance, gear.radius)],
        seals=[Seal(lip.diameter, turns[lip.inner] - turns[lip.outer]) for lip in lips],
    )
