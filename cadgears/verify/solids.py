"""The measurements that need the CAD kernel: a solid is valid, and true to its equations."""

from collections.abc import Iterator
from typing import Any

import cadquery as cq
import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.BRepLib import BRepLib
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.GeomAbs import GeomAbs_Shape, GeomAbs_SurfaceType
from OCP.gp import gp_Pnt2d
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_EDGE, TopAbs_OUT
from OCP.TopoDS import TopoDS

from cadgears.cad.topology import faces_of, subshapes
from cadgears.core.parts import Part, Surface
from cadgears.geometry.numeric import GOLDEN, Floats
from cadgears.verify.deviation import deviation, errors_at
from cadgears.verify.result import Measurement
from cadgears.verify.soundness import MeshVolume, faultless

SOLID_TOLERANCE = 1e-3
"""mm; how far a solid's working surface, and so a STEP file's, may lie from its equations."""

_SAMPLES_PER_SPAN = 6
"""Points that are measured on each span of a face's spline."""
_FEWEST_SAMPLES, _FEWEST_FREE_FORM, _MOST_SAMPLES = 48, 192, 4000
"""The bounds on the points of one face. A free-form face varies both ways, so it gets more."""
_QUICK_ERROR, _SURE_ERROR = 1e-4, 1e-6
"""The relative errors that are asked of the kernel's two adaptive rules for a volume."""
_ON_EDGE = 1e-7
"""A point this near to a face's edge, in the face's parameters, is on the face."""


def valid_solid(name: str, solid: cq.Solid, volume: float) -> Measurement:
    """Measure that a solid is sound. `volume` is signed, so one that is inside out fails."""
    faults = []
    _store_plane_curves(solid)
    if not BRepCheck_Analyzer(solid.wrapped).IsValid():
        faults.append("fails the kernel's validity check")
    if not volume > 0:
        faults.append("has no positive volume")
    return faultless("valid_solid", name, "solid", faults, "is valid, with a positive volume")


def _store_plane_curves(solid: cq.Solid) -> None:
    """Keep each plane face's edges in that plane's own coordinates.

    Otherwise the validity check works them out again and again, for a third of its time.
    """
    for face in faces_of(solid):
        if BRepAdaptor_Surface(face, False).GetType() == GeomAbs_SurfaceType.GeomAbs_Plane:
            for edge in subshapes(face, TopAbs_EDGE):
                BRepLib.BuildPCurveForEdgeOnPlane_s(TopoDS.Edge(edge), face)


def volume_of(solid: cq.Solid, meshed: MeshVolume, patched: bool = False) -> float:
    """Return the solid's volume in mm3.

    The kernel's quick rule can be several per cent off on a face that spans many waves of a spline,
    so a slow, accurate rule is used if the result disagrees with the mesh. For a solid that is
    `patched` with spline surfaces, the first try uses an adaptive rule, which is four times as
    quick there.
    """
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(solid.wrapped, properties, *([_QUICK_ERROR] if patched else []))
    if not meshed.agrees(properties.Mass()):
        properties = GProp_GProps()
        BRepGProp.VolumePropertiesGK_s(solid.wrapped, properties, _SURE_ERROR, False, True)
    return float(properties.Mass())


def corners_of(solid: cq.Solid) -> Floats:
    return np.array([vertex.toTuple() for vertex in solid.Vertices()])


class _FaceSamples:
    """Points on the surfaces that carry a solid's faces; some lie where a face is trimmed away."""

    def __init__(self, solid: cq.Solid, fewest: int = _FEWEST_SAMPLES) -> None:
        self._faces = list(faces_of(solid))
        self._outlines: dict[int, Any] = {}
        self._places: list[tuple[int, float, float]] = []
        points = []
        for index, face in enumerate(self._faces):
            surface = BRepAdaptor_Surface(face)
            for u, v in _lattice(surface, fewest):
                self._places.append((index, u, v))
                points.append(surface.Value(u, v).Coord())
        self.points: Floats = np.array(points)

    def worst_error(self, surface: Surface) -> float | None:
        """Return the largest error in mm of a working surface, or None if no point lies on it."""
        covered = np.flatnonzero(surface.covers(self.points))
        error = errors_at(surface, self.points[covered])
        # Asking whether a point is trimmed away is slow, and only the worst true one matters.
        return next(
            (float(error[k]) for k in np.argsort(-error) if self.on_solid(covered[k])), None
        )

    def on_solid(self, sample: int) -> bool:
        """Whether a point lies on its face, and not where that is trimmed away."""
        index, u, v = self._places[sample]
        if index not in self._outlines:
            self._outlines[index] = BRepTopAdaptor_FClass2d(self._faces[index], _ON_EDGE)
        return bool(self._outlines[index].Perform(gp_Pnt2d(u, v)) != TopAbs_OUT)


def _lattice(surface: Any, fewest: int) -> Iterator[tuple[float, float]]:
    """Return (u, v) samples of a surface.

    No two share a u or a v, because an extruded surface varies in only one of them.
    """
    smooth = GeomAbs_Shape.GeomAbs_CN
    spans = surface.NbUIntervals(smooth) * surface.NbVIntervals(smooth)
    free_form = surface.GetType() == GeomAbs_SurfaceType.GeomAbs_BSplineSurface
    fewest = max(fewest, _FEWEST_FREE_FORM) if free_form else fewest
    count = min(max(_SAMPLES_PER_SPAN * spans, fewest), _MOST_SAMPLES)
    steps = np.arange(count) + 0.5
    u = np.interp(steps, (0, count), (surface.FirstUParameter(), surface.LastUParameter()))
    v = np.interp(steps * GOLDEN % 1, (0, 1), (surface.FirstVParameter(), surface.LastVParameter()))
    return zip(u.tolist(), v.tolist(), strict=True)


def solid_deviation(part: Part, solid: cq.Solid) -> Iterator[Measurement]:
    """Measure each of the part's working surfaces on the B-rep."""
    if not part.surfaces:
        return
    samples = _FaceSamples(solid)
    for surface in part.surfaces:
        worst = samples.worst_error(surface)
        if worst is None:  # a zone so narrow that it lies between the points
            worst = _FaceSamples(solid, _MOST_SAMPLES).worst_error(surface)
        yield deviation("solid", part, surface, worst, SOLID_TOLERANCE)
