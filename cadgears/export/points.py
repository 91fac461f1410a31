"""A curve as CSV points, for other CAD programs."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from cadgears.geometry.arcs import FINE, polyline
from cadgears.geometry.numeric import Floats, Points
from cadgears.geometry.outline import Segment

CHORD = 9e-4
"""mm; the chord error of a CSV file's points, just under 1 um."""
SPLINE = 4e-3
"""mm; the error allowed to a cubic spline through the points for Fusion, a little under 5 um."""
_FIRST_SPANS = 37
"""The spans of the first spline. A prime, so that the points seldom fall alike on every lobe."""
_TESTED_SHARES = np.linspace(0, 1, 9)[1:-1]
"""Where in each span the spline is compared with the curve."""
_SHORTEST_CHORD = 1e-3
"""The least knot spacing, as a share of a span's length, for a span that ends at its start."""
_MM_PER_CM = 10


def points_csv(segments: Sequence[Segment], z: float = 0.0, chord: float = CHORD) -> bytes:
    """Return rows of x, y and z in mm. A closed curve ends with its first point again."""
    rows = (
        ",".join(f"{round(value, 6) + 0.0:.6f}" for value in (point.real, point.imag, z))
        for point in polyline(segments, chord).tolist()
    )
    distinct = (row for row, _ in groupby(rows))
    return "".join(f"{row}\r\n" for row in ("x,y,z", *distinct)).encode("ascii")


def fusion_csv(segments: Sequence[Segment]) -> bytes:
    """Return rows for Fusion's ImportSplineCSV script.

    That reads cm, takes no header, and runs one spline through all the points.
    """
    rows = (
        ",".join(
            f"{round(value / _MM_PER_CM, 7) + 0.0:.7f}" for value in (point.real, point.imag, 0)
        )
        for point in _spline_points(polyline(segments, FINE)).tolist()
    )
    return "".join(f"{row}\r\n" for row, _ in groupby(rows)).encode("ascii")


def _spline_points(curve: Points) -> Points:
    """Return a few points of a fine polygon, through which a spline stays within `SPLINE`.

    Each span in which the spline strays is halved. So the points crowd at a corner, where a spline
    through evenly spaced points would swing wide.
    """
    from scipy.interpolate import CubicSpline

    run = np.r_[0, np.cumsum(np.abs(np.diff(curve)))]

    def at(lengths: Floats) -> Points:
        return np.asarray(np.interp(lengths, run, curve))

    stops = np.linspace(0, run[-1], _FIRST_SPANS + 1)
    while True:
        points, spans = at(stops), np.diff(stops)
        chords = np.maximum(np.abs(np.diff(points)), _SHORTEST_CHORD * spans)
        knots = np.r_[0, np.cumsum(chords)]
        spline = CubicSpline(knots, points, bc_type="natural")
        drawn = spline(knots[:-1, None] + chords[:, None] * _TESTED_SHARES)
        error = np.abs(drawn - at(stops[:-1, None] + spans[:, None] * _TESTED_SHARES)).max(axis=1)
        strays = (error > SPLINE) & (spans > SPLINE)
        if not strays.any():
            return points
        stops = np.sort(np.r_[stops, (stops[:-1] + spans / 2)[strays]])
