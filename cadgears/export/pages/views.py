"""What the report, the notebook and the studio all show of a design that works."""

from collections.abc import Callable, Iterable

from markupsafe import Markup

from cadgears.core.mechanism import Mechanism
from cadgears.core.results import Analysis, PlanePath
from cadgears.export.bom import part_rows
from cadgears.export.pages.charts import chart
from cadgears.export.pages.markup import hex_colour, render
from cadgears.export.pages.plan import MovingPlan, plan
from cadgears.export.product import Product
from cadgears.export.verdict import verdict


def plan_of(mechanism: Mechanism, paths: Callable[[], Iterable[PlanePath]]) -> MovingPlan:
    """Return the moving picture of a mechanism, or of the design's paths if it has no parts."""
    return plan(mechanism, () if mechanism.leaves or mechanism.traced_points else list(paths()))


def analysis_html(product: Product) -> Markup:
    """Return the verdict, figures, plots, tables and notes; or nothing, if there are none."""
    analysis, charts = product.analysis(), [chart(plot) for plot in product.plots()]
    if not (analysis.figures or analysis.tables or analysis.notes or charts):
        return Markup()
    # A gearbox's verdict stands at the head of the page.
    judged = None if analysis.capacity else verdict(analysis, product.torque, product.findings())
    return render("analysis.html", analysis=analysis, charts=charts, verdict=judged)


def parts_html(mechanism: Mechanism, analysis: Analysis) -> Markup:
    """Return the bill of materials; or nothing, if there are no parts."""
    if not mechanism.leaves:
        return Markup()
    colours = {part.name: hex_colour(part.colour) for part in mechanism.parts}
    rows = part_rows(mechanism, analysis)
    return render("parts.html", rows=rows, colours=colours, supplies=mechanism.supplies)
