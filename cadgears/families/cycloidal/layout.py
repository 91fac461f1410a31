"""Puts a pin stage into the enclosure that the design names."""

import math
from dataclasses import replace
from functools import lru_cache, partial
from typing import Literal, cast

from cadgears.enclosures.interface import Enclosure
from cadgears.enclosures.plates.sheet import check_enclosure
from cadgears.families.common.gearbox import PinGearbox
from cadgears.geometry.pingear import PinGear
from cadgears.hardware.allowance_checks import check_press_fits
from cadgears.rating.loading import lubrication_of
from cadgears.rating.service import in_service
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.loads import Loads
from cadgears.stages.pin.meshing import check_handover, check_mesh
from cadgears.stages.pin.motion import Motion
from cadgears.stages.pin.stage import Stage

EnclosureName = Literal["covers", "flat", "cantilever", "plates"]


@lru_cache(maxsize=64)
def checked_mesh(gear: PinGear, discs: int) -> PinGear:
    """Return the mesh, or raise `Unfit` if no enclosure could make it work."""
    check_mesh(gear)
    check_handover(gear, discs, Motion(gear, discs, ring_output=False).backlash)
    return gear


@lru_cache(maxsize=64)
def lay_out(enclosure: EnclosureName, choices: StageChoices) -> Enclosure:
    """Return every size of the drive in this enclosure, or raise `Unfit`."""
    check_enclosure(choices, of_plies=enclosure == "plates")
    check_press_fits(choices.process, "seat_allowance", "press_allowance")
    layout = _planned(enclosure, choices)
    _check_roller_play(layout.stage)
    return layout


def _check_roller_play(stage: Stage) -> None:
    """Raise `Unfit` if loose rollers give way so far that shortened lobes let go of them all."""
    loosest = replace(stage.loosest_motion, ring_output=False)
    if loosest.gear != stage.gear and loosest.backlash() >= math.pi:
        check_handover(loosest.gear, loosest.wheels, loosest.backlash)


def _planned(enclosure: EnclosureName, choices: StageChoices) -> Enclosure:
    # Only the chosen enclosure is imported, so that `check` starts quickly.
    if enclosure == "covers":
        from cadgears.enclosures.covers.plan import plan_covers

        return plan_covers(choices)
    if enclosure == "flat":
        from cadgears.enclosures.flat.plan import plan_flat

        return plan_flat(choices)
    if enclosure == "cantilever":
        from cadgears.enclosures.cantilever.plan import plan_cantilever

        return plan_cantilever(choices)
    from cadgears.enclosures.plates.plan import plan_plates

    return plan_plates(choices)


def layout_of(drive: PinGearbox) -> Enclosure:
    """Return the layout of a cycloidal drive, or raise `Unfit`."""
    return cast(Enclosure, drive._layout())


@lru_cache(maxsize=16)
def loads_of(drive: PinGearbox) -> Loads:
    """Return the load model of a cycloidal drive that can be laid out."""
    layout = layout_of(drive)
    stage = layout.stage
    on_housing = stage.gear.side < 0 or stage.choices.pin_style == "integral"
    lubrication = lubrication_of(drive, "housing") if on_housing else lubrication_of(drive)
    return Loads(stage, layout.supports, lubrication, partial(in_service, drive))
