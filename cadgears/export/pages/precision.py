"""The section on a drive as it will be made, for the report and the studio."""

from markupsafe import Markup

from cadgears.core.precision import Precision
from cadgears.export.pages.charts import chart
from cadgears.export.pages.markup import render

REPORT_DRIVES = 200
"""How many drives a report simulates: fewer than the command does, to keep the build quick."""


def precision_html(precision: Precision | None) -> Markup:
    """Return the verdict, plots, tables and notes; or nothing, if the design has none."""
    if precision is None:
        return Markup()
    charts = [chart(plot) for plot in precision.plots()]
    return render("precision.html", precision=precision, charts=charts)
