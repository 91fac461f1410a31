"""The picture of an outline on the design that was fitted to it."""

import math

import numpy as np

from cadgears.core.results import Panel, Plot, Series
from cadgears.geometry.numeric import Floats, Points
from cadgears.geometry.outline import Loop
from cadgears.stages.pin.mesh_plots import curve

_RADIUS_OVER_CHORD_ERROR = 4000
"""How finely the design is drawn. Chosen, so that no chord shows."""
_OUTLINE_DOTS, _HOLE_DOTS = 400, 200
"""About how many of the file's points are drawn on the design; more would hide it."""


def fit_plot(
    name: str, drawn: list[Loop], points: Points, inner: Points, phases: Floats, proud: Floats
) -> Plot:
    """Return the plot of an outline against the design that was fitted to it.

    `points` are the outline's and `inner` the holes', in the frame of the `drawn` loops.
    """
    fine = float(np.abs(points).max()) / _RADIUS_OVER_CHORD_ERROR
    loops = [loop.points(fine) for loop in drawn]
    design = np.concatenate([np.r_[loop, loop[0], math.nan] for loop in loops])
    shown = np.r_[points[:_OUTLINE_DOTS], inner[:: 1 + len(inner) // _HOLE_DOTS]]
    both = [curve("", shown, "dots", 1), curve("", design, "line", 0)]
    label = "proud of the design (\u00b5m)"
    round_it = Series("", np.degrees(np.angle(points)), 1000 * proud, "dots", 1)
    along = Series("", phases, 1000 * proud, "dots", 1)
    panels = [
        Panel("mm", "mm", both, "The file's points on the design", drawing=True),
        Panel(
            "angle from a root (degrees)", label, [round_it], "Round the disc", x_in_degrees=True
        ),
        Panel("from tip (-1) over root (0) to tip (1)", label, [along], "All lobes on one"),
    ]
    return Plot("fit", f"{name} and the design that fits it", panels, columns=3)
