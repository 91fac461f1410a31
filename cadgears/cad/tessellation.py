"""A mesh of any CadQuery solid, for parts that have no description but their solid."""

import cadquery as cq
import numpy as np
from manifold3d import Manifold, Mesh64
from OCP.BRep import BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.ShapeCustom import ShapeCustom
from OCP.TopAbs import TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location

from cadgears.geometry.numeric import Floats

_DEFLECTION_SHARE = 0.4
"""The share of the tolerance that the kernel's mesher is asked for, since it overshoots."""
_ANGLE = 0.5
"""Radians; the most that neighbouring triangles turn."""
_WELD = 6
"""Decimals of a mm to which the corners of neighbouring faces agree."""


def tessellated(solid: cq.Solid, tolerance: float) -> Manifold:
    """Return a mesh within `tolerance` mm of the solid, or raise `ValueError` if it leaks."""
    # The mesher errs tenfold on an extruded wall with a hole in it, but not on its B-spline.
    copy = cq.Shape.cast(ShapeCustom.ConvertToBSpline_s(solid.copy().wrapped, True, False, False))
    deflection = _DEFLECTION_SHARE * tolerance
    BRepMesh_IncrementalMesh(copy.wrapped, deflection, False, _ANGLE, False)
    points = np.concatenate([_triangles(face) for face in copy.Faces()]).round(_WELD) + 0.0
    corners, welded = np.unique(points.reshape(-1, 3), axis=0, return_inverse=True)
    faces = welded.reshape(-1, 3)
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    source = Mesh64(corners, faces.astype(np.uint64))
    source.merge()
    body = Manifold(source)
    if body.is_empty():
        raise ValueError("its faces do not close, or they meet along a bare edge")
    return body


def _triangles(face: cq.Face) -> Floats:
    """Return the (n, 3, 3) corners of a meshed face, anticlockwise from outside."""
    place = TopLoc_Location()
    found = BRep_Tool.Triangulation_s(face.wrapped, place)
    if found is None:
        raise ValueError("the kernel gave up on one of its faces")
    move = place.Transformation()
    nodes = [found.Node(k + 1).Transformed(move).Coord() for k in range(found.NbNodes())]
    rows = np.array([found.Triangle(k + 1).Get() for k in range(found.NbTriangles())]) - 1
    reverse = face.wrapped.Orientation() == TopAbs_REVERSED
    return np.asarray(np.array(nodes)[rows[:, ::-1] if reverse else rows])
