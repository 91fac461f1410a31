"""What the readers find in a file: curves in a plane, each as points in no particular order."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from cadgears.core.findings import DesignError, refusal
from cadgears.geometry.numeric import Floats, Points

MOST_POINTS = 500_000
"""The most points that are read from a CSV file, or from the curves of a DXF file."""
_ROUND = 0.03
"""Points are a circle if their RMS distance from one is under this share of its radius."""
_FEWEST_ON_CIRCLE = 8
"""Fewer points on a circle may be the corners of a square or a hexagon."""
SIGMAS = 3
"""The standard deviations that an uncertainty spans."""


@dataclass(frozen=True)
class Traces:
    """The curves in a file, in its own unit, which is `unit` mm if the file says so."""

    curves: Sequence[Points]
    unit: float | None = None
    thickness: float | None = None
    notes: Sequence[str] = field(default=())


@dataclass(frozen=True)
class Circle:
    """The circle nearest to some points.

    `scatter` is their RMS distance from it, and `doubt` the uncertainty of its size and place.
    """

    centre: complex
    radius: float
    scatter: float
    doubt: float
    is_round: bool


def circle_through(points: Points) -> Circle:
    """Return the circle that fits the points best, by least squares."""
    mean = points.mean()
    local = points - mean
    terms = np.column_stack([2 * local.real, 2 * local.imag, np.ones(len(local))])
    x, y, _ = np.linalg.lstsq(terms, np.abs(local) ** 2)[0]
    spokes = local - complex(x, y)
    radius, scatter = float(np.abs(spokes).mean()), float(np.abs(spokes).std())
    enough = len(points) >= _FEWEST_ON_CIRCLE and widest_gap(spokes) < np.pi / 2
    doubt = SIGMAS * scatter / np.sqrt(len(points))
    centre = complex(mean + complex(x, y))
    return Circle(centre, radius, scatter, doubt, enough and scatter < _ROUND * radius)


def widest_gap(points: Points) -> float:
    """Return the widest angle about the origin in which there is no point."""
    angles = np.sort(np.angle(points))
    return float(np.diff(angles, append=angles[0] + 2 * np.pi).max())


def extent(points: Points) -> float:
    """Return the longer side of the points' bounding box."""
    return float(max(np.ptp(points.real), np.ptp(points.imag)))


def frame_about(axis: Floats) -> Floats:
    """Return the rows X, Y and Z of a frame whose Z is `axis`, as near the file's own as it can."""
    main = int(np.abs(axis).argmax())
    z = axis / np.linalg.norm(axis) * np.sign(axis[main])
    y = np.cross(z, np.eye(3)[(main + 1) % 3])
    y /= np.linalg.norm(y)
    return np.array([np.cross(y, z), y, z])


def groups(count: int, links: NDArray[np.intp]) -> NDArray[np.intp]:
    """Return a label for each of `count` things, the same for those that (n, 2) `links` join."""
    graph = coo_array((np.ones(len(links), bool), tuple(links.T)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1])


def split(points: Points, labels: NDArray[np.intp]) -> list[Points]:
    """Return the points in one array for each label."""
    order = np.argsort(labels, kind="stable")
    return np.split(points[order], np.flatnonzero(np.diff(labels[order])) + 1)


def unreadable(message: str, fix: str) -> DesignError:
    return refusal("UNREADABLE_OUTLINE", "", None, message, fix)


def too_many(what: str, limit: int) -> DesignError:
    message = f"The file has over {limit:,} {what}, which is the limit."
    return refusal("FILE_TOO_LARGE", "", None, message, "Save the disc alone, or more coarsely.")
