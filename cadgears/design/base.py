"""What every family is: a frozen set of parameters that can be checked, built and exported."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from cadgears.core.findings import Finding, errors, refusal
from cadgears.core.precision import DRIVES
from cadgears.design.derived import (
    analysis_of,
    faults_of,
    findings_with_edits,
    findings_with_fixes,
    mechanism_of,
    part_of,
    product_of,
)
from cadgears.design.edits import Edit
from cadgears.design.hooks import DesignHooks, copy_with_edits
from cadgears.design.parameters import title
from cadgears.export.product import NO_PARTS

if TYPE_CHECKING:
    import cadquery as cq


class Design(DesignHooks):
    """The base of every family: a mechanism's parameters, and all that can be asked of them.

    A malformed value raises `DesignError` at once. A design that is well formed but cannot work
    can still be made and asked why, with `check`.
    """

    def _works(self) -> bool:
        """Whether the design has no error. A family may override this with a quicker test."""
        return not errors(faults_of(self))

    def check(self) -> list[Finding]:
        """Return what is wrong with the design or worth knowing about it, errors first.

        For an edited design this runs the proofs, which takes seconds and loads the kernel.
        """
        if self._edits:
            return findings_with_edits(self)
        found = list(findings_with_fixes(self))
        if (self.kerf or self.cutter_diameter) and not errors(found):
            from cadgears.export.tooling import tooling_warnings

            found[:0] = tooling_warnings(mechanism_of(self), self.kerf, self.cutter_diameter)
        return [finding.model_copy(deep=True) for finding in found]

    def figures(self) -> dict[str, float]:
        """Return the sizes and other figures that follow from the parameters."""
        return {key: figure.value for key, figure in self._figures().items()}

    def analyse(self) -> dict[str, Any]:
        """Return loads, stresses and efficiency under the `duty`, with their units and models."""
        return analysis_of(self).as_dict()

    def precision(self, errors: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """Return how one drive with these `errors` runs, the scatter of many, and their limits.

        An error is the size made less the size drawn, in mm, such as `{"stock": 0.005}`.
        """
        return deepcopy(dict(self._precision(errors, DRIVES).values))

    def tuned(self, goal: str = "backlash", jam_risk: float = 0.01) -> Self:
        """Return a copy whose flank has the least "backlash" or "stress".

        No more than the share `jam_risk` of the drives made to its tolerances will jam.
        """
        message = f"A {self.family} design has no flank to tune."
        fix = "Use this on a cycloidal or compound drive."
        raise refusal("NO_TUNING", "family", self.family, message, fix)

    def edited(self, part: str, function: Callable[[cq.Solid], Any]) -> Self:
        """Return a copy in which the part of this name is `function(solid)`.

        The function gets the part in its own frame, and returns a shape or a `Workplane` that
        holds one solid. `check` and `export` refuse an edit that spoils the mechanism. `replace`
        keeps the edits, and makes them again on the new parts.
        """
        if not callable(function):
            message = f"The edit of {part} is a {type(function).__name__}, and no function."
            fix = "Give a function that takes the part's solid and returns it changed."
            raise refusal("BAD_EDIT", "function", None, message, fix)
        copy = copy_with_edits(self, (*self._edits, Edit(part, function)))
        mechanism_of(copy)
        return copy

    def part_names(self) -> list[str]:
        """Return the names that `part` takes."""
        return [part.name for part in mechanism_of(self).parts]

    def part(self, name: str) -> cq.Solid:
        """Return one part in its own frame."""
        shape = part_of(self, name).shape
        from cadgears.cad.solids import solid

        return solid(shape)

    def assembly(self, angle: float = 0.0, *, grouped: bool = False) -> cq.Assembly:
        """Return the whole mechanism with its input at `angle` degrees.

        If `grouped`, the pieces that move as one form a subassembly, and the whole has a tag for
        each of the `frames`, for CadQuery's constraints.
        """
        radians, mechanism = _radians(angle), mechanism_of(self)
        if not mechanism.leaves:
            raise refusal("NO_PARTS", "", None, "This design has no parts.", NO_PARTS)
        from cadgears.cad.assembly import assemble, assemble_grouped, frame_tags
        from cadgears.cad.solids import solid

        solids = {part.name: solid(part.shape) for part in mechanism.parts}
        if not grouped:
            return assemble(mechanism, solids, radians, self.family)
        tags = frame_tags(mechanism, radians)
        return assemble_grouped(mechanism, solids, radians, self.family, tags)

    def frames(self, angle: float = 0.0) -> dict[str, cq.Location]:
        """Return the faces to build onto, of "mount", "output" and "input" those that it has.

        Each lies on its face in the assembly at `angle` degrees, with Z pointing outward.
        """
        radians, mechanism = _radians(angle), mechanism_of(self)
        from cadgears.cad.assembly import frames

        return frames(mechanism, radians)

    def export(
        self,
        folder: str | PathLike[str],
        formats: Iterable[str] = ("step", "stl"),
        parts: Iterable[str] | None = None,
        *,
        progress: Callable[[str], None] | None = None,
        name: str = "",
    ) -> list[Path]:
        """Build, measure and write the design, and return the files.

        With `parts`, only those parts' files are written. `progress` hears of each stage, and
        `name` heads report.html. If a measurement fails, `DesignError` is raised and `folder` is
        left as it was.
        """
        from cadgears.export.build import build, formats_named

        chosen = formats_named(formats)
        return build(product_of(self), Path(folder), chosen, parts, progress, name)

    def _repr_html_(self) -> str:
        """Show the moving mechanism, the figures and the findings in a notebook."""
        from cadgears.export.pages.notebook import notebook_html
        from cadgears.export.pages.views import plan_of

        plan = plan_of(mechanism_of(self), self._paths) if self._works() else None
        return notebook_html(title(type(self)), self.ratio, self._figures(), self.check(), plan)


def _radians(angle: float) -> float:
    if isinstance(angle, str) or not math.isfinite(angle):
        message = f"{angle!r} is not a finite number."
        raise refusal("BAD_VALUE", "angle", angle, message, "Give it in degrees.")
    return math.radians(angle)
