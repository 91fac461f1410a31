"""A chamber's cycle as figures and plots, and the path of the wheel that grinds the bore."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cadgears.core.results import Analysis, Figure, Panel, PlanePath, Plot, Series, Table
from cadgears.core.words import a_size
from cadgears.design.keys import Duty
from cadgears.families.common.plotting import outline_series
from cadgears.families.wankel import chambers, loads
from cadgears.families.wankel.layout import Layout
from cadgears.geometry.outline import Loop, circle

_POINTS_PER_STROKE = 45
"""The points for each stroke in the plot of a chamber's volume."""
_HEADROOM = 1.3
"""The upper limit of the volume plot, as a multiple of the largest volume. It leaves room for the
ports' labels."""


class _Cycle(NamedTuple):
    """A chamber's cycle, in degrees of the shaft. It starts at top dead centre."""

    start: float
    stroke: float
    strokes: int


def _cycle(layout: Layout) -> _Cycle:
    bore = layout.bore
    return _Cycle(
        start=math.degrees(chambers.top_dead_centre(bore)),
        stroke=math.degrees(chambers.stroke(bore)),
        strokes=chambers.strokes(bore),
    )


def events(layout: Layout) -> dict[str, float]:
    """Return the shaft angles, in degrees and in order, at which the ports open and close.

    They are those of the chamber that follows the apex on +X.
    """
    timing = layout.casing.timing
    if not timing:
        return {}
    start, stroke, strokes = _cycle(layout)
    intake_starts = start + 2 * stroke
    angles = {
        "exhaust opens": intake_starts - stroke - timing.exhaust_opens,
        "intake opens": intake_starts - timing.intake_opens,
        "exhaust closes": intake_starts + timing.exhaust_closes,
        "intake closes": intake_starts + stroke + timing.intake_closes,
    }
    within = {name: start + (at - start) % (strokes * stroke) for name, at in angles.items()}
    return dict(sorted(within.items(), key=lambda event: event[1]))


def _volumes(layout: Layout, degrees: list[float]) -> list[float]:
    """Return the chamber's volume in cm3 at these angles of the shaft."""
    areas = chambers.areas(layout.bore, list(np.radians(degrees)))
    dead = layout.dead_volume
    return [(area * layout.width + dead) / 1000 for area in areas]


def analysis(layout: Layout, duty: Duty) -> Analysis:
    """Return the engine's figures, those that follow from its duty, and its port timing."""
    bore = layout.bore
    start, stroke, strokes = _cycle(layout)
    least, most = _volumes(layout, [start, start + stroke])
    figures = {
        "displacement": Figure(most - least, "cm3", "one chamber, largest less smallest"),
        "compression_ratio": Figure(most / least, "", "with the pocket and the clearance"),
        "leaning_angle": Figure(
            math.degrees(bore.lean), "degrees", "of an apex from the bore's normal"
        ),
        "gear_contact_ratio": Figure(layout.gears.contact_ratio, "", "pairs of teeth in mesh"),
        "gear_backlash": Figure(
            math.degrees(layout.backlash), "degrees", "of the rotor, with the lugs' play"
        ),
    }
    notes = ["This is geometry and motion: there is no model of gas, heat or strength."]
    if speed := duty.speed:
        fills = chambers.cycles(bore) * layout.rotors * speed
        reach = bore.radius + bore.apexes * bore.eccentricity + bore.shift
        fastest = reach * speed / bore.apexes * math.tau / 60_000
        figures |= {
            "swept_flow": Figure(fills * (most - least) / 1000, "L/min", "every chamber filled"),
            "apex_speed": Figure(fastest, "m/s", "sliding on the bore, at the crest of a lobe"),
        }
    if duty.torque:
        pressure = loads.mean_pressure(layout, duty.torque)
        model = "that gives duty.torque on the shaft"
        figures["mean_effective_pressure"] = Figure(pressure, "MPa", model)
    if strokes == 2 and layout.casing.ports:
        notes.append("Both ports are open at once, so a pump needs a non-return valve in each.")
    timed = events(layout)
    rows = list(zip(timed, timed.values(), _volumes(layout, list(timed.values())), strict=True))
    units = {"event": "", "shaft_angle": "degrees", "volume": "cm3"}
    title = "Port timing of the chamber that follows the apex on +X"
    return Analysis(figures, {"port_timing": Table(title, units, rows)} if rows else {}, notes)


def wheel_path(layout: Layout) -> Loop:
    """Return the path of the centre of the wheel that grinds the bore."""
    inward = layout.grinding_wheel_diameter / 2 + layout.grinding_stock
    return replace(layout.bore, shift=layout.bore.shift - inward).outline()


def paths(layout: Layout) -> list[PlanePath]:
    wheel = layout.grinding_wheel_diameter
    text = f"The centre of {a_size(wheel)} wheel that grinds the bore, in the housing's frame"
    if layout.grinding_stock:
        text += f", leaving {layout.grinding_stock:g} mm of stock"
    return [PlanePath("grinding_path", f"{text}.", wheel_path(layout).segments)]


def plots(layout: Layout) -> list[Plot]:
    start, stroke, strokes = _cycle(layout)
    angles = np.linspace(start, start + strokes * stroke, _POINTS_PER_STROKE * strokes + 1)
    curve = Series("", angles, np.array(_volumes(layout, list(angles))))
    volume = Panel(
        "shaft angle, deg",
        "cm\u00b3",
        [curve],
        marks=events(layout),
        y_range=(0, _HEADROOM * float(curve.y.max())),
        x_in_degrees=True,
    )
    path = wheel_path(layout)
    wheel = circle(layout.grinding_wheel_diameter, path.segments[1].start)
    series = [
        outline_series("bore", layout.bore.outline(), "line", colour=0),
        outline_series("wheel's centre", path, "dashed", colour=2),
        outline_series("wheel", wheel, "line", colour=2),
    ]
    return [
        Plot("chamber_volume", "Volume of a chamber through its cycle", [volume]),
        Plot("grinding", "Grinding the bore", [Panel("x, mm", "y, mm", series, drawing=True)]),
    ]
