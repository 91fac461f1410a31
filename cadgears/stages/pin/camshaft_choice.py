"""Which cam bearings, input bearings and steel cores to try in a short drive, and in what order."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from cadgears.catalog.bearings import all_bearings
from cadgears.catalog.materials import material
from cadgears.core.findings import Unfit
from cadgears.hardware.bearing_mounts import INPUT, BearingMount
from cadgears.stages.pin.cam_bearings import CamBearing, cam_bearings
from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.camshaft_plan import finished_shaft, weight_hub
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.counterweights import cam_mass, counterweight
from cadgears.stages.pin.input_options import input_options
from cadgears.stages.pin.output_pins import OutputPins
from cadgears.stages.pin.rims import PinSide
from cadgears.stages.pin.ring_pins import orbiting_mass

_COST_OF_SPLIT = 0.5
"""The cost of a metal shaft in several pieces. Costs rank the shafts that fit. They are natural
logarithms of a loss in a disc bearing's rating, and all are a judgement."""
_COST_OF_OVERHANG = 0.3
"""The cost of a printed shaft in one piece, whose cams overhang each other."""
_COST_OF_LENGTH = 0.4
"""The cost of each mm, or part of one, by which an input bearing makes a plate thicker."""
_CAMS_COMPARED = 5
"""How many of the best disc bearings that fit are compared, each with its input bearings."""
_LIKELY_FACES = (12.0, 25.0)
"""mm below the discs; where a motor's face is likely to lie, in a thin and in a thick enclosure."""
_INPUTS_FOR_EACH_CAM = 2
"""How many input bearings are kept for each disc bearing, where there is a choice of those."""
_SLIM_INPUTS_TRIED = 12
"""How many of the slimmest input bearings are tried, to say in a finding what bore a cam needs."""
_HUGE_UNBALANCE = 1e9
"""g mm; an unbalance so large that a trial shaft gets the thickest possible counterweights."""
_THIN_DISCS_WEIGHT = 2.0
"""mm; a counterweight may be as thick as its disc, or this thick if the disc is thinner. A
judgement."""


class _RankedInput(NamedTuple):
    """An input bearing's cost, and its index in `ShaftChooser.inputs`."""

    cost: float
    position: int


class _Candidate(NamedTuple):
    """A disc bearing and an input bearing that make a buildable shaft, with their total cost.

    `position` is the input bearing's index in `ShaftChooser.inputs`.
    """

    cost: float
    cam: CamBearing
    position: int


class ShaftChooser:
    """The search for a short drive's shaft: its disc bearing, input bearing and any steel core.

    It remembers which shafts can be built, since a search asks about the same ones many times.
    """

    def __init__(self, choices: StageChoices, far_motor: bool = False) -> None:
        """With a `far_motor`, the motor's own shaft is taken to end short of the cams."""
        self.far_motor = far_motor
        self.choices, self.process = choices, choices.process
        self.cams = cam_bearings(choices.disc_bearing, self.process, choices.thickness)
        self.inputs = input_options(choices)
        self._cost_by_sizes: dict[tuple[float, float, float, float], float | None] = {}
        self._cost_by_input: dict[tuple[float, float], dict[int, float | None]] = {}
        """The same costs by a cam's bore and width, and then by the input's position: quicker."""
        hole = min(option.core or _axial_hole(choices) for option in self.inputs)
        self._slimmest_cam = hole + 2 * (choices.gear.eccentricity + self.process.backed_wall)

    def best(self, room: float, widest: float, plate: float, most: int) -> list[Camshaft]:
        """Return up to `most` shafts, the best first, or raise `Unfit`.

        A disc's bearing may have an outside diameter of up to `room`, and an input bearing of up to
        `widest`. An input bearing that does not fit in the thickness `plate` is ranked lower.
        """
        ranked = self._ranked_inputs(widest, plate)
        cams = (
            cam
            for cam in self.cams
            if cam.bearing.diameter <= room + 1e-9 and cam.bore >= self._slimmest_cam
        )
        each = most if len(self.cams) == 1 else _INPUTS_FOR_EACH_CAM
        by_cam = filter(None, (self._candidates(cam, ranked, each) for cam in cams))
        compared = chain.from_iterable(islice(by_cam, _CAMS_COMPARED))
        candidates = sorted(compared, key=lambda candidate: candidate.cost)
        if not candidates:
            limit = self._least_cam_bore([option.position for option in ranked])
            message = f"The cams need a bore of {limit:g} mm."
            raise Unfit("NO_BEARING_FITS", "disc_bearing", limit, message)
        return [self._shaft(cam, position) for _, cam, position in candidates[:most]]

    def _ranked_inputs(self, widest: float, plate: float) -> list[_RankedInput]:
        """Return the input bearings that fit, the best first, or raise `Unfit`."""
        floor = self.process.thin_wall
        ranked = sorted(
            _RankedInput(
                cost + _COST_OF_LENGTH * math.ceil(max(bearing.width + floor - plate, 0)), position
            )
            for position, (cost, bearing, _) in enumerate(self.inputs)
            if bearing.diameter <= widest
        )
        if not ranked:
            slimmest = min(option.bearing.diameter for option in self.inputs)
            message = (
                f"The carrier leaves {widest:.3g} mm for an input bearing, and it needs "
                f"{slimmest:g}."
            )
            raise Unfit("NO_BEARING_FITS", "input_bearing", None, message)
        return ranked

    def _candidates(
        self, cam: CamBearing, ranked: Sequence[_RankedInput], most: int
    ) -> list[_Candidate]:
        """Return up to `most` candidates with this disc bearing, the cheapest first."""
        found: list[_RankedInput] = []
        sizes = cam.bore, max(cam.width, self.choices.thickness)
        known = self._cost_by_input.setdefault(sizes, {})
        for cost, position in ranked:
            if len(found) >= most and cost > min(found).cost:
                break
            if position not in known:
                known[position] = self._construction_cost(cam, position)
            if (extra := known[position]) is not None:
                found.append(_RankedInput(cost + extra, position))
        own = cam.cost(self.choices.thickness)
        return [_Candidate(own + cost, cam, position) for cost, position in sorted(found)[:most]]

    def _shaft(self, cam: CamBearing, position: int) -> Camshaft:
        _, bearing, core = self.inputs[position]
        mount = BearingMount(
            bearing,
            self.process,
            "turns with shaft",
            sealed=not self.process.printed,
            between=INPUT,
        )
        return Camshaft(self.choices, cam, mount, core)

    def _construction_cost(self, cam: CamBearing, position: int) -> float | None:
        """Return the cached construction cost with these bearings; None if it cannot be built."""
        _, bearing, core = self.inputs[position]
        key = cam.bore, max(cam.width, self.choices.thickness), bearing.bore, core
        if key not in self._cost_by_sizes:
            self._cost_by_sizes[key] = _construction_cost(
                self._shaft(cam, position), self.far_motor
            )
        return self._cost_by_sizes[key]

    def _least_cam_bore(self, inputs: Sequence[int]) -> float:
        """Return the least stock bore for which some shaft can be built."""
        by_size = sorted(inputs, key=lambda k: (self.inputs[k].core, self.inputs[k].bearing.bore))
        slimmest = by_size[:_SLIM_INPUTS_TRIED]
        by_bore = {b.bore: b for b in all_bearings().values() if b.kind == "ball"}
        for bore in sorted(bore for bore in by_bore if bore >= self._slimmest_cam):
            bearing = replace(by_bore[bore], width=self.choices.thickness)
            cam = CamBearing(bearing, rows=1, process=self.process)
            if any(self._construction_cost(cam, k) is not None for k in slimmest):
                return bore
        return math.ceil(max(self._slimmest_cam, *by_bore) + 1)


def _axial_hole(choices: StageChoices) -> float:
    """Return the diameter of what lies on the shaft's axis: a motor's shaft or a through bore."""
    hardware = choices.hardware
    return hardware.motor.shaft if hardware.motor else hardware.through_bore


def _construction_cost(shaft: Camshaft, far_motor: bool) -> float | None:
    """Return the extra cost of a split or overhanging shaft, or None if it cannot be built."""
    choices, process, motor = shaft.choices, shaft.process, shaft.choices.hardware.motor
    wall = process.backed_wall if shaft.core or not shaft.hole else process.wall
    if shaft.cam_bearing.cam_radius - choices.gear.eccentricity < shaft.hole / 2 + wall:
        return None
    trial = shaft if choices.discs > 1 else _with_weights(shaft, _HUGE_UNBALANCE, radius=0.0)
    # The enclosure is not known yet, so try a motor's face wherever it is likely to lie.
    faces = [trial.bottom - depth for depth in _LIKELY_FACES]
    if motor and not far_motor:
        faces.insert(0, trial.top + shaft.input_mount.width - motor.shaft_length)
    else:
        faces = faces[-1:]
    for face in faces:
        with suppress(Unfit):
            one_piece = len(finished_shaft(trial, face).pieces) == 1
            if shaft.core:
                return _COST_OF_OVERHANG if one_piece and process.needs_support else 0.0
            return 0.0 if one_piece else _COST_OF_SPLIT
    return None


def _with_weights(shaft: Camshaft, unbalance: float, radius: float) -> Camshaft:
    """Return the shaft with counterweights for an `unbalance` in g mm, within `radius`."""
    thickest = max(shaft.thickness, _THIN_DISCS_WEIGHT)
    thinnest = min(2 * shaft.process.wall, thickest)
    density = material(shaft.material).density
    weight = counterweight(unbalance, weight_hub(shaft), radius, density, (thinnest, thickest))
    return replace(shaft, weight=weight)


def with_counterweights(shaft: Camshaft, pins: PinSide, output: OutputPins) -> Camshaft:
    """Return the shaft with the counterweights that a single disc needs."""
    choices, process = shaft.choices, shaft.process
    if choices.discs > 1:
        return shaft
    mass = orbiting_mass(choices, pins, output, 2 * shaft.cam_bearing.mount.seat_radius)
    mass += cam_mass(shaft.bearing, shaft.rows, material(shaft.material).density)
    return _with_weights(
        shaft, mass * choices.gear.eccentricity, output.spacer_bore(process) - process.gap
    )
