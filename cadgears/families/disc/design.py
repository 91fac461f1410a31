"""The parameters of a cycloidal disc on its own."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BaseModel, PrivateAttr

from cadgears.catalog.processes import Process
from cadgears.core.fields import AnyCase, Count, CountOrPart, Length, Number, length, quantity
from cadgears.core.findings import Changes, Finding, Unfit, above
from cadgears.core.mechanism import Mechanism
from cadgears.core.results import Analysis, Force, Plot, Quantity
from cadgears.design.advice import LaidOut, duty_warning, warning
from cadgears.design.derived import material_of, process_of
from cadgears.design.unused import Unused
from cadgears.families.common.gearbox import MOST_ACTIVE_STEPS
from cadgears.families.common.remarks import mesh_remarks, stock_remarks
from cadgears.families.disc import calipers, parts
from cadgears.families.disc.layout import DiscLayout, DiscSpec, lay_out
from cadgears.families.disc.loads import MeshLoads
from cadgears.families.disc.outline_fit import Origin, OutlineFit
from cadgears.geometry.pingear import PinGear
from cadgears.rating.loading import mesh_of
from cadgears.stages.pin.mesh_plots import profile_panel
from cadgears.stages.pin.meshing import (
    ClearanceKind,
    nominal_gear,
    with_active_zone,
    with_clearance,
)

_HOLE_KEYS = ("hole_diameter", "hole_circle_diameter", "hole_angle")
_GROWTH = (1.1, 1.3, 1.6, 2, 3, 5, 10, 30)
"""The factors by which the search for a fix enlarges the pin circle."""
_ECCENTRICITY_SHARES = (0.5, 0.2)
"""The eccentricities that the search for a fix tries, as shares of the given one."""


class CycloidalDisc(LaidOut):
    """A cycloidal disc or a phased set, with any bore and holes, and its pin wheel as a plain ring.

    In place of `pins`, `pin_circle_diameter` and `eccentricity` it takes what calipers give:
    `lobes`, a size of the tips and one of the roots.
    """

    family: ClassVar[str] = "disc"
    _example: ClassVar[Mapping[str, Any]] = {
        "pins": 12,
        "pin_circle_diameter": 60,
        "pin_diameter": 6,
        "eccentricity": 1.5,
        "thickness": 6,
        "bore": 15,
        "holes": 6,
        "process": "fdm",
    }
    _made_of_sheet: ClassVar[bool] = True
    _other_form: ClassVar[type[BaseModel] | None] = calipers.CaliperForm
    _choices: ClassVar[tuple[str, ...]] = ("hole_diameter", "hole_circle_diameter", "ring_diameter")
    _origin: Origin = PrivateAttr(default_factory=Origin)

    pins: Count = quantity("Number of ring pins.", ge=3, le=400)
    pin_circle_diameter: Length = length("Circle through the centres of the ring pins.", ge=1)
    pin_diameter: Length = length("The surface of a pin or roller that the lobes touch.", ge=0.1)
    eccentricity: Length = length("From the ring's axis to a disc's centre.")
    thickness: Length = length("One disc, along the axis; for a laser, the sheet.", ge=0.1, le=500)
    profile: Annotated[Literal["epi", "hypo"], AnyCase] = quantity(
        "Lobed discs inside the pins (epi), or pin wheels inside a lobed ring (hypo).",
        default="epi",
    )
    bore: Length = length(
        "The bearing in the disc; seat_allowance is added. 0 for none.", 0.0, ge=0
    )
    holes: Count = quantity("Holes for the output pins.", default=0, ge=0, le=100)
    hole_diameter: Length | None = length(
        "An output pin plus twice the eccentricity; hole_allowance is added.", None, ge=0.1
    )
    hole_circle_diameter: Length | None = length("Circle through the holes.", None, ge=0.1)
    hole_angle: Number = quantity(
        "From a root of the first disc to a hole, anticlockwise.", "degrees", 0.0, ge=-360, le=360
    )
    discs: Count = quantity(
        "Discs in the set, each phased for the same output pins.", default=1, ge=1, le=3
    )
    pin_style: Annotated[Literal["dowel", "integral"], AnyCase] = quantity(
        "Steel dowels in sockets, or lobes of the pin wheel itself.", default="integral"
    )
    ring_diameter: Length | None = length("The outside of the ring.", None, ge=1)
    tooth_difference: Count = quantity(
        "Between pins and lobes; 2 halves the ratio.", default=1, ge=1, le=2
    )
    active_steps: CountOrPart | None = quantity(
        "Cuts the lobes' tips off so that this many pins bear on each flank. It need not be whole.",
        default=None,
        ge=0,
        le=MOST_ACTIVE_STEPS,
    )
    clearance_kind: Annotated[ClearanceKind, AnyCase] = quantity(
        "Even all round (equidistant), tighter on the flanks for less backlash (shift), or both.",
        default="equidistant",
    )

    @property
    def ratio(self) -> float:
        """The ratio with the ring held, and the output taken from the holes."""
        return -min(self.pins, self._gear().lobes) / self.tooth_difference

    @property
    def outline_fit(self) -> OutlineFit | None:
        """How well a design that `identify` returned fits its outline; None for any other."""
        return self._origin.fit

    @classmethod
    def _displaced_by(cls, changes: Mapping[str, Any]) -> list[str]:
        """Return the keys that these `changes` replace, such as `pins` for a new `lobes`."""
        measured = changes.keys() & calipers.CaliperForm.model_fields.keys() - {"lobes"}
        counted = ["pins"] if "lobes" in changes and "pins" not in changes else []
        return counted + (super()._displaced_by(changes) if measured else [])

    def _with_groups(self, made: Process) -> Process:
        """Return the process that makes the discs.

        A laser cuts each disc from one sheet, and its plies lie on each other.
        """
        return replace(made, sheet=self.thickness, chamfer=0, end_float=0) if made.sheet else made

    def _gear(self) -> PinGear:
        gear = with_clearance(nominal_gear(self), process_of(self).clearance, self.clearance_kind)
        return with_active_zone(gear, self.active_steps, 0.0)

    def _layout(self) -> DiscLayout:
        spec = DiscSpec(
            gear=self._gear(),
            discs=self.discs,
            thickness=self.thickness,
            integral=self.pin_style == "integral",
            process=process_of(self),
            bore=self.bore,
            holes=self.holes,
            hole_diameter=self.hole_diameter,
            hole_circle_diameter=self.hole_circle_diameter,
            hole_angle=math.radians(self.hole_angle),
            ring_diameter=self.ring_diameter,
        )
        try:
            return lay_out(spec)
        except Unfit as unfit:
            # The checks of the mesh are the whole drive's, and may name keys that only it has.
            own = type(self).model_fields
            remedies = ({k: v for k, v in each.items() if k in own} for each in unfit.remedies)
            raise Unfit(unfit.code, unfit.field, unfit.limit, unfit.message, *remedies) from None

    def _candidate_fixes(self) -> Iterator[Changes]:
        """Yield larger pin circles, then shallower lobes, then a disc without holes or bore.

        Each also leaves the sizes of the holes and of the ring to the layout.
        """
        freed = self._freed()
        for factor in _GROWTH:
            yield freed | {"pin_circle_diameter": above(self.pin_circle_diameter * factor)}
        for share in _ECCENTRICITY_SHARES:
            yield freed | {"eccentricity": above(share * self.eccentricity)}
        yield freed | {"holes": 0, "bore": 0}

    def _unused_keys(self) -> Iterator[Unused]:
        yield from super()._unused_keys()
        yield Unused(("press_allowance",), "Nothing is pressed into a disc or its ring")
        if process_of(self).sheet:
            yield Unused(("chamfer",), "A laser cuts straight through")
        if not self.holes:
            yield Unused((*_HOLE_KEYS, "hole_allowance"), "There are no holes", "NO_HOLES")
        if not self.bore:
            seats = ("seat_allowance",) if self.pin_style == "integral" else ()
            yield Unused(("chamfer", *seats), "There is no bore", "NO_BORE")

    def _remarks(self) -> Iterator[Finding]:
        layout, least = self._layout(), process_of(self).thin_wall
        yield from mesh_remarks(self, layout.gear, layout.pins, "pin_diameter")
        yield from stock_remarks(self, {"pin_diameter": layout.pins.held})
        wall = min(layout.walls, key=lambda each: each.thickness)
        if wall.thickness < least - 1e-9:
            message = (
                f"The wall {wall.where} is only {wall.thickness:.3g} mm, "
                f"where this process needs {least:g} mm."
            )
            yield warning(self, "THIN_WALLS", wall.key, message, *wall.remedies)
        if self.duty.torque:
            yield from self._overload(self.duty.torque)

    def _overload(self, torque: float) -> Iterator[Finding]:
        loads = self._loads()
        if (demand := loads.demand(torque)).share > 1:
            message = demand.in_words(torque)
            yield duty_warning(self, "OVERLOAD", "torque", loads.rated_torque(), message, dict)

    def _loads(self) -> MeshLoads:
        layout = self._layout()
        mesh = mesh_of(self, layout.gear, self.thickness, self.discs, self.pin_style)
        return MeshLoads(layout, mesh, material_of(self))

    def _figures(self) -> dict[str, Quantity]:
        gear = self._gear()
        found = {"lobes": Quantity(gear.lobes), "shortening": Quantity(gear.path.shortening)}
        try:
            layout = self._layout()
        except Unfit:
            return found
        sizes = {
            "tip_diameter": 2 * gear.tip_radius,
            "root_diameter": 2 * gear.root_radius,
            "across_tips": calipers.across_tips(gear),
            "across_roots": calipers.across_roots(gear),
            "over_pins": calipers.over_pins(gear, self.pin_diameter),
            "clearance": gear.clearance,
            "outer_diameter": layout.ring_diameter,
            "length": layout.height,
            "thinnest_wall": min(wall.thickness for wall in layout.walls),
        }
        if self.bore:
            sizes["bore_diameter"] = layout.bore
        if self.holes:
            sizes["output_hole_diameter"] = layout.hole
            sizes["output_circle_diameter"] = layout.hole_circle
        pin = layout.hole - process_of(self).hole_allowance - 2 * self.eccentricity
        if pin > 0:
            sizes["output_pin_diameter"] = round(pin, 9)
        found |= {key: Quantity(size, "mm") for key, size in sizes.items()}
        return found | {"mesh_backlash": Quantity(math.degrees(layout.motion.backlash()), "deg")}

    def _mechanism(self) -> Mechanism:
        return parts.mechanism(self._layout())

    def _analysis(self) -> Analysis:
        return self._loads().analysis(self.duty)

    def _plots(self) -> Iterable[Plot]:
        return [Plot("profile", "Profile and line of action", [profile_panel(self._gear())])]

    def _forces(self, angle: float) -> Iterable[Force]:
        return self._loads().forces(self.duty.torque, angle) if self.duty.torque else ()
