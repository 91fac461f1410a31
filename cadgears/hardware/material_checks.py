"""Refuses a material that a group of parts cannot be made of."""

from collections.abc import Mapping
from typing import get_args

from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.core.findings import Changes, Unfit
from cadgears.core.intent import Group

LIGHT_METAL = "al7075"
"""The metal of a short machined drive's covers and plates; 6061 is too soft under the output
pins."""
STRONG_STEEL = "42crmo4"
"""The steel of a part that has to be stronger than C45 and still be tapped."""


def check_materials(process: Process) -> None:
    """Raise `Unfit` for a material that neither the design's process nor a machine shop makes."""
    named = dict(process.group_materials)
    if process.sheet:
        _check_sheets(process)
    for group, name in named.items():
        own, made_by = process.of(group), material(name).made_by
        if own is process or own.name in ("exact", *made_by):
            continue
        message = (
            f"The {group} cannot be made of {material(name).title} by {process.name}; that takes "
            f"{' or '.join(made_by)}."
        )
        if not process.printed:
            message += " A drive with printed parts needs their clearances throughout."
        remedies = _printed_by(made_by[0], process, named), {f"materials.{group}": None}
        raise Unfit("MATERIAL_NOT_MADE", f"materials.{group}", None, message, *remedies)


def _check_sheets(process: Process) -> None:
    """Refuse a group's material that cannot be cut from sheet.

    Every part of a design in sheet is cut, so no group can be machined instead.
    """
    used = {"duty.material": process.material}
    used |= {f"materials.{group}": name for group, name in process.group_materials}
    if wrong := [key for key, name in used.items() if process.name not in material(name).made_by]:
        message = f"A {process.name} does not cut sheet of {material(used[wrong[0]]).title} well."
        raise Unfit("MATERIAL_NOT_MADE", wrong[0], None, message, dict.fromkeys(wrong), guess=False)


def _printed_by(printer: str, process: Process, named: Mapping[Group, str]) -> Changes:
    """Return the key changes that switch the design to the process `printer`.

    If the design is not printed now, each group that is not `named` is given its present material,
    so that it stays machined.
    """
    groups = get_args(Group)
    kept = {} if process.printed else {group: process.of(group).material for group in groups}
    unnamed = {f"materials.{group}": name for group, name in kept.items() if group not in named}
    return {"process": printer, **unnamed}


def check_short_shaft(process: Process) -> None:
    """Raise `Unfit` for a short drive's shaft that would be turned from plastic.

    Only printed cams get a steel core.
    """
    name = dict(process.group_materials).get("shaft")
    if name and not material(name).metal and not process.of("shaft").printed:
        message = (
            f"A shaft turned from {material(name).title} would bend, and slip in the motor's "
            "clamp. A short drive's shaft is of metal, or is printed round a steel core."
        )
        raise Unfit("PLASTIC_SHAFT", "materials.shaft", None, message, {"materials.shaft": None})
