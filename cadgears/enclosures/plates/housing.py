"""The housing's plies, and the screws and dowels that run through them all."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cadgears.catalog.fasteners import Dowel, ScrewSize, dowel, dowel_diameters, screw_sizes
from cadgears.catalog.washers import Washer, low_headed, washer
from cadgears.core.claims import Frame, FrameName
from cadgears.core.findings import Unfit
from cadgears.core.intent import Bolts, Pilot
from cadgears.core.parts import COVER_COLOUR, Part, Pose
from cadgears.enclosures.common.hole_notes import spacing_note
from cadgears.enclosures.common.housing import SLIMMEST_DOWEL
from cadgears.enclosures.common.rules import PIN_CIRCLE_OVER_SCREW, RARE_SCREW
from cadgears.enclosures.plates.carrier import Carrier
from cadgears.enclosures.plates.motor_plate import MotorPlies, plan_motor
from cadgears.enclosures.plates.outrunner import plate_plies
from cadgears.enclosures.plates.rim import HousingRim, plan_rim
from cadgears.enclosures.plates.stackup import StackUp
from cadgears.geometry.outline import Loop, circle
from cadgears.geometry.shapes import Stack, prism
from cadgears.hardware.kit import HOUSING
from cadgears.hardware.patterns import dowel_hole
from cadgears.hardware.plies import close_hole, plies_for
from cadgears.hardware.screws import Screw
from cadgears.hardware.through_bolts import stock_lengths
from cadgears.stages.pin import wheels
from cadgears.stages.pin.stage import Stage

_FACE_CLEAR = 0.25
"""mm; the least by which the output's face stands above all that does not turn with it."""
_MOST_WASHERS = 3
"""The most washers under one screw's head, to take up a stock length. A judgement."""
_THICKEST_DOWEL = 1.4
"""The largest diameter of the housing's dowels, over that of its screws. A judgement."""
_M3_FROM = 50
"""mm; from this pin circle on, the housing's screws are at least M3. A judgement."""
_DOWEL_SHORTFALL = 2 / 3
"""The share of the last ply's thickness that a dowel may leave empty. A judgement."""


def screw_choices(stage: Stage) -> Iterator[ScrewSize]:
    """Yield the user's size, or the slimmest that suits the drive and then thicker ones."""
    choices = stage.choices
    sizes = [size for size in screw_sizes().values() if size.diameter != RARE_SCREW]
    least = min(choices.size / PIN_CIRCLE_OVER_SCREW, sizes[-1].diameter)
    if choices.size >= _M3_FROM:
        least = max(least, screw_sizes()["m3"].diameter)
    if choices.hardware.screw:
        sizes = [screw_sizes()[choices.hardware.screw]]
        least = 0.0
    return (low_headed(size) for size in sizes if size.diameter >= least)


def lip_plies(stage: Stage) -> int:
    """Return how many plies make the lip that holds a main bearing."""
    return plies_for(stage.process.wall, stage.process.sheet)


def _face_plies(stage: Stage, size: ScrewSize) -> int:
    """Return how many plies stand round the screws' heads, to give a bracket a flat face."""
    heads = washer(size).thickness + size.head_height + _FACE_CLEAR
    return plies_for(heads, stage.process.sheet) if stage.choices.hardware.mounting.given else 0


def least_face(stage: Stage, stackup: StackUp, size: ScrewSize) -> float:
    """Return the lowest height for the output's face, on a housing with screws of this size."""
    top = stackup.lips[1] + lip_plies(stage) * stackup.sheet
    heads = washer(size).thickness + size.head_height
    return top + max(heads, _face_plies(stage, size) * stackup.sheet) + _FACE_CLEAR


@dataclass(frozen=True)
class Housing:
    """The stack of plies that is the housing, with the screws and dowels through it.

    The screws go in from the front, with one washer under each nut.
    """

    stage: Stage
    carrier: Carrier
    motor: MotorPlies | None
    rear_plies: int
    """The number of plies in the rear lip."""
    facing_plies: int
    """The number of plies on the top that stand round the screws' heads, to give a flat face."""
    back: float
    """The height of its rear face, which is any motor's face."""
    top: float
    """The height of the front cover's outer face."""
    cage_base: float
    """The thickness of the base of an outrunner's cage, which the screws clamp too; else 0."""
    screw: Screw
    washers: int
    """The number of washers under each screw's head."""
    dowel: Dowel
    rim: HousingRim

    @property
    def washer(self) -> Washer:
        return washer(self.screw.size)

    @property
    def tip(self) -> float:
        """The height of the screws' tips."""
        return self.top + self.washers * self.washer.thickness - self.screw.length

    def frame(self, name: FrameName) -> Frame:
        """Return the front face. Where it is flat, its bore is the pilot."""
        rim, sheet = self.rim, self.carrier.stackup.sheet
        if rim.mounting is None:
            bolts = Bolts(rim.mount_screw.name, rim.mounts, threaded=False)
            return Frame(name, HOUSING, Pose(z=self.top), bolts)
        depth = (self.facing_plies + lip_plies(self.stage)) * sheet
        pilot = Pilot(round(2 * self.carrier.main.lip_radius, 6), -depth)
        return rim.mounting.frame(name, HOUSING, self.top + self.facing_plies * sheet, depth, pilot)

    def _inner(self, inside: Sequence[Loop]) -> Stack:
        """Return a ply that is threaded on the dowels."""
        rim = self.rim
        width = close_hole(self.dowel.diameter, self.stage.process)
        holes = [*inside, *rim.through_holes(), *(circle(width, at) for at in rim.dowels)]
        return Stack((prism(circle(2 * rim.radius), 0, self.carrier.stackup.sheet, holes),))

    def _front(self, screw_hole: float) -> Stack:
        """Return a ply over the dowels' ends, with all that the user's bracket needs."""
        rim, mounting = self.rim, self.rim.mounting
        outline = circle(2 * rim.radius)
        holes = [circle(2 * self.carrier.main.lip_radius)]
        holes += [circle(screw_hole, at) for at in rim.screws]
        bolts = mounting.holes if mounting else rim.mounts
        holes += [circle(rim.mount_screw.clearance_hole, at) for at in bolts]
        if mounting:
            width = dowel_hole(mounting.process, mounting.dowel)
            holes += [circle(width, at) for at in mounting.dowels]
            outline = mounting.ears(rim.radius) if mounting.outside else outline
        return Stack((prism(outline, 0, self.carrier.stackup.sheet, holes),))

    def parts(self) -> list[Part]:
        """Return every ply from the back to the front."""
        stage, main, stackup, rim = self.stage, self.carrier.main, self.carrier.stackup, self.rim
        found = []
        text = "Holds the rear main bearing"
        rear = _ply("input_cover", self._inner([circle(2 * main.lip_radius)]), text)
        if motor := self.motor:
            text += ", and clears the motor's screws"
            rear = _ply("rear_lip", self._inner(motor.lip_holes(main.lip_radius)), text)
            text = f"Carries the {motor.face.motor.name} motor"
            found = [_ply("input_cover", self._inner(motor.plate_holes()), text)] * motor.plies
        shape = self._inner([circle(2 * main.seat_radius)])
        seats = [_ply("bearing_seat", shape, "Goes round a main bearing")] * stackup.seat_plies
        shape = self._inner([wheels.ring_outline(stage)])
        note = f"{len(rim.screws)} holes for {rim.size.name} {spacing_note(rim.screws)}"
        ring = [wheels.ring_wheel(stage, shape, stackup.sheet, note)] * stackup.ring_plies
        return [*found, *[rear] * self.rear_plies, *seats, *ring, *seats, *self._front_parts()]

    def _front_parts(self) -> list[Part]:
        rim, size = self.rim, self.screw.size
        text = "Holds the front main bearing, and keeps the dowels in"
        facing = []
        notes = []
        if rim.mounting:
            shape = self._front(self.washer.diameter + self.stage.process.hole_allowance)
            face = _ply(
                "mounting_face", shape, "Gives the bracket a flat face, round the screws' heads"
            )
            facing = [face.with_notes(rim.mounting.note)] * self.facing_plies
        else:
            heads = self.washers * self.washer.thickness + size.head_height
            notes = [
                f"{len(rim.mounts)} mounting holes for {size.name} {spacing_note(rim.mounts)}",
                f"a bracket must clear the screws' heads, which stand {heads:.3g} mm high",
            ]
        cover = _ply("output_cover", self._front(size.clearance_hole), text).with_notes(*notes)
        return [cover] * lip_plies(self.stage) + facing


def _ply(name: str, shape: Stack, text: str) -> Part:
    return Part(name, shape, text, COVER_COLOUR, hardened=False, group="housing")


def plan_housing(stage: Stage, carrier: Carrier, size: ScrewSize) -> Housing:
    """Return the housing on screws of this `size`, or raise `Unfit`."""
    hardware, process, stackup = stage.choices.hardware, stage.process, carrier.stackup
    sheet, face = stackup.sheet, hardware.motor_face
    motor = plan_motor(face) if face else None
    lip, front = stackup.lips
    rear = lip_plies(stage)
    facing = _face_plies(stage, size)
    if motor:
        # The rear lip grows until the carrier clears the motor's pilot and screw heads.
        under = max(lip - carrier.lowest, 0.0) + process.gap
        pilot = motor.face.motor.pilot_height - motor.plies * sheet
        rear = max(rear, plies_for(under + max(motor.height, pilot), sheet))
    back = round(lip - (rear + (motor.plies if motor else 0)) * sheet, 9)
    top = round(front + lip_plies(stage) * sheet, 9)
    spacer = washer(size)
    base = plate_plies(hardware.outrunner, process) * sheet if hardware.outrunner else 0.0

    clamped = top - back + base
    needed = clamped + 2 * spacer.thickness + size.nut_height
    length = next((n for n in stock_lengths(size) if n >= needed - 1e-9), 0)
    if not length:
        message = f"No {size.name} screw passes through a housing {clamped:.3g} mm long."
        raise Unfit("NO_SCREW_FITS", "screw", None, message)
    # More washers under the head draw in a tip that would stand out, as far as the face allows.
    ceiling = (top + facing * sheet if facing else carrier.face) - _FACE_CLEAR
    room = min(length - needed + spacer.thickness, ceiling - size.head_height - top)
    washers = min(math.floor(room / spacer.thickness + 1e-6), _MOST_WASHERS)
    screw = Screw(size, length, clamped + (washers + 1) * spacer.thickness, size.nut_height)
    pin = _dowel(size, front - back, sheet)
    rim = plan_rim(stage.choices, stage.pins, carrier.main, motor, size, pin.diameter)
    return Housing(
        stage=stage,
        carrier=carrier,
        motor=motor,
        rear_plies=rear,
        facing_plies=facing,
        back=back,
        top=top,
        cage_base=base,
        screw=screw,
        washers=washers,
        dowel=pin,
        rim=rim,
    )


def _dowel(size: ScrewSize, height: float, sheet: float) -> Dowel:
    """Return the dowel that aligns the housing's plies.

    It stands flush with the back, and reaches into the last ply under the front lip.
    """
    sizes = [
        diameter
        for diameter in dowel_diameters()
        if SLIMMEST_DOWEL * size.diameter <= diameter <= _THICKEST_DOWEL * size.diameter
    ]
    pins = [
        dowel(diameter, height - _DOWEL_SHORTFALL * sheet, height, prefer_long=True)
        for diameter in sizes
    ]
    return next((pin for pin in pins if pin.standard), pins[len(pins) // 2])
