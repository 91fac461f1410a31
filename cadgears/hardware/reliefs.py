"""Grinding reliefs: the grooves at a hardened shaft's shoulders, in which the wheel runs out."""

from collections.abc import Iterable
from dataclasses import replace

from cadgears.catalog.processes import Process
from cadgears.core.intent import GrindingRelief
from cadgears.core.parts import Part
from cadgears.geometry.shapes import Stack, tube
from cadgears.hardware.kit import with_material

_NARROWEST = 0.4
"""mm; the narrowest relief, set by the width of a grooving tool."""
_LEAST_WALL = 0.8
"""mm; a hollow shaft gets no relief that would leave it a thinner wall than this."""
_DEPTH = 0.1
"""mm; a relief's depth, about that of the smallest undercut of DIN 509."""
_WIDTH = 1.0
"""mm; a relief's greatest width, about that of the smallest undercut of DIN 509. It is small
because a thin bearing has little seat to spare."""
SEAT_SHARE = 1 / 4
"""The most of a ball bearing's seat that a relief may take. A judgement."""


def relief(
    diameter: float, shoulder: float, room: float, centre: complex = 0, bore: float = 0.0
) -> list[GrindingRelief]:
    """Return the relief of a seat of this `diameter` at the height of its `shoulder`, if one fits.

    It may take `room` mm of the seat: upward, or downward if that is negative. `bore` is the
    diameter of a hole on the shaft's axis.
    """
    width, root = min(abs(room), _WIDTH), diameter - 2 * _DEPTH
    if width < _NARROWEST or (root - bore) / 2 - abs(centre) < _LEAST_WALL:
        return []
    bottom = shoulder if room > 0 else shoulder - width
    return [GrindingRelief(centre, diameter, root, bottom, bottom + width)]


def with_reliefs(part: Part, process: Process, reliefs: Iterable[GrindingRelief]) -> Part:
    """Return the part with these reliefs cut, if it is hardened and so has to be ground.

    A process that draws no chamfers draws no reliefs.
    """
    if not (with_material(part, process).hardened and process.of(part.group).chamfer):
        return part
    assert isinstance(part.shape, Stack)
    reliefs = tuple(reliefs)
    cuts = (tube(r.diameter + _DEPTH, r.bottom, r.top, r.root, centre=r.centre) for r in reliefs)
    return replace(part, shape=replace(part.shape, cut=(*part.shape.cut, *cuts)), reliefs=reliefs)
