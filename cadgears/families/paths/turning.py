"""Polygon turning, seen from the workpiece: cutters on a planet leave flats on a bar."""

import cmath
import dataclasses
import math
from typing import NamedTuple

import numpy as np

from cadgears.core.findings import Unfit, above, below
from cadgears.core.parts import BRASS_COLOUR, Part, Surface
from cadgears.core.results import Panel, PlanePath, Quantity
from cadgears.families.common.plotting import outline_series, series
from cadgears.families.common.surfaces import EDGE_SHARE, folded
from cadgears.families.paths.motion import Planet, pieces
from cadgears.families.paths.study import Application, PathStudy, Values, with_breaks
from cadgears.geometry.nearest import distance_to_curve
from cadgears.geometry.numeric import Floats, Mask, bisect, plane
from cadgears.geometry.outline import Arc, Line, Loop, circle, polygon, repeated
from cadgears.geometry.shapes import Stack, prism

_THINNEST_BAR = 1 / 1000
"""The least distance from the bar's axis to a face, as a share of the carrier's length."""
_SAFE_CUTTER = 0.85
"""The cutters' radius that a fix offers, as a share of the carrier. A judgement."""
_LEAST_BLANK = 1.001
"""The least ratio of the blank's diameter to the size across flats, so that the cutters reach
it."""
_BLANK_OF_TWO_FLATS = 1.25
"""The usual blank over the size across flats, where two flats leave no corners. A judgement."""
_WIDEST_SLOT = 0.75
"""The limit on a slot's width, as a share of the size across flats. A judgement."""
_SAFE_SLOT = 0.25
"""The slot's width that a fix offers, as a share of the size across flats."""
_SLOT_DEPTH = 1.5
"""The slot's depth, in its own widths. It stops at half the bar's length. A judgement."""
_UNDER_SLOT = 0.49
"""The share of a slotted bar's length over which its faces are measured. It ends below the slot."""
_USUAL_FLATNESS = 0.05
"""mm; the tolerance for which `least_cutter_radius` is given, if the design has none."""
_CUTTER_MARGIN = 0.01
"""mm; added to the least cutter's radius in a fix, so that the faces are within the tolerance."""
_LONGEST_CARRIER = 4000
"""mm; the longest carrier that a fix offers, so that the value is still a valid length."""
_PLOT_TOLERANCE = 1 / 2000
"""How far a plotted outline may stray, as a share of the distance from the axis to a face."""


class _Bar(NamedTuple):
    """The turned bar's section, in mm. The first face looks toward +X."""

    faces: int
    to_face: float
    """From the axis to the middle of a face."""
    to_corner: float
    blank_radius: float
    face_end: float
    """The carrier's angle at which the cutter leaves the first face; it enters at minus that."""
    section: Loop


def _corner(planet: Planet, faces: int) -> float:
    """Return the carrier's angle at which the first face, which looks toward +X, meets the next."""
    q = np.linspace(0, math.pi / planet.symmetry, 513)
    past = np.flatnonzero(np.angle(planet.point(q[:-1])) >= math.pi / faces)
    index = past[0] if len(past) else -1
    return float(
        bisect(lambda at: np.angle(planet.point(at)) - math.pi / faces, q[index - 1], q[index])
    )


def _least_cutter(to_face: float, faces: int, blank: float, tolerance: float) -> float:
    """Return the least radius of cutter whose faces are flat enough, at a speed ratio of 2."""

    def excess(arm: Floats) -> Floats:
        """Return by how much a face exceeds the tolerance, when cut at the radius `arm`."""
        major, angle = to_face + 2 * arm, math.pi / faces
        corner = 1 / np.hypot(math.cos(angle) / to_face, math.sin(angle) / major)
        across = to_face * np.sqrt(
            np.maximum(major**2 - np.minimum(corner, blank) ** 2, 0) / (major**2 - to_face**2)
        )
        return np.asarray(to_face - across - tolerance)

    return (
        float(bisect(excess, to_face / 1e3, 1e6)) if excess(np.asarray(to_face / 1e3)) > 0 else 0.0
    )


def _turned_bar(planet: Planet, values: Values) -> _Bar:
    """Return what the cutters leave of the blank, or raise `Unfit`."""
    faces = values["cutters"] * values["speed_ratio"]
    to_face = planet.carrier - abs(planet.arm)
    across = 2 * to_face
    end = _corner(planet, faces)
    corner = abs(complex(planet.point(end)))
    usual = math.ceil(2 * corner if faces > 2 else _BLANK_OF_TWO_FLATS * across)
    blank = (values["blank_diameter"] or usual) / 2
    if 2 * blank <= (limit := _LEAST_BLANK * across):
        message = "The cutters do not reach the blank."
        raise Unfit("NOTHING_CUT", "blank_diameter", limit, message, {"blank_diameter": None})
    if values["slot_width"] >= (limit := _WIDEST_SLOT * across):
        remedy = {"slot_width": below(_SAFE_SLOT * across)}
        message = "The slot takes the bar's end away."
        raise Unfit("SLOT_TOO_WIDE", "slot_width", limit, message, remedy)
    # A blank that is smaller than the corners is left round between the faces.
    if rounded := blank < corner - 1e-6:
        end = float(bisect(lambda q: np.abs(planet.point(q)) - blank, 0.0, end))
    (face,) = pieces(planet.point, -end, end, 1)
    following = face.start * cmath.rect(1, math.tau / faces)
    section = repeated([face, Arc.between(face.end, following, 0j)] if rounded else [face], faces)
    return _Bar(
        faces=faces,
        to_face=to_face,
        to_corner=min(corner, blank),
        blank_radius=blank,
        face_end=end,
        section=section,
    )


def _bar_part(planet: Planet, bar: _Bar, length: float | None, slot: float) -> Part:
    """Return the length of bar that has the flats, with any slot across its upper end."""
    blank = bar.blank_radius
    top = length or math.ceil(2 * blank)
    cut = []
    if slot:
        corners = [
            complex(x * slot / 2, y * 2 * blank) for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1))
        ]
        cut.append(prism(polygon(corners), top - min(_SLOT_DEPTH * slot, top / 2), top))

    def covers(points: Floats) -> Mask:
        height = points[:, 2] / top
        highest = _UNDER_SLOT if slot else 1 - EDGE_SHARE
        return np.asarray((height > EDGE_SHARE) & (height < highest))

    def error(points: Floats) -> Floats:
        from_face = distance_to_curve(planet.point, 0, bar.face_end, folded(points, bar.faces))
        return np.minimum(from_face, np.abs(np.abs(plane(points)) - blank))

    body = Stack((prism(bar.section, 0, top),), tuple(cut))
    text = f"The bar as it is turned, with {bar.faces} faces"
    return Part("turned_bar", body, text, BRASS_COLOUR, surfaces=(Surface("faces", covers, error),))


def _not_flat(error: float, least_cutter: float | None, to_face: float) -> Unfit:
    """Return the warning, whose fix is larger cutters where they help, or a wider tolerance."""
    field, value = "flatness_tolerance", above(error + 1e-9)
    remedy = {field: value}
    if least_cutter is not None and least_cutter + to_face < _LONGEST_CARRIER:
        field, value = "arm_length", above(least_cutter + _CUTTER_MARGIN)
        remedy = {field: value, "carrier_length": round(value + to_face, 9)}
    return Unfit("NOT_FLAT", field, value, f"The faces are {error:.4f} mm out of flat.", remedy)


def _paths(planet: Planet, bar: _Bar, others: list[Planet], slot: float) -> list[PlanePath]:
    paths = [PlanePath("section", "The section of the turned bar", bar.section.segments)]
    paths += [
        PlanePath(f"cutter_{j}", f"The tip of cutter {j}", each.segments())
        for j, each in enumerate(others, 2)
    ]
    if slot:
        stroke = Line(-2j * planet.carrier, 2j * planet.carrier)
        paths.append(PlanePath("slot_cutter", "The slot's cutter", [stroke]))
    return paths


def _polygon_turning(values: Values) -> PathStudy:
    """Work out polygon turning. The planet is the cutter head, and its arm the cutters' radius."""
    carrier, arm, cutters = (values[key] for key in ("carrier_length", "arm_length", "cutters"))
    if not (arm > 0 and carrier - arm >= _THINNEST_BAR * carrier):
        message = "The cutters need a radius, and must pass short of the bar's axis."
        remedy = {"arm_length": below(_SAFE_CUTTER * carrier)}
        raise Unfit("NO_BAR", "arm_length", carrier if arm else 0.0, message, remedy)
    planet = Planet(carrier, -arm + 0j, "hypo", fixed_teeth=values["speed_ratio"], planet_teeth=1)
    bar = _turned_bar(planet, values)
    error = float(np.ptp(planet.point(np.linspace(0, bar.face_end, 201)).real))
    spin = float(planet.spin)
    figures = {
        "faces": Quantity(bar.faces),
        "across_flats": Quantity(2 * bar.to_face, "mm"),
        "corner_radius": Quantity(bar.to_corner, "mm"),
        "blank_diameter": Quantity(2 * bar.blank_radius, "mm"),
        "flatness_error": Quantity(error, "mm"),
        "face_curvature": Quantity((carrier - arm * spin**2) / (carrier - arm * spin) ** 2, "1/mm"),
        "section_area": Quantity(bar.section.area(), "mm2"),
    }
    tolerance = values["flatness_tolerance"]
    least = None
    if spin == -1:  # the cutters run on ellipses
        blank = bar.blank_radius if values["blank_diameter"] or bar.faces == 2 else math.inf
        least = _least_cutter(bar.to_face, bar.faces, blank, tolerance or _USUAL_FLATNESS)
        figures["least_cutter_radius"] = Quantity(least, "mm")

    others = [
        dataclasses.replace(planet, arm=planet.arm * cmath.rect(1, math.tau * j / cutters))
        for j in range(1, cutters)
    ]
    chord = _PLOT_TOLERANCE * bar.to_face
    section = outline_series("section", bar.section, "area", colour=1, tolerance=chord)
    uncut = outline_series("blank", circle(2 * bar.blank_radius), "dashed", 5, tolerance=chord)
    drawing = [section]
    if others:
        tips = [each.point(np.linspace(0, math.tau, 721)) for each in others]
        drawing.append(series("other cutters", with_breaks(tips), "thin"))
    title = f"{error:.4f} mm out of flat"
    return PathStudy(
        planet,
        "cutter's tip",
        figures,
        paths=_paths(planet, bar, others, values["slot_width"]),
        drawing=drawing,
        detail=Panel("x, mm", "y, mm", [section, uncut], title, drawing=True),
        notes=["On a lathe, the carrier's length is the distance between the two spindles."],
        product=_bar_part(planet, bar, values["bar_length"], values["slot_width"]),
        warnings=[_not_flat(error, least, bar.to_face)] if tolerance and error > tolerance else [],
    )


POLYGON_TURNING = Application(
    "Polygon turning",
    _polygon_turning,
    {
        "carrier_length": 60.0,
        "arm_length": 50.0,
        "cutters": 2,
        "speed_ratio": 2,
        "blank_diameter": None,
        "bar_length": None,
        "flatness_tolerance": None,
        "slot_width": 0.0,
    },
)
