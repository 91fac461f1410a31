"""Helpers for stating a part's working `Surface`. Points are (n, 3), in the part's own frame."""

import numpy as np

from cadgears.geometry.numeric import Floats, Mask, Points, cis, plane

EDGE_SHARE = 0.02
"""The share of a wall's height, at each end, that is left out so that no end face is measured."""


def between_faces(points: Floats, bottom: float, top: float) -> Mask:
    """Pick out the points between two end faces, clear of both."""
    return np.asarray(np.abs((points[:, 2] - bottom) / (top - bottom) - 0.5) < 0.5 - EDGE_SHARE)


def folded(points: Floats, count: int) -> Points:
    """Turn and mirror points into the first half of the first of `count` equal sectors about Z."""
    at = plane(points)
    return np.asarray(np.abs(at) * cis(np.abs(np.angle(cis(count * np.angle(at)))) / count))
