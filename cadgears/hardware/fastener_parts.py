"""Screws, nuts and inserts that lie along Z, as bought parts."""

from cadgears.catalog.fasteners import ScrewSize
from cadgears.core.parts import BLACK_COLOUR, BRASS_COLOUR, Part
from cadgears.core.words import a_size
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Stack, prism, tube, turned
from cadgears.hardware.outlines import hexagon

SOCKET_FLOOR = 0.45
"""The height at which a hex socket's floor is drawn, as a share of the head's. For looks only."""
_HEAD_CHAMFERS = 10
"""A screw's diameter over the chamfer that is drawn on its head. For looks only."""
_THREAD_RUNOUT = 0.5
"""mm; a screw is drawn narrowed to its tap drill this far before it enters its thread, so that the
step touches nothing."""


def cap_screw_part(name: str, size: ScrewSize, length: float, grip: float) -> Part:
    """Return a screw with its head on z = 0. Beyond its `grip` it is drawn at the tap drill."""
    core, shank, head = size.tap_drill / 2, size.diameter / 2, size.head / 2
    step = min(_THREAD_RUNOUT, grip / 2) - grip
    corners = [
        (0, -length),
        (core, -length),
        (core, step),
        (shank, step),
        (shank, 0),
        (head, 0),
        (head, size.head_height, size.diameter / _HEAD_CHAMFERS),
        (0, size.head_height),
    ]
    socket = prism(hexagon(size.key), SOCKET_FLOOR * size.head_height, size.head_height)
    title = f"{size.kind} {size.name} x {length:g}"
    if length > size.longest:
        title += "; longer than the standard lists, so ask for it by its size"
    shape = Stack((turned(corners),), (socket,))
    return Part(
        name, shape, title, BLACK_COLOUR, source="buy", material="any_steel", thread=size.name
    )


def insert_part(size: ScrewSize) -> Part:
    """Return a heat-set insert, from z = 0 downward."""
    body = tube(size.insert_hole, -size.insert_length, 0, size.tap_drill)
    title = f"Heat-set insert {size.name} x {size.insert_length:g}"
    title += f", for {a_size(size.insert_hole)} hole"
    name = _sized_name("insert", size)
    return Part(name, Stack((body,)), title, BRASS_COLOUR, source="buy", material="brass")


def nut_part(size: ScrewSize) -> Part:
    """Return a nut, from z = 0 downward."""
    body = prism(hexagon(size.nut), -size.nut_height, 0, [circle(size.tap_drill)])
    title = f"Hexagon nut ISO 4032 {size.name}"
    name = _sized_name("nut", size)
    return Part(name, Stack((body,)), title, BLACK_COLOUR, source="buy", material="any_steel")


def _sized_name(kind: str, size: ScrewSize) -> str:
    return f"{kind}_{size.name.lower().replace('.', '_')}"
