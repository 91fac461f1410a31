"""The centre lines and dimensions of a part's section."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cadgears.core.parts import Part
from cadgears.export.drawing import marks
from cadgears.export.drawing.faces import faces
from cadgears.export.drawing.non_round import height_range
from cadgears.export.drawing.paper import (
    BASELINE_DROP,
    BOTTOM,
    EXTENSION_GAP,
    HOLE_AXIS_OVERRUN,
    LINE,
    TEXT_GAP,
    TOP,
)
from cadgears.export.drawing.pen import DIAMETER, TIMES, Pen, number, spread
from cadgears.export.drawing.views import Place, View
from cadgears.export.drawing.walls import (
    SAME,
    SAME_ON_MESH,
    Wall,
    layer_heights,
    thread_diameter,
    walls,
)
from cadgears.geometry.plan import plan_of
from cadgears.geometry.shapes import has_loose_blank

# Sizes on the paper, in mm, chosen by eye.
_ROW_PITCH = 7.5
"""Between stacked dimensions."""
_GAP_ABOVE, _GAP_BELOW = 1.0, 3.0
"""More room before the first row. A value stands above its line, so a row below needs more."""
_OVERALL_DIMENSION = 9.0
"""From the section to its overall height."""
_JOG_START, _JOG_END = 5.0, 11.0
"""How far right of the section an ordinate's line starts and ends its jog to its own row."""
_SHOULDER = 3.0
"""The level end of a leader."""
_RELIEF_GAP = 18.0
"""From the section to the words for its reliefs."""
_RELIEF_PITCH = 2 * LINE + 2
"""The height of a relief's two lines of words, with a gap."""


@dataclass(frozen=True)
class Rows:
    """The stacked diameter dimensions `above` and `below` a section.

    Between them and the section lies the room for the leaders of its faces, and the `overhang` by
    which the column of heights is longer than the section at either end. Both are mm of paper.
    """

    above: Sequence[Wall]
    below: Sequence[Wall]
    leaders_above: float
    leaders_below: float
    overhang: float = 0.0

    @property
    def room_above(self) -> float:
        """From the section to the highest dimension line."""
        return self.overhang + self.leaders_above + _GAP_ABOVE + _ROW_PITCH * len(self.above)

    @property
    def room_below(self) -> float:
        """From the section to the lowest dimension line."""
        return self.overhang + self.leaders_below + _GAP_BELOW + _ROW_PITCH * len(self.below)

    def levels(self, place: Place, view: View) -> dict[Wall, float]:
        """Return the height on the paper of each dimension line, the outermost first."""
        low, high = (place(corner).imag for corner in view.bounds)
        top, bottom = high + self.room_above, low - self.room_below
        upper = {wall: top - k * _ROW_PITCH for k, wall in enumerate(reversed(self.above))}
        lower = {wall: bottom + k * _ROW_PITCH for k, wall in enumerate(reversed(self.below))}
        return upper | lower


def axes(pen: Pen, place: Place, view: View, part: Part, angles: tuple[float, float]) -> None:
    """Draw the part's axis, and the axis and thread of each hole that the section cuts."""
    marks.axis(pen, place, view)
    for wall in walls(part):
        for side, angle in zip((1, -1), angles, strict=True):
            if not wall.axial and abs(wall.centre - cmath.rect(abs(wall.centre), angle)) < SAME:
                x = side * abs(wall.centre)
                bottom, top = place(complex(x, wall.bottom)), place(complex(x, wall.top))
                pen.line(
                    bottom - 1j * HOLE_AXIS_OVERRUN, top + 1j * HOLE_AXIS_OVERRUN, style="centre"
                )
                if thread := plan_of(part.shape).thread(wall.centre, wall.diameter):
                    root = thread_diameter(thread, wall) / 2 * place.scale
                    pen.lines([[bottom + step, top + step] for step in (-root, root)])


def diameters(pen: Pen, place: Place, view: View, rows: Rows, grades: Mapping[Wall, str]) -> None:
    """Dimension the diameters in a section.

    A neck or an undercut also gives its heights, since its extension lines cross other walls.
    """
    base = view.bounds[0].imag
    for wall, level in rows.levels(place, view).items():
        way = 1 if wall in rows.above else -1
        z = np.clip(wall.top if way > 0 else wall.bottom, *np.imag(view.bounds))
        left, right = (place(complex(x * wall.diameter / 2, z)) for x in (-1, 1))
        text = f"{DIAMETER}{number(wall.diameter)} {grades.get(wall, '')}".strip()
        if not wall.open_above and not wall.open_below:
            text += f", {height_range(wall.bottom, wall.top, base)}"
        pen.measure(left, right, 1j * way, way * level, text)


def ordinates(view: View, part: Part) -> dict[float, float]:
    """Return the height of each face over the lowest one, with how far right it reaches."""
    levels: dict[float, float] = {}
    for face in faces(view, part):
        if np.abs(layer_heights(part) - face.z).min() < SAME_ON_MESH:
            z = float(number(face.z - view.bounds[0].imag))
            levels[z] = max(levels.get(z, -math.inf), *(end for _, end in face.spans))
    # A section through a slit misses the steps that lie beside it.
    grooves = [z for relief in part.reliefs for z in (relief.bottom, relief.top)]
    for wall in (wall for wall in walls(part) if wall.axial and not has_loose_blank(part.shape)):
        for end, free in ((wall.bottom, wall.open_below), (wall.top, wall.open_above)):
            if not free and all(abs(end - z) > SAME for z in grooves):
                levels.setdefault(float(number(end - view.bounds[0].imag)), wall.diameter / 2)
    return levels


def heights(pen: Pen, place: Place, view: View, part: Part, overhang: float) -> None:
    """Dimension the overall height on the left, and every other level from 0 on the right."""
    low, high = view.bounds
    points = np.concatenate([*view.visible, *view.cuts[0]])
    ends = [points[np.abs(points.imag - z) < SAME_ON_MESH] for z in (low.imag, high.imag)]
    bottom, top = (place(complex(end[end.real.argmin()])) for end in ends)
    levels, overall = ordinates(view, part), float(number(high.imag - low.imag))
    # The crest of a 3D face is known only as closely as its mesh.
    digits = 3 if overall in levels or np.abs(layer_heights(part) - high.imag).min() < SAME else 2
    pen.measure(
        bottom, top, -1, _OVERALL_DIMENSION - place(low).real, number(high.imag - low.imag, digits)
    )
    levels.pop(overall, None)
    if not levels.keys() - {0.0}:
        return
    levels.setdefault(0.0, float(ends[0].real.max()))
    starts = [place(complex(levels[z], z + low.imag)) for z in sorted(levels)]
    room = bottom.imag - overhang - LINE / 2, top.imag + overhang + LINE / 2
    rows = spread([start.imag for start in starts], [LINE] * len(starts), *room)
    edge = place(high).real
    for z, start, row in zip(sorted(levels), starts, rows, strict=True):
        bend, end = complex(edge + _JOG_START, start.imag), complex(edge + _JOG_END, row)
        pen.line(start + EXTENSION_GAP, bend, end, end + _SHOULDER)
        pen.text(end + complex(_SHOULDER + TEXT_GAP, -BASELINE_DROP), number(z))


def reliefs(pen: Pen, place: Place, view: View, part: Part) -> None:
    """Point at each grinding relief from the left."""
    found = sorted(part.reliefs, key=lambda relief: relief.bottom)
    tips = [place(complex(x.centre.real - x.root / 2, (x.bottom + x.top) / 2)) for x in found]
    rows = spread([tip.imag for tip in tips], [_RELIEF_PITCH] * len(tips), BOTTOM, TOP)
    x = place(view.bounds[0]).real - _RELIEF_GAP
    for relief, tip, row in zip(found, tips, rows, strict=True):
        depth = (relief.diameter - relief.root) / 2
        knee = complex(x + _SHOULDER, row)
        sizes = (
            f"{number(relief.top - relief.bottom)} {TIMES} {number(depth)} DEEP, R{number(depth)}"
        )
        pen.line(tip, knee, knee - _SHOULDER)
        pen.arrow(tip, knee)
        for k, text in enumerate(("GRINDING RELIEF", sizes)):
            pen.text(complex(x - TEXT_GAP, row + TEXT_GAP - k * LINE), text, align=1.0)
