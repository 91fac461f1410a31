"""The keys that say how closely a pin gearbox is made, and the findings of its tolerance budget."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import BaseModel, Field

from cadgears.catalog.processes import Process, process
from cadgears.catalog.tolerances import capability, dowel_band
from cadgears.core.budget import Budget
from cadgears.core.fields import Length, Reliefs, length, quantity
from cadgears.core.findings import Changes, Finding, Severity, errors
from cadgears.design.advice import remark, warning
from cadgears.design.derived import process_of
from cadgears.design.keys import STRICT
from cadgears.design.unused import Unused
from cadgears.families.common.gearbox import PinGearbox
from cadgears.hardware.coupon_sizes import GAP_STEP
from cadgears.precision.budget import PHASES, budget_of, hole_shortfall, mesh_shortfall
from cadgears.precision.drive import Drive, Holes, PinBatch, Toothing
from cadgears.stages.pin.meshing import with_clearance

_FINEST = 0.25
"""The tightest tolerances taken to be within reach, as a share of the process's usual ones.
Grinding has 0.3 of milling's."""


def _limit(description: str) -> Length | None:
    """Return the field of one tolerance."""
    return length(description, None, ge=0, le=1)  # type: ignore[no-any-return]


class Tolerances(BaseModel):
    """The table `tolerances`, plus or minus. Each one follows the process if left out."""

    model_config = STRICT

    stock: Length | None = _limit("Plus or minus, on the lobes' flank along its normal.")
    pin_diameter: Length | None = _limit(
        "Plus or minus, about the drawn size. If left out, dowels are m6, which is oversize."
    )
    pin_circle_diameter: Length | None = _limit("Plus or minus, on the pin circle.")
    position: Length | None = _limit("How far a pin or an output hole may be from its place.")
    eccentricity: Length | None = _limit("Plus or minus, on each cam's eccentricity.")
    coupon_gap: Length | None = _limit(
        "The smallest lobe gap of the printed fit coupon through which its pin passes."
    )


class TolerancedGearbox(PinGearbox):
    """The base of the pin gearboxes that have a tolerance budget."""

    flank_relief: Annotated[Reliefs, Field(min_length=2, max_length=9)] | None = quantity(
        "Gaps added to the clearance, at even steps of the contact normal from a lobe's root to "
        "its tip. The tune command finds them.",
        "mm",
        None,
    )
    tolerances: Tolerances = Field(Tolerances(), description="How closely the parts are made.")

    @abstractmethod
    def _as_made(self) -> Drive:
        """Describe the gaps and their errors, by way of `made_drive`. It may raise `Unfit`."""

    def _budget(self) -> Budget:
        return budget_of(self._as_made())

    def _findings(self) -> Iterable[Finding]:
        found = list(super()._findings())
        return found if errors(found) else [*found, *_budget_findings(self)]

    def _unused_keys(self) -> Iterator[Unused]:
        yield from super()._unused_keys()
        if not process_of(self).printed:
            yield Unused(["tolerances.coupon_gap"], "Only a printed drive has a fit coupon")


def pin_batch(design: TolerancedGearbox, dowel: float, maker: Process | None) -> PinBatch:
    """Return the diameter tolerance of a set of pins.

    They are dowels of the diameter `dowel`, or made by the process `maker`, or else bought.
    """
    given, usual = design.tolerances.pin_diameter, capability(design.process)
    if given is not None:
        return PinBatch(given)
    if dowel and usual.pin_diameter:
        oversize, limit = dowel_band(dowel)
        return PinBatch(limit, oversize, standard=True)
    if maker:
        return PinBatch(2 * _tolerance(design, "stock", maker))
    return PinBatch(usual.pin_diameter, standard=True)


def made_drive(
    design: TolerancedGearbox,
    rings: tuple[Toothing, ...],
    holes: Holes | None,
    *,
    lobes: Process,
    pin_holder: Process,
) -> Drive:
    """Return the gearbox with its tolerances, as `precision` needs it.

    Each tolerance follows the process of the part that has it.
    """
    made, reading = process_of(design), design.tolerances.coupon_gap
    return Drive(
        rings,
        holes,
        stock=_tolerance(design, "stock", lobes),
        pin_circle_diameter=_tolerance(design, "pin_circle_diameter", pin_holder),
        position=_tolerance(design, "position", pin_holder),
        eccentricity=_tolerance(design, "eccentricity", made.of("shaft")),
        machined=capability(design.process).tightens,
        # The gap before the reading was too tight, so the truth lies about half a step lower.
        bias=max(reading - GAP_STEP * made.fit_step / 2, 0.0) if reading and made.printed else 0.0,
    )


def _tolerance(design: TolerancedGearbox, key: str, maker: Process) -> float:
    """Return the tolerance that the user gave, or else the one that the `maker` holds."""
    given = getattr(design.tolerances, key)
    return float(getattr(capability(maker.name), key) if given is None else given)


def _budget_findings(design: TolerancedGearbox) -> Iterator[Finding]:
    """Yield a finding where a machined drive needs tighter tolerances than its process holds."""
    drive, made = design._as_made(), process_of(design)
    if not drive.machined:
        return
    budget, usual = budget_of(drive), budget_of(_as_usual(design, drive))
    if (factor := budget.mesh_factor) < 1:
        needed = _rounded_up(made.clearance + _more_clearance(design, drive))
        message = _overrun("the lobes' gap", budget.pin_oversize, factor, "position", budget)
        # Whoever gives the flank a relief has chosen a close fit.
        tuned = any(ring.gear.relief for ring in drive.rings) and factor > 0
        severity: Severity = "info" if tuned else _severity(factor, usual.mesh_factor)
        yield _finding(design, severity, "TIGHT_TOLERANCES", "clearance", needed, message)
    if (factor := budget.output_factor) < 1:
        needed = _rounded_up(made.hole_allowance + 2 * hole_shortfall(drive))
        oversize = budget.output_pin_oversize
        message = _overrun("the output holes' play", oversize, factor, "output_position", budget)
        severity = _severity(factor, usual.output_factor)
        yield _finding(design, severity, "TIGHT_OUTPUT_HOLES", "hole_allowance", needed, message)


def _as_usual(design: TolerancedGearbox, drive: Drive) -> Drive:
    """Return the drive with the process's own gaps and tolerances."""
    usual, held = process(design.process), capability(design.process)
    return replace(
        drive.with_flank(usual.clearance),
        holes=drive.holes and replace(drive.holes, gap=usual.hole_allowance / 2),
        stock=held.stock,
        pin_circle_diameter=held.pin_circle_diameter,
        position=held.position,
        eccentricity=held.eccentricity,
    )


def _rounded_up(gap: float) -> float:
    """Round a gap up to a whole micrometre."""
    return math.ceil(1000 * gap - 1e-9) / 1000


def _severity(factor: float, usual: float) -> Severity:
    """Return how grave a tight tolerance is.

    It is only a note while the design asks no more of a shop than the process's own gaps do.
    """
    return "warning" if factor < max(usual - 1e-9, _FINEST) else "info"


def _more_clearance(design: TolerancedGearbox, drive: Drive) -> float:
    """Return the extra clearance in mm that the tolerances need.

    It depends on `clearance_kind`: a shift opens the flanks by less than its own size.
    """
    lacking = []
    for ring in drive.rings:
        gained = with_clearance(ring.gear, 1.0, design.clearance_kind).gap(PHASES)
        lacking.append(float(np.max(mesh_shortfall(drive, ring) / gained)))
    return max(lacking)


def _overrun(gap: str, oversize: float, factor: float, key: str, budget: Budget) -> str:
    """Say that only a share `factor` of the tolerances fits in a `gap`. `key` names an example."""
    dowels = f", as the dowels are {oversize:g} mm oversize on average" if oversize else ""
    if not factor:
        return f"Nothing of {gap} is left for tolerances{dowels}; the made drive may jam."
    return (
        f"Only {factor:.0%} of the tolerances fit in {gap}{dowels}. So that no parts jam, the "
        f"limits are that much closer: {getattr(budget.limits, key):g} mm for a pin's position."
    )


def _finding(
    design: TolerancedGearbox, severity: Severity, code: str, key: str, needed: float, message: str
) -> Finding:
    changes: Changes = {key: needed}
    if severity == "info":
        return remark(design, severity, code, key, needed, message, changes)
    return warning(design, code, key, message, changes, limit=needed, guess=False)
