"""What is asked of a pair of gears, as plain values. `None` leaves a size to be worked out."""

from dataclasses import dataclass
from typing import Literal

from cadgears.catalog.processes import Process
from cadgears.stages.teeth.roots import Roots

Kind = Literal["external", "internal", "rack", "lantern", "full_arc", "clock"]
Arches = Literal["both", "epi", "hypo"]
Side = Literal["external", "internal"]
PinStyle = Literal["dowel", "integral"]
BoreShape = Literal["round", "flat", "keyway"]


@dataclass(frozen=True)
class TeethSpec:
    """All that the two profiles depend on. The fields are the design's keys of those names."""

    kind: Kind
    module: float
    pinion_teeth: int
    wheel_teeth: int
    process: Process
    roots: Roots
    clearance: float | None
    outer_rolling_diameter: float | None
    inner_rolling_diameter: float | None
    addendum: float | None
    dedendum: float | None
    thinning: float
    pin_diameter: float | None
    pin_style: PinStyle | None
    pinion_arches: Arches | None
    wheel_arches: Arches | None
    contact: Side | None
    cusp_radius: float | None

    @property
    def is_internal(self) -> bool:
        if self.kind != "full_arc":
            return self.kind == "internal"
        if self.contact:
            return self.contact == "internal"
        return self.wheel_teeth == self.pinion_teeth + 1


@dataclass(frozen=True)
class HubSpec:
    """How one gear sits on its shaft. `gear` is "pinion" or "wheel", which starts its keys."""

    gear: str
    bore: float | None = None
    bore_shape: BoreShape | None = None
    length: float | None = None
    diameter: float | None = None
    set_screw: str | None = None


@dataclass(frozen=True)
class RimSpec:
    """The width and mounting holes that are asked of a ring's or a rack's rim."""

    width: float | None
    holes: int | None
    screw: str | None


@dataclass(frozen=True)
class PairSpec:
    """All that is asked of a pair. `casing` says whether it gets a Roots blower's casing."""

    teeth: TeethSpec
    thickness: float
    pinion_hub: HubSpec
    wheel_hub: HubSpec
    rim: RimSpec
    casing: bool | None

    @property
    def process(self) -> Process:
        return self.teeth.process
