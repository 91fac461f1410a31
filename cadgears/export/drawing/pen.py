"""Lines, lettering and dimensions on paper. Points are complex, in mm from the lower left."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple

import numpy as np
from reportlab.pdfbase.pdfmetrics import stringWidth

from cadgears.export.drawing.paper import (
    BLACK,
    EXTENSION_GAP,
    EXTENSION_OVERRUN,
    LETTERING,
    TEXT_GAP,
    WHITE,
)
from cadgears.geometry.numeric import Points, columns

DIAMETER, TIMES, DEGREES, ABOUT = "\u00d8", "\u00d7", "\u00b0", "\u00b1"
FONT, BOLD_FONT = "Helvetica", "Helvetica-Bold"

Style = Literal["visible", "thin", "hidden", "centre", "hatch", "frame", "symbol"]


class _Stroke(NamedTuple):
    """A line's width, and the lengths of its dashes and gaps in turn, in mm."""

    width: float
    dashes: Sequence[float] = ()


_STYLES: dict[Style, _Stroke] = {
    "frame": _Stroke(0.6),
    "visible": _Stroke(0.35),
    "symbol": _Stroke(0.25),
    "thin": _Stroke(0.18),
    "hatch": _Stroke(0.12),
    "hidden": _Stroke(0.18, dashes=(1.6, 0.7)),
    "centre": _Stroke(0.13, dashes=(6, 0.9, 0.7, 0.9)),
}

# Sizes on the paper, in mm unless they say otherwise, chosen by eye.
_ARROW = 2.6
"""The length of an arrowhead."""
_ARROW_FLARE = 0.16
"""Half an arrowhead's width, as a share of its length."""
_DOT_RADIUS = 0.5
_HATCH_PITCH = 2.0
_ROOM_FOR_ARROWS = 2.5 * _ARROW
"""A shorter dimension has its arrows outside."""
_OUTSIDE_TAIL = 2 * _ARROW
"""How far a dimension line with outside arrows runs on at either end."""
_VALUE_MARGIN = 1.5
"""The room that a dimension's value needs at either end."""
_VALUE_UNDERLINE = 2.0
"""A value that stands outside lengthens its dimension line by its own width and this."""
_BLANK_BELOW, _BLANK_ABOVE = 0.2, 0.85
"""How far the blank behind a text reaches from its baseline, as shares of the font size."""
_BLANK_BESIDE = 0.3
"""How far the blank behind a text reaches past either end of it."""


def number(value: float, digits: int = 3) -> str:
    """Return a number with at most `digits` decimals, and no trailing zeros.

    Rounding noise is removed first, so that a value halfway between two figures always goes the
    same way.
    """
    settled = round(float(value), max(digits, 4))
    return f"{round(settled, digits) + 0.0:.{digits}f}".rstrip("0").rstrip(".")


def direction(angle: float) -> str:
    """Return an angle in radians as text, in degrees from 0 up to 360."""
    return number(round(math.degrees(angle), 6) % 360) + DEGREES


def width_of(text: str, size: float = LETTERING, bold: bool = False) -> float:
    return float(stringWidth(text, _font(bold), size))


def size_to_fit(text: str, size: float, room: float, bold: bool = False) -> float:
    """Return the font size, `size` or less, at which a text is no wider than `room`."""
    return min(size, size * room / max(width_of(text, size, bold), 1))


def spread(wanted: Sequence[float], sizes: Sequence[float], low: float, high: float) -> list[float]:
    """Return the middles of labels in rising order, as near to `wanted` as their sizes allow.

    The labels stay between `low` and `high`, and overlap evenly if they do not all fit.
    """
    from scipy.optimize import isotonic_regression

    if not wanted:
        return []
    room = np.array(sizes) * min(1.0, (high - low) / sum(sizes))
    packed = np.cumsum(room) - room / 2
    slack = isotonic_regression(np.array(wanted) - packed).x
    return list(packed + np.clip(slack, low, high - room.sum()))


def untangled(spots: Sequence[complex], x: float, rows: Sequence[float]) -> list[int]:
    """Return the index of the spot that each row of a column at `x` should point at.

    The leaders then have the least total length, so no two of them cross.
    """
    from scipy.optimize import linear_sum_assignment

    lengths = np.abs(x + 1j * np.array(rows)[:, None] - np.array(spots))
    return list(linear_sum_assignment(lengths)[1])


def rectangle(low: complex, high: complex) -> list[complex]:
    """Return the corners of an upright rectangle, anticlockwise from its lower left."""
    return [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]


class Pen:
    """A pen for lines, lettering and dimensions, on a reportlab canvas whose unit is the mm."""

    def __init__(self, canvas: Any) -> None:
        self.canvas = canvas

    def lines(self, lines: Iterable[Sequence[complex] | Points], style: Style = "thin") -> None:
        self._use(style)
        if path := _path(lines):
            self.canvas.addLiteral(f"{path} S")

    def line(self, *points: complex, style: Style = "thin") -> None:
        self.lines([points], style)

    def box(self, low: complex, high: complex, style: Style = "thin") -> None:
        self.line(*rectangle(low, high), low, style=style)

    def circle(self, centre: complex, radius: float, style: Style = "thin") -> None:
        self._use(style)
        self.canvas.circle(centre.real, centre.imag, radius)

    def fill(self, rings: Iterable[Sequence[complex] | Points], grey: float = BLACK) -> None:
        if path := _path(rings):
            self.canvas.addLiteral(f"q {grey} g {path} f* Q")

    def dot(self, centre: complex) -> None:
        self.canvas.circle(centre.real, centre.imag, _DOT_RADIUS, stroke=0, fill=1)

    def hatch(
        self, rings: Sequence[Points], angle: float = 45, pitch: float = _HATCH_PITCH
    ) -> None:
        """Hatch the area within the rings, with lines `pitch` mm apart at `angle` degrees."""
        if not rings:
            return
        along = cmath.rect(1, math.radians(angle))
        points = np.concatenate(rings) / along
        rows = np.arange(math.ceil(points.imag.min() / pitch), points.imag.max() / pitch) * pitch
        ends = points.real.min(), points.real.max()
        self.canvas.addLiteral(f"q {_path(rings)} W* n")
        self.lines(([complex(end, row) * along for end in ends] for row in rows), "hatch")
        self.canvas.addLiteral("Q")

    def text(
        self,
        at: complex,
        text: str,
        size: float = LETTERING,
        *,
        align: float = 0.0,
        angle: float = 0.0,
        bold: bool = False,
        blank_behind: bool = False,
        word_gap: float = 0.0,
    ) -> None:
        """Write one line of text.

        `align` is the share of the text that lies left of `at`, and `angle` is in radians. With
        `blank_behind` it hides the lines under it. `word_gap` widens each space, in mm.
        """
        width, turn = width_of(text, size, bold), cmath.rect(1, angle)
        start = at - align * width * turn
        if blank_behind:
            low = complex(-_BLANK_BESIDE, -_BLANK_BELOW * size)
            high = complex(width + _BLANK_BESIDE, _BLANK_ABOVE * size)
            self.fill([[start + corner * turn for corner in rectangle(low, high)]], WHITE)
        letters = self.canvas.beginText()
        letters.setFont(_font(bold), size)
        letters.setTextTransform(
            turn.real, turn.imag, -turn.imag, turn.real, start.real, start.imag
        )
        if word_gap:
            letters.setWordSpace(word_gap)
        letters.textOut(text)
        if word_gap:
            letters.setWordSpace(0)
        self.canvas.drawText(letters)

    @contextmanager
    def described(self, words: str) -> Iterator[None]:
        """Give what is drawn meanwhile its meaning in words, for programs that read the file."""
        self.canvas.addLiteral(f"/Span <</Alt ({words})>> BDC")
        yield
        self.canvas.addLiteral("EMC")

    def arrow(self, tip: complex, tail: complex, size: float = _ARROW) -> None:
        """Draw an arrowhead at `tip` that points away from `tail`, without its line."""
        back = size * (tail - tip) / abs(tail - tip)
        barbs = (tip + back * complex(1, side * _ARROW_FLARE) for side in (1, -1))
        self.fill([[tip, *barbs]])

    def dimension(self, first: complex, second: complex, text: str, share: float = 0.5) -> None:
        """Draw a dimension line, with its text at this `share` of the way along it.

        Arrows or text that do not fit between its ends go outside them.
        """
        if (round(second.real - first.real, 6), second.imag - first.imag) < (0, 0):
            first, second = second, first
        span, width = abs(second - first), width_of(text)
        along = (second - first) / span
        at, ends = first + share * span * along, [first, second]
        outward = span < _ROOM_FOR_ARROWS
        if outward:
            ends = [first - _OUTSIDE_TAIL * along, second + _OUTSIDE_TAIL * along]
        if span < width + 2 * _VALUE_MARGIN:
            at = ends[1] + (width / 2 + _VALUE_MARGIN) * along
            ends[1] += (width + _VALUE_UNDERLINE) * along
        self.line(*ends)
        at += 1j * TEXT_GAP * along
        self.text(at, text, align=0.5, angle=cmath.phase(along), blank_behind=True)
        self.arrow(first, first - along if outward else second)
        self.arrow(second, second + along if outward else first)

    def measure(self, first: complex, second: complex, side: complex, at: float, text: str) -> None:
        """Dimension the distance between two points, with extension lines.

        Those run in the unit direction `side`, to a dimension line that lies `at` mm from the
        sheet's origin in that direction.
        """
        ends = [point + side * (at - (point / side).real) for point in (first, second)]
        self.lines(
            [point + EXTENSION_GAP * side, end + EXTENSION_OVERRUN * side]
            for point, end in zip((first, second), ends, strict=True)
        )
        self.dimension(ends[0], ends[1], text)

    def _use(self, style: Style) -> None:
        width, dashes = _STYLES[style]
        self.canvas.setLineWidth(width)
        self.canvas.setDash(list(dashes))


def _font(bold: bool) -> str:
    return BOLD_FONT if bold else FONT


def _path(lines: Iterable[Sequence[complex] | Points]) -> str:
    """Return polylines as PDF path operators. That is much quicker than reportlab's paths."""
    rows = (columns(np.asarray(line, complex)) for line in lines)
    return " ".join(
        ("%.3f %.3f m" + " %.3f %.3f l" * (len(row) - 1)) % tuple(row.ravel().tolist())
        for row in rows
    )
