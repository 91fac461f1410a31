"""The proofs that a mesh is watertight, and that it has the volume of its part."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from cadgears.cad.triangles import NO_AREA, Triangles
from cadgears.verify.result import Measurement

_LEVEL_ERROR = 1e-4
"""mm; how far rounding may move a level face of a mesh."""


@dataclass(frozen=True)
class MeshVolume:
    """A mesh's `volume`, and the `limit` of the error that its tolerance explains, in mm3."""

    volume: float
    limit: float

    @classmethod
    def of(cls, mesh: Triangles, tolerance: float) -> Self:
        normals = mesh.vector_areas()
        errors = np.where(normals[:, :2].any(axis=1), tolerance, _LEVEL_ERROR)
        return cls(mesh.volume(), float(np.linalg.norm(normals, axis=1) @ errors))

    def agrees(self, volume: float) -> bool:
        return abs(volume - self.volume) <= self.limit


def watertight(name: str, mesh: Triangles) -> Measurement:
    """Measure that a mesh is one closed body, in which each edge joins just two triangles."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    count = len(mesh.vertices)
    start, end = mesh.edges().T
    forward, uses = np.unique(start * count + end, return_counts=True)
    backward = np.sort(end * count + start)
    has_twin = backward.take(backward.searchsorted(forward), mode="clip") == forward
    graph = coo_array((np.ones(len(start)), (start, end)), shape=(count, count))
    bodies = np.count_nonzero(np.bincount(connected_components(graph, directed=False)[1][start]))
    faults = []
    if loose := int(((uses > 1) | ~has_twin).sum()):
        faults.append(f"has {loose} edges that do not join just two triangles")
    if flat := int((np.linalg.norm(mesh.vector_areas(), axis=1) < NO_AREA).sum()):
        faults.append(f"has {flat} triangles without area")
    if bodies != 1:
        faults.append(f"is in {bodies} pieces")
    if not mesh.volume() > 0:
        faults.append("has no positive volume")
    verdict = f"is one watertight body of {len(mesh.faces)} triangles"
    return faultless("watertight", name, "mesh", faults, verdict)


def same_volume(name: str, volume: float, meshed: MeshVolume, source: str) -> Measurement:
    """Measure that a part's mesh has the volume that it should.

    The two come from different libraries, so a feature that either lost shows here.

    `source` begins the message, and says where `volume` comes from.
    """
    difference, limit = abs(volume - meshed.volume), meshed.limit
    message = (
        f"{source} {volume:.1f} mm3 and its mesh {meshed.volume:.1f} mm3;"
        f" the mesh tolerance explains a difference of {limit:.3g} mm3."
    )
    return Measurement("volume", name, difference, limit, "mm3", meshed.agrees(volume), message)


def faultless(check: str, name: str, form: str, faults: list[str], verdict: str) -> Measurement:
    """Return a measurement that passes with this `verdict` if there are no `faults`."""
    message = f"The {form} of {name} {' and '.join(faults) or verdict}."
    return Measurement(check, name, len(faults), 0, "faults", not faults, message)
