"""The curves in a DXF drawing."""

import io
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from ezdxf import disassemble, recover, units
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Vec3
from scipy.spatial import KDTree

from cadgears.core.findings import DesignError
from cadgears.core.text import as_plain_utf8
from cadgears.geometry.numeric import Points, columns, plane
from cadgears.spares.traces import MOST_POINTS, Traces, extent, groups, too_many, unreadable

MOST_ENTITIES = 50_000
"""The most entities that are read. A block's contents count once for each insertion."""
_DEEPEST_BLOCK = 20
_CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "POLYLINE", "SPLINE")
_SHARES = np.linspace(0, 1, 8, endpoint=False)
"""Where points are taken along each arc of a polyline."""
_DENSE = 200
"""A spline with this many fit points is known well enough by those alone."""
_JOINED = 1e-3
"""Two ends are joined if nearer than this share of the drawing's largest curve."""
_FIX = "Save the disc's outline as a DXF drawing of lines, arcs, polylines or splines."
_ON_ARC, _ON_CIRCLE = 17, 65
"""The points that are taken on an arc, and on a circle or ellipse. Chosen."""
_FEWEST_ON_SPLINE, _MOST_ON_SPLINE = 32, 4000
"""The range of the number of steps taken along a spline; within it, two per control point."""
_MOST_ENDS_MEETING = 4
"""Each end is compared with this many of the nearest ends, itself among them."""


def read_dxf(data: bytes) -> Traces:
    """Return the drawing's curves, with the entities of each layer joined end to end.

    Text, hatching and dimensions are left out.
    """
    layers: dict[str, list[Points]] = defaultdict(list)
    try:
        document = _document(data)
        count = 0
        for number, entity in enumerate(_exploded(document.modelspace(), 0)):
            if number >= MOST_ENTITIES:
                raise too_many("entities", MOST_ENTITIES)
            if entity.dxftype() in _CURVES and len(points := _points(entity)) > 1:
                layers[entity.dxf.layer].append(points)
                count += len(points)
            if count > MOST_POINTS:
                raise too_many("points", MOST_POINTS)
        unit = units.conversion_factor(document.units, units.MM) if document.units else None  # type: ignore[arg-type]
    except (DesignError, MemoryError):
        raise
    except Exception as error:  # a damaged file ends in errors with no common base
        raise unreadable(f"This cannot be read as DXF: {error}".strip(": .") + ".", _FIX) from None
    if not layers:
        raise unreadable("The drawing's model space has no curves.", _FIX)
    return Traces([curve for pieces in layers.values() for curve in _joined(pieces)], unit)


def _document(data: bytes) -> Drawing:
    if data.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(data))
    lines = as_plain_utf8(data).splitlines()
    return recover.read(io.BytesIO(b"\n".join(map(bytes.rstrip, lines))))[0]


def _exploded(entities: Iterable[Any], depth: int) -> Iterator[Any]:
    """Yield each entity, and after an insertion what its block holds."""
    if depth > _DEEPEST_BLOCK:
        raise too_many("blocks within each other", _DEEPEST_BLOCK)
    for entity in entities:
        yield entity
        if entity.dxftype() == "INSERT":
            inner = entity.multi_insert() if entity.mcount > 1 else entity.virtual_entities()
            yield from _exploded(inner, depth + 1)


def _points(entity: Any) -> Points:
    """Return points that lie on the entity, from its start to its end, seen along Z."""
    kind = entity.dxftype()
    if kind == "LWPOLYLINE" or (kind == "POLYLINE" and entity.is_2d_polyline):
        return _polyline(entity)
    if kind in ("ARC", "CIRCLE"):
        angles = entity.angles(_ON_ARC) if kind == "ARC" else np.linspace(0, 360, _ON_CIRCLE)
        vertices = entity.vertices(angles)
    elif kind == "SPLINE" and not entity.control_point_count() and len(entity.fit_points) > _DENSE:
        vertices = entity.fit_points
    elif kind == "SPLINE":
        spline = entity.construction_tool()
        vertices = spline.approximate(
            min(max(2 * spline.count, _FEWEST_ON_SPLINE), _MOST_ON_SPLINE)
        )
    elif kind == "ELLIPSE":
        vertices = entity.vertices(entity.params(_ON_CIRCLE))
    else:
        vertices = disassemble.make_primitive(entity).vertices()
    return _flat(vertices)


def _flat(vertices: Iterable[Any]) -> Points:
    return plane(np.array([Vec3(vertex).xyz for vertex in vertices]).reshape(-1, 3))


def _polyline(entity: Any) -> Points:
    """Return the points of a polyline.

    A straight piece may be a chord of the true curve, so only its ends are taken.
    """
    if entity.dxftype() == "LWPOLYLINE":
        rows = np.array(entity.get_points("xyb")).reshape(-1, 3)
    else:
        kept = (v for v in entity.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT)
        rows = np.array([v.format("xyb") for v in kept]).reshape(-1, 3)
    if entity.is_closed:
        rows = np.r_[rows, rows[:1]]
    # A DXF bulge is the tangent of a quarter of its arc's sweep.
    corners, sweeps = plane(rows), 4 * np.arctan(rows[:-1, 2:])
    along = np.zeros((len(sweeps), len(_SHARES)), complex)
    bent = np.abs(sweeps[:, 0]) > 1e-9
    along[bent] = np.expm1(1j * sweeps[bent] * _SHARES) / np.expm1(1j * sweeps[bent])
    points = np.r_[(corners[:-1, None] + np.diff(corners)[:, None] * along).ravel(), corners[-1:]]
    points = points[np.diff(points, prepend=np.inf) != 0]
    x, y = _flat([entity.ocs().ux, entity.ocs().uy])
    return np.asarray(points.real * x + points.imag * y)


def _joined(pieces: list[Points]) -> list[Points]:
    """Return the points of each curve that the pieces make when they are joined end to end."""
    ends = np.array([(piece[0], piece[-1]) for piece in pieces]).ravel()
    if not all(np.isfinite(piece).all() for piece in pieces):
        raise unreadable("A coordinate is not a finite number.", _FIX)
    reach = _JOINED * max(map(extent, pieces))
    apart, nearest = KDTree(columns(ends)).query(
        columns(ends), k=min(_MOST_ENDS_MEETING, len(ends))
    )
    links = np.column_stack([np.nonzero(apart <= reach)[0], nearest[apart <= reach]]) // 2
    found: dict[int, list[Points]] = defaultdict(list)
    for label, piece in zip(groups(len(pieces), links), pieces, strict=True):
        found[label].append(piece)
    return [np.concatenate(same) for same in found.values()]
