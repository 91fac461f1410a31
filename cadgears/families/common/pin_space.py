"""How `size` proportions a pin gearbox, and picks its bearings and screws."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property

from cadgears.catalog.bearings import (
    Bearing,
    all_bearings,
    bearing_named,
    bearings,
    moment_bearings,
)
from cadgears.catalog.fasteners import dowel_diameters, screw_sizes
from cadgears.catalog.materials import material
from cadgears.core.findings import below
from cadgears.families.common.space import Space, Wanted
from cadgears.families.common.trials import Sketch, Trial
from cadgears.families.common.upgrades import stronger_support
from cadgears.geometry.pingear import PinGear
from cadgears.hardware.material_checks import LIGHT_METAL
from cadgears.stages.pin.meshing import with_clearance
from cadgears.stages.pin.stage import EccentricShaft

CIRCLE = "pin_circle_diameter"
MESH = ("lobes", "pins", "pin_wheel", "ring_pin")
"""The places that thicker discs and a wider pin circle relieve."""
CAMS = ("cam_1", "cam_2", "cam_3")
SHAFT = ("eccentric_shaft", *CAMS)
_PROPORTIONS = ("shortening", "pin_share")
"""What a sketch has in place of the eccentricity and the pins' diameter."""
_SHORTENINGS = (0.4, 0.5, 0.62, 0.75, 0.85)
"""Deep lobes ease the bearings; shallow ones ease the flanks and leave more room."""
_PIN_SHARES = (0.5, 0.7, 1.0)
"""Of the stoutest pin that the lobes allow. A slimmer one leaves more room in the disc."""
_MOST_THROW = 0.06
"""Of the pin circle, with a shortening of 1; few pins would leave a disc no middle."""
_THINNEST, _THICKEST = 0.05, 0.33
"""Of the pin circle. Thinner discs warp, and thicker ones do not bear evenly across."""
_LARGEST_CIRCLE = 700.0
_RIM = 1.17
"""About how much wider a housing is than its pin circle."""
_NARROW_CAGES = ("K16x20x8", "K18x22x8", "K20x24x8", "K25x29x8")
"""Cages 8 mm wide. No maker's table of them was at hand, so their ratings are estimated and
`check` says so. They are tried only where length matters."""
COST_OF_PIN = 0.015
"""Each output pin beyond six counts as this much more volume."""
COST_OF_CIRCLE = 0.15
"""Likewise for output pins on another circle than the layout would choose."""
_COST_OF_ROLLERS = 0.25
"""Likewise for a ring of rollers; those on the output pins, or a third disc, count half."""
_SLIMMEST_SCREW = 1 / 30
"""Of the housing's diameter."""
_USUAL_SHAFT = 0.13
"""Of the pin circle."""


class PinSpace(Space):
    """The pin gearboxes that `size` may try.

    A sketch has the pin circle, the thickness, `_PROPORTIONS`, and any other key.
    """

    @abstractmethod
    def meshes(self, sketch: Sketch) -> Sequence[PinGear]:
        """Return its meshes, with any pins and throw."""

    @abstractmethod
    def crank(self, trial: Trial) -> EccentricShaft: ...

    @cached_property
    def metal(self) -> bool:
        return material(self.process.material).metal

    @cached_property
    def catalogue(self) -> list[Bearing]:
        """The bearings that a shaft may have; bores of 7 and 9 mm are hard to find."""
        short = self.enclosure != "covers"
        pool = (all_bearings() if short else bearings()).values()
        return [b for b in pool if not b.takes_moments and b.bore not in (7, 9)]

    def starts(self, diameter: float) -> Iterator[Sketch]:
        circle = on_grid(diameter / _RIM)
        usual = Sketch().but(
            pin_circle_diameter=circle, thickness=self.thickness(circle, 0.08 * circle), pin_share=1
        )
        for shortening in (0.75, 0.5) if self.metal else (0.62, 0.4):
            for style in ("integral", "dowel"):
                yield usual.but(shortening=shortening, pin_style=style)

    def thicknesses(self, circle: float) -> tuple[float, float, float]:
        """Return the step in a disc's thickness, and the least and the most that is sensible."""
        step = self.process.sheet or (0.5 if circle < 100 else 1.0)
        least = max(_THINNEST * circle, 3.0 if self.metal else 4.0)
        return step, step * max(round(least / step), 1), _THICKEST * circle

    def thickness(self, circle: float, wanted: float, most: float = math.inf) -> float:
        """Return the least that is sensible and no less than `wanted`, but keep to the `most`."""
        step, least, thickest = self.thicknesses(circle)
        steps = min(math.ceil(min(wanted, thickest) / step - 1e-9), min(most, thickest) // step)
        return max(step * steps, least)

    def throw(self, sketch: Sketch, circle: float) -> float:
        gear = self.meshes(sketch)[0]
        deepest = gear.difference / (2 * gear.pins)
        return max(float(f"{sketch['shortening'] * circle * min(deepest, _MOST_THROW):.2g}"), 0.01)

    def pin(self, sketch: Sketch, throw: float) -> float:
        """Return the pins' diameter, or 0 if none fits."""
        process, style = self.process, sketch["pin_style"]
        pin: float = sketch[CIRCLE] / 6.5
        for mesh in self.meshes(sketch):
            plain = PinGear(mesh.pins, mesh.radius, 0.5, throw, mesh.side, mesh.difference)
            gear = with_clearance(plain, process.clearance, "equidistant")
            if gear.generator.shortening > 0.9:
                return 0.0
            apart = 2 * gear.touching_pin_radius
            pin = min(pin, gear.undercutting_pin_radius * (1.25 if self.metal else 1.5))
            if style == "integral":
                pin = min(pin, 0.86 * apart, apart - 1.1 * process.cutter)
            else:
                pin = min(pin, 0.72 * apart, apart - process.thin_wall - process.seat_allowance)
        pin *= sketch["pin_share"]
        if style == "dowel":
            return max((size for size in dowel_diameters() if size <= pin), default=0.0)
        if style == "roller":
            return float(math.floor(pin))
        return math.floor(2 * pin) / 2 if pin > 4 else math.floor(10 * below(max(pin, 0.01))) / 10

    def keys(self, sketch: Sketch) -> dict[str, object] | None:
        throw = self.throw(sketch, sketch[CIRCLE])
        if sketch[CIRCLE] > _LARGEST_CIRCLE or (pin := self.pin(sketch, throw)) <= 0.2:
            return None
        own = {key: value for key, value in sketch.values.items() if key not in _PROPORTIONS}
        return own | {"eccentricity": throw, "pin_diameter": pin}

    def resized(self, trial: Trial, factor: float, wanted: Wanted) -> Iterator[Sketch]:
        """A housing's rim hardly grows with the pin circle, so that takes up the whole change."""
        old = circle = trial.sketch[CIRCLE]
        if factor != 1:
            circle = on_grid(max(old + (factor - 1) * trial.diameter, factor * old / _RIM))
            if circle == old:
                circle = on_grid(old + (1 if old >= 100 else 0.5) * (1 if factor > 1 else -1))
        return self.fitted(trial, self.on_circle(trial, circle), wanted)

    def on_circle(self, trial: Trial, circle: float) -> Sketch:
        """On a very different pin circle, the layout chooses the structure's parts anew."""
        sketch = trial.sketch.but(pin_circle_diameter=circle)
        near = 0.9 < circle / trial.sketch[CIRCLE] < 1.1
        return sketch if near else sketch.but(main_bearing=None, screw=None, flange_screw=None)

    def rolls(self, trial: Trial) -> bool:
        """Whether to try rollers. They cut the losses, but bear less than steel pins."""
        return bool(trial.request.torque) and (not self.metal or trial.heat)

    def cam_choices(self, least_bore: float, widest: float, wanted: Wanted) -> list[Bearing]:
        hard, flat = self.process.hardens, self.enclosure == "flat"
        narrow = map(bearing_named, _NARROW_CAGES if flat and wanted.short else ())
        return [
            bearing
            for bearing in (*self.catalogue, *narrow)
            if (hard or not bearing.needle)
            and bearing.bore >= least_bore
            and bearing.diameter <= widest
        ]

    def shaft_choices(self, trial: Trial, circle: float, need: float) -> list[Bearing]:
        """Return the input bearings for a sensible shaft, with `need` times the trial's load."""
        now, request = self.crank(trial).shaft_bearing, self.request
        least = max(request.through_bore + 3, 0 if self.metal else 6)
        least = max(least, min(now.bore, 10.0)) if request.motor else least
        stout = now.bore * min(need / trial.least("eccentric_shaft"), 3.0) ** (1 / 3)
        usual = max(_USUAL_SHAFT * circle, least, stout)
        balls = (bearing for bearing in self.catalogue if bearing.kind == "ball")
        return [b for b in balls if max(least, 0.6 * usual) <= b.bore <= max(2 * usual, least + 10)]

    def input_bearings(
        self, trial: Trial, sketch: Sketch, need: float, widest: float
    ) -> list[Bearing]:
        """Return those of `shaft_choices` that fit: the strong enough first, and then the slim."""

        def rank(bearing: Bearing) -> tuple[float, float, float]:
            lack = max(need / trial.margin_with("input_bearing", bearing), 1.0)
            return lack, max(bearing.width, 4.0), bearing.diameter

        choices = self.shaft_choices(trial, sketch[CIRCLE], need)
        return sorted((bearing for bearing in choices if bearing.diameter <= widest), key=rank)

    def repairs(self, trial: Trial, wanted: Wanted) -> Iterator[Sketch]:
        yield from stronger_support(trial, wanted)

    def variations(self, trial: Trial) -> Iterator[Sketch]:
        sketch = trial.sketch
        for key, steps in zip(_PROPORTIONS, (_SHORTENINGS, _PIN_SHARES), strict=True):
            at = steps.index(sketch[key])
            near = (steps[k] for k in (at + 1, at - 1) if 0 <= k < len(steps))
            yield from (sketch.but(**{key: value}) for value in near)
        for style in ("integral", "dowel", *["roller"] * self.rolls(trial)):
            if style != sketch["pin_style"]:
                yield sketch.but(pin_style=style, pin_share=1)

    def slimmed(self, trial: Trial, lengthwise: bool) -> Iterator[Sketch]:
        """A slimmer main bearing that still carries its load, or smaller screws round it."""
        assert trial.steady.support
        frame = trial.steady.support.structure
        now = frame.bearing
        pool = moment_bearings() if now.takes_moments else self.catalogue
        able = [
            bearing
            for bearing in pool
            if not bearing.needle
            and 0.7 * now.bore <= bearing.bore
            and (bearing.width < now.width if lengthwise else bearing.diameter < now.diameter)
            and bearing.width <= now.width
            and bearing.diameter <= 1.1 * now.diameter
            and trial.margin_with("main_bearing", bearing) >= min(trial.margin, 1.0)
        ]
        able.sort(key=lambda bearing: (-bearing.bore, -bearing.width))
        yield from (trial.sketch.but(main_bearing=bearing.name) for bearing in able[:2])
        screw = frame.housing.thread.size.diameter
        least = max(3.0, _SLIMMEST_SCREW * trial.diameter)
        smaller = [name for name, size in screw_sizes().items() if least <= size.diameter < screw]
        if smaller and not lengthwise:
            yield trial.sketch.but(screw=smaller[-1])

    def effort(self, sketch: Sketch) -> float:
        rollers = (sketch["pin_style"] == "roller") + (sketch["output_pin_style"] == "roller") / 2
        more_pins = max((sketch["output_pins"] or 0) - 6, 0)
        parts = _COST_OF_ROLLERS * (rollers + bool(sketch["discs"]) / 2) + COST_OF_PIN * more_pins
        parts += COST_OF_CIRCLE * bool(sketch["output_circle_diameter"])
        return float(super().effort(sketch) + parts)

    def prints_shaft(self, sketch: Sketch) -> bool:
        return self.process.printed and not self.metal and not sketch["materials.shaft"]

    def has_resorted(self, trial: Trial) -> bool:
        return bool(trial.sketch["materials.shaft"])

    def last_resorts(self, trial: Trial) -> Iterator[Sketch]:
        """A turned shaft in a printed drive, unless the request names the material."""
        weak = trial.least(*SHAFT) < 1.5 * trial.margin
        if weak and self.prints_shaft(trial.sketch) and not self.request.material:
            yield trial.sketch.but(**{"materials.shaft": LIGHT_METAL}, input_bearing=None)


def on_grid(circle: float) -> float:
    """Round a pin circle down to half a millimetre, or a large one to a whole."""
    step = 0.5 if circle < 100 else 1.0
    return max(step * math.floor(circle / step + 1e-9), 10.0)
