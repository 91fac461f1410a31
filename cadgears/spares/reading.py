"""Opens a file of any kind that may hold an outline, and brings its curves to millimetres."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from cadgears.core.fields import LONGEST, MILLIMETRES
from cadgears.core.findings import refusal
from cadgears.core.text import plain_text
from cadgears.spares.traces import Traces, extent, unreadable

LARGEST_FILES = {".dxf": 10, ".stl": 60, ".csv": 20, ".tsv": 20, ".txt": 20, ".xyz": 20}
"""The largest file that is read, in MB, for each ending."""
_DECIMALS = 7
"""Points that agree to this many decimals of a mm are one point."""


def read_traces(path: Path, unit: float | None) -> Traces:
    """Return the file's curves in mm. `unit` overrules any that the file states."""
    traces = _read(path)
    size = max(map(extent, traces.curves))
    notes, scale = [], unit or traces.unit or 1.0
    if not unit and not traces.unit:
        notes = ["The file states no unit; mm are taken. If that is wrong, give units."]
    elif not unit and scale != 1:
        name = next((n for n, mm in MILLIMETRES.items() if np.isclose(mm, scale)), f"{scale:g} mm")
        notes = [f"The file says that its unit is {name}. If that is wrong, give units."]
        if size * scale > LONGEST:
            notes = [
                f"The file says that its unit is {name}, which would make it "
                f"{size * scale / 1000:.3g} m across; mm are taken. If that is wrong, give units."
            ]
            scale = 1.0
    curves = [np.unique((curve * scale).round(_DECIMALS)) for curve in traces.curves]
    thickness = traces.thickness and traces.thickness * scale
    return replace(
        traces, curves=curves, unit=scale, thickness=thickness, notes=[*notes, *traces.notes]
    )


def _read(path: Path) -> Traces:
    ending = path.suffix.lower()
    with path.open("rb") as file:
        if ending not in LARGEST_FILES:
            message = f"The name ends in {ending or 'nothing'}, which is no format that is read."
            raise unreadable(message, "Save the outline as .dxf, .stl or .csv.")
        limit = LARGEST_FILES[ending]
        data = file.read(limit * 10**6 + 1)
    if len(data) > limit * 10**6:
        message = f"The file is larger than {limit} MB, the limit for {ending}."
        raise refusal("FILE_TOO_LARGE", "", None, message, "Save the disc alone, or more coarsely.")
    if not data:
        raise unreadable("The file is empty.", "Save the outline again.")
    if ending == ".dxf":
        from cadgears.spares.from_dxf import read_dxf

        return read_dxf(data)
    if ending == ".stl":
        from cadgears.spares.from_stl import read_stl

        return read_stl(data)
    from cadgears.spares.from_csv import read_csv

    if (text := plain_text(data)) is None:
        raise unreadable("This is not a text file.", "Save it as CSV UTF-8.")
    return read_csv(text)
