"""The volume of a mesh, its centre, and how its material is spread round that."""

from typing import NamedTuple

import numpy as np

from cadgears.cad.meshes import mesh
from cadgears.geometry.numeric import Floats
from cadgears.geometry.shapes import Shape


class Moments(NamedTuple):
    """The moments of a body of even density, in mm and in its own frame.

    `spread` is the 3 x 3 mean of r r^T over the body, with r measured from the `centre`.
    `corners` are those of the mesh's triangles, with the axes (triangles, 3, 3).
    """

    volume: float
    centre: Floats
    spread: Floats
    corners: Floats


def moments(shape: Shape, tolerance: float) -> Moments:
    """Return a shape's moments, summed over the tetrahedra between the origin and its mesh."""
    source = mesh(shape, tolerance).to_mesh64()
    corners = np.array(source.vert_properties)[:, :3][np.array(source.tri_verts)]
    volumes = np.linalg.det(corners) / 6
    shares = volumes / volumes.sum()
    sums = corners.sum(axis=1)
    centre = shares @ sums / 4
    # Over a tetrahedron, the mean of r r^T is (the sum of its corners' + that of their sum) / 20.
    squares = np.einsum("tki,tkj->tij", corners, corners) + np.einsum("ti,tj->tij", sums, sums)
    spread = np.einsum("t,tij->ij", shares, squares) / 20 - np.outer(centre, centre)
    return Moments(float(volumes.sum()), centre, spread, corners)
