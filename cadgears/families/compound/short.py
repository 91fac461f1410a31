"""The ends of a compound drive in the enclosure `cantilever`.

The output wheel is one piece with its journal, and runs in one main bearing. The pin wheel extends
round it as the housing, and the input cover is the motor's plate.
"""

import math
from dataclasses import replace

from cadgears.enclosures.casing.housing import Casing
from cadgears.enclosures.casing.plan import plan_casing
from cadgears.enclosures.common.flange import Obstacle
from cadgears.enclosures.overhung.base import plan_base
from cadgears.enclosures.overhung.hub import plan_overhung_hub
from cadgears.enclosures.overhung.journal import OutputJournal, WorkingRoom
from cadgears.families.compound.output_end import Ends
from cadgears.families.compound.rings import PinRing, least_end_gap
from cadgears.hardware.bearing_mounts import INPUT, BearingMount
from cadgears.hardware.choice import HardwareChoices
from cadgears.stages.pin.crank import Crank, check_flat

_FLOOR_SHARE = 1 / 15
"""The thickness of the output wheel's floor, as a share of its radius. The journal backs most of
that floor, so it may be thinner than a free plate."""


def snug(crank: Crank) -> Crank:
    """Return the shaft with its counterweights against the cams, if the ring pins allow that."""
    drawn_in = replace(crank, snug=True)
    roomy = min(drawn_in.end_gap, drawn_in.front_gap) >= least_end_gap(crank.process)
    return drawn_in if roomy else crank


def plan_ends(
    choices: HardwareChoices, crank: Crank, fixed: PinRing, cup: float, back: float
) -> Ends:
    """Size the output hub, the casing and the input cover, which takes any motor.

    The output wheel has at least the radius `cup`, and its back lies at the height `back` or
    beyond.
    """
    process, face, shaft = choices.process, choices.motor_face, crank.shaft_bearing
    radius = math.ceil(2 * max(cup, fixed.pins.rim.back)) / 2
    floor = math.ceil(10 * max(process.wall, _FLOOR_SHARE * radius)) / 10
    room = WorkingRoom(
        top=crank.top,
        radius=radius,
        back=max(crank.top + floor, back),
        floor=crank.pitch,
        solid=radius + process.gap,
        bottom=crank.bottom - shaft.width,
    )

    def casing_round(journal: OutputJournal) -> Casing:
        return plan_casing(
            choices.threads("screw", 2 * radius),
            solid=journal.radius + process.gap,
            cavity=journal.main.seat_radius,
            clear=face.motor.reach + process.gap if face else 0.0,
            bottom=crank.thickness - fixed.height,
            top=journal.floor,
            request=choices.mounting,
        )

    front = BearingMount(shaft, process, "turns with shaft", between=INPUT)
    hub, casing = plan_overhung_hub(choices, front, room, casing_round)
    check_flat(shaft, crank.process)
    # A dowel only rests on the cover, and so needs no more of it than what is under its middle.
    width = fixed.roller.axle if fixed.roller else 0.0
    pins = Obstacle(fixed.centres if fixed.dowel else (), width, fixed.grip)
    top = crank.top + shaft.width
    cover, base = plan_base(choices, casing, hub.cover_mount, crank.bottom, top, pins)
    return Ends(hub, casing, cover, base)
