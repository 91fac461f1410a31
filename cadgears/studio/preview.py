"""What the page shows at once after each change."""

import dataclasses
from collections.abc import Iterable
from typing import Any, get_args

from cadgears.core.findings import DesignError, Finding
from cadgears.core.intent import Group
from cadgears.design.base import Design
from cadgears.design.derived import mechanism_of, process_of
from cadgears.design.keys import ROOM_TEMPERATURE, USUAL_LIFE
from cadgears.design.motor_table import completed
from cadgears.design.parameters import parameters
from cadgears.design.unused import idle_keys
from cadgears.designfile import family_named
from cadgears.export.pages.views import plan_of
from cadgears.export.pages.words import figure_rows
from cadgears.families.common.gearbox import Gearbox
from cadgears.rating.loading import USUAL_SPEED
from cadgears.studio.values import Texts, design_of, shown, texts_of

_USUAL_DUTY = {
    "speed": USUAL_SPEED,
    "life": USUAL_LIFE,
    "duty_cycle": 1,
    "ambient_temperature": ROOM_TEMPERATURE,
}
"""The duty at which a gearbox is rated, for each key that the user leaves out."""


def preview(family: str, texts: Texts, angle: float = 0.0) -> dict[str, Any]:
    """Return the figures, with the plan of a design that works or else its findings.

    The page asks for warnings separately, because the search for their fixes would delay the
    picture.
    """
    try:
        design = design_of(family, texts)
    except DesignError as error:
        findings = _at_fields(family, error.findings)
        return {"findings": findings, "figures": [], "chosen": {}, "plan": None}
    figures = figure_rows(design.ratio, design._figures())
    answer: dict[str, Any] = {"figures": figures, "chosen": _chosen(design, figures)}
    answer["idle"] = idle_keys(design._unused_keys())
    if not design._works():
        return answer | {"findings": findings_of(design), "plan": None}
    mechanism, forces = mechanism_of(design), None
    if mechanism.contacts or mechanism.meshes:
        forces = {"angle": angle, "frame": forces_at(design, angle)}
    return answer | {
        "findings": None,
        "plan": vars(plan_of(mechanism, design._paths)) | {"forces": forces},
    }


def findings_of(design: Design) -> list[dict[str, Any]]:
    return _at_fields(design.family, design.check())


def _at_fields(family: str, findings: Iterable[Finding]) -> list[dict[str, Any]]:
    return shown(findings, (p.name for p in parameters(family_named(family))))


def forces_at(design: Design, angle: float) -> list[list[Any]]:
    """Return [leaf, x, y, z, fx, fy, fz] for each force."""
    rows = (
        (f.on, (f.at.real, f.at.imag, f.z, f.vector.real, f.vector.imag, f.axial))
        for f in design._forces(angle)
        if f.vector or f.axial
    )
    return [[leaf, *(float(f"{value:.7g}") for value in values)] for leaf, values in rows]


def _chosen(design: Design, figures: list[dict[str, Any]]) -> Texts:
    """Return the values that cadgears has worked out for keys that may be left out."""
    made = process_of(design)
    process = dataclasses.asdict(made)
    known = {key: process[key] for key in Design.model_fields if key in process}
    known |= {row["key"]: row["value"] for row in figures}
    chosen = {key: f"{known[key]:.5g}" for key in type(design).model_fields if key in known}
    if "materials" in type(design).model_fields:
        chosen |= {f"materials.{group}": made.of(group).material for group in get_args(Group)}
    if isinstance(design, Gearbox):
        chosen |= {f"duty.{key}": f"{value:g}" for key, value in _USUAL_DUTY.items()}
    if motor := getattr(design, "motor", None):
        chosen |= texts_of(
            completed(motor).model_dump(exclude_none=True, exclude={"name"}), "motor."
        )
    return chosen | {"duty.material": made.material}
