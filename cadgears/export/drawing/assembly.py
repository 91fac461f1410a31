"""The assembly's drawing: sections with a balloon for every part, and the parts list."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from cadgears.cad.meshes import mesh
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Pose
from cadgears.core.poses import out_of_frame
from cadgears.export.bom import part_rows
from cadgears.export.drawing import marks, tables
from cadgears.export.drawing.balloons import balloons
from cadgears.export.drawing.paper import BOTTOM, COLUMN, LEFT, RIGHT, TOP
from cadgears.export.drawing.pen import TIMES, Pen, number
from cadgears.export.drawing.screws import screw_table
from cadgears.export.drawing.sheet import (
    Listing,
    Page,
    document,
    scale_for,
)
from cadgears.export.drawing.views import (
    Place,
    View,
    axial_section,
    level_section,
    pictorial,
)
from cadgears.export.drawing.walls import OUTLINE_CHORD
from cadgears.export.drawing.working import budget_for
from cadgears.export.instructions import instructions, short_description
from cadgears.export.product import Product
from cadgears.geometry.arcs import polyline
from cadgears.geometry.numeric import Floats, cis, columns, plane
from cadgears.geometry.plan import plan_of

_AXIAL_LETTERS, _LEVEL_LETTER = "ACDEFGHJKL", "B"
"""The sections' names. I is left out, since it reads as 1."""
_CHORDS_PER_RADIUS = 2000
"""The meshes' chord error is the assembly's radius over this, too little to see on the paper."""
_OFF_A_FACE = 1e-3
"""mm; a level section is raised by this, in case it would lie in a face."""
_OFF_THE_AXIS = 1e-3
"""mm; how far from the axis a section's half plane starts."""
_THROUGH_THE_MIDDLE = 2e-3
"""Radians; how near to a screw's or a pin's axis a half plane must pass to show it."""
_FULL_SIZE = 0.03
"""mm; a section that is this close to an overall size is dimensioned. A bent one may fall short."""

# Sizes on the paper, in mm, chosen by eye. A pair of width and height is one complex number.
_CENTRE = complex(LEFT + COLUMN, BOTTOM + TOP) / 2
_AXIAL_CENTRE = _CENTRE + 3
"""A little to the right, since the overall height stands on the left."""
_AXIAL_ROOM, _LEVEL_ROOM = 190 + 235j, 215 + 225j
_AXIAL_CAPTION, _LEVEL_CAPTION = 9.0, 20.0
"""From the top of a section to its caption."""
_WIDTH_DIMENSION, _HEIGHT_DIMENSION = 11.0, 29.0
"""From the section to its overall sizes. The height stands beyond the balloons."""
_PICTURE_CENTRE = complex((COLUMN + RIGHT) / 2, TOP - 42)
_PICTURE_ROOM = 120 + 76j
_PICTURE_RESERVE = 88.0
_HATCH_ANGLES, _HATCH_PITCHES = (45, 135, 60, 120), (1.6, 3.0, 2.2)
"""Hatch angles in degrees and pitches in mm, taken in turn so that twelve items all differ."""
_BOUGHT_GREY = 0.82
_CENTRING = (
    "Spigots and dowels have play. Turn the input while you tighten the housing's screws "
    "crosswise, so that the ring centres on the discs."
)


@dataclass(frozen=True)
class _Assembly:
    """The mechanism at input angle 0, with an entry in each sequence for each of its leaves.

    `items` are their numbers in the parts list, `shadows` their outlines along Z as shapely
    polygons, and `bodies` their meshes. `size` is that of the whole, in X, Y and Z.
    """

    leaves: Sequence[Leaf]
    items: Sequence[int]
    shadows: Sequence[Any]
    bodies: Sequence[Any]
    size: Floats

    @classmethod
    def of(cls, mechanism: Mechanism) -> "_Assembly":
        numbers = {row["name"]: k for k, row in enumerate(part_rows(mechanism), 1)}
        leaves, poses = mechanism.leaves, mechanism.poses(0.0)
        items = [numbers[leaf.part.comes_with or leaf.part.name] for leaf in leaves]
        shadows = list(map(_shadow, leaves, poses))
        tolerance = float(np.abs(shapely.total_bounds(shadows)).max()) / _CHORDS_PER_RADIUS
        meshes = {part: mesh(part.shape, tolerance) for part in mechanism.parts}
        bodies = [_placed(meshes[x.part], pose) for x, pose in zip(leaves, poses, strict=True)]
        corners = np.reshape([body.bounding_box() for body in bodies], (-1, 3))
        return cls(leaves, items, shadows, bodies, size=np.ptp(corners, axis=0))


class _Cut(NamedTuple):
    """An axial section: its letter, its half planes, and the items that it is the first to show."""

    letter: str
    angles: tuple[float, float]
    new_items: set[int]


def assembly_drawing(product: Product) -> bytes:
    """Return the assembly drawing as a PDF file.

    The mechanism stands at input angle 0. Items are numbered in the order of bom.csv.
    """
    mechanism = product.mechanism
    assembly = _Assembly.of(mechanism)
    level = _working_level(mechanism, assembly.bodies)
    first, *others = cuts = list(_cuts(assembly))
    pages = [
        _axial_page(assembly, first, level),
        _level_page(assembly, level, cuts),
        *(_axial_page(assembly, cut) for cut in others),
    ]
    steps = [(str(k), step.in_words()) for k, step in enumerate(instructions(mechanism), 1)]
    listings = [
        _parts_list(mechanism),
        screw_table(mechanism),
        _facts(product, assembly.size),
        tables.design_table(product.settings),
        Listing("ORDER OF ASSEMBLY", shares=(1, 18), rows=steps),
    ]
    return document(
        product,
        pages,
        listings,
        title="assembly",
        material="See the parts' drawings",
        process=product.process.name,
        quantity=1,
    )


def _parts_list(mechanism: Mechanism) -> Listing:
    words = {part.name: short_description(part) for part in mechanism.parts}
    rows = [("Item", "Qty", "Part", "Source", "Description")]
    rows += [
        (str(k), str(row["quantity"]), row["name"], row["source"], words[row["name"]])
        for k, row in enumerate(part_rows(mechanism), 1)
    ]
    rows += [("", "", supply.name, "buy", supply.description) for supply in mechanism.supplies]
    return Listing("PARTS LIST", shares=(8, 7, 27, 11, 77), rows=rows, headed=True)


def _facts(product: Product, size: Floats) -> Listing:
    rows = [
        ("Overall size in X, Y and Z", f" {TIMES} ".join(number(side, 1) for side in size)),
        ("Ratio of input to output", number(product.ratio, 4)),
    ]
    if distance := product.figures.get("centre_distance"):
        rack = any(part.role == "rack" for part in product.mechanism.parts)
        name = "From the axis to the pitch line" if rack else "Centre distance"
        rows.append((name, number(distance.value)))
    if budget_for(product.mechanism) and not (product.process.printed or product.process.sheet):
        rows.append(("Centring", _CENTRING))
    return Listing("MECHANISM, AT INPUT ANGLE 0", shares=(1, 1), rows=rows)


def _placed(body: Any, pose: Pose) -> Any:
    turned = body.rotate((180 * pose.flipped, 0, math.degrees(pose.angle)))
    return turned.translate((pose.centre.real, pose.centre.imag, pose.z))


def _working_level(mechanism: Mechanism, bodies: Sequence[Any]) -> float:
    """Return a height at which the parts of the first mesh or contact meet."""
    if mechanism.meshes:
        return mechanism.meshes[0].level + _OFF_A_FACE
    contact = next(iter(mechanism.contacts), None)
    pair = (contact.track, contact.followers[0]) if contact else mechanism.leaves[:1]
    boxes = np.array([bodies[mechanism.leaves.index(leaf)].bounding_box() for leaf in pair])
    bottoms, tops = boxes[:, 2], boxes[:, 5]
    return float(bottoms.max() + tops.min()) / 2 + _OFF_A_FACE


def _cuts(assembly: _Assembly) -> Iterator[_Cut]:
    """Yield axial sections until every item has been shown, or the letters run out.

    A part beside the axis, such as a screw, counts only when it is cut through its middle.
    """
    shadows, items = assembly.shadows, assembly.items
    round_the_axis = shapely.contains_xy(shapely.convex_hull(shadows), 0, 0)
    spots = np.where(round_the_axis, shapely.point_on_surface(shadows), shapely.centroid(shadows))
    phases = np.angle(plane(shapely.get_coordinates(spots)))
    far = 2 * np.abs(shapely.total_bounds(shadows)).max()

    @cache
    def shows(angle: float) -> set[int]:
        ray = shapely.LineString(columns(np.array([_OFF_THE_AXIS, far]) * cis(angle)))
        central = np.abs(cis(phases) - cis(angle)) < _THROUGH_THE_MIDDLE
        through = shapely.intersects(shadows, ray) & (round_the_axis | central)
        return {items[k] for k in np.flatnonzero(through).tolist()}

    wanted, angles = set(items), phases[~round_the_axis]
    for letter in _AXIAL_LETTERS:
        if not wanted:
            return
        right, left = marks.half_planes(angles.tolist(), shows, wanted)
        shown = (shows(right) | shows(left)) & wanted or wanted
        yield _Cut(letter, (right, left), shown)
        wanted = wanted - shown
        angles = phases[[item in wanted for item in items]]


def _shadow(leaf: Leaf, pose: Pose) -> Any:
    """Return the outline of a leaf in this pose, seen along Z, as a shapely polygon."""
    rings = [polyline(chain, OUTLINE_CHORD) for chain in plan_of(leaf.part.shape).shadow()]
    outer, *holes = (columns(out_of_frame(pose, ring)) for ring in rings)
    return shapely.Polygon(outer, holes)


def _draw_section(pen: Pen, place: Place, view: View, assembly: _Assembly) -> None:
    """Draw a section: each made part with its own hatching, bought parts in grey, and edges."""
    for rings, leaf, item in zip(view.cuts, assembly.leaves, assembly.items, strict=True):
        if leaf.part.source == "buy":
            pen.fill(place.all(rings), _BOUGHT_GREY)
        else:
            angle = _HATCH_ANGLES[item % len(_HATCH_ANGLES)]
            pen.hatch(place.all(rings), angle, _HATCH_PITCHES[item % len(_HATCH_PITCHES)])
    pen.lines(place.all(view.visible), "visible")


def _placed_in(view: View, room: complex, centre: complex) -> Place:
    scale = scale_for((view.size.real, room.real), (view.size.imag, room.imag))
    return Place.centred(view, scale, centre)


def _axial_page(assembly: _Assembly, cut: _Cut, level: float | None = None) -> Page:
    """Return an axial section's sheet.

    The main section is given the `level` of the level section. It marks that, and has the overall
    sizes.
    """
    view = axial_section(assembly.bodies, *cut.angles)
    place = _placed_in(view, _AXIAL_ROOM, _AXIAL_CENTRE)

    def draw(pen: Pen) -> None:
        _draw_section(pen, place, view, assembly)
        marks.axis(pen, place, view)
        above = complex(place(0).real, place(view.bounds[1]).imag + _AXIAL_CAPTION)
        marks.caption(pen, above, f"{cut.letter}-{cut.letter}")
        if level is not None:
            _draw_overall_sizes(pen, place, view, assembly.size)
        balloons(pen, place, view, assembly.items, cut.new_items)
        if level is not None:
            marks.level_cutting_line(pen, place, view, level, _LEVEL_LETTER)

    return Page(place.scale, draw)


def _draw_overall_sizes(pen: Pen, place: Place, view: View, size: Floats) -> None:
    points, low = np.concatenate(view.visible), place(view.bounds[0])
    for side, values, at in (
        (-1j, points.real, _WIDTH_DIMENSION - low.imag),
        (-1, points.imag, _HEIGHT_DIMENSION - low.real),
    ):
        extent = float(np.ptp(values))
        if np.abs(size - extent).min() < _FULL_SIZE:
            pen.measure(*marks.extremes(place, points, values), side, at, number(extent, 1))


def _level_page(assembly: _Assembly, level: float, cuts: Sequence[_Cut]) -> Page:
    """Return the sheet with the level section, which marks the axial ones, and a picture."""
    view = level_section(assembly.bodies, level)
    place = _placed_in(view, _LEVEL_ROOM, _CENTRE)

    def draw(pen: Pen) -> None:
        _draw_section(pen, place, view, assembly)
        marked: list[float] = []
        for cut in cuts:
            marks.cutting_line(pen, place, view, cut.angles, cut.letter, earlier=marked)
            marked += cut.angles
        above = complex(_CENTRE.real, place(view.bounds[1]).imag + _LEVEL_CAPTION)
        marks.caption(pen, above, f"{_LEVEL_LETTER}-{_LEVEL_LETTER}")
        marks.picture(pen, pictorial(assembly.bodies), _PICTURE_CENTRE, _PICTURE_ROOM, "The whole")

    return Page(place.scale, draw, reserve=_PICTURE_RESERVE)
