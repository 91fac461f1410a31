"""Mechanisms that guide a tool round a cycloidal disc or a Wankel bore."""

import math

import numpy as np

from cadgears.core.findings import Unfit, below
from cadgears.core.results import PlanePath, Quantity, Series, Style, Table
from cadgears.core.words import a_size
from cadgears.families.common.plotting import series
from cadgears.families.paths.geared import require_arrangement
from cadgears.families.paths.motion import Planet, pieces
from cadgears.families.paths.study import Application, PathStudy, Values, table, with_breaks
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import repeated
from cadgears.geometry.trochoid import Trochoid

_MOST_SHORTENING = 0.99
"""The largest `Trochoid.shortening` that is accepted. At 1 the curve has cusps, and just under 1 no
real tool can follow it."""
_SAFE_ECCENTRICITY = 0.6
"""The share of the largest eccentricity that a fix offers. A judgement."""
_PLOT_TOLERANCE = 1 / 5000
"""How far a plotted path may stray from the true one, as a share of its radius."""
_TABLE_STEPS = 24
"""The steps of one turn in the grinding tables: one for each 15 degrees."""
_HOLDER_ANGLE = 20
"""Degrees; where the plot shows the first of the three tool holders."""


def _offset(name: str, description: str, curve: Trochoid, distance: float) -> PlanePath:
    """Return the closed path that lies `distance` outside a trochoid."""
    lobes = round(curve.n) - 1
    lobe = pieces(lambda t: curve.offset(t, distance), 0, math.tau / lobes, 2)
    return PlanePath(name, description, repeated(lobe, lobes).segments)


def _drawing(outline: PlanePath, tool_path: PlanePath | None, radius: float) -> list[Series]:
    """Draw the outline that is cut, and the tool's path if that is not the mechanism's own."""

    def line(path: PlanePath, style: Style, colour: int) -> Series:
        points = [segment.points(_PLOT_TOLERANCE * radius) for segment in path.segments]
        return series(path.name.replace("_", " "), np.concatenate(points), style, colour)

    return [line(outline, "line", 1), *([line(tool_path, "thin", 2)] if tool_path else [])]


def _require_smooth(curve: Trochoid) -> None:
    if curve.shortening > _MOST_SHORTENING:
        limit = _MOST_SHORTENING * curve.radius / curve.n
        remedy = {"eccentricity": below(_SAFE_ECCENTRICITY * limit)}
        message = "The curve loops, or all but does."
        raise Unfit("LOOPED_CURVE", "eccentricity", limit, message, remedy)


def _require_tool(diameter: float, largest: float) -> None:
    """Raise `Unfit` if a tool of this diameter would gouge a hollow whose radius is `largest`."""
    if diameter > 2 * largest * (1 - 1e-6):
        message = "The tool is too large for the hollows, and would gouge beside them."
        remedy = {"tool_diameter": below(2 * largest)}
        raise Unfit("TOOL_GOUGES", "tool_diameter", 2 * largest, message, remedy)


def _disc_milling(values: Values) -> PathStudy:
    """Work out the milling of a cycloidal disc, by a cutter that follows the path of a pin."""
    pins, radius, pin = values["pins"], values["pin_circle_diameter"] / 2, values["pin_diameter"]
    curve = Trochoid(radius, values["eccentricity"], pins)
    tool = values["tool_diameter"] or pin
    _require_smooth(curve)
    if pin >= (limit := 2 * min(curve.least_radius(-1), radius * math.sin(math.pi / pins))):
        message = "Pins this large undercut the lobes, or touch each other."
        raise Unfit("UNDERCUT", "pin_diameter", limit, message, {"pin_diameter": below(limit)})
    largest = pin / 2 + curve.least_radius(1)
    _require_tool(tool, largest)
    figures = {
        "fixed_pitch_diameter": Quantity(2 * radius * (pins - 1) / pins, "mm"),
        "planet_pitch_diameter": Quantity(2 * radius / pins, "mm"),
        "tool_diameter": Quantity(tool, "mm"),
    }
    if math.isfinite(largest):
        figures["largest_tool_diameter"] = Quantity(2 * largest, "mm")
    paths = [
        _offset("disc", "The outline of the disc", curve, -pin / 2),
        _offset("tool_path", f"The centre of {a_size(tool)} cutter", curve, (tool - pin) / 2),
    ]
    drawing = _drawing(paths[0], paths[1] if tool != pin else None, radius)
    note = "The mechanism guides a cutter as large as the pins; any other needs the tool path."
    planet = Planet(radius, -curve.arm + 0j, "epi", fixed_teeth=pins - 1, planet_teeth=1)
    return PathStudy(planet, "cutter's centre", figures, paths=paths, drawing=drawing, notes=[note])


def _grinding_tables(curve: Trochoid, throw: float, feed: float) -> dict[str, Table]:
    """Return the motion of a tool `feed` outside the trochoid, or of the housing past it."""
    t = np.arange(_TABLE_STEPS + 1) * math.tau / _TABLE_STEPS
    tool = curve.offset(t, feed)
    swing = np.angle(curve.normal(t) * cis(-t))
    centre = -throw * cis(2 * t)
    holder = {
        "angle": ("deg", np.degrees(t)),
        "x": ("mm", tool.real),
        "y": ("mm", tool.imag),
        "direction": ("deg", np.degrees(t + swing)),
        "swing": ("deg", np.degrees(swing)),
    }
    housing = {
        "angle": holder["angle"],
        "x": ("mm", centre.real),
        "y": ("mm", centre.imag),
        "turn": ("deg", -np.degrees(t)),
    }
    return {
        "holder": table("A tool holder, aimed at the pitch point", holder),
        "housing": table("The housing, moved past a wheel that stands on +X", housing),
    }


def _wankel_grinding(values: Values) -> PathStudy:
    """Work out the grinding of a Wankel bore, by a tool that is held on the trochoid's normal."""
    require_arrangement(values, "epi", "peri")
    radius, throw, shift = (
        values[k] for k in ("generating_radius", "eccentricity", "parallel_shift")
    )
    curve = Trochoid(radius, -throw, 3)
    tool = values["tool_diameter"] or 2 * shift
    _require_smooth(curve)
    if shift >= (limit := curve.least_radius(1)):
        message, remedy = "The shift puts corners in the waist.", {"parallel_shift": below(limit)}
        raise Unfit("UNDERCUT", "parallel_shift", limit, message, remedy)
    largest = shift + min(curve.least_radius(-1), radius - throw)
    _require_tool(tool, largest)
    # How far the tool's centre lies outside the trochoid.
    feed = shift - tool / 2
    swing = math.asin(curve.shortening)
    figures = {
        "swing_angle": Quantity(math.degrees(swing), "deg"),
        "tool_diameter": Quantity(tool, "mm"),
        "largest_tool_diameter": Quantity(2 * largest, "mm"),
        "wheel_distance": Quantity(radius + feed, "mm"),
        "still_wheel_error": Quantity(abs(feed) * (1 - math.cos(swing)), "mm"),
    }
    paths = [
        _offset("bore", "The bore", curve, shift),
        _offset("tool_path", f"The centre of {a_size(tool)} tool, held on the normal", curve, feed),
    ]
    holders_at = math.radians(_HOLDER_ANGLE) + np.arange(3) * math.tau / 3
    aims = np.stack([-2 * throw * cis(3 * holders_at), curve.offset(holders_at, feed)], axis=1)
    drawing = _drawing(paths[0], paths[1] if feed else None, radius)
    # Two gear trains draw the same trochoid, with the lengths of carrier and arm exchanged.
    if values["arrangement"] == "epi":
        planet = Planet(radius, throw + 0j, "epi", fixed_teeth=2, planet_teeth=1)
    else:
        planet = Planet(throw, radius + 0j, "peri", fixed_teeth=2, planet_teeth=3)
    return PathStudy(
        planet,
        "trochoid's point",
        figures,
        tables=_grinding_tables(curve, throw, feed),
        paths=paths,
        drawing=[*drawing, series("three holders", with_breaks(aims), "thin", 4)],
        notes=[
            "The other two holders follow 120 and 240 degrees later. Their links are not modelled.",
            "A wheel that stands still is exact only if its radius is the parallel shift; "
            "still_wheel_error is the first-order miss of any other.",
        ],
    )


DISC_MILLING = Application(
    "Milling a cycloidal disc",
    _disc_milling,
    {
        "pins": 12,
        "pin_circle_diameter": 80.0,
        "pin_diameter": 8.0,
        "eccentricity": 2.0,
        "tool_diameter": None,
    },
)
WANKEL_GRINDING = Application(
    "Grinding a Wankel bore",
    _wankel_grinding,
    {
        "generating_radius": 102.0,
        "eccentricity": 15.0,
        "parallel_shift": 3.0,
        "tool_diameter": None,
        "arrangement": "epi",
    },
)
