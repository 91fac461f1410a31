"""Plots as SVG or PNG."""

import io
import math
from typing import Any, Literal

from matplotlib import rc_context
from matplotlib.figure import Figure

from cadgears.core.results import Panel, Plot
from cadgears.export.pages.words import number

_COLOURS = ("#1f5fa8", "#d9731a", "#2e8b57", "#b5332b", "#7a52a3", "#6b7280")
_STYLES: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 1.7},
    "area": {"linewidth": 1.2},
    "thin": {"linewidth": 0.7, "alpha": 0.7},
    "dashed": {"linewidth": 1.1, "linestyle": "--"},
    "dots": {"linestyle": "", "marker": "o", "markersize": 4},
}
_SETTINGS: Any = {"font.size": 9, "svg.hashsalt": "cadgears", "text.parse_math": False}

# The sizes, in inches, were chosen by eye.
_SINGLE_WIDTH, _ROW_WIDTH = 7.0, 10.0
"""The width of a lone panel, and that of several side by side."""
_FLAT, _TALL = 0.5, 0.85
"""A panel's height over its width: for a lone graph, and for any other."""
_TITLE_HEIGHT = 0.4
_DPI = 110


def picture(plot: Plot, kind: Literal["svg", "png"] = "svg") -> bytes:
    """Return a plot as the bytes of a file, which are the same for the same plot."""
    rows = math.ceil(len(plot.panels) / plot.columns)
    width = _SINGLE_WIDTH if plot.columns == 1 else _ROW_WIDTH / plot.columns
    height = width * (_TALL if plot.columns > 1 or plot.panels[0].drawing else _FLAT)
    with rc_context(_SETTINGS):
        figure = Figure((width * plot.columns, height * rows + _TITLE_HEIGHT), layout="constrained")
        figure.suptitle(plot.title, fontweight="bold")
        for place, panel in enumerate(plot.panels, 1):
            _draw(figure.add_subplot(rows, plot.columns, place), panel)
        data = io.BytesIO()
        unstamped = {"Date": None} if kind == "svg" else {}
        figure.savefig(data, format=kind, dpi=_DPI, metadata=unstamped)
    return data.getvalue()


def _draw(axes: Any, panel: Panel) -> None:
    for series in panel.series:
        colour = _COLOURS[series.colour % len(_COLOURS)]
        axes.plot(series.x, series.y, color=colour, label=series.label, **_STYLES[series.style])
        if series.style == "area":
            fill = axes.fill if panel.drawing else axes.fill_between
            fill(series.x, series.y, color=colour, alpha=0.15, linewidth=0)
    for text, x in panel.marks.items():
        axes.axvline(x, color=_COLOURS[-1], linewidth=0.7, linestyle=":")
        place = {"transform": axes.get_xaxis_transform(), "ha": "right", "va": "top"}
        axes.text(x, 0.98, text, rotation=90, fontsize=7, color=_COLOURS[-1], **place)
    for start, end in panel.arrows:
        ends = (end.real, end.imag), (start.real, start.imag)
        style = {"arrowstyle": "-|>", "color": _COLOURS[3], "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", *ends, arrowprops=style)
        axes.update_datalim(ends)
    if panel.log_x:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter(lambda value, _: number(value, 4))
    axes.autoscale_view()
    axes.set(xlabel=panel.x_label, ylabel=panel.y_label, title=panel.title)
    if panel.rows:
        axes.set_yticks([*panel.rows.values()], [*panel.rows])
    if panel.y_range:
        axes.set_ylim(panel.y_range)
    if panel.drawing:
        axes.set_aspect("equal", "datalim")
    axes.grid(linewidth=0.3)
    if any(series.label for series in panel.series):
        axes.legend(fontsize=8)
