"""SVG at true scale, with a group for each layer."""

from collections.abc import Sequence
from xml.sax.saxutils import escape, quoteattr

from ezdxf.colors import aci2rgb

from cadgears.export.dxf import (
    EXTENT_CHORD,
    LABEL_COLOUR,
    LABELS,
    OUTLINE,
    DxfContour,
    Label,
    layers,
)
from cadgears.geometry.arcs import divided, polyline
from cadgears.geometry.outline import Arc

_MARGIN = 2.0
"""mm round the contours, so that no viewer clips their strokes."""
_CAPITALS = 0.72
"""The height of capitals as a share of the font's size, in the usual sans-serif fonts."""


def svg(
    title: str, contours: Sequence[DxfContour], labels: Sequence[Label] = (), page: complex = 0
) -> bytes:
    """Return the view from +Z, in which one user unit is 1 mm and the origin is the part's.

    The picture reaches from the origin to the corner `page`, or else just takes in the contours.
    """
    points = polyline([piece for contour in contours for piece in contour.chain], EXTENT_CHORD)
    left, top = points.real.min() - _MARGIN, -points.imag.max() - _MARGIN
    width = f"{points.real.max() + _MARGIN - left:.2f}"
    height = f"{-points.imag.min() + _MARGIN - top:.2f}"
    if page:
        left, top, width, height = 0.0, -page.imag, f"{page.real:.2f}", f"{page.imag:.2f}"
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm"'
        f' viewBox="{left:.2f} {top:.2f} {width} {height}">',
        f"<title>{escape(title)}</title>",
    ]
    for layer, number in layers(contours).items():
        colour = "#000000" if layer == OUTLINE else f"#{bytes(aci2rgb(number)).hex()}"
        lines.append(f'<g id={quoteattr(layer)} fill="none" stroke="{colour}" stroke-width="0.1">')
        lines += [f'<path d="{_path(c)}"/>' for c in contours if c.layer == layer]
        lines.append("</g>")
    if labels:
        grey = f"#{bytes(aci2rgb(LABEL_COLOUR)).hex()}"
        lines.append(
            f'<g id="{LABELS}" fill="{grey}" font-family="sans-serif" text-anchor="middle">'
        )
        lines += [*map(_text, labels), "</g>"]
    return "\n".join([*lines, "</svg>\n"]).encode()


def _text(label: Label) -> str:
    x, y = label.at.real, label.height / 2 - label.at.imag
    size = label.height / _CAPITALS
    return f'<text x="{x:.2f}" y="{y:.2f}" font-size="{size:.2f}">{escape(label.text)}</text>'


def _path(contour: DxfContour) -> str:
    words = [f"M{_pair(contour.chain[0].start)}"]
    # The radius and the ends of a half circle do not pin down its centre.
    for piece in divided(contour.chain, per_turn=4):
        if isinstance(piece, Arc):
            radius = f"{piece.radius:.6f}"
            words.append(f"A{radius} {radius} 0 0 {int(piece.sweep < 0)} {_pair(piece.end)}")
        else:
            words.append(f"L{_pair(piece.end)}")
    return " ".join(words + ["Z"] * contour.closed)


def _pair(point: complex) -> str:
    return f"{round(point.real, 6) + 0.0:.6f} {0.0 - round(point.imag, 6):.6f}"
