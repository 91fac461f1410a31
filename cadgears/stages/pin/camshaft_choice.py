"""Which cam bearings, input bearings and steel cores to try in a short drive, and in what order."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from cadgears.catalog.bearings import Bearing, all_bearings
from cadgears.catalog.materials import material
from cadgears.core.findings import Unfit
from cadgears.hardware.bearing_mounts import INPUT, BearingMount
from cadgears.hardware.input_end import flat_depth
from cadgears.hardware.material_checks import check_short_shaft
from cadgears.stages.pin.cam_bearings import CamBearing, cam_bearings
from cadgears.stages.pin.camshaft import Camshaft, printed_shaft
from cadgears.stages.pin.camshaft_plan import finished_shaft, weight_hub
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.counterweights import cam_mass, counterweight
from cadgears.stages.pin.output_pins import OutputPins
from cadgears.stages.pin.rims import PinSide
from cadgears.stages.pin.ring_pins import orbiting_mass

_USUAL_SHAFT = 0.11
"""A metal shaft's diameter as a share of the pin circle's."""
_USUAL_CORE = 0.08
"""Likewise for the steel core of a printed shaft, which carries a far lighter load."""
_RODS = (3, 4, 5, 6, 8, 10, 12, 15, 17, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 90, 100)
"""Diameters of shafts and tubes for which there are bearings, but for the rare 7 and 9."""
_COST_OF_SPLIT = 0.5
"""This and the other costs rank the shafts that fit. They are a judgement."""
_COST_OF_OVERHANG = 0.3
_COST_OF_JOURNALS = 0.5
"""Costs are logarithms of a loss in strength. These three are for a metal shaft in pieces, a
printed one in one, and printed journals on a rod that could run in its bearings itself."""
_COST_OF_LENGTH = 0.4
"""For each mm, or part of one, by which an input bearing makes a plate thicker."""
_CAMS_COMPARED = 5
_LIKELY_FACES = (12.0, 25.0)
"""mm below the discs."""
_COST_OF_SIZE = 1.5
"""For a shaft that is e times as thick, or as thin, as the one wanted. A judgement."""


class ShaftChooser:
    """The chooser of a drive's eccentric shaft.

    It remembers which shafts can be built, since a search asks about the same ones many times.
    """

    def __init__(self, choices: StageChoices, far_motor: bool = False) -> None:
        """With a `far_motor`, no shaft may count on the motor's own reaching its cams."""
        self.far_motor = far_motor
        self.choices, self.process = choices, choices.process
        self.cams = cam_bearings(choices.disc_bearing, self.process, choices.thickness)
        self.inputs = _inputs(choices)
        self._known: dict[tuple[float, float, tuple[float, float]], float | None] = {}
        self._by_input: dict[tuple[float, float], dict[int, float | None]] = {}
        hole = min(core or _hole(choices) for _, _, core in self.inputs)
        self._slimmest = hole + 2 * (choices.gear.eccentricity + self.process.backed_wall)

    def best(self, room: float, widest: float, plate: float, most: int) -> list[Camshaft]:
        """Return the `most` best shafts whose disc bearings are within `room`, or raise `Unfit`.

        An input bearing may be `widest` across, and should fit in a `plate` of that thickness.
        """
        ranked = sorted(
            (
                cost
                + _COST_OF_LENGTH
                * math.ceil(max(bearing.width + self.process.thin_wall - plate, 0)),
                k,
            )
            for k, (cost, bearing, _) in enumerate(self.inputs)
            if bearing.diameter <= widest
        )
        if not ranked:
            slimmest = min(bearing.diameter for _, bearing, _ in self.inputs)
            message = (
                f"The carrier leaves {widest:.3g} mm for an input bearing, and it needs "
                f"{slimmest:g}."
            )
            raise Unfit("NO_BEARING_FITS", "input_bearing", None, message)
        cams = (
            c for c in self.cams if c.bearing.diameter <= room + 1e-9 and c.bore >= self._slimmest
        )
        each = most if len(self.cams) == 1 else 2
        found = filter(None, (self._on(cam, ranked, each) for cam in cams))
        options = sorted(
            chain.from_iterable(islice(found, _CAMS_COMPARED)), key=lambda option: option[0]
        )
        if not options:
            limit = self._least_cam([k for _, k in ranked])
            message = f"The cams need a bore of {limit:g} mm."
            raise Unfit("NO_BEARING_FITS", "disc_bearing", limit, message)
        return [self._shaft(cam, k) for _, cam, k in options[:most]]

    def _on(
        self, cam: CamBearing, ranked: Sequence[tuple[float, int]], most: int
    ) -> list[tuple[float, CamBearing, int]]:
        """Return the `most` best input bearings for one cam, each with the cost of the whole."""
        found: list[tuple[float, int]] = []
        known = self._by_input.setdefault((cam.bore, max(cam.width, self.choices.thickness)), {})
        for cost, k in ranked:
            if len(found) >= most and cost > min(found)[0]:
                break
            if k not in known:
                known[k] = self._construction(cam, k)
            if (extra := known[k]) is not None:
                found.append((cost + extra, k))
        own = cam.cost(self.choices.thickness)
        return [(own + cost, cam, k) for cost, k in sorted(found)[:most]]

    def _shaft(self, cam: CamBearing, k: int) -> Camshaft:
        _, bearing, core = self.inputs[k]
        mount = BearingMount(
            bearing, self.process, "turns with shaft", not self.process.printed, INPUT
        )
        return Camshaft(self.choices, cam, mount, core)

    def _construction(self, cam: CamBearing, k: int) -> float | None:
        """Return the cost of the way in which this shaft can be built, if there is one."""
        _, bearing, core = self.inputs[k]
        key = cam.bore, max(cam.width, self.choices.thickness), (bearing.bore, core)
        if key not in self._known:
            self._known[key] = _construction(self._shaft(cam, k), self.far_motor)
        return self._known[key]

    def _least_cam(self, inputs: Sequence[int]) -> float:
        """Return the least stock bore for which some shaft can be built."""
        slimmest = sorted(inputs, key=lambda k: (self.inputs[k][2], self.inputs[k][1].bore))[:12]
        by_bore = {b.bore: b for b in all_bearings().values() if b.kind == "ball"}
        for bore in sorted(bore for bore in by_bore if bore >= self._slimmest):
            cam = CamBearing(replace(by_bore[bore], width=self.choices.thickness), 1, self.process)
            if any(self._construction(cam, k) is not None for k in slimmest):
                return bore
        return math.ceil(max(self._slimmest, *by_bore) + 1)


def _hole(choices: StageChoices) -> float:
    hardware = choices.hardware
    return hardware.motor.shaft if hardware.motor else hardware.through_bore


def _inputs(choices: StageChoices) -> list[tuple[float, Bearing, float]]:
    """Return each input bearing that suits the motor or the bore, with its cost and its core."""
    process, hardware = choices.process.of("shaft"), choices.hardware
    check_short_shaft(process)
    motor, bore, printed = hardware.motor, hardware.through_bore, printed_shaft(process)
    pool = [
        b
        for b in hardware.ball_bearings("input_bearing")
        if hardware.input_bearing or b.bore not in (7, 9)
    ]
    if hardware.seals and not (pool := [b for b in pool if hardware.shaft_seal(b.bore)]):
        message = f"The catalogue has no lip seal for the shaft in a {hardware.input_bearing}."
        raise Unfit("NO_SEAL_FITS", "input_bearing", None, message, {"input_bearing": None})

    def hollow(diameter: float, wall: float) -> bool:
        return not bore or diameter / 2 - flat_depth(diameter) >= bore / 2 + wall

    if printed:
        rods = (
            [motor.shaft]
            if motor
            else [rod for rod in _RODS if hollow(rod, process.backed_wall / 2)]
        )
        wanted = max(_USUAL_CORE * choices.size, min(rods, default=0))
        if hardware.input_bearing and not motor and hollow(pool[0].bore, process.backed_wall / 2):
            rods = [*rods, pool[0].bore]
        sleeve = 2 * process.backed_wall + process.seat_allowance
        pairs = [
            (b, rod)
            for b in pool
            for rod in rods
            if b.bore == rod or (b.bore >= rod + sleeve and (motor or hardware.input_bearing))
        ]
        least = min(rods, default=bore + 4)
    else:
        least = motor.shaft + 2 * process.backed_wall if motor else 0.0
        pairs = [(b, 0.0) for b in pool if b.bore >= least and hollow(b.bore, process.backed_wall)]
        wanted = max(
            _USUAL_SHAFT * choices.size, (motor.shaft if motor else bore) + 2 * process.wall
        )
        least = least or bore + 2 * (process.backed_wall + flat_depth(bore + 4))
    if not pairs:
        raise _no_input_bearing(choices, pool, least)

    def cost(bearing: Bearing, core: float) -> float:
        strength = -math.log(bearing.dynamic_rating) / 3
        if motor and printed:  # a wider journal only takes room from the carrier
            return strength + abs(math.log(bearing.bore / max(2 * core, wanted))) / 2
        return (
            strength
            + _COST_OF_SIZE * abs(math.log((core or bearing.bore) / wanted))
            + _COST_OF_JOURNALS * (0 < core < bearing.bore)
        )

    return [(cost(bearing, core), bearing, core) for bearing, core in pairs]


def _no_input_bearing(choices: StageChoices, pool: Sequence[Bearing], least: float) -> Unfit:
    hardware = choices.hardware
    needs = f"The input shaft needs bearings with a bore of {least:.3g} mm or more"
    if hardware.motor and printed_shaft(choices.process.of("shaft")):
        sleeve = least + 2 * choices.process.backed_wall + choices.process.seat_allowance
        needs = (
            f"The input bearings need the motor shaft's {least:g} mm bore, or one of "
            f"{sleeve:.3g} mm or more"
        )
    if hardware.input_bearing:
        return Unfit(
            "NO_BEARING_FITS",
            "input_bearing",
            None,
            f"{needs}, and {pool[0].name} has {pool[0].bore:g}.",
        )
    return Unfit(
        "NO_BEARING_FITS",
        "through_bore",
        None,
        f"{needs}, and the catalogue ends at {max(b.bore for b in pool):g}.",
    )


def _construction(shaft: Camshaft, far_motor: bool) -> float | None:
    """Return the cost of the way in which the shaft can be built, if there is one."""
    choices, cam, mount, core = shaft.choices, shaft.cams, shaft.input, shaft.core
    process, motor = choices.process.of("shaft"), choices.hardware.motor
    wall = process.backed_wall if core or not shaft.hole else process.wall
    if cam.cam_radius - choices.gear.eccentricity < shaft.hole / 2 + wall:
        return None
    trial = shaft if choices.discs > 1 else _weighted(shaft, 1e9, 0.0)
    # The enclosure is not known yet, so try a motor's face wherever it is likely to lie.
    faces = [trial.bottom - depth for depth in _LIKELY_FACES]
    for face in (
        (trial.top + mount.width - motor.shaft_length, *faces)
        if motor and not far_motor
        else faces[-1:]
    ):
        with suppress(Unfit):
            built = finished_shaft(trial, face)
            break
    else:
        return None
    whole = len(built.pieces) == 1
    return (
        _COST_OF_OVERHANG * whole * process.needs_support if core else _COST_OF_SPLIT * (not whole)
    )


def _weighted(shaft: Camshaft, unbalance: float, radius: float) -> Camshaft:
    density, least = material(shaft.material).density, 2 * shaft.process.wall
    thicknesses = min(least, max(shaft.thickness, 2.0)), max(shaft.thickness, 2.0)
    return replace(
        shaft, weight=counterweight(unbalance, weight_hub(shaft), radius, density, thicknesses)
    )


def with_counterweights(shaft: Camshaft, pins: PinSide, output: OutputPins) -> Camshaft:
    """Return the shaft with the counterweights that a single disc needs."""
    choices, process = shaft.choices, shaft.process
    if choices.discs > 1:
        return shaft
    mass = orbiting_mass(choices, pins, output, 2 * shaft.cams.mount.seat_radius)
    mass += cam_mass(shaft.bearing, shaft.rows, material(shaft.material).density)
    return _weighted(
        shaft, mass * choices.gear.eccentricity, output.spacer_bore(process) - process.gap
    )
