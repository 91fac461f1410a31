"""report.html: one file that needs no other, with the same bytes for the same design."""

from collections.abc import Callable, Sequence
from functools import partial
from importlib.metadata import version
from typing import Any

from cadgears.cad.coarse import FINENESS
from cadgears.catalog.materials import substance
from cadgears.export.instructions import instructions
from cadgears.export.nesting import sheets_of
from cadgears.export.pages.bodies import bodies
from cadgears.export.pages.markup import template
from cadgears.export.pages.precision import REPORT_DRIVES, precision_html
from cadgears.export.pages.printing import prints
from cadgears.export.pages.views import analysis_html, parts_html, plan_of
from cadgears.export.pages.words import figure_rows, label
from cadgears.export.product import SAVED_HEADER, Product
from cadgears.export.verdict import gearbox_verdict
from cadgears.verify.result import Measurement

_GRID = 2e-4
"""The step to which the pictures' meshes are rounded, over the mechanism's size: under a pixel."""


def drafted_report(product: Product, name: str) -> Callable[[Sequence[Measurement]], bytes]:
    """Prepare the report, and return a function that renders it once given the measurements.

    `name` heads the page; without one, the family's title does.
    """
    mechanism, kind = product.mechanism, product.kind
    meshes = bodies(mechanism, FINENESS, _GRID) if mechanism.leaves else None
    printed = prints(mechanism, meshes) if meshes else []
    capacity = product.analysis().capacity
    page = partial(
        template("report.html").render,
        product=product,
        name=name.encode(errors="replace").decode(),  # a file's name need not be valid text
        title=product.title,
        kind=kind and f"{label(kind.key)}: {kind.value}".replace("_", " "),
        blurb=product.blurb,
        materials=_materials(product),
        figures=figure_rows(product.ratio, product.figures),
        findings=product.findings(),
        verdict=capacity and gearbox_verdict(capacity, product.findings()),
        plan=plan_of(mechanism, product.paths),
        analysis=analysis_html(product),
        precision=precision_html(product.precision(REPORT_DRIVES)),
        parts=parts_html(mechanism, product.analysis()),
        prints=printed,
        sheets=sheets_of(product),
        jigs=mechanism.jigs() if printed else (),
        steps=instructions(mechanism),
        bodies=meshes,
        source=product.design_text.removeprefix(SAVED_HEADER).strip(),
        version=version("cadgears"),
    )
    return lambda taken: f"{page(measurements=taken, checks=_checks(taken))}\n".encode()


def _checks(measurements: Sequence[Measurement]) -> list[dict[str, Any]]:
    """Group the measurements by kind, each under the one that came closest to its limit."""

    def closeness(found: Measurement) -> tuple[bool, float]:
        small, large = sorted((abs(found.value), abs(found.limit)))
        return not found.passed, small / large if large else 0.0

    groups: dict[str, list[Measurement]] = {}
    for measurement in measurements:
        groups.setdefault(measurement.check, []).append(measurement)
    return [{"closest": max(group, key=closeness), "all": group} for group in groups.values()]


def _materials(product: Product) -> list[str]:
    """Name the design's material; where its groups of parts differ, name each group's."""
    process, groups = product.process, dict[str, dict[str, None]]()
    for part in product.mechanism.parts:
        if part.group and (process.group_materials or process.light_material):
            groups.setdefault(part.group, {})[substance(part.material).title] = None
    named = [f"{group}: {' and '.join(titles)}" for group, titles in groups.items()]
    return named or [substance(process.material).title]
