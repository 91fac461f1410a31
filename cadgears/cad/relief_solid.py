"""A relief, which is a ring with a ball cam's wavy face, as a B-rep solid.

Every edge is known, so the faces are joined without a boolean.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Builder
from OCP.Geom import (
    Geom_BSplineSurface,
    Geom_Circle,
    Geom_CylindricalSurface,
    Geom_Line,
    Geom_Plane,
)
from OCP.Geom2d import Geom2d_BSplineCurve, Geom2d_Line
from OCP.gp import gp_Ax2, gp_Ax3, gp_Dir, gp_Dir2d, gp_Pnt, gp_Pnt2d
from OCP.TColgp import TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopAbs import TopAbs_Orientation
from OCP.TopoDS import (
    TopoDS_Edge,
    TopoDS_Face,
    TopoDS_Shell,
    TopoDS_Solid,
    TopoDS_Vertex,
    TopoDS_Wire,
)
from scipy.interpolate import make_interp_spline

from cadgears.cad.edges import array
from cadgears.cad.solids import cut_away, feature_solid, fused, only_solid, solid
from cadgears.geometry.numeric import Floats
from cadgears.geometry.relief import Band, CamRelief, halved
from cadgears.geometry.shapes import Feature, Prism, Stack
from cadgears.geometry.splines import DEGREE

FIT_TOLERANCE = 2.5e-4
"""mm, in each of a patch's two directions; together half of what a STEP file promises."""
LONGEST_SPAN = 0.1
"""Radians. Splines with spans this short follow a circle within a billionth of its radius."""
_PROBES = np.array([0.04, 0.2, 0.4, 0.6, 0.8, 0.96])
"""The shares of each span at which a fit is tested."""
_FEWEST_SPANS = 4
"""The fewest spans from a valley to a peak, in the first fit."""
_MOST_ROUNDS = 24
"""The most rounds of refining the fit. Each halves the spans that are too far off."""
_INSIDE_BORE = 0.01
"""mm; a cutter that stays this far inside the bore does not touch the relief."""
_REACH_CHORD = _INSIDE_BORE / 10
"""mm; the tolerance of the polygon from which a cutter's reach is read."""
_LEAST_TOLERANCE, _TOLERANCE_OVER_RADIUS = 1e-6, 1e-8
"""The edges' tolerance is the larger of the first, in mm, and the second times the radius."""


@dataclass(frozen=True)
class _Basis:
    """A basis of clamped B-splines on [0, 1]; `knots` lists each knot once."""

    knots: Floats
    degree: int = DEGREE

    @property
    def sites(self) -> Floats:
        """The Greville points. Both ends are among them, so neighbouring patches meet exactly."""
        padded = np.pad(self.knots, self.degree - 1, mode="edge")
        return np.convolve(padded, np.ones(self.degree), "valid") / self.degree

    @property
    def probes(self) -> Floats:
        return np.ravel(self.knots[:-1, None] + np.diff(self.knots)[:, None] * _PROBES)

    def through(self, values: Floats, axis: int) -> Any:
        padded = np.pad(self.knots, self.degree, mode="edge")
        return make_interp_spline(self.sites, values, self.degree, padded, axis=axis)

    def errors(self, at_sites: Floats, at_probes: Floats, axis: int) -> Floats:
        """Return each span's error, as a share of what is allowed."""
        error = np.linalg.norm(self.through(at_sites, axis)(self.probes) - at_probes, axis=-1)
        spans = error.max(axis=1 - axis).reshape(-1, len(_PROBES))
        return np.asarray(spans.max(axis=1) / FIT_TOLERANCE)

    def arrays(self) -> tuple[Any, Any]:
        counts = [self.degree + 1, *[1] * (len(self.knots) - 2), self.degree + 1]
        knots = array(TColStd_Array1OfReal, self.knots.tolist())
        return knots, array(TColStd_Array1OfInteger, counts)


def _fit_band(band: Band, across: _Basis, along: _Basis, pitch: float) -> tuple[Floats, ...]:
    """Return the poles, and the errors of the spans across and along the band."""
    grid = band.points(across.sites, pitch * along.sites)
    return (
        across.through(along.through(grid, 1).c.swapaxes(0, 1), 0).c,
        across.errors(grid, band.points(across.probes, pitch * along.sites), 0),
        along.errors(grid, band.points(across.sites, pitch * along.probes), 1),
    )


@lru_cache(maxsize=16)
def _fit(relief: CamRelief) -> tuple[Sequence[Floats], list[_Basis], _Basis]:
    """Fit the splines. Return each band's poles, its basis across, and the shared basis along."""
    along = _Basis(
        np.linspace(0, 1, max(_FEWEST_SPANS, math.ceil(relief.half_pitch / LONGEST_SPAN)) + 1)
    )
    bases = [_Basis(np.array([0.0, 1.0]), 1 if band.ruled else DEGREE) for band in relief.bands]
    for _ in range(_MOST_ROUNDS):
        fits = [
            _fit_band(band, basis, along, relief.half_pitch)
            for band, basis in zip(relief.bands, bases, strict=True)
        ]
        poles, wide, long = zip(*fits, strict=True)
        if max(spans.max() for spans in wide + long) <= 1:
            return poles, bases, along
        along = _Basis(halved(along.knots, np.max(long, axis=0)))
        bases = [_Basis(halved(b.knots, w), b.degree) for b, w in zip(bases, wide, strict=True)]
    raise ValueError("the cam's face is not smooth enough for a spline")


def _surface(poles: Floats, across: _Basis, along: _Basis) -> Any:
    net = TColgp_Array2OfPnt(1, poles.shape[0], 1, poles.shape[1])
    for i, row in enumerate(poles.tolist(), 1):
        for j, pole in enumerate(row, 1):
            net.SetValue(i, j, gp_Pnt(*pole))
    (u_knots, u_counts), (v_knots, v_counts) = across.arrays(), along.arrays()
    return Geom_BSplineSurface(
        net, u_knots, v_knots, u_counts, v_counts, across.degree, along.degree
    )


def _line(u: float, v: float, du: float, dv: float) -> Any:
    """Return a straight path in a face's parameters, from (u, v) in the direction (du, dv)."""
    return Geom2d_Line(gp_Pnt2d(u, v), gp_Dir2d(du, dv))


class _Topology:
    """A maker of vertices, edges and faces that all share one tolerance."""

    def __init__(self, tolerance: float) -> None:
        self.builder, self.tolerance = BRep_Builder(), tolerance

    def vertex(self, point: Any) -> Any:
        vertex = TopoDS_Vertex()
        self.builder.MakeVertex(vertex, point, self.tolerance)
        return vertex

    def edge(self, curve: Any, start: Any, end: Any, last: float = 1.0) -> Any:
        edge = TopoDS_Edge()
        self.builder.MakeEdge(edge, curve, self.tolerance)
        self.builder.Add(edge, start.Oriented(TopAbs_Orientation.TopAbs_FORWARD))
        self.builder.Add(edge, end.Oriented(TopAbs_Orientation.TopAbs_REVERSED))
        self.builder.Range(edge, 0.0, last)
        return edge

    def face(self, surface: Any, *loops: Iterable[Any]) -> Any:
        face = TopoDS_Face()
        self.builder.MakeFace(face, surface, self.tolerance)
        for loop in loops:
            wire = TopoDS_Wire()
            self.builder.MakeWire(wire)
            for edge in loop:
                self.builder.Add(wire, edge)
            wire.Closed(True)
            self.builder.Add(face, wire)
        return face

    def set_path(self, edge: Any, face: Any, *paths: Any) -> None:
        """Say where `edge` runs in the parameters of `face`; a seam runs in two places."""
        self.builder.UpdateEdge(edge, *paths, face, self.tolerance)

    def solid(self, faces: Iterable[Any]) -> cq.Solid:
        shell, solid = TopoDS_Shell(), TopoDS_Solid()
        self.builder.MakeShell(shell)
        for face in faces:
            self.builder.Add(shell, face)
        shell.Closed(True)
        self.builder.MakeSolid(solid)
        self.builder.Add(solid, shell)
        return cq.Solid(solid)


def relief_solid(
    relief: CamRelief,
    flipped: bool = False,
    add: Sequence[Feature] = (),
    cut: Sequence[Feature] = (),
) -> cq.Solid:
    """Return `relief`, turned over about X if `flipped`, then joined to `add`, less `cut`.

    The features of `add` must make one solid.
    """
    body: cq.Shape = _ring(relief)
    if flipped:
        body = body.rotate((0, 0, 0), (1, 0, 0), 180)
    if add:
        # What stays within the bore is cut from the hub alone, which spares the splines a boolean.
        inside = tuple(item for item in cut if _reach(item) < relief.radii[0] - _INSIDE_BORE)
        cut = [item for item in cut if item not in inside]
        body = fused(body, [solid(Stack(tuple(add), inside))])
    if cut:
        body = cut_away(body, [feature_solid(item) for item in cut])
    return only_solid(body)


def _reach(feature: Feature) -> float:
    """Return how far a feature extends from the Z axis, in mm."""
    if isinstance(feature, Prism):
        return float(np.abs(feature.region.outer.points(_REACH_CHORD)).max())
    return abs(feature.centre) + feature.outer_radius


def _ring(relief: CamRelief) -> cq.Solid:
    """Return a solid with a face for each band of each half pitch, two cylinders and a plane."""
    poles, bases, along = _fit(relief)
    count = 2 * relief.periods
    alongs = [along, _Basis(1 - along.knots[::-1])] * relief.periods
    patches = [
        [_surface(relief.placed(net, k), basis, alongs[k]) for k in range(count)]
        for net, basis in zip(poles, bases, strict=True)
    ]
    make = _Topology(max(_LEAST_TOLERANCE, _TOLERANCE_OVER_RADIUS * relief.radii[1]))
    # Make each vertex and edge once, so that neighbouring patches share it.
    borders = [(row, 0.0) for row in patches] + [(patches[-1], 1.0)]
    corners = [[make.vertex(patch.Value(u, 0.0)) for patch in row] for row, u in borders]
    rims = [
        [make.edge(row[k].UIso(u), ends[k], ends[(k + 1) % count]) for k in range(count)]
        for (row, u), ends in zip(borders, corners, strict=True)
    ]
    faces = []
    for b, row in enumerate(patches):
        spokes = [
            make.edge(row[k].VIso(0.0), corners[b][k], corners[b + 1][k]) for k in range(count)
        ]
        for k, patch in enumerate(row):
            start, outer, end, inner = spokes[k], rims[b + 1][k], spokes[k + 1 - count], rims[b][k]
            faces.append(make.face(patch, [start, outer, end.Reversed(), inner.Reversed()]))
            make.set_path(start, faces[-1], _line(0, 0, 1, 0))
            make.set_path(outer, faces[-1], _line(1, 0, 0, 1))
            make.set_path(end, faces[-1], _line(0, 1, 1, 0))
            make.set_path(inner, faces[-1], _line(0, 0, 0, 1))

    # Close the solid with the bore, the outer cylinder and the floor.
    (bore, hole), (outside, outline) = (
        _wall(
            make,
            relief,
            radius=relief.radii[i],
            heights=poles[i][i, :, 2],
            alongs=alongs,
            rim=rims[i],
            corner=corners[i][0],
        )
        for i in (0, -1)
    )
    floor = make.face(Geom_Plane(gp_Ax3(_frame(relief))), [outline], [hole.Reversed()])
    return make.solid([*faces, outside, bore.Reversed(), floor.Reversed()])


def _frame(relief: CamRelief) -> Any:
    valley = gp_Dir(math.cos(relief.valley), math.sin(relief.valley), 0)
    return gp_Ax2(gp_Pnt(0, 0, relief.base), gp_Dir(0, 0, 1), valley)


def _wall(
    make: _Topology,
    relief: CamRelief,
    radius: float,
    heights: Floats,
    alongs: Sequence[_Basis],
    rim: Sequence[Any],
    corner: Any,
) -> tuple[Any, Any]:
    """Return the cylinder under `rim`, whose poles are at `heights`, and its circle on the base."""
    heights = heights - relief.base
    circle = Geom_Circle(_frame(relief), radius)
    foot = make.vertex(circle.Value(0.0))
    bottom = make.edge(circle, foot, foot, math.tau)
    seam = make.edge(Geom_Line(circle.Value(0.0), gp_Dir(0, 0, 1)), foot, corner, heights[0])
    face = make.face(
        Geom_CylindricalSurface(gp_Ax3(_frame(relief)), radius),
        [bottom, seam, *(edge.Reversed() for edge in reversed(rim)), seam.Reversed()],
    )
    make.set_path(bottom, face, _line(0, 0, 1, 0))
    make.set_path(seam, face, _line(math.tau, 0, 0, 1), _line(0, 0, 0, 1))
    for k, (edge, basis) in enumerate(zip(rim, alongs, strict=True)):
        angles = (k + basis.sites) * relief.half_pitch
        poles = map(gp_Pnt2d, angles.tolist(), heights[:: -1 if k % 2 else 1].tolist())
        path = Geom2d_BSplineCurve(array(TColgp_Array1OfPnt2d, poles), *basis.arrays(), DEGREE)
        make.set_path(edge, face, path)
    return face, bottom
