"""Solids with cuts of any shape that run across the axis, such as an engine's ports."""

from collections.abc import Iterable

import cadquery as cq

from cadgears.cad.solids import cut_away, solid
from cadgears.geometry.shapes import Stack

_ORIGIN = (0, 0, 0)


def cut_across(
    blank: Stack, cutters: Iterable[tuple[Stack, float, tuple[float, float, float]]]
) -> cq.Shape:
    """Return the blank less the cutters, each given as (shape, degrees, place).

    A cutter is tipped over about X, turned by its degrees about Z, and moved to its place.
    """
    tools = [
        solid(shape)
        .rotate(_ORIGIN, (1, 0, 0), 90)
        .rotate(_ORIGIN, (0, 0, 1), turn)
        .translate(place)
        for shape, turn, place in cutters
    ]
    return cut_away(solid(blank), tools)
