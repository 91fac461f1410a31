"""A bought motor with a shaft, as parts of the assembly. Its mounting face is z = 0."""

import cmath
import math
from collections.abc import Sequence

from cadgears.catalog.fasteners import screw_sizes
from cadgears.catalog.motors import Motor
from cadgears.core.parts import BLACK_COLOUR, STEEL_COLOUR, Leaf, Part
from cadgears.geometry.outline import Arc, Line, Loop, circle, polygon, symmetric
from cadgears.geometry.shapes import Feature, Stack, prism, tube


def motor_body(motor: Motor, holes: Sequence[complex], bore_play: float, shaft_note: str) -> Part:
    """Return the motor without its shaft, with screw holes at `holes`.

    `shaft_note` ends its description with what the shaft must have, such as " with a key".
    """
    size = screw_sizes()[motor.screw]
    add: list[Feature] = [tube(motor.pilot, 0, motor.pilot_height)] if motor.pilot else []
    cut: list[Feature] = [
        tube(motor.shaft, -motor.length / 2, motor.pilot_height),
        *_bore_cuts(motor, bore_play),
    ]
    if motor.flange:
        clear_of_heads = motor.body - motor.bolt_square + size.head
        add.append(prism(_square(motor.body, motor.corner), -motor.flange, 0))
        add.append(prism(_square(motor.body, clear_of_heads), -motor.length, -motor.flange))
        cut += [tube(motor.flange_hole, -motor.flange, 0, centre=at) for at in holes]
    else:
        outline = _square(motor.body, motor.corner) if motor.square else circle(motor.body)
        add.append(prism(outline, -motor.length, 0))
        cut += [tube(size.tap_drill, -motor.thread_depth, 0, centre=at) for at in holes]
    title = f"{motor.title}, shaft {motor.shaft:g} x {motor.shaft_length:g} mm{shaft_note}"
    shape = Stack(tuple(add), tuple(cut))
    return Part(
        "motor", shape, title, BLACK_COLOUR, source="buy", material="any_steel", role="motor"
    )


def motor_shaft(motor: Motor, section: Loop, start: float, bore_play: float) -> Part:
    """Return the motor's shaft: round up to the height `start`, and of that `section` above."""
    plain = prism(circle(motor.shaft), -motor.length / 2, start)
    driving = prism(section, start, motor.shaft_length)
    shape = Stack((plain, driving), _bore_cuts(motor, bore_play))
    title = "Part of the motor: nothing to order"
    return Part(
        "motor_shaft", shape, title, STEEL_COLOUR, source="buy", material="any_steel", role="motor"
    )


def empty_keyway(motor: Motor, floor: float) -> Loop:
    """Return the section of the shaft without its key. The keyway's floor is at x = `floor`."""
    edge = cmath.rect(motor.shaft / 2, math.asin(motor.key / motor.shaft))
    corner = complex(floor, edge.imag)
    lower_side, upper_side = symmetric([Line(corner, edge)])
    back = Arc.between(edge, edge.conjugate(), 0j)
    return Loop((lower_side, Line(corner.conjugate(), corner), upper_side, back))


def motor_step(motor: Motor, plate: Leaf) -> str:
    """Return the words of the step of assembly that puts the motor on its plate."""
    if motor.pilot:
        return f"Put the {motor.name} motor's pilot into {plate.part.name}."
    return f"Put the {motor.name} motor on {plate.part.name}, with its shaft central."


def _square(side: float, chamfer: float) -> Loop:
    """Return a square with `chamfer` mm of each side cut off at each corner."""
    half = side / 2
    pair = (complex(half, half - chamfer), complex(half - chamfer, half))
    return polygon([point * 1j**turn for turn in range(4) for point in pair])


def _bore_cuts(motor: Motor, play: float) -> tuple[Feature, ...]:
    """Return the bore of a hollow motor, drawn with the `play` that a through bore has."""
    return (tube(motor.bore + play, -motor.length, motor.shaft_length),) if motor.bore else ()
