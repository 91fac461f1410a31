"""How `size` proportions a pin gearbox, and picks its bearings and screws.

The constants are rules of thumb. They only steer the search: each drive is then laid out and rated.
"""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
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
from cadgears.families.common.trials import Proposal, Trial
from cadgears.families.common.upgrades import stronger_support
from cadgears.geometry.pingear import PinGear
from cadgears.hardware.common_sizes import RARE_BORES
from cadgears.hardware.material_checks import LIGHT_METAL
from cadgears.stages.pin.meshing import with_clearance
from cadgears.stages.pin.stage import EccentricShaft

CIRCLE = "pin_circle_diameter"
MESH = ("lobes", "pins", "pin_wheel", "ring_pin")
"""The places whose stress falls with thicker discs and a wider pin circle."""
CAMS = ("cam_1", "cam_2", "cam_3")
SHAFT = ("eccentric_shaft", *CAMS)
_PROPORTIONS = ("shortening", "pin_share")
"""What a proposal has in place of the eccentricity and the pins' diameter."""
_SHORTENINGS = (0.4, 0.5, 0.62, 0.75, 0.85)
"""The shortening factors that are tried. Deep lobes ease the bearings; shallow ones ease the
flanks and leave more room."""
_METAL_STARTS, _PLASTIC_STARTS = (0.75, 0.5), (0.62, 0.4)
"""The shortening factors that the search starts from."""
_PIN_SHARES = (0.5, 0.7, 1.0)
"""The ring pins that are tried, as shares of the thickest that the lobes allow. A thinner pin
leaves more room in the disc."""
_MOST_ECCENTRICITY = 0.06
"""The most eccentricity, over the pin circle, at a shortening of 1. With few pins, more would leave
a disc no middle."""
_THINNEST, _THICKEST = 0.05, 0.33
"""The range of a disc's thickness, as shares of the pin circle's diameter. Thinner discs warp, and
thicker ones do not bear evenly across their width."""
_LARGEST_CIRCLE = 700.0
"""mm; no larger pin circle is tried."""
_RIM = 1.17
"""A housing's approximate diameter, over that of its pin circle."""
_NARROW_CAGES = ("K16x20x8", "K18x22x8", "K20x24x8", "K25x29x8")
"""Needle cages 8 mm wide, tried only where length matters. Their ratings are estimates, not a
maker's figures, and `check` says so."""
COST_OF_PIN = 0.015
"""The penalty for each output pin beyond six, as a share of the drive's volume."""
COST_OF_CIRCLE = 0.15
"""The penalty for overriding the layout's output pin circle, as a share of the volume."""
_COST_OF_ROLLERS = 0.25
"""The penalty for rollers as ring pins, as a share of the volume. Rollers on the output pins, or a
third disc, cost half of it."""
_SLIMMEST_SCREW = 1 / 30
"""The thinnest screw that is tried for a housing, over its diameter."""
_USUAL_SHAFT = 0.13
"""The usual input shaft, over the pin circle."""
USUAL_OUTPUT_PINS = 6
"""The number of output pins that costs nothing extra."""
_FIRST_THICKNESS = 0.08
"""The discs' thickness that the search starts from, over the pin circle."""
_SMALLEST_CIRCLE = 10.0
"""mm; no smaller pin circle is tried."""
_COARSE_FROM = 100
"""mm; from this pin circle on, sizes go in whole millimetres instead of halves."""
_THINNEST_METAL, _THINNEST_PLASTIC = 3.0, 4.0
"""mm; the thinnest discs that are tried."""
_LEAST_ECCENTRICITY = 0.01
"""mm; the smallest eccentricity that is proposed."""
_MOST_SHORTENING = 0.9
"""The largest shortening factor, clearance included; beyond it only very thin pins fit."""
_CIRCLE_OVER_PIN = 6.5
"""No ring pin is thicker than the pin circle over this."""
_METAL_PIN, _PLASTIC_PIN = 1.25, 1.5
"""The thickest pin's diameter, over the radius at which pins would undercut the lobes."""
_INTEGRAL_FILL, _DOWEL_FILL = 0.86, 0.72
"""The thickest pin, over the distance between two pins' centres."""
_GAP_OVER_CUTTER = 1.1
"""The least gap between integral pins, in diameters of the cutter."""
_THINNEST_PIN = 0.2
"""mm; ring pins must be thicker than this."""
_HALF_MM_PINS = 4
"""mm; thicker integral pins go in half millimetres, and thinner ones in tenths."""
_NEAR_CIRCLES = (0.9, 1.1)
"""Within these shares of its pin circle, a drive keeps its main bearing and screws."""
_OVER_THROUGH_BORE = 3
"""mm; the least by which a shaft is thicker than its through bore."""
_LEAST_PLASTIC_SHAFT, _LEAST_MOTOR_SHAFT = 6, 10.0
"""mm; the thinnest shaft in a plastic drive, and the thinnest that takes a motor's."""
_MOST_SHAFT_GAIN = 3.0
"""One step makes a shaft at most this many times as strong."""
_SHAFT_SHARES = (0.6, 2)
"""The thinnest and the thickest shaft that are tried, over the usual one."""
_LEAST_SHAFT_RANGE = 10
"""mm; shafts are always tried to this much over the least."""
_NARROW_BEARING = 4.0
"""mm; a narrower input bearing saves no length."""
_SLIMMER_BORE, _SLIMMER_DIAMETER = 0.7, 1.1
"""The least bore and the most outside of a slimmer main bearing, over the present one's."""
_LEAST_HOUSING_SCREW = 3.0
"""mm; no thinner screw is proposed for a housing."""
_WEAK_SHAFT = 1.5
"""A printed shaft with less than this many times the drive's margin is worth replacing."""


class PinSpace(Space):
    """The pin gearboxes that `size` may try.

    A proposal has the pin circle, the thickness, `_PROPORTIONS`, and any other key.
    """

    @abstractmethod
    def meshes(self, proposal: Proposal) -> Sequence[PinGear]:
        """Return the drive's meshes, as `bare_mesh` gives them."""

    @abstractmethod
    def crank(self, trial: Trial) -> EccentricShaft: ...

    @cached_property
    def metal(self) -> bool:
        return material(self.process.material).metal

    @cached_property
    def catalogue(self) -> list[Bearing]:
        """The bearings that a shaft may have."""
        short = self.enclosure != "covers"
        pool = (all_bearings() if short else bearings()).values()
        return [b for b in pool if not b.takes_moments and b.bore not in RARE_BORES]

    def starts(self, diameter: float) -> Iterator[Proposal]:
        """Yield drives of about this outside diameter, with integral pins and with dowels."""
        circle = on_grid(diameter / _RIM)
        usual = Proposal().but(
            pin_circle_diameter=circle,
            thickness=self.thickness(circle, _FIRST_THICKNESS * circle),
            pin_share=1,
        )
        for shortening in _METAL_STARTS if self.metal else _PLASTIC_STARTS:
            for style in ("integral", "dowel"):
                yield usual.but(shortening=shortening, pin_style=style)

    def thicknesses(self, circle: float) -> tuple[float, float, float]:
        """Return the step in a disc's thickness, and the least and the most that is sensible."""
        step = self.process.sheet or _size_step(circle)
        least = max(_THINNEST * circle, _THINNEST_METAL if self.metal else _THINNEST_PLASTIC)
        return step, step * max(round(least / step), 1), _THICKEST * circle

    def thickness(self, circle: float, wanted: float, most: float = math.inf) -> float:
        """Return a disc thickness: `wanted` rounded up to a step, within the sensible range.

        It is capped at `most`, unless that is under the least sensible thickness.
        """
        step, least, thickest = self.thicknesses(circle)
        steps = min(math.ceil(min(wanted, thickest) / step - 1e-9), min(most, thickest) // step)
        return max(step * steps, least)

    def eccentricity(self, proposal: Proposal, circle: float) -> float:
        """Return the eccentricity for the proposed shortening on this pin circle, to two digits."""
        gear = self.meshes(proposal)[0]
        deepest = gear.difference / (2 * gear.pins)
        exact: float = proposal["shortening"] * circle * min(deepest, _MOST_ECCENTRICITY)
        return max(float(f"{exact:.2g}"), _LEAST_ECCENTRICITY)

    def pin_diameter(self, proposal: Proposal, eccentricity: float) -> float:
        """Return the ring pins' diameter, or 0 if none fits."""
        process, style = self.process, proposal["pin_style"]
        pin: float = proposal[CIRCLE] / _CIRCLE_OVER_PIN
        for mesh in self.meshes(proposal):
            exact = replace(mesh, eccentricity=eccentricity)
            gear = with_clearance(exact, process.clearance, "equidistant")
            if gear.generator.shortening > _MOST_SHORTENING:
                return 0.0
            # The pin must neither undercut the lobes nor crowd its neighbours.
            apart = 2 * gear.touching_pin_radius
            pin = min(
                pin, gear.undercutting_pin_radius * (_METAL_PIN if self.metal else _PLASTIC_PIN)
            )
            if style == "integral":
                pin = min(pin, _INTEGRAL_FILL * apart, apart - _GAP_OVER_CUTTER * process.cutter)
            else:
                pin = min(
                    pin, _DOWEL_FILL * apart, apart - process.thin_wall - process.seat_allowance
                )
        pin *= float(proposal["pin_share"])
        # Round down to a size that can be bought or made.
        if style == "dowel":
            return max((size for size in dowel_diameters() if size <= pin), default=0.0)
        if style == "roller":
            return float(math.floor(pin))
        if pin > _HALF_MM_PINS:
            return math.floor(2 * pin) / 2
        return math.floor(10 * below(pin)) / 10 if pin > 0 else 0.0

    def keys(self, proposal: Proposal) -> dict[str, object] | None:
        eccentricity = self.eccentricity(proposal, proposal[CIRCLE])
        if (
            proposal[CIRCLE] > _LARGEST_CIRCLE
            or (pin := self.pin_diameter(proposal, eccentricity)) <= _THINNEST_PIN
        ):
            return None
        own = {key: value for key, value in proposal.values.items() if key not in _PROPORTIONS}
        return own | {"eccentricity": eccentricity, "pin_diameter": pin}

    def resized(self, trial: Trial, factor: float, wanted: Wanted) -> Iterator[Proposal]:
        """Yield drives whose outside diameter is about `factor` times the trial's.

        The pin circle takes nearly the whole change, since the housing's rim hardly grows.
        """
        old = circle = trial.proposal[CIRCLE]
        if factor != 1:
            circle = on_grid(max(old + (factor - 1) * trial.diameter, factor * old / _RIM))
            if circle == old:
                circle = on_grid(old + _size_step(old) * (1 if factor > 1 else -1))
        return self.fitted(trial, self.on_circle(trial, circle), wanted)

    def on_circle(self, trial: Trial, circle: float) -> Proposal:
        """Return the trial's proposal with another pin circle.

        If that differs much, the main bearing and the screws are left to the layout again.
        """
        proposal = trial.proposal.but(pin_circle_diameter=circle)
        near = _NEAR_CIRCLES[0] < circle / trial.proposal[CIRCLE] < _NEAR_CIRCLES[1]
        return proposal if near else proposal.but(main_bearing=None, screw=None, flange_screw=None)

    def tries_rollers(self, trial: Trial) -> bool:
        """Whether to try rollers. They cut the losses, but bear less than steel pins."""
        return bool(trial.request.torque) and (not self.metal or trial.heat)

    def cam_choices(self, least_bore: float, widest: float, wanted: Wanted) -> list[Bearing]:
        """Return the disc bearings with at least `least_bore` inside, at most `widest` outside."""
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
        present, request = self.crank(trial).shaft_bearing, self.request
        least = max(
            request.through_bore + _OVER_THROUGH_BORE, 0 if self.metal else _LEAST_PLASTIC_SHAFT
        )
        least = max(least, min(present.bore, _LEAST_MOTOR_SHAFT)) if request.motor else least
        # A shaft's strength grows as the cube of its diameter.
        gain = min(need / trial.least("eccentric_shaft"), _MOST_SHAFT_GAIN)
        usual = max(_USUAL_SHAFT * circle, least, present.bore * gain ** (1 / 3))
        thinnest, thickest = (share * usual for share in _SHAFT_SHARES)
        thinnest, thickest = max(thinnest, least), max(thickest, least + _LEAST_SHAFT_RANGE)
        return [b for b in self.catalogue if b.kind == "ball" and thinnest <= b.bore <= thickest]

    def input_bearings(
        self, trial: Trial, proposal: Proposal, need: float, widest: float
    ) -> list[Bearing]:
        """Return the `shaft_choices` up to `widest` outside, ranked by strength, then size."""

        def rank(bearing: Bearing) -> tuple[float, float, float]:
            lack = max(need / trial.margin_with("input_bearing", bearing), 1.0)
            return lack, max(bearing.width, _NARROW_BEARING), bearing.diameter

        choices = self.shaft_choices(trial, proposal[CIRCLE], need)
        return sorted((bearing for bearing in choices if bearing.diameter <= widest), key=rank)

    def repairs(self, trial: Trial, wanted: Wanted) -> Iterator[Proposal]:
        yield from stronger_support(trial, wanted)

    def variations(self, trial: Trial) -> Iterator[Proposal]:
        """Yield the neighbouring proportions, and then the other styles of ring pin."""
        proposal = trial.proposal
        for key, steps in zip(_PROPORTIONS, (_SHORTENINGS, _PIN_SHARES), strict=True):
            at = steps.index(proposal[key])
            near = (steps[k] for k in (at + 1, at - 1) if 0 <= k < len(steps))
            yield from (proposal.but(**{key: value}) for value in near)
        for style in ("integral", "dowel", *["roller"] * self.tries_rollers(trial)):
            if style != proposal["pin_style"]:
                yield proposal.but(pin_style=style, pin_share=1)

    def slimmed(self, trial: Trial, lengthwise: bool) -> Iterator[Proposal]:
        """Yield a slimmer main bearing that still carries its load, or smaller screws round it."""
        assert trial.steady.support
        structure = trial.steady.support.structure
        present = structure.bearing
        pool = moment_bearings() if present.takes_moments else self.catalogue
        able = [
            bearing
            for bearing in pool
            if not bearing.needle
            and _SLIMMER_BORE * present.bore <= bearing.bore
            and (
                bearing.width < present.width if lengthwise else bearing.diameter < present.diameter
            )
            and bearing.width <= present.width
            and bearing.diameter <= _SLIMMER_DIAMETER * present.diameter
            and trial.margin_with("main_bearing", bearing) >= min(trial.margin, 1.0)
        ]
        able.sort(key=lambda bearing: (-bearing.bore, -bearing.width))
        yield from (trial.proposal.but(main_bearing=bearing.name) for bearing in able[:2])
        screw = structure.housing.thread.size.diameter
        least = max(_LEAST_HOUSING_SCREW, _SLIMMEST_SCREW * trial.diameter)
        smaller = [name for name, size in screw_sizes().items() if least <= size.diameter < screw]
        if smaller and not lengthwise:
            yield trial.proposal.but(screw=smaller[-1])

    def effort(self, proposal: Proposal) -> float:
        rollers = (proposal["pin_style"] == "roller") + (
            proposal["output_pin_style"] == "roller"
        ) / 2
        more_pins = max((proposal["output_pins"] or 0) - USUAL_OUTPUT_PINS, 0)
        parts = _COST_OF_ROLLERS * (rollers + bool(proposal["discs"]) / 2) + COST_OF_PIN * more_pins
        parts += COST_OF_CIRCLE * bool(proposal["output_circle_diameter"])
        return float(super().effort(proposal) + parts)

    def prints_shaft(self, proposal: Proposal) -> bool:
        """Whether the proposed drive's eccentric shaft is printed in plastic."""
        return self.process.printed and not self.metal and not proposal["materials.shaft"]

    def has_resorted(self, trial: Trial) -> bool:
        return bool(trial.proposal["materials.shaft"])

    def last_resorts(self, trial: Trial) -> Iterator[Proposal]:
        """Yield a turned shaft for a printed drive, unless the request names the material."""
        weak = trial.least(*SHAFT) < _WEAK_SHAFT * trial.margin
        if weak and self.prints_shaft(trial.proposal) and not self.request.material:
            yield trial.proposal.but(**{"materials.shaft": LIGHT_METAL}, input_bearing=None)


def on_grid(circle: float) -> float:
    """Round a pin circle down to half a millimetre, or a large one to a whole."""
    step = _size_step(circle)
    return max(step * math.floor(circle / step + 1e-9), _SMALLEST_CIRCLE)


def _size_step(circle: float) -> float:
    return 0.5 if circle < _COARSE_FROM else 1.0


def bare_mesh(pins: int, radius: float, side: int = 1, difference: int = 1) -> PinGear:
    """Return a mesh whose pins' radius and eccentricity are still placeholders."""
    return PinGear(
        pins,
        radius,
        pin_radius=0.5,
        eccentricity=_LEAST_ECCENTRICITY,
        side=side,
        difference=difference,
    )
