"""Chooses the output pins and the bearings of a short drive, where the user left them open."""

import math
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import replace
from enum import IntEnum
from typing import Generic, TypeVar

from cadgears.catalog.bearings import Bearing
from cadgears.core.findings import Unfit
from cadgears.enclosures.common.discs import disc_hub, disc_windows
from cadgears.enclosures.common.joinery import Joinery, plan_joinery
from cadgears.enclosures.common.layout import ShortLayout
from cadgears.enclosures.common.pin_kinds import PinKind, pin_kinds
from cadgears.enclosures.common.ring import ring_pins, widest_seat
from cadgears.enclosures.common.rules import (
    main_bearing_cost,
    rim_width,
)
from cadgears.hardware.bearing_mounts import MAIN, BearingMount
from cadgears.hardware.hubs import FLANGE_OVER_BORE
from cadgears.hardware.patterns import PatternUnfit
from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.camshaft_choice import ShaftChooser, with_counterweights
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.output_pins import (
    OutputPins,
    no_disc_bearing,
    plan_output_pins,
)
from cadgears.stages.pin.ring_pins import solid_radius
from cadgears.stages.pin.stage import Stage

_GAPS_AND_LIPS = 5.0
"""mm; about what the gaps and the covers' lips add to the discs and the bearings."""
_THREAD_RING = 3.5
"""mm; the ring of a carrier's plate that the smallest threads for the load take up."""
_MAIN_BEARINGS_TRIED = 4
"""How many main bearings are tried with each kind of output pin. This keeps `check` quick."""
_SHAFTS_TRIED = 4
"""How many input shafts are tried with each main bearing, for the same reason."""
_MOST_FITTINGS = 60
"""The most attempts to fit a whole drive. This keeps a refusal quick."""
_MISFIT_COST = 4
"""The extra attempts that are counted when the user's bolt pattern does not fit, since other pins
and bearings seldom help."""
FEWEST_CHOSEN_PINS = 4
"""The fewest output pins that a search goes down to by itself. A judgement."""

Drive = TypeVar("Drive", bound=ShortLayout)


class _Step(IntEnum):
    """The step at which an attempt failed. A higher value means that it came further."""

    OUTPUT_PINS = 0
    BEARINGS = 1
    HOUSING = 2


class Search(ABC, Generic[Drive]):
    """The search for the output pins and bearings of a flat or cantilever drive.

    It tries the strongest output pins and walls first, and slimmer ones until all fits. It keeps
    the fault of the attempt that came furthest, since that is the true limit.
    """

    usual_style = "sleeve"
    """The style of the output pins, if the user names none."""

    def __init__(self, choices: StageChoices) -> None:
        self.choices, self.process = choices, choices.process
        self.pins, self.ring_roller = ring_pins(choices)
        self.solid = solid_radius(choices, self.pins)
        self.shafts = ShaftChooser(choices)
        self.far_shafts = ShaftChooser(choices, far_motor=True)
        self.faults: dict[_Step, Unfit] = {}
        self.fittings = 0

    @abstractmethod
    def bearings(self) -> list[Bearing]:
        """Return the main bearings to choose from."""

    @abstractmethod
    def least_flange(self, main: BearingMount) -> float:
        """Return the thickness of the carrier's flange, where the pins lie inside the bearing."""

    @abstractmethod
    def ends(self, main: BearingMount, joinery: Joinery, nested: bool) -> float:
        """Return about how much the drive's two ends add to the length of its discs, in mm.

        The output pins are `nested` if they lie inside the main bearing's bore.
        """

    @abstractmethod
    def fitted(self, stage: Stage, shaft: Camshaft, joinery: Joinery, main: BearingMount) -> Drive:
        """Return the whole drive, or raise `Unfit`."""

    def input_plate(self, main: BearingMount) -> float:
        """Return how thick the plate round an input bearing may be, without costing length."""
        return main.width + self.least_flange(main)

    def widest_input(self, main: BearingMount | None) -> float:
        """Return any further limit on the outside diameter of an input bearing."""
        return math.inf

    def plan_joinery(self, output: OutputPins, style: str) -> tuple[OutputPins, Joinery]:
        return plan_joinery(output, style, self.choices.gear.eccentricity, self.process)

    def best(self) -> Drive:
        """Return the first drive that fits, or raise `Unfit`."""
        for pins in pin_kinds(self.choices, self.usual_style):
            try:
                widest, joinery = self._output(pins, math.inf)
            except Unfit as unfit:
                self.faults[_Step.OUTPUT_PINS] = unfit
                continue
            if not self._shafts(widest):
                continue
            tried = 0
            for main, reach in self._main_bearings(widest, joinery):
                before = self.fittings
                if drive := self._shortest(pins, main, reach):
                    return drive
                tried += self.fittings > before
                if tried >= _MAIN_BEARINGS_TRIED or self.fittings >= _MOST_FITTINGS:
                    break
            if self.fittings >= _MOST_FITTINGS:
                break
        raise self.faults[max(self.faults)]

    def _output(self, pins: PinKind, reach: float) -> tuple[OutputPins, Joinery]:
        """Return the output pins, on a radius of at most `reach`, and what joins the plates.

        Where the count is free, there are fewer pins if that makes room for screws between them.
        """
        choices = self.choices
        output = replace(
            plan_output_pins(choices, pins.diameter, pins.wall, self.solid, reach),
            roller=pins.rollers[0] if pins.rollers else None,
        )
        for count in () if choices.output_pins else range(output.count, FEWEST_CHOSEN_PINS - 1, -1):
            try:
                fewer, joinery = self.plan_joinery(replace(output, count=count), pins.style)
            except Unfit:
                continue
            if joinery.screw_place:
                return fewer, joinery
        return self.plan_joinery(output, pins.style)

    def _main_bearings(
        self, widest: OutputPins, joinery: Joinery
    ) -> list[tuple[BearingMount, float]]:
        """Return the main bearings, best first, each with the largest radius of the pins' circle.

        A bearing can be listed twice: with the output pins inside its bore, and with them on the
        `widest` circle, held by a flange.
        """
        choices, process, hardware = self.choices, self.process, self.choices.hardware
        pool = self.bearings()
        seat = widest_seat(choices, self.pins)
        # Keep the bearings that fit inside the ring pins and go round the user's bolt pattern,
        # unless that leaves none.
        pool = [b for b in pool if b.diameter + process.seat_allowance <= 2 * seat] or pool
        least = min(self._flange_width, max(b.bore for b in pool))
        pool = [b for b in pool if b.bore >= least]
        # Rank them by a rough volume of the drive.
        length = choices.discs * choices.thickness + _GAPS_AND_LIPS
        rim = rim_width(process)
        ring = max(choices.gear.radius + rim, hardware.motor.reach if hardware.motor else 0.0)
        flange_fits = widest.radius + joinery.half_width + process.thin_wall + process.gap <= seat
        options = []
        for bearing in pool:
            mount = BearingMount(
                bearing, process, loading="preloaded", sealed=not process.printed, between=MAIN
            )
            nested = bearing.bore / 2 - joinery.half_width - process.backed_wall
            radius = max(ring, bearing.diameter / 2 + rim)
            for reach in dict.fromkeys((min(nested, widest.radius), widest.radius)):
                if reach < widest.radius and (
                    choices.output_circle_diameter or reach < widest.radius / 2
                ):
                    continue
                if reach > nested and not flange_fits and len(pool) > 1:
                    continue
                volume = radius**2 * (length + self.ends(mount, joinery, reach <= nested))
                options.append((main_bearing_cost(bearing, volume, reach), mount, reach))
        if not options:
            message = (
                f"The ring pins leave {2 * seat:.4g} mm inside the covers, and the carrier needs "
                "more round its output pins."
            )
            self.faults[_Step.BEARINGS] = Unfit(
                "NO_BEARING_FITS", "output_circle_diameter", None, message
            )
        return [(mount, reach) for _, mount, reach in sorted(options, key=lambda option: option[0])]

    @property
    def _flange_width(self) -> float:
        """The least diameter of a plate for the user's bolt circle; 0 if the user gave none."""
        hardware = self.choices.hardware
        if not hardware.flange.circle:
            return 0.0
        thread = hardware.threads("flange_screw", FLANGE_OVER_BORE * hardware.flange.circle)[0]
        width = max(thread.width, thread.size.diameter, hardware.flange.dowel or 0.0)
        return hardware.flange.circle + width + 2 * self.process.thin_wall

    def _shafts(
        self, output: OutputPins, main: BearingMount | None = None, far_motor: bool = False
    ) -> list[Camshaft]:
        """Return a few shafts that fit inside the pins, and in the `main` bearing if known."""
        room = output.room_for_bearing - self.process.of("discs").seat_allowance
        hub = min(
            output.radius - output.axle / 2,
            main.journal_radius - _THREAD_RING if main else math.inf,
        )
        seat = min(2 * (hub - self.process.thin_wall), self.widest_input(main))
        plate = self.input_plate(main) if main else math.inf
        try:
            return (self.far_shafts if far_motor else self.shafts).best(
                room, seat, plate, _SHAFTS_TRIED
            )
        except Unfit as unfit:
            if unfit.field == "disc_bearing":
                unfit = no_disc_bearing(self.choices, output, unfit.limit or 0.0)
            self.faults[_Step.BEARINGS] = unfit
            return []

    def _shortest(self, pins: PinKind, main: BearingMount, reach: float) -> Drive | None:
        """Return the shortest drive with this main bearing, or None if none fits.

        Rollers are tried from the strongest down, until the carrier's flange is as thin as it can
        be. A thinner axle must save half as much length as it loses in diameter.
        """
        found: list[Drive] = []
        for first in range(max(len(pins.rollers), 1)):
            if drive := self._with_main_bearing(
                replace(pins, rollers=pins.rollers[first:]), main, reach
            ):
                found.append(drive)
                if drive.carrier.flange <= self.least_flange(main):
                    break
        return min(
            found, key=lambda drive: drive.length - drive.stage.output.axle / 2, default=None
        )

    def _with_main_bearing(self, pins: PinKind, main: BearingMount, reach: float) -> Drive | None:
        """Return the drive with these pins and this main bearing, if there is one."""
        try:
            output, joinery = self._output(
                pins, math.inf if self.choices.output_circle_diameter else reach
            )
        except Unfit as unfit:
            self.faults[_Step.OUTPUT_PINS] = unfit
            return None
        for far_motor in (False, True) if self.choices.hardware.motor else (False,):
            for shaft in self._shafts(output, main, far_motor):
                self.fittings += 1
                shaft = with_counterweights(shaft, self.pins, output)
                try:
                    return self._matched(output, shaft, joinery, main)
                except Unfit as unfit:
                    self.fittings += _MISFIT_COST * isinstance(unfit, PatternUnfit)
                    self.faults.setdefault(_Step.HOUSING, unfit)
                    if unfit.field not in ("input_bearing", "disc_bearing"):
                        return None
        return None

    def _matched(
        self, output: OutputPins, shaft: Camshaft, joinery: Joinery, main: BearingMount
    ) -> Drive:
        """Return the whole drive, with output pins that suit the user's bolt pattern.

        If the user left the number of pins open, fewer are taken where that lets the pattern's
        threads lie between them.
        """
        try:
            return self.fitted(self._stage(output, shaft), shaft, joinery, main)
        except PatternUnfit as misfit:
            holes = misfit.request.face == "flange" and misfit.request.holes
            if holes and not self.choices.output_pins and not output.ties:
                for count in range(
                    output.count - 1, max(output.count // 2, FEWEST_CHOSEN_PINS) - 1, -1
                ):
                    if count % holes == 0 or holes % count == 0:
                        fewer = replace(output, count=count)
                        with suppress(Unfit):
                            return self.fitted(self._stage(fewer, shaft), shaft, joinery, main)
            raise

    def _stage(self, output: OutputPins, shaft: Camshaft) -> Stage:
        hub = disc_hub(self.process, output, shaft)
        windows = disc_windows(self.process, output, shaft, hub)
        return Stage(
            self.choices,
            self.pins,
            output,
            crank=shaft,
            ring_roller=self.ring_roller,
            hub=hub,
            windows=windows,
        )
