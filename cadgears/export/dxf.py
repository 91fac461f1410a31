"""Writes DXF files in mm, made of circles and of polylines with true arcs."""

import io
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

from cadgears.geometry.arcs import FINE, Chain, as_circle, bent, divided, polyline, sweep_of
from cadgears.geometry.numeric import Points
from cadgears.geometry.polylines import apart
from cadgears.verify.result import Measurement

TOLERANCE = 1e-3
"""mm; how far a DXF file's contours may lie from the exact outlines."""

OUTLINE = "OUTLINE"
LABELS = "LABELS_DO_NOT_CUT"
LABEL_COLOUR = 8
"""AutoCAD's grey, which no cut has."""
EXTENT_CHORD = 0.01
"""mm; the chord error of the polygon that gives a drawing's extents."""
_COLOURS = {OUTLINE: 7, "BORE": 1, "HOLES": 5}
"""AutoCAD's numbers for black or white, red and blue."""
_OTHER_COLOURS = (92, 6, 132, 30, 190, 54, 150, 12, 230, 34, *range(64, 250, 10))
"""AutoCAD's colour numbers for the other layers; they show on white and on black.

Laser software tells operations apart by colour, so no two numbers give the same colour.
"""
_STAMPS = (
    (r"(\$TDU?(?:CREATE|UPDATE)\n +40\n).*", r"\g<1>2440588.0"),
    (r"\{[0-9A-F-]{36}\}", "{00000000-0000-0000-0000-000000000000}"),
    (r" @ \d{4}-\d\d-\d\dT.*", " @ 1970-01-01T00:00:00+00:00"),
)
"""The dates and random ids that ezdxf writes, each with a fixed one to replace it. The dates are
all 1 January 1970, the first as a Julian day."""
_BULGE_DIGITS = 12
"""A bulge needs more decimals than a length, since a long arc magnifies its error."""


@dataclass(frozen=True)
class DxfContour:
    """A chain of lines and arcs, on the DXF layer that says how it is cut."""

    layer: str
    chain: Chain
    closed: bool = True

    def vertices(self) -> list[tuple[float, float, float]]:
        """Return the x, y and bulge that the file holds."""
        corners = [(p.start, math.tan(sweep_of(p) / 4)) for p in divided(self.chain)]
        if not self.closed:
            corners.append((self.chain[-1].end, 0.0))
        return [
            (_rounded(at.real), _rounded(at.imag), _rounded(bulge, _BULGE_DIGITS))
            for at, bulge in corners
        ]

    def as_written(self) -> Chain:
        """Return the arcs that a reader makes of `vertices`."""
        rows = self.vertices()
        ends = rows[1:] + rows[:1] if self.closed else rows[1:]
        return tuple(
            bent(complex(x, y), complex(*end[:2]), 4 * math.atan(bulge))
            for (x, y, bulge), end in zip(rows, ends, strict=False)
        )


@dataclass(frozen=True)
class Label:
    """Text that is there to be read, centred on `at`, with capitals of this `height`."""

    text: str
    at: complex
    height: float


def layers(contours: Sequence[DxfContour]) -> dict[str, int]:
    """Return the colour of each layer."""
    others = cycle(_OTHER_COLOURS)
    names = dict.fromkeys(contour.layer for contour in contours)
    return {name: _COLOURS.get(name) or next(others) for name in names}


def dxf(contours: Sequence[DxfContour], labels: Sequence[Label] = ()) -> bytes:
    """Return a DXF file, whose bytes depend on nothing but its contents.

    A round hole is a circle. The outline is always a polyline, even if it is round.
    """
    import ezdxf.units
    from ezdxf.enums import TextEntityAlignment
    from ezdxf.filemanagement import new

    document = new("R2000", units=ezdxf.units.MM)
    space = document.modelspace()
    for layer, colour in layers(contours).items():
        document.layers.add(layer, color=colour)
    for contour in contours:
        place = {"layer": contour.layer}
        if contour.closed and contour.layer != OUTLINE and (ring := as_circle(contour.chain)):
            centre = _rounded(ring.centre.real), _rounded(ring.centre.imag)
            space.add_circle(centre, _rounded(ring.radius), dxfattribs=place)
        else:
            # Set at once: added one by one, the points take time with the square of their number.
            line = space.add_lwpolyline([], close=contour.closed, dxfattribs=place)
            line.lwpoints.set([(x, y, 0, 0, bulge) for x, y, bulge in contour.vertices()])
    if labels:
        document.layers.add(LABELS, color=LABEL_COLOUR, plot=False)
    for label in labels:
        words = space.add_text(label.text, height=label.height, dxfattribs={"layer": LABELS})
        at = _rounded(label.at.real), _rounded(label.at.imag)
        words.set_placement(at, align=TextEntityAlignment.MIDDLE_CENTER)
    points = polyline([piece for contour in contours for piece in contour.chain], EXTENT_CHORD)
    low = complex(points.real.min(), points.imag.min())
    high = complex(points.real.max(), points.imag.max())
    space.reset_extents((low.real, low.imag, 0), (high.real, high.imag, 0))
    middle = (low + high) / 2
    document.set_modelspace_vport(abs(high - low), (middle.real, middle.imag))
    # Left to the writer, these classes come in the order of a set.
    for kind in sorted(document.entitydb.dxf_types_in_use()):
        document.classes.add_class(kind)
    stream = io.StringIO()
    document.write(stream)
    text = stream.getvalue()
    for stamp, fixed in _STAMPS:
        text = re.sub(stamp, fixed, text)
    return text.encode("ascii")


def deviation(name: str, contours: Sequence[DxfContour], exact: Sequence[Points]) -> Measurement:
    """Measure the contours as written against fine polygons on the exact outlines, both ways."""
    worst = apart([polyline(contour.as_written(), FINE) for contour in contours], exact)
    count = sum(len(contour.chain) for contour in contours)
    message = (
        f"The {count} arcs and lines of {name} are up to {worst * 1e3:.3f} um from the exact"
        f" outline; {TOLERANCE * 1e3:g} um is allowed."
    )
    return Measurement("dxf_deviation", name, worst, TOLERANCE, "mm", worst <= TOLERANCE, message)


def _rounded(value: float, digits: int = 8) -> float:
    """Return a rounded number that is never -0."""
    return round(float(value), digits) + 0.0
