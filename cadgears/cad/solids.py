"""Converts shapes into CadQuery solids."""

import math
from collections.abc import Sequence
from typing import Any

import cadquery as cq
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakePolygon
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.gp import gp_Ax1, gp_Dir, gp_Pln, gp_Pnt, gp_Vec
from OCP.TopTools import TopTools_ListOfShape

from cadgears.cad.edges import face
from cadgears.cad.piercing import clear_holes, pierced, turned_down
from cadgears.geometry.shapes import CrossCut, Feature, Prism, Sculpted, Shape, Sphere, Turned


def solid(shape: Shape) -> cq.Solid:
    """Return a new solid of `shape`."""
    if isinstance(shape, Sculpted):
        return only_solid(shape.solid())
    if isinstance(shape, Sphere):
        return only_solid(cq.Solid.makeSphere(shape.diameter / 2, angleDegrees1=-90))
    first, *others = shape.add
    cutters = list(shape.cut)
    if others:
        body = fused(feature_solid(first), list(map(feature_solid, others)))
    else:
        if isinstance(first, Turned):
            first, cutters = turned_down(first, cutters)
        body = feature_solid(first)
        if holes := clear_holes(first, cutters):
            body = pierced(first, body, [(hole, feature_solid(hole.cutter)) for hole in holes])
            drilled = {id(hole.cutter) for hole in holes}
            cutters = [cutter for cutter in cutters if id(cutter) not in drilled]
    if tools := [*map(feature_solid, cutters), *map(_cross_cut, shape.across)]:
        body = cut_away(body, tools)
    return only_solid(body)


def fused(body: cq.Shape, others: Sequence[cq.Shape]) -> cq.Shape:
    """Return the union, in which faces that lie in one surface are merged."""
    return _boolean(BRepAlgoAPI_Fuse(), body, others).clean()


def cut_away(body: cq.Shape, tools: Sequence[cq.Shape]) -> cq.Shape:
    return _boolean(BRepAlgoAPI_Cut(), body, tools)


def less(body: cq.Solid, tool: cq.Solid) -> cq.Solid:
    """Return `body` with `tool` cut away, which must leave one solid."""
    return only_solid(cut_away(body, [tool]))


def only_solid(shape: cq.Shape) -> cq.Solid:
    """Return the one solid that `shape` holds."""
    solids = shape.Solids()
    if len(solids) != 1:
        raise ValueError(f"expected one solid, but the kernel made {len(solids)}")
    return solids[0]


def feature_solid(feature: Feature) -> cq.Shape:
    if isinstance(feature, Prism):
        base = face(feature.region, feature.bottom).wrapped
        height = gp_Vec(0, 0, feature.top - feature.bottom)
        return cq.Shape.cast(BRepPrimAPI_MakePrism(base, height).Shape())
    x, y = feature.centre.real, feature.centre.imag
    outline = BRepBuilderAPI_MakePolygon()
    for radius, z in feature.corners:
        outline.Add(gp_Pnt(x + radius, y, z))
    outline.Close()
    upright = gp_Pln(gp_Pnt(x, y, 0), gp_Dir(0, -1, 0))
    section = BRepBuilderAPI_MakeFace(upright, outline.Wire(), True).Face()
    axis = gp_Ax1(gp_Pnt(x, y, 0), gp_Dir(0, 0, 1))
    return cq.Shape.cast(BRepPrimAPI_MakeRevol(section, axis).Shape())


def _cross_cut(cut: CrossCut) -> cq.Shape:
    upright = feature_solid(Prism(cut.region, cut.start, cut.end))
    level = upright.rotate((0, 0, 0), (1, 1, 1), 120)  # X goes to Y, Y to Z and Z to X
    return level.rotate((0, 0, 0), (0, 0, 1), math.degrees(cut.angle))


def _boolean(operation: Any, body: cq.Shape, tools: Sequence[cq.Shape]) -> cq.Shape:
    """Return the result of a boolean, run on one thread.

    CadQuery's own booleans use the kernel's pool of threads, which hangs a forked child.
    """
    for give, shapes in ((operation.SetArguments, [body]), (operation.SetTools, tools)):
        listed = TopTools_ListOfShape()
        for shape in shapes:
            listed.Append(shape.wrapped)
        give(listed)
    operation.SetToFillHistory(False)
    operation.SetCheckInverted(False)
    operation.Build()
    return cq.Shape.cast(operation.Shape())
