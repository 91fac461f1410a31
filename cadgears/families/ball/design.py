"""The parameters of a ball planetary drive."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Annotated, Any, ClassVar, Literal

from cadgears.catalog.balls import metric_balls, stock_ball
from cadgears.core.fields import AnyCase, Count, Length, length, quantity
from cadgears.core.findings import Changes, DesignError, Finding, Unfit, above, errors
from cadgears.core.mechanism import Mechanism
from cadgears.core.precision import Precision
from cadgears.core.results import Analysis, Force, PlanePath, Plot, Quantity
from cadgears.design.derived import material_of, process_of, working
from cadgears.design.leeway import Leeway
from cadgears.design.unused import Unused
from cadgears.families.ball import (
    analysis,
    assembly,
    checks,
    drawings,
    fixes,
    kinematic_error,
    remarks,
    running,
)
from cadgears.families.ball.development import Development
from cadgears.families.ball.layout import BallLayout, lay_out
from cadgears.families.ball.loads import BallLoads
from cadgears.families.ball.motion import Crossings
from cadgears.families.ball.profiles import Track
from cadgears.families.ball.short import lay_out_short
from cadgears.families.ball.sleeves import MIDDLE_WALL, Sleeves
from cadgears.families.common.gearbox import Gearbox, actuator_of, choices_of
from cadgears.families.common.space import Space
from cadgears.rating.loading import Model, lubrication_of
from cadgears.rating.performance import efficiency_plot, with_running
from cadgears.rating.running import Machine
from cadgears.rating.service import in_service
from cadgears.rating.study import Study


class BallDrive(Gearbox):
    """A whole coaxial reducer in which balls follow two sinusoidal cam tracks at once.

    The inner cam is the input, the outer cam is fixed and the slotted shaft is the output.
    """

    family: ClassVar[str] = "ball"
    _example: ClassVar[Mapping[str, Any]] = {
        "ball_circle_diameter": 40,
        "ball_diameter": 8,
        "amplitude": 10,
        "periods": 4,
        "enclosure": "cantilever",
        "process": "fdm",
    }

    ball_circle_diameter: Length = length("Cylinder on which the balls' centres run.")
    ball_diameter: Length = length("Size of the balls.")
    amplitude: Length = length("Half of a ball's stroke along the axis.")
    periods: Count = quantity("Waves in the outer cam's track.", ge=2, le=checks.MOST_PERIODS)
    inner_periods: Count = quantity("Waves in the inner cam's track.", default=1, ge=1, le=20)
    group: Annotated[Literal["opposite", "same"], AnyCase] = quantity(
        "How the tracks slope where the balls sit. Opposite takes periods + inner_periods balls; "
        "same takes their difference.",
        default="opposite",
    )
    layout: Annotated[Literal["face", "caged"], AnyCase] = quantity(
        "Face: a thin outer cam under the balls, inside a grooved sleeve. Caged: a cage between "
        "two grooved cams.",
        default="face",
    )
    enclosure: Annotated[Literal["covers", "cantilever"], AnyCase] = quantity(
        "Short, on one cross-roller or four-point bearing (cantilever); or between two covers, on "
        "two ball bearings.",
        default="covers",
    )
    surface: Annotated[Literal["exact", "developed", "form_cut"], AnyCase] = quantity(
        "The face cam's surface: the balls' exact envelope, the developed profile along radii, "
        "or what a form cutter leaves.",
        default="exact",
    )
    middle_wall: Length | None = length(
        "Wall of the face cam or the cage; 0.3 ball diameters if left out.", None
    )

    @property
    def ratio(self) -> float:
        return sleeves_of(self).crossings.ratio

    def development(self) -> Development:
        """Return the outer cam's profile on the unrolled ball circle, and its form cutter.

        It is made for the ball's radius plus the clearance and any `surface_allowance`.
        """
        if self.surface != "exact" and checks.sound_stages(sleeves_of(self)) < checks.GROOVES_HOLD:
            raise DesignError(errors(self.check()))
        return sleeves_of(self).development

    def _findings(self) -> Iterable[Finding]:
        found = fixes.findings(self, sleeves_of)
        return found if errors(found) else [*found, *super()._findings()]

    def _unused_keys(self) -> Iterator[Unused]:
        yield from super()._unused_keys()
        yield Unused(["press_allowance"], "A ball drive has no dowels")

    def _leeway(self) -> Leeway:
        usual = super()._leeway()
        return replace(
            usual,
            walls=("wall", "middle_wall"),
            stock={**usual.stock, checks.BALL: metric_balls()},
            defaults={**usual.defaults, "middle_wall": sleeves_of(self).middle_wall},
        )

    def _layout(self) -> BallLayout:
        return layout_of(self)

    def _remarks(self) -> Iterable[Finding]:
        return [
            *analysis.duty_findings(self, loads_of, self._scaled),
            *remarks.remarks(self, layout_of),
        ]

    def _enlarged(self, factor: float) -> Changes:
        if factor < 1:
            return self._scaled(factor)
        return {
            key: above(getattr(self, key) * factor) for key in (checks.CIRCLE, checks.AMPLITUDE)
        }

    def _scaled(self, factor: float) -> Changes:
        """Return the changes that keep the proportions, on a stock ball."""
        keys = [checks.CIRCLE, checks.AMPLITUDE, *["middle_wall"] * bool(self.middle_wall)]
        changes = {key: above(getattr(self, key) * factor) for key in keys}
        return changes | {checks.BALL: stock_ball(self.ball_diameter * factor)}

    def _figures(self) -> dict[str, Quantity]:
        return remarks.figures(sleeves_of(self), self._layout() if self._works() else None)

    def _mechanism(self) -> Mechanism:
        return assembly.mechanism(self._layout(), self.mesh_tolerance)

    def _loads(self) -> Model:
        return loads_of(self)

    def _machine(self) -> Machine:
        return running.machine(self, self._layout())

    def _analysis(self) -> Analysis:
        return with_running(analysis.analysis(loads_of(self), _study_of(self)), actuator_of(self))

    def _precision(self, errors: Any, drives: int) -> Precision:
        working(self)
        return kinematic_error.precision(sleeves_of(self), errors)

    def _plots(self) -> Iterable[Plot]:
        yield from drawings.plots(loads_of(self), _study_of(self).duty.torque)
        yield actuator_of(self).study.life_plot()
        yield efficiency_plot(actuator_of(self))

    def _paths(self) -> Iterable[PlanePath]:
        return drawings.paths(sleeves_of(self))

    def _forces(self, angle: float) -> Iterable[Force]:
        return loads_of(self).forces(self.duty.torque, angle) if self.duty.torque else ()

    @classmethod
    def _space(cls) -> type[Space]:
        from cadgears.families.ball.sizing import BallSpace  # so that `check` starts quickly

        return BallSpace


@lru_cache(maxsize=256)
def sleeves_of(drive: BallDrive) -> Sleeves:
    process = process_of(drive)
    outer, inner = (
        Track(drive.ball_circle_diameter / 2, drive.amplitude, periods)
        for periods in (drive.periods, drive.inner_periods)
    )
    friction = drive.duty.friction
    return Sleeves(
        Crossings(outer, inner, opposite=drive.group == "opposite"),
        ball_radius=drive.ball_diameter / 2,
        middle_wall=drive.middle_wall or max(MIDDLE_WALL * drive.ball_diameter, process.thin_wall),
        caged=drive.layout == "caged",
        surface=drive.surface,
        process=process,
        friction=material_of(drive, "discs").friction if friction is None else friction,
    )


@lru_cache(maxsize=256)
def layout_of(drive: BallDrive) -> BallLayout:
    if not checks.works(sleeves := sleeves_of(drive)):
        raise Unfit("NO_WORKING_PARTS", "ball_circle_diameter", None, "The cams cannot work.")
    plan = lay_out_short if drive.enclosure == "cantilever" else lay_out
    return plan(sleeves, choices_of(drive))


@lru_cache(maxsize=64)
def loads_of(drive: BallDrive) -> BallLoads:
    return BallLoads(
        layout_of(drive),
        material_of(drive, "discs"),
        lubrication_of(drive, "carrier"),
        partial(in_service, drive),
    )


@lru_cache(maxsize=4)
def _study_of(drive: BallDrive) -> Study:
    return Study.of(drive, loads_of(drive))
