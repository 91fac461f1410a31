"""Chooses the output pins and the bearings of a drive of plies, where the user left them open."""

import math
from dataclasses import replace
from enum import IntEnum
from itertools import chain, islice, product

from cadgears.catalog.bearings import all_bearings
from cadgears.catalog.fasteners import ScrewSize
from cadgears.catalog.washers import low_headed, shim_diameters, washer
from cadgears.core.findings import Changes, Unfit
from cadgears.enclosures.common.joinery import FEWEST_OUTPUT_PINS, sleeve_screws
from cadgears.enclosures.common.rules import (
    PIN_SIZE_WEIGHT,
    THIN_WALL_COST,
    main_bearing_cost,
    rim_width,
)
from cadgears.enclosures.common.search import FEWEST_CHOSEN_PINS
from cadgears.enclosures.plates.assembly import Plates
from cadgears.enclosures.plates.carrier import half_width
from cadgears.enclosures.plates.fitting import CATCH, Trial, fitted
from cadgears.enclosures.plates.shaft_sections import SectionChooser, ShaftSections
from cadgears.enclosures.plates.sheet import check_options, whole_plies
from cadgears.enclosures.plates.stackup import plan_stackup
from cadgears.hardware.bearing_mounts import MAIN, BearingMount
from cadgears.stages.pin.cam_bearings import cam_bearings
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.output_pins import (
    OutputPins,
    no_disc_bearing,
    pin_diameters,
    plan_output_pins,
)
from cadgears.stages.pin.ring_pins import plan_pins, solid_radius, throat_radius

_WASHER_GAP = 0.1
"""mm; the least gap between the washers on two output pins. A judgement."""
_END_PLIES = 4
"""About how many plies the two lips add to the drive's length."""

# These limits on the search keep `check` quick. They are a judgement.
_MAIN_BEARINGS_TRIED = 4
_CAMS_COMPARED = 6
_INPUTS_TRIED = 2
_SHAFTS_TRIED = 3
_MOST_ATTEMPTS = 24


class _Step(IntEnum):
    """The step at which an attempt failed. A higher value means that it came further."""

    OUTPUT_PINS = 0
    MAIN_BEARING = 1
    HOUSING = 2


def plan_plates(choices: StageChoices) -> Plates:
    """Return the drive with the strongest output pins and walls that fit, or raise `Unfit`."""
    check_options(choices)
    return _Search(replace(choices, thickness=whole_plies(choices))).best()


class _Search:
    """The search for the output pins and bearings of a drive of plies.

    It keeps the fault of the attempt that came furthest, since that is the true limit.
    """

    def __init__(self, choices: StageChoices) -> None:
        self.choices, self.process = choices, choices.process
        self.pins = plan_pins(choices)
        self.solid = solid_radius(choices, self.pins)
        self.throat = throat_radius(choices)
        found = cam_bearings(choices.disc_bearing, self.process, choices.thickness)
        self.cams = [cam for cam in found if not cam.bearing.needle]
        if not self.cams:
            message = f"The needles of {choices.disc_bearing} cannot run on a cut edge."
            raise Unfit("NEEDLE_BEARING", "disc_bearing", None, message, {"disc_bearing": None})
        self.chooser = SectionChooser(choices)
        self.faults: dict[_Step, Unfit] = {}
        self.shaftless: tuple[OutputPins, float] | None = None
        """The first output pins with no room for a shaft, and their seat for its bearings."""

    def best(self) -> Plates:
        """Return the first drive that fits, or raise `Unfit`."""
        trials = (
            trial
            for diameter, wall in self._sleeves()
            for trial in self._trials(diameter, wall)[:_MAIN_BEARINGS_TRIED]
        )
        attempts = ((trial, sections) for trial in trials for sections in self._shafts(trial))
        for trial, sections in islice(attempts, _MOST_ATTEMPTS):
            try:
                return fitted(self.choices, self.pins, trial, sections)
            except Unfit as unfit:
                self.faults.setdefault(_Step.HOUSING, unfit)
                if unfit.code == "NO_MOUNTING_FITS":  # the rim hardly depends on what is inside
                    break
        if self.shaftless and _Step.HOUSING not in self.faults:
            raise self._no_shaft(*self.shaftless)
        raise self.faults[max(self.faults)]

    def _sleeves(self) -> list[tuple[float, float]]:
        """Return the diameters of the output pins to try, each with the discs' wall."""
        process = self.process
        wanted = pin_diameters(self.choices)
        stock = shim_diameters()
        diameters = [diameter for diameter in wanted if diameter in stock]
        if not self.choices.output_pin_diameter:
            diameters = diameters or [min(stock)]
        if not diameters:
            nearest = min(stock, key=lambda bore: abs(bore - wanted[0]))
            message = (
                f"Shim rings on the output pins set the discs' gaps, and none is made for "
                f"{wanted[0]:g} mm; the sizes are {', '.join(f'{bore:g}' for bore in stock)}."
            )
            remedy: Changes = {"output_pin_diameter": nearest}
            raise Unfit("NO_SHIMS", "output_pin_diameter", nearest, message, remedy)
        walls = dict.fromkeys((process.wall, process.thin_wall))

        def cost(option: tuple[float, float]) -> float:
            diameter, wall = option
            return THIN_WALL_COST * (wall < process.wall) - PIN_SIZE_WEIGHT * math.log(diameter)

        return sorted(product(diameters, walls), key=cost)

    def _trials(self, diameter: float, wall: float) -> list[Trial]:
        """Return a trial for each main bearing that takes these pins, the best first."""
        choices, process, hardware = self.choices, self.process, self.choices.hardware
        size = low_headed(sleeve_screws(diameter)[-1])
        # The washers on the pins turn inside the ring pins.
        widest = max(washer(size).diameter, shim_diameters()[diameter])
        reach = self.throat - process.gap / 2 - widest / 2
        try:
            free = self._output(diameter, wall, reach, widest)
        except Unfit as unfit:
            self.faults[_Step.OUTPUT_PINS] = unfit
            return []
        pool = [bearing for bearing in all_bearings().values() if bearing.kind == "ball"]
        options = []
        stackups = {}
        no_main = self._no_main(free)
        for bearing in hardware.ball_bearings("main_bearing") if hardware.main_bearing else pool:
            main = BearingMount(bearing, process, "preloaded", between=MAIN)
            nested = bearing.bore / 2 - half_width(size, process) - process.backed_wall
            try:
                self._check_main(main, nested, free.radius)
                output = self._output(diameter, wall, min(nested, reach), widest)
            except Unfit as unfit:
                self.faults[_Step.MAIN_BEARING] = unfit if hardware.main_bearing else no_main
                continue
            trial = self._trial(output, size, main)
            if (alike := (main.width, trial.flanged)) not in stackups:
                stackups[alike] = plan_stackup(
                    choices,
                    main=main.width,
                    cam=0.0,
                    sleeve=diameter,
                    foot=trial.foot,
                    flanged=trial.flanged,
                )
            stackup = stackups[alike]
            radius = max(choices.gear.radius, bearing.diameter / 2) + rim_width(process)
            volume = radius**2 * (stackup.lips[1] - stackup.lips[0] + _END_PLIES * stackup.sheet)
            options.append((main_bearing_cost(bearing, volume, output.radius), trial))
        return [trial for _, trial in sorted(options, key=lambda option: option[0])]

    def _output(self, diameter: float, wall: float, reach: float, washers: float) -> OutputPins:
        """Return the output pins of this diameter, on a radius of at most `reach`.

        If the user left their number open, it is reduced until washers of the diameter `washers` do
        not overlap, and the user's holes in the flange can lie between the pins.
        """
        output = plan_output_pins(self.choices, diameter, wall, self.solid, reach)
        most = math.floor(
            math.pi / math.asin(min((washers + _WASHER_GAP) / (2 * output.radius), 1.0))
        )
        if most < (self.choices.output_pins or FEWEST_OUTPUT_PINS):
            message = f"Only {most} washers of {washers:g} mm fit on the output pins' circle."
            remedies = [{"output_pins": most}] if most >= FEWEST_OUTPUT_PINS else []
            raise Unfit("HOLES_OVERLAP", "output_pins", most, message, *remedies)
        holes = self.choices.hardware.flange.holes
        count = min(output.count, most)
        if holes and not self.choices.output_pins:
            fewer = range(count, FEWEST_CHOSEN_PINS - 1, -1)
            count = next((n for n in fewer if not n % holes or not holes % n), count)
        return replace(output, count=count)

    def _check_main(self, main: BearingMount, nested: float, free: float) -> None:
        """Raise `Unfit` unless this main bearing suits the ring pins and the output pins.

        `nested` is the largest radius of the output pins' circle that its bore allows, and `free`
        the radius that the discs alone would allow.
        """
        name, given = main.bearing.name, self.choices.output_circle_diameter
        if main.shoulder_radius + self.process.gap / 2 > self.throat:
            message = f"The inner ring of {name} would run on the ends of the ring pins."
        elif nested < (free if given else free / 2):
            message = f"The bore of {name} is too small to go round the output pins' screws."
        else:
            return
        raise Unfit("NO_BEARING_FITS", "main_bearing", None, message)

    def _no_main(self, output: OutputPins) -> Unfit:
        message = (
            f"No main bearing goes round output pins on {2 * output.radius:g} mm, and has its "
            f"inner ring inside the ring pins, {2 * self.throat:.4g} mm across."
        )
        key = "output_circle_diameter" if self.choices.output_circle_diameter else "main_bearing"
        return Unfit("NO_BEARING_FITS", key, None, message)

    def _trial(self, output: OutputPins, size: ScrewSize, main: BearingMount) -> Trial:
        """Return the trial, without flanges if wide washers can hold the bearing's inner ring."""
        gap = self.process.gap
        wide = washer(size, wide=True)
        reach = output.radius + wide.diameter / 2
        holds = (
            main.bearing.bore / 2 + CATCH - 1e-9
            <= reach
            <= min(main.lip_radius, self.throat) - gap / 2
        )
        if holds and 2 * output.radius * math.sin(math.pi / output.count) > wide.diameter:
            return Trial(output, size, wide, main, flanged=False)
        return Trial(output, size, washer(size), main, flanged=True)

    def _shafts(self, trial: Trial) -> list[ShaftSections]:
        """Return a few shafts that fit inside the pins and their washers, the best first."""
        choices, process, output = self.choices, self.process, trial.output
        washers = output.radius - max(trial.foot.diameter, shim_diameters()[output.diameter]) / 2
        seat = output.radius - half_width(trial.size, process) - process.backed_wall
        orbit = choices.gear.eccentricity + process.gap / 2
        options = list[list[ShaftSections]]()
        for cam in self.cams:
            radius = cam.mount.seat_radius
            turning = radius if cam.width > choices.thickness else cam.mount.shoulder_radius
            if 2 * radius > output.room_for_bearing + 1e-9 or turning + orbit > washers:
                continue
            fitting = (
                sections
                for sections in self.chooser.on(cam)
                if sections.input_mount.seat_radius <= seat
                and sections.input_mount.shoulder_radius + process.gap / 2 <= washers
            )
            if found := list(islice(fitting, _INPUTS_TRIED)):
                options.append(found)
            if len(options) == _CAMS_COMPARED:
                break
        if not options:
            self.shaftless = self.shaftless or (output, seat)
        return sorted(chain(*options), key=lambda sections: sections.cost)[:_SHAFTS_TRIED]

    def _no_shaft(self, output: OutputPins, seat: float) -> Unfit:
        """Return the fault for output pins that leave no room for any eccentric shaft."""
        choices = self.choices
        cams = sorted(cam_bearings(None, self.process, choices.thickness), key=lambda cam: cam.bore)
        least = next((cam for cam in cams if any(self.chooser.on(cam))), None)
        slimmest = (
            min(sections.input_mount.bearing.diameter for sections in self.chooser.on(least))
            if least
            else 0
        )
        if least and slimmest <= 2 * seat:
            return no_disc_bearing(choices, output, least.bore)
        key = "through_bore" if choices.hardware.through_bore else "input_bearing"
        message = "No input bearing leaves the shaft's plies a wall round their holes."
        if least:
            message = f"The carrier leaves {2 * seat:.3g} mm for an input bearing of {slimmest:g}."
        return Unfit(
            "NO_BEARING_FITS",
            "input_bearing" if choices.hardware.input_bearing else key,
            None,
            message,
        )
