"""The parameters of a Wankel engine."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Self

from cadgears.catalog.bearings import bearings
from cadgears.core.fields import AnyCase, Count, Length, Number, length, quantity
from cadgears.core.findings import Changes, DesignError, Finding, Unfit, above
from cadgears.core.mechanism import Mechanism
from cadgears.core.results import Analysis, Force, PlanePath, Plot, Quantity
from cadgears.design.advice import advise
from cadgears.design.derived import process_of
from cadgears.design.leeway import Leeway
from cadgears.design.unused import Unused
from cadgears.families.common.layered import Layered
from cadgears.families.wankel import assembly, cycle, figures, loads
from cadgears.families.wankel.casing import CasingChoices
from cadgears.families.wankel.core import JournalChoices
from cadgears.families.wankel.layout import EngineChoices, Layout, lay_out
from cadgears.families.wankel.outlines import check_bore, check_rotor
from cadgears.families.wankel.ports import PortTiming
from cadgears.families.wankel.profiles import Bore, Rotor
from cadgears.families.wankel.remarks import remarks
from cadgears.geometry.outline import Loop
from cadgears.stages.teeth.roots import RootForm, Roots

_MOST_GEAR_TEETH = 140
"""The most teeth that the fixed timing gear may have."""


def _port_angle(event: str) -> Any:
    return quantity(f"Shaft angle {event}.", "degrees", None, ge=0, le=170)


class WankelEngine(Layered):
    """A Wankel engine, as a model to put together and crank by hand.

    `generating_radius` leaves the parallel shift out. Catalogues often quote the sum of the two:
    the Mazda 13B's 105 mm is `generating_radius=102, parallel_shift=3`.
    """

    family: ClassVar[str] = "wankel"
    _example: ClassVar[Mapping[str, Any]] = {
        "generating_radius": 42,
        "eccentricity": 6,
        "width": 20,
        "parallel_shift": 1.5,
        "compression_ratio": 9,
        "process": "fdm",
    }
    _choices: ClassVar[tuple[str, ...]] = (
        *("shaft_diameter", "eccentric_diameter", "housing_wall", "gear_teeth", "root_radius"),
        *("compression_ratio", "wheel_diameter", *PortTiming._fields, *Layered._choices),
    )

    generating_radius: Length = length(
        "Rotor centre to the centre of an apex's tip arc; the parallel shift is not included."
    )
    eccentricity: Length = length("Shaft axis to rotor centre.")
    width: Length = length("One housing, along the axis.")
    parallel_shift: Length = length(
        "How far the bore lies outside the trochoid; also the radius of an apex.", 0.0, ge=0
    )
    compression_ratio: Number | None = quantity(
        "Sets the pockets in the rotor's flanks; without it there are none.",
        default=None,
        gt=1,
        le=1000,
    )
    rotors: Count = quantity("Rotors, half a turn of the shaft apart.", default=1, ge=1, le=2)
    apexes: Count = quantity(
        "Corners of a rotor; the bore has one lobe less.", default=3, ge=2, le=8
    )
    apex_seals: bool | None = quantity(
        "Whether the rotor has slots and seals; it has, unless the process is exact.", default=None
    )
    ports: bool = quantity("Whether the housing has ports and holes for plugs.", default=True)
    intake_opens: Number | None = _port_angle("before the chamber is smallest")
    intake_closes: Number | None = _port_angle("after the chamber is largest")
    exhaust_opens: Number | None = _port_angle("before the chamber is largest")
    exhaust_closes: Number | None = _port_angle("after the chamber is smallest")
    gear_teeth: Count | None = quantity(
        "Teeth of the fixed timing gear.", default=None, ge=4, le=_MOST_GEAR_TEETH
    )
    roots: Annotated[RootForm, AnyCase] | None = quantity(
        "The roots of the timing gears: square if left out, with fillets, or one round arc.",
        default=None,
    )
    root_radius: Length | None = length(
        "Radius of the root fillets; the largest that clears the mate's tips, if left out.", None
    )
    shaft_diameter: Length | None = length("The main journals of the shaft.", None, ge=1)
    eccentric_diameter: Length | None = length("The journal on which a rotor turns.", None)
    housing_wall: Length | None = length(
        "Least distance from the bore to the outside of the housing.", None, ge=0.5
    )
    wheel_diameter: Length | None = length("The wheel or cutter that finishes the bore.", None)
    grinding_stock: Length = length("What the wheel's path leaves on the bore.", 0.0, ge=0, le=5)

    @property
    def ratio(self) -> float:
        """Turns of the shaft for one turn of the rotor."""
        return float(self.apexes)

    def _bore(self) -> Bore:
        return Bore(self.generating_radius, self.eccentricity, self.parallel_shift, self.apexes)

    def _rotor(self) -> Rotor:
        return Rotor(self._bore(), process_of(self).clearance)

    def _bore_outline(self) -> Loop:
        """Return the bore, which needs no room for a shaft, or raise `DesignError`."""
        self._require(lambda engine: check_bore(engine._bore()))
        return self._bore().outline()

    def _rotor_outline(self) -> Loop:
        """Return the rotor's flanks, which need no room for a shaft, or raise `DesignError`."""
        self._require(lambda engine: check_rotor(engine._rotor()))
        return self._rotor().outline()

    def _require(self, check: Callable[[Self], None]) -> None:
        """Raise what `check` finds as a `DesignError`, with a fix that mends only that."""
        try:
            check(self)
        except Unfit as unfit:
            raise DesignError([advise(self, unfit, check)]) from None

    def _chosen(self) -> EngineChoices:
        angles = ((key, getattr(self, key)) for key in PortTiming._fields)
        return EngineChoices(
            width=self.width,
            rotors=self.rotors,
            compression_ratio=self.compression_ratio,
            apex_seals=self.apex_seals,
            gear_teeth=self.gear_teeth,
            roots=Roots.from_keys(self.roots, self.root_radius),
            wheel_diameter=self.wheel_diameter,
            grinding_stock=self.grinding_stock,
            core=JournalChoices(self.shaft_diameter, self.eccentric_diameter),
            casing=CasingChoices(
                housing_wall=self.housing_wall,
                screw=self.screw,
                fastening=self.fastening,
                ports=self.ports,
                port_angles=tuple((key, angle) for key, angle in angles if angle is not None),
            ),
        )

    def _layout(self) -> Layout:
        return lay_out(self._rotor(), process_of(self), self._chosen())

    def _remarks(self) -> Iterable[Finding]:
        return remarks(self, self._layout(), self._chosen())

    def _unused_keys(self) -> Iterator[Unused]:
        yield from super()._unused_keys()
        if not self.ports:
            yield Unused(PortTiming._fields, "There are no ports to time", "NO_EFFECT")
        if self.roots not in (None, "filleted"):
            yield Unused(["root_radius"], "The roots are not filleted")
        yield Unused(["duty.friction"], "Nothing rubs in the model of the engine")
        if self.hole_allowance is not None:
            usual = self.replace(hole_allowance=None)._layout()
            same = self._layout().sliding_sizes == usual.sliding_sizes
            if same and self.hole_allowance != usual.process.hole_allowance:
                yield Unused(["hole_allowance"], "No journal runs plain, and no seal slides")

    def _leeway(self) -> Leeway:
        lobes = self.apexes - 1
        bores = sorted({each.bore for each in bearings().values()})
        stock: dict[str, Sequence[float]] = {
            "gear_teeth": range(lobes, _MOST_GEAR_TEETH + 1, lobes)
        }
        if self.shaft_diameter in bores:
            stock["shaft_diameter"] = bores
        return replace(super()._leeway(), walls=("wall", "housing_wall"), stock=stock)

    def _scaled(self, factor: float) -> Changes:
        keys = ("generating_radius", "eccentricity", "width")
        return {key: above(getattr(self, key) * factor) for key in keys}

    def _figures(self) -> dict[str, Quantity]:
        found = {"trochoid_constant": Quantity(self.generating_radius / self.eccentricity)}
        with suppress(Unfit):
            check_bore(self._bore())
            found |= figures.of_bore(self._bore(), self.width, self.rotors)
            found |= figures.of_layout(self._layout())
        return found

    def _mechanism(self) -> Mechanism:
        return assembly.mechanism(self._layout())

    def _analysis(self) -> Analysis:
        return cycle.analysis(self._layout(), self.duty)

    def _plots(self) -> Iterable[Plot]:
        return cycle.plots(self._layout())

    def _paths(self) -> Iterable[PlanePath]:
        return cycle.paths(self._layout())

    def _forces(self, angle: float) -> Iterable[Force]:
        return loads.forces(self._layout(), self.duty.torque, angle) if self.duty.torque else ()
