"""A3 sheets, with tables that flow down the right-hand column from one sheet to the next."""

import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from typing import NamedTuple

from reportlab.lib.utils import simpleSplit
from reportlab.pdfgen.canvas import Canvas

from cadgears.export.drawing.border import TITLE_TOP, TitleBlock, draw_border
from cadgears.export.drawing.paper import COLUMN, RIGHT, SHEET_HEIGHT, SHEET_WIDTH, TEXT_GAP, TOP
from cadgears.export.drawing.pen import FONT, Pen, number, rectangle, size_to_fit
from cadgears.export.folder import digest
from cadgears.export.product import Product

_POINTS_PER_MM = 72 / 25.4
_ROUND_ENDS = 1
"""PDF's code for round line caps, and for round joins."""
_SCALES = (50, 20, 10, 5, 2, 1, *(1 / k for k in (2, 5, 10, 20, 50, 100)))
"""The scales that ISO 5455 recommends, the largest first."""
_DIGEST_LENGTH = 8
"""How many characters of its file's digest name a design in the title block."""

# The sizes of tables, in mm on the paper, chosen by eye.
_FONT_SIZE = 2.6
_LINE_PITCH = 3.2
_ROW_PADDING = 1.5
_TABLE_GAP = 3.0
_COLUMN_FLOOR = TITLE_TOP + 2
"""Tables end just above the title block."""
_TITLE_GREY = 0.9
_MOST_LINES = 40
"""A cell is cut off after so many lines, so that any row fits on one sheet."""


@dataclass(frozen=True)
class Listing:
    """A table in a sheet's right-hand column.

    `shares` are the columns' relative widths. A `headed` table's first row names the columns.
    """

    title: str
    shares: Sequence[float]
    rows: Sequence[Sequence[str]]
    headed: bool = False


@dataclass(frozen=True)
class Page:
    """The views on one sheet, and their scale.

    `reserve` is the height at the top of the right-hand column that `draw` uses, in mm.
    """

    scale: float
    draw: Callable[[Pen], None]
    reserve: float = 0.0


@dataclass(frozen=True)
class _Row:
    """One row of a table. Each of its `cells` is already wrapped into lines."""

    cells: Sequence[Sequence[str]]
    widths: Sequence[float]
    bold: bool = False
    is_title: bool = False

    @property
    def gap_above(self) -> float:
        return _TABLE_GAP if self.is_title else 0.0

    @property
    def height(self) -> float:
        return max(map(len, self.cells)) * _LINE_PITCH + _ROW_PADDING


class _PlacedRow(NamedTuple):
    """A row, and the height of its lower edge on the paper."""

    row: _Row
    bottom: float


def scale_for(*fits: tuple[float, float]) -> float:
    """Return the largest usual scale at which each (size, room) fits."""
    return next((s for s in _SCALES if all(s * size <= room for size, room in fits)), _SCALES[-1])


def scale_text(scale: float) -> str:
    """Return a scale as a drawing states it, such as 2:1 or 1:5."""
    return f"{number(scale)}:1" if scale >= 1 else f"1:{number(1 / scale)}"


def document(
    product: Product,
    pages: Sequence[Page],
    listings: Sequence[Listing],
    *,
    title: str,
    material: str,
    process: str,
    quantity: int,
) -> bytes:
    """Return the PDF. It has no date, so that one design always gives the same bytes."""
    columns = _flowed(listings, pages)
    count = max(len(pages), len(columns))
    data = io.BytesIO()
    size = SHEET_WIDTH * _POINTS_PER_MM, SHEET_HEIGHT * _POINTS_PER_MM
    canvas = Canvas(data, size, invariant=True, pageCompression=True)
    canvas.setTitle(title)
    canvas.setAuthor("")
    canvas.setSubject(product.family)
    canvas.setCreator("cadgears")
    for k in range(count):
        canvas.scale(_POINTS_PER_MM, _POINTS_PER_MM)
        canvas.setLineJoin(_ROUND_ENDS)
        canvas.setLineCap(_ROUND_ENDS)
        pen = Pen(canvas)
        if k < len(pages):
            pages[k].draw(pen)
        for row, bottom in columns[k] if k < len(columns) else ():
            _draw_row(pen, row, bottom)
        block = TitleBlock(
            title=title,
            family=product.family,
            material=material,
            process=process,
            quantity=str(quantity),
            sheet=f"{k + 1} of {count}",
            scale=f"{scale_text(pages[min(k, len(pages) - 1)].scale)} on A3",
            design=digest(product.design_text.encode())[:_DIGEST_LENGTH],
            drawn_by=f"cadgears {version('cadgears')}",
        )
        draw_border(pen, block)
        canvas.showPage()
    canvas.save()
    return data.getvalue()


def fit_on_one_sheet(listings: Sequence[Listing], reserve: float) -> bool:
    """Whether the tables fit into one column, under the `reserve` at its top."""
    rows = [row for listing in listings for _, block in _blocks(listing) for row in block]
    return TOP - reserve - _height(rows) >= _COLUMN_FLOOR


def _height(rows: Sequence[_Row]) -> float:
    return sum(row.gap_above + row.height for row in rows)


def _flowed(listings: Sequence[Listing], pages: Sequence[Page]) -> list[list[_PlacedRow]]:
    """Return the rows of each sheet's column. A table that runs on repeats its title."""
    columns: list[list[_PlacedRow]] = []
    level = 0.0
    for title, rows in (block for listing in listings for block in _blocks(listing)):
        while level - _height(rows) < _COLUMN_FLOOR:
            level = TOP - (pages[len(columns)].reserve if len(columns) < len(pages) else 0)
            columns.append([])
            rows = rows if title in rows else [title, *rows]
        for row in rows:
            level -= (row.gap_above if columns[-1] else 0) + row.height
            columns[-1].append(_PlacedRow(row, level))
    return columns


def _blocks(listing: Listing) -> Iterator[tuple[_Row, list[_Row]]]:
    """Yield the title with each run of rows that must stay on one sheet."""
    widths = [(RIGHT - COLUMN) * share / sum(listing.shares) for share in listing.shares]
    rows = []
    for k, texts in enumerate(listing.rows):
        cells = [
            simpleSplit(text, FONT, _FONT_SIZE, width - 2 * TEXT_GAP)[:_MOST_LINES] or [""]
            for text, width in zip(texts, widths, strict=True)
        ]
        rows.append(_Row(cells, widths, bold=listing.headed and k == 0))
    if len(rows) > listing.headed:
        title = _Row([[listing.title]], [RIGHT - COLUMN], bold=True, is_title=True)
        yield title, [title, *rows[:2]]
        yield from ((title, [row]) for row in rows[2:])


def _draw_row(pen: Pen, row: _Row, bottom: float) -> None:
    low = complex(COLUMN, bottom)
    for lines, width in zip(row.cells, row.widths, strict=True):
        high = low + complex(width, row.height)
        if row.is_title:
            pen.fill([rectangle(low, high)], _TITLE_GREY)
        pen.box(low, high)
        for k, line in enumerate(lines, 1):
            size = size_to_fit(line, _FONT_SIZE, width - 2 * TEXT_GAP, row.bold)
            at = low + complex(TEXT_GAP, row.height - k * _LINE_PITCH)
            pen.text(at, line, size, bold=row.bold)
        low += width
