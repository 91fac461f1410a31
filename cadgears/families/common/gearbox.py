"""The parameters that every gearbox has, and how its layout becomes findings."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Any, ClassVar, cast

from pydantic import Field

from cadgears.catalog.bearings import (
    Bearing,
    BearingName,
    all_bearings,
    bearing_named,
    moment_bearing_named,
)
from cadgears.catalog.fasteners import ScrewName, dowel_diameters
from cadgears.catalog.motors import HOLDING_TORQUES, Motor, Outrunner
from cadgears.catalog.processes import Process
from cadgears.core.fields import AnyCase, Count, Length, length, quantity
from cadgears.core.findings import Changes, Finding, above, errors
from cadgears.core.results import Capacity
from cadgears.design.advice import LaidOut, warning
from cadgears.design.derived import process_of
from cadgears.design.keys import Materials
from cadgears.design.leeway import Leeway
from cadgears.design.motor_table import MotorKey, completed
from cadgears.design.unused import Unused
from cadgears.families.common.motor_remarks import lost_keyway, unused_motor_keys
from cadgears.families.common.motors import SHAFT_KEYS, MotorKeys, read_motor
from cadgears.families.common.running import ActuatorOf, running_findings
from cadgears.hardware.choice import HardwareChoices
from cadgears.hardware.material_checks import LIGHT_METAL, check_materials
from cadgears.hardware.patterns import FEWEST_HOLES, MOST_HOLES, PatternRequest
from cadgears.hardware.screws import Fastening, insert_findings
from cadgears.hardware.seals import check_sealable
from cadgears.rating.actuator import Actuator
from cadgears.rating.loading import Model
from cadgears.rating.running import Machine
from cadgears.stages.pin.meshing import ClearanceKind

_BEARING_KEYS = ("input_bearing", "main_bearing", "disc_bearing")
_PATTERN_KEYS = (
    *("flange_holes", "flange_circle_diameter", "flange_dowel_diameter"),
    *("mounting_holes", "mounting_circle_diameter", "mounting_screw", "mounting_dowel_diameter"),
)
_LIKE_BEARINGS = 10
"""How many of the nearest bearings a fix tries in place of one that the user named."""
MOST_ACTIVE_STEPS = 200
"""The limit on `active_steps`: half of the most pins that a ring may have."""
_GROWTH = (1.1, 1.25, 1.5, 1.8, 2.3, 3, 4, 6, 9, 13, 18)
"""The factors by which the search for a fix enlarges a drive."""
_SHRINKAGE = (0.5, 0.2, 0.05)
"""The factors by which the search for a fix shrinks a drive too large for stock parts."""
_BORE_SHARES = tuple(0.85**k for k in range(1, 14))
"""The narrower through bores that the search for a fix tries, as shares of the given one."""
_LEAST_BORE = 2
"""mm; a narrower through bore is not worth offering."""
_THICKNESS_SHARE = 0.25
"""The discs' thickness that the search for a fix tries, as a share of the given one. It is for a
stack longer than any screw. Chosen; the search then gives back as much thickness as it can."""
_ECCENTRICITY_SHARES = (0.7, 0.5, 0.3, 0.1)
"""The eccentricities that the search for a fix tries, as shares of the given one."""


class Gearbox(LaidOut):
    """The base of the families that build a whole gearbox, with bearings and a housing."""

    _choices: ClassVar[tuple[str, ...]] = (
        *("input_bearing", "main_bearing", "screw", "flange_screw", "fastening", "wall"),
        *_PATTERN_KEYS,
        *SHAFT_KEYS,
    )

    _sealed_enclosures: ClassVar[tuple[str, ...]] = ()
    """The enclosures that can take seals."""

    motor: MotorKey = quantity(
        "The motor, by name or as a table; without one, a plain input shaft.", default=None
    )
    motor_shaft_diameter: Length | None = length(
        "The motor's shaft, if unusual.", None, ge=3, le=30
    )
    motor_shaft_flat: Length | None = length("Size over the motor shaft's flat.", None, ge=2, le=30)
    motor_shaft_key: Length | None = length(
        "Width of the motor shaft's key, if it has one in place of a flat.", None, ge=1, le=10
    )
    motor_shaft_length: Length | None = length(
        "The motor's shaft, from its mounting face.", None, ge=10, le=80
    )
    through_bore: Length = length("A clear passage along the axis, for cables.", 0.0, ge=0)
    input_bearing: BearingName | None = quantity(
        'Carries the input shaft and sets its diameter, such as "688".', default=None
    )
    main_bearing: BearingName | None = quantity(
        'Carries the output: a name such as "6808", or a size such as "60x76x8".', default=None
    )
    screw: Annotated[ScrewName, AnyCase] | None = quantity(
        "Size of the housing's screws; also the default for mounting_screw.", default=None
    )
    flange_screw: Annotated[ScrewName, AnyCase] | None = quantity(
        "Size of the threads in the output flange.", default=None
    )
    flange_holes: Count | None = quantity(
        "Threads in the output flange.", default=None, ge=FEWEST_HOLES, le=MOST_HOLES
    )
    flange_circle_diameter: Length | None = length("Circle through those threads.", None, ge=1)
    flange_dowel_diameter: Length | None = length(
        "Adds two holes for dowels of this size, on that circle.", None, ge=1, le=20
    )
    mounting_holes: Count | None = quantity(
        "Holes by which the housing is held.", default=None, ge=FEWEST_HOLES, le=MOST_HOLES
    )
    mounting_circle_diameter: Length | None = length(
        "Circle through those holes; one outside the housing gives it ears or a flange.", None, ge=1
    )
    mounting_screw: Annotated[ScrewName, AnyCase] | None = quantity(
        "Size of the screws that pass through those holes.", default=None
    )
    mounting_dowel_diameter: Length | None = length(
        "Adds two holes for dowels of this size, on the mounting circle.", None, ge=1, le=20
    )
    fastening: Annotated[Fastening, AnyCase] | None = quantity(
        "What screws go into. If left out: inserts in printed thermoplastic, nuts for a printed "
        "flat drive's through screws, and else tapped holes.",
        default=None,
    )
    seals: bool = quantity(
        "Closes a machined flat or cantilever drive with lip seals and O-rings.", default=False
    )
    materials: Materials = Field(Materials(), description="A material for each group of parts.")

    def _with_groups(self, made: Process) -> Process:
        """Return the process with a material for each group of parts.

        Where a short drive would be all steel by default, only its working parts are, and the rest
        is light metal.
        """
        short = getattr(self, "enclosure", "covers") != "covers"
        light = short and made.material == "steel" and not self.duty.material
        named = tuple((group, name) for group, name in self.materials if name)
        return replace(
            made, group_materials=cast(Any, named), light_material=LIGHT_METAL if light else ""
        )

    @abstractmethod
    def _enlarged(self, factor: float) -> Changes:
        """Return the changes that give the layout more room."""

    @abstractmethod
    def _loads(self) -> Model:
        """Return the load model. Call it only on a design that can be laid out."""

    @abstractmethod
    def _machine(self) -> Machine:
        """Return the bearings, seals and housing that set the drive's drag and temperature."""

    def check(self) -> list[Finding]:
        """Return what is wrong with the design or worth knowing about it, errors first."""
        found = super().check()
        if not errors(found) and not self._edits:  # an edited design has its plain one's findings
            notes = sum(finding.severity == "info" for finding in found)
            running = (finding.model_copy(deep=True) for finding in _running_findings(self))
            first_note = len(found) - notes
            found[first_note:first_note] = running
        return found

    def _capacity(self) -> Capacity:
        return actuator_of(self).capacity

    def _findings(self) -> Iterable[Finding]:
        made = process_of(self)
        holders = (made.of("housing"), made.of("carrier"))
        inserts = [f for holder in holders for f in insert_findings(holder, self.fastening)]
        found = [*super()._findings(), *inserts[:1]]
        if errors(found):
            return found
        return [*found, *lost_keyway(motor_keys_of(self)), *_estimated_bearings(self)]

    def _bearing(self, key: str, name: str) -> Bearing:
        """Return the bearing that this `name` stands for under a `key`."""
        takes_moments = key == "main_bearing" and getattr(self, "enclosure", None) == "cantilever"
        return moment_bearing_named(name) if takes_moments else bearing_named(name)

    def _unused_keys(self) -> Iterator[Unused]:
        yield from unused_motor_keys(motor_keys_of(self))

    def _leeway(self) -> Leeway:
        named = {key: name for key in _BEARING_KEYS if (name := getattr(self, key, None))}
        stock: dict[str, Sequence[Any]] = {key: _like_bearings(n) for key, n in named.items()}
        stock |= dict.fromkeys(
            ("flange_dowel_diameter", "mounting_dowel_diameter"), dowel_diameters()
        )
        return replace(super()._leeway(), options=("fastening",), stock=stock)

    def _candidate_fixes(self) -> Iterator[Changes]:
        """Yield changes that may cure a finding, the mildest first.

        The user's choices are left to the layout and the drive is enlarged; then the through bore
        is narrowed; then the motor, the bore and the seals are dropped.
        """
        freed = self._freed()
        yield from (freed | self._enlarged(factor) for factor in _GROWTH)
        if self.through_bore:
            bores = dict.fromkeys(math.floor(self.through_bore * share) for share in _BORE_SHARES)
            yield from (freed | {"through_bore": bore} for bore in bores if bore >= _LEAST_BORE)
        dropped = {key: None for key in ("motor", "through_bore", "seals") if getattr(self, key)}
        for factor in (1, *_GROWTH[::2], *_SHRINKAGE):
            if changes := freed | dropped | (self._enlarged(factor) if factor != 1 else {}):
                yield changes


class PinGearbox(Gearbox):
    """The base of the gearboxes that have lobed wheels and pins on an eccentric shaft."""

    pins: Count = quantity("Number of ring pins.", ge=3, le=400)
    pin_circle_diameter: Length = length("Circle through the centres of the ring pins.", ge=1)
    pin_diameter: Length = length("The surface of a pin or roller that the lobes touch.", ge=0.1)
    eccentricity: Length = length("From the input's axis to a disc's centre.")
    thickness: Length = length("One disc, along the axis.", ge=0.5, le=500)
    disc_bearing: BearingName | None = quantity(
        'Sits between a cam and its disc and sets the bore, such as "6804".', default=None
    )
    clearance_kind: Annotated[ClearanceKind, AnyCase] = quantity(
        "Even all round (equidistant), tighter on the flanks for less backlash (shift), or both.",
        default="equidistant",
    )

    def _leeway(self) -> Leeway:
        usual = super()._leeway()
        sizes = dowel_diameters()
        stock: dict[str, Sequence[float]] = {
            key: sizes for key in self._dowel_keys() if getattr(self, key, None) in sizes
        }
        stock["active_steps"] = range(1, MOST_ACTIVE_STEPS + 1)
        return replace(usual, options=[*usual.options, "pin_style"], stock={**usual.stock, **stock})

    def _dowel_keys(self) -> list[str]:
        """Return the keys of bought pins' diameters, which a fix keeps on stock sizes."""
        dowels = getattr(self, "pin_style", "dowel") == "dowel"
        return ["output_pin_diameter", "roller_axle_diameter", *["pin_diameter"] * dowels]

    def _candidate_fixes(self) -> Iterator[Changes]:
        """Also try smaller eccentricities, then thinner discs, if enlarging alone does not help."""
        yield from super()._candidate_fixes()
        freed = self._freed()
        for share in _ECCENTRICITY_SHARES:
            yield freed | {"eccentricity": above(share * self.eccentricity)}
        thinner = freed | {"thickness": above(_THICKNESS_SHARE * self.thickness)}
        yield from (thinner | self._enlarged(factor) for factor in _GROWTH[::2])

    def _enlarged(self, factor: float) -> Changes:
        changes = {"pin_circle_diameter": above(self.pin_circle_diameter * factor)}
        if factor < 1:
            changes["pin_diameter"] = above(self.pin_diameter * factor)
            changes["eccentricity"] = above(self.eccentricity * factor)
        return changes


def _estimated_bearings(design: Gearbox) -> Iterator[Finding]:
    """Yield a note for each named bearing that the catalogue lacks."""
    for key in _BEARING_KEYS:
        if (name := getattr(design, key, None)) and (given := design._bearing(key, name)).estimated:
            message = (
                f"The catalogue has no {name} bearing, so its ratings are scaled from a similar "
                f"one: {given.dynamic_rating / 1000:.3g} kN dynamic and "
                f"{given.static_rating / 1000:.3g} kN static. Compare them with its maker's."
            )
            yield warning(design, "ESTIMATED_BEARING", key, message, {key: None}, severity="info")


def _like_bearings(name: str) -> list[str]:
    """Return the bearings of the same kind that are nearest in bore and outside diameter."""
    own = bearing_named(name)

    def unlikeness(other: Bearing) -> float:
        return abs(math.log(other.bore / own.bore)) + abs(math.log(other.diameter / own.diameter))

    others = [each for each in all_bearings().values() if each != own and each.kind == own.kind]
    return [each.name for each in sorted(others, key=unlikeness)[:_LIKE_BEARINGS]]


@lru_cache(maxsize=16)
def actuator_of(design: Gearbox) -> Actuator:
    """Return a working gearbox together with its motor's peak torque."""
    found = read_motor(motor_keys_of(design))
    name = design.motor and completed(design.motor).name
    peak = (found.peak_torque or HOLDING_TORQUES.get(name or "")) if found else None
    return Actuator(design, design._loads(), peak)


@lru_cache(maxsize=16)
def _running_findings(design: Gearbox) -> list[Finding]:
    """Return the findings about heat and the motor.

    They are kept apart from `_findings`, so that no search for another fix has to work them out.
    """
    found = read_motor(motor_keys_of(design))
    return running_findings(
        design, cast(ActuatorOf, actuator_of), bool(found and found.peak_torque)
    )


def motor_keys_of(design: Gearbox) -> MotorKeys:
    shaft = (getattr(design, key) for key in SHAFT_KEYS)
    return MotorKeys(design.motor, design.through_bore, *shaft)


def choices_of(design: Gearbox) -> HardwareChoices:
    """Return the design's hardware keys as the plain values that the lower layers take."""
    check_materials(process_of(design))
    if design.seals:
        enclosure = getattr(design, "enclosure", "covers")
        check_sealable(process_of(design), enclosure, design._sealed_enclosures)
    motor = read_motor(motor_keys_of(design))
    return HardwareChoices(
        process=process_of(design),
        motor=motor if isinstance(motor, Motor) else None,
        outrunner=motor if isinstance(motor, Outrunner) else None,
        through_bore=design.through_bore,
        input_bearing=design.input_bearing,
        main_bearing=design.main_bearing,
        screw=design.screw,
        flange_screw=design.flange_screw,
        fastening=design.fastening,
        seals=design.seals,
        flange=PatternRequest(
            "flange",
            holes=design.flange_holes,
            circle=design.flange_circle_diameter,
            dowel=design.flange_dowel_diameter,
        ),
        mounting=PatternRequest(
            "mounting",
            holes=design.mounting_holes,
            circle=design.mounting_circle_diameter,
            screw=design.mounting_screw,
            dowel=design.mounting_dowel_diameter,
        ),
    )
