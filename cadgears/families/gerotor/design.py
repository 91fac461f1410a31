"""The parameters of a gerotor pump."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, ClassVar

from cadgears.catalog.processes import process
from cadgears.catalog.seals import lip_seals
from cadgears.core.fields import Count, Length, length, quantity
from cadgears.core.findings import Changes, DesignError, Finding, Unfit, above, errors
from cadgears.core.mechanism import Mechanism
from cadgears.core.results import Analysis, Force, PlanePath, Plot, Quantity
from cadgears.design.derived import process_of
from cadgears.design.leeway import Leeway
from cadgears.design.unused import Unused
from cadgears.families.common.layered import Layered
from cadgears.families.gerotor import figures, flow, loads
from cadgears.families.gerotor.assembly import whole_pump
from cadgears.families.gerotor.casing import CasingChoices
from cadgears.families.gerotor.layout import Layout, PumpChoices, lay_out
from cadgears.families.gerotor.remarks import remarks
from cadgears.families.gerotor.rotors import outer_teeth, rotor_set
from cadgears.families.gerotor.shaft import ShaftChoices
from cadgears.geometry.outline import Loop
from cadgears.geometry.pingear import PinGear

_CASING_KEYS = ("port_diameter", "end_float", "screw", "fastening", "press_allowance", "chamfer")


class Gerotor(Layered):
    """A gerotor pump: two rotors, alone or with a ported body, a cover, a shaft and their seals.

    The teeth of the outer rotor are arcs of the pins that generate the inner one. Turned
    anticlockwise, seen from the shaft's end, it draws in on +Y and delivers on -Y.
    """

    family: ClassVar[str] = "gerotor"
    _example: ClassVar[Mapping[str, Any]] = {
        "teeth": 6,
        "pin_circle_diameter": 48,
        "pin_diameter": 11,
        "eccentricity": 2.5,
        "thickness": 10,
        "process": "fdm",
    }
    _choices: ClassVar[tuple[str, ...]] = (
        *("shaft_diameter", "rotor_diameter", "port_diameter", "port_overlap"),
        *("bore", "bore_over_flat"),
        *Layered._choices,
    )

    teeth: Count = quantity("Teeth of the inner rotor; the outer one has one more.", ge=2, le=60)
    pin_circle_diameter: Length = length("Circle through the centres of the outer teeth.", ge=1)
    pin_diameter: Length = length("The circle that forms each tooth of the outer rotor.", ge=0.1)
    eccentricity: Length = length("From the shaft's axis to the outer rotor's.")
    thickness: Length = length("The rotors, along the axis.", ge=0.5, le=500)
    housing: bool = quantity(
        "Whether to make the whole pump; without it there are only the two rotors.", default=True
    )
    shaft_diameter: Length | None = length("The shaft, in the cover and its seal.", None, ge=2)
    bore: Length | None = length("The shaft where it drives the inner rotor.", None, ge=2)
    bore_over_flat: Length | None = length(
        "The shaft inside the inner rotor, measured across its flat or flats.", None
    )
    bore_flats: Count = quantity("Flats in the inner rotor's bore.", default=1, ge=1, le=2)
    rotor_diameter: Length | None = length("The outside of the outer rotor.", None)
    port_diameter: Length | None = length("The holes for the pipes.", None, ge=1)
    port_overlap: Length | None = length(
        "How far each end of a port stays from the chambers of the other side.", None
    )
    end_float: Length | None = length(
        "How much deeper the pocket is than the rotors are thick.", None, ge=0, le=1
    )

    @property
    def ratio(self) -> float:
        """Turns of the shaft for one turn of the outer rotor."""
        return (self.teeth + 1) / self.teeth

    def _gear(self) -> PinGear:
        return PinGear(
            self.teeth + 1,
            self.pin_circle_diameter / 2,
            self.pin_diameter / 2,
            self.eccentricity,
            equidistant=process_of(self).clearance,
        )

    def _outlines(self) -> tuple[Loop, Loop]:
        """Return the inner rotor's outside and the outer one's inside, which need no shaft."""
        gear = self._gear()
        try:
            rim = outer_teeth(gear, process_of(self))
        except Unfit:
            raise DesignError(errors(self.check())) from None
        return gear.outline, rim.outline

    def _layout(self) -> Layout:
        casing = CasingChoices(
            port_diameter=self.port_diameter,
            end_float=self.end_float,
            screw=self.screw,
            fastening=self.fastening,
        )
        wanted = PumpChoices(
            thickness=self.thickness,
            rotor_diameter=self.rotor_diameter,
            port_overlap=self.port_overlap,
            shaft=ShaftChoices(
                shaft_diameter=self.shaft_diameter,
                bore=self.bore,
                bore_over_flat=self.bore_over_flat,
                bore_flats=self.bore_flats,
            ),
            casing=casing if self.housing else None,
        )
        # A given seat_allowance is set aside: the pump has no seat, but its dowels would read it.
        made = replace(process_of(self), seat_allowance=process(self.process).seat_allowance)
        return lay_out(self._gear(), made, wanted)

    def _remarks(self) -> Iterable[Finding]:
        return remarks(self, self._layout())

    def _unused_keys(self) -> Iterator[Unused]:
        yield from super()._unused_keys()
        yield Unused(["seat_allowance"], "The pump has no such fit", "NO_EFFECT")
        yield Unused(["duty.friction"], "Nothing rubs in the model of the pump")
        if self.bore is None:
            yield Unused(["bore_over_flat"], "No bore is given")
        if not self.housing:
            yield Unused(_CASING_KEYS, "There are only the two rotors")
            if self.bore:
                yield Unused(["shaft_diameter"], "There is no shaft, and the bore is given")

    def _leeway(self) -> Leeway:
        return replace(super()._leeway(), stock={"shaft_diameter": list(lip_seals())})

    def _scaled(self, factor: float) -> Changes:
        keys = ("pin_circle_diameter", "pin_diameter", "eccentricity")
        return {key: above(getattr(self, key) * factor) for key in keys}

    def _figures(self) -> dict[str, Quantity]:
        gear = self._gear()
        found = figures.of_any_mesh(gear)
        with suppress(Unfit):
            outer_teeth(gear, process_of(self))
            found |= figures.of_sound_mesh(gear, self.thickness, self.duty.speed)
            found |= figures.of_layout(self._layout())
        return found

    def _mechanism(self) -> Mechanism:
        layout = self._layout()
        return whole_pump(layout.pump) if layout.pump else rotor_set(layout.rotors)

    def _analysis(self) -> Analysis:
        return flow.analysis(self._layout(), self.duty)

    def _plots(self) -> Iterable[Plot]:
        return flow.plots(self._layout())

    def _paths(self) -> Iterable[PlanePath]:
        return () if self.housing else flow.port_paths(self._layout())

    def _forces(self, angle: float) -> Iterable[Force]:
        torque = self.duty.torque
        return loads.forces(self._layout().rotors, torque, angle) if torque else ()
