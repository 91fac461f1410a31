"""The parameters of a pair of cycloidal gears."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Annotated, Any, ClassVar

from cadgears.catalog.fasteners import ScrewName, dowel_diameters
from cadgears.core.fields import AnyCase, Count, Length, length, quantity
from cadgears.core.findings import Changes, DesignError, Finding, Unfit
from cadgears.core.mechanism import Mechanism
from cadgears.core.results import Analysis, Force, Plot, Quantity
from cadgears.design.advice import LaidOut, advise
from cadgears.design.derived import material_of, process_of
from cadgears.design.leeway import Leeway
from cadgears.design.unused import Unused
from cadgears.families.gears import analysis, fixes, loads, parts
from cadgears.families.gears.figures import figures
from cadgears.families.gears.hubs import SHAFTS
from cadgears.families.gears.layout import Layout, lay_out
from cadgears.families.gears.outlines import bare_outlines
from cadgears.families.gears.remarks import Remarks
from cadgears.families.gears.spec import (
    Arches,
    BoreShape,
    HubSpec,
    Kind,
    PairSpec,
    PinStyle,
    RimSpec,
    Side,
    TeethSpec,
)
from cadgears.families.gears.unused import unused_keys
from cadgears.geometry.outline import Loop
from cadgears.stages.teeth.roots import RootForm, Roots


class CycloidalGears(LaidOut):
    """A pinion with cycloidal teeth, and its wheel, ring or rack.

    The pinion is the input. Of a lantern pair it is the one with the pins.
    """

    family: ClassVar[str] = "gears"
    _example: ClassVar[Mapping[str, Any]] = {
        "module": 2,
        "pinion_teeth": 12,
        "wheel_teeth": 30,
        "thickness": 8,
        "process": "fdm",
    }
    _choices: ClassVar[tuple[str, ...]] = fixes.CHOICES

    module: Length = length("Pitch diameter over the number of teeth.", ge=0.1, le=200)
    pinion_teeth: Count = quantity("Teeth, pins or lobes of the pinion.", ge=2, le=400)
    wheel_teeth: Count = quantity("Teeth of the wheel, ring or rack.", ge=2, le=400)
    thickness: Length = length("The teeth, along the axis.", ge=0.2, le=1000)
    kind: Annotated[Kind, AnyCase] = quantity("The kind of pair.", default="external")
    outer_rolling_diameter: Length | None = length(
        "The circle that draws the pinion's teeth outside its pitch circle.", None, le=1e5
    )
    inner_rolling_diameter: Length | None = length(
        "The circle that draws them inside it; half the pitch diameter gives radial flanks.",
        None,
        le=1e5,
    )
    addendum: Length | None = length(
        "From the pitch circle to the tips; of clock gears, the wheel's.", None
    )
    dedendum: Length | None = length(
        "From the pitch circle to the roots; of clock gears, the wheel's.", None
    )
    thinning: Length | None = length(
        "Taken off each tooth along the pitch circle: backlash that leaves the ratio steady.",
        None,
        ge=0,
    )
    roots: Annotated[RootForm, AnyCase] | None = quantity(
        "Square if left out; with a fillet in each corner; or one round arc from flank to flank.",
        default=None,
    )
    root_radius: Length | None = length(
        "Radius of the root fillets; the largest that clears the mate's tips, if left out.", None
    )
    pinion_bore: Length | None = length("The pinion's shaft; 0 for no bore.", None, ge=0)
    wheel_bore: Length | None = length("The wheel's shaft; 0 for no bore.", None, ge=0)
    pinion_bore_shape: Annotated[BoreShape, AnyCase] | None = quantity(
        "The section of the pinion's shaft.", default=None
    )
    wheel_bore_shape: Annotated[BoreShape, AnyCase] | None = quantity(
        "The section of the wheel's shaft.", default=None
    )
    pinion_hub_length: Length | None = length("A hub on the pinion's upper face.", None, ge=0)
    wheel_hub_length: Length | None = length("A hub on the wheel's upper face.", None, ge=0)
    pinion_hub_diameter: Length | None = length("Outside of the pinion's hub.", None)
    wheel_hub_diameter: Length | None = length("Outside of the wheel's hub.", None)
    set_screw: Annotated[ScrewName, AnyCase] | None = quantity(
        "A cross hole to tap in each hub.", default=None
    )
    rim: Length | None = length("A ring or rack, behind the roots of its teeth.", None, ge=0.5)
    mounting_holes: Count | None = quantity(
        "Through the rim of a ring or rack.", default=None, ge=0, le=100
    )
    mounting_screw: Annotated[ScrewName, AnyCase] | None = quantity(
        "What the mounting holes clear.", default=None
    )
    pin_diameter: Length | None = length("each pin.", None, ge=0.1, topic="Lantern")
    pin_style: Annotated[PinStyle, AnyCase] | None = quantity(
        "pins in one piece with the pinion, or of steel.", default=None, topic="Lantern"
    )
    pinion_arches: Annotated[Arches, AnyCase] | None = quantity(
        "the pinion's cycloids, of both kinds in turn or of one.", default=None, topic="Full arc"
    )
    wheel_arches: Annotated[Arches, AnyCase] | None = quantity(
        "the wheel's cycloids; those that suit the pinion if left out.",
        default=None,
        topic="Full arc",
    )
    contact: Annotated[Side, AnyCase] | None = quantity(
        "internal if left out and the wheel has one lobe more.", default=None, topic="Full arc"
    )
    cusp_radius: Length | None = length(
        "rounds the cusps, by moving both outlines this far.", None, ge=0, topic="Full arc"
    )
    casing: bool | None = quantity(
        "a Roots blower's casing; made for like rotors of up to four lobes if left out.",
        default=None,
        topic="Full arc",
    )

    @property
    def ratio(self) -> float:
        """The pinion's speed over the wheel's.

        For a rack, the turns of the pinion that move it by its own length.
        """
        same_way = self.kind == "rack" or self._spec().teeth.is_internal
        return (1 if same_way else -1) * self.wheel_teeth / self.pinion_teeth

    def _spec(self) -> PairSpec:
        teeth = TeethSpec(
            kind=self.kind,
            module=self.module,
            pinion_teeth=self.pinion_teeth,
            wheel_teeth=self.wheel_teeth,
            # Gears are often cut from sheet, so they get lead-ins only if the design asks.
            process=replace(process_of(self), chamfer=self.chamfer or 0.0),
            roots=Roots.from_keys(self.roots, self.root_radius),
            clearance=self.clearance,
            outer_rolling_diameter=self.outer_rolling_diameter,
            inner_rolling_diameter=self.inner_rolling_diameter,
            addendum=self.addendum,
            dedendum=self.dedendum,
            thinning=self.thinning or 0.0,
            pin_diameter=self.pin_diameter,
            pin_style=self.pin_style,
            pinion_arches=self.pinion_arches,
            wheel_arches=self.wheel_arches,
            contact=self.contact,
            cusp_radius=self.cusp_radius,
        )
        pinion_hub = HubSpec(
            "pinion",
            bore=self.pinion_bore,
            bore_shape=self.pinion_bore_shape,
            length=self.pinion_hub_length,
            diameter=self.pinion_hub_diameter,
            set_screw=self.set_screw,
        )
        wheel_hub = HubSpec(
            "wheel",
            bore=self.wheel_bore,
            bore_shape=self.wheel_bore_shape,
            length=self.wheel_hub_length,
            diameter=self.wheel_hub_diameter,
            set_screw=self.set_screw,
        )
        rim = RimSpec(width=self.rim, holes=self.mounting_holes, screw=self.mounting_screw)
        return PairSpec(teeth, self.thickness, pinion_hub, wheel_hub, rim, self.casing)

    def _layout(self) -> Layout:
        return lay_out(self._spec())

    def _remarks(self) -> Iterable[Finding]:
        return Remarks(self, self._spec(), CycloidalGears._layout)

    def _unused_keys(self) -> Iterator[Unused]:
        yield from super()._unused_keys()
        yield from unused_keys(self._spec())

    def _leeway(self) -> Leeway:
        sizes = {"pinion_bore": SHAFTS, "wheel_bore": SHAFTS, "pin_diameter": dowel_diameters()}
        stock = {key: each for key, each in sizes.items() if getattr(self, key) in each}
        return replace(super()._leeway(), walls=("wall", "rim"), stock=stock)

    def _candidate_fixes(self) -> Iterator[Changes]:
        return fixes.candidate_fixes(self._spec().teeth, fixes.given(self, self._choices))

    def _outlines(self) -> tuple[list[Loop], Loop]:
        """Return the pinion's outline, or its pins, and the wheel's; or raise `DesignError`."""
        try:
            return bare_outlines(self._spec())
        except Unfit as unfit:
            others = self._candidate_fixes()
            finding = advise(self, unfit, lambda gears: bare_outlines(gears._spec()), others)
            raise DesignError([finding]) from None

    def _figures(self) -> dict[str, Quantity]:
        return figures(self._spec())

    def _mechanism(self) -> Mechanism:
        return parts.mechanism(self._layout())

    def _analysis(self) -> Analysis:
        return analysis.analysis(self._layout(), self.duty, material_of(self), self.ratio)

    def _plots(self) -> Iterable[Plot]:
        return analysis.plots(self._layout())

    def _forces(self, angle: float) -> Iterable[Force]:
        torque = self.duty.torque
        return loads.forces(self._layout(), material_of(self), torque, angle) if torque else ()
