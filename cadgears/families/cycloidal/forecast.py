"""Which output pins and bearings a cycloidal drive should have, forecast from one that was tried.

These parts compete for a disc's middle and for the drive's length, so they are chosen together.
Every combination gets margins and a size, scaled from the trial's by the usual laws of contact and
bending. That only steers the search: each drive that is chosen is then laid out and rated.
"""

import math
import operator
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, cast

import numpy as np

from cadgears.catalog.bearings import Bearing, bearing_named
from cadgears.catalog.fasteners import dowel_diameters
from cadgears.enclosures.common.front_bore import PILOT_DEPTH
from cadgears.enclosures.common.joinery import PROUD, SHIM, Joinery, sleeve_screws
from cadgears.enclosures.flat.carrier import least_flange, lip_thickness
from cadgears.families.common.pin_space import (
    CAMS,
    CIRCLE,
    COST_OF_CIRCLE,
    COST_OF_PIN,
    MESH,
    PinSpace,
)
from cadgears.families.common.space import Wanted
from cadgears.families.common.trials import Sketch, Trial
from cadgears.geometry.numeric import Floats
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.mechanics.webs import Webs
from cadgears.rating.structure import MAIN
from cadgears.stages.pin.cam_bearings import CamBearing
from cadgears.stages.pin.ring_pins import solid_radius
from cadgears.stages.pin.stage import Stage

_POSTS = ("output_pin", "output_carrier", "output_roller")
_PIN_SHARES = (0.045, 0.16)
"""The slimmest and the stoutest output pins that are tried, as shares of the pin circle."""
_COUNTS = (4, 6, 8, 10, 12)
_GAPS = 8.0
"""mm; about how much longer a pin or a shaft bends than its discs are thick."""
_AXLE = 0.55
"""About a roller's axle, as a share of its diameter."""
_PINS_SHARE = 0.45
"""About how much of a cam's load comes from the output pins; the rest is from the mesh."""
_MOST_OPTIONS = 8
"""About how many bearings are compared for one place."""
_CIRCLE_FOR_SCREW = 36
"""About how many times as wide a pin circle is as its housing's screws."""
_FLANGE = 1.7
"""mm; about how much thicker than its pins a plate's flange is, where they stand in that."""
_WEIGHTS = {"diameter": (3.0, 0.2), "length": (0.3, 3.0)}
"""How much the logarithms of the diameter and the length count, if not as in a volume."""
M3_CIRCLES = (45, 72)
"""mm; pin circles on which a layout would take M2 screws, which are too slight for a joint."""
_TINY = 1e-9

Option = TypeVar("Option")


@dataclass(frozen=True)
class _Axis:
    """One choice among `options`, along its own `axis` of the arrays of all combinations."""

    axis: int
    options: Sequence[Any]

    def of(self, values: Sequence[float]) -> Floats:
        return np.array(values, float).reshape([-1 if k == self.axis else 1 for k in range(5)])

    def __getitem__(self, attribute: str) -> Floats:
        return self.of([getattr(option, attribute) for option in self.options])


def stage_of(trial: Trial) -> Stage:
    return cast(Stage, trial.drive.layout.stage)


@dataclass
class Forecast:
    """For a drive with the mesh of `sketch`, whose ring pins have the diameter `ring_pin`."""

    space: PinSpace
    trial: Trial
    sketch: Sketch
    ring_pin: float
    wanted: Wanted

    def __post_init__(self) -> None:
        assert self.trial.steady.support
        self.stage, self.process = stage_of(self.trial), self.space.process
        self.circle: float = self.sketch[CIRCLE]
        self.scale = self.circle / self.trial.sketch[CIRCLE]
        self.throw = self.space.throw(self.sketch, self.circle)
        self.discs: int = self.sketch["discs"] or 2
        self.main = self.trial.steady.support.structure.bearing
        self.flat = self.space.enclosure == "flat"
        gear = self.stage.gear
        self.solid = solid_radius(self.stage.choices, self.stage.pins) + (
            (self.circle - self.ring_pin) / 2 - self.throw
        )
        self.solid -= gear.radius - gear.pin_radius - gear.eccentricity
        # The housing has a row of screws round its main bearing, and may have to clear its pins.
        was, integral = 2 * gear.radius, self.sketch["pin_style"] == "integral"
        screw = self.trial.steady.support.structure.housing.thread.size.diameter
        by_motor = bool(self.space.request.motor)
        usual = max(math.ceil(self.circle / _CIRCLE_FOR_SCREW), 2 + (self.circle >= M3_CIRCLES[0]))
        self.rim = self._rim(screw if self.sketch["screw"] else max(usual, screw * by_motor))
        self.ring = 1.06 * self.circle if integral else self.circle + self.ring_pin + 0.7 * self.rim
        alike = self.sketch["pin_style"] == self.trial.sketch["pin_style"]
        if alike and self.trial.diameter > self.main.diameter + self._rim(screw) + 0.5:
            self.ring = self.trial.diameter + self.circle - was
        self.need = self.wanted.margin / self.scale

    def _rim(self, screw: float) -> float:
        """Return about how much a row of screws, or printed nuts' pockets, add to a diameter."""
        return 3.4 * screw + (4.8 if self.process.printed else 3.1) - _TINY

    def _mains(self) -> list[Bearing]:
        """Only a flat drive's is chosen here: the slim ones that its pins may nest in."""
        least = min(self.wanted.margin, self.trial.least(MAIN))
        able = [
            bearing
            for bearing in self.space.catalogue
            if bearing.kind == "ball"
            and 0.9 * self.solid <= bearing.bore
            and bearing.diameter + self.rim <= max(1.2 * self.ring, 42)
            and self.scale * self.trial.margin_with(MAIN, bearing) >= least
        ]
        within = [b for b in able if b.diameter + self.rim <= max(self.ring, self.wanted.diameter)]
        merits = {b: (b.bore, -b.width, -max(b.diameter, self.ring - self.rim)) for b in within}
        return _unbeaten(merits)[-_MOST_OPTIONS // 2 :] if self.flat else []

    def _cams(self) -> list[CamBearing]:
        request, trial = self.space.request, self.trial
        # A printed cam has a steel core, and a set screw's nut in its wall.
        core = (
            0.04 * self.circle
            if not self.space.prints_shaft(self.sketch)
            else max(0.07 * self.circle, 5.0)
        )
        core = max(core, request.through_bore, 5.0 if request.motor else 0.0)
        least = core + 2 * (self.throw + min(self.process.wall, 1.7))
        bore, shaft = self.stage.crank.bearing.bore, trial.least(*CAMS)
        merits = {
            (bearing.name, rows): (
                self._enough(trial.margin_with("disc_bearing", bearing, rows)),
                self._enough(shaft * (bearing.bore / bore) ** 2),
                -bearing.diameter,
                -rows * bearing.width,
            )
            for bearing in self.space.cam_choices(least, 2 * self.solid - 15, self.wanted)
            for rows in ((1,) if bearing.needle else (1, 2))
        }
        kept = _unbeaten(merits)[-3 * _MOST_OPTIONS :]
        return [CamBearing(bearing_named(name), rows, self.process) for name, rows in kept]

    def _inputs(self) -> list[Bearing]:
        bore = self.stage.crank.shaft_bearing.bore * self.space.prints_shaft(self.sketch)
        merits = {
            b: (self._enough(self._on_input(b)), -b.diameter, -b.width, min(b.bore, bore))
            for b in self.space.shaft_choices(self.trial, self.circle, self.need)
        }
        return _unbeaten(merits)[-_MOST_OPTIONS:] or [self.stage.crank.shaft_bearing]

    def _on_input(self, bearing: Bearing) -> float:
        """Return the margin of an input bearing, or of the journal in it."""
        stouter = (bearing.bore / self.stage.crank.shaft_bearing.bore) ** 3
        own = self.trial.margin_with("input_bearing", bearing)
        return min(own, stouter * self.trial.least("eccentric_shaft"))

    def _enough(self, margin: float) -> float:
        """Strength well beyond the need is worth nothing."""
        return min(margin, 1.4 * self.need)

    def _web_stress(
        self, throw: float, count: Any, radius: Any, hole: Any, bore: Any = None
    ) -> Any:
        """Return about the stress in a disc's webs for a unit torque; by default the trial's."""
        solid = (
            self.solid if bore is not None else solid_radius(self.stage.choices, self.stage.pins)
        )
        bore = self.stage.crank.bearing.diameter if bore is None else bore
        radius, pins = np.maximum(radius, 1.0), self.stage.gear.pins
        outer, inner, between = (
            np.maximum(web, self.process.wall)
            for web in (
                solid - radius - hole / 2,
                radius - (hole + bore) / 2,
                2 * radius * np.sin(np.pi / count) - hole,
            )
        )
        in_bore = np.hypot(1 / (throw * pins), 4 / np.pi / radius)
        webs = Webs(hole / 2, bore / 2, outer, inner, between, throw)
        return webs.stress(4 / (throw * pins**2), 4 / (count * radius), in_bore)

    def _ends(self, mains: _Axis, input_width: Any) -> Any:
        """Return about the length at both ends of the discs."""
        if not self.flat:
            return input_width
        process = self.process
        mounts = [BearingMount(bearing, process, "preloaded") for bearing in mains.options]
        outer = mains.of([m.width + least_flange(m) + lip_thickness(process, m) for m in mounts])
        inner = input_width + process.thin_wall
        front = np.maximum(outer + PROUD + SHIM, inner + process.gap + PILOT_DEPTH)
        return np.maximum(outer, inner) + front

    def _length_round_discs(self) -> float:
        """Return the trial's length but for its discs and `_ends`, were its pins nested."""
        crank, layout = self.stage.crank, self.trial.drive.layout
        rest = self.trial.length - self.stage.choices.discs * self._pitch_was
        if self.flat:
            plates = layout.carrier.rear, layout.carrier.front
            rest -= sum(plate.seat - least_flange(layout.carrier.main) for plate in plates)
        ends = self._ends(_Axis(4, [self.main]), crank.shaft_bearing.width)
        return float(rest - np.sum(ends))

    @property
    def _pitch_was(self) -> float:
        crank = self.stage.crank
        packed = CamBearing(crank.bearing, crank.rows, self.process).packed_width
        return max(self.stage.choices.thickness, packed)

    def choices(self) -> Iterator[tuple[float, Sketch]]:
        """Yield the best combinations with their costs, each with another bearing in its discs."""
        trial, process, wanted, stage = self.trial, self.process, self.wanted, self.stage
        old, crank, was, scale = stage.output, stage.crank, stage.choices.thickness, self.scale
        least, most = (max(share * self.circle, 3) for share in _PIN_SHARES)
        rollers = self.sketch["output_pin_style"] == "roller"
        pins = _Axis(0, [d for d in dowel_diameters() if least <= d <= most * (1 + rollers / 2)])
        counts, cams = _Axis(1, _COUNTS), _Axis(2, self._cams())
        nesting = self._mains()
        # Pins that do not nest in the main bearing have more room, but make the drive longer.
        loose = [b for b in nesting if b.diameter + self.rim <= self.ring][-1:]
        inputs, mains = _Axis(3, self._inputs()), _Axis(4, [*nesting, *loose] or [self.main])
        nested = mains.of([k < len(nesting) for k in range(len(mains.options))]) > 0
        if not (pins.options and cams.options):
            return
        pin, count = pins.of(pins.options), counts.of(_COUNTS)
        bearings = _Axis(2, [cam.bearing for cam in cams.options])
        axle = pin * (_AXLE if rollers else 1.0)

        # The room in a disc.
        hole = pin + 2 * self.throw + process.hole_allowance
        radius = widest = self.solid - hole / 2 - process.wall
        half = pins.of([_half_width(size) for size in axle.ravel()])
        inside = mains["bore"] / 2 - half - process.backed_wall
        radius = np.where(nested, np.minimum(radius, inside), radius)
        radius = np.floor(4 * radius - 0.2 * ~nested) / 4
        room = 2 * (radius - process.wall) - hole - process.seat_allowance
        fits = (2 * radius * np.sin(np.pi / count) >= hole + process.wall) & (
            bearings["diameter"] <= room
        )
        fits = fits & (inputs["diameter"] <= 2 * (radius - half - process.thin_wall))
        if nesting:
            fits = fits & (inputs["diameter"] <= mains["bore"] - 7 - 2 * process.thin_wall)

        # The discs are as thick as their contacts need, and the length allows.
        more_discs = self.discs / stage.choices.discs
        reach = np.maximum(radius, _TINY) / old.radius
        lever = (count / old.count) ** 0.8 * reach * more_discs
        snug = pin * hole / self.throw / (old.diameter * old.hole / stage.gear.eccentricity)
        webs = trial.least("webs") * self._web_stress(
            stage.gear.eccentricity, old.count, old.radius, old.hole
        )
        webs = webs / self._web_stress(self.throw, count, radius, hole, bearings["diameter"])
        mesh = np.minimum(trial.least(*MESH) * scale**2, webs) * more_discs
        per_mm = np.minimum(mesh, trial.least("holes") * lever * snug) / was
        ends = self._length_round_discs() + self._ends(mains, inputs["width"])
        ends = ends + np.where(bool(nesting) & (radius > inside), 2 * (axle + _FLANGE), 0)
        step, thinnest, thickest = self.space.thicknesses(self.circle)
        longest = np.floor(np.minimum((wanted.length - ends) / self.discs, thickest) / step + _TINY)
        steps = np.minimum(np.ceil(wanted.margin / per_mm / step - _TINY), longest)
        hubbed = self.space.enclosure in ("flat", "cantilever")
        backed = cams.of([0 if hubbed and c.rows == 1 else c.packed_width for c in cams.options])
        thickness = step * np.maximum(np.maximum(steps, thinnest / step), np.ceil(backed / step))
        pitch = np.maximum(thickness, cams["packed_width"])

        eased = more_discs * reach**_PINS_SHARE
        eased = eased * (scale * (self.throw / scale / stage.gear.eccentricity) ** 0.5) ** (
            1 - _PINS_SHARE
        )
        span = (self.discs * pitch + _GAPS) / (stage.choices.discs * self._pitch_was + _GAPS)
        tilt = pitch / self._pitch_was / span
        on_cam = cams.of(
            [trial.margin_with("disc_bearing", c.bearing, c.rows) for c in cams.options]
        )
        on_input = inputs.of([self._on_input(bearing) for bearing in inputs.options])
        stouter = (axle / (old.diameter * (_AXLE if old.roller else 1.0))) ** 2.5
        shaft = trial.least(*CAMS) * (bearings["bore"] / crank.bearing.bore) ** 2
        if self.space.prints_shaft(
            self.sketch
        ):  # a set screw's nut needs a wide cam, on a stout core
            core = np.minimum(inputs["bore"] / crank.shaft_bearing.bore, 1.0)
            shaft = trial.least(*CAMS[1:]) * (bearings["bore"] / crank.bearing.bore) ** 2
            shaft = np.minimum(
                shaft, trial.least(CAMS[0]) * (core * pitch / self._pitch_was) ** 2.5
            )
        margin = np.minimum(
            np.minimum(per_mm * thickness, trial.least(*_POSTS) * lever * stouter / span),
            eased * np.minimum(np.minimum(on_cam, shaft / np.maximum(span, 1)), on_input / tilt),
        )

        length = ends + self.discs * pitch
        diameter = np.maximum(self.ring, (mains["diameter"] + self.rim) * bool(nesting))
        over = np.maximum(length / wanted.length, 1) * np.maximum(diameter / wanted.diameter, 1)
        by_diameter, by_length = _WEIGHTS.get(wanted.goal, (2.0, 1.0))
        cost = (
            1000 * (np.log(over) + (over > 1 + _TINY))
            + 20 * np.maximum(np.log(wanted.margin / margin), 0)
            + by_diameter * np.log(diameter)
            + by_length * np.log(length)
            + self.discs * thickness / length / (2 if wanted.goal == "mass" else 5)
            + COST_OF_CIRCLE * (bool(nesting) & (radius > inside))
            + COST_OF_PIN * np.abs(count - 6)
            - 0.1 * np.log(np.minimum(margin / wanted.margin, 1.15))
            + (bearings["diameter"] + inputs["diameter"] - mains["bore"] / 2) / self.circle / 30
        )
        cost = np.where(fits, cost, np.inf)
        # Left to itself, the layout would neither draw its pins far in nor lengthen the drive.
        unusual = (radius < 0.85 * widest) | (bool(nesting) & (radius > inside))
        circle = np.where(unusual & (not rollers), 2 * radius, 0.0)
        thickness, circle = (np.broadcast_to(each, cost.shape) for each in (thickness, circle))
        for _ in range(2):
            at = tuple(map(int, np.unravel_index(cost.argmin(), cost.shape)))
            if math.isinf(cost[at]):
                return
            yield (
                float(cost[at]),
                self.sketch.but(
                    thickness=float(thickness[at]),
                    output_pin_diameter=pins.options[at[0]],
                    output_pins=_COUNTS[at[1]],
                    output_circle_diameter=float(circle[at]) or None,
                    disc_bearing=bearings.options[at[2]].name,
                    input_bearing=inputs.options[at[3]].name,
                    **({MAIN: mains.options[at[4]].name if nesting else None} if self.flat else {}),
                ),
            )
            cost[:, :, at[2]] = np.inf


def _half_width(axle: float) -> float:
    """Return how far a sleeve, or the head of its screw, reaches beyond the pins' circle."""
    return Joinery("sleeve", axle, "inside", sleeve_screws(axle)).half_width


def _unbeaten(merits: Mapping[Option, tuple[float, ...]]) -> list[Option]:
    """Return those that no other matches in every merit, in the order of their first."""
    kept: list[Option] = []
    for one in sorted(merits, key=merits.__getitem__, reverse=True):
        if not any(all(map(operator.ge, merits[other], merits[one])) for other in kept):
            kept.append(one)
    return kept[::-1]
