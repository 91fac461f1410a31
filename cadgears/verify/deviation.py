"""How far a mesh is from the equations of a working surface."""

import math
from collections.abc import Iterator

import numpy as np

from cadgears.cad.triangles import Triangles
from cadgears.core.parts import Part, Surface
from cadgears.geometry.numeric import Floats
from cadgears.verify.result import Measurement

_POINTS_PER_EDGE = 33
"""Points along each edge, for a surface that the corners and middles of the triangles all miss."""
_UM_PER_MM = 1e3


def mesh_deviation(part: Part, mesh: Triangles, tolerance: float) -> Iterator[Measurement]:
    """Measure each working surface at the vertices, edge midpoints and centroids of the mesh."""
    if not part.surfaces:
        return
    edges = mesh.edges()
    ends = mesh.vertices[edges[edges[:, 0] < edges[:, 1]]]
    centroids = mesh.vertices[mesh.faces].mean(axis=1)
    points = mesh.own_frame(np.concatenate([mesh.vertices, ends.mean(axis=1), centroids]))
    for surface in part.surfaces:
        found = points[surface.covers(points)]
        if not len(found):  # a zone so narrow that long triangles cross it between those points
            on_edges = np.linspace(ends[:, 0], ends[:, 1], _POINTS_PER_EDGE)
            along = mesh.own_frame(on_edges.reshape(-1, 3))
            found = along[surface.covers(along)]
        error = errors_at(surface, found)
        worst = float(error.max()) if len(error) else None
        yield deviation("mesh", part, surface, worst, tolerance)


def errors_at(surface: Surface, points: Floats) -> Floats:
    """Return each point's distance from the surface in mm; infinite where it has no answer."""
    if not len(points):
        return np.empty(0)
    error = np.abs(surface.error(points))
    return np.where(np.isnan(error), np.inf, error)


def deviation(
    form: str, part: Part, surface: Surface, worst: float | None, limit: float
) -> Measurement:
    """Return the measurement of a surface's `worst` error, which is None if it was not found.

    `form` is "mesh" or "solid".
    """
    subject = f"{part.name}: {surface.name}"
    if worst is None:
        worst, message = math.inf, f"The {form} of {part.name} has no {surface.name}."
    else:
        message = (
            f"The {form} of {part.name} is up to {worst * _UM_PER_MM:.3f} um from the equations"
            f" of its {surface.name}; {limit * _UM_PER_MM:g} um is allowed."
        )
    return Measurement(f"{form}_deviation", subject, worst, limit, "mm", worst <= limit, message)
