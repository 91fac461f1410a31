"""`Product`: the finished design from which every file is written."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from cadgears.catalog.processes import Process, process
from cadgears.core.findings import Finding, refusal
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part
from cadgears.core.precision import Precision
from cadgears.core.results import Analysis, PlanePath, Plot, Quantity

SAVED_HEADER = "# Written by cadgears; the next build into this folder replaces this file."
NO_PARTS = "Build the whole design for its paths, plots and report."


@dataclass(frozen=True)
class Setting:
    """A key of the design, with its value."""

    key: str
    value: object
    unit: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Product:
    """A working design with all that an export needs to know of it. Lengths are in mm."""

    family: str
    title: str
    """The family's name in words."""
    blurb: str
    kind: Setting | None
    """The key that chooses the variant of the mechanism, if the family has one."""
    settings: Sequence[Setting]
    """The family's own keys that are not at their defaults."""
    design_text: str
    """The design file, which opens with `SAVED_HEADER`."""
    is_source: Callable[[Path], bool]
    """Whether a design file holds this very design."""

    process: Process
    torque: float | None
    speed: float | None
    mesh_tolerance: float
    kerf: float
    cutter_diameter: float | None

    ratio: float
    figures: Mapping[str, Quantity]
    mechanism: Mechanism
    # These are slow, and a build of single parts asks for none of them.
    findings: Callable[[], Sequence[Finding]]
    analysis: Callable[[], Analysis]
    precision: Callable[[int], Precision | None]
    """Returns the precision of so many simulated drives, or None if the design has no model."""
    plots: Callable[[], Sequence[Plot]]
    paths: Callable[[], Sequence[PlanePath]]

    formats: Sequence[str] = ("step",)
    """The formats that are being written, so that a file cites only others that are there."""

    def process_of(self, part: Part) -> Process:
        """Return the design's process, unless the part is made in another way."""
        own = self.process.of(part.group)
        return own if part.process in ("", own.name) else process(part.process)


def part_named(mechanism: Mechanism, name: str) -> Part:
    """Return a part or a jig, or raise `DesignError`."""
    parts = {part.name: part for part in mechanism.parts}
    if name not in parts:
        parts |= {jig.name: jig for jig in mechanism.jigs()}
    if name not in parts:
        fix = f"Choose from {', '.join(parts)}." if parts else NO_PARTS
        raise refusal("UNKNOWN_PART", "part", name, f"There is no part {name!r}.", fix)
    return parts[name]
