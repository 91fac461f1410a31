"""The methods `precision` and `tuned` of a pin gearbox.

The package `cadgears.precision` is imported late, so that `check` starts quickly.
"""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import astuple
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Self, get_args

from cadgears.core.findings import Unfit, errors, refusal
from cadgears.core.precision import Precision
from cadgears.design.derived import working
from cadgears.families.common.toleranced import TolerancedGearbox
from cadgears.geometry.pingear import PinGear
from cadgears.rating.study import Study
from cadgears.stages.pin.meshing import check_mesh

if TYPE_CHECKING:
    from cadgears.precision.loop import Rig
    from cadgears.precision.scatter import Scatter


class PreciseGearbox(TolerancedGearbox):
    """The base of the pin gearboxes that have `precision` and `tuned`."""

    @abstractmethod
    def _input_play(self) -> float:
        """Return the output's free turn from the play between the input and its cams."""

    def _precision(self, errors: Any, drives: int) -> Precision:
        from cadgears.precision.behaviour import of_one
        from cadgears.precision.errors import given_errors
        from cadgears.precision.summary import summary

        working(self)
        drive = self._as_made()
        given = given_errors(drive, {} if errors is None else errors)
        scatter = _scatter(self, drives)
        as_drawn = not any(error.any() for error in given.values())
        return summary(of_one(drive, scatter.rig, given), scatter, as_drawn)

    def tuned(self, goal: str = "backlash", jam_risk: float = 0.01) -> Self:
        from cadgears.precision.tuning import best_flank

        _require_goal(goal, jam_risk)
        working(self)
        drive = self._as_made()
        if not any(astuple(drive.tolerances)):
            message = "Exact parts have no tolerances to tune the flank for."
            fix = "Set process to the way it will be made, or give the tolerances."
            raise refusal("NO_TOLERANCES", "process", self.process, message, fix)
        flank = best_flank(drive, _rig(self), goal == "stress", jam_risk, _is_sound)
        tuned = self.replace(
            clearance=flank.clearance, clearance_kind=None, flank_relief=flank.relief or None
        )
        if not tuned._works():
            reason = errors(tuned.check())[0].message
            message = f"These tolerances need {flank.clearance:g} mm of clearance. {reason}"
            fix = "Take a higher risk, a finer process or a larger drive."
            raise refusal("CANNOT_TUNE", "jam_risk", jam_risk, message, fix)
        return tuned


def _require_goal(goal: Any, risk: Any) -> None:
    """Refuse a goal or a risk of jamming that `tuned` does not take."""
    from cadgears.precision.tuning import LEAST_RISK, MOST_RISK, Goal

    if goal not in get_args(Goal):
        message = f"{goal!r} is not something to tune for."
        raise refusal("BAD_VALUE", "goal", goal, message, 'Choose "backlash" or "stress".')
    number = isinstance(risk, int | float) and not isinstance(risk, bool)
    if not (number and (risk == 0 or LEAST_RISK <= risk <= MOST_RISK)):
        message = (
            f"The risk is a share from {LEAST_RISK:g} to {MOST_RISK:g}, or 0 for no jam at all."
        )
        raise refusal("BAD_VALUE", "jam_risk", risk, message, "Give 0.01 for one drive in 100.")


def _is_sound(gear: PinGear) -> bool:
    try:
        check_mesh(gear)
    except Unfit:
        return False
    return True


@lru_cache(maxsize=4)
def _rig(design: PreciseGearbox) -> Rig:
    """Return the drive's loads and stiffness, as the precision model needs them."""
    from cadgears.precision.loop import Rig

    return Rig.of(Study.of(design, design._loads()), design._input_play())


@lru_cache(maxsize=2)
def _scatter(design: PreciseGearbox, drives: int) -> Scatter:
    """Return a sample of so many `drives`, each made with random errors."""
    from cadgears.precision.scatter import Scatter

    return Scatter.of(design._as_made(), _rig(design), drives)
