"""The stator and the rotor of a bought outrunner, as parts of the assembly.

The constants here only make the drawn motor look like a real one. The drive depends on nothing but
its outline, faces and holes.
"""

from collections.abc import Sequence
from dataclasses import replace

from cadgears.catalog.fasteners import screw_sizes
from cadgears.catalog.motors import Outrunner
from cadgears.core.claims import Joint
from cadgears.core.parts import BLACK_COLOUR, Leaf, Part, Pose
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Stack, prism, tube, turned
from cadgears.hardware.common_sizes import MOTOR_HOLE_CLEARANCE
from cadgears.hardware.kit import Kit
from cadgears.hardware.rotor_hub import rotor_holes

_LEAST_AXLE_OVER_BORE = 0.5
"""mm; the least by which the axle's diameter is drawn larger than its bore."""
_BASE_BEYOND_HOLES = 1.5
"""How far the stator's base reaches beyond its holes' centres, in tap drills."""
_AXIAL_GAP = 0.3
"""mm; between the stator's base and the rotor over it."""
_RADIAL_GAP = 0.5
"""mm; between the stator's base and the rotor's skirt round it."""
_SKIRT_SETBACK = 1.5
"""mm; from the stator's face to the edge of the rotor's skirt."""
_SKIRT_ROOM = 1.5
"""mm; the least room round the stator's base for which a skirt is drawn."""


def add_outrunner(
    kit: Kit,
    motor: Outrunner,
    stator_face: float,
    stator_holes: Sequence[complex],
    flat_angle: float,
    passage: float,
    members: tuple[str, str],
) -> tuple[Leaf, Leaf]:
    """Add and return the stator and the rotor, drawn only in the detail that the drive needs.

    The stator belongs to the first of the `members`, and the rotor to the second. The rotor is
    turned to suit a shaft's flat at `flat_angle`. A hollow one is drawn at least `passage` wide.
    """
    held, turning = members
    bore = max(motor.bore, passage) if motor.bore else 0.0
    axle_radius = max(motor.axle, bore + _LEAST_AXLE_OVER_BORE) / 2
    tap = screw_sizes()[motor.stator.screw].tap_drill
    base_radius = min(motor.stator.diameter / 2 + _BASE_BEYOND_HOLES * tap, motor.diameter / 2)
    base_height = motor.stator.depth + MOTOR_HOLE_CLEARANCE
    holes = [circle(2 * axle_radius), *(circle(tap, at) for at in stator_holes)]
    title = (
        f"Outrunner, {motor.name}: {motor.diameter:g} x {motor.length:g} mm, with threads that "
        f"take {min(motor.stator.depth, motor.rotor.depth):g} mm of a screw or more"
    )
    shape = Stack((prism(circle(2 * base_radius), 0, base_height, holes),))
    part = Part(
        "motor", shape, title, BLACK_COLOUR, source="buy", material="any_steel", role="motor"
    )
    stator = kit.add(part, held, Pose(z=stator_face))

    shape = _rotor_shape(
        motor,
        flat_angle,
        bore,
        axle_radius=axle_radius,
        base_radius=base_radius,
        base_height=base_height,
    )
    title = "Part of the motor: nothing to order"
    part = replace(part, name="motor_rotor", shape=shape, description=title)
    rotor = kit.included(part, turning, Pose(z=stator_face), stator)
    kit.joints.append(Joint("bond", rotor, stator))
    return stator, rotor


def _rotor_shape(
    motor: Outrunner,
    flat_angle: float,
    bore: float,
    axle_radius: float,
    base_radius: float,
    base_height: float,
) -> Stack:
    """Return the rotor: a cup over the stator's base, with the axle through that."""
    length, outer = motor.length, motor.diameter / 2
    roof, axle_end = base_height + _AXIAL_GAP, -motor.axle_length
    corners = [(bore / 2, axle_end), (axle_radius, axle_end), (axle_radius, roof)]
    if base_radius + _SKIRT_ROOM < outer:
        inside = base_radius + _RADIAL_GAP
        corners += [(inside, roof), (inside, _SKIRT_SETBACK), (outer, _SKIRT_SETBACK)]
    else:
        corners.append((outer, roof))
    add = [turned([*corners, (outer, length), (bore / 2, length)])]
    if motor.pilot:
        add.append(tube(motor.pilot, length, length + motor.pilot_height, bore))
    tap = screw_sizes()[motor.rotor.screw].tap_drill
    bottom = length - motor.rotor.depth - MOTOR_HOLE_CLEARANCE
    holes = tuple(tube(tap, bottom, length, centre=at) for at in rotor_holes(motor, flat_angle))
    return Stack(tuple(add), holes)
