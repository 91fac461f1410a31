"""Plots of a pin gear: its profile, speeds, loads along the flank, and forces.

The first three follow figures 2, 4 and 6 of A. N. Petrovskiy, "Increased efficiency of eccentric
cycloidal engagement".
"""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from cadgears.core.results import Force, Panel, Plot, Series, Style
from cadgears.geometry.numeric import Points, cis
from cadgears.geometry.outline import pattern
from cadgears.geometry.pingear import PinGear
from cadgears.mechanics.pinmesh import FlankContacts, LoadedMesh, pitch_radius

_PHASE = "phase of the pin, from root to tip (degrees)"
_GREY = 5
"""The index of grey among a plot's colours."""
_CIRCLE_POINTS = 61
"""The points on a drawn circle. All numbers of points here are chosen so that curves look
smooth."""
_POINTS_PER_LOBE = 48
"""The points for each lobe, along the path of the pins' centres."""
_CHORD_ERRORS_IN_RADIUS = 4000
"""The pin circle's radius over the error with which an outline is drawn."""
_MOST_SPECIFIC_SLIDING = 2
"""The specific sliding beyond which its curve is broken off."""
_HEADROOM = 1.08
"""The top of a panel over its highest value."""
_LONGEST_ARROW = 0.45
"""The length of the largest force's arrow, as a share of the pin circle's radius."""
_SHORTEST_ARROW = 0.02
"""A force under this share of the largest gets no arrow."""
_HALF_TURN_POINTS = 181
"""The points along half of the line of action: one for each degree."""
_SPEED_POINTS = 721
"""The points along the flank in a plot of its speeds, which change quickly near the root."""


def curve(label: str, points: Points, style: Style, colour: int) -> Series:
    """Return points in the plane as a series of a plot."""
    return Series(label, points.real, points.imag, style, colour)


def circles(centres: Iterable[complex], radius: float) -> Points:
    """Return the points of a circle round each centre, as one line that NaNs break up."""
    rim = np.append(
        radius * cis(np.linspace(0, math.tau, _CIRCLE_POINTS)), complex(math.nan, math.nan)
    )
    return np.concatenate([centre + rim for centre in centres])


def _closed(points: Points) -> Points:
    return np.append(points, points[0])


def lobes_and_pins(gear: PinGear) -> list[Series]:
    """Return the lobes and pins at input angle 0, with the outer member centred."""
    lobes, pins = (gear.eccentricity, 0.0) if gear.side > 0 else (0.0, gear.eccentricity)
    outline = _closed(gear.outline.points(gear.radius / _CHORD_ERRORS_IN_RADIUS)) + lobes
    centres = [pins + at for at in pattern(gear.pins, 2 * gear.radius)]
    return [
        curve("disc", outline, "area", colour=1)
        if gear.side > 0
        else curve("ring", outline, "line", colour=1),
        curve("pins", circles(centres, gear.pin_radius), "thin", _GREY),
    ]


def profile_panel(gear: PinGear, title: str = "") -> Panel:
    """Return a picture of the mesh, with the pins' path, the line of action and the pole.

    The pole is the pitch point: the instant centre of the wheel's motion against the pins.
    """
    pins = 0.0 if gear.side > 0 else gear.eccentricity
    lobes = pins + gear.side * gear.eccentricity
    turns = gear.difference // math.gcd(gear.difference, gear.lobes)
    t = np.linspace(0, math.tau * turns, _POINTS_PER_LOBE * gear.lobes + 1)
    starts = math.tau / gear.lobes * np.arange(gear.difference // turns)
    path = np.concatenate([[*(gear.path.point(t) * cis(s) + lobes), math.nan] for s in starts])
    whole = FlankContacts.at(gear, np.linspace(0, math.tau, 2 * _HALF_TURN_POINTS - 1)).point + pins
    loaded = FlankContacts.at(gear, np.linspace(0, gear.last_phase, _HALF_TURN_POINTS)).point + pins
    pole = np.array([pitch_radius(gear, gear.pins) + pins + 0j])
    series = [
        *lobes_and_pins(gear),
        curve("path of the pins' centres", path, "thin", colour=2),
        curve("line of action", whole, "dashed", colour=0),
        curve("its active zone", loaded, "line", colour=0),
        curve("pole", pole, "dots", colour=3),
    ]
    return Panel("mm", "mm", series, title, drawing=True)


def speed_panels(mesh: LoadedMesh, title: str = "") -> list[Panel]:
    """Return the contact's radius, its speeds and its specific sliding, from root to tip."""
    gear = mesh.mesh.gear
    flank = FlankContacts.at(gear, np.linspace(0, math.pi, _SPEED_POINTS))
    phase = np.degrees(flank.phase)
    lobe, pin = flank.speeds(mesh.pitch_speed)
    marks = {"pin pitch": 360 / gear.pins}
    if gear.last_phase < math.pi - 1e-6:
        marks["end of the flank"] = math.degrees(gear.last_phase)
    rolling = np.maximum(np.abs(lobe), np.abs(pin)) if mesh.mesh.rotating else np.abs(lobe + pin)
    speeds = [
        Series("sliding", phase, np.abs(lobe - pin)),
        Series("rolling", phase, rolling, colour=1),
    ]
    specific = []
    for colour, (name, own, other) in enumerate([("lobe", lobe, pin), ("pin", pin, lobe)]):
        # It passes through infinity where the surface stands still; leave a break there.
        usable = np.abs(own - other) < _MOST_SPECIFIC_SLIDING * np.abs(own)
        usable[1:] &= np.sign(own[1:]) == np.sign(own[:-1])
        ratio = np.divide(own - other, own, out=np.full_like(own, math.nan), where=usable)
        specific.append(Series(name, phase, ratio, colour=colour))
    radius = np.abs(flank.point - gear.side * gear.eccentricity)
    return [
        Panel(
            _PHASE,
            "radius of the contact (mm)",
            [Series("", phase, radius)],
            title,
            marks=marks,
            x_in_degrees=True,
        ),
        Panel(_PHASE, "speed (m/s)", speeds, marks=marks, x_in_degrees=True),
        Panel(_PHASE, "specific sliding", specific, marks=marks, x_in_degrees=True),
    ]


def flank_plot(meshes: Mapping[str, LoadedMesh]) -> Plot:
    """Return the plot of what acts along the flanks.

    One column for each mesh, all to one scale. The thin lines are the neighbouring pins.
    """
    rows = {
        "contact stress (MPa)": [mesh.stresses for mesh in meshes.values()],
        "friction power of one pin (W)": [np.add(*mesh.losses) for mesh in meshes.values()],
    }
    panels = []
    for row, (label, columns) in enumerate(rows.items()):
        top = _HEADROOM * max(float(values.max()) for values in columns) or 1.0
        for (name, mesh), values in zip(meshes.items(), columns, strict=True):
            phase, value = mesh.along_flank(values)
            # Beyond the flank's end, the curve drops to 0 and stays there.
            phase = np.degrees([*phase, phase[-1], math.pi])
            value = np.append(value, [0, 0])
            pitch = 360 / mesh.mesh.gear.pins
            series = [Series("", phase, value, "area" if row else "line", row)]
            for shifted in (phase - pitch, phase + pitch):
                inside = (shifted >= 0) & (shifted <= 180)
                series.append(Series("", shifted[inside], value[inside], "thin", _GREY))
            title = f"{mesh.friction_power:.3g} W in all" if row else name
            panels.append(
                Panel("phase (degrees)", label, series, title, y_range=(0, top), x_in_degrees=True)
            )
    return Plot("flank_loads", "Stress and friction along the flank", panels, len(meshes))


def force_panel(
    gear: PinGear, outlines: Sequence[Series], forces: Sequence[Force], title: str
) -> Panel:
    """Return a picture of the mesh with its forces. Each arrow ends where its force acts."""
    largest = max(abs(force.vector) for force in forces)
    scale = _LONGEST_ARROW * gear.radius / largest
    arrows = [
        (f.at - scale * f.vector, f.at) for f in forces if abs(f.vector) > _SHORTEST_ARROW * largest
    ]
    title = f"{title}; the longest arrow is {largest:.4g} N"
    return Panel("mm", "mm", [*lobes_and_pins(gear), *outlines], title, drawing=True, arrows=arrows)
