"""Converts outlines into the kernel's edges, wires and faces."""

from collections.abc import Iterable
from typing import Any

import cadquery as cq
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeWire,
)
from OCP.Geom import Geom_BSplineCurve
from OCP.gp import gp_Ax2, gp_Circ, gp_Dir, gp_Pln, gp_Pnt
from OCP.TColgp import TColgp_Array1OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal

from cadgears.geometry.outline import Arc, Line, Loop, Region, Segment
from cadgears.geometry.splines import DEGREE, fit


def array(kind: Any, values: Iterable[Any]) -> Any:
    """Return one of the kernel's one-based arrays."""
    items = list(values)
    result = kind(1, len(items))
    for index, item in enumerate(items, 1):
        result.SetValue(index, item)
    return result


def _edge(segment: Segment, z: float) -> Any:
    def point(at: complex) -> Any:
        return gp_Pnt(at.real, at.imag, z)

    if isinstance(segment, Line):
        return BRepBuilderAPI_MakeEdge(point(segment.start), point(segment.end)).Edge()
    if isinstance(segment, Arc):
        spoke = segment.start - segment.centre
        normal = gp_Dir(0, 0, 1 if segment.sweep > 0 else -1)
        frame = gp_Ax2(point(segment.centre), normal, gp_Dir(spoke.real, spoke.imag, 0))
        return BRepBuilderAPI_MakeEdge(gp_Circ(frame, abs(spoke)), 0, abs(segment.sweep)).Edge()
    spline = fit(segment.trace)
    knots = 1 - spline.knots[::-1] if segment.mirror else spline.knots
    curve = Geom_BSplineCurve(
        array(TColgp_Array1OfPnt, map(point, segment.place(spline.poles).tolist())),
        array(TColStd_Array1OfReal, knots.tolist()),
        array(TColStd_Array1OfInteger, [DEGREE + 1, *[1] * (len(knots) - 2), DEGREE + 1]),
        DEGREE,
    )
    return BRepBuilderAPI_MakeEdge(curve).Edge()


def wire(loop: Loop, z: float = 0.0) -> cq.Wire:
    """Return the loop as a closed wire with one edge for each segment."""
    builder = BRepBuilderAPI_MakeWire()
    for segment in loop.segments:
        builder.Add(_edge(segment, z))
    return cq.Wire(builder.Wire())


def face(region: Region, z: float = 0.0) -> cq.Face:
    """Return the region as a plane face that looks toward +Z."""
    level = gp_Pln(gp_Pnt(0, 0, z), gp_Dir(0, 0, 1))
    builder = BRepBuilderAPI_MakeFace(level, wire(region.outer, z).wrapped, False)
    for loop in region.holes:
        inner = wire(loop, z).wrapped
        inner.Reverse()
        builder.Add(inner)
    return cq.Face(builder.Face())
