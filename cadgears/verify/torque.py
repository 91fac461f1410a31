"""Follows the torque from the input to the output, and measures the ratio and backlash on the way.

Each set of leaves that are tied tight may be a small angle ahead of where the motion puts it. Every
key and every mesh limits a sum of those angles to its measured play. Without the play the limits
are equations, which give the ratio; with it they are a linear programme, which gives the backlash.
"""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import shapely
from scipy.linalg import null_space
from scipy.optimize import linprog
from scipy.sparse import eye_array, kron

from cadgears.core.claims import Contact, Drivetrain, GearContact
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf
from cadgears.geometry.numeric import Floats, cis, plane
from cadgears.geometry.shapes import Sphere
from cadgears.verify.ball_play import ball_play
from cadgears.verify.contacts import contact_play
from cadgears.verify.gauges import fit_reach, surrounds
from cadgears.verify.result import Measurement
from cadgears.verify.scene import FLUSH, Scene, alike, leaf_slabs
from cadgears.verify.ties import Ties

_FEW_ANGLES, _MANY_ANGLES = 37, 601
"""How many angles are tried: many only if the few may have missed a narrow peak of the backlash."""
_NEARLY = 0.75
"""The many angles are tried if the stated backlash is over this share of the most that passes."""
_STEP = 1e-3
"""Radians of the input, over which the members' speeds are taken."""
_EXACT = 1e-6
"""Radians per radian of the input; an equation with a smaller residual counts as met."""
_ROUNDING = 1e-9
"""Radians; a smaller angle is only the arithmetic's rounding."""
_RANK_CUTOFF = 1e-9
"""A singular value of the equations under this share of the largest counts as zero."""


@dataclass(frozen=True)
class _Limit:
    """A bound on the leaves' angles: the sum of each times its factor lies within `play`.

    `play` is in radians, with the axes (least and most, direction, angles or 1). A member's name
    in place of a leaf stands for the angle by which that member's centre has gone round.
    """

    terms: Sequence[tuple[Leaf | str, float]]
    play: Floats


def measure_torque(
    start: Scene, drivetrain: Drivetrain, ties: Ties, mesh_plays: Mapping[GearContact, Floats]
) -> list[Measurement]:
    """Measure the ratio and the backlash from the input to the output.

    `mesh_plays` holds the least and the most that each driving pair of gears turns freely.
    """
    mechanism = start.mechanism
    speeds = _speeds(mechanism)
    fixed = [*_key_limits(ties), *_journal_limits(start)]
    for mesh, play in mesh_plays.items():
        terms = _rolling(mechanism, speeds, mesh.turning[0], mesh.held)
        fixed.append(_Limit(terms, np.tile(play[:, None, None] / 2, (1, 2, 1))))
    held = held_input(mechanism, drivetrain)

    def network(count: int) -> _Network:
        limits = [*fixed, *_contact_limits(mechanism, drivetrain, speeds, count)]
        return _Network(ties, limits, held, drivetrain)

    first = network(_FEW_ANGLES)
    turn = first.output_turn()
    results = [_path(held, drivetrain.output, turn)]
    if turn is None:
        return results
    if mechanism.ratio is not None:
        results.append(_ratio(turn, mechanism.ratio))
    least, most = first.backlash()
    if drivetrain.contacts and (drivetrain.backlash or 0.0) > _NEARLY * drivetrain.slack * most:
        least, most = network(_MANY_ANGLES).backlash()
    return [*results, _backlash(held, least, most, drivetrain)]


def held_input(mechanism: Mechanism, drivetrain: Drivetrain) -> Leaf:
    """Return the motor's shaft or rotor if there is one, or else the input shaft."""
    on_input = (leaf for leaf in mechanism.leaves if leaf.member == drivetrain.input.member)
    return next((leaf for leaf in on_input if leaf.part.role == "motor"), drivetrain.input)


class _Network:
    """The limits as a matrix, with a column for each angle that is free to differ."""

    def __init__(self, ties: Ties, limits: Sequence[_Limit], held: Leaf, train: Drivetrain) -> None:
        columns: dict[Hashable, int] = {}

        def column(at: Leaf | str) -> int:
            return columns.setdefault(at if isinstance(at, str) else ties.tight[at], len(columns))

        self.input, self.output = column(held), column(train.output)
        self.ground = [column(train.ground)] if train.ground else []
        entries = [(k, column(at), by) for k, limit in enumerate(limits) for at, by in limit.terms]
        self.matrix = np.zeros((len(limits), len(columns)))
        for row, place, factor in entries:
            self.matrix[row, place] += factor
        self.plays = [limit.play for limit in limits]

    def output_turn(self) -> float | None:
        """Return the output's turn for a radian of the input; None if the input does not fix it."""
        given = np.eye(self.matrix.shape[1])[[*self.ground, self.input]]
        equations = np.vstack([self.matrix, given])
        wanted = np.eye(len(equations))[-1]
        angles = np.linalg.lstsq(equations, wanted, rcond=_RANK_CUTOFF)[0]
        locked = np.abs(equations @ angles - wanted).max() > _EXACT
        free = np.abs(null_space(equations, _RANK_CUTOFF)[self.output]).max(initial=0) > _EXACT
        return None if locked or free else float(angles[self.output])

    def backlash(self) -> tuple[float, float]:
        """Return a lower and an upper bound on the output's free turn, at its worst angle."""
        if self.output == self.input:
            return 0.0, 0.0
        plays = np.stack(np.broadcast_arrays(*self.plays), axis=-1)
        # One small programme for each bound, way and angle; all are solved as one.
        room = np.concatenate([plays[:, 0], plays[:, 1]], axis=-1)
        room = np.stack([room, room], axis=1)
        count, size = math.prod(room.shape[:3]), self.matrix.shape[1]
        cost = np.zeros((*room.shape[:3], size))
        cost[..., self.output] = np.array([[-1], [1]])
        bounds = np.tile([-np.inf, np.inf], (size, 1))
        bounds[[*self.ground, self.input]] = 0
        matrix = kron(eye_array(count), np.vstack([self.matrix, -self.matrix]), format="csr")
        answer = linprog(
            cost.ravel(),
            matrix,
            room.ravel(),
            bounds=np.tile(bounds, (count, 1)),
            options={"presolve": False},
        )
        angles = answer.x.reshape(cost.shape)[..., self.output]
        least, most = (angles[:, 0] - angles[:, 1]).max(axis=1)
        return float(least), float(most)


def _speeds(mechanism: Mechanism) -> dict[str, float]:
    """Return how fast each member turns. A rack makes one turn as it travels its own length."""
    before, after = mechanism.motion(0.0), mechanism.motion(_STEP)
    speeds = {name: (after[name].angle - pose.angle) / _STEP for name, pose in before.items()}
    for leaf in mechanism.leaves:
        if leaf.part.role == "rack":
            pose = before[leaf.member].carrying(leaf.place)
            travel = (after[leaf.member].centre - before[leaf.member].centre) * cis(-pose.angle)
            corners = plane(shapely.get_coordinates([slab.area for slab in leaf_slabs(leaf)]))
            speeds[leaf.member] = math.tau / float(np.ptp((corners / travel).real)) / _STEP
    return speeds


def _orbits(mechanism: Mechanism) -> dict[str, str]:
    """Return the parent of each member whose axis a turning parent carries round."""
    poses = mechanism.motion(0.0)
    roles = {member.name: member.role for member in mechanism.members}
    balls = {leaf.member for leaf in mechanism.leaves if isinstance(leaf.part.shape, Sphere)}
    return {
        member.name: member.parent
        for member in mechanism.members
        if member.parent
        and roles[member.parent] != "ground"
        and member.name not in balls
        and abs(poses[member.name].centre - poses[member.parent].centre) > FLUSH
    }


def _rolling(
    mechanism: Mechanism, speeds: Mapping[str, float], turning: Leaf, held: Leaf
) -> list[tuple[Leaf | str, float]]:
    """Return the `_Limit` terms for the angle by which `turning` leads in its mesh with `held`.

    Seen from the line between their axes, the two turn in a fixed proportion.
    """
    orbits = _orbits(mechanism)
    orbiting = next((leaf.member for leaf in (turning, held) if leaf.member in orbits), None)
    line = speeds[orbits[orbiting]] if orbiting else 0.0
    proportion = (speeds[turning.member] - line) / (speeds[held.member] - line)
    terms: list[tuple[Leaf | str, float]] = [(turning, 1.0), (held, -proportion)]
    return [*terms, (orbiting, proportion - 1)] if orbiting else terms


def _key_limits(ties: Ties) -> Iterator[_Limit]:
    for key in ties.keys:
        yield _Limit([(key.first, 1.0), (key.second, -1.0)], np.array(key.stops).T[..., None])


def _journal_limits(start: Scene) -> Iterator[_Limit]:
    """Yield the limits that tie orbiting members to their journals.

    An orbiting member's centre goes round with each leaf of its parent that it turns on.
    """
    mechanism = start.mechanism
    for member, parent in _orbits(mechanism).items():
        riders = alike(leaf for leaf in mechanism.leaves if leaf.member == member)
        journals = (leaf for leaf in mechanism.leaves if leaf.member == parent)
        for journal in journals:
            near = (leaves for leaves in riders if start.near(leaves, [journal], -FLUSH))
            if any(surrounds(start, at, journal, fit_reach(mechanism)).any() for at in near):
                yield _Limit([(member, 1.0), (journal, -1.0)], np.zeros((2, 2, 1)))


def _contact_limits(
    mechanism: Mechanism, drivetrain: Drivetrain, speeds: Mapping[str, float], count: int
) -> Iterator[_Limit]:
    """Yield the limits that pins, rollers or balls set, measured at `count` input angles."""
    balls = [c for c in drivetrain.contacts if isinstance(c.followers[0].part.shape, Sphere)]
    if balls:
        yield from _ball_limits(mechanism, drivetrain, speeds, balls, count)
    elif drivetrain.contacts:
        scene = Scene(mechanism, mechanism.angles(count))
        for contact in drivetrain.contacts:
            terms = _rolling(mechanism, speeds, contact.track, contact.followers[0])
            yield _Limit(terms, contact_play(scene, contact))


def _ball_limits(
    mechanism: Mechanism,
    drivetrain: Drivetrain,
    speeds: Mapping[str, float],
    contacts: Sequence[Contact],
    count: int,
) -> Iterator[_Limit]:
    """Yield the limits of free balls, which join three members as a differential's planets do."""
    driving, driven = drivetrain.input.member, drivetrain.output.member
    play = np.tile(ball_play(mechanism, drivetrain, count)[:, None, None] / 2, (1, 2, 1))
    share = speeds[driven] / speeds[driving]
    tracks = [contact.track for contact in contacts]
    for output, cam, still in product(
        [leaf for leaf in tracks if leaf.member == driven],
        [leaf for leaf in tracks if leaf.member == driving],
        [leaf for leaf in tracks if leaf.member not in (driving, driven)],
    ):
        yield _Limit([(output, 1.0), (cam, -share), (still, share - 1)], play)


def _path(held: Leaf, output: Leaf, turn: float | None) -> Measurement:
    article = "No" if turn is None else "An"
    message = f"{article} unbroken path for the torque leads from {held.name} to {output.name}."
    return Measurement(
        "drive", output.name, int(turn is None), 0, "faults", turn is not None, message
    )


def _ratio(turn: float, stated: float) -> Measurement:
    """Measure the ratio against the stated one.

    The value is the output's turns for one of the input, since that stays finite even if the output
    stands still.
    """
    passed = math.isclose(turn, 1 / stated, rel_tol=_EXACT, abs_tol=_ROUNDING)
    found = 1 / turn if abs(turn) > _ROUNDING else math.inf
    message = f"Along that path the ratio is {found:.6g}; the stated one is {stated:.6g}."
    return Measurement("ratio", "output", turn, 1 / stated, "turns", passed, message)


def _backlash(held: Leaf, least: float, most: float, drivetrain: Drivetrain) -> Measurement:
    """Measure the stated backlash against the `least` and the `most` found, in radians."""
    found = math.degrees(least)
    stated = drivetrain.backlash
    message = (
        f"With {held.name} held the output turns by {found:.4f} to {math.degrees(most):.4f} degrees"
    )
    if stated is None:
        return Measurement("backlash", "output", found, 180, "deg", most < math.pi, f"{message}.")
    message += f"; the stated backlash is {math.degrees(stated):.4f}."
    passed = least - _ROUNDING <= stated <= drivetrain.slack * most + _ROUNDING
    return Measurement("backlash", "output", found, math.degrees(stated), "deg", passed, message)
