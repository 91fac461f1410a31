"""Points from a CSV file, sorted into the curves that they lie on."""

import csv
import re
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import ConvexHull, Delaunay, KDTree, QhullError

from cadgears.core.fields import MILLIMETRES
from cadgears.geometry.numeric import Floats, Points, columns, plane
from cadgears.spares.traces import (
    MOST_POINTS,
    Traces,
    circle_through,
    extent,
    frame_about,
    groups,
    split,
    too_many,
    unreadable,
)

_HEADING = re.compile(r"(?:\w+[ ._])?([xyz])(?![a-z])(.*)")
"""Matches a column heading such as "x", "X (mm)", "x_in" or "Position X"."""
_MOST_SORTED = 20_000
"""The most points that are sorted into curves; of more, a seeded random sample is used."""
_WIDER = 1.5
"""A gap over this many times the widest within a curve separates it from another curve."""
_STRAY = 4.0
"""A point is a stray if its neighbours are this many times as far off as nearly all others'."""
_MOST_CURVES = 200
_FIX = "Give one point on each line, as x,y or x,y,z."
_NEARLY_ALL = 0.95
"""The quantile of the distances between neighbours with which a stray is compared."""
_TITLE_LINES = 100
"""The lines that a file may have besides its points."""
_LARGEST_NUMBER = 1e12
"""A larger value is no coordinate in any unit."""
_FLATNESS = 0.05
"""Points lie in one plane if their depth is under this share of their width. Chosen."""
_SPAN_OVER_GAP = 30
"""Points are one curve if they span this many times their widest gap. Chosen."""
_QUOTED_CHARACTERS = 60
"""The most of a line that a message quotes."""
_SPREADSHEET_ERROR = re.compile(r'[\s,;|"]*#(N/A|[A-Z/0]+[!?])')
"""Such as #N/A, #DIV/0! or #NAME? at the start of a line, where it would pass for a comment."""


def read_csv(text: str) -> Traces:
    """Read x, y and perhaps z. Lines above the header, or above the first point, are titles."""
    lines = text.splitlines()
    if len(lines) > MOST_POINTS + _TITLE_LINES:
        raise too_many("lines", MOST_POINTS)
    rows = [(n, line) for n, line in enumerate(lines, 1) if line.strip(' \t,;|"')[:1] not in "#"]
    if not rows:
        raise unreadable("The file is empty.", _FIX)
    table, unit = _table(rows)
    points = _in_plane(table)
    stray = _strays(points)
    notes = []
    if broken := [n for n, line in enumerate(lines, 1) if _SPREADSHEET_ERROR.match(line)]:
        notes.append(
            f"Lines that start with a spreadsheet's error are left out: {len(broken)}. "
            f"The first is line {broken[0]}."
        )
    if stray.any():
        notes.append(f"Points that lie far from all others are left out: {stray.sum()}.")
    return Traces(_curves(points[~stray]), unit, notes=notes)


def _separator(line: str) -> str:
    """Return the character that parts the columns, judged by one line of numbers."""
    if re.fullmatch(r"[-+]?\d+,\d+(?: +[-+]?\d+,\d+)+", line):  # decimal commas
        return " "
    return next((mark for mark in ";\t|," if mark in line), " ")


def _table(rows: list[tuple[int, str]]) -> tuple[Floats, float | None]:
    """Return the coordinates in these numbered lines, and the mm in their unit if it is stated."""
    mark = _separator(rows[len(rows) // 2][1].strip())
    wanted, unit, values = None, None, list[list[float]]()
    for number, line in rows:
        cells = _cells(number, line, mark)
        # A line is a header, a point, a row of units under the header, an error, or a title.
        if header := _header(cells):
            wanted, unit = header
            continue
        picked = [cells[k] if k < len(cells) else "" for k in wanted] if wanted else cells
        point = _numbers(picked if wanted else [cell for cell in picked if cell])
        if point and len(point) > 1 and len(point) == len(values[0] if values else point):
            values.append(point)
        elif wanted and not values and (word := picked[0].strip("[]()")) and word in MILLIMETRES:
            unit = MILLIMETRES[word]
        elif values or (wanted and re.search(r"\d", "".join(picked))):
            message = f"Line {number} is not a whole point: {line[:_QUOTED_CHARACTERS]!r}."
            raise unreadable(message, "Mend or remove it, or start it with #.")
    if not values:
        raise unreadable(
            f"No line holds a point; line {rows[-1][0]} is {rows[-1][1][:_QUOTED_CHARACTERS]!r}.",
            _FIX,
        )
    table = np.array(values)
    # A first column that counts up by one holds row numbers.
    if not wanted and table.shape[1] > 2 and (np.diff(table[:, 0]) == 1).all():
        table = table[:, 1:]
    if table.shape[1] > 3:
        message = f"There are {table.shape[1]} columns, and no header says which are x and y."
        raise unreadable(message, "Head two columns x and y. Write decimals with a point.")
    return table, unit


def _strays(points: Points) -> NDArray[np.bool_]:
    """Return which points lie far from all others."""
    if len(points) < 3:
        return np.zeros(len(points), bool)
    apart = KDTree(columns(points)).query(columns(points), k=3)[0][:, 2]
    return np.asarray(apart > _STRAY * np.quantile(apart, _NEARLY_ALL))


def _cells(number: int, line: str, mark: str) -> list[str]:
    try:
        (cells,) = csv.reader([line.strip(" ")], delimiter=mark, skipinitialspace=True)
    except csv.Error:
        raise unreadable(f"Line {number} cannot be split into columns.", _FIX) from None
    return [cell.strip() for cell in cells]


def _numbers(cells: list[str]) -> list[float] | None:
    """Return the cells as finite numbers, or None. A comma within a cell is a decimal one."""
    try:
        found = [float(cell.replace(",", ".").replace("\u2212", "-")) for cell in cells]
    except ValueError:
        return None
    return found if all(abs(value) < _LARGEST_NUMBER for value in found) else None


def _header(cells: list[str]) -> tuple[list[int], float | None] | None:
    """Return the columns of x, y and any z, and the unit that x names; None for any other line."""
    named = {m[1]: (k, m[2]) for k, c in enumerate(cells) if (m := _HEADING.fullmatch(c.lower()))}
    if not {"x", "y"} <= named.keys():
        return None
    words = re.findall(r"[^\W_]+", named["x"][1])
    unit = next((MILLIMETRES[word] for word in words[::-1] if word in MILLIMETRES), None)
    return [named[axis][0] for axis in "xyz" if axis in named], unit


def _in_plane(table: Floats) -> Points:
    """Return the points in their own plane, or raise `DesignError` if they lie in none."""
    if table.shape[1] == 3:
        table = table @ frame_about(np.linalg.eigh(np.cov(table.T, ddof=0))[1][:, 0]).T
        if np.ptp(table[:, 2]) > _FLATNESS * extent(plane(table)):
            fix = "Give the points of one section through the disc, or the whole of it as STL."
            raise unreadable("The points do not lie in one plane.", fix)
    points = np.unique(plane(table))
    return np.random.default_rng(0).permutation(points)[:_MOST_SORTED]


def _curves(points: Points) -> list[Points]:
    """Sort the points into curves.

    The outermost curve is taken off first, and the next too if that was a circle, as a ring's
    outside is. The rest are split into holes.
    """
    found: list[Points] = []
    try:
        while len(points) > 3 and len(found) < 2:
            outer = _outermost(points)
            found.append(points[outer])
            points = points[~outer]
            rim = circle_through(found[-1])
            if not rim.is_round or (len(points) > 3 and _is_round(points)):
                break
        waiting = [points] if len(points) > 3 else []
        for _ in range(2 * _MOST_CURVES):
            if not waiting:
                break
            pieces = _parted(waiting.pop())
            (found if len(pieces) == 1 else waiting).extend(p for p in pieces if len(p) > 3)
    except QhullError:  # points on one line
        found.append(points)
    return found or [points]


def _is_round(points: Points) -> bool:
    return circle_through(points).is_round


def _spanning_tree(points: Points) -> tuple[NDArray[np.intp], Floats]:
    """Return the shortest links that join all the points, and their lengths, shortest first."""
    corners = Delaunay(columns(points - points.mean()), qhull_options="QJ").simplices
    sides = np.concatenate([corners[:, pair] for pair in pairwise((0, 1, 2, 0))])
    links = np.unique(np.sort(sides), axis=0)
    lengths = np.abs(points[links[:, 0]] - points[links[:, 1]])
    graph = coo_array((lengths, tuple(links.T)), shape=(len(points),) * 2)
    tree = minimum_spanning_tree(graph).tocoo()
    order = np.argsort(tree.data)
    return np.column_stack([tree.row, tree.col])[order], tree.data[order]


def _outermost(points: Points) -> NDArray[np.bool_]:
    """Return which points belong to the outermost curve.

    Those are linked to the convex hull's corners by gaps not much wider than the hull itself needs.
    """
    hull, (links, lengths) = ConvexHull(columns(points)).vertices, _spanning_tree(points)
    # Bisect for the fewest short links that connect all the hull's corners.
    low, high = 0, len(links)
    while high - low > 1:
        count = (low + high) // 2
        labels = groups(len(points), links[:count])[hull]
        low, high = (low, count) if (labels == labels[0]).all() else (count, high)
    labels = groups(len(points), links[lengths <= _WIDER * lengths[high - 1]])
    return np.asarray(labels == labels[hull[0]])


def _parted(points: Points) -> list[Points]:
    """Split points at their widest gap, unless they are one circle."""
    if _is_round(points):
        return [points]
    links, lengths = _spanning_tree(points)
    if lengths[-1] < extent(points) / _SPAN_OVER_GAP:
        return [points]
    return split(points, groups(len(points), links[:-1]))
