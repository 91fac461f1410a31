"""Lays out the parts of a sheet design on whole sheets, each as often as it is needed."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely

from cadgears.catalog.materials import substance
from cadgears.catalog.processes import SHEET_MARGIN
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part
from cadgears.export.contours import contours
from cadgears.export.dxf import OUTLINE, DxfContour, Label
from cadgears.export.product import Product
from cadgears.geometry.arcs import polyline
from cadgears.geometry.numeric import Points, columns
from cadgears.geometry.packing import pack
from cadgears.verify.result import Measurement

_USUAL_SHEET = (600.0, 300.0)
"""mm; a common size of stock, and of a workshop laser's bed."""
_WEB = 2.0
"""mm; between the cuts round two parts, so that the scrap holds together."""
_CHORD = 0.01
"""mm; how closely an outline is followed to place and to measure it."""
_CUTTING_ORDER = ("HOLES", "BORE", OUTLINE)
"""A part that is cut free may shift, so its outline comes last."""
_TALLEST_LABEL = 2.5
"""mm; the height of a label's capitals, where its part has room."""
_LETTER_WIDTH = 0.8
"""The width of an average letter, as a share of the height of capitals."""
_WIDEST_LABEL = 1.6
"""The greatest width of a label, in radii of the circle round its part."""


@dataclass(frozen=True, eq=False)
class _Cutout:
    """A part to lay on a sheet: its cuts, which lie within `radius` of `centre`."""

    name: str
    cuts: Sequence[DxfContour]
    edge: Points
    centre: complex
    radius: float

    @classmethod
    def of(cls, part: Part, kerf: float) -> "_Cutout":
        cuts = contours(part, kerf)[0]
        edge = np.concatenate([polyline(cut.chain, _CHORD) for cut in cuts if cut.layer == OUTLINE])
        middle = complex(edge.real.min() + edge.real.max(), edge.imag.min() + edge.imag.max()) / 2
        centre = min(0j, middle, key=lambda at: float(np.abs(edge - at).max()))
        return cls(part.name, cuts, edge, centre, float(np.abs(edge - centre).max()) + _CHORD)

    def label(self, shift: complex) -> Label:
        """Return the part's label, centred on it and no wider than it."""
        height = min(_TALLEST_LABEL, _WIDEST_LABEL * self.radius / (_LETTER_WIDTH * len(self.name)))
        return Label(self.name, self.centre + shift, round(height, 2))


@dataclass(frozen=True, eq=False)
class Sheet:
    """One sheet of stock, with the parts laid out on it.

    It reaches from the origin to the corner `size`. Each of the `pieces` has its shift.
    """

    name: str
    material: str
    size: complex
    pieces: Sequence[tuple[_Cutout, complex]]

    @cached_property
    def contours(self) -> list[DxfContour]:
        moved = [
            replace(cut, chain=tuple(piece.placed(1, shift) for piece in cut.chain))
            for part, shift in self.pieces
            for cut in part.cuts
        ]
        return sorted(moved, key=lambda cut: _CUTTING_ORDER.index(cut.layer))

    @property
    def labels(self) -> list[Label]:
        return [piece.label(shift) for piece, shift in self.pieces]

    @property
    def counts(self) -> Counter[str]:
        return Counter(piece.name for piece, _ in self.pieces)

    @property
    def used(self) -> complex:
        """The width and height, as one complex number, of the smallest offcut that would do."""
        edges = np.concatenate([piece.edge + shift for piece, shift in self.pieces])
        far = (round(side.max() + SHEET_MARGIN) for side in (edges.real, edges.imag))
        return complex(*far)

    def measured(self) -> Measurement:
        """Measure the outlines as they are written, against each other and the sheet's edge."""
        outlines = (cut.as_written() for cut in self.contours if cut.layer == OUTLINE)
        areas = np.array([shapely.Polygon(columns(polyline(chain, _CHORD))) for chain in outlines])
        around = shapely.box(-1, -1, self.size.real + 1, self.size.imag + 1)
        edge = around.difference(shapely.box(0, 0, self.size.real, self.size.imag))
        first, second = shapely.STRtree(areas).query(areas, "dwithin", 2 * _WEB)
        gaps = shapely.distance(areas[first[first < second]], areas[second[first < second]])
        inside = shapely.distance(areas, edge) * shapely.within(areas, around)
        least = float(min(gaps.min(initial=math.inf), inside.min()))
        message = (
            f"The {len(areas)} parts on {self.name} are at least {least:.2f} mm from each other "
            f"and from its edge; {_WEB:g} mm is needed."
        )
        return Measurement("nesting", self.name, least, _WEB, "mm", least >= _WEB, message)


def sheets_of(product: Product) -> Sequence[Sheet]:
    """Return a set of sheets for each material; none unless the design is cut from sheet."""
    if not product.mechanism.sheet:
        return ()
    return _nested(product.mechanism, product.kerf, product.process.sheet_size)


@lru_cache(maxsize=4)
def _nested(mechanism: Mechanism, kerf: float, given: tuple[float, float]) -> list[Sheet]:
    """Return the sheets. A side of the `given` size that is 0 is chosen here."""
    by_material: dict[str, list[_Cutout]] = {}
    for part in mechanism.parts:
        if part.source == "make":
            copies = [_Cutout.of(part, kerf)] * mechanism.quantity(part)
            by_material.setdefault(part.material, []).extend(copies)
    # Packed with half a web round each, the parts may reach that far into the margins.
    border = SHEET_MARGIN - _WEB / 2 - 2 * _CHORD
    sheets = []
    for name, pieces in by_material.items():
        least = math.ceil(2 * (max(piece.radius for piece in pieces) + SHEET_MARGIN))
        size = complex(
            *(own or max(usual, least) for own, usual in zip(given, _USUAL_SHEET, strict=True))
        )
        places = pack([piece.radius + _WEB / 2 for piece in pieces], size - 2 * border * (1 + 1j))
        for number in range(max(on for on, _ in places) + 1):
            own = [
                (piece, at + border * (1 + 1j) - piece.centre)
                for piece, (on, at) in zip(pieces, places, strict=True)
                if on == number
            ]
            stem = f"sheet_{name}_{mechanism.sheet:g}mm_{number + 1}"
            sheets.append(Sheet(stem, substance(name).title, size, own))
    return sheets
