"""The table of formats. A new format is one file beside this one and one line in `FORMATS`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cadgears.export.product import Product
from cadgears.verify.result import Measurement

if TYPE_CHECKING:
    from cadgears.verify.run import Built

Files = Iterator[tuple[str, bytes] | Measurement]
"""The name and contents of each file, and whatever was measured on it."""
_CLOSED = 1e-6
"""mm; a path whose ends are this close is written as a closed one."""


@dataclass(frozen=True)
class Format:
    """A file format: its writer for one part, and its writer for the whole mechanism.

    Both import their libraries only when called.
    """

    part: Callable[[Product, Built], Files] | None
    whole: Callable[[Product, Sequence[Built]], Files] | None = None
    of_solids: bool = False
    """Whether it is written from the solids, and so needs the CAD kernel."""
    of_drivetrain: bool = False
    """Whether it models the path of the torque, and so has no file for a design without one."""


def _part_step(product: Product, built: Built) -> Files:
    from cadgears.export.step import part_step

    yield f"{built.part.name}.step", part_step(built.part.name, built.solid)


def _assembly_step(product: Product, built: Sequence[Built]) -> Files:
    from cadgears.cad.assembly import assemble
    from cadgears.export.step import assembly_step

    solids = {item.part.name: item.solid for item in built}
    mechanism = product.mechanism
    parts = {leaf.name: leaf.part.name for leaf in mechanism.leaves}
    yield "assembly.step", assembly_step(assemble(mechanism, solids, 0, product.family), parts)


def _grouped_step(product: Product, built: Sequence[Built]) -> Files:
    from cadgears.cad.assembly import assemble_grouped
    from cadgears.export.step import assembly_step

    if built:
        solids, mechanism = {item.part.name: item.solid for item in built}, product.mechanism
        parts = {leaf.name: leaf.part.name for leaf in mechanism.leaves}
        grouped = assemble_grouped(mechanism, solids, 0, product.family)
        yield "assembly_grouped.step", assembly_step(grouped, parts)


def _urdf(product: Product, built: Sequence[Built]) -> Files:
    from cadgears.export import simulators

    return simulators.model_files(product, "model.urdf", simulators.urdf)


def _mjcf(product: Product, built: Sequence[Built]) -> Files:
    from cadgears.export import simulators

    return simulators.model_files(product, "model.xml", simulators.mjcf)


def _part_stl(product: Product, built: Built) -> Files:
    from cadgears.export.stl import stl

    yield f"{built.part.name}.stl", stl(built.part.name, built.mesh)


def _part_3mf(product: Product, built: Built) -> Files:
    from cadgears.export.threemf import part_3mf

    yield f"{built.part.name}.3mf", part_3mf(built.part, built.mesh)


def _plate_3mf(product: Product, built: Sequence[Built]) -> Files:
    """Yield a plate of printed parts for each material, or else one of all the made parts."""
    from cadgears.export.threemf import plate_3mf

    made = [item for item in built if item.part.source == "make"]
    # A printer takes one material at a time, and none of the parts that are machined.
    plates: dict[str, list[Built]] = {}
    for item in made:
        if product.process_of(item.part).printed:
            plates.setdefault(item.part.material, []).append(item)
    usual = product.process.material
    first = usual if usual in plates else next(iter(plates), "")
    for material, items in (plates or {first: made}).items():
        parts = [(item.part, item.mesh, product.mechanism.quantity(item.part)) for item in items]
        name = "plate.3mf" if material == first else f"plate_{material}.3mf"
        yield name, plate_3mf(product.family, parts)


def _assembly_glb(product: Product, built: Sequence[Built]) -> Files:
    from cadgears.export.glb import glb

    meshes = {item.part.name: item.mesh for item in built}
    yield "assembly.glb", glb(product.mechanism, meshes, product.family)


def _part_glb(product: Product, built: Built) -> Files:
    from cadgears.export.glb import part_glb

    yield f"{built.part.name}.glb", part_glb(built.part, built.mesh)


def _part_dxf(product: Product, built: Built) -> Files:
    from cadgears.export.contours import contours
    from cadgears.export.dxf import dxf
    from cadgears.export.tooling import kerf_stock

    yield from kerf_stock(product.mechanism, built.part, product.kerf)
    drawn, measurements = contours(built.part, product.kerf)
    yield f"{built.part.name}.dxf", dxf(drawn)
    yield from measurements


def _part_svg(product: Product, built: Built) -> Files:
    from cadgears.export.contours import contours
    from cadgears.export.svg import svg
    from cadgears.export.tooling import kerf_stock

    yield from kerf_stock(product.mechanism, built.part, product.kerf)
    drawn, measurements = contours(built.part, product.kerf)
    yield f"{built.part.name}.svg", svg(built.part.name, drawn)
    yield from measurements


def _sheets_dxf(product: Product, built: Sequence[Built]) -> Files:
    from cadgears.export.dxf import dxf
    from cadgears.export.nesting import sheets_of

    for sheet in sheets_of(product):
        yield f"{sheet.name}.dxf", dxf(sheet.contours, sheet.labels)
        yield sheet.measured()


def _sheets_svg(product: Product, built: Sequence[Built]) -> Files:
    from cadgears.export.nesting import sheets_of
    from cadgears.export.svg import svg

    for sheet in sheets_of(product):
        yield f"{sheet.name}.svg", svg(sheet.name, sheet.contours, sheet.labels, sheet.size)
        yield sheet.measured()


def _part_csv(product: Product, built: Built) -> Files:
    from cadgears.export.points import points_csv
    from cadgears.export.profiles import profiles

    for profile in profiles(built.part):
        yield f"{profile.stem}.csv", points_csv(profile.loop.segments, profile.bottom)


def _part_fusion(product: Product, built: Built) -> Files:
    from cadgears.export.points import fusion_csv
    from cadgears.export.profiles import profiles

    for profile in profiles(built.part):
        yield f"{profile.stem}_fusion.csv", fusion_csv(profile.loop.segments)


def _part_toolpath(product: Product, built: Built) -> Files:
    from cadgears.export.dxf import TOLERANCE, dxf
    from cadgears.export.points import points_csv
    from cadgears.export.profiles import profiles
    from cadgears.export.tooling import clear_tool_path
    from cadgears.geometry.arcs import FIT

    for profile in profiles(built.part):
        stem, cutter = f"{profile.stem}_toolpath", product.cutter_diameter
        path, stock = clear_tool_path(product.mechanism, built.part, profile, cutter)
        yield f"{stem}.dxf", dxf([path.contour])
        yield f"{stem}.csv", points_csv(path.chain, profile.floor, TOLERANCE - FIT)
        yield path.measured(f"{stem}.dxf")
        yield from stock


def _part_pdf(product: Product, built: Built) -> Files:
    from cadgears.export.drawing.part import part_drawing

    yield f"{built.part.name}.pdf", part_drawing(product, built.part)


def _assembly_pdf(product: Product, built: Sequence[Built]) -> Files:
    from cadgears.export.drawing.assembly import assembly_drawing

    yield "assembly.pdf", assembly_drawing(product)


def _plots(product: Product, built: Sequence[Built]) -> Files:
    for plot in product.plots():
        from cadgears.export.plots import picture

        for kind in ("png", "svg"):
            yield f"plot_{plot.name}.{kind}", picture(plot, kind)


def path_files(product: Product) -> Files:
    """Yield the files of the design's paths, which a whole build writes whatever its formats."""
    for path in product.paths():
        from cadgears.export.dxf import DxfContour, deviation, dxf
        from cadgears.export.points import fusion_csv, points_csv
        from cadgears.geometry.arcs import FINE, as_arcs, polyline

        closed = abs(path.segments[0].start - path.segments[-1].end) < _CLOSED
        contours = [DxfContour("PATH", as_arcs(path.segments), closed)]
        yield f"{path.name}.dxf", dxf(contours)
        yield deviation(f"{path.name}.dxf", contours, [polyline(path.segments, FINE)])
        yield f"{path.name}.csv", points_csv(path.segments)
        if "fusion" in product.formats:
            yield f"{path.name}_fusion.csv", fusion_csv(path.segments)


FORMATS = {
    "step": Format(_part_step, _assembly_step, of_solids=True),
    "stl": Format(_part_stl),
    "3mf": Format(_part_3mf, _plate_3mf),
    "glb": Format(_part_glb, _assembly_glb),
    "dxf": Format(_part_dxf, _sheets_dxf),
    "svg": Format(_part_svg, _sheets_svg),
    "csv": Format(_part_csv),
    "fusion": Format(_part_fusion),
    "pdf": Format(_part_pdf, _assembly_pdf),
    "toolpath": Format(_part_toolpath),
    "plots": Format(None, _plots),
    "grouped": Format(None, _grouped_step, of_solids=True),
    "urdf": Format(None, _urdf, of_drivetrain=True),
    "mjcf": Format(None, _mjcf, of_drivetrain=True),
}
