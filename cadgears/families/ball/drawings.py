"""The tracks, the developed profile and the form cutter, as paths to export and as plots."""

import math
from collections.abc import Iterator

import numpy as np

from cadgears.core.results import Panel, PlanePath, Plot, Series
from cadgears.families.ball.analysis import through_a_period
from cadgears.families.ball.development import FORM_CUT_PERIODS
from cadgears.families.ball.loads import PARTS, BallLoads
from cadgears.families.ball.profiles import Track
from cadgears.families.ball.sleeves import Sleeves
from cadgears.geometry.numeric import Floats, Points, plane
from cadgears.geometry.outline import Curve, Trace
from cadgears.stages.pin.mesh_plots import circles, curve

_ALONG = "along the ball circle, mm"
_MOST_PERIODS = 8
"""The most periods in the plot of the tracks; more would be too fine to read."""


def _has_cutter(sleeves: Sleeves) -> bool:
    return not sleeves.caged and sleeves.crossings.outer.periods >= FORM_CUT_PERIODS


def _valley(flank: Trace, shift: float = 0.0) -> list[Curve]:
    """Return the two sides of one valley, from a `flank` that climbs from the Y axis."""
    return [Curve(flank, -1, shift, mirror=True), Curve(flank, 1, shift)]


def _all_round(track: Track, flank: Trace) -> list[Curve]:
    """Return every period, from the first peak after +X."""
    period = 2 * track.radius * track.half_pitch
    return [half for k in range(track.periods) for half in _valley(flank, (k + 0.75) * period)]


def _track_flank(track: Track) -> Trace:
    return lambda u: track.half_pitch * track.radius * u + 1j * track.height(track.half_pitch * u)


def paths(sleeves: Sleeves) -> Iterator[PlanePath]:
    """Yield the outer cam's developed profile, any form cutter, and both tracks laid flat."""
    flat, crossings = sleeves.development, sleeves.crossings
    peak = flat.ridge[0]

    def flank(u: Floats) -> Points:
        return plane(flat.equidistant(u * (flat.last_contact + peak) - peak)) + peak

    def cutter(u: Floats) -> Points:
        at = flank(u)
        return np.asarray(flat.radius * np.sin(at.real / flat.radius) + 1j * at.imag)

    unrolled = f"on the {2 * flat.radius:g} mm ball circle laid flat; x from +X, y along the axis"
    text = f"The outer cam's profile {unrolled}"
    yield PlanePath("development", text, _all_round(crossings.outer, flank))
    if _has_cutter(sleeves):
        text = "The outline of a cutter that forms a valley when fed along its radius"
        if sleeves.surface != "form_cut":
            text += '; set surface to "form_cut" to give it the allowance that it needs'
        yield PlanePath("form_cutter", text, _valley(cutter))
    for name, track in (("inner", crossings.inner), ("outer", crossings.outer)):
        text = f"The path of a ball's centre in the {name} cam, {unrolled}"
        yield PlanePath(f"{name}_track", text, _all_round(track, _track_flank(track)))


def plots(loads: BallLoads, torque: float) -> Iterator[Plot]:
    """Yield plots of the tracks, the outer cam's profile, and one ball's loads at `torque`."""
    sleeves = loads.layout.sleeves
    yield Plot("tracks", "The tracks laid flat, with the input at 0", [_tracks(sleeves)])
    panels = [_profile(sleeves)]
    if _has_cutter(sleeves):
        outline = curve("", plane(sleeves.development.cutter()), "area", 2)
        panels.append(
            Panel("across the valley, mm", "z, mm", [outline], "Form cutter", drawing=True)
        )
    yield Plot("profile", "The outer cam", panels, columns=len(panels))

    phase = np.linspace(-90, 270, 361)
    columns = through_a_period(loads, torque, phase)
    panels = [
        Panel(
            "phase on the outer track, degrees; a peak at 90",
            f"{kind}, {unit}",
            [
                Series(name.replace("_", " "), phase, columns[f"{name}_{kind}", unit], colour=k)
                for k, name in enumerate(PARTS)
            ],
            x_in_degrees=True,
        )
        for kind, unit in (("force", "N"), ("stress", "MPa"))
    ]
    yield Plot("loads", f"One ball's contacts at {torque:g} N m", panels, columns=2)


def _centres(track: Track, x: Floats) -> Points:
    return np.asarray(x + 1j * track.amplitude * np.sin(track.periods * x / track.radius))


def _tracks(sleeves: Sleeves) -> Panel:
    crossings, flat = sleeves.crossings, sleeves.development
    period = 4 * flat.ridge[0]
    x = np.linspace(0, period * min(flat.periods, _MOST_PERIODS), 1200)
    valleys = (plane(flat.profile(40)) + period * np.arange(-1, flat.periods)[:, None]).ravel()
    at = flat.radius * np.array(crossings.slots)
    balls = circles(_centres(crossings.outer, at[at <= x[-1]]), sleeves.ball_radius)
    series = [
        curve("inner track (input)", _centres(crossings.inner, x), "dashed", 3),
        curve("outer track (fixed)", _centres(crossings.outer, x), "dashed", 0),
        curve("outer cam", valleys[(valleys.real >= 0) & (valleys.real <= x[-1])], "line", 0),
        curve("balls", balls, "line", 5),
    ]
    return Panel(_ALONG, "z, mm", series, drawing=True)


def _profile(sleeves: Sleeves) -> Panel:
    """Draw a period round the first peak, with the ball where it leaves the cam."""
    flat, track = sleeves.development, sleeves.crossings.outer
    peak, last = flat.ridge[0], flat.last_contact
    rising = plane(flat.equidistant(np.linspace(-peak, last, 200)))
    series = [
        curve("track", _centres(track, np.linspace(-peak, 3 * peak, 400)), "dashed", 0),
        curve("profile", np.r_[rising, 2 * peak - rising[::-1].conj()], "line", 0),
    ]
    if flat.loops:
        loop = plane(flat.equidistant(np.linspace(last, 2 * peak - last, 200)))
        ball = circles(_centres(track, np.array([last])), sleeves.ball_radius)
        series += [curve("loop, cut off", loop, "line", 3), curve("last touch", ball, "thin", 5)]
    title = "Developed profile"
    if not sleeves.caged:  # a groove bears on its rim, off the ball circle
        title += f"; touched over {math.floor(100 * flat.share)} % of the travel"
    return Panel(_ALONG, "z, mm", series, title, drawing=True)
