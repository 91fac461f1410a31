"""The encoder behind an outrunner: a magnet on the rotor's axle, and posts for its board."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadgears.catalog.motors import Encoder, Outrunner
from cadgears.catalog.processes import Process
from cadgears.core.claims import Frame, Joint
from cadgears.core.findings import Changes, Unfit, above, below
from cadgears.core.intent import Bolts
from cadgears.core.mechanism import Supply
from cadgears.core.parts import INPUT_COLOUR, STEEL_COLOUR, Leaf, Part, Pose
from cadgears.geometry.numeric import Floats, cis
from cadgears.geometry.shapes import Feature, Stack, tube, turned
from cadgears.hardware.kit import UP, Kit
from cadgears.hardware.screws import Thread

BOARD_TO_MAGNET = 2.2
"""mm; from the encoder's board to the magnet. A sensor 1.2 mm high, such as an AS5047P, then lies 1
mm from the magnet."""
_BOARD_ROOM = 1.5
"""mm; from the heads of the plate's screws to the board, for its components. A judgement."""
_GLUE_GAP = 0.05
"""mm, on the diameter; the least play of a glued part, for the adhesive. A judgement."""
_HOLDER_GAP = 0.5
"""mm; between the magnet's turning holder and the stator or its plate. A judgement."""
_CIRCLIP_WIDTH = 4.0
"""mm; how much wider than its axle a circlip on it is taken to be."""
_POST_GAP = 0.1
"""mm; the least free space round a post. A judgement."""
_ADHESIVE = Supply("magnet_adhesive", "Epoxy, for the encoder's magnet and its holder")
_SHALLOWEST_SOCKET = 1
"""mm; a shorter socket would not centre the holder on the axle. A judgement."""
_SMALLEST_MAGNET = 2
"""mm; a fix only suggests a magnet that is wider than this. A judgement."""
_WIDER_SPACINGS = (1.15, 1.3, 1.6, 2, 3, 5)
"""The factors on a board's hole spacing that are tried, to say in a finding what would fit."""
_TURN_STEP = 3
"""Degrees between the angles at which the board is tried."""


@dataclass(frozen=True)
class EncoderSeat:
    """The posts that hold an encoder board behind an outrunner, and the magnet's place.

    The heights are `stator` for the stator's face, `back` for the back of its plate, and `seat` for
    the board.
    """

    motor: Outrunner
    encoder: Encoder
    thread: Thread
    holes: tuple[complex, ...]
    opening: float
    """The diameter of the hole in the middle of the stator's plate, between the posts."""
    stator: float
    back: float
    seat: float

    @property
    def post_radius(self) -> float:
        return _post_radius(self.thread)

    @property
    def reach(self) -> float:
        """The radius of the circle about the axis that encloses the posts."""
        return abs(self.holes[0]) + self.post_radius

    @property
    def note(self) -> str:
        across, along = self.encoder.spacing
        spacing = f"{across:g} x {along:g}" if along else f"{across:g}"
        return f"{len(self.holes)} {self.thread.note}, {spacing} mm apart, for the encoder's board"

    def posts(self) -> list[Feature]:
        return [tube(2 * self.post_radius, self.seat, self.back, centre=at) for at in self.holes]

    def cuts(self) -> list[Feature]:
        return self.thread.cuts(self.holes, self.seat, self.seat + self.thread.depth)

    def add_threads(self, kit: Kit, plate: Leaf) -> None:
        """Fit the posts with any inserts, and declare the face that the board is screwed to."""
        self.thread.fit(kit, plate, self.holes, self.seat, UP)
        holes = tuple(at.conjugate() for at in self.holes)
        bolts = Bolts(
            self.thread.size.name, holes, threaded=True, engagement=self.thread.engagement
        )
        kit.spare_faces.append(Frame("input", plate.member, Pose(z=self.seat, flipped=True), bolts))

    def _holder(self, process: Process, bottom: float, play: float) -> Part:
        """Return the magnet's holder, whose own z = 0 is at the height `bottom`.

        It is not of steel, which would draw the field away from the sensor.
        """
        motor, encoder = self.motor, self.encoder
        axle_end = self.stator - motor.axle_length - bottom
        radius = holder_radius(motor, process)
        cuts = [tube(encoder.magnet_diameter + play, 0, encoder.magnet_height)]
        if socket := _socket_depth(motor):
            body = tube(2 * radius, 0, axle_end + socket)
            cuts.append(tube(motor.axle + play, axle_end, axle_end + socket))
        else:
            neck, step = min(motor.axle / 2, radius), axle_end - _HOLDER_GAP
            corners = [(radius, 0), (radius, step), (neck, step), (neck, axle_end)]
            # A plug centres it in a hollow axle.
            plug = (motor.bore - play) / 2
            top = axle_end + min(motor.bore, motor.length / 2)
            tip = [(plug, axle_end), (plug, top), (0, top)] if motor.bore else [(0, axle_end)]
            body = turned([(0, 0), *corners, *tip])
        return Part(
            "motor_magnet_holder",
            Stack((body,), tuple(cuts)),
            f"Holds the encoder's magnet on the motor's {motor.axle:g} mm axle",
            INPUT_COLOUR,
            material="" if process.printed else "al6061",
            hardened=False,
        )

    def add_magnet(self, kit: Kit, rotor: Leaf) -> None:
        """Put the encoder's magnet, in its holder, on the rotor's axle."""
        play = max(kit.process.seat_allowance, _GLUE_GAP)
        place = Pose(z=self.seat + BOARD_TO_MAGNET)
        holder = kit.add(self._holder(kit.process, place.z, play), rotor.member, place)
        magnet = kit.add(_magnet_part(self.encoder), rotor.member, place)
        kit.slide(magnet, holder, UP, f"Glue {magnet.part.name} into {holder.part.name}, flush.")
        text = f"Glue {holder.part.name} to the end of the motor's axle, so that it runs true."
        kit.slide(holder, rotor, UP, text)
        kit.joints += [
            Joint("bond", magnet, holder, play=play),
            Joint("bond", holder, rotor, play=play),
        ]
        kit.supply(_ADHESIVE)


def _magnet_part(encoder: Encoder) -> Part:
    diameter, height = encoder.magnet_diameter, encoder.magnet_height
    shape = Stack((tube(diameter, 0, height),))
    text = f"Magnet {diameter:g} x {height:g} mm, magnetised across its diameter"
    return Part("motor_magnet", shape, text, STEEL_COLOUR, source="buy", material="any_steel")


def _socket_depth(motor: Outrunner) -> float:
    """Return how deep the axle goes into the holder; 0 if it is so short that they butt."""
    depth = min(motor.axle_length - _HOLDER_GAP, motor.axle)
    return depth if depth >= _SHALLOWEST_SOCKET else 0.0


def _post_radius(thread: Thread) -> float:
    return max(thread.width, thread.size.diameter) / 2 + thread.process.thin_wall


def holder_radius(motor: Outrunner, process: Process) -> float:
    """Return the outer radius of the magnet's holder."""
    assert motor.encoder
    inside = max(motor.encoder.magnet_diameter, motor.axle if _socket_depth(motor) else motor.bore)
    return inside / 2 + process.thin_wall + max(process.seat_allowance, _GLUE_GAP) / 2


def plan_encoder_seat(
    motor: Outrunner,
    thread: Thread,
    stator: float,
    back: float,
    opening: float,
    heads: Sequence[tuple[complex, float]],
    head_height: float,
    wires: tuple[complex, float] | None,
) -> EncoderSeat:
    """Place the board's posts on the stator's plate, or raise `Unfit`.

    The board is turned until its posts clear the `heads` of the plate's screws and, if they can,
    the hole for the `wires`. Each of those is a centre and a radius. The hole in the middle of the
    plate may be as wide as `opening`. `stator` and `back` are the heights of the plate's faces.
    """
    encoder, process = motor.encoder, thread.process
    radius = _post_radius(thread)
    assert encoder
    holder = 2 * holder_radius(motor, process.of(None)) + _HOLDER_GAP
    if holder > opening:
        raise _holder_too_wide(encoder, holder, opening)
    least_opening = min(max(holder, motor.axle + _CIRCLIP_WIDTH), opening)

    def placed(factor: float) -> tuple[complex, ...]:
        """Return the posts for a board `factor` times as large, or none if they do not fit."""
        corner = complex(*encoder.spacing) * factor / 2
        apart = min(corner.real, corner.imag or math.inf) >= radius + _POST_GAP
        if not apart or abs(corner) - radius - _POST_GAP < least_opening / 2:
            return ()
        return _posts_clear_of(corner, radius, heads, wires)

    if not (holes := placed(1.0)):
        message = (
            "However the board is turned, its posts run into each other, the stator's screws or "
            "the magnet."
        )
        if factor := next((k for k in _WIDER_SPACINGS if placed(k)), None):
            spacing = " x ".join(f"{above(factor * size):g}" for size in encoder.spacing if size)
            message += f" A board or an adapter with holes {spacing} mm apart would fit."
        key, slimmer = "motor.encoder_spacing", {"motor.encoder_screw": "m2"}
        raise Unfit("NO_ENCODER_SEAT", key, None, message, slimmer, {key: None}, guess=False)
    magnet = motor.axle_length + _HOLDER_GAP + process.thin_wall + encoder.magnet_height
    # The board must clear the screws' heads and the magnet, and its posts must hold their threads.
    seat = min(
        back - head_height - _BOARD_ROOM,
        stator - magnet - BOARD_TO_MAGNET,
        stator - thread.depth - process.thin_wall,
    )
    opening = min(opening, 2 * (abs(holes[0]) - radius - _POST_GAP))
    return EncoderSeat(
        motor, encoder, thread, holes, opening, stator=stator, back=back, seat=round(seat, 6)
    )


def _holder_too_wide(encoder: Encoder, holder: float, opening: float) -> Unfit:
    """Return the `Unfit` for a magnet's holder that cannot pass the plate's `opening`."""
    message = (
        f"The stator's screws leave a hole of {opening:.3g} mm in its plate, and the magnet's "
        f"holder needs {holder:.3g}."
    )
    key = "motor.magnet_diameter"
    most = encoder.magnet_diameter - holder + opening
    remedies: list[Changes] = [{key: below(most)}] if most > _SMALLEST_MAGNET else []
    remedies.append({"motor.encoder_spacing": None})
    return Unfit("NO_ENCODER_SEAT", key, None, message, *remedies, guess=False)


def _posts_clear_of(
    corner: complex,
    radius: float,
    heads: Sequence[tuple[complex, float]],
    wires: tuple[complex, float] | None,
) -> tuple[complex, ...]:
    """Return the posts' centres at the angle that gives most room; empty if no angle fits.

    Before the turn one post is at `corner`, and each has that `radius`.
    """
    holes = np.array([corner, -corner.conjugate(), -corner, corner.conjugate()])
    holes = holes if corner.imag else holes[:2]
    trials = cis(np.radians(np.arange(0, 180, _TURN_STEP)))[:, None] * holes

    def room(taken: Sequence[tuple[complex, float]]) -> Floats:
        gaps = [np.abs(trials - at).min(axis=1) - size - radius for at, size in taken]
        return np.asarray(np.min(gaps, axis=0).round(6))

    clear = room(heads) >= 0
    if not clear.any():
        return ()
    best = np.where(clear, room([*heads, wires] if wires else heads), -np.inf).argmax()
    return tuple(map(complex, trials[best]))
