"""The output's angular error with each kind of face cam.

The parts are rigid and as drawn, and each ball stays on the ball circle. The output lags until the
first ball is pinched between the face cam under it and the inner cam over it.
"""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from cadgears.core.findings import refusal
from cadgears.core.precision import Precision
from cadgears.core.results import Panel, Plot, Series, Table
from cadgears.families.ball.development import FORM_CUT_PERIODS, developed_height, form_cut_height
from cadgears.families.ball.play import phases
from cadgears.families.ball.sleeves import Sleeves
from cadgears.geometry.numeric import Floats, bisect
from cadgears.precision.behaviour import ARC_SECONDS

_ACROSS, _ALONG, _STOPS = 5, 801, 129
"""How many samples there are across the cam's wall, up a flank, and of a resting ball."""
_TRIED = np.r_[0, np.geomspace(1e-4, 1, 40)]
"""The lags that are tried to bracket the first pinch of a ball, as shares of half a period."""
_INPUT_ANGLES = 96
"""At how many angles of one cycle the error is worked out."""
_HALVINGS = 24
"""The bisection steps that find a lag to far under an arc second."""


def resting_drop(sleeves: Sleeves) -> tuple[Floats, Floats]:
    """Return angles from a valley to a peak, and how far under its track a ball rests there."""
    track = sleeves.crossings.outer
    radius, climb = np.meshgrid(
        np.linspace(*sleeves.middle, _ACROSS), np.linspace(0, track.half_pitch, _ALONG)
    )
    if sleeves.surface == "exact":
        face = sleeves.outer_race.height(radius, climb)
    elif sleeves.surface == "developed":
        face = developed_height(sleeves.development, climb)
    else:
        face = form_cut_height(sleeves.development, radius, climb)
        if sleeves.development.loops:  # the tube is faced to the height of the ridge
            face = np.minimum(face, sleeves.development.ridge[1])
    stops = np.linspace(0, track.half_pitch, _STOPS)
    # At each stop, the ball rests on whichever point of the face holds its centre highest.
    chords = 4 * radius * track.radius * np.sin((stops[:, None, None] - climb) / 2) ** 2
    rise = sleeves.ball_radius**2 - (radius - track.radius) ** 2 - chords
    heights = np.where(rise > 0, face + np.sqrt(np.abs(rise)), -np.inf)
    return stops, track.height(stops) - heights.max(axis=(1, 2))


def lag(sleeves: Sleeves, phase: Floats) -> Floats:
    """Return a clockwise output's lag in radians, for rows of the balls' phases on the outer track.

    It is infinite where no ball stops the output.
    """
    crossings = sleeves.crossings
    stops, drops = resting_drop(sleeves)
    outer, inner = crossings.outer, crossings.inner

    def pinch(turn: Floats) -> Floats:
        on_outer = phase + outer.periods * turn
        on_inner = (math.pi - phase if crossings.opposite else phase) + inner.periods * turn
        climb = np.abs((on_outer - math.pi / 2) % math.tau - math.pi) / outer.periods
        floor = outer.amplitude * np.sin(on_outer) - np.interp(climb, stops, drops)
        room = sleeves.process.clearance * np.hypot(1, inner.steepest * np.cos(on_inner))
        return np.asarray(floor - inner.amplitude * np.sin(on_inner) - room - 1e-9)

    turns = _TRIED * math.pi / max(outer.periods, inner.periods)
    pinched = pinch(turns[1:, None, None]) > 0
    first = pinched.argmax(axis=0)
    found = bisect(pinch, turns[first], turns[first + 1], steps=_HALVINGS)
    return np.asarray(np.where(pinched.any(axis=0), found, math.inf).min(axis=-1))


def precision(sleeves: Sleeves, errors: object) -> Precision:
    """Return the comparison of face cams. Refuse a caged drive, or manufacturing `errors`."""
    if sleeves.caged:
        message = "A caged drive has no face cam, and only the error of that cam is worked out."
        raise refusal("NO_PRECISION", "layout", "caged", message, 'Set layout to "face".')
    if errors:
        message = "Errors of making are worked out for cycloidal and compound drives only."
        raise refusal("BAD_VALUE", "errors", errors, message, "Leave them out.")
    return _compared(sleeves)


@lru_cache(maxsize=4)
def _compared(sleeves: Sleeves) -> Precision:
    """Return the error of each kind of face cam that this drive could have."""
    crossings = sleeves.crossings
    grid = phases(sleeves, _INPUT_ANGLES * crossings.phases)
    surfaces = ["exact", "developed", *["form_cut"] * (crossings.outer.periods >= FORM_CUT_PERIODS)]
    clearances = {"kinematic_error": 0.0, "transmission_error": sleeves.process.clearance}
    # The cycle ends when each ball has reached the phase of the next.
    cycle = 360 * abs(crossings.ratio) / (crossings.outer.periods * crossings.phases)
    # `lag` is that of a clockwise output, and an anticlockwise one is its mirror image.
    grid = math.pi - grid if crossings.opposite else -grid
    inputs = np.linspace(0, cycle, len(grid) + 1)
    values: dict[str, dict[str, float | None]] = {key: {} for key in clearances}
    panels = []
    for key, clearance in clearances.items():
        series = []
        for colour, surface in enumerate(surfaces):
            made = replace(sleeves.process, clearance=clearance)
            lags = ARC_SECONDS * lag(replace(sleeves, surface=surface, process=made), grid)
            drives = bool(np.isfinite(lags).all())
            values[key][surface] = float(np.ptp(lags)) if drives else None
            if drives:
                errors = lags.mean() - np.r_[lags, lags[0]]
                series.append(Series(surface.replace("_", " "), inputs, errors, colour=colour))
        title = f"With {clearance:g} mm of clearance" if clearance else "Without clearance"
        panels.append(
            Panel(
                "input angle, degrees",
                "output's error, arc seconds",
                series,
                title,
                x_in_degrees=True,
            )
        )
    panels = panels if sleeves.process.clearance else panels[:1]
    note = (
        "The kinematic error is that of the surface alone, and the transmission error adds the "
        "clearance. Both are peak to peak, for rigid parts without errors of making."
    )
    rows = [[surface, *(values[key][surface] for key in values)] for surface in surfaces]
    units = dict.fromkeys(values, "arc seconds")
    own = values["transmission_error"][sleeves.surface]
    strays = "slips" if own is None else f"strays by {own:.0f} arc seconds"
    plot = Plot("transmission_error", "The output's error over one cycle", panels, len(panels))
    return Precision(
        {**values, "units": units, "notes": [note]},
        verdict=f"With its {sleeves.surface.replace('_', '-')} cam, the output {strays}.",
        alarming=own is None,
        tables={"surfaces": Table("The error of each face cam", {"surface": ""} | units, rows)},
        plots=lambda: [plot],
    )
