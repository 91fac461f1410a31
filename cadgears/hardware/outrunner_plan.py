"""Sizes an outrunner's hub, cage and screws for the drive that it goes on."""

import math
from dataclasses import replace

from cadgears.catalog.fasteners import screw_sizes
from cadgears.catalog.materials import material
from cadgears.hardware.choice import HardwareChoices
from cadgears.hardware.encoder_seat import plan_encoder_seat
from cadgears.hardware.motor_cage import Footing, plan_posts
from cadgears.hardware.outrunner import OutrunnerMount
from cadgears.hardware.rotor_hub import RotorHub, motor_screw, plan_rotor_hub
from cadgears.hardware.rounding import up_to_half_mm
from cadgears.hardware.screws import Screw, Thread, fastening_for, threads_for
from cadgears.hardware.through_bolts import head_recess, length_for

_PRINTED_PLATE = 1 / 16
"""The thickness of a plastic base and stator's plate, as a share of the motor's diameter. A
judgement."""
_METAL_PLATE = 1 / 28
"""The thickness of a metal base and stator's plate, as a share of the motor's diameter. A
judgement."""
_THINNEST_PLATE = 1.5
"""The least thickness of the base and of the stator's plate, as a multiple of the process's `wall`.
A judgement."""
_KEY_ROOM = 2.0
"""mm; from the set screw's axis to the base, for a hex key. A judgement."""
_CAGE_OVER_MOTOR = 1.2
"""The cage's approximate diameter over the motor's. It sets the size of the cage's screws."""


def plan_outrunner(
    choices: HardwareChoices, footing: Footing, shaft: float, flat_angle: float = 0.0
) -> OutrunnerMount:
    """Size the mount for an input shaft of diameter `shaft`, whose flat faces `flat_angle`."""
    motor, process = choices.outrunner, choices.process.of(footing.group)
    assert motor
    passage = choices.through_bore + process.hole_play if choices.through_bore else 0.0
    hub = plan_rotor_hub(motor, process.of("shaft"), shaft, flat_angle, passage)

    # The base is made thicker where need be, to suit a stock length of screw.
    share = _METAL_PLATE if material(process.material).metal else _PRINTED_PLATE
    thickness = up_to_half_mm(max(_THINNEST_PLATE * process.wall, motor.diameter * share))
    foot = footing.thread
    length = length_for(foot.size, footing.standoff + thickness + foot.reach.least)
    grip = round(length - foot.reach.least, 6)
    throat, rotor = _place_hub(hub, footing, footing.face - grip, process.gap)

    # A post has no way in for a nut, and a machined one is always tapped.
    wanted = choices.fastening if process.printed and choices.fastening != "nut" else None
    kind = fastening_for(process, wanted)
    thread = threads_for(process, kind, _CAGE_OVER_MOTOR * motor.diameter)[0]
    heads = [(at, foot.size.head / 2) for at in footing.holes]
    heads += [(at, screw_sizes()[footing.passing_screw].nut_radius) for at in footing.passing]
    mount = OutrunnerMount(
        motor=motor,
        footing=footing,
        hub=hub,
        posts=plan_posts(thread, max(motor.diameter / 2, hub.radius), heads),
        foot_screw=Screw(foot.size, length, grip, foot.engagement),
        stator_screw=motor_screw(motor.stator, thickness),
        throat=throat,
        rotor=rotor,
    )
    if not motor.encoder:
        return mount
    size = motor.encoder.screw
    (board_thread,) = threads_for(process, kind, diameter=0, size=size, key="motor.encoder_screw")
    return _with_encoder(mount, board_thread)


def _place_hub(hub: RotorHub, footing: Footing, under: float, gap: float) -> tuple[float, float]:
    """Return the diameter of the base's centre hole, and the height of the rotor's face.

    The base's underside is at the height `under`. The hub reaches up into the base, unless the
    base's screws are in its way. Turning parts stay twice the `gap` from fixed ones.
    """
    size = footing.thread.size
    behind_heads = under - size.head_height - 2 * gap
    inside_heads = min(map(abs, footing.holes)) - head_recess(size) / 2
    if hub.radius + 2 * gap <= inside_heads:
        throat = 2 * (hub.radius + 2 * gap)
        hub_top = footing.face - 2 * gap
    else:
        throat = min(hub.shaft + 4 * gap, 2 * inside_heads)
        hub_top = behind_heads
    rotor = min(hub_top - hub.height, under - _KEY_ROOM - hub.set_screw.z, behind_heads)
    return throat, math.floor(10 * rotor + 1e-6) / 10  # down to a tenth of a mm


def _with_encoder(mount: OutrunnerMount, thread: Thread) -> OutrunnerMount:
    """Return the mount with posts for the motor's encoder board, which have that `thread`."""
    wires = mount.wire_hole
    seat = plan_encoder_seat(
        mount.motor,
        thread,
        stator=mount.stator,
        back=mount.back,
        opening=mount.opening,
        heads=mount.heads,
        head_height=max(mount.stator_screw.size.head_height, mount.posts.thread.size.head_height),
        wires=(wires.centre, wires.diameter / 2) if wires else None,
    )
    return replace(mount, encoder=seat)
