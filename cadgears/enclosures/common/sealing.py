"""Sizes the seals of a short drive, and cuts their seats and grooves.

The rear cover is closed but for a lip seal round the input shaft. Another lip seal runs on the
output, and an O-ring lies in each joint of the housing, between the ring pins and the screws.
"""

from dataclasses import dataclass

from cadgears.catalog.processes import Process
from cadgears.catalog.seals import LipSeal, ORing, standard_lip_seals, standard_o_ring
from cadgears.core.findings import Changes, Unfit
from cadgears.geometry.shapes import Feature, hole, tube
from cadgears.hardware.motor_seat import MotorSeat
from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.stage import Stage

UNSEALED: Changes = {"seals": False}
_MOTOR_SHAFT_ROOM = 1.1
"""mm; the room that is kept beyond a motor's shaft. Its bore goes 1 mm past the tip, and must stay
blind."""
_GROOVE_SHALLOWER, _GROOVE_DEEPER = 0.05, 0.03
"""mm; the tolerance on the depth of an O-ring's groove. A judgement."""


@dataclass(frozen=True)
class Seals:
    """The two lip seals and the O-rings of a sealed drive."""

    output: LipSeal
    output_bottom: float
    """The height at which the output's seal starts."""
    input: LipSeal
    floor: float
    """The height of the rear cover's floor, behind which that cover is closed."""
    shoulder: float
    """The thickness of the shoulder in that floor that the input's seal lies against."""
    o_ring: ORing

    @property
    def input_top(self) -> float:
        return self.floor - self.shoulder

    @property
    def input_bottom(self) -> float:
        return self.input_top - self.input.width

    def face(self, seat: MotorSeat | None) -> float:
        """Return the highest that the input's face may lie. A motor's clamp is behind the seal."""
        if seat is None or seat.clamp is None:
            return self.input_bottom
        return self.input_bottom - seat.coupling_height - seat.clamp.width - 2 * seat.process.gap

    def groove(self, face: float, way: int) -> Feature:
        """Return the O-ring's groove, which runs up (+1) or down (-1) from a `face`."""
        ring = self.o_ring
        low, high = sorted((face, face + way * ring.groove_depth))
        return tube(ring.groove_outside, low, high, ring.groove_inside)

    @property
    def groove_note(self) -> str:
        depth = self.o_ring.groove_depth
        least, most = depth - _GROOVE_SHALLOWER, depth + _GROOVE_DEEPER
        return f"the O-ring's groove is {least:.2f} to {most:.2f} mm deep"

    def front_cut(self, top: float, process: Process) -> Feature:
        """Return the cutter for the output seal's seat, up to the height `top`."""
        return hole(self.output.diameter, self.output_bottom, top, lead_in=(0.0, process.chamfer))

    def rear_cuts(self, face: float, seat: MotorSeat | None) -> list[Feature]:
        """Return the cuts for the input seal in the rear cover.

        The seal goes in from the input's `face`, through the same hole as a motor's clamp.
        """
        seal = self.input
        cuts: list[Feature] = [
            tube((seal.shaft + seal.diameter) / 2, self.input_top, self.floor),
            tube(seal.diameter, face, self.input_top),
        ]
        if seat and (entry := _entry_diameter(seal, seat)) > seal.diameter:
            cuts.append(tube(entry, face, self.input_bottom))
        return cuts


def _entry_diameter(seal: LipSeal, seat: MotorSeat) -> float:
    """Return the diameter of a hole that both the seal and the motor's clamp pass."""
    return max(seal.diameter, 2 * seat.clamp.radius + seat.process.gap if seat.clamp else 0.0)


def blind_bore_room(shaft: Camshaft) -> float:
    """Return how far beyond the disc stack a motor's shaft may end, in a sealed drive."""
    return shaft.input_mount.width - shaft.process.wall - _MOTOR_SHAFT_ROOM


def output_seal(least: float, most: float, wanted: float) -> LipSeal:
    """Return the seal for a track between two diameters, as near to the `wanted` one as can be."""
    fitting = [s for s in standard_lip_seals().values() if least - 1e-9 <= s.shaft <= most + 1e-9]
    if not fitting:
        span = f"{least:.4g} to {most:.4g}" if most > least else f"{least:.4g}"
        message = f"The main bearing needs a lip seal for {span} mm, and the catalogue has none."
        raise Unfit("NO_SEAL_FITS", "main_bearing", None, message, {"main_bearing": None}, UNSEALED)
    return min(fitting, key=lambda seal: abs(seal.shaft - wanted))


def plan_seals(
    stage: Stage,
    shaft: Camshaft,
    seat: MotorSeat | None,
    output: LipSeal,
    *,
    front: float,
    back: float,
    hollow: float,
) -> Seals:
    """Return a drive's seals, or raise `Unfit`.

    The `output` seal starts at the height `front`, and the rear cover's floor lies at `back`. The
    O-rings go round the ring pins, and round all that is hollow within the radius `hollow`.
    """
    process = stage.process
    seal = shaft.choices.hardware.shaft_seal(shaft.shaft_bearing.bore)
    assert seal
    if seat and (entry := _entry_diameter(seal, seat)) > (
        opening := seat.motor.pilot or seat.face.opening
    ):
        message = (
            f"The input's seal and the clamp on the motor's shaft need a hole of {entry:.3g} mm to "
            f"go in by, and the motor's plate has one of {opening:.3g}."
        )
        raise Unfit("NO_SEAL_FITS", "input_bearing", None, message, UNSEALED)
    wall = process.thin_wall
    if stage.gear.side > 0:
        hollow = max(hollow, stage.gear.radius + (stage.pins.held + stage.pins.allowance) / 2)
    ring = _o_ring(hollow + wall)
    if seat and seat.open_above:
        circle = abs(seat.holes[0])
        half = seat.hole_width / 2 + wall
        if ring.groove_inside / 2 - half < circle < ring.groove_outside / 2 + half:
            ring = _o_ring(circle + half)
    return Seals(output, output_bottom=front, input=seal, floor=back, shoulder=wall, o_ring=ring)


def _o_ring(radius: float) -> ORing:
    """Return the smallest stock O-ring whose groove lies outside this radius."""
    if ring := standard_o_ring(2 * radius):
        return ring
    message = f"The catalogue has no O-ring that goes round {2 * radius:.4g} mm."
    raise Unfit("NO_SEAL_FITS", "seals", None, message, UNSEALED)
