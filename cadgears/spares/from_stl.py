"""The section through a disc in an STL file, however the disc lies."""

import io

import numpy as np
import trimesh

from cadgears.core.text import as_plain_utf8
from cadgears.geometry.numeric import Floats, plane
from cadgears.spares.traces import Traces, frame_about, groups, split, too_many, unreadable

MOST_TRIANGLES = 1_000_000
_COUNT = slice(80, 84)
"""The bytes in which a binary STL file states its number of triangles. The triangles follow."""
_TRIANGLE_BYTES = 50
# These three bound the part of a triangle's unit normal that lies along the axis. All are chosen.
_LEVEL = 0.97
"""Above this, a triangle belongs to a flat face: it leans by less than 14 degrees."""
_STEEP = 0.25
"""Below this, a triangle belongs to a wall."""
_UPRIGHT = 0.02
"""Below this, a triangle belongs to a wall with no draft."""
_WALL_WEIGHT = 0.9
"""The weight of wall area in choosing the axis; flat faces weigh 1, and so win a tie."""
_LARGEST_TRIED = 8
"""The normals of this many of the largest triangles are tried as the axis."""
_FIX = "Export the disc alone as STL, ASCII or binary."


def read_stl(data: bytes) -> Traces:
    """Return the curves of a section square to the mesh's axis, halfway up its walls."""
    mesh = _mesh(data)
    normals, areas = np.asarray(mesh.face_normals), np.asarray(mesh.area_faces)
    frame = frame_about(_axis(normals, areas))
    vertices, faces = np.asarray(mesh.vertices) @ frame.T, np.asarray(mesh.faces)
    rise, heights = normals @ frame[2], vertices[faces, 2]
    walls = np.abs(rise) < _STEEP
    if not walls.any():
        raise unreadable("The mesh is a flat sheet, with no walls to cut through.", _FIX)
    level = _median(heights[walls].mean(axis=1), areas[walls])
    cut = (heights.min(axis=1) <= level) & (heights.max(axis=1) > level)

    # Each cut triangle has two edges that cross the level; neighbours share one.
    edges = faces[cut][:, [[0, 1], [1, 2], [2, 0]]]
    under = vertices[edges, 2] <= level
    edges = np.where(under[..., :1], edges, edges[..., ::-1])[under[..., 0] != under[..., 1]]
    low, high = vertices[edges[:, 0]], vertices[edges[:, 1]]
    share = (level - low[:, 2]) / (high[:, 2] - low[:, 2])
    # A facet is a chord of the true wall. Its corners lie on that wall, so they are what counts.
    share[np.repeat(np.abs(rise[cut]) < _UPRIGHT, 2)] = 0
    points = plane(low + share[:, None] * (high - low))
    labels = groups(len(vertices), edges[:, 0].reshape(-1, 2))[edges[:, 0]]

    # The thickness is the distance between the two flat faces, or else the mesh's whole height.
    sides = [side for side in (rise > _LEVEL, rise < -_LEVEL) if side.any()]
    ends = [_median(heights[side].mean(axis=1), areas[side]) for side in sides]
    thickness = abs(ends[0] - ends[1]) if len(ends) == 2 else float(np.ptp(heights))
    return Traces(split(points, labels), thickness=thickness)


def _mesh(data: bytes) -> trimesh.Trimesh:
    stated = int.from_bytes(data[_COUNT], "little")
    if len(data) != _COUNT.stop + _TRIANGLE_BYTES * stated:
        data = as_plain_utf8(data)
    elif stated > MOST_TRIANGLES:
        raise too_many("triangles", MOST_TRIANGLES)
    try:
        mesh = trimesh.load_mesh(io.BytesIO(data), file_type="stl")
    except MemoryError:
        raise
    except Exception as error:  # a damaged file ends in errors with no common base
        raise unreadable(f"This cannot be read as STL: {error}.", _FIX) from None
    if not len(mesh.faces) or not mesh.area > 0:
        raise unreadable("This has no triangles: it is not STL, or is cut short.", _FIX)
    return mesh


def _axis(normals: Floats, areas: Floats) -> Floats:
    """Return the direction to which the most area is either square or parallel."""
    principal = np.linalg.eigh((normals * areas[:, None]).T @ normals)[1].T
    tried = np.r_[principal, normals[np.argsort(areas)[-_LARGEST_TRIED:]]]
    rise = np.abs(tried @ normals.T)
    # Of equals, the one with more flat face wins: a wall's normal also sees the faces as walls.
    axis = tried[(((rise > _LEVEL) + _WALL_WEIGHT * (rise < _STEEP)) @ areas).argmax()]
    along = normals @ axis
    flat = np.abs(along) > _LEVEL
    return np.asarray((np.sign(along) * areas)[flat] @ normals[flat] if flat.any() else axis)


def _median(values: Floats, weights: Floats) -> float:
    """Return the weighted median."""
    order = np.argsort(values)
    run = np.cumsum(weights[order])
    return float(values[order][np.searchsorted(run, run[-1] / 2)])
