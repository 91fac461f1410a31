"""Writes 3MF files: named, coloured meshes in mm.

lib3mf has no wheel for some platforms, so only the tests use it.
"""

import io
import math
import zipfile
from collections.abc import Sequence
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from cadgears.cad.triangles import Triangles
from cadgears.core.parts import Part

SPACING = 5.0
"""mm between parts on the plate, and from its edges."""

_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_MODEL = "3D/3dmodel.model"
_WRAPPING = {
    "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
    '<Default Extension="rels"'
    ' ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model"'
    ' ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>',
    "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
    f'<Relationship Target="/{_MODEL}" Id="rel0"'
    ' Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>',
}

_PLATE_STRETCH = 1.15
"""The plate's width over that of a square with the parts' area, since rows are never quite full."""
_COMPRESSION = 4
"""zlib's level: nearly as small as its default, and quicker."""
_FIRST_OBJECT = 2
"""The id of the first mesh. The list of colours has id 1."""


class _Copies(NamedTuple):
    """A part, its mesh, and where each copy's origin lies on the plate."""

    part: Part
    mesh: Triangles
    places: Sequence[complex]


def part_3mf(part: Part, mesh: Triangles) -> bytes:
    """Return a 3MF file with one copy of the part, placed as in its STL file."""
    return _package(part.name, [_Copies(part, mesh, [0j])])


def plate_3mf(title: str, parts: Sequence[tuple[Part, Triangles, int]]) -> bytes:
    """Return a 3MF file with each part in its quantity, in rows on a plate that is about square."""
    lows = [complex(*mesh.vertices[:, :2].min(axis=0)) for _, mesh, _ in parts]
    sizes = [
        complex(*np.ptp(mesh.vertices[:, :2], axis=0)) + SPACING * (1 + 1j) for _, mesh, _ in parts
    ]
    copies = [k for k, (_, _, quantity) in enumerate(parts) for _ in range(quantity)]
    width = _PLATE_STRETCH * math.sqrt(sum(sizes[k].real * sizes[k].imag for k in copies))
    places: list[list[complex]] = [[] for _ in parts]
    row_ends: list[complex] = []
    next_row_y = 0.0
    for k in sorted(copies, key=lambda k: -sizes[k].imag):
        row = next(
            (n for n, end in enumerate(row_ends) if end.real + sizes[k].real <= width),
            len(row_ends),
        )
        if row == len(row_ends):
            row_ends.append(1j * next_row_y)
            next_row_y += sizes[k].imag
        places[k].append(row_ends[row] + SPACING * (1 + 1j) - lows[k])
        row_ends[row] += sizes[k].real
    items = [
        _Copies(part, mesh, spots) for (part, mesh, _), spots in zip(parts, places, strict=True)
    ]
    return _package(title, items)


def _package(title: str, items: Sequence[_Copies]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in {**_WRAPPING, _MODEL: _model(title, items)}.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            archive.writestr(entry, _XML + text, zipfile.ZIP_DEFLATED, _COMPRESSION)
    return data.getvalue()


def _model(title: str, items: Sequence[_Copies]) -> str:
    colours, objects, build = [], [], []
    for index, (part, mesh, places) in enumerate(items):
        name, colour = quoteattr(part.name), bytes(round(255 * c) for c in part.colour).hex()
        colours.append(f'<base name={name} displaycolor="#{colour.upper()}"/>')
        vertices = '<vertex x="%.9g" y="%.9g" z="%.9g"/>\n' * len(mesh.vertices)
        triangles = '<triangle v1="%d" v2="%d" v3="%d"/>\n' * len(mesh.faces)
        objects.append(
            f'<object id="{index + _FIRST_OBJECT}" type="model" name={name}'
            f' pid="1" pindex="{index}"><mesh>'
            f"<vertices>\n{vertices % tuple(mesh.vertices.ravel().tolist())}</vertices>"
            f"<triangles>\n{triangles % tuple(mesh.faces.ravel().tolist())}</triangles>"
            "</mesh></object>\n"
        )
        build += [
            f'<item objectid="{index + _FIRST_OBJECT}"'
            f' transform="1 0 0 0 1 0 0 0 1 {at.real:.3f} {at.imag:.3f} 0"/>\n'
            for at in places
        ]
    return (
        '<model unit="millimeter" xml:lang="en-US"'
        ' xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">\n'
        f'<metadata name="Title">{escape(title)}</metadata>'
        '<metadata name="Application">cadgears</metadata>\n'
        f'<resources><basematerials id="1">{"".join(colours)}</basematerials>\n'
        f"{''.join(objects)}</resources><build>\n{''.join(build)}</build></model>\n"
    )
