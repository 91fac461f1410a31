"""Every size of a ball drive, and how they are chosen between covers.

z = 0 is the tracks' mid-plane. From the input end: the input cover with one input bearing, the
outer cam's flange, the cams, the slotted shaft's plate with the other input bearing, and its hub in
two main bearings. Every part from the inner cam to the output cover's lip touches the next, because
the thrust runs that way; the end float lies under the shaft's collar.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.enclosures.casing.housing import Casing
from cadgears.enclosures.casing.motor_plate import CoverPlate, plan_cover_plate
from cadgears.enclosures.overhung.base import MotorBase
from cadgears.enclosures.overhung.hub import OverhungHub
from cadgears.families.ball import play
from cadgears.families.ball.housing import LEDGE, housing_bore, keyed_casing, lugs_in
from cadgears.families.ball.lugs import Lugs
from cadgears.families.ball.rotor import InputRotor, plan_rotor
from cadgears.families.ball.sleeves import Sleeves
from cadgears.hardware.allowance_checks import check_key, check_press_fits
from cadgears.hardware.bought import seat_diameter
from cadgears.hardware.choice import HardwareChoices, is_slim
from cadgears.hardware.hubs import OutputHub, main_bearings, plan_hub
from cadgears.hardware.input_end import SHAFT_OVER_LEAST_RADIUS, MotorFace, least_shaft_radius
from cadgears.hardware.outrunner import OutrunnerMount
from cadgears.rating.bolts import Bolted
from cadgears.rating.structure import Structure, couplings
from cadgears.stages.pin.crank import check_flat, flat_play

_SHAFT_SHARE = 0.45
"""The input shaft's diameter that is tried first, as a share of the ball circle's radius."""
_CAGED_SPAN, _FACE_SPAN = 0.25, 0.35
"""The distance between the two main bearings, over their bore. A face cam loads one side only, so
it needs more."""
LONGEST_CONE = 8.0
"""mm; a longer cone under a printed plate costs more than the support that it saves."""
_THINNEST_LIP = 1.5
"""mm; the least thickness of the lip by which a cover holds a bearing. A judgement."""
_COVER_OVER_LIP = 50
"""A cover's diameter over the least thickness of its bearing lip. A judgement."""
_FLANGE_PROUD = 1
"""mm; how far the output's face stands beyond the cover and its boss."""
_BEARING_PASSES = 0.2
"""mm; the least radial step from the slotted shaft's bore to the chamfer of its bearing seat."""
_PLATE_WALLS, _RADIUS_OVER_PLATE = 1.5, 10
"""The least thickness of the plate that carries the slots: so many walls, and the ball circle's
radius divided by the second number. A judgement."""
_FREE_GROWTH = 1
"""mm; a main bearing that widens the housing's radius by no more than this counts as free."""


@dataclass(frozen=True)
class CoversHub(OutputHub):
    """The output hub, which is the slotted shaft above its slots.

    It is a plate of `radius`, and then a journal from the height `seat` on.
    """

    radius: float
    plate_top: float
    seat: float
    coned: bool
    """Whether a cone joins the plate to the journal, so that it prints without support."""
    span: float
    """The distance between the middles of the two main bearings."""

    @property
    def shoulder(self) -> float:
        return self.main_mount.shoulder_radius

    @property
    def heights(self) -> tuple[float, ...]:
        """The height of each main bearing's middle."""
        first = self.seat + self.bearing.width / 2
        return first, first + self.span


@dataclass(frozen=True)
class BallLayout:
    """Every solved size of a ball drive, in mm."""

    sleeves: Sleeves
    rotor: InputRotor
    hub: CoversHub | OverhungHub
    bore: float
    """The housing's inside radius."""
    lugs: Lugs
    flange: float
    """How far from the mid-plane an outer cam's flange starts."""
    casing: Casing
    input_cover: float
    """The thickness of the input cover."""
    plate: CoverPlate | MotorBase | None
    through_bore: float
    outrunner: OutrunnerMount | None = None

    @property
    def process(self) -> Process:
        return self.sleeves.process

    @property
    def structure(self) -> Structure:
        """What carries the loads on the output: its bearings, flange, housing and screws."""
        hub, face = self.hub, self.plate.face if self.plate else None
        return Structure(
            self.process,
            hub.bearing,
            hub.heights,
            face=self.hub_end,
            flange=Bolted.of("slotted_shaft", hub.pattern),
            housing=self.casing.joint("housing"),
            wall=self.casing.wall,
            ties=hub.ties("slotted_shaft") if isinstance(hub, OverhungHub) else None,
            couplings=couplings("input_shaft", face, self.outrunner),
        )

    @property
    def output_cover(self) -> float:
        """The thickness of the output cover."""
        if isinstance(self.hub, OverhungHub):
            return self.hub.cover_face - self.casing.top
        return _cover_thickness(self.casing, self.hub.span + self.hub.bearing.width)

    @property
    def hub_end(self) -> float:
        """The height of the output's face: proud of the cover, its threads clear of the bearing."""
        if isinstance(self.hub, OverhungHub):
            return self.hub.end
        pocket = self.rotor.top + self.rotor.bearing.width + self.process.thin_wall
        proud = self.casing.top + self.output_cover + self.hub.boss + _FLANGE_PROUD
        return max(proud, pocket + self.hub.pattern.thread.depth)

    @property
    def length(self) -> float:
        """The length from the motor's face, or the input cover's, to the output's face."""
        behind = self.input_cover + (self.plate.thickness if self.plate else 0.0)
        return self.hub_end - self.casing.bottom + behind

    @property
    def take_up(self) -> float:
        """How much deeper a pocket is than its flange, so that a shim can close the groove."""
        wanted = self.process.end_float + (2 * self.process.clearance if self.sleeves.caged else 0)
        return min(wanted, self.flange / 2)

    @property
    def parting(self) -> float:
        """How far the balls can lift the inner cam's upper half, where no screws hold it."""
        return self.process.end_float if self.sleeves.caged and not self.rotor.thread else 0.0

    @property
    def backlash(self) -> float:
        """The output's free turn in radians, from the balls, lugs, flat, motor and `parting`."""
        crossings, loose = self.sleeves.crossings, max(self.process.seat_allowance, 0.0)
        lugs = loose / self.lugs.lever * abs(1 - 1 / crossings.ratio)
        keys = flat_play(self.rotor.bearing, self.rotor.process)
        keys += self.plate.face.play if self.plate else 0.0
        parting = self.parting / (crossings.outer.amplitude * crossings.balls)
        return play.backlash(self.sleeves) + lugs + keys / abs(crossings.ratio) + parting

    @property
    def end_float(self) -> float:
        """A ball's play along the axis, which includes that of its cam."""
        cam = max(self.process.end_float, self.take_up)
        return cam + play.ball_float(self.sleeves)


def _cover_thickness(casing: Casing, pocket: float) -> float:
    """Return the thickness of a cover with a bearing pocket this deep."""
    lip = max(casing.process.wall, _THINNEST_LIP, casing.diameter / _COVER_OVER_LIP)
    return math.ceil(2 * max(casing.least_cover, pocket + lip)) / 2


def shaft_bearings(sleeves: Sleeves, choices: HardwareChoices) -> Iterator[list[Bearing]]:
    """Yield the input bearings to try, bore by bore."""
    process, face = sleeves.process, choices.motor_face
    check_press_fits(process, "seat_allowance")
    least = least_shaft_radius(process, face, choices.through_bore, process.thin_wall)
    with_full_wall = least_shaft_radius(process, face, choices.through_bore, process.wall)
    wanted = max(_SHAFT_SHARE * sleeves.radius, SHAFT_OVER_LEAST_RADIUS * with_full_wall)
    return choices.shaft_bearings(least, wanted)


def check_pocket(sleeves: Sleeves, shaft: Bearing) -> None:
    """Raise `Unfit` unless the front input bearing can go in through the slotted shaft."""
    process = sleeves.process.of("carrier")
    if (
        seat_diameter(shaft, process) / 2 + process.chamfer
        > sleeves.middle.inside - _BEARING_PASSES
    ):
        message = f"The input bearing {shaft.name} does not fit inside the slotted shaft."
        raise Unfit("NO_BEARING_FITS", "input_bearing", None, message)


def check_keys(rotor: InputRotor, lugs: Lugs) -> None:
    """Raise `Unfit` if a cam could slip round, on the shaft or in the housing."""
    process = rotor.sleeves.process
    check_flat(rotor.bearing, process)
    check_key("a lug", lugs.size, process.seat_allowance, process, "seat_allowance")


def plate_top(rotor: InputRotor) -> float:
    """Return the height at which the plate that carries the slots ends."""
    return rotor.top + max(
        _PLATE_WALLS * rotor.process.wall, math.ceil(rotor.sleeves.radius / _RADIUS_OVER_PLATE)
    )


def lay_out(sleeves: Sleeves, choices: HardwareChoices) -> BallLayout:
    """Return every size, or raise `Unfit`.

    It takes the strongest input bearing that leaves room for screws and adds nothing to the size.
    """
    face, fastening = choices.motor_face, choices.fastening
    found: list[tuple[InputRotor, CoversHub]] = []
    for same_bore in shaft_bearings(sleeves, choices):
        for bearing in sorted(same_bore, key=lambda bearing: -bearing.dynamic_rating):
            try:
                rotor = plan_rotor(sleeves, bearing, fastening)
                hub = _hub(choices, rotor)
            except Unfit as unfit:
                fault = unfit
                continue

            found.append((rotor, hub))
            if rotor.thread and not _growth(sleeves, hub.bearing):
                return _fit_housing(choices, rotor, hub, face)
    if not found:
        raise fault

    def rank(option: tuple[InputRotor, CoversHub]) -> tuple[bool, float]:
        rotor, hub = option
        return rotor.thread is None, _growth(sleeves, hub.bearing)

    rotor, hub = min(found, key=rank)
    return _fit_housing(choices, rotor, hub, face)


def _growth(sleeves: Sleeves, main: Bearing) -> float:
    """Return how much a main bearing adds to the housing's radius."""
    free = sleeves.outer.outside + sleeves.process.gap + LEDGE + _FREE_GROWTH
    return max(0.0, main.diameter / 2 - free)


def _hub(choices: HardwareChoices, rotor: InputRotor) -> CoversHub:
    """Return the output hub, on the main bearing that adds least to the size."""
    sleeves, process, shaft = rotor.sleeves, rotor.process.of("carrier"), rotor.bearing
    pocket = seat_diameter(shaft, process) / 2
    check_pocket(sleeves, shaft)

    def rank(bearing: Bearing) -> tuple[float, bool, float]:
        return (
            _growth(sleeves, bearing),
            not is_slim(bearing),
            -bearing.static_rating * bearing.bore,
        )

    core = 2 * (pocket + process.wall)
    need = f"a bore of {core:.3g} mm or more round the input bearing"
    hub = plan_hub(
        choices, shaft, main_bearings(choices, lambda main: main.bore >= core, rank, need)
    )
    main, shoulder = hub.bearing, hub.main_mount.shoulder_radius
    step = sleeves.slotted.outside - shoulder
    coned = process.needs_support and 0 < step <= LONGEST_CONE
    top = plate_top(rotor)
    spacer = (_CAGED_SPAN if sleeves.caged else _FACE_SPAN) * main.bore - main.width
    return CoversHub(
        **vars(hub),
        radius=max(sleeves.slotted.outside, shoulder),
        plate_top=top,
        seat=top + max(process.gap, step if coned else 0.0),
        coned=coned,
        span=main.width + math.ceil(max(spacer, process.wall)),
    )


def _fit_housing(
    choices: HardwareChoices, rotor: InputRotor, hub: CoversHub, face: MotorFace | None
) -> BallLayout:
    """Return the layout, with a casing, covers and any motor plate round this rotor and hub."""
    sleeves, process = rotor.sleeves, rotor.sleeves.process
    seat = seat_diameter(hub.bearing, process) / 2
    bore, flange = housing_bore(sleeves, hub.radius), sleeves.reach + process.gap
    radius = max(bore + LEDGE, seat, hub.shoulder + process.gap + process.thin_wall)
    casing = keyed_casing(choices, rotor, radius, flange, seat, hub.seat)
    lugs, shaft = lugs_in(casing, process, radius), rotor.bearing
    check_keys(rotor, lugs)
    cover, plate = _cover_thickness(casing, shaft.width), None
    if face:
        face.check_coupling()
        lip, opening = cover - shaft.width, shaft.diameter - 2 * shaft.shoulder
        plate = plan_cover_plate(casing, face, opening, lip - process.gap, rotor.journal, lip)
    return BallLayout(
        sleeves=sleeves,
        rotor=rotor,
        hub=hub,
        bore=bore,
        lugs=lugs,
        flange=flange,
        casing=casing,
        input_cover=cover,
        plate=plate,
        through_bore=choices.through_bore,
        outrunner=casing.outrunner(choices, casing.bottom - cover, rotor.journal),
    )
