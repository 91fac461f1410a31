"""Plots as SVG that takes its colours and type from the page, drawn in a few milliseconds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from markupsafe import Markup

from cadgears.core.results import Panel, Plot, Series
from cadgears.export.pages.markup import polyline, render
from cadgears.export.pages.words import number
from cadgears.geometry.numeric import Floats, Points

# The layout, in pixels. All of it was chosen by eye.
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 12, 10, 40
"""The margins round a panel's frame."""
_PANEL_WIDTH = 480
_NARROW_PANEL_WIDTH = 330
"""The width of a panel where three or more stand side by side."""
_FRAME_HEIGHT = 220
_LETTER_WIDTH = 6
_LABEL_GAP = 10
"""What a label on the left needs besides its letters."""
_TICK_SPACING = 42
"""The least distance between ticks."""
_POINT_SPACING = 1.5
"""A line keeps one point in each such length."""
_SHARP_TURN = 0.5
"""Radians; a line also keeps each point at which it turns by more."""
_ARROW_HEAD = 7
_ARROW_SPREAD = 0.35
"""Half the width of an arrow's head, over its length."""
_FLATTEST, _TALLEST = 0.4, 0.85
"""The limits of a drawing's height over its width."""
_X_MARGIN, _Y_MARGIN, _WIDE_MARGIN = 0.01, 0.05, 0.04
"""The space beyond the values at each end of an axis, as a share of their range. The wide one is
for drawings, and for the long labels of a logarithmic axis."""
_FURTHEST = 100
"""A point outside the frame is drawn at most so many frames away."""
_DEGREE_STEPS = (15, 30, 45, 60, 90, 180, 360)
_COLOURS = 6
"""How many colours the style sheet has for series."""


@dataclass(frozen=True)
class _Axis:
    """A chart's axis. It maps values from `low` to `high` onto pixels from `start` to `end`.

    On a `log` axis, `low` and `high` are powers of ten.
    """

    low: float
    high: float
    start: float
    end: float
    log: bool = False

    def __call__(self, values: Any) -> Any:
        values = np.log10(values) if self.log else np.asarray(values, dtype=float)
        share = (values - self.low) / (self.high - self.low)
        return self.start + (self.end - self.start) * share.clip(-_FURTHEST, _FURTHEST)

    def labelled(self, labels: Mapping[str, float]) -> list[tuple[float, str]]:
        """Return the pixel of each label's value, with the label."""
        return list(zip(self([*labels.values()]).round(1).tolist(), labels, strict=True))

    def ticks(self, degrees: bool = False) -> list[tuple[float, str]]:
        """Return the pixels and the text of round values along the axis."""
        least = (self.high - self.low) * _TICK_SPACING / abs(self.end - self.start)
        power = 10.0 ** math.floor(math.log10(least))
        steps = [power, 2 * power, 5 * power, 10 * power]
        if self.log:
            steps = [math.ceil(least)]
        elif degrees and 10 < least < 360:
            steps = [*_DEGREE_STEPS]
        step = next(step for step in steps if step >= least)
        whole = range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1)
        values = [10.0 ** (k * step) if self.log else k * step for k in whole]
        texts = [number(value, 4 if self.log else 6) for value in values]
        return list(zip(self(values).round(1).tolist(), texts, strict=True))


def chart(plot: Plot) -> Markup:
    """Return a plot as an HTML figure."""
    width = _PANEL_WIDTH if plot.columns < 3 else _NARROW_PANEL_WIDTH
    return render("chart.html", plot=plot, panels=[_panel(p, width) for p in plot.panels])


def _panel(panel: Panel, panel_width: int) -> dict[str, Any]:
    """Return all that the template draws of a panel, in pixels."""
    arrow_ends = np.array(panel.arrows, dtype=complex).reshape(-1, 2)
    left = max([_LEFT, *(_LETTER_WIDTH * len(text) + _LABEL_GAP for text in panel.rows)])
    width = panel_width - left - _RIGHT
    across, up = _ranges(panel, arrow_ends.ravel())
    height = _FRAME_HEIGHT
    if panel.drawing:  # one scale on both axes
        wide, tall = across[1] - across[0], up[1] - up[0]
        height = round(width * min(_TALLEST, max(_FLATTEST, tall / wide)))
        scale = max(wide / width, tall / height)
        across = (sum(across) - scale * width) / 2, (sum(across) + scale * width) / 2
        up = (sum(up) - scale * height) / 2, (sum(up) + scale * height) / 2
    x = _Axis(*across, start=left, end=left + width, log=panel.log_x)
    y = _Axis(*up, start=_TOP + height, end=_TOP)
    return {
        "panel": panel,
        "size": (panel_width, _TOP + height + _BOTTOM),
        "frame": (left, _TOP, width, height),
        "x_ticks": x.ticks(panel.x_in_degrees),
        "y_ticks": y.labelled(panel.rows) or y.ticks(),
        "series": [_series(series, x, y, panel.drawing) for series in panel.series],
        "marks": x.labelled(panel.marks),
        "arrows": "".join(map(_arrow, x(arrow_ends.real) + 1j * y(arrow_ends.imag))),
    }


def _ranges(panel: Panel, arrow_ends: Points) -> tuple[tuple[float, float], tuple[float, float]]:
    """Return the ranges of x and of y that show all of a panel."""
    xs = np.concatenate([arrow_ends.real, [*panel.marks.values()], *(s.x for s in panel.series)])
    floors = [0.0 for series in panel.series if series.style == "area" and not panel.drawing]
    ys = np.concatenate([arrow_ends.imag, floors, *(series.y for series in panel.series)])
    margin = _WIDE_MARGIN if panel.drawing or panel.log_x else _X_MARGIN
    across = _range(np.log10(xs) if panel.log_x else xs, margin)
    return across, panel.y_range or _range(ys, _Y_MARGIN)


def _range(values: Floats, margin: float) -> tuple[float, float]:
    """Return a range round the values. Where they are all alike, it is a tenth to either side."""
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    flat = high - low <= 1e-9 * max(abs(high), 1e-3)
    pad = max(abs(high) / 10, 1e-3) if flat else margin * (high - low)
    return low - pad, high + pad


def _series(series: Series, x: _Axis, y: _Axis, drawing: bool) -> dict[str, Any]:
    runs = _runs(x(series.x), y(series.y))
    if series.style == "dots":
        line = "".join(f"M{p.real:.1f} {p.imag:.1f}h0" for run in runs for p in run)
    else:
        runs = [_thinned(run) for run in runs]
        line = "".join(polyline(run, 1) for run in runs)
    fill = ""
    if series.style == "area":
        if not drawing:
            floor = 1j * float(y(0))
            runs = [np.hstack([run[0].real + floor, run, run[-1].real + floor]) for run in runs]
        fill = "".join(f"{polyline(run, 1)}Z" for run in runs)
    look = f"{series.style} c{series.colour % _COLOURS}"
    return {"label": series.label, "look": look, "line": line, "fill": fill}


def _runs(x: Floats, y: Floats) -> list[Points]:
    """Split the points wherever one is missing."""
    points = x + 1j * y
    missing = np.flatnonzero(~np.isfinite(points)).tolist()
    gaps = pairwise([-1, *missing, len(points)])
    return [points[before + 1 : after] for before, after in gaps if after > before + 1]


def _thinned(run: Points) -> Points:
    """Return fewer points of a line: its ends, its sharp turns, and one per `_POINT_SPACING`."""
    steps = run[1:] - run[:-1]
    travelled = np.floor(np.cumsum(np.abs(steps)) / _POINT_SPACING)
    turns = np.abs(np.angle(steps[1:] * steps[:-1].conj())) > _SHARP_TURN
    keep = np.ones(len(run), dtype=bool)
    keep[1:-1] = (travelled[1:] > travelled[:-1]) | turns
    return run[keep]


def _arrow(ends: Points) -> str:
    start, tip = ends
    if abs(tip - start) < 1:
        return ""
    back = (start - tip) / abs(start - tip) * min(_ARROW_HEAD, abs(start - tip))
    aside = 1j * _ARROW_SPREAD * back
    head = np.array([tip + back + aside, tip, tip + back - aside])
    return f"{polyline(ends, 1)}{polyline(head, 1)}Z"
