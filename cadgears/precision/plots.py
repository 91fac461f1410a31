"""The plots of a drive as it will be made."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from cadgears.core.results import Panel, Plot, Series
from cadgears.precision.behaviour import ARC_SECONDS, UNITS, Behaviour
from cadgears.precision.loop import READINGS
from cadgears.precision.scatter import Scatter

_BINS = 16
_ERROR_POINTS = 1441
"""The points on a curve of transmission error: one for each quarter of a degree of the input."""
_HEADROOM = 1.3
"""The top of a histogram over its highest bar, which leaves room for the labels."""
_BAR = 0.3 * np.array([-1, -1, 1, 1, -1, np.nan])
"""The heights of a bar's corners from the middle of its row, and a break before the next bar."""
_SPREADS = {
    "mesh_backlash": "mesh backlash",
    "transmission_error": "transmission error",
    "lost_motion": "lost motion",
    "peak_contact_stress": "peak contact stress",
}


def plots(single: Mapping[str, Behaviour], scatter: Scatter) -> Iterator[Plot]:
    """Yield the plots of a drive's precision.

    `single` holds the drives whose curves are drawn, by their labels.
    """
    free = {name: one for name, one in single.items() if not one.rigid.output_pins_jam[0]}
    if free:
        yield _loop(free)
    if single:
        yield _error(single, scatter.rig.duty.torque)
    if scatter.drives > 1 and scatter.shares["jam_share"] < 1:
        yield _spreads(scatter)
        yield _ranking(scatter)


def _loop(single: Mapping[str, Behaviour]) -> Plot:
    """Return the plot of the hysteresis loops: whole, and one side without the play."""
    whole, wound = [], []
    for colour, (name, one) in enumerate(single.items()):
        torque, twist = one.loop.outline()
        minutes = 60 * np.degrees(twist)
        one_way = slice(len(torque) // 2)
        whole.append(Series(name, torque, minutes, colour=colour))
        wound.append(Series(name, torque[one_way], minutes[one_way] - minutes[0], colour=colour))
    labels = "output torque, N m", "twist, arc minutes"
    marks = {f"{100 * part:g} %": part * one.loop.torque for part in READINGS[:-1]}
    panels = [
        Panel(*labels, whole, "Up to the rated torque"),
        Panel(*labels, wound, "One side, without the play", marks=marks),
    ]
    return Plot("loop", "Hysteresis loop, with the input held", panels, columns=2)


def _error(single: Mapping[str, Behaviour], torque: float) -> Plot:
    """Return the plot of the transmission error over a turn, without load and at `torque`."""
    inputs = np.linspace(0, math.tau, _ERROR_POINTS)
    panels = [
        Panel(
            "input angle, degrees",
            "output's error, arc seconds",
            [
                Series(name, np.degrees(inputs), ARC_SECONDS * one.error_at(inputs, load), colour=k)
                for k, (name, one) in enumerate(single.items())
            ],
            title,
            x_in_degrees=True,
        )
        for load, title in ((False, "Without load"), (True, f"At {torque:g} N m"))
    ]
    return Plot("transmission_error", "Transmission error over a turn", panels, columns=2)


def _spreads(scatter: Scatter) -> Plot:
    """Return a histogram of each main figure."""
    panels = []
    for key, name in _SPREADS.items():
        values = scatter.behaviour.figures[key].astype(float)
        values = values[~np.isnan(values)]
        if not len(values):
            continue
        scale, unit = (60, "arc minutes") if UNITS[key] == "degrees" else (1, UNITS[key])
        counts, edges = np.histogram(scale * values, _BINS)
        shares = np.r_[0, np.repeat(100 * counts / scatter.drives, 2), 0]
        spread = scatter.spread[key]
        marks = {"median": scale * spread["median"], "95 %": scale * spread["p95"]}
        steps = Series("", np.repeat(edges, 2), shares, "area")
        panels.append(
            Panel(
                f"{name}, {unit}",
                "drives, %",
                [steps],
                marks=marks,
                y_range=(0, _HEADROOM * shares.max()),
            )
        )
    return Plot("scatter", f"Scatter of {scatter.drives} drives", panels, columns=2)


def _ranking(scatter: Scatter) -> Plot:
    """Return bar charts of what removing each error would save, the greatest on top."""
    names = [gain.error.replace("_", " ") for gain in scatter.ranking]
    panels = []
    for key, scale, colour in (("backlash", 3600, 0), ("transmission_error", 1, 1)):
        gains = [np.nan_to_num(scale * gain.figures[key]) for gain in scatter.ranking]
        x = np.array([[0, gain, gain, 0, 0, np.nan] for gain in gains]).ravel()
        y = (_BAR - np.c_[: len(gains)]).ravel()
        bars = Series("", x, y, "area", colour)
        label = f"{key.replace('_', ' ')} saved, arc seconds"
        rows = {name: float(-k) for k, name in enumerate(names)}
        panels.append(Panel(label, "", [bars], rows=rows))
    title = "What removing each error takes off the 95th percentile"
    return Plot("ranking", title, panels, columns=2)
