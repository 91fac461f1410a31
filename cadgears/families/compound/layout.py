"""Sizes a whole compound drive: what the user left open is chosen to fit.

The two discs are flat parts, joined by dowels that bottom in blind holes. A washer between them
reaches out over the ends of both rings' pins, which would otherwise catch on each other.
"""

import math
from dataclasses import dataclass, replace
from itertools import chain

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.fasteners import Dowel, dowel, dowel_diameters
from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit, above
from cadgears.enclosures.casing.housing import Casing
from cadgears.enclosures.casing.motor_plate import CoverPlate
from cadgears.enclosures.overhung.base import MotorBase
from cadgears.enclosures.overhung.hub import OverhungHub
from cadgears.families.compound import covers, short
from cadgears.families.compound.motion import CompoundMotion
from cadgears.families.compound.output_end import OutputEnd
from cadgears.families.compound.rings import PinRing, RingPins, plan_pins, ring_round
from cadgears.geometry.outline import pattern
from cadgears.hardware.allowance_checks import check_press_fits
from cadgears.hardware.bought import seat_diameter
from cadgears.hardware.choice import HardwareChoices, cam_bearing
from cadgears.hardware.input_end import SHAFT_OVER_LEAST_RADIUS, least_shaft_radius
from cadgears.hardware.outrunner import OutrunnerMount
from cadgears.rating.bolts import Bolted
from cadgears.rating.structure import Structure, couplings
from cadgears.stages.pin.crank import Crank, least_cam_bore
from cadgears.stages.pin.meshing import MeshKeys, check_mesh
from cadgears.stages.pin.stage import BACKLASH_MARGIN

OUTPUT_KEYS = MeshKeys("output_pins", "output_circle_diameter", "output_pin_diameter")
"""The keys of the second mesh."""

_SHAFT_SHARE = 0.11
"""The input shaft that is tried first, as a share of the pin circle."""
_LINK_SHARE = 0.19
"""The thickest link (a dowel that joins the discs) that is tried, over the discs' root radius."""
_SHALLOWEST_LINK = 1.5
"""mm; the least depth of a linking dowel in a disc. A judgement."""
_THIN_LINK = 2
"""mm; a link this thick is tried however small the discs are."""
_LINK_DEPTH, _LEAST_WANTED_DEPTH = 2, 4.0
"""A link goes this many diameters into each disc, and at least this many mm, if there is room. A
judgement."""
_SHORTEST_LINK_SHARE, _MOST_LINK_SHORTFALL = 0.75, 4
"""To be of a stock length, a link may keep only this share of that depth, and lose this many mm."""
_FEWEST_LINKS, _MOST_LINKS = 3, 8
"""The range of the number of links. Three centre the discs on each other; more than eight would not
share the load. A judgement."""
_FLOATING_GAPS = 6
"""How many axial gaps, each of one `end_float`, can add up to one part's end float."""


@dataclass(frozen=True)
class CompoundChoices:
    """What the user chose for the two stages. `None` leaves the choice to the layout."""

    motion: CompoundMotion
    thickness: float
    pin_style: str
    disc_bearing: str | None
    roller_axle_diameter: float | None = None
    short: bool = False
    """Whether the enclosure is `cantilever`."""


@dataclass(frozen=True)
class Links:
    """The dowels that pass the whole torque from one disc to the other.

    They stand on a circle of this `radius`, and go `depth` into each disc.
    """

    dowel: Dowel
    count: int
    radius: float
    depth: float

    @property
    def centres(self) -> tuple[complex, ...]:
        return pattern(self.count, 2 * self.radius)


@dataclass(frozen=True)
class CompoundLayout:
    """Every solved size of a compound drive, in mm. z = 0 is the first disc's input face."""

    process: Process
    motion: CompoundMotion
    pin_style: str
    fixed: PinRing
    turning: PinRing
    links: Links
    crank: Crank
    hollow: float
    """The inner radius of the rings on which the discs' outer faces bear."""
    output: OutputEnd | OverhungHub
    casing: Casing
    cover_thickness: float
    """The thickness of the input cover."""
    plate: CoverPlate | MotorBase | None
    outrunner: OutrunnerMount | None

    @property
    def structure(self) -> Structure:
        """What carries the loads on the output: its bearings, flange, housing and screws."""
        end = self.output
        face = self.plate.face if self.plate else None
        part = "output_hub"
        ties = None
        joints = []
        if isinstance(end, OverhungHub):
            part = "output_wheel"
            ties = end.ties(part)
        elif end.joint_pattern != end.pattern:
            joints = [Bolted.of(part, end.joint_pattern)]
        return Structure(
            self.process,
            end.bearing,
            end.heights,
            face=end.end,
            flange=Bolted.of(part, end.pattern),
            housing=self.casing.joint("pin_wheel"),
            wall=self.casing.wall,
            ties=ties,
            joints=joints,
            couplings=couplings("eccentric_shaft", face, self.outrunner),
        )

    @property
    def backlash(self) -> float:
        """The output's free turn in radians: that of the meshes, and `input_play`."""
        meshes = self.motion.backlash((self.fixed.play, self.turning.play))
        return BACKLASH_MARGIN * (meshes + self.input_play)

    @property
    def input_play(self) -> float:
        """The part of the backlash that comes from the cams' flat and a motor's shaft."""
        keys = self.crank.play + (self.plate.face.play if self.plate else 0.0)
        return keys / abs(self.motion.ratio)

    @property
    def end_float(self) -> float:
        return _FLOATING_GAPS * self.process.end_float


def usual_output_pins(pins: int) -> int:
    return pins - 1 if pins > 3 else 4


def check_meshes(motion: CompoundMotion) -> None:
    """Raise `Unfit` unless both meshes are sound and turn the output."""
    if math.isinf(motion.ratio):
        message = "With as many pins in both rings, the output stands still."
        usual = usual_output_pins(motion.first.pins)
        raise Unfit("OUTPUT_STANDS_STILL", "output_pins", usual, message, {"output_pins": usual})
    check_mesh(motion.first)
    check_mesh(motion.second, OUTPUT_KEYS)


def lay_out(stages: CompoundChoices, choices: HardwareChoices) -> CompoundLayout:
    """Return every size, or raise `Unfit`. The thickest shaft is tried first."""
    motion, process, face = stages.motion, choices.process, choices.motor_face
    check_press_fits(process, "seat_allowance", "press_allowance")
    size = 2 * min(motion.first.radius, motion.second.radius)
    least = least_shaft_radius(process, face, choices.through_bore, process.thin_wall)
    with_full_wall = least_shaft_radius(process, face, choices.through_bore, process.wall)
    style, axle = stages.pin_style, stages.roller_axle_diameter
    pins = [
        plan_pins(gear, style, stages.thickness, axle, made, keys.pin)
        for gear, keys, made in (
            (motion.first, MeshKeys(), process.of("housing", working=True)),
            (motion.second, OUTPUT_KEYS, process.of("carrier", working=True)),
        )
    ]
    wanted = max(_SHAFT_SHARE * size, SHAFT_OVER_LEAST_RADIUS * with_full_wall)
    for shaft in chain.from_iterable(choices.shaft_bearings(least, wanted)):
        try:
            return _fit_housing(stages, choices, pins, shaft)
        except Unfit as unfit:
            if unfit.code not in ("NO_BEARING_FITS", "NO_ROOM_FOR_CLAMP"):
                raise
            fault = unfit
    raise fault


def _fit_housing(
    stages: CompoundChoices, choices: HardwareChoices, pins: list[RingPins], shaft: Bearing
) -> CompoundLayout:
    """Return the layout round the input bearing `shaft`, or raise `Unfit`."""
    motion, process = stages.motion, choices.process
    eccentricity = motion.first.eccentricity
    root = min(motion.first.root_radius, motion.second.root_radius)
    hollow = root - eccentricity - process.wall
    crank, links = _crank(stages, choices, shaft, root)
    # The washer between the discs fills the output cover's bore, and has to cover both rings.
    cup = max(pins[1].pins.rim.back + process.wall, motion.first.radius + motion.first.pin_radius)
    # Size the counterweight for the mass of both discs.
    hole = math.pi / 4 * seat_diameter(crank.bearing, process) ** 2
    area = motion.first.area + motion.second.area - 2 * hole
    mass = area * stages.thickness * material(process.of("discs").material).density / 1000
    crank = replace(crank, weight=crank.counterweight(mass, hollow - process.gap))
    crank = short.snug(crank) if stages.short else crank
    fixed, turning = (ring_round(each, crank) for each in pins)
    if stages.short and turning.dowel:  # it has the load's threads, and no lobe runs on it
        turning = replace(turning, hardened=False)
    # The output wheel's floor must be thick enough for the blind holes of any roller axles.
    axle_ends = crank.pitch + process.end_float + turning.height + turning.grip
    back = axle_ends + process.thin_wall if turning.roller else 0.0
    if stages.short:
        ends = short.plan_ends(choices, crank, fixed, cup, back)
    else:
        ends = covers.plan_ends(choices, crank, fixed, cup, back, recess=root)
    casing, cover = ends.casing, ends.cover_thickness
    return CompoundLayout(
        process=process,
        motion=motion,
        pin_style=stages.pin_style,
        fixed=fixed,
        turning=turning,
        links=links,
        crank=crank,
        hollow=hollow,
        output=ends.output,
        casing=casing,
        cover_thickness=cover,
        plate=ends.plate,
        outrunner=casing.outrunner(choices, casing.bottom - cover, crank.journal),
    )


def _crank(
    stages: CompoundChoices, choices: HardwareChoices, shaft: Bearing, root: float
) -> tuple[Crank, Links]:
    """Return the eccentric shaft, and the thickest links that leave room for its bearings.

    Both lie inside the discs' `root` radius.
    """
    process, eccentricity = choices.process.of("shaft"), stages.motion.first.eccentricity
    bore = least_cam_bore(shaft, eccentricity, process, one_piece=False)
    for link in [
        d for d in reversed(dowel_diameters()) if d <= max(_LINK_SHARE * root, _THIN_LINK)
    ]:
        radius = math.floor(4 * (root - process.wall - link / 2)) / 4
        room = (
            2 * (min(radius - link / 2, root - 2 * eccentricity) - process.wall)
            - process.of("discs").seat_allowance
        )
        if found := cam_bearing(stages.disc_bearing, process, bore, room, stages.thickness):
            bearing, rows = found
            crank = Crank(
                process,
                eccentricity=eccentricity,
                phases=(0.0, 0.0),
                thickness=stages.thickness,
                bearing=bearing,
                rows=rows,
                shaft_bearing=shaft,
                one_piece=False,
                bore=choices.through_bore,
            )
            return crank, _links(crank, link, radius)
    message = (
        f"The cams need a bore of {bore:.3g} mm, and the discs leave {max(room, 0):.3g} mm for "
        f"the outside; {stages.disc_bearing or 'each of the usual bearings'} misses that."
    )
    raise Unfit("NO_BEARING_FITS", "disc_bearing", None, message)


def _links(crank: Crank, diameter: float, radius: float) -> Links:
    """Return as many links of this `diameter` as fit on a circle of this `radius`."""
    process = crank.process
    deepest = min(
        crank.thickness - process.thin_wall, max(_LINK_DEPTH * diameter, _LEAST_WANTED_DEPTH)
    )
    if deepest < _SHALLOWEST_LINK:
        least = _SHALLOWEST_LINK + process.thin_wall
        message = "The discs are too thin for the blind holes of the dowels that join them."
        raise Unfit("THIN_DISCS", "thickness", least, message, {"thickness": above(least)})
    longest = crank.gap + 2 * deepest
    shortest = max(longest - _MOST_LINK_SHORTFALL, crank.gap + 2 * _SHORTEST_LINK_SHARE * deepest)
    pin = dowel(diameter, shortest, longest, prefer_long=True)
    most = math.floor(math.pi * radius / (diameter + process.wall))
    count = max(_FEWEST_LINKS, min(most, _MOST_LINKS))
    return Links(pin, count, radius, depth=(pin.length - crank.gap) / 2)
