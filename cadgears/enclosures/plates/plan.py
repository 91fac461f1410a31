"""Chooses the output pins and the bearings of a drive of plies, where the user left them open."""

import math
from dataclasses import dataclass, replace
from itertools import chain, islice

from cadgears.catalog.bearings import all_bearings
from cadgears.catalog.fasteners import ScrewSize
from cadgears.catalog.washers import Washer, low_headed, shim_diameters, washer
from cadgears.core.findings import Changes, Unfit
from cadgears.enclosures.common.joinery import sleeve_screws
from cadgears.enclosures.plates.assembly import Plates
from cadgears.enclosures.plates.carrier import half_width, plan_carrier
from cadgears.enclosures.plates.housing import least_face, plan_housing, screw_choices
from cadgears.enclosures.plates.outrunner import plan_cage
from cadgears.enclosures.plates.shaft import CrankChooser, PlyShaft, ShaftSections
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
from cadgears.stages.pin.stage import Stage

_CATCH = 0.5
"""mm; the least by which washers must overlap a ring that they hold, and a pin what stops it."""
_THIN_WALL_COST = 1.0
_MAIN_BEARINGS_TRIED = 4
"""This and the next four limits keep `check` quick. They are a judgement."""
_CAMS_COMPARED = 6
_INPUTS_TRIED = 2
_CRANKS_TRIED = 3
_MOST_ATTEMPTS = 24
_FEWEST_MATCHED_PINS = 4
_OUTPUT, _MAIN, _REST = range(3)
"""How far an attempt came: what it failed to find room for."""


def plan_plates(choices: StageChoices) -> Plates:
    """Try the sturdiest output pins and walls first, and slimmer ones until all fits."""
    check_options(choices)
    return _Search(replace(choices, thickness=whole_plies(choices))).best()


@dataclass(frozen=True)
class _Trial:
    """One trial of output pins and main bearing.

    The pins are sleeves on screws of a `size`, between `foot` washers, inside the `main` bearing.
    """

    output: OutputPins
    size: ScrewSize
    foot: Washer
    main: BearingMount
    flanged: bool


class _Search:
    """The search for the output pins and bearings of a drive of plies.

    It keeps the fault of the attempt that came furthest, since that is the true limit.
    """

    def __init__(self, choices: StageChoices) -> None:
        self.choices, self.process = choices, choices.process
        self.pins = plan_pins(choices)
        self.solid, self.throat = solid_radius(choices, self.pins), throat_radius(choices)
        found = cam_bearings(choices.disc_bearing, self.process, choices.thickness)
        self.cams = [cam for cam in found if not cam.bearing.needle]
        if not self.cams:
            message = f"The needles of {choices.disc_bearing} cannot run on a cut edge."
            raise Unfit("NEEDLE_BEARING", "disc_bearing", None, message, {"disc_bearing": None})
        self.cranks = CrankChooser(choices)
        self.faults: dict[int, Unfit] = {}
        self.crankless: tuple[OutputPins, float] | None = None
        """The first output pins with no room for a crank, and their seat for its bearings."""

    def best(self) -> Plates:
        frames = (
            frame
            for diameter, wall in self._sleeves()
            for frame in self._frames(diameter, wall)[:_MAIN_BEARINGS_TRIED]
        )
        attempts = ((frame, crank) for frame in frames for crank in self._cranks(frame))
        for frame, crank in islice(attempts, _MOST_ATTEMPTS):
            try:
                return self._fitted(frame, crank)
            except Unfit as unfit:
                self.faults.setdefault(_REST, unfit)
                if unfit.code == "NO_MOUNTING_FITS":  # the rim hardly depends on what is inside
                    break
        if self.crankless and _REST not in self.faults:
            raise self._no_crank(*self.crankless)
        raise self.faults[max(self.faults)]

    def _sleeves(self) -> list[tuple[float, float]]:
        """Return the diameters of the output pins to try, each with the discs' wall."""
        wanted, stock, process = pin_diameters(self.choices), shim_diameters(), self.process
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
        return sorted(
            ((diameter, wall) for diameter in diameters for wall in walls),
            key=lambda pair: _THIN_WALL_COST * (pair[1] < process.wall) - 2 * math.log(pair[0]),
        )

    def _frames(self, diameter: float, wall: float) -> list[_Trial]:
        """Return a frame for each main bearing that takes these pins, the best first.

        The best makes the drive small for the lever of its pins, and is not weak against tilting.
        """
        choices, process, hardware = self.choices, self.process, self.choices.hardware
        size = low_headed(sleeve_screws(diameter)[-1])
        # The washers on the pins turn inside the ring pins.
        widest = max(washer(size).diameter, shim_diameters()[diameter])
        reach = self.throat - process.gap / 2 - widest / 2
        try:
            free = self._output(diameter, wall, reach, widest)
        except Unfit as unfit:
            self.faults[_OUTPUT] = unfit
            return []
        pool = [bearing for bearing in all_bearings().values() if bearing.kind == "ball"]
        options, piles, no_main = [], {}, self._no_main(free)
        for bearing in hardware.ball_bearings("main_bearing") if hardware.main_bearing else pool:
            main = BearingMount(bearing, process, "preloaded", between=MAIN)
            nested = bearing.bore / 2 - half_width(size, process) - process.backed_wall
            try:
                self._check_main(main, nested, free.radius)
                output = self._output(diameter, wall, min(nested, reach), widest)
            except Unfit as unfit:
                self.faults[_MAIN] = unfit if hardware.main_bearing else no_main
                continue
            frame = self._frame(output, size, main)
            if (alike := (main.width, frame.flanged)) not in piles:
                piles[alike] = plan_stackup(
                    choices, main.width, 0.0, diameter, frame.foot, frame.flanged
                )
            pile = piles[alike]
            radius = max(choices.gear.radius, bearing.diameter / 2) + 2 * process.wall + 2
            volume = radius**2 * (pile.lips[1] - pile.lips[0] + 4 * pile.sheet)
            strength = math.log(bearing.static_rating * bearing.bore) / 10
            options.append((math.log(volume / output.radius) - strength, frame))
        return [frame for _, frame in sorted(options, key=lambda option: option[0])]

    def _output(self, diameter: float, wall: float, reach: float, washers: float) -> OutputPins:
        """Return the output pins of this diameter.

        Where the count is free, there are fewer pins if their `washers` would overlap.

        There are also fewer if the user's holes in the flange then fall between them.
        """
        output = plan_output_pins(self.choices, diameter, wall, self.solid, reach)
        most = math.floor(math.pi / math.asin(min((washers + 0.1) / (2 * output.radius), 1.0)))
        if most < (self.choices.output_pins or 3):
            message = f"Only {most} washers of {washers:g} mm fit on the output pins' circle."
            remedies = [{"output_pins": most}] if most >= 3 else []
            raise Unfit("HOLES_OVERLAP", "output_pins", most, message, *remedies)
        count, holes = min(output.count, most), self.choices.hardware.flange.holes
        if holes and not self.choices.output_pins:
            fewer = range(count, _FEWEST_MATCHED_PINS - 1, -1)
            count = next((n for n in fewer if not n % holes or not holes % n), count)
        return replace(output, count=count)

    def _check_main(self, main: BearingMount, nested: float, free: float) -> None:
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

    def _frame(self, output: OutputPins, size: ScrewSize, main: BearingMount) -> _Trial:
        """Wide washers under the sleeves save the flanges, if they reach only the inner ring."""
        wide, gap = washer(size, wide=True), self.process.gap
        reach = output.radius + wide.diameter / 2
        holds = (
            main.bearing.bore / 2 + _CATCH - 1e-9
            <= reach
            <= min(main.lip_radius, self.throat) - gap / 2
        )
        if holds and 2 * output.radius * math.sin(math.pi / output.count) > wide.diameter:
            return _Trial(output, size, wide, main, flanged=False)
        return _Trial(output, size, washer(size), main, flanged=True)

    def _cranks(self, frame: _Trial) -> list[ShaftSections]:
        """Return a few shafts that fit inside the pins and their washers, the best first."""
        choices, process, output = self.choices, self.process, frame.output
        washers = output.radius - max(frame.foot.diameter, shim_diameters()[output.diameter]) / 2
        seat = output.radius - half_width(frame.size, process) - process.backed_wall
        orbit, options = choices.gear.eccentricity + process.gap / 2, list[list[ShaftSections]]()
        for cam in self.cams:
            radius = cam.mount.seat_radius
            turning = radius if cam.width > choices.thickness else cam.mount.shoulder_radius
            if 2 * radius > output.room_for_bearing + 1e-9 or turning + orbit > washers:
                continue
            fitting = (
                crank
                for crank in self.cranks.on(cam)
                if crank.input.seat_radius <= seat
                and crank.input.shoulder_radius + process.gap / 2 <= washers
            )
            if found := list(islice(fitting, _INPUTS_TRIED)):
                options.append(found)
            if len(options) == _CAMS_COMPARED:
                break
        if not options:
            self.crankless = self.crankless or (output, seat)
        return sorted(chain(*options), key=lambda crank: crank.cost)[:_CRANKS_TRIED]

    def _no_crank(self, output: OutputPins, seat: float) -> Unfit:
        choices = self.choices
        cams = sorted(cam_bearings(None, self.process, choices.thickness), key=lambda cam: cam.bore)
        least = next((cam for cam in cams if any(self.cranks.on(cam))), None)
        slimmest = (
            min(crank.input.bearing.diameter for crank in self.cranks.on(least)) if least else 0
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

    def _fitted(self, frame: _Trial, crank: ShaftSections) -> Plates:
        """Use the slimmest screws that suit the drive's size, or stouter ones if too short."""
        choices, output, main = self.choices, frame.output, frame.main
        crank.check_drive()
        pile = plan_stackup(
            choices, main.width, crank.cams.width, output.diameter, frame.foot, frame.flanged
        )
        stage = Stage(choices, self.pins, output, PlyShaft(crank, pile), bonded=self._bonded(main))
        for size in screw_choices(stage):
            face = least_face(stage, pile, size)
            carrier = plan_carrier(stage, pile, main, crank.input, frame.size, face)
            try:
                housing = plan_housing(stage, carrier, size)
                break
            except Unfit as unfit:
                fault = unfit
        else:
            raise fault
        shaft = PlyShaft(crank, pile, housing.back)
        shaft.check_engagement()
        if crank.dowel and shaft.driving_span[1] > carrier.face:
            most = carrier.face - housing.back
            message = f"A motor's shaft over {most:.3g} mm long stands out of the output's face."
            key = shaft.length_key
            raise Unfit("MOTOR_SHAFT", key, most, message, {key: math.floor(most)})
        cage = None
        if motor := choices.hardware.outrunner:
            cage = plan_cage(
                motor, shaft, housing.rim, main.lip_radius, housing.tip, carrier.lowest
            )
        return Plates(replace(stage, crank=shaft), shaft, carrier, housing, cage)

    def _bonded(self, main: BearingMount) -> bool:
        """Whether the ring's dowels need glue: they do unless caged, and stopped at both ends."""
        gear = self.choices.gear
        if not self.pins.held:
            return False
        stopped = gear.radius + gear.pin_radius - main.lip_radius >= _CATCH
        return gear.side < 0 or gear.difference > 1 or gear.trimmed or not stopped
