"""Mechanisms that guide a tool round a cycloidal disc or a Wankel bore."""

import math

import numpy as np

from cadgears.core.findings import Unfit, below
from cadgears.core.results import PlanePath, Quantity, Series
from cadgears.core.words import a_size
from cadgears.families.paths.geared import require_arrangement
from cadgears.families.paths.motion import Planet, pieces
from cadgears.families.paths.study import Application, PathStudy, Values, series, table, with_breaks
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import repeated
from cadgears.geometry.trochoid import Trochoid


def _offset(name: str, description: str, curve: Trochoid, distance: float) -> PlanePath:
    lobes = round(curve.n) - 1
    lobe = pieces(lambda t: curve.offset(t, distance), 0, math.tau / lobes, 2)
    return PlanePath(name, description, repeated(lobe, lobes).segments)


def _shown(path: PlanePath, size: float, colour: int) -> Series:
    points = np.concatenate([segment.points(size / 5000) for segment in path.segments])
    return series(path.name.replace("_", " "), points, "line" if colour == 1 else "thin", colour)


def _require_smooth(curve: Trochoid) -> None:
    if curve.shortening > 0.99:
        limit, message = 0.99 * curve.radius / curve.n, "The curve loops, or all but does."
        raise Unfit(
            "LOOPED_CURVE", "eccentricity", limit, message, {"eccentricity": below(0.6 * limit)}
        )


def _require_tool(diameter: float, largest: float) -> None:
    if diameter > 2 * largest * (1 - 1e-6):
        message = "The tool is too large for the hollows, and would gouge beside them."
        remedy = {"tool_diameter": below(2 * largest)}
        raise Unfit("TOOL_GOUGES", "tool_diameter", 2 * largest, message, remedy)


def _disc_milling(values: Values) -> PathStudy:
    pins, radius, pin = values["pins"], values["pin_circle_diameter"] / 2, values["pin_diameter"]
    curve, tool = Trochoid(radius, values["eccentricity"], pins), values["tool_diameter"] or pin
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
    drawing = [_shown(path, radius, k) for k, path in enumerate(paths[: 1 + (tool != pin)], 1)]
    note = "The mechanism guides a cutter as large as the pins; any other needs the tool path."
    planet = Planet(radius, -curve.arm + 0j, "epi", pins - 1, 1)
    return PathStudy(planet, "cutter's centre", figures, paths=paths, drawing=drawing, notes=[note])


def _wankel_grinding(values: Values) -> PathStudy:
    require_arrangement(values, "epi", "peri")
    radius, throw, shift = (
        values[k] for k in ("generating_radius", "eccentricity", "parallel_shift")
    )
    curve, tool = Trochoid(radius, -throw, 3), values["tool_diameter"] or 2 * shift
    _require_smooth(curve)
    if shift >= (limit := curve.least_radius(1)):
        message, remedy = "The shift puts corners in the waist.", {"parallel_shift": below(limit)}
        raise Unfit("UNDERCUT", "parallel_shift", limit, message, remedy)
    largest = shift + min(curve.least_radius(-1), radius - throw)
    _require_tool(tool, largest)
    feed, swing = shift - tool / 2, math.asin(curve.shortening)
    figures = {
        "swing_angle": Quantity(math.degrees(swing), "deg"),
        "tool_diameter": Quantity(tool, "mm"),
        "largest_tool_diameter": Quantity(2 * largest, "mm"),
        "wheel_distance": Quantity(radius + feed, "mm"),
        "still_wheel_error": Quantity(abs(feed) * (1 - math.cos(swing)), "mm"),
    }
    t = np.arange(25) * math.tau / 24
    at, normal, housing = curve.offset(t, feed), curve.normal(t), -throw * cis(2 * t)
    holder = {
        "angle": ("deg", np.degrees(t)),
        "x": ("mm", at.real),
        "y": ("mm", at.imag),
        "direction": ("deg", np.degrees(t + np.angle(normal * cis(-t)))),
        "swing": ("deg", np.degrees(np.angle(normal * cis(-t)))),
    }
    inverted = {
        "angle": holder["angle"],
        "x": ("mm", housing.real),
        "y": ("mm", housing.imag),
        "turn": ("deg", -np.degrees(t)),
    }
    paths = [
        _offset("bore", "The bore", curve, shift),
        _offset("tool_path", f"The centre of {a_size(tool)} tool, held on the normal", curve, feed),
    ]
    three = math.radians(20) + np.arange(3) * math.tau / 3
    aims = np.stack([-2 * throw * cis(3 * three), curve.offset(three, feed)], axis=1)
    drawing = [_shown(path, radius, k) for k, path in enumerate(paths[: 1 + bool(feed)], 1)]
    if values["arrangement"] == "epi":
        planet = Planet(radius, throw + 0j, "epi", 2, 1)
    else:
        planet = Planet(throw, radius + 0j, "peri", 2, 3)
    return PathStudy(
        planet,
        "trochoid's point",
        figures,
        {
            "holder": table("A tool holder, aimed at the pitch point", holder),
            "housing": table("The housing, moved past a wheel that stands on +X", inverted),
        },
        paths,
        [*drawing, series("three holders", with_breaks(aims), "thin", 4)],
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
        **{"pins": 12, "pin_circle_diameter": 80.0, "pin_diameter": 8.0, "eccentricity": 2.0},
        "tool_diameter": None,
    },
)
WANKEL_GRINDING = Application(
    "Grinding a Wankel bore",
    _wankel_grinding,
    {
        **{"generating_radius": 102.0, "eccentricity": 15.0, "parallel_shift": 3.0},
        **{"tool_diameter": None, "arrangement": "epi"},
    },
)
