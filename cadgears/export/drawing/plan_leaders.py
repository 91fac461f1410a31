"""The callouts beside a part's plan: their leaders, their words and their tolerance frames."""

import re
from collections.abc import Sequence

from cadgears.export.drawing import symbols
from cadgears.export.drawing.callouts import Callout
from cadgears.export.drawing.paper import (
    BASELINE_DROP,
    BOTTOM,
    CAPITALS,
    COLUMN,
    LETTERING,
    LINE,
    TEXT_GAP,
)
from cadgears.export.drawing.pen import DEGREES, DIAMETER, Pen, spread, untangled, width_of
from cadgears.export.drawing.symbols import CELL
from cadgears.export.drawing.views import Place, View

# Sizes on the paper, in mm, chosen by eye.
_COLUMN_GAP = 17.0
"""From the plan to its callouts."""
_TABLES_GAP = 9.0
"""Kept free between the callouts and the tables. A longer line gets smaller letters."""
_FLOOR = BOTTOM + 11
"""Callouts stay above the general surface texture."""
_CALLOUT_GAP = 4.0
_SHOULDER = 4.0
"""The level end of a leader."""
_RISE = 4.0
"""A callout stands this much higher than its feature, so that no leader is level."""
_ALL_ROUND_RADIUS = 1.2
_EXACT_WORD_GAP = 0.6
"""More room between words, where their numbers are boxed."""
_BOX_BESIDE, _BOX_BELOW, _BOX_ABOVE = 0.5, 0.6, 0.7
"""From a number to the box round it."""
_FRAMES_GAP = 1.0
"""From the last line of a callout down to its frames."""
_FRAMES_ROOM = _FRAMES_GAP + 0.5
_HANGER = 1.0
"""How far the line that carries the frames stands from the start of the words."""
_DATUM_FOOT, _DATUM_REACH = 2.0, 4.0
"""Half the stroke that a datum's triangle stands on, and the distance from it to the letter."""
_SUBJECT_GAP = 1.5
_FINISH_SHELF, _FINISH_INSET = 7.0, 2.0
"""The line after a frame that a surface texture stands on, and where on it that starts."""
_CROWDED = 12.0
"""Leaders whose ends differ less in height crowd each other."""

_FAN = 1.25
"""A callout stands this many times as far from the X axis as its feature, so leaders fan out."""
_CROWDING_WEIGHT = 1.5
"""A leader may be this many mm longer for each mm of crowding that it avoids."""
_UPPER_FIRST = 1e-3
"""Breaks the tie between a spot and its mirror image in the X axis."""


def draw_callouts(
    pen: Pen, place: Place, view: View, callouts: Sequence[Callout], ceiling: float
) -> None:
    """List the callouts right of the plan and under `ceiling`, each with an arrow to a feature."""
    spots: list[complex] = []
    for callout in callouts:
        spots.append(max(callout.spots, key=lambda spot: _merit(place, spot, spots)))
    order = sorted(range(len(callouts)), key=lambda k: spots[k].imag)
    wanted = [place(0).imag + _FAN * place.scale * spots[k].imag + _RISE for k in order]
    x = place(view.bounds[1]).real + _COLUMN_GAP

    def rows(order: Sequence[int]) -> list[float]:
        return spread(wanted, [_height(callouts[k]) + _CALLOUT_GAP for k in order], _FLOOR, ceiling)

    order = untangled([place(spot) for spot in spots], x - _SHOULDER, rows(order))
    for k, row in zip(order, rows(order), strict=True):
        callout, centre = callouts[k], place(spots[k])
        start = complex(x, row + (_height(callout) - LINE) / 2)
        knee = start - _SHOULDER
        tip = centre + callout.radius * place.scale * (knee - centre) / abs(knee - centre)
        pen.line(tip, knee, start)
        pen.arrow(tip, knee)
        _draw_words(pen, start, callout)
        if callout.all_round:
            pen.circle(knee, _ALL_ROUND_RADIUS)
        _draw_marking(pen, start, callout)


def _merit(place: Place, spot: complex, taken: Sequence[complex]) -> float:
    """Rate a spot as the end of a leader: best far right, off the X axis, and clear of others."""
    rises = (place.scale * abs((spot - other).imag) for other in [0, *taken])
    crowding = sum(max(0.0, _CROWDED - rise) for rise in rises)
    merit = place.scale * spot.real - _CROWDING_WEIGHT * crowding + _UPPER_FIRST * spot.imag
    return round(merit, 6)


def _height(callout: Callout) -> float:
    frames = max(len(callout.marking.controls), bool(callout.marking.datum))
    return len(callout.lines) * LINE + (frames * CELL + _FRAMES_ROOM if frames else 0)


def _draw_words(pen: Pen, start: complex, callout: Callout) -> None:
    lines = callout.lines
    size = LETTERING * min(1, (COLUMN - start.real - _TABLES_GAP) / max(map(width_of, lines)))
    for n, line in enumerate(lines):
        at = start + complex(TEXT_GAP, -BASELINE_DROP - n * LINE)
        if n < len(lines) - callout.exact_lines:
            pen.text(at, line, size)
        else:
            pen.text(at, line, size, word_gap=_EXACT_WORD_GAP)
            _box_numbers(pen, at, line, size)


def _box_numbers(pen: Pen, at: complex, line: str, size: float) -> None:
    """Mark the sizes in a line as theoretically exact."""
    for found in re.finditer(rf"X\S+ Y\S+|{DIAMETER}?-?\d[\d./{DEGREES}]*", line):
        left, right = (
            width_of(line[:k], size) + _EXACT_WORD_GAP * line.count(" ", 0, k) for k in found.span()
        )
        low = complex(left - _BOX_BESIDE, -_BOX_BELOW)
        high = complex(right + _BOX_BESIDE, CAPITALS * size + _BOX_ABOVE)
        pen.box(at + low, at + high)


def _draw_marking(pen: Pen, start: complex, callout: Callout) -> None:
    """Hang a callout's frames from its leader, followed by its datum and its surface texture."""
    marking = callout.marking
    if not (marking.controls or marking.datum):
        return
    at = start - 1j * ((len(callout.lines) - 0.5) * LINE + _FRAMES_GAP + CELL / 2)
    pen.line(start - _HANGER, at - _HANGER, at + TEXT_GAP)
    end = symbols.frames(pen, at + TEXT_GAP, marking.controls)
    if marking.datum:
        pen.line(end - 1j * _DATUM_FOOT, end + 1j * _DATUM_FOOT)
        symbols.datum(pen, end, way=1, reach=_DATUM_REACH, letter=marking.datum)
        end += _DATUM_REACH + CELL
    if callout.subject:
        pen.text(end + complex(_SUBJECT_GAP, -BASELINE_DROP), callout.subject)
    elif marking.roughness:
        end -= 0.5j * CELL
        pen.line(end, end + _FINISH_SHELF)
        symbols.finish(pen, end + _FINISH_INSET, marking.roughness)
