"""What every sheet has: the frame with its grid references, and the title block."""

from dataclasses import dataclass
from typing import NamedTuple

from cadgears.export.drawing.paper import BOTTOM, COLUMN, LEFT, RIGHT, TEXT_GAP, TOP
from cadgears.export.drawing.pen import Pen, size_to_fit

# Sizes on the paper, in mm, chosen by eye.
_GRID_NUMBERS, _GRID_LETTERS = "12345678", "ABCDEF"
_GRID_TICK = 4.0
_GRID_FONT_SIZE = 2.6

_ROW_HEIGHTS = (15, 12, 12)
"""The heights of the title block's rows, from the top."""
TITLE_TOP = BOTTOM + sum(_ROW_HEIGHTS)
_TITLE_FONT_SIZE, _VALUE_FONT_SIZE, _LABEL_FONT_SIZE = 6.0, 3.5, 2.0
_LABEL_AT = 1.2 - 2.8j
"""Where a field's label starts, from the field's upper left corner."""
_VALUE_AT = 1.5 + 2.8j
"""Where a field's value starts, from the field's lower left corner."""

_CONE_AT = complex(RIGHT - 20, BOTTOM + 4.3)
"""The small end of the cone that is the symbol for first angle projection."""
_CONE_LENGTH = 7.0
_CONE_RADII = (1.4, 2.8)
_END_VIEW = 13.0
"""From the small end to the centre of the cone's end view."""
_CONE_CENTRE_LINES = ((-1, 17), (_END_VIEW - 3.6j, _END_VIEW + 3.6j))


@dataclass(frozen=True, kw_only=True)
class TitleBlock:
    """The texts in a sheet's title block."""

    title: str
    family: str
    material: str
    process: str
    quantity: str
    sheet: str
    scale: str
    design: str
    drawn_by: str


class _Field(NamedTuple):
    """One box of the title block. The widths in a row add up to that of the tables' column."""

    label: str
    text: str
    width: float
    is_title: bool = False


def draw_border(pen: Pen, block: TitleBlock) -> None:
    pen.box(complex(LEFT, BOTTOM), complex(RIGHT, TOP), "frame")
    _draw_grid_references(pen)
    _draw_title_block(pen, block)
    _draw_projection_symbol(pen)


def _draw_grid_references(pen: Pen) -> None:
    step = (RIGHT - LEFT) / len(_GRID_NUMBERS)
    for k, digit in enumerate(_GRID_NUMBERS):
        x = LEFT + k * step
        for y in (BOTTOM - _GRID_TICK, TOP):
            pen.line(complex(x, y), complex(x, y + _GRID_TICK))
            pen.text(complex(x + step / 2, y + TEXT_GAP), digit, _GRID_FONT_SIZE, align=0.5)
    step = (TOP - BOTTOM) / len(_GRID_LETTERS)
    for k, letter in enumerate(_GRID_LETTERS):
        y = TOP - k * step
        for x in (LEFT - _GRID_TICK, RIGHT):
            pen.line(complex(x, y), complex(x + _GRID_TICK, y))
            pen.text(complex(x + _GRID_TICK / 2, y - step / 2), letter, _GRID_FONT_SIZE, align=0.5)


def _rows(block: TitleBlock) -> list[list[_Field]]:
    return [
        [
            _Field("TITLE", block.title, width=86, is_title=True),
            _Field("FAMILY", block.family, width=44),
        ],
        [
            _Field("MATERIAL", block.material, width=66),
            _Field("PROCESS", block.process, width=20),
            _Field("QUANTITY", block.quantity, width=20),
            _Field("SHEET", block.sheet, width=24),
        ],
        [
            _Field("SCALE", block.scale, width=28),
            _Field("UNITS", "mm", width=14),
            _Field("DESIGN", block.design, width=24),
            _Field("DRAWN BY", block.drawn_by, width=40),
            _Field("FIRST ANGLE", "", width=24),
        ],
    ]


def _draw_title_block(pen: Pen, block: TitleBlock) -> None:
    top = TITLE_TOP
    for row, height in zip(_rows(block), _ROW_HEIGHTS, strict=True):
        low = complex(COLUMN, top - height)
        for field in row:
            usual = _TITLE_FONT_SIZE if field.is_title else _VALUE_FONT_SIZE
            size = size_to_fit(field.text, usual, field.width - 2 * _VALUE_AT.real, field.is_title)
            pen.box(low, low + complex(field.width, height), "visible")
            pen.text(low + 1j * height + _LABEL_AT, field.label, _LABEL_FONT_SIZE)
            pen.text(low + _VALUE_AT, field.text, size, bold=field.is_title)
            low += field.width
        top -= height
    pen.box(complex(COLUMN, BOTTOM), complex(RIGHT, TITLE_TOP), "frame")


def _draw_projection_symbol(pen: Pen) -> None:
    small, large = (1j * radius for radius in _CONE_RADII)
    cone = (small, _CONE_LENGTH + large, _CONE_LENGTH - large, -small, small)
    pen.line(*(_CONE_AT + corner for corner in cone), style="visible")
    for radius in _CONE_RADII:
        pen.circle(_CONE_AT + _END_VIEW, radius, "visible")
    pen.lines([[_CONE_AT + end for end in line] for line in _CONE_CENTRE_LINES], "centre")
