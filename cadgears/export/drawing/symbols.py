"""Tolerance frames (ISO 1101), datum indicators (ISO 5459) and surface texture (ISO 1302)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cadgears.export.drawing.paper import CAPITALS, LETTERING, TEXT_GAP, WHITE
from cadgears.export.drawing.pen import DIAMETER, Pen, number, rectangle, width_of
from cadgears.geometry.numeric import Points, cis

Characteristic = Literal[
    "flatness", "cylindricity", "profile", "parallelism", "perpendicularity", "position", "run-out"
]
CELL = 5.5
"""mm; the height of a frame, and the side of a datum's box."""
FINISH_WIDTH = 16.0
"""mm; the width of a surface texture symbol."""

# The symbols' proportions, in mm on the paper, chosen by eye.
_TRIANGLE_HEIGHT = 2.2
_TRIANGLE_HALF_BASE = 0.6 * _TRIANGLE_HEIGHT
_RUN_OUT_TIP, _RUN_OUT_HEAD = 1.4 + 2.1j, 2.4
"""Where the run-out symbol's arrowhead points, from its middle, and how long it is."""
_TICK_TIP = 2.0
"""From the left end of a surface texture symbol to the tip of its tick."""
_SHORT_LEG, _LONG_LEG = 2.6, 5.6
_OVERLINE = FINISH_WIDTH - 6
"""The level line from the top of the long leg, under which the roughness stands."""
_ROUGHNESS_AT, _ROUGHNESS_FONT_SIZE = 0.4 - 3.1j, 2.9
"""Where the roughness value starts, from the top of the long leg, and its font size."""
_BARE_TICK_GAP = 5.0
"""From the end of the general symbol to the tip of the bare tick after it."""
_BRACKETS, _BRACKET_FONT_SIZE = {"(": -4 + 0.8j, ")": 3.4 + 0.8j}, 5.5
"""Where the brackets round the bare tick stand, measured from its tip, and their size."""

_ROUND = cis(np.linspace(0, 2 * np.pi, 33))
_HALF_ROUND = _ROUND[: len(_ROUND) // 2 + 1]
_SLANT = complex(cis(np.pi / 3))
_STROKES: dict[Characteristic, Sequence[Sequence[complex] | Points]] = {
    "flatness": [[-2 - 1j, 0.9 - 1j, 2 + 1j, -0.9 + 1j, -2 - 1j]],
    "cylindricity": [
        1.1 * _ROUND,
        *([(side - 1.7) * _SLANT, (side + 1.7) * _SLANT] for side in (1.1j, -1.1j)),
    ],
    "profile": [[*(2 * _HALF_ROUND - 1j), 2 - 1j]],
    "parallelism": [[x - 1.9 * _SLANT, x + 1.9 * _SLANT] for x in (-0.7, 0.7)],
    "perpendicularity": [[-1.8 - 1.6j, 1.8 - 1.6j], [-1.6j, 1.8j]],
    "position": [1.25 * _ROUND, [-2, 2], [-2j, 2j]],
    "run-out": [[-1.2 - 1.8j, 1.2 + 1.8j]],
}
"""The strokes of each characteristic's symbol, as points in mm about its middle."""


@dataclass(frozen=True)
class Control:
    """A geometrical tolerance, which one frame states.

    `zone` is the whole width of its tolerance zone in mm, or for an `axis` the zone's diameter.
    """

    characteristic: Characteristic
    zone: float
    datums: tuple[str, ...] = ()
    axis: bool = False

    @property
    def cells(self) -> list[tuple[str, float]]:
        """The text and the width of each box after the symbol's."""
        texts = (DIAMETER * self.axis + number(self.zone, 4), *self.datums)
        return [(text, max(CELL, width_of(text) + 2 * TEXT_GAP)) for text in texts]


@dataclass(frozen=True)
class Marking:
    """What a drawing marks on one feature.

    That is its tolerance frames, its `roughness` Ra in um (0 for none), and its letter if it is a
    `datum`.
    """

    controls: tuple[Control, ...] = ()
    roughness: float = 0.0
    datum: str = ""


def frames(pen: Pen, at: complex, controls: Sequence[Control]) -> complex:
    """Draw tolerance frames one under the other, and return where the first one ends.

    `at` is the middle of the first frame's left end, and the result that of its right end.
    """
    ends = [at]
    for k, control in enumerate(controls):
        low = at - (k + 0.5) * CELL * 1j
        middle = low + CELL * (1 + 1j) / 2
        with pen.described(control.characteristic):
            _cell(pen, low, CELL, "")
            pen.lines([middle + np.array(x) for x in _STROKES[control.characteristic]], "symbol")
            if control.characteristic == "run-out":
                pen.arrow(middle + _RUN_OUT_TIP, middle, _RUN_OUT_HEAD)
            low += CELL
            for text, width in control.cells:
                _cell(pen, low, width, text)
                low += width
        ends.append(low + 0.5j * CELL)
    return ends[1] if controls else at


def datum(pen: Pen, foot: complex, way: complex, reach: float, letter: str) -> None:
    """Draw a datum's triangle on `foot`, and its boxed letter `reach` away along the unit `way`."""
    half_base = 1j * _TRIANGLE_HALF_BASE * way
    with pen.described("datum"):
        pen.fill([[foot + half_base, foot - half_base, foot + _TRIANGLE_HEIGHT * way]])
        pen.line(foot, foot + reach * way)
        _cell(pen, foot + (reach + CELL / 2) * way - CELL * (1 + 1j) / 2, CELL, letter)


def finish(pen: Pen, left: complex, roughness: float) -> None:
    """Draw the symbol for a machined surface, standing on a level line that starts at `left`."""
    tip = left + _TICK_TIP
    bar, top = tip + _SHORT_LEG * _SLANT, tip + _LONG_LEG * _SLANT
    with pen.described("surface texture"):
        pen.line(bar, bar - _SHORT_LEG, tip, top, top + _OVERLINE, style="symbol")
        pen.text(top + _ROUGHNESS_AT, f"Ra {number(roughness)}", _ROUGHNESS_FONT_SIZE)


def general_finish(pen: Pen, left: complex, roughness: float, others: bool) -> None:
    """Draw the texture of every unmarked surface.

    If `others` have a texture of their own, a bare tick in brackets follows.
    """
    finish(pen, left, roughness)
    if others:
        tip = left + FINISH_WIDTH + _BARE_TICK_GAP
        legs = tip - _SHORT_LEG * _SLANT.conjugate(), tip, tip + _LONG_LEG * _SLANT
        pen.line(*legs, style="symbol")
        for bracket, at in _BRACKETS.items():
            pen.text(tip + at, bracket, _BRACKET_FONT_SIZE)


def _cell(pen: Pen, low: complex, width: float, text: str) -> None:
    high = low + complex(width, CELL)
    pen.fill([rectangle(low, high)], WHITE)
    pen.box(low, high, "symbol")
    if text:
        pen.text((low + high) / 2 - 1j * CAPITALS * LETTERING / 2, text, align=0.5)
