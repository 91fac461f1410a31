"""The tolerance frames, datums and surface textures of a part's section.

Their leaders run out between the rows of diameters, to a column on the right.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cadgears.core.parts import Surface
from cadgears.export.drawing import symbols
from cadgears.export.drawing.faces import Face
from cadgears.export.drawing.paper import BOTTOM, TOP
from cadgears.export.drawing.pen import Pen, spread
from cadgears.export.drawing.scheme import Scheme
from cadgears.export.drawing.section_marks import Rows
from cadgears.export.drawing.symbols import CELL, FINISH_WIDTH, Marking
from cadgears.export.drawing.views import Place, View
from cadgears.geometry.numeric import cis
from cadgears.geometry.polylines import spaced

_CUT_STEP = 0.2
"""mm; between the points of a cut that are tested for lying on a 3D surface."""
_ON_SURFACE = 0.05
"""mm; how near to the surface such a point must be. It comes from a mesh."""
_SURFACE_LEAN = 0.4
"""How far a leader to a 3D surface leans to the right, for each mm that it rises."""

# Sizes on the paper, in mm, chosen by eye.
_LEADER_PITCH = 3.5
"""Between the level runs of the faces' leaders."""
_LEADERS_GAP = 1.0
"""Extra room before the first face's leader."""
_SURFACE_LEADER = 2.0
"""From the section up to the level run of a 3D surface's leader."""
_TAG_MARGIN = 0.5
"""Kept free above and below a tag."""
_FRAME_GAP = 2.0
"""From the highest tag to the sheet's frame."""
_JOG = 8.0
"""The width in which a leader moves up or down to its tag."""
_SHELF = FINISH_WIDTH + 2
"""The level end of a leader, on which a surface texture stands."""
_FACE_DATUM_GAP, _WALL_DATUM_GAP = 3.5, 3.2
"""From the section to the box of a face's datum, and to that of a diameter's."""
_DATUM_ROOM = CELL + 2
"""What a face's datum needs between the section and the rows of diameters."""
_PAST_THE_ARROW = 1.0
"""How far an extension line runs on past a leader that points at it."""
_OFF_DIMENSION_LINE = 3.0
"""A leader to a surface stands this far off its dimension line, or it would mean the axis."""
_ORDINATES_WIDTH = 28.0
"""The room right of the section that its heights take."""


@dataclass(frozen=True)
class _Tag:
    """A marking in a section, with its leader.

    `path` runs from the arrow's tip to where the leader turns level.
    """

    path: Sequence[complex]
    marking: Marking

    @property
    def rise(self) -> float:
        """The room that it needs above its leader."""
        return (CELL if self.marking.roughness else CELL / 2) + _TAG_MARGIN

    @property
    def drop(self) -> float:
        """The room that it needs below its leader."""
        return max(len(self.marking.controls) - 0.5, 0) * CELL + _TAG_MARGIN


def leader_room(scheme: Scheme, up: bool) -> float:
    """Return the room that the faces' leaders and datums need above or below the section."""
    marks = [scheme.of(face) for face in _faces(scheme, up)]
    return max(_LEADER_PITCH * len(marks), _DATUM_ROOM * any(marking.datum for marking in marks))


def draw_tags(
    pen: Pen, place: Place, view: View, scheme: Scheme, rows: Rows, angles: tuple[float, float]
) -> float:
    """Draw the markings, and return the height on the paper at which their column ends."""
    low, high = map(place, view.bounds)
    tags = [*_of_faces(pen, place, view, scheme, rows), *_of_surfaces(place, view, scheme, angles)]
    for wall, level in rows.levels(place, view).items():
        marking = scheme.of(wall)
        left, right = (complex(place(x * wall.diameter / 2).real, level) for x in (-1, 1))
        if marking.datum:
            reach = left.real - low.real + _WALL_DATUM_GAP
            symbols.datum(pen, left, way=-1, reach=reach, letter=marking.datum)
        of_axis = tuple(control for control in marking.controls if control.axis)
        own = replace(marking, controls=tuple(x for x in marking.controls if not x.axis))
        if of_axis:
            tags.append(_Tag([right], Marking(of_axis)))
        if own.controls or own.roughness:
            pen.line(right, right - (_OFF_DIMENSION_LINE + _PAST_THE_ARROW) * 1j)
            tags.append(_Tag([right - _OFF_DIMENSION_LINE * 1j], own))
    return _draw_column(pen, tags, high.real + _ORDINATES_WIDTH)


def _draw_column(pen: Pen, tags: Sequence[_Tag], x: float) -> float:
    """Draw tags one over the other, right of `x`, and return the height at which they end."""
    tags = sorted(tags, key=lambda tag: tag.path[-1].imag)
    wanted = [tag.path[-1].imag + (tag.rise - tag.drop) / 2 for tag in tags]
    middles = spread(wanted, [tag.rise + tag.drop for tag in tags], BOTTOM, TOP - _FRAME_GAP)
    floor = TOP
    for tag, middle in zip(tags, middles, strict=True):
        shelf = complex(x + _JOG, middle - (tag.rise - tag.drop) / 2)
        path = [*tag.path, complex(x, tag.path[-1].imag), shelf, shelf + _SHELF]
        pen.line(*path)
        pen.arrow(path[0], path[1])
        symbols.frames(pen, path[-1], tag.marking.controls)
        if tag.marking.roughness:
            symbols.finish(pen, shelf, tag.marking.roughness)
        floor = min(floor, shelf.imag - tag.drop)
    return floor


def _faces(scheme: Scheme, up: bool) -> list[Face]:
    """Return the marked faces that look up, or down: the outermost first, so no leaders cross."""
    found = [face for face in scheme.marks if isinstance(face, Face) and face.up == up]
    return sorted(found, key=lambda face: -face.spot(1).real)


def _of_faces(pen: Pen, place: Place, view: View, scheme: Scheme, rows: Rows) -> Iterator[_Tag]:
    """Yield a tag for each face with a tolerance or a roughness, and draw the faces' datums."""
    low, high = (place(corner).imag for corner in view.bounds)
    for way, edge in ((1, high), (-1, low)):
        for k, face in enumerate(_faces(scheme, way > 0), 1):
            marking, tip = scheme.of(face), place(face.spot(1))
            level = edge + way * (rows.overhang + _LEADERS_GAP + k * _LEADER_PITCH)
            if marking.controls or marking.roughness:
                yield _Tag([tip, complex(tip.real, level)], marking)
            if marking.datum:
                foot = place(face.spot(-1))
                reach = abs(edge - foot.imag) + _FACE_DATUM_GAP
                symbols.datum(pen, foot, way=1j * way, reach=reach, letter=marking.datum)


def _of_surfaces(
    place: Place, view: View, scheme: Scheme, angles: tuple[float, float]
) -> Iterator[_Tag]:
    """Yield a tag for each 3D surface that the section cuts, right of the axis if it can."""
    for surface in (feature for feature in scheme.marks if isinstance(feature, Surface)):
        cut = np.concatenate([spaced(ring, _CUT_STEP) for ring in view.cuts[0]])
        flat = np.abs(cut.real) * cis(np.where(cut.real > 0, *angles))
        points = np.column_stack([flat.real, flat.imag, cut.imag])
        covered = surface.covers(points)
        if covered.any():
            on = cut[covered][np.abs(surface.error(points[covered])) < _ON_SURFACE]
            on = on[on.real > 0] if (on.real > 0).any() else on
            if len(on):
                tip = place(complex(on[np.abs(on - on.mean()).argmin()]))
                level = place(view.bounds[1]).imag + _SURFACE_LEADER
                knee = complex(tip.real + _SURFACE_LEAN * (level - tip.imag), level)
                yield _Tag([tip, knee], scheme.of(surface))
