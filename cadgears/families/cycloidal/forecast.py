"""Predicts the best output pins and bearings for a cycloidal drive, from one that was tried.

These parts compete for a disc's middle and for the drive's length, so they are chosen together.
Every combination gets margins and a size, scaled from the trial's by the usual laws of contact and
bending. That only steers the search: each drive that is chosen is then laid out and rated. So the
constants here are rules of thumb.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from cadgears.families.common.pin_space import (
    CAMS,
    COST_OF_CIRCLE,
    COST_OF_PIN,
    MESH,
    USUAL_OUTPUT_PINS,
)
from cadgears.families.common.trials import Proposal
from cadgears.families.cycloidal.combinations import AXLE_SHARE, Choice, Combinations
from cadgears.families.cycloidal.forecast_basis import TINY, ForecastBasis
from cadgears.geometry.numeric import Floats
from cadgears.mechanics.webs import Webs
from cadgears.rating.structure import MAIN
from cadgears.stages.pin.ring_pins import solid_radius

_POSTS = ("output_pin", "output_carrier", "output_roller")
"""The places that the bending of the output pins loads."""
_SPAN_OVER_DISCS = 8.0
"""mm; about how much longer a pin or a shaft bends than its discs are thick."""
_LOAD_FROM_PINS = 0.45
"""About how much of a cam's load comes from the output pins; the rest is from the mesh."""
_COUNT_EXPONENT = 0.8
"""The torque that output pins carry grows as this power of their number: they share unevenly."""
_SIZE_EXPONENT = 2.5
"""A pin's or a printed cam's strength grows as this power of its size: between the 2 of a
pressure and the 3 of bending."""
_PEAK_OVER_MEAN = 4
"""The largest force on a pin over an even share, where half of them bear as a sine."""

_COST_OF_OVERSIZE = 1000
"""The penalty for breaking a size limit, and again per unit of ln(size / limit). It outweighs all
other costs."""
_COST_OF_WEAKNESS = 20
"""The penalty per unit of ln(wanted margin / margin)."""
_SIZE_WEIGHTS = {"diameter": (3.0, 0.2), "length": (0.3, 3.0)}
"""The weights of ln(diameter) and ln(length) in the cost, for each goal."""
_VOLUME_WEIGHTS = (2.0, 1.0)
"""The weights of ln(diameter) and ln(length) for any other goal, as in a volume."""
_COST_OF_DISCS, _COST_OF_DISCS_MASS = 1 / 5, 1 / 2
"""The weight of the share of the length that discs fill: usually, and where the goal is mass."""
_VALUE_OF_MARGIN, _MOST_VALUED_MARGIN = 0.1, 1.15
"""The reward per unit of ln(margin / wanted margin), and the ratio at which it stops growing."""
_COST_OF_BEARINGS = 1 / 30
"""A small weight that settles ties in favour of small inner bearings and a wide main bearing."""
_DRAWN_IN = 0.85
"""Under this share of their largest radius, the output pins' circle is stated in the proposal,
since the layout would not choose it."""
_FORECASTS = 2
"""How many combinations are offered for one drive."""


class Forecast(NamedTuple):
    """A drive with its output pins, bearings and thickness chosen. The lower `cost` is better."""

    cost: float
    proposal: Proposal


def forecasts(basis: ForecastBasis) -> Iterator[Forecast]:
    """Yield the best combinations, each with another bearing in its discs."""
    parts = Combinations(basis)
    if not (parts.pins.options and parts.cams.options):
        return
    ends, margin_per_mm = parts.length_without_discs(), _disc_margin_per_mm(parts)
    thickness = _thickness(parts, margin_per_mm, ends)
    pitch = np.maximum(thickness, parts.cams["packed_width"])
    margin = np.minimum(margin_per_mm * thickness, _pin_and_shaft_margin(parts, pitch))
    cost = _cost(parts, margin, thickness, length=ends + basis.discs * pitch)
    cost = np.where(parts.fits(), cost, np.inf)

    # Left to itself, the layout would neither draw its pins far in nor lengthen the drive.
    unusual = (parts.radius < _DRAWN_IN * parts.largest_radius) | parts.beside_main
    circle = np.where(unusual & (not parts.rollers), 2 * parts.radius, 0.0)
    thickness, circle = (np.broadcast_to(each, cost.shape) for each in (thickness, circle))
    for _ in range(_FORECASTS):
        best = tuple(map(int, np.unravel_index(cost.argmin(), cost.shape)))
        if math.isinf(cost[best]):
            return
        main = parts.mains.picked(best).name if parts.chooses_main else None
        proposal = basis.proposal.but(
            thickness=float(thickness[best]),
            output_pin_diameter=parts.pins.picked(best),
            output_pins=parts.counts.picked(best),
            output_circle_diameter=float(circle[best]) or None,
            disc_bearing=parts.disc_bearings.picked(best).name,
            input_bearing=parts.inputs.picked(best).name,
            **({MAIN: main} if basis.flat else {}),
        )
        yield Forecast(float(cost[best]), proposal)
        # Rule out this disc bearing for the next forecast.
        np.moveaxis(cost, Choice.DISC_BEARING, 0)[best[Choice.DISC_BEARING]] = np.inf


def _disc_gain(parts: Combinations) -> float:
    """Return the number of discs over the trial's."""
    return parts.basis.discs / parts.basis.stage.choices.discs


def _radius_gain(parts: Combinations) -> Floats:
    """Return the radius of the output pins' circle over the trial's."""
    return np.asarray(np.maximum(parts.radius, TINY) / parts.basis.stage.output.radius)


def _pin_force_gain(parts: Combinations) -> Floats:
    """Return how many times the trial's torque gives the same force in one output hole."""
    more_pins = (parts.count / parts.basis.stage.output.count) ** _COUNT_EXPONENT
    return np.asarray(more_pins * _radius_gain(parts) * _disc_gain(parts))


def _web_stress(
    basis: ForecastBasis,
    *,
    eccentricity: float,
    solid: float,
    count: Any,
    radius: Any,
    hole: Any,
    bore: Any,
) -> Any:
    """Return an estimate of the stress in a disc's webs, per unit torque at unit thickness.

    The disc is `solid` to that radius. It has `count` holes at a `radius`; `hole` and `bore` are
    diameters.
    """
    radius, pins = np.maximum(radius, 1.0), basis.stage.gear.pins
    outer, inner, between = (
        np.maximum(web, basis.process.wall)
        for web in (
            solid - radius - hole / 2,
            radius - (hole + bore) / 2,
            2 * radius * np.sin(np.pi / count) - hole,
        )
    )
    return Webs(hole / 2, bore / 2, outer, inner, between, eccentricity).stress(
        on_lobe=_PEAK_OVER_MEAN / (eccentricity * pins**2),
        in_hole=_PEAK_OVER_MEAN / (count * radius),
        in_bore=np.hypot(1 / (eccentricity * pins), _PEAK_OVER_MEAN / np.pi / radius),
    )


def _disc_margin_per_mm(parts: Combinations) -> Floats:
    """Return the least margin of a disc's lobes, webs and holes, for each mm of its thickness."""
    basis = parts.basis
    trial, stage, tried = basis.trial, basis.stage, basis.stage.output
    tried_stress = _web_stress(
        basis,
        eccentricity=stage.gear.eccentricity,
        solid=solid_radius(stage.choices, stage.pins),
        count=tried.count,
        radius=tried.radius,
        hole=tried.hole,
        bore=stage.crank.bearing.diameter,
    )
    stress = _web_stress(
        basis,
        eccentricity=basis.eccentricity,
        solid=basis.solid_radius,
        count=parts.count,
        radius=parts.radius,
        hole=parts.hole,
        bore=parts.disc_bearings["diameter"],
    )
    webs = trial.least("webs") * tried_stress / stress
    mesh = np.minimum(trial.least(*MESH) * basis.scale**2, webs) * _disc_gain(parts)
    # A line contact carries in proportion to the effective radius of the pin in its hole.
    tried_contact = tried.diameter * tried.hole / stage.gear.eccentricity
    contact_gain = parts.pin * parts.hole / basis.eccentricity / tried_contact
    holes = trial.least("holes") * _pin_force_gain(parts) * contact_gain
    return np.asarray(np.minimum(mesh, holes) / stage.choices.thickness)


def _thickness(parts: Combinations, margin_per_mm: Floats, ends: Floats) -> Floats:
    """Return the discs' thickness: what their contacts need, as far as the length allows."""
    basis, wanted = parts.basis, parts.basis.wanted
    step, thinnest, thickest = basis.space.thicknesses(basis.circle)
    most_steps = np.floor(np.minimum((wanted.length - ends) / basis.discs, thickest) / step + TINY)
    steps = np.minimum(np.ceil(wanted.margin / margin_per_mm / step - TINY), most_steps)
    # A disc is as thick as its bearings, unless a hub holds a single one.
    has_hub = basis.space.enclosure in ("flat", "cantilever")
    for_bearings = parts.cams.of(
        [0 if has_hub and cam.rows == 1 else cam.packed_width for cam in parts.cams.options]
    )
    steps = np.maximum(np.maximum(steps, thinnest / step), np.ceil(for_bearings / step))
    return np.asarray(step * steps)


def _pin_and_shaft_margin(parts: Combinations, pitch: Floats) -> Floats:
    """Return the least margin of the output pins, the shaft and its bearings.

    Each disc takes the length `pitch`.
    """
    basis = parts.basis
    trial, stage, tried, scale = basis.trial, basis.stage, basis.stage.output, basis.scale
    tried_span = stage.choices.discs * parts.tried_pitch + _SPAN_OVER_DISCS
    span_gain = (basis.discs * pitch + _SPAN_OVER_DISCS) / tried_span
    tried_axle = tried.diameter * (AXLE_SHARE if tried.roller else 1.0)
    pin_gain = (parts.axle / tried_axle) ** _SIZE_EXPONENT
    pins = trial.least(*_POSTS) * _pin_force_gain(parts) * pin_gain / span_gain

    # How many times the trial's torque gives the same force on a cam.
    mesh_gain = scale * (basis.eccentricity / scale / stage.gear.eccentricity) ** 0.5
    cam_force_gain = _disc_gain(parts) * _radius_gain(parts) ** _LOAD_FROM_PINS
    cam_force_gain = cam_force_gain * mesh_gain ** (1 - _LOAD_FROM_PINS)
    disc_bearing = parts.cams.of(
        [trial.margin_with("disc_bearing", cam.bearing, cam.rows) for cam in parts.cams.options]
    )
    cams = _cam_margin(parts, pitch) / np.maximum(span_gain, 1)
    # The input bearings take the couple of the cams' forces.
    couple_gain = pitch / parts.tried_pitch / span_gain
    inputs = parts.inputs.of([basis.input_margin(each) for each in parts.inputs.options])
    shaft = np.minimum(np.minimum(disc_bearing, cams), inputs / couple_gain)
    return np.asarray(np.minimum(pins, cam_force_gain * shaft))


def _cam_margin(parts: Combinations, pitch: Floats) -> Floats:
    """Return the least margin of the cams, under the trial's forces."""
    trial, crank = parts.basis.trial, parts.basis.stage.crank
    section_gain = (parts.disc_bearings["bore"] / crank.bearing.bore) ** 2
    if not parts.basis.space.prints_shaft(parts.basis.proposal):
        return np.asarray(trial.least(*CAMS) * section_gain)
    # The first printed cam holds a set screw's nut, and so needs width and a thick core.
    core_gain = np.minimum(parts.inputs["bore"] / crank.shaft_bearing.bore, 1.0)
    first = trial.least(CAMS[0]) * (core_gain * pitch / parts.tried_pitch) ** _SIZE_EXPONENT
    return np.asarray(np.minimum(trial.least(*CAMS[1:]) * section_gain, first))


def _cost(parts: Combinations, margin: Floats, thickness: Floats, length: Floats) -> Floats:
    """Return the cost to minimise: oversize counts most, then weakness, then the goal."""
    basis, wanted, diameter = parts.basis, parts.basis.wanted, parts.diameter()
    oversize = np.maximum(length / wanted.length, 1) * np.maximum(diameter / wanted.diameter, 1)
    diameter_weight, length_weight = _SIZE_WEIGHTS.get(wanted.goal, _VOLUME_WEIGHTS)
    cost_of_discs = _COST_OF_DISCS_MASS if wanted.goal == "mass" else _COST_OF_DISCS
    bearings = parts.disc_bearings["diameter"] + parts.inputs["diameter"] - parts.mains["bore"] / 2
    return np.asarray(
        _COST_OF_OVERSIZE * (np.log(oversize) + (oversize > 1 + TINY))
        + _COST_OF_WEAKNESS * np.maximum(np.log(wanted.margin / margin), 0)
        + diameter_weight * np.log(diameter)
        + length_weight * np.log(length)
        + cost_of_discs * basis.discs * thickness / length
        + COST_OF_CIRCLE * parts.beside_main
        + COST_OF_PIN * np.abs(parts.count - USUAL_OUTPUT_PINS)
        - _VALUE_OF_MARGIN * np.log(np.minimum(margin / wanted.margin, _MOST_VALUED_MARGIN))
        + _COST_OF_BEARINGS * bearings / basis.circle
    )
