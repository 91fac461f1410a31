"""The parameters of a planet mechanism."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from cadgears.core.fields import AnyCase, Count, Length, Number, Numbers, length, quantity
from cadgears.core.findings import Finding, Unfit, refusal
from cadgears.core.mechanism import Mechanism
from cadgears.core.results import Analysis, Force, PlanePath, Plot, Quantity
from cadgears.design.advice import error, remark
from cadgears.design.base import Design
from cadgears.design.derived import material_of, mechanism_of, process_of, working
from cadgears.design.hooks import Presets
from cadgears.design.leeway import Leeway
from cadgears.design.unused import Unused
from cadgears.families.paths import checks, loads, model, study
from cadgears.families.paths.applications import APPLICATIONS, PATH_KEYS, study_for
from cadgears.families.paths.motion import Arrangement
from cadgears.families.paths.train import ModelSpec, Train, train_for
from cadgears.geometry.numeric import Floats
from cadgears.stages.teeth.roots import RootForm, Roots

ApplicationName = Literal[
    "general",
    "polygon_turning",
    "tape_splicer",
    "feeder",
    "paper_cutter",
    "tines",
    "riveting",
    "disc_milling",
    "wankel_grinding",
    "drafting_table",
]
_OF_THE_MODEL = (
    *("clearance", "hole_allowance", "seat_allowance", "press_allowance", "wall", "chamfer"),
    *("roots", "root_radius", "model_scale", "duty.torque"),
)
_OF_ANY_PART = ("process", "kerf", "cutter_diameter", "mesh_tolerance", "duty.material")


def _angle(description: str, topic: str = "") -> Any:
    return quantity(description, "degrees", None, topic=topic, ge=-360, le=360)


class PlanetMechanism(Design):
    """The path of a point on a planet gear, or one of nine machines that use such a path.

    Each `application` reads only some of the keys, and has its own defaults for them.
    """

    family: ClassVar[str] = "path"
    _example: ClassVar[Mapping[str, Any]] = {
        "carrier_length": 30,
        "arm_length": 28,
        "fixed_teeth": 5,
        "planet_teeth": 2,
        "process": "fdm",
    }
    _presets: ClassVar[Presets] = {name: each.defaults for name, each in APPLICATIONS.items()}

    application: Annotated[ApplicationName, AnyCase] = quantity(
        "The general path, or a preset.", default="general"
    )
    carrier_length: Length | None = length("From the centre to the planet's axis.", None)
    arm_length: Length | None = length(
        "From the planet's axis to the point; the general path has cusps if left out.", None, ge=0
    )
    arm_angle: Number | None = _angle("The arm's direction at angle 0.")
    arrangement: Annotated[Arrangement, AnyCase] | None = quantity(
        "The planet runs outside a fixed sun, inside a fixed ring, as a ring round a sun, or on an "
        "idler or a chain.",
        default=None,
    )
    fixed_teeth: Count | None = quantity(
        "Teeth of the fixed wheel; the path needs only their ratio to the planet's.",
        default=None,
        ge=1,
        le=400,
    )
    planet_teeth: Count | None = quantity("Teeth of the planet.", default=None, ge=1, le=400)
    unevenness: Number | None = quantity(
        "The carrier leads the input by this times the sine of its angle, in radians.",
        default=None,
        gt=-1,
        lt=1,
    )
    carrier_angles: Numbers | None = quantity(
        "Any uneven motion: the carrier's angle at even steps of one input turn, from 0.",
        "degrees",
        None,
        min_length=2,
        max_length=72,
    )
    model: bool | None = quantity(
        "Build the gear train as a working model; if left out, wherever that can be done.",
        default=None,
    )
    model_scale: Number = quantity(
        "The model's size over the path's.", default=1.0, ge=0.01, le=100
    )
    roots: Annotated[RootForm, AnyCase] | None = quantity(
        "The roots of the model's teeth: square if left out, with fillets, or one round arc.",
        default=None,
    )
    root_radius: Length | None = length(
        "Radius of the root fillets; the largest that clears the mates' tips, if left out.", None
    )
    cutters: Count | None = quantity(
        "the number of cutters on the head.", default=None, ge=1, le=12, topic="Polygon turning"
    )
    speed_ratio: Count | None = quantity(
        "turns of the head for one of the bar.", default=None, ge=2, le=12, topic="Polygon turning"
    )
    blank_diameter: Length | None = length(
        "the bar before it is cut.", None, topic="Polygon turning"
    )
    bar_length: Length | None = length(
        "the bar's length along the flats.", None, ge=0.1, topic="Polygon turning"
    )
    slot_width: Length | None = length(
        "a slot across the bar's end; 0 for none.", None, ge=0, topic="Polygon turning"
    )
    flatness_tolerance: Length | None = length(
        "how far out of flat a face may be.", None, ge=0.0001, topic="Polygon turning"
    )
    drum_diameter: Length | None = length("the drum on the planet.", None, topic="Tape splicer")
    station_spacing: Length | None = length("from pick-up to delivery.", None, topic="Feeder")
    wheel_major_axis: Length | None = length(
        "the elliptic wheels' whole length.", None, topic="Tines"
    )
    wheel_minor_axis: Length | None = length(
        "the elliptic wheels' whole width.", None, topic="Tines"
    )
    wheel_angle: Number | None = _angle("the planet's major axis at angle 0.", topic="Tines")
    die_length: Length | None = length(
        "from the rosette down to the rivet.", None, topic="Riveting"
    )
    pins: Count | None = quantity(
        "the number of ring pins.", default=None, ge=3, le=400, topic="Disc milling"
    )
    pin_circle_diameter: Length | None = length(
        "the circle through the pins' centres.", None, ge=1, topic="Disc milling"
    )
    pin_diameter: Length | None = length("each pin.", None, topic="Disc milling")
    eccentricity: Length | None = length(
        "the eccentricity of the drive or engine.", None, topic="Disc milling, Wankel grinding"
    )
    tool_diameter: Length | None = length(
        "the tool; if left out, the size that is guided exactly.",
        None,
        topic="Disc milling, Wankel grinding",
    )
    generating_radius: Length | None = length(
        "from the rotor's centre to the centre of an apex's tip arc.",
        None,
        ge=1,
        topic="Wankel grinding",
    )
    parallel_shift: Length | None = length(
        "how far the bore lies outside the trochoid.", None, ge=0, topic="Wankel grinding"
    )
    board_front: Length | None = length(
        "from pivot to front edge.", None, ge=0, topic="Drafting table"
    )
    board_back: Length | None = length(
        "from pivot to back edge.", None, ge=0, topic="Drafting table"
    )
    least_angle: Number | None = _angle("the arm at its lowest.", topic="Drafting table")
    greatest_angle: Number | None = _angle("the arm at its highest.", topic="Drafting table")

    @property
    def ratio(self) -> float:
        """Turns of the carrier for one of the planet; infinite if the planet does not turn."""
        try:
            spin = self._study().planet.spin
        except Unfit:
            return math.nan
        return float(1 / spin) if spin else math.inf

    def trace(self, angles: ArrayLike) -> dict[str, Floats]:
        """Return the state at input `angles` in degrees, as arrays of the same shape.

        The keys are `angle`, `carrier_angle` and `planet_angle` in degrees, `x` and `y` in mm,
        `speed` and `acceleration` per radian of the input, and `curvature`, which is NaN at a stop.
        """
        try:
            radians = np.radians(np.asarray(angles, dtype=float))
        except (TypeError, ValueError):
            radians = np.array(math.nan)
        if not np.isfinite(radians).all():
            message = "These are not all finite numbers."
            raise refusal("BAD_VALUE", "angles", angles, message, "Give them in degrees.")
        working(self)
        return self._study().planet.sampled(radians)

    def _given(self) -> dict[str, Any]:
        return {key: value for key in PATH_KEYS if (value := getattr(self, key)) is not None}

    def _study(self) -> study.PathStudy:
        """Return what the application works out, or raise `Unfit`."""
        return study_for(self.application, tuple(self._given().items()))

    def _model_spec(self) -> ModelSpec:
        return ModelSpec(
            planet=self._study().planet,
            process=replace(process_of(self), chamfer=self.chamfer or 0.0),
            scale=self.model_scale,
            teeth_given=bool(self.fixed_teeth and self.planet_teeth),
            roots=Roots.from_keys(self.roots, self.root_radius),
        )

    def _train(self) -> Train:
        """Return the working model's sizes, or raise `Unfit`."""
        return train_for(self._model_spec())

    def _built_train(self) -> Train | None:
        """Return the working model's sizes, if it is wanted and can be made."""
        try:
            return None if self.model is False else self._train()
        except Unfit:
            return None

    def _unused_keys(self) -> Iterator[Unused]:
        yield from super()._unused_keys()
        used = APPLICATIONS[self.application].defaults
        others = [key for key in PATH_KEYS if key not in used]
        yield Unused(others, f"This application takes only {', '.join(used)}")
        yield Unused(["duty.friction"], "The model is rated without friction")
        found = self._study()
        if self.model is False or found.planet.arrangement == "chain":
            yield Unused(_OF_THE_MODEL, "There is no working model")
            if not found.product:
                yield Unused(_OF_ANY_PART, "There are no parts")
        yield Unused(["press_allowance"], "The model is bonded, and its holes take seat_allowance")
        if self.roots not in (None, "filleted"):
            yield Unused(["root_radius"], "The roots are not filleted")

    def _leeway(self) -> Leeway:
        """Return what a fix may change.

        Every size defines the path that was asked for, so the search never guesses at one. A size
        changes only where the fault itself suggests a value.
        """
        usual = super()._leeway()
        return replace(usual, defaults={**usual.defaults, **self._presets[self.application]})

    def _findings(self) -> Iterable[Finding]:
        given = self._given()
        try:
            found = self._study()
        except Unfit as unfit:
            left_out = [*({key: None} for key in given), dict.fromkeys(given)]
            yield error(self, unfit, PlanetMechanism._study, left_out.copy)
            return
        for each in found.warnings:
            changes = each.remedies[0]
            yield remark(self, "warning", each.code, each.field, each.limit, each.message, changes)
        if self.model is not False:
            spec, required = self._model_spec(), bool(self.model)
            yield from checks.model_findings(self, spec, PlanetMechanism._train, required)

    def _figures(self) -> dict[str, Quantity]:
        try:
            found = study.figures(self._study())
        except Unfit:
            return {}
        if train := self._built_train():
            found["model_module"] = Quantity(train.fixed.module, "mm")
            found["model_fixed_teeth"] = Quantity(train.fixed.count)
            found["model_planet_teeth"] = Quantity(train.moving.count)
        return found

    def _mechanism(self) -> Mechanism:
        return model.mechanism(self._built_train(), self._study(), process_of(self))

    def _analysis(self) -> Analysis:
        found, train = study.analysis(self._study(), self.duty.speed), self._built_train()
        if not (train and self.duty.torque):
            return found
        loaded = loads.figures(train, material_of(self), self.duty.torque)
        return replace(found, figures={**found.figures, **loaded})

    def _plots(self) -> Iterable[Plot]:
        return study.plots(self._study(), APPLICATIONS[self.application].title)

    def _paths(self) -> Iterable[PlanePath]:
        found = self._study()
        path = PlanePath("path", f"The path of the {found.point}", found.planet.segments())
        return path, *found.paths

    def _forces(self, angle: float) -> Iterable[Force]:
        torque, train = self.duty.torque, self._built_train()
        if not (train and torque):
            return ()
        return loads.forces(train, mechanism_of(self), material_of(self), torque, angle)
