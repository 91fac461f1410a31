"""The parameters of a cycloidal drive."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, cast

from pydantic import BaseModel

from cadgears.catalog.processes import Process
from cadgears.core.fields import AnyCase, Count, CountOrPart, Length, Number, length, quantity
from cadgears.core.findings import Changes, DesignError, Finding, Unfit, errors
from cadgears.core.mechanism import Mechanism
from cadgears.core.results import Analysis, Force, Plot, Quantity
from cadgears.design.derived import process_of
from cadgears.design.keys import STRICT
from cadgears.design.leeway import Leeway
from cadgears.design.unused import Unused
from cadgears.enclosures.interface import Enclosure
from cadgears.enclosures.plates.sheet import check_size, disc_thicknesses
from cadgears.families.common.gearbox import MOST_ACTIVE_STEPS, PinGearbox, actuator_of, choices_of
from cadgears.families.common.precise import PreciseGearbox
from cadgears.families.common.space import Space
from cadgears.families.cycloidal import analysis, checks, figures, layout, running
from cadgears.families.cycloidal.as_made import as_made
from cadgears.geometry.outline import Loop
from cadgears.geometry.pingear import PinGear
from cadgears.precision.drive import Drive
from cadgears.rating.loading import Model
from cadgears.rating.performance import efficiency_plot, with_running
from cadgears.rating.running import Machine
from cadgears.stages.pin.choices import OutputPinStyle, PinStyle, StageChoices
from cadgears.stages.pin.meshing import check_mesh, nominal_gear, with_active_zone, with_clearance

if TYPE_CHECKING:
    from cadgears.enclosures.plates.assembly import Plates


def _lobes_field() -> Any:
    meaning = "Lobes on the disc, or on a hypo drive's ring; by itself, it stands in for pins."
    return quantity(meaning, ge=2, le=401)


def _pins_for(lobes: int, difference: int, others: Mapping[str, Any]) -> int:
    """Return the number of pins. `others` holds the remaining keys, as the user typed them."""
    hypo = str(others.get("profile")).strip().lower() == "hypo"
    return lobes + (-difference if hypo else difference)


class LobesForm(BaseModel):
    """The key `lobes` in place of `pins`. The other sizes are given as usual."""

    model_config = STRICT
    replaces: ClassVar[tuple[str, ...]] = ("pins",)

    lobes: Count = _lobes_field()

    def translated(self, others: Mapping[str, Any]) -> dict[str, Any]:
        two = str(others.get("tooth_difference")).strip() in ("2", "2.0")
        return {"pins": _pins_for(self.lobes, 2 if two else 1, others)}


class ModuleForm(BaseModel):
    """The four numbers of R. Dolchinkov, "Cycloids and their application in planetary gears"."""

    model_config = STRICT

    module: Length = length("Pin circle diameter over the number of pins.")
    lobes: Count = _lobes_field()
    correction: Number = quantity(
        "1 minus the shortening: the larger it is, the shallower the lobes.", gt=0, lt=1
    )
    pin_coefficient: Number = quantity("Pin radius over the module.", gt=0, le=10)

    def translated(self, others: Mapping[str, Any]) -> dict[str, Any]:
        pins = _pins_for(self.lobes, 1, others)
        values = {
            "pins": pins,
            "pin_circle_diameter": round(self.module * pins, 10),
            "pin_diameter": round(2 * self.module * self.pin_coefficient, 10),
            "eccentricity": round(self.module * (1 - self.correction) / 2, 10),
        }
        # This form has a tooth difference of 1, so any other is a second form.
        same = others.get("tooth_difference", 1) in (1, "1")
        return values if same else values | {"tooth_difference": 1}


class CycloidalDrive(PreciseGearbox):
    """A whole single-stage reducer: lobed wheels and pins on an eccentric shaft.

    In place of the first four parameters it takes `module`, `lobes`, `correction` and
    `pin_coefficient`. `lobes` alone stands in for `pins`.
    """

    family: ClassVar[str] = "cycloidal"
    _example: ClassVar[Mapping[str, Any]] = {
        "pins": 12,
        "pin_circle_diameter": 90,
        "pin_diameter": 10,
        "eccentricity": 3,
        "thickness": 8,
        "enclosure": "flat",
        "process": "fdm",
    }
    _made_of_sheet: ClassVar[bool] = True
    _other_form: ClassVar[type[BaseModel] | None] = ModuleForm
    _sealed_enclosures: ClassVar[tuple[str, ...]] = ("flat", "cantilever")
    _short_form: ClassVar[type[BaseModel] | None] = LobesForm
    _choices: ClassVar[tuple[str, ...]] = (
        *("output_circle_diameter", "output_pin_diameter", "output_pins", "disc_bearing"),
        *("output_pin_style", "roller_axle_diameter", *PinGearbox._choices),
    )

    profile: Annotated[Literal["epi", "hypo"], AnyCase] = quantity(
        "Lobed discs inside the pins (epi), or pin wheels inside a lobed ring (hypo).",
        default="epi",
    )
    enclosure: Annotated[layout.EnclosureName, AnyCase] = quantity(
        "Short and light, with the main bearings round the carrier (flat); shorter still, on one "
        "cross-roller or four-point bearing (cantilever); stacked from laser-cut sheet "
        "(plates); or between two deep covers.",
        default="covers",
    )
    sheet_thickness: Length | None = length(
        "The sheet that a laser cuts, as measured; 3 mm if left out.", None, ge=1, le=12
    )
    sheet_length: Length | None = length(
        "Length of the sheets on which the parts are nested; 600 mm if left out.", None, ge=20
    )
    sheet_width: Length | None = length(
        "Width of the sheets for nesting; 300 mm if left out.", None, ge=20
    )
    discs: Count = quantity("Discs, or a hypo drive's pin wheels.", default=2, ge=1, le=3)
    tooth_difference: Count = quantity(
        "Between pins and lobes; 2 halves the ratio.", default=1, ge=1, le=2
    )
    pin_style: Annotated[PinStyle, AnyCase] = quantity(
        "Steel dowels in sockets, lobes of the pin wheel itself, rollers on axles, or in a short "
        "drive the housing's own screws.",
        default="dowel",
    )
    output: Annotated[Literal["carrier", "ring"], AnyCase] = quantity(
        "Which member turns; the other is held.", default="carrier"
    )
    output_pin_style: Annotated[OutputPinStyle, AnyCase] | None = quantity(
        "Dowels, or in a short drive also steel sleeves on screws (the usual in a flat one), bare "
        "screws, rollers, or posts that are part of the carrier.",
        default=None,
    )
    output_pins: Count | None = quantity("Pins through the discs.", default=None, ge=3, le=36)
    output_pin_diameter: Length | None = length(
        "The surface of an output pin or roller that a disc touches.", None, ge=1
    )
    output_circle_diameter: Length | None = length("Circle through the output pins.", None, ge=1)
    roller_axle_diameter: Length | None = length("The pin inside each roller.", None, ge=1)
    active_steps: CountOrPart | None = quantity(
        "Cuts the lobes' tips off so that this many pins bear on each flank: less friction, "
        "higher forces. It need not be whole.",
        default=None,
        ge=0,
        le=MOST_ACTIVE_STEPS,
    )
    extra_angle: Number = quantity(
        "Lengthens the part of the flank that active_steps leaves.", "degrees", 0.0, ge=0, le=180
    )

    @property
    def ratio(self) -> float:
        orbiting = self.pins - (self.tooth_difference if self.profile == "epi" else 0)
        steps = orbiting / self.tooth_difference
        return steps + 1 if self.output == "ring" else -steps

    def _gear(self) -> PinGear:
        """Return the mesh as it is made, with its clearance and any cut tips."""
        clearance = process_of(self).clearance
        gear = with_clearance(
            nominal_gear(self), clearance, self.clearance_kind, self.flank_relief or ()
        )
        return with_active_zone(gear, self.active_steps, self.extra_angle)

    def _lobed_outline(self) -> Loop:
        """Return the outline of the disc or ring. It needs a sound mesh, but no gearbox."""
        gear = self._gear()
        try:
            check_mesh(gear)
        except Unfit:
            raise DesignError(errors(self.check())) from None
        return gear.outline

    def _layout(self) -> Enclosure:
        choices = StageChoices(
            gear=layout.checked_mesh(self._gear(), self.discs),
            discs=self.discs,
            thickness=self.thickness,
            ring_output=self.output == "ring",
            pin_style=self.pin_style,
            hardware=choices_of(self),
            roller_axle_diameter=self.roller_axle_diameter,
            output_pin_style=self.output_pin_style,
            output_pins=self.output_pins,
            output_pin_diameter=self.output_pin_diameter,
            output_circle_diameter=self.output_circle_diameter,
            disc_bearing=self.disc_bearing,
            active_steps=self.active_steps,
            extra_angle=self.extra_angle,
        )
        found = layout.lay_out(self.enclosure, choices)
        if choices.process.sheet:
            check_size(
                cast("Plates", found).widest + self.kerf, self.sheet_length, self.sheet_width
            )
        return found

    def _with_groups(self, made: Process) -> Process:
        if made.sheet:
            size = self.sheet_length or 0.0, self.sheet_width or 0.0
            sheet = self.sheet_thickness or made.sheet
            made = replace(made, sheet=sheet, sheet_size=size, chamfer=0.0)
        return super()._with_groups(made)

    def _unused_keys(self) -> Iterator[Unused]:
        yield from super()._unused_keys()
        if self.active_steps is None:
            yield Unused(("extra_angle",), "Without active_steps no tip is cut", "NO_ACTIVE_ZONE")
        if self.process != "laser":
            yield Unused(("sheet_thickness", "sheet_length", "sheet_width"), "No laser cuts it")
        else:
            yield Unused(("chamfer",), "A laser cuts straight through")
        if self.pin_style != "roller":
            yield Unused(("roller_axle_diameter",), "There are no ring rollers", "NO_ROLLERS")

    def _leeway(self) -> Leeway:
        usual = replace(super()._leeway(), sparing=self.enclosure != "covers")
        if sheet := process_of(self).sheet:
            return replace(usual, stock={**usual.stock, "thickness": disc_thicknesses(sheet)})
        return usual

    def _candidate_fixes(self) -> Iterator[Changes]:
        """Yield the usual fixes, and for a laser-cut drive the same with discs of one ply.

        Those help where no screw is long enough for the stack.
        """
        yield from super()._candidate_fixes()
        if sheet := process_of(self).sheet:
            yield from (changes | {"thickness": sheet} for changes in super()._candidate_fixes())

    def _remarks(self) -> Iterable[Finding]:
        return [*checks.remarks(self), *analysis.duty_findings(self)]

    def _figures(self) -> dict[str, Quantity]:
        try:
            return figures.drive_figures(self._layout())
        except Unfit:
            return figures.mesh_figures(self._gear())

    def _loads(self) -> Model:
        return layout.loads_of(self)

    def _machine(self) -> Machine:
        return running.machine(self, self._layout())

    def _as_made(self) -> Drive:
        return as_made(self)

    def _input_play(self) -> float:
        layout = self._layout()
        return layout.backlash - layout.stage.backlash()

    def _analysis(self) -> Analysis:
        return with_running(analysis.analysis(self), actuator_of(self))

    def _plots(self) -> Iterable[Plot]:
        yield from analysis.plots(self)
        yield efficiency_plot(actuator_of(self))

    def _forces(self, angle: float) -> Iterable[Force]:
        return analysis.forces(self, angle)

    @classmethod
    def _space(cls) -> type[Space]:
        # Imported late, so that `check` starts quickly.
        from cadgears.families.cycloidal.sizing import CycloidalSpace

        return CycloidalSpace

    def _mechanism(self) -> Mechanism:
        return replace(self._layout().mechanism(), budget=self._budget())
