"""The parameters of a compound drive."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Annotated, Any, ClassVar, Literal

from cadgears.core.fields import AnyCase, Count, Length, length, quantity
from cadgears.core.findings import Finding
from cadgears.core.mechanism import Mechanism
from cadgears.core.results import Analysis, Force, Plot, Quantity
from cadgears.design.derived import material_of, process_of
from cadgears.design.unused import Unused
from cadgears.families.common.gearbox import PinGearbox, actuator_of, choices_of
from cadgears.families.common.overload import judge_duty
from cadgears.families.common.precise import PreciseGearbox
from cadgears.families.common.space import Space
from cadgears.families.compound import analysis, checks, running, solids
from cadgears.families.compound.as_made import as_made
from cadgears.families.compound.layout import (
    CompoundChoices,
    CompoundLayout,
    check_meshes,
    lay_out,
    usual_output_pins,
)
from cadgears.families.compound.loads import CompoundLoads
from cadgears.families.compound.motion import CompoundMotion
from cadgears.geometry.pingear import PinGear
from cadgears.precision.drive import Drive
from cadgears.rating.loading import Model, lubrication_of
from cadgears.rating.performance import efficiency_plot, with_running
from cadgears.rating.running import Machine
from cadgears.rating.service import in_service
from cadgears.stages.pin.meshing import with_clearance


class CompoundDrive(PreciseGearbox):
    """A whole two-stage reducer on one eccentric, for ratios in the hundreds.

    Two discs, pinned together, roll in the fixed ring of `pins` and in a second ring, of
    `output_pins`, which turns.
    """

    family: ClassVar[str] = "compound"
    _example: ClassVar[Mapping[str, Any]] = {
        "pins": 16,
        "pin_circle_diameter": 70,
        "pin_diameter": 5,
        "eccentricity": 1.4,
        "thickness": 7,
        "enclosure": "cantilever",
        "process": "fdm",
    }
    _choices: ClassVar[tuple[str, ...]] = (
        *("output_circle_diameter", "output_pin_diameter", "disc_bearing", "roller_axle_diameter"),
        *PinGearbox._choices,
    )

    output_pins: Count | None = quantity(
        "Number of pins in the output ring; one fewer than pins if left out.",
        default=None,
        ge=3,
        le=400,
    )
    output_circle_diameter: Length | None = length(
        "Circle through the output pins; as the fixed ones if left out, or wider for more pins.",
        None,
        ge=1,
    )
    output_pin_diameter: Length | None = length(
        "Each output pin; as the fixed ones if left out.", None, ge=0.1
    )
    enclosure: Annotated[Literal["covers", "cantilever"], AnyCase] = quantity(
        "Short, on one cross-roller or four-point bearing (cantilever); or between two covers, on "
        "two ball bearings.",
        default="covers",
    )
    pin_style: Annotated[Literal["dowel", "integral", "roller"], AnyCase] = quantity(
        "Steel dowels in sockets, lobes of the rings themselves, or rollers on axles.",
        default="dowel",
    )
    roller_axle_diameter: Length | None = length("The pin inside each roller.", None, ge=1)

    @property
    def ratio(self) -> float:
        return motion_of(self).ratio

    def _unused_keys(self) -> Iterator[Unused]:
        yield from super()._unused_keys()
        if self.pin_style != "roller":
            yield Unused(["roller_axle_diameter"], "The pins are not rollers")

    def _layout(self) -> CompoundLayout:
        return layout_of(self)

    def _remarks(self) -> Iterable[Finding]:
        return [*checks.remarks(self, layout_of), *judge_duty(self, loads_of, self._layout().crank)]

    def _figures(self) -> dict[str, Quantity]:
        return checks.figures(motion_of(self), self._layout() if self._works() else None)

    def _loads(self) -> Model:
        return loads_of(self)

    def _machine(self) -> Machine:
        return running.machine(self, self._layout())

    def _as_made(self) -> Drive:
        return as_made(self, self._layout())

    def _input_play(self) -> float:
        return self._layout().input_play

    def _analysis(self) -> Analysis:
        actuator = actuator_of(self)
        return with_running(analysis.analysis(self._layout(), actuator.study), actuator)

    def _plots(self) -> Iterable[Plot]:
        yield from analysis.plots(loads_of(self), actuator_of(self).study.duty)
        yield actuator_of(self).study.life_plot()
        yield efficiency_plot(actuator_of(self))

    def _forces(self, angle: float) -> Iterable[Force]:
        return loads_of(self).forces(self.duty.torque, angle) if self.duty.torque else ()

    @classmethod
    def _space(cls) -> type[Space]:
        # Imported late, so that `check` starts quickly.
        from cadgears.families.compound.sizing import CompoundSpace

        return CompoundSpace

    def _mechanism(self) -> Mechanism:
        return replace(solids.mechanism(self._layout()), budget=self._budget())


def motion_of(drive: CompoundDrive) -> CompoundMotion:
    """Return both meshes, with their clearance. They need not be sound."""
    radius = drive.pin_circle_diameter / 2
    pins = drive.output_pins or usual_output_pins(drive.pins)
    circle = drive.output_circle_diameter or round(2 * radius * max(1, pins / drive.pins), 6)
    pin = drive.output_pin_diameter or drive.pin_diameter
    first, second = (
        with_clearance(
            gear, process_of(drive).clearance, drive.clearance_kind, drive.flank_relief or ()
        )
        for gear in (
            PinGear(drive.pins, radius, drive.pin_diameter / 2, drive.eccentricity),
            PinGear(pins, circle / 2, pin / 2, drive.eccentricity),
        )
    )
    return CompoundMotion(first, second)


@lru_cache(maxsize=64)
def layout_of(drive: CompoundDrive) -> CompoundLayout:
    check_meshes(motion := motion_of(drive))
    stages = CompoundChoices(
        motion=motion,
        thickness=drive.thickness,
        pin_style=drive.pin_style,
        disc_bearing=drive.disc_bearing,
        roller_axle_diameter=drive.roller_axle_diameter,
        short=drive.enclosure == "cantilever",
    )
    return lay_out(stages, choices_of(drive))


@lru_cache(maxsize=16)
def loads_of(drive: CompoundDrive) -> CompoundLoads:
    on_rings = drive.pin_style == "integral"
    lubrication = lubrication_of(drive, "housing", "carrier") if on_rings else lubrication_of(drive)
    return CompoundLoads(
        layout_of(drive), material_of(drive, "discs"), lubrication, partial(in_service, drive)
    )
