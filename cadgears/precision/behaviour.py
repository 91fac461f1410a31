"""The backlash, transmission error, stress and stiffness of drives with manufacturing errors.

`of_one` solves one drive from its exact geometry. `of_many` solves many at once, to first order in
their errors.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cadgears.geometry.numeric import Floats, Mask
from cadgears.precision.contacts import (
    Contacts,
    RingMesh,
    mean_contacts,
    one_pitch,
    output_holes,
    ring_meshes,
)
from cadgears.precision.drive import Drive
from cadgears.precision.errors import Errors
from cadgears.precision.loop import PLOTTED_LOADS, Hysteresis, Rig, loop_of
from cadgears.precision.play import LinearPlay, Play, exact_play, exact_room
from cadgears.precision.springs import Springs

ARC_SECONDS = 3600 * 180 / math.pi
"""The arc seconds in a radian."""
UNITS = {
    "mesh_backlash": "degrees",
    "backlash": "degrees",
    "transmission_error": "arc seconds",
    "reversed_transmission_error": "arc seconds",
    "loaded_transmission_error": "arc seconds",
    "peak_contact_stress": "MPa",
    "lost_motion": "degrees",
    "catalogue_stiffness": "N\u00b7m/degree",
}
_ANGLES_PER_PITCH = 48
"""How many input angles, from one pin to the next, a single drive is solved at."""
_ANGLES_IF_ALIKE = 192
"""How many angles are used instead if no pin is out of position, so that one pitch is the whole
cycle."""
_HOLE_ANGLES = 480
"""How many angles in a turn a single drive's output pins are solved at."""


class RingContacts(NamedTuple):
    """A ring's mesh, and its contacts to first order in the errors."""

    mesh: RingMesh
    contacts: Contacts


@dataclass(frozen=True, eq=False)
class Rigid:
    """The play of made drives whose parts are taken to be rigid.

    For each ring, `firm` is the play with its rollers centred on their axles, and `loose` that
    with the rollers giving way. `holes` is the play of the output pins.
    """

    drive: Drive
    firm: Sequence[Play]
    loose: Sequence[Play]
    holes: Play | None

    def of_drive(self, index: int) -> "Rigid":
        """Return the play of one of the drives."""
        return Rigid(
            self.drive,
            firm=[play.of_drive(index) for play in self.firm],
            loose=[play.of_drive(index) for play in self.loose],
            holes=self.holes.of_drive(index) if self.holes else None,
        )

    @cached_property
    def jams(self) -> Mask:
        """Whether each drive jams in the mesh of any of its rings."""
        return np.asarray(np.any([play.jams for play in self.loose], axis=0))

    @cached_property
    def output_pins_jam(self) -> Mask:
        return self.holes.jams if self.holes else np.zeros_like(self.jams)

    def at_output(self, turns: Sequence[Floats]) -> Floats:
        """Return the output's turn for these `turns` of the wheels, one for each ring.

        Each is scaled by its ring's gain. They can then be added, because in a compound drive's
        cycle both rings reach their extremes together at some angle.
        """
        gains = (ring.gain for ring in self.drive.rings)
        return np.asarray(sum(gain * turn for gain, turn in zip(gains, turns, strict=True)))

    @cached_property
    def backlash(self) -> Floats:
        """The backlash of the mesh, the rollers and the output pins together, in radians."""
        holes = self.holes
        turns = [play.through(holes) if holes else play.width.max(axis=0) for play in self.loose]
        return self.at_output(turns)

    @cached_property
    def figures(self) -> dict[str, Floats]:
        """Backlash and transmission error in `UNITS`, for each drive; NaN where it jams."""
        widths = [np.maximum(play.width.max(axis=0), 0) for play in self.firm]
        ahead = [np.ptp(play.common_high, axis=0) for play in self.loose]
        behind = [np.ptp(play.common_low, axis=0) for play in self.loose]
        figures = {
            "mesh_backlash": np.degrees(self.at_output(widths)),
            "backlash": np.where(self.output_pins_jam, np.nan, np.degrees(self.backlash)),
            "transmission_error": ARC_SECONDS * self.at_output(ahead),
            "reversed_transmission_error": ARC_SECONDS * self.at_output(behind),
        }
        return {key: np.where(self.jams, np.nan, value) for key, value in figures.items()}


@dataclass(frozen=True, eq=False)
class Behaviour:
    """The behaviour under load of one or more drives with manufacturing errors.

    `wound` is each ring's elastic wind-up under the duty's torque, in radians, with the axes
    (angles, drives). `stress` is each drive's peak contact stress in MPa. `without` holds the same
    drives, each time with one kind of error taken away.
    """

    rings: Sequence[RingContacts]
    rigid: Rigid
    wound: Sequence[Floats]
    stress: Floats
    loop: Hysteresis
    without: Mapping[str, Rigid] = field(default_factory=dict)

    @cached_property
    def figures(self) -> dict[str, Floats]:
        """Every figure in `UNITS`, with a value for each drive; NaN where it jams."""
        rigid = self.rigid
        ranges = [np.ptp(turn, axis=0) for turn in self._turns(loaded=True)]
        stuck = rigid.jams | rigid.output_pins_jam
        return rigid.figures | {
            "loaded_transmission_error": np.where(
                rigid.jams, np.nan, ARC_SECONDS * rigid.at_output(ranges)
            ),
            "peak_contact_stress": np.where(rigid.jams, np.nan, self.stress),
            "lost_motion": np.where(stuck, np.nan, np.degrees(self.loop.lost_motion)),
            "catalogue_stiffness": np.where(stuck, np.nan, np.radians(self.loop.stiffness)),
        }

    def _turns(self, loaded: bool) -> list[Floats]:
        """Return each ring's turn up to the first contact, plus its wind-up if `loaded`."""
        pairs = zip(self.rigid.loose, self.wound, strict=True)
        return [play.common_high + loaded * wound for play, wound in pairs]

    def error_at(self, inputs: Floats, loaded: bool) -> Floats:
        """Return how far the first drive's output leads its mean at these angles, in radians."""
        lags = []
        for (mesh, _), turn in zip(self.rings, self._turns(loaded), strict=True):
            whole = mesh.angles[-1] > math.pi
            cycle = math.tau if whole else math.tau / mesh.ring.gear.pins
            lags.append(np.interp(mesh.ring.rate * inputs, mesh.angles, turn[:, 0], period=cycle))
        lag = self.rigid.at_output(lags)
        return np.asarray(lag.mean() - lag)


def _under_duty(
    rig: Rig, rings: Sequence[RingContacts], errors: Errors
) -> tuple[list[Floats], Floats]:
    """Return each ring's wind-up at every angle, and each drive's peak contact stress."""
    wound, stresses = [], []
    for loaded, (mesh, contacts) in zip(rig.duty.meshes, rings, strict=True):
        springs = Springs.of(loaded, mesh.ring.gear, mesh.phase)
        turns: list[Floats] = []
        for run, gaps in contacts.blocks(errors, mesh.ring.play):
            guess = turns[-1].mean(axis=0) if turns else None
            turn, stress = springs.pressed(run, gaps, contacts.lever[run], guess)
            turns.append(turn)
            stresses.append(stress.max(axis=0))
        wound.append(np.concatenate(turns))
    return wound, np.max(stresses, axis=0)


def _loop(
    rig: Rig, rigid: Rigid, rings: Sequence[RingContacts], errors: Errors, shares: Sequence[float]
) -> Hysteresis:
    """Return the hysteresis loop, with the input held where the mesh is loosest."""
    pairs = zip(rings, rigid.loose, strict=True)
    held = [(mesh, contacts, play.width.argmax(axis=0)) for (mesh, contacts), play in pairs]
    return loop_of(rig, held, errors, rigid.backlash, shares)


def of_many(
    drive: Drive, rig: Rig, errors: Errors, shares: Sequence[float], ranked: bool = False
) -> Behaviour:
    """Return how many drives behave, to first order in their errors.

    `errors` are measured from the mean sizes. The hysteresis loop is solved at these `shares` of
    the rated torque. With `ranked`, the play is also found with each kind of error left out in
    turn.
    """
    rings = [RingContacts(mesh, mean_contacts(drive, mesh)) for mesh in ring_meshes(drive)]
    removed = [key for key, error in errors.items() if ranked and error.any()]
    firm, loose = [], []
    for mesh, contacts in rings:
        firm.append(_plays(contacts, errors, removed))
        give = mesh.ring.play
        loose.append(_plays(contacts, errors, removed, give) if give else firm[-1])
    holes = output_holes(drive)
    in_holes = _plays(mean_contacts(drive, holes), errors, removed) if holes else {}

    def without(key: str | None) -> Rigid:
        return Rigid(drive, [p[key] for p in firm], [p[key] for p in loose], in_holes.get(key))

    rigid = without(None)
    wound, stress = _under_duty(rig, rings, errors)
    loop = _loop(rig, rigid, rings, errors, shares)
    return Behaviour(rings, rigid, wound, stress, loop, {key: without(key) for key in removed})


def _plays(
    contacts: Contacts, errors: Errors, removed: Sequence[str], give: float = 0.0
) -> dict[str | None, Play]:
    """Return the play with each of the `removed` errors left out in turn, by that error's name.

    The key None holds the play with all of the errors.
    """
    play_with = LinearPlay(contacts)
    plays: dict[str | None, Play] = {None: play_with(errors, give)}
    for key in removed:
        others = {name: error for name, error in errors.items() if name != key}
        plays[key] = play_with(others, give) if key in contacts.effects else plays[None]
    return plays


def one_of(many: Behaviour, rig: Rig, errors: Errors, index: int) -> Behaviour:
    """Return one of `many` drives with these `errors`, with its loop solved for a plot."""
    rigid = many.rigid.of_drive(index)
    own_errors = {key: error[..., [index]] for key, error in errors.items()}
    return Behaviour(
        many.rings,
        rigid,
        wound=[turn[:, [index]] for turn in many.wound],
        stress=many.stress[[index]],
        loop=_loop(rig, rigid, many.rings, own_errors, PLOTTED_LOADS),
    )


@dataclass(frozen=True)
class MadeDrive:
    """One made drive, worked out from its true geometry.

    `least_gap` is the mesh's smallest gap in the ideal pose, and `room` its smallest gap once the
    wheels turn to their best position. If `room` is negative the mesh jams, and there is no
    `behaviour`. `output_room` is the room of the output pins in their holes, if there are any. All
    three are in mm.
    """

    least_gap: float
    room: float
    output_room: float | None
    behaviour: Behaviour | None


def of_one(drive: Drive, rig: Rig, errors: Errors) -> MadeDrive:
    """Return how one drive behaves. Its `errors` are measured from the drawn sizes."""
    meshes = [
        mesh if errors[mesh.keys.position].any() else one_pitch(mesh, _ANGLES_IF_ALIKE)
        for mesh in ring_meshes(drive, _ANGLES_PER_PITCH)
    ]
    least_gap, room = np.min([np.add(exact_room(m, errors), m.ring.play) for m in meshes], axis=0)
    holes = output_holes(drive, _HOLE_ANGLES)
    output_room = exact_room(holes, errors)[1] if holes else None
    if room < 0:
        return MadeDrive(float(least_gap), float(room), output_room, None)

    firm = [exact_play(mesh, errors) for mesh in meshes]
    loose = [
        exact_play(mesh, errors, mesh.ring.play) if mesh.ring.play else play
        for mesh, play in zip(meshes, firm, strict=True)
    ]
    rigid = Rigid(drive, firm, loose, exact_play(holes, errors) if holes else None)
    # The contacts deflect little, so their wind-up is found from the linearised gaps, and added to
    # the exact play.
    rings = [RingContacts(mesh, mesh.contacts()) for mesh in meshes]
    wound, stress = _under_duty(rig, rings, errors)
    behaviour = Behaviour(
        rings, rigid, wound, stress, _loop(rig, rigid, rings, errors, PLOTTED_LOADS)
    )
    return MadeDrive(float(least_gap), float(room), output_room, behaviour)
