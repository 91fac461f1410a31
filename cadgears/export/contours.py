"""A part's closed contours for a flat cutter or a mill, on a DXF layer for each operation."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from cadgears.cad.meshes import mesh
from cadgears.core.parts import Part
from cadgears.export.dxf import OUTLINE, DxfContour, deviation
from cadgears.export.edited_contours import EditedPlan, level_faces
from cadgears.export.toolpath import gouging, kerf_paths
from cadgears.geometry.arcs import FINE, Chain, area, as_circle, polyline
from cadgears.geometry.crossings import encloses
from cadgears.geometry.plan import Floor, Plan, plan_of
from cadgears.geometry.shapes import Edited, Sculpted, Shape
from cadgears.verify.result import Measurement

_ROUGH = 0.02
"""mm; the tolerance of the mesh on which a sculpted part's floors are found."""
_LEVEL = 1e-4
"""mm; heights in a mesh that differ by less are the same."""


@lru_cache(maxsize=128)
def contours(part: Part, kerf: float) -> tuple[list[DxfContour], list[Measurement]]:
    """Return the outline, the through cuts and then the steps, with what was measured on them."""
    plan, name = plan_of(part.shape), f"{part.name}.dxf"
    edited = EditedPlan(part.shape) if isinstance(part.shape, Edited) else None
    shadow = (edited or plan).shadow()
    through = [DxfContour(_layer_of(chain) + _tap_suffix(plan, chain), chain) for chain in shadow]
    # An edit has no equations to measure its contours against.
    exact = [polyline(chain, FINE) for chain in shadow] if edited else plan.exact()
    measurements = [] if edited else [deviation(name, through, exact)]
    if kerf:
        through = [DxfContour(c.layer, path) for c in through for path in kerf_paths(c.chain, kerf)]
        measurements.append(gouging("kerf", name, through, exact, kerf))
    steps = [
        DxfContour(
            f"{'TOP' if floor.from_top else 'BOTTOM'}_DEPTH_{round(floor.depth, 3):g}"
            + _tap_suffix(plan, chain),
            chain,
        )
        for floor in (edited.floors() if edited else _floors(part.shape))
        for chain in floor.chains
    ]
    return through + steps, measurements


def _floors(shape: Shape) -> Iterator[Floor]:
    """Yield the level floors of a shape.

    For a sculpted part, these are the floors of its blank that remain on the finished part, with
    their depths measured from the finished part's end faces.
    """
    plan = plan_of(shape)
    if not isinstance(shape, Sculpted):
        yield from plan.floors()
        return
    flats, bottom, top = level_faces(mesh(shape, _ROUGH), _LEVEL)
    for floor in plan.floors():
        blank = plan.heights[floor.from_top]
        z = blank - floor.depth if floor.from_top else blank + floor.depth
        end = top if floor.from_top else bottom
        if (np.abs(flats - z) < _LEVEL).any() and abs(end - z) > _LEVEL:
            yield floor if abs(end - blank) < _LEVEL else replace(floor, depth=float(abs(end - z)))


def _layer_of(chain: Chain) -> str:
    """Return the layer of a through cut: the outline, the bore round the axis, or other holes."""
    if area(chain) > 0:
        return OUTLINE
    return "BORE" if encloses(chain, np.zeros(1, complex))[0] else "HOLES"


def _tap_suffix(plan: Plan, chain: Chain) -> str:
    """Return what a layer's name gains if the chain is a hole to be tapped."""
    ring = as_circle(chain)
    thread = ring and plan.thread(ring.centre, 2 * ring.radius)
    return f"_TAP_{thread.replace('/', '-')}" if thread else ""
