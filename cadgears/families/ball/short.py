"""Sizes a ball drive in the enclosure `cantilever`. z = 0 is the tracks' mid-plane.

The slotted shaft hangs in one main bearing, which is clamped on both rings, and the input cover is
the motor's plate. The end float under the input shaft's collar keeps a push on the output away
from the input bearings.
"""

from cadgears.core.findings import Unfit
from cadgears.enclosures.casing.housing import Casing
from cadgears.enclosures.overhung.base import plan_base
from cadgears.enclosures.overhung.hub import plan_overhung_hub
from cadgears.enclosures.overhung.journal import OutputJournal, WorkingRoom
from cadgears.families.ball.housing import LEDGE, flange_end, housing_bore, keyed_casing, lugs_in
from cadgears.families.ball.layout import (
    BallLayout,
    check_keys,
    check_pocket,
    plate_top,
    shaft_bearings,
)
from cadgears.families.ball.rotor import InputRotor, plan_rotor, shim_thickness
from cadgears.families.ball.sleeves import SPLIT, Sleeves
from cadgears.hardware.bearing_mounts import INPUT, BearingMount
from cadgears.hardware.choice import HardwareChoices


def lay_out_short(sleeves: Sleeves, choices: HardwareChoices) -> BallLayout:
    """Return every size, or raise `Unfit`.

    It takes the thickest shaft that leaves room for screws, in a slim bearing if it can.
    """
    rotors, faults = [], []
    for same_bore in shaft_bearings(sleeves, choices):
        for bearing in same_bore:
            try:
                check_pocket(sleeves, bearing)
                rotors.append(plan_rotor(sleeves, bearing, choices.fastening))
            except Unfit as unfit:
                faults.append(unfit)
    housing_faults: list[Unfit] = []
    for rotor in sorted(rotors, key=lambda rotor: rotor.thread is None):
        try:
            return _fit_housing(choices, rotor)
        except Unfit as unfit:
            # Only these may be the fault of the input bearing's size.
            if unfit.code not in ("NO_BEARING_FITS", "NO_FLANGE_FITS", "NO_ROOM_FOR_CLAMP"):
                raise
            housing_faults.append(unfit)
    raise (housing_faults or faults)[-1]


def _flange(sleeves: Sleeves) -> float:
    """Return how far from the mid-plane an outer cam's flange starts.

    A face cam's flange passes under the slotted sleeve. A grooved cam's flange lies round its
    groove, and need only clear the land behind the groove.
    """
    land = sleeves.crossings.outer.amplitude + SPLIT * sleeves.race_radius
    return (land if sleeves.caged else sleeves.reach) + sleeves.process.gap


def _flange_radius(sleeves: Sleeves, journal: OutputJournal) -> float:
    """Return the radius of the outer cam's flange.

    A grooved cam's flange goes round the output's plate, and the outer clamp lies on it.
    """
    process, ledge = sleeves.process, housing_bore(sleeves, journal.radius) + LEDGE
    covered = max(journal.radius + process.gap, journal.main.lip_radius) + process.thin_wall
    return max(ledge, covered) if sleeves.caged else ledge


def _fit_housing(choices: HardwareChoices, rotor: InputRotor) -> BallLayout:
    """Return the layout round this rotor, with its output hub and casing, or raise `Unfit`."""
    sleeves, process = rotor.sleeves, rotor.sleeves.process
    flange, solid = _flange(sleeves), housing_bore(sleeves, sleeves.slotted.outside) + LEDGE
    cam = max(sleeves.end, flange_end(process, solid, flange))
    room = WorkingRoom(
        top=rotor.top,
        radius=sleeves.slotted.outside,
        back=plate_top(rotor),
        floor=cam + shim_thickness(process) if sleeves.caged else 0.0,
        solid=solid,
        bottom=-rotor.top - rotor.bearing.width,
    )

    def casing_round(journal: OutputJournal) -> Casing:
        radius, seat = _flange_radius(sleeves, journal), journal.main.seat_radius
        return keyed_casing(choices, rotor, radius, flange, seat, journal.floor)

    front = BearingMount(rotor.bearing, process, "turns with shaft", between=INPUT)
    hub, casing = plan_overhung_hub(choices, front, room, casing_round)
    lugs = lugs_in(casing, process, _flange_radius(sleeves, hub.journal))
    check_keys(rotor, lugs)
    top = rotor.top + rotor.bearing.width
    cover, motor = plan_base(choices, casing, hub.cover_mount, casing.bottom, top)
    return BallLayout(
        sleeves=sleeves,
        rotor=rotor,
        hub=hub,
        bore=housing_bore(sleeves, hub.radius),
        lugs=lugs,
        flange=flange,
        casing=casing,
        input_cover=cover,
        plate=motor,
        through_bore=choices.through_bore,
        outrunner=casing.outrunner(choices, casing.bottom - cover, rotor.journal),
    )
