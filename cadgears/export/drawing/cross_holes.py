"""The words for the round holes that run across a part's axis."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part
from cadgears.export.drawing.pen import DIAMETER, direction, number
from cadgears.export.drawing.walls import tapped_hole
from cadgears.geometry.arcs import as_circle
from cadgears.geometry.outline import Region, circle
from cadgears.geometry.plan import plan_of
from cadgears.geometry.shapes import CrossCut


@dataclass(frozen=True)
class CrossHole:
    """The `lines` for the drillings along one centre line, which has two `ends` in the plan."""

    lines: Sequence[str]
    ends: tuple[complex, complex]


def cross_holes(mechanism: Mechanism, part: Part, base: float) -> Iterator[CrossHole]:
    """Yield the words for each centre line along which the part is drilled across.

    Heights count from z = `base`. A hole's end is given by its distance from the part's centre.
    """
    plan = plan_of(part.shape)
    lines: dict[tuple[float, complex], list[tuple[float, CrossCut]]] = {}
    for cut in plan.stack.across or _openings(mechanism, part):
        if ring := as_circle(cut.region.outer.segments):
            lines.setdefault((cut.angle, ring.centre), []).append((2 * ring.radius, cut))
    for (angle, centre), cuts in lines.items():
        way, aside = cmath.rect(1, angle), centre.real
        words = [_drilling(diameter, cut) for diameter, cut in sorted(cuts, key=lambda x: x[0])]
        where = "THROUGH THE AXIS"
        if abs(aside) > 1e-6:
            side = direction(angle + math.copysign(math.pi / 2, aside))
            where = f"{number(abs(aside))} OFF THE AXIS TOWARD {side}"
        head = f"CROSS HOLE AT HEIGHT {number(centre.imag - base)},"
        first, last = min(cut.start for _, cut in cuts), max(cut.end for _, cut in cuts)
        ends = complex(first, aside) * way, complex(last, aside) * way
        yield CrossHole([head, f"{where}:", *dict.fromkeys(words)], ends)


def _drilling(diameter: float, cut: CrossCut) -> str:
    """Return the words for how a cross hole is drilled, from whichever end is further out."""
    forward = abs(cut.end) >= abs(cut.start)
    stop, side = (cut.start, cut.angle) if forward else (-cut.end, cut.angle + math.pi)
    size = DIAMETER + number(diameter)
    if cut.thread:
        size = tapped_hole(cut.thread, size)
    end = f"{number(abs(stop))} {'SHORT OF' if stop > 0 else 'PAST'} " * (abs(stop) > 1e-6)
    return f"{size} FROM {direction(side)} TO {end}CENTRE"


def _openings(mechanism: Mechanism, part: Part) -> Iterator[CrossCut]:
    """Yield the level holes that the mechanism claims, since a sculpted shape lists none."""
    for opening in mechanism.openings:
        (start, z), (end, other) = opening.start, opening.end
        ring = as_circle(opening.section.segments)
        if ring and opening.leaf.part is part and z == other:
            way = (end - start) / abs(end - start)
            section = circle(2 * ring.radius, complex((start / way).imag, z) + ring.centre)
            along = (start / way).real, (end / way).real
            yield CrossCut(Region(section), *along, cmath.phase(way), opening.thread)
