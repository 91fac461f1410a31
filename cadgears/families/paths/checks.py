"""The findings about the working model."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from cadgears.core.findings import Finding, Severity, Unfit, above
from cadgears.design.advice import error, warning
from cadgears.design.base import Design
from cadgears.design.cutters import cutter_too_wide
from cadgears.design.derived import material_of
from cadgears.families.paths import loads
from cadgears.families.paths.train import ModelSpec, Train
from cadgears.rating.demand import Demand
from cadgears.stages.teeth.strength import judge_teeth

D = TypeVar("D", bound=Design)

_SCALE_FACTORS = (1.2, 1.5, 2, 3, 5)
"""The factors by which a fix for a thin wall enlarges the model, in the order tried."""


def model_findings(
    design: D, spec: ModelSpec, train_of: Callable[[D], Train], required: bool
) -> Iterator[Finding]:
    """Yield the findings about a working model.

    `train_of` sizes the model of a changed design. A `required` model is an error if missing.
    """

    def demands(changed: D) -> list[Demand]:
        torque = changed.duty.torque
        return loads.demands(train_of(changed), material_of(changed), torque) if torque else []

    try:
        train = train_of(design)
    except Unfit as unfit:
        if unfit.code == "NO_MODEL":
            is_chain = spec.planet.arrangement == "chain"
            severity: Severity = "error" if required else "info" if is_chain else "warning"
            yield _no_model(design, unfit, severity)
        else:
            yield error(design, unfit, train_of)
        return
    yield from judge_teeth(design, demands, lambda by: {"model_scale": above(spec.scale * by)})
    tightest = min(gear.widest_cutter for gear in train.gears.values())
    yield from cutter_too_wide(design, tightest, "The model's gears")
    yield from _thin_walls(design, train, spec.scale)


def _no_model(design: Design, unfit: Unfit, severity: Severity) -> Finding:
    outcome = "" if severity == "error" else " The paths and plots are built alone."
    return warning(
        design,
        "NO_MODEL",
        unfit.field,
        unfit.message + outcome,
        *unfit.remedies,
        severity=severity,
        fallbacks=lambda: [{"model": False}],
        guess=False,
    )


def _thin_walls(design: Design, train: Train, scale: float) -> Iterator[Finding]:
    """Yield a finding where a gear is too thin round its shaft.

    A gear's shaft takes a fixed share of it, so this is checked only if the design gives a `wall`.
    """
    thinnest = min(train.rims.values())
    if design.wall and thinnest < design.wall:
        yield warning(
            design,
            "THIN_WALLS",
            "wall",
            f"A gear of the model has only {thinnest:.2f} mm round its shaft.",
            *({"model_scale": above(scale * by)} for by in _SCALE_FACTORS),
            limit=thinnest,
            fallbacks=lambda: [{"wall": None}],
            guess=False,
        )
