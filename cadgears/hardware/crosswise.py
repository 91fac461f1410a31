"""Screws and nuts that lie across the axis. Each lies along its own X, at the height 0."""

from dataclasses import replace
from typing import NamedTuple

from cadgears.catalog.fasteners import ScrewSize
from cadgears.core.parts import BLACK_COLOUR, Part
from cadgears.geometry.outline import Loop, Region, circle
from cadgears.geometry.shapes import CrossCut, Stack, prism
from cadgears.hardware.common_sizes import OVERCUT
from cadgears.hardware.fastener_parts import SOCKET_FLOOR
from cadgears.hardware.outlines import hexagon, rectangle

_BLANK_MARGIN = 0.05
"""mm; by how much a block is larger than the part that is cut from it. Any small size does."""
_CHORD_ERROR = 0.01
"""mm; how closely a section is sampled to find its size. It is well under `_BLANK_MARGIN`."""


class _Length(NamedTuple):
    """A stretch of a part with a constant `section`, from X = `start` to `end`."""

    section: Loop
    start: float
    end: float


def cross_hole(
    diameter: float, start: float, end: float, z: float, angle: float = 0.0, aside: float = 0.0
) -> CrossCut:
    """Return a round hole across the axis, at the height `z`.

    It runs from `start` to `end` in the direction `angle`, and lies `aside` to the left of the
    axis.
    """
    return CrossCut(Region(circle(diameter, complex(aside, z))), start, end, angle)


def tapped(hole: CrossCut, size: ScrewSize) -> CrossCut:
    """Return the hole, marked as tapped for that screw."""
    return replace(hole, thread=size.name)


def _part_along_x(name: str, title: str, lengths: list[_Length], hole: CrossCut) -> Part:
    """Return a bought part that is made up of these `lengths`, less a `hole`.

    A `Stack` can only add along Z, so the part is a block with all else trimmed off along X.
    """
    radius = max(float(abs(each.section.points(_CHORD_ERROR)).max()) for each in lengths)
    half = radius + _BLANK_MARGIN
    first, last = lengths[0].start, lengths[-1].end
    block = prism(rectangle(complex(first, -half), complex(last, half)), -half, half)
    corner = (half + OVERCUT) * (1 + 1j)
    frame = rectangle(-corner, corner)
    trims = (
        CrossCut(
            Region(frame, (section,)),
            start - OVERCUT if start == first else start,
            end + OVERCUT if end == last else end,
        )
        for section, start, end in lengths
    )
    shape = Stack((block,), across=(*trims, hole))
    return Part(name, shape, title, BLACK_COLOUR, source="buy", material="any_steel")


def set_screw(name: str, size: ScrewSize, length: float) -> Part:
    """Return a set screw with its tip on X = 0."""
    socket = CrossCut(
        Region(hexagon(size.set_screw_key)),
        length - min(length / 2, size.set_screw_key),
        length + OVERCUT,
    )
    title = f"Set screw ISO 4026 {size.name} x {length:g}"
    body = _Length(circle(size.tap_drill), 0.0, length)
    return replace(_part_along_x(name, title, [body], socket), thread=size.name)


def cross_nut(name: str, size: ScrewSize) -> Part:
    """Return a nut that runs from X = 0 toward +X, with a flat on top."""
    bore = cross_hole(size.tap_drill, -OVERCUT, size.nut_height + OVERCUT, z=0.0)
    title = f"Hexagon nut ISO 4032 {size.name}"
    return _part_along_x(name, title, [_Length(hexagon(size.nut), 0.0, size.nut_height)], bore)


def cross_screw(name: str, size: ScrewSize, length: float) -> Part:
    """Return a cap screw with its head toward +X and its shank toward -X, from X = 0."""
    shank = _Length(circle(size.tap_drill), -length, 0.0)
    head = _Length(circle(size.head), 0.0, size.head_height)
    socket = CrossCut(Region(hexagon(size.key)), SOCKET_FLOOR * head.end, head.end + OVERCUT)
    title = f"Socket head cap screw ISO 4762 {size.name} x {length:g}"
    return replace(_part_along_x(name, title, [shank, head], socket), thread=size.name)
