"""The slow work, which runs in other processes so that the form keeps answering."""

import io
import math
import stat
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from cadgears.core.findings import refusal
from cadgears.core.precision import DRIVES
from cadgears.design.base import Design
from cadgears.design.derived import analysis_of, mechanism_of, precision_of, product_of
from cadgears.design.request import Request
from cadgears.export.formats import FORMATS
from cadgears.export.omissions import missing_models
from cadgears.export.pages.bodies import bodies
from cadgears.export.pages.precision import precision_html
from cadgears.export.pages.views import analysis_html, parts_html, plan_of
from cadgears.export.pages.words import number
from cadgears.sizing import cautions, search, sizable
from cadgears.studio.preview import forces_at
from cadgears.studio.values import state_of

_FORCE_STEPS_PER_TOOTH = 12
_FEWEST_FORCE_STEPS, _MOST_FORCE_STEPS = 72, 1440
"""The bounds on the force steps in one input turn; chosen for smooth arrows and a short wait."""
_MESH_TOLERANCE = 3e-4
"""The chord error of the 3D view's meshes, as a share of the mechanism's size."""
_MESH_GRID = 1e-6
"""The step to which those meshes' points are rounded, as a share of the mechanism's size."""
_PATH_FORMATS = ("dxf", "csv", "fusion")
"""The formats that also hold a design's paths."""


def analysis(design: Design) -> dict[str, Any]:
    return {"html": str(analysis_html(product_of(design)))}


def precision(design: Design) -> dict[str, Any]:
    return {"html": str(precision_html(precision_of(design, DRIVES)))}


def solids(design: Design) -> dict[str, Any]:
    """Return the parts list as HTML, and the meshes for the 3D view."""
    mechanism = mechanism_of(design)
    found = bodies(mechanism, _MESH_TOLERANCE, _MESH_GRID) if mechanism.leaves else None
    return {"html": str(parts_html(mechanism, analysis_of(design))), "bodies": found}


def forces(design: Design, turn: int) -> list[list[list[Any]]]:
    """Return the forces at even steps through one turn of the input, and at its end."""
    teeth = max((round(math.tau / mesh.period) for mesh in mechanism_of(design).meshes), default=0)
    steps = min(max(_FORCE_STEPS_PER_TOOTH * teeth, _FEWEST_FORCE_STEPS), _MOST_FORCE_STEPS)
    return [forces_at(design, math.tau * (turn + k / steps)) for k in range(steps + 1)]


def sized(family: str, request: Request) -> list[dict[str, Any]]:
    """Return a card for each drive that `size` finds: its keys, picture and figures."""
    return [
        state_of(found.design)
        | {
            "picture": str(plan_of(mechanism_of(found.design), found.design._paths).svg),
            "merits": found.merits,
            "ratio": number(found.design.ratio),
            "size": f"{number(found.outer_diameter, 4)} \u00d7 {number(found.length, 4)}",
            "efficiency": number(100 * found.efficiency, 3),
            "life": number(found.life, 3),
            "torque": number(found.rated_torque, 3),
            "peak": number(found.momentary_torque, 3),
            "mass": number(found.mass, 3),
            "limit": found.limiting_part,
            "cautions": [
                *cautions(request, found),
                *(each.message for each in found.design.check() if each.severity == "warning"),
            ],
        }
        for found in search(sizable(family), request)
    ]


def lacking(design: Design, formats: list[str]) -> str:
    """Return a message on which formats give this design no file, or an empty string.

    Raise `DesignError` if every format needs parts and the design has none.
    """
    mechanism = mechanism_of(design)
    no_models = missing_models(mechanism, formats)
    empty = [name for name in formats if FORMATS[name].part and name not in _PATH_FORMATS]
    if mechanism.leaves or not empty:
        return no_models
    names = " or ".join(name.upper() for name in empty)
    message = f"This design has paths, but no parts, so there is no {names} file."
    if empty == formats:
        raise refusal("NO_PARTS", "", None, message, "Tick DXF or CSV for its paths.")
    return f"{message} {no_models}".strip()


class ZippedBuild(NamedTuple):
    """A whole build as a zip, with its report.html and the names of its files."""

    archive: bytes
    report: bytes
    names: list[str]


def built(
    design: Design, name: str, formats: list[str], scratch: Path, progress: Callable[[str], None]
) -> ZippedBuild:
    """Build the design in the folder `scratch`, and pack its files."""
    tempfile.tempdir = str(scratch)  # so that a build that is stopped leaves nothing elsewhere
    try:
        files = design.export(scratch / "build", formats, progress=progress, name=name)
    finally:
        tempfile.tempdir = None
    progress("Packing the files")
    contents, packed = {file.name: file.read_bytes() for file in files}, io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for file_name, data in contents.items():
            entry = zipfile.ZipInfo(file_name)
            entry.external_attr = (
                stat.S_IFREG | 0o644
            ) << 16  # where a zip keeps a Unix file's mode
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return ZippedBuild(packed.getvalue(), contents["report.html"], list(contents))
